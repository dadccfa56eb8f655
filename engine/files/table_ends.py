"""What people write under a table, and is no data: a row of sums, or remarks."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from baraza.engine.files import cells
from baraza.engine.files.cells import is_total
from baraza.engine.files.sheets import Row
from baraza.engine.names import as_text

REMARK = re.compile(r"[*#]|\w+ ?: |(\S+ ){5}")


def ends_with_sums(rows: Sequence[Row], decimal: str | None) -> bool:
    """Tell whether the last row is called a total, and each of its numbers is the sum of the column above it."""
    if len(rows) < 3 or not any(map(is_total, rows[-1].cells[:2])):
        return False
    *above, last = rows
    is_sum = []
    for index, cell in enumerate(last.cells):
        if cells.is_number(cell):
            column_sum = sum(cells.rough_number(row.at(index), decimal) for row in above)
            is_sum.append(math.isclose(cells.rough_number(cell, decimal), column_sum, rel_tol=1e-3))
    return bool(is_sum) and all(is_sum)


def last_row_before_remarks(rows: Sequence[Row], header: Row) -> int | None:
    """Return the number of the last row of data, if remarks follow it."""
    if len(header.cells) <= 2:  # then a row with one cell may well be data
        return None
    first_lone = len(rows)
    while first_lone and sum(cell != "" for cell in rows[first_lone - 1].cells) == 1:
        first_lone -= 1
    if first_lone == 0:
        return None
    for before, row in pairwise(rows[first_lone - 1 :]):
        follows_a_gap = row.number > before.number + 1
        if follows_a_gap or REMARK.match(as_text(row.cells[-1])):
            return before.number
    return None
