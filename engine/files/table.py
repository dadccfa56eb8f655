"""The one reader of people's tables: reads cells, gathers every fault with its place, and accounts for the rest."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import TypeVar

from baraza.engine.errors import InputError, Message, Place, listed, say, unknown_name
from baraza.engine.files import cells
from baraza.engine.files.cells import AmbiguousNumberError, Cell, is_missing, is_total
from baraza.engine.files.columns import TITLE_ROWS, headings_of, numbers_rows, pointed_at
from baraza.engine.files.reading_log import Findings, Role, Use
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table_ends import ends_with_sums, last_row_before_remarks
from baraza.engine.files.units import (
    FISH,
    HOURS,
    NO_UNITS,
    SHARE,
    Units,
    is_unit,
    number_and_factor,
    spelling,
    units_in,
)
from baraza.engine.names import Names, as_text, recurring_key
from baraza.engine.values import LARGEST

Parsed = TypeVar("Parsed")
AMBIGUOUS = say("In “{value}” the mark may be a decimal or a thousands mark. Say which is the decimal mark.")
NEEDED = say("A value is needed here.")
NOT_A_NUMBER = say("“{value}” is not a number.")
ERROR = say("This formula has no result ({value}). Correct it in a spreadsheet, and save the file again.")
TOTAL = say("Not used: it sums up the others.")
PERCENT = 0.01


class Table:
    """The rows under a header. A cell that cannot be read gives None and a fault; `finish` raises them all.

    A `column` is given by its key in `positions`, or by its index. A column that the table lacks reads as empty.
    """

    def __init__(self, grid: Grid, header: Row, role: Role, positions: dict[str, int] | None = None) -> None:
        self.grid = grid
        self.header = header
        self.role = role
        self.positions = positions or {}  # the index of each column that the reader wants, by its key
        self.rows = [row for row in grid.rows if row.number > header.number and row.cells != header.cells]
        self.faults = Findings()
        self.counting: set[int] = set()  # the columns that hold numbers of fish
        self._factors: dict[int, float] = {}  # from a column's own unit to Baraza's
        self._units: dict[int, Units] = {}  # what each measured column may be in
        self._read: set[int] = set()  # columns
        self._passed: set[int] = set()  # columns that need no note although they are not read
        self._faulty: set[int] = set()  # rows
        self._repeated: dict[tuple[str, str | int], dict[int, None]] = {}  # spares a fault in every row its message
        self._unknown: set[str] = set()
        self.spellings: dict[str, str] = {}
        self._spelled: dict[str, str] = {}
        self._decimals: dict[int | None, str | None] = {}
        self._drop_strays()
        self._fill_merged_numbers()

    def _fill_merged_numbers(self) -> None:
        """Give each row the numbers that are merged over it, such as its year. `number` counts an amount once."""
        if not self.grid.merged_numbers:
            return
        position_of = {row.number: position for position, row in enumerate(self.rows)}
        for (number, index), value in self.grid.merged_numbers.items():
            if number in position_of:
                position = position_of[number]
                self.rows[position] = self.rows[position].with_cell(index, value)

    def _drop_strays(self) -> None:
        """Leave out empty rows, a last row of sums, and lone remarks that a blank row or their wording sets apart."""
        self.leave_out(lambda row: all(map(cells.is_blank, row.cells)), say("Not used: the row is empty."))
        last_row = last_row_before_remarks(self.rows, self.header)
        if last_row is not None:
            self.leave_out(lambda row: row.number > last_row, say("Taken as a note, and not used."))
        if ends_with_sums(self.rows, self.grid.decimal):
            row_of_sums = self.rows[-1]
            self.leave_out(lambda row: row is row_of_sums, TOTAL)

    def leave_out(self, unwanted: Callable[[Row], object], reason: Message) -> None:
        """Drop the `unwanted` rows, with this reason in the log. A table that was typed on the page keeps all."""
        kept = []
        for row in self.rows:
            if not self.grid.typed and unwanted(row):
                self.grid.source.account.leave_out(replace(reason, place=self.place(row)))
            else:
                kept.append(row)
        self.rows[:] = kept

    def pass_over(self, index: int) -> None:
        """Let a column go unread without a note, as the rows' numbers may."""
        self._passed.add(index)

    def leave_out_column(self, index: int, reason: Message) -> None:
        """Let a column go unread, with this reason in the log."""
        self.pass_over(index)
        self.grid.source.account.leave_out(replace(reason, place=self.place(None, index)))

    def leave_out_totals(self, column: str | int, names: Names | None = None) -> None:
        """Leave out the rows that this column calls a total, unless the model has a part of that name."""

        def is_a_total(row: Row) -> bool:
            cell = self.cell(row, column)
            return is_total(cell) and not (names and names.find(cell))

        self.leave_out(is_a_total, TOTAL)

    def notice(self, message: Message, row: Row | None = None, column: str | int | None = None) -> None:
        """Record an assumption about this row, this column, or else the whole table."""
        self.grid.source.notice(replace(message, place=self.place(row, column)))

    def fault(self, message: Message, row: Row | None = None, column: str | int | None = None) -> None:
        """Record a fault in this row, this column, or else the whole table. `finish` raises it."""
        self._faulty.add(row.number if row else 0)
        self.faults.append(Message(message.template, message.facts, self.place(row, column)))

    def measure(self, index: int, unit: str, units: Units, insisted: bool = False) -> None:
        """Apply the unit in a heading, or refuse it. If the user `insisted` on the column, it is read as it stands."""
        if units is FISH:
            self.counting.add(index)
        self._units[index] = units
        unit = unit or self._unit_in_title(units)
        if not unit or units.free or self.grid.typed:
            return
        factor = units.factors.get(spelling(unit))
        if factor == 1:
            return
        if factor == PERCENT and all(self._shows_percent(row, index) or is_missing(row.at(index)) for row in self.rows):
            return
        if factor == PERCENT and units is SHARE and self._holds_shares(index):
            self.notice(say("The heading says %, but no value is over 1. So 0.9 was taken as 90%."), None, index)
        elif factor:
            self._factors[index] = factor
            converted = say("Given in “{unit}”, and so multiplied by {factor}.", unit=unit, factor=float(factor))
            self.notice(converted, None, index)
        elif (units.strict or is_unit(unit)) and units.factors and not insisted:
            self.fault(say("Baraza cannot convert “{unit}” here.", unit=unit), self.header, index)
        else:
            ignored = say("“{unit}” in the heading was taken as a remark, and changes nothing.", unit=unit)
            self.notice(ignored, None, index)

    def _holds_shares(self, index: int) -> bool:
        """Tell whether a column's bare numbers all lie from 0 to 1, and one of them between."""
        bare = [row.at(index) for row in self.rows if not self._shows_percent(row, index)]
        values = [cells.rough_number(cell, self.grid.decimal) for cell in bare]
        return max(values, default=0) <= 1 and any(0 < value < 1 for value in values)

    def _shows_percent(self, row: Row, index: int) -> bool:
        """Tell whether a cell has its own percent sign, typed or from its format. It is then read as a share."""
        cell = row.at(index)
        if isinstance(cell, str):
            return cell.endswith("%")
        return (row.number, index) in self.grid.percentages

    def _unit_in_title(self, units: Units) -> str:
        """The first unit in the titles that the column may be in, or nothing."""
        for unit in self._title_units:
            if spelling(unit) in units.factors and is_unit(unit):
                return unit
        return ""

    @cached_property
    def _title_units(self) -> list[str]:
        """The units that the rows above the header mention. Of single letters, only m is taken for one."""
        mentioned = []
        for row in self.grid.rows[:TITLE_ROWS]:
            if row.number < self.header.number:
                for cell in row.cells:
                    mentioned.extend(units_in(as_text(cell)[:300]))
        return [unit for unit in mentioned if len(spelling(unit)) > 1 or unit == "m"]

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def index(self, column: str | int) -> int | None:
        """Give a column's index, or None if the table lacks it."""
        return self.positions.get(column) if isinstance(column, str) else column

    def cell(self, row: Row, column: str | int) -> Cell:
        """Give the raw cell, which is empty if the table has no such column. The column then counts as used."""
        index = self.index(column)
        if index is None:
            return ""
        self._read.add(index)
        return row.at(index)

    def place(self, row: Row | None = None, column: str | int | None = None) -> Place:
        """Name this row and this column for a message. A column without a heading goes by its number."""
        index = None if column is None else self.index(column)
        heading = None if index is None else as_text(self.header.at(index)) or str(index + 1)
        return Place(self.grid.name, row.number if row else None, heading)

    def text(self, row: Row, column: str | int, required: bool = False) -> str:
        """Read a cell as text. If it is `required`, an empty cell or an error is a fault."""
        text = as_text(self.cell(row, column))
        if required and not text:
            self.fault(NEEDED, row, column)
        elif required and cells.is_error(text) and not self.grid.typed:
            self.fault(replace(ERROR, facts={"value": text}), row, column)
        return text

    def name(self, row: Row, column: str | int) -> str:
        """Read a name that may recur, in the spelling that the table first gave it."""
        text = self.text(row, column, required=True)
        if text not in self._spelled:
            first = self.spellings.setdefault(recurring_key(text), text)
            self._spelled[text] = first
            if first != text:
                self.notice(say("“{name}” was taken as “{first}”.", name=text, first=first), row, column)
        return self._spelled[text]

    def number(
        self, row: Row, column: str | int, required: bool = False, low: float = 0.0, high: float = LARGEST
    ) -> float | None:
        """Read a number from `low` to `high`, in Baraza's unit. A missing one gives None, and a fault if `required`."""
        index = self.index(column)
        if index is not None and (row.number, index) in self.grid.merged_numbers and self._adds_up(index, high):
            if required:
                self.fault(say("This figure is merged over several rows. Give each row its own."), row, column)
            else:
                self.notice(say("This figure is merged over several rows, and counts only in the first."), row, column)
            return None
        value = self.parse(row, column, lambda _cell: self._number(row, index or 0, high), NOT_A_NUMBER, required)
        return self._within(value, low, high, row, column)

    def _adds_up(self, index: int, high: float) -> bool:
        """Tell whether a column may hold amounts, such as catches. A bounded one, such as a month, does not."""
        units = self._units.get(index, NO_UNITS)
        return units.adds_up and not units.free and high == LARGEST

    def angle(self, row: Row, column: str, required: bool = False) -> float | None:
        """Read a coordinate in decimal degrees, negative to the south and west. A missing one gives None."""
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
        """Read yes or no. A missing answer gives None."""
        return self.parse(row, column, cells.parse_flag, say("“{value}” is neither yes nor no."), required)

    def parse(
        self, row: Row, column: str | int, parser: Callable[[Cell], Parsed], wrong: Message, required: bool = False
    ) -> Parsed | None:
        """Read a cell with this parser. If that raises `ValueError`, the fault is `wrong`, with the cell as its value.

        A missing cell gives None, and a fault if it is `required`.
        """
        cell = self.cell(row, column)
        try:
            if not is_missing(cell):
                return parser(cell)
            if not required:
                if as_text(cell).casefold() in cells.NOT_AVAILABLE:
                    self.notice(say("{value} was taken as not given.", value=cell), row, column)
                return None
            fault = NEEDED
        except AmbiguousNumberError:
            fault = AMBIGUOUS
        except ValueError:
            fault = ERROR if cells.is_error(cell) else wrong
        rows = self._repeated.get((fault.template, column))
        if rows:
            rows[row.number] = None
        else:
            message = Message(fault.template, {"value": as_text(cell)}, self.place(row, column))
            self._repeated[fault.template, column] = self.faults.append(message)
        self._faulty.add(row.number)
        return None

    def _number(self, row: Row, index: int, high: float) -> float:
        """Read a cell that is not missing, in Baraza's unit."""
        cell = row.at(index)
        units = self._units.get(index, NO_UNITS)
        hours = cells.parse_duration(cell) if units is HOURS else None
        if hours is not None:
            return hours
        with_own_unit = number_and_factor(cell, units)
        if with_own_unit:
            number, factor = with_own_unit
            return self._bare_number(number, index, high) * factor
        value = self._bare_number(cell, index, high)
        if "percent" in units.factors and self._shows_percent(row, index):
            return value * (units.factors["percent"] / PERCENT)  # whatever the heading says
        return value * self._factors.get(index, 1)

    def _bare_number(self, cell: Cell, index: int, high: float) -> float:
        """Read a number with the decimal mark that the user gave, or else with the one that the table shows."""
        try:
            return cells.parse_number(cell, self.grid.source.decimal)
        except AmbiguousNumberError:
            return cells.parse_number(cell, self._decimal(as_text(cell), index, high))

    def _decimal(self, text: str, index: int, high: float) -> str | None:
        """Find the decimal mark for a cell such as 1.250: what its column proves, or its bounds, or else its table."""
        mark_in_cell = "." if "." in text else ","
        counts_fish = index in self.counting
        key = None if counts_fish else index  # all columns of fish are judged together
        if key not in self._decimals:
            indices = self.counting if counts_fish else [index]
            evidence = (row.at(column) for row, column in product(self.rows, indices))
            self._decimals[key] = cells.decimal_mark(evidence)
        if self._decimals[key]:
            return self._decimals[key]
        if high < 1000:
            return mark_in_cell
        if counts_fish and self.grid.decimal == mark_in_cell:
            return None  # decimal points in the coordinates do not make 1.050 fish likely
        return self.grid.decimal

    def _within(self, value: float | None, low: float, high: float, row: Row, column: str | int) -> float | None:
        """Give the value if it is within its bounds. Any other is a fault."""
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
        """Read a column in which no name may recur. Rows that differ in `apart`, such as years, may share one."""
        self.drop_repeats()
        first_rows: dict[object, int] = {}
        names = [self.text(row, column, required=True) for row in self.rows]
        for row, name in zip(self.rows, names, strict=True):
            if not name:
                continue
            first_row = first_rows.setdefault((name.casefold(), apart(row)), row.number)
            if first_row != row.number:
                self.fault(say("“{name}” is also in row {row}.", name=name, row=first_row), row, column)
        return names

    def known(self, row: Row, column: str | int, names: Names) -> str | None:
        """Give the model's own spelling of the name in this cell. A name that the model lacks is a fault."""
        text = self.text(row, column, required=True)
        name = names.find(text)
        if name is None and text:
            self._faulty.add(row.number)
            if text not in self._unknown:
                self.fault(unknown_name(text, names.known, None, len(self._unknown)), row, column)
                self._unknown.add(text)
        return name

    def known_rows(self, column: str | int, names: Names) -> dict[str, Row]:
        """Give each row under the model's name for it. Two rows never merge into one name."""
        self.leave_out_totals(column, names)
        self.drop_repeats()
        rows: dict[str, Row] = {}
        for row in self.rows:
            name = self.known(row, column, names)
            if not name:
                continue
            if name in rows:
                self.fault(say("“{name}” is also in row {row}.", name=name, row=rows[name].number), row, column)
            else:
                rows[name] = row
        return rows

    @contextmanager
    def building(self, row: Row) -> Iterator[None]:
        """Give the faults of a value that is made from this row their place, unless the row has some already."""
        try:
            yield
        except InputError as error:
            for message in () if row.number in self._faulty else error.messages:
                self.fault(message, row)

    def finish(self, *others: "Table") -> None:
        """Raise all faults of this table and the `others`. If there are none, log what was used and what was not."""
        faults = []
        for table in (self, *others):
            faults += table._all_faults()
        if faults:
            raise InputError(*faults)
        for table in (self, *others):
            table._account()

    def _all_faults(self) -> list[Message]:
        """All faults in the order of their rows, with those of rows that are too long and of an empty table."""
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
        """Enter in the log which rows and columns were used, and which were not."""
        log = self.grid.source.account
        for row in self.grid.rows[:TITLE_ROWS]:
            if row.number < self.header.number:
                log.leave_out(say("Taken as a title, and not used.", self.place(row)))
        unused = self._unused_headings()
        if unused:
            log.leave_out(say("Columns not used: {names}.", self.place(), names=listed(unused)))
        columns = {key: as_text(self.header.at(index)) for key, index in self.positions.items()}
        named_after_parts = self._read - set(self.positions.values()) - self._passed
        others = [as_text(self.header.at(index)) for index in sorted(named_after_parts)]
        log.use(Use(self.grid.name, self.role, len(self.rows), columns, others, headings_of(self.header)))
        for key, name in self.grid.source.columns.items():
            if key in self.positions and pointed_at(self.grid, self.header, key) is not None:
                log.heeded.add((key, name))

    def _unused_headings(self) -> list[str]:
        """Return the headings of the columns that hold something and were never read.

        One without goes by its number.
        """
        unread = set()
        for row in self.rows:
            for index, cell in enumerate(row.cells):
                if index not in self._read and cell != "":
                    unread.add(index)
        headings = []
        for index in sorted(unread - self._passed):
            heading = self.header.at(index)
            if heading != "" or not self._is_index(index):
                headings.append(as_text(heading) or str(index + 1))
        return headings

    def _is_index(self, index: int) -> bool:
        """Tell whether this is the column of row numbers that EwE and R write before the names."""
        return index == 0 and all(as_text(row.at(0)).isdigit() or row.at(0) == "" for row in self.rows)
