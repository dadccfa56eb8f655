"""Hiding a proposal, and what that does to the votes for it."""

from typing import Literal

from baraza.workshop import agenda, voting
from baraza.workshop.records import Event, Poll, Proposal, Workshop
from baraza.workshop.room import Room

# "open" does not say whether anybody chose the proposal, since that would give away the running count.
Stake = Literal["agreed", "open", "counted"]


def _heir(workshop: Workshop, proposal: Proposal) -> Proposal | None:
    """Return an equal proposal of somebody else's, if there is one.

    It takes over the hidden one's number, and so stays on the shortlist and the ballot.
    """
    idea = agenda.idea_of(workshop, proposal.number)
    if not idea or idea.number != proposal.number:
        return None
    in_the_record = agenda.numbers_in_the_record(workshop)
    others = [each for each in idea.proposals if each.person != proposal.person and each.number not in in_the_record]
    return others[0] if others else None


def _counted_for(workshop: Workshop, number: int) -> list[Poll]:
    """Return the counted votes in which this proposal got any votes."""
    closed = [poll for poll in workshop.polls if not poll.open and number in poll.choices]
    return [poll for poll in closed if poll.overall[poll.choices.index(number)]]


def at_stake(workshop: Workshop, proposal: Proposal) -> Stake | None:
    """What hiding it would touch: an agreement, the open vote's ballots, a counted vote, or nothing."""
    if proposal.hidden or proposal.number not in agenda.numbers_in_the_record(workshop) or _heir(workshop, proposal):
        return None
    if any(each.choice == proposal.number for each in workshop.about.agreements):
        return "agreed"
    poll = workshop.open_poll
    if poll and poll.turnout and proposal.number in poll.choices:
        return "open"
    if _counted_for(workshop, proposal.number):
        return "counted"
    return None


def hide(room: Room, workshop: Workshop, proposal: Proposal) -> None:
    """Hide a proposal, and record what that does to a vote.

    The open vote's ballots for it are withdrawn. A counted vote keeps its counts.
    """
    if proposal.hidden:
        return
    heir = _heir(workshop, proposal)
    if heir:
        room.put(heir.replace(number=proposal.number))
        room.put(proposal.replace(hidden=True, number=heir.number))
        swap = "UPDATE receipts SET proposal = ?2 + ?3 - proposal WHERE room = ?1 AND proposal IN (?2, ?3)"
        room.query(swap, proposal.number, heir.number)
        return

    about = workshop.about
    for poll in _counted_for(workshop, proposal.number):
        about = about.after(Event(kind="hidden", poll=poll.number, choices=[proposal.number]))
    open_poll = workshop.open_poll
    if open_poll and open_poll.turnout and proposal.number in open_poll.choices:
        count = voting.withdraw(room, open_poll, proposal.number)
        about = about.after(Event(kind="withdrawn", poll=open_poll.number, choices=[proposal.number], count=count))
    room.put(proposal.replace(hidden=True))
    room.describe(about)


def show_again(room: Room, workshop: Workshop, proposal: Proposal) -> None:
    """Undo the hiding, and record that if the hiding is in the record. Withdrawn votes do not come back."""
    room.put(proposal.replace(hidden=False))
    is_recorded_as_hidden = False
    for event in workshop.about.history:
        if event.kind in ("hidden", "withdrawn", "shown") and proposal.number in event.choices:
            is_recorded_as_hidden = event.kind != "shown"
    if is_recorded_as_hidden:
        room.describe(workshop.about.after(Event(kind="shown", choices=[proposal.number])))
