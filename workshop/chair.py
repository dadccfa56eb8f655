"""What only the facilitator may do."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from typing import Any, NamedTuple

from baraza import tools
from baraza.engine.errors import BarazaError, InputError, LimitError, say
from baraza.engine.names import tidy
from baraza.engine.values import Model, Value
from baraza.workshop import agenda, guards, voting
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import NO_TOOL, named_person, vacant
from baraza.workshop.records import (
    FACILITATOR,
    MOST_SHORTLISTED,
    TODAY,
    About,
    Action,
    Edition,
    Panel,
    Person,
    Poll,
    Proposal,
    Stage,
    Tally,
    Topic,
    Workshop,
)
from baraza.workshop.room import Room
from baraza.workshop.seat import NOT_THERE, ONLY_FACILITATOR, Seat, checked

STILL_OPEN = say("Close the open vote first.")


class Claim(NamedTuple):
    ticket: str  # the hash of the key that is asking
    number: int  # that its phone shows
    person: Person


def _proposal(workshop: Workshop, number: int) -> Proposal:
    if not 0 < number <= len(workshop.proposals):
        raise InputError(NOT_THERE)
    return workshop.proposal(number)


def _open_poll(workshop: Workshop) -> Poll:
    if not workshop.open_poll:
        raise NotAllowedError(voting.CLOSED)
    return workshop.open_poll


def _shortlisting(about: About, board: agenda.Board, numbers: Sequence[int]) -> About:
    if len(set(numbers)) > MOST_SHORTLISTED and len(set(numbers)) >= len(board.shortlist):
        raise LimitError(say("A shortlist holds {count} at most. Take one off first.", count=MOST_SHORTLISTED))
    elsewhere = set(about.shortlist) - {each.number for each in board.proposals}
    return about.replace(shortlist=sorted(elsewhere | set(numbers)))


def _hide(room: Room, workshop: Workshop, proposal: Proposal) -> None:
    """An equal proposal of somebody else's takes over its number, and so stays on the shortlist and the ballot."""
    idea = agenda.idea_of(workshop, proposal.number)
    heirs = (
        [x for x in idea.proposals if x.person != proposal.person] if idea and idea.number == proposal.number else []
    )
    if heirs:
        room.put(heirs[0].replace(number=proposal.number))
        swap = "UPDATE receipts SET proposal = ?2 + ?3 - proposal WHERE room = ?1 AND proposal IN (?2, ?3)"
        room.query(swap, proposal.number, heirs[0].number)
    room.put(proposal.replace(hidden=True, number=heirs[0].number if heirs else proposal.number))


def _add_copies(room: Room, workshop: Workshop, copies: Sequence[Proposal]) -> None:
    """Under new numbers, unless they were copied before."""
    there = {each.replace(number=0, hidden=False) for each in workshop.proposals}
    new = [copy for copy in copies if copy.replace(number=0) not in there]
    for number, copy in enumerate(new, len(workshop.proposals) + 1):
        room.add(copy.replace(number=number))


def _move(room: Room, workshop: Workshop, moved: Sequence[Proposal], to: Edition) -> None:
    """They leave the shortlist if that edition has its own."""
    for proposal in moved:
        room.put(proposal)
    if any(workshop.proposal(number).edition == to.number for number in workshop.about.shortlist):
        kept = set(workshop.about.shortlist) - {each.number for each in moved}
        room.describe(workshop.about.replace(shortlist=sorted(kept)))


def _goes_on(workshop: Workshop, board: agenda.Board, poll: Poll) -> bool:
    """Unless the facilitator has changed the shortlist or the kind of vote. Hiding a proposal changes neither."""
    shown = {each.number for each in board.proposals}
    listed = shown.intersection(workshop.about.shortlist)
    return poll.consent == workshop.about.consent and listed in (set(), shown.intersection(poll.choices))


class Chair(Seat):
    @contextmanager
    def _facilitating(self, write: bool = True, bulky: bool = False) -> Iterator[tuple[Room, Workshop]]:
        with self.host.entered(self.key, write, bulky=bulky) as (room, workshop, me):
            if me.number != FACILITATOR:
                raise NotAllowedError(ONLY_FACILITATOR)
            yield room, workshop

    def _describe(self, **fields: Any) -> None:
        with self._facilitating() as (room, workshop):
            room.describe(workshop.about.replace(**fields))

    # The room

    def set_door(self, is_open: bool) -> None:
        self._describe(door_open=is_open)

    def set_stage(self, stage: Stage | None) -> None:
        """Vote opens the vote, and Agree counts it. Going back keeps the ballots."""
        with self._facilitating(write=False) as (_, workshop):
            staged = workshop.about.stage is not None
        if stage == "vote" and staged:
            self.open_vote()
        elif stage == "agree" and staged and workshop.open_poll:
            self.close_vote()
        else:
            self._describe(stage=stage if stage != "vote" or workshop.open_poll else "compare")

    def set_topic(self, tool: str, question: str = "") -> None:
        with self._facilitating() as (room, workshop):
            if workshop.open_poll:
                raise NotAllowedError(STILL_OPEN)
            if Topic(tool, question) not in agenda.topics(workshop):
                raise InputError(NOT_THERE)
            room.describe(workshop.about.replace(topic=Topic(tool, question)))

    def set_panel(self, panel: Panel) -> None:
        self._describe(panel=panel)

    def set_tools(self, names: Sequence[str]) -> None:
        with self._facilitating() as (room, workshop):
            if not names or not all(map(workshop.has_model, names)):
                raise InputError(NOT_THERE if names else NO_TOOL)
            if workshop.open_poll and workshop.open_poll.tool not in names:
                raise NotAllowedError(STILL_OPEN)
            room.describe(workshop.about.replace(tools=names))

    def set_model(self, tool: str, model: Model, baseline: Value) -> None:
        """Earlier proposals stay on the edition that they were made on."""
        with self._facilitating(bulky=True) as (room, workshop):
            if workshop.open_poll and workshop.open_poll.tool == tool:
                raise NotAllowedError(STILL_OPEN)
            number = len(workshop.editions) + 1
            edition = Edition(number=number, tool=tool, model_json=model.to_json(), baseline_json=baseline.to_json())
            tools.named(tool).check(edition.model, edition.baseline)
            room.add(edition)

    def take_as(self, name: str, other: str) -> None:
        """For merging people's proposals. A name that is taken as itself stays apart."""
        with self._facilitating() as (room, workshop):
            room.describe(workshop.about.replace(same={**workshop.about.same, name: other}))

    def forget_names(self) -> None:
        self._describe(same={})

    def export(self) -> str:
        with self._facilitating(write=False) as (_, workshop):
            if workshop.open_poll:
                raise NotAllowedError(STILL_OPEN)
        return workshop.to_json()

    def delete(self) -> None:
        with self._facilitating() as (room, _):
            room.query("DELETE FROM rooms WHERE id = ?1")
        self.host.store.forget()

    # Its people

    def enter_person(self, nickname: str, group: str) -> int:
        with self._facilitating() as (room, workshop):
            room.add(person := Person(phoneless=True, **named_person(workshop, len(workshop.people), nickname, group)))
            return person.number

    def free_seat(self, number: int) -> None:
        """For somebody who has lost their key. Their ballot goes, since whoever takes the seat would see it."""
        with self._facilitating() as (room, workshop):
            if not FACILITATOR < number < len(workshop.people):
                raise InputError(NOT_THERE)
            room.forget(number, "keys", "browsers", "ballots")
            room.put(workshop.people[number].replace(phoneless=False))
            voting.recount(room, workshop.open_poll)

    def remove_person(self, number: int) -> None:
        """Their key stops working, their ballot goes, and their proposals are hidden."""
        with self._facilitating() as (room, workshop):
            if not FACILITATOR < number < len(workshop.people):
                raise InputError(NOT_THERE)
            room.put(workshop.people[number].replace(removed=True))
            room.forget(number, "keys", "browsers", "claims", "ballots", "drafts")
            voting.recount(room, workshop.open_poll)
            for proposal in reversed(workshop.proposals):
                if proposal.person == number and not proposal.hidden:
                    _hide(room, room.read(), proposal)

    def claims(self) -> list[Claim]:
        with self._facilitating(write=False) as (room, workshop):
            asked = room.query("SELECT hash, person FROM claims WHERE room = ?1 ORDER BY rowid")
            return [Claim(ticket, guards.claim_number(ticket), workshop.people[person]) for ticket, person in asked]

    def answer_claim(self, ticket: str, confirmed: bool) -> None:
        with self._facilitating() as (room, workshop):
            found = room.query("SELECT person, browser FROM claims WHERE room = ?1 AND hash = ?2", ticket)
            room.query("DELETE FROM claims WHERE room = ?1 AND hash = ?2", ticket)
            for person, browser in found:
                if confirmed and workshop.people[person] in vacant(room, workshop):
                    room.query("INSERT INTO keys VALUES (?2, ?1, ?3)", ticket, person)
                    room.reserve(browser, person)
                    room.forget(person, "claims")
                    room.put(workshop.people[person].replace(left=False))
            room.touch()

    # Its proposals

    def hide(self, number: int, hidden: bool = True, sender: int | None = None) -> None:
        """With its `sender`, asking twice does not hide the proposal that has taken over the number."""
        with self._facilitating() as (room, workshop):
            if sender not in (None, _proposal(workshop, number).person):
                return
            if hidden:
                _hide(room, workshop, _proposal(workshop, number))
            else:
                room.put(_proposal(workshop, number).replace(hidden=False))

    def shortlist(self, number: int, wanted: bool = True) -> None:
        with self._facilitating() as (room, workshop):
            board = agenda.board_of(workshop, _proposal(workshop, number))
            if not (idea := board.idea_of(number)) or idea.number == TODAY:
                raise InputError(NOT_THERE)
            others = [each.number for each in board.shortlist if each.number != idea.number]
            if not wanted and not others:
                raise InputError(say("A shortlist needs one proposal. Put another on it first."))
            room.describe(_shortlisting(workshop.about, board, others + [idea.number] * wanted))

    def add_best(self, edition: int, scenario: Value, title: str, reason: str) -> int:
        """Baraza's own plan."""
        with self._facilitating() as (room, workshop):
            plan = checked(workshop, edition, scenario)
            for each in workshop.proposals:
                if each.by_baraza and (each.edition, each.scenario_json) == (edition, plan):
                    room.put(each.replace(hidden=False))
                    return each.number
            proposal = Proposal(
                number=len(workshop.proposals) + 1,
                person=FACILITATOR,
                edition=edition,
                title=title,
                comment=reason,
                scenario_json=plan,
                self_named=True,
                by_baraza=True,
            )
            room.add(proposal)
            return proposal.number

    def bring_over(self, edition: int) -> int:
        """Moves its proposals to the newest edition, or copies them if it was voted on. Returns how many do not fit."""
        with self._facilitating() as (room, workshop):
            if not 0 < edition <= len(workshop.editions):
                raise InputError(NOT_THERE)
            tool = tools.named(workshop.edition(edition).tool)
            newest, copies = workshop.current(tool.name), []
            waiting = [x for x in workshop.proposals if x.edition == edition and not x.hidden and not x.by_baraza]
            for proposal in waiting:
                with suppress(BarazaError):
                    plan = checked(workshop, newest.number, workshop.scenario(proposal))
                    copies.append(proposal.replace(edition=newest.number, scenario_json=plan))
            if any(agenda.poll_board(workshop, poll).edition.number == edition for poll in workshop.polls):
                _add_copies(room, workshop, copies)
            else:
                _move(room, workshop, copies, newest)
            return len(waiting) - len(copies)

    # Its vote

    def seek_consent(self, consent: bool) -> None:
        self._describe(consent=consent)

    def open_vote(self, late: int | None = None) -> int:
        """Between today and the shortlist. An open vote goes on, or starts again with a proposal that came `late`."""
        with self._facilitating() as (room, workshop):
            board, about = agenda.current_board(workshop), workshop.about
            added = [idea for idea in agenda.too_late(workshop) if idea.number == late]
            if workshop.open_poll and not added and _goes_on(workshop, board, workshop.open_poll):
                poll = workshop.open_poll.number
            else:
                numbers = sorted({idea.number for idea in (*board.shortlist, *added)})
                about = _shortlisting(about, board, numbers)
                poll = voting.begin(room, workshop, board.topic.tool, numbers)
            room.describe(about.replace(stage="vote", topic=board.topic) if about.stage else about)
        self.host.store.forget()
        return poll

    def enter_tally(self, tally: Tally) -> None:
        with self._facilitating() as (room, workshop):
            room.put(voting.with_tally(_open_poll(workshop), tally))

    def close_vote(self) -> None:
        with self._facilitating() as (room, workshop):
            board = agenda.poll_board(workshop, _open_poll(workshop))
            about = workshop.about.replace(topic=board.topic)
            if voting.end(room, workshop, _open_poll(workshop)):
                about = about.replace(taken={key: choice for key, choice in about.taken.items() if key != board.key})
            room.describe(about.replace(stage="agree") if about.stage else about.replace(panel="result"))
        self.host.store.forget()

    def discard_vote(self) -> None:
        with self._facilitating() as (room, workshop):
            voting.discard(room, _open_poll(workshop))
            if workshop.about.stage == "vote":
                room.describe(workshop.about.replace(stage="compare"))
        self.host.store.forget()

    # Its record

    def take(self, choice: int) -> None:
        """What the meeting settled on, after a tie, without a vote, or against it."""
        with self._facilitating() as (room, workshop):
            board = agenda.current_board(workshop)
            if choice not in (TODAY, *(each.number for each in board.proposals)):
                raise InputError(NOT_THERE)
            room.describe(workshop.about.replace(taken={**workshop.about.taken, board.key: choice}))

    def record_agreement(self, text: str, seen: str | None = None) -> None:
        """`seen` is the agreement that this device was showing, which is the only one that it may replace."""
        with self._facilitating() as (room, workshop):
            if seen not in (None, workshop.about.agreement):
                raise NotAllowedError(say("Another device has just recorded an agreement. Read it, then record yours."))
            room.describe(workshop.about.replace(agreement=text.strip()))

    def record_meeting(self, place: str, day: date | None, others: str) -> None:
        self._describe(place=tidy(place), day=day, others=tidy(others))

    def record_action(self, what: str, who: str, when: str, kept: bool = True) -> None:
        if not all(map(tidy, (what, who, when))):
            raise InputError(say("An action needs what, who and by when."))
        with self._facilitating() as (room, workshop):
            action = Action(what=tidy(what), who=tidy(who), when=tidy(when))
            others = [each for each in workshop.about.actions if each != action]
            room.describe(workshop.about.replace(actions=others + [action] * kept))
