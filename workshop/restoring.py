"""Puts a backup, or a copy of a data folder's database, in place of the live one."""

import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from baraza.engine.errors import InputError, Place, say
from baraza.workshop.store import FILE_NAME, Store, explained, require_ours

LOG = "-wal"  # the endings of SQLite's files beside a database
INDEX = "-shm"


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def _is_sound(database: sqlite3.Connection) -> bool:
    try:
        return database.execute("PRAGMA integrity_check").fetchone()[0] == "ok"
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            return False
        raise


@contextmanager
def _opened(backup: Path) -> Iterator[sqlite3.Connection]:
    """Open a sound copy of the backup, since reading its log writes to it.

    The log of a copied folder holds its latest changes.
    """
    with tempfile.TemporaryDirectory() as folder:
        for ending in ("", LOG):
            if _beside(backup, ending).is_file():
                shutil.copyfile(_beside(backup, ending), Path(folder, FILE_NAME + ending))
        with closing(sqlite3.connect(Path(folder, FILE_NAME))) as saved:
            if not _is_sound(saved) or not require_ours(saved, backup):
                raise InputError(say("The file is damaged or cut short.", Place(str(backup))))
            yield saved


def _set_aside_if_damaged(live: Path) -> Path | None:
    if not live.exists():
        return None
    with closing(sqlite3.connect(f"{live.resolve().as_uri()}?mode=ro", uri=True, timeout=30)) as database:
        if _is_sound(database):
            return None
    aside = live.with_name(f"damaged-{time.strftime('%Y%m%d-%H%M%S')}.sqlite")
    for ending in ("", LOG, INDEX):
        if _beside(live, ending).exists():
            _beside(live, ending).rename(_beside(aside, ending))
    return aside


def restore(folder: Path, backup: Path) -> Path | None:
    """Replace every place and workshop with the backup's. Returns where a damaged database was set aside."""
    if not backup.is_file():
        raise InputError(say("There is no such file.", Place(str(backup))))
    with explained(), _opened(backup) as saved:
        aside = _set_aside_if_damaged(folder / FILE_NAME)
        with closing(Store(folder)) as store:
            store.replace_with(saved)
    return aside
