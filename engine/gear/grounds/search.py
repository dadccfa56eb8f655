"""The grounds whose closing most raises the chosen stocks, while no gear loses more than a limit."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, NoAnswerError, listed, require_known, say
from baraza.engine.gear.effort import closes_everything
from baraza.engine.gear.grounds.losses import HardestYear, hardest_years
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.needs import Rule, RuleNeedsError, needs
from baraza.engine.gear.outcomes import evaluate
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.scenario import NEAR_YEARS, Closure, Scenario
from baraza.engine.values import Name, Share, Value

EVERY_SET_UP_TO = 12  # grounds
MOST_SETS = 2_000  # that are tried among more grounds
NEARLY_AS_GOOD = 0.75  # of the best plan's gain
MOST_IN_COMMON = 0.5  # of the grounds that either of two different plans closes
MOST_PLANS = 4
LEAST_GAIN = 0.001  # that is worth a closure
Grounds = frozenset[str]


class ClosureGoal(Value):
    """What a closure is to achieve.

    Attributes
    ----------
    stocks
        The stocks to raise. With none, all. Each counts by its share of their catch.
    most_loss
        The share of its earnings that a gear may lose, in any of the next ten years.
    """

    stocks: tuple[Name, ...] = ()
    most_loss: Share = 0.2


@dataclass(frozen=True)
class ClosurePlan:
    """One set of closed grounds. Its figures are those that the screens show for the same scenario.

    Attributes
    ----------
    scenario
        The other rules, with this closure.
    gain
        The rise in the chosen stocks, inside and outside together, over the same rules without a closure.
    hardest
        The gear that loses most, and its hardest year. None if no gear goes on fishing.
    """

    scenario: Scenario
    gain: Span
    hardest: HardestYear | None

    @property
    def grounds(self) -> tuple[str, ...]:
        return self.scenario.closure.grounds if self.scenario.closure else ()

    @property
    def loss(self) -> float:
        return self.hardest.loss if self.hardest else 0.0


@dataclass(frozen=True)
class ClosureSearch:
    """The result of the search.

    Attributes
    ----------
    plans
        The best plan first, and then different ones that are nearly as good. Empty if none keeps the limit.
    gentlest
        The plan with the smallest loss, to show what limit would allow one.
    tried
        How many sets of grounds were run.
    tried_every_set
        If false, a better plan may exist.
    """

    plans: tuple[ClosurePlan, ...]
    gentlest: ClosurePlan
    tried: int
    tried_every_set: bool

    def table(self) -> pd.DataFrame:
        """Return a row for each plan. Gains and losses are shares."""
        rows = []
        for plan in self.plans:
            gear, year = (plan.hardest.gear, plan.hardest.year) if plan.hardest else ("", None)
            rows.append(
                (listed(plan.grounds), plan.gain.middle, plan.gain.lowest, plan.gain.highest, gear, year, plan.loss)
            )
        return pd.DataFrame(rows, columns=["grounds", "gain", "low", "high", "loses_most", "year", "loss"])


class _Trials:
    """Runs sets of grounds under one scenario's terms, and remembers what each gave."""

    def __init__(self, web: FoodWeb, scenario: Scenario, goal: ClosureGoal) -> None:
        self.web = web
        self.goal = goal
        self.scenario = scenario.replace(horizon=scenario.horizon or NEAR_YEARS)
        self.terms = scenario.closure or Closure(grounds=web.ground_names)
        self.plans: dict[Grounds, ClosurePlan] = {}
        is_chosen = [not goal.stocks or stock in goal.stocks for stock in web.group_names]
        catches = np.where(is_chosen, web.by_group(web.gears, "landings").sum(axis=1), 0.0)
        weights = catches if catches.any() else np.array(is_chosen, dtype=float)
        self.weights = weights / weights.sum()
        self.without_closure = 1 + evaluate(web, self.scenario.replace(closure=None)).biomass_change @ self.weights

    def untried(self, sets: Iterable[Grounds]) -> list[Grounds]:
        """Return those of these sets that have not been run, and that close some grounds but not all."""
        fresh = [grounds for grounds in sets if grounds and grounds not in self.plans]
        return [grounds for grounds in fresh if not closes_everything(self.web, self.terms.replace(grounds=grounds))]

    def _plan(self, grounds: Grounds) -> ClosurePlan:
        scenario = self.scenario.replace(closure=self.terms.replace(grounds=grounds))
        outcome = evaluate(self.web, scenario)
        gain = (1 + outcome.biomass_change @ self.weights) / self.without_closure - 1
        return ClosurePlan(scenario, Span.of(gain), next(iter(hardest_years(outcome)), None))

    def run(self, sets: Sequence[Grounds], runner: Runner) -> None:
        self.plans.update(zip(sets, runner.local().map(self._plan, sets), strict=True))

    def excess(self, plan: ClosurePlan) -> float:
        """Return by how much a plan's loss is over the limit."""
        return max(plan.loss - self.goal.most_loss, 0.0)


def _try_every_set(trials: _Trials, runner: Runner) -> None:
    names = trials.web.ground_names
    sets: list[Grounds] = []
    for size in range(1, len(names) + 1):
        sets += map(frozenset, combinations(names, size))
    trials.run(trials.untried(sets), runner)


def _by_gain(trials: _Trials, grounds: Grounds) -> tuple[float, float]:
    plan = trials.plans[grounds]
    return trials.excess(plan), -plan.gain.middle


def _by_gain_for_the_loss(trials: _Trials, grounds: Grounds) -> tuple[float, float]:
    plan = trials.plans[grounds]
    return trials.excess(plan), -plan.gain.middle / (plan.loss + trials.goal.most_loss / 10 + LEAST_GAIN)


def _climb(trials: _Trials, most_sets: int, runner: Runner) -> None:
    """Search best first: take the most promising set, and try it with each ground added or taken out.

    As in packing a sack, the largest gain may leave no room for more. So every second turn goes to the set that gains
    most for its loss.
    """
    rankings: list[Callable[[Grounds], tuple[float, float]]] = [
        partial(_by_gain, trials),
        partial(_by_gain_for_the_loss, trials),
    ]
    grounds: Grounds = frozenset()
    expanded = set()
    while len(trials.plans) < most_sets:
        done = len(trials.plans)
        neighbours = trials.untried(grounds ^ {name} for name in trials.web.ground_names)[: most_sets - done]
        trials.run(neighbours, runner.part(done / most_sets, (done + len(neighbours)) / most_sets))
        expanded.add(grounds)
        waiting = [each for each in trials.plans if each not in expanded]
        if not waiting:
            return
        grounds = min(waiting, key=rankings[len(expanded) % len(rankings)])


def _differs(plan: ClosurePlan, other: ClosurePlan) -> bool:
    """A plan that only leaves something out of a better one is no other way to the goal."""
    mine = set(plan.grounds)
    theirs = set(other.grounds)
    return not mine <= theirs and len(mine & theirs) <= MOST_IN_COMMON * len(mine | theirs)


def _best_and_different(plans: Iterable[ClosurePlan]) -> tuple[ClosurePlan, ...]:
    """Return the best plan, and a few others that are nearly as good and differ from it and from each other.

    Of equal plans, the one that closes fewest grounds is the better.
    """
    ranked = sorted(plans, key=lambda plan: (-round(plan.gain.middle, 9), len(plan.grounds), plan.grounds))
    chosen = ranked[:1]
    for plan in ranked[1:]:
        if len(chosen) == MOST_PLANS or plan.gain.middle < NEARLY_AS_GOOD * ranked[0].gain.middle:
            break
        if all(_differs(plan, other) for other in chosen):
            chosen.append(plan)
    return tuple(chosen)


def best_closures(
    web: FoodWeb, scenario: Scenario, goal: ClosureGoal, most_sets: int = MOST_SETS, runner: Runner = ALL_CORES
) -> ClosureSearch:
    """Find the grounds to close. Gains and losses are the medians over the scenario's settings.

    Parameters
    ----------
    web
        A model with sizes and grounds.
    scenario
        The other rules, which stay. If it has a closure, its months, its gears and what fishers do stay too.
    goal
        The stocks to raise, and the loss that is accepted.
    most_sets
        How many sets of grounds to try among more than 12 grounds. Among fewer, every set is tried.
    runner
        Where the work runs. It hears of the progress, and can stop the search.
    """
    lacking = needs(web, Rule.CLOSURE)
    if lacking:
        raise RuleNeedsError(*lacking)
    require_known(goal.stocks, web.group_names)
    trials = _Trials(web, scenario, goal)
    tries_every_set = len(web.grounds) <= EVERY_SET_UP_TO
    if tries_every_set:
        _try_every_set(trials, runner)
    else:
        _climb(trials, most_sets, runner)
    helping = [plan for plan in trials.plans.values() if plan.gain.middle >= LEAST_GAIN]
    if not helping:
        raise NoAnswerError(say("No closure was found that raises these stocks."))
    within_limit = [plan for plan in helping if not trials.excess(plan)]
    gentlest = min(helping, key=lambda plan: plan.loss)
    return ClosureSearch(_best_and_different(within_limit), gentlest, len(trials.plans), tries_every_set)


def closure_for_a_meeting(
    web: FoodWeb, today: Scenario, proposed: Sequence[Closure], runner: Runner = ALL_CORES
) -> tuple[Scenario, Message]:
    """Return the best closure on the terms that people have proposed most often, and the reason for it."""
    terms = Counter(closure.replace(grounds=web.ground_names) for closure in proposed)
    commonest_terms, _count = terms.most_common(1)[0]
    goal = ClosureGoal()
    search = best_closures(web, today.replace(closure=commonest_terms), goal, runner=runner)
    if not search.plans:
        raise NoAnswerError(say("No plan was found that keeps these limits."))
    if search.tried_every_set:
        reason = say(
            "Of all sets of grounds, this one raises the fish most while no gear is expected to lose over {fall}% in a "
            "year.",
            fall=round(100 * goal.most_loss),
        )
    else:
        reason = say(
            "Of the sets of grounds that were tried, this one raises the fish most while no gear is expected to lose "
            "over {fall}% in a year. A better plan may exist.",
            fall=round(100 * goal.most_loss),
        )
    return today.replace(closure=search.plans[0].scenario.closure), reason
