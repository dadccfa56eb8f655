"""The stable ages of a species with life stages, from which its stages' biomass and QB follow."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.errors import BalanceError, say
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, Species
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Flags, Floats, Ints

GROWN_AT, MOST_AGES = 40.3978, 400  # EwE's last age is the first over K, in months
RPATH_AGES, RPATH_SHARE = 6000, 0.99999


class Ages(NamedTuple):
    """All species' monthly ages, end to end. Species s has the stages from `first_stage[s]` up to the next one's."""

    first_stage: Ints
    first_age: Ints  # of each stage, and one more for the end
    group: Ints  # of each stage
    leading: Ints  # [species, biomass or QB]: the group
    accumulation_rate: Floats
    follows_rpath: Flags
    weight: Floats  # of each age, as a share of the largest
    appetite: Floats


class Cohorts(NamedTuple):
    """By age. In EwE's way, the last age's weight and appetite stand for all older animals."""

    numbers: Floats
    weight: Floats
    appetite: Floats


@kernel
def growth_ratio(values: Floats, last: int) -> float:
    """The last step of growth over the one before: Ford and Brody's slope."""
    before = values[last - 1] - values[last - 2]
    return (values[last] - values[last - 1]) / before if before > 0 else 0.0


@kernel
def of_all_older(entering: float, surviving: float, intercept: float, slope: float) -> float:
    return (surviving * intercept + (1 - surviving) * entering) / (1 - slope * surviving)


@kernel
def settle(ages: Ages, biomass: Floats, pb: Floats, qb: Floats, cohorts: Cohorts) -> None:
    """Fill `cohorts`, and put each stage's biomass and QB in place of what was there."""
    numbers, weight, appetite = cohorts
    for age in range(len(weight)):
        weight[age], appetite[age] = ages.weight[age], ages.appetite[age]
    for species in range(len(ages.leading)):
        stages = range(ages.first_stage[species], ages.first_stage[species + 1])
        first, last = ages.first_age[stages.start], ages.first_age[stages.stop] - 1
        alive, surviving = 1.0, 1.0
        for stage in stages:
            surviving = math.exp(-(pb[ages.group[stage]] + ages.accumulation_rate[species]) / MONTHS)
            for age in range(ages.first_age[stage], ages.first_age[stage + 1]):
                numbers[age] = alive
                alive *= surviving
        if not ages.follows_rpath[species]:
            slope, own = growth_ratio(weight, last), growth_ratio(appetite, last)
            numbers[last] /= 1 - surviving
            weight[last] = of_all_older(weight[last], surviving, weight[last] - slope * weight[last - 1], slope)
            appetite[last] = of_all_older(appetite[last], surviving, appetite[last] - slope * appetite[last - 1], own)
        given, eating = biomass[ages.leading[species, 0]], qb[ages.leading[species, 1]]
        for stage in stages:
            group, mass, hunger = ages.group[stage], 0.0, 0.0
            for age in range(ages.first_age[stage], ages.first_age[stage + 1]):
                mass += numbers[age] * weight[age]
                hunger += numbers[age] * appetite[age]
            biomass[group], qb[group] = mass, hunger / mass
        recruits, ration = given / biomass[ages.leading[species, 0]], eating / qb[ages.leading[species, 1]]
        for age in range(first, last + 1):
            numbers[age] *= recruits
        for stage in stages:
            biomass[ages.group[stage]] *= recruits
            qb[ages.group[stage]] *= ration


def _curves(species: Species, oldest_mortality: float) -> tuple[Floats, Floats]:
    """Weight and appetite at each age."""
    rate, oldest = species.growth, species.stages[-1].first_month
    if (exponent := species.rpath_exponent) is None:
        last = max(min(round(GROWN_AT / rate), MOST_AGES), oldest + MONTHS)
        weight = (1 - np.exp(-rate * np.arange(last + 1) / MONTHS)) ** 3
        return weight, weight ** (2 / 3)
    age = np.arange(oldest, RPATH_AGES)
    held = np.exp(-oldest_mortality * (age - oldest) / MONTHS)
    held = np.cumsum(held * (1 - np.exp(-rate * (1 - exponent) * age)) ** (1 / (1 - exponent)))
    count = max(MONTHS * math.ceil(age[np.argmax(held > RPATH_SHARE * held[-1])] / MONTHS), oldest + 3)
    weight = (1 - np.exp(-rate * (1 - exponent) * np.arange(count) / 4)) ** (1 / (1 - exponent))
    return weight, weight**exponent


@lru_cache(16)
def ages_of(web: FoodWeb, pb: tuple[float, ...]) -> Ages:
    """`pb` is that of each stage, in the order of `web.stages`."""
    index, mortality = web.group_names.index, dict(zip(web.stages, pb, strict=True))
    curves, first_age, end = [], [], 0
    for species in web.species:
        if (oldest := mortality[species.stages[-1].group] + species.accumulation_rate) <= 0:
            raise BalanceError(say("“{name}” shrinks faster than its oldest stage dies.", name=species.name))
        curves.append(_curves(species, oldest))
        first_age += [end + stage.first_month for stage in species.stages]
        end += len(curves[-1][0])
    return Ages(
        np.cumsum([0, *(len(species.stages) for species in web.species)], dtype=np.int64),
        np.array([*first_age, end], np.int64),
        np.array([*map(index, web.stages)], np.int64),
        np.array([(index(x.leading_biomass), index(x.leading_qb)) for x in web.species], np.int64).reshape(-1, 2),
        np.array([species.accumulation_rate for species in web.species], float),
        np.array([species.rpath_exponent is not None for species in web.species], bool),
        np.concatenate([[], *(weight for weight, _ in curves)]),
        np.concatenate([[], *(appetite for _, appetite in curves)]),
    )


def ages_at(web: FoodWeb, pb: Floats) -> Ages:
    return ages_of(web, tuple(pb[web.group_names.index(name)].item() for name in web.stages))


def empty_cohorts(ages: Ages) -> Cohorts:
    return Cohorts(*(np.empty(len(ages.weight)) for _ in Cohorts._fields))


def with_stages(web: FoodWeb, biomass: Floats, pb: Floats, qb: Floats) -> tuple[Floats, Floats]:
    """Biomass and QB, with those of the stages that do not lead derived."""
    index = web.group_names.index
    needed = [(name, "PB", pb) for name in web.stages]
    needed += [each for x in web.species for each in ((x.leading_biomass, "B", biomass), (x.leading_qb, "QB", qb))]
    lacking = [
        say(
            "The life stage “{group}” needs its {missing}, since other stages follow from it.", group=name, missing=what
        )
        for name, what, values in needed
        if not values[index(name)] > 0
    ]
    if lacking:
        raise BalanceError(*lacking)
    ages, biomass, qb = ages_at(web, pb), biomass.copy(), qb.copy()
    settle(ages, biomass, pb, qb, empty_cohorts(ages))
    if empty := [name for name in web.stages if not 0 < biomass[index(name)] < np.inf]:
        raise BalanceError(say("The life stage “{group}” would be empty. Check its ages and PB.", group=empty[0]))
    return biomass, qb
