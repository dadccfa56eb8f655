"""Tells whether a screen is behind its room. A cue changes when what that kind of screen shows does."""

import hashlib
from collections.abc import Callable, Collection
from typing import Literal

from baraza.workshop.host import Host
from baraza.workshop.records import Workshop
from baraza.workshop.room import Room

Screen = Literal["wall", "room", "tool"]  # the facilitator's page counts as a wall
WAITING, OUT = "waiting", "out"


def cue(workshop: Workshop, revision: int, screen: Screen) -> str:
    """A phone is not woken by other people's votes, nor by their proposals unless it lists them."""
    if screen == "wall":
        return str(revision)
    about, poll = workshop.about, workshop.open_poll
    shown: list[object] = [about.stage, about.topic, about.tools, len(workshop.editions)]
    shown.append(poll and (poll.number, poll.choices, poll.consent))
    if screen == "room":
        lists = about.stage in ("try", "compare") or (about.stage is None and not poll)
        shown += [about.shortlist, about.taken, about.agreement, about.actions, len(workshop.polls)]
        shown += [
            [each.number for each in workshop.proposals if each.hidden],
            lists and [x.edition for x in workshop.proposals],
        ]
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:12]


class Lookout:
    """Watches the database, so that it also sees what another process has changed. A ticket is a key's hash."""

    def __init__(self, host: Callable[[], Host]) -> None:
        self._host = host
        self._rooms: dict[str, int] = {}
        self._seen: dict[int, tuple[int, dict[str, str], set[str], set[str]]] = {}

    def cues(self, watchers: Collection[tuple[str, Screen]]) -> list[str]:
        """For each ticket and screen."""
        with self._host().store.transaction() as database:
            finding = "SELECT room FROM keys WHERE hash = ?1 UNION SELECT room FROM claims WHERE hash = ?1"
            self._rooms = {
                ticket: self._rooms.get(ticket) or (database.execute(finding, [ticket]).fetchone() or [0])[0]
                for ticket, _ in watchers
            }
            rooms = [Room(database, number) for number in set(self._rooms.values())]
            self._seen = {room.number: self._look(room) for room in rooms}
        found = []
        for ticket, screen in watchers:
            _, cues, keys, claims = self._seen[self._rooms[ticket]]
            found.append(cues[screen] if ticket in keys else WAITING if ticket in claims else OUT)
        return found

    def _look(self, room: Room) -> tuple[int, dict[str, str], set[str], set[str]]:
        if not (revision := room.query("SELECT revision FROM rooms WHERE id = ?1")):
            return 0, {}, set(), set()
        if (seen := self._seen.get(room.number)) and seen[0] == revision[0][0]:
            return seen
        workshop, screens = self._host().workshop(room), tuple[Screen, ...](("wall", "room", "tool"))
        keys, claims = ({x for (x,) in room.query(f"SELECT hash FROM {y} WHERE room = ?1")} for y in ("keys", "claims"))
        return revision[0][0], {screen: cue(workshop, revision[0][0], screen) for screen in screens}, keys, claims
