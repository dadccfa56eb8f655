"""Lakes that seem to be in the wrong place, and gaps in the river."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from baraza.engine.errors import Message, listed, say
from baraza.engine.lakes.model import Riverscape, coordinates
from baraza.engine.lakes.routing import Waterway
from baraza.engine.lakes.straight_lines import great_circle_km
from baraza.engine.values import Floats

FAR_FROM_RIVER_KM = 10
FAR_FROM_OTHERS_KM = 300
SWAPPED = say("“{lake}” seems to have its latitude and longitude swapped.")


@dataclass(frozen=True)
class Problem:
    message: Message
    label: str  # the lake's name, or empty for a gap
    longitude: float
    latitude: float


def _slips() -> list[tuple[Message, list[list[int]]]]:
    """What people do to a longitude and latitude, as matrices that undo it."""
    return [
        (say("The longitude of “{lake}” seems to have the wrong sign. West is negative."), [[-1, 0], [0, 1]]),
        (say("The latitude of “{lake}” seems to have the wrong sign. South is negative."), [[1, 0], [0, -1]]),
        (say("Both coordinates of “{lake}” seem to have the wrong sign."), [[-1, 0], [0, -1]]),
        (SWAPPED, [[0, 1], [1, 0]]),
        (SWAPPED, [[0, -1], [-1, 0]]),
    ]


def misplaced(names: Sequence[str], degrees: Floats, waterway: Waterway | None = None) -> list[Problem]:
    """Judged by the river, or else by the middle of all the lakes."""
    if not waterway and len(names) < 3:
        return []

    def away(points: Floats) -> Floats:
        return waterway.away(points) if waterway else great_circle_km(points, np.median(degrees, axis=0)[None])[:, 0]

    km = away(degrees)
    limit = FAR_FROM_RIVER_KM if waterway else max(FAR_FROM_OTHERS_KM, 5 * float(np.median(km)))
    far = (
        say("“{lake}” lies {km} km from the river.") if waterway else say("“{lake}” lies {km} km from the other lakes.")
    )
    problems = []
    for lake in np.flatnonzero(km > limit).tolist():
        mended = np.array([degrees[lake] @ np.array(undo) for _, undo in _slips()])
        after = np.where(np.abs(mended[:, 1]) <= 90, away(np.clip(mended, [-180, -90], [180, 90])), np.inf)
        cause = _slips()[after.argmin()][0] if after.min() < min(max(limit, 50), km[lake] / 3) else far
        problems.append(
            Problem(Message(cause.template, {"lake": names[lake], "km": round(km[lake])}), names[lake], *degrees[lake])
        )
    return problems


@lru_cache(maxsize=16)
def problems(riverscape: Riverscape) -> tuple[Problem, ...]:
    waterway = Waterway(riverscape.river) if riverscape.distance_source == "river" else None
    found = misplaced(riverscape.names, coordinates(riverscape.lakes), waterway)
    for gap in waterway.gaps(riverscape.lakes) if waterway else ():
        message = say(
            "The river has a gap of {km} km at latitude {latitude}, longitude {longitude}. It cuts off: {lakes}.",
            km=round(gap.km, 1),
            latitude=round(gap.latitude, 3),
            longitude=round(gap.longitude, 3),
            lakes=listed(gap.cut_off),
        )
        found.append(Problem(message, "", gap.longitude, gap.latitude))
    return tuple(found)


def caveats(riverscape: Riverscape) -> list[Message]:
    """All that belongs beside an answer on this riverscape."""
    found = [*riverscape.caveats, *(problem.message for problem in problems(riverscape))]
    if riverscape.distance_source == "straight":
        found.append(say("Distances are straight lines times {sinuosity}.", sinuosity=riverscape.sinuosity))
    elif riverscape.unmeasured:
        facts = {"sinuosity": riverscape.sinuosity, "lakes": listed(riverscape.unmeasured)}
        found.append(say("Distances are straight lines times {sinuosity} for: {lakes}.", **facts))
    return found
