"""What the compiled month reads and writes. Flows are t/km² a year, and a plain array is by group."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from baraza.engine.values import Flags, Floats, Ints

Indices = NDArray[np.uint32]  # unsigned, so that the compiled code need not allow for negative ones
SEARCH, EXPOSURE, SCALE = 0, 1, 2  # the multipliers of a link
PRODUCTION, OTHER_DEATHS = 0, 1  # and those of a group


class Feeding(NamedTuple):
    """Predator j's links run from `first[j]` up to `first[j + 1]`."""

    first: Indices
    prey: Indices
    top: Floats  # by link: 2 v Q0
    slack: Floats  # by link: v − 1
    preference: Floats  # by link: a B0, which switching weighs the prey by
    food: Floats
    imported: Floats  # for each unit of biomass
    appetite: Floats
    handling: Floats
    switching: Floats
    longest: Floats
    shortest: float
    adjustment: Floats
    risk: Floats


class Budget(NamedTuple):
    biomass: Floats
    efficiency: Floats
    egested: Floats
    plant_pb: Floats
    most_production: Floats
    arriving: Floats
    leaving: Floats  # a rate
    other_deaths: Floats  # a rate
    feeding_mortality: Floats
    eaten: Floats
    additive: Floats
    pools: Ints
    fate: Floats  # [pool, group]
    surplus: Floats  # a pool's, for each unit of its biomass
    free_nutrients: float
    fast_weight: float


class Fishery(NamedTuple):
    caught: Floats  # [gear, group]: F at an effort of 1
    discarded: Floats  # [gear, pool, group]: the same, of what falls into each pool
    catchability: Floats


class Effects(NamedTuple):
    """Each row multiplies or divides one of the links' or the groups' multipliers by a shape or a curve."""

    rows: Ints  # [effect, (on a link, which multiplier, link or group, shape or curve, is a curve, divides)]
    curves: Floats  # [curve, point], over the value at the base
    points: Ints  # [curve, base or length]
    by_group: Floats  # [curve, group]: the weights, over the weighted sum in the balance
    by_gear: Floats
    habitats: Ints
    shelter: Floats  # [habitat, prey]
    damage: Floats  # [gear, group]
    vary_within_a_month: bool


class Spawning(NamedTuple):
    """By species, unless they say otherwise."""

    keeping: Floats  # the share of its weight that an animal keeps from month to month
    slope: Floats
    intercept: Floats
    exponent: Floats
    maturity: Floats
    power: Floats
    fixed: Flags
    recruits: Floats
    eggs: Floats
    share: Floats  # by stage
    gain: Floats  # by age, for each unit of food over appetite
    weight: Floats  # by age, in the balance
    appetite: Floats


class Drivers(NamedTuple):
    """By month first. The forced arrays end with the data, and are negative where nothing is forced."""

    effort: Floats  # [month, gear]
    shapes: Floats  # [month, shape]
    nutrients: Floats
    eggs: Floats  # [month, species]
    forced_fishing: Floats  # [month, group]
    forced_catch: Floats
    forced_biomass: Floats


class State(NamedTuple):
    """All that one month hands to the next."""

    biomass: Floats
    appetite: Floats
    time: Floats
    handling: Floats
    decay: Floats  # a pool's rate of loss, besides what is eaten
    fast: Flags
    numbers: Floats  # by age
    weight: Floats


class Rates(NamedTuple):
    """One evaluation, and what it needs on the way."""

    gain: Floats
    loss: Floats
    food: Floats
    eaten: Floats
    fishing: Floats  # F, which holds for a month
    discarded: Floats  # [pool, group], as rates
    of_links: Floats  # [multiplier, link]
    of_groups: Floats  # [multiplier, group]
    relative: Floats
    parts: Floats  # [3, link]: Q is the first, over the second times H plus the third
    spare: Floats  # by age


class MonthlyResults(NamedTuple):
    biomass: Floats  # [month + 1, group]: at the start of each month, and at the last one's end
    fishing: Floats  # [month, group]
    loss: Floats  # at the month's first evaluation
