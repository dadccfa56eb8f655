"""The one area that a closure's grounds make together: its outline, its width and its share of the trips."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo import outlines
from baraza.engine.geo.outlines import Position, Rings, Shape

GUESSED_WIDTH_KM = 2.0  # of a ground whose width nobody has given
SEAM = 0.02  # of the narrowest ground's width: a gap between two outlines that is no wider is a slip of the pen
KM_A_DEGREE = 111.0
STRAIGHT = 2e-6  # degrees: a point that is this close to a straight edge is no corner
EXCHANGE_POWER = 1.5  # fish leave an area at a rate that goes as its width to the power of minus this


def width_of(ground: Ground) -> float:
    """Return a ground's width in km, or a guess if it has none."""
    return ground.width_km or GUESSED_WIDTH_KM


def are_mapped(grounds: Sequence[Ground]) -> bool:
    return all(ground.outline for ground in grounds)


def _half_seam(grounds: Sequence[Ground]) -> float:
    """Return half of the widest gap that still counts as a seam between these grounds, in degrees."""
    return SEAM * min(map(width_of, grounds)) / KM_A_DEGREE / 2


@lru_cache(1024)
def _grown(ground: Ground, degrees: float) -> Shape:
    return outlines.shape_of(ground.outline).buffer(degrees, join_style="mitre")


def _grown_together(grounds: Sequence[Ground]) -> Shape:
    """Return the outlines as one shape. Each is grown by half a seam, so that neighbours meet."""
    half_seam = _half_seam(grounds)
    return shapely.union_all([_grown(ground, half_seam) for ground in grounds])


@lru_cache(32)
def joint_outline(grounds: tuple[Ground, ...]) -> Rings:
    """Return the rings round these grounds, without the edges between them. There are none unless all are mapped."""
    if not are_mapped(grounds):
        return ()
    if len(grounds) == 1:
        return grounds[0].outline
    merged = _grown_together(grounds).buffer(-_half_seam(grounds), join_style="mitre").simplify(STRAIGHT)
    return outlines.rings_of(merged, outlines.MOST_POINTS * len(grounds))


@lru_cache(1024)
def _point_inside(ground: Ground) -> Position:
    return outlines.shape_of(ground.outline).representative_point().coords[0]


def _trips(grounds: Sequence[Ground]) -> float:
    return sum(sum(ground.shares.values()) for ground in grounds)


def _touching(mapped: Sequence[Ground]) -> list[tuple[float, float]]:
    """Return the width in km and the trips of each group of grounds that touch."""
    parts = shapely.get_parts(_grown_together(mapped))
    inside = np.array([_point_inside(ground) for ground in mapped])
    part_of_each = shapely.intersects_xy(parts[:, None], inside[:, 0], inside[:, 1]).argmax(axis=0)
    by_part: dict[int, list[Ground]] = {}
    for ground, part in zip(mapped, part_of_each.tolist(), strict=True):
        by_part.setdefault(part, []).append(ground)
    seam_km = 2 * _half_seam(mapped) * KM_A_DEGREE
    groups = []
    for part, grounds in by_part.items():
        width = max(map(width_of, grounds))
        if len(grounds) > 1:
            width = max(width, outlines.width_km(parts[part]) - seam_km)
        groups.append((width, _trips(grounds)))
    return groups


def joint_width(grounds: Sequence[Ground]) -> float:
    """Return the width in km of one area that fish leave as fast as they leave these grounds.

    Grounds whose outlines touch are measured as one. Separate ones are averaged by their shares of the trips.
    """
    if len(grounds) == 1:
        return width_of(grounds[0])
    groups = [(width_of(ground), _trips([ground])) for ground in grounds if not ground.outline]
    mapped = [ground for ground in grounds if ground.outline]
    if mapped:
        groups += _touching(mapped)
    if len(groups) == 1:
        return groups[0][0]
    widths, trips = np.array(groups).T
    exchange = np.average(widths**-EXCHANGE_POWER, weights=trips if trips.any() else None)
    return float(exchange ** (-1 / EXCHANGE_POWER))
