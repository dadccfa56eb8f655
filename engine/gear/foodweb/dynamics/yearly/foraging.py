"""Ecosim's rates of change and their Jacobian, compiled (Rehren and others 2022, Eq. 1 and 2).

A group i changes by its growth, less what predators, fishing and other causes take (Walters and others 1997)::

    dB_i/dt = g_i Σ_k Q_ki + P_i − Σ_j Q_ij + I_i − (M0_i + F_i + e_i) B_i

Predator j eats prey i in a foraging arena (Ahrens and others 2012), and plants level off as they crowd::

    Q_ij = Q0_ij · y_i D / (D − 1 + y_i) · y_j v_ij / (v_ij − 1 + y_j)
    P_i  = B0_i PB_i · 2 y_i / (1 + y_i)

B is biomass in t/km², and y is B over its start B0. Consumption Q, its start Q0, primary production P and
immigration I are t/km² a year. Other mortality M0, fishing mortality F and the emigration rate e are per year.
The growth efficiency g = PB / QB, the vulnerability v and the handling parameter D have no unit.

The state is ln y, so that no biomass can go negative and a collapsed group recovers accurately. With feeding time
switched on, the logarithms of the feeding times follow. A flow is given at the starting biomass, and multiplied by y.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from baraza.engine.compute.kernels import kernel, vector_kernel
from baraza.engine.values import Floats, Ints

HANDLING = 1000.0  # D: so high that handling time hardly limits what a predator eats
LOWEST_LOG = -200.0  # the product of two such biomasses still fits a float
SHORTEST_FEEDING = 0.01  # of the feeding time at the start
LONGEST_FEEDING = 2.0
MONTHS = 12


class Web(NamedTuple):
    """A balanced food web as arrays. Flows are t/km² a year, and an array is by group unless it says otherwise.

    Predator j's feeding links run from `first_link[j]` up to `first_link[j + 1]`. Imported food is the prey after the
    last group.
    """

    first_link: NDArray[np.uint32]
    prey: NDArray[np.uint32]  # by link
    consumption: Floats  # by link: Q0
    biomass: Floats  # B0, t/km²
    food: Floats  # all that the group eats
    growth_efficiency: Floats  # g: production for each unit of food
    egested_share: Floats  # of the food
    primary_production: Floats
    other_deaths: Floats  # M0 B0; for a detritus pool, its surplus
    emigration: Floats
    immigration: Floats
    pools: Ints  # the groups that are detritus
    fate: Floats  # [pool, group]: the share of the group's dead and waste that the pool receives
    catch: Floats  # [gear, group]: landings and dead discards
    discards: Floats  # [gear, group]
    discard_fate: Floats  # [gear, pool]
    feeding_adjustment: float  # how fast feeding time follows hunger; 0 switches it off
    habitats: Ints  # the groups that shelter others
    shelter: Floats  # [habitat, prey]: the strength of the shelter
    damage: Floats  # [gear, group]: the share of a habitat's other mortality that the gear causes


@kernel
def with_flows(web: Web, consumption: Floats, flows: Floats) -> Web:
    """Return another draw of the same model. `flows` holds the fields from `biomass` to `immigration`, as rows."""
    return Web(
        first_link=web.first_link,
        prey=web.prey,
        consumption=consumption,
        biomass=flows[0],
        food=flows[1],
        growth_efficiency=flows[2],
        egested_share=flows[3],
        primary_production=flows[4],
        other_deaths=flows[5],
        emigration=flows[6],
        immigration=flows[7],
        pools=web.pools,
        fate=web.fate,
        catch=web.catch,
        discards=web.discards,
        discard_fate=web.discard_fate,
        feeding_adjustment=web.feeding_adjustment,
        habitats=web.habitats,
        shelter=web.shelter,
        damage=web.damage,
    )


class Year(NamedTuple):
    """The flows that depend on a year's effort and forcing, in t/km² a year at the starting biomass."""

    vulnerability: Floats  # by link
    primary_production: Floats
    other_deaths: Floats
    removals: Floats  # catch and emigration
    discards: Floats  # [pool, group]


class Scratch(NamedTuple):
    """Working arrays by group, with one more place for imported food. `derivative` fills them."""

    relative_biomass: Floats  # y
    feeding_time: Floats  # over its start
    exposure: Floats  # to predators, which rises above 1 as the habitat shrinks
    availability: Floats  # as prey: y D / (D − 1 + y)
    food: Floats  # t/km² a year
    net_inflow: Floats  # immigration and a pool's inflow, less what predators eat


@kernel
def make_scratch(groups: int) -> Scratch:
    size = groups + 1
    return Scratch(np.ones(size), np.ones(size), np.ones(size), np.ones(size), np.ones(size), np.ones(size))


@kernel
def make_year(web: Web, vulnerability: Floats, effort: Floats, forcing: float) -> Year:
    """Scale the flows by each gear's effort and by the forcing on primary production. Both are 1 in the balance."""
    groups = len(web.biomass)
    production = web.primary_production.copy()
    other_deaths = web.other_deaths.copy()
    removals = web.emigration.copy()
    discards = np.zeros((len(web.pools), groups))
    for group in range(groups):
        production[group] *= forcing
        for gear in range(len(effort)):
            removals[group] += effort[gear] * web.catch[gear, group]
            other_deaths[group] += (effort[gear] - 1) * web.damage[gear, group] * web.other_deaths[group]
            for pool in range(len(web.pools)):
                discards[pool, group] += effort[gear] * web.discards[gear, group] * web.discard_fate[gear, pool]
    return Year(vulnerability, production, other_deaths, removals, discards)


@kernel
def _unpack(web: Web, state: Floats, scratch: Scratch) -> None:
    """Turn the logarithms in `state` into relative biomass, feeding time and exposure.

    A habitat at relative biomass y, whose shelter has the strength s, multiplies exposure by (1 + s) / (1 + s y).
    """
    groups = len(web.biomass)
    for group in range(groups):
        relative = math.exp(max(state[group], LOWEST_LOG))
        scratch.relative_biomass[group] = relative
        scratch.availability[group] = relative * HANDLING / (HANDLING - 1 + relative)
        scratch.net_inflow[group] = web.immigration[group]
        scratch.exposure[group] = 1.0
    for group in range(len(state) - groups):
        scratch.feeding_time[group] = math.exp(state[groups + group])
    for habitat in range(len(web.habitats)):
        for group in range(groups):
            strength = web.shelter[habitat, group]
            scratch.exposure[group] *= (1 + strength) / (1 + strength * scratch.relative_biomass[web.habitats[habitat]])


@vector_kernel
def _feed_plainly(web: Web, year: Year, scratch: Scratch) -> None:
    """Do as `_feed` without feeding time and habitats, which is the usual case and twice as quick."""
    for predator in range(len(web.biomass)):
        predators = scratch.relative_biomass[predator]
        food = 0.0
        for link in range(web.first_link[predator], web.first_link[predator + 1]):
            prey = web.prey[link]
            v = year.vulnerability[link]
            flow = web.consumption[link] * scratch.availability[prey] * predators * v / (v - 1 + predators)
            food += flow
            scratch.net_inflow[prey] -= flow
        scratch.food[predator] = food


@vector_kernel
def _feed(web: Web, year: Year, scratch: Scratch) -> None:
    """Add each link's consumption to its predator's food, and take it from its prey.

    With the feeding times T and the prey's exposure X, the arena's factor y_j v / (v − 1 + y_j) becomes::

        2 y_j T_j · T_i X_i · v / ((v − 1)(1 + T_i X_i) + 2 y_j T_j X_i)
    """
    for predator in range(len(web.biomass)):
        hunting = 2 * scratch.relative_biomass[predator] * scratch.feeding_time[predator]
        food = 0.0
        for link in range(web.first_link[predator], web.first_link[predator + 1]):
            prey = web.prey[link]
            v = year.vulnerability[link]
            exposure = scratch.exposure[prey]
            in_the_open = scratch.feeding_time[prey] * exposure
            arena = hunting * in_the_open * v / ((v - 1) * (1 + in_the_open) + hunting * exposure)
            flow = web.consumption[link] * scratch.availability[prey] * arena
            food += flow
            scratch.net_inflow[prey] -= flow
        scratch.food[predator] = food


@kernel
def _adjust_feeding_time(web: Web, scratch: Scratch, rates: Floats) -> None:
    """Set d(ln T)/dt = 12 a (q0 / q − 1), per year: EwE's monthly step in continuous form.

    T is feeding time, a its adjustment, q the food for each unit of biomass, and q0 its start. The change slows to
    nothing at the bounds of T, in place of being clipped.
    """
    groups = len(web.biomass)
    for group in range(groups):
        rates[groups + group] = 0.0
        if web.food[group] > 0:
            time = scratch.feeding_time[group]
            hunger = web.food[group] * scratch.relative_biomass[group] / scratch.food[group] - 1
            bound = LONGEST_FEEDING if hunger > 0 else SHORTEST_FEEDING
            rates[groups + group] = MONTHS * web.feeding_adjustment * min(hunger, 1e6) * (bound - time) / (bound - 1)


@vector_kernel
def derivative(web: Web, year: Year, state: Floats, scratch: Scratch, rates: Floats) -> None:
    """Fill `rates` with the change of `state` per year, which for a biomass is (dB/dt) / B."""
    groups = len(web.biomass)
    _unpack(web, state, scratch)
    if len(state) == groups and len(web.habitats) == 0:
        _feed_plainly(web, year, scratch)
    else:
        _feed(web, year, scratch)
    for pool in range(len(web.pools)):
        inflow = 0.0
        for group in range(groups):
            relative = scratch.relative_biomass[group]
            dead = year.other_deaths[group] * scratch.feeding_time[group] * relative
            egested = web.egested_share[group] * scratch.food[group]
            inflow += web.fate[pool, group] * (dead + egested) + year.discards[pool, group] * relative
        scratch.net_inflow[web.pools[pool]] += inflow
    for group in range(groups):
        relative = scratch.relative_biomass[group]
        growth = web.growth_efficiency[group] * scratch.food[group]
        primary_production = year.primary_production[group] * 2 * relative / (1 + relative)
        gain = growth + primary_production
        loss = (year.other_deaths[group] * scratch.feeding_time[group] + year.removals[group]) * relative
        rates[group] = (scratch.net_inflow[group] + gain - loss) / (web.biomass[group] * relative)
    if len(state) > groups:
        _adjust_feeding_time(web, scratch, rates)


@vector_kernel
def _add_feeding_slopes(web: Web, year: Year, scratch: Scratch, slopes: Floats) -> None:
    """Add what feeding contributes to `slopes`, which is d(the row's dB/dt) / d(the column's ln B).

    The last row and column take the imports' share, which is dropped.
    """
    food_slopes = np.empty(len(slopes))
    for predator in range(len(web.biomass)):
        predators = scratch.relative_biomass[predator]
        own_slope = 0.0
        food_slopes[:] = 0.0
        for link in range(web.first_link[predator], web.first_link[predator + 1]):
            prey = web.prey[link]
            v = year.vulnerability[link]
            crowding = 1 / (v - 1 + predators)
            flow = web.consumption[link] * scratch.availability[prey] * predators * v * crowding
            by_prey = flow * (1 - scratch.availability[prey] / HANDLING)
            by_predator = flow * (v - 1) * crowding
            slopes[prey, prey] -= by_prey
            slopes[prey, predator] -= by_predator
            food_slopes[prey] = by_prey
            own_slope += by_predator
        food_slopes[predator] += own_slope
        for column in range(len(food_slopes)):
            slopes[predator, column] += web.growth_efficiency[predator] * food_slopes[column]
        for pool in range(len(web.pools)):
            egested = web.fate[pool, predator] * web.egested_share[predator]
            pool_slopes = slopes[web.pools[pool]]
            for column in range(len(food_slopes)):
                pool_slopes[column] += egested * food_slopes[column]


@vector_kernel
def _analytic_jacobian(web: Web, year: Year, scratch: Scratch, rates: Floats, matrix: Floats) -> None:
    """Fill `matrix` with the exact slopes of each group's (dB/dt) / B against each log biomass, per year.

    It holds for a web without feeding time or habitats. `rates` and `scratch` come from `derivative` at this state.
    """
    groups = len(web.biomass)
    slopes = np.zeros((groups + 1, groups + 1))
    _add_feeding_slopes(web, year, scratch, slopes)
    for group in range(groups):
        relative = scratch.relative_biomass[group]
        production_slope = year.primary_production[group] * 2 / (1 + relative) ** 2
        own_slope = production_slope - year.other_deaths[group] - year.removals[group]
        slopes[group, group] += own_slope * relative
        for pool in range(len(web.pools)):
            dead = web.fate[pool, group] * year.other_deaths[group] + year.discards[pool, group]
            slopes[web.pools[pool], group] += dead * relative
    # From the slopes of dB/dt to those of (dB/dt) / B.
    for row in range(groups):
        per_biomass = 1 / (web.biomass[row] * scratch.relative_biomass[row])
        for column in range(groups):
            matrix[row, column] = slopes[row, column] * per_biomass
        matrix[row, row] -= rates[row]


@kernel
def jacobian(web: Web, year: Year, state: Floats, scratch: Scratch, rates: Floats, matrix: Floats) -> None:
    """Fill `matrix` with d(the row's rate) / d(the column's state). Call it right after `derivative` at that state.

    With feeding time or habitats it uses finite differences, which are slower.
    """
    if len(state) == len(web.biomass) and len(web.habitats) == 0:
        _analytic_jacobian(web, year, scratch, rates, matrix)
        return
    nudge = 1e-7
    nudged_state = state.copy()
    nudged_rates = np.empty(len(state))
    for column in range(len(state)):
        nudged_state[column] += nudge
        derivative(web, year, nudged_state, scratch, nudged_rates)
        nudged_state[column] = state[column]
        for row in range(len(state)):
            matrix[row, column] = (nudged_rates[row] - rates[row]) / nudge
