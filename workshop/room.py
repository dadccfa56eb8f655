"""One room inside one transaction. Every query here is bound to that room."""

import secrets
import sqlite3
import time
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

from baraza.engine.errors import LimitError, say
from baraza.engine.values import Value
from baraza.workshop import guards, records
from baraza.workshop.records import About, Edition, Person, Poll, Proposal, Workshop

KINDS: dict[type[Value], tuple[str, int]] = {
    Edition: ("editions", records.MOST_EDITIONS),
    Person: ("people", records.MOST_PEOPLE),
    Proposal: ("proposals", records.MOST_PROPOSALS),
    Poll: ("polls", records.MOST_POLLS),
}
MOST_KEYS = 20  # of one seat: each tab that joins gets another
Record = Edition | Person | Proposal | Poll
_in_use: WeakValueDictionary[tuple[type[Value], str], Value] = WeakValueDictionary()


def _parsed(kind: type[Value], body: str) -> Value:
    """A room's revisions share the records that did not change, so each is parsed and held once."""
    if (record := _in_use.get((kind, body))) is None:
        record = _in_use[kind, body] = kind.from_json(body)
    return record


class Room:
    def __init__(self, database: sqlite3.Connection, number: int) -> None:
        self._database, self.number = database, number

    def query(self, statement: str, *values: object) -> list[Any]:
        """`?1` is this room, and the values follow from `?2`."""
        return self._database.execute(statement, (self.number, *values)).fetchall()

    @cached_property
    def header(self) -> tuple[str, int]:
        """Its code and its revision."""
        return self.query("SELECT code, revision FROM rooms WHERE id = ?1")[0]

    def read(self) -> Workshop:
        parts: dict[str, list[Value]] = {name: [] for name, _ in KINDS.values()}
        kinds = {name: kind for kind, (name, _) in KINDS.items()}
        for name, body in self.query("SELECT kind, body FROM records WHERE room = ?1 ORDER BY kind, number"):
            parts[name].append(_parsed(kinds[name], body))
        return Workshop(about=About.from_json(self.query("SELECT about FROM rooms WHERE id = ?1")[0][0]), **parts)

    def touch(self) -> None:
        # Random and not counted, so that a restored backup cannot repeat a revision that somebody has cached.
        self.query("UPDATE rooms SET revision = ?2, touched = ?3 WHERE id = ?1", secrets.randbits(62), int(time.time()))

    def describe(self, about: About) -> None:
        self.query("UPDATE rooms SET about = ?2 WHERE id = ?1", about.to_json())
        self.touch()

    def put(self, record: Record) -> None:
        self.query(
            "REPLACE INTO records VALUES (?1, ?2, ?3, ?4)", KINDS[type(record)][0], record.number, record.to_json()
        )
        self.touch()

    def add(self, record: Record) -> None:
        """Within the limits, which keep a room's export small enough to import."""
        name, most = KINDS[type(record)]
        [(count, size)] = self.query(
            "SELECT total(kind = ?2), total(length(CAST(body AS BLOB))) FROM records WHERE room = ?1", name
        )
        if count >= most or size + len(record.to_json().encode()) > records.LARGEST_ROOM:
            raise LimitError(say("This workshop is full. Open another one."))
        self.put(record)

    def give_key(self, person: int) -> str:
        key = guards.new_key()
        self.query("INSERT INTO keys VALUES (?2, ?1, ?3)", guards.hashed(key), person)
        older = "SELECT rowid FROM keys WHERE room = ?1 AND person = ?2 ORDER BY rowid DESC LIMIT -1 OFFSET ?3"
        self.query(f"DELETE FROM keys WHERE rowid IN ({older})", person, MOST_KEYS)
        return key

    def keyed(self) -> set[int]:
        """The people who have a key."""
        return {person for (person,) in self.query("SELECT person FROM keys WHERE room = ?1")}

    def seat_of(self, browser: str) -> int | None:
        found = self.query("SELECT person FROM browsers WHERE room = ?1 AND hash = ?2", browser)
        return found[0][0] if found else None

    def reserve(self, browser: str, person: int) -> None:
        """`browser` is the hash of its own key, or empty if it refuses cookies."""
        if browser:
            self.query("REPLACE INTO browsers VALUES (?1, ?2, ?3)", browser, person)
            self.query("DELETE FROM claims WHERE room = ?1 AND browser = ?2", browser)

    def forget(self, person: int, *tables: str) -> None:
        for table in tables:
            self.query(f"DELETE FROM {table} WHERE room = ?1 AND person = ?2", person)
        self.touch()
