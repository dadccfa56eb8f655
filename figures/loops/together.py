"""Many maps as one, in words."""

from baraza.engine.loops.counts import SignCount
from baraza.engine.loops.merging import Merged
from baraza.engine.loops.tallies import LinkTally, Revision
from baraza.figures.loops import words
from baraza.figures.loops.counts import count_words
from baraza.figures.loops.words import Labels
from baraza.language import _, contained, ngettext

MOST_LINES = 6


def _conflict_heading() -> str:
    return _("Where the signs conflict")


def _unsure_heading() -> str:
    return _("Where some do not know the sign")


def _ends(cause: str, effect: str, labels: Labels) -> dict[str, str]:
    return {"cause": labels.get(cause, cause), "effect": labels.get(effect, effect)}


def _open_question(cause: str, effect: str, count: SignCount, labels: Labels) -> str:
    question = _("Does more {cause} mean more {effect}, or less?", **_ends(cause, effect, labels))
    return f"{question} {count_words(count)}."


def _conflict(tally: LinkTally, labels: Labels) -> str:
    """Return the question on a link to which people gave different signs, with how many gave each."""
    count = tally.count
    if count.unknown:
        return _open_question(tally.cause, tally.effect, count, labels)
    return ngettext(
        "Does more {cause} mean more {effect} ({count} says so), or less ({less})?",
        "Does more {cause} mean more {effect} ({count} say so), or less ({less})?",
        count.more,
        **_ends(tally.cause, tally.effect, labels),
        less=count.less,
    )


def _dispute(revision: Revision, labels: Labels) -> str:
    """The newest count, and what stood before it."""
    inherited = revision.inherited
    newest, *earlier = revision.counts
    question = _open_question(inherited.cause, inherited.effect, newest, labels)
    if earlier:
        before = count_words(earlier[0])
    elif inherited.sign:
        before = words.link_sentence(inherited, labels)
    else:
        return question
    return question + " " + _("Before: {said}.", said=before)


def _sentence(tally: LinkTally, labels: Labels) -> str:
    """A link without a conflict. Where some do not know its sign, it is a question."""
    if not tally.count.is_unanimous:
        return _open_question(tally.cause, tally.effect, tally.count, labels)
    return words.link_sentence(tally.link.replace(uncertain=False, strength=None), labels)


def _counted(tally: LinkTally, labels: Labels) -> str:
    if not tally.count.is_unanimous:
        return _sentence(tally, labels)
    return _("{count} of {total}", count=len(tally.drawn), total=tally.maps) + f": {_sentence(tally, labels)}"


def _shortened(lines: list[str]) -> list[str]:
    if len(lines) <= MOST_LINES:
        return lines
    return [*lines[:MOST_LINES], _("… and {count} more.", count=len(lines) - MOST_LINES)]


def findings(merged: Merged) -> dict[str, list[str]]:
    """Return lines by their heading: every conflict, and what most, half and few drew.

    An inherited link shows only if it is disputed.
    """
    labels = words.labels_of(merged.model(merged.least_that_fits))
    conflicts = [_dispute(revision, labels) for revision in merged.revisions if revision.is_disputed]
    most = []
    half = []
    unsure = []
    one_group = []
    few = []
    for tally in merged.tallies:
        group = merged.only_group(tally)
        if tally.is_conflict:
            conflicts.append(_conflict(tally, labels))
        elif 2 * len(tally.backing) > tally.maps:
            most.append(_counted(tally, labels))
        elif not tally.count.is_unanimous:
            unsure.append(_counted(tally, labels))
        elif 2 * len(tally.backing) == tally.maps:
            half.append(_counted(tally, labels))
        elif not group:
            few.append(_counted(tally, labels))
        if group and not tally.is_conflict:
            one_group.append(f"{contained(group)}: {_sentence(tally, labels)}")
    by_heading = {
        _("What most drew"): _shortened(most),
        _conflict_heading(): conflicts,
        _unsure_heading(): _shortened(unsure),
        _("What half drew"): _shortened(half),
        _("What only one group drew"): _shortened(one_group),
        _("What few drew"): _shortened(few),
    }
    return {heading: lines for heading, lines in by_heading.items() if lines}


def questions_first(merged: Merged) -> dict[str, list[str]]:
    """The findings for a room, which must settle the conflicts before it takes the map as its own."""
    by_heading = findings(merged)
    questions = {
        heading: by_heading[heading] for heading in (_conflict_heading(), _unsure_heading()) if heading in by_heading
    }
    return questions | by_heading
