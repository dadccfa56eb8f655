"""One small picture of a gear's years ahead, against the same years without the rule."""

import math
from collections.abc import Sequence
from html import escape

from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.results.wait import wait, yearly_change
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.figures import kit
from baraza.figures.gear import words
from baraza.figures.gear.change_axis import ChangeAxis
from baraza.language import _, capital, number

# The picture and its margins, in pixels.
WIDTH = 340
HEIGHT = 104
LEFT = 46
TOP = 8
BOTTOM = 84
BAR = 19

STEP = 0.1  # the axis ends on a multiple of this
SHORTEST_AXIS = 0.2  # so that a small change looks small
NAMED_YEARS = (1, 3, 5, NEAR_YEARS)


def _axis(spans: Sequence[Span]) -> tuple[float, float]:
    """Return the axis's lower and upper end. It holds zero and every range."""
    lowest = STEP * math.floor(round(min(0, *(span.lowest for span in spans)) / STEP, 2))
    highest = STEP * math.ceil(round(max(0, *(span.highest for span in spans)) / STEP, 2))
    return lowest, max(highest, lowest + SHORTEST_AXIS)


def _description(outcome: Outcome, spans: Sequence[Span]) -> str:
    said = []
    for year in NAMED_YEARS:
        span = spans[year - 1]
        said.append(f"{capital(words.in_year(outcome, year))}: {words.change_between(span.lowest, span.highest)}")
    return ". ".join(said)


def _bar(tone: str, x: float, start: float, end: float) -> str:
    place = f'x="{x - BAR / 2:.1f}" y="{min(start, end):.1f}" width="{BAR}" height="{abs(end - start):.1f}"'
    return f'<rect class="{tone}" {place} rx="3"/>'


def picture(outcome: Outcome, gear: str) -> kit.Html:
    """Draw each year's middle change as a bar, with a whisker over its range.

    A year that may go either way has no middle, only a grey band over its range. So has a gain from a gillnet's
    mesh, which must not be promised. The picture is empty if some year has no figure.
    """
    spans = yearly_change(outcome, gear)[:NEAR_YEARS]
    if not all(math.isfinite(span.middle) for span in spans):
        return ""
    lowest, highest = _axis(spans)
    tones = [words.tone_of(span) for span in spans]
    if wait(outcome, gear).early_gain_is_untested:
        tones = ["unclear" if tone == "up" else tone for tone in tones]
    year_width = (WIDTH - LEFT) / len(spans)
    axis = ChangeAxis(lowest, highest, left=LEFT, right=WIDTH, top=TOP, bottom=BOTTOM)

    zero = axis.height_of(0)
    marks = axis.svg()
    for year, span in enumerate(spans, 1):
        x = LEFT + (year - 0.5) * year_width
        ends = (axis.height_of(span.lowest), axis.height_of(span.highest))
        if tones[year - 1] == "unclear":
            marks += _bar("unclear", x, *ends)
        else:
            marks += _bar(tones[year - 1], x, zero, axis.height_of(span.middle))
            marks += f'<path class="range" d="M{x:.1f} {ends[0]:.1f}V{ends[1]:.1f}"/>'
        if year in NAMED_YEARS:
            marks += f'<text x="{x:.1f}" y="{HEIGHT - 3}">{number(year)}</text>'
    marks += f'<text class="title" x="0" y="{HEIGHT - 3}">{escape(_("Year"))}</text>'
    return kit.small_chart(WIDTH, HEIGHT, _description(outcome, spans), marks)
