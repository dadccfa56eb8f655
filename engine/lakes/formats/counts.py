"""Yearly counts of fish, in a long or a wide table."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say, unknown_name
from baraza.engine.files import FileLike
from baraza.engine.files.cells import Cell, is_missing, parse_angle, parse_number
from baraza.engine.files.columns import TITLE_ROWS, Column, Table, find_table, has_columns, notice_unused
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.lakes.formats.lake_tables import LAKE, LAKE_COLUMNS
from baraza.engine.lakes.siting import misplaced
from baraza.engine.names import as_text, fold

Repeated = Literal["sum", "mean", "max"]
YEAR = Column("year", "ano, año, mwaka")
COUNT = Column("count", "adults, abundance, n, contagem, adultos, conteo, recuento, idadi, hesabu")
PLACE = [Column(column.key, column.aliases, required=False) for column in LAKE_COLUMNS[1:3]]
YEAR_HEADING = re.compile(r"\D{0,12}((?:1[89]|2[01])\d\d)")
Entry = tuple[str, int | None, float | None, Row]


class RepeatedCountsError(InputError):
    """A lake has several counts in a year. `choices` has the columns that tell those apart, with their values."""

    choices: Mapping[str, Sequence[str]]


def read_counts(
    file: FileLike, repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """lake, year, count, with NaN for a missing count. `where` keeps the rows with these values in these columns."""
    grids = read_sheets(file)
    table, years = _layout(grids)
    _keep(table, where or {})
    entries = _entries(table, years)
    table.finish()
    _notice_places(table)
    frame = pd.DataFrame([entry[:3] for entry in entries], columns=["lake", "year", "count"]).astype({"count": float})
    frame["lake"] = frame.groupby(frame["lake"].str.casefold())["lake"].transform("first")
    limits.require_count(frame["lake"].nunique(), limits.LAKES, table.place())
    twice = frame.dropna().duplicated(["lake", "year"], keep=False)
    if twice.any() and not repeated:
        raise _ask(table, [entries[k] for k in twice.index[twice]])
    grouped = frame.groupby(["lake", "year"], sort=False)["count"]
    return (grouped.sum(min_count=1) if repeated == "sum" else grouped.agg(repeated or "max")).reset_index()


def _layout(grids: Sequence[Grid]) -> tuple[Table, dict[int, int | str]]:
    """The table, and in a wide one the year or the lake of each column."""
    if not has_columns(grids, [LAKE, YEAR, COUNT]):
        for grid, row in ((each, row) for each in grids for row in each.rows[:TITLE_ROWS]):
            years: dict[int, int | str] = {
                k: int(m[1]) for k, x in enumerate(row.cells) if (m := YEAR_HEADING.fullmatch(as_text(x)))
            }
            if len(years) > 2:
                named = [k for k, cell in enumerate(row.cells) if LAKE.rank(cell) is not None]
                first = min(
                    next(k for k, cell in enumerate(each.cells) if cell != "")
                    for each in grid.rows
                    if each.number >= row.number
                )
                return Table(grid, row, {"lake": (*named, first)[0]}), years
        if (
            has_columns(grids, [YEAR])
            and not has_columns(grids, [LAKE])
            and not has_columns(grids, [COUNT])
            and not grids[0].source.columns
        ):
            table = find_table(grids, [YEAR])
            lakes = {
                k: as_text(x) for k, x in enumerate(table.header.cells) if k != table.positions["year"] and x != ""
            }
            table.grid.source.notice(
                say("Each of these columns was taken as a lake: {names}.", table.place(), names=listed(lakes.values()))
            )
            return table, dict(lakes)
    table = find_table(grids, [LAKE, YEAR, COUNT, *PLACE])
    notice_unused(table)
    return table, {}


def _year(cell: Cell) -> int:
    value = parse_number(cell, ",") if re.fullmatch(r"\d\.\d{3}", as_text(cell)) else parse_number(cell, ".")
    if not 0 <= value <= 9999 or value != int(value):
        raise ValueError(cell)
    return int(value)


def _entries(table: Table, columns: Mapping[int, int | str]) -> list[Entry]:
    entries: list[Entry] = []
    for row in table.rows:
        lake = table.text(row, "lake", required=True) if "lake" in table else ""
        year = (
            table.parse(row, "year", _year, say("“{value}” is not a year."), required=True) if "year" in table else None
        )
        if not columns:
            entries.append((lake, year, table.number(row, "count"), row))
        for index, key in columns.items():
            count = table.number(row, index)
            entries.append((lake, key, count, row) if isinstance(key, int) else (key, year, count, row))
    return entries


def _keep(table: Table, where: Mapping[str, str]) -> None:
    headers = [as_text(cell) for cell in table.header.cells]
    for header, value in where.items():
        if (index := next((k for k, each in enumerate(headers) if fold(each) == fold(header)), None)) is None:
            raise InputError(unknown_name(header, headers, table.place(table.header)))
        present = dict.fromkeys(table.text(row, index) for row in table.rows)
        table.rows = [row for row in table.rows if fold(row.at(index)) == fold(value)]
        if present and not table.rows:
            raise InputError(unknown_name(value, present, table.place(None, index)))


def _notice_places(table: Table) -> None:
    places: dict[tuple[Any, ...], None] = {}
    for row in table.rows if "latitude" in table and "longitude" in table else ():
        cells = [table.cell(row, column) for column in ("longitude", "latitude")]
        try:
            if not any(map(is_missing, cells)):
                places[table.text(row, "lake"), *map(parse_angle, cells)] = None
        except ValueError:
            continue  # the fit does not need them
    for problem in misplaced([place[0] for place in places], np.array([place[1:] for place in places])):
        table.grid.source.notice(problem.message)


def _ask(table: Table, twice: Sequence[Entry]) -> RepeatedCountsError:
    lake, year, _, first = twice[0]
    rows = [row.number for other, when, _, row in twice if (other.casefold(), when) == (lake.casefold(), year)]
    choices = {}
    for index, header in enumerate(table.header.cells):
        values = sorted({table.text(row, index) for row in table.rows} - {""})
        told_apart = len({(name, when, row.at(index)) for name, when, _, row in twice}) > 0.8 * len(twice)
        if index not in table.positions.values() and told_apart and 1 < len(values) <= 100:
            choices[as_text(header)] = values
    messages = [
        say(
            "“{lake}” has several counts for {year} (rows {rows}). Say whether to add them, take their mean or take "
            "the highest.",
            table.place(first),
            lake=lake,
            year=str(year),
            rows=", ".join(map(str, rows)),
        )
    ]
    messages += [
        say("Or keep one “{column}” of: {values}.", column=key, values=listed(x)) for key, x in choices.items()
    ]
    error = RepeatedCountsError(*messages)
    error.choices = choices
    return error
