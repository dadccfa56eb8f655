"""The single figures of a field sheet, each with its lake, year and kind of fish."""

import math
from collections.abc import Collection
from typing import NamedTuple

from baraza.engine.errors import say
from baraza.engine.files.cells import Cell, is_number, parse_year
from baraza.engine.files.sheets import Row
from baraza.engine.files.table import Table
from baraza.engine.lakes.formats.count_cells import blank_missing_codes
from baraza.engine.lakes.formats.count_kinds import ADULTS, kind_of
from baraza.engine.lakes.formats.count_layouts import Layout
from baraza.engine.names import as_text

MEASURES = {"juveniles": "juveniles", ADULTS: "adults", "catch": "catch", "quota": "quota"}


class Entry(NamedTuple):
    """One figure of a field sheet."""

    lake: str
    year: int | None
    kind: str  # a key of MEASURES
    value: float | None
    row: Row


def fish_in(table: Table, row: Row, column: str | int, allowed: Collection[float | None] = ()) -> float | None:
    """Read a number of fish. Part of a fish cannot be typed, unless it is one of the `allowed` values.

    A file may hold part of a fish, since analysts bring means of recounts. That is pointed out, and kept.
    """
    value = table.number(row, column)
    if value is None or value in allowed:
        return value
    if math.isclose(value, round(value), rel_tol=0, abs_tol=1e-6):  # a spreadsheet's sums are exact only so far
        return value
    if table.grid.typed:
        fault = say(
            "“{value}” is not a whole number of fish. If you mean thousands, write it without a mark.",
            value=table.text(row, column),
        )
        table.fault(fault, row, column)
        return None
    note = say(
        "This is not a whole number of fish. It is used as a mean. If thousands were meant, write them without a mark.",
        table.place(row, column),
    )
    table.grid.source.account.assumed.append(note)
    return value


def year_in(table: Table, row: Row) -> int | None:
    """Read a row's year. Of a date or a season, it is the year in which that starts."""
    year = table.parse(row, "year", parse_year, say("“{value}” is not a year."), required=True)
    if year is not None and not is_number(table.cell(row, "year")):
        table.notice(say("Of a date or a season, the year in which it starts is used."), row, "year")
    return year


def _names_kinds(values: Collection[Cell]) -> bool:
    """Say whether a column's distinct values are a few words for adults and for something else that is counted."""
    if len(values) >= 10 or any(len(as_text(value)) <= 2 for value in values):
        return False
    kinds = set(map(kind_of, values))
    return None not in kinds and ADULTS in kinds and len(kinds) > 1


def kind_column_of(table: Table) -> int | None:
    """Find a column that says of each row whether it counts adults or juveniles, and mark it in the table."""
    if "lake" not in table:
        return None
    for index in range(len(table.header.cells)):
        is_free = index == table.positions.get("use") or index not in table.positions.values()
        if is_free and _names_kinds({row.at(index) for row in table.rows}):
            others = {key: position for key, position in table.positions.items() if position != index}
            table.positions = others | {"kind": index}
            return index
    return None


def entries_of(layout: Layout, kind_column: int | None) -> list[Entry]:
    """Read every figure of a table, whatever its layout."""
    table = layout.table
    other_kinds = [kind for kind in MEASURES if kind != ADULTS and kind in table]
    table.counting |= {table.positions[kind] for kind in other_kinds}
    columns_of_fish = [table.positions[kind] for kind in MEASURES if kind in table]
    blank_missing_codes(table, [*columns_of_fish, *layout.columns])
    entries = []
    for row in table.rows:
        lake = table.name(row, "lake") if "lake" in table else ""
        year = year_in(table, row) if "year" in table else layout.year
        row_kind = ADULTS if kind_column is None else kind_of(table.cell(row, kind_column)) or ADULTS
        if not layout.columns:
            entries.append(Entry(lake, year, row_kind, fish_in(table, row, ADULTS), row))
            entries += [Entry(lake, year, kind, fish_in(table, row, kind), row) for kind in other_kinds]
        for index, year_or_lake in layout.columns.items():
            value = fish_in(table, row, index)
            kind = row_kind if row_kind != ADULTS else layout.kinds.get(index, ADULTS)
            if isinstance(year_or_lake, int):
                entries.append(Entry(lake, year_or_lake, kind, value, row))
            else:
                entries.append(Entry(year_or_lake, year, kind, value, row))
    return entries
