"""Characteristic polynomials and the Routh–Hurwitz test, in exact integers.

Floating point will not do: on a singular model its verdict changes with the order of the variables.
The kernels never divide, so 64-bit overflow along the way cancels out as long as the results fit. Where they
might not, the same functions run uncompiled on Python's integers.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from baraza.engine.compute.kernels import kernel
from baraza.engine.values import Flags, Ints

Exact = NDArray[Any]  # of int64 or of Python's integers


def fits_64_bits(signs: Ints) -> bool:
    """Whether the coefficients fit int64 by Hadamard's inequality, whatever −1, 0 or +1 stands on the diagonal."""
    pattern = (signs != 0) | np.eye(len(signs), dtype=bool)
    bits_by_columns = np.log2(1 + np.sqrt(pattern.sum(axis=0))).sum()
    bits_by_rows = np.log2(1 + np.sqrt(pattern.sum(axis=1))).sum()
    return bool(min(bits_by_columns, bits_by_rows) < 62)


def uncompiled(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return a kernel's plain Python function, which can work on integers of any size."""
    return getattr(function, "py_func", function)


def exactly(function: Callable[..., Exact], signs: Ints, *arguments: Any) -> Exact:
    """Call a kernel on a matrix of signs: compiled if its results fit 64 bits, and else on Python's integers."""
    if fits_64_bits(signs):
        return function(np.ascontiguousarray(signs), *arguments)
    return uncompiled(function)(signs.astype(object), *arguments)


@kernel
def polynomials(signs: Exact, diagonals: Ints, kept: Flags) -> Exact:
    """Return the coefficients of det(λI − A) for several cases, without any division (Berkowitz 1984).

    Parameters
    ----------
    signs
        The community matrix A, as [effect, cause].
    diagonals
        The self-effects that replace A's diagonal, as [case, variable].
    kept
        Whether a variable belongs to the case's submatrix, as [case, variable].

    Returns
    -------
    ndarray
        [case, coefficient]. The last is always that of λ⁰, so a polynomial of fewer variables begins with zeros.
    """
    size = len(signs)
    results = np.zeros((len(diagonals), size + 1), signs.dtype)
    matrix = np.zeros_like(signs)
    vector = np.zeros(size, signs.dtype)
    product = np.zeros(size, signs.dtype)
    toeplitz = np.zeros(size + 1, signs.dtype)  # the first column of Berkowitz's Toeplitz matrix
    chosen = np.zeros(size, np.int64)
    for case in range(len(diagonals)):
        count = 0
        for variable in range(size):
            if kept[case, variable]:
                chosen[count] = variable
                count += 1
        for row in range(count):
            for column in range(count):
                matrix[row, column] = signs[chosen[row], chosen[column]]
            matrix[row, row] = int(diagonals[case, chosen[row]])
        result = results[case, size - count :]
        result[0] = 1
        for last in range(count):  # extend the polynomial by one variable
            toeplitz[1] = -matrix[last, last]
            for row in range(last):
                vector[row] = matrix[row, last]
            for power in range(last):
                for row in range(last + 1):
                    total = matrix[row, 0] * vector[0]
                    for column in range(1, last):
                        total += matrix[row, column] * vector[column]
                    product[row] = total
                toeplitz[power + 2] = -product[last]
                vector, product = product, vector
            for level in range(last + 1, 0, -1):
                for lag in range(1, level + 1):
                    result[level] += toeplitz[lag] * result[level - lag]
    return results


@kernel
def positive_states(minors: Exact, unknowns: int) -> tuple[Ints, Exact]:
    """Return the numbers and the polynomials of the states whose coefficients are all positive.

    With u unknown self-effects there are 3^u states. Digit k of a state's number, in base 3, is self-effect k plus 1.
    Their polynomials follow by additions from `minors`, those of the 2^u principal submatrices: each level of the stack
    turns one binary digit (variable kept, left out) into a ternary one (self-effect −1, 0, +1), and so halves the rest.
    """
    width = minors.shape[1]
    state_count = 3**unknowns
    stack = np.concatenate((minors.reshape(-1), minors.reshape(-1)))  # level k is from width · 2^k to twice that
    numbers = np.empty(state_count, np.int64)
    coefficients = np.empty((state_count, width), minors.dtype)
    self_effects = np.full(unknowns + 1, -1)
    highest_changed = unknowns - 1
    passing = 0
    for state in range(state_count):
        for level in range(highest_changed, -1, -1):
            size = width << level
            self_effect = int(self_effects[level])
            for k in range(size):
                stack[size + k] = stack[2 * size + k] - self_effect * stack[3 * size + k]
        # Every state is written, and one that fails is overwritten by the next, which spares the loop a branch.
        all_positive = True
        for k in range(width):
            coefficients[passing, k] = stack[width + k]
            all_positive &= stack[width + k] > 0
        numbers[passing] = state
        if all_positive:
            passing += 1
        # Count up to the next state.
        highest_changed = 0
        while self_effects[highest_changed] == 1:
            self_effects[highest_changed] = -1
            highest_changed += 1
        self_effects[highest_changed] += 1
    return numbers[:passing], coefficients[:passing]


def characteristic(signs: Ints) -> list[int]:
    """Return c₀ = 1, c₁, …, cₙ, where det(λI − A) = Σ cₖ λⁿ⁻ᵏ. Feedback at level k is −cₖ."""
    every_variable = np.ones((1, len(signs)), dtype=bool)
    diagonal = signs.diagonal()[None].copy()
    return [int(coefficient) for coefficient in exactly(polynomials, signs, diagonal, every_variable)[0]]


def hurwitz_stable(coefficients: Exact) -> Flags:
    """Return whether all roots of each polynomial have negative real parts (Routh 1877; Hurwitz 1895).

    `coefficients` is [polynomial, coefficient], highest power first. This is Routh's table without fractions: its first
    column holds the Hurwitz determinants, which must all be positive, and each division is exact.
    """
    candidates = np.flatnonzero((coefficients > 0).all(axis=1))
    padded = np.zeros((len(candidates), coefficients.shape[1] + 2), dtype=object)
    padded[:, :-2] = coefficients[candidates]
    width = padded.shape[1] // 2
    upper_row = padded[:, 0::2][:, :width]
    lower_row = padded[:, 1::2]
    divisor = np.ones((len(candidates), 1), dtype=object)
    next_divisor = np.ones((len(candidates), 1), dtype=object)
    for _ in range(coefficients.shape[1] - 3):
        new_row = np.zeros_like(lower_row)
        new_row[:, :-1] = (lower_row[:, :1] * upper_row[:, 1:] - upper_row[:, :1] * lower_row[:, 1:]) // divisor
        positive = new_row[:, 0] > 0
        candidates = candidates[positive]
        divisor = next_divisor[positive]
        next_divisor = lower_row[positive, :1]
        upper_row = lower_row[positive]
        lower_row = new_row[positive]
    stable = np.zeros(len(coefficients), dtype=bool)
    stable[candidates] = True
    return stable
