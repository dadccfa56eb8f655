"""Numbers in a field sheet that stand for something else: a spreadsheet's day, or “not counted”."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date, timedelta

from baraza.engine.errors import say
from baraza.engine.files.cells import Cell, is_number, parse_number
from baraza.engine.files.sheets import Row
from baraza.engine.files.table import Table
from baraza.engine.names import as_text

DAY_ZERO = date(1899, 12, 30)  # of Excel and LibreOffice
# From 1970 to 2099. A lower number is more likely a year with a digit too many.
DAY_NUMBERS = range(25_569, 73_051)
PACKED_DATE = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-2]\d|3[01])")  # 20180914
NINES = re.compile(r"-9+(\.9+)?")


def _numbers_in(table: Table, index: int) -> dict[Cell, float]:
    """Return the value of each distinct number in a column."""
    cells = dict.fromkeys(row.at(index) for row in table.rows)
    return {cell: parse_number(cell, ".") for cell in cells if is_number(cell)}


def _rewrite(table: Table, index: int, meanings: Mapping[Cell, Cell]) -> None:
    """Replace these cells of a column by what they mean."""
    for position, row in enumerate(table.rows):
        if row.at(index) in meanings:
            cells = list(row.cells)
            cells[index] = meanings[row.at(index)]
            table.rows[position] = Row(row.number, cells)


def _as_date(number: float) -> str | None:
    """Return the date that a number stands for, such as “2018-09-14” for 43357 or 20180914, or else None."""
    if DAY_NUMBERS.start <= number < DAY_NUMBERS.stop:
        return (DAY_ZERO + timedelta(days=int(number))).isoformat()
    packed = PACKED_DATE.fullmatch(as_text(number))
    return "-".join(packed.groups()) if packed else None


def spell_out_dates(table: Table) -> None:
    """Turn the numbers in the columns of years and dates into dates, where all of a column's numbers can be."""
    for key in ("year", "date"):
        if key not in table:
            continue
        numbers = _numbers_in(table, table.positions[key])
        dates = {cell: _as_date(number) or "" for cell, number in numbers.items()}
        if dates and all(dates.values()):
            _rewrite(table, table.positions[key], dates)
            cell, day = next(iter(dates.items()))
            note = say("These numbers were taken as dates: {number} is {date}.", number=as_text(cell), date=day)
            table.notice(note, None, key)


def blank_missing_codes(table: Table, columns: Iterable[int]) -> None:
    """Empty the cells that hold a code for “not given”, in these columns of fish.

    A code is a negative number of nines, such as -99, or the table's only negative number if that recurs.
    Any other negative number is a slip, and is left to be refused.
    """
    negatives: dict[int, dict[Cell, float]] = {}
    times_written: Counter[float] = Counter()
    for index in columns:
        negatives[index] = {cell: number for cell, number in _numbers_in(table, index).items() if number < 0}
        times_written.update(negatives[index][row.at(index)] for row in table.rows if row.at(index) in negatives[index])
    one_number_recurs = len(times_written) == 1 and times_written.total() > 1
    for index, numbers in negatives.items():
        codes = [cell for cell, number in numbers.items() if one_number_recurs or NINES.fullmatch(as_text(number))]
        for row in table.rows:
            if row.at(index) in codes:
                table.notice(say("{code} was taken as not given.", code=as_text(row.at(index))), row, index)
        _rewrite(table, index, dict.fromkeys(codes, ""))
