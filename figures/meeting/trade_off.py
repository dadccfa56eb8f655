"""All proposals on two measures, with those marked that another beats on every measure."""

import math
from collections.abc import Collection, Sequence
from itertools import zip_longest

import numpy as np

from baraza.engine.values import Floats
from baraza.figures.charts import round_length, xml_text
from baraza.figures.meeting.brief import Cell
from baraza.figures.meeting.comparison import TODAY, Choice, sign_of, stake_row
from baraza.language import _, joined

# The picture, its margins and a mark, in pixels.
WIDTH = 1280
HEIGHT = 580
LEFT = 90
RIGHT = 30
TOP = 50
FOOT = 86
BOTTOM = HEIGHT - FOOT
RADIUS = 19

FEW = 10  # more marks than a few need the room that whole ranges would take
MOST_MARKS = 70  # with a number. More would cover the chart, so the other proposals are dots
SPIRAL_STEPS = 4000
EQUAL = 0.01  # the share of a measure's size that counts as no difference
NARROWEST = 0.2  # the least share of a measure's size that an axis spans
Tick = tuple[float, str]  # its place in pixels, and its label


def beaten(choices: Sequence[Choice]) -> dict[int, int]:
    """For the number of each choice that is Pareto-dominated, the number of a choice that beats it.

    One beats another if it is no worse in any middle figure, each gear's included, and better in one. Of several,
    the one that is itself beaten least often is named.
    """
    ranked = [choice for choice in choices if choice.brief.trade_off]
    if not ranked:
        return {}
    measures = [
        *zip_longest(*(choice.brief.cells for choice in ranked)),  # a rule may add a measure of its own at the end
        *(stake_row(ranked, name) for name in ranked[0].brief.featured),
    ]
    # In these tables, the choice of a row is compared with that of a column.
    never_worse = np.ones((len(ranked), len(ranked)), bool)
    ever_better = np.zeros_like(never_worse)
    for cells in measures:
        merits = np.nan_to_num([cell.merit if cell else 0 for cell in cells])
        gaps = merits[:, None] - merits
        no_difference = EQUAL * np.abs(merits).max()
        never_worse &= gaps >= -no_difference
        ever_better |= gaps > no_difference
    beats = never_worse & ever_better
    losses = beats.sum(axis=0)
    best = np.where(beats, losses[:, None], len(ranked)).argmin(axis=0)
    return {choice.number: ranked[int(best[k])].number for k, choice in enumerate(ranked) if losses[k]}


def _apart(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """Each mark at the nearest free place on a spiral round its point, or on the point if there is none."""
    steps = np.arange(SPIRAL_STEPS)
    spiral = 7 * np.sqrt(steps) * np.exp(2.4j * steps)  # places are complex numbers: x + iy, in pixels
    placed: list[complex] = []
    for point in points:
        places = complex(*point) + spiral
        is_free = (places.real >= LEFT + RADIUS) & (places.real <= WIDTH - RADIUS)
        is_free &= (places.imag >= TOP) & (places.imag <= BOTTOM - RADIUS)
        places = places[is_free]
        for other in placed:
            places = places[np.abs(places - other) > 2 * RADIUS + 1]
        placed.append(places[0] if len(places) else complex(*point))
    return [(place.real, place.imag) for place in placed]


def _scale(cells: Sequence[Cell], whole_ranges: int, start: float, end: float) -> tuple[Floats, list[Tick]]:
    """Each cell's low, middle and high in pixels, and a few ticks, on an axis that is better towards its `end`.

    The axis holds every middle figure, and the lows and highs of the first `whole_ranges` cells.
    """
    ends = np.nan_to_num([cell.ends for cell in cells])
    better = cells[0].good
    shown = np.concatenate([ends[:whole_ranges].ravel(), ends[:, 1]])
    centre = (shown.min() + shown.max()) / 2
    span = max(np.ptp(shown), NARROWEST * np.abs(shown).max()) or 2

    def in_pixels(values: Floats) -> Floats:
        return start + (0.5 + better * (values - centre) / span) * (end - start)

    step = round_length(span / 2.5)
    first_step = math.ceil((centre - span / 2) / step)
    last_step = math.floor((centre + span / 2) / step)
    round_values = np.arange(first_step, last_step + 1) * step
    lowest = min(shown.min(), 0)
    ticks = [(float(in_pixels(value)), cells[0].write(value)) for value in round_values if value >= lowest]
    return in_pixels(ends), ticks


def _ranges(xs: Floats, ys: Floats) -> str:
    """An SVG path with a cross for each choice, from its low to its high on both axes."""
    xs = xs.clip(LEFT, WIDTH - RIGHT)
    ys = ys.clip(TOP - 10, BOTTOM)
    path = ""
    for (x_low, x, x_high), (y_low, y, y_high) in zip(xs, ys, strict=True):
        path += f"M{x_low:.0f} {y:.0f}H{x_high:.0f}M{x:.0f} {y_low:.0f}V{y_high:.0f}"
    return path


def _mark(number: int, x: float, y: float, shortlist: Collection[int], weaker: Collection[int]) -> str:
    """Return a proposal's numbered circle as SVG, styled by whether it is shortlisted, is today, or is beaten."""
    if number in shortlist:
        kind = "listed"
    elif number == TODAY:
        kind = "today"
    else:
        kind = ""
    if number in weaker:
        kind += " beaten"
    return (
        f'<g class="mark {kind}" transform="translate({x:.0f} {y:.0f})"><circle r="{RADIUS - 1}"/>'
        f'<text y="8">{sign_of(number)}</text></g>'
    )


def _text(x: float, y: float, anchor: str, words: str, kind: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" class="{kind}">{xml_text(words)}</text>'


def _labels(across: str, up: str, x_ticks: Sequence[Tick], y_ticks: Sequence[Tick], dot_count: int) -> str:
    """The ticks, the titles of the axes, and the legend."""
    labels = [_text(x, BOTTOM + 25, "middle", tick) for x, tick in x_ticks]
    labels += [_text(LEFT - 8, y + 7, "end", tick) for y, tick in y_ticks]
    labels.append(_text(WIDTH - RIGHT, BOTTOM + 52, "end", f"{across}: {_('better')} →", "title"))
    labels.append(_text(4, TOP - 26, "start", f"↑ {up}: {_('better')}", "title"))
    legend = _("Filled: on the shortlist, with its range. Dashed: another's middle figures beat it on every measure.")
    labels.append(_text(4, HEIGHT - 6, "start", legend))
    if dot_count:
        labels.append(_text(WIDTH - RIGHT, TOP - 26, "end", _("Dots: {count} more proposals.", count=dot_count)))
    return "".join(labels)


def chart(choices: Sequence[Choice], shortlist: Collection[int], weaker: Collection[int] | None = None) -> str:
    """SVG, or nothing if the tool's measures have no better and worse. Better is up and to the right.

    `weaker` is what `beaten` gave for these choices, if the caller has it already.
    """
    drawn = [choice for choice in choices if choice.brief.trade_off]
    if len(drawn) < 2:
        return ""
    if weaker is None:
        weaker = beaten(choices)
    # Today and the shortlist come first: they have their ranges drawn, and the first pick of places for their marks.
    drawn.sort(key=lambda choice: (choice.number != TODAY, choice.number not in shortlist, choice.number in weaker))
    with_range = sum(1 for choice in drawn if choice.number == TODAY or choice.number in shortlist)
    whole_ranges = with_range if len(drawn) <= FEW else 0

    across = [choice.brief.trade_off[0] for choice in drawn]
    up = [choice.brief.trade_off[1] for choice in drawn]
    xs, x_ticks = _scale(across, whole_ranges, LEFT + 40, WIDTH - RIGHT - 60)
    ys, y_ticks = _scale(up, whole_ranges, BOTTOM - 30, TOP + 10)
    points = list(zip(xs[:, 1].tolist(), ys[:, 1].tolist(), strict=True))

    leaders = ""
    marks = ""
    for choice, (x, y), (mark_x, mark_y) in zip(drawn, points, _apart(points[:MOST_MARKS]), strict=False):
        leaders += f'<path d="M{x:.0f} {y:.0f}L{mark_x:.0f} {mark_y:.0f}"/><circle cx="{x:.0f}" cy="{y:.0f}" r="2"/>'
        marks += _mark(choice.number, mark_x, mark_y, shortlist, weaker)
    unmarked = points[MOST_MARKS:]
    dots = "".join(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4"/>' for x, y in unmarked)
    labels = _labels(across[0].label, up[0].label, x_ticks, y_ticks, len(unmarked))
    with_words = [sign_of(choice.number) for choice in choices if choice.brief.unmodelled_rule]
    if with_words:
        labels += _text(4, BOTTOM + 52, "start", _("Not modelled, so not drawn: {numbers}", numbers=joined(with_words)))

    title = xml_text(_("The trade-off"))
    return (
        f'<svg class="trade-off" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{title}">'
        f'<path class="axis" d="M{LEFT} {TOP - 14}V{BOTTOM}H{WIDTH - RIGHT}"/>'
        f'<path class="ranges" d="{_ranges(xs[:with_range], ys[:with_range])}"/>'
        f'<g class="dots">{dots}</g><g class="leaders">{leaders}</g>{labels}{marks}</svg>'
    )
