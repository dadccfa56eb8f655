"""Dispersal: which lake sends fish to which in the flood (Emer and others, Eq. 1 to 3)."""

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants
from baraza.engine.values import Floats

HIGHEST_OUT_STRENGTH = 0.43  # in the paper. A lake's out-strength is the share of its fish that leave in a flood.


def _closeness(distances: Floats, nearest_km: float) -> Floats:
    """Return 1 / ln d for each pair of lakes, and 0 from a lake to itself."""
    closeness = 1 / np.log(np.maximum(distances, nearest_km))
    np.fill_diagonal(closeness, 0)
    return closeness


def dispersal(distances: Floats, reach_km: float, nearest_km: float = np.e) -> Floats:
    """Return the share of each lake's fish that swims to each other lake (Emer and others, Eq. 1 to 3).

        c_ij = 1 / ln d_ij        v_ij = c_ij / Σ_j c_ij within reach, and 0 beyond it

    Rows are scaled to one before links beyond reach are cut, as the paper's out-strengths require.

    Parameters
    ----------
    distances
        d, in km, as [source, target].
    reach_km
        The farthest that a fish swims in one flood.
    nearest_km
        Shorter distances count as this one, since 1 / ln d breaks at 1 km.

    Returns
    -------
    Floats
        v as [source, target], before any fish return to protected lakes.
    """
    closeness = _closeness(distances, nearest_km)
    total = closeness.sum(axis=1, keepdims=True)
    shares = closeness / np.where(total > 0, total, 1)
    return np.where(distances <= reach_km, shares, 0.0)


def balanced_dispersal(
    distances: Floats, capacity: Floats, reach_km: float, most_leaving: float, nearest_km: float = np.e
) -> Floats:
    """Return dispersal under which two full lakes trade equal numbers of fish, whatever their sizes.

        v_ij = m c_ij K_j / max(Z_i, Z_j)        Z_i = Σ_j c_ij K_j

    The closeness c is as in `dispersal`, but 0 beyond reach, so a far lake has no say. This rule is ours, and not
    published.

    Parameters
    ----------
    distances
        In km, as [source, target].
    capacity
        K, each lake's carrying capacity in adults.
    reach_km
        The farthest that a fish swims in one flood.
    most_leaving
        m, the largest share of a lake's fish that leaves it.
    nearest_km
        Shorter distances count as this one.

    Returns
    -------
    Floats
        v as [source, target], before any fish return to protected lakes.
    """
    closeness = np.where(distances <= reach_km, _closeness(distances, nearest_km), 0.0)
    attraction = closeness * capacity
    total_attraction = attraction.sum(axis=1)
    larger_total = np.maximum.outer(total_attraction, total_attraction)
    return most_leaving * attraction / np.maximum(larger_total, 1e-300)


def flood_shares(distances: Floats, capacity: Floats, constants: Constants) -> Floats:
    """Return dispersal as [source, target], by the rule that the constants name."""
    if constants.dispersal == "balanced":
        return balanced_dispersal(distances, capacity, constants.reach_km, constants.most_leaving, constants.nearest_km)
    return dispersal(distances, constants.reach_km, constants.nearest_km)


def network_measures(riverscape: Riverscape, constants: Constants) -> tuple[float, pd.DataFrame]:
    """Return the share of all possible links that exist, and each lake's degree and out-strength before protection."""
    shares = flood_shares(riverscape.distances, riverscape.capacity, constants)
    graph = nx.from_numpy_array(shares, create_using=nx.DiGraph)
    by_lake = {
        "lake": riverscape.names,
        "links_out": [links for _, links in graph.out_degree()],
        "links_in": [links for _, links in graph.in_degree()],
        "out_strength": [strength for _, strength in graph.out_degree(weight="weight")],
    }
    return nx.density(graph), pd.DataFrame(by_lake)
