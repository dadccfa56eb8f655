"""What the holder of a key may do. Each call checks the key anew, in the transaction that acts on it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Annotated, Literal

from pydantic import Field

from baraza import tools
from baraza.engine.errors import InputError, NoAnswerError, say
from baraza.engine.names import tidy
from baraza.engine.values import Model, Note, Value
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import Host, new_person
from baraza.workshop.records import (
    FACILITATOR,
    LARGEST_SCENARIO,
    TODAY,
    Edition,
    Number,
    Person,
    Poll,
    Proposal,
    ToolName,
    Workshop,
)
from baraza.workshop.room import Room
from baraza.workshop.voting import counted

ONLY_FACILITATOR = say("Only the facilitator can do this.")
OWN_MODEL = 0  # in place of a draft's edition: the work is in the person's own place
NOT_THERE = say("That is not in this workshop.")


class Draft(Value):
    version: Literal[1] = 1
    tool: ToolName
    edition: Number
    scenario_json: Annotated[str, Field(max_length=LARGEST_SCENARIO)]
    title: Note = ""
    comment: Note = ""


@dataclass(frozen=True)
class View:
    code: str
    revision: int
    me: Person
    workshop: Workshop  # for a participant, with hidden proposals blanked
    my_choice: int | None  # in the open vote

    @property
    def facilitates(self) -> bool:
        return self.me.number == FACILITATOR


def _blanked(workshop: Workshop) -> Workshop:
    if not any(proposal.hidden for proposal in workshop.proposals):
        return workshop
    blank = {"title": "–", "comment": "", "scenario_json": "{}", "person": FACILITATOR}
    return workshop.replace(proposals=[each.replace(**blank) if each.hidden else each for each in workshop.proposals])


def _acting(workshop: Workshop, me: Person, on_behalf_of: int | None) -> Person:
    if on_behalf_of is None:
        return me
    if me.number != FACILITATOR:
        raise NotAllowedError(ONLY_FACILITATOR)
    if not any(x.number == on_behalf_of and x.phoneless and not x.removed for x in workshop.people):
        raise NotAllowedError(say("The facilitator acts only for people without a phone."))
    return workshop.people[on_behalf_of]


def _recount(room: Room, poll: Poll) -> None:
    room.put(poll.replace(voters=room.query("SELECT count(*) FROM ballots WHERE room = ?1")[0][0]))


@dataclass(frozen=True)
class Seat:
    host: Host
    key: str = field(repr=False)

    def view(self) -> View:
        with self.host.entered(self.key) as (room, workshop, me):
            ballot = room.query("SELECT choice FROM ballots WHERE room = ?1 AND person = ?2", me.number)
            return View(
                *room.header,
                me,
                workshop if me.number == FACILITATOR else _blanked(workshop),
                ballot[0][0] if ballot else None,
            )

    def draft(self, tool: str) -> Draft | None:
        with self.host.entered(self.key) as (room, _, me):
            found = room.query("SELECT body FROM drafts WHERE room = ?1 AND person = ?2 AND tool = ?3", me.number, tool)
        return Draft.from_json(found[0][0]) if found else None

    def save_draft(self, draft: Draft) -> None:
        with self.host.entered(self.key, write=True, durable=False) as (room, workshop, me):
            known = any((x.number, x.tool) == (draft.edition, draft.tool) for x in workshop.editions)
            if not known and draft.edition != OWN_MODEL:
                raise InputError(NOT_THERE)
            room.query("REPLACE INTO drafts VALUES (?1, ?2, ?3, ?4)", me.number, draft.tool, draft.to_json())

    def propose(
        self, edition: int, scenario: Value, title: str, comment: str = "", on_behalf_of: int | None = None
    ) -> int:
        """Returns its number. The same proposal sent again, as after a lost answer, is stored once."""
        if not tidy(title):
            raise InputError(say("Give your proposal a name."))
        with self.host.entered(self.key, write=True) as (room, workshop, me):
            author = _acting(workshop, me, on_behalf_of)
            if not 0 < edition <= len(workshop.editions) or type(scenario) is not type(
                workshop.edition(edition).baseline
            ):
                raise InputError(NOT_THERE)
            basis = workshop.edition(edition)
            tools.named(basis.tool).check(
                basis.model, scenario := tools.named(basis.tool).under(basis.baseline, scenario)
            )
            proposal = Proposal(
                number=0,
                person=author.number,
                edition=edition,
                title=tidy(title),
                comment=comment.strip(),
                scenario_json=scenario.to_json(),
            )
            if sent := room.query("SELECT proposal FROM receipts WHERE room = ?1 AND token = ?2", proposal.digest):
                return int(sent[0][0])
            self.host.proposals.spend((room.number, author.number))
            room.add(proposal.replace(number=(number := len(workshop.proposals) + 1)))
            room.query("INSERT INTO receipts VALUES (?1, ?2, ?3, ?4)", author.number, proposal.digest, number)
            return number

    def vote(self, poll: int, choice: int, on_behalf_of: int | None = None) -> None:
        """A second vote replaces the first."""
        with self.host.entered(self.key, write=True) as (room, workshop, me):
            voter, current = _acting(workshop, me, on_behalf_of), workshop.open_poll
            if not current or current.number != poll:
                raise NotAllowedError(say("This vote is closed."))
            if voter.number == FACILITATOR:
                raise NotAllowedError(say("The facilitator does not vote."))
            if choice not in current.choices or (choice != TODAY and workshop.proposal(choice).hidden):
                raise InputError(NOT_THERE)
            room.query("REPLACE INTO ballots VALUES (?1, ?2, ?3)", voter.number, choice)
            _recount(room, current)

    @contextmanager
    def _facilitating(self) -> Iterator[tuple[Room, Workshop]]:
        with self.host.entered(self.key, write=True) as (room, workshop, me):
            if me.number != FACILITATOR:
                raise NotAllowedError(ONLY_FACILITATOR)
            yield room, workshop

    def set_door(self, is_open: bool) -> None:
        with self._facilitating() as (room, workshop):
            room.describe(workshop.about.replace(door_open=is_open))

    def record_agreement(self, text: str, seen: str | None = None) -> None:
        """`seen` is the agreement that this device was showing, which is the only one that it may replace."""
        with self._facilitating() as (room, workshop):
            if seen not in (None, workshop.about.agreement):
                raise NotAllowedError(say("Another device has just recorded an agreement. Read it, then record yours."))
            room.describe(workshop.about.replace(agreement=text.strip()))

    def take_as(self, name: str, other: str) -> None:
        """For merging people's proposals. A name that is taken as itself stays apart."""
        with self._facilitating() as (room, workshop):
            room.describe(workshop.about.replace(same={**workshop.about.same, name: other}))

    def forget_names(self) -> None:
        with self._facilitating() as (room, workshop):
            room.describe(workshop.about.replace(same={}))

    def set_model(self, tool: str, model: Model, baseline: Value) -> None:
        """Earlier proposals stay on the edition that they were made on."""
        with self._facilitating() as (room, workshop):
            edition = Edition(
                number=len(workshop.editions) + 1,
                tool=tool,
                model_json=model.to_json(),
                baseline_json=baseline.to_json(),
            )
            tools.named(tool).check(edition.model, edition.baseline)
            room.add(edition)

    def enter_person(self, nickname: str, group: str) -> int:
        with self._facilitating() as (room, workshop):
            return new_person(room, workshop, nickname, group, phoneless=True).number

    def remove_person(self, number: int) -> None:
        """Their key stops working, their ballot goes, and their proposals are hidden."""
        with self._facilitating() as (room, workshop):
            if not FACILITATOR < number < len(workshop.people):
                raise InputError(NOT_THERE)
            room.put(workshop.people[number].replace(removed=True))
            for table in ("keys", "ballots", "drafts"):
                room.query(f"DELETE FROM {table} WHERE room = ?1 AND person = ?2", number)
            for proposal in workshop.proposals:
                if proposal.person == number:
                    room.put(proposal.replace(hidden=True))
            if workshop.open_poll:
                _recount(room, workshop.open_poll)

    def hide(self, number: int, hidden: bool = True) -> None:
        with self._facilitating() as (room, workshop):
            if not 0 < number <= len(workshop.proposals):
                raise InputError(NOT_THERE)
            room.put(workshop.proposal(number).replace(hidden=hidden))

    def open_vote(self, tool: str, question: str | None = None) -> int:
        """Between today and the proposals now shown for this tool, or for one of its questions."""
        with self._facilitating() as (room, workshop):
            if workshop.open_poll:
                raise NotAllowedError(say("Close the open vote first."))
            if not (shown := workshop.shown(tool) if question is None else workshop.by_question(tool).get(question)):
                raise NoAnswerError(say("There are no proposals to vote on yet."))
            room.add(
                poll := Poll(number=len(workshop.polls) + 1, tool=tool, choices=[TODAY, *(x.number for x in shown)])
            )
            return poll.number

    def close_vote(self) -> None:
        """Only the counts are kept."""
        with self._facilitating() as (room, workshop):
            if not (poll := workshop.open_poll):
                raise NotAllowedError(say("This vote is closed."))
            ballots = room.query("DELETE FROM ballots WHERE room = ?1 RETURNING person, choice")
            room.put(counted(poll, [(workshop.people[person].group, choice) for person, choice in ballots]))
        self.host.store.forget()

    def export(self) -> str:
        with self._facilitating() as (_, workshop):
            if workshop.open_poll:
                raise NotAllowedError(say("Close the open vote first."))
        return workshop.to_json()

    def delete(self) -> None:
        with self._facilitating() as (room, _):
            room.query("DELETE FROM rooms WHERE id = ?1")
        self.host.store.forget()
