"""Rpath's layout: a table of the model and one of diets, whose columns go by position, and an optional pedigree."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_number, is_total, rough_number
from baraza.engine.files.columns import Column, find_header
from baraza.engine.files.matrices import heading, matrix_table, value_columns
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.gear.foodweb.formats import basics, roles
from baraza.engine.gear.foodweb.formats.diets import Diets, find_diet, require_width, shape_of
from baraza.engine.gear.foodweb.formats.rpath_stanzas import is_stanzas, stanza_tables, with_stanzas
from baraza.engine.gear.model import IMPORT, FoodWeb, Gear, Group, Pedigree
from baraza.engine.names import Names, as_text
from baraza.engine.values import LARGEST, Floats

DETRITUS, GEAR = 2, 3
BASICS = ("biomass", "pb", "qb", "ee", "pq", "accumulation", "unassimilated", "immigration")
HEADINGS = ("Group", "Type", "Biomass", "PB", "QB", "EE", "ProdCons", "BioAcc", "Unassim", "DetInput")
FLOWS = units.a_year(units.DENSITY)
UNITS = (
    units.NO_UNITS,
    units.DENSITY,
    units.PER_YEAR,
    units.PER_YEAR,
    units.SHARE,
    units.SHARE,
    FLOWS,
    units.SHARE,
    FLOWS,
)


def is_rpath(grid: Grid) -> bool:
    """By its headings, or else by a second column of types."""
    found = find_header(grid, [Column("type"), basics.BIOMASS, basics.PB, basics.LEVEL]).positions
    if "type" in found and "biomass" in found:
        return basics.LEVEL.key not in found and ("pb" in found or found["biomass"] == found["type"] + 1)
    table, first = matrix_table(grid.on_trial(), roles.MODEL, Names([]))
    cells = [row.at(first + 1) for row in table.rows[:500]]
    kinds = [rough_number(cell, grid.decimal) for cell in cells]
    return (
        len(table.header.cells) > first + len(HEADINGS)
        and all(map(is_number, cells))
        and {0, 1, DETRITUS} <= set(kinds)
        and all(kind <= 1 or kind in (DETRITUS, GEAR) for kind in kinds)
        and not basics.likeness(grid)
    )


def _layout(grid: Grid) -> tuple[Table, list[int], list[tuple[str, float | None, Row]]]:
    """The table, its columns after the names, and each row's name and type."""
    table, first = matrix_table(grid, roles.MODEL, Names([]))
    known = Names([*HEADINGS, *(as_text(row.at(first)) for row in table.rows)])
    columns = [index for index in value_columns(table, first, known) if index > first]
    for index, expected, allowed in zip(columns, HEADINGS[1:], UNITS, strict=False):
        name, unit = units.split_unit(heading(table, index))
        table.measure(index, unit, allowed)
        if Names(HEADINGS).find(name) not in (None, expected):
            table.fault(say("By its position this column is “{name}”.", name=expected), table.header, index)
    table.leave_out(lambda row: not any(row.cells[first + 1 :]), say("Taken as a note, and not used."))
    table.leave_out(
        lambda row: is_total(row.at(first)) and row is table.rows[-1] and row.at(first + 1) not in ("3", 3), TOTAL
    )
    # EwE lets a gear have a group's name.
    names = table.names(first, apart=lambda row: rough_number(row.at(first + 1), ".") == GEAR)
    kinds = [table.number(row, first + 1, required=True, high=GEAR) for row in table.rows]
    for row, kind in zip(table.rows, kinds, strict=True):
        if kind is not None and kind > 1 and kind not in (DETRITUS, GEAR):
            table.fault(say("The type is 0 to 1, 2 or 3."), row, first + 1)
    if None in kinds or not kinds:
        table.finish()
    return table, columns, list(zip(names, kinds, table.rows, strict=True))


def read_rpath(name: str, model: Grid, others: Sequence[Grid]) -> FoodWeb:
    table, columns, entries = _layout(model)
    groups, gears = ([entry for entry in entries if (entry[1] == GEAR) is wanted] for wanted in (False, True))
    limits.require_count(len(groups), "groups", table.place())
    limits.require_count(len(gears), "gears", table.place())
    pools, names = [name for name, kind, _ in groups if kind == DETRITUS], Names(name for name, _, _ in groups)
    require_width(table, len(columns) + 1, len(HEADINGS) + len(pools) + 2 * len(gears))
    fates, catches = columns[len(HEADINGS) - 1 :][: len(pools)], columns[len(HEADINGS) - 1 + len(pools) :]
    _check_order(table, fates, pools)
    _check_order(table, catches[: len(gears)], [name for name, _, _ in gears])
    living = {name: kind != 1 for name, kind, _ in groups if kind != DETRITUS}
    stanzas, others = ([grid for grid in others if is_stanzas(grid) is wanted] for wanted in (True, False))
    pedigrees = [grid for grid in others if basics.is_pedigree(grid)]
    shapes = [shape_of(grid, names) for grid in others if not any(grid is each for each in pedigrees)]
    diets = Diets(find_diet(shapes, names, model), names, list(living))
    meals, pedigree = diets.fields(living), roles.pick(pedigrees, roles.PEDIGREE, model)
    ranges = _pedigree(pedigree, names, Names(name for name, _, _ in gears)) if pedigree else {}

    def shares(cells: Sequence[tuple[str, Row, int]]) -> dict[str, float]:
        return {name: value for name, row, column in cells if (value := table.number(row, column))}

    made_groups, made_gears = [], []
    for label, kind, row in groups:
        with table.building(row):
            fate = shares([(pool, row, index) for pool, index in zip(pools, fates, strict=True)])
            nature = {"detritus": True} if kind == DETRITUS else {"producer_share": kind}
            fields = _basics(table, row, columns[1:]) | nature | meals.get(label, {}) | ranges.get(label, {})
            made_groups.append(Group(name=label, fate=fate, **fields))
    for position, (label, _, row) in enumerate(gears):
        with table.building(row):
            made_gears.append(
                Gear(
                    name=label,
                    landings=shares([(group, at, catches[position]) for group, _, at in groups]),
                    discards=shares([(group, at, catches[len(gears) + position]) for group, _, at in groups]),
                    fate=shares([(pool, row, index) for pool, index in zip(pools, fates, strict=True)]),
                )
            )
    table.finish(diets.table)
    return with_stanzas(FoodWeb(name=name, groups=made_groups, gears=made_gears), stanzas)


def _check_order(table: Table, columns: Sequence[int], expected: Sequence[str]) -> None:
    names = Names(expected)
    for index, name in zip(columns, expected, strict=True):
        if names.find(heading(table, index)) not in (None, name):
            table.notice(say("By its position this column is “{name}”.", name=name), table.header, index)


def _basics(table: Table, row: Row, columns: Sequence[int]) -> dict[str, Any]:
    values = {
        field: table.number(row, index, low=-LARGEST if field == "accumulation" else 0.0)
        for field, index in zip(BASICS, columns, strict=False)
    }
    return basics.without_zeros(table, row, values)


def _pedigree(grid: Grid, groups: Names, gears: Names) -> dict[str, dict[str, Any]]:
    fields = [
        replace(x, required=False, units=units.SHARE) for x in (basics.BIOMASS, basics.PB, basics.QB, Column("diet"))
    ]
    table, seen = find_table([grid], (basics.NAME, *fields), roles.PEDIGREE), set[str | None]()

    def is_gear(row: Row) -> bool:
        name = groups.find(table.cell(row, "group"))
        again = name is None or name in seen
        seen.add(name)
        return again and bool(gears.find(table.cell(row, "group")))

    table.leave_out(is_gear, say("Not used: Baraza does not vary a gear's catch."))
    table.leave_out(
        lambda row: not groups.find(table.cell(row, "group")), say("Not used: the model has no such group.")
    )
    ranges = {
        name: {field.key: table.number(row, field.key, high=1.0) for field in fields}
        for name, row in table.known_rows("group", groups).items()
    }
    if table.rows:
        table.finish()
    if ranges and all(value in (1, None) for group in ranges.values() for value in group.values()):
        grid.leave_out(say("Every range is 1, which is Rpath's placeholder, so it was not used."))
        return {}
    return {name: {"pedigree": Pedigree(**values)} for name, values in ranges.items()}


def rpath_tables(web: FoodWeb, biomass: Floats, qb: Floats) -> dict[str, pd.DataFrame]:
    """By file name. Rpath wants the living groups first, and has no place for prices, fishers or migration.

    It has none for a rate of accumulation either, which the solved `biomass` turns into an amount. Life stages
    get their solved biomass and `qb`, and only those that follow Rpath stay linked.
    """
    groups = sorted(web.groups, key=lambda group: group.detritus)
    pools = web.pool_names
    if migrants := [g.name for g in groups if g.emigration or g.emigration_rate or (g.immigration and not g.detritus)]:
        raise NoAnswerError(
            say("Rpath's layout cannot hold the migration of: {groups}. Save a workbook.", groups=listed(migrants))
        )
    rows: list[list[object]] = []
    for group in groups:
        fields = {field: getattr(group, field) for field in BASICS}
        fields["accumulation"] += group.accumulation_rate * biomass[web.group_names.index(group.name)]
        if group.name in web.stages:
            fields |= {
                "biomass": biomass[web.group_names.index(group.name)],
                "qb": qb[web.group_names.index(group.name)],
            }
        fate = [group.fate.get(pool, 0.0) for pool in pools]
        caught = [getattr(gear, field).get(group.name, 0.0) for field in ("landings", "discards") for gear in web.gears]
        rows.append(
            [group.name, DETRITUS if group.detritus else group.producer_share, *fields.values(), *fate, *caught]
        )
    rows += [
        [
            gear.name,
            GEAR,
            *[None] * len(BASICS),
            *(gear.fate.get(pool, 0.0) for pool in pools),
            *[None] * 2 * len(web.gears),
        ]
        for gear in web.gears
    ]
    living = [group for group in groups if not group.detritus]
    diet = [[prey.name, *(group.diet.get(prey.name) for group in living)] for prey in groups]
    diet.append([IMPORT, *(group.imported_diet or None for group in living)])
    tables = {
        "model.csv": pd.DataFrame(
            rows, columns=[*HEADINGS, *pools, *web.gear_names, *(f"{x}.disc" for x in web.gear_names)]
        ),
        "diet.csv": pd.DataFrame(diet, columns=["Group", *(group.name for group in living)]),
    }
    if any(group.pedigree != Pedigree() for group in groups):
        ranges = [(group.name, *group.pedigree.model_dump().values()) for group in groups]
        tables["pedigree.csv"] = pd.DataFrame(ranges, columns=["Group", "Biomass", "PB", "QB", "Diet"])
    linked = [species for species in web.species if species.rpath_exponent]
    return tables | (stanza_tables(web, linked) if linked else {})
