"""Permanents, which count the terms of a determinant. Their cost explodes, so each has a budget of steps.

Rows take their columns one after another, and the ways that have used the same columns are added up.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import scipy

from baraza.engine.loops.dynamics.polynomials import Exact

MOST_STEPS = 2_500_000  # about a second, which covers any model of 17 variables
Ways = dict[int, int]  # by the set of columns used, as bits


def _layers(rows: Sequence[Sequence[int]], spare: int) -> Iterator[Ways]:
    """The ways after 0, 1, … rows, while the budget lasts. Those that strand more than `spare` columns are dropped."""
    entries = [[(1 << column, int(value)) for column, value in enumerate(row) if value] for row in rows]
    ways, steps = {0: 1}, 0
    yield ways
    for index, row in enumerate(entries):
        if (steps := steps + len(ways) * len(row)) > MOST_STEPS:
            return
        extended: Ways = defaultdict(int)
        for bit, value in row:
            for used, count in ways.items():
                if not used & bit:
                    extended[used | bit] += count * value
        past = (1 << len(rows)) - 1 - sum({bit for later in entries[index + 1 :] for bit, _ in later})
        ways = {used: count for used, count in extended.items() if (past & ~used).bit_count() <= spare}
        yield ways


def _banded(pattern: np.ndarray) -> np.ndarray:
    """An order of the variables that keeps few columns open at a time."""
    return scipy.sparse.csgraph.reverse_cuthill_mckee(scipy.sparse.csr_array(pattern != 0))


def term_counts(pattern: np.ndarray) -> Exact | None:
    """[i, j] is the permanent without row j and column i, as in an adjoint. None if that is over the budget."""
    size, order = len(pattern), _banded(pattern)
    rows = pattern[np.ix_(order, order)].tolist()
    if len(forward := list(_layers(rows, 1))) < size or len(backward := list(_layers(rows[::-1], 1))) < size:
        return None
    counts = np.zeros((size, size), dtype=object)
    for row in range(size):
        after, totals = backward[size - 1 - row], [0] * size
        for used, count in forward[row].items():
            left = free = (1 << size) - 1 - used
            while left:
                bit = left & -left
                left ^= bit
                totals[bit.bit_length() - 1] += count * after.get(free ^ bit, 0)
        counts[order, order[row]] = totals
    return counts


def absolute_feedback(pattern: np.ndarray) -> list[int] | None:
    """The coefficients of perm(λI + |A|), read as the digits of its value at a huge λ."""
    size, order = len(pattern), _banded(pattern)
    digit = int(np.log2(1.0 + pattern.sum(axis=1)).sum()) + 2
    matrix = pattern[np.ix_(order, order)].astype(int).astype(object) + np.eye(size, dtype=int).astype(object) * (
        1 << digit
    )
    for done, ways in enumerate(_layers(matrix.tolist(), 0)):
        if done == size:
            return [sum(ways.values()) >> digit * (size - level) & (1 << digit) - 1 for level in range(size + 1)]
    return None


def leading_permanents(matrix: Exact) -> list[int | None]:
    """Of the first 0, 1, … rows and columns, as far as the budget goes."""
    found: list[int | None] = [
        ways.get((1 << size) - 1, 0) for size, ways in enumerate(_layers(matrix.tolist(), len(matrix)))
    ]
    return found + [None] * (len(matrix) + 1 - len(found))
