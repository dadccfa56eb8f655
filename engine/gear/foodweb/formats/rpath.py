"""Rpath's layout: a table of the model and one of diets, whose columns go by position, and an optional pedigree."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_number, is_total, rough_number
from baraza.engine.files.columns import Column, find_header
from baraza.engine.files.matrices import heading, matrix_table, value_columns
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.formats import basics, roles
from baraza.engine.gear.foodweb.formats.diets import (
    Diets,
    find_diet,
    preview_of,
    require_width,
    values_across,
    values_down,
)
from baraza.engine.gear.foodweb.formats.rpath_stanzas import is_stanzas, stanza_tables, with_stanzas
from baraza.engine.gear.model import IMPORT, FoodWeb, Gear, Group, Pedigree
from baraza.engine.names import Names, as_text
from baraza.engine.values import LARGEST, Floats

# Rpath's types of row. One from 0 to 1 is the share that a group produces as a plant.
CONSUMER = 0
PRODUCER = 1
DETRITUS = 2
GEAR = 3
# The fields of a `Group` under the headings after the type.
BASICS = ("biomass", "pb", "qb", "ee", "pq", "accumulation", "unassimilated", "immigration")
HEADINGS = ("Group", "Type", "Biomass", "PB", "QB", "EE", "ProdCons", "BioAcc", "Unassim", "DetInput")
FLOWS = units.a_year(units.DENSITY)
# What each column after the names may be given in.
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


class _Entry(NamedTuple):
    """A row of the model's table: a group or a gear."""

    name: str
    type: float | None
    row: Row


def is_rpath(grid: Grid) -> bool:
    """Tell whether a sheet is Rpath's table of the model, by its headings or else by a second column of types."""
    positions = find_header(grid, [Column("type"), basics.BIOMASS, basics.PB, basics.LEVEL]).positions
    if "type" in positions and "biomass" in positions:
        if basics.LEVEL.key in positions:  # Rpath's results
            return False
        return "pb" in positions or positions["biomass"] == positions["type"] + 1
    table, name_column = matrix_table(grid.on_trial(), roles.MODEL, Names([]))
    type_cells = [row.at(name_column + 1) for row in table.rows[:500]]
    types = {rough_number(cell, grid.decimal) for cell in type_cells}
    return (
        len(table.header.cells) > name_column + len(HEADINGS)
        and all(is_number(cell) for cell in type_cells)
        and {CONSUMER, PRODUCER, DETRITUS} <= types
        and all(_is_type(number) for number in types)
        and not basics.likeness(grid)
    )


def _is_type(number: float) -> bool:
    return number <= PRODUCER or number in (DETRITUS, GEAR)


def read_rpath(name: str, model: Grid, others: Sequence[Grid]) -> FoodWeb:
    """Read a food web from Rpath's table of the model, and the tables beside it."""
    table, name_column = matrix_table(model, roles.MODEL, Names([]))
    columns = _columns_after_names(table, name_column)
    entries = _entries(table, name_column)
    group_entries = [entry for entry in entries if entry.type != GEAR]
    gear_entries = [entry for entry in entries if entry.type == GEAR]
    limits.require_count(len(group_entries), "groups", table.place())
    limits.require_count(len(gear_entries), "gears", table.place())
    group_rows = [(entry.name, entry.row) for entry in group_entries]
    group_names = Names(entry.name for entry in group_entries)
    gear_names = [entry.name for entry in gear_entries]
    pools = [entry.name for entry in group_entries if entry.type == DETRITUS]

    # After the fixed columns come the fate for each pool, each gear's landings, and each gear's discards.
    require_width(table, len(columns) + 1, len(HEADINGS) + len(pools) + 2 * len(gear_names))
    fates_start = len(HEADINGS) - 1
    landings_start = fates_start + len(pools)
    discards_start = landings_start + len(gear_names)
    basic_columns = columns[1:fates_start]
    fate_columns = columns[fates_start:landings_start]
    landing_columns = columns[landings_start:discards_start]
    discard_columns = columns[discards_start:]
    _check_order(table, fate_columns, pools)
    _check_order(table, landing_columns, gear_names)
    pool_columns = list(zip(pools, fate_columns, strict=True))

    stanza_grids = [grid for grid in others if is_stanzas(grid)]
    others = [grid for grid in others if not roles.is_among(grid, stanza_grids)]
    pedigree_grids = [grid for grid in others if basics.is_pedigree(grid)]
    previews = [preview_of(grid, group_names) for grid in others if not roles.is_among(grid, pedigree_grids)]
    needs_diet = {entry.name: entry.type != PRODUCER for entry in group_entries if entry.type != DETRITUS}
    diets = Diets(find_diet(previews, group_names, model), group_names, list(needs_diet))
    diet_fields = diets.fields(needs_diet)
    pedigree_grid = roles.pick(pedigree_grids, roles.PEDIGREE, model)
    pedigrees = _read_pedigrees(pedigree_grid, group_names, Names(gear_names)) if pedigree_grid else {}

    groups = []
    for entry in group_entries:
        with table.building(entry.row):
            fate = values_across(table, entry.row, pool_columns)
            fields = _basic_fields(table, entry, basic_columns) | diet_fields.get(entry.name, {})
            groups.append(Group(name=entry.name, fate=fate, pedigree=pedigrees.get(entry.name, Pedigree()), **fields))
    gears = []
    for entry, landing_column, discard_column in zip(gear_entries, landing_columns, discard_columns, strict=True):
        with table.building(entry.row):
            landings = values_down(table, group_rows, landing_column)
            discards = values_down(table, group_rows, discard_column)
            fate = values_across(table, entry.row, pool_columns)
            gears.append(Gear(name=entry.name, landings=landings, discards=discards, fate=fate))
    table.finish(diets.table)
    return with_stanzas(FoodWeb(name=name, groups=groups, gears=gears), stanza_grids)


def _columns_after_names(table: Table, name_column: int) -> list[int]:
    """Find the columns of numbers. Apply the units of the fixed ones, and check that none is out of its place."""
    known = Names([*HEADINGS, *(as_text(row.at(name_column)) for row in table.rows)])
    columns = [index for index in value_columns(table, name_column, known) if index > name_column]
    for index, expected, allowed in zip(columns, HEADINGS[1:], UNITS, strict=False):
        name, unit = units.split_unit(heading(table, index))
        table.measure(index, unit, allowed)
        if Names(HEADINGS).find(name) not in (None, expected):
            table.fault(say("By its position this column is “{name}”.", name=expected), table.header, index)
    return columns


def _entries(table: Table, name_column: int) -> list[_Entry]:
    """Read each row's name and type. Without all the types nothing else can be read, so their faults are raised."""
    type_column = name_column + 1

    def is_row_of_totals(row: Row) -> bool:
        return is_total(row.at(name_column)) and row is table.rows[-1] and row.at(type_column) not in (str(GEAR), GEAR)

    table.leave_out(lambda row: not any(row.cells[type_column:]), say("Taken as a note, and not used."))
    table.leave_out(is_row_of_totals, TOTAL)
    # EwE lets a gear have a group's name.
    names = table.names(name_column, apart=lambda row: rough_number(row.at(type_column), ".") == GEAR)
    types = [table.number(row, type_column, required=True, high=GEAR) for row in table.rows]
    entries = [_Entry(*parts) for parts in zip(names, types, table.rows, strict=True)]
    for entry in entries:
        if entry.type is not None and not _is_type(entry.type):
            table.fault(say("The type is 0 to 1, 2 or 3."), entry.row, type_column)
    if None in types or not types:
        table.finish()
    return entries


def _check_order(table: Table, columns: Sequence[int], expected: Sequence[str]) -> None:
    """Note each column that is headed like another of the `expected`."""
    names = Names(expected)
    for index, name in zip(columns, expected, strict=True):
        if names.find(heading(table, index)) not in (None, name):
            table.notice(say("By its position this column is “{name}”.", name=name), table.header, index)


def _basic_fields(table: Table, entry: _Entry, columns: Sequence[int]) -> dict[str, Any]:
    """Return a group's Ecopath inputs under Baraza's field names, from its row of Rpath's model table."""
    values = {}
    for field, index in zip(BASICS, columns, strict=True):
        lowest = -LARGEST if field == "accumulation" else 0.0
        values[field] = table.number(entry.row, index, low=lowest)
    fields = basics.without_zeros(table, entry.row, values)
    if entry.type == DETRITUS:
        fields["detritus"] = True
    else:
        fields["producer_share"] = entry.type
    return fields


def _read_pedigrees(grid: Grid, groups: Names, gears: Names) -> dict[str, Pedigree]:
    """Read how far each group's inputs may be off, as shares of them."""
    inputs = (basics.BIOMASS, basics.PB, basics.QB, Column("diet"))
    columns = [replace(column, required=False, units=units.SHARE) for column in inputs]
    table = find_table([grid], (basics.NAME, *columns), roles.PEDIGREE)
    seen_groups: set[str | None] = set()

    def is_gear(row: Row) -> bool:
        """Where a gear has a group's name, the first row of that name is the group's."""
        group = groups.find(table.cell(row, "group"))
        is_new_group = group is not None and group not in seen_groups
        seen_groups.add(group)
        return not is_new_group and bool(gears.find(table.cell(row, "group")))

    table.leave_out(is_gear, say("Not used: Baraza does not vary a gear's catch."))
    table.leave_out(
        lambda row: not groups.find(table.cell(row, "group")), say("Not used: the model has no such group.")
    )
    ranges = {}
    all_values: set[float | None] = set()
    for name, row in table.known_rows("group", groups).items():
        ranges[name] = {column.key: table.number(row, column.key, high=1.0) for column in columns}
        all_values.update(ranges[name].values())
    if table.rows:
        table.finish()
    if ranges and all_values <= {1, None}:
        grid.leave_out(say("Every range is 1, which is Rpath's placeholder, so it was not used."))
        return {}
    return {name: Pedigree(**values) for name, values in ranges.items()}


def rpath_tables(web: FoodWeb, biomass: Floats, qb: Floats) -> dict[str, pd.DataFrame]:
    """Return a food web as Rpath's tables, by file name.

    Rpath wants the living groups first, and has no place for prices, fishers or migration. It has none for a rate of
    accumulation either, which the solved `biomass` turns into an amount. Life stages get their solved biomass and `qb`,
    and only those that follow Rpath stay linked.
    """
    groups = sorted(web.groups, key=lambda group: group.detritus)
    migrants = [group.name for group in groups if _migrates(group)]
    if migrants:
        raise NoAnswerError(
            say("Rpath's layout cannot hold the migration of: {groups}. Save a workbook.", groups=listed(migrants))
        )
    rows = [_group_row(web, group, biomass, qb) for group in groups]
    rows += [_gear_row(web, gear) for gear in web.gears]
    discard_headings = [f"{name}.disc" for name in web.gear_names]
    tables = {
        "model.csv": pd.DataFrame(rows, columns=[*HEADINGS, *web.pool_names, *web.gear_names, *discard_headings]),
        "diet.csv": _diet_table(groups),
    }
    if any(group.pedigree != Pedigree() for group in groups):
        ranges = [(group.name, *group.pedigree.model_dump().values()) for group in groups]
        tables["pedigree.csv"] = pd.DataFrame(ranges, columns=["Group", "Biomass", "PB", "QB", "Diet"])
    linked = [species for species in web.species if species.rpath_exponent]
    if linked:
        tables |= stanza_tables(web, linked)
    return tables


def _migrates(group: Group) -> bool:
    """Tell whether a group has migration. A pool's immigration is none: Rpath holds it as detrital input."""
    return bool(group.emigration or group.emigration_rate or (group.immigration and not group.detritus))


def _group_row(web: FoodWeb, group: Group, biomass: Floats, qb: Floats) -> list[object]:
    """Return a group's row of Rpath's model table: name, type, inputs, detritus fate, landings and discards."""
    index = web.group_names.index(group.name)
    fields = {field: getattr(group, field) for field in BASICS}
    fields["accumulation"] += group.accumulation_rate * biomass[index]
    if group.name in web.stages:
        fields["biomass"] = biomass[index]
        fields["qb"] = qb[index]
    rpath_type = DETRITUS if group.detritus else group.producer_share
    fate = [group.fate.get(pool, 0.0) for pool in web.pool_names]
    landings = [gear.landings.get(group.name, 0.0) for gear in web.gears]
    discards = [gear.discards.get(group.name, 0.0) for gear in web.gears]
    return [group.name, rpath_type, *fields.values(), *fate, *landings, *discards]


def _gear_row(web: FoodWeb, gear: Gear) -> list[object]:
    no_basics = [None] * len(BASICS)
    fate = [gear.fate.get(pool, 0.0) for pool in web.pool_names]
    no_catches = [None] * (2 * len(web.gears))
    return [gear.name, GEAR, *no_basics, *fate, *no_catches]


def _diet_table(groups: Sequence[Group]) -> pd.DataFrame:
    living = [group for group in groups if not group.detritus]
    rows = []
    for prey in groups:
        rows.append([prey.name, *(predator.diet.get(prey.name) for predator in living)])
    rows.append([IMPORT, *(predator.imported_diet or None for predator in living)])
    return pd.DataFrame(rows, columns=["Group", *(predator.name for predator in living)])
