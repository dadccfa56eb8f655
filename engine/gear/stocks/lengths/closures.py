"""What a closure does: who loses their ground, and what happens to the fish inside and outside."""

from typing import NamedTuple

import numpy as np

from baraza.engine.errors import require_known
from baraza.engine.gear.effort import closed_trip_shares
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.needs import NEEDS_SIZES, RuleNeedsError
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.scenario import Closure, Scenario
from baraza.engine.gear.stocks.lengths.projection import WHOLE
from baraza.engine.gear.stocks.lengths.simulator import SizedRun
from baraza.engine.gear.stocks.lengths.step import INSIDE, OUTSIDE
from baraza.engine.values import Floats


class ClosureCourse(NamedTuple):
    """Each stock at the end of each month, over today's, as [draw, month from the rule's first January, stock]."""

    inside: Floats
    outside: Floats
    whole: Floats


class LostGround(NamedTuple):
    """A gear that must stay out of grounds where it fishes today."""

    gear: str
    share_of_trips: float  # that go there today
    fishers: float | None  # all of the gear's, if they were counted


def closure_course(outcome: Outcome) -> ClosureCourse:
    """Return the stocks month by month. Without a closure the three are the same."""
    run = outcome.simulation.runs[outcome.settings[0]]
    if not isinstance(run, SizedRun):
        raise RuleNeedsError(NEEDS_SIZES)
    month_end = run.projection.month_end
    return ClosureCourse(month_end[:, :, INSIDE].T, month_end[:, :, OUTSIDE].T, month_end[:, :, WHOLE].T)


def _in_outcome_year(outcome: Outcome, course: Floats, stock: str) -> Floats:
    """Return one stock's twelve months, as [draw, month]."""
    require_known([stock], outcome.web.group_names)
    if outcome.year == 0:
        return np.ones((len(course), MONTHS))
    months = slice((outcome.year - 1) * MONTHS, outcome.year * MONTHS)
    return course[:, months, outcome.web.group_names.index(stock)]


def stock_inside(outcome: Outcome, stock: str) -> Span:
    """Return a stock inside the closure over today's, as the mean of the outcome's year."""
    return Span.of(_in_outcome_year(outcome, closure_course(outcome).inside, stock).mean(axis=1))


def stock_outside(outcome: Outcome, stock: str) -> Span:
    """Return a stock outside the closure over today's, as the mean of the outcome's year."""
    return Span.of(_in_outcome_year(outcome, closure_course(outcome).outside, stock).mean(axis=1))


def opening_day(outcome: Outcome, stock: str) -> Span | None:
    """Return a stock inside over today's, when the grounds open in the outcome's year. None if they never open.

    If they open more than once a year, this is the opening after the longest closed time.
    """
    closure = outcome.scenario.closure
    if not closure or not closure.months:
        return None
    last_closed = max(closure.months, key=lambda month: _closed_for(closure.months, month))
    return Span.of(_in_outcome_year(outcome, closure_course(outcome).inside, stock)[:, last_closed - 1])


def _closed_for(closed: tuple[int, ...], month: int) -> int:
    """Return how many months in a row have been closed by the end of this one."""
    count = 0
    while (month - count - 1) % MONTHS + 1 in closed:
        count += 1
    return count


def losing_ground(web: FoodWeb, scenario: Scenario) -> list[LostGround]:
    """Return the gears that the closure shuts out of their grounds, with the largest share of trips first."""
    closure = scenario.closure
    if closure is None:
        return []
    losing = []
    for gear, share in zip(web.gears, closed_trip_shares(web, closure).tolist(), strict=True):
        is_barred = not closure.gears or gear.name in closure.gears
        if is_barred and share > 0:
            losing.append(LostGround(gear.name, share, gear.fishers))
    return sorted(losing, key=lambda lost: -lost.share_of_trips)


def _landings_inside(web: FoodWeb, closure: Closure) -> Floats:
    """Return what the barred gears land of each stock from the closure's grounds."""
    is_barred = [not closure.gears or gear in closure.gears for gear in web.gear_names]
    trip_shares = np.where(is_barred, closed_trip_shares(web, closure), 0)
    return web.by_group(web.gears, "landings") @ trip_shares


def main_catch_inside(web: FoodWeb, closure: Closure) -> str | None:
    """Return the stock of which all gears land most from the closure's grounds, or None if nobody fishes there."""
    landings = _landings_inside(web, closure.replace(gears=()))
    return web.group_names[int(np.argmax(landings))] if landings.any() else None


def main_stock_inside(web: FoodWeb, closure: Closure) -> str:
    """Return the stock of which the barred gears land most from the closure's grounds, or else the main catch there."""
    landings = _landings_inside(web, closure)
    if landings.any():
        return web.group_names[int(np.argmax(landings))]
    return main_catch_inside(web, closure) or web.group_names[0]
