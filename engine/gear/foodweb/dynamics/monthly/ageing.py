"""A month of the life stages: they die, grow, spawn and grow older."""

import math

from baraza.engine.compute.kernels import inner_kernel, inner_vector_kernel
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Rates, Spawning, State
from baraza.engine.gear.foodweb.dynamics.stages import Ages, of_all_older
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.values import Floats


@inner_vector_kernel
def _grow(numbers: Floats, weight: Floats, gain: Floats, surviving: float, keeping: float, ration: float) -> None:
    for age in range(len(numbers)):
        numbers[age] *= surviving
        weight[age] = keeping * weight[age] + gain[age] * ration


@inner_vector_kernel
def _eggs(numbers: Floats, weight: Floats, maturity: float) -> float:
    eggs = 0.0
    for age in range(len(numbers)):
        surplus = weight[age] - maturity
        eggs += numbers[age] * (surplus if surplus > 0 else 0.0)
    return eggs


@inner_vector_kernel
def _total(numbers: Floats, each: Floats) -> float:
    total = 0.0
    for age in range(len(numbers)):
        total += numbers[age] * each[age]
    return total


@inner_vector_kernel
def _shift(values: Floats, newborn: float, spare: Floats) -> None:
    """By way of a spare array, since a copy onto itself cannot use vector instructions."""
    older = values[1:]
    for age in range(len(older)):
        spare[age] = values[age]
    for age in range(len(older)):
        older[age] = spare[age]
    values[0] = newborn


@inner_kernel
def _month_of(
    species: int, ages: Ages, spawning: Spawning, state: State, mortality: Floats, rates: Rates, season: float
) -> None:
    numbers, weight, eggs, surviving = state.numbers, state.weight, 0.0, 1.0
    stages = range(ages.first_stage[species], ages.first_stage[species + 1])
    for stage in stages:
        group, own = ages.group[stage], slice(ages.first_age[stage], ages.first_age[stage + 1])
        surviving, ration = math.exp(-mortality[group] / MONTHS), rates.food[group] / state.appetite[group]
        _grow(numbers[own], weight[own], spawning.gain[own], surviving, spawning.keeping[species], ration)
        share = spawning.share[stage]
        if spawning.fixed[species]:
            eggs += share * share * _eggs(numbers[own], spawning.weight[own], spawning.maturity[species])
        else:
            eggs += share * _eggs(numbers[own], weight[own], spawning.maturity[species])
    first, last = ages.first_age[stages.start], ages.first_age[stages.stop] - 1
    older = numbers[last] + numbers[last - 1]
    if not ages.follows_rpath[species]:
        weight[last] = of_all_older(weight[last - 1], surviving, spawning.intercept[species], spawning.slope[species])
    elif older > 0:
        weight[last] = (numbers[last] * weight[last] + numbers[last - 1] * weight[last - 1]) / older
    numbers[last] = older
    fertile = eggs / spawning.eggs[species] if spawning.eggs[species] > 0 else 1.0
    _shift(numbers[first:last], spawning.recruits[species] * season * fertile ** spawning.power[species], rates.spare)
    _shift(weight[first:last], 0.0, rates.spare)


@inner_kernel
def age(
    ages: Ages, spawning: Spawning, state: State, mortality: Floats, rates: Rates, seasons: Floats, forced: Floats
) -> None:
    """Sets the stages' biomass and appetite. A species whose oldest stage is `forced` stands still."""
    for species in range(len(ages.leading)):
        stages = range(ages.first_stage[species], ages.first_stage[species + 1])
        if not forced[ages.group[stages.stop - 1]] > 0:
            _month_of(species, ages, spawning, state, mortality, rates, seasons[species])
        for stage in stages:
            group, own = ages.group[stage], slice(ages.first_age[stage], ages.first_age[stage + 1])
            state.biomass[group] = _total(state.numbers[own], state.weight[own])
            if ages.follows_rpath[species]:
                appetite = 0.0
                for k in range(own.start, own.stop):
                    appetite += state.numbers[k] * state.weight[k] ** spawning.exponent[species]
            else:
                appetite = _total(state.numbers[own], spawning.appetite[own])
            state.appetite[group] = max(appetite, 1e-20)
