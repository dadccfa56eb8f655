"""Tells EwE's exports apart by what is in them. Landings, discards and prices look alike, so there names count too."""

import re
from collections.abc import Sequence

from baraza.engine.errors import Place, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_total
from baraza.engine.files.columns import Column, find_header, has_columns
from baraza.engine.files.matrices import header_of
from baraza.engine.files.reading_log import Role, WhichTableError
from baraza.engine.files.sheets import Grid
from baraza.engine.gear.foodweb.formats import basics, roles
from baraza.engine.gear.foodweb.formats.diets import DietLayout, find_diet, shape_of
from baraza.engine.names import Names, fold

FLEET = Column("gear", "fleet name, fleet, name, arte, zana")
COSTS = (Column("fixed cost"), Column("effort related cost"), Column("sailing related cost"))
LISTED = (Column("gear", "fleet, arte, apetrecho, petrecho, zana"), Column("group", "group name, grupo, kundi"))
BY_GEAR = (roles.LANDINGS, roles.DISCARDS, roles.MORTALITY, roles.PRICES)
# What EwE computes, in tables that have the groups down the side too.
RESULTS = re.compile(
    "^tl$|trophic|omnivory|mortrate|mortality|respiration|assimilat|efficiency|flowto|prodbiom|biomass$|keystone"
)
RESULT_NAMES = {
    "value",
    "values",
    "mortality",
    "mortalities",
    "indices",
    "estimates",
    "consumption",
    "pedigree",
    "nonmarket",
}


def is_export(heading: str) -> bool:
    """The column of what leaves the system."""
    return fold(heading) == "export"


def is_listed(grid: Grid) -> bool:
    return has_columns([grid], [*LISTED, Column("landings", "discards")])


def _own_role(shape: DietLayout, idle: Names, flows: units.Units) -> Role | None:
    """Where the headings leave no doubt."""
    grid, pools = shape.grid, [heading for heading in shape.headings if not is_export(heading)]
    if is_listed(grid):
        return roles.LANDINGS
    if has_columns([grid], COSTS[:2]):
        return roles.FLEETS
    if basics.is_pedigree(grid) or basics.likeness(grid):
        return roles.NOTHING
    if len(find_header(grid, basics.flow_columns(flows)).positions) > 1 and not any(
        RESULTS.search(fold(x)) for x in pools
    ):
        return roles.FLOWS
    if pools and all(idle.find(heading) for heading in pools) and max(map(sum, shape.values), default=0) < 1.5:
        by_gear = shape.named < 0.5 or (FLEET.rank(shape.corner) is not None and basics.NAME.rank(shape.corner) is None)
        return roles.DISCARD_FATES if by_gear else roles.FATES
    return None


def _by_gear(shape: DietLayout, model: Grid, groups: Names, flows: units.Units) -> list[Role]:
    """All that a table of groups by gears could be."""
    words = roles.hints(shape.grid, model)
    names, found = ([units.split_unit(heading)[part] for heading in shape.headings] for part in (0, 1))
    spelled = {units.spelling(unit) for unit in found}
    if any(re.search("/.*biomass", unit) for unit in found):
        return [roles.PRICES]
    if flowing := not spelled.isdisjoint(flows.factors):
        possible = [roles.LANDINGS, roles.DISCARDS]
    else:
        shares = max((value for row in shape.values for value in row), default=0) <= 1 or "%" in found
        possible = [role for role in BY_GEAR if shares or role is not roles.MORTALITY]
    hinted = [role for role in possible if words.intersection(roles.HINTS.get(role, "").split())]
    if not flowing and roles.DISCARDS in hinted and words & {"mortality", "mortalidade", "mortalidad"}:
        return [roles.MORTALITY]
    if not spelled.isdisjoint(units.PER_YEAR.factors) or (
        words & RESULT_NAMES and not flowing and hinted != [roles.PRICES]
    ):
        return []
    predators = len(names) > 2 and all(name.isdigit() or groups.find(name) for name in names) and not flowing
    return hinted or ([] if predators or not names or any(RESULTS.search(fold(name)) for name in names) else possible)


def _sums_catches(grid: Grid) -> bool:
    """EwE's table of catches is its landings and discards together."""
    return any(is_total(cell) and "catch" in fold(cell) for cell in header_of(grid).cells)


def sort_exports(grids: Sequence[Grid], base: basics.Basics) -> dict[Role, Grid]:
    model, groups, idle = base.table.grid, Names(base.groups), Names(basics.idle_groups(base))
    every = (roles.DIET, roles.FLEETS, roles.FLOWS, roles.FATES, roles.DISCARD_FATES, roles.NOTHING, *BY_GEAR)
    pointed = {role.key: role for role in every}
    found: dict[Role, list[Grid]] = {}
    rest = []
    for shape in (shape_of(grid, groups) for grid in grids):
        role = pointed.get(shape.grid.pointed_as() or "") or _own_role(shape, idle, base.flows)
        if role and role is not roles.DIET:
            found.setdefault(role, []).append(shape.grid)
        else:
            rest.append(shape)
    found[roles.DIET] = [diet := find_diet(rest, groups, model)]
    unsure = []
    for shape in rest:
        named = shape.named > 0.3 or roles.hints(shape.grid, model).intersection(roles.HINTS[roles.LANDINGS].split())
        possible = _by_gear(shape, model, groups, base.flows) if named and shape.grid is not diet else []
        if len(possible) == 1:
            found.setdefault(possible[0], []).append(shape.grid)
        elif possible:
            unsure.append((shape, possible))
    _settle(unsure, found, model)
    for grid in filter(basics.is_pedigree, found.pop(roles.NOTHING, [])):
        grid.leave_out(say("Not used: EwE's pedigree holds ranks, and no ranges."))
    return {role: best for role, each in found.items() if (best := roles.pick(each, role, model))}


def _settle(unsure: list[tuple[DietLayout, list[Role]]], found: dict[Role, list[Grid]], model: Grid) -> None:
    """Tables by gear that neither units nor names decide."""
    gears = {
        fold(units.split_unit(str(x))[0])
        for role in BY_GEAR
        for grid in found.get(role, [])
        for x in header_of(grid).cells
    }
    for shape, possible in unsure:
        grid, open_roles = shape.grid, [role for role in possible if role not in found]
        catches = _sums_catches(grid) or bool(roles.hints(grid, model) & {"catch", "catches", "captura", "capturas"})
        foreign = gears and gears.isdisjoint(fold(units.split_unit(x)[0]) for x in shape.headings)
        if not open_roles or foreign or (catches and roles.LANDINGS in found):
            continue
        if len(unsure) == 1 and not gears and (catches or len(possible) == 2):
            grid.source.notice(say("Taken as the landings, since no other table holds any catch.", Place(grid.name)))
            found[roles.LANDINGS] = [grid]
            continue
        question = say("The headings do not say what this table holds. Say what it is.", Place(grid.name))
        name = grid.label
        raise WhichTableError(question, {(role.key, name): role.label for role in (*open_roles, roles.NOTHING)})
