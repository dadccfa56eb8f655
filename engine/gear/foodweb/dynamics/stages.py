"""The stable age structure of a species with life stages, from which its stages' biomass and QB follow.

This is EwE's multi-stanza model (Christensen and Walters 2004). At an age of a months::

    w_a = (1 − exp(−K a / 12))³                 body weight, as a share of the largest (von Bertalanffy 1938)
    c_a = w_a^(2/3)                             appetite
    N_a+1 = N_a exp(−(Z + b) / 12)              numbers

K is the growth rate, Z the stage's total mortality, which is its PB, and b the species' rate of accumulation, all per
year. A stage's biomass is Σ N w, and its consumption goes with Σ N c. The leading stages set the scale of both.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.errors import BalanceError, say
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, Species
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Flags, Floats, Ints

GROWN_AT = 40.3978  # over K, this is EwE's last age in months: the animal then has 90% of the largest weight
MOST_AGES = 400  # months
RPATH_AGES = 6000  # months
RPATH_SHARE = 0.99999  # of the oldest stage's biomass lies within Rpath's last age


class Ages(NamedTuple):
    """All species' monthly ages, end to end. Species s has the stages from `first_stage[s]` up to the next one's."""

    first_stage: Ints
    first_age: Ints  # of each stage, and one more for the end
    group: Ints  # of each stage
    leading: Ints  # [species, biomass or QB]: the group whose value is given
    accumulation_rate: Floats  # by species, per year
    follows_rpath: Flags  # by species
    weight: Floats  # of each age, as a share of the largest
    appetite: Floats  # of each age


class Cohorts(NamedTuple):
    """The animals of each age. In EwE's way, a species' last age is a plus group that stands for all older ones."""

    numbers: Floats
    weight: Floats
    appetite: Floats


class GrowthCurve(NamedTuple):
    """One animal's weight and appetite at each month of age."""

    weight: Floats
    appetite: Floats


@kernel
def ford_brody_slope(values: Floats, last: int) -> float:
    """Return β of the growth line w_a+1 = α + β w_a: the last step of growth over the one before."""
    step_before = values[last - 1] - values[last - 2]
    return (values[last] - values[last - 1]) / step_before if step_before > 0 else 0.0


@kernel
def plus_group_mean(entering: float, survival: float, intercept: float, slope: float) -> float:
    """Return the mean weight of a plus group, (s α + (1 − s) w) / (1 − β s).

    Animals enter it at the weight w, a share s survives each month, and they go on growing by w ← α + β w.
    """
    return (survival * intercept + (1 - survival) * entering) / (1 - slope * survival)


@kernel
def set_stable_ages(ages: Ages, biomass: Floats, pb: Floats, qb: Floats, cohorts: Cohorts) -> None:
    """Fill `cohorts` with the stable age structure, and put each stage's biomass and QB in place of what was there."""
    numbers, weight, appetite = cohorts
    for age in range(len(weight)):
        weight[age] = ages.weight[age]
        appetite[age] = ages.appetite[age]
    for species in range(len(ages.leading)):
        stages = range(ages.first_stage[species], ages.first_stage[species + 1])
        first = ages.first_age[stages.start]
        last = ages.first_age[stages.stop] - 1

        # The survivors of one recruit.
        survivors = 1.0
        survival = 1.0
        for stage in stages:
            survival = math.exp(-(pb[ages.group[stage]] + ages.accumulation_rate[species]) / MONTHS)
            for age in range(ages.first_age[stage], ages.first_age[stage + 1]):
                numbers[age] = survivors
                survivors *= survival
        if not ages.follows_rpath[species]:
            weight_slope = ford_brody_slope(weight, last)
            appetite_slope = ford_brody_slope(appetite, last)
            numbers[last] /= 1 - survival
            intercept = weight[last] - weight_slope * weight[last - 1]
            weight[last] = plus_group_mean(weight[last], survival, intercept, weight_slope)
            intercept = appetite[last] - weight_slope * appetite[last - 1]  # the weights' slope, as in EwE
            appetite[last] = plus_group_mean(appetite[last], survival, intercept, appetite_slope)

        # Each stage's biomass and QB for that one recruit.
        given_biomass = biomass[ages.leading[species, 0]]
        given_qb = qb[ages.leading[species, 1]]
        for stage in stages:
            stage_biomass = 0.0
            stage_appetite = 0.0
            for age in range(ages.first_age[stage], ages.first_age[stage + 1]):
                stage_biomass += numbers[age] * weight[age]
                stage_appetite += numbers[age] * appetite[age]
            biomass[ages.group[stage]] = stage_biomass
            qb[ages.group[stage]] = stage_appetite / stage_biomass

        # Scaled so that the leading stages have what was given.
        recruits = given_biomass / biomass[ages.leading[species, 0]]
        ration = given_qb / qb[ages.leading[species, 1]]
        for age in range(first, last + 1):
            numbers[age] *= recruits
        for stage in stages:
            biomass[ages.group[stage]] *= recruits
            qb[ages.group[stage]] *= ration


def _ewe_growth(species: Species) -> GrowthCurve:
    """Follow the animal until it is grown, and for at least a year of its oldest stage."""
    grown = min(round(GROWN_AT / species.growth), MOST_AGES)
    last_age = max(grown, species.stages[-1].first_month + MONTHS)
    weight = (1 - np.exp(-species.growth * np.arange(last_age + 1) / MONTHS)) ** 3
    return GrowthCurve(weight, weight ** (2 / 3))


def _rpath_growth(species: Species, exponent: float, oldest_mortality: float) -> GrowthCurve:
    """Follow Rpath (Lucey and others 2020), where w_a = (1 − exp(−K (1 − d) a / 4))^(1 / (1 − d)) and c_a = w_a^d.

    d is the `exponent`. The ages end with the year in which the oldest stage's biomass is all but complete.
    """
    rate = species.growth * (1 - exponent)
    power = 1 / (1 - exponent)
    oldest_from = species.stages[-1].first_month
    age = np.arange(oldest_from, RPATH_AGES)
    survivors = np.exp(-oldest_mortality * (age - oldest_from) / MONTHS)
    biomass_so_far = np.cumsum(survivors * (1 - np.exp(-rate * age)) ** power)
    complete_at = age[np.argmax(biomass_so_far > RPATH_SHARE * biomass_so_far[-1])]
    months = max(MONTHS * math.ceil(complete_at / MONTHS), oldest_from + 3)
    weight = (1 - np.exp(-rate * np.arange(months) / 4)) ** power
    return GrowthCurve(weight, weight**exponent)


@lru_cache(16)
def _ages(web: FoodWeb, stage_pb: tuple[float, ...]) -> Ages:
    """Lay out the ages. `stage_pb` is the PB of each stage, in the order of `web.stages`."""
    index = web.group_names.index
    mortality = dict(zip(web.stages, stage_pb, strict=True))
    curves = []
    first_age = []
    ages_so_far = 0
    for species in web.species:
        oldest_mortality = mortality[species.stages[-1].group] + species.accumulation_rate
        if oldest_mortality <= 0:
            raise BalanceError(say("“{name}” shrinks faster than its oldest stage dies.", name=species.name))
        if species.rpath_exponent is None:
            curve = _ewe_growth(species)
        else:
            curve = _rpath_growth(species, species.rpath_exponent, oldest_mortality)
        curves.append(curve)
        first_age += [ages_so_far + stage.first_month for stage in species.stages]
        ages_so_far += len(curve.weight)
    stage_counts = [len(species.stages) for species in web.species]
    leading = [(index(species.leading_biomass), index(species.leading_qb)) for species in web.species]
    return Ages(
        first_stage=np.cumsum([0, *stage_counts], dtype=np.int64),
        first_age=np.array([*first_age, ages_so_far], np.int64),
        group=np.array([index(name) for name in web.stages], np.int64),
        leading=np.array(leading, np.int64).reshape(-1, 2),
        accumulation_rate=np.array([species.accumulation_rate for species in web.species], float),
        follows_rpath=np.array([species.rpath_exponent is not None for species in web.species], bool),
        weight=np.concatenate([[], *(curve.weight for curve in curves)]),
        appetite=np.concatenate([[], *(curve.appetite for curve in curves)]),
    )


def ages_at(web: FoodWeb, pb: Floats) -> Ages:
    """Return the ages of all the web's species with life stages. `pb` is by group, per year."""
    return _ages(web, tuple(pb[web.group_names.index(name)].item() for name in web.stages))


def empty_cohorts(ages: Ages) -> Cohorts:
    count = len(ages.weight)
    return Cohorts(numbers=np.empty(count), weight=np.empty(count), appetite=np.empty(count))


def _require_leading_inputs(web: FoodWeb, biomass: Floats, pb: Floats, qb: Floats) -> None:
    needed = [(name, "PB", pb) for name in web.stages]
    for species in web.species:
        needed.append((species.leading_biomass, "B", biomass))
        needed.append((species.leading_qb, "QB", qb))
    faults = [
        say(
            "The life stage “{group}” needs its {missing}, since other stages follow from it.", group=name, missing=what
        )
        for name, what, values in needed
        if not values[web.group_names.index(name)] > 0
    ]
    if faults:
        raise BalanceError(*faults)


def with_stages(web: FoodWeb, biomass: Floats, pb: Floats, qb: Floats) -> tuple[Floats, Floats]:
    """Return biomass and QB by group, with those of the life stages derived from the leading stages'."""
    _require_leading_inputs(web, biomass, pb, qb)
    ages = ages_at(web, pb)
    biomass = biomass.copy()
    qb = qb.copy()
    set_stable_ages(ages, biomass, pb, qb, empty_cohorts(ages))
    for name in web.stages:
        if not 0 < biomass[web.group_names.index(name)] < np.inf:
            raise BalanceError(say("The life stage “{group}” would be empty. Check its ages and PB.", group=name))
    return biomass, qb
