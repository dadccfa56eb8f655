"""What a model with sizes adds to a stock model's tables: some columns in each, and a table of grounds."""

from collections.abc import Sequence
from typing import Any, get_args

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import units
from baraza.engine.files.columns import Column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.model import FoodWeb, Gear
from baraza.engine.gear.stocks.formats.answer_cells import UNKNOWN, read_class, read_class_or_number
from baraza.engine.gear.stocks.formats.french import optional_columns
from baraza.engine.gear.stocks.inputs import FARTHEST_KM
from baraza.engine.gear.stocks.lengths.inputs import (
    CENTIMETRES,
    LARGEST_CV,
    SHARE_TOLERANCE,
    GearType,
    Ground,
    Measured,
    SizeClass,
)
from baraza.engine.gear.stocks.lengths.ranges import RANGE_KM
from baraza.engine.names import Names

STOCK_NUMBERS = ("longest_cm", "logged_longest_cm", "mature_cm", "m_over_k", "steepness", "frailty")
SIZE_STOCK_COLUMNS = optional_columns(*STOCK_NUMBERS, "moves")
SIZE_GEAR_COLUMNS = optional_columns("type", "mesh_cm", "sizes")
SIZE_CATCH_COLUMNS = optional_columns("dead_discards", "sizes", "mean_length", "length_cv", "fish_measured")
GROUND_COLUMNS = (
    Column("ground", "fishing ground, pesqueiro, caladero, eneo, lieu de pêche, zone de pêche"),
    Column("gear", "fleet, arte, petrecho, apetrecho, zana, engin, engin de pêche"),
    Column("share", "part", units=units.SHARE),
    Column("width_km", "width, largeur", required=False, units=units.KILOMETRES),
)

GROUNDS = Role("grounds", say("Fishing grounds"))
NOT_A_SIZE = say("“{value}” is not young, mixed, grown or unknown.")
NOT_A_TYPE = say("“{value}” is not trap, seine, gillnet or other.")
NOT_A_RANGE = say("“{value}” is not stays, roams, travels, unknown or a number of km.")


def stock_sizes(table: Table, row: Row) -> dict[str, Any]:
    """Read the fields of a `Stock` that only a model with sizes uses."""
    fields: dict[str, Any] = {key: table.number(row, key) for key in STOCK_NUMBERS}
    fields["moves"] = read_class_or_number(table, row, "moves", list(RANGE_KM), NOT_A_RANGE, (0, FARTHEST_KM))
    return fields


def with_gear_sizes(gear: Gear, table: Table, row: Row) -> Gear:
    """Return the gear with its type, its mesh and the sizes that it takes."""
    gear_type = read_class(table, row, "type", get_args(GearType), NOT_A_TYPE)
    return gear.replace(
        type=None if gear_type == UNKNOWN else gear_type,
        mesh_cm=_centimetres(table, row, "mesh_cm"),
        sizes=read_class(table, row, "sizes", get_args(SizeClass), NOT_A_SIZE),
    )


def _contradicts(earlier: Row) -> Message:
    return say("This differs from row {row}, which speaks of the same thing.", row=earlier.number)


def _centimetres(table: Table, row: Row, column: str) -> float | None:
    return table.number(row, column, low=CENTIMETRES[0], high=CENTIMETRES[1])


class CatchSizes:
    """What the rows of a table of catches say beside their tonnes, by gear and stock."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._said: dict[tuple[str, str, str], tuple[object, Row]] = {}  # by gear, field of `Gear` and stock
        self._discards: dict[str, dict[str, float]] = {}

    def read(self, row: Row, gear: str, stock: str) -> None:
        """Take in one row. Discards add up, and sizes that are given twice must agree."""
        table = self._table
        discards = table.number(row, "dead_discards")
        if discards:
            by_stock = self._discards.setdefault(gear, {})
            by_stock[stock] = by_stock.get(stock, 0.0) + discards
        size_class = read_class(table, row, "sizes", get_args(SizeClass), NOT_A_SIZE)
        if table.text(row, "sizes"):
            self._keep((gear, "sizes_by_stock", stock), size_class, row, "sizes")
        cv = table.number(row, "length_cv", high=LARGEST_CV)
        fish = table.number(row, "fish_measured") or None
        mean_cm = _centimetres(table, row, "mean_length")
        if mean_cm:
            self._keep((gear, "lengths", stock), Measured(mean_cm=mean_cm, cv=cv, fish=fish), row, "mean_length")
        elif cv is not None:
            table.notice(say("A spread of lengths is not used without their mean."), row, "length_cv")

    def _keep(self, key: tuple[str, str, str], value: object, row: Row, column: str) -> None:
        earlier, earlier_row = self._said.setdefault(key, (value, row))
        if earlier != value:
            self._table.fault(_contradicts(earlier_row), row, column)

    def added_to(self, gear: Gear) -> Gear:
        """Return the gear with what its rows said. Where they said nothing, it keeps what it had."""
        fields: dict[str, dict[str, object]] = {
            "sizes_by_stock": dict(gear.sizes_by_stock),
            "lengths": dict(gear.lengths),
        }
        for (name, field, stock), (value, _row) in self._said.items():
            if name == gear.name:
                fields[field][stock] = value
        return gear.replace(**fields, discards={**gear.discards, **self._discards.get(gear.name, {})})


def catch_size_cells(gear: Gear, stock: str) -> tuple[object, ...]:
    """Return the cells of the `SIZE_CATCH_COLUMNS` for one gear and stock."""
    measured = gear.lengths.get(stock)
    lengths = (measured.mean_cm, measured.cv, measured.fish) if measured else (None, None, None)
    return gear.discards.get(stock), gear.sizes_by_stock.get(stock), *lengths


def with_ground_table(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Return the model with the grounds of a table, which has a row for each ground and gear.

    A ground's width needs to be given only once. A row with neither gear nor share only names a ground.
    """
    table = find_table(grids, GROUND_COLUMNS, GROUNDS)
    gear_names = Names(web.gear_names)
    share_rows: dict[str, dict[str, Row]] = {}
    grounds: dict[str, Ground] = {}
    first_rows: dict[str, Row] = {}
    for row in table.rows:
        with table.building(row):
            name = table.name(row, "ground")
            ground = grounds.get(name) or Ground(name=name)
            width_km = table.number(row, "width_km")
            if width_km is not None and ground.width_km is None:
                ground = ground.replace(width_km=width_km)
                first_rows[name] = row
            elif width_km is not None and width_km != ground.width_km:
                table.fault(_contradicts(first_rows[name]), row, "width_km")
            if table.text(row, "gear") or table.text(row, "share"):
                ground = _with_share(ground, table, row, gear_names, share_rows.setdefault(name, {}))
            grounds[name] = ground
    _check_totals(table, web, list(grounds.values()))
    table.finish()
    limits.require_count(len(grounds), "grounds", table.place())
    return web.replace(grounds=grounds.values())


def _with_share(ground: Ground, table: Table, row: Row, gear_names: Names, row_of: dict[str, Row]) -> Ground:
    """Return the ground with one row's share of a gear's trips. `row_of` keeps each gear's row, to find repeats."""
    gear = table.known(row, "gear", gear_names)
    share = table.number(row, "share", required=True, high=1)
    if gear is None or share is None:
        return ground
    if gear in row_of:
        table.fault(say("“{name}” is also in row {row}.", name=gear, row=row_of[gear].number), row, "gear")
    row_of[gear] = row
    return ground.replace(shares={**ground.shares, gear: share})


def _check_totals(table: Table, web: FoodWeb, grounds: Sequence[Ground]) -> None:
    """Note a fault where a gear's shares of the grounds sum to over 1, and a notice where they sum to less."""
    partly_elsewhere = []
    for gear in web.gear_names:
        total = sum(ground.shares.get(gear, 0.0) for ground in grounds)
        if total > 1 + SHARE_TOLERANCE:
            fault = say("The grounds' shares of “{name}” sum to {total}, over 1.", name=gear, total=total)
            table.fault(fault, None, "share")
        elif total < 1 - SHARE_TOLERANCE:
            partly_elsewhere.append(gear)
    if partly_elsewhere:
        notice = say("The rest of these gears' trips go to other grounds: {gears}.", gears=listed(partly_elsewhere))
        table.notice(notice, None, "share")


def ground_table(web: FoodWeb) -> pd.DataFrame:
    """Tabulate the grounds as ground, gear, share and width_km."""
    rows: list[tuple[object, ...]] = []
    for ground in web.grounds:
        gears = [gear for gear in web.gear_names if gear in ground.shares]
        rows += [(ground.name, gear, ground.shares[gear], ground.width_km) for gear in gears]
        if not gears:
            rows.append((ground.name, None, None, ground.width_km))
    return pd.DataFrame(rows, columns=[column.key for column in GROUND_COLUMNS])
