"""The record of a reading, for people to check before anything is replaced."""

from html import escape

from baraza.engine.files.reading_log import ReadingLog, Use
from baraza.figures.answer import list_html
from baraza.figures.headings import headings
from baraza.language import _, joined, number, worded

MOST_LINES = 60


def _use(use: Use) -> str:
    names = headings()
    columns = [f"{heading or '–'} → {names.get(key, key)}" for key, heading in use.columns.items()]
    others = [name for name in use.others if name]
    details = [
        *([_("Rows: {count}.", count=number(use.rows))] if use.rows is not None else []),
        *(
            [_("Columns: {names}.", names="; ".join([*columns, *([joined(others, 8)] if others else [])]))]
            if columns or others
            else []
        ),
    ]
    name, role, small = map(escape, (use.name, worded(use.role.label), " ".join(details)))
    return f"<li><b>{name}</b> → {role}<br><small>{small}</small></li>"


def account_html(account: ReadingLog) -> str:
    parts = [f'<ul class="facts">{"".join(map(_use, account.used.values()))}</ul>']
    for title, messages in ((_("Left out"), account.left_out), (_("Assumed"), list(account.assumed))):
        if messages:
            rest = [_("… and {count} more.", count=len(messages) - MOST_LINES)] * (len(messages) > MOST_LINES)
            parts.append(f"<h4>{escape(title)}</h4>{list_html([*map(worded, messages[:MOST_LINES]), *rest])}")
    if account.used and not account.left_out:
        parts.append("<p>" + escape(_("Nothing was left out.")) + "</p>")
    return f'<div class="account">{"".join(parts)}</div>'
