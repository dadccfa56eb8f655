"""Places for the variables that nobody has placed."""

import math
from functools import lru_cache

import networkx as nx
import numpy as np

from baraza.engine.loops.model import Digraph

SPACING = 150.0  # between neighbours, in the drawing's units; a variable's radius is 30
DENSE = 0.35  # from this share of all possible links, a circle reads better than any spring


@lru_cache(maxsize=64)
def positions(digraph: Digraph) -> dict[str, tuple[float, float]]:
    placed = {v.name: (v.x, v.y) for v in digraph.variables if v.x is not None and v.y is not None}
    free = [name for name in digraph.names if name not in placed]
    if not free:
        return placed
    graph = nx.Graph()
    graph.add_nodes_from(digraph.names)
    graph.add_edges_from((link.cause, link.effect) for link in digraph.links if link.cause != link.effect)
    count = len(graph)
    if not placed and nx.density(graph) >= DENSE:
        wanted = nx.circular_layout(graph, scale=max(SPACING * count / (2 * math.pi), SPACING * 0.8))
    elif not placed:
        wanted = nx.kamada_kawai_layout(graph, scale=SPACING * math.sqrt(count) * 0.62)
    else:
        centre = np.mean(list(placed.values()), axis=0)
        near = {name: [placed[other] for other in graph[name] if other in placed] for name in free}
        wanted = {name: np.mean(near[name], axis=0) if near[name] else centre for name in free}
    for name in free:
        placed[name] = _nearest_gap(wanted[name], list(placed.values()))
    return {name: placed[name] for name in digraph.names}


def spread_out(digraph: Digraph) -> Digraph:
    """Another program's layout at a scale that suits our shapes."""
    places = np.array(list(positions(digraph).values())).reshape(-1, 2)
    gaps = np.linalg.norm(places[:, None] - places, axis=2) + np.diag(np.full(len(places), np.inf))
    if len(places) < 2 or (usual := np.median(gaps.min(axis=1))) < 1:
        return unplaced(digraph)
    scaled = ((places - places.mean(axis=0)) * 0.85 * SPACING / usual).round().clip(-1e5, 1e5).tolist()
    return digraph.replace(variables=[v.replace(x=x, y=y) for v, (x, y) in zip(digraph.variables, scaled, strict=True)])


def unplaced(digraph: Digraph) -> Digraph:
    return digraph.replace(variables=[variable.replace(x=None, y=None) for variable in digraph.variables])


def _nearest_gap(wanted: np.ndarray, taken: list[tuple[float, float]]) -> tuple[float, float]:
    """Along a sunflower spiral from the wanted spot."""
    steps = np.arange(600)
    spots = wanted + 20 * np.sqrt(steps)[:, None] * np.column_stack([np.cos(2.4 * steps), np.sin(2.4 * steps)])
    gaps = np.linalg.norm(spots[:, None] - np.reshape(taken, (-1, 2)), axis=2).min(axis=1, initial=SPACING)
    x, y = spots[np.argmax(np.minimum(gaps, 0.85 * SPACING))].round()
    return float(x), float(y)
