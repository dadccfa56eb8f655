"""Lakes that seem to be in the wrong place, and gaps in the river."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from baraza.engine.errors import Message, listed, say
from baraza.engine.geo.places import coordinates
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.routing import Gap, Waterway
from baraza.engine.lakes.straight_lines import great_circle_km, known_distances
from baraza.engine.values import Floats

FAR_FROM_RIVER_KM = 10
FAR_FROM_OTHERS_KM = 300
ARAPAIMA_RANGE = ((-80, -18), (-46, 9))  # a box around the Amazon basin and the Guianas
SKETCH_DEGREES = 2  # a map drawn from memory lies around latitude and longitude 0, where there is only sea
SWAPPED = say("“{lake}” seems to have its latitude and longitude swapped.")
Slip = tuple[tuple[int, int], tuple[int, int]]  # a matrix that undoes what people do to a longitude and latitude
SLIPS: dict[Slip, Message] = {
    ((-1, 0), (0, -1)): say("Both coordinates of “{lake}” seem to have the wrong sign."),
    ((-1, 0), (0, 1)): say("The longitude of “{lake}” seems to have the wrong sign. West is negative."),
    ((1, 0), (0, -1)): say("The latitude of “{lake}” seems to have the wrong sign. South is negative."),
    ((0, 1), (1, 0)): SWAPPED,
    ((0, -1), (-1, 0)): SWAPPED,
    ((0, 1), (-1, 0)): SWAPPED,
    ((0, -1), (1, 0)): SWAPPED,
}


@dataclass(frozen=True)
class Problem:
    """A misplaced lake or a gap in the river, and where to mark it on the map."""

    message: Message
    label: str  # the lake's name, or empty for a gap
    longitude: float
    latitude: float
    slip: Slip | None = None
    gap_km: float = 0.0


def _in_range(degrees: Floats) -> bool:
    south_west, north_east = ARAPAIMA_RANGE
    return bool(((degrees >= south_west) & (degrees <= north_east)).all())


def _all_slipped(names: Sequence[str], degrees: Floats) -> list[Problem]:
    """Find one slip that put all lakes outside the range of arapaima.

    Printed agreements leave out S and W, and may swap the columns. Most of the basin is south of the equator.
    """
    mended = {slip: degrees @ np.array(slip) for slip in SLIPS}
    mean_latitudes = {slip: places[:, 1].mean() for slip, places in mended.items() if _in_range(places)}
    if not mean_latitudes or any(map(_in_range, degrees)):
        return []
    slip = min(mean_latitudes, key=mean_latitudes.__getitem__)
    longitude, latitude = degrees[0]
    to_longitude, to_latitude = mended[slip][0]
    message = say(
        "The lakes lie outside the range of arapaima: “{lake}” is at latitude {latitude}, longitude {longitude}. If "
        "their coordinates are swapped or lack a sign, it belongs at latitude {to_latitude}, longitude {to_longitude}.",
        lake=names[0],
        latitude=round(latitude, 2),
        longitude=round(longitude, 2),
        to_latitude=round(to_latitude, 2),
        to_longitude=round(to_longitude, 2),
    )
    return [Problem(message, name, x, y, slip) for name, (x, y) in zip(names, degrees.tolist(), strict=True)]


def _km_away(points: Floats, lakes: Floats, waterway: Waterway | None) -> Floats:
    """Return how far points lie from the river, or without one from the middle of the lakes."""
    if waterway:
        return waterway.away(points)
    return great_circle_km(points, np.median(lakes, axis=0)[None])[:, 0]


def _likely_slip(lake: int, degrees: Floats, km: Floats, limit: float, waterway: Waterway | None) -> Slip | None:
    """Return the slip whose mending brings a far lake much nearer, if there is one. `km` is how far each lake is."""
    mended = np.array([degrees[lake] @ np.array(slip) for slip in SLIPS])
    on_the_globe = np.clip(mended, [-180, -90], [180, 90])
    km_after = np.where(np.abs(mended[:, 1]) <= 90, _km_away(on_the_globe, degrees, waterway), np.inf)
    if waterway and km[lake] < waterway.extent_km:
        # A file of many rivers has one near almost any mirror image, so the other lakes must be there too.
        km_to_neighbour = great_circle_km(on_the_globe, degrees[km <= limit]).min(axis=1, initial=np.inf)
        km_after[km_to_neighbour > min(FAR_FROM_OTHERS_KM, km[lake])] = np.inf
    near_enough = min(max(limit, 50), km[lake] / 3)
    return list(SLIPS)[km_after.argmin()] if km_after.min() < near_enough else None


def misplaced(names: Sequence[str], degrees: Floats, waterway: Waterway | None = None) -> list[Problem]:
    """Find lakes that lie far from the river, or without one far from where arapaima live or from the other lakes."""
    if not waterway:
        slipped = _all_slipped(names, degrees) if len(names) else []
        if slipped or len(names) < 3:
            return slipped

    km = _km_away(degrees, degrees, waterway)
    limit = FAR_FROM_RIVER_KM if waterway else max(FAR_FROM_OTHERS_KM, 5 * float(np.median(km)))
    if not waterway:
        too_far = say("“{lake}” lies {km} km from the other lakes.")
    elif (km > limit).all():
        too_far = say("“{lake}” lies {km} km from the river. Its own river may be missing from the file.")
    else:
        too_far = say("“{lake}” lies {km} km from the river.")

    far_lakes = []
    for lake in np.flatnonzero(km > limit).tolist():
        slip = _likely_slip(lake, degrees, km, limit, waterway)
        message = replace(SLIPS[slip] if slip else too_far, facts={"lake": names[lake], "km": round(km[lake])})
        longitude, latitude = degrees[lake]
        far_lakes.append(Problem(message, names[lake], longitude, latitude, slip))
    return far_lakes


def _gap_problem(gap: Gap) -> Problem:
    km = math.ceil(round(100 * gap.km, 1)) / 100  # rounded up, so that a bridge of this length closes it
    message = say(
        "The river has a gap of {km} km at latitude {latitude}, longitude {longitude}. It cuts off: {lakes}.",
        km=km,
        latitude=round(gap.latitude, 3),
        longitude=round(gap.longitude, 3),
        lakes=listed(gap.cut_off),
    )
    return Problem(message, "", gap.longitude, gap.latitude, gap_km=km)


@lru_cache(maxsize=16)
def problems(riverscape: Riverscape) -> tuple[Problem, ...]:
    """Find the misplaced lakes, and the gaps in the river that cut off lakes."""
    lakes = [lake for lake in riverscape.lakes if lake.located]
    waterway = Waterway(riverscape.river, lakes) if lakes and riverscape.distance_source == "river" else None
    far_lakes = misplaced([lake.name for lake in lakes], coordinates(lakes), waterway)
    gaps = waterway.gaps() if waterway else []
    return (*far_lakes, *map(_gap_problem, gaps))


def is_sketch(riverscape: Riverscape) -> bool:
    """Say whether the lakes were placed on a blank sheet, and not on a map."""
    places = riverscape.places
    return bool(len(places) and (np.abs(places) < SKETCH_DEGREES).all())


def _estimated(riverscape: Riverscape) -> list[bool]:
    """Say for each lake whether its distances are estimated, and not measured."""
    return [riverscape.distance_source == "straight" or name in riverscape.unmeasured for name in riverscape.names]


def unplaced(riverscape: Riverscape) -> list[str]:
    """Name the lakes whose way to most of the others is only assumed."""
    unknown = np.isnan(known_distances(riverscape.lakes, 1)).sum(axis=1)
    most = (unknown > 0) & (2 * unknown >= len(unknown))
    return list(riverscape.named(most & _estimated(riverscape)))


@lru_cache(maxsize=16)
def caveats(riverscape: Riverscape) -> tuple[Message, ...]:
    """Say what the places and distances leave in doubt."""
    notes = [*riverscape.caveats, *(problem.message for problem in problems(riverscape))]
    assumed = unplaced(riverscape)
    straight = []
    for lake, is_estimated in zip(riverscape.lakes, _estimated(riverscape), strict=True):
        if is_estimated and lake.located and lake.river_km is None:
            straight.append(lake.name)
    if straight and riverscape.distance_source == "straight":
        notes.append(say("Distances are straight lines times {sinuosity}.", sinuosity=riverscape.sinuosity))
    elif straight:
        facts = {"sinuosity": riverscape.sinuosity, "lakes": listed(straight)}
        notes.append(say("Distances are straight lines times {sinuosity} for: {lakes}.", **facts))
    if is_sketch(riverscape):
        notes.append(say("The lakes were placed on a blank sheet, so the distances are rough."))
    if len(assumed) == len(riverscape.lakes):
        notes.append(say("The lakes' places are not known, so fish are taken to reach all of them in the flood."))
    elif assumed:
        notes.append(
            say(
                "Fish are taken to reach these lakes from all others, for want of a place: {lakes}.",
                lakes=listed(assumed),
            )
        )
    return tuple(dict.fromkeys(notes))
