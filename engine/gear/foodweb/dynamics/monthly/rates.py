"""One evaluation of each group's gain and loss, with all of EwE's terms."""

import numpy as np

from baraza.engine.compute.kernels import inner_kernel, kernel
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import (
    EXPOSURE,
    OTHER_DEATHS,
    PRODUCTION,
    SCALE,
    SEARCH,
    Budget,
    Effects,
    Feeding,
    Rates,
    State,
)
from baraza.engine.values import Floats

LEAST_NUTRIENTS = 0.00101  # of their start


@kernel
def make_rates(groups: int, pools: int, links: int, ages: int) -> Rates:
    each = np.zeros((6, groups))
    multipliers = np.ones((3, links)), np.ones((2, groups))
    return Rates(
        each[0], each[1], each[2], each[3], each[4], np.zeros((pools, groups)), multipliers[0], multipliers[1], each[5],
        np.empty((3, links)), np.empty(ages),
    )  # fmt: skip


@inner_kernel
def _mediation(effects: Effects, curve: int, biomass: Floats, effort: Floats) -> float:
    level = 0.0
    for group in range(len(biomass)):
        level += effects.by_group[curve, group] * biomass[group]
    for gear in range(len(effort)):
        level += effects.by_gear[curve, gear] * effort[gear]
    base, length = effects.points[curve, 0], effects.points[curve, 1]
    point = base * level + 0.01
    return effects.curves[curve, int(min(point, length)) - 1 if point >= 1 else 0]


@inner_kernel
def _switch(feeding: Feeding, budget: Budget, biomass: Floats, search: Floats) -> None:
    for predator in range(len(biomass)):
        power = feeding.switching[predator]
        if power > 0:
            start, now = 0.0, 0.0
            for link in range(feeding.first[predator], feeding.first[predator + 1]):
                prey = feeding.prey[link]
                common = (biomass[prey] / budget.biomass[prey]) ** power
                start += feeding.preference[link]
                now += feeding.preference[link] * common
                search[link] *= common
            for link in range(feeding.first[predator], feeding.first[predator + 1]):
                search[link] *= start / now


@inner_kernel
def shape(
    feeding: Feeding, budget: Budget, effects: Effects, shapes: Floats, effort: Floats, biomass: Floats, rates: Rates
) -> None:
    """Set the multipliers of links and groups, from this month's shapes and these biomasses."""
    links, groups = rates.of_links, rates.of_groups
    links[:], groups[:] = 1.0, 1.0
    for k in range(len(effects.rows)):
        on_link, which, at, source, is_curve, divides = effects.rows[k]
        value = _mediation(effects, source, biomass, effort) if is_curve else shapes[source]
        if on_link:
            links[which, at] *= 1 / max(value, 1e-20) if divides else value
        elif value != 0 or which != OTHER_DEATHS:
            groups[which, at] *= value
    for k in range(len(effects.habitats)):
        habitat = effects.habitats[k]
        for link in range(len(feeding.prey)):
            strength = effects.shelter[k, feeding.prey[link]]
            exposure = (1 + strength) / (1 + strength * biomass[habitat] / budget.biomass[habitat])
            links[SEARCH, link] *= exposure
            links[EXPOSURE, link] *= exposure
            links[SCALE, link] /= exposure
    for group in range(len(biomass) if len(effects.habitats) else 0):
        damage = 1.0
        for gear in range(len(effort)):
            damage += (effort[gear] - 1) * effects.damage[gear, group]
        groups[OTHER_DEATHS, group] *= damage
    _switch(feeding, budget, biomass, links[SEARCH])


@inner_kernel
def _feed(feeding: Feeding, state: State, biomass: Floats, staged: Floats, rates: Rates) -> None:
    """Q = Q0 y 2 v u x / ((v − 1)(1 + u) + 2x), before and after handling moves halfway to its balance."""
    links, parts, relative, time = rates.of_links, rates.parts, rates.relative, state.time
    for predator in range(len(biomass)):
        first, end, food = feeding.first[predator], feeding.first[predator + 1], 0.0
        if first < end:
            hungry = state.appetite[predator] / feeding.appetite[predator] if staged[predator] else relative[predator]
            ceiling, handling = feeding.handling[predator], state.handling[predator]
            hunting = hungry * time[predator] * ceiling / (ceiling - 1)
            for link in range(first, end):
                prey = feeding.prey[link]
                exposed, searching = time[prey] * links[EXPOSURE, link], hunting * links[SEARCH, link]
                top = feeding.top[link] * links[SCALE, link] * relative[prey] * exposed * searching
                refuge = feeding.slack[link] * (1 + exposed)
                parts[0, link], parts[1, link], parts[2, link] = top, refuge, 2 * searching
                food += top / (refuge * handling + 2 * searching)
            handling = (handling + 1 + handling * food / (ceiling * feeding.food[predator] * hungry)) / 2
            state.handling[predator], food = handling, 0.0
            for link in range(first, end):
                flow = parts[0, link] / (parts[1, link] * handling + parts[2, link])
                food += flow
                rates.eaten[feeding.prey[link]] += flow
        rates.food[predator] = food + feeding.imported[predator] * biomass[predator]


@inner_kernel
def _other_deaths(budget: Budget, group: int, eaten: float) -> float:
    """Where predators take the weak, fewer die of other causes."""
    usual = budget.other_deaths[group]
    if budget.additive[group] == 1 or budget.eaten[group] == 0 or usual <= 0:
        return usual
    unpreyed = usual + (1 - budget.additive[group]) * budget.eaten[group] / budget.biomass[group]
    return unpreyed / (1 + (unpreyed / usual - 1) * eaten / budget.eaten[group])


@inner_kernel
def evaluate(
    feeding: Feeding, budget: Budget, state: State, biomass: Floats, staged: Floats, nutrients: float, rates: Rates
) -> None:
    start, bound, free, plenty = 0.0, 0.0, budget.free_nutrients, 1.0
    for group in range(len(biomass)):
        rates.relative[group], rates.eaten[group] = biomass[group] / budget.biomass[group], 0.0
        start += budget.biomass[group]
        bound += biomass[group]
    if free < 1:
        usual = start * free / (1 - free)
        left = max(nutrients * start / (1 - free) - bound, LEAST_NUTRIENTS * usual)
        plenty = 2 * left / (left + usual)
    _feed(feeding, state, biomass, staged, rates)
    for group in range(len(biomass)):
        most, multiplier = budget.most_production[group], rates.of_groups[PRODUCTION, group]
        gain = budget.efficiency[group] * rates.food[group] + budget.arriving[group]
        if budget.plant_pb[group] > 0:
            crowding = 1 + (most - 1) * rates.relative[group]
            gain += biomass[group] * budget.plant_pb[group] * most / crowding * plenty * multiplier
        dying = _other_deaths(budget, group, rates.eaten[group]) * rates.of_groups[OTHER_DEATHS, group]
        dying *= 1 + budget.feeding_mortality[group] * (state.time[group] - 1)
        rate = dying + budget.leaving[group] + rates.fishing[group] + state.decay[group]
        rates.gain[group], rates.loss[group] = gain, rates.eaten[group] + rate * biomass[group]
    for k in range(len(budget.pools)):
        pool = budget.pools[k]
        inflow = budget.arriving[pool] * rates.of_groups[PRODUCTION, pool]
        for group in range(len(biomass)):
            dying = budget.other_deaths[group] * rates.of_groups[OTHER_DEATHS, group] + budget.surplus[group]
            waste = dying * biomass[group] + budget.egested[group] * rates.food[group]
            inflow += budget.fate[k, group] * waste + rates.discarded[k, group] * biomass[group]
        rates.gain[pool] = inflow
