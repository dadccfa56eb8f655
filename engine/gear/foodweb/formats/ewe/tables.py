"""The tables of a model from Ecopath with Ecosim. Its .eiixml, Access and SQLite files hold the same ones."""

import csv
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from baraza.engine.errors import InputError, Message, Place, say
from baraza.engine.files import Source
from baraza.engine.files.documents import first_character, read_xml, unpacked

NOT_GIVEN = -9999
Rows = dict[str, list[list[Any]]]  # by table, with the header first


def kind_of(source: Source) -> str | None:
    """Return “sqlite”, “access” or “xml” for a file that may be EwE's, by its first bytes."""
    if source.data.startswith(b"SQLite format 3"):
        return "sqlite"
    if source.data[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
        return "access"
    return "xml" if first_character(source) == "<" else None


def single(value: float) -> float:
    """Round to the digits of single precision, since EwE keeps no more."""
    return float(f"{value:.8g}")


def _cells(text: str) -> list[str]:
    """Split a row of an .eiixml file. It is one line of CSV, but its text may hold line breaks without quotes."""
    try:
        return next(csv.reader([" ".join(text.splitlines())]), [])
    except csv.Error:
        return []


def xml_tables(source: Source, names: Sequence[str]) -> Rows:
    """Read the tables with these names from an .eiixml file."""
    wanted = {name.lower() for name in names}
    tables = {}
    for table in read_xml(source).iter("Table"):
        if table.get("Name", "").lower() in wanted:
            header = [column.split(":")[0] for column in table.get("Columns", "").split(",")]
            tables[table.attrib["Name"]] = [header, *(_cells(row.text or "") for row in table)]
    return tables


class Record:
    """One row, whose columns are found in any case. A blank or −9999 is not given."""

    def __init__(self, place: Place, header: Sequence[str], cells: Sequence[Any]) -> None:
        extra_cells = len(cells) - len(header)
        if "description" in header and extra_cells > 0:  # commas in its text
            after_description = header.index("description") + 1
            cells = [*cells[:after_description], *cells[after_description + extra_cells :]]
        self.place = place
        self.is_whole = len(cells) == len(header)
        self._cells = dict(zip(header, cells, strict=False))

    def text(self, column: str) -> str:
        value = self._cells.get(column.lower())
        return "" if value is None else str(value)

    def key(self, column: str) -> str:
        """Read an id. Even that of a ragged row is read, so that its fault can be put down to its owner."""
        return self.text(column).strip()

    def flag(self, column: str) -> bool:
        return self.key(column).lower() in ("true", "1", "-1")

    def require_whole(self) -> None:
        if not self.is_whole:
            raise InputError(say("This row has more or fewer cells than its table has columns.", self.place))

    def _parsed(self, text: str, column: str) -> float | None:
        try:
            value = single(float(text))
        except ValueError:
            value = math.inf
        if math.isinf(value):
            raise InputError(say("“{value}” is not a number.", replace(self.place, column=column), value=text[:60]))
        return None if value == NOT_GIVEN or math.isnan(value) else value

    def number(self, column: str) -> float | None:
        self.require_whole()
        return self._parsed(self.text(column), column) if self.key(column) else None

    def amount(self, column: str) -> float:
        """Read a number, with 0 for one that is not given."""
        return self.number(column) or 0.0

    def numbers(self, column: str) -> list[float | None]:
        """Read a cell that holds many numbers, with spaces between them."""
        self.require_whole()
        return [self._parsed(text, column) for text in self.text(column).replace(",", ".").split()]

    def given(self, **columns: str) -> dict[str, Any]:
        """Read a number for each field from the column that is named for it. One that is not given is left out."""
        numbers = {field: self.number(column) for field, column in columns.items()}
        return {field: number for field, number in numbers.items() if number is not None}

    @contextmanager
    def building(self) -> Iterator[None]:
        """Give the faults of a value that is made from this row their place."""
        try:
            self.require_whole()
            yield
        except InputError as error:
            placed = [fault if fault.place else replace(fault, place=self.place) for fault in error.messages]
            raise InputError(*placed) from None


class NamedRecord(NamedTuple):
    """The row of a group or a fleet, with the name that it has in the model."""

    name: str
    record: Record


class Tables:
    """Those tables of an EwE file that have one of these names, in any case."""

    def __init__(self, source: Source, names: Sequence[str]) -> None:
        self.source = source
        kind = kind_of(source) or "xml"
        raw = xml_tables(source, names) if kind == "xml" else unpacked(kind, source, *names)
        self._raw = {name.lower(): rows for name, rows in raw.items()}
        self._records: dict[str, list[Record]] = {}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._raw

    def has_rows(self, name: str) -> bool:
        return len(self._raw.get(name.lower(), ())) > 1

    def __getitem__(self, name: str) -> list[Record]:
        """Return a table's rows, or none if the file has no such table."""
        if name not in self._records:
            table = f"{self.source.name} [{name}]"
            rows = self._raw.get(name.lower(), [[]])
            if not rows:
                raise InputError(say("This table is damaged.", Place(table)))
            header = [str(column).lower() for column in rows[0]]
            self._records[name] = [Record(Place(table, number), header, row) for number, row in enumerate(rows[1:], 1)]
        return self._records[name]

    def where(self, name: str, column: str, key: str) -> list[Record]:
        """Return the rows of a table that have this id in a column."""
        return [record for record in self[name] if record.key(column) == key]

    def leave_out(self, what: Message, error: InputError) -> list[Message]:
        """Tell why a damaged part is not used, and give those messages."""
        messages = [*error.messages[:3], replace(what, place=error.messages[0].place)]
        for message in messages:
            self.source.account.leave_out(message)
        return messages
