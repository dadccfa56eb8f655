"""Compiled tests of stability for drawn link strengths. They are several times quicker than eigenvalues."""

import numpy as np

from baraza.engine.compute.kernels import inner_vector_kernel, vector_kernel
from baraza.engine.compute.lanes import LANES, everywhere, inverse_above, load, signed_root, store
from baraza.engine.compute.lu import Index, factorise
from baraza.engine.values import Flags, Floats, Ints

MARGIN = 1e-9  # so that rounding cannot pass a system that is only neutral
UNSIGNED = 2**63 - 1
NO_EFFECT = 1e-13  # of the largest response


@inner_vector_kernel
def _to_hessenberg(matrix: Floats) -> None:
    """By reflections, which keep the eigenvalues and need no pivoting, so that all lanes do the same.

    Each is I − scale · m · mᵀ, where m lies in the column that it empties. Below the subdiagonal m stays, unread.
    """
    size, zero = len(matrix), everywhere(0.0)
    for pivot in range(1, size - 1):
        mirror, square = pivot - 1, zero
        for k in range(pivot, size):
            square += load(matrix, (k, mirror)) * load(matrix, (k, mirror))
        top = load(matrix, (pivot, mirror))
        length = signed_root(square, top)
        store(matrix, (pivot, mirror), top + length)
        scale = inverse_above(length * (top + length), everywhere(1e-200))
        for column in range(pivot, size):
            along = zero
            for k in range(pivot, size):
                along += load(matrix, (k, mirror)) * load(matrix, (k, column))
            for k in range(pivot, size):
                store(matrix, (k, column), load(matrix, (k, column)) - along * scale * load(matrix, (k, mirror)))
        for row in range(size):
            along = zero
            for k in range(pivot, size):
                along += load(matrix, (k, mirror)) * load(matrix, (row, k))
            for k in range(pivot, size):
                store(matrix, (row, k), load(matrix, (row, k)) - along * scale * load(matrix, (k, mirror)))
        store(matrix, (pivot, mirror), zero - length)


@inner_vector_kernel
def _polynomial(matrix: Floats, minors: Floats) -> None:
    """Row k of `minors` gets the characteristic polynomial of the first k variables, lowest power first."""
    store(minors, (0, 0), everywhere(1.0))
    for last in range(len(matrix)):
        chain, new = everywhere(1.0), minors[last + 1]
        store(new, (0,), everywhere(0.0))
        for power in range(last + 1):
            store(new, (power + 1,), load(minors, (last, power)))
        for row in range(last, -1, -1):
            weight = chain * load(matrix, (row, last))
            chain *= load(matrix, (row, max(row - 1, 0)))
            for power in range(row + 1):
                store(new, (power,), load(new, (power,)) - weight * load(minors, (row, power)))


@inner_vector_kernel
def _routh_column(coefficients: Floats) -> None:
    """Turn them into the first column of Routh's table, which is all positive for a stable system."""
    for top in range(len(coefficients) - 1, 2, -1):
        ratio = load(coefficients, (top,)) / load(coefficients, (top - 1,))
        for power in range(top - 2, 0, -2):
            store(coefficients, (power,), load(coefficients, (power,)) - ratio * load(coefficients, (power - 1,)))


@vector_kernel
def are_stable(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Flags:
    """For each column of signed strengths by link. They lie side by side in lanes, so come in multiples of `LANES`."""
    drawn = strengths.reshape(len(strengths), strengths.shape[1] // LANES, LANES)
    stable, minors = np.ones(drawn.shape[1:], np.bool_), np.empty((size + 1, size + 1, LANES))
    matrix = np.empty((size, size | 1, LANES))  # an odd width spreads a column over the processor's cache
    for group in range(len(stable)):
        matrix.fill(0.0)
        for link in range(len(effects)):
            store(matrix, (effects[link], causes[link]), load(drawn, (link, group)))
        for k in range(size):
            store(matrix, (k, k), load(matrix, (k, k)) + everywhere(MARGIN))
        _to_hessenberg(matrix)
        _polynomial(matrix, minors)
        _routh_column(minors[size])
        for power in range(size):
            for lane in range(LANES):
                stable[group, lane] &= minors[size, power, lane] > 0
    return stable.reshape(-1)


@inner_vector_kernel
def _add_to_column(matrix: Floats, column: int | np.uint64, factors: Floats, start: np.uint64) -> None:
    """The matrix times the factors. Four rows at a time, so that no sum waits for itself."""
    size, last = Index(len(matrix)), len(matrix) - 1
    for first in range(0, len(matrix), 4):
        rows = matrix[first], matrix[min(first + 1, last)], matrix[min(first + 2, last)], matrix[min(first + 3, last)]
        a = b = c = d = 0.0
        for k in range(start, size):
            factor = factors[k]
            a, b, c, d = (
                a + rows[0][k] * factor,
                b + rows[1][k] * factor,
                c + rows[2][k] * factor,
                d + rows[3][k] * factor,
            )
        sums = rows[0][column] + a, rows[1][column] + b, rows[2][column] + c, rows[3][column] + d
        rows[0][column], rows[1][column], rows[2][column], rows[3][column] = sums


@inner_vector_kernel
def _eliminate(matrix: Floats, factors: Floats) -> None:
    """To Hessenberg form by pivoted elimination: half the work of reflections, and none for a zero."""
    size = Index(len(matrix))
    for pivot in range(Index(1), Index(size - Index(1))):
        column, after, best = Index(pivot - Index(1)), Index(pivot + Index(1)), pivot
        for row in range(after, size):
            if abs(matrix[row, column]) > abs(matrix[best, column]):
                best = row
        if matrix[best, column] == 0:
            continue
        for k in range(size if best != pivot else Index(0)):
            matrix[pivot, k], matrix[best, k] = matrix[best, k], matrix[pivot, k]
        for k in range(size if best != pivot else Index(0)):
            matrix[k, pivot], matrix[k, best] = matrix[k, best], matrix[k, pivot]
        start, inverse = Index(pivot & ~Index(7)), 1 / matrix[pivot, column]  # whole vectors, with zeros before
        for k in range(start, size):
            factors[0, k], factors[1, k] = 0.0, matrix[pivot, k] if k >= pivot else 0.0
        for row in range(after, size):
            factor = factors[0, row] = matrix[row, column] * inverse
            if factor != 0:
                for k in range(start, size):
                    matrix[row, k] -= factor * factors[1, k]
        _add_to_column(matrix, pivot, factors[0], start)


@vector_kernel
def _passes_routh(matrix: Floats, minors: Floats) -> bool:
    """As `_polynomial` and `_routh_column`, for one matrix."""
    size = len(matrix)
    minors[0, 0] = 1.0
    for last in range(size):
        chain, new = 1.0, minors[last + 1]
        new[0] = 0.0
        for power in range(Index(last + 1)):
            new[power + Index(1)] = minors[last, power]
        for row in range(last, -1, -1):
            weight, old = chain * matrix[row, last], minors[row]
            chain *= matrix[row, max(row - 1, 0)]
            for power in range(Index(row + 1 if weight else 0)):
                new[power] -= weight * old[power]
    coefficients = minors[size]
    for top in range(size, 2, -1):
        ratio = coefficients[top] / coefficients[top - 1]
        for below in range(top - 2, 0, -2):
            coefficients[below] -= ratio * coefficients[below - 1]
    return bool((coefficients[:size] > 0).all())


@vector_kernel
def are_stable_singly(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Flags:
    """As `are_stable`, for matrices of which only one at a time fits the processor's cache."""
    stable, matrix = np.empty(len(strengths), np.bool_), np.empty((size, size))
    minors, factors = np.zeros((size + 1, size + 1)), np.empty((2, size))
    for draw in range(len(strengths)):
        matrix[:] = 0.0
        for link in range(len(effects)):
            matrix[effects[link], causes[link]] = strengths[draw, link]
        for k in range(size):
            matrix[k, k] += MARGIN
        _eliminate(matrix, factors)
        stable[draw] = _passes_routh(matrix, minors)
    return stable


@inner_vector_kernel
def _subtract(matrix: Floats, row: int | np.uint64, factor: float, other: int) -> None:
    if factor != 0:
        for k in range(Index(len(matrix))):
            matrix[row, k] -= factor * matrix[other, k]


@inner_vector_kernel
def _invert(factors: Floats, pivots: Ints, inverse: Floats) -> None:
    size = Index(len(factors))
    for row in range(size):
        for k in range(size):
            inverse[row, k] = 0.0
        inverse[row, row] = 1.0
    for row in range(size):
        for k in range(size if pivots[row] != row else Index(0)):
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
def responses(strengths: Floats, effects: Ints, causes: Ints, places: Ints, found: Floats) -> None:
    """Fill in −A⁻¹ as [draw, response, press], without rounding noise. `places` is the order of elimination."""
    size, at = len(places), places.astype(np.uint64)
    matrix, inverse = np.empty((size, size)), np.empty((size, size))
    pivots, top, bits = np.empty(size, np.int64), np.empty(1, np.int64), inverse.reshape(-1).view(np.int64)
    for draw in range(len(strengths)):
        matrix[:] = 0.0
        for link in range(len(effects)):
            matrix[at[effects[link]], at[causes[link]]] = -strengths[draw, link]
        factorise(matrix, pivots)
        _invert(matrix, pivots, inverse)
        largest = 0
        for k in range(len(bits)):  # without their signs, floats rank as their bits do, which vectorises
            largest = max(largest, bits[k] & UNSIGNED)
        top[0] = largest
        noise = NO_EFFECT * top.view(np.float64)[0]
        for row in range(size):
            own, stored = inverse[at[row]], found[draw, row]
            for column in range(Index(size)):
                value = own[at[column]]
                stored[column] = value if abs(value) > noise else 0.0
