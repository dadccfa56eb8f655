"""The one area that a closure's grounds make together: its outline, its width and its share of the trips."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo import outlines
from baraza.engine.geo.outlines import Rings, Shape

GUESSED_WIDTH_KM = 2.0  # of a ground whose width nobody has given
SEAM = 0.02  # of the narrowest ground's width: a gap between two outlines that is no wider is a slip of the pen
KM_A_DEGREE = 111.0
STRAIGHT = 2e-6  # degrees: a point that is this close to a straight edge is no corner
EXCHANGE_POWER = 1.5  # fish leave an area at a rate that goes as its width to the power of minus this


def width_of(ground: Ground) -> float:
    """Return a ground's width in km, or a guess if it has none."""
    return ground.width_km or GUESSED_WIDTH_KM


def _merged(grounds: Sequence[Ground]) -> Shape:
    """Return the outlines as one shape, with the seams between neighbours closed."""
    shapes = [outlines.shape_of(ground.outline) for ground in grounds]
    if len(shapes) == 1:
        return shapes[0]
    half_seam = SEAM * min(map(width_of, grounds)) / KM_A_DEGREE / 2
    grown = shapely.union_all(shapely.buffer(shapes, half_seam, join_style="mitre"))
    return grown.buffer(-half_seam, join_style="mitre").simplify(STRAIGHT)


@lru_cache(256)
def joint_outline(grounds: tuple[Ground, ...]) -> Rings:
    """Return the rings round these grounds, without the edges between them. There are none unless all are mapped."""
    if not all(ground.outline for ground in grounds):
        return ()
    if len(grounds) == 1:
        return grounds[0].outline
    return outlines.rings_of(_merged(grounds), outlines.MOST_POINTS * len(grounds))


def _neighbourhoods(grounds: Sequence[Ground]) -> list[list[Ground]]:
    """Group the grounds that touch. One without an outline stands alone."""
    mapped = [ground for ground in grounds if ground.outline]
    groups = [[ground] for ground in grounds if not ground.outline]
    if not mapped:
        return groups
    parts = outlines.polygons_in(_merged(mapped))
    by_part: dict[int, list[Ground]] = {}
    for ground in mapped:
        inside = outlines.shape_of(ground.outline).representative_point()
        nearest_part = int(np.argmin(shapely.distance(parts, inside)))
        by_part.setdefault(nearest_part, []).append(ground)
    return [*groups, *by_part.values()]


@lru_cache(4096)
def _width_of_neighbours(grounds: tuple[Ground, ...]) -> float:
    widest = max(map(width_of, grounds))
    if len(grounds) == 1:
        return widest
    return max(widest, outlines.width_km(_merged(grounds)))


@lru_cache(256)
def _joint_width(grounds: tuple[Ground, ...]) -> float:
    groups = _neighbourhoods(grounds)
    widths = np.array([_width_of_neighbours(tuple(group)) for group in groups])
    trips = np.zeros(len(groups))
    for index, group in enumerate(groups):
        trips[index] = sum(sum(ground.shares.values()) for ground in group)
    exchange = np.average(widths**-EXCHANGE_POWER, weights=trips if trips.any() else None)
    return float(exchange ** (-1 / EXCHANGE_POWER))


def joint_width(grounds: Sequence[Ground]) -> float:
    """Return the width in km of one area that fish leave as fast as they leave these grounds.

    Grounds whose outlines touch are measured as one. Separate ones are averaged by their shares of the trips.
    """
    if len(grounds) == 1:
        return width_of(grounds[0])
    return _joint_width(tuple(grounds))
