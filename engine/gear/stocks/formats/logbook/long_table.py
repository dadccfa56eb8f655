"""A table of very many rows, column by column. Each distinct cell is read once, as any other table's would be."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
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

HEAD_LINES = 80
EITHER_WAY = r"^\D*[1-9]\d{0,2}[.,]\d{3}\D*$"
PROOFS = 200  # cells of a column that may show its decimal mark


class Cells(NamedTuple):
    """One column: each row's place among its distinct cells, which may still be untidy."""

    codes: Ints
    distinct: Sequence[Any]

    def each(self, read: Callable[[Cell], object], kind: type = object) -> np.ndarray:
        """By distinct cell."""
        return np.array([read(_tidied(cell)) for cell in self.distinct], kind)

    def is_empty(self) -> Flags:
        return self.codes == (self.distinct.index("") if "" in self.distinct else -1)

    def where(self, test: Callable[[Cell], object], among: Flags) -> Flags:
        """The rows `among` these whose cell passes."""
        return among & np.isin(self.codes, [x for x in np.unique(self.codes[among]) if test(_tidied(self.distinct[x]))])

    def by_row(self, read: Callable[[Cell], object], kind: type = object) -> np.ndarray:
        return self.each(read, kind)[self.codes]


def _tidied(cell: Any) -> Cell:
    if isinstance(cell, str) and cell.isascii() and cell.isalnum():
        return cell
    return as_cell(FORMULA_GUARD.sub("", cell) if isinstance(cell, str) else cell)


class LongTable:
    def __init__(self, head: Grid, header: Row, numbers: Ints, columns: Sequence[Cells]) -> None:
        """`head` holds the first rows, and the columns all. Those down to the header are dropped here."""
        self.head, self.header, self.source = head, header, head.source
        first = int(np.searchsorted(numbers, header.number, "right"))
        self.numbers, self.columns = numbers[first:], [Cells(x.codes[first:], x.distinct) for x in columns]
        self.faults: list[Message] = []

    def keep(self, rows: Flags) -> None:
        if rows.all():
            return
        self.numbers, self.columns = self.numbers[rows], [Cells(x.codes[rows], x.distinct) for x in self.columns]

    def place(self, rows: Flags | None = None, index: int | None = None) -> Place:
        first, *others = [0] if rows is None else self.numbers[rows].tolist()
        return Place(
            self.head.name, first or None, None if index is None else as_text(self.header.at(index)), tuple(others)
        )

    def at(self, message: Message, rows: Flags, index: int | None = None) -> list[Message]:
        """Nothing, if no row is meant."""
        return [replace(message, place=self.place(rows, index))] if rows.any() else []

    def leave_out(self, rows: Flags, reason: Message) -> None:
        for message in self.at(reason, rows):
            self.source.account.leave_out(message)
            self.keep(~rows)

    def notice(self, message: Message, rows: Flags, index: int | None = None) -> None:
        for each in self.at(message, rows, index):
            self.source.notice(each)

    def refuse(self, message: Message, rows: Flags, index: int) -> None:
        if rows.any():
            value = as_text(_tidied(self.columns[index].distinct[self.columns[index].codes[rows.argmax()]]))
            self.faults += self.at(replace(message, facts={"value": value, **message.facts}), rows, index)

    def _mark(self, column: Cells) -> str | None:
        """The decimal mark that this column proves, or else another."""

        def telling(cells: Sequence[Any]) -> Iterator[Cell]:
            marked = (x for x in cells if isinstance(x, str) and ("." in x or "," in x) and not reads_both_ways(x))
            return map(_tidied, islice(marked, PROOFS))

        return next(filter(None, (decimal_mark(telling(each.distinct)) for each in (column, *self.columns))), None)

    def amounts(self, index: int, needed: bool, special: Callable[[Cell], float | None] = lambda cell: None) -> Floats:
        """NaN is missing. A faulty cell is too, with a notice, unless the column is `needed`."""
        column = self.columns[index]
        texts = pa.array([cell if isinstance(cell, str) else "" for cell in column.distinct], pa.string())
        either_way = np.asarray(arrow.match_substring_regex(texts, EITHER_WAY))
        mark = self.source.decimal or (self._mark(column) if either_way.any() else None)
        plain = np.asarray(arrow.match_substring_regex(texts, rf"^\d{{1,15}}([{mark or '.,'}]\d{{0,20}})?$"))
        plain = plain & (~either_way | bool(mark))

        def read(cell: Cell) -> float:
            try:
                return np.nan if is_missing(cell) else special(cell) or parse_number(cell, mark)
            except ValueError as error:
                return -np.inf if isinstance(error, AmbiguousNumberError) else np.inf

        values = np.array(arrow.replace_substring(arrow.if_else(plain, texts, "0"), ",", ".").cast(pa.float64()))
        values[~plain] = [read(_tidied(column.distinct[k])) for k in np.flatnonzero(~plain).tolist()]
        values = values[column.codes]
        self.refuse(AMBIGUOUS, values == -np.inf, index)
        if not needed:
            faulty = (values > LARGEST) | (values < 0)
            self.notice(say("This is no number from 0 up, and is taken as not given."), faulty, index)
            return np.where(faulty, np.nan, values)
        self.refuse(NOT_A_NUMBER, values > LARGEST, index)
        self.refuse(say("{value} is too low: the least is {bound}.", bound=0), (values < 0) & (values > -np.inf), index)
        return values


class Unread(NamedTuple):
    """A sheet whose first rows are known. `rest` reads all of it, as row numbers and columns."""

    head: Grid
    rest: Callable[[], tuple[Ints, list[Cells]]]


def _of_grid(grid: Grid) -> tuple[Ints, list[Cells]]:
    limits.require_count(len(grid.rows) - 1, "logbook rows", Place(grid.name))
    columns = zip_longest(*(row.cells for row in grid.rows), fillvalue="")
    factorised = (pd.factorize(np.array(column, object)) for column in columns)
    return np.array([row.number for row in grid.rows]), [Cells(codes, x.tolist()) for codes, x in factorised]


def _of_text(source: Source, text: str, delimiter: str, width: int) -> tuple[Ints, list[Cells]]:
    """Arrow splits the rows of the usual `width`, and Python the others, such as titles."""
    others: dict[int, list[str]] = {}

    def aside(row: Any) -> str:
        try:
            others[row.number] = next(csv.reader(io.StringIO(row.text, newline=""), delimiter=delimiter), [])
        except csv.Error:
            others[row.number] = [row.text]
        return "skip"

    data, names = text.replace(f'{delimiter} "', f'{delimiter}"').encode(), [*map(str, range(width))]
    table = arrow_csv.read_csv(
        pa.BufferReader(data),
        arrow_csv.ReadOptions(use_threads=False, column_names=names, block_size=len(data) + 1),
        arrow_csv.ParseOptions(
            delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=aside
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))),
    )
    numbers, at = np.arange(1, table.num_rows + len(others) + 1), np.array([*others], int) - 1
    widest = max([width, *map(len, others.values())])
    limits.require_count(widest * len(numbers), "logbook cells", source.place)
    usual, columns = np.delete(numbers - 1, at), list[Cells]()
    for index in range(widest):
        codes, distinct = np.zeros(len(numbers), np.int32), [""]
        if index < width and table.num_rows:
            column = table.column(index).combine_chunks()
            codes[usual], distinct = column.indices.to_numpy(), column.dictionary.to_pylist()
        if others:
            known = {cell: code for code, cell in enumerate(distinct)}
            codes[at] = [known.setdefault("".join(row[index : index + 1]), len(known)) for row in others.values()]
            distinct = list(known)
        columns.append(Cells(codes, distinct))  # type: ignore[arg-type]
    if any("\n" in x.distinct[x.codes[-1]].strip() for x in columns) and text.count('"') % 2:
        raise InputError(
            say("This row cannot be split into cells. Is a quotation mark unclosed?", Place(source.name, len(numbers)))
        )
    return numbers, columns


def sheets_in(source: Source) -> list[Unread]:
    if source.data.startswith((ZIP_START, OLE_START)):
        return [Unread(replace(x, rows=x.rows[:HEAD_LINES]), lambda x=x: _of_grid(x)) for x in read_sheets(source)]  # type: ignore[misc]
    refuse_foreign(source)
    octets = np.frombuffer(source.data, np.uint8)
    limits.require_count(
        rows := max(int(np.count_nonzero(octets == ending)) for ending in b"\r\n") - 1, "logbook rows", source.place
    )
    text, delimiter = delimited_text(source)
    lines = list(islice(io.StringIO(text[: limits.MEGABYTE], newline=""), HEAD_LINES))
    if not (head := text_grid(source, "".join(lines), delimiter)).rows:
        raise InputError(say("The file is empty.", source.place))
    source.account.open(head.name)
    width = mode([len(row) for row in csv.reader(lines, delimiter=delimiter) if row][::-1])
    limits.require_count(width * rows, "logbook cells", source.place)
    return [Unread(head, lambda: _of_text(source, text, delimiter, width))]
