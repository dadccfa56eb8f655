"""One evaluation of each group's gain and loss, with all the terms of Ecosim (Christensen and Walters 2004).

i is prey and j predator. B is biomass in t/km², y is B over its start, and 0 marks a value in the balance.
Flows are t/km² a year, and rates are per year.
"""

import numpy as np

from baraza.engine.compute.kernels import inner_kernel, kernel
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import (
    EXPOSURE,
    NUMERATOR,
    OTHER_MORTALITY,
    PRODUCTION,
    REFUGE,
    SCALE,
    SEARCH,
    TWICE_SEARCH,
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
    """Return fresh arrays for one evaluation, for so many groups, detritus pools, feeding links and ages."""
    by_group = np.zeros((8, groups))
    return Rates(
        gain=by_group[0],
        loss=by_group[1],
        food=by_group[2],
        predation=by_group[3],
        fishing=by_group[4],
        discard_rate=np.zeros((pools, groups)),
        link_multipliers=np.ones((3, links)),
        group_multipliers=np.ones((2, groups)),
        relative_biomass=by_group[5],
        hunting=by_group[6],
        most_food=by_group[7],
        arena_terms=np.empty((3, links)),
        spare=np.empty(ages),
    )


@inner_kernel
def _mediation(effects: Effects, curve: int, biomass: Floats, effort: Floats) -> float:
    """Read a mediation curve at the point trunc(base X / X0 + 0.01), counted from 1, with no interpolation.

    X is the curve's weighted sum of biomasses and efforts.
    """
    level = 0.0  # X / X0
    for group in range(len(biomass)):
        level += effects.group_weights[curve, group] * biomass[group]
    for gear in range(len(effort)):
        level += effects.gear_weights[curve, gear] * effort[gear]
    base = effects.points[curve, 0]
    length = effects.points[curve, 1]
    point = base * level + 0.01
    index = int(min(point, length)) - 1 if point >= 1 else 0
    return effects.curves[curve, index]


@inner_kernel
def _switch_prey(feeding: Feeding, budget: Budget, biomass: Floats, search: Floats) -> None:
    """Turn each predator's search towards the prey that has become common.

    With the switching power s and the preferences p, a link's search is multiplied by y_i^s Σ_k p_k / Σ_k p_k y_k^s.
    """
    for predator in range(len(biomass)):
        power = feeding.switching_power[predator]
        if power > 0:
            total_at_start = 0.0
            total_now = 0.0
            for link in range(feeding.first_link[predator], feeding.first_link[predator + 1]):
                prey = feeding.prey[link]
                abundance = (biomass[prey] / budget.biomass[prey]) ** power
                total_at_start += feeding.preference[link]
                total_now += feeding.preference[link] * abundance
                search[link] *= abundance
            for link in range(feeding.first_link[predator], feeding.first_link[predator + 1]):
                search[link] *= total_at_start / total_now


@inner_kernel
def set_multipliers(
    feeding: Feeding, budget: Budget, effects: Effects, shapes: Floats, effort: Floats, biomass: Floats, rates: Rates
) -> None:
    """Set the multipliers of links and groups, from this month's forcing shapes and effort, and these biomasses."""
    links = rates.link_multipliers
    groups = rates.group_multipliers
    links[:] = 1.0
    groups[:] = 1.0
    # Forcing and mediation.
    for row in range(len(effects.rows)):
        on_link, multiplier, target, source, is_curve, divides = effects.rows[row]
        value = _mediation(effects, source, biomass, effort) if is_curve else shapes[source]
        if on_link:
            links[multiplier, target] *= 1 / max(value, 1e-20) if divides else value
        elif value != 0 or multiplier != OTHER_MORTALITY:
            groups[multiplier, target] *= value
    # As a habitat shrinks, the prey that it shelters is more exposed.
    for row in range(len(effects.habitats)):
        habitat = effects.habitats[row]
        for link in range(len(feeding.prey)):
            strength = effects.shelter[row, feeding.prey[link]]
            exposure = (1 + strength) / (1 + strength * biomass[habitat] / budget.biomass[habitat])
            links[SEARCH, link] *= exposure
            links[EXPOSURE, link] *= exposure
            links[SCALE, link] /= exposure
    # The damage that gears do to a habitat follows their effort.
    if len(effects.habitats):
        for group in range(len(biomass)):
            damage = 1.0
            for gear in range(len(effort)):
                damage += (effort[gear] - 1) * effects.damage[gear, group]
            groups[OTHER_MORTALITY, group] *= damage
    _switch_prey(feeding, budget, biomass, links[SEARCH])


@inner_kernel
def _feed(feeding: Feeding, state: State, biomass: Floats, is_stage: Floats, rates: Rates) -> None:
    """Fill in each group's food, and add to its prey's predation, by the foraging arena (Ahrens and others 2012).

    Consumption Q, in t/km² a year, is::

        Q_ij = Q0_ij y_i · 2 v u x / ((v − 1)(1 + u) H_j + 2 x)
        x = (P_j / P0_j) T_j A_ij C_j / (C_j − 1)        the predators' search
        u = T_i V_ij                                     the prey's exposure

    v is the vulnerability, P the biomass or a life stage's appetite, T the feeding time, and A and V are the link's
    multipliers. C is the ceiling on QB over its start. The handling factor H is carried along: after a first pass it
    moves halfway to 1 + H Σ_i Q_ij / (C_j food0_j P_j / P0_j), and then Q is worked out again.

    A run spends most of its time here. Each step goes through all predators, so that the processor need not wait for
    one predator's divisions before it starts on the next one's.
    """
    multipliers = rates.link_multipliers
    terms = rates.arena_terms
    feeding_time = state.feeding_time
    predators = range(len(biomass))

    # 1. How hard each predator searches, and the most that it could eat.
    for predator in predators:
        of_a_stage = state.appetite[predator] / feeding.appetite[predator]
        by_biomass = rates.relative_biomass[predator]
        relative_appetite = of_a_stage if is_stage[predator] else by_biomass
        ceiling = feeding.max_relative_qb[predator]
        rates.hunting[predator] = relative_appetite * feeding_time[predator] * ceiling / (ceiling - 1)
        rates.most_food[predator] = ceiling * feeding.food[predator] * relative_appetite

    # 2. Its food, under the handling factor that it had.
    for predator in predators:
        hunting = rates.hunting[predator]
        handling = state.handling[predator]
        food = 0.0
        for link in range(feeding.first_link[predator], feeding.first_link[predator + 1]):
            prey = feeding.prey[link]
            exposure = feeding_time[prey] * multipliers[EXPOSURE, link]
            search = hunting * multipliers[SEARCH, link]
            supply = feeding.arena_flow[link] * multipliers[SCALE, link] * rates.relative_biomass[prey]
            numerator = supply * exposure * search
            refuge = feeding.refuge[link] * (1 + exposure)
            terms[NUMERATOR, link] = numerator
            terms[REFUGE, link] = refuge
            terms[TWICE_SEARCH, link] = 2 * search
            food += numerator / (refuge * handling + 2 * search)
        rates.food[predator] = food

    # 3. Its new handling factor.
    for predator in predators:
        handling = state.handling[predator]
        most_food = rates.most_food[predator]
        if most_food > 0:
            state.handling[predator] = (handling + 1 + handling * rates.food[predator] / most_food) / 2

    # 4. Its food again, and what that takes from each prey.
    for predator in predators:
        handling = state.handling[predator]
        food = 0.0
        for link in range(feeding.first_link[predator], feeding.first_link[predator + 1]):
            flow = terms[NUMERATOR, link] / (terms[REFUGE, link] * handling + terms[TWICE_SEARCH, link])
            food += flow
            rates.predation[feeding.prey[link]] += flow
        rates.food[predator] = food + feeding.import_rate[predator] * biomass[predator]


@inner_kernel
def _other_mortality(budget: Budget, group: int, predation: float) -> float:
    """Return the other mortality M, per year. Where predators take the weak, fewer die of other causes.

    With the additive share d and the predation E, M = Mx / (1 + (Mx / M0 − 1) E / E0), where Mx = M0 + (1 − d) E0 / B0
    is what M would be without predators.
    """
    at_start = budget.other_mortality[group]
    if budget.additive_share[group] == 1 or budget.predation[group] == 0 or at_start <= 0:
        return at_start
    compensated = (1 - budget.additive_share[group]) * budget.predation[group] / budget.biomass[group]
    without_predators = at_start + compensated
    return without_predators / (1 + (without_predators / at_start - 1) * predation / budget.predation[group])


@inner_kernel
def evaluate(
    feeding: Feeding, budget: Budget, state: State, biomass: Floats, is_stage: Floats, nutrients: float, rates: Rates
) -> None:
    """Fill `rates` with each group's gain and loss at these biomasses, in t/km² a year.

    The flows are::

        gain = g food + immigration + B PB · r / (1 + (r − 1) y) · 2 N / (N + N0) · A
        loss = E + (M O (1 − m + m T) + emigration rate + F + k) B
        N0 = ΣB0 f / (1 − f)        N = nutrients × ΣB0 / (1 − f) − ΣB

    g is the growth efficiency, and the last gain is for plants only. r is their highest PB over its start, N the free
    nutrients, and f their share at the start. E is predation, M other mortality, and m the share of it that follows
    the feeding time T. F is fishing mortality, k a pool's decay, and A and O are the group's multipliers.
    A detritus pool gains its import, and its share of the dead, the egested and the discards.
    """
    for group in range(len(biomass)):
        rates.relative_biomass[group] = biomass[group] / budget.biomass[group]
        rates.predation[group] = 0.0

    free_share = budget.free_nutrients
    nutrient_factor = 1.0
    if free_share < 1:
        total_at_start = 0.0
        total_now = 0.0
        for group in range(len(biomass)):
            total_at_start += budget.biomass[group]
            total_now += biomass[group]
        free_at_start = total_at_start * free_share / (1 - free_share)
        free_now = max(nutrients * total_at_start / (1 - free_share) - total_now, LEAST_NUTRIENTS * free_at_start)
        nutrient_factor = 2 * free_now / (free_now + free_at_start)

    _feed(feeding, state, biomass, is_stage, rates)

    multipliers = rates.group_multipliers
    for group in range(len(biomass)):
        gain = budget.growth_efficiency[group] * rates.food[group] + budget.immigration[group]
        if budget.plant_pb[group] > 0:
            max_pb = budget.max_relative_pb[group]
            forcing = multipliers[PRODUCTION, group]
            crowding = 1 + (max_pb - 1) * rates.relative_biomass[group]
            gain += biomass[group] * budget.plant_pb[group] * max_pb / crowding * nutrient_factor * forcing
        rates.gain[group] = gain

    for group in range(len(biomass)):
        other_mortality = _other_mortality(budget, group, rates.predation[group]) * multipliers[OTHER_MORTALITY, group]
        other_mortality *= 1 + budget.feeding_mortality[group] * (state.feeding_time[group] - 1)
        loss_rate = other_mortality + budget.emigration_rate[group] + rates.fishing[group] + state.decay_rate[group]
        rates.loss[group] = rates.predation[group] + loss_rate * biomass[group]

    for row in range(len(budget.pools)):
        pool = budget.pools[row]
        inflow = budget.immigration[pool] * multipliers[PRODUCTION, pool]
        for group in range(len(biomass)):
            dying = budget.other_mortality[group] * multipliers[OTHER_MORTALITY, group] + budget.surplus_rate[group]
            waste = dying * biomass[group] + budget.egested_share[group] * rates.food[group]
            inflow += budget.fate[row, group] * waste + rates.discard_rate[row, group] * biomass[group]
        rates.gain[pool] = inflow
