"""All proposals on two measures, with those marked that another beats on every measure."""

import math
from collections.abc import Collection, Sequence
from itertools import count

import numpy as np

from baraza.engine.values import Floats
from baraza.figures.charts import round_length, xml_text
from baraza.figures.meeting.brief import Cell
from baraza.figures.meeting.comparison import TODAY, Choice, stake_row
from baraza.language import _

WIDTH, HEIGHT, LEFT, RIGHT, TOP, FOOT = 1280, 580, 90, 30, 50, 86
RADIUS, FEW = 19, 10  # more marks than a few need the room that whole ranges would take
EQUAL, NARROWEST = 0.01, 0.2  # of a measure's size: what counts as no difference, and the least that an axis spans


def beaten(choices: Sequence[Choice]) -> dict[int, int]:
    """By whom: one that is no worse in any middle figure, each gear's included, and better in one."""
    if not (ranked := [x for x in choices if x.brief.trade_off]):
        return {}
    rows = [
        *zip(*(x.brief.cells for x in ranked), strict=True),
        *(stake_row(ranked, x) for x in ranked[0].brief.featured),
    ]
    merits = np.nan_to_num([[cell.merit if cell else 0 for cell in row] for row in rows]).T
    gaps = merits[:, None] - merits[None]
    gaps[np.abs(gaps) <= EQUAL * np.abs(merits).max(axis=0)] = 0
    beats = (gaps >= 0).all(axis=-1) & (gaps > 0).any(axis=-1)
    losses = beats.sum(axis=0)
    best = np.where(beats, losses[:, None], len(ranked)).argmin(axis=0)
    return {x.number: ranked[int(best[k])].number for k, x in enumerate(ranked) if losses[k]}


def _apart(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """Each mark at the nearest free place on a spiral round its point."""
    placed: list[tuple[float, float]] = []
    for x, y in points:
        for step in count():
            reach, angle = 7 * math.sqrt(step), 2.4 * step
            at = (x + reach * math.cos(angle), y + reach * math.sin(angle))
            inside = LEFT + RADIUS <= at[0] <= WIDTH - RADIUS and TOP <= at[1] <= HEIGHT - FOOT - RADIUS
            if step > 4000 or (inside and all(math.dist(at, other) > 2 * RADIUS + 1 for other in placed)):
                placed.append(at)
                break
    return placed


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


def chart(choices: Sequence[Choice], shortlist: Collection[int]) -> str:
    """SVG, or nothing if the tool's measures have no better and worse. Better is up and to the right."""
    if len(drawn := [x for x in choices if x.brief.trade_off]) < 2:
        return ""
    drawn.sort(key=lambda choice: (choice.number != TODAY, choice.number not in shortlist))
    across, up = ([choice.brief.trade_off[axis] for choice in drawn] for axis in (0, 1))
    ranged, bottom = sum(x.number == TODAY or x.number in shortlist for x in drawn), HEIGHT - FOOT
    whole = ranged * (len(drawn) <= FEW)
    xs, x_ticks = _scale(across, whole, LEFT + 40, WIDTH - RIGHT - 60)
    ys, y_ticks = _scale(up, whole, bottom - 30, TOP + 10)
    points, weaker = list(zip(xs[:, 1].tolist(), ys[:, 1].tolist(), strict=True)), beaten(choices)
    xs, ys = xs.clip(LEFT, WIDTH - RIGHT), ys.clip(TOP - 10, bottom)
    ranges = "".join(
        f"M{x[0]:.0f} {y[1]:.0f}H{x[2]:.0f}M{x[1]:.0f} {y[0]:.0f}V{y[2]:.0f}"
        for x, y in zip(xs[:ranged], ys, strict=False)
    )
    lines, marks = "", ""
    for choice, (x, y), (mark_x, mark_y) in zip(drawn, points, _apart(points), strict=True):
        kind = "listed" if choice.number in shortlist else "today" if choice.number == TODAY else ""
        kind += " beaten" * (choice.number in weaker)
        lines += f'<path d="M{x:.0f} {y:.0f}L{mark_x:.0f} {mark_y:.0f}"/><circle cx="{x:.0f}" cy="{y:.0f}" r="2"/>'
        marks += (
            f'<g class="mark {kind}" transform="translate({mark_x:.0f} {mark_y:.0f})"><circle r="{RADIUS - 1}"/>'
            f'<text y="8">{choice.number or "="}</text></g>'
        )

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
    frame = f'class="trade-off" viewBox="0 0 {WIDTH} {HEIGHT}" role="img" aria-label="{xml_text(_("The trade-off"))}"'
    under = f'<path class="axis" d="M{LEFT} {TOP - 14}V{bottom}H{WIDTH - RIGHT}"/><path class="ranges" d="{ranges}"/>'
    return f'<svg {frame}>{under}<g class="leaders">{lines}</g>{"".join(labels)}{marks}</svg>'
