"""A month of the life stages: they die, grow, spawn and grow older (EwE's multi-stanza model, Walters and others 2008).

Each age, in months, has its numbers N and its body weight W, as a share of the largest weight::

    N ← N exp(−Z / 12)
    W ← (1 − K / 4) W + γ food / P
    G = Σ N σ max(W − Wm, 0)
    recruits = R × egg shape × (G / G0)^power

Z is the stage's total mortality and K von Bertalanffy's growth rate, both per year. P is the stage's appetite, and γ
makes the food of the balance give the von Bertalanffy curve. G is the eggs, σ the share of the stage that spawns, and
Wm the weight at maturity. R and G0 are the recruits and the eggs in the balance.
"""

import math

from baraza.engine.compute.kernels import inner_kernel, inner_vector_kernel
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Rates, Spawning, State
from baraza.engine.gear.foodweb.dynamics.stages import Ages, plus_group_mean
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.values import Floats


@inner_vector_kernel
def _die_and_grow(numbers: Floats, weight: Floats, gain: Floats, survival: float, kept: float, ration: float) -> None:
    for age in range(len(numbers)):
        numbers[age] *= survival
        weight[age] = kept * weight[age] + gain[age] * ration


@inner_vector_kernel
def _eggs(numbers: Floats, weight: Floats, maturity_weight: float) -> float:
    eggs = 0.0
    for age in range(len(numbers)):
        surplus = weight[age] - maturity_weight
        eggs += numbers[age] * (surplus if surplus > 0 else 0.0)
    return eggs


@inner_vector_kernel
def _total(numbers: Floats, per_animal: Floats) -> float:
    total = 0.0
    for age in range(len(numbers)):
        total += numbers[age] * per_animal[age]
    return total


@inner_vector_kernel
def _move_up_one_age(values: Floats, newborn: float, spare: Floats) -> None:
    """Shift by way of a spare array, since a copy onto itself cannot use vector instructions."""
    older = values[1:]
    for age in range(len(older)):
        spare[age] = values[age]
    for age in range(len(older)):
        older[age] = spare[age]
    values[0] = newborn


@inner_kernel
def _age_species(
    species: int, ages: Ages, spawning: Spawning, state: State, mortality: Floats, rates: Rates, egg_shape: float
) -> None:
    """Move one species' numbers and weights on by a month."""
    numbers = state.numbers
    weight = state.weight
    eggs = 0.0
    survival = 1.0
    stages = range(ages.first_stage[species], ages.first_stage[species + 1])
    for stage in stages:
        group = ages.group[stage]
        span = slice(ages.first_age[stage], ages.first_age[stage + 1])
        survival = math.exp(-mortality[group] / MONTHS)
        ration = rates.food[group] / state.appetite[group]
        kept = spawning.weight_kept[species]
        _die_and_grow(numbers[span], weight[span], spawning.weight_gain[span], survival, kept, ration)
        share = spawning.spawning_share[stage]
        if spawning.fixed_fecundity[species]:  # EwE then counts the share twice
            eggs += share * share * _eggs(numbers[span], spawning.weight[span], spawning.maturity_weight[species])
        else:
            eggs += share * _eggs(numbers[span], weight[span], spawning.maturity_weight[species])

    # The last age is a plus group, which holds all older animals. `survival` is now the oldest stage's.
    first = ages.first_age[stages.start]
    last = ages.first_age[stages.stop] - 1
    plus_group = numbers[last] + numbers[last - 1]
    if not ages.follows_rpath[species]:
        intercept = spawning.growth_intercept[species]
        weight[last] = plus_group_mean(weight[last - 1], survival, intercept, spawning.growth_slope[species])
    elif plus_group > 0:
        weight[last] = (numbers[last] * weight[last] + numbers[last - 1] * weight[last - 1]) / plus_group
    numbers[last] = plus_group

    relative_eggs = eggs / spawning.eggs[species] if spawning.eggs[species] > 0 else 1.0
    recruits = spawning.recruits[species] * egg_shape * relative_eggs ** spawning.recruitment_power[species]
    _move_up_one_age(numbers[first:last], recruits, rates.spare)
    _move_up_one_age(weight[first:last], 0.0, rates.spare)


@inner_kernel
def age_stages(
    ages: Ages, spawning: Spawning, state: State, mortality: Floats, rates: Rates, egg_shapes: Floats, forced: Floats
) -> None:
    """Age every species by a month, and set its stages' biomass and appetite from the new numbers and weights.

    `mortality` is Z and `forced` the forced biomass, by group. A species whose oldest stage is forced stands still.
    """
    for species in range(len(ages.leading)):
        stages = range(ages.first_stage[species], ages.first_stage[species + 1])
        is_forced = forced[ages.group[stages.stop - 1]] > 0
        if not is_forced:
            _age_species(species, ages, spawning, state, mortality, rates, egg_shapes[species])
        for stage in stages:
            group = ages.group[stage]
            span = slice(ages.first_age[stage], ages.first_age[stage + 1])
            state.biomass[group] = _total(state.numbers[span], state.weight[span])
            if ages.follows_rpath[species]:  # Rpath goes by the present weights, and EwE by those of the balance
                appetite = 0.0
                for age in range(span.start, span.stop):
                    appetite += state.numbers[age] * state.weight[age] ** spawning.rpath_exponent[species]
            else:
                appetite = _total(state.numbers[span], spawning.appetite[span])
            state.appetite[group] = max(appetite, 1e-20)
