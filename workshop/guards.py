"""Keys, codes and rate limits."""

import hashlib
import secrets
import sqlite3
import threading
import time
from pathlib import Path
from typing import Any

from baraza.engine.errors import BarazaError, LimitError, say
from baraza.workshop.store import explained

CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # none that looks like another
CODE_LENGTH = 6


class NotAllowedError(BarazaError):
    """This key may not do that."""


class WaitingError(BarazaError):
    """This key has asked for a seat, and the facilitator has not answered yet."""


def new_key() -> str:
    return secrets.token_urlsafe(24)


def hashed(key: str) -> str:
    """Return a key's hash. A key is 192 random bits, so a plain hash cannot be searched."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()


def claim_number(key_hash: str) -> int:
    """Return two digits for the phone and the facilitator to show, who can so tell which phone is asking."""
    return 10 + int(key_hash[:8], 16) % 90


def new_code() -> str:
    return "".join(secrets.choice(CODE_LETTERS) for _ in range(CODE_LENGTH))


def typed_code(text: str) -> str:
    """Return a room's code as it is stored, however its letters were spaced or cased."""
    return "".join(letter for letter in text[:50].upper() if letter.isalnum())


class Events:
    """What the rate limits count. It has a file of its own, which all processes share and no backup holds."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "limits.sqlite"
        self._lock = threading.Lock()
        self._database: sqlite3.Connection | None = None

    def _opened(self) -> sqlite3.Connection:
        """Return the connection to the database of events, which is opened and set up on first use."""
        if not self._database:
            self._database = sqlite3.connect(self._path, timeout=30, isolation_level=None, check_same_thread=False)
            self._database.executescript(
                "PRAGMA synchronous = OFF; PRAGMA secure_delete = ON;"
                "CREATE TABLE IF NOT EXISTS events (caller TEXT NOT NULL, until REAL NOT NULL);"
                "CREATE INDEX IF NOT EXISTS of_a_caller ON events (caller);"
                "CREATE INDEX IF NOT EXISTS by_time ON events (until);"
            )
        return self._database

    def query(self, statement: str, *values: object) -> list[Any]:
        """Run one SQL statement and return its rows. A damaged database is deleted and started afresh."""
        with self._lock, explained():
            try:
                return self._opened().execute(statement, values).fetchall()
            except sqlite3.DatabaseError as error:
                if isinstance(error, sqlite3.OperationalError):
                    raise
                self.close()  # damaged, as by a power cut, and it holds nothing that must last
                self._path.unlink(missing_ok=True)
                return self._opened().execute(statement, values).fetchall()

    def close(self) -> None:
        if self._database:
            self._database.close()
        self._database = None


class RateLimit:
    """At most `count` events of this `kind` for each caller in any `seconds`."""

    def __init__(self, events: Events, kind: str, count: int, seconds: float) -> None:
        self._events = events
        self._kind = kind
        self._count = count
        self._seconds = seconds

    def _name(self, caller: object) -> str:
        return hashed(f"{self._kind} {caller}")

    def check(self, caller: object) -> None:
        """Refuse a caller who has used up their events."""
        counting = "SELECT count(*) FROM events WHERE caller = ? AND until > ?"
        if self._events.query(counting, self._name(caller), time.time())[0][0] >= self._count:
            raise LimitError(say("Too many tries in a short time. Wait a little, and try again."))

    def record(self, caller: object) -> None:
        self._events.query("DELETE FROM events WHERE until NOT BETWEEN ?1 AND ?1 + 86400", time.time())
        self._events.query("INSERT INTO events VALUES (?, ?)", self._name(caller), time.time() + self._seconds)

    def spend(self, caller: object) -> None:
        """Count one event for the caller, or refuse it."""
        self.check(caller)
        self.record(caller)
