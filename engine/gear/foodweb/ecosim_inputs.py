"""What a calibrated model holds beside its balance: life stages, stored scenarios, their shapes, and time series."""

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
RELATIVE_BIOMASS, BIOMASS, FORCED_BIOMASS = 0, 1, -1
EFFORT, FISHING, MORTALITY = 3, 4, 5
CATCH, FORCED_CATCH, RELATIVE_CATCH = 6, -6, 61
SCALED = (RELATIVE_BIOMASS, MORTALITY, RELATIVE_CATCH)
SCORED = (*SCALED, BIOMASS, CATCH, FORCED_CATCH)
SeriesType = Literal[0, 1, -1, 3, 4, 5, 6, -6, 61]


class Stage(Value):
    group: Name
    first_month: Annotated[int, Field(ge=0, le=MOST_MONTHS // 2)]
    spawning: Share = 1.0


class Species(Value):
    """Groups that are one animal at different ages. The other stages' biomass and QB follow from the leading ones'."""

    name: Name
    growth: Annotated[float, Field(ge=1e-3, le=100)]  # von Bertalanffy's K
    leading_biomass: Name
    leading_qb: Name
    maturity: Annotated[float, Field(ge=0, lt=1)] = 0.09  # a share of the largest weight
    accumulation_rate: Annotated[float, Field(ge=-10, le=10)] = 0.0
    recruitment_power: Annotated[float, Field(ge=0, le=10)] = 1.0
    fixed_fecundity: bool = False
    rpath_exponent: Annotated[float, Field(gt=0, lt=0.95)] | None = None  # with it, the species follows Rpath
    egg_shape: Name | None = None
    stages: Annotated[tuple[Stage, ...], Field(min_length=1)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        ages, names = [stage.first_month for stage in self.stages], [stage.group for stage in self.stages]
        if ages[0] or any(after <= before for before, after in pairwise(ages)):
            raise InputError(say("The stages of “{name}” must start at month 0, each after the last.", name=self.name))
        if not {self.leading_biomass, self.leading_qb} <= set(names):
            raise InputError(say("A leading stage of “{name}” is not one of its stages.", name=self.name))
        return self


class Shape(Value):
    """A multiplier for each month, of which the last holds. With a `base`, it is a curve over a weighted sum."""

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
    """How one group feeds and dies. The defaults are EwE's."""

    group: Name
    most_production: Annotated[float, Field(ge=1, le=1e6)] = 2.0  # a plant's PB when it is scarce, over its start
    longest_feeding: Positive = 2.0
    feeding_adjustment: Share = 0.5
    feeding_mortality: Share = 1.0  # the share of other mortality that follows the feeding time
    risk: Share = 0.0  # how far it feeds less when predators abound
    catchability: Positive = 1.0  # when it is scarce, over its start
    handling: Annotated[float, Field(gt=1, le=1e15)] = 1000.0  # its highest QB over its start
    switching: Annotated[float, Field(ge=0, le=10)] = 0.0
    additive: Share = 1.0  # the share of predation that adds to other mortality


class Link(Value):
    predator: Name
    prey: Name
    vulnerability: Amount


class Effect(Value):
    """A shape on a feeding link, or on a group that is its own pair."""

    shape: Name
    kind: Kind
    predator: Name
    prey: Name


class Weight(Value):
    """A group's biomass, or a gear's effort, in the sum that a curve follows."""

    shape: Name
    weight: Signed
    group: Name | None = None
    gear: Name | None = None


class Effort(Value):
    gear: Name
    shape: Name  # after its end the effort is 1 up to the scenario's years, and then the last month holds


class StoredScenario(Value):
    """One of EwE's scenarios, or a fit. What it does not list has EwE's default, and a vulnerability of 2."""

    name: Name
    years: Annotated[int, Field(ge=1, le=limits.YEARS)] = 50
    fast_weight: Annotated[float, Field(ge=0, lt=1)] = 0.5  # EwE's `sorwt`
    free_nutrients: Share = 0.9999
    nutrient_shape: Name | None = None
    shortest_feeding: Share = 0.01
    fitted_to: Name | None = None  # the data set, if Baraza fitted it
    any_setting: bool = False  # it has no vulnerabilities of its own, and runs under each of the study's settings
    terms: tuple[Terms, ...] = ()
    links: tuple[Link, ...] = ()
    effects: Annotated[tuple[Effect, ...], Field(max_length=limits.EFFECTS)] = ()
    weights: tuple[Weight, ...] = ()
    efforts: tuple[Effort, ...] = ()
    not_run: tuple[Message, ...] = ()
    of_the_fit: tuple[Message, ...] = ()  # how far to trust it

    def named(self, *fields: str) -> list[str]:
        """What its lists have in these fields."""
        rows = (*self.terms, *self.links, *self.effects, *self.weights, *self.efforts)
        return [name for row in rows for field in fields if (name := vars(row).get(field))]

    @cached_property
    def shapes(self) -> set[str]:
        return {*self.named("shape"), *([self.nutrient_shape] if self.nutrient_shape else [])}


class Series(Value):
    """None is a gap. So is 0, except in effort and F."""

    name: Name
    type: SeriesType
    target: Name  # a gear for effort, and else a group
    weight: Amount = 1.0
    values: Annotated[tuple[Amount | None, ...], Field(max_length=MOST_MONTHS)]


class DataSet(Value):
    """Its first point is the run's first year or month."""

    name: Name
    first_year: Annotated[int, Field(ge=0, le=9999)] = 1
    monthly: bool = False
    series: Annotated[tuple[Series, ...], Field(min_length=1, max_length=limits.SERIES)]
    not_run: tuple[Message, ...] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(each.name for each in self.series)
        limits.require_between(self.years, 1, limits.YEARS, f"{self.name} / years")
        return self

    @cached_property
    def years(self) -> int:
        points = max(len(each.values) for each in self.series)
        return -(-points // MONTHS) if self.monthly else points

    @property
    def last_year(self) -> int:
        return self.first_year + self.years - 1
