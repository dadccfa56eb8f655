"""A stiff, error-controlled integrator: the fourth-order Rosenbrock method RODAS (Hairer and Wanner 1996).

A step of h years from the state x solves six linear systems that share one matrix::

    (I / (γ h) − J) u_s = f(x + Σ_r a_sr u_r) + Σ_r c_sr u_r / h

f gives Ecosim's rates of change, J is its Jacobian at x, and r runs over the stages before s. The new state is the
last stage's argument of f plus u_6, and u_6 is also the estimate of the step's error.
"""

import math

import numpy as np

from baraza.engine.compute.kernels import kernel, vector_kernel
from baraza.engine.compute.lu import factorise, solve
from baraza.engine.gear.foodweb.dynamics.yearly.foraging import (
    LOWEST_LOG,
    Scratch,
    Web,
    Year,
    derivative,
    jacobian,
    make_scratch,
    make_year,
    with_flows,
)
from baraza.engine.values import Floats

GAMMA = 0.25
# a_sr
STAGE_STATES = np.array([
    [0, 0, 0, 0, 0],
    [1.544, 0, 0, 0, 0],
    [0.9466785280815826, 0.2557011698983284, 0, 0, 0],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1],
])  # fmt: skip
# c_sr
STAGE_SLOPES = np.array([
    [0, 0, 0, 0, 0],
    [-5.6688, 0, 0, 0, 0],
    [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616, 0],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
])  # fmt: skip
# The weights of the stages in the quadratic and the cubic term of the state within a step.
INTERPOLATION = np.array([
    [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
    [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
])  # fmt: skip
GAUSS_POINTS = (0.5 - math.sqrt(3) / 6, 0.5 + math.sqrt(3) / 6)  # where an interval is sampled for its mean

FIRST_CHANGE = 0.1  # of a biomass, at its present rate, in the first step after effort has changed
LONGEST_STEP = 25.0  # years
MOST_STEPS_A_YEAR = 4000
HIGHEST_LOG = 40.0  # a biomass this far above its start has run away


@vector_kernel
def _try_step(
    web: Web,
    year: Year,
    scratch: Scratch,
    state: Floats,
    rates: Floats,
    slopes: Floats,
    step: float,
    stages: Floats,
    end: Floats,
) -> float:
    """Try a step of `step` years. Fill `stages` with each u and `end` with the new state, and return the largest error.

    `rates` and `slopes` are f and J at `state`.
    """
    size = len(state)
    matrix = np.empty((size, size))
    pivots = np.empty(size, np.int64)
    for row in range(size):
        for column in range(size):
            matrix[row, column] = -slopes[row, column]
        matrix[row, row] += 1 / (GAMMA * step)
        stages[0, row] = rates[row]
    factorise(matrix, pivots)
    solve(matrix, pivots, stages[0])
    for stage in range(1, 6):
        for k in range(size):
            end[k] = state[k]
        for earlier in range(stage):
            for k in range(size):
                end[k] += STAGE_STATES[stage, earlier] * stages[earlier, k]
        derivative(web, year, end, scratch, stages[stage])
        for earlier in range(stage):
            weight = STAGE_SLOPES[stage, earlier] / step
            for k in range(size):
                stages[stage, k] += weight * stages[earlier, k]
        solve(matrix, pivots, stages[stage])
    error = 0.0
    for k in range(size):
        end[k] += stages[5, k]
        error = max(error, abs(stages[5, k])) if end[k] < HIGHEST_LOG else math.inf
    return error


@kernel
def _record(state: Floats, end: Floats, stages: Floats, start: float, stop: float, ends: Floats, means: Floats) -> None:
    """Add the step from `start` to `stop` to the year ends and yearly means, by the method's own interpolant."""
    for group in range(ends.shape[1]):
        quadratic = 0.0
        cubic = 0.0
        for stage in range(5):
            quadratic += INTERPOLATION[0, stage] * stages[stage, group]
            cubic += INTERPOLATION[1, stage] * stages[stage, group]
        for year in range(int(start), math.ceil(stop)):
            since = max(start, year)
            until = min(stop, year + 1.0)
            for point in (GAUSS_POINTS[0], GAUSS_POINTS[1], 1.0):
                share = (since + point * (until - since) - start) / (stop - start)  # of the step
                curve = (1 - share) * (quadratic + share * cubic)
                log_biomass = state[group] * (1 - share) + share * (end[group] + curve)
                if point < 1:
                    means[year, group] += (until - since) / 2 * math.exp(log_biomass)
                elif until == year + 1:
                    ends[year, group] = math.exp(log_biomass)


@kernel
def _advance(
    web: Web, year: Year, state: Floats, time: float, stop: float, tolerance: float, ends: Floats, means: Floats
) -> float:
    """Integrate while effort and forcing hold still. Return the time reached, which is short of `stop` on failure."""
    size = len(state)
    scratch = make_scratch(len(web.biomass))
    rates = np.empty(size)
    slopes = np.empty((size, size))
    stages = np.empty((6, size))
    end = np.empty(size)
    step = LONGEST_STEP
    accepted = True
    attempts = 0
    began = time
    while time < stop and attempts < MOST_STEPS_A_YEAR * (1 + time - began) and step > 1e-14:
        if accepted:
            derivative(web, year, state, scratch, rates)
            jacobian(web, year, state, scratch, rates, slopes)
        if attempts == 0:
            step = min(step, FIRST_CHANGE / np.abs(rates).max())
        next_time = stop if time + 1.1 * step >= stop else time + step
        error = _try_step(web, year, scratch, state, rates, slopes, next_time - time, stages, end) / tolerance
        # The error goes with the fourth power of the step, which may not grow right after a rejection.
        most_growth = 6.0 if accepted else 1.0
        growth = min(max(0.9 * error**-0.25, 0.1), most_growth)
        step = min((next_time - time) * growth, LONGEST_STEP)
        accepted = error <= 1
        attempts += 1
        if accepted:
            _record(state, end, stages, time, next_time, ends, means)
            time = next_time
            for k in range(size):
                state[k] = max(end[k], LOWEST_LOG)
    return time


@kernel
def _years_are_alike(effort: Floats, forcing: Floats, one: int, other: int) -> bool:
    alike = forcing[one] == forcing[other]
    for gear in range(effort.shape[1]):
        alike &= effort[one, gear] == effort[other, gear]
    return alike


@kernel
def integrate(
    web: Web, vulnerability: Floats, effort: Floats, forcing: Floats, tolerance: float
) -> tuple[Floats, Floats, float]:
    """Run Ecosim from the balance, for as many years as `effort` has.

    Parameters
    ----------
    web
        The balanced food web.
    vulnerability
        By feeding link.
    effort
        As [year, gear], over the effort in the balance.
    forcing
        Each year's multiplier on primary production.
    tolerance
        The largest error of a step, in the logarithm of any biomass.

    Returns
    -------
    tuple
        Biomass over its start at the end of each year, and its mean over each year, both as [year, group]. Then the
        time that the run reached, in years, which is short of the end if it broke down.
    """
    years = len(effort)
    groups = len(web.biomass)
    ends = np.zeros((years, groups))
    means = np.zeros((years, groups))
    state = np.zeros(2 * groups if web.feeding_adjustment else groups)
    start = 0
    for stop in range(1, years + 1):
        if stop == years or not _years_are_alike(effort, forcing, start, stop):
            year = make_year(web, vulnerability, effort[start], forcing[start])
            reached = _advance(web, year, state, float(start), float(stop), tolerance, ends, means)
            if reached < stop:
                return ends, means, reached
            start = stop
    return ends, means, float(years)


@kernel
def integrate_each(
    web: Web,
    flows: Floats,
    consumption: Floats,
    vulnerabilities: Floats,
    effort: Floats,
    forcing: Floats,
    tolerance: float,
    year: int,
) -> Floats:
    """Run each draw under each setting, and return one year's relative biomass as [end or mean, setting, draw, group].

    `flows` is [draw, field, group], `consumption` is [draw, link], and `vulnerabilities` is [setting, draw, link].
    A run that broke down is NaN.
    """
    biomass = np.empty((2, len(vulnerabilities), len(flows), len(web.biomass)))
    for draw in range(len(flows)):
        drawn_web = with_flows(web, consumption[draw], flows[draw])
        for setting in range(len(vulnerabilities)):
            ends, means, reached = integrate(drawn_web, vulnerabilities[setting, draw], effort, forcing, tolerance)
            finished = reached == len(effort)
            for group in range(len(web.biomass)):
                biomass[0, setting, draw, group] = ends[year, group] if finished else np.nan
                biomass[1, setting, draw, group] = means[year, group] if finished else np.nan
    return biomass
