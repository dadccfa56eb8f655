"""Today's catch by length, with the fish that a rule on sizes would let go."""

import math
from html import escape

from baraza.engine.gear.stocks.lengths.going_free import CatchByLength
from baraza.figures import kit
from baraza.figures.charts import round_length
from baraza.figures.gear.lengths import Unit, in_unit
from baraza.language import _, from_to, number, percent, rounded

# The picture and its margins, in pixels.
WIDTH = 340
HEIGHT = 104
MARGIN = 8
TOP = 6
BOTTOM = 84
BAR_SHARE = 0.86  # of a class's width
LAST_LABEL = 36  # the room that the last tick needs, since it carries the unit


def _bars(catch: CatchByLength, bar_width: float) -> str:
    """Draw each class as a bar, of which the upper part goes free."""
    pixels_a_share = (BOTTOM - TOP) / catch.shares.max()
    bars = ""
    for index, (share, free) in enumerate(zip(catch.shares.tolist(), catch.free.tolist(), strict=True)):
        whole = share * pixels_a_share
        kept = whole * (1 - free)
        across = f'x="{MARGIN + (index + (1 - BAR_SHARE) / 2) * bar_width:.1f}" width="{BAR_SHARE * bar_width:.1f}"'
        bars += f'<rect class="free" {across} y="{BOTTOM - whole:.1f}" height="{whole - kept:.1f}"/>'
        bars += f'<rect class="up" {across} y="{BOTTOM - kept:.1f}" height="{kept:.1f}"/>'
    return bars


def _chart(catch: CatchByLength, unit: Unit, description: str) -> kit.Html:
    """Return the catch as bars by length, with lines at the length of maturity and at the rule's cut."""
    classes = len(catch.lengths_cm)
    class_cm = float(catch.lengths_cm[1] - catch.lengths_cm[0]) if classes > 1 else 1.0
    shortest = float(catch.lengths_cm[0]) - class_cm / 2
    longest = shortest + classes * class_cm
    bar_width = (WIDTH - 2 * MARGIN) / classes

    def x_of(length_cm: float) -> float:
        return MARGIN + (length_cm - shortest) / class_cm * bar_width

    marks = _bars(catch, bar_width) + f'<path class="zero" d="M0 {BOTTOM}H{WIDTH}"/>'
    for kind, length_cm in (("mature", catch.mature_cm), ("cut", catch.cut_cm)):
        if length_cm and shortest <= length_cm <= longest:
            marks += f'<path class="{kind}" d="M{x_of(length_cm):.1f} 0V{BOTTOM}"/>'
    step_cm = round_length((longest - shortest) / unit.cm / 3) * unit.cm
    ticks = [step * step_cm for step in range(math.ceil(shortest / step_cm), math.floor(longest / step_cm) + 1)]
    ticks = [tick for tick in ticks if x_of(tick) < WIDTH - LAST_LABEL]
    for tick in ticks:
        label = in_unit(tick, unit) if tick == ticks[-1] else rounded(tick / unit.cm)
        marks += f'<text x="{x_of(tick):.1f}" y="{HEIGHT - 3}">{escape(label)}</text>'
    return kit.small_chart(WIDTH, HEIGHT, description, marks)


def _caption(catch: CatchByLength, stock: str) -> str:
    if catch.measured:
        return _("{stock} in today's catch ({count} measured)", stock=stock, count=number(catch.measured))
    return _("{stock} in today's catch, as the model guesses it", stock=stock)


def _share_free(catch: CatchByLength) -> str:
    share = catch.share_free
    if round(100 * share.highest) == 0:
        return _("none go free")
    middle = percent(share.middle)
    ends = from_to(percent(share.lowest), percent(share.highest))
    said = _("about {share} go free", share=middle)
    return said if ends == middle else f"{said} ({ends})"


def picture(catch: CatchByLength, stock: str, unit: Unit) -> kit.Html:
    """Return the picture with its caption and its key. `stock` is the name that people read."""
    free = _share_free(catch)
    spawning = _("big enough to spawn")
    key = f'<span><i class="free"></i>{escape(free)}</span><span><i class="mature"></i>{escape(spawning)}</span>'
    caption = _caption(catch, stock)
    return f'<div>{kit.note(caption)}{_chart(catch, unit, f"{caption}: {free}")}<p class="chart-key">{key}</p></div>'
