"""Lakes that seem to be in the wrong place, and gaps in the river."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from baraza.engine.errors import Message, listed, say
from baraza.engine.geo.places import coordinates
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.routing import Waterway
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
    message: Message
    label: str  # the lake's name, or empty for a gap
    longitude: float
    latitude: float
    slip: Slip | None = None
    gap_km: float = 0.0


def _in_range(degrees: Floats) -> bool:
    return bool(((degrees >= ARAPAIMA_RANGE[0]) & (degrees <= ARAPAIMA_RANGE[1])).all())


def _all_slipped(names: Sequence[str], degrees: Floats) -> list[Problem]:
    """Printed agreements leave out S and W, and may swap the columns. Most of the basin is south of the equator."""
    fitting = [slip for slip in SLIPS if _in_range(degrees @ np.array(slip))]
    if not fitting or any(map(_in_range, degrees)):
        return []
    slip = min(fitting, key=lambda each: (degrees @ np.array(each))[:, 1].mean())
    (longitude, latitude), (to_longitude, to_latitude) = degrees[0], degrees[0] @ np.array(slip)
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


def misplaced(names: Sequence[str], degrees: Floats, waterway: Waterway | None = None) -> list[Problem]:
    """Judged by the river, or else by where arapaima live and by the middle of all the lakes."""
    if not waterway and len(names) and (slipped := _all_slipped(names, degrees)):
        return slipped
    if not waterway and len(names) < 3:
        return []

    def away(points: Floats) -> Floats:
        return waterway.away(points) if waterway else great_circle_km(points, np.median(degrees, axis=0)[None])[:, 0]

    km = away(degrees)
    limit = FAR_FROM_RIVER_KM if waterway else max(FAR_FROM_OTHERS_KM, 5 * float(np.median(km)))
    far = (
        say("“{lake}” lies {km} km from the river.") if waterway else say("“{lake}” lies {km} km from the other lakes.")
    )
    if waterway and (km > limit).all():
        far = say("“{lake}” lies {km} km from the river. Its own river may be missing from the file.")
    problems = []
    for lake in np.flatnonzero(km > limit).tolist():
        mended = np.array([degrees[lake] @ np.array(slip) for slip in SLIPS])
        possible = np.clip(mended, [-180, -90], [180, 90])
        after = np.where(np.abs(mended[:, 1]) <= 90, away(possible), np.inf)
        if waterway and km[lake] < waterway.extent_km:
            # A file of many rivers has one near almost any mirror image, so the other lakes must be there too.
            neighbours = great_circle_km(possible, degrees[km <= limit]).min(axis=1, initial=np.inf)
            after[neighbours > min(FAR_FROM_OTHERS_KM, km[lake])] = np.inf
        slip = list(SLIPS)[after.argmin()] if after.min() < min(max(limit, 50), km[lake] / 3) else None
        message = replace(SLIPS[slip] if slip else far, facts={"lake": names[lake], "km": round(km[lake])})
        problems.append(Problem(message, names[lake], degrees[lake, 0], degrees[lake, 1], slip))
    return problems


@lru_cache(maxsize=16)
def problems(riverscape: Riverscape) -> tuple[Problem, ...]:
    lakes = [lake for lake in riverscape.lakes if lake.located]
    waterway = Waterway(riverscape.river, lakes) if lakes and riverscape.distance_source == "river" else None
    found = misplaced([lake.name for lake in lakes], coordinates(lakes), waterway)
    for gap in waterway.gaps() if waterway else ():
        message = say(
            "The river has a gap of {km} km at latitude {latitude}, longitude {longitude}. It cuts off: {lakes}.",
            km=(km := math.ceil(round(100 * gap.km, 1)) / 100),
            latitude=round(gap.latitude, 3),
            longitude=round(gap.longitude, 3),
            lakes=listed(gap.cut_off),
        )
        found.append(Problem(message, "", gap.longitude, gap.latitude, gap_km=km))
    return tuple(found)


def is_sketch(riverscape: Riverscape) -> bool:
    degrees = coordinates(riverscape.lakes)[riverscape.located]
    return bool(len(degrees) and (np.abs(degrees) < SKETCH_DEGREES).all())


def _estimated(riverscape: Riverscape) -> list[bool]:
    return [riverscape.distance_source == "straight" or name in riverscape.unmeasured for name in riverscape.names]


def unplaced(riverscape: Riverscape) -> list[str]:
    """Lakes whose way to most of the others is only assumed."""
    unknown = np.isnan(known_distances(riverscape.lakes, 1)).sum(axis=1)
    most = (unknown > 0) & (2 * unknown >= len(unknown))
    return list(riverscape.named(most & _estimated(riverscape)))


@lru_cache(maxsize=16)
def caveats(riverscape: Riverscape) -> tuple[Message, ...]:
    """What the places and distances leave in doubt."""
    found = [*riverscape.caveats, *(problem.message for problem in problems(riverscape))]
    lakes, assumed = zip(riverscape.lakes, _estimated(riverscape), strict=True), unplaced(riverscape)
    straight = [x.name for x, estimated in lakes if estimated and x.located and x.river_km is None]
    if straight and riverscape.distance_source == "straight":
        found.append(say("Distances are straight lines times {sinuosity}.", sinuosity=riverscape.sinuosity))
    elif straight:
        facts = {"sinuosity": riverscape.sinuosity, "lakes": listed(straight)}
        found.append(say("Distances are straight lines times {sinuosity} for: {lakes}.", **facts))
    if is_sketch(riverscape):
        found.append(say("The lakes were placed on a blank sheet, so the distances are rough."))
    if len(assumed) == len(riverscape.lakes):
        found.append(say("The lakes' places are not known, so fish are taken to reach all of them in the flood."))
    elif assumed:
        found.append(
            say(
                "Fish are taken to reach these lakes from all others, for want of a place: {lakes}.",
                lakes=listed(assumed),
            )
        )
    return tuple(dict.fromkeys(found))
