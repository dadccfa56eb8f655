"""The workshops on one Baraza: opening, importing and joining them, and telling who holds a key."""

import hmac
import sqlite3
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from cachetools import LRUCache

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError, require_known, say
from baraza.engine.files import Source
from baraza.engine.files.documents import laid_out_as, read_json
from baraza.engine.names import spelling_key, tidy
from baraza.engine.values import Model, Value
from baraza.workshop import damage, guards, records
from baraza.workshop.guards import Events, NotAllowedError, RateLimit, WaitingError
from baraza.workshop.records import FACILITATOR, About, Edition, Person, Workshop
from baraza.workshop.room import Room
from baraza.workshop.store import Store

MOST_ROOMS = 2000
DAY = 86_400
NO_TOOL = say("Choose at least one tool.")


class Door(NamedTuple):
    """All that a code shows."""

    question: str
    groups: tuple[str, ...]
    vacant: list[Person]


def new_workshop(
    question: str, groups: Sequence[str], facilitator: str, models: Mapping[str, tuple[Model, Value]], **about: Any
) -> Workshop:
    """`models` has each tool's model, and the scenario whose assumptions hold for the room."""
    if not tidy(question) or not any(map(tidy, groups)):
        raise InputError(say("A workshop needs a question, and at least one group of people."))
    if not models:
        raise InputError(NO_TOOL)
    groups = [tidy(group) for group in groups if tidy(group)]
    return Workshop(
        about=About(question=tidy(question), groups=groups, opened=int(time.time()), **about),
        editions=[
            Edition(number=number, tool=tool, model_json=model.to_json(), baseline_json=baseline.to_json())
            for number, (tool, (model, baseline)) in enumerate(models.items(), 1)
        ],
        people=[Person(number=FACILITATOR, nickname=facilitator, group="")],
    )


def read_workshop(source: Source) -> Workshop:
    document = read_json(source)
    with laid_out_as("Baraza", source):
        if document.get("format") != records.FORMAT:
            raise InputError(say("This is not a workshop that Baraza exported."))
        limits.require_version(document["version"], records.VERSION)
        workshop = Workshop.from_json(source.text())
        workshop.require_whole()
    return workshop


def vacant(room: Room, workshop: Workshop) -> list[Person]:
    """Those whose seat no phone holds, as after an import."""
    taken = room.keyed() | {person for (person,) in room.query("SELECT person FROM browsers WHERE room = ?1")}
    return [x for x in workshop.people[1:] if not (x.removed or x.phoneless or x.number in taken)]


def named_person(workshop: Workshop, number: int, nickname: str, group: str) -> dict[str, Any]:
    if not tidy(nickname):
        raise InputError(say("Give a name. A nickname will do."))
    require_known([group], workshop.about.groups)
    if tidy(nickname).casefold() in (
        x.nickname.casefold() for x in workshop.people if not x.removed and x.number != number
    ):
        raise InputError(say("Somebody here has this name already. Add a letter to yours."))
    return {"number": number, "nickname": tidy(nickname), "group": group}


def _claim(room: Room, person: int, browser: str) -> str:
    key = guards.new_key()
    room.query("DELETE FROM claims WHERE room = ?1 AND browser = ?2 AND browser != ''", browser)
    if room.query("SELECT count(*) FROM claims WHERE room = ?1")[0][0] >= records.MOST_PEOPLE:
        raise LimitError(say("This workshop is full. Open another one."))
    room.query("INSERT INTO claims VALUES (?2, ?1, ?3, ?4)", guards.hashed(key), person, browser)
    room.touch()
    return key


class Host:
    """`caller` is a network address, by which strangers are rate-limited."""

    def __init__(self, store: Store, password: str = "") -> None:
        self.store, self._password = store, password
        self.events = Events(store.path.parent)
        self.wrong_tries, self.joinings = (
            RateLimit(self.events, "wrong", 20, 60),
            RateLimit(self.events, "join", 120, 60),
        )
        self.openings, self.new_places = (
            RateLimit(self.events, "open", 20, 3600),
            RateLimit(self.events, "place", 120, 3600),
        )
        self.proposals = RateLimit(self.events, "propose", 10, 60)
        self._read: LRUCache[int, tuple[int, damage.Reading]] = LRUCache(32)

    def workshop(self, room: Room) -> Workshop:
        """As it was when the transaction began. The store's lock guards the cache."""
        revision = room.header[1]
        known = self._read.get(room.number)
        if not known or known[0] != revision:
            workshop = room.read()
            known = (revision, damage.Reading(workshop, room.unreadable))
            self._read[room.number] = known
        workshop, room.unreadable = known[1]
        return workshop

    @contextmanager
    def entered(
        self, key: str, write: bool = False, durable: bool = True, bulky: bool = False
    ) -> Iterator[tuple[Room, Workshop, Person]]:
        with self.store.transaction(write, durable, bulky) as database:
            found = database.execute("SELECT room, person FROM keys WHERE hash = ?", [guards.hashed(key)]).fetchone()
            if not found:
                if database.execute("SELECT 1 FROM claims WHERE hash = ?", [guards.hashed(key)]).fetchone():
                    number = guards.claim_number(guards.hashed(key))
                    raise WaitingError(say("Show the facilitator this number: {number}.", number=number))
                raise NotAllowedError(say("You are no longer in this workshop."))
            workshop = self.workshop(room := Room(database, found[0]))
            yield room, workshop, workshop.people[found[1]]

    def require_password(self, password: str, caller: str) -> None:
        if self._password:
            self.wrong_tries.check(caller)
            if not hmac.compare_digest(guards.hashed(password), guards.hashed(self._password)):
                self.wrong_tries.record(caller)
                raise NotAllowedError(say("This is not the password."))

    def open(self, workshop: Workshop, caller: str = "", password: str = "") -> str:
        """A new or an imported workshop. Returns the facilitator's key."""
        self.require_password(password, caller)
        workshop.require_whole()
        self.openings.spend(caller)
        with self.store.transaction(write=True, bulky=True) as database:
            taken = {code for (code,) in database.execute("SELECT code FROM rooms")}
            if len(taken) >= MOST_ROOMS:
                raise LimitError(say("This server holds as many workshops as it can."))
            code = next(code for code in iter(guards.new_code, "") if code not in taken)
            room = Room(
                database, database.execute("INSERT INTO rooms VALUES (NULL, ?, '', 0, 0)", [code]).lastrowid or 0
            )
            room.describe(workshop.about.replace(door_open=True))  # after an import, people must take their seats again
            for part in (workshop.editions, workshop.people, workshop.proposals, workshop.polls):
                for record in part:
                    room.add(record)
            for kind, number in workshop.damaged:  # the record goes on saying what it lacks
                room.query("INSERT OR IGNORE INTO set_aside VALUES (?1, ?2, ?3, x'')", kind, number)
            return room.give_key(FACILITATOR)

    def _at_door(self, database: sqlite3.Connection, code: str, caller: str) -> tuple[Room, Workshop]:
        self.wrong_tries.check(caller)
        if not (found := database.execute("SELECT id FROM rooms WHERE code = ?", [guards.typed_code(code)]).fetchone()):
            self.wrong_tries.record(caller)
            raise NotAllowedError(say("No workshop has this code."))
        workshop = self.workshop(room := Room(database, found[0]))
        if not workshop.about.door_open:
            raise NotAllowedError(say("The door is closed. Ask the facilitator to open it."))
        return room, workshop

    def knock(self, code: str, caller: str = "") -> Door:
        with self.store.transaction() as database:
            room, workshop = self._at_door(database, code, caller)
            return Door(workshop.about.question, workshop.about.groups, vacant(room, workshop))

    def join(self, code: str, nickname: str, group: str, caller: str = "", browser: str = "", seat: int = 0) -> str:
        """Returns the participant's key. A `browser` that has had a seat here gets that one.

        For a vacant `seat`, or the name of one, the key works once the facilitator has confirmed it.
        """
        self.joinings.spend(caller)
        browser = browser and guards.hashed(browser)
        with self.store.transaction(write=True) as database:
            room, workshop = self._at_door(database, code, caller)
            if (own := room.seat_of(browser)) is not None:
                if (person := workshop.people[own]).left:
                    renamed = named_person(workshop, own, nickname, group) if not seat else {}
                    room.put(person.replace(left=False, **renamed))
                return room.give_key(own)
            for person in vacant(room, workshop):
                if person.number == seat or spelling_key(person.nickname) == spelling_key(nickname):
                    return _claim(room, person.number, browser)
            room.add(person := Person(**named_person(workshop, len(workshop.people), nickname, group)))
            room.reserve(browser, person.number)
            return room.give_key(person.number)

    def expire(self, days: int) -> int:
        """Delete the workshops and places in which nothing has changed for so long, and say how many."""
        with self.store.transaction(write=True) as database:
            before = [time.time() - days * DAY]
            count = sum(
                database.execute(f"DELETE FROM {x} WHERE touched < ?", before).rowcount for x in ("rooms", "places")
            )
        self.store.forget()
        return count
