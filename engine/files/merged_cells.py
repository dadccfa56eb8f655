"""Cells that a workbook merges over several rows. It keeps their value in the first row only."""

from collections.abc import Iterable, Sequence

from baraza.engine.files.cells import Cell, Position, Row, is_number, parse_duration
from baraza.engine.files.heading_rows import first_full_row


def fill_merged(rows: list[Row], ranges: Iterable[Sequence[int]]) -> dict[Position, Cell]:
    """Copy each merged name or date into the rows that it covers. A range is a first row, a last row and a column.

    A number is not copied, since a total that stands beside three rows must not be added three times. Return the
    numbers by the position of the empty cells under them. Titles and headings stay as they are, and so does a row
    that holds nothing of its own.
    """
    header = first_full_row(rows)
    index_of = {row.number: index for index, row in enumerate(rows)}
    numbers = {}
    for first_row, last_row, column in ranges:
        if first_row <= header.number or first_row not in index_of:
            continue
        value = rows[index_of[first_row]].at(column)
        is_amount = is_number(value) or parse_duration(value) is not None
        for index in range(index_of[first_row] + 1, len(rows)):
            row = rows[index]
            if row.number > last_row or value == "":
                break
            if row.at(column) != "":
                continue
            if is_amount:
                numbers[row.number, column] = value
            else:
                rows[index] = row.with_cell(column, value)
    return numbers
