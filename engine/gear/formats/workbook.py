"""Baraza's workbook: a whole food web as tables. The page edits the same tables."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.files import Source
from baraza.engine.files.cells import Cell
from baraza.engine.files.columns import Column, Table, find_table
from baraza.engine.files.sheets import Grid, Row, frame_grid
from baraza.engine.gear.formats.diets import read_diets
from baraza.engine.gear.model import IMPORT, Category, FoodWeb, Gear, Group, Pedigree, Recall
from baraza.engine.names import Names, fold
from baraza.engine.values import LARGEST

VERSION = 1
PREY = "prey \\ predator"
GROUP = Column("group", "group name, grupo, kundi")
GEAR = Column("gear", "fleet, arte, apetrecho, petrecho, zana")
BASICS = ("biomass", "pb", "qb", "ee", "pq", "unassimilated", "producer_share", "fmax_over_m")
FLOWS = ("accumulation", "accumulation_rate", "immigration", "emigration", "emigration_rate")
ECONOMY = ("fishers", "trips", "fixed_cost", "variable_cost")
CATCH = {"landings": "landings", "discards": "discards", "price": "prices"}
RECALL = {f"recall_{field}": field for field in Recall.model_fields}
RANGES = {f"range_{field}": field for field in Pedigree.model_fields}
TRANSLATED = {
    "biomass": "biomassa, biomasa, tungamo",
    "fishers": "pescadores, wavuvi",
    "trips": "viagens, viajes, safari",
    "price": "preco, precio, bei",
    "landings": "desembarques",
    "discards": "descartes",
    "category": "categoria, aina",
    "currency": "moeda, moneda, sarafu",
}
REQUIRED_SHEETS = ("model", "groups", "diet")


def _optional(*keys: str) -> list[Column]:
    return [Column(key, TRANSLATED.get(key, ""), required=False) for key in keys]


def sheets_of(web: FoodWeb) -> dict[str, pd.DataFrame]:
    groups = [
        {"group": group.name, "detritus": group.detritus, "category": group.category}
        | {field: getattr(group, field) for field in BASICS + FLOWS}
        | {column: getattr(group.recall, field, None) for column, field in RECALL.items()}
        | {column: getattr(group.pedigree, field) for column, field in RANGES.items()}
        for group in web.groups
    ]
    eaters = tuple(group for group in web.groups if group.eats or group.diet)
    shares = np.vstack([web.by_group(eaters, "diet"), [group.imported_diet for group in eaters]])
    diet = pd.DataFrame(np.where(shares > 0, shares, np.nan), columns=[group.name for group in eaters])
    diet.insert(0, PREY, [*web.group_names, IMPORT])
    gears = [(gear.name, *(getattr(gear, field) for field in ECONOMY), gear.receives) for gear in web.gears]
    catches = [
        (gear.name, name, *(getattr(gear, field).get(name) for field in CATCH.values()))
        for gear in web.gears
        for name in web.group_names
        if name in gear.landings or name in gear.discards or name in gear.prices
    ]
    fates: list[tuple[object, ...]] = [(g.name, None, *each) for g in web.groups for each in g.fate.items()]
    fates += [(None, g.name, *each) for g in web.gears for each in g.fate.items()]
    notes = [(kind, str(note)) for kind in ("caveats", "provenance") for note in getattr(web, kind)]

    def frame(rows: Sequence[Any], columns: Sequence[str], numbers: Sequence[str]) -> pd.DataFrame:
        return pd.DataFrame(rows, columns=list(columns)).astype(dict.fromkeys(numbers, float))

    return {
        "model": frame(
            [(web.name, web.area_km2, web.currency, VERSION)], ["name", "area_km2", "currency", "version"], []
        ),
        "groups": frame(groups, list(groups[0]), [*BASICS, *FLOWS, *RECALL, *RANGES]),
        "diet": diet,
        "gears": frame(gears, ["gear", *ECONOMY, "receives"], ECONOMY),
        "catches": frame(catches, ["gear", "group", *CATCH], list(CATCH)),
        "fates": frame(fates, ["group", "gear", "pool", "share"], ["share"]),
        "notes": frame(notes, ["kind", "text"], []),
    }


def edited(web: FoodWeb, sheets: Mapping[str, pd.DataFrame]) -> FoodWeb:
    """The food web with some of its tables replaced."""
    grids = [frame_grid(frame, name) for name, frame in (sheets_of(web) | dict(sheets)).items()]
    return web_of(grids).replace(example=web.example, caveats=web.caveats, provenance=web.provenance)


def is_workbook(grids: Sequence[Grid]) -> bool:
    return any(fold(grid.sheet) == "groups" for grid in grids)


def _given(table: Table, row: Row, columns: Sequence[str]) -> dict[str, Any]:
    values = {key: table.number(row, key, low=-LARGEST if key.startswith("accum") else 0.0) for key in columns}
    return {key: value for key, value in values.items() if value is not None}


def _category(cell: Cell) -> str:
    words = {"fish": "peixe pez samaki", "invertebrate": "invertebrado", "other": "outro otro nyingine"}
    for category in get_args(Category):
        if fold(cell) in (category, *words[category].split()):
            return category
    raise ValueError(cell)


def _group_fields(table: Table, row: Row) -> dict[str, Any]:
    fields = _given(table, row, BASICS + FLOWS)
    fields["detritus"] = bool(table.flag(row, "detritus"))
    fields["category"] = table.parse(row, "category", _category, say("“{value}” is not fish, invertebrate or other."))
    with table.building(row):
        fields["pedigree"] = Pedigree(**{RANGES[key]: x for key, x in _given(table, row, list(RANGES)).items()})
        if recalled := _given(table, row, list(RECALL)):
            fields["recall"] = Recall(**{RECALL[key]: value for key, value in recalled.items()})
    return fields | {"fate": {}}


def _put(table: Table, row: Row, into: dict[str, float], name: str, value: float) -> None:
    if into.setdefault(name, value) != value:
        table.faults.append(say("An earlier row gives another value for this.", table.place(row)))


def _add_catches(table: Table, groups: Names, gears: dict[str, dict[str, Any]]) -> None:
    names = Names(gears)
    for row in table.rows:
        gear, group = table.known(row, "gear", names), table.known(row, "group", groups)
        for column, value in _given(table, row, list(CATCH)).items():
            if gear and group:
                _put(table, row, gears[gear][CATCH[column]], group, value)


def _add_fates(table: Table, groups: dict[str, dict[str, Any]], gears: dict[str, dict[str, Any]]) -> None:
    owners = {"group": (groups, Names(groups)), "gear": (gears, Names(gears))}
    pools = Names(name for name, fields in groups.items() if fields["detritus"])
    for row in table.rows:
        column = "gear" if table.text(row, "gear") else "group"
        owner, pool = table.known(row, column, owners[column][1]), table.known(row, "pool", pools)
        if (share := table.number(row, "share", required=True)) is not None and owner and pool:
            _put(table, row, owners[column][0][owner]["fate"], pool, share)


def _about(table: Table, source: Source) -> dict[str, Any]:
    table.finish()
    row = table.rows[0]
    limits.require_version(table.number(row, "version") or VERSION, VERSION, source.place)
    name = table.text(row, "name") or source.title
    return {"name": name, "currency": table.text(row, "currency"), **_given(table, row, ["area_km2"])}


def web_of(grids: Sequence[Grid]) -> FoodWeb:
    sheets, source = {fold(grid.sheet): grid for grid in grids}, grids[0].source
    if missing := [name for name in REQUIRED_SHEETS if name not in sheets]:
        raise InputError(say("These tables are missing: {names}.", source.place, names=listed(missing)))
    tables: list[Table] = []

    def table(name: str, *columns: Column) -> Table | None:
        if name not in sheets or (len(sheets[name].rows) < 2 and name not in REQUIRED_SHEETS):
            return None
        tables.append(find_table([sheets[name]], columns))
        return tables[-1]

    model = table("model", Column("name", "nome, nombre, jina"), *_optional("area_km2", "currency", "version"))
    basics = table("groups", GROUP, *_optional("detritus", "category", *BASICS, *FLOWS, *RECALL, *RANGES))
    assert model and basics
    about = _about(model, source)
    limits.require_count(len(basics.rows), limits.GROUPS, basics.place())
    group_rows = dict(zip(basics.names("group"), basics.rows, strict=True))
    groups = {name: _group_fields(basics, row) for name, row in group_rows.items()}
    eats = {name: fields.get("producer_share", 0) < 1 for name, fields in groups.items() if not fields["detritus"]}
    diet_table, diets = read_diets(sheets["diet"], eats, list(groups))
    gears: dict[str, dict[str, Any]] = {}
    gear_rows: dict[str, Row] = {}
    if fleet := table("gears", GEAR, *_optional(*ECONOMY, "receives")):
        limits.require_count(len(fleet.rows), limits.GEARS, fleet.place())
        gear_rows = dict(zip(fleet.names("gear"), fleet.rows, strict=True))
        for name, row in gear_rows.items():
            receives = {"receives": fleet.flag(row, "receives") is not False}
            gears[name] = _given(fleet, row, ECONOMY) | receives | {field: {} for field in (*CATCH.values(), "fate")}
    if catches := table("catches", GEAR, GROUP, *_optional(*CATCH)):
        _add_catches(catches, Names(groups), gears)
    if fates := table("fates", Column("pool"), Column("share"), *_optional("group", "gear")):
        _add_fates(fates, groups, gears)
    if notes := table("notes", Column("kind"), Column("text")):
        for row in notes.rows:
            kind = "provenance" if notes.text(row, "kind") == "provenance" else "caveats"
            about.setdefault(kind, []).append(Message(notes.text(row, "text")))
    for name, row in group_rows.items():
        with basics.building(row):
            about.setdefault("groups", []).append(Group(name=name, **groups[name], **diets.get(name, {})))
    for name, row in gear_rows.items():
        assert fleet
        with fleet.building(row):
            about.setdefault("gears", []).append(Gear(name=name, **gears[name]))
    diet_table.finish(*tables)
    return FoodWeb(**about)
