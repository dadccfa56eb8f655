"""Who sends fish to whom in the flood (Emer and others, Eq. 1 to 3)."""

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.lakes.model import Riverscape
from baraza.engine.values import Floats


def dispersal(distances: Floats, reach_km: float) -> Floats:
    """The share of each source's fish (rows) that swims to each target, before protection.

    Rows are scaled to one before links beyond reach are cut, as the paper's out-strengths require.
    """
    closeness = 1 / np.log(np.maximum(distances, np.e))  # the floor is ours: 1 / ln breaks at 1 km
    np.fill_diagonal(closeness, 0)
    total = closeness.sum(axis=1, keepdims=True)
    return np.where(distances <= reach_km, closeness / np.where(total > 0, total, 1), 0.0)


def network_measures(riverscape: Riverscape, reach_km: float) -> tuple[float, pd.DataFrame]:
    """The share of all possible links that exist, and each lake's degree and out-strength before protection."""
    graph = nx.from_numpy_array(dispersal(riverscape.distances, reach_km), create_using=nx.DiGraph)
    columns = {
        "links_out": graph.out_degree(),
        "links_in": graph.in_degree(),
        "out_strength": graph.out_degree(weight="weight"),
    }
    return nx.density(graph), pd.DataFrame(
        {"lake": riverscape.names} | {key: [x for _, x in view] for key, view in columns.items()}
    )
