"""Names for marks in a crowd. A name beside a mark could belong to several, so a line points from it to its own."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from baraza.engine.values import Floats
from baraza.figures.maps.deck import half_size_of
from baraza.figures.maps.marks import Box

LENGTHS = (8, 18, 30, 45, 65)  # pixels from a mark's rim to its name, the best first
LONG_LENGTHS = (90, 120, 150, 190, 240)  # for a name that is needed
ANGLES = np.radians(np.arange(0, 360, 15))
DIRECTIONS = np.column_stack([np.cos(ANGLES), np.sin(ANGLES)])
CLEARANCE = 3  # pixels around a name


class Pointer(NamedTuple):
    """The line from a mark to its name, in pixels."""

    end: Floats  # at the name's edge
    to_middle: Floats  # from there to the name's middle


def _rectangles(middles: Floats, half_sizes: Floats) -> np.ndarray:
    return shapely.box(*(middles - half_sizes).T, *(middles + half_sizes).T)


def pointers(
    centres: Floats,
    radii: Floats,
    names: Sequence[str],
    order: Sequence[int],
    room: Box,
    obstacles: Sequence[Box],
    needed: int = 1,
) -> dict[int, Pointer]:
    """Return a pointer for each mark in `order` whose name has room. The first choose first.

    A name covers nothing, and its line runs through no other mark. The first `needed` lines may, if they must.
    """
    whole_map, *corners = (_rectangles(np.array(box[:2]), np.array(box[2:]) / 2) for box in [room, *obstacles])
    circles = shapely.buffer(shapely.points(centres), radii)
    taken = [*circles, *corners]
    found = {}
    for mark in order:
        half_size = half_size_of(names[mark])
        is_needed = mark in order[:needed]
        tried = LENGTHS + LONG_LENGTHS if is_needed else LENGTHS
        directions = np.tile(DIRECTIONS, (len(tried), 1))
        lengths = np.repeat(tried, len(DIRECTIONS)) + radii[mark]
        ends = centres[mark] + directions * lengths[:, None]
        to_middles = half_size * directions / np.abs(directions).max(axis=1, keepdims=True)
        labels = _rectangles(ends + to_middles, half_size + CLEARANCE)
        lines = shapely.linestrings(np.stack([np.broadcast_to(centres[mark], ends.shape), ends], axis=1))

        others = shapely.STRtree(taken[:mark] + taken[mark + 1 :])
        has_room = shapely.contains(whole_map, labels)
        has_room[others.query(labels, "intersects")[0]] = False
        crossings = np.bincount(others.query(lines, "intersects")[0], minlength=len(lines))
        best = np.where(has_room, crossings, np.inf).argmin()
        if has_room[best] and (crossings[best] == 0 or is_needed):
            found[mark] = Pointer(ends[best], to_middles[best])
            taken += [labels[best], lines[best]]
    return found
