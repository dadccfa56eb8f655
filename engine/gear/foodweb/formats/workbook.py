"""Baraza's workbook: a whole food web as tables. The page edits the same tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, get_args

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import Source, units
from baraza.engine.files.cells import Cell, is_total
from baraza.engine.files.columns import Column, find_header, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, frame_grid
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.gear.foodweb.formats.basics import without_zeros
from baraza.engine.gear.foodweb.formats.diets import Diets, find_diet, shape_of
from baraza.engine.gear.foodweb.formats.ewe.exports import catches_beside
from baraza.engine.gear.foodweb.formats.ewe.values import gears_of
from baraza.engine.gear.foodweb.formats.stored_sheets import stored_sheet_of, with_stored_sheets
from baraza.engine.gear.model import IMPORT, Category, FoodWeb, Gear, Group, Pedigree, Recall
from baraza.engine.names import Names, as_text, fold
from baraza.engine.values import LARGEST

VERSION = 2  # a model without life stages, scenarios or series is written as version 1
STORED = ("species", "shapes", "scenarios", "data_sets")
PREY = "prey \\ predator"
GROUP = Column("group", "group name, grupo, kundi")
GEAR = Column("gear", "fleet, arte, apetrecho, petrecho, zana")
BASICS = ("biomass", "pb", "qb", "ee", "pq", "unassimilated", "producer_share", "fmax_over_m")
FLOWS = ("accumulation", "accumulation_rate", "immigration", "emigration", "emigration_rate")
ECONOMY = ("fishers", "trips", "fixed_cost", "variable_cost", "crew")
LOOKS = ("label", "picture")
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
FLOW = units.a_year(units.DENSITY)
UNITS = {"biomass": units.DENSITY, "area_km2": units.Units({"km2": 1}, strict=True)}
UNITS |= dict.fromkeys(("pb", "qb", "accumulation_rate", "emigration_rate"), units.PER_YEAR)
UNITS |= dict.fromkeys(("ee", "pq", "unassimilated", "producer_share", "share", *RANGES), units.SHARE)
UNITS |= dict.fromkeys(("accumulation", "immigration", "emigration", "landings", "discards"), FLOW)
NAME = Column("name", "nome, nombre, jina")
# Each sheet's role, and the sets of columns by which it is known.
SHEETS = {
    "catches": (roles.LANDINGS, ["gear group landings", "gear group discards", "gear group price"]),
    "fates": (roles.FATES, ["pool share"]),
    "gears": (roles.FLEETS, ["gear fishers", "gear trips", "gear receives"]),
    "notes": (Role("notes", say("Notes")), ["kind text"]),
    "model": (
        Role("about", say("The model's name, area and currency")),
        ["name version", "name area_km2", "name currency"],
    ),
}


def _column(key: str, required: bool = True) -> Column:
    known = {"group": GROUP, "gear": GEAR, "name": NAME}.get(key)
    return replace(
        known or Column(key, TRANSLATED.get(key, "")), required=required, units=UNITS.get(key, units.NO_UNITS)
    )


def _optional(*keys: str) -> list[Column]:
    return [_column(key, required=False) for key in keys]


def sheets_of(web: FoodWeb) -> dict[str, pd.DataFrame]:
    groups = [
        {"group": group.name, "detritus": group.detritus, "category": group.category}
        | {field: getattr(group, field) for field in BASICS + FLOWS}
        | {column: getattr(group.recall, field, None) for column, field in RECALL.items()}
        | {column: getattr(group.pedigree, field) for column, field in RANGES.items()}
        | {field: getattr(group, field) for field in LOOKS}
        for group in web.groups
    ]
    eaters = tuple(group for group in web.groups if group.eats or group.diet)
    shares = np.vstack([web.by_group(eaters, "diet"), [group.imported_diet for group in eaters]])
    diet = pd.DataFrame(np.where(shares > 0, shares, np.nan), columns=[group.name for group in eaters])
    diet.insert(0, PREY, [*web.group_names, IMPORT], allow_duplicates=True)
    gears = [
        (gear.name, *(getattr(gear, field) for field in ECONOMY), gear.receives, gear.picture) for gear in web.gears
    ]
    catches = [
        (gear.name, name, *(getattr(gear, field).get(name) for field in CATCH.values()))
        for gear in web.gears
        for name in web.group_names
        if name in gear.landings or name in gear.discards or name in gear.prices
    ]
    fates: list[tuple[object, ...]] = [(g.name, None, *each) for g in web.groups for each in g.fate.items()]
    fates += [(None, g.name, *each) for g in web.gears for each in g.fate.items()]
    notes = [(kind, str(note)) for kind in ("caveats", "provenance") for note in getattr(web, kind)]

    version = VERSION if any(getattr(web, field) for field in STORED) else 1

    def frame(rows: Sequence[Any], columns: Sequence[str], numbers: Sequence[str]) -> pd.DataFrame:
        return pd.DataFrame(rows, columns=list(columns)).astype(
            dict.fromkeys(numbers, float) | {x: object for x in LOOKS if x in columns}
        )

    return {
        "model": frame(
            [(web.name, web.area_km2, web.currency, version)], ["name", "area_km2", "currency", "version"], []
        ),
        "groups": frame(groups, list(groups[0]), [*BASICS, *FLOWS, *RECALL, *RANGES]),
        "diet": diet,
        "gears": frame(gears, ["gear", *ECONOMY, "receives", "picture"], ECONOMY),
        "catches": frame(catches, ["gear", "group", *CATCH], list(CATCH)),
        "fates": frame(fates, ["group", "gear", "pool", "share"], ["share"]),
        "notes": frame(notes, ["kind", "text"], []),
    }


def edited(web: FoodWeb, sheets: Mapping[str, pd.DataFrame]) -> FoodWeb:
    """The food web with some of its tables replaced."""
    grids = {name: frame_grid(frame, name) for name, frame in (sheets_of(web) | dict(sheets)).items()}
    return _web_of(grids).replace(**{x: getattr(web, x) for x in ("example", "caveats", "provenance", *STORED)})


def is_workbook(grid: Grid) -> bool:
    """Whether this is the sheet of groups."""
    if has_columns([grid], [GROUP, Column("producer_share")]):
        return True
    named = fold(grid.sheet) == "groups" and has_columns([grid], [GROUP, Column("pb")])
    ewe = any(has_columns([grid], [Column(x)]) for x in ("production / biomass", "hab area", "diet"))
    return not ewe and (named or has_columns([grid], [GROUP, Column("detritus"), Column("pb")]))


def _sheet_of(grid: Grid) -> str | None:
    for name, (_role, marks) in SHEETS.items():
        if any(has_columns([grid], [*map(_column, keys.split())]) for keys in marks):
            return name
    return None


def _sheets(groups: Grid, others: Sequence[Grid]) -> dict[str, Grid]:
    """Each by its columns. One that has a sheet's name and only some of its columns is read too, and so refused."""
    known = [(_sheet_of(grid), grid) for grid in others]
    rest = [grid for name, grid in known if not name]
    column = find_header(groups, [GROUP]).positions.get("group", 0)
    names = Names(as_text(row.at(column)) for row in groups.rows)
    lone = rest[0] if len(rest) == 1 and fold(rest[0].sheet) == "diet" else None
    found = {"diet": lone or find_diet([shape_of(grid, names) for grid in rest], names, groups)}
    for name, (role, marks) in SHEETS.items():
        columns = [*map(_column, " ".join(marks).split())]
        called = [
            x for x in rest if fold(x.sheet) == name and x is not found["diet"] and find_header(x, columns).positions
        ]
        if grid := roles.pick([each for sheet, each in known if sheet == name] or called, role, groups):
            found[name] = grid
    return found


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
    fields = without_zeros(table, row, _given(table, row, BASICS + FLOWS))
    fields["detritus"] = bool(table.flag(row, "detritus"))
    fields["category"] = table.parse(row, "category", _category, say("“{value}” is not fish, invertebrate or other."))
    with table.building(row):
        fields["pedigree"] = Pedigree(**{RANGES[key]: x for key, x in _given(table, row, list(RANGES)).items()})
        if recalled := _given(table, row, list(RECALL)):
            fields["recall"] = Recall(**{RECALL[key]: value for key, value in recalled.items()})
    return fields | {"fate": {}} | {field: table.text(row, field) or None for field in LOOKS}


def _put(table: Table, row: Row, into: dict[str, float], name: str, value: float) -> None:
    if into.setdefault(name, value) != value:
        table.fault(say("An earlier row gives another value for this."), row)


def _add_catches(table: Table, groups: Names, gears: dict[str, dict[str, Any]], listed_before: bool) -> None:
    table.leave_out_totals("group", groups)
    table.leave_out(lambda row: is_total(table.cell(row, "gear")) and not table.cell(row, "group"), TOTAL)
    for row in () if listed_before else table.rows:
        gears.setdefault(table.name(row, "gear"), {field: {} for field in (*CATCH.values(), "fate")})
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
    if not table.rows:
        table.finish()
    row = table.rows[0]
    table.leave_out(lambda other: other is not row, say("Taken as a note, and not used."))
    limits.require_version(table.number(row, "version") or VERSION, VERSION, source.place)
    name = table.text(row, "name") or source.title
    return {"name": name, "currency": table.text(row, "currency"), **_given(table, row, ["area_km2"])}


def read_workbook(groups: Grid, others: Sequence[Grid]) -> FoodWeb:
    stored, others = ([grid for grid in others if bool(stored_sheet_of(grid)) is wanted] for wanted in (True, False))
    sheets = _sheets(groups, others) | {"groups": groups}
    rest = [grid for grid in others if not any(grid is each for each in sheets.values()) and not _sheet_of(grid)]
    web = _web_of(sheets, [sheets["diet"], *rest] if rest and "catches" not in sheets else ())
    return with_stored_sheets(web, stored) if stored else web


def _web_of(sheets: Mapping[str, Grid], by_gear: Sequence[Grid] = ()) -> FoodWeb:
    source, tables = sheets["groups"].source, list[Table]()

    def table(name: str, *columns: Column) -> Table | None:
        if name not in sheets:
            return None
        if len(sheets[name].rows) < 2 and name not in ("groups", "model"):
            source.account.settle(sheets[name].name)
            return None
        tables.append(find_table([sheets[name]], columns, SHEETS[name][0] if name in SHEETS else roles.MODEL))
        return tables[-1]

    model = table("model", NAME, *_optional("area_km2", "currency", "version"))
    basics = table("groups", GROUP, *_optional("detritus", "category", *BASICS, *FLOWS, *RECALL, *RANGES, *LOOKS))
    assert basics
    about: dict[str, Any] = _about(model, source) if model else {"name": source.title}
    limits.require_count(len(basics.rows), "groups", basics.place())
    group_rows = dict(zip(basics.names("group"), basics.rows, strict=True))
    groups = {name: _group_fields(basics, row) for name, row in group_rows.items()}
    eats = {name: fields.get("producer_share", 0) < 1 for name, fields in groups.items() if not fields["detritus"]}
    diet = Diets(sheets["diet"], Names(groups), list(eats))
    idle = [x for x in eats if not (diet.shares.get(x) or groups[x].get("qb") or groups[x].get("pq"))]
    if idle and "producer_share" not in basics:
        basics.notice(say("Taken as plants, having no QB and no diet: {groups}.", groups=listed(idle)))
        for name in idle:
            groups[name]["producer_share"], eats[name] = 1, False
    diets = diet.fields(eats)
    gears: dict[str, dict[str, Any]] = {}
    gear_rows: dict[str, Row] = {}
    if fleet := table("gears", GEAR, *_optional(*ECONOMY, "receives", "picture")):
        limits.require_count(len(fleet.rows), "gears", fleet.place())
        gear_rows = dict(zip(fleet.names("gear"), fleet.rows, strict=True))
        for name, row in gear_rows.items():
            receives = {
                "receives": fleet.flag(row, "receives") is not False,
                "picture": fleet.text(row, "picture") or None,
            }
            gears[name] = _given(fleet, row, ECONOMY) | receives | {field: {} for field in (*CATCH.values(), "fate")}
    if catches := table("catches", GEAR, GROUP, *_optional(*CATCH)):
        _add_catches(catches, Names(groups), gears, listed_before=bool(fleet))
    if by_gear:
        fleets, read = catches_beside(basics, groups, by_gear)
        tables += read
        for gear in gears_of(fleets, 1.0, []):
            fields = gears.setdefault(Names(gears).find(gear.name) or gear.name, {"fate": {}})
            fields |= {part: getattr(gear, part) for part in CATCH.values()}
    if fates := table("fates", Column("pool"), _column("share"), *_optional("group", "gear")):
        _add_fates(fates, groups, gears)
    if notes := table("notes", Column("kind"), Column("text")):
        for row in notes.rows:
            kind = "provenance" if notes.text(row, "kind") == "provenance" else "caveats"
            about.setdefault(kind, []).append(Message(notes.text(row, "text")))
    for name, row in group_rows.items():
        with basics.building(row):
            about.setdefault("groups", []).append(Group(name=name, **groups[name], **diets.get(name, {})))
    for name, fields in gears.items():
        with fleet.building(gear_rows[name]) if fleet and name in gear_rows else basics.building(basics.header):
            about.setdefault("gears", []).append(Gear(name=name, **fields))
    diet.table.finish(*tables)
    return FoodWeb(**about)
