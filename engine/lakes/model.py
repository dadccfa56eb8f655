"""A riverscape: its lakes and the distances between them."""

from collections.abc import Sequence
from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, require_distinct, require_known, say
from baraza.engine.values import Amount, Flags, Floats, Model, Name, Note, Positive, Value

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Line = tuple[tuple[Longitude, Latitude], ...]
CapacitySource = Literal["table", "estimate", "counts", "fishers"]
JURUA_SINUOSITY = 2.5


class Lake(Value):
    name: Name
    latitude: Latitude
    longitude: Longitude
    capacity: Positive  # adults
    capacity_source: CapacitySource = "table"
    protected: bool = False
    area_ha: Amount | None = None
    reserve: Note = ""
    cost: Amount | None = None  # of guarding it for a year


class Riverscape(Model):
    """`km[i][j]` is the way from lake i to lake j, or None where there is none."""

    version: Literal[1] = 1
    lakes: Annotated[tuple[Lake, ...], Field(min_length=1, max_length=limits.LAKES)]
    km: tuple[tuple[Amount | None, ...], ...]
    distance_source: Literal["table", "river", "straight"] = "table"
    sinuosity: Annotated[float, Field(ge=1, le=10)] = JURUA_SINUOSITY  # used with straight lines alone
    unmeasured: tuple[Name, ...] = ()  # added since the table of distances, and so on straight lines
    river: tuple[Line, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.names)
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
        return self.column("capacity")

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


def coordinates(lakes: Sequence[Lake]) -> Floats:
    return np.array([(lake.longitude, lake.latitude) for lake in lakes])


def as_km(distances: Floats) -> Any:
    return np.where(np.isfinite(distances), distances, None).tolist()  # type: ignore[call-overload]
