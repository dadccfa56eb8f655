"""Compiled LU factorisation. On matrices this small, the cost of calling LAPACK would dominate."""

import numpy as np

from baraza.engine.compute.kernels import vector_kernel
from baraza.engine.values import Floats, Ints

# Unsigned indices spare the compiled loops the test for negative ones, which keeps them from being vectorised.
Index = np.uint64


@vector_kernel
def factorise(matrix: Floats, pivots: Ints) -> None:
    """Overwrite a square matrix A with its LU factors, by Gaussian elimination with partial pivoting.

    With its rows swapped, A is the product of a lower triangular L, whose diagonal is ones, and an upper triangular U.
    `solve` then solves A x = b for any b. A singular matrix raises no error, and leaves values that are not finite.

    Parameters
    ----------
    matrix
        A, as [row, column]. Afterwards it holds L below the diagonal and U above it. The diagonal holds the
        reciprocals of U's diagonal, so that `solve` need not divide.
    pivots
        Filled with the row swaps, one for each row: at step k, row k was swapped with row `pivots[k]`.
    """
    size = Index(len(matrix))
    for step in range(size):
        # The pivot is the largest value left in this column, which keeps rounding errors small.
        best, after = step, Index(step + 1)
        for row in range(after, size):
            if abs(matrix[row, step]) > abs(matrix[best, step]):
                best = row
        pivots[step] = best
        if best != step:
            for column in range(size):
                matrix[step, column], matrix[best, column] = matrix[best, column], matrix[step, column]
        # Subtract a multiple of the pivot's row from each row below it. Those multiples are L's column.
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
    """Solve the linear equations A x = b in place, from the LU factors of A.

    Parameters
    ----------
    factors, pivots
        The matrix and the row swaps, as `factorise` left them.
    vector
        The right-hand side b. Afterwards it holds the solution x.
    """
    size = Index(len(vector))
    # Swap the rows of b as those of A were swapped.
    for row in range(size):
        vector[row], vector[pivots[row]] = vector[pivots[row]], vector[row]
    # Forward substitution solves L y = b, from the first row down.
    for row in range(size):
        total = vector[row]
        for column in range(row):
            total -= factors[row, column] * vector[column]
        vector[row] = total
    # Back substitution solves U x = y, from the last row up.
    for done in range(size):
        last = Index(size - Index(1) - done)
        total = vector[last]
        for column in range(Index(last + Index(1)), size):
            total -= factors[last, column] * vector[column]
        vector[last] = total * factors[last, last]
