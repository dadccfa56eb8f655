"""A table of very many rows, column by column. Each distinct cell is read once, as any other table's would be."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute as arrow
from pyarrow import csv as arrow_csv

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, Place, say
from baraza.engine.files import Source
from baraza.engine.files.cells import (
    AmbiguousNumberError,
    Cell,
    decimal_mark,
    is_missing,
    parse_number,
    reads_both_ways,
)
from baraza.engine.files.foreign import refuse_foreign
from baraza.engine.files.sheets import (
    FORMULA_GUARD,
    OLE_START,
    ZIP_START,
    Grid,
    Row,
    as_cell,
    delimited_text,
    read_sheets,
    text_grid,
)
from baraza.engine.files.table import AMBIGUOUS, NOT_A_NUMBER
from baraza.engine.names import as_text
from baraza.engine.values import LARGEST, Flags, Floats, Ints

HEAD_LINES = 80  # the header is looked for among these
EITHER_WAY = r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$"  # such as 1.250, whose mark may be a decimal or a thousands mark
PROOFS = 200  # cells of a column that may show its decimal mark
# While a column of numbers is read, these stand for its faulty cells.
AMBIGUOUS_CELL = -np.inf
UNREADABLE_CELL = np.inf


class Cells(NamedTuple):
    """One column: each row's place among its distinct cells, which may still be untidy."""

    codes: Ints
    distinct: Sequence[Any]

    def by_distinct(self, read: Callable[[Cell], object], dtype: type = object) -> np.ndarray:
        """Return what `read` makes of each distinct cell."""
        return np.array([read(_tidied(cell)) for cell in self.distinct], dtype)

    def by_row(self, read: Callable[[Cell], object], dtype: type = object) -> np.ndarray:
        """Return what `read` makes of each row's cell."""
        return self.by_distinct(read, dtype)[self.codes]

    def is_empty(self) -> Flags:
        empty_code = self.distinct.index("") if "" in self.distinct else -1
        return self.codes == empty_code

    def where(self, test: Callable[[Cell], object], among: Flags) -> Flags:
        """Mark the rows `among` these whose cell passes the test."""
        passing = [code for code in np.unique(self.codes[among]) if test(_tidied(self.distinct[code]))]
        return among & np.isin(self.codes, passing)


def _tidied(cell: Any) -> Cell:
    """Return a cell as the reader of ordinary tables would give it."""
    if not isinstance(cell, str):
        return as_cell(cell)
    if cell.isascii() and cell.isalnum():
        return cell
    return as_cell(FORMULA_GUARD.sub("", cell))


def _cells_that_show_a_mark(column: Cells) -> Iterator[Cell]:
    marked = (cell for cell in column.distinct if isinstance(cell, str) and ("." in cell or "," in cell))
    unambiguous = (cell for cell in marked if not reads_both_ways(cell))
    return map(_tidied, islice(unambiguous, PROOFS))


class LongTable:
    """The rows under a header, as columns. A set of rows is an array with one flag for each."""

    def __init__(self, head: Grid, header: Row, numbers: Ints, columns: Sequence[Cells]) -> None:
        """`head` holds the first rows, and the columns all. Those down to the header are dropped here."""
        self.head = head
        self.header = header
        self.source = head.source
        first = int(np.searchsorted(numbers, header.number, "right"))
        self.numbers = numbers[first:]  # of the rows, as in the file
        self.columns = [Cells(column.codes[first:], column.distinct) for column in columns]
        self.faults: list[Message] = []

    def keep(self, rows: Flags) -> None:
        """Drop all other rows, without a word."""
        if rows.all():
            return
        self.numbers = self.numbers[rows]
        self.columns = [Cells(column.codes[rows], column.distinct) for column in self.columns]

    def place(self, rows: Flags | None = None, index: int | None = None) -> Place:
        """Name these rows and this column for a message."""
        heading = None if index is None else as_text(self.header.at(index))
        if rows is None:
            return Place(self.head.name, None, heading)
        first, *others = self.numbers[rows].tolist()
        return Place(self.head.name, first or None, heading, tuple(others))

    def at(self, message: Message, rows: Flags, index: int | None = None) -> list[Message]:
        """Return the message with these rows as its place, or nothing if no row is meant."""
        return [replace(message, place=self.place(rows, index))] if rows.any() else []

    def leave_out(self, rows: Flags, reason: Message) -> None:
        if rows.any():
            self.source.account.leave_out(replace(reason, place=self.place(rows)))
            self.keep(~rows)

    def notice(self, message: Message, rows: Flags, index: int | None = None) -> None:
        if rows.any():
            self.source.notice(replace(message, place=self.place(rows, index)))

    def refuse(self, message: Message, rows: Flags, index: int) -> None:
        """Record a fault in these rows. It quotes the cell of the first."""
        if rows.any():
            column = self.columns[index]
            first_cell = column.distinct[column.codes[rows.argmax()]]
            facts = {"value": as_text(_tidied(first_cell)), **message.facts}
            self.faults += self.at(replace(message, facts=facts), rows, index)

    def amounts(self, index: int, needed: bool, special: Callable[[Cell], float | None] | None = None) -> Floats:
        """Read a column of numbers from 0 up, with NaN where one is missing.

        A faulty cell is missing too, with a notice, unless the column is `needed`. `special` may read a cell that is
        no plain number.
        """
        column = self.columns[index]
        values = self._distinct_numbers(column, special)[column.codes]
        is_ambiguous = values == AMBIGUOUS_CELL
        is_unreadable = values > LARGEST
        is_negative = values < 0
        self.refuse(AMBIGUOUS, is_ambiguous, index)
        if not needed:
            faulty = is_unreadable | is_negative
            self.notice(say("This is no number from 0 up, and is taken as not given."), faulty, index)
            return np.where(faulty, np.nan, values)
        self.refuse(NOT_A_NUMBER, is_unreadable, index)
        self.refuse(say("{value} is too low: the least is {bound}.", bound=0), is_negative & ~is_ambiguous, index)
        return values

    def _distinct_numbers(self, column: Cells, special: Callable[[Cell], float | None] | None) -> Floats:
        """Read each distinct cell. Arrow reads the plain numbers all at once, and Python the others one by one."""
        texts = pa.array([cell if isinstance(cell, str) else "" for cell in column.distinct], pa.string())
        either_way = np.asarray(arrow.match_substring_regex(texts, EITHER_WAY))
        mark = self.source.decimal
        if not mark and either_way.any():
            mark = self._decimal_mark(column)
        is_plain = np.asarray(arrow.match_substring_regex(texts, rf"^\d{{1,15}}([{mark or '.,'}]\d{{0,20}})?$"))
        if not mark:
            is_plain = is_plain & ~either_way

        def read(cell: Cell) -> float:
            try:
                if is_missing(cell):
                    return np.nan
                special_value = special(cell) if special else None
                return special_value or parse_number(cell, mark)
            except AmbiguousNumberError:
                return AMBIGUOUS_CELL
            except ValueError:
                return UNREADABLE_CELL

        plain_texts = arrow.replace_substring(arrow.if_else(is_plain, texts, "0"), ",", ".")
        values = np.array(plain_texts.cast(pa.float64()))
        values[~is_plain] = [read(_tidied(column.distinct[code])) for code in np.flatnonzero(~is_plain).tolist()]
        return values

    def _decimal_mark(self, column: Cells) -> str | None:
        """Return the decimal mark that this column proves, or else the one that another proves."""
        for witness in (column, *self.columns):
            mark = decimal_mark(_cells_that_show_a_mark(witness))
            if mark:
                return mark
        return None


class Unread(NamedTuple):
    """A sheet whose first rows are known. `rest` reads all of it, as row numbers and columns."""

    head: Grid
    rest: Callable[[], tuple[Ints, list[Cells]]]


def sheets_in(source: Source) -> list[Unread]:
    """Open the sheets of a workbook, or the one table of a text. A text that is too large is refused unread."""
    if source.data.startswith((ZIP_START, OLE_START)):
        return [
            Unread(replace(grid, rows=grid.rows[:HEAD_LINES]), partial(_columns_of_grid, grid))
            for grid in read_sheets(source)
        ]
    refuse_foreign(source)
    octets = np.frombuffer(source.data, np.uint8)
    line_count = max(int(np.count_nonzero(octets == ending)) for ending in b"\r\n")
    row_count = line_count - 1
    limits.require_count(row_count, "logbook rows", source.place)

    text, delimiter = delimited_text(source)
    first_lines = list(islice(io.StringIO(text[: limits.MEGABYTE], newline=""), HEAD_LINES))
    head = text_grid(source, "".join(first_lines), delimiter)
    if not head.rows:
        raise InputError(say("The file is empty.", source.place))
    source.account.open(head.name)
    widths = [len(row) for row in csv.reader(first_lines, delimiter=delimiter) if row]
    usual_width = mode(reversed(widths))  # in a tie, that of the later rows, since titles come first
    limits.require_count(usual_width * row_count, "logbook cells", source.place)
    return [Unread(head, partial(_columns_of_text, source, text, delimiter, usual_width))]


def _columns_of_grid(grid: Grid) -> tuple[Ints, list[Cells]]:
    limits.require_count(len(grid.rows) - 1, "logbook rows", Place(grid.name))
    columns = []
    for cells in zip_longest(*(row.cells for row in grid.rows), fillvalue=""):
        codes, distinct = pd.factorize(np.array(cells, object))
        columns.append(Cells(codes, distinct.tolist()))
    return np.array([row.number for row in grid.rows]), columns


def _split_text(text: str, delimiter: str, width: int) -> tuple[pa.Table, dict[int, list[str]]]:
    """Split a text into cells. Return the rows of the usual `width`, and the others, such as titles, by row number.

    Arrow splits the former, and Python the latter.
    """
    odd_rows: dict[int, list[str]] = {}

    def set_aside(row: Any) -> str:
        try:
            odd_rows[row.number] = next(csv.reader(io.StringIO(row.text, newline=""), delimiter=delimiter), [])
        except csv.Error:
            odd_rows[row.number] = [row.text]
        return "skip"

    data = text.replace(f'{delimiter} "', f'{delimiter}"').encode()  # Arrow knows no quotation mark after a space
    names = [str(index) for index in range(width)]
    usual_rows = arrow_csv.read_csv(
        pa.BufferReader(data),
        arrow_csv.ReadOptions(use_threads=False, column_names=names, block_size=len(data) + 1),
        arrow_csv.ParseOptions(
            delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=set_aside
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))),
    )
    return usual_rows, odd_rows


def _columns_of_text(source: Source, text: str, delimiter: str, width: int) -> tuple[Ints, list[Cells]]:
    """Split a text into columns, with the rows of the usual `width` and the others back in their order."""
    usual_rows, odd_rows = _split_text(text, delimiter, width)
    row_count = usual_rows.num_rows + len(odd_rows)
    widest = max([width, *map(len, odd_rows.values())])
    limits.require_count(widest * row_count, "logbook cells", source.place)
    odd_positions = np.array(list(odd_rows), int) - 1
    usual_positions = np.delete(np.arange(row_count), odd_positions)

    columns = []
    for index in range(widest):
        codes = np.zeros(row_count, np.int32)
        distinct = [""]
        if index < width and usual_rows.num_rows:
            column = usual_rows.column(index).combine_chunks()
            codes[usual_positions] = column.indices.to_numpy()
            distinct = column.dictionary.to_pylist()
        if odd_rows:
            code_of = {cell: code for code, cell in enumerate(distinct)}
            odd_cells = [row[index] if index < len(row) else "" for row in odd_rows.values()]
            codes[odd_positions] = [code_of.setdefault(cell, len(code_of)) for cell in odd_cells]
            distinct = list(code_of)
        columns.append(Cells(codes, distinct))

    last_row = (column.distinct[column.codes[-1]] for column in columns)
    if any("\n" in cell.strip() for cell in last_row) and text.count('"') % 2:
        raise InputError(
            say("This row cannot be split into cells. Is a quotation mark unclosed?", Place(source.name, row_count))
        )
    return np.arange(1, row_count + 1), columns
