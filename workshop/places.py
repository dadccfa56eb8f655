"""Somebody's own models, kept step by step. Each call checks the browser's key anew, in its own transaction."""

import hashlib
import hmac
import json
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from baraza.engine.errors import BarazaError, InputError, LimitError, say
from baraza.engine.names import tidy
from baraza.workshop import guards
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import Host
from baraza.workshop.place_file import MOST_PARTS, Desk, Parts, PlaceFile
from baraza.workshop.records import LARGEST_MODEL, LARGEST_ROOM

MOST_PLACES, MOST_A_BROWSER, MOST_STEPS = 10_000, 50, 100
LARGEST_PLACE = LARGEST_ROOM  # bytes of its file, which keeps that small enough to import
CHANGED_ELSEWHERE = say("This was changed on another device or tab, and you now see that. Make your change again.")
TOO_LARGE = say("This is too large for a place, so it was not saved. Your work is still on your screen.")


class ChangedElsewhereError(BarazaError):
    """Another device has saved a step since this one last looked."""


@dataclass(frozen=True)
class Listed:
    number: int
    name: str
    touched: int


@dataclass(frozen=True)
class Step:
    number: int
    parts: Parts


@lru_cache(maxsize=32)
def _digest(body: str) -> str:
    """Cached, since the model stays the same from one move to the next."""
    return hashlib.sha256(body.encode()).hexdigest()[:24]


def _named(name: str) -> str:
    if not tidy(name):
        raise InputError(say("Give the place a name."))
    return tidy(name)[:60]


class _Shelf:
    """One place inside one transaction. A step names its parts by digest, so a model is stored once."""

    def __init__(self, database: sqlite3.Connection, number: int) -> None:
        self._database, self.number = database, number

    def query(self, statement: str, *values: object) -> list[Any]:
        """`?1` is this place, and the values follow from `?2`."""
        return self._database.execute(statement, (self.number, *values)).fetchall()

    def head(self, tool: str) -> int:
        return self.query("SELECT ifnull(max(id), 0) FROM steps WHERE place = ?1 AND tool = ?2", tool)[0][0]

    def step(self, tool: str) -> Step | None:
        if not (found := self.query("SELECT id, parts FROM steps WHERE place = ?1 AND id = ?2", self.head(tool))):
            return None
        bodies = "SELECT key, body FROM json_each(?2) JOIN parts ON place = ?1 AND digest = value"
        return Step(found[0][0], dict(self.query(bodies, found[0][1])))

    def add(self, tool: str, parts: Parts) -> int:
        if len(parts) > MOST_PARTS or max(map(len, parts.values())) > LARGEST_MODEL:
            raise LimitError(TOO_LARGE)
        digests = {name: _digest(body) for name, body in parts.items()}
        for name, digest in digests.items():
            if not self.query("SELECT 1 FROM parts WHERE place = ?1 AND digest = ?2", digest):
                size = len(json.dumps(parts[name], ensure_ascii=False).encode())
                self.query("INSERT INTO parts VALUES (?1, ?2, ?3, ?4)", digest, size, parts[name])
        self.query("INSERT INTO steps VALUES (NULL, ?1, ?2, ?3)", tool, json.dumps(digests))
        self.query("UPDATE places SET touched = ?2 WHERE id = ?1", int(time.time()))
        self._trim()
        return self.head(tool)

    def _trim(self) -> None:
        """The oldest steps give way, but never a tool's latest."""
        latest = "SELECT max(id) FROM steps WHERE place = ?1 GROUP BY tool"
        older = f"SELECT id FROM steps WHERE place = ?1 AND id NOT IN ({latest})"
        if self.query("SELECT count(*) FROM steps WHERE place = ?1")[0][0] > 2 * MOST_STEPS:
            self.query(f"DELETE FROM steps WHERE id IN ({older} ORDER BY id DESC LIMIT -1 OFFSET ?2)", MOST_STEPS)
            self.sweep()
        while self.query("SELECT total(size) FROM parts WHERE place = ?1")[0][0] > LARGEST_PLACE:
            if not (oldest := self.query(f"{older} ORDER BY id LIMIT 1")):
                raise LimitError(TOO_LARGE)
            self.query("DELETE FROM steps WHERE place = ?1 AND id = ?2", oldest[0][0])
            self.sweep()

    def sweep(self) -> None:
        used = "SELECT value FROM steps, json_each(steps.parts) WHERE place = ?1"
        self.query(f"DELETE FROM parts WHERE place = ?1 AND digest NOT IN ({used})")


@dataclass(frozen=True)
class Owner:
    """What a browser may do with its places."""

    host: Host
    key: str = field(repr=False)

    @contextmanager
    def _entered(self, place: int, write: bool = False, durable: bool = True) -> Iterator[_Shelf]:
        with self.host.store.transaction(write, durable, bulky=True) as database:
            shelf = _Shelf(database, place)
            if not shelf.query("SELECT 1 FROM owners WHERE place = ?1 AND hash = ?2", guards.hashed(self.key)):
                raise NotAllowedError(say("This place is not yours, or it was deleted."))
            yield shelf

    def places(self) -> list[Listed]:
        """The one that was opened last comes first."""
        with self.host.store.transaction() as database:
            query = "SELECT id, name, touched FROM places JOIN owners ON place = id WHERE hash = ? ORDER BY opened DESC"
            return [Listed(*row) for row in database.execute(query, [guards.hashed(self.key)])]

    def _take(self, database: sqlite3.Connection, place: int) -> None:
        database.execute("REPLACE INTO owners VALUES (?, ?, ?)", [own := guards.hashed(self.key), place, time.time()])
        if database.execute("SELECT count(*) FROM owners WHERE hash = ?", [own]).fetchone()[0] > MOST_A_BROWSER:
            raise LimitError(say("You have as many places as one browser can. Delete one first."))

    def create(self, content: PlaceFile, caller: str = "", password: str = "") -> int:
        """A new, copied or imported place."""
        self.host.require_password(password, caller)
        self.host.new_places.spend(caller)
        with self.host.store.transaction(write=True, bulky=True) as database:
            if database.execute("SELECT count(*) FROM places").fetchone()[0] >= MOST_PLACES:
                raise LimitError(say("This server holds as many places as it can."))
            made = database.execute("INSERT INTO places VALUES (NULL, ?, ?)", [_named(content.name), int(time.time())])
            self._take(database, place := made.lastrowid or 0)
            for desk in content.desks:
                _Shelf(database, place).add(desk.tool, desk.parts)
            return place

    def open(self, place: int) -> None:
        with self._entered(place, write=True) as shelf:
            shelf.query(
                "UPDATE owners SET opened = ?3 WHERE place = ?1 AND hash = ?2", guards.hashed(self.key), time.time()
            )

    def rename(self, place: int, name: str) -> None:
        with self._entered(place, write=True) as shelf:
            shelf.query("UPDATE places SET name = ?2 WHERE id = ?1", _named(name))

    def delete(self, place: int) -> None:
        with self._entered(place, write=True) as shelf:
            shelf.query("DELETE FROM places WHERE id = ?1")
        self.host.store.forget()

    def export(self, place: int) -> PlaceFile:
        with self._entered(place) as shelf:
            used = shelf.query("SELECT DISTINCT tool FROM steps WHERE place = ?1 ORDER BY tool")
            desks = [Desk(tool=tool, parts=step.parts) for (tool,) in used if (step := shelf.step(tool))]
            return PlaceFile(name=shelf.query("SELECT name FROM places WHERE id = ?1")[0][0], desks=desks)

    def link_key(self, place: int) -> str:
        """Made from the browser's key, so that it can be shown again although the store has only its hash."""
        key = hmac.new(self.key.encode(), f"place {place}".encode(), "sha256").hexdigest()[:48]
        with self._entered(place, write=True, durable=False) as shelf:
            shelf.query("INSERT OR IGNORE INTO place_links VALUES (?2, ?1)", guards.hashed(key))
        return key

    def follow(self, link_key: str, caller: str = "") -> int:
        """A private link makes this browser an owner too."""
        self.host.wrong_tries.check(caller)
        with self.host.store.transaction(write=True) as database:
            found = database.execute(
                "SELECT place FROM place_links WHERE hash = ?", [guards.hashed(link_key)]
            ).fetchone()
            if not found:
                self.host.wrong_tries.record(caller)
                raise NotAllowedError(say("No place has this link."))
            self._take(database, found[0])
            return int(found[0])

    def head(self, place: int, tool: str) -> int:
        """The number of the tool's latest step, or 0."""
        with self._entered(place) as shelf:
            return shelf.head(tool)

    def latest(self, place: int, tool: str) -> Step | None:
        with self._entered(place) as shelf:
            return shelf.step(tool)

    @contextmanager
    def _after(self, place: int, tool: str, seen: int, durable: bool = True) -> Iterator[_Shelf]:
        with self._entered(place, write=True, durable=durable) as shelf:
            if shelf.head(tool) != seen:
                raise ChangedElsewhereError(CHANGED_ELSEWHERE)
            yield shelf

    def save(self, place: int, tool: str, parts: Parts, seen: int, durable: bool = True) -> int:
        """A step after the one that was `seen`. Returns its number."""
        with self._after(place, tool, seen, durable) as shelf:
            return shelf.add(tool, parts)

    def undo(self, place: int, tool: str, seen: int) -> None:
        with self._after(place, tool, seen) as shelf:
            if shelf.query("SELECT count(*) FROM steps WHERE place = ?1 AND tool = ?2", tool)[0][0] < 2:
                raise InputError(say("There is nothing to undo."))
            shelf.query("DELETE FROM steps WHERE place = ?1 AND id = ?2", seen)
            shelf.sweep()
