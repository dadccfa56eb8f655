"""A data set from EwE's table of time series, or from a plain one of year, group and value."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, get_args

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, listed, say, unknown_name
from baraza.engine.files import FileLike, Source
from baraza.engine.files.cells import Cell, is_missing, is_number, parse_number, parse_year
from baraza.engine.files.columns import TITLE_ROWS, Column, find_header, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, one_of, read_sheets
from baraza.engine.files.sources import distinct_names
from baraza.engine.files.table import Table, find_table
from baraza.engine.files.units import DENSITY, a_year
from baraza.engine.gear.foodweb.ecosim_inputs import (
    BIOMASS,
    CATCH,
    EFFORT,
    FISHING,
    FORCED_BIOMASS,
    FORCED_CATCH,
    MONTHS,
    RELATIVE_BIOMASS,
    SCORED,
    DataSet,
    Series,
    SeriesType,
)
from baraza.engine.gear.foodweb.formats.ewe.tables import NOT_GIVEN
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names, as_text, fold
from baraza.engine.values import LARGEST

ROLE = Role("series", say("Time series"))
NOT_RUN = say("The series “{name}” is of type {type}, which Baraza does not run.")
NO_TARGET = say("The series “{name}” belongs to no group or gear, and is not used.")
NOT_A_TYPE = say("“{value}” is no type of series, such as relative biomass, biomass, catch, effort or F.")
AS_INDEX = say("No column gives the type, so the values are taken as an index of biomass.")
FAR_OFF, LONGEST_GAP = 10, 20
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
    Column("value", "valor, thamani, index, biomass, cpue, catch, effort", units=a_year(DENSITY)),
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
        table.notice(AS_INDEX)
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
        if points.setdefault(month, value := _value(table, row, "value")) != value and target:
            table.fault(say("An earlier row gives another value for this."), row, "value")
    return _data_set(table, [*found.values()], [*not_run.values()])


def _value(table: Table, row: Row, column: str | int) -> float | None:
    return None if as_text(table.cell(row, column)) == str(NOT_GIVEN) else table.number(row, column)


def _wide(web: FoodWeb, grid: Grid) -> DataSet | None:
    """A column of years, and one for each group."""
    header, groups = find_header(grid, PLAIN[:1]), Names(web.group_names)
    named = {index: name for index, cell in enumerate(header.row.cells) if (name := groups.find(cell))}
    if not named or not header.positions:
        return None
    table = Table(grid, header.row, ROLE, header.positions)
    table.notice(AS_INDEX)
    table.names("year")
    months = [_when(table, row, "year") for row in table.rows]
    found: list[tuple[dict[str, Any], Points]] = [
        (
            {"name": name, "type": RELATIVE_BIOMASS, "target": name},
            {month: _value(table, row, index) for month, row in zip(months, table.rows, strict=True)},
        )
        for index, name in named.items()
    ]
    return _data_set(table, found, [])


def _plain_effort(source: Source, series: Series) -> Series:
    """As a multiple of the balance's, with no gaps after its first value."""
    first, values = next((x for x in series.values if x), 1), list[float | None]()
    for value in series.values:
        values.append(values[-1] if values and value is None else value)
    if values != list(series.values):
        source.notice(say("Where “{name}” has no value, its last one holds.", source.place, name=series.name))
    if not 1 / FAR_OFF < first < FAR_OFF:
        source.notice(
            say("“{name}” is divided by its first value, {value}.", source.place, name=series.name, value=first)
        )
        values = [x and x / first for x in values]
    return series.replace(values=values)


def _doubts(web: FoodWeb, data: DataSet) -> Iterator[Message]:
    yield say("{year} is taken as the year of the model's balance.", year=data.first_year)
    if others := {x.first_year for x in web.data_sets if x.first_year > 1} - {data.first_year}:
        yield say("The model's own data sets start in: {years}.", years=listed(sorted(others)))
    step = MONTHS if data.monthly else 1
    years = sorted({at // step + data.first_year for x in data.series for at, value in enumerate(x.values) if value})
    for before, after in (pair for pair in pairwise(years) if pair[1] - pair[0] > LONGEST_GAP):
        yield say("There is nothing between {first} and {last}. Is a year mistyped?", first=before, last=after)
    biomass = {group.name: group.biomass for group in web.groups}
    for each in data.series:
        catch = sum(gear.landings.get(each.target, 0) + gear.discards.get(each.target, 0) for gear in web.gears)
        by_type = {EFFORT: 1, CATCH: catch, FORCED_CATCH: catch} | dict.fromkeys(
            (BIOMASS, FORCED_BIOMASS), biomass.get(each.target)
        )
        first, expected = next((x for x in each.values if x), None), by_type.get(each.type)
        if first and expected and not 1 / FAR_OFF < first / expected < FAR_OFF:
            yield say(
                "“{name}” starts at {value}, and the model at {own}. Check its unit.",
                name=each.name,
                value=first,
                own=expected,
            )
    if zeros := [x.name for x in data.series if x.type in SCORED and 0 in x.values]:
        yield say("A 0 cannot be scored, and counts as a gap in: {names}.", names=listed(zeros))


def _from_year(data: DataSet, year: int) -> DataSet:
    limits.require_between(year, data.last_year - limits.YEARS + 1, data.first_year, "first_year")
    gap = [None] * (data.first_year - year) * (MONTHS if data.monthly else 1)
    return data.replace(first_year=year, series=[each.replace(values=[*gap, *each.values]) for each in data.series])


def read_time_series(web: FoodWeb, file: FileLike, first_year: int | None = None) -> DataSet:
    """`first_year` is that of the balance, if the series start later."""
    grids = read_sheets(file)
    source, ewe = grids[0].source, [grid for grid in grids if {"type", "target"} <= _labelled(grid).keys()]
    if ewe:
        data = _from_ewe(web, one_of(ewe, ROLE))
    else:
        data = (len(grids) == 1 and not has_columns(grids, PLAIN) and _wide(web, grids[0])) or _plain(web, grids)
        data = data.replace(series=[_plain_effort(source, x) if x.type == EFFORT else x for x in data.series])
    data = _from_year(data, first_year) if first_year else data
    for doubt in _doubts(web, data):
        source.notice(replace(doubt, place=source.place))
    return data


def with_data_set(web: FoodWeb, data: DataSet) -> FoodWeb:
    """In place of one with its name."""
    return web.replace(data_sets=[*(each for each in web.data_sets if each.name != data.name), data])
