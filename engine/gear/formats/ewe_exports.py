"""The CSV files that EwE exports from its grids: basic input, diet, landings, discards and detritus fate."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say
from baraza.engine.files.columns import UNIT, Column, Table, find_table, has_columns
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.gear.formats.diets import read_diets
from baraza.engine.gear.formats.ewe_database import stages_caveat
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.names import Names, as_text, fold

NAME = Column("group", "group name, source / fate")
IN_HABITAT = Column("biomass", "biomass in habitat area")
PREY = Column("prey \\ predator")
FIELDS = {
    "area": "hab area, habitat area",
    "z": "total mortality",
    "pb": "production / biomass",
    "qb": "consumption / biomass",
    "ee": "ecotrophic efficiency",
    "other": "other mortality",
    "pq": "production / consumption",
    "unassimilated": "unassim. consumption, unassimil. / consumption",
    "immigration": "detritus import",
}
TOTALS = ("sum", "1sum", "total", "totalcatch", "trophiclevel", "export")


def is_basic_input(grid: Grid) -> bool:
    return has_columns([grid], [NAME, IN_HABITAT]) and not has_columns([grid], [Column("type")])


def _file(grids: Sequence[Grid], word: str, without: str = "\0") -> Grid | None:
    stems = {fold(PurePath(grid.source.name).stem): grid for grid in grids}
    return next((grid for stem, grid in stems.items() if word in stem and without not in stem), None)


def _groups(table: Table) -> tuple[dict[str, dict[str, Any]], list[str]]:
    """A row with a name alone heads the life stages under it, which give Z in place of PB."""
    table.rows = [row for row in table.rows if sum(cell != "" for cell in row.cells) > 1]
    limits.require_count(len(table.rows), limits.GROUPS, table.place())
    groups, stages = {}, []
    for row, name in zip(table.rows, table.names("group"), strict=True):
        given = {key: value for key in ("biomass", *FIELDS) if (value := table.number(row, key)) is not None}
        area, mortality, other = given.pop("area", 1), given.pop("z", None), given.pop("other", None)
        given |= {"biomass": given["biomass"] * area} if "biomass" in given else {}
        given |= {"ee": 1 - other} if other is not None else {}
        if mortality and "pb" not in given:
            given["pb"] = mortality
            stages.append(name)
        groups[name] = given | {"detritus": not given.keys() & {"pb", "qb", "pq"}}
    return groups, stages


def _by_name(grid: Grid, basics: Table) -> Grid:
    """The diet's columns are the groups' numbers. Name them, and drop the numbers and sums around the table."""
    table = find_table([grid], [PREY])
    numbered = {as_text(row.at(0)): basics.text(row, "group") for row in basics.rows}
    first = table.positions[PREY.key]
    header = [numbered.get(as_text(cell), cell) for cell in table.header.cells[first:]]
    rows = [
        Row(row.number, row.cells[first:])
        for row in table.rows
        if fold(row.at(first)) not in TOTALS and row.cells[first + 1 :]
    ]
    return replace(grid, rows=[Row(table.header.number, header), *rows])


def _columns(grid: Grid, groups: Names, tables: list[Table]) -> dict[str, dict[str, float]]:
    """For each gear or pool across the top, its values by group."""
    tables.append(table := find_table([grid], [NAME]))
    rows = [
        row
        for row in table.rows
        if fold(table.cell(row, "group")) not in TOTALS and row.cells[table.positions["group"] + 1 :]
    ]
    names = [table.known(row, "group", groups) for row in rows]
    headings = {
        k: UNIT.sub("", as_text(cell)).strip()
        for k, cell in enumerate(table.header.cells)
        if k > table.positions["group"]
    }
    return {
        heading: {
            name: value for name, row in zip(names, rows, strict=True) if (value := table.number(row, index)) and name
        }
        for index, heading in headings.items()
        if fold(heading) not in TOTALS
    }


def read_ewe_exports(name: str, grids: Sequence[Grid]) -> FoodWeb:
    candidates = [grid for grid in grids if is_basic_input(grid)]
    basic, diet = (
        _file(candidates, "input") or candidates[0],
        next((x for x in grids if has_columns([x], [PREY])), None),
    )
    if not diet:
        raise InputError(say("EwE's basic input needs its diet composition beside it.", basic.source.place))
    tables = [find_table([basic], [NAME, IN_HABITAT, *(Column(key, x, required=False) for key, x in FIELDS.items())])]
    groups, stages = _groups(tables[0])
    eats = {
        group: bool(fields.keys() & {"qb", "pq", "unassimilated"})
        for group, fields in groups.items()
        if not fields["detritus"]
    }
    named_diet = _by_name(diet, tables[0])
    diet_table, diets = read_diets(
        named_diet, {group: x and group in named_diet.rows[0].cells for group, x in eats.items()}, list(groups)
    )
    parts = {
        "landings": _file(grids, "landing"),
        "discards": _file(grids, "discards", "fate"),
        "fate": _file(grids, "detritusfate"),
    }
    found = {part: _columns(grid, Names(groups), tables) if grid else {} for part, grid in parts.items()}
    diet_table.finish(*tables)
    for grid in grids:
        if not any(grid is used for used in (basic, diet, *parts.values())):
            grid.source.notice(say("This file was not used.", grid.source.place))
    pools = [group for group, fields in groups.items() if fields["detritus"]]
    offal = [pool for pool in pools if "discard" in fold(pool)]
    natural = [pool for pool in pools if pool not in offal] or pools
    caveats = [say("EwE's exports hold no migration or accumulation, so none is assumed.")]
    caveats += [stages_caveat(stages)] if stages else []
    if not parts["fate"] and pools:
        caveats.append(
            say("With no table of detritus fate, what dies is shared equally among: {groups}.", groups=listed(natural))
        )
    made = []
    for row, (group, fields) in zip(tables[0].rows, groups.items(), strict=True):
        given = {pool: shares[group] for pool, shares in found["fate"].items() if group in shares and pool != group}
        fate = given if parts["fate"] or fields["detritus"] else dict.fromkeys(natural, 1 / max(len(natural), 1))
        meals = diets.get(group, {})
        with tables[0].building(row):
            plant = not fields["detritus"] and not any(meals.values()) and not fields.get("qb")
            made.append(Group(name=group, fate=fate, producer_share=plant, **fields, **meals))
    tables[0].finish()
    gears = [
        Gear(
            name=gear,
            fate=dict.fromkeys((offal or natural)[:1], 1),
            **{part: found[part].get(gear, {}) for part in ("landings", "discards")},
        )
        for gear in found["landings"] | found["discards"]
    ]
    return FoodWeb(name=name, groups=made, gears=gears, caveats=caveats)
