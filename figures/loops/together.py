"""Many maps as one, in words."""

from baraza.engine.loops.merging import Merged, Tally
from baraza.figures.loops import words
from baraza.language import _

MOST_LINES = 6


def findings(merged: Merged, skipped: frozenset[tuple[str, str]] = frozenset()) -> dict[str, list[str]]:
    """By heading: what most drew, where signs conflict, and what only one group drew."""
    labels, total = words.labels_of(merged.model(merged.least_that_fits)), len(merged.maps)
    tallies = [each for each in merged.tallies if (each.cause, each.effect) not in skipped or each.is_conflict]

    def sentence(tally: Tally) -> str:
        return words.link_sentence(merged.link(tally).replace(uncertain=False, strength=None), labels)

    def counted(tally: Tally) -> str:
        return _("{count} of {total}", count=len(tally.drawn), total=total) + f": {sentence(tally)}"

    def conflict(tally: Tally) -> str:
        ends = {end: labels.get(name, name) for end, name in (("cause", tally.cause), ("effect", tally.effect))}
        counts = {"more": tally.count_of(1), "less": tally.count_of(-1)}
        return _("Does more {cause} mean more {effect} ({more} say so), or less ({less})?", **ends, **counts)

    agreed = [each for each in tallies if not each.is_conflict]
    found = {
        _("What most drew"): [counted(each) for each in agreed if 2 * len(each.drawn) > total],
        _("Where the signs conflict"): [conflict(each) for each in tallies if each.is_conflict],
        _("What only one group drew"): [f"{group}: {sentence(x)}" for x in agreed if (group := merged.only_group(x))],
        _("What few drew"): [counted(x) for x in agreed if 2 * len(x.drawn) <= total and not merged.only_group(x)],
    }
    return {
        heading: lines[:MOST_LINES]
        + [_("… and {count} more.", count=len(lines) - MOST_LINES)] * (len(lines) > MOST_LINES)
        for heading, lines in found.items()
        if lines
    }
