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
    """By Hadamard's inequality, whatever −1, 0 or +1 stands on the diagonal."""
    pattern = (signs != 0) | np.eye(len(signs), dtype=bool)
    return bool(min(np.log2(1 + np.sqrt(pattern.sum(axis=axis))).sum() for axis in (0, 1)) < 62)


def exactly(function: Callable[..., Exact], signs: Ints, *arguments: Any) -> Exact:
    if fits_64_bits(signs):
        return function(np.ascontiguousarray(signs), *arguments)
    return getattr(function, "py_func", function)(signs.astype(object), *arguments)


@kernel
def polynomials(signs: Exact, diagonals: Ints, kept: Flags) -> Exact:
    """det(λI − A) by Berkowitz's method, for each row of diagonals and of variables kept.

    The last coefficient is always that of λ⁰, so a polynomial of fewer variables begins with zeros.
    """
    size = len(signs)
    results = np.zeros((len(diagonals), size + 1), signs.dtype)
    matrix, vector, product = np.zeros_like(signs), np.zeros(size, signs.dtype), np.zeros(size, signs.dtype)
    toeplitz, chosen = np.zeros(size + 1, signs.dtype), np.zeros(size, np.int64)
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
        for last in range(count):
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
    """The numbers and polynomials of those among the 3^u states whose coefficients are all positive.

    They follow by additions from the polynomials of the 2^u principal submatrices: each level of the stack turns
    one binary digit (variable kept, left out) into a ternary one (self-effect −1, 0, +1), and so halves the rest.
    """
    width, total, count = minors.shape[1], 3**unknowns, 0
    stack = np.concatenate((minors.reshape(-1), minors.reshape(-1)))  # level k is from width · 2^k to twice that
    numbers, found = np.empty(total, np.int64), np.empty((total, width), minors.dtype)
    effects, changed = np.full(unknowns + 1, -1), unknowns - 1
    for state in range(total):
        for level in range(changed, -1, -1):
            size, effect = width << level, int(effects[level])
            for k in range(size):
                stack[size + k] = stack[2 * size + k] - effect * stack[3 * size + k]
        positive = True
        for k in range(width):
            found[count, k] = stack[width + k]
            positive &= stack[width + k] > 0
        numbers[count] = state
        count, changed = count + positive, 0
        while effects[changed] == 1:
            effects[changed] = -1
            changed += 1
        effects[changed] += 1
    return numbers[:count], found[:count]


def characteristic(signs: Ints) -> list[int]:
    everything = np.ones((1, len(signs)), dtype=bool)
    return [int(c) for c in exactly(polynomials, signs, signs.diagonal()[None].copy(), everything)[0]]


def hurwitz_stable(coefficients: Exact) -> Flags:
    """Whether every root of each row has a negative real part, by Routh's table without fractions.

    Its first column holds the Hurwitz determinants, and each division is exact.
    """
    alive = np.flatnonzero((coefficients > 0).all(axis=1))
    table = np.zeros((len(alive), coefficients.shape[1] + 2), dtype=object)
    table[:, :-2] = coefficients[alive]
    width = table.shape[1] // 2
    upper, lower = table[:, 0::2][:, :width], table[:, 1::2]
    divisor, next_divisor = np.ones((2, len(alive), 1), dtype=object)
    for _ in range(coefficients.shape[1] - 3):
        row = np.zeros_like(lower)
        row[:, :-1] = (lower[:, :1] * upper[:, 1:] - upper[:, :1] * lower[:, 1:]) // divisor
        going = row[:, 0] > 0
        alive, upper, divisor, next_divisor = alive[going], lower[going], next_divisor[going], lower[going, :1]
        lower = row[going]
    stable = np.zeros(len(coefficients), dtype=bool)
    stable[alive] = True
    return stable
