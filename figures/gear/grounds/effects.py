"""What a closure does: to the fish inside and outside, and to each gear that loses its ground."""

import math
from collections.abc import Sequence
from html import escape

from baraza.engine.gear.effort import closed_trip_shares
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.grounds import trips
from baraza.engine.gear.grounds.losses import hardest_years
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.engine.gear.stocks.lengths.caveats import CLOSURE_GAINS_INSIDE, OPENINGS_DO_BETTER
from baraza.engine.gear.stocks.lengths.closures import closure_course, losing_ground, main_stock_inside, stock_outside
from baraza.figures import kit
from baraza.figures.answer import MARKS
from baraza.figures.gear import words
from baraza.figures.gear.change_axis import ChangeAxis
from baraza.figures.gear.grounds import wording
from baraza.figures.gear.grounds.maps import small_map
from baraza.figures.meeting.brief import Cell
from baraza.language import _, joined, month_names, namer, ngettext, number, percent, worded

# The chart and its margins, in pixels.
WIDTH = 340
HEIGHT = 122
LEFT = 46
TOP = 18
BOTTOM = 102
AXIS_STEP = 0.1  # the axis ends on a multiple of this
SHORTEST_AXIS = 0.2  # so that a small change looks small


def _bars_svg(changes: Sequence[Span], labels: Sequence[str], closed: Sequence[int], description: str) -> kit.Html:
    """Draw each change as a bar with a whisker. The `closed` bars, counted from 1, stand on a band."""
    lowest = AXIS_STEP * math.floor(round(min(0, *(change.lowest for change in changes)) / AXIS_STEP, 1))
    highest = AXIS_STEP * math.ceil(max(lowest + SHORTEST_AXIS, 0, *(change.highest for change in changes)) / AXIS_STEP)
    step = (WIDTH - LEFT) / len(changes)
    axis = ChangeAxis(lowest, highest, left=LEFT, right=WIDTH, top=TOP, bottom=BOTTOM)

    marks = ""
    for place in closed:
        marks += f'<path class="shut" d="M{LEFT + (place - 1) * step:.2f} 0h{step:.2f}V{BOTTOM}h{-step:.2f}z"/>'
    if closed:
        x = min(LEFT + (closed[len(closed) // 2] - 0.5) * step, WIDTH - 30)
        marks += f'<text class="shut-word" x="{x:.0f}" y="12">{escape(_("closed"))}</text>'
    marks += axis.svg()
    for index, (change, label) in enumerate(zip(changes, labels, strict=True)):
        x = LEFT + (index + 0.5) * step
        marks += axis.bar(change, words.tone_of(change), x, 0.7 * step)
        marks += f'<text x="{x:.1f}" y="{HEIGHT - 3}">{escape(label)}</text>'
    return kit.small_chart(WIDTH, HEIGHT, description, marks)


def _in_figures(change: Span) -> str:
    """Word a change as its middle figure, or as its range if that crosses zero."""
    tone = words.tone_of(change)
    if tone == "unclear":
        return words.change_between(change.lowest, change.highest)
    return f"{MARKS[tone]} {percent(change.middle, signed=True)}"


def inside_and_outside(outcome: Outcome) -> kit.Html:
    """Tabulate each stock's change inside and outside the area."""
    closure = outcome.scenario.closure
    assert closure
    name = namer(outcome.web)
    rows = []
    for stock in target_groups(outcome.web):
        cells = ""
        for change in (wording.change_inside(outcome, stock), wording.as_change(stock_outside(outcome, stock))):
            cells += f"<td>{_with_range(change)}</td>"
        rows.append(f"<tr><th scope=row>{escape(name(stock))}</th>{cells}</tr>")
    inside = _("Inside, on opening day") if closure.months else _("Inside")
    return kit.table([words.when(outcome), inside, _("Outside")], rows)


def _with_range(change: Span, when: str = "") -> kit.Html:
    """Return a change in its colour, with its range and `when` in small type where they add something."""
    tone = words.tone_of(change)
    html = f'<b class="{tone}">{escape(_in_figures(change))}</b>'
    whole_range = words.change_between(change.lowest, change.highest)
    if tone != "unclear" and whole_range != percent(change.middle, signed=True):
        html += f"<small>{escape(whole_range)}</small>"
    if when and tone != "same":
        html += f"<small>{escape(when)}</small>"
    return html


def fish_card(outcome: Outcome) -> kit.Html:
    """Draw the main stock inside the area: through the months if the area opens, and else through the years."""
    web = outcome.web
    closure = outcome.scenario.closure
    assert closure
    stock = main_stock_inside(web, closure)
    at_month_ends = closure_course(outcome).inside[:, :, web.group_names.index(stock)] - 1
    if closure.months:
        title = _("{stock} there, month by month", stock=namer(web)(stock))
        shown = at_month_ends[:, (outcome.year - 1) * MONTHS : outcome.year * MONTHS]
        labels = [month[:1].upper() for _number, month in sorted(month_names().items())]
    else:
        title = _("{stock} there, year by year", stock=namer(web)(stock))
        shown = at_month_ends[:, MONTHS - 1 :: MONTHS][:, :NEAR_YEARS]
        labels = [number(year + 1) for year in range(shown.shape[1])]
    line = wording.inside_line(outcome)
    chart = _bars_svg([Span.of(draws) for draws in shown.T], labels, closure.months, f"{line.strong} {line.rest}")
    caution = worded(OPENINGS_DO_BETTER if closure.months else CLOSURE_GAINS_INSIDE)
    table = kit.fold(_("All stocks, inside and outside"), inside_and_outside(outcome))
    return f'<div class="closure-effects">{kit.card(title, chart, kit.note(caution), table)}</div>'


def who_loses_ground(outcome: Outcome, own: str | None = None) -> kit.Html:
    """Tabulate each gear: the share of its trips that go there today, and its hardest year. `own` comes first."""
    web = outcome.web
    name = namer(web)
    closure = outcome.scenario.closure
    assert closure
    shares_there = dict(zip(web.gear_names, closed_trip_shares(web, closure).tolist(), strict=True))
    lost = {each.gear: each for each in losing_ground(web, outcome.scenario)}
    rows = []
    for hardest in sorted(hardest_years(outcome), key=lambda each: each.gear != own):
        ground = lost.get(hardest.gear)
        share = f"<b>{percent(shares_there[hardest.gear])}</b>"
        if shares_there[hardest.gear] and not ground:
            share += f"<small>{escape(_('may stay'))}</small>"
        elif ground and ground.fishers and ground.fishers >= 1:
            fishers = ngettext("{count} fisher", "{count} fishers", round(ground.fishers))
            share += f"<small>{escape(fishers)}</small>"
        year = _with_range(hardest.change, words.in_year(outcome, hardest.year))
        rows.append(f"<tr><th scope=row>{escape(name(hardest.gear))}</th><td>{share}</td><td>{year}</td></tr>")
    html = kit.table(["", _("Trips there today"), _("The hardest year")], rows)
    if not lost:
        html += kit.note(
            _("The closure stops no trips: as far as Baraza knows, no gear that must stay out goes there.")
        )
    unplaced = [name(gear) for gear in trips.gears_without_grounds(web)]
    if unplaced:
        html += kit.note(
            _("Nobody has said where these fish, so their loss is not counted: {gears}.", gears=joined(unplaced))
        )
    return html


def losers_card(outcome: Outcome, own: str | None) -> kit.Html:
    card = kit.card(_("Who loses their ground?"), who_loses_ground(outcome, own))
    return f'<div class="closure-effects">{card}</div>'


def cells(outcome: Outcome) -> list[Cell]:
    """Return the comparison's cell for a closure, if there is one: its small map, and the main stock inside."""
    closure = outcome.scenario.closure
    if not closure:
        return []
    web = outcome.web
    stock = main_stock_inside(web, closure)
    change = wording.change_inside(outcome, stock)
    text = f"{namer(web)(stock)} {words.change_between(change.lowest, change.highest)}"
    if closure.months:
        text = _("{change} at opening", change=text)
    picture = small_map(web, closure.grounds)
    return [Cell(_("On the closed ground"), text, words.tone_of(change), picture=picture, rank=change.middle)]
