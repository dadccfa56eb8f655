"""Series while their table is read, and how they are laid on one time axis."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, Place, say
from baraza.engine.files.cells import Cell, is_number, parse_number, parse_year
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Row
from baraza.engine.files.sources import distinct_names
from baraza.engine.files.table import Table
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, DataSet, Series
from baraza.engine.names import as_text

ROLE = Role("series", say("Time series"))
NOT_RUN = say("The series “{name}” is of type {type}, which Baraza does not run.")
DATED = re.compile(r"(?P<year>\d{4})[-/](?P<month>\d\d?)([-/]\d\d?)?( 00:00:00)?")


@dataclass
class Draft:
    """A series while its table is being read."""

    name: str
    type: Any
    target: str | None
    points: dict[int, float | None] = field(default_factory=dict)  # by month, counted from the year 0
    weight: float | None = None


def _parse_month(cell: Cell) -> int:
    """Return the month of a date or a year, counted from the year 0. A year may have a fraction."""
    text = as_text(cell)
    dated = DATED.fullmatch(text)
    if dated:
        month = min(max(int(dated["month"]), 1), MONTHS)
        return MONTHS * int(dated["year"]) + month - 1
    has_thousands_mark = re.fullmatch(r"\d[.,]\d{3}", text)
    if is_number(cell) and not has_thousands_mark:
        year = parse_number(cell, ".")
        if 0 <= year < 1e4:
            return round(MONTHS * year)
    return MONTHS * parse_year(cell)


def month_of(table: Table, row: Row, column: str | int) -> int:
    """Read a row's time as a month, counted from the year 0. A faulty cell gives 0."""
    return table.parse(row, column, _parse_month, say("“{value}” is not a year."), required=True) or 0


def not_run_note(name: str, series_type: int | str | None, place: Place) -> Message:
    return replace(NOT_RUN, facts={"name": name, "type": series_type or 0}, place=place)


def finished_data_set(table: Table, drafts: Sequence[Draft], not_run: list[Message]) -> DataSet:
    """Finish the table, and lay its series on one time axis: of months if they differ in month, or else of years."""
    table.finish()
    source = table.grid.source
    months: set[int] = set()
    for draft in drafts:
        months.update(draft.points)
    if not months:
        raise InputError(*not_run, say("There is no series here that Baraza can use.", table.place()))
    first_year = min(months) // MONTHS
    monthly = len({month % MONTHS for month in months}) > 1
    start = first_year * MONTHS if monthly else min(months)
    time_axis = range(start, max(months) + 1, 1 if monthly else MONTHS)
    years = (max(months) - start) // MONTHS + 1
    limits.require_between(years, 1, limits.YEARS, f"{table.grid.name}: years")
    for note in not_run:
        source.account.leave_out(note)
    with table.building(table.header):
        names = distinct_names(source, (draft.name for draft in drafts))
        series = []
        for name, draft in zip(names, drafts, strict=True):
            values = [draft.points.get(month) for month in time_axis]
            weight = 1.0 if draft.weight is None else draft.weight
            series.append(Series(name=name, type=draft.type, target=draft.target, weight=weight, values=values))
        return DataSet(name=source.title, first_year=first_year, monthly=monthly, series=series, not_run=not_run)
    raise InputError(*table.faults)
