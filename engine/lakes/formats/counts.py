"""Yearly counts of fish, in a long or a wide table."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say, unknown_name
from baraza.engine.files import FileLike
from baraza.engine.files.cells import is_missing, is_number, parse_angle, parse_year
from baraza.engine.files.columns import Column
from baraza.engine.files.sheets import Row, read_sheets
from baraza.engine.files.table import Table
from baraza.engine.lakes.formats.count_layouts import layout_of
from baraza.engine.lakes.siting import misplaced
from baraza.engine.names import as_text, fold

Repeated = Literal["sum", "mean", "max"]
SPECIES = Column("species", "especie, especies, spishi")
Entry = tuple[str, int | None, float | None, Row]


class RepeatedCountsError(InputError):
    """A lake has several counts in a year. `choices` has the columns that tell those apart, with their values."""

    choices: Mapping[str, Sequence[str]]


def read_counts(
    file: FileLike, repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """lake, year, count, with NaN for a missing count. `where` keeps the rows with these values in these columns."""
    layout = layout_of(read_sheets(file))
    _keep(table := layout.table, where or {})
    if not repeated:
        table.drop_repeats()
    entries = _entries(table, layout.columns)
    _notice_places(table)
    table.finish()
    frame = pd.DataFrame([entry[:3] for entry in entries], columns=["lake", "year", "count"]).astype({"count": float})
    limits.require_count(frame["lake"].nunique(), "lakes", table.place())
    twice = frame.dropna().duplicated(["lake", "year"], keep=False)
    if twice.any() and not repeated:
        raise _ask(table, [entries[k] for k in twice.index[twice]])
    if not repeated:
        _require_one_species(table)
    grouped = frame.groupby(["lake", "year"], sort=False)["count"]
    return (grouped.sum(min_count=1) if repeated == "sum" else grouped.agg(repeated or "max")).reset_index()


def _year(table: Table, row: Row) -> int | None:
    year = table.parse(row, "year", parse_year, say("“{value}” is not a year."), required=True)
    if year is not None and not is_number(table.cell(row, "year")):
        table.notice(say("Of a date or a season, the year in which it starts is used."), row, "year")
    return year


def _entries(table: Table, columns: Mapping[int, int | str]) -> list[Entry]:
    entries: list[Entry] = []
    for row in table.rows:
        lake = table.name(row, "lake") if "lake" in table else ""
        year = _year(table, row) if "year" in table else None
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
        _keep_only(table, index, value)
        if present and not table.rows:
            raise InputError(unknown_name(value, present, table.place(None, index)))


def _keep_only(table: Table, index: int, value: str) -> None:
    other = say("Not used: its “{column}” is not “{kept}”.", column=as_text(table.header.at(index)), kept=value)
    table.leave_out(lambda row: fold(row.at(index)) != fold(value), other)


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


def _require_one_species(table: Table) -> None:
    for index, header in enumerate(table.header.cells):
        if SPECIES.rank(header) is not None and index not in table.positions.values():
            values = sorted(
                {fold(row.at(index)): as_text(row.at(index)) for row in table.rows if row.at(index)}.values()
            )
            if len(values) > 1:
                facts = {"column": as_text(header), "values": listed(values)}
                error = RepeatedCountsError(
                    say("The counts are of several species. Keep one “{column}” of: {values}.", table.place(), **facts)
                )
                error.choices = {as_text(header): values}
                raise error


def _ask(table: Table, twice: Sequence[Entry]) -> RepeatedCountsError:
    lake, year, _, first = twice[0]
    rows = [row.number for other, when, _, row in twice if (other, when) == (lake, year)]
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
