"""Counting a vote so that it does not tell how anybody voted."""

from collections import Counter
from collections.abc import Sequence

from baraza.workshop.records import Count, Poll

SMALLEST_GROUP = 5


def counted(poll: Poll, ballots: Sequence[tuple[str, int]]) -> Poll:
    """The poll closed, from each ballot's group and choice."""
    sizes, votes = Counter(group for group, _ in ballots), Counter(ballots)
    shown = sorted(
        (group for group in sizes if sizes[group] >= SMALLEST_GROUP), key=lambda group: (-sizes[group], group)
    )
    # The groups left out can be had by subtraction, so together they must be large enough too.
    if shown and 0 < len(ballots) - sum(sizes[group] for group in shown) < SMALLEST_GROUP:
        shown.pop()
    return poll.replace(
        open=False,
        voters=len(ballots),
        overall=[sum(votes[group, choice] for group in sizes) for choice in poll.choices],
        by_group=[Count(group=group, votes=[votes[group, choice] for choice in poll.choices]) for group in shown],
    )
