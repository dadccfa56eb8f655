"""What a file will change, for people to check before they use it."""

from collections.abc import Mapping
from html import escape

from baraza.engine.changes import Change, Changes
from baraza.figures.answer import list_html
from baraza.figures.headings import headings
from baraza.language import NOTHING, _, contained, joined, rounded, worded

MOST_LINES = 60
DIGITS = 8  # a coordinate to about a metre
Words = Mapping[str, Mapping[str, str]]  # for some columns, the words for their values


def _cell(value: object, words: Mapping[str, str]) -> str:
    """Return a value as people read it. `words` has the wording of values that are codes."""
    if value is None or value == "":
        return NOTHING
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, int | float):
        return rounded(value, DIGITS)
    return contained(words.get(str(value), str(value)))


def _line(change: Change, titles: Mapping[str, str], words: Words) -> str:
    """Return the sentence on one changed value, with its part and the title of its column."""
    return _(
        "{part}. {column}: from {before} to {after}.",
        part=change.part,
        column=titles.get(change.column, change.column),
        before=_cell(change.before, words.get(change.column, {})),
        after=_cell(change.after, words.get(change.column, {})),
    )


def changes_html(changes: Changes, words: Words) -> str:
    """Return the list “What will change”: the parts that are removed, those added, any notes, then each value."""
    titles = headings()
    lines = []
    if changes.removed:
        lines.append(_("Removed: {names}.", names=joined(changes.removed, MOST_LINES)))
    if changes.added:
        lines.append(_("Added: {names}.", names=joined(changes.added, MOST_LINES)))
    lines += [worded(note) for note in changes.notes]
    lines += [_line(change, titles, words) for change in changes.values[:MOST_LINES]]
    if len(changes.values) > MOST_LINES:
        lines.append(_("… and {count} more.", count=len(changes.values) - MOST_LINES))
    if lines:
        lines.append(_("Everything else stays as it is."))
    else:
        lines.append(_("This file changes nothing."))
    return f'<div class="account changes"><h4>{escape(_("What will change"))}</h4>{list_html(lines)}</div>'
