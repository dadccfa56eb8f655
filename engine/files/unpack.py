"""A program of its own: a workbook or database on standard input, its tables as JSON on standard output.

On a damaged file these libraries can loop, abort or take all memory, and a process can be stopped and limited.
It imports nothing of Baraza's, so that it starts quickly.
"""

import io
import json
import sys
from contextlib import redirect_stdout, suppress
from typing import Any

MOST_MEMORY = 700_000_000
TOO_LARGE = 3
Tables = dict[str, list[list[Any]]]


def _within(cells: int, limit: int) -> None:
    if cells > limit:
        sys.exit(TOO_LARGE)


def workbook(data: bytes, limit: int, names: list[str]) -> Tables:
    from python_calamine import CalamineError, CalamineWorkbook

    book, sheets, cells = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}, 0
    for name in book.sheet_names:
        try:
            sheet = book.get_sheet_by_name(name)
        except CalamineError as error:
            sys.exit(TOO_LARGE if "limit" in str(error) else 1)
        last_row, last_column = sheet.end or (0, 0)
        _within(cells := cells + (last_row + 1) * (last_column + 1), limit)
        sheets[name] = sheet.to_python(skip_empty_area=False) if sheet.end else []
    return sheets


def sqlite(data: bytes, limit: int, names: list[str]) -> Tables:
    import sqlite3

    database, tables = sqlite3.connect(":memory:"), {}
    database.deserialize(data[:18] + b"\1\1" + data[20:])  # a write-ahead log needs a file
    database.execute("PRAGMA trusted_schema = OFF")
    present = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
    for name in present.intersection(names):
        cursor = database.execute(f"SELECT * FROM {name}")
        rows = cursor.fetchmany(limit // len(cursor.description) + 1)
        _within(len(rows) * len(cursor.description), limit)
        tables[name] = [[column[0] for column in cursor.description], *map(list, rows)]
    return tables


def access(data: bytes, limit: int, names: list[str]) -> Tables:
    import tempfile
    from pathlib import Path

    from access_parser import AccessParser

    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "model.mdb").write_bytes(data)
        database = AccessParser(str(path))
    tables = {}
    for name in set(database.catalog).intersection(names):
        columns = database.parse_table(name)
        _within(sum(map(len, columns.values())), limit)
        tables[name] = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return tables


def main(kind: str, limit: str, *names: str) -> None:
    with suppress(ImportError, ValueError, OSError):  # Windows and macOS have no such limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    read = {"workbook": workbook, "sqlite": sqlite, "access": access}[kind]
    try:
        with redirect_stdout(sys.stderr):
            tables = read(sys.stdin.buffer.read(), int(limit), list(names))
        sys.stdout.write(json.dumps(tables, default=str))
    except MemoryError:
        sys.exit(TOO_LARGE)


if __name__ == "__main__":
    main(*sys.argv[1:])
