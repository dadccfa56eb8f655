"""Opening and counting a vote so that it does not tell how anybody voted."""

import time
from collections import Counter
from collections.abc import Collection, Sequence

from baraza.engine.errors import NoAnswerError, say
from baraza.workshop import tallies
from baraza.workshop.records import TODAY, Count, Poll, Workshop
from baraza.workshop.room import Room

SMALLEST_GROUP = 5
WITHDRAWN = -1  # in place of a ballot whose only choice was hidden, so that its owner can be told


def ballot_of(poll: Poll, marks: Collection[int]) -> int:
    """Return a ballot as it is stored: the choice, or where several may be marked, a bit for each."""
    if not poll.consent:
        return next(iter(marks))
    return sum(1 << position for position, choice in enumerate(poll.choices) if choice in marks)


def marks_of(poll: Poll, ballot: int) -> tuple[int, ...]:
    """Return the choices that a stored ballot marks."""
    if not poll.consent:
        return (ballot,)
    return tuple(choice for position, choice in enumerate(poll.choices) if ballot & (1 << position))


def kept_secret(poll: Poll) -> Poll:
    """Return a closed vote without those counts from which a few people's votes would follow by subtraction."""
    by_hand = [tally.voters for tally in poll.tallies]
    on_phones = poll.voters - sum(by_hand)

    groups = list(poll.by_group)
    in_no_shown_group = on_phones - sum(count.voters or sum(count.votes) for count in groups)
    smallest_rest = in_no_shown_group or min(by_hand, default=SMALLEST_GROUP)
    if groups and smallest_rest < SMALLEST_GROUP:
        groups.pop()

    ways = list(poll.tallies)
    if any(0 < people < SMALLEST_GROUP for people in (on_phones, *by_hand)):
        ways = [tally.replace(votes=()) for tally in ways]
    return poll.replace(by_group=groups, tallies=ways)


def counted(poll: Poll, ballots: Sequence[tuple[str, int]]) -> Poll:
    """Return the vote closed and counted, from each ballot and its voter's group.

    Which marks went together is not kept.
    """
    sizes = Counter(group for group, _ in ballots)
    votes: Counter[tuple[str, int]] = Counter()
    for group, ballot in ballots:
        votes.update((group, choice) for choice in marks_of(poll, ballot))

    overall = []
    for position, choice in enumerate(poll.choices):
        on_phones = sum(votes[group, choice] for group in sizes)
        by_hand = sum(tally.votes[position] for tally in poll.tallies)
        overall.append(on_phones + by_hand)

    by_group = []
    for group in sorted(sizes, key=lambda group: (-sizes[group], group)):
        if sizes[group] >= SMALLEST_GROUP:
            of_group = [votes[group, choice] for choice in poll.choices]
            by_group.append(Count(group=group, votes=of_group, voters=sizes[group] if poll.consent else 0))

    voters = len(ballots) + sum(tally.voters for tally in poll.tallies)
    return kept_secret(poll.replace(open=False, voters=voters, overall=overall, by_group=by_group))


def _ballots(room: Room) -> list[tuple[int, int]]:
    """Return each voter's number and ballot."""
    return room.query("SELECT person, choice FROM ballots WHERE room = ?1 AND choice != ?2", WITHDRAWN)


def ballot_of_person(room: Room, person: int) -> int | None:
    found = room.query("SELECT choice FROM ballots WHERE room = ?1 AND person = ?2", person)
    return found[0][0] if found else None


def cast(room: Room, person: int, ballot: int) -> None:
    room.query("REPLACE INTO ballots VALUES (?1, ?2, ?3)", person, ballot)


def recount(room: Room, poll: Poll | None) -> None:
    """Bring the open vote's number of voters up to date."""
    voters = len(_ballots(room))
    if poll and voters != poll.voters:
        room.put(poll.replace(voters=voters))


def withdraw(room: Room, poll: Poll, choice: int) -> int:
    """Take every vote for this choice out of the open vote, and say how many. A ballot's other marks stay."""
    withdrawn = 0
    for person, ballot in _ballots(room):
        marks = marks_of(poll, ballot)
        if choice in marks:
            others = [mark for mark in marks if mark != choice]
            cast(room, person, ballot_of(poll, others) if others else WITHDRAWN)
            withdrawn += 1
    for tally in poll.tallies:
        withdrawn += tally.votes[poll.choices.index(choice)]
        poll = tallies.with_tally(poll, tallies.with_votes(poll, tally.counting, choice, 0))
    room.put(poll.replace(voters=len(_ballots(room))))
    return withdrawn


def discard(room: Room, poll: Poll) -> None:
    """Delete the open vote and its ballots."""
    room.query("DELETE FROM ballots WHERE room = ?1")
    room.query("DELETE FROM records WHERE room = ?1 AND kind = 'polls' AND number = ?2", poll.number)
    room.touch()


def begin(room: Room, workshop: Workshop, tool: str, proposals: Sequence[int]) -> int:
    """Open a vote between today and these proposals, in place of any open one, and return its number."""
    if not proposals:
        raise NoAnswerError(say("There are no proposals to vote on yet."))
    choices = (TODAY, *proposals)
    former = workshop.open_poll
    if former:
        discard(room, former)
    poll = Poll(
        number=former.number if former else room.next_number(Poll),
        tool=tool,
        choices=choices,
        consent=workshop.about.consent,
        proposals_before=former.proposals_before if former else len(workshop.proposals),
        restarted=bool(former and former.turnout),
    )
    room.add(poll)
    return poll.number


def end(room: Room, workshop: Workshop, poll: Poll) -> Poll | None:
    """Close the open vote, and return it with its counts, which are all that is kept.

    A vote in which nobody voted leaves no trace, and gives None.
    """
    for choice in poll.choices:  # a vote that an earlier release opened may hold ballots for a hidden proposal
        if workshop.is_hidden(choice) and withdraw(room, poll, choice):
            poll = room.read().open_poll or poll
    ballots = [(workshop.people[person].group, ballot) for person, ballot in _ballots(room)]
    discard(room, poll)
    if not ballots and not poll.tallies:
        return None
    closed = counted(poll, ballots).replace(closed=int(time.time()))
    room.put(closed)
    return closed
