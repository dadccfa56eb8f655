"""Votes that the facilitator counts, by hands or on paper: entering them, and correcting them after the close."""

from baraza.engine.errors import InputError, say
from baraza.workshop.records import Counting, Poll, Tally

NOT_AS_ENTERED = say("That is more than was entered. Check the numbers that were entered.")
LESS_THAN_ENTERED = say("That is less than was entered. Type what was entered for every choice.")


def of_kind(poll: Poll, counting: Counting) -> Tally:
    """Return a vote's tally of hands or of paper, with zeros if nothing was counted that way.

    In a closed vote its `votes` are empty where they are secret.
    """
    nothing = Tally(counting=counting, voters=0, votes=[0] * len(poll.choices))
    return next((tally for tally in poll.tallies if tally.counting == counting), nothing)


def _checked(poll: Poll, tally: Tally) -> Tally:
    """Return a tally whose voters fit its votes, or refuse it.

    Where each person has one choice, the votes tell how many people there were.
    """
    if not poll.consent:
        return tally.replace(voters=sum(tally.votes))
    most = max(tally.votes)
    if most > tally.voters:
        raise InputError(
            say("One choice has {votes} votes, but only {voters} people voted.", votes=most, voters=tally.voters)
        )
    return tally


def _replaced(poll: Poll, tally: Tally) -> Poll:
    tallies = [each for each in poll.tallies if each.counting != tally.counting]
    if tally.voters:
        tallies.append(tally)
    return poll.replace(tallies=sorted(tallies, key=lambda each: each.counting))


def with_tally(poll: Poll, tally: Tally) -> Poll:
    """The open vote with this tally in place of an earlier one of its kind."""
    return _replaced(poll, _checked(poll, tally))


def with_votes(poll: Poll, counting: Counting, choice: int, count: int) -> Tally:
    """The open vote's tally with one choice's count changed. At least as many people took part."""
    tally = of_kind(poll, counting)
    votes = list(tally.votes)
    votes[poll.choices.index(choice)] = count
    return tally.replace(votes=votes, voters=max(tally.voters, count))


def _require_as_entered(poll: Poll, entered: Tally) -> None:
    """Refuse counts that cannot be the ones that were entered in this closed vote.

    A secret tally is not kept, so the check uses only what the result shows to everybody. Wrong counts that fit
    those figures pass. Anything that could tell them from the true ones would also tell how the few others voted.
    """
    stored = of_kind(poll, entered.counting)
    if entered.voters > stored.voters or (stored.votes and entered.votes != stored.votes):
        raise InputError(NOT_AS_ENTERED)

    other_voters = poll.voters - stored.voters
    other_votes = [total - votes for total, votes in zip(poll.overall, entered.votes, strict=True)]
    for position, votes in enumerate(other_votes):
        on_phones_at_least = sum(count.votes[position] for count in poll.by_group)
        if votes < on_phones_at_least:
            raise InputError(NOT_AS_ENTERED)
    if entered.voters < stored.voters or max(other_votes) > other_voters:
        raise InputError(LESS_THAN_ENTERED)


def corrected(poll: Poll, wrong: Tally, right: Tally) -> Poll:
    """The closed vote with the `wrong` counts taken out, and the `right` ones put in.

    Where a tally is secret only the totals are left, so the facilitator has to say what was entered for every choice.
    """
    wrong = _checked(poll, wrong)
    right = _checked(poll, right)
    _require_as_entered(poll, wrong)

    counts = zip(poll.overall, wrong.votes, right.votes, strict=True)
    overall = [total - taken_out + put_in for total, taken_out, put_in in counts]
    voters = poll.voters - wrong.voters + right.voters
    is_secret = not of_kind(poll, right.counting).votes
    tally = right.replace(votes=()) if is_secret else right
    return _replaced(poll, tally).replace(voters=voters, overall=overall)
