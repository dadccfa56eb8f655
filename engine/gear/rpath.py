"""Rpath's layout: model.csv and diet.csv, whose columns go by position, and an optional pedigree.csv."""

from collections.abc import Sequence
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import Source
from baraza.engine.gear.model import FoodWeb, Gear, Group, Pedigree, diet_faults
from baraza.engine.grids import Row, read_sheets
from baraza.engine.tables import Column, Names, Table, matrix_table, read_table
from baraza.engine.values import LARGEST

DETRITUS, GEAR = 2, 3
BASICS = ("biomass", "pb", "qb", "ee", "pq", "accumulation", "unassimilated", "immigration")
HEADINGS = ("Group", "Type", "Biomass", "PB", "QB", "EE", "ProdCons", "BioAcc", "Unassim", "DetInput")
IMPORT_ROW = Column("import", "imports, imported, importação, importado, importación, kutoka nje")


def read_rpath(name: str, model: Source, diet: Source, pedigree: Source | None = None) -> FoodWeb:
    table, first = matrix_table(read_sheets(model)[0])
    limits.require_count(len(table.rows), limits.GROUPS + limits.GEARS, table.place())
    names = table.names(first)
    kinds = [table.number(row, first + 1, required=True, high=GEAR) for row in table.rows]
    for row, kind in zip(table.rows, kinds, strict=True):
        if kind is not None and kind > 1 and kind not in (DETRITUS, GEAR):
            table.faults.append(say("The type is 0 to 1, 2 or 3.", table.place(row, first + 1)))
    if None in kinds:
        table.finish()
    entries = list(zip(names, kinds, table.rows, strict=True))
    groups = [entry for entry in entries if entry[1] != GEAR]
    gears = [entry for entry in entries if entry[1] == GEAR]
    pools = [name for name, kind, _ in groups if kind == DETRITUS]
    fates, landings = first + len(HEADINGS), first + len(HEADINGS) + len(pools)
    _require_width(table, landings + 2 * len(gears))
    living = {name: kind != 1 for name, kind, _ in groups if kind != DETRITUS}
    diet_table, diets = read_diets(diet, living, [name for name, _, _ in groups])
    ranges = _pedigree(pedigree, names) if pedigree else {}

    def shares(cells: Sequence[tuple[str, Row, int]]) -> dict[str, float]:
        return {name: value for name, row, column in cells if (value := table.number(row, column))}

    made_groups, made_gears = [], []
    for label, kind, row in groups:
        with table.building(row):
            fate = shares([(pool, row, fates + k) for k, pool in enumerate(pools)])
            nature = {"detritus": True} if kind == DETRITUS else {"producer_share": kind}
            fields = _basics(table, row, first + 2) | nature | diets.get(label, {}) | ranges.get(label, {})
            made_groups.append(Group(name=label, fate=fate, **fields))
    for position, (label, _, row) in enumerate(gears):
        with table.building(row):
            made_gears.append(
                Gear(
                    name=label,
                    landings=shares([(group, at, landings + position) for group, _, at in groups]),
                    discards=shares([(group, at, landings + len(gears) + position) for group, _, at in groups]),
                    fate=shares([(pool, row, fates + k) for k, pool in enumerate(pools)]),
                )
            )
    table.finish(diet_table)
    return FoodWeb(name=name, groups=made_groups, gears=made_gears)


def _require_width(table: Table, width: int) -> None:
    if len(table.header.cells) != width:
        raise InputError(
            say(
                "There are {found} columns, where these groups and gears need {needed}.",
                table.place(table.header),
                found=len(table.header.cells),
                needed=width,
            )
        )


def _basics(table: Table, row: Row, start: int) -> dict[str, Any]:
    values = {
        field: table.number(row, start + k, low=-LARGEST if field == "accumulation" else 0.0)
        for k, field in enumerate(BASICS)
    }
    return {field: value for field, value in values.items() if value is not None and (value or field != "pq")}


def read_diets(source: Source, eats: dict[str, bool], prey: Sequence[str]) -> tuple[Table, dict[str, dict[str, Any]]]:
    """Columns go by name where every heading is a group's, and else by position among the living groups."""
    (table, first), names = matrix_table(read_sheets(source)[0]), Names(prey)
    if all(names.find(cell) for cell in table.header.cells[first + 1 :]):
        predators = table.headings(first + 1, names)
    else:
        _require_width(table, first + 1 + len(eats))
        predators = dict(enumerate(eats, first + 1))
        for index, expected in predators.items():
            if names.find(table.header.at(index)) not in (None, expected):
                place = table.place(table.header, index)
                table.faults.append(say("By its position this column is “{name}”.", place, name=expected))
    table.names(first)
    diets: dict[str, dict[str, Any]] = {name: {"diet": {}, "imported_diet": 0.0} for name in eats}
    for row in table.rows:
        imported = IMPORT_ROW.rank(row.at(first)) is not None and not names.find(row.at(first))
        eaten = None if imported else table.known(row, first, names)
        for index, predator in predators.items():
            if (share := table.number(row, index)) and predator in diets:
                if imported:
                    diets[predator]["imported_diet"] = share
                elif eaten:
                    diets[predator]["diet"][eaten] = share
    columns = {name: index for index, name in predators.items()}
    for name, diet in diets.items():
        if eats[name]:
            total = sum(diet["diet"].values()) + diet["imported_diet"]
            table.faults += diet_faults(name, total, table.place(table.header, columns.get(name)))
    return table, diets


def _pedigree(source: Source, known: Sequence[str]) -> dict[str, dict[str, Any]]:
    fields = (Column("biomass", "b"), Column("pb"), Column("qb"), Column("diet"))
    table, names = read_table(source, (Column("group"), *fields)), Names(known)
    ranges = {
        table.known(row, "group", names) or "": {field.key: table.number(row, field.key, high=1.0) for field in fields}
        for row in table.rows
    }
    table.finish()
    if all(value == 1 for group in ranges.values() for value in group.values()):
        source.notice(say("Every range is 1, which is Rpath's placeholder, so it was not used.", source.place))
        return {}
    return {name: {"pedigree": Pedigree(**values)} for name, values in ranges.items()}
