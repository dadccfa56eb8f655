"""A riverscape: its lakes, the distances between them, and what a community knows of them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, NoAnswerError, listed, require_distinct, require_known, say
from baraza.engine.values import Amount, Flags, Floats, Model, Name, Note, Positive, Signed, Value, added_field

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Line = tuple[tuple[Longitude, Latitude], ...]
CapacitySource = Literal["table", "estimate", "counts", "fishers"]
Use = Literal["", "preservation", "subsistence", "commercial"]  # as fishing agreements class their lakes
JURUA_SINUOSITY = 2.5
LARGEST_PICTURE = 4_000_000  # characters
BASE_64 = r"^(?:[A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}(?:[A-Za-z0-9+/]{2}|[A-Za-z0-9+/]=|==)$"


class Lake(Value):
    name: Name
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    capacity: Positive | None = None  # adults
    capacity_source: CapacitySource = "table"
    protected: bool = False
    area_ha: Amount | None = None
    reserve: Note = ""
    cost: Amount | None = None  # of guarding it for a year
    use: Use = added_field("")
    river_km: Signed | None = added_field(None)  # from any one point of the river
    outline: tuple[Line, ...] = added_field(())

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise InputError(say("“{lake}” needs both a latitude and a longitude, or neither.", lake=self.name))
        return self

    @property
    def located(self) -> bool:
        return self.latitude is not None


class Count(Value):
    """One lake in one year. The fish are counted before the fishing, and None is not zero."""

    lake: Name
    year: Annotated[int, Field(ge=0, le=9999)]
    juveniles: Amount | None = None
    adults: Amount | None = None
    catch: Amount | None = None
    quota: Amount | None = None


class Village(Value):
    name: Name
    latitude: Latitude
    longitude: Longitude


class Sales(Value):
    """What turns a quota into income. Costs are for a year, except that of fishing."""

    kg_a_fish: Positive = 56.0
    price_a_kg: Amount | None = None
    guarding_cost: Amount | None = None  # None: the sum of the guarded lakes' costs
    counting_cost: Amount | None = None
    cost_a_fish: Amount | None = None
    households: Annotated[int, Field(ge=1, le=1_000_000)] | None = None
    currency: Annotated[str, Field(max_length=20)] = ""


class Background(Value):
    """A picture of the land, in the projection of web maps."""

    west: Longitude
    south: Latitude
    east: Longitude
    north: Latitude
    jpeg: Annotated[str, Field(max_length=LARGEST_PICTURE, pattern=BASE_64)]
    credit: Note = ""


class Riverscape(Model):
    """`km[i][j]` is the way from lake i to lake j, or None where there is none."""

    version: Literal[1] = 1
    lakes: Annotated[tuple[Lake, ...], Field(min_length=1, max_length=limits.LAKES)]
    km: tuple[tuple[Amount | None, ...], ...]
    distance_source: Literal["table", "river", "straight"] = "table"
    sinuosity: Annotated[float, Field(ge=1, le=10)] = JURUA_SINUOSITY  # used with straight lines alone
    unmeasured: tuple[Name, ...] = ()  # not in the table of distances or not on the map, and so estimated
    river: tuple[Line, ...] = ()
    counts: Annotated[tuple[Count, ...], Field(max_length=limits.COUNTS)] = added_field(())
    villages: Annotated[tuple[Village, ...], Field(max_length=limits.LAKES)] = added_field(())
    sales: Sales = added_field(Sales())
    background: Background | None = added_field(None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.names)
        require_distinct(f"{count.lake}, {count.year}" for count in self.counts)
        if {len(self.km), *map(len, self.km)} != {len(self.lakes)}:
            raise InputError(say("The distances need one row and one column for each lake."))
        return self

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(lake.name for lake in self.lakes)

    @cached_property
    def distances(self) -> Floats:
        return np.nan_to_num(np.array(self.km, dtype=float), nan=np.inf)

    @cached_property
    def capacity(self) -> Floats:
        if unknown := [lake.name for lake in self.lakes if lake.capacity is None]:
            raise NoAnswerError(say("Give yearly counts, or a capacity for: {lakes}.", lakes=listed(unknown)))
        return self.column("capacity")

    @cached_property
    def is_counted(self) -> bool:
        names = set(self.names)
        return any(count.adults is not None and count.lake in names for count in self.counts)

    @cached_property
    def located(self) -> Flags:
        return np.array([lake.located for lake in self.lakes])

    @cached_property
    def protected_today(self) -> tuple[str, ...]:
        return tuple(lake.name for lake in self.lakes if lake.protected)

    def column(self, field: str) -> Floats:
        return np.array([getattr(lake, field) for lake in self.lakes], dtype=float)

    def mask(self, names: tuple[str, ...]) -> Flags:
        require_known(names, self.names)
        return np.array([name in names for name in self.names])

    def named(self, mask: Flags) -> tuple[str, ...]:
        return tuple(name for name, chosen in zip(self.names, mask, strict=True) if chosen)


def coordinates(places: Sequence[Lake | Village]) -> Floats:
    """Rows of longitude and latitude, with NaN where they are not known."""
    return np.array([(each.longitude, each.latitude) for each in places], dtype=float).reshape(-1, 2)


def as_km(distances: Floats) -> Any:
    return np.where(np.isfinite(distances), distances, None).tolist()  # type: ignore[call-overload]
