"""One small picture of the catch in the years ahead, in the reader's own lake or in all lakes."""

import math
from html import escape

from baraza.engine.lakes.by_lake import Years
from baraza.figures import kit
from baraza.figures.charts import cut_in_the_middle, round_length
from baraza.figures.lakes.words import between
from baraza.language import _, number

LONGEST_TITLE = 32  # letters, which take two lines on a small phone
# The picture and its margins, in pixels.
WIDTH = 340
HEIGHT = 84
LEFT = 46
TOP = 8
BOTTOM = 72
LOWEST_LABEL = 68  # of the axis, clear of the word for the years under it
LABEL_HEIGHT = 12  # an end of the axis that is nearer to zero gets no label

BAR_SHARE = 0.65  # of a year's width
SHORTEST_AXIS = 0.1  # of the catch under today's rules, so that a small change looks small
FEWEST_FISH = 2.0  # that the axis spans


def _axis(low: float, high: float, shortest: float) -> tuple[float, float]:
    """Return round ends for an axis that holds zero, `low` and `high`."""
    lowest = min(low, 0)
    highest = max(high, 0, lowest + shortest)
    step = max(round_length((highest - lowest) / 4), 1)
    return step * math.floor(round(lowest / step, 1)), step * math.ceil(round(highest / step, 1))


def _bar(tone: str, x: float, width: float, start: float, end: float) -> str:
    place = f'x="{x - width / 2:.1f}" y="{min(start, end):.1f}" width="{width:.1f}" height="{abs(end - start):.1f}"'
    return f'<rect class="{tone}" {place} rx="2"/>'


def picture(years: Years, is_as_today: bool) -> kit.Html:
    """Draw each year's change against today's rules as a bar, with a whisker over its range.

    A year that may go either way has no middle, only a grey band. With today's rules, the bars are the catch itself.
    """
    low, middle, high = (years.amount if is_as_today else years.difference).tolist()
    lowest, highest = _axis(min(low), max(high), max(SHORTEST_AXIS * years.today[1].mean(), FEWEST_FISH))

    def height_of(fish: float) -> float:
        return BOTTOM - (BOTTOM - TOP) * (fish - lowest) / (highest - lowest)

    def label_at(fish: float) -> float:
        return min(height_of(fish) + 4, LOWEST_LABEL)

    zero = height_of(0)
    marks = [f'<path class="zero" d="M{LEFT - 2} {zero:.1f}H{WIDTH}"/>']
    for tick in dict.fromkeys([lowest, 0, highest]):
        if tick == 0 or abs(label_at(tick) - label_at(0)) > LABEL_HEIGHT:
            label = ("+" if tick > 0 and not is_as_today else "") + number(tick)
            marks.append(f'<text class="tick" x="{LEFT - 6}" y="{label_at(tick):.0f}">{label}</text>')

    year_width = (WIDTH - LEFT) / len(middle)
    bar_width = BAR_SHARE * year_width
    said = []
    for index, tone in enumerate(years.directions):
        x = LEFT + (index + 0.5) * year_width
        bottom = height_of(low[index])
        top = height_of(high[index])
        if tone == "unclear":
            marks.append(_bar(tone, x, bar_width, bottom, top))
        else:
            marks.append(_bar(tone, x, bar_width, zero, height_of(middle[index])))
            marks.append(f'<path class="range" d="M{x:.1f} {bottom:.1f}V{top:.1f}"/>')
        if index + 1 in (1, len(middle)):
            marks.append(f'<text x="{x:.1f}" y="{HEIGHT - 3}">{number(index + 1)}</text>')
            said.append(f"{_('Year')} {number(index + 1)}: {between(low[index], high[index])}")
    marks.append(f'<text class="title" x="0" y="{HEIGHT - 3}">{escape(_("Year"))}</text>')
    return kit.small_chart(WIDTH, HEIGHT, ". ".join([caption(is_as_today), *said]), "".join(marks))


def caption(is_as_today: bool) -> str:
    return _("Fish caught a year") if is_as_today else _("Catch against today's rules")


def card(years: Years, lake: str | None, is_as_today: bool) -> kit.Html:
    """Return the picture under its title. `lake` is None for all lakes together.

    Where the plan changes the catch in no year, its bars would have no height. The catch itself is drawn then.
    """
    is_as_today = is_as_today or set(years.directions) == {"same"}
    name = cut_in_the_middle(lake, LONGEST_TITLE) if lake else _("All lakes")
    title = f"<h2>{escape(name)}</h2><small>{escape(caption(is_as_today))}</small>"
    inside = f'<div class="titled">{title}</div>{picture(years, is_as_today)}'
    return f'<section class="box own-years lake-years">{inside}</section>'
