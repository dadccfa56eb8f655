"""A food web with its gears, as it was entered. Biomasses are t/km², and flows t/km² a year.

A stock model is a web without links: each group is a `Stock`, and with an area of 1 its flows are tonnes.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, Place, require_distinct, require_known, say
from baraza.engine.gear.foodweb.ecosim_inputs import EFFORT, DataSet, Shape, Species, StoredScenario
from baraza.engine.gear.kind import Kind, kind_of
from baraza.engine.gear.stocks.inputs import Logbook, Season, Stock
from baraza.engine.values import (
    Amount,
    ByName,
    Flags,
    Floats,
    Model,
    Name,
    Note,
    Positive,
    Share,
    Signed,
    Value,
    added_field,
    empty,
)

# Published diets are rounded, and are used as they stand; beyond the first that is said beside the result.
# Beyond the second a share is missing or mistyped.
DIET_TOLERANCE, DIET_LIMIT = 0.025, 0.2
ROUNDED_DIET = 1e-3  # EwE runs a diet that is no further off as it stands
IMPORT = "Import"  # the prey that stands for food from outside
Category = Literal["fish", "invertebrate", "other"]


class Recall(Value):
    """Past over present catch rate, as fishers recall it."""

    lower: Positive
    median: Positive
    upper: Positive


class Pedigree(Value):
    """How far each input may be off, as a share of its value."""

    biomass: Share | None = None
    pb: Share | None = None
    qb: Share | None = None
    diet: Share | None = None


class Group(Value):
    name: Name
    detritus: bool = False
    producer_share: Share = 0.0  # 1 for a plant, between 0 and 1 for a mixotroph
    biomass: Positive | None = None
    pb: Positive | None = None  # production / biomass
    qb: Amount | None = None  # consumption / biomass
    ee: Amount | None = None  # ecotrophic efficiency: the share of production that the model accounts for
    pq: Positive | None = None  # production / consumption
    unassimilated: Share = 0.0
    accumulation: Signed = 0.0
    accumulation_rate: Signed = 0.0
    immigration: Amount = 0.0  # for a pool, its import
    emigration: Amount = 0.0
    emigration_rate: Amount = 0.0
    diet: ByName[Amount] = empty()
    imported_diet: Amount = 0.0
    fate: ByName[Amount] = empty()  # the pools that its dead and its waste go to; the rest leaves
    category: Category | None = None
    recall: Recall | None = None
    fmax_over_m: Positive | None = None
    pedigree: Pedigree = Pedigree()
    stock: Stock | None = added_field(None)
    label: Name | None = added_field(None)  # what people call it
    picture: Name | None = added_field(None)

    def recalled_as(self, recall: Recall | None) -> "Group":
        """A stock then takes from it how much is left."""
        stock = self.stock.replace(left="interviews") if self.stock and recall else self.stock
        return self.replace(recall=recall, stock=stock)

    @property
    def eats(self) -> bool:
        return not self.detritus and self.producer_share < 1 and not self.stock


class Gear(Value):
    name: Name
    landings: ByName[Amount] = empty()
    discards: ByName[Amount] = empty()  # dead ones only
    fate: ByName[Amount] = empty()  # of the discards
    prices: ByName[Amount] = empty()  # a tonne
    fishers: Amount | None = None
    trips: Positive | None = None  # a year, all boats together
    fixed_cost: Amount = 0.0  # a year, all boats together
    variable_cost: Amount = 0.0  # the same, at today's effort
    receives: bool = True  # whether it takes in the fishers of a banned gear by default
    crew: Positive | None = added_field(None)  # who share what a trip brings
    days: Annotated[float, Field(gt=0, le=366)] | None = added_field(None)  # that a fisher fishes in a year
    season: Season | None = added_field(None)
    picture: Name | None = added_field(None)


class FoodWeb(Model):
    version: Literal[1] = 1
    groups: Annotated[tuple[Group, ...], Field(min_length=1, max_length=limits.GROUPS)]
    gears: Annotated[tuple[Gear, ...], Field(max_length=limits.GEARS)] = ()
    area_km2: Positive = 1.0
    currency: Note = ""
    species: tuple[Species, ...] = added_field(())
    shapes: Annotated[tuple[Shape, ...], Field(max_length=limits.SHAPES)] = added_field(())
    scenarios: Annotated[tuple[StoredScenario, ...], Field(max_length=limits.STORED)] = added_field(())
    data_sets: Annotated[tuple[DataSet, ...], Field(max_length=limits.STORED)] = added_field(())
    logbook: Logbook | None = added_field(None)  # that a stock model was made from

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.group_names)
        require_distinct(self.gear_names)
        named = [name for group in self.groups for name in group.diet]
        named += [name for gear in self.gears for name in (*gear.landings, *gear.discards, *gear.prices)]
        require_known(dict.fromkeys(named), self.group_names)
        sources: tuple[Group | Gear, ...] = (*self.groups, *self.gears)
        require_known({pool: None for source in sources for pool in source.fate}, self.pool_names)
        faults = [
            say("The shares of “{name}” that go to detritus sum to {total}, over 1.", name=source.name, total=total)
            for source in sources
            if (total := sum(source.fate.values())) > 1 + DIET_TOLERANCE
        ]
        if faults:
            raise InputError(*faults)
        if len({bool(group.stock) for group in self.groups}) > 1:
            raise InputError(say("A model holds either stocks or the groups of a food web, not both."))
        self._check_stored()
        return self

    def _check_stored(self) -> None:
        for named in (self.species, self.shapes, self.scenarios, self.data_sets):
            require_distinct(each.name for each in named)
        require_distinct(self.stages)
        require_known(self.stages, (group.name for group in self.groups if group.eats))
        series = [each for data in self.data_sets for each in data.series]
        limits.require_count(sum(len(x.values) for x in self.shapes) + sum(len(x.values) for x in series), "points")
        groups, gears = ([x.target for x in series if (x.type == EFFORT) is gear] for gear in (False, True))
        shapes = [species.egg_shape for species in self.species if species.egg_shape]
        for stored in self.scenarios:
            groups += stored.named("group", "predator", "prey")
            gears += stored.named("gear")
            shapes += stored.shapes
        for names, known in ((groups, self.group_names), (gears, self.gear_names), (shapes, self.shape_named)):
            require_known(dict.fromkeys(names), known)

    @property
    def kind(self) -> Kind:
        """How the model is run and in what units it answers: as a food web, or as separate stocks."""
        return kind_of(self)

    @property
    def is_stocks(self) -> bool:
        return bool(self.groups[0].stock)

    @property
    def only_sampled(self) -> list[str]:
        """The gears whose catch is still the logbook's, and not a year's."""
        return [gear.name for gear in self.gears if self.logbook and not (gear.fishers and gear.days)]

    @cached_property
    def labels(self) -> Mapping[str, str]:
        return {group.name: group.label for group in self.groups if group.label and group.name not in self.gear_names}

    @cached_property
    def stages(self) -> tuple[str, ...]:
        return tuple(stage.group for species in self.species for stage in species.stages)

    @cached_property
    def shape_named(self) -> dict[str, Shape]:
        return {shape.name: shape for shape in self.shapes}

    @cached_property
    def scenario_named(self) -> dict[str, StoredScenario]:
        return {stored.name: stored for stored in self.scenarios}

    def data_set(self, name: str) -> DataSet:
        require_known([name], (data.name for data in self.data_sets))
        return next(data for data in self.data_sets if data.name == name)

    @cached_property
    def group_names(self) -> tuple[str, ...]:
        return tuple(group.name for group in self.groups)

    @cached_property
    def gear_names(self) -> tuple[str, ...]:
        return tuple(gear.name for gear in self.gears)

    @cached_property
    def pool_names(self) -> tuple[str, ...]:
        return tuple(group.name for group in self.groups if group.detritus)

    @cached_property
    def living(self) -> Flags:
        return np.array([not group.detritus for group in self.groups])

    @cached_property
    def diet_totals(self) -> dict[str, float]:
        return {group.name: sum(group.diet.values()) + group.imported_diet for group in self.groups if group.eats}

    @cached_property
    def fish_and_invertebrates(self) -> Flags:
        return np.array([[group.category == kind for group in self.groups] for kind in ("fish", "invertebrate")])

    @cached_property
    def fishers(self) -> Floats:
        """By gear; NaN where it is not known."""
        return np.array([gear.fishers for gear in self.gears], dtype=float)

    @cached_property
    def recalled(self) -> Floats:
        """[lower, median or upper, group]; NaN where nobody recalls."""
        unknown = [np.nan] * 3
        return np.array([[*g.recall.model_dump().values()] if g.recall else unknown for g in self.groups]).T

    @cached_property
    def fmax_over_m(self) -> Floats:
        return self.column("fmax_over_m")

    def column(self, field: str) -> Floats:
        return np.array([getattr(group, field) for group in self.groups], dtype=float)

    def by_group(self, owners: tuple[Group, ...] | tuple[Gear, ...], field: str) -> Floats:
        """[group, owner] from a field that maps group names to numbers."""
        matrix = np.zeros((len(self.groups), len(owners)))
        index = {name: position for position, name in enumerate(self.group_names)}
        for position, owner in enumerate(owners):
            for name, value in getattr(owner, field).items():
                matrix[index[name], position] = value
        return matrix


def diet_faults(predator: str, total: float, place: Place | None = None) -> list[Message]:
    if abs(total - 1) <= DIET_LIMIT:
        return []
    return [say("The diet of “{name}” sums to {total}, not to 1.", place, name=predator, total=float(total))]


def lacking(web: FoodWeb) -> list[Message]:
    """What files seldom hold, and what has to wait for it."""
    found = []
    if web.only_sampled:
        found.append(say("Fill in each gear's fishers and fishing days. Until then the answer may be far off."))
    elif web.logbook and not all(each.crew for each in web.logbook.gears):
        found.append(say("Say how many people go on a trip. Until then the answer may be far off."))
    elif any(gear.fishers is None for gear in web.gears):
        found.append(say("Fill in each gear's fishers, to count who loses work and to move them."))
    return found + web.kind.lacking()
