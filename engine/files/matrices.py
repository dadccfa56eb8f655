"""Tables with names down one column and across the header."""

import math
from collections.abc import Callable, Sequence

from baraza.engine.errors import say
from baraza.engine.files.cells import Cell, is_missing, is_number, is_total, rough_number
from baraza.engine.files.columns import TITLE_ROWS, WIDEST_HEADER, numbers_rows
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.names import Names, as_text

SAMPLE = 60  # rows that tell the layout


def header_of(grid: Grid) -> Row:
    """The first row that is about as full as any: a title has fewer cells, and so may a sparse row."""
    filled = [sum(cell != "" for cell in row.cells) for row in grid.rows[:TITLE_ROWS]]
    return next(
        row
        for row, count in zip(grid.rows, filled, strict=False)
        if count >= max(filled) - 2 and count >= 0.6 * max(filled)
    )


def name_column(grid: Grid, header: Row, names: Names) -> int:
    """The column that holds most of these names, or else the first with words, or else the first with anything."""
    body = [row for row in grid.rows[: TITLE_ROWS + SAMPLE] if row.number > header.number]

    def score(index: int) -> tuple[int, bool, bool]:
        cells = [row.at(index) for row in body if row.at(index) != ""]
        worded = 2 * sum(not is_number(cell) and not is_missing(cell) for cell in cells) > len(body)
        return len({names.find(cell) for cell in cells} - {None}), worded, bool(cells)

    width = min(max((len(row.cells) for row in body), default=1), WIDEST_HEADER)
    scores = {index: score(index) for index in range(width) if index < 6 or index >= width - 3}
    return max(scores, key=scores.__getitem__)


def matrix_table(grid: Grid, role: Role, names: Names | None = None) -> tuple[Table, int]:
    """The table, and the index of its column of names. Without `names`, the header's are looked for."""
    header = header_of(grid)
    body = [row for row in grid.rows if row.number > header.number]
    short = header.at(0) and len(body) > 1 and all(len(row.cells) == len(header.cells) + 1 for row in body)
    if short and (name := body[0].at(0)) and not is_number(name) and not numbers_rows(grid, header, len(header.cells)):
        header = Row(header.number, ["", *header.cells])  # R's write.table gives the names no heading
    known = names or Names(cell for cell in header.cells if isinstance(cell, str) and not is_number(cell))
    return Table(grid, header, role), name_column(grid, header, known)


def value_columns(table: Table, first: int, names: Names, is_value: Callable[[Cell], bool] = is_number) -> list[int]:
    """All but the names, the row numbers, totals and remarks. A heading among `names` always counts."""
    found, sample = [], table.rows[: 10 * SAMPLE]
    for index, heading in enumerate(table.header.cells):
        if index == first:
            continue
        if names.find(heading):
            found.append(index)
            continue
        cells = [cell for row in sample if not is_missing(cell := row.at(index)) or (is_value(cell) and cell != "")]
        if is_total(heading):
            table.leave_out_column(index, TOTAL)
        elif 2 * sum(map(is_value, cells)) < len(cells):
            table.leave_out_column(index, say("Taken as a note, and not used."))
        elif heading == "" and (not cells or numbers_rows(table.grid, table.header, index)):
            table.pass_over(index)
        elif index > first or not (heading == "" or numbers_rows(table.grid, table.header, index)):
            found.append(index)
    for index in (found[-1], found[0]) if len(found) > 2 else ():
        if not names.find(table.header.at(index)) and sums_up(table, index, [k for k in found if k != index]):
            table.leave_out_column(index, TOTAL)
            return [k for k in found if k != index]
    return found


def sums_up(
    table: Table, index: int, others: Sequence[int], measure: Callable[[float], float] = float, fewest: int = 2
) -> bool:
    """Whether this column is the sum of the others, whatever it is called. A copy of one other column is not."""
    adding = set()
    for row in (row for row in table.rows[:SAMPLE] if not any(map(is_total, row.cells[:2]))):
        parts = {k: measure(rough_number(row.at(k), table.grid.decimal)) for k in others}
        if not math.isclose(
            sum(parts.values()), rough_number(row.at(index), table.grid.decimal), rel_tol=1e-3, abs_tol=1e-9
        ):
            return False
        adding |= {k for k, part in parts.items() if part}
    return len(adding) >= fewest


def known_headings(table: Table, indices: list[int], names: Names) -> dict[int, str]:
    """The model's name for each of these columns. Two headings never merge into one name."""
    found: dict[str, int] = {}
    for index in indices:
        if (name := table.known(table.header, index, names)) and found.setdefault(name, index) != index:
            table.fault(say("Two columns have this heading."), table.header, index)
    return {index: name for name, index in found.items()}


def heading(table: Table, index: int) -> str:
    return as_text(table.header.at(index))
