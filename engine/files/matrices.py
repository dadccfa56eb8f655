"""Tables with names down one column and across the header."""

import math
from collections.abc import Callable, Sequence

from baraza.engine.errors import say
from baraza.engine.files.cells import Cell, is_error, is_missing, is_number, is_total, rough_number
from baraza.engine.files.columns import TITLE_ROWS, WIDEST_HEADER, numbers_parts, numbers_rows
from baraza.engine.files.heading_rows import first_full_row
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.names import Names, as_text

SAMPLE = 60  # rows that tell the layout
NEAR_THE_LEFT = 6  # columns, among which the names are looked for
NEAR_THE_RIGHT = 3


def header_of(grid: Grid) -> Row:
    """Find a matrix's header, which is the first row that is about as full as any."""
    return first_full_row(grid.rows)


def name_column(grid: Grid, header: Row, names: Names) -> int:
    """Find the column that holds most of these names, or else the first with words, or else the first with anything."""
    body = [row for row in grid.rows[: TITLE_ROWS + SAMPLE] if row.number > header.number]

    def score(index: int) -> tuple[int, bool, bool]:
        cells = [row.at(index) for row in body if row.at(index) != ""]
        known_names = {names.find(cell) for cell in cells} - {None}
        words = [cell for cell in cells if not is_number(cell) and not is_missing(cell)]
        is_mostly_words = 2 * len(words) > len(body)
        return len(known_names), is_mostly_words, bool(cells)

    width = min(max((len(row.cells) for row in body), default=1), WIDEST_HEADER)
    near_an_edge = [index for index in range(width) if index < NEAR_THE_LEFT or index >= width - NEAR_THE_RIGHT]
    return max(near_an_edge, key=score)


def _lacks_first_heading(grid: Grid, header: Row) -> bool:
    """Whether the header is one cell short, as from R's write.table, which gives the names no heading."""
    body = [row for row in grid.rows if row.number > header.number]
    width = len(header.cells)
    if not header.at(0) or len(body) < 2 or any(len(row.cells) != width + 1 for row in body):
        return False
    first_name = body[0].at(0)
    if not first_name or is_number(first_name):
        return False
    return not numbers_rows(grid, header, width)


def matrix_table(grid: Grid, role: Role, names: Names | None = None) -> tuple[Table, int]:
    """Open a sheet as a matrix. Return the table, and the index of the column that names its rows.

    That column is known by these `names`, or else by those in the header, as in a square matrix.
    """
    header = header_of(grid)
    if _lacks_first_heading(grid, header):
        header = Row(header.number, ["", *header.cells])
    words_in_header = (cell for cell in header.cells if isinstance(cell, str) and not is_number(cell))
    known = names or Names(words_in_header)
    return Table(grid, header, role), name_column(grid, header, known)


def value_columns(table: Table, first: int, names: Names, is_value: Callable[[Cell], bool] = is_number) -> list[int]:
    """List the columns that hold values: all but the names, the row numbers, totals and remarks.

    `first` is the index of the column of names. A heading among `names` always counts. `is_value` tells a value from
    a remark. The table's log gets a note for each column of totals or remarks.
    """
    columns = []
    sample = table.rows[: 10 * SAMPLE]
    for index, heading in enumerate(table.header.cells):
        if index == first:
            continue
        if names.find(heading):
            columns.append(index)
            continue
        # An error stands where a value should be, so it must not make its column look like one of remarks.
        cells = [row.at(index) for row in sample if not is_error(row.at(index))]
        given = [cell for cell in cells if not is_missing(cell) or (is_value(cell) and cell != "")]
        is_mostly_remarks = 2 * sum(map(is_value, given)) < len(given)
        has_no_heading = heading == ""
        if is_total(heading):
            table.leave_out_column(index, TOTAL)
        elif index < first and numbers_parts(table.grid, table.header, index):
            table.pass_over(index)
        elif is_mostly_remarks:
            table.leave_out_column(index, say("Taken as a note, and not used."))
        elif has_no_heading and (not given or numbers_rows(table.grid, table.header, index)):
            table.pass_over(index)
        elif index > first or not (has_no_heading or numbers_rows(table.grid, table.header, index)):
            columns.append(index)
    return _without_total(table, columns, names)


def _without_total(table: Table, columns: list[int], names: Names) -> list[int]:
    """The columns, less the last or else the first if it is the sum of the others and has no known name."""
    if len(columns) <= 2:
        return columns
    for index in (columns[-1], columns[0]):
        others = [other for other in columns if other != index]
        if not names.find(table.header.at(index)) and sums_up(table, index, others):
            table.leave_out_column(index, TOTAL)
            return others
    return columns


def sums_up(
    table: Table, index: int, others: Sequence[int], measure: Callable[[float], float] = float, fewest: int = 2
) -> bool:
    """Tell whether the column at `index` is the sum of the `others`, whatever it is called.

    `measure` is applied to each part before it is added. At least `fewest` columns must add something, so that a copy
    of one other column is no sum.
    """
    contributing = set()
    for row in table.rows[:SAMPLE]:
        is_row_of_totals = any(map(is_total, row.cells[:2]))
        if is_row_of_totals:
            continue
        parts = {column: measure(rough_number(row.at(column), table.grid.decimal)) for column in others}
        total = rough_number(row.at(index), table.grid.decimal)
        if not math.isclose(sum(parts.values()), total, rel_tol=1e-3, abs_tol=1e-9):
            return False
        contributing |= {column for column, part in parts.items() if part}
    return len(contributing) >= fewest


def known_headings(table: Table, indices: list[int], names: Names) -> dict[int, str]:
    """Give the model's name for each of these columns. An unknown heading is a fault, and so are two for one name."""
    column_of: dict[str, int] = {}
    for index in indices:
        name = table.known(table.header, index, names)
        if name and column_of.setdefault(name, index) != index:
            table.fault(say("Two columns have this heading."), table.header, index)
    return {index: name for name, index in column_of.items()}


def heading(table: Table, index: int) -> str:
    """Give a column's heading as text."""
    return as_text(table.header.at(index))
