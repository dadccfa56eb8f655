"""A table of the groups' biomasses and rates, as EwE exports it or a paper prints it."""

from dataclasses import dataclass, replace
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_total
from baraza.engine.files.columns import Column, find_header, has_columns
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.gear.foodweb.formats import roles
from baraza.engine.names import as_text
from baraza.engine.values import LARGEST

NAME = Column("group", "group name, name, functional group, groups, model group, grupo, grupo funcional, kundi")
BIOMASS = Column("biomass", "biomass in habitat area, b, biomassa, biomasa, tungamo", units=units.DENSITY)
PB = Column("pb", "production / biomass", False, units.PER_YEAR)
QB = Column("qb", "consumption / biomass", False, units.PER_YEAR)
EE = Column("ee", "ecotrophic efficiency", False, units.SHARE)
AREA = Column("area", "hab area, habitat area", False, units.SHARE)
LEVEL = Column("trophic level", "tl")
RATES = (
    AREA,
    PB,
    QB,
    EE,
    Column("z", "total mortality", False, units.PER_YEAR),
    Column("other", "other mortality", False, units.SHARE),
    Column("pq", "production / consumption, ge, prodcons", False, units.SHARE),
    Column("unassimilated", "unassim. consumption, unassimil. / consumption, unassim, unass. q", False, units.SHARE),
)
NOT_GIVEN = (-9999, -999)


def flow_columns(flows: units.Units) -> tuple[Column, ...]:
    """As in EwE's “Other production”."""
    return (
        Column("immigration", "", False, flows),
        Column("emigration", "", False, flows),
        Column("emigration_rate", "emig. rate", False, units.PER_YEAR),
        Column("accumulation", "biomass accumulation, biom. accumul., ba", False, flows),
        Column("accumulation_rate", "ba rate, biom. acc. rate", False, units.PER_YEAR),
    )


def is_pedigree(grid: Grid) -> bool:
    return has_columns([grid], [NAME, BIOMASS, Column("diet")]) and not has_columns(
        [grid], [replace(EE, required=True)]
    )


def likeness(grid: Grid) -> int:
    """3 for EwE's basic input, 2 for its estimates, 1 for a table of just B and PB, and 0 for anything else."""
    found = find_header(grid, [NAME, BIOMASS, *RATES, LEVEL, Column("type")]).positions
    if not {"group", "biomass"} <= found.keys() or not found.keys() & {"pb", "z", "qb"} or is_pedigree(grid):
        return 0
    if LEVEL.key in found:
        return 0 if "type" in found else 2  # with a type, it is Rpath's results, which have the gears among the groups
    return 3 if found.keys() & {"area", "ee", "unassimilated", "pq"} else 1


def without_zeros(table: Table, row: Row, fields: dict[str, Any]) -> dict[str, Any]:
    """A biomass, PB or P/Q of 0 is none that a model can have: people write it for “does not apply”."""
    zeros = [key for key in ("biomass", "pb", "pq") if fields.get(key) == 0 and not table.grid.typed]
    if zeros:
        table.notice(say("A biomass, PB or P/Q of 0 was taken as not given."), row)
    return {key: value for key, value in fields.items() if value is not None and key not in zeros}


def given(table: Table, row: Row, key: str) -> float | None:
    value = table.number(row, key, low=-LARGEST)
    if value in NOT_GIVEN:
        table.notice(say("{value} was taken as not given.", value=value), row, key)
        return None
    return value if value is None or value >= 0 or key.startswith("accum") else table.number(row, key)


@dataclass(frozen=True)
class Basics:
    table: Table
    groups: dict[
        str, dict[str, Any]
    ]  # the fields of each, with `import`, `landings` and `discards` if the table has them
    numbers: dict[str, str]  # EwE's for each group
    stages: list[str]
    flows: units.Units
    caveats: list[Message]


def read_basics(grid: Grid) -> Basics:
    header = find_header(grid, [NAME, BIOMASS])
    unit = BIOMASS.split(header.row.at(header.positions.get("biomass", 0)))[1]
    # The equations hold in any unit, as long as the catches are in it too.
    own = bool(unit) and units.spelling(unit) not in units.DENSITY.factors
    densities = units.Units({units.spelling(unit): 1}) if own else units.DENSITY
    flows = units.a_year(densities)
    extra = [Column("import", "detritus import", False, flows), Column("landings", "catch, catches", False, flows)]
    columns = [
        replace(BIOMASS, units=densities),
        *RATES,
        *flow_columns(flows),
        *extra,
        Column("discards", "", False, flows),
    ]
    # In EwE's estimates the biomass of the whole area stands beside that in the habitat.
    whole = (
        has_columns([grid], [Column("biomass"), Column("biomass in habitat area")])
        and "biomass" not in grid.source.columns
    )
    table = find_table([grid], [NAME, *(column for column in columns if not (whole and column is AREA))], roles.MODEL)
    first = table.positions["group"]
    table.leave_out(lambda row: is_total(row.at(first)) and not table.cell(row, "pb"), TOTAL)
    unheaded = [index for index in range(len(header.row.cells) + 1) if table.header.at(index) == ""]
    numbered = next((k for k in unheaded if any(as_text(row.at(k)).isdigit() for row in table.rows)), None)
    table.leave_out(
        lambda row: numbered is not None and sum(cell != "" for cell in row.cells) == 1,
        say("Taken as the heading of the life stages under it."),
    )
    limits.require_count(len(table.rows), "groups", table.place())
    groups, stages = {}, []
    for name, row in zip(table.names("group"), table.rows, strict=True):
        fields = without_zeros(table, row, {x.key: given(table, row, x.key) for x in columns if x.key in table})
        area, mortality, other = fields.pop("area", 1), fields.pop("z", None), fields.pop("other", None)
        fields |= {"biomass": fields["biomass"] * area} if "biomass" in fields else {}
        if other is not None and "ee" in fields:
            table.notice(say("Where both are given, EE is used and the other mortality is not."), row)
        elif other is not None:
            fields["ee"] = 1 - other
        if mortality and "pb" not in fields:
            fields["pb"] = mortality
            stages.append(name)
        groups[name] = fields
    labels = [str(k) if numbered is None else as_text(row.at(numbered)) for k, row in enumerate(table.rows, 1)]
    numbers = dict(zip(labels, (table.text(row, "group") for row in table.rows), strict=True))
    return Basics(
        table,
        groups,
        numbers,
        stages,
        flows,
        [say("The biomasses are in “{unit}”. Read t/km² as that.", unit=unit)] if own else [],
    )


def pools_of(basics: Basics, eaters: set[str], named: set[str]) -> list[str]:
    """Among the groups with no rates and no diet. One with an EE may be a plant whose PB is to be solved."""
    groups, idle = basics.groups, idle_groups(basics)
    idle = [name for name in idle if name not in eaters or _sounds_dead(name)]
    sure = {name for name in idle if name in named or _sounds_dead(name) or groups[name].get("import")}
    last = next((k for k, name in enumerate(reversed(groups)) if name not in idle), len(groups))
    at_end = list(groups)[len(groups) - last :]  # where EwE lists them
    unsolved = {name for name in at_end if "ee" in groups[name]} if sure and likeness(basics.table.grid) != 2 else set()
    pools = [name for name in idle if name in sure or (name in at_end and name not in unsolved)]
    if guessed := [name for name in pools if name not in sure]:
        basics.table.notice(say("Taken as detritus, having no rates and no diet: {groups}.", groups=listed(guessed)))
    return pools


def idle_groups(basics: Basics) -> list[str]:
    return [name for name, fields in basics.groups.items() if not any(fields.get(x) for x in ("pb", "qb", "pq"))]


def _sounds_dead(name: str) -> bool:
    return any(word in name.casefold() for word in ("detrit", "discard", "descarte", "offal", "carrion"))
