"""Choices side by side with today: one piece of code for the wall, the ballot and the report."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from baraza.figures import kit
from baraza.figures.answer import MARKS, Line
from baraza.figures.meeting.brief import Cell, ProposalSummary
from baraza.language import NOTHING, _

ROWS, TODAY = 5, 0
Row = list[Cell | None]


@dataclass(frozen=True)
class Choice:
    """Today, or a proposal with all that equal it."""

    number: int
    name: str
    detail: str  # what it does, if its name was typed
    byline: str
    brief: ProposalSummary
    scenario: Any


def badge(number: int) -> kit.Html:
    return f'<span class="badge">{"=" if number == TODAY else number}</span>'


def stake_row(choices: Sequence[Choice], name: str) -> Row:
    """The first measure that all have, or that those have which have any."""
    each = [{cell.label: cell for cell in choice.brief.stake(name)} for choice in choices]
    known = [cells for cells in each if cells]
    label = next((x for x in known[0] if all(x in cells for cells in known)), "") if known else ""
    return [cells.get(label) for cells in each]


def rows(choices: Sequence[Choice]) -> list[Row]:
    """The tool's measures. Spare rows go to the gears or parts that go on, and that the choices move most often."""
    each = [{cell.label: cell for cell in choice.brief.cells} for choice in choices]
    found = [[cells.get(label) for cells in each] for label in dict.fromkeys(x for cells in each for x in cells)]

    def interest(row: Row) -> tuple[int, int]:
        cut = sum(bool(cell and (cell.aside or not cell.ends)) for cell in row) * any(x and x.ends for x in row)
        return cut, -sum(bool(cell and cell.way in ("up", "down")) for cell in row)

    names = dict.fromkeys(name for choice in choices for name in choice.brief.featured)
    spare = sorted((row for name in names if any(row := stake_row(choices, name))), key=interest)
    spare = spare[: max(ROWS - len(found), 0)]
    return found[:1] + spare + found[1:]


def _bar(cell: Cell, row: Row) -> kit.Html:
    """From zero, solid as far as all agree, and lighter over the range."""
    ends = [end for each in row if each for end in each.ends if math.isfinite(end)]
    least, span = min(0, *ends), max(cell.top, *ends) - min(0, *ends) or 1

    def part(kind: str, start: float, end: float) -> str:
        left, right = sorted(100 * (x - least) / span for x in (start, end))
        return f'<i class="{kind}" style="left:{left:.1f}%;width:{right - left:.1f}%"></i>'

    low, _middle, high = cell.ends
    sure = low if low > 0 else min(high, 0)
    return f'<span class="gauge {cell.tone}" aria-hidden="true">{part("maybe", low, high)}{part("", 0, sure)}</span>'


def _cell(cell: Cell | None, row: Row) -> kit.Html:
    if not cell:
        return NOTHING
    bar = _bar(cell, row) if cell.ends and all(map(math.isfinite, cell.ends)) else ""
    aside = f"<small>{escape(_('for those who go on'))}</small>" * bool(cell.aside)
    warning = f'<small class="warning">{escape(cell.warning)}</small>' if cell.warning else ""
    figure = f'<span class="figure">{cell.picture}<b class="{cell.tone}">{escape(cell.marked)}</b></span>'
    return figure + bar + aside + warning


def table(choices: Sequence[Choice], marked: Sequence[int] = (), mark: str = "") -> kit.Html:
    """Today comes first. The `marked` columns are framed, and carry the `mark`."""

    def column(choice: Choice, tag: str, inside: kit.Html) -> kit.Html:
        return f"<{tag}{' class=won' * (choice.number in marked)}{' scope=col' * (tag == 'th')}>{inside}</{tag}>"

    def head(choice: Choice) -> kit.Html:
        name = f"<span>{escape(_('As today') if choice.number == TODAY else choice.name)}</span>"
        flag = f"<em>✓ {escape(mark)}</em>" * (choice.number in marked)
        return f"{flag}<b>{badge(choice.number)}{name}</b><small>{escape(choice.byline)}</small>"

    when = next((choice.brief.when for choice in choices if choice.brief.when), "") or _("Measure")
    html = f"<tr><th scope=col>{escape(when)}</th>{''.join(column(x, 'th', head(x)) for x in choices)}</tr>"
    for row in rows(choices):
        label = next(cell.label for cell in row if cell)
        cells = "".join(column(x, "td", _cell(cell, row)) for x, cell in zip(choices, row, strict=True))
        html += f"<tr><th scope=row>{escape(label)}</th>{cells}</tr>"
    return f'<table class="comparison{" crowded" * (len(choices) > 5)}">{html}</table>'


def cautions(choices: Sequence[Choice]) -> list[str]:
    """The model's first caveat, then what holds for some choices only, then the rest."""
    held = Counter(caveat for choice in choices for caveat in dict.fromkeys(choice.brief.caveats))
    common = [caveat for caveat, count in held.items() if count == len(choices)]
    special = [
        f"({', '.join(str(x.number or '=') for x in choices if caveat in x.brief.caveats)}) {caveat}"
        for caveat in held
        if caveat not in common
    ]
    unanswered = [
        f"({x.number or '='}) {x.brief.lines[0].rest}" for x in choices if x.brief.lines[0].strong == no_answer()
    ]
    return [*common[:1], *unanswered, *special, *common[1:]]


def no_answer() -> str:
    return _("No answer.")


def first_of(texts: Sequence[str], letters: int) -> tuple[Sequence[str], int]:
    """As many as fit, but at least one, and how many do not."""
    count = max(sum(sum(map(len, texts[:end])) <= letters for end in range(1, len(texts) + 1)), 1)
    return texts[:count], max(len(texts) - count, 0)


def footing(choices: Sequence[Choice], letters: int = 230, basis: str | None = None) -> kit.Html:
    shown, rest = first_of(cautions(choices), letters)
    more = [_("More cautions in the report: {count}.", count=rest)] * bool(rest)
    said = " ".join([*shown, *more, choices[0].brief.basis if basis is None else basis])
    return f'<p class="footing">{escape(said)}</p>'


def _line(line: Line) -> kit.Html:
    strong = escape(f"{MARKS[line.tone]} {line.strong}".strip())
    return f'<span><b class="{line.tone}">{strong}</b> {escape(line.rest)}</span>'


def entries(choices: Sequence[Choice], own: str | None = None) -> tuple[str, list[kit.Html]]:
    """Each choice as it stands on a ballot, with somebody's `own` outcome first, and a caption for that."""
    row = stake_row(choices, own) if own else [None] * len(choices)
    found = []
    for choice, cell in zip(choices, row, strict=True):
        brief = choice.brief
        lines = brief.lines if not cell or brief.beside_stake is None else brief.beside_stake
        said = f'<b class="{cell.tone}">{escape(cell.marked)}</b> {escape(cell.aside)}' if cell else ""
        mine = f'<span class="own">{said}</span>' * bool(cell)
        detail = f"<small>{escape(choice.detail)}</small>" * bool(choice.detail)
        said = f"<strong>{escape(choice.name)}</strong>{detail}{mine}{''.join(map(_line, lines))}"
        found.append(
            f'<span class="emblem">{badge(choice.number)}{brief.picture}</span><span class="said">{said}</span>'
        )
    label = next((cell.label for cell in row if cell), "")
    return label and " · ".join(filter(None, [label, choices[0].brief.when])), found
