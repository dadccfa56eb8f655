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
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.interviews import Match, Recollection
from baraza.engine.gear.model import FoodWeb, Recall
from baraza.engine.names import Names, fold, unaccented

ANSWERS = Role("interviews", say("Interviews"))
HOURS = Role("trips", say("Each trip's hours"))
FISHERS = Role("fishers", say("Each fisher's years"))
SPECIES_GROUPS = Role("matches", say("Which group is each species?"))
RECALL = Role("recall", say("What fishers recall"))
ANY_UNIT = units.Units(dict.fromkeys(units.KILOGRAMS.factors, 1), free=True)  # `_in_one_unit` applies it
CONTAINERS = re.compile(
    "basket|bucket|box|crate|sack|bag|bundle|rope|string|piece|number|cest|balde|caix|caja|saco|kikapu|vikapu|ndoo|mtungo"
)
FISHER = Column("fisher", "id, name, pescador, nome, nombre, mvuvi, jina, pêcheur, nom")
SPECIES = Column("species", "latin, especie, especies, spishi, aina, espèce, espèces")
YEARS = Column(
    "years",
    "years fishing, years fishing chwaka, experience, anos, anos de pesca, miaka, années de pêche, années, ancienneté",
    units=units.YEARS,
)
TIME = Column("time", "period, when, periodo, epoca, tempo, tiempo, wakati, période, époque")
PAST_CATCH = Column(
    "past_catch", "captura passada, captura pasada, mavuno ya zamani, captures passées, capture passée", units=ANY_UNIT
)
PRESENT_CATCH = Column(
    "present_catch",
    "captura atual, captura actual, mavuno ya sasa, captures actuelles, capture actuelle",
    units=ANY_UNIT,
)
CATCH = Column("catch", "captura, mavuno, captures, capture, prises", units=ANY_UNIT)
TRIP_HOURS = Column("hours", "duration fishing trip, duration, horas, saa, heures, durée", units=units.HOURS)
PAIRS = (
    FISHER,
    YEARS,
    SPECIES,
    PAST_CATCH,
    PRESENT_CATCH,
    Column("past_hours", "horas passadas, horas pasadas, saa za zamani, heures passées", units=units.HOURS),
    Column("present_hours", "horas atuais, horas actuales, saa za sasa, heures actuelles", units=units.HOURS),
    Column("past_unit", "unité passée", required=False),
    Column("present_unit", "unité actuelle", required=False),
)
CATCHES = (
    FISHER,
    TIME,
    SPECIES,
    CATCH,
    Column("unit", "unidade, unidad, kipimo, unité", False),
)
TRIPS = (
    FISHER,
    TIME,
    TRIP_HOURS,
    Column("hours_unit", "unit fishing duration", required=False),
)
EXPERIENCE = (FISHER, YEARS)
QUARTILES_IN_FRENCH = {"lower": "bas", "median": "médiane", "upper": "haut"}
NUMBER_KEYS = ("years", "past_catch", "present_catch", "past_hours", "present_hours")
MATCHES = (
    SPECIES,
    Column("group", "ewe group, grupo, kundi, groupe"),
    Column("share", "group contribution, parte, proporcao, proporcion, sehemu, part", False, units.SHARE),
)
PAST = {"historical", "past", "before", "passado", "pasado", "antes", "historico", "zamani"}
PAST |= {"passe", "avant", "autrefois"}
PRESENT = {"current", "present", "now", "today", "atual", "actual", "presente", "hoje", "hoy", "sasa"}
PRESENT |= {"actuel", "aujourdhui", "maintenant"}


def read_interviews(files: Sequence[FileLike]) -> tuple[Recollection, ...]:
    """Read what fishers recall of their catches, when they began to fish and today.

    Parameters
    ----------
    files
        Paths or `Source` objects, as CSV, XLSX, XLS or ODS. They hold one or more tables of ``fisher``, ``years`` of
        fishing, ``species``, ``past_catch``, ``present_catch``, ``past_hours`` and ``present_hours``. Catches and hours
        are those of one trip. Or they hold three tables: catches (``fisher``, ``time``, ``species``, ``catch``), trips
        (``fisher``, ``time``, ``hours``) and fishers (``fisher``, ``years``), where ``time`` is past or present.

    Returns
    -------
    tuple of Recollection
        One answer for each pair of a past and a present catch. A catch may be in any unit, such as baskets.
        Where both are weights, the present catch is turned into the unit of the past one.

    Raises
    ------
    InputError
        If a table or a column is missing, or has faults. It lists each fault with its file, row and column.
    """
    return answers_of(_sheets_of(files))


def read_study(files: Sequence[FileLike], web: FoodWeb) -> tuple[tuple[Recollection, ...], tuple[Match, ...]]:
    """Read the answers, and the matches of species to groups from any table that has them."""
    grids = _sheets_of(files)
    answers = answers_of(grids)
    matches: list[Match] = []
    for grid in grids:
        if has_columns([grid], MATCHES):
            matches += matches_of([grid], Names(web.group_names))
    return answers, tuple(matches)


def _sheets_of(files: Sequence[FileLike]) -> list[Grid]:
    grids: list[Grid] = []
    for file in files:
        grids += read_sheets(file)
    return grids


def answers_of(grids: Sequence[Grid]) -> tuple[Recollection, ...]:
    """Read the answers from sheets in either layout."""
    if has_columns(grids, CATCHES) and not has_columns(grids, PAIRS):
        if not has_columns(grids, TRIPS) or not has_columns(grids, EXPERIENCE):
            raise InputError(say("A table of catches needs two more: each trip's hours, and each fisher's years."))
        catches = find_table(grids, CATCHES, ANSWERS)
        trips = find_table(grids, TRIPS, HOURS)
        fishers = find_table(grids, EXPERIENCE, FISHERS)
        return _from_three_tables(catches, trips, fishers)
    tables = _tables_of_pairs(grids)
    answers: list[Recollection] = []
    for table in tables:
        answers += _read_pairs(table)
    tables[0].finish(*tables[1:])
    return tuple(answers)


def _tables_of_pairs(grids: Sequence[Grid]) -> list[Table]:
    """Find every table of pairs, since each village or day may have its own. A copy of a table counts once."""
    fitting = [grid for grid in grids if has_columns([grid], PAIRS)]
    if not fitting:
        return [find_table(grids, PAIRS, ANSWERS)]  # says which columns are missing
    pointed_out = [grid for grid in fitting if grid.pointed_as() is not None]
    by_content = {}
    for grid in reversed(pointed_out or fitting):  # backwards, so that the first of two copies stays
        content = tuple(tuple(row.cells) for row in grid.rows)
        by_content[content] = grid
    return [find_table([grid], PAIRS, ANSWERS) for grid in reversed(by_content.values())]


def _bracket_in_heading(table: Table, column: Column) -> str:
    _, bracket = column.split(table.header.at(table.positions[column.key]))
    return bracket


def _unit_in_heading(table: Table, column: Column) -> str:
    """Return the unit of a column of catches, or an empty text. A bracket such as “(1990)” or “(best day)” is none."""
    unit = _bracket_in_heading(table, column)
    if not unit or units.is_unit(unit) or CONTAINERS.match(unaccented(unit)):
        return unit
    remark = say("“{unit}” in the heading was taken as a remark, and changes nothing.", unit=unit)
    table.notice(remark, None, column.key)
    return ""


def _in_one_unit(table: Table, fields: dict[str, Any]) -> Recollection:
    """Make an answer of these fields. Where both catches are weights, the present one gets the past one's unit."""
    past_unit = fields.get("past_unit", "")
    present_unit = fields.get("present_unit", "")
    if past_unit == present_unit or table.grid.typed:
        return Recollection(**fields)
    kg_in_past_unit = units.KILOGRAMS.factors.get(units.spelling(past_unit))
    kg_in_present_unit = units.KILOGRAMS.factors.get(units.spelling(present_unit))
    if kg_in_past_unit and kg_in_present_unit:
        table.notice(say("Catches in “{unit}” were turned into “{other}”.", unit=present_unit, other=past_unit))
        fields["present_unit"] = past_unit
        if fields.get("present_catch"):
            fields["present_catch"] = fields["present_catch"] * kg_in_present_unit / kg_in_past_unit
    return Recollection(**fields)


def _read_pairs(table: Table) -> Iterator[Recollection]:
    """Read a table in which each row has a past and a present catch."""
    past_unit = _unit_in_heading(table, PAST_CATCH)
    present_unit = _unit_in_heading(table, PRESENT_CATCH)
    if bool(past_unit) != bool(present_unit):
        past_unit = present_unit = past_unit or present_unit
        table.notice(say("Both catches were taken to be in “{unit}”.", unit=past_unit))
    table.leave_out(lambda row: is_total(table.cell(row, "fisher")) and not table.cell(row, "species"), TOTAL)
    for row in table.rows:
        with table.building(row):
            texts = {
                "fisher": table.name(row, "fisher"),
                "species": table.text(row, "species", required=True),
                "past_unit": table.text(row, "past_unit") or past_unit,
                "present_unit": table.text(row, "present_unit") or present_unit,
            }
            numbers = {key: table.number(row, key) for key in NUMBER_KEYS}
            yield _in_one_unit(table, texts | numbers)


def _parse_period(cell: Cell) -> str:
    if fold(cell) in PAST:
        return "past"
    if fold(cell) in PRESENT:
        return "present"
    raise ValueError(cell)


def _period_of(table: Table, row: Row) -> str:
    """Return “past” or “present”."""
    wrong = say("“{value}” is neither past nor present.")
    return table.parse(row, "time", _parse_period, wrong, required=True) or "past"


def _read_trip_hours(trips: Table) -> dict[tuple[str, str], float | None]:
    """Read the hours of a trip, by fisher and period."""
    trip_hours: dict[tuple[str, str], float | None] = {}
    for row in trips.rows:
        hours = _hours_in_row(trips, row)
        fisher = unaccented(trips.text(row, "fisher", required=True))
        period = _period_of(trips, row)
        if trip_hours.setdefault((fisher, period), hours) != hours:
            trips.fault(say("An earlier row gives another value for this."), row, "hours")
    return trip_hours


def _hours_in_row(trips: Table, row: Row) -> float | None:
    """Read a trip's length in hours. A unit in the heading goes before the row's own."""
    length = trips.number(row, "hours")
    if length is None:
        return None
    unit = trips.text(row, "hours_unit")
    if not unit:
        return length
    hours_in_unit = units.HOURS.factors.get(fold(unit))
    if not hours_in_unit:
        trips.fault(say("A trip's length must be in hours or minutes."), row, "hours_unit")
        return length
    if _bracket_in_heading(trips, TRIP_HOURS):
        return length
    return length * hours_in_unit


def _from_three_tables(catches: Table, trips: Table, fishers: Table) -> tuple[Recollection, ...]:
    """Pair past and present catches by fisher and species. Repeats pair in their order."""
    years_of_fishing = {}
    for name, row in zip(fishers.names("fisher"), fishers.rows, strict=True):
        years_of_fishing[unaccented(name)] = fishers.number(row, "years")
    trip_hours = _read_trip_hours(trips)
    usual_unit = _unit_in_heading(catches, CATCH)

    catch_rows: dict[tuple[str, str], dict[str, list[Row]]] = {}  # by fisher and species, and then by period
    for row in catches.rows:
        fisher = unaccented(catches.text(row, "fisher", required=True))
        species = fold(catches.text(row, "species", required=True))
        by_period = catch_rows.setdefault((fisher, species), {"past": [], "present": []})
        by_period[_period_of(catches, row)].append(row)

    answers = []
    for (fisher, _), by_period in catch_rows.items():
        for past_row, present_row in zip_longest(by_period["past"], by_period["present"]):
            first_row = past_row or present_row
            fields: dict[str, Any] = {key: catches.text(first_row, key) for key in ("fisher", "species")}
            fields["years"] = years_of_fishing.get(fisher)
            for period, row in (("past", past_row), ("present", present_row)):
                fields[f"{period}_hours"] = trip_hours.get((fisher, period))
                if row:
                    fields[f"{period}_catch"] = catches.number(row, "catch")
                    has_own_unit = not is_missing(catches.cell(row, "unit"))
                    fields[f"{period}_unit"] = catches.text(row, "unit") if has_own_unit else usual_unit
            with catches.building(first_row):
                answers.append(_in_one_unit(catches, fields))
    catches.finish(trips, fishers)
    return tuple(answers)


def matches_of(grids: Sequence[Grid], groups: Names) -> tuple[Match, ...]:
    """Read which group each species belongs to.

    A species with no group is not used. With no share, it is a name for its whole group.
    """
    table = find_table(grids, MATCHES, SPECIES_GROUPS)
    matches = []
    for species, row in zip(table.names("species"), table.rows, strict=True):
        share = table.number(row, "share", high=1.0)
        if not table.text(row, "group"):
            continue
        group = table.known(row, "group", groups)
        if group:
            with table.building(row):
                matches.append(Match(species=species, group=group, share=share))
    table.finish()
    return tuple(matches)


def answer_table(answers: Sequence[Recollection]) -> pd.DataFrame:
    """Tabulate the answers as one table of pairs."""
    dtypes = {column.key: float if column.key in NUMBER_KEYS else object for column in PAIRS}
    return pd.DataFrame([answer.model_dump() for answer in answers], columns=list(dtypes)).astype(dtypes)


def match_table(answers: Sequence[Recollection], matches: Sequence[Match]) -> pd.DataFrame:
    """Tabulate species, group and share, with a row for every species that anyone named."""
    rows: dict[str, tuple[object, ...]] = {}
    for match in matches:
        rows[fold(match.species)] = (match.species, match.group, match.share)
    for answer in answers:
        rows.setdefault(fold(answer.species), (answer.species, None, None))
    return pd.DataFrame(list(rows.values()), columns=["species", "group", "share"]).astype({"share": float})


def read_recall(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Return the food web with a table of group, lower, median and upper as its recall.

    A row with a reason is not used.
    """
    quartiles = list(Recall.model_fields)
    columns = [
        Column("group", "grupo, kundi, groupe"),
        *(Column(key, QUARTILES_IN_FRENCH[key]) for key in quartiles),
        Column("reason", "raison", False),
    ]
    table = find_table(grids, columns, RECALL)
    was_empty = not table.rows
    table.leave_out(lambda row: table.text(row, "reason"), say("Not used: it gives a reason not to."))
    recalls = {}
    for name, row in table.known_rows("group", Names(web.group_names)).items():
        with table.building(row):
            recalls[name] = Recall(**{key: table.number(row, key, required=True) for key in quartiles})
    if table.rows or was_empty:  # it is no fault if every row has a reason
        table.finish()
    return web.replace(groups=[group.recalled_as(recalls.get(group.name)) for group in web.groups])
