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
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.foodweb.formats import basics, roles
from baraza.engine.gear.foodweb.formats.diets import Diets, drop_valueless, values_across
from baraza.engine.gear.foodweb.formats.ewe.export_roles import (
    BY_GEAR,
    COSTS,
    FLEET,
    LISTED,
    is_export,
    is_listed,
    sort_exports,
)
from baraza.engine.gear.foodweb.formats.ewe.values import EweCosts, EweFleet, gears_of, once_only, stages_caveat
from baraza.engine.gear.model import FoodWeb, Group
from baraza.engine.names import Names, fold
from baraza.engine.values import LARGEST

# The field of an `EweFleet` that each table by gear fills.
FLEET_FIELDS = {
    roles.LANDINGS: "landings",
    roles.DISCARDS: "discards",
    roles.MORTALITY: "dying",
    roles.PRICES: "prices",
}
PER_TONNE = {word: 1000 / kg for word, kg in units.KILOGRAMS.factors.items()} | {"biomass": 1, "unitbiomass": 1}
HIGHEST_FATE = 1.025  # a share, with room for rounding


def read_ewe_exports(name: str, model: Grid, others: Sequence[Grid]) -> FoodWeb:
    """Read a food web from its table of groups, `model`, and the tables beside it."""
    base = basics.read_basics(model)
    exports = _Exports(base)
    grids = sort_exports(others, base)
    consumers = [group for group, fields in base.groups.items() if fields.get("qb") or fields.get("pq")]
    diets = Diets(grids[roles.DIET], exports.groups, consumers, base.numbers)
    exports.read_catches_beside_rates(wanted=roles.LANDINGS not in grids)
    exports.read_catches(grids)
    readers = {
        roles.FLEETS: exports.read_costs,
        roles.FATES: exports.read_detritus_fates,
        roles.DISCARD_FATES: exports.read_discard_fates,
        roles.FLOWS: exports.read_flows,
    }
    for role, read in readers.items():
        if role in grids:
            read(grids[role])

    with_diet = {group for group, shares in diets.shares.items() if shares}
    named_pools: set[str] = set()
    for shares in exports.fates.values():
        named_pools.update(shares)
    pools = basics.pools_of(base, with_diet, named_pools)
    needs_diet = {group: group in with_diet or group in consumers for group in base.groups if group not in pools}
    diet_fields = diets.fields(needs_diet)

    caveats = []
    if roles.FLOWS not in grids:
        caveats.append(
            say("No table of other production was given, so no migration or accumulation is taken from one.")
        )
    caveats += _assume_fates(exports, pools, grids)
    caveats += base.caveats
    if base.stages:
        caveats.append(stages_caveat(base.stages))

    groups = []
    for row, (group, basic_fields) in zip(base.table.rows, base.groups.items(), strict=False):
        with base.table.building(row):
            given = basic_fields | diet_fields.get(group, {})
            fields = _pool_fields(base.table, row, given) if group in pools else _living_fields(given)
            groups.append(Group(name=group, fate=exports.fates.get(group, {}), **fields))
    diets.table.finish(base.table, *exports.tables)
    gears = gears_of(exports.fleets, 1.0, caveats)
    currency = exports.currency if any(gear.prices for gear in gears) else ""
    return FoodWeb(name=name, groups=groups, gears=gears, caveats=caveats, currency=currency)


def catches_beside(
    table: Table, groups: dict[str, dict[str, Any]], others: Sequence[Grid]
) -> tuple[dict[str, EweFleet], list[Table]]:
    """Read tables of groups by gears that stand beside a table of groups of another kind.

    Return the fleets, and the tables that are still to be finished.
    """
    base = basics.Basics(table, groups, numbers={}, stages=[], flows=units.a_year(units.DENSITY), caveats=[])
    exports = _Exports(base)
    exports.read_catches(sort_exports(others, base))
    return exports.fleets, exports.tables


def _living_fields(given: dict[str, Any]) -> dict[str, Any]:
    """Return the fields of a living group. With no QB, P/Q or diet, it is a plant."""
    fields = once_only(given)
    fields.pop("import", None)  # only a pool has one
    fields["producer_share"] = not (given.get("qb") or given.get("pq") or given["diet"] or given["imported_diet"])
    return fields


def _pool_fields(table: Table, row: Row, given: dict[str, Any]) -> dict[str, Any]:
    """Return the fields of a detritus pool. What it imports is its immigration."""
    if given.get("accumulation") or given.get("accumulation_rate"):
        table.notice(say("A pool's accumulation is a result of the balance, and was not used."), row)
    pool_keys = ["biomass", "ee", "emigration", "emigration_rate"]
    kept = {key: given[key] for key in pool_keys if key in given}
    return once_only(kept) | {"detritus": True, "immigration": given.get("import") or given.get("immigration", 0)}


class _Exports:
    """Reads the tables one by one into the groups' fields and the fleets."""

    def __init__(self, base: basics.Basics) -> None:
        self.base = base
        self.groups = Names(base.groups)
        self.fleets: dict[str, EweFleet] = {}
        self.fates: dict[str, dict[str, float]] = {}  # each group's shares by pool
        self.tables: list[Table] = []  # that were read, and are still to be finished
        self.currency = ""

    def _fleet(self, name: str) -> EweFleet:
        return self.fleets.setdefault(name, EweFleet())

    def _matrix(self, grid: Grid, role: Role, names: Names) -> tuple[Table, int]:
        """Open a table with these names down its side. Return it with the index of that column."""
        table, name_column = matrix_table(grid, role, names)

        def is_trophic_level(row: Row) -> bool:
            return fold(row.at(name_column)) == "trophiclevel" and not names.find(row.at(name_column))

        table.leave_out(is_trophic_level, TOTAL)
        self.tables.append(table)
        return table, name_column

    def read_catches_beside_rates(self, wanted: bool) -> None:
        """Read the catches that a paper's table of groups may hold, as one gear. If not `wanted`, leave them out."""
        table = self.base.table
        for part in ("landings", "discards"):
            if part not in table:
                continue
            amounts = {group: fields.pop(part, None) for group, fields in self.base.groups.items()}
            caught = {group: amount for group, amount in amounts.items() if amount}
            if caught and wanted:
                gear = heading(table, table.positions.get("landings") or table.positions[part])
                setattr(self._fleet(gear), part, caught)
            elif caught:
                reason = say("Not used: the catches come from the tables by gear.")
                table.leave_out_column(table.positions.pop(part), reason)

    def read_catches(self, grids: dict[Role, Grid]) -> None:
        """Read the landings, the discards, their mortality and the prices, as far as there are tables of them."""
        for role in BY_GEAR:
            if role not in grids:
                continue
            if is_listed(grids[role]):
                self._read_list(grids[role], role)
            else:
                self._read_groups_by_gears(grids[role], role)

    def _read_list(self, grid: Grid, role: Role) -> None:
        """Read a table with a row for each gear and group."""
        amounts = [
            Column("landings", "débarquements", False, self.base.flows),
            Column("discards", "rejets", False, self.base.flows),
        ]
        table = find_table([grid], [*LISTED, *amounts, Column("price", "prix", required=False)], role)
        self.tables.append(table)
        table.leave_out_totals("group", self.groups)
        table.leave_out(lambda row: is_total(table.cell(row, "gear")), TOTAL)
        for row in table.rows:
            fleet = self._fleet(table.name(row, "gear"))
            group = table.known(row, "group", self.groups)
            for key, by_group in (("landings", fleet.landings), ("discards", fleet.discards), ("price", fleet.prices)):
                value = table.number(row, key)
                if value is not None and group and by_group.setdefault(group, value) != value:
                    table.fault(say("An earlier row gives another value for this."), row)

    def _read_groups_by_gears(self, grid: Grid, role: Role) -> None:
        """Read a table with a row for each group and a column for each gear."""
        table, name_column = self._matrix(grid, role, self.groups)
        columns = list(range(name_column + 1, len(table.header.cells)))
        is_lone_total = len(columns) == 1 and is_total(heading(table, columns[0]))  # a paper's, not split by gear
        if not is_lone_total:
            columns = value_columns(table, name_column, Names([*self.fleets, *self.groups.known]))
        limits.require_count(len(columns), "gears", table.place())
        drop_valueless(table, name_column, columns, self.groups)
        rows = table.known_rows(name_column, self.groups)
        earlier_gears = Names(self.fleets)
        _, corner_unit = units.split_unit(heading(table, name_column))
        names = distinct_names(grid.source, [self._gear_in_heading(table, index, corner_unit) for index in columns])
        highest = 1 if role is roles.MORTALITY else LARGEST

        for index, name in zip(columns, names, strict=True):
            earlier_name = earlier_gears.find(name)
            if earlier_name and (earlier_name == name or earlier_name not in names):
                name = earlier_name
            elif role in (roles.MORTALITY, roles.PRICES):
                table.leave_out_column(index, say("Not used: no gear of this name catches anything."))
                continue
            by_group = getattr(self._fleet(name), FLEET_FIELDS[role])
            if by_group:
                table.fault(say("Two columns have this heading."), table.header, index)
            for group, row in rows.items():
                value = table.number(row, index, high=highest)
                if value is not None:
                    by_group[group] = value

    def _gear_in_heading(self, table: Table, index: int, corner_unit: str) -> str:
        """Return a heading without its unit, and apply that. A bracket such as “(small mesh)” is part of the name."""
        text = heading(table, index)
        name, unit = units.split_unit(text)
        if table.role is roles.PRICES:
            if unit and not Names(self.fleets).find(text):
                currency, _, weight_unit = unit.partition("/")
                if currency.strip(" 1"):
                    self.currency = currency.strip()
                table.measure(index, weight_unit, units.Units(PER_TONNE, strict=True))
                return name
        else:
            allowed = units.SHARE if table.role is roles.MORTALITY else self.base.flows
            if unit and (units.is_unit(unit) or units.spelling(unit) in allowed.factors):
                table.measure(index, unit, allowed)
                return name
            table.measure(index, corner_unit if units.is_unit(corner_unit) else "", allowed)
        if re.fullmatch(r"(19|20)\d\d", text):
            fault = say("This heading is a year. Keep one year's catches, with a column for each gear.")
            table.fault(fault, table.header, index)
        return text

    def read_costs(self, grid: Grid) -> None:
        """Read EwE's definition of fleets."""
        percent = units.Units({"percent": 1})
        cost_columns = [replace(column, required=False, units=percent) for column in COSTS]
        table = find_table([grid], [FLEET, *cost_columns], roles.FLEETS)
        self.tables.append(table)
        earlier_gears = Names(self.fleets)
        for name, row in zip(table.names("gear"), table.rows, strict=True):
            with table.building(row):
                fleet = self._fleet(earlier_gears.find(name) or name)
                fleet.costs = EweCosts(*(table.number(row, column.key) or 0.0 for column in COSTS))

    def _shares_by_pool(self, grid: Grid, role: Role, owners: Names) -> Iterator[tuple[str, dict[str, float]]]:
        """Read a table of fates: yield each group or gear with the share of its dead that goes to each pool."""
        table, name_column = self._matrix(grid, role, owners)
        columns = []
        for index in value_columns(table, name_column, self.groups):
            text = heading(table, index)
            if is_export(text) and not self.groups.find(text):
                table.leave_out_column(index, say("Not used: what goes to no pool leaves the system."))
            else:
                columns.append(index)
        drop_valueless(table, name_column, columns, owners)
        pool_columns = [(pool, index) for index, pool in known_headings(table, columns, self.groups).items()]
        if role is roles.FATES:
            for pool, _ in pool_columns:
                self.fates.setdefault(pool, {})
        for name, row in table.known_rows(name_column, owners).items():
            yield name, values_across(table, row, pool_columns, high=HIGHEST_FATE)

    def read_detritus_fates(self, grid: Grid) -> None:
        """Read where each group's dead go. Some people list the gears under the groups."""
        gears = [name for name in self.fleets if not self.groups.find(name)]
        for name, shares in self._shares_by_pool(grid, roles.FATES, Names([*self.groups.known, *gears])):
            if name in gears:
                self.fleets[name].fate = shares
            else:
                self.fates[name] = {pool: share for pool, share in shares.items() if pool != name}

    def read_discard_fates(self, grid: Grid) -> None:
        """Read where each gear's discards go."""
        for name, shares in self._shares_by_pool(grid, roles.DISCARD_FATES, Names(self.fleets)):
            self.fleets[name].fate = shares

    def read_flows(self, grid: Grid) -> None:
        """Read EwE's “Other production”: migration and accumulation."""
        columns = basics.flow_columns(self.base.flows)
        table = find_table([grid], [basics.NAME, *columns], roles.FLOWS)
        self.tables.append(table)
        indices = [table.positions[column.key] for column in columns if column.key in table]
        drop_valueless(table, table.positions["group"], indices, self.groups)
        for name, row in table.known_rows("group", self.groups).items():
            for column in columns:
                value = basics.given(table, row, column.key)
                if value:
                    self.base.groups[name][column.key] = value


def _assume_fates(exports: _Exports, pools: list[str], grids: dict[Role, Grid]) -> list[Message]:
    """Fill in where the dead and the discards go, if no table says so. Return the caveats that this needs."""
    if not pools:
        return []
    discard_pools = [pool for pool in pools if "discard" in fold(pool)]
    natural_pools = [pool for pool in pools if pool not in discard_pools] or pools
    caveats = []
    if roles.FATES not in grids:
        living = [name for name in exports.groups.known if name not in pools]
        exports.fates = {name: dict.fromkeys(natural_pools, 1 / len(natural_pools)) for name in living}
        names = listed(natural_pools)
        caveats.append(
            say("With no table of detritus fate, what dies is shared equally among: {groups}.", groups=names)
        )
    if roles.DISCARD_FATES not in grids:
        pool = (discard_pools or natural_pools)[0]
        fleets = [fleet for fleet in exports.fleets.values() if not fleet.fate]
        for fleet in fleets:
            fleet.fate = {pool: 1}
        if any(any(fleet.discards.values()) for fleet in fleets):
            exports.base.table.notice(say("With no table of discard fate, all discards go to “{name}”.", name=pool))
    return caveats
