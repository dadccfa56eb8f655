"""EwE's table of time series: a column for each series, under rows of names, weights, pool codes and types."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import get_args

from baraza.engine.errors import say, unknown_name
from baraza.engine.files.cells import is_missing, is_number
from baraza.engine.files.columns import TITLE_ROWS
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.gear.foodweb.ecosim_inputs import EFFORT, FISHING, MONTHS, DataSet, SeriesType
from baraza.engine.gear.foodweb.formats.time_series.drafts import ROLE, Draft, finished_data_set, month_of, not_run_note
from baraza.engine.gear.foodweb.formats.time_series.series_types import NOT_A_TYPE, TYPES, parse_type
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names, as_text, fold
from baraza.engine.values import LARGEST

NO_TARGET = say("The series “{name}” belongs to no group or gear, and is not used.")
# What the rows at the top of EwE's table hold, by their first cell as `fold` spells it.
LABELS = {
    "name": "name names title titles series",
    "weight": "weight weights wt wttype",
    "target": "poolcode poolcode1 pool datpool code group groupcode groupno fleet groupfleet",
    "type": "type dattype datatype seriestype",
    "second target": "poolcode2 datpoolsec",
    "cv": "cv",
}


def labelled_rows(grid: Grid) -> dict[str, Row]:
    """Find the rows of names, weights, pool codes and types at the top of EwE's table. The first of a kind counts."""
    rows: dict[str, Row] = {}
    for row in grid.rows[:TITLE_ROWS]:
        for kind, labels in LABELS.items():
            if fold(row.at(0)) in labels.split():
                rows.setdefault(kind, row)
    return rows


def _row_of_names(grid: Grid, labelled: dict[str, Row]) -> Row | None:
    """Find the series' names: in the row that says so, or else in the last row of words above the labelled rows."""
    if "name" in labelled and len(labelled["name"].cells) >= len(labelled["type"].cells):
        return labelled["name"]
    first_labelled = min(row.number for kind, row in labelled.items() if kind != "name")
    above = [row for row in grid.rows if row.number < first_labelled]
    with_words = [row for row in above if not all(is_missing(cell) or is_number(cell) for cell in row.cells[1:])]
    candidates = with_words or above
    return candidates[-1] if candidates else None


def read_ewe_table(web: FoodWeb, grid: Grid) -> DataSet:
    """Read a column for each series, under rows of names, weights, pool codes and types."""
    labelled = labelled_rows(grid)
    names = _row_of_names(grid, labelled)
    table = Table(grid, names or labelled["target"], ROLE)
    last_labelled = max(row.number for row in labelled.values())
    read_rows = [labelled[kind].number for kind in ("weight", "target", "second target", "type") if kind in labelled]
    table.leave_out(
        lambda row: row.number <= last_labelled and row.number not in read_rows, say("Taken as a note, and not used.")
    )
    table.leave_out_totals(0)
    body = [row for row in table.rows if row.number > last_labelled]
    months = _ewe_months(table, body)

    drafts = []
    not_run = []
    width = max(len(row.cells) for row in (labelled["type"], *body))
    for index in range(1, width):
        if all(row.at(index) == "" for row in (*labelled.values(), *body)):
            continue
        if _holds_remarks(index, labelled["type"], body):
            table.leave_out_column(index, say("Taken as a note, and not used."))
            continue
        name = as_text(table.header.at(index)) if names else ""
        series_type = table.parse(labelled["type"], index, parse_type, NOT_A_TYPE, required=True)
        if series_type not in get_args(SeriesType):
            not_run.append(not_run_note(name, series_type, table.place(labelled["type"], index)))
            continue
        candidates = web.gear_names if series_type == EFFORT else web.group_names
        target = _ewe_target(table, labelled["target"], index, candidates)
        if not target:
            not_run.append(replace(NO_TARGET, facts={"name": name}, place=table.place(labelled["target"], index)))
            continue
        values = _ewe_values(table, body, index, series_type)
        weight = table.number(labelled["weight"], index) if "weight" in labelled else None
        drafts.append(Draft(name or target, series_type, target, dict(zip(months, values, strict=True)), weight))
    return finished_data_set(table, drafts, not_run)


def _holds_remarks(index: int, types: Row, body: Sequence[Row]) -> bool:
    """Tell whether a column has no type of series, and words but no numbers."""
    series_type = types.at(index)
    if is_number(series_type) or fold(series_type) in TYPES:
        return False
    given = [row.at(index) for row in body if not is_missing(row.at(index))]
    return bool(given) and not any(map(is_number, given))


def _ewe_months(table: Table, body: Sequence[Row]) -> list[int]:
    """Read the first column as months, counted from the year 0."""
    months = [month_of(table, row, 0) for row in body]
    if len(months) > MONTHS and len(set(months[:MONTHS])) == 1:  # a year's twelve rows have its name
        months = list(range(months[0], months[0] + len(months)))
    for row, (before, month) in zip(body[1:], pairwise(months), strict=True):
        if month <= before and month:
            table.fault(say("The years must rise from row to row."), row, 0)
    return months


def _ewe_target(table: Table, row: Row, index: int, names: Sequence[str]) -> str | None:
    """Return the group or gear that a pool code stands for, by its number in the model or by name."""
    cell = row.at(index)
    if is_missing(cell) or as_text(cell) == "0":
        return None
    if not is_number(cell):
        return table.known(row, index, Names(names))
    number = table.number(row, index, low=1, high=len(names))
    if not number:
        return None
    if number != int(number):
        table.fault(unknown_name(as_text(cell), names), row, index)
    return names[int(number) - 1]


def _ewe_values(table: Table, body: Sequence[Row], index: int, series_type: int | str | None) -> list[float | None]:
    """Read one series. A negative value is a gap."""
    values = [table.number(row, index, low=-LARGEST) for row in body]
    if series_type in (EFFORT, FISHING) and None in values:
        table.notice(say("An empty cell in effort or F is no fishing, as in EwE."), None, index)
        values = [value or 0.0 for value in values]
    return [None if value is None or value < 0 else value for value in values]
