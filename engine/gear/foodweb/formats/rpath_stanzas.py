"""Rpath's two tables of life stages."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from baraza.engine.errors import InputError, say
from baraza.engine.files.columns import Column, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid
from baraza.engine.files.table import find_table
from baraza.engine.gear.foodweb.ecosim_inputs import MOST_MONTHS, Species, Stage
from baraza.engine.gear.foodweb.formats.ewe.values import stages_caveat
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names

STAGES, SPECIES = (
    Role("stanzas", say("Life stages")),
    Role("stanza-groups", say("The growth of species with life stages")),
)
NUMBER = Column("stgroupnum")
OF_STAGES = (NUMBER, Column("group"), Column("first"), Column("z", required=False), Column("leading"))
OF_SPECIES = (
    NUMBER,
    Column("stanzagroup"),
    Column("vbgf_ksp", "ksp, k"),
    *(Column(key, names, False) for key, names in (("vbgf_d", "d"), ("wmat", ""), ("bab", ""), ("recpower", ""))),
)
FIELDS = {"vbgf_ksp": "growth", "vbgf_d": "rpath_exponent", "wmat": "maturity", "bab": "accumulation_rate"}
FIELDS |= {"recpower": "recruitment_power"}
USUAL_EXPONENT = 0.66667


def is_stanzas(grid: Grid) -> bool:
    return any(has_columns([grid], [NUMBER, Column(key)]) for key in ("group", "stanzagroup"))


def with_stanzas(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """A stage's Z stands in for its PB. Without the table of growth the stages cannot be linked."""
    of_stages = [grid for grid in grids if has_columns([grid], [Column("group")])]
    of_species = [grid for grid in grids if not any(grid is each for each in of_stages)]
    if not any(len(grid.rows) > 1 for grid in of_stages):
        return web
    if not of_species:
        return _unlinked(web, of_stages[0])
    stages, growth = find_table(of_stages, OF_STAGES, STAGES), find_table(of_species, OF_SPECIES, SPECIES)
    by_species, leading, mortality = dict[str, list[Stage]](), dict[str, list[str]](), {}
    numbers = Names(growth.names(NUMBER.key))
    for name, row in stages.known_rows("group", Names(web.group_names)).items():
        with stages.building(row):
            number = stages.known(row, NUMBER.key, numbers) or ""
            by_species.setdefault(number, []).append(Stage(group=name, first_month=stages.number(row, "first", True)))
            leading.setdefault(number, []).extend([name] if stages.flag(row, "leading") else [])
            mortality[name] = stages.number(row, "z")
    for index in range(len(stages.header.cells)):
        stages.pass_over(index)  # the others only number the stages, or repeat the next one's first age
    stages.finish()
    species = []
    for row in (row for row in growth.rows if growth.text(row, NUMBER.key) in by_species):
        number, name = growth.text(row, NUMBER.key), growth.text(row, "stanzagroup", required=True)
        values = {field: growth.number(row, key, low=-10) for key, field in FIELDS.items()}
        fields: dict[str, Any] = {"rpath_exponent": USUAL_EXPONENT} | {k: x for k, x in values.items() if x is not None}
        with growth.building(row):
            if len(leading[number]) != 1:
                raise InputError(say("“{name}” needs exactly one leading stage.", name=name))
            fields |= dict.fromkeys(("leading_biomass", "leading_qb"), leading[number][0])
            species.append(Species(name=name, stages=sorted(by_species[number], key=lambda x: x.first_month), **fields))
    growth.finish()
    groups = [group.replace(pb=mortality[group.name]) if mortality.get(group.name) else group for group in web.groups]
    return web.replace(groups=groups, species=species)


def _unlinked(web: FoodWeb, grid: Grid) -> FoodWeb:
    table, names = find_table([grid], [NUMBER, Column("group")], STAGES), Names(web.group_names)
    grid.leave_out(say("To link these life stages, open Rpath's table of stanza groups with them."))
    stages = [name for row in table.rows if (name := names.find(table.cell(row, "group")))]
    return web.replace(caveats=[*web.caveats, stages_caveat(stages)]) if stages else web


def stanza_tables(web: FoodWeb, species: Sequence[Species]) -> dict[str, pd.DataFrame]:
    """By file name."""
    order, pb = [x.name for x in sorted(web.groups, key=lambda x: x.detritus)], {x.name: x.pb for x in web.groups}
    growth, stages = [], []
    for number, each in enumerate(species, 1):
        growth.append((number, each.name, len(each.stages), *(getattr(each, field) for field in FIELDS.values())))
        ends = [*(stage.first_month - 1 for stage in each.stages[1:]), MOST_MONTHS - 1]
        stages += [
            (
                number,
                k,
                order.index(x.group) + 1,
                x.group,
                x.first_month,
                end,
                pb[x.group],
                x.group == each.leading_biomass,
            )
            for k, (x, end) in enumerate(zip(each.stages, ends, strict=True), 1)
        ]
    growing = ["StGroupNum", "StanzaGroup", "nstanzas", "VBGF_Ksp", "VBGF_d", "Wmat", "BAB", "RecPower"]
    staged = ["StGroupNum", "StanzaNum", "GroupNum", "Group", "First", "Last", "Z", "Leading"]
    return {
        "stanza_groups.csv": pd.DataFrame(growth, columns=growing),
        "stanzas.csv": pd.DataFrame(stages, columns=staged),
    }
