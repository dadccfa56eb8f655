"""A data set from EwE's table of time series, or from a plain one of year, group and value."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, say, unknown_name
from baraza.engine.files import FileLike
from baraza.engine.files.account import Role
from baraza.engine.files.cells import Cell, is_missing, is_number, parse_number, parse_year
from baraza.engine.files.columns import TITLE_ROWS, Column
from baraza.engine.files.sheets import Grid, Row, one_of, read_sheets
from baraza.engine.files.sources import distinct_names
from baraza.engine.files.table import Table, find_table
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stored import EFFORT, FISHING, MONTHS, RELATIVE_BIOMASS, DataSet, Series, SeriesType
from baraza.engine.names import Names, as_text, fold
from baraza.engine.values import LARGEST

ROLE = Role("series", say("Time series"))
NOT_RUN = say("The series “{name}” is of type {type}, which Baraza does not run.")
NO_TARGET = say("The series “{name}” belongs to no group or gear, and is not used.")
NOT_A_TYPE = say("“{value}” is no type of series, such as relative biomass, biomass, catch, effort or F.")
# EwE's abbreviations come first. Of the types that are not run, only the number matters.
TYPE_NAMES = {
    0: "BiomassRel, relative biomass, index, cpue, survey, relative, abundance",
    1: "BiomassAbs, biomass, absolute biomass, biomassa, biomasa",
    -1: "BiomassForcing, forced biomass",
    3: "FishingEffort, effort, esforco, esfuerzo, juhudi",
    4: "FishingMortality, F",
    5: "TotalMortality, Z",
    6: "Catches, catch, captura, mavuno",
    -6: "CatchesForcing, forced catch",
    61: "CatchesRel, relative catch",
    2: "TimeForcing",
    -5: "ConstantTotalMortality",
    7: "AverageWeight",
    10: "DiscardProportion",
    11: "DiscardMortality",
    12: "Landings",
    13: "Discards",
    14: "Catchabilities",
    104: "FishingMortalityRef",
}
TYPES = {fold(name): code for code, names in TYPE_NAMES.items() for name in names.split(",")}
LABELS = {"weight": "weight", "poolcode": "target", "poolcode1": "target", "poolcode2": "other", "type": "type"}
PLAIN = (
    Column("year", "ano, año, mwaka"),
    Column("group", "grupo, kundi, target, gear, fleet, stock, species"),
    Column("value", "valor, thamani, index, biomass, cpue, catch, effort"),
    *(Column(key, names, False) for key, names in (("type", "tipo, aina, kind"), ("series", "serie, name"))),
    *(Column(key, names, False) for key, names in (("weight", "peso"), ("month", "mes, mwezi"))),
)
DATED = re.compile(r"(\d{4})[-/](\d\d?)([-/]\d\d?)?( 00:00:00)?")
Points = dict[int, float | None]  # by month, counted from the year 0


def _type(cell: Cell) -> int:
    if is_number(cell) and (code := parse_number(cell, ".")) == int(code):
        return int(code)
    if fold(cell) not in TYPES:
        raise ValueError(cell)
    return TYPES[fold(cell)]


def _month(cell: Cell) -> int:
    """Counted from the year 0."""
    if dated := DATED.fullmatch(as_text(cell)):
        return MONTHS * int(dated[1]) + min(max(int(dated[2]), 1), MONTHS) - 1
    if (
        is_number(cell)
        and not re.fullmatch(r"\d[.,]\d{3}", as_text(cell))
        and 0 <= (year := parse_number(cell, ".")) < 1e4
    ):
        return round(MONTHS * year)
    return MONTHS * parse_year(cell)


def _when(table: Table, row: Row, column: str | int) -> int:
    return table.parse(row, column, _month, say("“{value}” is not a year."), required=True) or 0


def _data_set(table: Table, found: Sequence[tuple[dict[str, Any], Points]], not_run: list[Message]) -> DataSet:
    table.finish()
    source, months = table.grid.source, {month for _, points in found for month in points}
    if not months:
        raise InputError(*not_run, say("There is no series here that Baraza can use.", table.place()))
    monthly, first = len({month % MONTHS for month in months}) > 1, min(months)
    start, step = (first - first % MONTHS, 1) if monthly else (first, MONTHS)
    limits.require_between((max(months) - start) // MONTHS + 1, 1, limits.YEARS, f"{table.grid.name}: years")
    for note in not_run:
        source.account.leave_out(note)
    with table.building(table.header):
        names = distinct_names(source, (fields.pop("name") for fields, _ in found))
        series = [
            Series(name=name, values=[points.get(month) for month in range(start, max(months) + 1, step)], **fields)
            for name, (fields, points) in zip(names, found, strict=True)
        ]
        return DataSet(name=source.title, first_year=first // MONTHS, monthly=monthly, series=series, not_run=not_run)
    raise InputError(*table.faults)


def _labelled(grid: Grid) -> dict[str, Row]:
    return {LABELS[key]: row for row in grid.rows[:TITLE_ROWS] if (key := fold(row.at(0))) in LABELS}


def _target(table: Table, row: Row, index: int, names: Sequence[str]) -> str | None:
    """By its number in the model, or by name."""
    cell = row.at(index)
    if is_missing(cell) or as_text(cell) == "0":
        return None
    if not is_number(cell):
        return table.known(row, index, Names(names))
    if (number := table.number(row, index, low=1, high=len(names))) and number != int(number):
        table.fault(unknown_name(as_text(cell), names), row, index)
    return names[int(number) - 1] if number else None


def _from_ewe(web: FoodWeb, grid: Grid) -> DataSet:
    """A column for each series, under rows of names, weights, pool codes and types."""
    rows, found, not_run = _labelled(grid), list[tuple[dict[str, Any], Points]](), []
    above = [row for row in grid.rows if row.number < min(each.number for each in rows.values())]
    table = Table(grid, above[-1] if above else rows["target"], ROLE)
    body = [row for row in table.rows if row.number > max(each.number for each in rows.values())]
    months = [_when(table, row, 0) for row in body]
    if len(months) > MONTHS and months[:MONTHS] == months[:1] * MONTHS:  # a year's twelve rows have its name
        months = list(range(months[0], months[0] + len(months)))
    for row, before, month in zip(body[1:], months, months[1:], strict=False):
        if month <= before and month:
            table.fault(say("The years must rise from row to row."), row, 0)
    for index in range(1, max(len(row.cells) for row in (rows["type"], *body))):
        name = as_text(table.header.at(index)) if above else ""
        if not any(row.at(index) != "" for row in (*rows.values(), *body)):
            continue
        kind = table.parse(rows["type"], index, _type, NOT_A_TYPE, required=True)
        if kind not in get_args(SeriesType):
            not_run.append(
                replace(NOT_RUN, facts={"name": name, "type": kind or 0}, place=table.place(rows["type"], index))
            )
        elif not (
            target := _target(table, rows["target"], index, web.gear_names if kind == EFFORT else web.group_names)
        ):
            not_run.append(replace(NO_TARGET, facts={"name": name}, place=table.place(rows["target"], index)))
        else:
            values = [table.number(row, index, low=-LARGEST) for row in body]
            if kind in (EFFORT, FISHING) and None in values:
                table.notice(say("An empty cell in effort or F is no fishing, as in EwE."), None, index)
                values = [value or 0.0 for value in values]
            weight = table.number(rows["weight"], index) if "weight" in rows else None
            fields = {"name": name or target, "type": kind, "target": target, "weight": 1 if weight is None else weight}
            found.append((fields, {m: None if x is None or x < 0 else x for m, x in zip(months, values, strict=True)}))
    return _data_set(table, found, not_run)


def _plain(web: FoodWeb, grids: Sequence[Grid]) -> DataSet:
    table, groups, gears = find_table(grids, PLAIN, ROLE), Names(web.group_names), Names(web.gear_names)
    table.drop_repeats()
    usual = TYPES.get(fold(PLAIN[2].split(table.header.at(table.positions["value"]))[0]), RELATIVE_BIOMASS)
    if "type" not in table and usual == RELATIVE_BIOMASS:
        table.notice(say("No column gives the type, so the values are taken as an index of biomass."))
    found, not_run = dict[tuple[object, ...], tuple[dict[str, Any], Points]](), {}
    for row in table.rows:
        kind = usual if is_missing(table.cell(row, "type")) else table.parse(row, "type", _type, NOT_A_TYPE)
        name = table.text(row, "series") or table.text(row, "group")
        if kind not in get_args(SeriesType):
            not_run[name, kind] = replace(NOT_RUN, facts={"name": name, "type": kind or 0}, place=table.place())
            continue
        target = table.known(row, "group", gears if kind == EFFORT else groups)
        month = _when(table, row, "year") + int(table.number(row, "month", "month" in table, 1, MONTHS) or 1) - 1
        fields, points = found.setdefault(
            (table.text(row, "series"), target, kind), ({"name": name, "type": kind, "target": target}, {})
        )
        if (weight := table.number(row, "weight")) is not None and fields.setdefault("weight", weight) != weight:
            table.fault(say("An earlier row gives another value for this."), row, "weight")
        if points.setdefault(month, value := table.number(row, "value")) != value and target:
            table.fault(say("An earlier row gives another value for this."), row, "value")
    return _data_set(table, [*found.values()], [*not_run.values()])


def read_time_series(web: FoodWeb, file: FileLike) -> DataSet:
    """Its first year is taken as the year of the balance."""
    grids = read_sheets(file)
    ewe = [grid for grid in grids if {"type", "target"} <= _labelled(grid).keys()]
    return _from_ewe(web, one_of(ewe, ROLE)) if ewe else _plain(web, grids)


def with_data_set(web: FoodWeb, data: DataSet) -> FoodWeb:
    """In place of one with its name."""
    return web.replace(data_sets=[*(each for each in web.data_sets if each.name != data.name), data])
