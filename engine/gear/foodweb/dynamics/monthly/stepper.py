"""EwE's month: fishing, one Runge-Kutta step, ageing, and feeding time (Christensen and Walters 2004).

The length of the step is part of EwE's model: finer steps would give other answers than a calibrated model's.
"""

from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import inner_kernel, kernel
from baraza.engine.gear.foodweb.dynamics.monthly.ageing import age_stages
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import (
    Budget,
    Drivers,
    Effects,
    Feeding,
    Fishery,
    MonthlyResults,
    Rates,
    Spawning,
    State,
)
from baraza.engine.gear.foodweb.dynamics.monthly.rates import evaluate, make_rates, set_multipliers
from baraza.engine.gear.foodweb.dynamics.stages import Ages
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.values import Floats

LEAST_BIOMASS = 1e-20  # t/km²
FAST = 24.0  # per year: a loss rate beyond which a month's step could not follow
HIGHEST_FORCED_F = 3.0  # per year

# The classical Runge-Kutta method. After each evaluation the next trial lies so many months on, and 0 ends the step.
TRIAL_MONTHS = (0.5, 0.5, 1.0, 0.0)
EVALUATION_WEIGHTS = (1.0, 2.0, 2.0, 1.0)


class Web(NamedTuple):
    """All of a model that holds still during a run."""

    feeding: Feeding
    budget: Budget
    fishery: Fishery
    effects: Effects
    ages: Ages
    spawning: Spawning
    is_stage: Floats  # by group: 1 for a life stage, and else 0


@inner_kernel
def _set_fishing(fishery: Fishery, budget: Budget, effort: Floats, biomass: Floats, rates: Rates) -> None:
    """Set the rates of discards, and the fishing mortality F = Σ_gear effort F0 · q / (1 + (q − 1) y), per year.

    y is biomass over its start, and q the catchability of a scarce group over its start.
    """
    rates.fishing[:] = 0.0
    rates.discard_rate[:] = 0.0
    for gear in range(len(effort)):
        for group in range(len(biomass)):
            rates.fishing[group] += effort[gear] * fishery.fishing_mortality[gear, group]
        for pool in range(len(budget.pools)):
            for group in range(len(biomass)):
                rates.discard_rate[pool, group] += effort[gear] * fishery.discard_rate[gear, pool, group]
    for group in range(len(biomass)):
        catchability = fishery.catchability[group]
        if catchability != 1:
            rates.fishing[group] *= catchability / (1 + (catchability - 1) * biomass[group] / budget.biomass[group])


@inner_kernel
def _force_fishing(drivers: Drivers, month: int, biomass: Floats, fishing: Floats) -> None:
    """Replace the gears' F where the data give an F or a catch for this month."""
    if month >= len(drivers.forced_fishing):
        return
    for group in range(len(biomass)):
        if drivers.forced_fishing[month, group] >= 0:
            fishing[group] = drivers.forced_fishing[month, group]
        if drivers.forced_catch[month, group] > 0:
            fishing[group] = min(drivers.forced_catch[month, group] / biomass[group], HIGHEST_FORCED_F)


@inner_kernel
def _force_biomass(feeding: Feeding, budget: Budget, forced: Floats, state: State) -> None:
    for group in range(len(forced)):
        if forced[group] > 0:
            state.biomass[group] = forced[group]
            state.appetite[group] = feeding.appetite[group] * forced[group] / budget.biomass[group]


@inner_kernel
def _balance_pools(budget: Budget, state: State, biomass: Floats, rates: Rates) -> None:
    """Set each detritus pool's rate of decay so that it loses just what would make it grow."""
    for pool in budget.pools:
        other_losses = rates.loss[pool] - state.decay_rate[pool] * biomass[pool]
        state.decay_rate[pool] = max(rates.gain[pool] - other_losses, 0.0) / biomass[pool]
        rates.loss[pool] = other_losses + state.decay_rate[pool] * biomass[pool]


@kernel
def _set_first_decay(budget: Budget, fishery: Fishery, effort: Floats, state: State, rates: Rates) -> None:
    """Balance the pools under the first month's shapes, but on the discards of an effort of 1."""
    pools = budget.pools
    extra_discards = np.zeros(len(pools))
    for row in range(len(pools)):
        for gear in range(len(effort)):
            for group in range(len(state.biomass)):
                extra_rate = (effort[gear] - 1) * fishery.discard_rate[gear, row, group]
                extra_discards[row] += extra_rate * state.biomass[group]
        rates.gain[pools[row]] -= extra_discards[row]
    _balance_pools(budget, state, state.biomass, rates)
    for row in range(len(pools)):
        rates.gain[pools[row]] += extra_discards[row]


@inner_kernel
def _adjust_feeding_time(
    feeding: Feeding, budget: Budget, state: State, biomass: Floats, intake: Floats, predation: Floats
) -> None:
    """Let hungry groups feed longer, and well-fed or hunted ones shorter.

    The feeding time T, over its start, moves by::

        T ← min(Tmax, L + (1 − L) T (1 − a + a c* / c))        c* = c0 (1 − ρ + ρ R0 / R)

    L is the shortest feeding time and a the adjustment. c is `intake`, which is food over appetite, and c* the intake
    that the group wants. R is its risk, `predation` / B + M0 per year, and ρ its sensitivity to that. Both `intake`
    and `predation` are those of the month's first evaluation, and 0 marks the balance.
    """
    shortest = feeding.min_feeding_time
    for group in range(len(biomass)):
        adjustment = feeding.feeding_adjustment[group]
        if adjustment > 0 and intake[group] > 0 and not state.is_fast[group]:
            wanted = feeding.food[group] / feeding.appetite[group]
            sensitivity = feeding.risk_sensitivity[group]
            if sensitivity > 0:
                risk_at_start = budget.predation[group] / budget.biomass[group] + budget.other_mortality[group]
                risk = predation[group] / biomass[group] + budget.other_mortality[group]
                safety = risk_at_start / risk if risk > 0 else 1.0
                wanted *= 1 - sensitivity + sensitivity * safety
            change = 1 - adjustment + adjustment * wanted / intake[group]
            feeding_time = shortest + (1 - shortest) * state.feeding_time[group] * change
            state.feeding_time[group] = min(feeding.max_feeding_time[group], feeding_time)


@inner_kernel
def _next_trial(
    budget: Budget, state: State, rates: Rates, step: float, weight: float, trial: Floats, summed_change: Floats
) -> None:
    """Move `trial` from the biomass just evaluated to the next one, `step` years into the month.

    `summed_change` gathers the weighted dB/dt, and a `step` of 0 ends the month with their mean. A fast group instead
    goes to w B + (1 − w) B*, between the month's first biomass B and its equilibrium B* = trial × gain / loss.
    """
    for group in range(len(trial)):
        start = state.biomass[group]
        change = rates.gain[group] - rates.loss[group]
        summed_change[group] += weight * change
        if state.is_fast[group]:
            equilibrium = trial[group]
            if rates.loss[group] > 0:
                equilibrium = trial[group] * rates.gain[group] / rates.loss[group]
            value = budget.fast_weight * start + (1 - budget.fast_weight) * equilibrium
        else:
            increment = step * change if step else summed_change[group] / (6 * MONTHS)
            value = start + increment
        trial[group] = LEAST_BIOMASS if value < LEAST_BIOMASS else value


@kernel
def find_fast_groups(web: Web, state: State) -> None:
    """Evaluate the balance once, unforced, and mark the fast groups in `state`. A life stage is never fast."""
    feeding = web.feeding
    budget = web.budget
    biomass = state.biomass
    rates = make_rates(len(biomass), len(budget.pools), len(feeding.prey), len(state.numbers))
    _set_fishing(web.fishery, budget, np.ones(len(web.fishery.fishing_mortality)), biomass, rates)
    evaluate(feeding, budget, state, biomass, web.is_stage, 1.0, rates)
    _balance_pools(budget, state, biomass, rates)
    for group in range(len(biomass)):
        state.is_fast[group] = rates.loss[group] > FAST * biomass[group] and not web.is_stage[group]


@kernel
def run_months(web: Web, drivers: Drivers, state: State, first_month: int, record: MonthlyResults) -> None:
    """Move `state` on from `first_month`, for as many months as `record` holds, and fill that."""
    feeding = web.feeding
    budget = web.budget
    effects = web.effects
    biomass = state.biomass
    groups = len(biomass)
    has_effects = effects.vary_within_a_month or len(effects.rows) > 0
    rates = make_rates(groups, len(budget.pools), len(feeding.prey), len(state.numbers))
    by_group = np.zeros((6, groups))
    trial = by_group[0]
    summed_change = by_group[1]
    intake = by_group[2]
    predation = by_group[3]
    nothing_forced = by_group[4]
    mortality = by_group[5]
    for group in range(groups):  # copying arrays whole would take seconds more to compile
        record.biomass[0, group] = biomass[group]

    for row in range(len(record.fishing)):
        month = first_month + row
        effort = drivers.effort[month]
        shapes = drivers.shapes[month]
        nutrients = drivers.nutrients[month]
        forced = drivers.forced_biomass[month] if month < len(drivers.forced_biomass) else nothing_forced

        # 1. Fishing mortality follows from the present biomass, and holds for the month.
        _set_fishing(web.fishery, budget, effort, biomass, rates)
        _force_fishing(drivers, month, biomass, rates.fishing)
        _force_biomass(feeding, budget, forced, state)
        for group in range(groups):
            trial[group] = biomass[group]
            summed_change[group] = 0.0
            record.fishing[row, group] = rates.fishing[group]

        # 2. One Runge-Kutta step.
        for evaluation in range(4):
            if effects.vary_within_a_month or (has_effects and evaluation == 0):
                set_multipliers(feeding, budget, effects, shapes, effort, trial, rates)
            evaluate(feeding, budget, state, trial, web.is_stage, nutrients, rates)
            if evaluation == 0:
                if month == 0:
                    _set_first_decay(budget, web.fishery, effort, state, rates)
                for group in range(groups):
                    appetite = state.appetite[group] if web.is_stage[group] else biomass[group]
                    record.loss[row, group] = rates.loss[group]
                    mortality[group] = rates.loss[group] / biomass[group]
                    intake[group] = rates.food[group] / appetite
                    predation[group] = rates.predation[group]
            step = TRIAL_MONTHS[evaluation] / MONTHS
            _next_trial(budget, state, rates, step, EVALUATION_WEIGHTS[evaluation], trial, summed_change)
        for group in range(groups):
            biomass[group] = trial[group]

        # 3. Life stages age instead, on the mortality of the first evaluation and the food of the fourth.
        age_stages(web.ages, web.spawning, state, mortality, rates, drivers.eggs[month], forced)

        # 4. Feeding time follows hunger and risk.
        _adjust_feeding_time(feeding, budget, state, trial, intake, predation)

        # 5. Forced biomass holds at the month's end too.
        _force_biomass(feeding, budget, forced, state)
        for group in range(groups):
            biomass[group] = LEAST_BIOMASS if biomass[group] < LEAST_BIOMASS else biomass[group]
            record.biomass[row + 1, group] = biomass[group]
