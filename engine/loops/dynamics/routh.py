"""Compiled work on drawn community matrices: whether each is stable, and its responses to a lasting push.

A matrix is stable if all its eigenvalues have negative real parts. Three steps decide that several times more quickly
than the eigenvalues can be found:

1. Bring the matrix to Hessenberg form, with zeros below the subdiagonal. That keeps its eigenvalues.
2. Build its characteristic polynomial det(λI − A), one variable at a time.
3. Work out the first column of Routh's table, which is all positive only for a stable matrix (Routh 1877).

Small matrices go through these steps `GROUP` draws at a time, and larger ones singly. Link k of a model stands in row
`effects[k]` and column `causes[k]` of its matrix.
"""

import math

import numpy as np

from baraza.engine.compute.kernels import inner_vector_kernel, vector_kernel
from baraza.engine.compute.lu import Index, factorise
from baraza.engine.values import Flags, Floats, Ints

GROUP = 64  # draws of a small model are tested side by side, in loops that become vector instructions
MARGIN = 1e-9  # added to the diagonal, so that rounding cannot pass a system that is only neutral
UNSIGNED = 2**63 - 1  # every bit of a float but its sign
NO_EFFECT = 1e-13  # a response below this share of the largest is rounding noise


@inner_vector_kernel
def _find_mirror(matrix: Floats, pivot: int, mirror: Floats, scratch: Floats) -> None:
    """Fill `mirror` [row, draw] with the m whose reflection I − m · mᵀ empties the column before `pivot`, below it.

    The one entry that remains of that column is set. The entries below it stay as they are, and are never read again.
    """
    size = len(matrix)
    draws = Index(matrix.shape[2])
    column = pivot - 1
    length = scratch[0]
    scale = scratch[1]
    for draw in range(draws):
        length[draw] = 0.0
    for row in range(pivot, size):
        for draw in range(draws):
            length[draw] += matrix[row, column, draw] * matrix[row, column, draw]
    for draw in range(draws):
        length[draw] = math.copysign(math.sqrt(length[draw]), matrix[pivot, column, draw])
        matrix[pivot, column, draw] += length[draw]
        half_square = length[draw] * matrix[pivot, column, draw]
        scale[draw] = 1 / math.sqrt(half_square) if half_square > 1e-200 else 0.0
    for row in range(pivot, size):
        for draw in range(draws):
            mirror[row, draw] = matrix[row, column, draw] * scale[draw]
    for draw in range(draws):
        matrix[pivot, column, draw] = -length[draw]


@inner_vector_kernel
def _rows_in_use(mirror: Floats, pivot: int, rows: Ints) -> int:
    """List in `rows` those below the pivot where some draw's mirror is not 0, and return how many there are.

    Most parts of a model are not linked, so the first reflections leave most rows alone.
    """
    count = 0
    for row in range(pivot + 1, len(mirror)):
        total = 0.0
        for draw in range(Index(mirror.shape[1])):
            total += abs(mirror[row, draw])
        if total > 0:
            rows[count] = row
            count += 1
    return count


@inner_vector_kernel
def _to_hessenberg(matrix: Floats, mirror: Floats, rows: Ints, scratch: Floats) -> None:
    """Bring matrices [row, column, draw] to Hessenberg form in place, by Householder's reflections.

    Reflections need no pivoting, so all draws take the same steps. `mirror`, `rows` and `scratch` are room to work in.
    """
    size = len(matrix)
    draws = Index(matrix.shape[2])
    along = scratch[0]  # how far a column or a row reaches along the mirror's m
    for pivot in range(1, size - 1):
        _find_mirror(matrix, pivot, mirror, scratch)
        in_use = rows[: _rows_in_use(mirror, pivot, rows)]
        for column in range(pivot, size):
            for draw in range(draws):
                along[draw] = mirror[pivot, draw] * matrix[pivot, column, draw]
            for k in in_use:
                for draw in range(draws):
                    along[draw] += mirror[k, draw] * matrix[k, column, draw]
            for draw in range(draws):
                matrix[pivot, column, draw] -= along[draw] * mirror[pivot, draw]
            for k in in_use:
                for draw in range(draws):
                    matrix[k, column, draw] -= along[draw] * mirror[k, draw]
        for row in range(size):
            for draw in range(draws):
                along[draw] = mirror[pivot, draw] * matrix[row, pivot, draw]
            for k in in_use:
                for draw in range(draws):
                    along[draw] += mirror[k, draw] * matrix[row, k, draw]
            for draw in range(draws):
                matrix[row, pivot, draw] -= along[draw] * mirror[pivot, draw]
            for k in in_use:
                for draw in range(draws):
                    matrix[row, k, draw] -= along[draw] * mirror[k, draw]


@inner_vector_kernel
def _polynomial(matrix: Floats, minors: Floats, scratch: Floats) -> None:
    """Fill row k of `minors` with the characteristic polynomial of the first k variables, lowest power first."""
    draws = Index(matrix.shape[2])
    subdiagonal_product = scratch[0]
    weight = scratch[1]
    for draw in range(draws):
        minors[0, 0, draw] = 1.0
    for last in range(len(matrix)):
        polynomial = minors[last + 1]
        for draw in range(draws):
            subdiagonal_product[draw] = 1.0
            polynomial[0, draw] = 0.0
        for power in range(last + 1):
            for draw in range(draws):
                polynomial[power + 1, draw] = minors[last, power, draw]
        for row in range(last, -1, -1):
            for draw in range(draws):
                weight[draw] = subdiagonal_product[draw] * matrix[row, last, draw]
                subdiagonal_product[draw] *= matrix[row, max(row - 1, 0), draw]
            for power in range(row + 1):
                for draw in range(draws):
                    polynomial[power, draw] -= weight[draw] * minors[row, power, draw]


@inner_vector_kernel
def _routh_column(coefficients: Floats, ratio: Floats) -> None:
    """Turn the coefficients [power, draw] into the first column of Routh's table, in place."""
    draws = Index(len(ratio))
    for top in range(len(coefficients) - 1, 2, -1):
        for draw in range(draws):
            ratio[draw] = coefficients[top, draw] / coefficients[top - 1, draw]
        for power in range(top - 2, 0, -2):
            for draw in range(draws):
                coefficients[power, draw] -= ratio[draw] * coefficients[power - 1, draw]


@vector_kernel
def are_stable(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Flags:
    """Return whether each draw is stable. The signed `strengths` are [link, draw], for a multiple of `GROUP` draws."""
    drawn = strengths.reshape(len(strengths), strengths.shape[1] // GROUP, GROUP)
    stable = np.ones(drawn.shape[1:], np.bool_)
    minors = np.empty((size + 1, size + 1, GROUP))
    matrix = np.empty((size, size | 1, GROUP))  # an odd width spreads a column over the processor's cache
    mirror = np.empty((size, GROUP))
    rows = np.empty(size, np.int64)
    scratch = np.empty((2, GROUP))
    for group in range(len(stable)):
        matrix.fill(0.0)
        for link in range(len(effects)):
            entry = matrix[effects[link], causes[link]]
            for draw in range(GROUP):
                entry[draw] = drawn[link, group, draw]
        for k in range(size):
            for draw in range(GROUP):
                matrix[k, k, draw] += MARGIN
        _to_hessenberg(matrix, mirror, rows, scratch)
        _polynomial(matrix, minors, scratch)
        _routh_column(minors[size], scratch[0])
        for power in range(size):
            for draw in range(GROUP):
                stable[group, draw] &= minors[size, power, draw] > 0
    return stable.reshape(-1)


@inner_vector_kernel
def _add_to_column(matrix: Floats, column: int | np.uint64, factors: Floats, start: np.uint64) -> None:
    """Add the matrix times the factors to one column. Four rows go at a time, so that no sum waits for itself."""
    size = Index(len(matrix))
    last = len(matrix) - 1
    for first in range(0, len(matrix), 4):
        rows = matrix[first], matrix[min(first + 1, last)], matrix[min(first + 2, last)], matrix[min(first + 3, last)]
        sum_0 = sum_1 = sum_2 = sum_3 = 0.0
        for k in range(start, size):
            factor = factors[k]
            sum_0 += rows[0][k] * factor
            sum_1 += rows[1][k] * factor
            sum_2 += rows[2][k] * factor
            sum_3 += rows[3][k] * factor
        # The last row may be there several times, so all four are read before any is written.
        sums = rows[0][column] + sum_0, rows[1][column] + sum_1, rows[2][column] + sum_2, rows[3][column] + sum_3
        rows[0][column], rows[1][column], rows[2][column], rows[3][column] = sums


@inner_vector_kernel
def _eliminate(matrix: Floats, scratch: Floats) -> None:
    """Bring one matrix to Hessenberg form by pivoted elimination: half the work of reflections, and none for a zero.

    Row 0 of `scratch` holds each row's multiplier, and row 1 a copy of the pivot's row.
    """
    size = Index(len(matrix))
    for pivot in range(Index(1), Index(size - Index(1))):
        column = Index(pivot - Index(1))
        after = Index(pivot + Index(1))
        best = pivot
        for row in range(after, size):
            if abs(matrix[row, column]) > abs(matrix[best, column]):
                best = row
        if matrix[best, column] == 0:
            continue
        if best != pivot:
            for k in range(size):
                matrix[pivot, k], matrix[best, k] = matrix[best, k], matrix[pivot, k]
            for k in range(size):
                matrix[k, pivot], matrix[k, best] = matrix[k, best], matrix[k, pivot]
        start = Index(pivot & ~Index(7))  # a multiple of 8, for whole vectors, with zeros before the pivot
        inverse = 1 / matrix[pivot, column]
        for k in range(start, size):
            scratch[1, k] = matrix[pivot, k] if k >= pivot else 0.0
            scratch[0, k] = 0.0
        for row in range(after, size):
            multiplier = matrix[row, column] * inverse
            scratch[0, row] = multiplier
            if multiplier != 0:
                for k in range(start, size):
                    matrix[row, k] -= multiplier * scratch[1, k]
        _add_to_column(matrix, pivot, scratch[0], start)


@vector_kernel
def _passes_routh(matrix: Floats, minors: Floats) -> bool:
    """Return whether one matrix in Hessenberg form is stable, by the steps of `_polynomial` and `_routh_column`."""
    size = len(matrix)
    minors[0, 0] = 1.0
    for last in range(size):
        subdiagonal_product = 1.0
        polynomial = minors[last + 1]
        polynomial[0] = 0.0
        for power in range(Index(last + 1)):
            polynomial[power + Index(1)] = minors[last, power]
        for row in range(last, -1, -1):
            weight = subdiagonal_product * matrix[row, last]
            earlier = minors[row]
            subdiagonal_product *= matrix[row, max(row - 1, 0)]
            if weight:
                for power in range(Index(row + 1)):
                    polynomial[power] -= weight * earlier[power]
    coefficients = minors[size]
    for top in range(size, 2, -1):
        ratio = coefficients[top] / coefficients[top - 1]
        for below in range(top - 2, 0, -2):
            coefficients[below] -= ratio * coefficients[below - 1]
    return bool((coefficients[:size] > 0).all())


@vector_kernel
def are_stable_singly(strengths: Floats, effects: Ints, causes: Ints, size: int) -> Flags:
    """Return whether each draw is stable, where only one matrix at a time fits the processor's cache.

    The signed `strengths` are [draw, link].
    """
    stable = np.empty(len(strengths), np.bool_)
    matrix = np.empty((size, size))
    minors = np.zeros((size + 1, size + 1))
    scratch = np.empty((2, size))
    for draw in range(len(strengths)):
        matrix[:] = 0.0
        for link in range(len(effects)):
            matrix[effects[link], causes[link]] = strengths[draw, link]
        for k in range(size):
            matrix[k, k] += MARGIN
        _eliminate(matrix, scratch)
        stable[draw] = _passes_routh(matrix, minors)
    return stable


@inner_vector_kernel
def _subtract_row(matrix: Floats, row: int | np.uint64, factor: float, other_row: int) -> None:
    if factor != 0:
        for k in range(Index(len(matrix))):
            matrix[row, k] -= factor * matrix[other_row, k]


@inner_vector_kernel
def _invert(factors: Floats, pivots: Ints, columns: Ints, inverse: Floats) -> None:
    """Fill in the inverse of a matrix from its LU factors, whose diagonal holds the reciprocals of the pivots.

    Its columns come in the order of `columns`.
    """
    size = Index(len(factors))
    inverse.fill(0.0)
    for k in range(size):
        inverse[columns[k], k] = 1.0
    for row in range(size):
        if pivots[row] != row:
            for k in range(size):
                inverse[row, k], inverse[pivots[row], k] = inverse[pivots[row], k], inverse[row, k]
    for row in range(size):
        for earlier in range(row):
            _subtract_row(inverse, row, factors[row, earlier], earlier)
    for done in range(size):
        last = Index(size - Index(1) - done)
        for later in range(Index(last + Index(1)), size):
            _subtract_row(inverse, last, factors[last, later], later)
        for k in range(size):
            inverse[last, k] *= factors[last, last]


@vector_kernel
def responses(strengths: Floats, effects: Ints, causes: Ints, places: Ints, result: Floats) -> None:
    """Fill `result` [draw, response, press] with −A⁻¹, the shift in equilibrium under a lasting push.

    The signed `strengths` are [draw, link], and `places` gives each variable's place in the order of elimination.
    A response that is only rounding noise becomes 0.
    """
    size = len(places)
    place = places.astype(np.uint64)
    matrix = np.empty((size, size))
    inverse = np.empty((size, size))
    pivots = np.empty(size, np.int64)
    largest_bits = np.empty(1, np.int64)
    bits = inverse.reshape(-1).view(np.int64)
    for draw in range(len(strengths)):
        matrix.fill(0.0)
        for link in range(len(effects)):
            matrix[place[effects[link]], place[causes[link]]] = -strengths[draw, link]
        factorise(matrix, pivots)
        _invert(matrix, pivots, places, inverse)
        largest = 0
        for k in range(len(bits)):  # without their signs, floats rank as their bits do, which vectorises
            largest = max(largest, bits[k] & UNSIGNED)
        largest_bits[0] = largest
        noise = NO_EFFECT * largest_bits.view(np.float64)[0]
        for row in range(size):
            inverse_row = inverse[place[row]]
            result_row = result[draw, row]
            for column in range(Index(size)):
                value = inverse_row[column]
                result_row[column] = value if abs(value) > noise else 0.0
