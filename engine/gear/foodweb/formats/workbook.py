"""Baraza's workbook: a whole food web as tables. The page edits the same tables."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, get_args

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import Source, units
from baraza.engine.files.cells import Cell, is_total
from baraza.engine.files.columns import Column, find_header, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, frame_grid
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.gear.foodweb.formats.basics import without_zeros
from baraza.engine.gear.foodweb.formats.diets import Diets, find_diet, preview_of
from baraza.engine.gear.foodweb.formats.ewe.exports import catches_beside
from baraza.engine.gear.foodweb.formats.ewe.values import gears_of
from baraza.engine.gear.foodweb.formats.stored_sheets import stored_sheet_of, with_stored_sheets
from baraza.engine.gear.model import IMPORT, Category, FoodWeb, Gear, Group, Pedigree, Recall
from baraza.engine.names import Names, as_text, fold
from baraza.engine.values import LARGEST

VERSION = 2  # a model without life stages, scenarios or series is written as version 1
STORED = ("species", "shapes", "scenarios", "data_sets")
PREY = "prey \\ predator"
GROUP = Column("group", "group name, grupo, kundi, groupe, nom du groupe")
GEAR = Column("gear", "fleet, arte, apetrecho, petrecho, zana, engin, flottille")
BASICS = ("biomass", "pb", "qb", "ee", "pq", "unassimilated", "producer_share", "fmax_over_m")
FLOWS = ("accumulation", "accumulation_rate", "immigration", "emigration", "emigration_rate")
ECONOMY = ("fishers", "trips", "fixed_cost", "variable_cost", "crew")
LOOKS = ("label", "picture")
# The field of a `Gear`, a `Recall` and a `Pedigree` under each heading.
CATCH = {"landings": "landings", "discards": "discards", "price": "prices"}
RECALL = {f"recall_{field}": field for field in Recall.model_fields}
RANGES = {f"range_{field}": field for field in Pedigree.model_fields}
TRANSLATED = {
    "biomass": "biomassa, biomasa, tungamo, biomasse",
    "fishers": "pescadores, wavuvi, pêcheurs",
    "trips": "viagens, viajes, safari, sorties, sorties par an tous les bateaux",
    "price": "preco, precio, bei, prix",
    "landings": "desembarques, débarquements",
    "discards": "descartes, rejets",
    "category": "categoria, aina, catégorie",
    "currency": "moeda, moneda, sarafu, monnaie, devise",
    "unassimilated": "part non digérée",
    "producer_share": "part végétale",
    "accumulation_rate": "taux d'accumulation",
    "emigration_rate": "taux d'émigration",
    "fixed_cost": "coûts fixes, coûts fixes par an tous les bateaux",
    "variable_cost": "coûts variables, coûts d'exploitation par an tous les bateaux",
    "crew": "équipage, personnes par sortie",
    "receives": "accueille des pêcheurs",
    "label": "nom local",
    "picture": "image",
    "share": "part",
    "area_km2": "surface, superficie",
}
FLOW = units.a_year(units.DENSITY)
UNITS = {"biomass": units.DENSITY, "area_km2": units.Units({"km2": 1}, strict=True)}
UNITS |= dict.fromkeys(("pb", "qb", "accumulation_rate", "emigration_rate"), units.PER_YEAR)
UNITS |= dict.fromkeys(("ee", "pq", "unassimilated", "producer_share", "share", *RANGES), units.SHARE)
UNITS |= dict.fromkeys(("accumulation", "immigration", "emigration", "landings", "discards"), FLOW)
UNITS["price"] = units.Units({}, adds_up=False)
NAME = Column("name", "nome, nombre, jina, nom")
OTHER_WORDS_FOR_CATEGORY = {
    "fish": "peixe pez samaki poisson",
    "invertebrate": "invertebrado invertebre",
    "other": "outro otro nyingine autre",
}
Fields = dict[str, Any]  # of a group, a gear or the food web, while it is being read


class _Sheet(NamedTuple):
    role: Role
    marks: list[str]  # the sets of columns by which it is known


# The sheets that a workbook may have beside its groups and diets.
SHEETS = {
    "catches": _Sheet(roles.LANDINGS, ["gear group landings", "gear group discards", "gear group price"]),
    "fates": _Sheet(roles.FATES, ["pool share"]),
    "gears": _Sheet(roles.FLEETS, ["gear fishers", "gear trips", "gear receives"]),
    "notes": _Sheet(Role("notes", say("Notes")), ["kind text"]),
    "model": _Sheet(
        Role("about", say("The model's name, area and currency")),
        ["name version", "name area_km2", "name currency"],
    ),
}


def _column(key: str, required: bool = True) -> Column:
    """Return the column of this key, with its translations and its units."""
    named = {"group": GROUP, "gear": GEAR, "name": NAME}
    column = named.get(key) or Column(key, TRANSLATED.get(key, ""))
    return replace(column, required=required, units=UNITS.get(key, units.NO_UNITS))


def _required(keys: str) -> list[Column]:
    return [_column(key) for key in keys.split()]


def _optional(*keys: str) -> list[Column]:
    return [_column(key, required=False) for key in keys]


def sheets_of(web: FoodWeb) -> dict[str, pd.DataFrame]:
    """Return a food web's sheets by name, without those of `stored_sheets`."""
    version = VERSION if any(getattr(web, field) for field in STORED) else 1
    about = (web.name, web.area_km2, web.currency, version)
    groups = [_group_row(group) for group in web.groups]
    gears = []
    for gear in web.gears:
        economy = [getattr(gear, field) for field in ECONOMY]
        gears.append((gear.name, *economy, gear.receives, gear.picture))
    notes = [("caveats", str(note)) for note in web.caveats]
    notes += [("provenance", str(note)) for note in web.provenance]
    return {
        "model": _frame([about], ["name", "area_km2", "currency", "version"]),
        "groups": _frame(groups, list(groups[0]), numbers=[*BASICS, *FLOWS, *RECALL, *RANGES]),
        "diet": _diet_sheet(web),
        "gears": _frame(gears, ["gear", *ECONOMY, "receives", "picture"], numbers=ECONOMY),
        "catches": _catch_sheet(web),
        "fates": _fate_sheet(web),
        "notes": _frame(notes, ["kind", "text"]),
    }


def _frame(rows: Sequence[Any], columns: Sequence[str], numbers: Sequence[str] = ()) -> pd.DataFrame:
    """Make a sheet whose columns have their types even if they are empty."""
    dtypes = dict.fromkeys(numbers, float) | {column: object for column in LOOKS if column in columns}
    return pd.DataFrame(rows, columns=list(columns)).astype(dtypes)


def _group_row(group: Group) -> dict[str, object]:
    row: dict[str, object] = {"group": group.name, "detritus": group.detritus, "category": group.category}
    row |= {field: getattr(group, field) for field in BASICS + FLOWS}
    row |= {column: getattr(group.recall, field, None) for column, field in RECALL.items()}
    row |= {column: getattr(group.pedigree, field) for column, field in RANGES.items()}
    row |= {field: getattr(group, field) for field in LOOKS}
    return row


def _diet_sheet(web: FoodWeb) -> pd.DataFrame:
    predators = tuple(group for group in web.groups if group.eats or group.diet)
    shares = np.vstack([web.by_group(predators, "diet"), [predator.imported_diet for predator in predators]])
    diet = pd.DataFrame(np.where(shares > 0, shares, np.nan), columns=[predator.name for predator in predators])
    diet.insert(0, PREY, [*web.group_names, IMPORT], allow_duplicates=True)
    return diet


def _catch_sheet(web: FoodWeb) -> pd.DataFrame:
    rows = []
    for gear in web.gears:
        for group in web.group_names:
            if group in gear.landings or group in gear.discards or group in gear.prices:
                rows.append(
                    (gear.name, group, gear.landings.get(group), gear.discards.get(group), gear.prices.get(group))
                )
    return _frame(rows, ["gear", "group", *CATCH], numbers=list(CATCH))


def _fate_sheet(web: FoodWeb) -> pd.DataFrame:
    rows: list[tuple[object, ...]] = []
    for group in web.groups:
        rows += [(group.name, None, pool, share) for pool, share in group.fate.items()]
    for gear in web.gears:
        rows += [(None, gear.name, pool, share) for pool, share in gear.fate.items()]
    return _frame(rows, ["group", "gear", "pool", "share"], numbers=["share"])


def edited(web: FoodWeb, sheets: Mapping[str, pd.DataFrame]) -> FoodWeb:
    """Return the food web with some of its tables replaced."""
    frames = sheets_of(web) | dict(sheets)
    grids = {name: frame_grid(frame, name) for name, frame in frames.items()}
    unchanged = {field: getattr(web, field) for field in ("example", "caveats", "provenance", *STORED)}
    return _Reader(grids).food_web().replace(**unchanged)


def is_workbook(grid: Grid) -> bool:
    """Tell whether this is the workbook's sheet of groups."""
    if has_columns([grid], [GROUP, Column("producer_share")]):
        return True
    ewe_headings = ("production / biomass", "hab area", "diet")
    if any(has_columns([grid], [Column(heading)]) for heading in ewe_headings):
        return False
    if fold(grid.sheet) == "groups" and has_columns([grid], [GROUP, Column("pb")]):
        return True
    return has_columns([grid], [GROUP, Column("detritus"), Column("pb")])


def read_workbook(groups: Grid, others: Sequence[Grid]) -> FoodWeb:
    """Read a food web from its sheet of groups and the sheets beside it."""
    stored = [grid for grid in others if stored_sheet_of(grid)]
    others = [grid for grid in others if not roles.is_among(grid, stored)]
    sheets = _find_sheets(groups, others) | {"groups": groups}
    unknown = [grid for grid in others if not roles.is_among(grid, sheets.values()) and not _sheet_name(grid)]
    # Without a sheet of catches, the unknown sheets may hold them in EwE's layout.
    ewe_tables = [sheets["diet"], *unknown] if unknown and "catches" not in sheets else []
    web = _Reader(sheets).food_web(ewe_tables)
    return with_stored_sheets(web, stored) if stored else web


def _sheet_name(grid: Grid) -> str | None:
    """Return the name of the sheet whose columns this table has, if any."""
    for name, sheet in SHEETS.items():
        if any(has_columns([grid], _required(keys)) for keys in sheet.marks):
            return name
    return None


def _find_sheets(groups: Grid, others: Sequence[Grid]) -> dict[str, Grid]:
    """Find each sheet by its columns. One with a sheet's name and only some of its columns is read, and so refused."""
    by_columns: dict[str | None, list[Grid]] = {}
    for grid in others:
        by_columns.setdefault(_sheet_name(grid), []).append(grid)
    unknown = by_columns.get(None, [])
    diet = _find_diet_sheet(groups, unknown)
    sheets = {"diet": diet}
    for name, sheet in SHEETS.items():
        columns = _required(" ".join(sheet.marks))
        so_called = [grid for grid in unknown if fold(grid.sheet) == name and grid is not diet]
        incomplete = [grid for grid in so_called if find_header(grid, columns).positions]
        chosen = roles.pick(by_columns.get(name) or incomplete, sheet.role, groups)
        if chosen:
            sheets[name] = chosen
    return sheets


def _find_diet_sheet(groups: Grid, candidates: Sequence[Grid]) -> Grid:
    if len(candidates) == 1 and fold(candidates[0].sheet) == "diet":
        return candidates[0]
    name_column = find_header(groups, [GROUP]).positions.get("group", 0)
    names = Names(as_text(row.at(name_column)) for row in groups.rows)
    return find_diet([preview_of(grid, names) for grid in candidates], names, groups)


def _given(table: Table, row: Row, keys: Iterable[str]) -> Fields:
    """Read the numbers that a row has in these columns. Only an accumulation may be negative."""
    numbers = {key: table.number(row, key, low=-LARGEST if key.startswith("accum") else 0.0) for key in keys}
    return {key: number for key, number in numbers.items() if number is not None}


def _parse_category(cell: Cell) -> str:
    for category in get_args(Category):
        if fold(cell) in (category, *OTHER_WORDS_FOR_CATEGORY[category].split()):
            return category
    raise ValueError(cell)


def _group_fields(table: Table, row: Row) -> Fields:
    """Return a group's Ecopath inputs, pedigree, recalled quartiles and looks, from its row of the groups' table."""
    fields = without_zeros(table, row, _given(table, row, BASICS + FLOWS))
    fields["detritus"] = bool(table.flag(row, "detritus"))
    not_a_category = say("“{value}” is not fish, invertebrate or other.")
    fields["category"] = table.parse(row, "category", _parse_category, not_a_category)
    with table.building(row):
        ranges = _given(table, row, RANGES)
        fields["pedigree"] = Pedigree(**{RANGES[key]: value for key, value in ranges.items()})
        quartiles = _given(table, row, RECALL)
        if quartiles:
            fields["recall"] = Recall(**{RECALL[key]: value for key, value in quartiles.items()})
    fields["fate"] = {}
    for field in LOOKS:
        fields[field] = table.text(row, field) or None
    return fields


def _gear_without_catches() -> Fields:
    return {"landings": {}, "discards": {}, "prices": {}, "fate": {}}


def _put(table: Table, row: Row, into: dict[str, float], name: str, value: float) -> None:
    """Enter a row's value under a name, unless an earlier row gave another."""
    if into.setdefault(name, value) != value:
        table.fault(say("An earlier row gives another value for this."), row)


def _about(table: Table, source: Source) -> Fields:
    """Read the model's name, currency and area from the first row, and check its version."""
    if not table.rows:
        table.finish()
    row = table.rows[0]
    table.leave_out(lambda other: other is not row, say("Taken as a note, and not used."))
    limits.require_version(table.number(row, "version") or VERSION, VERSION, source.place)
    name = table.text(row, "name") or source.title
    return {"name": name, "currency": table.text(row, "currency"), **_given(table, row, ["area_km2"])}


class _Reader:
    """Reads the sheets one by one into the fields of the groups and the gears, and raises all faults together."""

    def __init__(self, sheets: Mapping[str, Grid]) -> None:
        self.sheets = sheets
        self.source = sheets["groups"].source
        self.tables: list[Table] = []  # that were read, and are still to be finished
        self.groups: dict[str, Fields] = {}
        self.gears: dict[str, Fields] = {}
        self.gear_rows: dict[str, tuple[Table, Row]] = {}  # of those that the sheet of gears lists

    def food_web(self, ewe_tables: Sequence[Grid] = ()) -> FoodWeb:
        """Read the whole model. `ewe_tables` may hold the catches, as groups by gears."""
        model_table = None
        if "model" in self.sheets:
            model_table = self._open("model", NAME, *_optional("area_km2", "currency", "version"))
        group_columns = _optional("detritus", "category", *BASICS, *FLOWS, *RECALL, *RANGES, *LOOKS)
        group_table = self._open("groups", GROUP, *group_columns)
        about = _about(model_table, self.source) if model_table else {"name": self.source.title}

        limits.require_count(len(group_table.rows), "groups", group_table.place())
        group_rows = dict(zip(group_table.names("group"), group_table.rows, strict=True))
        self.groups = {name: _group_fields(group_table, row) for name, row in group_rows.items()}
        diet_table = self._read_diets(group_table)
        has_gear_sheet = self._has_rows("gears")
        if has_gear_sheet:
            self._read_gears()
        if self._has_rows("catches"):
            self._read_catches(may_add_gears=not has_gear_sheet)
        if ewe_tables:
            self._read_ewe_catches(group_table, ewe_tables)
        if self._has_rows("fates"):
            self._read_fates()
        if self._has_rows("notes"):
            about |= self._read_notes()

        groups = []
        for name, row in group_rows.items():
            with group_table.building(row):
                groups.append(Group(name=name, **self.groups[name]))
        gears = []
        for name, fields in self.gears.items():
            table, row = self.gear_rows.get(name, (group_table, group_table.header))
            with table.building(row):
                gears.append(Gear(name=name, **fields))
        diet_table.finish(*self.tables)
        return FoodWeb(groups=groups, gears=gears, **about)

    def _has_rows(self, name: str) -> bool:
        """Tell whether there is such a sheet with rows. One with only a header is passed over without a word."""
        if name not in self.sheets:
            return False
        if len(self.sheets[name].rows) < 2:
            self.source.account.settle(self.sheets[name].name)
            return False
        return True

    def _open(self, name: str, *columns: Column) -> Table:
        role = SHEETS[name].role if name in SHEETS else roles.MODEL
        table = find_table([self.sheets[name]], columns, role)
        self.tables.append(table)
        return table

    def _read_diets(self, group_table: Table) -> Table:
        """Give the living groups their diets, and return that table. Without a column to say so, guess the plants."""
        living = {name: fields for name, fields in self.groups.items() if not fields["detritus"]}
        diets = Diets(self.sheets["diet"], Names(self.groups), list(living))
        if "producer_share" not in group_table:
            plants = [
                name
                for name, fields in living.items()
                if not (diets.shares.get(name) or fields.get("qb") or fields.get("pq"))
            ]
            if plants:
                group_table.notice(say("Taken as plants, having no QB and no diet: {groups}.", groups=listed(plants)))
            for name in plants:
                living[name]["producer_share"] = 1
        needs_diet = {name: fields.get("producer_share", 0) < 1 for name, fields in living.items()}
        for name, diet_fields in diets.fields(needs_diet).items():
            self.groups[name] |= diet_fields
        return diets.table

    def _read_gears(self) -> None:
        table = self._open("gears", GEAR, *_optional(*ECONOMY, "receives", "picture"))
        limits.require_count(len(table.rows), "gears", table.place())
        rows = dict(zip(table.names("gear"), table.rows, strict=True))
        for name, row in rows.items():
            fields = _gear_without_catches()
            fields["receives"] = table.flag(row, "receives") is not False
            fields["picture"] = table.text(row, "picture") or None
            self.gears[name] = fields | _given(table, row, ECONOMY)
            self.gear_rows[name] = (table, row)

    def _read_catches(self, may_add_gears: bool) -> None:
        """Enter each row of the catches' table under its gear and group.

        An unknown gear is added if `may_add_gears`.
        """
        table = self._open("catches", GEAR, GROUP, *_optional(*CATCH))
        group_names = Names(self.groups)
        table.leave_out_totals("group", group_names)
        table.leave_out(lambda row: is_total(table.cell(row, "gear")) and not table.cell(row, "group"), TOTAL)
        if may_add_gears:
            for row in table.rows:
                self.gears.setdefault(table.name(row, "gear"), _gear_without_catches())
        gear_names = Names(self.gears)
        for row in table.rows:
            gear = table.known(row, "gear", gear_names)
            group = table.known(row, "group", group_names)
            for column, value in _given(table, row, CATCH).items():
                if gear and group:
                    _put(table, row, self.gears[gear][CATCH[column]], group, value)

    def _read_ewe_catches(self, group_table: Table, grids: Sequence[Grid]) -> None:
        fleets, tables = catches_beside(group_table, self.groups, grids)
        self.tables += tables
        for gear in gears_of(fleets, area=1.0, caveats=[]):
            name = Names(self.gears).find(gear.name) or gear.name
            fields = self.gears.setdefault(name, _gear_without_catches())
            fields.update(landings=gear.landings, discards=gear.discards, prices=gear.prices)

    def _read_fates(self) -> None:
        """Read the share of each group's dead, and of each gear's discards, that goes to each pool."""
        table = self._open("fates", Column("pool"), _column("share"), *_optional("group", "gear"))
        owners = {"group": self.groups, "gear": self.gears}
        owner_names = {"group": Names(self.groups), "gear": Names(self.gears)}
        pools = Names(name for name, fields in self.groups.items() if fields["detritus"])
        for row in table.rows:
            column = "gear" if table.text(row, "gear") else "group"
            owner = table.known(row, column, owner_names[column])
            pool = table.known(row, "pool", pools)
            share = table.number(row, "share", required=True)
            if share is not None and owner and pool:
                _put(table, row, owners[column][owner]["fate"], pool, share)

    def _read_notes(self) -> Fields:
        table = self._open("notes", Column("kind"), Column("text"))
        notes: Fields = {}
        for row in table.rows:
            kind = "provenance" if table.text(row, "kind") == "provenance" else "caveats"
            notes.setdefault(kind, []).append(Message(table.text(row, "text")))
        return notes
