"""Permanents, which count the terms of a determinant. Their cost explodes, so each has a budget of steps.

A permanent is a determinant in which every term is added. A term gives each row a column of its own. Here the rows take
their columns one after another, and the partial terms that have used the same columns are added up. A set of columns is
an integer with one bit for each.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import scipy

from baraza.engine.loops.dynamics.polynomials import Exact

MOST_STEPS = 2_500_000  # about a second, which covers any model of 17 variables
PartialSums = dict[int, int]  # the sum of the partial terms, by the set of columns that they have used


def _all_columns(count: int) -> int:
    return (1 << count) - 1


def _entries(row: Sequence[int]) -> list[tuple[int, int]]:
    """The column's bit and the value, for each entry that is not zero."""
    return [(1 << column, int(value)) for column, value in enumerate(row) if value]


def _columns_in(rows: Sequence[Sequence[tuple[int, int]]]) -> int:
    columns = 0
    for row in rows:
        for bit, _ in row:
            columns |= bit
    return columns


def _partial_sums(rows: Sequence[Sequence[int]], spare_columns: int) -> Iterator[PartialSums]:
    """Yield the partial sums after 0, 1, … rows, while the budget lasts.

    A partial term is dropped if it leaves more than `spare_columns` columns that no later row can take.
    """
    entries = [_entries(row) for row in rows]
    sums = {0: 1}
    steps = 0
    yield sums
    for index, row in enumerate(entries):
        steps += len(sums) * len(row)
        if steps > MOST_STEPS:
            return
        extended: PartialSums = defaultdict(int)
        for bit, value in row:
            for used, total in sums.items():
                if not used & bit:
                    extended[used | bit] += total * value
        out_of_reach = _all_columns(len(rows)) - _columns_in(entries[index + 1 :])
        sums = {used: total for used, total in extended.items() if (out_of_reach & ~used).bit_count() <= spare_columns}
        yield sums


def _banded_order(pattern: np.ndarray) -> np.ndarray:
    """Return an order of the variables that keeps few columns open at a time."""
    return scipy.sparse.csgraph.reverse_cuthill_mckee(scipy.sparse.csr_array(pattern != 0))


def term_counts(pattern: np.ndarray) -> Exact | None:
    """Return the number of terms in each entry of the adjoint, or None if that is over the budget.

    `pattern` says where the community matrix has a link. Entry [i, j] is its permanent without row j and column i.
    Dambacher, Li and Rossignol (2002) call this the absolute feedback matrix.
    """
    size = len(pattern)
    order = _banded_order(pattern)
    rows = pattern[np.ix_(order, order)].tolist()
    from_top = list(_partial_sums(rows, 1))
    if len(from_top) < size:
        return None
    from_bottom = list(_partial_sums(rows[::-1], 1))
    if len(from_bottom) < size:
        return None
    every_column = _all_columns(size)
    counts = np.zeros((size, size), dtype=object)
    for row in range(size):
        # Leave out this row and one column. The rows below take the columns that the rows above did not.
        below = from_bottom[size - 1 - row]
        totals = [0] * size
        for used, count in from_top[row].items():
            free = every_column - used
            untried = free
            while untried:
                left_out = untried & -untried  # the lowest bit
                untried ^= left_out
                totals[left_out.bit_length() - 1] += count * below.get(free ^ left_out, 0)
        counts[order, order[row]] = totals
    return counts


def absolute_feedback(pattern: np.ndarray) -> list[int] | None:
    """Return the number of terms in the feedback at each level, or None if that is over the budget.

    These are the coefficients of perm(λI + |A|), which are read as the digits of its value at a huge λ.
    """
    size = len(pattern)
    order = _banded_order(pattern)
    digit_bits = int(np.log2(1.0 + pattern.sum(axis=1)).sum()) + 2
    huge = 1 << digit_bits
    links = pattern[np.ix_(order, order)].astype(int).astype(object)
    matrix = links + np.eye(size, dtype=int).astype(object) * huge
    for rows_done, sums in enumerate(_partial_sums(matrix.tolist(), 0)):
        if rows_done == size:
            permanent = sum(sums.values())
            return [permanent // huge ** (size - level) % huge for level in range(size + 1)]
    return None


def leading_permanents(matrix: Exact) -> list[int | None]:
    """Return the permanents of the first 0, 1, … rows and columns, with None for those beyond the budget."""
    permanents: list[int | None] = [None] * (len(matrix) + 1)
    for size, sums in enumerate(_partial_sums(matrix.tolist(), len(matrix))):
        permanents[size] = sums.get(_all_columns(size), 0)
    return permanents
