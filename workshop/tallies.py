"""Votes that the facilitator counts, by hands or on paper: entering them, and correcting them after the close."""

from baraza.engine.errors import InputError, say
from baraza.workshop.records import Counting, Poll, Tally

NOT_AS_ENTERED = say("That is more than was entered. Check the numbers that were entered.")


def of_kind(poll: Poll, counting: Counting) -> Tally:
    """With zeros if nothing was counted that way. In a closed vote its `votes` are empty where they are secret."""
    nothing = Tally(counting=counting, voters=0, votes=[0] * len(poll.choices))
    return next((tally for tally in poll.tallies if tally.counting == counting), nothing)


def _checked(poll: Poll, tally: Tally) -> Tally:
    """Where each person has one choice, the votes tell how many people there were."""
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


def corrected(poll: Poll, wrong: Tally, right: Tally) -> Poll:
    """The closed vote with the `wrong` counts taken out, and the `right` ones put in.

    Where a tally is secret only the totals are left, so the facilitator has to say what was entered. A choice that
    was counted rightly may then be left at zero in both.
    """
    stored = of_kind(poll, right.counting)
    wrong = _checked(poll, wrong)
    right = _checked(poll, right)
    if wrong.voters > stored.voters or (stored.votes and wrong.votes != stored.votes):
        raise InputError(NOT_AS_ENTERED)

    more_voters = right.voters - wrong.voters
    overall = []
    for place, total in enumerate(poll.overall):
        on_phones_at_least = sum(count.votes[place] for count in poll.by_group)
        if total - wrong.votes[place] < on_phones_at_least:
            raise InputError(NOT_AS_ENTERED)
        overall.append(total - wrong.votes[place] + right.votes[place])
    voters = poll.voters + more_voters
    _checked(poll, right.replace(voters=voters, votes=overall))

    tally = stored.replace(voters=stored.voters + more_voters, votes=right.votes if stored.votes else ())
    return _replaced(poll, tally).replace(voters=voters, overall=overall)
