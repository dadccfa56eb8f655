"""Compiled LU factorisation. On matrices this small, the cost of calling LAPACK would dominate."""

import numpy as np

from baraza.engine.compute.kernels import vector_kernel
from baraza.engine.values import Floats, Ints

# Unsigned indices spare the compiled loops the test for negative ones, which keeps them from being vectorised.
Index = np.uint64


@vector_kernel
def factorise(matrix: Floats, pivots: Ints) -> None:
    """In place, with partial pivoting. A singular matrix leaves values that are not finite."""
    size = Index(len(matrix))
    for step in range(size):
        best, after = step, Index(step + 1)
        for row in range(after, size):
            if abs(matrix[row, step]) > abs(matrix[best, step]):
                best = row
        pivots[step] = best
        if best != step:
            for column in range(size):
                matrix[step, column], matrix[best, column] = matrix[best, column], matrix[step, column]
        inverse = 1 / matrix[step, step]
        matrix[step, step] = inverse
        for row in range(after, size):
            if matrix[row, step] != 0:
                factor = matrix[row, step] * inverse
                matrix[row, step] = factor
                for column in range(after, size):
                    matrix[row, column] -= factor * matrix[step, column]


@vector_kernel
def solve(factors: Floats, pivots: Ints, vector: Floats) -> None:
    """Overwrite `vector` with the solution."""
    size = Index(len(vector))
    for row in range(size):
        vector[row], vector[pivots[row]] = vector[pivots[row]], vector[row]
    for row in range(size):
        total = vector[row]
        for column in range(row):
            total -= factors[row, column] * vector[column]
        vector[row] = total
    for done in range(size):
        last = Index(size - Index(1) - done)
        total = vector[last]
        for column in range(Index(last + Index(1)), size):
            total -= factors[last, column] * vector[column]
        vector[last] = total * factors[last, last]
