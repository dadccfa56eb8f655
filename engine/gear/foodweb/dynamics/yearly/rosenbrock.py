"""A stiff, error-controlled integrator: the fourth-order Rosenbrock method RODAS of Hairer and Wanner."""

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
STAGE_STATES = np.array([
    [0, 0, 0, 0, 0],
    [1.544, 0, 0, 0, 0],
    [0.9466785280815826, 0.2557011698983284, 0, 0, 0],
    [3.314825187068521, 2.896124015972201, 0.9986419139977817, 0, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 0],
    [1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1],
])  # fmt: skip
STAGE_SLOPES = np.array([
    [0, 0, 0, 0, 0],
    [-5.6688, 0, 0, 0, 0],
    [-2.430093356833875, -0.2063599157091915, 0, 0, 0],
    [-0.1073529058151375, -9.594562251023355, -20.47028614809616, 0, 0],
    [7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616, 0],
    [8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054],
])  # fmt: skip
INTERPOLATION = np.array([
    [10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568823, 1.025137723295662],
    [-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872],
])  # fmt: skip
GAUSS_POINTS = (0.5 - math.sqrt(3) / 6, 0.5 + math.sqrt(3) / 6)

FIRST_CHANGE = 0.1  # of a biomass, at its present rate, in the first step after effort has changed
LONGEST_STEP = 25.0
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
    """Fill `stages` and `end`, and return the largest estimated error."""
    size = len(state)
    matrix, pivots = np.empty((size, size)), np.empty(size, np.int64)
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
    """Add one step to the years that it covers, from the method's own interpolant."""
    for group in range(ends.shape[1]):
        bend, twist = 0.0, 0.0
        for stage in range(5):
            bend += INTERPOLATION[0, stage] * stages[stage, group]
            twist += INTERPOLATION[1, stage] * stages[stage, group]
        for year in range(int(start), math.ceil(stop)):
            a, b = max(start, year), min(stop, year + 1.0)
            for point in (GAUSS_POINTS[0], GAUSS_POINTS[1], 1.0):
                at = (a + point * (b - a) - start) / (stop - start)
                log = state[group] * (1 - at) + at * (end[group] + (1 - at) * (bend + at * twist))
                if point < 1:
                    means[year, group] += (b - a) / 2 * math.exp(log)
                elif b == year + 1:
                    ends[year, group] = math.exp(log)


@kernel
def _advance(
    web: Web, year: Year, state: Floats, time: float, stop: float, tolerance: float, ends: Floats, means: Floats
) -> float:
    """Integrate while nothing outside changes. Returns the time reached, which is short of `stop` on failure."""
    size, scratch = len(state), make_scratch(len(web.biomass))
    rates, slopes, stages, end = np.empty(size), np.empty((size, size)), np.empty((6, size)), np.empty(size)
    step, moved, attempts, began = LONGEST_STEP, True, 0, time
    while time < stop and attempts < MOST_STEPS_A_YEAR * (1 + time - began) and step > 1e-14:
        if moved:
            derivative(web, year, state, scratch, rates)
            jacobian(web, year, state, scratch, rates, slopes)
        if attempts == 0:
            step = min(step, FIRST_CHANGE / np.abs(rates).max())
        reach = stop if time + 1.1 * step >= stop else time + step
        error = _try_step(web, year, scratch, state, rates, slopes, reach - time, stages, end) / tolerance
        step = min((reach - time) * min(max(0.9 * error**-0.25, 0.1), 6.0 if moved else 1.0), LONGEST_STEP)
        moved, attempts = error <= 1, attempts + 1
        if moved:
            _record(state, end, stages, time, reach, ends, means)
            time = reach
            for k in range(size):
                state[k] = max(end[k], LOWEST_LOG)
    return time


@kernel
def _same_year(effort: Floats, forcing: Floats, one: int, other: int) -> bool:
    same = forcing[one] == forcing[other]
    for gear in range(effort.shape[1]):
        same &= effort[one, gear] == effort[other, gear]
    return same


@kernel
def integrate(
    web: Web, vulnerability: Floats, effort: Floats, forcing: Floats, tolerance: float
) -> tuple[Floats, Floats, float]:
    """Relative biomass at the end of each year, its mean over each year, and the time that the run reached."""
    years, groups = len(effort), len(web.biomass)
    ends, means = np.zeros((years, groups)), np.zeros((years, groups))
    state = np.zeros(2 * groups if web.feeding_adjustment else groups)
    start = 0
    for stop in range(1, years + 1):
        if stop == years or not _same_year(effort, forcing, start, stop):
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
    eaten: Floats,
    vulnerabilities: Floats,
    effort: Floats,
    forcing: Floats,
    tolerance: float,
    year: int,
) -> Floats:
    """One year's [end or mean, setting, draw, group]. A run that broke down is NaN."""
    found = np.empty((2, len(vulnerabilities), len(flows), len(web.biomass)))
    for draw in range(len(flows)):
        varied = with_flows(web, eaten[draw], flows[draw])
        for setting in range(len(vulnerabilities)):
            ends, means, reached = integrate(varied, vulnerabilities[setting, draw], effort, forcing, tolerance)
            for group in range(len(web.biomass)):
                found[0, setting, draw, group] = ends[year, group] if reached == len(effort) else np.nan
                found[1, setting, draw, group] = means[year, group] if reached == len(effort) else np.nan
    return found
