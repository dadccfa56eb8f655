"""Who sends fish to whom in the flood (Emer and others, Eq. 1 to 3)."""

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants
from baraza.engine.values import Floats

HIGHEST_OUT_STRENGTH = 0.43  # in the paper


def _closeness(distances: Floats, nearest_km: float) -> Floats:
    closeness = 1 / np.log(np.maximum(distances, nearest_km))
    np.fill_diagonal(closeness, 0)
    return closeness


def dispersal(distances: Floats, reach_km: float, nearest_km: float = np.e) -> Floats:
    """The share of each source's fish (rows) that swims to each target, before protection.

    Rows are scaled to one before links beyond reach are cut, as the paper's out-strengths require.
    """
    closeness = _closeness(distances, nearest_km)
    total = closeness.sum(axis=1, keepdims=True)
    return np.where(distances <= reach_km, closeness / np.where(total > 0, total, 1), 0.0)


def balanced_dispersal(
    distances: Floats, capacity: Floats, reach_km: float, most_leaving: float, nearest_km: float = np.e
) -> Floats:
    """Ours: two full lakes trade equal numbers of fish, whatever their sizes, and a lake beyond reach has no say."""
    pull = np.where(distances <= reach_km, _closeness(distances, nearest_km), 0.0) * capacity
    around = pull.sum(axis=1)
    return most_leaving * pull / np.maximum(np.maximum.outer(around, around), 1e-300)


def flood_shares(distances: Floats, capacity: Floats, constants: Constants) -> Floats:
    if constants.dispersal == "balanced":
        return balanced_dispersal(distances, capacity, constants.reach_km, constants.most_leaving, constants.nearest_km)
    return dispersal(distances, constants.reach_km, constants.nearest_km)


def network_measures(riverscape: Riverscape, constants: Constants) -> tuple[float, pd.DataFrame]:
    """The share of all possible links that exist, and each lake's degree and out-strength before protection."""
    shares = flood_shares(riverscape.distances, riverscape.capacity, constants)
    graph = nx.from_numpy_array(shares, create_using=nx.DiGraph)
    columns = {
        "links_out": graph.out_degree(),
        "links_in": graph.in_degree(),
        "out_strength": graph.out_degree(weight="weight"),
    }
    return nx.density(graph), pd.DataFrame(
        {"lake": riverscape.names} | {key: [x for _, x in view] for key, view in columns.items()}
    )
