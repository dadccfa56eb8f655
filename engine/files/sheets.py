"""Text tables and spreadsheets as plain grids of cells, with no notion of a header."""

import csv
import io
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from pathlib import PurePath
from typing import Any

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, Place, listed, say
from baraza.engine.files.cells import Cell, Position, decimal_mark
from baraza.engine.files.cells import Row as Row
from baraza.engine.files.documents import too_many_cells, unpacked
from baraza.engine.files.foreign import refuse_foreign
from baraza.engine.files.heading_rows import first_full_row, with_units_in_header
from baraza.engine.files.merged_cells import fill_merged
from baraza.engine.files.reading_log import ReadingLog, Role, WhichTableError
from baraza.engine.files.sources import FileLike, Source, as_source, open_archive
from baraza.engine.names import fold, tidy

ZIP_START = b"PK\x03\x04"  # also of XLSX and ODS
OLE_START = b"\xd0\xcf\x11\xe0"  # of XLS
WORKBOOK_PARTS = {"[Content_Types].xml", "xl/workbook.xml", "content.xml"}  # tell them from other zips
DELIMITERS = "\t;,|"
QUOTED = re.compile('"[^"]*"')
FENCE = re.compile(r"\A```\w*(?=[\r\n])|(?<=[\r\n])```\s*\Z")  # around a table that was pasted from a chat
INVISIBLE = re.compile("[\u200b\u200e\u200f\ufeff\xad]")
# The apostrophe with which our own CSV files keep a spreadsheet from running a name as a formula.
FORMULA_GUARD = re.compile(r"^'(?='*[=+\-@])")


@dataclass(frozen=True)
class Grid:
    """The rows of one sheet that hold anything, with their row numbers in the file.

    `name` is the file and the sheet, as messages give them. `delimiter` parts the cells of a text table.
    """

    source: Source
    name: str
    rows: Sequence[Row]
    delimiter: str | None = None
    sheet: str = ""
    typed: bool = False  # on the page, where a stray row is a slip to point out and not something to pass over
    hidden: bool = False  # in its workbook
    percentages: Collection[Position] = frozenset()  # the cells that show 0.9 as 90%
    merged_numbers: Mapping[Position, Cell] = field(default_factory=dict)  # for the empty cells that each one covers

    @property
    def label(self) -> str:
        """Its name without the folders."""
        return PurePath(self.source.name).name + (f" [{self.sheet}]" if self.sheet else "")

    def pointed_as(self) -> str | None:
        """Return the key of the role that the user gave this table: "" for whichever is needed, and None for none."""
        short_name = self.sheet or PurePath(self.source.name).stem
        names = {name.casefold() for name in (self.name, self.label, short_name) if name}
        for role, name in self.source.tables:
            if name.casefold() in names:
                self.source.account.pointed.setdefault((role, name), set()).add(self.name)
                return role
        return None

    def on_trial(self) -> "Grid":
        """Return a copy with a log of its own, to try a reading that leaves no trace."""
        return replace(self, source=replace(self.source, account=ReadingLog()))

    def leave_out(self, reason: Message) -> None:
        """Record why the whole sheet is not used."""
        self.source.account.leave_out(replace(reason, place=Place(self.name)), self.name)

    @cached_property
    def decimal(self) -> str | None:
        """The decimal mark that the user gave, or else the one that the cells prove, if any."""
        return self.source.decimal or decimal_mark(cell for row in self.rows for cell in row.cells)


def read_sheets(file: FileLike) -> list[Grid]:
    """A grid for each sheet of a workbook that holds anything, or one for a text table."""
    source = as_source(file)
    refuse_foreign(source)
    is_workbook = source.data.startswith((ZIP_START, OLE_START))
    if is_workbook:
        grids = _workbook(source)
    else:
        text, delimiter = delimited_text(source)
        grids = [text_grid(source, text, delimiter)]
    grids = [grid for grid in grids if grid.rows]
    if not grids:
        raise InputError(say("The file is empty.", source.place))
    for grid in grids:
        source.account.open(grid.name)
    if is_workbook:
        source.account.settle(source.name)
    return [grid for grid in grids if not _leave_out_if_hidden_copy(grid, grids)]


def _leave_out_if_hidden_copy(grid: Grid, grids: Sequence[Grid]) -> bool:
    """Leave out a hidden sheet that has the headings of a visible one, unless the user named it. Tell whether it was.

    It is most often an earlier version. Any other hidden sheet may be a part of the model, and is only announced.
    """
    if not grid.hidden:
        return False
    headings = _folded_headings(grid)
    visible = [other for other in grids if not other.hidden]
    is_copy = any(2 * len(headings & _folded_headings(other)) > len(headings) for other in visible)
    if is_copy and grid.pointed_as() is None:
        grid.leave_out(say("Not used: the sheet is hidden. To use it, unhide it in the workbook."))
        return True
    grid.source.notice(say("This sheet is hidden in the workbook.", Place(grid.name)))
    return False


def _folded_headings(grid: Grid) -> set[str]:
    return {fold(cell) for cell in first_full_row(grid.rows).cells if cell != ""}


def one_of(grids: Sequence[Grid], role: Role) -> Grid:
    """Choose among tables that could all have this role: the one pointed out, or the first if they are alike.

    The others are left out with a note. Raise `WhichTableError` if the user must choose.
    """
    pointed = [grid for grid in grids if grid.pointed_as() in ("", role.key)]
    first, *others = pointed or grids
    if any(_cells_of(grid) != _cells_of(first) for grid in others):
        raise _which_table(grids, role, first.source.place)
    for grid in grids:
        if grid is not first:
            grid.leave_out(say("Not used: “{name}” was read in its place.", name=first.sheet or first.label))
    return first


def _cells_of(grid: Grid) -> list[Sequence[Cell]]:
    return [row.cells for row in grid.rows]


def _which_table(grids: Sequence[Grid], role: Role, place: Place) -> WhichTableError:
    """The question which of these tables is meant, each by the shortest name that tells them apart."""
    in_one_file = len({grid.source.name for grid in grids}) == 1
    names = [grid.sheet if in_one_file else grid.label for grid in grids]
    if len(set(names)) < len(names):
        names = [grid.name for grid in grids]
    question = say(
        "Several tables could be the one that is needed: {names}. Say which.",
        place if in_one_file else None,
        names=listed(names),
    )
    role_key = "" if in_one_file else role.key
    return WhichTableError(question, {(role_key, name): name for name in names})


def grid_of(source: Source, rows: Iterable[Iterable[object]], sheet: str = "", delimiter: str | None = None) -> Grid:
    """A grid of these rows, without the empty ones, and without the empty cells at the end of each."""
    name = f"{source.name} [{sheet}]" if sheet else source.name
    kept = []
    cells = 0
    for number, values in enumerate(rows, 1):
        row = [as_cell(value) for value in values]
        cells += len(row) or 1
        require_cells(cells, source)
        while row and row[-1] == "":
            row.pop()
        if row:
            kept.append(Row(number, row))
    return Grid(source, name, kept, delimiter, sheet)


def frame_grid(frame: pd.DataFrame, sheet: str) -> Grid:
    """A table that was edited on the page, for the same readers as a file. Its rows count from 1, as on screen."""
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    found = grid_of(Source(sheet, b"", decimal="."), [list(frame.columns), *rows], sheet)
    return replace(found, name=sheet, typed=True, rows=[Row(row.number - 1, row.cells) for row in found.rows])


def require_cells(count: int, source: Source) -> None:
    """Raise `LimitError` if a table has more cells than the limit."""
    if count > limits.CELLS:
        raise too_many_cells(source)


def as_cell(value: object) -> Cell:
    """Any value as tidy text or a float. A missing value, NaN included, is the empty text."""
    if isinstance(value, str):
        if not value.isascii():
            value = INVISIBLE.sub("", unicodedata.normalize("NFC", value))
        return sys.intern(tidy(value))  # a long table repeats its names
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return float(value) if value == value else ""
    return "" if value is None else str(value)


def delimited_text(source: Source) -> tuple[str, str]:
    """The text of the rows, and what parts their cells."""
    text = source.text()
    if "`" in text:
        text = FENCE.sub("", text)
    declared = re.match(r'"?sep=(.)"?[\r\n]', text, re.IGNORECASE)  # Excel's first line
    if declared:
        return text[declared.end() - 1 :], declared[1]  # its line break stays, so that rows keep their numbers
    delimiter = max(DELIMITERS, key=lambda candidate: _regularity(text[:200_000], candidate))
    return text, delimiter


def _unguarded(row: list[str]) -> list[str]:
    """The cells without the apostrophe that kept a spreadsheet from running them."""
    return [FORMULA_GUARD.sub("", cell) if cell[:1] == "'" else cell for cell in row]


def text_grid(source: Source, text: str, delimiter: str) -> Grid:
    """Split a text into rows and cells at this delimiter. Raise `InputError` with the row if it cannot be split."""
    if text.count(delimiter) > limits.CELLS:  # one endless row would fill the memory before its cells are counted
        require_cells(QUOTED.sub("", text, limits.CELLS).count(delimiter), source)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        grid = grid_of(source, map(_unguarded, reader), delimiter=delimiter)
    except (csv.Error, ValueError):
        place = Place(source.name, reader.line_num)
        raise InputError(say("This row cannot be split into cells. Is a quotation mark unclosed?", place)) from None
    return _with_units_in_header(grid)


def _with_units_in_header(grid: Grid) -> Grid:
    """Join a row of units to the header above it, and say so."""
    rows, header = with_units_in_header(grid.rows)
    if header is None:
        return grid
    grid.source.notice(say("Taken as the units of the columns.", Place(grid.name, header.number)))
    return replace(grid, rows=rows)


def _regularity(text: str, delimiter: str) -> int:
    """How many lines share one width. Decimal commas split the data but not the header, and so lose."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        widths = Counter(len(row) for row in islice(reader, 60) if len(row) > 1)
    except csv.Error:
        return 0
    return max(widths.values(), default=0) + sum(widths.values())


def _workbook(source: Source) -> list[Grid]:
    """A grid for each sheet of an XLSX, XLS or ODS file."""
    if source.data.startswith(ZIP_START) and WORKBOOK_PARTS.isdisjoint(open_archive(source).namelist()):
        raise InputError(say("This is a zip, where a table is needed. Unpack it, and open the table.", source.place))
    return [_sheet_grid(source, name, rows) for name, rows in unpacked("workbook", source).items()]


def _sheet_grid(source: Source, name: str, unpacked_rows: list[Any]) -> Grid:
    """The grid of a sheet, whose first unpacked row says what the workbook knows of it."""
    hidden, merged_ranges, percent_cells, is_checked = unpacked_rows.pop(0)
    if not is_checked:
        unchecked = say("Errors and percentages could not be looked for here. Save the workbook again as XLSX.")
        source.notice(replace(unchecked, place=source.place))
    grid = grid_of(source, _drained(unpacked_rows), name)
    rows = list(grid.rows)
    merged_numbers = fill_merged(rows, merged_ranges) if rows else {}
    percentages = frozenset(map(tuple, percent_cells))
    grid = replace(grid, rows=rows, hidden=hidden, percentages=percentages, merged_numbers=merged_numbers)
    return _with_units_in_header(grid)


def _drained(rows: list[Any]) -> Iterator[Any]:
    """Yield the rows while emptying the list, so that a large sheet is never held twice."""
    rows.reverse()
    while rows:
        yield rows.pop()
