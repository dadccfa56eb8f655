"""What the compiled month reads and writes.

Biomass is t/km², flows are t/km² a year, and rates are per year. An array is by group unless it says otherwise.
The letters are those of the equations in `rates.py`, `stepper.py` and `ageing.py`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from baraza.engine.values import Flags, Floats, Ints

Indices = NDArray[np.uint32]  # unsigned, so that the compiled code need not allow for negative ones

# The multipliers of a feeding link.
SEARCH = 0  # A, on the predator's search rate
EXPOSURE = 1  # V, on the prey's exchange into the foraging arena
SCALE = 2  # on the whole flow

# The terms of a link's consumption, Q = NUMERATOR / (REFUGE H + TWICE_SEARCH).
NUMERATOR = 0  # Q0 y 2 v u x
REFUGE = 1  # (v − 1)(1 + u)
TWICE_SEARCH = 2  # 2 x

# The multipliers of a group.
PRODUCTION = 0  # A, on a plant's production or a pool's import
OTHER_MORTALITY = 1  # O


class Feeding(NamedTuple):
    """Who eats whom, and how. Predator j's links run from `first_link[j]` up to `first_link[j + 1]`."""

    first_link: Indices
    prey: Indices  # by link
    arena_flow: Floats  # by link: 2 v Q0
    refuge: Floats  # by link: v − 1
    preference: Floats  # by link: the search rate times B0, which switching weighs the prey by
    food: Floats  # all that the group eats in the balance
    import_rate: Floats  # imported food for each unit of biomass
    appetite: Floats  # P0: the biomass in the balance, or for a life stage Σ numbers × weight^(2/3)
    max_relative_qb: Floats  # C: the ceiling that handling time puts on QB, over its start
    switching_power: Floats  # s
    max_feeding_time: Floats
    min_feeding_time: float  # L
    feeding_adjustment: Floats  # a
    risk_sensitivity: Floats  # ρ


class Budget(NamedTuple):
    """What each group gains and loses in the balance, besides its catch."""

    biomass: Floats  # B0
    growth_efficiency: Floats  # production for each unit of food
    egested_share: Floats  # of the food
    plant_pb: Floats  # 0 for all but plants
    max_relative_pb: Floats  # r: a plant's PB when it is scarce, over its start
    immigration: Floats  # for a pool, its import
    emigration_rate: Floats
    other_mortality: Floats  # M0
    feeding_mortality: Floats  # m: the share of M0 that follows the feeding time
    predation: Floats  # E0: what predators eat of the group
    additive_share: Floats  # d: the share of predation that adds to other mortality
    pools: Ints  # the groups that are detritus
    fate: Floats  # [pool, group]: the share of the group's dead and waste that the pool receives
    surplus_rate: Floats  # what a pool passes on, for each unit of its biomass
    free_nutrients: float  # f: the share of all nutrients that is not bound in biomass
    fast_weight: float  # w: how much of its old biomass a fast group keeps in a month


class Fishery(NamedTuple):
    """The gears' fishing mortality at an effort of 1."""

    fishing_mortality: Floats  # [gear, group]: F0
    discard_rate: Floats  # [gear, pool, group]: the part of F0 that falls into each pool
    catchability: Floats  # q: when the group is scarce, over its start


class EffectRow(NamedTuple):
    """One row of `Effects.rows`: a forcing shape or a mediation curve that acts on one multiplier."""

    on_link: bool  # or else on a group
    multiplier: int  # such as SEARCH or PRODUCTION
    target: int  # the link or the group
    source: int  # the curve, or the column of the drivers' shapes
    is_curve: bool
    divides: bool


class Effects(NamedTuple):
    """Forcing, mediation and habitats, which set the multipliers of links and groups."""

    rows: Ints  # [effect, field of `EffectRow`]
    curves: Floats  # [curve, point]: the mediation curves, over their value at the base point
    points: Ints  # [curve, base point or length]
    group_weights: Floats  # [curve, group]: over the weighted sum in the balance
    gear_weights: Floats  # [curve, gear]: likewise
    habitats: Ints  # the groups that shelter others
    shelter: Floats  # [habitat, prey]: the strength of the shelter
    damage: Floats  # [gear, group]: the share of a habitat's other mortality that the gear causes
    vary_within_a_month: bool  # whether any multiplier follows a biomass


class Spawning(NamedTuple):
    """How the life stages grow and spawn. Arrays are by species, and weights are shares of the largest weight."""

    weight_kept: Floats  # 1 − K / 4: the share of its weight that an animal keeps from month to month
    growth_slope: Floats  # β and α of the Ford-Brody line, next weight = α + β weight, at the last age
    growth_intercept: Floats
    rpath_exponent: Floats  # appetite goes with weight to this power, in a species that follows Rpath
    maturity_weight: Floats  # Wm
    recruitment_power: Floats
    fixed_fecundity: Flags
    recruits: Floats  # a month, in the balance
    eggs: Floats  # G0
    spawning_share: Floats  # by stage: σ
    weight_gain: Floats  # by age: γ, for each unit of food over appetite
    weight: Floats  # by age, in the balance
    appetite: Floats  # by age, of one animal


class Drivers(NamedTuple):
    """What drives a run, by month first. The forced arrays end with the data, and are negative where nothing is."""

    effort: Floats  # [month, gear], over that of the balance
    shapes: Floats  # [month, shape]: the forcing shapes. The last one multiplies all plants' production
    nutrients: Floats  # a multiplier on all nutrients
    eggs: Floats  # [month, species]: a multiplier on recruits
    forced_fishing: Floats  # [month, group]: F
    forced_catch: Floats
    forced_biomass: Floats


class State(NamedTuple):
    """All that one month hands to the next."""

    biomass: Floats  # B
    appetite: Floats  # P, of a life stage
    feeding_time: Floats  # T, over its start
    handling: Floats  # H: how far handling time slows the search
    decay_rate: Floats  # k: a pool's rate of loss, besides what is eaten
    is_fast: Flags  # turns over too fast for a month's step to follow
    numbers: Floats  # by age: N
    weight: Floats  # by age: W

    def copy(self) -> "State":
        """Return a state that a run can move without moving this one."""
        return State._make(values.copy() for values in self)


class Rates(NamedTuple):
    """One evaluation of the flows, and what it needs on the way."""

    gain: Floats
    loss: Floats
    food: Floats  # what the group eats
    predation: Floats  # E: what is eaten of it
    fishing: Floats  # F, which holds for a month
    discard_rate: Floats  # [pool, group]
    link_multipliers: Floats  # [multiplier, link]
    group_multipliers: Floats  # [multiplier, group]
    relative_biomass: Floats  # y
    hunting: Floats  # the predator's search x, before a link's multiplier
    most_food: Floats  # what it could eat at its ceiling on QB
    arena_terms: Floats  # [NUMERATOR, REFUGE or TWICE_SEARCH, link]
    spare: Floats  # by age: working space


class MonthlyResults(NamedTuple):
    """What a run records."""

    biomass: Floats  # [month + 1, group]: at the start of each month, and at the last one's end
    fishing: Floats  # [month, group]: F
    loss: Floats  # [month, group]: to all causes, at the month's first evaluation
