"""Places for the variables that nobody has placed."""

from functools import lru_cache

import numpy as np

from baraza.engine.loops.flow import by_flow
from baraza.engine.loops.model import Digraph

SPACING = 150.0  # between neighbours, in the drawing's units; a variable's radius is 30
ROOM = (124.0, 72.0)  # that a part needs, with its mark
GOLDEN_ANGLE = 2.4  # radians, between two seeds of a sunflower
Point = tuple[float, float]


@lru_cache(maxsize=64)
def _by_flow(structure: Digraph) -> list[Point]:
    return [(x, y) for x, y in by_flow(structure).tolist()]


@lru_cache(maxsize=64)
def positions(digraph: Digraph) -> dict[str, Point]:
    """Return each variable's place. One that nobody has placed goes into a gap near its placed neighbours."""
    placed = {part.name: (part.x, part.y) for part in digraph.variables if part.x is not None and part.y is not None}
    free = [name for name in digraph.names if name not in placed]
    if not free:
        return placed
    if not placed:
        return dict(zip(free, _by_flow(digraph.structure.signs_only), strict=True))
    neighbours: dict[str, list[Point]] = {name: [] for name in free}
    for cause, effect in digraph.by_ends:
        if cause in neighbours and effect in placed:
            neighbours[cause].append(placed[effect])
        if effect in neighbours and cause in placed:
            neighbours[effect].append(placed[cause])
    centre = np.mean(list(placed.values()), axis=0)
    for name in free:
        wanted = np.mean(neighbours[name], axis=0) if neighbours[name] else centre
        placed[name] = _nearest_gap(wanted, list(placed.values()))
    return {name: placed[name] for name in digraph.names}


def spread_out(digraph: Digraph) -> Digraph:
    """Return another program's layout at a scale that suits our shapes, with no part on another."""
    places = np.array(list(positions(digraph).values())).reshape(-1, 2)
    if len(places) < 2:
        return unplaced(digraph)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    np.fill_diagonal(distances, np.inf)
    usual_spacing = np.median(distances.min(axis=1))
    if usual_spacing < 1:
        return unplaced(digraph)
    centred = places - places.mean(axis=0)
    scaled = (centred * 0.85 * SPACING / usual_spacing).round().clip(-1e5, 1e5).tolist()
    for k, place in enumerate(scaled):
        offsets_to_earlier = np.abs(np.reshape(scaled[:k], (-1, 2)) - place)
        if (offsets_to_earlier < ROOM).all(axis=1).any():
            scaled[k] = _nearest_gap(np.array(place), scaled[:k] + scaled[k + 1 :])
    variables = [part.replace(x=x, y=y) for part, (x, y) in zip(digraph.variables, scaled, strict=True)]
    return digraph.replace(variables=variables)


def unplaced(digraph: Digraph) -> Digraph:
    """Return the drawing without its layout."""
    return digraph.replace(variables=[variable.replace(x=None, y=None) for variable in digraph.variables])


def _nearest_gap(wanted: np.ndarray, taken: list[Point]) -> Point:
    """Return the first place with enough room, along a sunflower spiral from the wanted one."""
    steps = np.arange(600 + 40 * len(taken))
    directions = np.column_stack([np.cos(GOLDEN_ANGLE * steps), np.sin(GOLDEN_ANGLE * steps)])
    candidates = wanted + 20 * np.sqrt(steps)[:, None] * directions
    offsets = np.abs(candidates[:, None] - np.reshape(taken, (-1, 2))) / ROOM  # [candidate, taken place, x or y]
    room = offsets.max(axis=2).min(axis=1, initial=2)
    x, y = candidates[np.argmax(np.minimum(room, 1.15))].round()
    return float(x), float(y)
