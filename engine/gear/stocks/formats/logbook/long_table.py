"""A table of very many rows, column by column. Each distinct cell is read once, as any other table's would be."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute as arrow

from baraza.engine.errors import Message, Place, say
from baraza.engine.files.cells import (
    AmbiguousNumberError,
    Cell,
    decimal_mark,
    is_missing,
    parse_number,
    reads_both_ways,
)
from baraza.engine.files.sheets import (
    FORMULA_GUARD,
    Grid,
    as_cell,
)
from baraza.engine.files.table import AMBIGUOUS
from baraza.engine.names import as_text
from baraza.engine.values import LARGEST, Flags, Floats, Ints

EITHER_WAY = r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$"  # such as 1.250, whose mark may be a decimal or a thousands mark
PROOFS = 200  # cells of a column that may show its decimal mark
# While a column of numbers is read, these stand for its faulty cells.
AMBIGUOUS_CELL = -np.inf
UNREADABLE_CELL = np.inf
SAMPLE_ROWS = 150  # of a column, that show what it holds
Special = Callable[[Cell, str | None], float | None]


@dataclass(frozen=True, eq=False)
class Cells:
    """One column: each row's place among its distinct cells, which may still be untidy."""

    codes: Ints
    distinct: Sequence[Any]
    heading: str = ""
    part: int = 0  # which of its table's parts it came from

    def by_distinct(self, read: Callable[[Cell], object], dtype: type = object) -> np.ndarray:
        """Return what `read` makes of each distinct cell."""
        return np.array([read(_tidied(cell)) for cell in self.distinct], dtype)

    def by_row(self, read: Callable[[Cell], object], dtype: type = object) -> np.ndarray:
        """Return what `read` makes of each row's cell."""
        return self.by_distinct(read, dtype)[self.codes]

    @cached_property
    def _empty_code(self) -> int:
        return self._code_of("")

    def _code_of(self, cell: str) -> int:
        """Return a cell's place among the distinct ones, or −1 if no row has it."""
        return self.distinct.index(cell) if cell in self.distinct else -1

    def is_empty(self) -> Flags:
        return self.codes == self._empty_code

    @cached_property
    def is_given(self) -> Flags:
        """Whether each row's cell is neither empty nor “NA”."""
        return ~self.is_empty() & (self.codes != self._code_of("NA"))

    def where(self, test: Callable[[Cell], object], among: Flags) -> Flags:
        """Mark the rows `among` these whose cell passes the test."""
        passing = [code for code in np.unique(self.codes[among]) if test(_tidied(self.distinct[code]))]
        return among & np.isin(self.codes, passing)

    @cached_property
    def texts(self) -> pa.Array:
        """The distinct cells for Arrow, with an empty text in the place of a number."""
        try:
            return pa.array(self.distinct, pa.string())
        except pa.ArrowTypeError:
            return pa.array([cell if isinstance(cell, str) else "" for cell in self.distinct], pa.string())

    def matching(self, pattern: str) -> Flags:
        """Mark the distinct cells in which a regular expression is found."""
        return np.asarray(arrow.match_substring_regex(self.texts, pattern))

    @cached_property
    def sample(self) -> dict[Cell, int]:
        """How often each cell stands in a sample of the rows that have one, taken evenly from top to bottom."""
        given = self.codes if self.is_given.all() else self.codes[self.is_given]
        codes, counts = np.unique(given[:: len(given) // SAMPLE_ROWS + 1], return_counts=True)
        sample: Counter[Cell] = Counter()
        for code, count in zip(codes.tolist(), counts.tolist(), strict=True):
            sample[_tidied(self.distinct[code])] += count
        return {cell: count for cell, count in sample.items() if not is_missing(cell)}

    def share(self, test: Callable[[Cell], object]) -> float:
        """Return the share of the sampled cells that pass a test. An empty column gives 0."""
        passing = sum(count for cell, count in self.sample.items() if test(cell))
        return passing / max(sum(self.sample.values()), 1)

    def taken(self, rows: Ints) -> "Cells":
        """Return the cells of these rows, in this order. The row −1 gives an empty cell."""
        distinct = self.distinct if "" in self.distinct else [*self.distinct, ""]
        codes: Ints = np.append(self.codes, np.array([distinct.index("")], self.codes.dtype))
        return replace(self, codes=codes[rows], distinct=distinct)


def end_to_end(columns: Sequence[Cells]) -> Cells:
    """Put columns under each other, with the heading of the first."""
    code_of: dict[Any, int] = {}
    codes = []
    for column in columns:
        new_codes = np.array([code_of.setdefault(cell, len(code_of)) for cell in column.distinct], np.int32)
        codes.append(new_codes[column.codes])
    return replace(columns[0], codes=np.concatenate(codes), distinct=list(code_of))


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


class Part(NamedTuple):
    """A sheet that gives columns to a table."""

    head: Grid  # its first rows
    numbers: Ints  # for each row of the table, the number of its row in this sheet, or 0 if it has none there


class LongTable:
    """The rows under a header, as columns. A set of rows is an array with one flag for each.

    A table that was joined from several sheets has a part for each, from the trips down to the catches.
    """

    def __init__(self, parts: Sequence[Part], columns: Sequence[Cells]) -> None:
        self.parts = list(parts)
        self.columns = list(columns)
        self.head = parts[-1].head
        self.source = self.head.source
        self.faults: list[Message] = []

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def numbers(self) -> Ints:
        """The number of each row in the last part."""
        return self.parts[-1].numbers

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    def keep(self, rows: Flags) -> None:
        """Drop all other rows, without a word."""
        if rows.all():
            return
        self.parts = [Part(part.head, part.numbers[rows]) for part in self.parts]
        self.columns = [replace(column, codes=column.codes[rows]) for column in self.columns]

    def place(self, rows: Flags | None = None, index: int | None = None) -> Place:
        """Name these rows and this column for a message."""
        heading = None if index is None else self.columns[index].heading
        part = self.parts[-1 if index is None else self.columns[index].part]
        if rows is None:
            return Place(part.head.name, None, heading)
        first, *others = np.setdiff1d(part.numbers[rows], [0]).tolist() or [None]
        return Place(part.head.name, first, heading, tuple(others))

    def at(self, message: Message, rows: Flags, index: int | None = None) -> list[Message]:
        """Return the message with these rows as its place, or nothing if no row is meant."""
        return [replace(message, place=self.place(rows, index))] if rows.any() else []

    def leave_out(self, rows: Flags, reason: Message) -> None:
        """Drop the flagged rows, and note them with the reason in the record of the reading."""
        if rows.any():
            self.source.account.leave_out(replace(reason, place=self.place(rows)))
            self.keep(~rows)

    def notice(self, message: Message, rows: Flags, index: int | None = None) -> None:
        if rows.any():
            self.source.notice(replace(message, place=self.place(rows, index)))

    def remark(self, message: Message, index: int | None = None) -> None:
        """Record what was assumed of the whole table, or of one of its columns."""
        self.source.notice(replace(message, place=self.place(None, index)))

    def quoting(self, message: Message, rows: Flags, index: int) -> list[Message]:
        """Return the message about these rows, with the cell of the first as its value. No rows give no message."""
        if not rows.any():
            return []
        column = self.columns[index]
        first_cell = column.distinct[column.codes[rows.argmax()]]
        facts = {"value": as_text(_tidied(first_cell)), **message.facts}
        return self.at(replace(message, facts=facts), rows, index)

    def numbers_in(self, index: int, special: Special | None = None) -> Floats:
        """Read a column of numbers, with NaN where one is missing, and with the two marks of a faulty cell.

        `special` may read a cell that is no plain number. It is given the decimal mark too.
        """
        column = self.columns[index]
        return self._distinct_numbers(column, special)[column.codes]

    def amounts(self, index: int, special: Special | None = None) -> Floats:
        """Read a column of numbers from 0 up, with NaN where one is missing, or faulty, which gets a notice."""
        values = self.numbers_in(index, special)
        self.faults += self.quoting(AMBIGUOUS, values == AMBIGUOUS_CELL, index)
        faulty = (values > LARGEST) | (values < 0)
        self.notice(say("This is no number from 0 up, and is taken as not given."), faulty, index)
        return np.where(faulty, np.nan, values)

    def _distinct_numbers(self, column: Cells, special: Special | None) -> Floats:
        """Read each distinct cell. Arrow reads the plain numbers all at once, and Python the others one by one."""
        either_way = column.matching(EITHER_WAY)
        mark = self.source.decimal
        if not mark and either_way.any():
            mark = self._decimal_mark(column)
        is_plain = column.matching(rf"^\d{{1,15}}([{mark or '.,'}]\d{{0,20}})?$")
        if not mark:
            is_plain = is_plain & ~either_way

        def read(cell: Cell) -> float:
            try:
                if is_missing(cell):
                    return np.nan
                special_value = special(cell, mark) if special else None
                return parse_number(cell, mark) if special_value is None else special_value
            except AmbiguousNumberError:
                return AMBIGUOUS_CELL
            except ValueError:
                return UNREADABLE_CELL

        plain_texts = arrow.replace_substring(arrow.if_else(is_plain, column.texts, "0"), ",", ".")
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


def keys_of(columns: Iterable[Ints]) -> Ints:
    """Give the same number to rows that agree in all these columns of codes. They count up from 0 as they appear."""
    keys = np.zeros((), np.int64)
    for codes in columns:
        code_count = int(codes.max(initial=0)) + 1
        if int(np.max(keys, initial=0)) * code_count > 2**62:  # number them afresh before they overflow
            keys = pd.factorize(keys)[0]
        keys = keys * code_count + codes
    return pd.factorize(keys)[0]
