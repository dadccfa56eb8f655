"""The tables of a model from Ecopath with Ecosim. Its .eiixml, Access and SQLite files hold the same ones."""

import csv
import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from baraza.engine.errors import InputError, Message, Place, say
from baraza.engine.files import Source
from baraza.engine.files.documents import first_character, read_xml, unpacked

NOT_GIVEN = -9999
Rows = dict[str, list[list[Any]]]


def kind_of(source: Source) -> str | None:
    if source.data.startswith(b"SQLite format 3"):
        return "sqlite"
    if source.data[4:19] in (b"Standard Jet DB", b"Standard ACE DB"):
        return "access"
    return "xml" if first_character(source) == "<" else None


def single(value: float) -> float:
    """EwE keeps no more digits than these."""
    return float(f"{value:.8g}")


def _cells(text: str) -> list[str]:
    """A row is one line of CSV, but its text may hold line breaks without quotes."""
    try:
        return next(csv.reader([" ".join(text.splitlines())]), [])
    except csv.Error:
        return []


def xml_tables(source: Source, names: Sequence[str]) -> Rows:
    wanted, tables = {name.lower() for name in names}, {}
    for table in read_xml(source).iter("Table"):
        if table.get("Name", "").lower() in wanted:
            header = [column.split(":")[0] for column in table.get("Columns", "").split(",")]
            tables[table.attrib["Name"]] = [header, *(_cells(row.text or "") for row in table)]
    return tables


class Record:
    """One row, whose columns are found in any case. A blank or −9999 is not given."""

    def __init__(self, place: Place, header: Sequence[str], cells: Sequence[Any]) -> None:
        if "description" in header and (stray := len(cells) - len(header)) > 0:  # commas in its text
            at = header.index("description")
            cells = [*cells[: at + 1], *cells[at + 1 + stray :]]
        self.place, self.is_whole, self._cells = (
            place,
            len(cells) == len(header),
            dict(zip(header, cells, strict=False)),
        )

    def text(self, column: str) -> str:
        return "" if (value := self._cells.get(column.lower())) is None else str(value)

    def key(self, column: str) -> str:
        """An id. Even that of a ragged row is read, so that its fault can be put down to its owner."""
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
        return self.number(column) or 0.0

    def numbers(self, column: str) -> list[float | None]:
        self.require_whole()
        return [self._parsed(text, column) for text in self.text(column).replace(",", ".").split()]

    def given(self, **columns: str) -> dict[str, Any]:
        """Our fields, for those of these columns that hold a number."""
        return {field: value for field, column in columns.items() if (value := self.number(column)) is not None}

    @contextmanager
    def building(self) -> Iterator[None]:
        """Give the faults of a value that is made from this row their place."""
        try:
            self.require_whole()
            yield
        except InputError as error:
            raise InputError(*(x if x.place else replace(x, place=self.place) for x in error.messages)) from None


class Tables:
    def __init__(self, source: Source, names: Sequence[str]) -> None:
        self.source, kind = source, kind_of(source) or "xml"
        raw = xml_tables(source, names) if kind == "xml" else unpacked(kind, source, *names)
        self._raw = {name.lower(): rows for name, rows in raw.items()}
        self._records: dict[str, list[Record]] = {}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._raw

    def has_rows(self, name: str) -> bool:
        return len(self._raw.get(name.lower(), ())) > 1

    def __getitem__(self, name: str) -> list[Record]:
        """No rows, if the file has no such table."""
        if name not in self._records:
            table = f"{self.source.name} [{name}]"
            if not (rows := self._raw.get(name.lower(), [[]])):
                raise InputError(say("This table is damaged.", Place(table)))
            header = [str(column).lower() for column in rows[0]]
            self._records[name] = [Record(Place(table, k), header, row) for k, row in enumerate(rows[1:], 1)]
        return self._records[name]

    def where(self, name: str, column: str, key: str) -> list[Record]:
        return [record for record in self[name] if record.key(column) == key]

    def leave_out(self, what: Message, error: InputError) -> list[Message]:
        """Tell why a damaged part is not used, and give those messages."""
        messages = [*error.messages[:3], replace(what, place=error.messages[0].place)]
        for message in messages:
            self.source.account.leave_out(message)
        return messages
