"""Interviews as one table of pairs, or as the study's three: catches, trips and fishers."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import pandas as pd

from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike, units
from baraza.engine.files.cells import Cell, is_missing, is_total
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.gear.foodweb.interviews import Match, Recollection
from baraza.engine.gear.model import FoodWeb, Recall
from baraza.engine.names import Names, fold, unaccented

ANSWERS = Role("interviews", say("Interviews"))
HOURS, FISHERS = Role("trips", say("Each trip's hours")), Role("fishers", say("Each fisher's years"))
SPECIES_GROUPS = Role("matches", say("Which group is each species?"))
RECALL = Role("recall", say("What fishers recall"))
ANY_UNIT = units.Units(dict.fromkeys(units.KILOGRAMS.factors, 1), free=True)  # `_in_one_unit` applies it
CONTAINERS = re.compile(
    "basket|bucket|box|crate|sack|bag|bundle|rope|string|piece|number|cest|balde|caix|caja|saco|kikapu|vikapu|ndoo|mtungo"
)
FISHER = Column("fisher", "id, name, pescador, nome, nombre, mvuvi, jina")
SPECIES = Column("species", "latin, especie, especies, spishi, aina")
YEARS = Column(
    "years", "years fishing, years fishing chwaka, experience, anos, anos de pesca, miaka", units=units.YEARS
)
TIME = Column("time", "period, when, periodo, epoca, tempo, tiempo, wakati")
PAIRS = (
    FISHER,
    YEARS,
    SPECIES,
    Column("past_catch", "captura passada, captura pasada, mavuno ya zamani", units=ANY_UNIT),
    Column("present_catch", "captura atual, captura actual, mavuno ya sasa", units=ANY_UNIT),
    Column("past_hours", "horas passadas, horas pasadas, saa za zamani", units=units.HOURS),
    Column("present_hours", "horas atuais, horas actuales, saa za sasa", units=units.HOURS),
    Column("past_unit", required=False),
    Column("present_unit", required=False),
)
CATCHES = (
    FISHER,
    TIME,
    SPECIES,
    Column("catch", "captura, mavuno", units=ANY_UNIT),
    Column("unit", "unidade, unidad, kipimo", False),
)
TRIPS = (
    FISHER,
    TIME,
    Column("hours", "duration fishing trip, duration, horas, saa", units=units.HOURS),
    Column("hours_unit", "unit fishing duration", required=False),
)
MATCHES = (
    SPECIES,
    Column("group", "ewe group, grupo, kundi"),
    Column("share", "group contribution, parte, proporcao, proporcion, sehemu", False, units.SHARE),
)
PAST = ("historical", "past", "before", "passado", "pasado", "antes", "historico", "zamani")
PRESENT = ("current", "present", "now", "today", "atual", "actual", "presente", "hoje", "hoy", "sasa")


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
        catches, trips = find_table(grids, CATCHES, ANSWERS), find_table(grids, TRIPS, HOURS)
        return _paired(catches, trips, find_table(grids, (FISHER, YEARS), FISHERS))
    # Each village or each day may have a table of its own.
    fitting = [grid for grid in grids if has_columns([grid], PAIRS)]
    chosen = [grid for grid in fitting if grid.pointed_as() is not None] or fitting
    distinct = {tuple(tuple(row.cells) for row in grid.rows): grid for grid in reversed(chosen)}
    tables = [find_table([grid], PAIRS, ANSWERS) for grid in reversed(distinct.values())] or [
        find_table(grids, PAIRS, ANSWERS)
    ]
    answers = tuple(answer for table in tables for answer in _pairs(table))
    tables[0].finish(*tables[1:])
    return answers


def _headed_unit(table: Table, column: Column) -> str:
    """A bracket such as “(1990)” or “(best day)” is no unit."""
    unit = column.split(table.header.at(table.positions[column.key]))[1]
    if not unit or units.is_unit(unit) or CONTAINERS.match(unaccented(unit)):
        return unit
    table.notice(
        say("“{unit}” in the heading was taken as a remark, and changes nothing.", unit=unit), None, column.key
    )
    return ""


def _in_one_unit(table: Table, fields: dict[str, Any]) -> Recollection:
    """Where both catches are weights, the present one is turned into the past one's unit."""
    past, present = fields.get("past_unit", ""), fields.get("present_unit", "")
    then, now = (units.KILOGRAMS.factors.get(units.spelling(x)) if past != present else None for x in (past, present))
    if then and now and not table.grid.typed:
        table.notice(say("Catches in “{unit}” were turned into “{other}”.", unit=present, other=past))
        fields |= {
            "present_unit": past,
            "present_catch": fields.get("present_catch") and fields["present_catch"] * now / then,
        }
    return Recollection(**fields)


def _pairs(table: Table) -> Iterator[Recollection]:
    past, present = (_headed_unit(table, column) for column in PAIRS[3:5])
    if bool(past) != bool(present):
        table.notice(say("Both catches were taken to be in “{unit}”.", unit=past or present))
    headed = {"past_unit": past or present, "present_unit": present or past}
    table.leave_out(lambda row: is_total(table.cell(row, "fisher")) and not table.cell(row, "species"), TOTAL)
    for row in table.rows:
        with table.building(row):
            texts = {"fisher": table.name(row, "fisher"), "species": table.text(row, "species", required=True)}
            texts |= {key: table.text(row, key) or unit for key, unit in headed.items()}
            numbers = {column.key: table.number(row, column.key) for column in PAIRS if column.key not in texts}
            yield _in_one_unit(table, texts | numbers)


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
        if value is not None and (unit := trips.text(row, "hours_unit")):
            if not (factor := units.HOURS.factors.get(fold(unit))):
                trips.fault(say("A trip's length must be in hours or minutes."), row, "hours_unit")
            value *= 1 if TRIPS[2].split(trips.header.at(trips.positions["hours"]))[1] else factor or 1
        if hours.setdefault((unaccented(trips.text(row, "fisher", required=True)), _when(trips, row)), value) != value:
            trips.fault(say("An earlier row gives another value for this."), row, "hours")
    return hours


def _paired(catches: Table, trips: Table, fishers: Table) -> tuple[Recollection, ...]:
    """By fisher and species; repeats pair in their order."""
    years = {
        unaccented(name): fishers.number(row, "years")
        for name, row in zip(fishers.names("fisher"), fishers.rows, strict=True)
    }
    hours, unit = _hours(trips), _headed_unit(catches, CATCHES[3])
    found: dict[tuple[str, str], dict[str, list[Row]]] = {}
    for row in catches.rows:
        key = (
            unaccented(catches.text(row, "fisher", required=True)),
            fold(catches.text(row, "species", required=True)),
        )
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
                    fields[f"{when}_unit"] = (
                        unit if is_missing(catches.cell(row, "unit")) else catches.text(row, "unit")
                    )
            with catches.building(first):
                answers.append(_in_one_unit(catches, fields | {"years": years.get(fisher)}))
    catches.finish(trips, fishers)
    return tuple(answers)


def matches_of(grids: Sequence[Grid], groups: Names) -> tuple[Match, ...]:
    """A species with no group is not used. With no share, it is a name for its whole group."""
    table, matches = find_table(grids, MATCHES, SPECIES_GROUPS), []
    for species, row in zip(table.names("species"), table.rows, strict=True):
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
    table = find_table(
        grids, [Column("group", "grupo, kundi"), *map(Column, fields), Column("reason", required=False)], RECALL
    )
    recalls, names = {}, Names(web.group_names)
    empty = not table.rows
    table.leave_out(lambda row: table.text(row, "reason"), say("Not used: it gives a reason not to."))
    for name, row in table.known_rows("group", names).items():
        with table.building(row):
            recalls[name] = Recall(**{key: table.number(row, key, True) for key in fields})
    if table.rows or empty:
        table.finish()
    return web.replace(groups=[group.recalled_as(recalls.get(group.name)) for group in web.groups])
