"""What a calibrated model holds beside its balance: life stages, stored scenarios, their shapes, and time series."""

import math
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, require_distinct, say
from baraza.engine.values import Amount, Name, Positive, Share, Signed, Value

MONTHS = 12
MOST_MONTHS = MONTHS * limits.YEARS
Kind = Literal["search", "exposure", "area", "exposure and area", "production", "mortality"]

# The types of time series that are run, by EwE's numbers.
RELATIVE_BIOMASS = 0
BIOMASS = 1  # t/km²
FORCED_BIOMASS = -1  # replaces the run's biomass
EFFORT = 3  # a gear's, over that of the balance
FISHING = 4  # fishing mortality F, per year, which replaces the gears' F
MORTALITY = 5  # total mortality Z, per year
CATCH = 6  # t/km² a year
FORCED_CATCH = -6  # sets F to catch / biomass, and is scored too
RELATIVE_CATCH = 61
SCALED = (RELATIVE_BIOMASS, MORTALITY, RELATIVE_CATCH)  # scaled to the run before they are scored
SCORED = (*SCALED, BIOMASS, CATCH, FORCED_CATCH)
SeriesType = Literal[0, 1, -1, 3, 4, 5, 6, -6, 61]


class Stage(Value):
    """One life stage of a species, which EwE calls a stanza.

    Attributes
    ----------
    group
        The group that holds the stage.
    first_month
        The age at which it begins, in months.
    spawning
        The share of its mature animals that spawn.
    """

    group: Name
    first_month: Annotated[int, Field(ge=0, le=MOST_MONTHS // 2)]
    spawning: Share = 1.0


class Species(Value):
    """Groups that are one animal at different ages: a multi-stanza group of EwE (Christensen and Walters 2004).

    Attributes
    ----------
    name
        The species' name.
    growth
        Von Bertalanffy's K, per year.
    leading_biomass, leading_qb
        The stages whose biomass and whose QB are given. Those of the other stages follow from them.
    maturity
        The weight at maturity, as a share of the largest weight.
    accumulation_rate
        The rate at which the species' biomass already changes, per year.
    recruitment_power
        Recruits go with eggs to this power.
    fixed_fecundity
        Whether eggs go by the weights of the balance, however well the animals are fed.
    rpath_exponent
        Appetite goes with weight to this power. With it the species follows Rpath, and without it EwE.
    egg_shape
        The shape that multiplies each month's recruits.
    stages
        The life stages, the youngest first.
    """

    name: Name
    growth: Annotated[float, Field(ge=1e-3, le=100)]
    leading_biomass: Name
    leading_qb: Name
    maturity: Annotated[float, Field(ge=0, lt=1)] = 0.09
    accumulation_rate: Annotated[float, Field(ge=-10, le=10)] = 0.0
    recruitment_power: Annotated[float, Field(ge=0, le=10)] = 1.0
    fixed_fecundity: bool = False
    rpath_exponent: Annotated[float, Field(gt=0, lt=0.95)] | None = None
    egg_shape: Name | None = None
    stages: Annotated[tuple[Stage, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        ages = [stage.first_month for stage in self.stages]
        names = [stage.group for stage in self.stages]
        if ages[0] != 0 or any(after <= before for before, after in pairwise(ages)):
            raise InputError(say("The stages of “{name}” must start at month 0, each after the last.", name=self.name))
        if not {self.leading_biomass, self.leading_qb} <= set(names):
            raise InputError(say("A leading stage of “{name}” is not one of its stages.", name=self.name))
        return self


class Shape(Value):
    """A forcing function: a multiplier for each month, of which the last holds.

    With a `base` it is a mediation curve instead: a multiplier that follows a weighted sum of biomasses and efforts.
    """

    name: Name
    seasonal: bool = False
    base: Annotated[int, Field(ge=1)] | None = None  # the point, from 1, at which the sum stands in the balance
    values: Annotated[tuple[Amount, ...], Field(min_length=1, max_length=MOST_MONTHS)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.base and not (self.base <= len(self.values) and self.values[self.base - 1] > 0):
            raise InputError(say("“{name}” needs a value above 0 at its base point.", name=self.name))
        return self


class Terms(Value):
    """How one group feeds and dies in Ecosim: its row in EwE's group info, with EwE's defaults.

    Attributes
    ----------
    group
        The group's name.
    most_production
        A plant's PB when it is scarce, over its start (EwE's maximum relative P/B).
    longest_feeding
        The longest feeding time, over its start.
    feeding_adjustment
        How fast feeding time follows hunger, from 0 to 1 a month.
    feeding_mortality
        The share of other mortality that follows the feeding time.
    risk
        How far the group feeds less when predators abound, from 0 to 1.
    catchability
        Its catchability when it is scarce, over its start (EwE's Qmax/Qo).
    handling
        Its highest QB over its start, which handling time sets (EwE's QBmax/QBo).
    switching
        The power with which it turns to prey that has become common. 0 is no switching.
    additive
        The share of predation that adds to other mortality. The rest takes animals that would have died anyway.
    """

    group: Name
    most_production: Annotated[float, Field(ge=1, le=1e6)] = 2.0
    longest_feeding: Positive = 2.0
    feeding_adjustment: Share = 0.5
    feeding_mortality: Share = 1.0
    risk: Share = 0.0
    catchability: Positive = 1.0
    handling: Annotated[float, Field(gt=1, le=1e15)] = 1000.0
    switching: Annotated[float, Field(ge=0, le=10)] = 0.0
    additive: Share = 1.0


class Link(Value):
    """The vulnerability of one prey to one predator."""

    predator: Name
    prey: Name
    vulnerability: Amount


class Effect(Value):
    """A shape that acts on a feeding link, or on a group that is its own pair.

    By `kind`, it multiplies the predator's search rate or the prey's exposure, divides the search rate by the arena's
    area, or multiplies a group's production or its other mortality.
    """

    shape: Name
    kind: Kind
    predator: Name
    prey: Name


class Weight(Value):
    """A group's biomass, or a gear's effort, in the sum that a mediation curve follows."""

    shape: Name
    weight: Signed
    group: Name | None = None
    gear: Name | None = None


class Effort(Value):
    """A gear's stored effort in each month, over that of the balance."""

    gear: Name
    shape: Name  # after its end the effort is 1 up to the scenario's years, and then the last month holds


class StoredScenario(Value):
    """One of EwE's scenarios, or a fit. What it does not list has EwE's default, and a vulnerability of 2.

    Attributes
    ----------
    name
        The scenario's name, which is also its name as a setting.
    years
        How long it runs in EwE.
    fast_weight
        How much of its old biomass a fast group keeps in a month (EwE's `sorwt`).
    free_nutrients
        The share of all nutrients that is not bound in biomass. At 1, nutrients limit nothing.
    nutrient_shape
        The shape that multiplies all nutrients.
    shortest_feeding
        The shortest feeding time, over its start.
    fitted_to
        The data set, if Baraza fitted the scenario.
    any_setting
        Whether it has no vulnerabilities of its own, and runs under each of the study's settings.
    terms, links, efforts
        The groups' terms, the links' vulnerabilities and the gears' effort.
    effects, weights
        What each shape acts on, and what each mediation curve follows.
    not_run
        Notes on what the file uses and Baraza does not run.
    of_the_fit
        Notes on how far to trust the fit.
    """

    name: Name
    years: Annotated[int, Field(ge=1, le=limits.YEARS)] = 50
    fast_weight: Annotated[float, Field(ge=0, lt=1)] = 0.5
    free_nutrients: Share = 0.9999
    nutrient_shape: Name | None = None
    shortest_feeding: Share = 0.01
    fitted_to: Name | None = None
    any_setting: bool = False
    terms: tuple[Terms, ...] = ()
    links: tuple[Link, ...] = ()
    effects: Annotated[tuple[Effect, ...], Field(max_length=limits.EFFECTS)] = ()
    weights: tuple[Weight, ...] = ()
    efforts: tuple[Effort, ...] = ()
    not_run: tuple[Message, ...] = ()
    of_the_fit: tuple[Message, ...] = ()

    def named(self, *fields: str) -> list[str]:
        """Return the names that its rows have in these fields, such as "gear" or "prey"."""
        names: list[str | None] = []
        for row in (*self.terms, *self.links, *self.effects, *self.weights, *self.efforts):
            names += [vars(row).get(field) for field in fields]
        return [name for name in names if name]

    @cached_property
    def shapes(self) -> set[str]:
        """The names of all the shapes that it uses."""
        names = set(self.named("shape"))
        if self.nutrient_shape:
            names.add(self.nutrient_shape)
        return names


class Series(Value):
    """One time series, which drives a run or is compared with it.

    Attributes
    ----------
    name
        The series' name.
    type
        EwE's number: 0 relative biomass, 1 biomass, −1 forced biomass, 3 effort, 4 F, 5 Z, 6 catch, −6 forced catch,
        or 61 relative catch. Biomass is t/km², catch is t/km² a year, and F and Z are per year.
    target
        A gear for effort, and else a group.
    weight
        Its weight in the sum of squares.
    values
        One for each year or month. None is a gap. So is 0, except in effort and F.
    """

    name: Name
    type: SeriesType
    target: Name
    weight: Amount = 1.0
    values: Annotated[tuple[Amount | None, ...], Field(max_length=MOST_MONTHS)]


class DataSet(Value):
    """Time series that belong together. Their first point is the run's first year or month, and their last is today.

    Attributes
    ----------
    name
        The data set's name.
    first_year
        The calendar year of the first point.
    monthly
        Whether there is a point for each month, or else for each year.
    series
        The time series.
    not_run
        Notes on the series that the file has and Baraza does not run.
    """

    name: Name
    first_year: Annotated[int, Field(ge=0, le=9999)] = 1
    monthly: bool = False
    series: Annotated[tuple[Series, ...], Field(min_length=1, max_length=limits.SERIES)]
    not_run: tuple[Message, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(series.name for series in self.series)
        limits.require_between(self.years, 1, limits.YEARS, f"{self.name} / years")
        return self

    @cached_property
    def years(self) -> int:
        """How many years the longest series reaches into."""
        points = max(len(series.values) for series in self.series)
        return math.ceil(points / MONTHS) if self.monthly else points

    @property
    def last_year(self) -> int:
        """The calendar year of the last point."""
        return self.first_year + self.years - 1
