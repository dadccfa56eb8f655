"""A fair transition: how many of a banned gear's fishers each other gear can take, within the room's limits."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.studies.transition_search import ROUNDING, Search
from baraza.engine.gear.studies.transition_search import Limits as Limits
from baraza.engine.gear.studies.transition_trials import BROKEN
from baraza.engine.values import Floats

STARTS = 2  # climbs under the room's own limits
EASINGS = (-0.1, -0.05, 0.05, 0.1, 0.2, 0.3, 0.5)  # added to both limits, for the other points of the curve


@dataclass(frozen=True)
class Plan:
    """One placing of the banned gears' fishers.

    Attributes
    ----------
    scenario
        The ban, with its moves.
    limits
        The limits that the plan was made for.
    working
        How many of the banned gears' fishers it finds work for.
    worst_stock, worst_earnings
        The lowest change in a stock and in a gear's earnings, in the settings under which the limits hold.
    settings_met
        Under how many settings they hold.
    within
        Whether it also keeps the room's own limits.
    worst_stock_of_all, worst_earnings_of_all
        The lowest changes in any setting, also in those under which the limits fail. Runs that broke down are left out.
    """

    scenario: Scenario
    limits: Limits
    working: int
    worst_stock: float
    worst_earnings: float
    settings_met: int
    within: bool
    worst_stock_of_all: float = np.nan
    worst_earnings_of_all: float = np.nan

    def warnings(self) -> list[Message]:
        """Say how far a stock and a gear's earnings fall in the worst setting, if that is beyond their limit."""
        warnings = []
        if self.worst_stock_of_all < -self.limits.stock_fall - ROUNDING:
            fall = round(-100 * self.worst_stock_of_all)
            warnings.append(say("In the worst assumption, a stock falls by {fall}%.", fall=fall))
        if self.worst_earnings_of_all < -self.limits.earnings_fall - ROUNDING:
            fall = round(-100 * self.worst_earnings_of_all)
            warnings.append(say("In the worst assumption, a gear's earnings fall by {fall}%.", fall=fall))
        return warnings


@dataclass(frozen=True)
class Transition:
    """The result of the search for a fair transition.

    Attributes
    ----------
    best
        The plan that keeps most fishers working within the limits, or None if none was found.
    curve
        The plans for stricter and looser limits too, from fewest fishers to most.
    leavers
        How many fishers the banned gears have.
    settings
        How many settings were run.
    blocked_by
        What stops more fishers from moving, or any plan at all. None if everybody finds work.
    """

    best: Plan | None
    curve: tuple[Plan, ...]
    leavers: float
    settings: int
    blocked_by: Message | None

    def table(self) -> pd.DataFrame:
        """Return a row for each plan on the curve and each gear that takes fishers in."""
        rows = []
        for plan in self.curve:
            is_best = plan is self.best
            falls = (plan.limits.stock_fall, plan.limits.earnings_fall)
            moves = plan.scenario.moved or {"": 0.0}
            for gear, fishers in moves.items():
                rows.append((plan.working, is_best, plan.within, *falls, plan.settings_met, gear, fishers))
        limits = ["within_limits", "stock_fall", "earnings_fall", "settings_met"]
        return pd.DataFrame(rows, columns=["working", "best", *limits, "gear", "fishers"])


def fair_transition(
    web: FoodWeb, scenario: Scenario, limits: Limits | None = None, curve: bool = True, runner: Runner = ALL_CORES
) -> Transition:
    """Find the plan that keeps most of the banned gears' fishers working, within limits on the harm to others.

    The search climbs from two starts. It finds a plan that no small change improves, which need not be the best of
    all. Every plan that it returns was run as it stands, in the scenario's year and in the long run.

    Parameters
    ----------
    web
        The model. The banned and the receiving gears need their numbers of fishers.
    scenario
        A scenario that bans one or more gears. Its `moved` and `keep_fishing` are ignored.
    limits
        The harm that is accepted. By default, a fall of 20% in any stock or gear's earnings, under most settings.
    curve
        Whether to find the best plans under stricter and looser limits too.
    runner
        Receives reports of progress.

    Returns
    -------
    Transition
        Its `best` is the plan, and its `table()` lists the moves.

    Raises
    ------
    InputError
        If the scenario bans nothing.
    NoAnswerError
        If there are no fishers to move, or no gear to take them in.
    """
    limits = limits or Limits()
    search = Search(web, scenario.replace(moved={}, keep_fishing=0), limits, runner)
    other_limits = _other_limits(limits) if curve else []
    summits = _summits(search, limits, other_limits, runner)
    rounded = runner.alongside(partial(_rounded, search), summits)
    for_the_room = rounded[:STARTS]
    highest_summit = _highest(search, for_the_room)

    plans = []
    possible = [summit.whole for summit in for_the_room if summit.whole is not None]
    if possible:
        plans.append(_plan(search, max(possible, key=np.sum), limits, limits))
    for summit in rounded[STARTS:]:
        eased = summit.limits
        is_looser = eased.stock_fall + eased.earnings_fall > limits.stock_fall + limits.earnings_fall
        if is_looser and any(plan.working == search.leavers for plan in plans):
            break
        if summit.whole is not None:
            plans.append(_plan(search, summit.whole, eased, limits))

    best = max((plan for plan in plans if plan.within), key=lambda plan: plan.working, default=None)
    blocked_by: Message | None
    if best is None:
        blocked_by = search.tightest(highest_summit, limits)
    elif best.working == search.leavers:
        blocked_by = None
    else:
        best_moves = np.array([best.scenario.moved.get(gear, 0.0) for gear in search.receivers])
        blocked_by = search.tightest(best_moves, limits)
    return Transition(best, _curve(plans, best), search.leavers, len(search.trials.settings), blocked_by)


@dataclass(frozen=True)
class _Summit:
    """Where a climb under these limits ended. `whole` is that plan in whole fishers, if a rounding keeps the limits."""

    limits: Limits
    moved: Floats
    whole: Floats | None = None


def _summits(search: Search, limits: Limits, other_limits: list[Limits], runner: Runner) -> Iterator[_Summit]:
    """Climb from each start under the room's limits. From the highest summit, go on to each other limit in turn."""
    climbs = STARTS + len(other_limits)
    stages = (runner.part(stage / climbs, (stage + 1) / climbs) for stage in range(climbs))

    from_nobody = _Summit(limits, search.climb(np.zeros(len(search.receivers)), limits, next(stages)))
    yield from_nobody
    from_one_gear = _Summit(limits, search.climb(search.best_single_gear(limits), limits, next(stages)))
    yield from_one_gear

    moved = _highest(search, [from_nobody, from_one_gear])
    for eased in other_limits:
        moved = search.climb(moved, eased, next(stages))
        yield _Summit(eased, moved)


def _highest(search: Search, summits: list[_Summit]) -> Floats:
    return max(summits, key=lambda summit: search.merit(summit.moved, summit.limits)).moved


def _rounded(search: Search, summit: _Summit) -> _Summit:
    return replace(summit, whole=search.whole_fishers(summit.moved, summit.limits))


def _other_limits(limits: Limits) -> list[Limits]:
    """Return the stricter and looser limits of the curve, each once."""
    distinct = dict.fromkeys(limits.eased(by) for by in EASINGS)
    return [eased for eased in distinct if eased != limits]


def _plan(search: Search, moved: Floats, made_for: Limits, rooms_limits: Limits) -> Plan:
    """Return the plan that moves so many fishers to each gear, with its worst changes to stocks and earnings.

    The limits that it was `made_for` decide which settings count as met.
    """
    holds = search.margins(moved, made_for).min(axis=1) >= 0  # by setting
    changes = search.trials.changes(moved)
    ran = changes[:, 0] != BROKEN
    stocks, earnings = np.split(changes, [len(search.groups)], axis=1)
    return Plan(
        scenario=search.trials.scenario_of(moved),
        limits=made_for,
        working=int(moved.sum()),
        worst_stock=_lowest(stocks[holds]),
        worst_earnings=_lowest(earnings[holds]),
        settings_met=int(holds.sum()),
        within=search.keeps(moved, rooms_limits),
        worst_stock_of_all=_lowest(stocks[ran]),
        worst_earnings_of_all=_lowest(earnings[ran]),
    )


def _lowest(changes: Floats) -> float:
    return float(changes.min()) if changes.size else np.nan


def _curve(plans: list[Plan], best: Plan | None) -> tuple[Plan, ...]:
    """Return one plan for each number of fishers who work: the best plan, or else the first that was found."""
    by_working = {best.working: best} if best else {}
    for plan in plans:
        by_working.setdefault(plan.working, plan)
    return tuple(by_working[working] for working in sorted(by_working))
