"""Opening and counting a vote so that it does not tell how anybody voted."""

import time
from collections import Counter
from collections.abc import Collection, Sequence

from baraza.engine.errors import InputError, NoAnswerError, say
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.records import TODAY, Count, Poll, Tally, Workshop
from baraza.workshop.room import Room

SMALLEST_GROUP = 5
CLOSED = say("This vote is closed.")


def ballot_of(poll: Poll, marks: Collection[int]) -> int:
    """As it is stored: the choice, or where several may be marked, a bit for each."""
    if not poll.consent:
        return next(iter(marks))
    return sum(1 << place for place, choice in enumerate(poll.choices) if choice in marks)


def marks_of(poll: Poll, ballot: int) -> tuple[int, ...]:
    return tuple(x for place, x in enumerate(poll.choices) if ballot >> place & 1) if poll.consent else (ballot,)


def counted(poll: Poll, ballots: Sequence[tuple[str, int]]) -> Poll:
    """The poll closed, from each ballot and its group. Which marks went together is not kept."""
    sizes = Counter(group for group, _ in ballots)
    votes = Counter((group, choice) for group, ballot in ballots for choice in marks_of(poll, ballot))
    shown = sorted(
        (group for group in sizes if sizes[group] >= SMALLEST_GROUP), key=lambda group: (-sizes[group], group)
    )
    # The groups left out can be had by subtraction, so together they must be large enough too.
    rest, by_hand = len(ballots) - sum(sizes[group] for group in shown), [tally.voters for tally in poll.tallies]
    if shown and (rest or min(by_hand, default=SMALLEST_GROUP)) < SMALLEST_GROUP:
        shown.pop()
    return poll.replace(
        open=False,
        voters=len(ballots) + sum(tally.voters for tally in poll.tallies),
        overall=[
            sum(votes[group, choice] for group in sizes) + sum(tally.votes[place] for tally in poll.tallies)
            for place, choice in enumerate(poll.choices)
        ],
        by_group=[
            Count(group=group, votes=[votes[group, x] for x in poll.choices], voters=sizes[group] * poll.consent)
            for group in shown
        ],
        # The same goes for the ways of counting.
        tallies=[
            x.replace(votes=()) if any(0 < n < SMALLEST_GROUP for n in (len(ballots), *by_hand)) else x
            for x in poll.tallies
        ],
    )


def winners(poll: Poll) -> list[int]:
    """More than one in a tie, and none without a vote."""
    return [choice for choice, votes in zip(poll.choices, poll.overall, strict=True) if 0 < votes == max(poll.overall)]


def with_tally(poll: Poll, tally: Tally) -> Poll:
    """In place of an earlier one of its kind."""
    if len(tally.votes) != len(poll.choices):
        raise NotAllowedError(CLOSED)
    if not poll.consent:
        tally = tally.replace(voters=sum(tally.votes))
    elif max(tally.votes) > tally.voters:
        raise InputError(
            say(
                "One choice has {votes} votes, but only {voters} people voted.",
                votes=max(tally.votes),
                voters=tally.voters,
            )
        )
    others = [each for each in poll.tallies if each.counting != tally.counting]
    return poll.replace(tallies=[*others, tally] if tally.voters else others)


def recount(room: Room, poll: Poll | None) -> None:
    if poll and (voters := room.query("SELECT count(*) FROM ballots WHERE room = ?1")[0][0]) != poll.voters:
        room.put(poll.replace(voters=voters))


def discard(room: Room, poll: Poll) -> None:
    room.query("DELETE FROM ballots WHERE room = ?1")
    room.query("DELETE FROM records WHERE room = ?1 AND kind = 'polls' AND number = ?2", poll.number)
    room.touch()


def begin(room: Room, workshop: Workshop, tool: str, proposals: Sequence[int]) -> int:
    """In place of the open one, if there is one."""
    if not proposals:
        raise NoAnswerError(say("There are no proposals to vote on yet."))
    choices, former = (TODAY, *proposals), workshop.open_poll
    if former:
        discard(room, former)
    poll = Poll(
        number=former.number if former else len(workshop.polls) + 1,
        tool=tool,
        choices=choices,
        consent=workshop.about.consent,
        proposals_before=former.proposals_before if former and workshop.running_poll else len(workshop.proposals),
        restarted=bool(former and (former.voters or former.tallies)),
    )
    room.add(poll)
    return poll.number


def end(room: Room, workshop: Workshop, poll: Poll) -> bool:
    """Only the counts are kept. A vote in which nobody voted leaves no trace, and gives false."""
    ballots = room.query("SELECT person, choice FROM ballots WHERE room = ?1")
    discard(room, poll)
    if ballots or poll.tallies:
        closed = counted(poll, [(workshop.people[person].group, ballot) for person, ballot in ballots])
        room.put(closed.replace(closed=int(time.time())))
    return bool(ballots or poll.tallies)
