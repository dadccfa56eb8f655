"""Compiled LU factorisation. On matrices this small, the cost of calling LAPACK would dominate."""

from baraza.engine.compiled import vector_kernel
from baraza.engine.values import Floats, Ints


@vector_kernel
def factorise(matrix: Floats, pivots: Ints) -> None:
    """In place, with partial pivoting. A singular matrix leaves values that are not finite."""
    size = len(matrix)
    for step in range(size):
        best = step
        for row in range(step + 1, size):
            if abs(matrix[row, step]) > abs(matrix[best, step]):
                best = row
        pivots[step] = best
        if best != step:
            for column in range(size):
                matrix[step, column], matrix[best, column] = matrix[best, column], matrix[step, column]
        inverse = 1 / matrix[step, step]
        matrix[step, step] = inverse
        upper = matrix[step, step + 1 :]
        for row in range(step + 1, size):
            if matrix[row, step] != 0:
                factor = matrix[row, step] * inverse
                matrix[row, step] = factor
                lower = matrix[row, step + 1 :]
                for column in range(len(upper)):
                    lower[column] -= factor * upper[column]


@vector_kernel
def solve(factors: Floats, pivots: Ints, vector: Floats) -> None:
    """Overwrite `vector` with the solution."""
    size = len(vector)
    for row in range(size):
        vector[row], vector[pivots[row]] = vector[pivots[row]], vector[row]
    for row in range(size):
        total = vector[row]
        for column in range(row):
            total -= factors[row, column] * vector[column]
        vector[row] = total
    for row in range(size - 1, -1, -1):
        total = vector[row]
        upper, known = factors[row, row + 1 :], vector[row + 1 :]
        for column in range(len(known)):
            total -= upper[column] * known[column]
        vector[row] = total * factors[row, row]
