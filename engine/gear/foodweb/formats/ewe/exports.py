"""The tables that EwE exports from its grids, and people's own in that layout."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_total
from baraza.engine.files.columns import Column
from baraza.engine.files.matrices import heading, known_headings, matrix_table, value_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.sources import distinct_names
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.gear.foodweb.formats import basics, roles
from baraza.engine.gear.foodweb.formats.diets import Diets, drop_valueless
from baraza.engine.gear.foodweb.formats.ewe.export_roles import (
    BY_GEAR,
    COSTS,
    FLEET,
    LISTED,
    is_export,
    is_listed,
    sort_exports,
)
from baraza.engine.gear.foodweb.formats.ewe.values import EweFleet, gears_of, once_only, stages_caveat
from baraza.engine.gear.model import FoodWeb, Group
from baraza.engine.names import Names, fold
from baraza.engine.values import LARGEST

PARTS = dict(zip(BY_GEAR, ("landings", "discards", "dying", "prices"), strict=True))
A_TONNE = {word: 1000 / kg for word, kg in units.KILOGRAMS.factors.items()} | {"biomass": 1, "unitbiomass": 1}


class _Exports:
    """Reads the tables one by one into the groups' fields and the fleets."""

    def __init__(self, base: basics.Basics) -> None:
        self.base, self.groups = base, Names(base.groups)
        self.fleets: dict[str, EweFleet] = {}
        self.fates: dict[str, dict[str, float]] = {}
        self.tables, self.currency = [base.table], ""

    def _matrix(self, grid: Grid, role: Role, names: Names) -> tuple[Table, int]:
        table, first = matrix_table(grid, role, names)
        table.leave_out(lambda row: fold(row.at(first)) == "trophiclevel" and not names.find(row.at(first)), TOTAL)
        self.tables.append(table)
        return table, first

    def _gear(self, table: Table, index: int, corner: str) -> str:
        """The heading without its unit, which is applied. A bracket such as “(small mesh)” is part of the name."""
        name, unit = units.split_unit(whole := heading(table, index))
        if table.role is roles.PRICES and unit and not Names(self.fleets).find(whole):
            money, _, per = unit.partition("/")
            self.currency = money.strip() if money.strip(" 1") else self.currency
            table.measure(index, per, units.Units(A_TONNE, strict=True))
            return name
        allowed = units.SHARE if table.role is roles.MORTALITY else self.base.flows
        if table.role is not roles.PRICES and unit and (units.is_unit(unit) or units.spelling(unit) in allowed.factors):
            table.measure(index, unit, allowed)
            return name
        if table.role is not roles.PRICES:
            table.measure(index, corner if units.is_unit(corner) else "", allowed)
        if re.fullmatch(r"(19|20)\d\d", whole):
            table.fault(
                say("This heading is a year. Keep one year's catches, with a column for each gear."),
                table.header,
                index,
            )
        return whole

    def _listed(self, grid: Grid, role: Role) -> None:
        """A row for each gear and group."""
        amounts = [Column(key, "", False, self.base.flows) for key in ("landings", "discards")]
        self.tables.append(table := find_table([grid], [*LISTED, *amounts, Column("price", required=False)], role))
        table.leave_out_totals("group", self.groups)
        table.leave_out(lambda row: is_total(table.cell(row, "gear")), TOTAL)
        for row in table.rows:
            fleet, group = (
                self.fleets.setdefault(table.name(row, "gear"), EweFleet()),
                table.known(row, "group", self.groups),
            )
            for key, values in (("landings", fleet.landings), ("discards", fleet.discards), ("price", fleet.prices)):
                if (value := table.number(row, key)) is not None and group and values.setdefault(group, value) != value:
                    table.fault(say("An earlier row gives another value for this."), row)

    def catches(self, found: dict[Role, Grid]) -> None:
        for role in (role for role in BY_GEAR if role in found):
            (self._listed if is_listed(found[role]) else self._by_gear)(found[role], role)

    def _by_gear(self, grid: Grid, role: Role) -> None:
        table, first = self._matrix(grid, role, self.groups)
        after = range(first + 1, len(table.header.cells))
        lone_total = len(after) == 1 and is_total(heading(table, after[0]))  # a paper's catches, not split by gear
        columns = list(after) if lone_total else value_columns(table, first, Names([*self.fleets, *self.groups.known]))
        limits.require_count(len(columns), "gears", table.place())
        drop_valueless(table, first, columns, self.groups)
        rows, known = table.known_rows(first, self.groups), Names(self.fleets)
        names = distinct_names(
            grid.source, [self._gear(table, index, units.split_unit(heading(table, first))[1]) for index in columns]
        )
        for index, name in zip(columns, names, strict=True):
            if (same := known.find(name)) and (same == name or same not in names):
                name = same
            elif role in (roles.MORTALITY, roles.PRICES):
                table.leave_out_column(index, say("Not used: no gear of this name catches anything."))
                continue
            values, high = (
                getattr(self.fleets.setdefault(name, EweFleet()), PARTS[role]),
                1 if role is roles.MORTALITY else LARGEST,
            )
            if values:
                table.fault(say("Two columns have this heading."), table.header, index)
            values |= {
                group: x for group, row in rows.items() if (x := table.number(row, index, high=high)) is not None
            }

    def costs(self, grid: Grid) -> None:
        percent = units.Units({"percent": 1})
        table = find_table([grid], [FLEET, *(replace(x, required=False, units=percent) for x in COSTS)], roles.FLEETS)
        self.tables.append(table)
        known = Names(self.fleets)
        for name, row in zip(table.names("gear"), table.rows, strict=True):
            with table.building(row):
                fleet = self.fleets.setdefault(known.find(name) or name, EweFleet())
                fleet.costs = tuple(table.number(row, column.key) or 0.0 for column in COSTS)

    def _shares(self, grid: Grid, role: Role, owners: Names) -> Iterator[tuple[str, dict[str, float]]]:
        table, first = self._matrix(grid, role, owners)
        columns = value_columns(table, first, self.groups)
        for index in (
            k for k in columns[:] if is_export(heading(table, k)) and not self.groups.find(heading(table, k))
        ):
            table.leave_out_column(index, say("Not used: what goes to no pool leaves the system."))
            columns.remove(index)
        drop_valueless(table, first, columns, owners)
        pools = known_headings(table, columns, self.groups)
        self.fates.update({pool: {} for pool in pools.values() if pool not in self.fates and role is roles.FATES})
        for name, row in table.known_rows(first, owners).items():
            yield (
                name,
                {pool: share for index, pool in pools.items() if (share := table.number(row, index, high=1.025))},
            )

    def fate(self, grid: Grid) -> None:
        """Some people list the gears under the groups."""
        gears = [name for name in self.fleets if not self.groups.find(name)]
        for name, shares in self._shares(grid, roles.FATES, Names([*self.groups.known, *gears])):
            if name in gears:
                self.fleets[name].fate = shares
            else:
                self.fates[name] = {pool: share for pool, share in shares.items() if pool != name}

    def discard_fate(self, grid: Grid) -> None:
        for name, shares in self._shares(grid, roles.DISCARD_FATES, Names(self.fleets)):
            self.fleets[name].fate = shares

    def flows(self, grid: Grid) -> None:
        columns = basics.flow_columns(self.base.flows)
        self.tables.append(table := find_table([grid], [basics.NAME, *columns], roles.FLOWS))
        drop_valueless(
            table, table.positions["group"], [table.positions[x.key] for x in columns if x.key in table], self.groups
        )
        for name, row in table.known_rows("group", self.groups).items():
            self.base.groups[name] |= {x.key: value for x in columns if (value := basics.given(table, row, x.key))}

    def own_catches(self, wanted: bool) -> None:
        """A paper's table may hold the catches beside the rates, as one gear."""
        table = self.base.table
        for part in (part for part in ("landings", "discards") if part in table):
            values = {name: value for name, fields in self.base.groups.items() if (value := fields.pop(part, None))}
            if wanted and values:
                setattr(
                    self.fleets.setdefault(
                        heading(table, table.positions.get("landings") or table.positions[part]), EweFleet()
                    ),
                    part,
                    values,
                )
            elif values:
                table.leave_out_column(
                    table.positions.pop(part), say("Not used: the catches come from the tables by gear.")
                )


def _group(table: Table, row: Row, fields: dict[str, Any], is_pool: bool) -> dict[str, Any]:
    imported = fields.pop("import", 0)
    if not is_pool:
        plant = not fields.get("qb") and not fields.get("pq") and not fields["diet"] and not fields["imported_diet"]
        return once_only(fields) | {"producer_share": plant}
    if fields.get("accumulation") or fields.get("accumulation_rate"):
        table.notice(say("A pool's accumulation is a result of the balance, and was not used."), row)
    kept: dict[str, Any] = {
        key: fields[key] for key in ("biomass", "ee", "emigration", "emigration_rate") if key in fields
    }
    return once_only(kept) | {"detritus": True, "immigration": imported or fields.get("immigration", 0)}


def catches_beside(
    table: Table, groups: dict[str, dict[str, Any]], others: Sequence[Grid]
) -> tuple[dict[str, EweFleet], list[Table]]:
    """From tables of groups by gears that stand beside a table of groups of another kind."""
    exports = _Exports(base := basics.Basics(table, groups, {}, [], units.a_year(units.DENSITY), []))
    exports.catches(sort_exports(others, base))
    return exports.fleets, exports.tables[1:]


def read_ewe_exports(name: str, model: Grid, others: Sequence[Grid]) -> FoodWeb:
    base = basics.read_basics(model)
    exports, found = _Exports(base), sort_exports(others, base)
    feeding = [group for group, fields in base.groups.items() if fields.get("qb") or fields.get("pq")]
    diets = Diets(found[roles.DIET], exports.groups, feeding, base.numbers)
    exports.own_catches(wanted=roles.LANDINGS not in found)
    exports.catches(found)
    readers = {
        roles.FLEETS: exports.costs,
        roles.FATES: exports.fate,
        roles.DISCARD_FATES: exports.discard_fate,
        roles.FLOWS: exports.flows,
    }
    for role, read in readers.items():
        if role in found:
            read(found[role])
    eaters = {group for group, shares in diets.shares.items() if shares}
    pools = basics.pools_of(base, eaters, {pool for shares in exports.fates.values() for pool in shares})
    meals = diets.fields({group: group in eaters or group in feeding for group in base.groups if group not in pools})
    caveats = (
        _assume_fates(exports, pools, found) + base.caveats + ([stages_caveat(base.stages)] if base.stages else [])
    )
    if roles.FLOWS not in found:
        caveats.insert(
            0,
            say("No table of other production was given, so no migration or accumulation is taken from one."),
        )
    groups = []
    for row, (group, fields) in zip(base.table.rows, base.groups.items(), strict=False):
        with base.table.building(row):
            made = _group(base.table, row, fields | meals.get(group, {}), group in pools)
            groups.append(Group(name=group, fate=exports.fates.get(group, {}), **made))
    diets.table.finish(*exports.tables)
    gears = gears_of(exports.fleets, 1.0, caveats)
    currency = exports.currency if any(gear.prices for gear in gears) else ""
    return FoodWeb(name=name, groups=groups, gears=gears, caveats=caveats, currency=currency)


def _assume_fates(exports: _Exports, pools: list[str], found: dict[Role, Grid]) -> list[Message]:
    offal = [pool for pool in pools if "discard" in fold(pool)]
    natural, caveats = [pool for pool in pools if pool not in offal] or pools, []
    if roles.FATES not in found and pools:
        exports.fates = {
            name: dict.fromkeys(natural, 1 / len(natural)) for name in exports.groups.known if name not in pools
        }
        caveats.append(
            say("With no table of detritus fate, what dies is shared equally among: {groups}.", groups=listed(natural))
        )
    if roles.DISCARD_FATES not in found and pools:
        fleets = [fleet for fleet in exports.fleets.values() if not fleet.fate]
        for fleet in fleets:
            fleet.fate = {(offal or natural)[0]: 1}
        if any(value for fleet in fleets for value in fleet.discards.values()):
            exports.base.table.notice(
                say("With no table of discard fate, all discards go to “{name}”.", name=(offal or natural)[0])
            )
    return caveats
