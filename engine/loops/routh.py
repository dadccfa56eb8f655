"""Compiled tests of stability for drawn link strengths. They are several times quicker than eigenvalues."""

import numpy as np

from baraza.engine.compiled import vector_kernel
from baraza.engine.linear import Index, factorise
from baraza.engine.values import Flags, Floats, Ints

MARGIN = 1e-9  # so that rounding cannot pass a system that is only neutral
NO_EFFECT = 1e-13  # of the largest response


@vector_kernel
def _to_hessenberg(matrix: Floats, factors: Floats) -> None:
    """By elimination with pivoting, which keeps the eigenvalues."""
    size = Index(len(matrix))
    for pivot in range(Index(1), size):
        column, best, after = Index(pivot - Index(1)), pivot, Index(pivot + Index(1))
        for row in range(after, size):
            if abs(matrix[row, column]) > abs(matrix[best, column]):
                best = row
        if matrix[best, column] == 0:
            continue
        if best != pivot:
            for k in range(size):
                matrix[best, k], matrix[pivot, k] = matrix[pivot, k], matrix[best, k]
            for k in range(size):
                matrix[k, best], matrix[k, pivot] = matrix[k, pivot], matrix[k, best]
        for row in range(after, size):
            factor = factors[row] = matrix[row, column] / matrix[pivot, column]
            if factor != 0:
                for k in range(pivot, size):
                    matrix[row, k] -= factor * matrix[pivot, k]
        for row in range(size):
            total = 0.0
            for k in range(after, size):
                total += factors[k] * matrix[row, k]
            matrix[row, pivot] += total


@vector_kernel
def _polynomial(matrix: Floats, minors: Floats) -> None:
    """Row k of `minors` gets the characteristic polynomial of the first k variables, lowest power first."""
    minors[0, 0] = 1.0
    for last in range(len(matrix)):
        minors[last + 1, 0] = 0.0
        for power in range(last + 1):
            minors[last + 1, power + 1] = minors[last, power]
        chain = 1.0
        for row in range(last, -1, -1):
            weight = chain * matrix[row, last]
            for power in range(row + 1):
                minors[last + 1, power] -= weight * minors[row, power]
            chain *= matrix[row, row - 1]


@vector_kernel
def _passes_routh(coefficients: Floats) -> bool:
    for top in range(len(coefficients) - 1, 0, -1):
        if not coefficients[top - 1] > 0:
            return False
        ratio = coefficients[top] / coefficients[top - 1]
        for power in range(top - 2, 0, -2):
            coefficients[power] -= ratio * coefficients[power - 1]
    return True


@vector_kernel
def are_stable(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Flags:
    """For each row of signed strengths by link."""
    stable, matrix = np.empty(len(strengths), np.bool_), np.empty((size, size))
    minors, factors = np.zeros((size + 1, size + 1)), np.empty(size)
    for draw in range(len(strengths)):
        matrix[:] = 0.0
        for link in range(len(effects)):
            matrix[effects[link], causes[link]] = strengths[draw, link]
        for k in range(size):
            matrix[k, k] += MARGIN
        _to_hessenberg(matrix, factors)
        _polynomial(matrix, minors)
        stable[draw] = _passes_routh(minors[size])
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
