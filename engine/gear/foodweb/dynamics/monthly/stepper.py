"""EwE's month: fishing, one Runge-Kutta step, ageing, and feeding time."""

from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import inner_kernel, kernel
from baraza.engine.gear.foodweb.dynamics.monthly.ageing import age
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
from baraza.engine.gear.foodweb.dynamics.monthly.rates import evaluate, make_rates, shape
from baraza.engine.gear.foodweb.dynamics.stages import Ages
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.values import Floats

FLOOR = 1e-20
FAST = 24.0  # a loss rate beyond which a month's step could not follow
HIGHEST_FORCED_F = 3.0


class Web(NamedTuple):
    feeding: Feeding
    budget: Budget
    fishery: Fishery
    effects: Effects
    ages: Ages
    spawning: Spawning
    staged: Floats  # by group: 1 for a life stage


@inner_kernel
def _fish(fishery: Fishery, budget: Budget, effort: Floats, biomass: Floats, rates: Rates) -> None:
    rates.fishing[:], rates.discarded[:] = 0.0, 0.0
    for gear in range(len(effort)):
        for group in range(len(biomass)):
            rates.fishing[group] += effort[gear] * fishery.caught[gear, group]
        for pool in range(len(budget.pools)):
            for group in range(len(biomass)):
                rates.discarded[pool, group] += effort[gear] * fishery.discarded[gear, pool, group]
    for group in range(len(biomass)):
        most = fishery.catchability[group]
        if most != 1:
            rates.fishing[group] *= most / (1 + (most - 1) * biomass[group] / budget.biomass[group])


@inner_kernel
def _force_fishing(drivers: Drivers, month: int, biomass: Floats, fishing: Floats) -> None:
    for group in range(len(biomass) if month < len(drivers.forced_fishing) else 0):
        if drivers.forced_fishing[month, group] >= 0:
            fishing[group] = drivers.forced_fishing[month, group]
        if drivers.forced_catch[month, group] > 0:
            fishing[group] = min(drivers.forced_catch[month, group] / biomass[group], HIGHEST_FORCED_F)


@inner_kernel
def _impose(feeding: Feeding, budget: Budget, forced: Floats, state: State) -> None:
    for group in range(len(forced)):
        if forced[group] > 0:
            state.biomass[group] = forced[group]
            state.appetite[group] = feeding.appetite[group] * forced[group] / budget.biomass[group]


@inner_kernel
def _balance_pools(budget: Budget, state: State, biomass: Floats, rates: Rates) -> None:
    """Each pool loses just what would make it grow."""
    for pool in budget.pools:
        others = rates.loss[pool] - state.decay[pool] * biomass[pool]
        state.decay[pool] = max(rates.gain[pool] - others, 0.0) / biomass[pool]
        rates.loss[pool] = others + state.decay[pool] * biomass[pool]


@inner_kernel
def _adjust_feeding(
    feeding: Feeding, budget: Budget, state: State, biomass: Floats, intake: Floats, eaten: Floats
) -> None:
    """`intake` is food over appetite, and `eaten` what predators took, at the month's first evaluation."""
    for group in range(len(biomass)):
        if feeding.adjustment[group] > 0 and intake[group] > 0 and not state.fast[group]:
            wanted, caution = feeding.food[group] / feeding.appetite[group], feeding.risk[group]
            if caution > 0:
                usual = budget.eaten[group] / budget.biomass[group] + budget.other_deaths[group]
                danger = eaten[group] / biomass[group] + budget.other_deaths[group]
                wanted *= 1 - caution + caution * (usual / danger if danger > 0 else 1.0)
            change = 1 - feeding.adjustment[group] + feeding.adjustment[group] * wanted / intake[group]
            time = feeding.shortest + (1 - feeding.shortest) * state.time[group] * change
            state.time[group] = min(feeding.longest[group], time)


@inner_kernel
def _advance(
    budget: Budget, state: State, rates: Rates, step: float, weight: float, trial: Floats, slope: Floats
) -> None:
    """From an evaluation at `trial` to the next trial. `slope` sums up the weighted rates of change."""
    for group in range(len(trial)):
        start, change = state.biomass[group], rates.gain[group] - rates.loss[group]
        slope[group] += weight * change
        if state.fast[group]:
            settled = trial[group] * rates.gain[group] / rates.loss[group] if rates.loss[group] > 0 else trial[group]
            value = budget.fast_weight * start + (1 - budget.fast_weight) * settled
        else:
            value = start + (step * change if step else slope[group] / (6 * MONTHS))
        trial[group] = FLOOR if value < FLOOR else value


@kernel
def prepare(web: Web, state: State) -> None:
    """Evaluate the balance once, unforced, to find the fast groups."""
    feeding, budget, biomass = web.feeding, web.budget, state.biomass
    rates = make_rates(len(biomass), len(budget.pools), len(feeding.prey), len(state.numbers))
    _fish(web.fishery, budget, np.ones(len(web.fishery.caught)), biomass, rates)
    evaluate(feeding, budget, state, biomass, web.staged, 1.0, rates)
    _balance_pools(budget, state, biomass, rates)
    for group in range(len(biomass)):
        state.fast[group] = rates.loss[group] > FAST * biomass[group] and not web.staged[group]


@kernel
def run_months(web: Web, drivers: Drivers, state: State, first: int, record: MonthlyResults) -> None:
    """From month `first`, for as many as the record holds. `state` moves along."""
    feeding, budget, effects, groups = web.feeding, web.budget, web.effects, len(state.biomass)
    rates, spare = make_rates(groups, len(budget.pools), len(feeding.prey), len(state.numbers)), np.zeros((6, groups))
    trial, slope, intake, eaten, unforced, mortality = spare[0], spare[1], spare[2], spare[3], spare[4], spare[5]
    biomass, is_shaped = state.biomass, effects.vary_within_a_month or len(effects.rows) > 0
    for group in range(groups):  # copying arrays whole would take seconds more to compile
        record.biomass[0, group] = biomass[group]
    for done in range(len(record.fishing)):
        month = first + done
        effort, shapes, nutrients = drivers.effort[month], drivers.shapes[month], drivers.nutrients[month]
        forced = drivers.forced_biomass[month] if month < len(drivers.forced_biomass) else unforced
        _fish(web.fishery, budget, effort, biomass, rates)
        _force_fishing(drivers, month, biomass, rates.fishing)
        _impose(feeding, budget, forced, state)
        for group in range(groups):
            trial[group], slope[group], record.fishing[done, group] = biomass[group], 0.0, rates.fishing[group]
        for evaluation in range(4):
            if effects.vary_within_a_month or (is_shaped and evaluation == 0):
                shape(feeding, budget, effects, shapes, effort, trial, rates)
            evaluate(feeding, budget, state, trial, web.staged, nutrients, rates)
            if evaluation == 0:
                if month == 0:
                    _first_decay(budget, web.fishery, effort, state, rates)
                for group in range(groups):
                    appetite = state.appetite[group] if web.staged[group] else biomass[group]
                    record.loss[done, group], mortality[group] = rates.loss[group], rates.loss[group] / biomass[group]
                    intake[group], eaten[group] = rates.food[group] / appetite, rates.eaten[group]
            step, weight = (0.5, 0.5, 1.0, 0.0)[evaluation] / MONTHS, (1.0, 2.0, 2.0, 1.0)[evaluation]
            _advance(budget, state, rates, step, weight, trial, slope)
        for group in range(groups):
            biomass[group] = trial[group]
        age(web.ages, web.spawning, state, mortality, rates, drivers.eggs[month], forced)
        _adjust_feeding(feeding, budget, state, trial, intake, eaten)
        _impose(feeding, budget, forced, state)
        for group in range(groups):
            biomass[group] = FLOOR if biomass[group] < FLOOR else biomass[group]
            record.biomass[done + 1, group] = biomass[group]


@kernel
def _first_decay(budget: Budget, fishery: Fishery, effort: Floats, state: State, rates: Rates) -> None:
    """The pools balance under the first month's shapes, but on the discards of an effort of 1."""
    pools, extra = budget.pools, np.zeros(len(budget.pools))
    for k in range(len(pools)):
        for gear in range(len(effort)):
            for group in range(len(state.biomass)):
                extra[k] += (effort[gear] - 1) * fishery.discarded[gear, k, group] * state.biomass[group]
        rates.gain[pools[k]] -= extra[k]
    _balance_pools(budget, state, state.biomass, rates)
    for k in range(len(pools)):
        rates.gain[pools[k]] += extra[k]
