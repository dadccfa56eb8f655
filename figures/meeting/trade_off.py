"""All proposals on two measures, with those marked that another beats on every measure."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from baraza.engine.values import Floats
from baraza.figures.charts import round_length, xml_text
from baraza.figures.meeting.brief import Cell
from baraza.figures.meeting.comparison import TODAY, Choice, stake_row
from baraza.language import _

WIDTH, HEIGHT, LEFT, RIGHT, TOP, FOOT = 1280, 580, 90, 30, 50, 86
RADIUS, FEW = 19, 10  # more marks than a few need the room that whole ranges would take
MOST_MARKS = 70  # with a number. More would cover the chart, so the other proposals are dots
SPIRAL_STEPS = 4000
EQUAL, NARROWEST = 0.01, 0.2  # of a measure's size: what counts as no difference, and the least that an axis spans


def beaten(choices: Sequence[Choice]) -> dict[int, int]:
    """By whom: one that is no worse in any middle figure, each gear's included, and better in one."""
    ranked = [choice for choice in choices if choice.brief.trade_off]
    if not ranked:
        return {}
    measures = [
        *zip(*(choice.brief.cells for choice in ranked), strict=True),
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
        is_free &= (places.imag >= TOP) & (places.imag <= HEIGHT - FOOT - RADIUS)
        places = places[is_free]
        for other in placed:
            places = places[np.abs(places - other) > 2 * RADIUS + 1]
        placed.append(places[0] if len(places) else complex(*point))
    return [(place.real, place.imag) for place in placed]


def _scale(cells: Sequence[Cell], ranged: int, start: float, end: float) -> tuple[Floats, list[tuple[float, str]]]:
    """Each cell's low, middle and high in pixels, and a few ticks. The first `ranged` are shown whole."""
    ends, good = np.nan_to_num([cell.ends for cell in cells]), cells[0].good
    shown = np.concatenate([ends[:ranged].ravel(), ends[:, 1]])
    middle, span = (shown.min() + shown.max()) / 2, max(np.ptp(shown), NARROWEST * np.abs(shown).max()) or 2

    def at(values: Floats) -> Floats:
        return start + (0.5 + good * (values - middle) / span) * (end - start)

    step = round_length(span / 2.5)
    ticks = np.arange(math.ceil((middle - span / 2) / step), math.floor((middle + span / 2) / step) + 1) * step
    return at(ends), [(float(at(tick)), cells[0].write(tick)) for tick in ticks if tick >= min(shown.min(), 0)]


def chart(choices: Sequence[Choice], shortlist: Collection[int], weaker: Collection[int] | None = None) -> str:
    """SVG, or nothing if the tool's measures have no better and worse. Better is up and to the right.

    `weaker` is what `beaten` gave for these choices, if the caller has it already.
    """
    if len(drawn := [x for x in choices if x.brief.trade_off]) < 2:
        return ""
    if weaker is None:
        weaker = beaten(choices)
    drawn.sort(key=lambda choice: (choice.number != TODAY, choice.number not in shortlist, choice.number in weaker))
    across, up = ([choice.brief.trade_off[axis] for choice in drawn] for axis in (0, 1))
    ranged, bottom = sum(x.number == TODAY or x.number in shortlist for x in drawn), HEIGHT - FOOT
    whole = ranged * (len(drawn) <= FEW)
    xs, x_ticks = _scale(across, whole, LEFT + 40, WIDTH - RIGHT - 60)
    ys, y_ticks = _scale(up, whole, bottom - 30, TOP + 10)
    points = list(zip(xs[:, 1].tolist(), ys[:, 1].tolist(), strict=True))
    xs, ys = xs.clip(LEFT, WIDTH - RIGHT), ys.clip(TOP - 10, bottom)
    ranges = "".join(
        f"M{x[0]:.0f} {y[1]:.0f}H{x[2]:.0f}M{x[1]:.0f} {y[0]:.0f}V{y[2]:.0f}"
        for x, y in zip(xs[:ranged], ys, strict=False)
    )
    lines, marks = "", ""
    for choice, (x, y), (mark_x, mark_y) in zip(drawn, points, _apart(points[:MOST_MARKS]), strict=False):
        kind = "listed" if choice.number in shortlist else "today" if choice.number == TODAY else ""
        kind += " beaten" * (choice.number in weaker)
        lines += f'<path d="M{x:.0f} {y:.0f}L{mark_x:.0f} {mark_y:.0f}"/><circle cx="{x:.0f}" cy="{y:.0f}" r="2"/>'
        marks += (
            f'<g class="mark {kind}" transform="translate({mark_x:.0f} {mark_y:.0f})"><circle r="{RADIUS - 1}"/>'
            f'<text y="8">{choice.number or "="}</text></g>'
        )
    dots = "".join(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4"/>' for x, y in points[MOST_MARKS:])

    def text(x: float, y: float, anchor: str, words: str, kind: str = "") -> str:
        return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" class="{kind}">{xml_text(words)}</text>'

    labels = [
        *(text(x, bottom + 25, "middle", tick) for x, tick in x_ticks),
        *(text(LEFT - 8, y + 7, "end", tick) for y, tick in y_ticks),
        text(WIDTH - RIGHT, bottom + 52, "end", f"{across[0].label}: {_('better')} →", "title"),
        text(4, TOP - 26, "start", f"↑ {up[0].label}: {_('better')}", "title"),
        text(
            4,
            HEIGHT - 6,
            "start",
            _("Filled: on the shortlist, with its range. Dashed: another's middle figures beat it on every measure."),
        ),
    ]
    if dots:
        more = _("Dots: {count} more proposals.", count=len(points) - MOST_MARKS)
        labels.append(text(WIDTH - RIGHT, TOP - 26, "end", more))
    frame = f'class="trade-off" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{xml_text(_("The trade-off"))}"'
    under = f'<path class="axis" d="M{LEFT} {TOP - 14}V{bottom}H{WIDTH - RIGHT}"/><path class="ranges" d="{ranges}"/>'
    under += f'<g class="dots">{dots}</g>'
    return f'<svg {frame}>{under}<g class="leaders">{lines}</g>{"".join(labels)}{marks}</svg>'
