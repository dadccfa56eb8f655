"""Interviews as one table of pairs, or as the study's three: catches, trips and fishers."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import pandas as pd

from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike
from baraza.engine.files.cells import Cell, is_missing
from baraza.engine.files.columns import Column, Table, find_table, has_columns
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.gear.interviews import Match, Recollection
from baraza.engine.gear.model import FoodWeb, Recall
from baraza.engine.names import Names, fold

FISHER = Column("fisher", "id, name, pescador, nome, nombre, mvuvi, jina")
SPECIES = Column("species", "latin, especie, especies, spishi, aina")
YEARS = Column("years", "years fishing, years fishing chwaka, experience, anos, anos de pesca, miaka")
TIME = Column("time", "period, when, periodo, epoca, tempo, tiempo, wakati")
PAIRS = (
    FISHER,
    YEARS,
    SPECIES,
    Column("past_catch", "captura passada, captura pasada, mavuno ya zamani"),
    Column("present_catch", "captura atual, captura actual, mavuno ya sasa"),
    Column("past_hours", "horas passadas, horas pasadas, saa za zamani"),
    Column("present_hours", "horas atuais, horas actuales, saa za sasa"),
    Column("past_unit", required=False),
    Column("present_unit", required=False),
)
CATCHES = (FISHER, TIME, SPECIES, Column("catch", "captura, mavuno"), Column("unit", "unidade, unidad, kipimo", False))
TRIPS = (
    FISHER,
    TIME,
    Column("hours", "duration fishing trip, duration, horas, saa"),
    Column("hours_unit", "unit fishing duration", required=False),
)
MATCHES = (
    SPECIES,
    Column("group", "ewe group, grupo, kundi"),
    Column("share", "group contribution, parte, proporcao, proporcion, sehemu", required=False),
)
PAST = ("historical", "past", "before", "passado", "pasado", "antes", "historico", "zamani")
PRESENT = ("current", "present", "now", "today", "atual", "actual", "presente", "hoje", "hoy", "sasa")
HOURS = ("", "hours", "hour", "h", "horas", "hora", "saa")


def read_interviews(files: Sequence[FileLike]) -> tuple[Recollection, ...]:
    return answers_of([grid for file in files for grid in read_sheets(file)])


def read_study(files: Sequence[FileLike], web: FoodWeb) -> tuple[tuple[Recollection, ...], tuple[Match, ...]]:
    """The answers, and the matches of species to groups in any table that has them."""
    grids = [grid for file in files for grid in read_sheets(file)]
    lists = [grid for grid in grids if has_columns([grid], MATCHES)]
    return answers_of(grids), tuple(match for grid in lists for match in matches_of([grid], Names(web.group_names)))


def answers_of(grids: Sequence[Grid]) -> tuple[Recollection, ...]:
    if has_columns(grids, CATCHES) and not has_columns(grids, PAIRS):
        if not has_columns(grids, TRIPS) or not has_columns(grids, (FISHER, YEARS)):
            raise InputError(say("A table of catches needs two more: each trip's hours, and each fisher's years."))
        return _paired(*(find_table(grids, columns) for columns in (CATCHES, TRIPS, (FISHER, YEARS))))
    table, answers = find_table(grids, PAIRS), []
    for row in table.rows:
        with table.building(row):
            texts = {key: table.text(row, key, required=True) for key in ("fisher", "species")}
            units = {key: table.text(row, key) for key in ("past_unit", "present_unit")}
            numbers = {column.key: table.number(row, column.key) for column in PAIRS if column.key not in texts | units}
            answers.append(Recollection(**texts, **units, **numbers))
    table.finish()
    return tuple(answers)


def _period(cell: Cell) -> str:
    if fold(cell) not in PAST + PRESENT:
        raise ValueError(cell)
    return "past" if fold(cell) in PAST else "present"


def _when(table: Table, row: Row) -> str:
    return table.parse(row, "time", _period, say("“{value}” is neither past nor present."), required=True) or "past"


def _hours(trips: Table) -> dict[tuple[str, str], float | None]:
    hours: dict[tuple[str, str], float | None] = {}
    for row in trips.rows:
        value = trips.number(row, "hours")
        if value is not None and fold(trips.cell(row, "hours_unit")) not in HOURS:
            trips.faults.append(say("A trip's length must be in hours.", trips.place(row, "hours_unit")))
        if hours.setdefault((trips.text(row, "fisher", required=True).casefold(), _when(trips, row)), value) != value:
            trips.faults.append(say("An earlier row gives another value for this.", trips.place(row, "hours")))
    return hours


def _paired(catches: Table, trips: Table, fishers: Table) -> tuple[Recollection, ...]:
    """By fisher and species; repeats pair in their order."""
    years = {
        name.casefold(): fishers.number(row, "years")
        for name, row in zip(fishers.names("fisher"), fishers.rows, strict=True)
    }
    hours = _hours(trips)
    found: dict[tuple[str, str], dict[str, list[Row]]] = {}
    for row in catches.rows:
        key = (catches.text(row, "fisher", required=True).casefold(), fold(catches.text(row, "species", required=True)))
        found.setdefault(key, {"past": [], "present": []})[_when(catches, row)].append(row)
    answers = []
    for (fisher, _), rows in found.items():
        for pair in zip_longest(*rows.values()):
            first = pair[0] or pair[1]
            fields: dict[str, Any] = {key: catches.text(first, key) for key in ("fisher", "species")}
            for when, row in zip(rows, pair, strict=True):
                fields[f"{when}_hours"] = hours.get((fisher, when))
                if row:
                    fields[f"{when}_catch"] = catches.number(row, "catch")
                    fields[f"{when}_unit"] = "" if is_missing(catches.cell(row, "unit")) else catches.text(row, "unit")
            with catches.building(first):
                answers.append(Recollection(years=years.get(fisher), **fields))
    catches.finish(trips, fishers)
    return tuple(answers)


def matches_of(grids: Sequence[Grid], groups: Names) -> tuple[Match, ...]:
    """A species with no group is not used. With no share, it is a name for its whole group."""
    table, matches = find_table(grids, MATCHES), []
    for row, species in zip(table.rows, table.names("species"), strict=True):
        share = table.number(row, "share", high=1.0)
        if table.text(row, "group") and (group := table.known(row, "group", groups)):
            with table.building(row):
                matches.append(Match(species=species, group=group, share=share))
    table.finish()
    return tuple(matches)


def answer_table(answers: Sequence[Recollection]) -> pd.DataFrame:
    kinds = {column.key: float if column.key.endswith(("years", "catch", "hours")) else object for column in PAIRS}
    return pd.DataFrame([answer.model_dump() for answer in answers], columns=list(kinds)).astype(kinds)


def match_table(answers: Sequence[Recollection], matches: Sequence[Match]) -> pd.DataFrame:
    """A row for every species that anyone named."""
    rows: dict[str, tuple[object, ...]] = {fold(x.species): (x.species, x.group, x.share) for x in matches}
    for answer in answers:
        rows.setdefault(fold(answer.species), (answer.species, None, None))
    return pd.DataFrame(list(rows.values()), columns=["species", "group", "share"]).astype({"share": float})


def read_recall(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """The food web with a table of group, lower, median and upper as its recall. A row with a reason is not used."""
    fields = list(Recall.model_fields)
    table = find_table(grids, [Column("group", "grupo, kundi"), *map(Column, fields), Column("reason", required=False)])
    recalls, names = {}, Names(web.group_names)
    table.names("group")
    for row in table.rows:
        if not table.text(row, "reason"):
            with table.building(row):
                recalls[table.known(row, "group", names)] = Recall(
                    **{key: table.number(row, key, True) for key in fields}
                )
    table.finish()
    return web.replace(groups=[group.replace(recall=recalls.get(group.name)) for group in web.groups])
