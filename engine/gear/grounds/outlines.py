"""The rules for the grounds' outlines: none crosses itself, and no two overlap."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import shapely

from baraza.engine.errors import InputError, Message, Place, say
from baraza.engine.geo import outlines
from baraza.engine.geo.outlines import Position, Shape

SLIVER = 0.01  # of the smaller ground: so little overlap comes from rounding the corners
SLIP_OF_A_FINGER = 0.15  # of a drawn ground: so much may be cut off without asking
LEAST_KM2 = 0.0001  # ten metres by ten


class OutlineError(InputError):
    """Outlines that cross themselves or overlap. Baraza can mend them, if people agree."""


def _crossing_fault(name: str, shape: Shape, place: Place | None) -> list[Message]:
    position = outlines.crossing(shape)
    if not position:
        return []
    longitude, latitude = position
    fault = say(
        "The outline of “{name}” crosses itself, near latitude {latitude} and longitude {longitude}.",
        place,
        name=name,
        latitude=round(latitude, 4),
        longitude=round(longitude, 4),
    )
    return [fault]


def _overlap_fault(name: str, other: str, share: float, place: Place | None = None) -> Message:
    return say(
        "“{name}” and “{other}” overlap, by {percent}% of the smaller one. A place can belong to only one ground.",
        place,
        name=name,
        other=other,
        percent=round(100 * share),
    )


def require_an_area(name: str, shape: Shape, place: Place | None = None) -> None:
    """Raise an `InputError` for an outline that goes round nothing."""
    if outlines.area_km2(outlines.uncrossed(shape)) < LEAST_KM2:
        raise InputError(say("The outline of “{name}” goes round no area of its own.", place, name=name))


def require_sound(parts: Mapping[str, Sequence[Shape]], place: Place | None = None) -> None:
    """Raise an `OutlineError` that names every crossing and overlap. `parts` has each ground's polygons."""
    faults = []
    for name, polygons in parts.items():
        for polygon in polygons:
            faults += _crossing_fault(name, polygon, place)
    shapes = {name: joined(polygons) for name, polygons in parts.items()}
    for name, other in combinations(shapes, 2):
        share = outlines.shared_part(shapes[name], shapes[other])
        if share > SLIVER:
            faults.append(_overlap_fault(name, other, share, place))
    if faults:
        raise OutlineError(*faults)


def joined(polygons: Sequence[Shape]) -> Shape:
    """Return all that these polygons go round, as one shape."""
    return shapely.union_all([outlines.uncrossed(polygon) for polygon in polygons])


def set_apart(shapes: Mapping[str, Shape], place: Place | None = None) -> dict[str, Shape]:
    """Give each overlap to the smaller ground, so that a reef inside a lagoon stays whole."""
    apart = {}
    taken = shapely.MultiPolygon()
    for name in sorted(shapes, key=lambda name: shapes[name].area):
        shape = shapes[name]
        apart[name] = shape.difference(taken)
        require_an_area(name, apart[name], place)
        taken = taken.union(shape)
    return {name: apart[name] for name in shapes}


def drawn(name: str, corners: Sequence[Position], others: Mapping[str, Shape], mend: bool = False) -> Shape:
    """Return the ground that these corners go round, beside the `others`.

    A finger seldom ends where it began, or stays on a neighbour's edge. So a small loop or overlap is cut off. A large
    one raises an `OutlineError`, unless people have asked to `mend` it.
    """
    if len(corners) < 3:
        raise InputError(say("An outline needs at least three corners."))
    polygon = shapely.Polygon(corners)
    require_an_area(name, polygon)
    whole = outlines.uncrossed(polygon)
    shape = _without_scraps(whole)
    faults = []
    if len(shape.geoms) > 1:
        faults += _crossing_fault(name, polygon, None)
    for other, neighbour in others.items():
        share = outlines.shared_part(shape, neighbour)
        if share > SLIP_OF_A_FINGER:
            faults.append(_overlap_fault(name, other, share))
    if faults and not mend:
        raise OutlineError(*faults)
    own = shape.difference(shapely.union_all(list(others.values()))) if others else shape
    require_an_area(name, own)
    return _without_scraps(own)


def _without_scraps(shape: Shape) -> Shape:
    parts = outlines.polygons_in(shape)
    largest = max(part.area for part in parts)
    return shapely.MultiPolygon([part for part in parts if part.area > SLIP_OF_A_FINGER * largest])
