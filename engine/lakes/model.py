"""A riverscape: its lakes, the distances between them, and what a community knows of them."""

from functools import cached_property
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, NoAnswerError, listed, require_distinct, require_known, say
from baraza.engine.geo.background import Background
from baraza.engine.geo.places import Latitude, Line, Longitude, coordinates
from baraza.engine.values import Amount, Flags, Floats, Model, Name, Note, Positive, Signed, Value, added_field

CapacitySource = Literal["table", "estimate", "counts", "fishers"]
Use = Literal["", "preservation", "subsistence", "commercial"]  # as fishing agreements class their lakes
JURUA_SINUOSITY = 2.5


class Lake(Value):
    """One floodplain lake. Only its name is required.

    Attributes
    ----------
    name
        Its name, which no other lake of the riverscape may have.
    latitude, longitude
        Its place, in degrees of WGS 84. Give both or neither.
    capacity
        Its carrying capacity K, in adult fish.
    capacity_source
        Where `capacity` is from: a "table", our "estimate", a fit to the "counts", or the "fishers". In a protected
        lake that was counted, a projection fits K to the counts, unless the fishers gave it.
    protected
        Whether it is guarded today.
    area_ha
        Its area, in hectares.
    reserve
        The reserve or sector that it belongs to.
    cost
        The cost of guarding it for a year, in the place's money.
    use
        Its class in the fishing agreement: "preservation", "subsistence", "commercial", or "" for none.
    river_km
        Its position along the river, in km from any one point.
    outline
        Its shore, as lines of (longitude, latitude), for the map.

    Raises
    ------
    InputError
        If a value is out of range, or only one coordinate is given.
    """

    name: Name
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    capacity: Positive | None = None
    capacity_source: CapacitySource = "table"
    protected: bool = False
    area_ha: Amount | None = None
    reserve: Note = ""
    cost: Amount | None = None
    use: Use = added_field("")
    river_km: Signed | None = added_field(None)
    outline: tuple[Line, ...] = added_field(())

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.latitude is None) != (self.longitude is None):
            raise InputError(say("“{lake}” needs both a latitude and a longitude, or neither.", lake=self.name))
        return self

    @property
    def located(self) -> bool:
        """Whether it has a latitude and a longitude."""
        return self.latitude is not None


class Count(Value):
    """The fish of one lake in one year. They are counted before the fishing. None means not known, and is not zero.

    Attributes
    ----------
    lake
        The lake's name.
    year
        The calendar year.
    juveniles
        The young fish that were counted. They are shown, and do not enter the model.
    adults
        The adult fish that were counted.
    catch
        The fish that were caught after the count.
    quota
        The fish that were allowed to be caught.
    """

    lake: Name
    year: Annotated[int, Field(ge=0, le=9999)]
    juveniles: Amount | None = None
    adults: Amount | None = None
    catch: Amount | None = None
    quota: Amount | None = None


class Village(Value):
    """A named point on the map. It has no part in the model."""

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


class Riverscape(Model):
    """The lakes along a river, the distances between them, and their yearly counts.

    Make one with `read_riverscape`, or start from `jurua`. It cannot be changed: `replace` returns a changed copy.

    Attributes
    ----------
    name
        What people call the place.
    version
        The version of the stored format.
    lakes
        The lakes. Every array over lakes has this order.
    km
        `km[i][j]` is the distance by water from lake i to lake j, in km, or None where there is no way.
    distance_source
        Whether the distances are from a "table", measured along the "river", or estimated from "straight" lines.
    sinuosity
        The distance by water over the straight line. It is used only where distances are estimated.
    unmeasured
        The lakes that are not in the table of distances or not on the map, and whose distances are estimated.
    river
        The river, as lines of (longitude, latitude).
    counts
        At most one `Count` for each lake and year.
    villages
        Named points for the map.
    sales
        The weight of a fish, its price, and the costs, which turn a quota into income.
    background
        A picture of the land, for the map.
    example
        Whether it is one of Baraza's own examples, whose names are translated.
    caveats
        Warnings that are shown beside every answer.
    provenance
        Notes on where its data come from.

    Raises
    ------
    InputError
        If a name or a count comes twice, or `km` lacks a row or a column for a lake.
    """

    version: Literal[1] = 1
    lakes: Annotated[tuple[Lake, ...], Field(min_length=1, max_length=limits.LAKES)]
    km: tuple[tuple[Amount | None, ...], ...]
    distance_source: Literal["table", "river", "straight"] = "table"
    sinuosity: Annotated[float, Field(ge=1, le=10)] = JURUA_SINUOSITY
    unmeasured: tuple[Name, ...] = ()
    river: tuple[Line, ...] = ()
    counts: Annotated[tuple[Count, ...], Field(max_length=limits.COUNTS)] = added_field(())
    villages: Annotated[tuple[Village, ...], Field(max_length=limits.LAKES)] = added_field(())
    sales: Sales = added_field(Sales())
    background: Background | None = added_field(None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.names)
        require_distinct(f"{count.lake}, {count.year}" for count in self.counts)
        size = len(self.lakes)
        if len(self.km) != size or any(len(row) != size for row in self.km):
            raise InputError(say("The distances need one row and one column for each lake."))
        return self

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The lakes' names."""
        return tuple(lake.name for lake in self.lakes)

    @cached_property
    def distances(self) -> Floats:
        """The distances in km as an array of [source, target], with infinity where there is no way."""
        return np.nan_to_num(np.array(self.km, dtype=float), nan=np.inf)

    @cached_property
    def capacity(self) -> Floats:
        """Each lake's carrying capacity, in adults. Raises `NoAnswerError` if a lake has none."""
        unknown = [lake.name for lake in self.lakes if lake.capacity is None]
        if unknown:
            raise NoAnswerError(say("Give yearly counts, or a capacity for: {lakes}.", lakes=listed(unknown)))
        return self.column("capacity")

    @cached_property
    def is_counted(self) -> bool:
        """Whether the adults of any of its lakes were ever counted."""
        names = set(self.names)
        return any(count.adults is not None and count.lake in names for count in self.counts)

    @cached_property
    def located(self) -> Flags:
        """For each lake, whether it has a latitude and a longitude."""
        return np.array([lake.located for lake in self.lakes])

    @property
    def places(self) -> Floats:
        """Rows of longitude and latitude, for the lakes that have them."""
        return coordinates(self.lakes)[self.located]

    @cached_property
    def protected_today(self) -> tuple[str, ...]:
        """The names of the lakes that are guarded today."""
        return tuple(lake.name for lake in self.lakes if lake.protected)

    def column(self, field: str) -> Floats:
        """Return one numeric field of `Lake`, such as "area_ha", for all lakes, with NaN where it is not given."""
        return np.array([getattr(lake, field) for lake in self.lakes], dtype=float)

    def mask(self, names: tuple[str, ...]) -> Flags:
        """Return for each lake whether it is among `names`. Raises `InputError` if a name is no lake's."""
        require_known(names, self.names)
        return np.array([name in names for name in self.names])

    def named(self, mask: Flags) -> tuple[str, ...]:
        """Return the names of the lakes for which `mask` is true."""
        return tuple(name for name, chosen in zip(self.names, mask, strict=True) if chosen)


def as_km(distances: Floats) -> Any:
    """Turn an array of distances into rows for `Riverscape.km`, with None for infinity."""
    return np.where(np.isfinite(distances), distances, None).tolist()  # type: ignore[call-overload]
