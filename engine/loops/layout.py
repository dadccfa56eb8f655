"""Places for the variables that nobody has placed."""

from functools import lru_cache

import numpy as np

from baraza.engine.loops.flow import by_flow
from baraza.engine.loops.model import Digraph

SPACING = 150.0  # between neighbours, in the drawing's units; a variable's radius is 30
ROOM = (124.0, 72.0)  # that a part needs, with its mark


@lru_cache(maxsize=64)
def _by_flow(structure: Digraph) -> list[tuple[float, float]]:
    return [(x, y) for x, y in by_flow(structure).tolist()]


@lru_cache(maxsize=64)
def positions(digraph: Digraph) -> dict[str, tuple[float, float]]:
    placed = {v.name: (v.x, v.y) for v in digraph.variables if v.x is not None and v.y is not None}
    free = [name for name in digraph.names if name not in placed]
    if not free:
        return placed
    if not placed:
        return dict(zip(free, _by_flow(digraph.structure.signs_only), strict=True))
    centre, near = np.mean(list(placed.values()), axis=0), {name: list[tuple[float, float]]() for name in free}
    for one, other in (pair for ends in digraph.by_ends for pair in (ends, ends[::-1])):
        if one in near and other in placed:
            near[one].append(placed[other])
    wanted = {name: np.mean(near[name], axis=0) if near[name] else centre for name in free}
    for name in free:
        placed[name] = _nearest_gap(wanted[name], list(placed.values()))
    return {name: placed[name] for name in digraph.names}


def spread_out(digraph: Digraph) -> Digraph:
    """Another program's layout at a scale that suits our shapes, with no part on another."""
    places = np.array(list(positions(digraph).values())).reshape(-1, 2)
    gaps = np.linalg.norm(places[:, None] - places, axis=2) + np.diag(np.full(len(places), np.inf))
    if len(places) < 2 or (usual := np.median(gaps.min(axis=1))) < 1:
        return unplaced(digraph)
    scaled = ((places - places.mean(axis=0)) * 0.85 * SPACING / usual).round().clip(-1e5, 1e5).tolist()
    for k, spot in enumerate(scaled):
        if (np.abs(np.reshape(scaled[:k], (-1, 2)) - spot) < ROOM).all(axis=1).any():
            scaled[k] = _nearest_gap(np.array(spot), scaled[:k] + scaled[k + 1 :])
    return digraph.replace(variables=[v.replace(x=x, y=y) for v, (x, y) in zip(digraph.variables, scaled, strict=True)])


def unplaced(digraph: Digraph) -> Digraph:
    return digraph.replace(variables=[variable.replace(x=None, y=None) for variable in digraph.variables])


def _nearest_gap(wanted: np.ndarray, taken: list[tuple[float, float]]) -> tuple[float, float]:
    """Along a sunflower spiral from the wanted spot."""
    steps = np.arange(600 + 40 * len(taken))
    spots = wanted + 20 * np.sqrt(steps)[:, None] * np.column_stack([np.cos(2.4 * steps), np.sin(2.4 * steps)])
    gaps = (np.abs(spots[:, None] - np.reshape(taken, (-1, 2))) / ROOM).max(axis=2).min(axis=1, initial=2)
    x, y = spots[np.argmax(np.minimum(gaps, 1.15))].round()
    return float(x), float(y)
