"""A table of the groups' biomasses and rates, as EwE exports it or a paper prints it."""

from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import takewhile
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_total
from baraza.engine.files.columns import Column, find_header, has_columns, numbers_parts
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.names import as_text
from baraza.engine.values import LARGEST

NAME = Column(
    "group",
    "group name, name, functional group, groups, model group, grupo, grupo funcional, kundi, groupe, nom du groupe, "
    "groupe fonctionnel, nom",
)
BIOMASS = Column("biomass", "biomass in habitat area, b, biomassa, biomasa, tungamo, biomasse", units=units.DENSITY)
PB = Column("pb", "production / biomass, production / biomasse", False, units.PER_YEAR)
QB = Column("qb", "consumption / biomass, consommation / biomasse", False, units.PER_YEAR)
EE = Column("ee", "ecotrophic efficiency, efficacité écotrophique, efficience écotrophique", False, units.SHARE)
AREA = Column("area", "hab area, habitat area", False, units.SHARE)
LEVEL = Column("trophic level", "tl, niveau trophique")
RATES = (
    AREA,
    PB,
    QB,
    EE,
    Column("z", "total mortality, mortalité totale", False, units.PER_YEAR),
    Column("other", "other mortality, autre mortalité", False, units.SHARE),
    Column("pq", "production / consumption, ge, prodcons, production / consommation", False, units.SHARE),
    Column(
        "unassimilated",
        "unassim. consumption, unassimil. / consumption, unassim, unass. q, part non digérée",
        False,
        units.SHARE,
    ),
)
NOT_GIVEN = (-9999, -999)  # EwE's marks for an empty cell
WORDS_FOR_DETRITUS = ("detrit", "discard", "descarte", "rejets", "offal", "carrion")


class Likeness(IntEnum):
    """How much a sheet looks like a model's table of groups. The highest is read."""

    NONE = 0
    BIOMASS_AND_RATES = 1  # a table of just B and PB
    ESTIMATES = 2  # EwE's basic estimates
    INPUTS = 3  # EwE's basic input, Rpath's model or Baraza's workbook


def flow_columns(flows: units.Units) -> tuple[Column, ...]:
    """Return the columns of migration and biomass accumulation, as in EwE's “Other production”."""
    return (
        Column("immigration", "", False, flows),
        Column("emigration", "", False, flows),
        Column("emigration_rate", "emig. rate, taux d'émigration", False, units.PER_YEAR),
        Column("accumulation", "biomass accumulation, biom. accumul., ba", False, flows),
        Column("accumulation_rate", "ba rate, biom. acc. rate, taux d'accumulation", False, units.PER_YEAR),
    )


def is_pedigree(grid: Grid) -> bool:
    """Tell whether a sheet rates the inputs: it has columns for biomass and diet, and none for EE."""
    if not has_columns([grid], [NAME, BIOMASS, Column("diet")]):
        return False
    return not has_columns([grid], [replace(EE, required=True)])


def likeness(grid: Grid) -> Likeness:
    """Rate a sheet as one of EwE's tables of groups, by its headings."""
    headings = find_header(grid, [NAME, BIOMASS, *RATES, LEVEL, Column("type")]).positions.keys()
    if not {"group", "biomass"} <= headings or not headings & {"pb", "z", "qb"} or is_pedigree(grid):
        return Likeness.NONE
    if LEVEL.key in headings:
        # With a type, it is Rpath's results, which have the gears among the groups.
        return Likeness.NONE if "type" in headings else Likeness.ESTIMATES
    if headings & {"area", "ee", "unassimilated", "pq"}:
        return Likeness.INPUTS
    return Likeness.BIOMASS_AND_RATES


def without_zeros(table: Table, row: Row, fields: dict[str, Any]) -> dict[str, Any]:
    """Return the fields of a group that are given.

    A biomass, PB or P/Q of 0 is none that a model can have: people write it for “does not apply”.
    """
    zeros = [key for key in ("biomass", "pb", "pq") if fields.get(key) == 0 and not table.grid.typed]
    if zeros:
        table.notice(say("A biomass, PB or P/Q of 0 was taken as not given."), row)
    return {key: value for key, value in fields.items() if value is not None and key not in zeros}


def given(table: Table, row: Row, key: str) -> float | None:
    """Read a number, or None where EwE marks it as not given. Only an accumulation may be negative."""
    value = table.number(row, key, low=-LARGEST)
    if value in NOT_GIVEN:
        table.notice(say("{value} was taken as not given.", value=value), row, key)
        return None
    if value is None or value >= 0 or key.startswith("accum"):
        return value
    return table.number(row, key)  # records that it is below 0


@dataclass(frozen=True)
class Basics:
    """What a table of groups holds."""

    table: Table
    # The fields of each group, with `import`, `landings` and `discards` if the table has them.
    groups: dict[str, dict[str, Any]]
    numbers: dict[str, str]  # the group that each of EwE's numbers stands for
    stages: list[str]  # the groups that are life stages
    flows: units.Units  # what catches and other flows may be given in
    caveats: list[Message]


def read_basics(grid: Grid) -> Basics:
    """Read a table of groups. Its faults are raised later, when its `table` is finished."""
    header = find_header(grid, [NAME, BIOMASS])
    _, unit = BIOMASS.split(header.row.at(header.positions.get("biomass", 0)))
    densities = units.DENSITY
    caveats = []
    if unit and units.spelling(unit) not in units.DENSITY.factors:
        # The equations hold in any unit, as long as the catches are in it too.
        densities = units.Units({units.spelling(unit): 1})
        caveats.append(say("The biomasses are in “{unit}”. Read t/km² as that.", unit=unit))
    flows = units.a_year(densities)
    columns = _number_columns(grid, densities, flows)
    table = find_table([grid], [NAME, *columns], roles.MODEL)

    name_column = table.positions["group"]
    table.leave_out(lambda row: is_total(row.at(name_column)) and not table.cell(row, "pb"), TOTAL)
    number_column = _column_of_group_numbers(table, len(header.row.cells))
    if number_column is not None:
        table.leave_out(_has_one_cell, say("Taken as the heading of the life stages under it."))
    limits.require_count(len(table.rows), "groups", table.place())

    groups = {}
    stages = []
    for name, row in zip(table.names("group"), table.rows, strict=True):
        fields = _group_fields(table, row, columns)
        total_mortality = fields.pop("z", None)
        if total_mortality and "pb" not in fields:  # EwE gives a life stage Z in place of PB
            fields["pb"] = total_mortality
            stages.append(name)
        groups[name] = fields

    numbers = {}
    for position, row in enumerate(table.rows, 1):
        number = str(position) if number_column is None else as_text(row.at(number_column))
        numbers[number] = table.text(row, "group")
    return Basics(table, groups, numbers, stages, flows, caveats)


def _number_columns(grid: Grid, densities: units.Units, flows: units.Units) -> list[Column]:
    columns = [
        replace(BIOMASS, units=densities),
        *RATES,
        *flow_columns(flows),
        Column("import", "detritus import", False, flows),
        Column("landings", "catch, catches, captures, débarquements", False, flows),
        Column("discards", "rejets", False, flows),
    ]
    # In EwE's estimates the biomass of the whole area stands beside that in the habitat, so no area is needed.
    has_both_biomasses = has_columns([grid], [Column("biomass"), Column("biomass in habitat area")])
    if has_both_biomasses and "biomass" not in grid.source.columns:
        return [column for column in columns if column is not AREA]
    return columns


def _column_of_group_numbers(table: Table, width: int) -> int | None:
    """Find the column that numbers the groups. EwE gives it no heading, and others one such as “Group seq”."""
    for index in range(width + 1):
        if table.header.at(index) == "" and any(as_text(row.at(index)).isdigit() for row in table.rows):
            return index
        if numbers_parts(table.grid, table.header, index):
            table.pass_over(index)
            return index
    return None


def _has_one_cell(row: Row) -> bool:
    return sum(cell != "" for cell in row.cells) == 1


def _group_fields(table: Table, row: Row, columns: list[Column]) -> dict[str, Any]:
    """Read a group's row, with its biomass spread over the whole area, and its other mortality turned into EE."""
    numbers = {column.key: given(table, row, column.key) for column in columns if column.key in table}
    fields = without_zeros(table, row, numbers)
    habitat_share = fields.pop("area", 1)
    if "biomass" in fields:
        fields["biomass"] *= habitat_share
    other_mortality = fields.pop("other", None)
    if other_mortality is not None and "ee" in fields:
        table.notice(say("Where both are given, EE is used and the other mortality is not."), row)
    elif other_mortality is not None:
        fields["ee"] = 1 - other_mortality
    return fields


def pools_of(basics: Basics, eaters: set[str], named: set[str]) -> list[str]:
    """Find the detritus pools, among the groups with no rates and no diet.

    `eaters` have a diet, and `named` are known as pools from another table.
    """
    groups = basics.groups
    idle = [name for name in idle_groups(basics) if name not in eaters or _sounds_dead(name)]
    certain = {name for name in idle if name in named or _sounds_dead(name) or groups[name].get("import")}
    likely = set(takewhile(lambda name: name in idle, reversed(groups)))  # EwE lists its pools last
    if certain and likeness(basics.table.grid) != Likeness.ESTIMATES:
        # One with an EE may be a plant whose PB is to be solved.
        likely = {name for name in likely if "ee" not in groups[name]}
    pools = [name for name in idle if name in certain or name in likely]
    guessed = [name for name in pools if name not in certain]
    if guessed:
        basics.table.notice(say("Taken as detritus, having no rates and no diet: {groups}.", groups=listed(guessed)))
    return pools


def idle_groups(basics: Basics) -> list[str]:
    """List the groups with no PB, QB or P/Q."""
    return [name for name, fields in basics.groups.items() if not _has_rates(fields)]


def _has_rates(fields: dict[str, Any]) -> bool:
    return any(fields.get(rate) for rate in ("pb", "qb", "pq"))


def _sounds_dead(name: str) -> bool:
    return any(word in name.casefold() for word in WORDS_FOR_DETRITUS)
