"""Split the files of a logbook into sheets, and each sheet into columns of cells."""

import csv
import io
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv as arrow_csv

from baraza.engine import limits
from baraza.engine.errors import InputError, Place, say
from baraza.engine.files import Source
from baraza.engine.files.foreign import refuse_foreign
from baraza.engine.files.sheets import (
    OLE_START,
    ZIP_START,
    Grid,
    delimited_text,
    read_sheets,
    text_grid,
)
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells
from baraza.engine.values import Ints

HEAD_LINES = 80  # the header is looked for among these
CODED_TEXT = pa.dictionary(pa.int32(), pa.string())  # each distinct cell once, and its code for each row
EWE_SUFFIXES = (".eiixml", ".ewemdb", ".eweaccdb", ".ewesqlite")


class Unread(NamedTuple):
    """A sheet whose first rows are known. `rest` reads all of it, as row numbers and columns."""

    head: Grid
    rest: Callable[[], tuple[Ints, list[Cells]]]


def sheets_in(source: Source) -> list[Unread]:
    """Open the sheets of a workbook, or the one table of a text. A text that is too large is refused unread."""
    if source.suffix in EWE_SUFFIXES:
        raise InputError(say("This is a food web, not a logbook. Open it under “Somebody's model”.", source.place))
    if source.data.startswith((ZIP_START, OLE_START)):
        return [
            Unread(replace(grid, rows=grid.rows[:HEAD_LINES]), partial(_columns_of_grid, grid))
            for grid in read_sheets(source)
        ]
    refuse_foreign(source)
    octets = np.frombuffer(source.data, np.uint8)
    endings = [ending for ending in b"\r\n" if ending in source.data]
    line_count = max((int(np.count_nonzero(octets == ending)) for ending in endings), default=0)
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

    if '"' in text:
        text = text.replace(f'{delimiter} "', f'{delimiter}"')  # Arrow knows no quotation mark after a space
    data = text.encode()
    names = [str(index) for index in range(width)]
    usual_rows = arrow_csv.read_csv(
        pa.BufferReader(data),
        arrow_csv.ReadOptions(use_threads=False, column_names=names, block_size=len(data) + 1),
        arrow_csv.ParseOptions(
            delimiter=delimiter, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=set_aside
        ),
        arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, CODED_TEXT), check_utf8=False),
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
