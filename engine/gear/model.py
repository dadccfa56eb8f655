"""A food web with its gears, as it was entered. Biomasses are t/km², and flows t/km² a year.

A stock model is stored as a web without links: each group has a `Stock`, and with an area of 1 its flows are tonnes.
`FoodWeb.kind` says how a model is run.
"""

from collections.abc import Mapping
from functools import cached_property
from itertools import chain
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, Place, require_distinct, require_known, say
from baraza.engine.gear.foodweb.ecosim_inputs import EFFORT, DataSet, Shape, Species, StoredScenario
from baraza.engine.gear.kind import Kind, kind_of
from baraza.engine.gear.stocks.history.sums import History
from baraza.engine.gear.stocks.inputs import Logbook, Season, Stock
from baraza.engine.gear.stocks.lengths.inputs import SHARE_TOLERANCE, Centimetres, GearType, Ground, Measured, SizeClass
from baraza.engine.geo.sea import Sea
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
    added_mapping,
    empty,
)

DIET_TOLERANCE = 0.025  # published diets are rounded and are used as they stand; beyond this the result says so
DIET_LIMIT = 0.2  # beyond this a share is missing or mistyped
ROUNDED_DIET = 1e-3  # EwE runs a diet that is no further off as it stands
IMPORT = "Import"  # the prey that stands for food from outside
Category = Literal["fish", "invertebrate", "other"]


class Recall(Value):
    """Past over present catch rate, as fishers recall it."""

    lower: Positive
    median: Positive
    upper: Positive

    @property
    def quartiles(self) -> tuple[float, float, float]:
        """The lower quartile, the median and the upper quartile."""
        return self.lower, self.median, self.upper


class Pedigree(Value):
    """How far each input may be off, as a share of its value."""

    biomass: Share | None = None
    pb: Share | None = None
    qb: Share | None = None
    diet: Share | None = None


class Group(Value):
    """A functional group of an Ecopath model, a pool of detritus, or a stock of a stock model.

    Leave one of `biomass`, `pb`, `qb` and `ee` out, and `balance` solves for it.

    Attributes
    ----------
    name
        Its name, which no other group has.
    detritus
        Whether it is a pool of dead matter.
    producer_share
        1 for a plant, 0 for a consumer, and between them for a mixotroph.
    biomass
        In t/km².
    pb
        Production over biomass, a year.
    qb
        Consumption over biomass, a year.
    ee
        Ecotrophic efficiency: the share of production that the model accounts for.
    pq
        Production over consumption.
    unassimilated
        The share of its food that it does not assimilate.
    accumulation, accumulation_rate
        Biomass accumulation, in t/km² a year and as a share of the biomass a year.
    immigration
        In t/km² a year. For a pool, its import.
    emigration, emigration_rate
        In t/km² a year, and as a share of the biomass a year.
    diet
        By prey: its share of this group's food.
    imported_diet
        The share of its food that comes from outside the model.
    fate
        By pool: the share of its dead and its waste that goes there. The rest leaves the model.
    category
        "fish", "invertebrate" or "other", for the ratio of fish to invertebrates.
    recall
        The quartiles of past over present catch rate, as fishers recall it. The setting "b0" uses them.
    fmax_over_m
        The fishing mortality that would just wipe it out, over its natural mortality. The setting "fmax" uses it.
    pedigree
        How far each input may be off. An ensemble draws within these ranges.
    stock
        In a stock model: its depletion and growth rate.
    label
        What people call it, if not by its name.
    picture
        The name of its picture.
    """

    name: Name
    detritus: bool = False
    producer_share: Share = 0.0
    biomass: Positive | None = None
    pb: Positive | None = None
    qb: Amount | None = None
    ee: Amount | None = None
    pq: Positive | None = None
    unassimilated: Share = 0.0
    accumulation: Signed = 0.0
    accumulation_rate: Signed = 0.0
    immigration: Amount = 0.0
    emigration: Amount = 0.0
    emigration_rate: Amount = 0.0
    diet: ByName[Amount] = empty()
    imported_diet: Amount = 0.0
    fate: ByName[Amount] = empty()
    category: Category | None = None
    recall: Recall | None = None
    fmax_over_m: Positive | None = None
    pedigree: Pedigree = Pedigree()
    stock: Stock | None = added_field(None)
    label: Name | None = added_field(None)
    picture: Name | None = added_field(None)

    def recalled_as(self, recall: Recall | None) -> "Group":
        """Return the group with this recall. A stock then takes its depletion from it."""
        stock = self.stock.replace(left="interviews") if self.stock and recall else self.stock
        return self.replace(recall=recall, stock=stock)

    @property
    def eats(self) -> bool:
        """Whether it is a consumer, and so has a diet."""
        return not self.detritus and self.producer_share < 1 and not self.stock


class Gear(Value):
    """A fleet: everybody who fishes with one gear, at today's effort.

    Attributes
    ----------
    name
        Its name, which no other gear has.
    landings
        By group, in t/km² a year. In a stock model, tonnes a year.
    discards
        The same, for the discards that die.
    fate
        By pool of detritus: the share of the discards that goes there.
    prices
        By group, for a tonne.
    fishers
        How many people fish with it.
    trips
        A year, for all boats together. In a stock model they are fisher-days.
    fixed_cost, variable_cost
        A year, for all boats together. The variable cost follows the effort.
    receives
        Whether it takes in the fishers of a banned gear by default.
    crew
        How many people share what a trip brings.
    days
        The days that a fisher fishes in a year.
    season
        Each month's share of the year's trips, from January.
    picture
        The name of its picture.
    sizes
        In a model with sizes: whether it takes mostly "young", "mixed" or "grown" fish.
    sizes_by_stock
        The same, for the stocks of which something else holds.
    lengths
        By stock: the measured lengths of its catch. They go before the two answers above.
    type
        "trap", "seine", "gillnet" or "other". A trap can have an escape gap, and the two nets a mesh.
    mesh_cm
        Today's stretched mesh.
    """

    name: Name
    landings: ByName[Amount] = empty()
    discards: ByName[Amount] = empty()
    fate: ByName[Amount] = empty()
    prices: ByName[Amount] = empty()
    fishers: Amount | None = None
    trips: Positive | None = None
    fixed_cost: Amount = 0.0
    variable_cost: Amount = 0.0
    receives: bool = True
    crew: Positive | None = added_field(None)
    days: Annotated[float, Field(gt=0, le=366)] | None = added_field(None)
    season: Season | None = added_field(None)
    picture: Name | None = added_field(None)
    sizes: SizeClass = added_field("unknown")
    sizes_by_stock: ByName[SizeClass] = added_mapping()
    lengths: ByName[Measured] = added_mapping()
    type: GearType | None = added_field(None)
    mesh_cm: Centimetres | None = added_field(None)

    @property
    def may_have_a_gap(self) -> bool:
        """Whether it is a trap, or nobody has said what it is."""
        return self.type in ("trap", None)

    @property
    def has_known_mesh(self) -> bool:
        """Whether it is a seine or a gillnet, and today's mesh is known."""
        return self.type in ("seine", "gillnet") and self.mesh_cm is not None

    def may_have_mesh(self, mesh_cm: float) -> bool:
        """Return whether a model can try this mesh. A gillnet's may be any, and a seine's can only grow."""
        return self.has_known_mesh and (self.type == "gillnet" or mesh_cm >= (self.mesh_cm or 0))


class FoodWeb(Model):
    """A fishery as it was entered: an Ecopath food web, or a stock model in which every group is a separate stock.

    It cannot be changed: `replace` gives a checked copy. `to_json` and `from_json` store and open it.

    Attributes
    ----------
    name
        What the model is called.
    groups
        The functional groups and pools of detritus, or the stocks.
    gears
        The fleets that fish them.
    area_km2
        The area that the model covers. It turns t/km² into tonnes.
    currency
        That prices and costs are in.
    species
        The species whose life stages are separate groups (EwE's multi-stanza groups).
    shapes
        The forcing functions and other curves that came with an EwE model.
    scenarios
        The Ecosim scenarios that came with it, or were fitted here.
    data_sets
        The time series that it can be fitted to.
    logbook
        The sums of the logbook that a stock model was made from.
    has_sizes
        Whether a stock model is run by classes of length. Otherwise its stocks grow logistically.
    grounds
        The fishing grounds that a model with sizes can close.
    sea
        The land, the coast and the landing sites on the map of the grounds.
    history
        The sums of all that logbook's years, by month, landing site, ground, gear and species.
    example
        Whether it is one of Baraza's own examples, whose names are translated.
    caveats
        Warnings that are shown beside every answer.
    provenance
        Notes on where its data come from.
    version
        The version of the stored format. Leave it as it is.

    Raises
    ------
    InputError
        If a name is repeated or unknown, a number is out of range, or stocks and other groups are mixed.
    """

    version: Literal[1] = 1
    groups: Annotated[tuple[Group, ...], Field(min_length=1, max_length=limits.GROUPS)]
    gears: Annotated[tuple[Gear, ...], Field(max_length=limits.GEARS)] = ()
    area_km2: Positive = 1.0
    currency: Note = ""
    species: tuple[Species, ...] = added_field(())
    shapes: Annotated[tuple[Shape, ...], Field(max_length=limits.SHAPES)] = added_field(())
    scenarios: Annotated[tuple[StoredScenario, ...], Field(max_length=limits.STORED)] = added_field(())
    data_sets: Annotated[tuple[DataSet, ...], Field(max_length=limits.STORED)] = added_field(())
    logbook: Logbook | None = added_field(None)
    history: History | None = added_field(None)
    has_sizes: bool = added_field(False)
    grounds: tuple[Ground, ...] = added_field(())
    sea: Sea | None = added_field(None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        """Refuse a model whose names repeat, whose parts do not fit together, or that mixes stocks with groups."""
        require_distinct(self.group_names)
        require_distinct(self.gear_names)
        self._check_links()
        self._check_fates()
        if len({bool(group.stock) for group in self.groups}) > 1:
            raise InputError(say("A model holds either stocks or the groups of a food web, not both."))
        self._check_stored()
        self._check_grounds()
        return self

    def _check_grounds(self) -> None:
        """No gear may send more than all of its trips to the grounds."""
        limits.require_count(len(self.grounds), "grounds")
        require_distinct(self.ground_names)
        faults = []
        for gear in self.gear_names:
            total = sum(ground.shares.get(gear, 0.0) for ground in self.grounds)
            if total > 1 + SHARE_TOLERANCE:
                faults.append(say("The grounds' shares of “{name}” sum to {total}, over 1.", name=gear, total=total))
        if faults:
            raise InputError(*faults)

    def _check_links(self) -> None:
        """Whatever is eaten, caught or priced must be a group."""
        named: list[str] = []
        for group in self.groups:
            named += group.diet
        for gear in self.gears:
            named += [*gear.landings, *gear.discards, *gear.prices]
        require_known(dict.fromkeys(named), self.group_names)

    def _check_fates(self) -> None:
        """Dead matter must go to pools of detritus, and no more than all of it."""
        sources: tuple[Group | Gear, ...] = (*self.groups, *self.gears)
        pools: list[str] = []
        faults = []
        for source in sources:
            pools += source.fate
            total = sum(source.fate.values())
            if total > 1 + DIET_TOLERANCE:
                faults.append(
                    say(
                        "The shares of “{name}” that go to detritus sum to {total}, over 1.",
                        name=source.name,
                        total=total,
                    )
                )
        require_known(dict.fromkeys(pools), self.pool_names)
        if faults:
            raise InputError(*faults)

    def _check_stored(self) -> None:
        """Life stages, shapes, stored scenarios and time series must refer to what the model has."""
        for parts in (self.species, self.shapes, self.scenarios, self.data_sets):
            require_distinct(part.name for part in parts)
        require_distinct(self.stages)
        require_known(self.stages, (group.name for group in self.groups if group.eats))

        all_series = list(chain.from_iterable(data.series for data in self.data_sets))
        points = sum(len(shape.values) for shape in self.shapes) + sum(len(series.values) for series in all_series)
        limits.require_count(points, "points")

        groups = [series.target for series in all_series if series.type != EFFORT]
        gears = [series.target for series in all_series if series.type == EFFORT]
        shapes = [species.egg_shape for species in self.species if species.egg_shape]
        for stored in self.scenarios:
            groups += stored.named("group", "predator", "prey")
            gears += stored.named("gear")
            shapes += stored.shapes
        require_known(dict.fromkeys(groups), self.group_names)
        require_known(dict.fromkeys(gears), self.gear_names)
        require_known(dict.fromkeys(shapes), self.shape_named)

    @property
    def kind(self) -> Kind:
        """How the model is run and in what units it answers: as a food web, or as separate stocks."""
        return kind_of(self)

    @property
    def is_stocks(self) -> bool:
        """Whether it is a stock model. This stays for scripts: Baraza's own code asks `kind` for what it needs."""
        return bool(self.groups[0].stock)

    @property
    def only_sampled(self) -> list[str]:
        """The gears whose catch is still the logbook's, and not a year's."""
        return [gear.name for gear in self.gears if self.logbook and not (gear.fishers and gear.days)]

    @cached_property
    def labels(self) -> Mapping[str, str]:
        """What people call those groups that they do not call by their names."""
        return {group.name: group.label for group in self.groups if group.label and group.name not in self.gear_names}

    @cached_property
    def stages(self) -> tuple[str, ...]:
        """The groups that are life stages of a species."""
        stages = chain.from_iterable(species.stages for species in self.species)
        return tuple(stage.group for stage in stages)

    @cached_property
    def shape_named(self) -> dict[str, Shape]:
        """The shapes, by name."""
        return {shape.name: shape for shape in self.shapes}

    @cached_property
    def scenario_named(self) -> dict[str, StoredScenario]:
        """The stored scenarios, by name."""
        return {stored.name: stored for stored in self.scenarios}

    def data_set(self, name: str) -> DataSet:
        """Return the data set of this name, or raise an `InputError`."""
        require_known([name], (data.name for data in self.data_sets))
        return next(data for data in self.data_sets if data.name == name)

    @cached_property
    def group_names(self) -> tuple[str, ...]:
        """The groups' names, in the order of every array by group."""
        return tuple(group.name for group in self.groups)

    @cached_property
    def gear_names(self) -> tuple[str, ...]:
        """The gears' names, in the order of every array by gear."""
        return tuple(gear.name for gear in self.gears)

    @cached_property
    def ground_names(self) -> tuple[str, ...]:
        """The names of the fishing grounds."""
        return tuple(ground.name for ground in self.grounds)

    @cached_property
    def pool_names(self) -> tuple[str, ...]:
        """The names of the pools of detritus."""
        return tuple(group.name for group in self.groups if group.detritus)

    @cached_property
    def living(self) -> Flags:
        """By group: whether it is alive, and not detritus."""
        return np.array([not group.detritus for group in self.groups])

    @cached_property
    def diet_totals(self) -> dict[str, float]:
        """By consumer: the sum of its diet's shares, with imports. It should be 1."""
        return {group.name: sum(group.diet.values()) + group.imported_diet for group in self.groups if group.eats}

    @cached_property
    def fish_and_invertebrates(self) -> Flags:
        """Two rows by group: whether it is a fish, and whether it is an invertebrate."""
        is_fish = [group.category == "fish" for group in self.groups]
        is_invertebrate = [group.category == "invertebrate" for group in self.groups]
        return np.array([is_fish, is_invertebrate])

    @cached_property
    def fishers(self) -> Floats:
        """By gear: the number of its fishers, or NaN where that is not known."""
        return np.array([gear.fishers for gear in self.gears], dtype=float)

    @cached_property
    def recalled(self) -> Floats:
        """Past over present catch rate, as [lower, median or upper quartile, group]. NaN where nobody recalls."""
        unknown = (np.nan, np.nan, np.nan)
        return np.array([group.recall.quartiles if group.recall else unknown for group in self.groups]).T

    @cached_property
    def fmax_over_m(self) -> Floats:
        """By group: its `fmax_over_m`, or NaN."""
        return self.column("fmax_over_m")

    def column(self, field: str) -> Floats:
        """Return one numeric field of every group, with NaN where it is not given."""
        return np.array([getattr(group, field) for group in self.groups], dtype=float)

    def by_group(self, owners: tuple[Group, ...] | tuple[Gear, ...], field: str) -> Floats:
        """Return a field that maps group names to numbers, such as "diet" or "landings", as [group, owner]."""
        matrix = np.zeros((len(self.groups), len(owners)))
        row_of = {name: row for row, name in enumerate(self.group_names)}
        for column, owner in enumerate(owners):
            for name, value in getattr(owner, field).items():
                matrix[row_of[name], column] = value
        return matrix


def diet_faults(predator: str, total: float, place: Place | None = None) -> list[Message]:
    """Return a fault if a diet's shares sum to something too far from 1 to be rounding."""
    if abs(total - 1) <= DIET_LIMIT:
        return []
    return [say("The diet of “{name}” sums to {total}, not to 1.", place, name=predator, total=float(total))]


def lacking(web: FoodWeb) -> list[Message]:
    """Return requests for the inputs that files seldom hold, each with what has to wait for it."""
    requests = []
    if web.only_sampled:
        requests.append(say("Fill in each gear's fishers and fishing days. Until then the answer may be far off."))
    elif web.logbook and not all(sample.crew for sample in web.logbook.gears):
        requests.append(say("Say how many people go on a trip. Until then the answer may be far off."))
    elif any(gear.fishers is None for gear in web.gears):
        requests.append(say("Fill in each gear's fishers, to count who loses work and to move them."))
    return requests + web.kind.lacking()
