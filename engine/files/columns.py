"""The one reader of people's tables: finds the header, reads cells, and gathers every fault with its place."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import TypeVar

from baraza.engine.errors import InputError, Message, Place, listed, say, unknown_name
from baraza.engine.files import cells
from baraza.engine.files.cells import AmbiguousNumberError, Cell, is_missing
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.files.sources import FileLike
from baraza.engine.names import Names, as_text, fold
from baraza.engine.values import LARGEST

Parsed = TypeVar("Parsed")
TITLE_ROWS = 20
AMBIGUOUS = say("In “{value}” the mark may be a decimal or a thousands mark. Say which is the decimal mark.")
WORD = re.compile(r"^[^\W\d]|[^\W\d]{2}")
UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]\s*$")


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. `aliases` are separated by commas; `units`, if any, are the only ones right."""

    key: str
    aliases: str = ""
    required: bool = True
    units: tuple[str, ...] = ()

    def rank(self, header: Cell) -> int | None:
        """Lower is a better match."""
        names = [fold(name) for name in (self.key, *self.aliases.split(",")) if name]
        text = as_text(header)
        if (unit := UNIT.search(text)) and fold(text) not in names and (not self.units or fold(unit[1]) in self.units):
            text = text[: unit.start()]
        return names.index(fold(text)) if fold(text) in names else None


class MissingColumnsError(InputError):
    """Carries what a page needs to let the user point the columns out."""

    missing: Sequence[str]
    headers: Sequence[str]


class Table:
    """The rows under a header. A cell that cannot be read gives None and a fault; `finish` raises them all."""

    def __init__(self, grid: Grid, header: Row, positions: dict[str, int] | None = None) -> None:
        self.grid = grid
        self.header = header
        self.positions = positions or {}
        self.rows = [row for row in grid.rows if row.number > header.number and row.cells != header.cells]
        self.faults: list[Message] = []
        self._decimals: dict[int, str | None] = {}
        if len(header.cells) > 2:
            self._drop_footnotes()

    def _drop_footnotes(self) -> None:
        """Lone remarks that a blank row sets apart from the table."""
        start = len(self.rows)
        while start and sum(cell != "" for cell in self.rows[start - 1].cells) == 1:
            start -= 1
        if 0 < start < len(self.rows) and self.rows[start].number > self.rows[start - 1].number + 1:
            self.grid.source.notice(say("Taken as a note, and not used.", self.place(self.rows[start])))
            del self.rows[start:]

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def index(self, column: str | int) -> int | None:
        return self.positions.get(column) if isinstance(column, str) else column

    def cell(self, row: Row, column: str | int) -> Cell:
        index = self.index(column)
        return "" if index is None else row.at(index)

    def place(self, row: Row | None = None, column: str | int | None = None) -> Place:
        index = None if column is None else self.index(column)
        heading = None if index is None else as_text(self.header.at(index)) or str(index + 1)
        return Place(self.grid.name, row.number if row else None, heading)

    def text(self, row: Row, column: str | int, required: bool = False) -> str:
        text = as_text(self.cell(row, column))
        if required and not text:
            self.faults.append(say("A value is needed here.", self.place(row, column)))
        return text

    def number(
        self, row: Row, column: str | int, required: bool = False, low: float = 0.0, high: float = LARGEST
    ) -> float | None:
        wrong = say("“{value}” is not a number.")
        value = self.parse(row, column, lambda cell: self._number(cell, column), wrong, required)
        return self._within(value, low, high, row, column)

    def angle(self, row: Row, column: str, required: bool = False) -> float | None:
        wrong = say("“{value}” is not a coordinate, such as -5.25 or 5°15'00\"S.")
        return self._within(self.parse(row, column, cells.parse_angle, wrong, required), -180.0, 180.0, row, column)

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
            fault = say("A value is needed here.")
        except AmbiguousNumberError:
            fault = AMBIGUOUS
        except ValueError:
            fault = wrong
        self.faults.append(Message(fault.template, {"value": as_text(cell)}, self.place(row, column)))
        return None

    def _number(self, cell: Cell, column: str | int) -> float:
        try:
            return cells.parse_number(cell, self.grid.source.decimal)
        except AmbiguousNumberError:
            index = self.index(column) or 0
            if index not in self._decimals:
                self._decimals[index] = cells.decimal_mark(row.at(index) for row in self.rows) or self.grid.decimal
            # Commas between cells go with decimal points.
            usual = "." if self.grid.delimiter == "," and "." in as_text(cell) else None
            return cells.parse_number(cell, self._decimals[index] or usual)

    def _within(self, value: float | None, low: float, high: float, row: Row, column: str | int) -> float | None:
        if value is None or low <= value <= high:
            return value
        place = self.place(row, column)
        if value < low:
            self.faults.append(say("{value} is too low: the least is {bound}.", place, value=value, bound=low))
        elif math.isfinite(value):
            self.faults.append(say("{value} is too high: the most is {bound}.", place, value=value, bound=high))
        else:
            self.faults.append(say("“{value}” is not a number.", place, value=str(value)))
        return None

    def names(self, column: str | int) -> list[str]:
        """A column in which every row has a name of its own."""
        first: dict[str, int] = {}
        names = [self.text(row, column, required=True) for row in self.rows]
        for row, name in zip(self.rows, names, strict=True):
            if name and first.setdefault(name.casefold(), row.number) != row.number:
                place = self.place(row, column)
                self.faults.append(say("“{name}” is also in row {row}.", place, name=name, row=first[name.casefold()]))
        return names

    def known(self, row: Row, column: str | int, names: "Names") -> str | None:
        """The model's own spelling of the name in this cell."""
        text = self.text(row, column, required=True)
        name = names.find(text)
        if text and name is None:
            self.faults.append(unknown_name(text, names.known, self.place(row, column)))
        return name

    def headings(self, start: int, names: "Names") -> dict[int, str]:
        """The names across a matrix's header, by column."""
        found: dict[int, str] = {}
        for index in range(start, len(self.header.cells)):
            if self.header.at(index) == "" and all(row.at(index) == "" for row in self.rows):
                continue
            if (name := self.known(self.header, index, names)) in found.values():
                self.faults.append(say("Two columns have this heading.", self.place(self.header, index)))
            elif name:
                found[index] = name
        return found

    @contextmanager
    def building(self, row: Row) -> Iterator[None]:
        """Give the faults of a value that is made from this row their place, unless the row has some already."""
        try:
            yield
        except InputError as error:
            if not any(fault.place and fault.place.row == row.number for fault in self.faults):
                self.faults += [replace(message, place=self.place(row)) for message in error.messages]

    def finish(self, *others: "Table") -> None:
        if faults := [fault for table in (self, *others) for fault in table._all_faults()]:
            raise InputError(*faults)

    def _all_faults(self) -> list[Message]:
        spilling = [
            say("This row has more cells than the header. Is a decimal comma splitting a number?", self.place(row))
            for row in self.rows
            if self.grid.delimiter and len(row.cells) > len(self.header.cells)
        ]
        nothing = [] if self.rows else [say("There are no rows under the header.", self.place(self.header))]
        return sorted(spilling + nothing + self.faults, key=lambda fault: (fault.place and fault.place.row) or 0)


def read_table(file: FileLike, columns: Sequence[Column]) -> Table:
    return find_table(read_sheets(file), columns)


def find_table(grids: Sequence[Grid], columns: Sequence[Column]) -> Table:
    """The sheet and row that look most like the header of these columns."""
    candidates = [(grid, row, _positions(grid, row, columns)) for grid in grids for row in grid.rows[:TITLE_ROWS]]
    grid, header, positions = max(candidates, key=lambda found: (len(found[2]), min(len(found[1].cells), 2)))
    if missing := [column.key for column in columns if column.required and column.key not in positions]:
        headers = [as_text(cell) for cell in header.cells if cell != ""]
        place = Place(grid.name, header.number)
        error = MissingColumnsError(
            say("No column was found for: {missing}. The columns are: {found}.", place, missing=listed(missing),
                found=listed(headers))
        )  # fmt: skip
        error.missing, error.headers = missing, headers
        raise error
    table = Table(grid, header, positions)
    for index in positions.values():
        if sum(fold(cell) == fold(header.cells[index]) for cell in header.cells) > 1:
            table.faults.append(say("Two columns have this heading.", table.place(header, index)))
    return table


def has_columns(grids: Sequence[Grid], columns: Sequence[Column]) -> bool:
    try:
        find_table(grids, columns)
    except MissingColumnsError:
        return False
    return True


def notice_unused(table: Table) -> None:
    used = set(table.positions.values())
    if unused := [as_text(cell) for index, cell in enumerate(table.header.cells) if index not in used and cell != ""]:
        table.grid.source.notice(say("Columns not used: {names}.", table.place(), names=listed(unused)))


def _names_first(grid: Grid, start: int) -> Grid:
    """With the one column that holds a word in every row moved to the front."""
    body = grid.rows[start + 1 :][:200]
    words = [
        index
        for index in range(min(len(grid.rows[start].cells) + 1, 1100))
        if body and all(WORD.search(as_text(row.at(index))) and not is_missing(row.at(index)) for row in body)
    ]
    if len(words) != 1 or not words[0]:
        return grid
    # R writes row numbers in front, under an empty heading.
    skip = grid.rows[start].at(0) == "" and [as_text(row.at(0)) for row in body] == [
        str(k + 1) for k in range(len(body))
    ]
    moved = [
        Row(row.number, [row.at(words[0]), *row.cells[skip : words[0]], *row.cells[words[0] + 1 :]])
        for row in grid.rows
    ]
    return replace(grid, rows=moved)


def matrix_table(grid: Grid) -> tuple[Table, int]:
    """A table with names down one column and across its header, and the index of that column."""
    filled = [sum(cell != "" for cell in row.cells) for row in grid.rows[:TITLE_ROWS]]
    start = next(k for k, count in enumerate(filled) if count >= max(filled) - 1)
    grid = _names_first(grid, start)
    table = Table(grid, grid.rows[start])
    first = min((next(i for i, cell in enumerate(row.cells) if cell != "") for row in table.rows), default=0)
    return table, first


def _positions(grid: Grid, row: Row, columns: Sequence[Column]) -> dict[str, int]:
    positions: dict[str, int] = {}
    pointed = grid.source.columns
    for column in sorted(columns, key=lambda column: column.key not in pointed):
        wanted = Column(pointed[column.key]) if column.key in pointed else column
        free = [(index, cell) for index, cell in enumerate(row.cells[:500]) if index not in positions.values()]
        if ranked := [(rank, index) for index, cell in free if (rank := wanted.rank(cell)) is not None]:
            positions[column.key] = min(ranked)[1]
    return positions
