"""What a model with sizes holds beside its stocks: the lengths that a gear takes, and the fishing grounds."""

from typing import Annotated, Literal

from pydantic import Field

from baraza.engine import limits
from baraza.engine.values import ByName, Name, Positive, Share, Value, empty

SizeClass = Literal["young", "mixed", "grown", "unknown"]
GearType = Literal["trap", "seine", "gillnet", "other"]
CENTIMETRES = (0.1, 2000.0)  # the shortest and the longest length
LARGEST_CV = 2.0
Centimetres = Annotated[float, Field(ge=CENTIMETRES[0], le=CENTIMETRES[1])]
Longitude = Annotated[float, Field(ge=-360, le=360)]
Latitude = Annotated[float, Field(ge=-90, le=90)]
Ring = Annotated[tuple[tuple[Longitude, Latitude], ...], Field(min_length=3, max_length=limits.OUTLINE_POINTS)]
SHARE_TOLERANCE = 0.025  # shares that were rounded may sum to this much over 1


class Measured(Value):
    """The lengths of one stock in one gear's catch.

    Attributes
    ----------
    mean_cm
        The mean length, by number of fish.
    cv
        The standard deviation of the lengths over their mean, if it is known.
    fish
        How many fish were measured, if that is known.
    """

    mean_cm: Centimetres
    cv: Annotated[float, Field(ge=0, le=LARGEST_CV)] | None = None
    fish: Positive | None = None


class Ground(Value):
    """A fishing ground that can be closed.

    Attributes
    ----------
    name
        Its name, which no other ground has.
    width_km
        Its width across the edges that fish can cross, if that is known.
    shares
        By gear: the share of that gear's trips that go here. Trips that no ground has go elsewhere.
    outline
        Its rings of (longitude, latitude), if it is on a map.
    other_names
        Its earlier names and other spellings, which a logbook or a map may still use.
    """

    name: Name
    width_km: Annotated[float, Field(ge=0.001, le=10_000)] | None = None
    shares: ByName[Share] = empty()
    outline: Annotated[tuple[Ring, ...], Field(max_length=limits.OUTLINE_RINGS)] = ()
    other_names: tuple[Name, ...] = ()
