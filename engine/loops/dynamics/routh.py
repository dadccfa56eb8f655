"""Compiled tests of stability for drawn link strengths. They are several times quicker than eigenvalues."""

import math

import numpy as np

from baraza.engine.compute.kernels import vector_kernel
from baraza.engine.compute.lu import Index, factorise
from baraza.engine.values import Flags, Floats, Ints

LANES = 32
MARGIN = 1e-9  # so that rounding cannot pass a system that is only neutral
NO_EFFECT = 1e-13  # of the largest response


@vector_kernel
def _find_mirror(matrix: Floats, pivot: int, mirror: Floats, scale: Floats) -> None:
    """The reflection I − scale · mirror · mirrorᵀ that would empty the column before `pivot`, below that row."""
    lanes, column = Index(len(scale)), Index(pivot - Index(1))
    scale[:] = 0.0
    for row in range(pivot, Index(len(matrix))):
        for lane in range(lanes):
            mirror[row, lane] = matrix[row, column, lane]
            scale[lane] += mirror[row, lane] ** 2
    for lane in range(lanes):
        length = math.copysign(math.sqrt(scale[lane]), mirror[pivot, lane])
        mirror[pivot, lane] += length
        matrix[pivot, column, lane] = -length
        scale[lane] = 1 / (length * mirror[pivot, lane]) if scale[lane] > 1e-200 else 0.0


@vector_kernel
def _to_hessenberg(matrix: Floats, mirror: Floats, scale: Floats, along: Floats) -> None:
    """By reflections, which keep the eigenvalues and need no pivoting, so that all lanes do the same.

    What lies below the subdiagonal is never read again, and is not set to zero.
    """
    size, lanes = Index(len(matrix)), Index(len(scale))
    for pivot in range(Index(1), Index(size - Index(1))):
        _find_mirror(matrix, pivot, mirror, scale)
        for column in range(pivot, size):
            along[:] = 0.0
            for k in range(pivot, size):
                for lane in range(lanes):
                    along[lane] += mirror[k, lane] * matrix[k, column, lane]
            for k in range(pivot, size):
                for lane in range(lanes):
                    matrix[k, column, lane] -= mirror[k, lane] * along[lane] * scale[lane]
        for row in range(size):
            along[:] = 0.0
            for k in range(pivot, size):
                for lane in range(lanes):
                    along[lane] += mirror[k, lane] * matrix[row, k, lane]
            for k in range(pivot, size):
                for lane in range(lanes):
                    matrix[row, k, lane] -= mirror[k, lane] * along[lane] * scale[lane]


@vector_kernel
def _polynomial(matrix: Floats, minors: Floats, chain: Floats, weight: Floats) -> None:
    """Row k of `minors` gets the characteristic polynomial of the first k variables, lowest power first."""
    lanes = Index(len(chain))
    minors[0, 0] = 1.0
    for last in range(len(matrix)):
        minors[last + 1, 0], chain[:] = 0.0, 1.0
        for power in range(last + 1):
            for lane in range(lanes):
                minors[last + 1, power + 1, lane] = minors[last, power, lane]
        for row in range(last, -1, -1):
            for lane in range(lanes):
                weight[lane] = chain[lane] * matrix[row, last, lane]
                chain[lane] *= matrix[row, max(row - 1, 0), lane]
            for power in range(row + 1):
                for lane in range(lanes):
                    minors[last + 1, power, lane] -= weight[lane] * minors[row, power, lane]


@vector_kernel
def _routh_column(coefficients: Floats, ratio: Floats) -> None:
    """Turn them into the first column of Routh's table, which is all positive for a stable system."""
    lanes = Index(len(ratio))
    for top in range(len(coefficients) - 1, 2, -1):
        for lane in range(lanes):
            ratio[lane] = coefficients[top, lane] / coefficients[top - 1, lane]
        for power in range(top - 2, 0, -2):
            for lane in range(lanes):
                coefficients[power, lane] -= ratio[lane] * coefficients[power - 1, lane]


@vector_kernel
def are_stable(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Flags:
    """For each row of signed strengths by link. Draws lie side by side in lanes, for vector instructions."""
    stable, matrix = np.ones(len(strengths), np.bool_), np.empty((size, size, LANES))
    minors, one, other = np.zeros((size + 1, size + 1, LANES)), np.empty(LANES), np.empty(LANES)
    mirror = np.empty((size, LANES))
    for first in range(0, len(strengths), LANES):
        lanes = min(LANES, len(strengths) - first)
        matrix[:] = 0.0
        for link in range(len(effects)):
            for lane in range(lanes):
                matrix[effects[link], causes[link], lane] = strengths[first + lane, link]
        for k in range(size):
            matrix[k, k] += MARGIN
        _to_hessenberg(matrix, mirror, one, other)
        _polynomial(matrix, minors, one, other)
        _routh_column(minors[size], one)
        for power in range(size):
            for lane in range(lanes):
                stable[first + lane] &= minors[size, power, lane] > 0
    return stable


@vector_kernel
def _subtract(matrix: Floats, row: int | np.uint64, factor: float, other: int) -> None:
    if factor != 0:
        for k in range(Index(len(matrix))):
            matrix[row, k] -= factor * matrix[other, k]


@vector_kernel
def _invert(factors: Floats, pivots: Ints, inverse: Floats) -> None:
    size = Index(len(factors))
    inverse[:] = 0.0
    for row in range(size):
        inverse[row, row] = 1.0
    for row in range(size):
        for k in range(size):
            inverse[row, k], inverse[pivots[row], k] = inverse[pivots[row], k], inverse[row, k]
    for row in range(size):
        for earlier in range(row):
            _subtract(inverse, row, factors[row, earlier], earlier)
    for done in range(size):
        last = Index(size - Index(1) - done)
        for later in range(Index(last + Index(1)), size):
            _subtract(inverse, last, factors[last, later], later)
        for k in range(size):
            inverse[last, k] *= factors[last, last]


@vector_kernel
def responses(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Floats:
    """−A⁻¹ as [draw, response, press], with rounding noise set to zero."""
    found, matrix, inverse = (
        np.empty((len(strengths), size, size), np.float32),
        np.empty((size, size)),
        np.empty((size, size)),
    )
    pivots, flat, stored = np.empty(size, np.int64), inverse.reshape(-1), found.reshape((len(strengths), size * size))
    for draw in range(len(strengths)):
        matrix[:] = 0.0
        for link in range(len(effects)):
            matrix[effects[link], causes[link]] = -strengths[draw, link]
        factorise(matrix, pivots)
        _invert(matrix, pivots, inverse)
        largest = 0.0
        for value in flat:
            largest = max(largest, abs(value))
        for k in range(len(flat)):
            stored[draw, k] = flat[k] if abs(flat[k]) > NO_EFFECT * largest else 0.0
    return found
