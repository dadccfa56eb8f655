"""For whoever runs a server: what it stores, and deleting it."""

import csv
import sys
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from baraza import settings
from baraza.engine.errors import InputError, Place, listed, say
from baraza.workshop.store import FILE_NAME, Store

FORMULA = ("=", "+", "-", "@", "\t", "\r")


@contextmanager
def opened() -> Iterator[Store]:
    """Open the server's database for a `with` block. A data folder without one is an error, so none is created."""
    folder = settings.from_environment().data_dir
    if not (folder / FILE_NAME).exists():
        raise InputError(say("There are no workshops in this folder.", Place(str(folder))))
    with closing(Store(folder)) as store:
        yield store


def _as_text(cell: object) -> object:
    """A cell made harmless: a stranger's text must not act on a terminal or in a spreadsheet."""
    if not isinstance(cell, str):
        return cell
    printable = "".join(letter if letter.isprintable() else " " for letter in cell)
    return "'" + printable if cell.startswith(FORMULA) else printable


def print_table(table: Sequence[Sequence[object]]) -> None:
    csv.writer(sys.stdout, lineterminator="\n").writerows(map(_as_text, row) for row in table)


def print_rows(query: str) -> None:
    """Run an SQL query on the server's database, and print its rows under their column names."""
    with opened() as store, store.transaction() as database:
        rows = database.execute(query)
        table = [[column[0] for column in rows.description], *rows]
    print_table(table)


def delete(table: str, column: str, keys: Sequence[object]) -> None:
    """Delete the rows that have these keys in `column`: all of them, or none if one is unknown."""
    with opened() as store:
        with store.transaction(write=True) as database:
            deleting = f"DELETE FROM {table} WHERE {column} = ?"
            unknown = []
            for key in dict.fromkeys(keys):
                deleted = database.execute(deleting, [key]).rowcount
                if not deleted:
                    unknown.append(str(key))
            if unknown:
                raise InputError(
                    say("Nothing was deleted, since these are not stored: {names}.", names=listed(unknown))
                )
        store.forget()
