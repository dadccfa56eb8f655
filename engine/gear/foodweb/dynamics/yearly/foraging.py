"""Ecosim's right-hand side and its Jacobian, compiled (Rehren and others, Eq. 1 and 2).

The state is the logarithm of biomass over its start, so that no biomass can go negative and a collapsed group
recovers accurately. With feeding time switched on, the logarithms of the feeding times follow.
Flows are t/km² a year at the starting biomass.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from baraza.engine.compute.kernels import kernel, vector_kernel
from baraza.engine.values import Floats, Ints

HANDLING = 1000.0
LOWEST_LOG = -200.0  # the product of two such biomasses still fits a float
SHORTEST_FEEDING, LONGEST_FEEDING = 0.01, 2.0
MONTHS = 12


class Web(NamedTuple):
    """Predator j's links run from `first[j]` up to `first[j + 1]`. Imported food is the prey after the last group."""

    first: NDArray[np.uint32]
    prey: NDArray[np.uint32]
    eaten: Floats
    biomass: Floats
    food: Floats
    growth_efficiency: Floats
    egested_share: Floats
    primary_production: Floats
    dying: Floats  # of other causes; for a pool, its surplus
    leaving: Floats
    arriving: Floats
    pools: Ints
    fate: Floats  # [pool, group]
    caught: Floats  # [gear, group]
    discarded: Floats
    discard_fate: Floats  # [gear, pool]
    feeding_adjustment: float
    habitats: Ints
    shelter: Floats  # [habitat, prey]
    damage: Floats  # [gear, group]


@kernel
def with_flows(web: Web, eaten: Floats, flows: Floats) -> Web:
    """Another draw of the same model."""
    return Web(
        web.first, web.prey, eaten, flows[0], flows[1], flows[2], flows[3], flows[4], flows[5], flows[6], flows[7],
        web.pools, web.fate, web.caught, web.discarded, web.discard_fate, web.feeding_adjustment, web.habitats,
        web.shelter, web.damage,
    )  # fmt: skip


class Year(NamedTuple):
    """The flows that depend on a year's effort and forcing."""

    vulnerability: Floats  # by link
    production: Floats
    dying: Floats
    removed: Floats
    discarded: Floats  # [pool, group]


class Scratch(NamedTuple):
    relative: Floats
    time: Floats
    exposure: Floats
    offered: Floats
    food: Floats
    change: Floats


@kernel
def make_scratch(groups: int) -> Scratch:
    size = groups + 1
    return Scratch(np.ones(size), np.ones(size), np.ones(size), np.ones(size), np.ones(size), np.ones(size))


@kernel
def make_year(web: Web, vulnerability: Floats, effort: Floats, forcing: float) -> Year:
    groups = len(web.biomass)
    production, dying, removed = web.primary_production.copy(), web.dying.copy(), web.leaving.copy()
    discarded = np.zeros((len(web.pools), groups))
    for group in range(groups):
        production[group] *= forcing
        for gear in range(len(effort)):
            removed[group] += effort[gear] * web.caught[gear, group]
            dying[group] += (effort[gear] - 1) * web.damage[gear, group] * web.dying[group]
            for pool in range(len(web.pools)):
                discarded[pool, group] += effort[gear] * web.discarded[gear, group] * web.discard_fate[gear, pool]
    return Year(vulnerability, production, dying, removed, discarded)


@kernel
def _unpack(web: Web, state: Floats, scratch: Scratch) -> None:
    groups = len(web.biomass)
    for group in range(groups):
        relative = math.exp(max(state[group], LOWEST_LOG))
        scratch.relative[group] = relative
        scratch.offered[group] = relative * HANDLING / (HANDLING - 1 + relative)
        scratch.change[group] = web.arriving[group]
        scratch.exposure[group] = 1.0
    for group in range(len(state) - groups):
        scratch.time[group] = math.exp(state[groups + group])
    for habitat in range(len(web.habitats)):
        for group in range(groups):
            strength = web.shelter[habitat, group]
            scratch.exposure[group] *= (1 + strength) / (1 + strength * scratch.relative[web.habitats[habitat]])


@vector_kernel
def _feed_plainly(web: Web, year: Year, scratch: Scratch) -> None:
    """`_feed` without feeding time and habitats, which is the usual case and twice as quick."""
    for predator in range(len(web.biomass)):
        hunters, food = scratch.relative[predator], 0.0
        for link in range(web.first[predator], web.first[predator + 1]):
            prey, v = web.prey[link], year.vulnerability[link]
            flow = web.eaten[link] * scratch.offered[prey] * hunters * v / (v - 1 + hunters)
            food += flow
            scratch.change[prey] -= flow
        scratch.food[predator] = food


@vector_kernel
def _feed(web: Web, year: Year, scratch: Scratch) -> None:
    for predator in range(len(web.biomass)):
        hunting = 2 * scratch.relative[predator] * scratch.time[predator]
        food = 0.0
        for link in range(web.first[predator], web.first[predator + 1]):
            prey, v = web.prey[link], year.vulnerability[link]
            exposure = scratch.exposure[prey]
            in_the_open = scratch.time[prey] * exposure
            arena = hunting * in_the_open * v / ((v - 1) * (1 + in_the_open) + hunting * exposure)
            flow = web.eaten[link] * scratch.offered[prey] * arena
            food += flow
            scratch.change[prey] -= flow
        scratch.food[predator] = food


@kernel
def _adjust_feeding_time(web: Web, scratch: Scratch, rates: Floats) -> None:
    """EwE's monthly step in continuous form. It slows to nothing at the bounds, in place of being clipped."""
    groups = len(web.biomass)
    for group in range(groups):
        rates[groups + group] = 0.0
        if web.food[group] > 0:
            time = scratch.time[group]
            hunger = web.food[group] * scratch.relative[group] / scratch.food[group] - 1
            bound = LONGEST_FEEDING if hunger > 0 else SHORTEST_FEEDING
            rates[groups + group] = MONTHS * web.feeding_adjustment * min(hunger, 1e6) * (bound - time) / (bound - 1)


@vector_kernel
def derivative(web: Web, year: Year, state: Floats, scratch: Scratch, rates: Floats) -> None:
    groups = len(web.biomass)
    _unpack(web, state, scratch)
    if len(state) == groups and len(web.habitats) == 0:
        _feed_plainly(web, year, scratch)
    else:
        _feed(web, year, scratch)
    for pool in range(len(web.pools)):
        inflow = 0.0
        for group in range(groups):
            relative = scratch.relative[group]
            waste = year.dying[group] * scratch.time[group] * relative + web.egested_share[group] * scratch.food[group]
            inflow += web.fate[pool, group] * waste + year.discarded[pool, group] * relative
        scratch.change[web.pools[pool]] += inflow
    for group in range(groups):
        relative = scratch.relative[group]
        gain = web.growth_efficiency[group] * scratch.food[group] + year.production[group] * 2 * relative / (
            1 + relative
        )
        loss = (year.dying[group] * scratch.time[group] + year.removed[group]) * relative
        rates[group] = (scratch.change[group] + gain - loss) / (web.biomass[group] * relative)
    if len(state) > groups:
        _adjust_feeding_time(web, scratch, rates)


@vector_kernel
def _add_feeding_slopes(web: Web, year: Year, scratch: Scratch, slopes: Floats) -> None:
    """Slopes are d(flow) / d(log biomass). The last row and column take the imports' share, which is dropped."""
    of_food = np.empty(len(slopes))
    for predator in range(len(web.biomass)):
        hunters, own = scratch.relative[predator], 0.0
        of_food[:] = 0.0
        for link in range(web.first[predator], web.first[predator + 1]):
            prey, v = web.prey[link], year.vulnerability[link]
            crowding = 1 / (v - 1 + hunters)
            flow = web.eaten[link] * scratch.offered[prey] * hunters * v * crowding
            by_prey, by_predator = flow * (1 - scratch.offered[prey] / HANDLING), flow * (v - 1) * crowding
            slopes[prey, prey] -= by_prey
            slopes[prey, predator] -= by_predator
            of_food[prey] = by_prey
            own += by_predator
        of_food[predator] += own
        for column in range(len(of_food)):
            slopes[predator, column] += web.growth_efficiency[predator] * of_food[column]
        for pool in range(len(web.pools)):
            egested, row = web.fate[pool, predator] * web.egested_share[predator], slopes[web.pools[pool]]
            for column in range(len(of_food)):
                row[column] += egested * of_food[column]


@vector_kernel
def _analytic_jacobian(web: Web, year: Year, scratch: Scratch, rates: Floats, matrix: Floats) -> None:
    groups = len(web.biomass)
    slopes = np.zeros((groups + 1, groups + 1))
    _add_feeding_slopes(web, year, scratch, slopes)
    for group in range(groups):
        relative = scratch.relative[group]
        own = year.production[group] * 2 / (1 + relative) ** 2 - year.dying[group] - year.removed[group]
        slopes[group, group] += own * relative
        for pool in range(len(web.pools)):
            dead = web.fate[pool, group] * year.dying[group] + year.discarded[pool, group]
            slopes[web.pools[pool], group] += dead * relative
    for row in range(groups):
        scale = 1 / (web.biomass[row] * scratch.relative[row])
        for column in range(groups):
            matrix[row, column] = slopes[row, column] * scale
        matrix[row, row] -= rates[row]


@kernel
def jacobian(web: Web, year: Year, state: Floats, scratch: Scratch, rates: Floats, matrix: Floats) -> None:
    """Call it right after `derivative` at the same state. The optional terms use differences, which are slower."""
    if len(state) == len(web.biomass) and len(web.habitats) == 0:
        _analytic_jacobian(web, year, scratch, rates, matrix)
        return
    nudge, nudged, moved = 1e-7, state.copy(), np.empty(len(state))
    for column in range(len(state)):
        nudged[column] += nudge
        derivative(web, year, nudged, scratch, moved)
        nudged[column] = state[column]
        for row in range(len(state)):
            matrix[row, column] = (moved[row] - rates[row]) / nudge
