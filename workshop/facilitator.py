"""What only the facilitator may do. `states.py` says when."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from datetime import date
from typing import Any, NamedTuple

from baraza import tools
from baraza.engine.errors import BarazaError, InputError, LimitError, say
from baraza.engine.names import tidy
from baraza.engine.values import Model, Value
from baraza.workshop import agenda, agreements, guards, hiding, tallies, voting
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import NO_TOOL, named_person, vacant
from baraza.workshop.participant import NOT_THERE, ONLY_FACILITATOR, Participant, checked, poll_taking_votes
from baraza.workshop.records import (
    FACILITATOR,
    MOST_SHORTLISTED,
    TODAY,
    About,
    Action,
    Counting,
    Edition,
    Event,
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
from baraza.workshop.states import Act, goes_ahead

AGREED = say("The meeting agreed on this proposal. Change the agreement before you hide it.")


class Claim(NamedTuple):
    """A phone's request for a vacant seat, which waits for the facilitator's answer."""

    ticket: str  # the hash of the key that is asking
    number: int  # that its phone shows
    person: Person


def _proposal(workshop: Workshop, number: int) -> Proposal:
    if not 0 < number <= len(workshop.proposals):
        raise InputError(NOT_THERE)
    return workshop.proposal(number)


def _require_no_vote_on(workshop: Workshop, tool: str) -> None:
    if workshop.open_poll and workshop.open_poll.tool == tool:
        goes_ahead(Act.MOVE_ON, workshop)


def _shortlisting(about: About, board: agenda.Board, numbers: Sequence[int]) -> About:
    """Return the description with these numbers as this board's shortlist. Other boards keep theirs."""
    if len(set(numbers)) > MOST_SHORTLISTED and len(set(numbers)) >= len(board.shortlist):
        raise LimitError(say("A shortlist holds {count} at most. Take one off first.", count=MOST_SHORTLISTED))
    elsewhere = set(about.shortlist) - {each.number for each in board.proposals}
    return about.replace(shortlist=sorted(elsewhere | set(numbers)))


def _add_copies(room: Room, workshop: Workshop, copies: Sequence[Proposal]) -> None:
    """Add the copies under new numbers, unless they were copied before."""
    there = {each.replace(number=0, hidden=False) for each in workshop.proposals}
    new = [copy for copy in copies if copy.replace(number=0) not in there]
    for number, copy in enumerate(new, len(workshop.proposals) + 1):
        room.add(copy.replace(number=number))


def _move(room: Room, workshop: Workshop, moved: Sequence[Proposal], to: Edition) -> None:
    """Store proposals on a newer edition. They leave the shortlist if that edition has its own."""
    for proposal in moved:
        room.put(proposal)
    if any(workshop.proposal(number).edition == to.number for number in workshop.about.shortlist):
        kept = set(workshop.about.shortlist) - {each.number for each in moved}
        room.describe(workshop.about.replace(shortlist=sorted(kept)))


def _is_decided(workshop: Workshop, edition: int) -> bool:
    """Whether a vote or an agreement rests on this edition's proposals."""
    voted = [agenda.poll_board(workshop, poll).edition.number for poll in workshop.polls]
    agreed = [each.edition for each in workshop.about.agreements if each.choice]
    return edition in voted + agreed


def _begin(room: Room, workshop: Workshop, about: About, numbers: Sequence[int]) -> int:
    """Open a vote between today and these proposals, which become the shortlist. The room goes to it."""
    board = agenda.current_board(workshop)
    about = _shortlisting(about, board, numbers)
    poll = voting.begin(room, workshop, board.topic.tool, numbers)
    room.describe(about.replace(stage="vote", topic=board.topic) if about.stage else about)
    return poll


def _shortlisted(workshop: Workshop) -> list[int]:
    return [idea.number for idea in agenda.current_board(workshop).shortlist]


def _last_vote(workshop: Workshop) -> Poll:
    return agenda.votes_on(workshop, agenda.current_board(workshop).topic)[-1]


def _after_dropping(about: About, poll: Poll) -> About:
    """Return the description with the drop in its history, unless nothing has happened in that vote."""
    if poll.turnout or any(event.poll == poll.number for event in about.history):
        return about.after(Event(kind="dropped", poll=poll.number, count=poll.turnout))
    return about


def _enter(room: Room, workshop: Workshop, poll: Poll, tally: Tally) -> None:
    """Store a count of hands or paper in the open vote."""
    if len(tally.votes) != len(poll.choices):
        raise InputError(NOT_THERE)
    if any(votes and workshop.is_hidden(choice) for choice, votes in zip(poll.choices, tally.votes, strict=True)):
        raise InputError(NOT_THERE)
    room.put(tallies.with_tally(poll, tally))


class Facilitator(Participant):
    """The holder of a facilitator's key. Every method refuses any other key."""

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
        """Choose what the room looks at. It neither opens nor closes a vote."""
        self._describe(stage=stage)

    def set_topic(self, tool: str, question: str = "") -> None:
        """Turn the meeting to one tool and one of its questions."""
        with self._facilitating() as (room, workshop):
            goes_ahead(Act.MOVE_ON, workshop)
            if Topic(tool, question) not in agenda.topics(workshop):
                raise InputError(NOT_THERE)
            room.describe(workshop.about.replace(topic=Topic(tool, question)))

    def set_panel(self, panel: Panel) -> None:
        self._describe(panel=panel)

    def set_tools(self, names: Sequence[str]) -> None:
        """Choose the tools that the meeting uses. It needs at least one, and each must have a model in the room."""
        with self._facilitating() as (room, workshop):
            if not names or not all(map(workshop.has_model, names)):
                raise InputError(NOT_THERE if names else NO_TOOL)
            if workshop.open_poll and workshop.open_poll.tool not in names:
                goes_ahead(Act.MOVE_ON, workshop)
            room.describe(workshop.about.replace(tools=names))

    def set_model(self, tool: str, model: Model, baseline: Value) -> None:
        """Give the room a new edition of a tool's model, with the assumptions in `baseline`.

        Earlier proposals stay on the edition that they were made on.
        """
        with self._facilitating(bulky=True) as (room, workshop):
            _require_no_vote_on(workshop, tool)
            number = len(workshop.editions) + 1
            edition = Edition(number=number, tool=tool, model_json=model.to_json(), baseline_json=baseline.to_json())
            tools.named(tool).check(edition.model, edition.baseline)
            room.add(edition)

    def take_as(self, name: str, other: str) -> None:
        """Take one name as another when people's proposals are merged. A name taken as itself stays apart."""
        with self._facilitating() as (room, workshop):
            room.describe(workshop.about.replace(same={**workshop.about.same, name: other}))

    def forget_names(self) -> None:
        self._describe(same={})

    def export(self) -> str:
        """Return the whole workshop as JSON."""
        with self._facilitating(write=False) as (_, workshop):
            goes_ahead(Act.MOVE_ON, workshop)
        return workshop.to_json()

    def delete(self) -> None:
        """Delete the workshop and all that it holds."""
        with self._facilitating() as (room, _):
            room.query("DELETE FROM rooms WHERE id = ?1")
        self.host.store.forget()

    # Its people

    def enter_person(self, nickname: str, group: str) -> int:
        """Add somebody without a phone, and return their number."""
        with self._facilitating() as (room, workshop):
            person = Person(phoneless=True, **named_person(workshop, len(workshop.people), nickname, group))
            room.add(person)
            return person.number

    def free_seat(self, number: int) -> None:
        """Free the seat of somebody who has lost their key.

        Their ballot goes, since whoever takes the seat would see it.
        """
        with self._facilitating() as (room, workshop):
            if not FACILITATOR < number < len(workshop.people):
                raise InputError(NOT_THERE)
            room.forget(number, "keys", "browsers", "ballots")
            room.put(workshop.people[number].replace(phoneless=False))
            voting.recount(room, workshop.open_poll)

    def remove_person(self, number: int) -> None:
        """Put somebody out of the room.

        Their key stops working, their ballot goes, and their proposals are hidden, except one that was agreed on.
        """
        with self._facilitating() as (room, workshop):
            if not FACILITATOR < number < len(workshop.people):
                raise InputError(NOT_THERE)
            room.put(workshop.people[number].replace(removed=True))
            room.forget(number, "keys", "browsers", "claims", "ballots", "drafts")
            voting.recount(room, workshop.open_poll)
            for proposal in reversed(workshop.proposals):
                if proposal.person == number:
                    now = room.read()
                    if hiding.at_stake(now, proposal) != "agreed":
                        hiding.hide(room, now, proposal)

    def claims(self) -> list[Claim]:
        """Return the requests to take a seat back that wait for an answer, oldest first."""
        with self._facilitating(write=False) as (room, workshop):
            asked = room.query("SELECT hash, person FROM claims WHERE room = ?1 ORDER BY rowid")
            return [Claim(ticket, guards.claim_number(ticket), workshop.people[person]) for ticket, person in asked]

    def answer_claim(self, ticket: str, confirmed: bool) -> None:
        """Confirm or refuse somebody's request to take a seat back. If confirmed, their key opens that seat."""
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
        """Hide a proposal, or show it again.

        With its `sender`, asking twice does not hide the proposal that has taken over the number.
        """
        with self._facilitating() as (room, workshop):
            proposal = _proposal(workshop, number)
            if sender not in (None, proposal.person):
                return
            if not hidden:
                hiding.show_again(room, workshop, proposal)
            elif hiding.at_stake(workshop, proposal) == "agreed":
                raise NotAllowedError(AGREED)
            else:
                hiding.hide(room, workshop, proposal)

    def shortlist(self, number: int, wanted: bool = True) -> None:
        """Put a proposal on the shortlist, or take it off."""
        with self._facilitating() as (room, workshop):
            board = agenda.board_of(workshop, _proposal(workshop, number))
            idea = board.idea_of(number)
            if not idea or idea.number == TODAY:
                raise InputError(NOT_THERE)
            numbers = [listed.number for listed in board.shortlist if listed.number != idea.number]
            if wanted:
                numbers.append(idea.number)
            if not numbers:
                raise InputError(say("A shortlist needs one proposal. Put another on it first."))
            room.describe(_shortlisting(workshop.about, board, numbers))

    def add_best(self, edition: int, scenario: Value, title: str, reason: str) -> int:
        """Add Baraza's own plan as a proposal, and return its number."""
        with self._facilitating() as (room, workshop):
            plan = checked(workshop, edition, scenario)
            for each in workshop.proposals:
                if each.by_baraza and (each.edition, each.scenario_json) == (edition, plan):
                    hiding.show_again(room, workshop, each)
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
        """Move an edition's proposals to the newest edition, and return how many do not fit it.

        They are copied, and not moved, if a vote or an agreement rests on them.
        """
        with self._facilitating() as (room, workshop):
            if not 0 < edition <= len(workshop.editions):
                raise InputError(NOT_THERE)
            tool = tools.named(workshop.edition(edition).tool)
            _require_no_vote_on(workshop, tool.name)
            newest = workshop.current(tool.name)
            on_edition = [proposal for proposal in workshop.proposals if proposal.edition == edition]
            waiting = [proposal for proposal in on_edition if not proposal.hidden and not proposal.by_baraza]
            copies = []
            for proposal in waiting:
                with suppress(BarazaError):
                    plan = checked(workshop, newest.number, workshop.scenario(proposal))
                    copies.append(proposal.replace(edition=newest.number, scenario_json=plan))
            if _is_decided(workshop, edition):
                _add_copies(room, workshop, copies)
            else:
                _move(room, workshop, copies, newest)
            return len(waiting) - len(copies)

    # Its vote

    def seek_consent(self, consent: bool) -> None:
        """Choose the kind of the next vote: to mark all that one could live with, or one choice each."""
        self._describe(consent=consent)

    def open_vote(self) -> int:
        """Open the first vote on the room's topic, between today and the shortlist, and return its number."""
        with self._facilitating() as (room, workshop):
            if goes_ahead(Act.OPEN, workshop):
                return _begin(room, workshop, workshop.about, _shortlisted(workshop))
            return (workshop.open_poll or _last_vote(workshop)).number

    def vote_again(self, after: int) -> None:
        """Open a new vote on a topic whose last counted vote has the number `after`. Both stay in the record."""
        with self._facilitating() as (room, workshop):
            if goes_ahead(Act.VOTE_AGAIN, workshop) and _last_vote(workshop).number == after:
                about = workshop.about.after(Event(kind="repeated", poll=after))
                _begin(room, workshop, about, _shortlisted(workshop))

    def restart_vote(self, late: int | None = None) -> None:
        """Start the open vote again, and discard its ballots.

        It takes the shortlist and the kind of vote as they now are, and a proposal that came `late`.
        """
        with self._facilitating() as (room, workshop):
            if not goes_ahead(Act.RESTART, workshop):
                return
            poll = poll_taking_votes(workshop)
            added = [idea.number for idea in agenda.too_late(workshop) if idea.number == late]
            if not added and not agenda.ballot_is_outdated(workshop, poll):
                return
            about = workshop.about
            if poll.turnout:
                about = about.after(Event(kind="restarted", poll=poll.number, count=poll.turnout))
            _begin(room, workshop, about, sorted({*_shortlisted(workshop), *added}))
        self.host.store.forget()

    def enter_tally(self, tally: Tally) -> None:
        """Enter a whole count of hands or paper ballots in the open vote."""
        with self._facilitating() as (room, workshop):
            _enter(room, workshop, poll_taking_votes(workshop), tally)

    def count_votes(self, poll: int, counting: Counting, choice: int, count: int) -> None:
        """Enter the hands or paper ballots for one choice."""
        with self._facilitating() as (room, workshop):
            current = poll_taking_votes(workshop, poll)
            if choice not in current.choices:
                raise InputError(NOT_THERE)
            _enter(room, workshop, current, tallies.with_votes(current, counting, choice, count))

    def count_voters(self, poll: int, counting: Counting, count: int) -> None:
        """Enter how many people took part in a count in which each may mark several choices."""
        with self._facilitating() as (room, workshop):
            current = poll_taking_votes(workshop, poll)
            room.put(tallies.with_tally(current, tallies.of_kind(current, counting).replace(voters=count)))

    def close_vote(self, poll: int | None = None) -> None:
        """Close the open vote, and count it.

        With the number of the `poll`, a click that arrives late cannot close a later vote.
        """
        with self._facilitating() as (room, workshop):
            if not goes_ahead(Act.CLOSE, workshop):
                return
            current = poll_taking_votes(workshop)
            if poll not in (None, current.number):
                return
            about = workshop.about.replace(topic=agenda.poll_topic(workshop, current))
            closed = voting.end(room, workshop, current)
            if closed:
                about = about.after(Event(kind="closed", poll=closed.number, count=closed.voters))
            else:
                about = _after_dropping(about, current)
            room.describe(about.replace(stage="agree") if about.stage else about.replace(panel="result"))
        self.host.store.forget()

    def discard_vote(self, poll: int | None = None) -> None:
        """Drop the open vote without counting it."""
        with self._facilitating() as (room, workshop):
            if not goes_ahead(Act.DROP, workshop):
                return
            current = poll_taking_votes(workshop)
            if poll not in (None, current.number):
                return
            voting.discard(room, current)
            about = _after_dropping(workshop.about, current)
            room.describe(about.replace(stage="compare") if about.stage == "vote" else about)
        self.host.store.forget()

    def correct_count(self, seen: Poll, wrong: Tally, right: Tally) -> None:
        """Correct the topic's last vote. Nothing happens if it has changed since it was `seen`."""
        with self._facilitating() as (room, workshop):
            if not goes_ahead(Act.CORRECT, workshop) or _last_vote(workshop) != seen or wrong == right:
                return
            if not len(wrong.votes) == len(right.votes) == len(seen.choices):
                raise InputError(NOT_THERE)
            corrected = voting.kept_secret(tallies.corrected(seen, wrong, right))
            if corrected == seen:
                return
            is_secret = any(not tally.votes for tally in (*seen.tallies, *corrected.tallies))
            totals = () if is_secret else seen.overall
            room.put(corrected)
            event = Event(
                kind="corrected",
                poll=seen.number,
                count=seen.voters,
                count_after=corrected.voters,
                choices=seen.winners,
                votes=totals,
            )
            room.describe(workshop.about.after(event))

    # Its record

    def take(self, choice: int | None) -> None:
        """Record the choice that the meeting settles on for the room's topic, whatever the vote said.

        None takes it back.
        """
        with self._facilitating() as (room, workshop):
            agreement = agreements.draft(workshop)
            edition = agenda.current_board(workshop).edition.number
            if choice:
                proposal = _proposal(workshop, choice)
                if proposal.hidden or agenda.topic_of(workshop, proposal) != agreement.topic:
                    raise InputError(NOT_THERE)
                edition = proposal.edition
            room.describe(agreements.recorded(workshop, agreement.replace(choice=choice, edition=edition)))

    def record_agreement(self, text: str, seen: str | None = None) -> None:
        """Record the words that were agreed on the room's topic.

        `seen` is what this device showed, which is all that it may replace.
        """
        with self._facilitating() as (room, workshop):
            agreement = agreements.draft(workshop)
            if seen is not None and agreement.text not in (seen, text.strip()):
                raise NotAllowedError(say("Another device has just recorded an agreement. Read it, then record yours."))
            room.describe(agreements.recorded(workshop, agreement.replace(text=text.strip())))

    def record_meeting(self, place: str, day: date | None, others: str) -> None:
        """Record where and when the meeting was held, and who took part without being entered."""
        self._describe(place=tidy(place), day=day, others=tidy(others))

    def record_action(self, what: str, who: str, when: str, kept: bool = True) -> None:
        """Add an action to the record, or remove it if it is not `kept`."""
        if not all(map(tidy, (what, who, when))):
            raise InputError(say("An action needs what, who and by when."))
        with self._facilitating() as (room, workshop):
            action = Action(what=tidy(what), who=tidy(who), when=tidy(when))
            actions = [each for each in workshop.about.actions if each != action]
            if kept:
                actions.append(action)
            room.describe(workshop.about.replace(actions=actions))
