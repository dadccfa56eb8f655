"""Rpath's layout: model.csv and diet.csv, whose columns go by position, and an optional pedigree.csv."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.files import Source
from baraza.engine.files.columns import Column, Table, matrix_table, read_table
from baraza.engine.files.sheets import Row, read_sheets
from baraza.engine.gear.formats.diets import read_diets, require_width
from baraza.engine.gear.model import IMPORT, FoodWeb, Gear, Group, Pedigree
from baraza.engine.names import Names
from baraza.engine.values import LARGEST, Floats

DETRITUS, GEAR = 2, 3
BASICS = ("biomass", "pb", "qb", "ee", "pq", "accumulation", "unassimilated", "immigration")
HEADINGS = ("Group", "Type", "Biomass", "PB", "QB", "EE", "ProdCons", "BioAcc", "Unassim", "DetInput")


def read_rpath(name: str, model: Source, diet: Source, pedigree: Source | None = None) -> FoodWeb:
    table, first = matrix_table(read_sheets(model)[0])
    limits.require_count(len(table.rows), limits.GROUPS + limits.GEARS, table.place())
    for expected, heading in enumerate(HEADINGS, first):
        if Names(HEADINGS).find(table.header.at(expected)) not in (None, heading):
            table.faults.append(
                say("By its position this column is “{name}”.", table.place(table.header, expected), name=heading)
            )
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
    require_width(table, landings + 2 * len(gears))
    living = {name: kind != 1 for name, kind, _ in groups if kind != DETRITUS}
    diet_table, diets = read_diets(read_sheets(diet)[0], living, [name for name, _, _ in groups])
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


def _basics(table: Table, row: Row, start: int) -> dict[str, Any]:
    values = {
        field: table.number(row, start + k, low=-LARGEST if field == "accumulation" else 0.0)
        for k, field in enumerate(BASICS)
    }
    return {field: value for field, value in values.items() if value is not None and (value or field != "pq")}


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


def rpath_tables(web: FoodWeb, biomass: Floats) -> dict[str, pd.DataFrame]:
    """By file name. Rpath wants the living groups first, and has no place for prices, fishers or migration.

    It has none for a rate of accumulation either, which the solved `biomass` turns into an amount.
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
    return tables
