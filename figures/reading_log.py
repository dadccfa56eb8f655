"""The record of a reading, for people to check before anything is replaced."""

from html import escape

from baraza.engine.files.reading_log import ReadingLog, Use
from baraza.figures.answer import list_html
from baraza.figures.headings import headings
from baraza.language import _, joined, number, worded

MOST_LINES = 60


def _use(use: Use) -> str:
    """One list item: a table that was read, what it was taken for, and its rows and columns."""
    names = headings()
    columns = [f"{heading or '–'} → {names.get(key, key)}" for key, heading in use.columns.items()]
    others = [name for name in use.others if name]
    if others:
        columns.append(joined(others, 8))
    details = []
    if use.rows is not None:
        details.append(_("Rows: {count}.", count=number(use.rows)))
    if columns:
        details.append(_("Columns: {names}.", names="; ".join(columns)))
    role = worded(use.role.label)
    return f"<li><b>{escape(use.name)}</b> → {escape(role)}<br><small>{escape(' '.join(details))}</small></li>"


def account_html(account: ReadingLog) -> str:
    """Return what was used from a file, what was left out and what was assumed, as lists."""
    parts = [f'<ul class="facts">{"".join(map(_use, account.used.values()))}</ul>']
    for title, messages in ((_("Left out"), account.left_out), (_("Assumed"), list(account.assumed))):
        if messages:
            lines = [worded(message) for message in messages[:MOST_LINES]]
            if len(messages) > MOST_LINES:
                lines.append(_("… and {count} more.", count=len(messages) - MOST_LINES))
            parts.append(f"<h4>{escape(title)}</h4>{list_html(lines)}")
    if account.used and not account.left_out:
        parts.append("<p>" + escape(_("Nothing was left out.")) + "</p>")
    return f'<div class="account">{"".join(parts)}</div>'
