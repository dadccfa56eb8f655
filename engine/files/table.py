"""The one reader of people's tables: reads cells, gathers every fault with its place, and accounts for the rest."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

from baraza.engine.errors import InputError, Message, Place, listed, say, unknown_name
from baraza.engine.files import cells
from baraza.engine.files.cells import AmbiguousNumberError, Cell, is_missing, is_total
from baraza.engine.files.columns import (
    TITLE_ROWS,
    Column,
    find_header,
    headings_of,
    missing_columns,
    numbers_rows,
    pointed_at,
    require_unrivalled,
)
from baraza.engine.files.reading_log import Findings, Role, Use
from baraza.engine.files.sheets import Grid, Row, one_of
from baraza.engine.files.units import FISH, HOURS, Units, is_unit, spelling, units_in
from baraza.engine.names import Names, as_text, recurring_key
from baraza.engine.values import LARGEST

Parsed = TypeVar("Parsed")
AMBIGUOUS = say("In “{value}” the mark may be a decimal or a thousands mark. Say which is the decimal mark.")
NEEDED, NOT_A_NUMBER = say("A value is needed here."), say("“{value}” is not a number.")
TOTAL = say("Not used: it sums up the others.")
REMARK = re.compile(r"[*#]|\w+ ?: |(\S+ ){5}")


class Table:
    """The rows under a header. A cell that cannot be read gives None and a fault; `finish` raises them all."""

    def __init__(self, grid: Grid, header: Row, role: Role, positions: dict[str, int] | None = None) -> None:
        self.grid, self.header, self.role, self.positions = grid, header, role, positions or {}
        self.rows = [row for row in grid.rows if row.number > header.number and row.cells != header.cells]
        self.faults = Findings()
        self.counting: set[int] = set()  # the columns that hold numbers of fish
        self._factors: dict[int, float] = {}
        self._hours: set[int] = set()
        self._read: set[int] = set()
        self._passed: set[int] = set()
        self._faulty: set[int] = set()
        self._repeated: dict[tuple[str, str | int], dict[int, None]] = {}  # spares a fault in every row its message
        self._unknown: set[str] = set()
        self.spellings: dict[str, str] = {}
        self._spelled: dict[str, str] = {}
        self._decimals: dict[int | None, str | None] = {}
        self._drop_strays()

    def _drop_strays(self) -> None:
        """Empty rows, and lone remarks under the table that a blank row or their wording sets apart."""
        self.leave_out(lambda row: all(map(cells.is_blank, row.cells)), say("Not used: the row is empty."))
        start = len(self.rows)
        while len(self.header.cells) > 2 and start and sum(cell != "" for cell in self.rows[start - 1].cells) == 1:
            start -= 1
        for before, row in zip(self.rows[start - 1 :] if start else (), self.rows[start:], strict=False):
            if row.number > before.number + 1 or REMARK.match(as_text(row.cells[-1])):
                self.leave_out(lambda each: each.number > before.number, say("Taken as a note, and not used."))  # noqa: B023
                break

    def leave_out(self, unwanted: Callable[[Row], object], reason: Message) -> None:
        kept = []
        for row in self.rows:
            if not self.grid.typed and unwanted(row):
                self.grid.source.account.leave_out(replace(reason, place=self.place(row)))
            else:
                kept.append(row)
        self.rows[:] = kept

    def pass_over(self, index: int) -> None:
        """A column that needs no word, such as the rows' numbers."""
        self._passed.add(index)

    def leave_out_column(self, index: int, reason: Message) -> None:
        self.pass_over(index)
        self.grid.source.account.leave_out(replace(reason, place=self.place(None, index)))

    def leave_out_totals(self, column: str | int, names: Names | None = None) -> None:
        """Unless the model has a part of that name."""
        self.leave_out(lambda row: is_total(x := self.cell(row, column)) and not (names and names.find(x)), TOTAL)

    def notice(self, message: Message, row: Row | None = None, column: str | int | None = None) -> None:
        self.grid.source.notice(replace(message, place=self.place(row, column)))

    def fault(self, message: Message, row: Row | None = None, column: str | int | None = None) -> None:
        self._faulty.add(row.number if row else 0)
        self.faults.append(Message(message.template, message.facts, self.place(row, column)))

    def measure(self, index: int, unit: str, units: Units, insisted: bool = False) -> None:
        """Apply the unit in a heading, or refuse it. If the user `insisted` on the column, it is read as it stands."""
        if units is FISH:
            self.counting.add(index)
        if units is HOURS:
            self._hours.add(index)
        unit = unit or next(
            (each for each in self._title_units if spelling(each) in units.factors and is_unit(each)), ""
        )
        if not unit or units.free or self.grid.typed or (factor := units.factors.get(spelling(unit))) == 1:
            return
        if factor:
            self._factors[index] = factor
            self.notice(
                say("Given in “{unit}”, and so multiplied by {factor}.", unit=unit, factor=float(factor)), None, index
            )
        elif (units.strict or is_unit(unit)) and units.factors and not insisted:
            self.fault(say("Baraza cannot convert “{unit}” here.", unit=unit), self.header, index)
        else:
            self.notice(
                say("“{unit}” in the heading was taken as a remark, and changes nothing.", unit=unit), None, index
            )

    @cached_property
    def _title_units(self) -> list[str]:
        titles = (cell for row in self.grid.rows[:TITLE_ROWS] if row.number < self.header.number for cell in row.cells)
        return [
            unit
            for title in titles
            for unit in units_in(as_text(title)[:300])
            if len(spelling(unit)) > 1 or unit == "m"
        ]

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def index(self, column: str | int) -> int | None:
        return self.positions.get(column) if isinstance(column, str) else column

    def cell(self, row: Row, column: str | int) -> Cell:
        if (index := self.index(column)) is None:
            return ""
        self._read.add(index)
        return row.at(index)

    def place(self, row: Row | None = None, column: str | int | None = None) -> Place:
        index = None if column is None else self.index(column)
        heading = None if index is None else as_text(self.header.at(index)) or str(index + 1)
        return Place(self.grid.name, row.number if row else None, heading)

    def text(self, row: Row, column: str | int, required: bool = False) -> str:
        text = as_text(self.cell(row, column))
        if required and not text:
            self.fault(NEEDED, row, column)
        return text

    def name(self, row: Row, column: str | int) -> str:
        """A name that may recur, in the spelling that the table first gave it."""
        if (text := self.text(row, column, required=True)) not in self._spelled:
            first = self._spelled[text] = self.spellings.setdefault(recurring_key(text), text)
            if first != text:
                self.notice(say("“{name}” was taken as “{first}”.", name=text, first=first), row, column)
        return self._spelled[text]

    def number(
        self, row: Row, column: str | int, required: bool = False, low: float = 0.0, high: float = LARGEST
    ) -> float | None:
        index = self.index(column)
        value = self.parse(row, column, lambda cell: self._number(cell, index or 0, high), NOT_A_NUMBER, required)
        return self._within(value, low, high, row, column)

    def angle(self, row: Row, column: str, required: bool = False) -> float | None:
        wrong = say("“{value}” is not a coordinate, such as -5.25 or 5°15'00\"S.")
        value = self.parse(row, column, cells.parse_angle, wrong, required)
        if value and self.positions[column] in self._factors:  # its heading says south or west
            if value > 0 and re.search(r"^[NEL+]|[NEL]$", self.text(row, column).upper()):
                self.fault(
                    say("“{value}” contradicts the side in the heading.", value=self.text(row, column)), row, column
                )
            value = -abs(value)
        return self._within(value, -180.0, 180.0, row, column)

    def flag(self, row: Row, column: str, required: bool = False) -> bool | None:
        return self.parse(row, column, cells.parse_flag, say("“{value}” is neither yes nor no."), required)

    def parse(
        self, row: Row, column: str | int, parser: Callable[[Cell], Parsed], wrong: Message, required: bool = False
    ) -> Parsed | None:
        cell = self.cell(row, column)
        try:
            if not is_missing(cell):
                return parser(cell)
            if not required:
                return None
            fault = NEEDED
        except AmbiguousNumberError:
            fault = AMBIGUOUS
        except ValueError:
            fault = wrong
        if rows := self._repeated.get((fault.template, column)):
            rows[row.number] = None
        else:
            message = Message(fault.template, {"value": as_text(cell)}, self.place(row, column))
            self._repeated[fault.template, column] = self.faults.append(message)
        self._faulty.add(row.number)
        return None

    def _number(self, cell: Cell, index: int, high: float) -> float:
        if index in self._hours and (clock := re.fullmatch(r"(\d{1,2})[:h]([0-5]\d)(:00)?", as_text(cell))):
            return int(clock[1]) + int(clock[2]) / 60
        try:
            value = cells.parse_number(cell, self.grid.source.decimal)
        except AmbiguousNumberError:
            value = cells.parse_number(cell, self._decimal(as_text(cell), index, high))
        if index not in self._factors or (self._factors[index] == 0.01 and as_text(cell).endswith("%")):
            return value
        return value * self._factors[index]

    def _decimal(self, text: str, index: int, high: float) -> str | None:
        """The decimal mark for a cell such as 1.250: what its column proves, or its bounds, or else its table."""
        key, own = None if index in self.counting else index, "." if "." in text else ","
        if key not in self._decimals:
            indices = self.counting if key is None else [index]
            self._decimals[key] = cells.decimal_mark(row.at(each) for row in self.rows for each in indices)
        if self._decimals[key] or high < 1000:
            return self._decimals[key] or own
        # Decimal points in the coordinates do not make 1.050 fish likely.
        return None if key is None and self.grid.decimal == own else self.grid.decimal

    def _within(self, value: float | None, low: float, high: float, row: Row, column: str | int) -> float | None:
        if value is None or low <= value <= high:
            return value
        if value < low:
            self.fault(say("{value} is too low: the least is {bound}.", value=value, bound=low), row, column)
        elif math.isfinite(value):
            self.fault(say("{value} is too high: the most is {bound}.", value=value, bound=high), row, column)
        else:
            self.fault(replace(NOT_A_NUMBER, facts={"value": str(value)}), row, column)
        return None

    def drop_repeats(self) -> None:
        """Of rows that are alike in all but their number, keep the first."""
        skip = int(
            numbers_rows(self.grid, self.header, 0) and 0 not in self.positions.values() and not self.header.at(0)
        )
        first: dict[tuple[Cell, ...], int] = {}
        self.leave_out(
            lambda row: first.setdefault(tuple(row.cells[skip:]), row.number) != row.number,
            say("This repeats an earlier row, and counts once."),
        )

    def names(self, column: str | int, apart: Callable[[Row], object] = lambda row: None) -> list[str]:
        """A column in which every row has a name of its own, at least among the rows that `apart` does not part."""
        self.drop_repeats()
        first: dict[object, int] = {}
        names = [self.text(row, column, required=True) for row in self.rows]
        for row, name in zip(self.rows, names, strict=True):
            if name and (earlier := first.setdefault((name.casefold(), apart(row)), row.number)) != row.number:
                self.fault(say("“{name}” is also in row {row}.", name=name, row=earlier), row, column)
        return names

    def known(self, row: Row, column: str | int, names: Names) -> str | None:
        """The model's own spelling of the name in this cell."""
        text = self.text(row, column, required=True)
        if (name := names.find(text)) is None and text:
            self._faulty.add(row.number)
            if text not in self._unknown:
                self.fault(unknown_name(text, names.known, None, len(self._unknown)), row, column)
                self._unknown.add(text)
        return name

    def known_rows(self, column: str | int, names: Names) -> dict[str, Row]:
        """Each row by the model's name for it. Two rows never merge into one name."""
        self.leave_out_totals(column, names)
        self.drop_repeats()
        found: dict[str, Row] = {}
        for row in self.rows:
            if (name := self.known(row, column, names)) and found.setdefault(name, row) is not row:
                self.fault(say("“{name}” is also in row {row}.", name=name, row=found[name].number), row, column)
        return found

    @contextmanager
    def building(self, row: Row) -> Iterator[None]:
        """Give the faults of a value that is made from this row their place, unless the row has some already."""
        try:
            yield
        except InputError as error:
            for message in () if row.number in self._faulty else error.messages:
                self.fault(message, row)

    def finish(self, *others: "Table") -> None:
        if faults := [fault for table in (self, *others) for fault in table._all_faults()]:
            raise InputError(*faults)
        for table in (self, *others):
            table._account()

    def _all_faults(self) -> list[Message]:
        spilled = say("This row has more cells than the header. Is a decimal comma splitting a number?")
        width = len(self.header.cells)
        width += numbers_rows(self.grid, self.header, width)  # under an empty last heading
        for row in self.rows if self.grid.delimiter else ():
            # Between commas, any cell too many may come from a decimal comma further left.
            if len(row.cells) > width and (self.grid.delimiter == "," or any(map(cells.is_number, row.cells[width:]))):
                self.fault(spilled, row)
        if not self.rows:
            self.fault(say("There are no rows under the header."), self.header)
        return sorted(self.faults, key=lambda fault: (fault.place and fault.place.row) or 0)

    def _account(self) -> None:
        grid, header, account = self.grid, self.header, self.grid.source.account
        for row in grid.rows[:TITLE_ROWS]:
            if row.number < header.number:
                account.leave_out(say("Taken as a title, and not used.", self.place(row)))
        unread = {
            index
            for row in self.rows
            for index in range(len(row.cells))
            if index not in self._read and row.cells[index] != ""
        } - self._passed
        if unused := [
            as_text(header.at(k)) or str(k + 1) for k in sorted(unread) if header.at(k) != "" or not self._is_index(k)
        ]:
            account.leave_out(say("Columns not used: {names}.", self.place(), names=listed(unused)))
        columns = {key: as_text(header.at(index)) for key, index in self.positions.items()}
        others = [as_text(header.at(index)) for index in sorted(self._read - {*self.positions.values()} - self._passed)]
        account.use(Use(grid.name, self.role, len(self.rows), columns, others, headings_of(header)))
        account.heeded |= {
            (key, name)
            for key, name in grid.source.columns.items()
            if key in self.positions and pointed_at(grid, header, key) is not None
        }

    def _is_index(self, index: int) -> bool:
        """As EwE and R write before the names."""
        return index == 0 and all(as_text(row.at(0)).isdigit() or row.at(0) == "" for row in self.rows)


def find_table(grids: Sequence[Grid], columns: Sequence[Column], role: Role) -> Table:
    """The one sheet that has these columns, with the units in its headings applied."""
    pointed = [grid for grid in grids if grid.pointed_as() in ("", role.key)]
    headers = [find_header(grid, columns) for grid in grids]
    grids[0].source.account.wanted.update(column.key for column in columns)
    fitting = [header.grid for header in headers if not header.lacks(columns)]
    if pointed and not any(grid is each for grid in pointed for each in fitting):
        fitting, headers = [], [find_header(grid, columns) for grid in pointed]
    if not fitting:
        best = max(headers, key=lambda header: (len(header.positions), min(len(header.row.cells), 2)))
        raise missing_columns(best.grid, best.row, best.lacks(columns))
    chosen = one_of(fitting, role)
    header = next(header for header in headers if header.grid is chosen)
    require_unrivalled(header, columns)
    table = Table(chosen, header.row, role, header.positions)
    for column in (column for column in columns if column.key in table):
        index, insisted = table.positions[column.key], pointed_at(chosen, header.row, column.key) is not None
        unit = column.split(header.row.at(index))[1]
        if unit and column.units.strict and not (column.required or insisted or spelling(unit) in column.units.factors):
            table.leave_out_column(
                table.positions.pop(column.key), say("Baraza cannot convert “{unit}” here.", unit=unit)
            )
        else:
            table.measure(index, unit, column.units, insisted)
    if len(used := table.positions.values()) > 1:
        table.leave_out(lambda row: all(row.at(index) == "" for index in used), say("Taken as a note, and not used."))
    return table
