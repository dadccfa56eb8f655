"""Rpath's two tables of life stages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from baraza.engine.errors import InputError, say
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.ecosim_inputs import MOST_MONTHS, Species, Stage
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.gear.foodweb.formats.ewe.values import stages_caveat
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names

STAGES = Role("stanzas", say("Life stages"))
SPECIES = Role("stanza-groups", say("The growth of species with life stages"))
NUMBER = Column("stgroupnum")  # of the species, in both tables
STAGE_COLUMNS = (NUMBER, Column("group"), Column("first"), Column("z", required=False), Column("leading"))
SPECIES_COLUMNS = (
    NUMBER,
    Column("stanzagroup"),
    Column("vbgf_ksp", "ksp, k"),
    Column("vbgf_d", "d", required=False),
    Column("wmat", required=False),
    Column("bab", required=False),
    Column("recpower", required=False),
)
# The field of a `Species` for each of Rpath's columns.
SPECIES_FIELDS = {
    "vbgf_ksp": "growth",
    "vbgf_d": "rpath_exponent",
    "wmat": "maturity",
    "bab": "accumulation_rate",
    "recpower": "recruitment_power",
}
SPECIES_HEADINGS = ["StGroupNum", "StanzaGroup", "nstanzas", "VBGF_Ksp", "VBGF_d", "Wmat", "BAB", "RecPower"]
STAGE_HEADINGS = ["StGroupNum", "StanzaNum", "GroupNum", "Group", "First", "Last", "Z", "Leading"]
USUAL_EXPONENT = 0.66667  # d in the von Bertalanffy growth function


@dataclass
class _LifeCycle:
    """What the table of stages says of one species."""

    stages: list[Stage] = field(default_factory=list)
    leading: list[str] = field(default_factory=list)  # should be one of them


def is_stanzas(grid: Grid) -> bool:
    """Tell whether a sheet is one of the two tables."""
    return has_columns([grid], [NUMBER, Column("group")]) or has_columns([grid], [NUMBER, Column("stanzagroup")])


def with_stanzas(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Return the food web with its life stages linked, which needs both tables. A stage's Z stands in for its PB."""
    stage_grids = [grid for grid in grids if has_columns([grid], [Column("group")])]
    species_grids = [grid for grid in grids if not roles.is_among(grid, stage_grids)]
    if not any(len(grid.rows) > 1 for grid in stage_grids):
        return web
    if not species_grids:
        return _unlinked(web, stage_grids[0])
    stage_table = find_table(stage_grids, STAGE_COLUMNS, STAGES)
    species_table = find_table(species_grids, SPECIES_COLUMNS, SPECIES)
    species_numbers = Names(species_table.names(NUMBER.key))

    life_cycles: dict[str, _LifeCycle] = {}  # by the species' number
    total_mortality = {}
    for name, row in stage_table.known_rows("group", Names(web.group_names)).items():
        with stage_table.building(row):
            number = stage_table.known(row, NUMBER.key, species_numbers) or ""
            life_cycle = life_cycles.setdefault(number, _LifeCycle())
            life_cycle.stages.append(Stage(group=name, first_month=stage_table.number(row, "first", required=True)))
            if stage_table.flag(row, "leading"):
                life_cycle.leading.append(name)
            total_mortality[name] = stage_table.number(row, "z")
    for index in range(len(stage_table.header.cells)):
        stage_table.pass_over(index)  # the others only number the stages, or repeat the next one's first age
    stage_table.finish()

    species = []
    for row in species_table.rows:
        number = species_table.text(row, NUMBER.key)
        if number in life_cycles:
            with species_table.building(row):
                species.append(_species(species_table, row, life_cycles[number]))
    species_table.finish()
    groups = [
        group.replace(pb=total_mortality[group.name]) if total_mortality.get(group.name) else group
        for group in web.groups
    ]
    return web.replace(groups=groups, species=species)


def _species(table: Table, row: Row, life_cycle: _LifeCycle) -> Species:
    """Return a species with its growth parameters from this row, and its stages from the youngest up."""
    name = table.text(row, "stanzagroup", required=True)
    fields: dict[str, Any] = {"rpath_exponent": USUAL_EXPONENT}
    for column, key in SPECIES_FIELDS.items():
        value = table.number(row, column, low=-10)
        if value is not None:
            fields[key] = value
    if len(life_cycle.leading) != 1:
        raise InputError(say("“{name}” needs exactly one leading stage.", name=name))
    leading = life_cycle.leading[0]
    stages = sorted(life_cycle.stages, key=lambda stage: stage.first_month)
    return Species(name=name, stages=stages, leading_biomass=leading, leading_qb=leading, **fields)


def _unlinked(web: FoodWeb, grid: Grid) -> FoodWeb:
    """Return the food web with a caveat that the stages in this table run as separate groups."""
    table = find_table([grid], [NUMBER, Column("group")], STAGES)
    grid.leave_out(say("To link these life stages, open Rpath's table of stanza groups with them."))
    groups = Names(web.group_names)
    matches = [groups.find(table.cell(row, "group")) for row in table.rows]
    stages = [name for name in matches if name]
    return web.replace(caveats=[*web.caveats, stages_caveat(stages)]) if stages else web


def stanza_tables(web: FoodWeb, linked: Sequence[Species]) -> dict[str, pd.DataFrame]:
    """Return the two tables for these species, by file name."""
    rpath_order = [group.name for group in sorted(web.groups, key=lambda group: group.detritus)]
    pb = {group.name: group.pb for group in web.groups}
    species_rows = []
    stage_rows = []
    for species_number, species in enumerate(linked, 1):
        growth = [getattr(species, key) for key in SPECIES_FIELDS.values()]
        species_rows.append((species_number, species.name, len(species.stages), *growth))
        next_starts = [*(stage.first_month for stage in species.stages[1:]), MOST_MONTHS]
        for stage_number, (stage, next_start) in enumerate(zip(species.stages, next_starts, strict=True), 1):
            numbers = (species_number, stage_number, rpath_order.index(stage.group) + 1)
            is_leading = stage.group == species.leading_biomass
            stage_rows.append((*numbers, stage.group, stage.first_month, next_start - 1, pb[stage.group], is_leading))
    return {
        "stanza_groups.csv": pd.DataFrame(species_rows, columns=SPECIES_HEADINGS),
        "stanzas.csv": pd.DataFrame(stage_rows, columns=STAGE_HEADINGS),
    }
