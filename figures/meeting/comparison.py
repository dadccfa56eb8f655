"""Choices side by side with today: one piece of code for the wall, the ballot and the report."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import accumulate, chain
from typing import Any

import pandas as pd

from baraza.figures import kit
from baraza.figures.answer import MARKS, Line
from baraza.figures.meeting import unmodelled
from baraza.figures.meeting.brief import Cell, ProposalSummary
from baraza.language import NOTHING, _, capital

ROWS = 5  # that the comparison fills, if there are enough measures
TODAY = 0  # the number of the choice to change nothing
MOST_ROOMY_COLUMNS = 5
FITS_A_HEADING = 40  # letters of a name that the wall always shows
Row = list[Cell | None]  # one measure, with a cell for each choice that has it


@dataclass(frozen=True)
class Choice:
    """Today, or a proposal with all that equal it."""

    number: int
    name: str
    detail: str  # what it does, if its name was typed
    byline: str
    brief: ProposalSummary
    scenario: Any
    heading: str = ""  # of its column, if that is not its name


def badge(number: int) -> kit.Html:
    """The round sign by which a choice is known: its number, or = for today."""
    return f'<span class="badge">{sign_of(number)}</span>'


def sign_of(number: int) -> str:
    return "=" if number == TODAY else str(number)


def _by_label(cells: Sequence[Cell]) -> dict[str, Cell]:
    return {cell.label: cell for cell in cells}


def _label_of(row: Row) -> str:
    return next((cell.label for cell in row if cell), "")


def stake_row(choices: Sequence[Choice], name: str) -> Row:
    """What each choice means for one gear, lake or part.

    The measure is the first that all choices share, leaving aside those that have no measure for it.
    """
    columns = [_by_label(choice.brief.stake(name)) for choice in choices]
    filled = [column for column in columns if column]
    shared_label = ""
    if filled:
        for label in filled[0]:
            if all(label in column for column in filled):
                shared_label = label
                break
    return [column.get(shared_label) for column in columns]


def rows(choices: Sequence[Choice], picked: Sequence[str] = ()) -> list[Row]:
    """The comparison's rows: the tool's measures, with featured gears or parts in any spare rows after the first.

    `picked` has the gear or part of each person in the room who has named their own.
    """
    columns = [_by_label(choice.brief.cells) for choice in choices]
    labels = dict.fromkeys(chain.from_iterable(columns))
    measures = []
    for label in labels:
        measures.append([column.get(label) for column in columns])

    featured = dict.fromkeys(chain.from_iterable(choice.brief.featured for choice in choices))
    by_name = {name: stake_row(choices, name) for name in featured}
    names = [name for name in featured if any(by_name[name])]
    names.sort(key=lambda name: _most_telling_first(by_name[name], picked.count(name)))
    stakes = [by_name[name] for name in names]
    rows_of_words = 1 if _has_row_of_words(choices) else 0
    spare_rows = max(ROWS - len(measures) - rows_of_words, 0)
    return measures[:1] + stakes[:spare_rows] + measures[1:]


def _has_row_of_words(choices: Sequence[Choice]) -> bool:
    """Whether a choice has figures, and also a rule in people's own words that they leave out."""
    return any(choice.brief.unmodelled_rule and choice.brief.has_figures for choice in choices)


def _most_telling_first(row: Row, people: int) -> tuple[bool, int, int]:
    """A sort key: last the gears that stop under most proposals, and first those that most `people` here call theirs.

    Otherwise gears stay in the tool's order, with the most fishers first. Of a map's parts, those that move come first.
    """
    cells = [cell for cell in row if cell]
    if not any(cell.ends for cell in cells):
        times_moved = sum(1 for cell in cells if cell.way in ("up", "down"))
        return False, -people, -times_moved
    times_stopped = sum(1 for cell in cells if cell.aside or not cell.ends)
    return 2 * times_stopped > len(cells) - 1, -people, 0


def told_apart(names: Sequence[str]) -> list[str]:
    """Return the names of combined proposals, each long one with the rules that it shares with others last.

    The wall cuts a long name at its end, and so must not leave two of them alike.
    """
    rules_by_name = [[rule.casefold() for rule in name.split(", ")] for name in names]
    holders = Counter(chain.from_iterable(set(rules) for rules in rules_by_name))
    ordered = []
    for name in names:
        is_cut_alike = any(other != name and other[:FITS_A_HEADING] == name[:FITS_A_HEADING] for other in names)
        if is_cut_alike:
            rules = sorted(name.split(", "), key=lambda rule: holders[rule.casefold()])
            name = " · ".join(capital(rule) for rule in rules)
        ordered.append(name)
    return ordered


def _bar(cell: Cell, row: Row) -> kit.Html:
    """A bar from zero, on the scale of its row: solid as far as all runs agree, and lighter over the range."""
    ends: list[float] = []
    for neighbour in row:
        if neighbour:
            ends.extend(filter(math.isfinite, neighbour.ends))
    least = min(0, *ends)
    span = (max(cell.top, *ends) - least) or 1

    def part(kind: str, start: float, end: float) -> str:
        left, right = sorted(100 * (value - least) / span for value in (start, end))
        return f'<i class="{kind}" style="left:{left:.1f}%;width:{right - left:.1f}%"></i>'

    low, _middle, high = cell.ends
    sure = low if low > 0 else min(high, 0)
    return f'<span class="gauge {cell.tone}" aria-hidden="true">{part("maybe", low, high)}{part("", 0, sure)}</span>'


def _cell(cell: Cell | None, row: Row) -> kit.Html:
    """Return one cell of the comparison: its figure, a bar on the scale of its `row`, and any remarks."""
    if not cell:
        return NOTHING
    html = f'<span class="figure">{cell.picture}<b class="{cell.tone}">{escape(cell.marked)}</b></span>'
    if cell.ends and all(map(math.isfinite, cell.ends)):
        html += _bar(cell, row)
    if cell.aside:
        html += f"<small>{escape(_('for those who go on'))}</small>"
    if cell.warning:
        html += f'<small class="warning">{escape(cell.warning)}</small>'
    return html


def _own_words(summary: ProposalSummary) -> kit.Html:
    """A rule in people's own words. Where it is all that is proposed, it stands in place of the figures."""
    if not summary.unmodelled_rule:
        return NOTHING
    html = f'<q dir="auto">{escape(summary.unmodelled_rule)}</q>'
    if not summary.has_figures:
        html += f'<small class="unmodelled">{escape(unmodelled.no_figures())}</small>'
    return html


def table(
    choices: Sequence[Choice], marked: Sequence[int] = (), mark: str = "", picked: Sequence[str] = ()
) -> kit.Html:
    """The comparison, with a column for each choice. The `marked` columns are framed, and carry the `mark`.

    `picked` has the gear or part of each person in the room who has named their own.
    """
    names = dict(
        zip((choice.number for choice in choices), told_apart([choice.name for choice in choices]), strict=True)
    )

    def framing(choice: Choice) -> str:
        return " class=won" if choice.number in marked else ""

    def heading(choice: Choice) -> kit.Html:
        name = choice.heading or (_("As today") if choice.number == TODAY else names[choice.number])
        if not choice.brief.has_figures and not choice.detail:
            name = unmodelled.mark()  # its words fill its column
        flag = f"<em>✓ {escape(mark)}</em>" if choice.number in marked else ""
        title = f"<b>{badge(choice.number)}<span>{escape(name)}</span></b>"
        return f"<th{framing(choice)} scope=col>{flag}{title}<small>{escape(choice.byline)}</small></th>"

    when = next((choice.brief.when for choice in choices if choice.brief.when), _("Measure"))
    html = f"<tr><th scope=col>{escape(when)}</th>{''.join(map(heading, choices))}</tr>"
    body = [(_label_of(row), [_cell(cell, row) for cell in row]) for row in rows(choices, picked)]
    if _has_row_of_words(choices) or (not body and any(choice.brief.unmodelled_rule for choice in choices)):
        body.append((unmodelled.mark(), [_own_words(choice.brief) for choice in choices]))
    for position, (label, cells) in enumerate(body):
        html += f"<tr><th scope=row>{escape(label)}</th>"
        for choice, cell in zip(choices, cells, strict=True):
            if choice.brief.has_figures:
                html += f"<td{framing(choice)}>{cell}</td>"
            elif position == 0:
                html += f"<td{framing(choice)} rowspan={len(body)}>{_own_words(choice.brief)}</td>"
        html += "</tr>"
    kind = "comparison crowded" if len(choices) > MOST_ROOMY_COLUMNS else "comparison"
    return f'<table class="{kind}">{html}</table>'


def as_frame(choices: Sequence[Choice]) -> pd.DataFrame:
    """The comparison's words and figures, with a column for each choice."""
    headings = [_("Measure")]
    for choice in choices:
        headings.append(_("As today") if choice.number == TODAY else f"{choice.number}. {choice.name}")
    cells = []
    for row in rows(choices):
        cells.append([_label_of(row), *(cell.text if cell else "" for cell in row)])
    return pd.DataFrame(cells, columns=headings)


def cautions(choices: Sequence[Choice]) -> list[str]:
    """The caveats in order: the model's first, then what holds for some choices only, then the rest."""
    holds_for: dict[str, list[str]] = {}  # the signs of the choices that have each caveat
    unanswered = []
    for choice in choices:
        sign = sign_of(choice.number)
        for caveat in dict.fromkeys(choice.brief.caveats):
            holds_for.setdefault(caveat, []).append(sign)
        first_line = choice.brief.lines[0]
        if first_line.strong == no_answer():
            unanswered.append(f"({sign}) {first_line.rest}")

    common = []
    special = []
    with_figures = [choice for choice in choices if choice.brief.has_figures]
    for caveat, signs in holds_for.items():
        if len(signs) == len(with_figures):
            common.append(caveat)
        else:
            special.append(f"({', '.join(signs)}) {caveat}")
    return [*common[:1], *unanswered, *special, *common[1:]]


def no_answer() -> str:
    return _("No answer.")


def first_of(texts: Sequence[str], letters: int) -> tuple[Sequence[str], int]:
    """The first texts that fit in so many letters, but at least one, and the number left out."""
    running_lengths = accumulate(len(text) for text in texts)
    fitting = sum(1 for length in running_lengths if length <= letters)
    shown = texts[: max(fitting, 1)]
    return shown, len(texts) - len(shown)


def footing(choices: Sequence[Choice], letters: int = 230, basis: str | None = None) -> kit.Html:
    """The small print under the comparison: the first cautions, and what the ranges hold."""
    shown, left_out = first_of(cautions(choices), letters)
    sentences = list(shown)
    if left_out:
        sentences.append(_("The report has more cautions ({count}).", count=left_out))
    sentences.append(choices[0].brief.basis if basis is None else basis)
    return f'<p class="footing">{escape(" ".join(sentences))}</p>'


def _line(line: Line) -> kit.Html:
    strong = escape(f"{MARKS[line.tone]} {line.strong}".strip())
    return f'<span><b class="{line.tone}">{strong}</b> {escape(line.rest)}</span>'


def _entry(choice: Choice, own_outcome: Cell | None) -> kit.Html:
    """Return one choice as a list shows it: its number, picture, name, gain and loss.

    `own_outcome` is what it means for the reader's own gear, lake or part, if they have named one.
    """
    summary = choice.brief
    lines = summary.lines
    words = f"<strong>{escape(choice.name)}</strong>"
    if choice.detail:
        words += f"<small>{escape(choice.detail)}</small>"
    if own_outcome:
        figure = f'<b class="{own_outcome.tone}">{escape(own_outcome.marked)}</b>'
        words += f'<span class="own">{figure} {escape(own_outcome.aside)}</span>'
        if own_outcome.before:
            words += f'<small class="before">{escape(own_outcome.before)}</small>'
        if own_outcome.beside is not None:
            lines = own_outcome.beside
        elif summary.beside_stake is not None:
            lines = summary.beside_stake
    words += "".join(map(_line, lines))
    if summary.at_worst:
        words += f"<small>{escape(summary.at_worst)}</small>"
    if summary.unmodelled_rule and summary.has_figures:
        words += f"<small>{escape(unmodelled.left_out())}</small>"
    return f'<span class="emblem">{badge(choice.number)}{summary.picture}</span><span class="said">{words}</span>'


def entries(choices: Sequence[Choice], own: str | None = None) -> tuple[str, list[kit.Html]]:
    """A caption, and each choice as it stands on a ballot.

    `own` is the voter's gear, lake or part. Its outcome comes first in each entry, and the caption names the measure.
    """
    own_outcomes: Row = stake_row(choices, own) if own else [None] * len(choices)
    caption = _label_of(own_outcomes)
    if caption and choices[0].brief.when:
        caption += f" · {choices[0].brief.when}"
    return caption, [_entry(choice, cell) for choice, cell in zip(choices, own_outcomes, strict=True)]
