"""The best lakes to guard, plans nearly as good, and the next single step."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, say
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.outcomes import Outcome, evaluate
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.goal import Choices, Goal
from baraza.engine.lakes.studies.search import RESTARTS, Scorer, Search, flips, swaps
from baraza.engine.lakes.verdicts import Spread, spread_of
from baraza.engine.values import Flags, Floats

MOST_ENUMERATED = 4_000_000  # plans × lakes: a few seconds
SHORTLIST, SHORTLIST_REPLICATES, FINALISTS = 200, 12, 24
NEAR, MOST_PLANS = 0.02, 6
CURVE_POINTS = 10
TOTALS = {"abundance": "abundance", "catch": "catch", "persistence": "healthy"}


@dataclass(frozen=True)
class Plan:
    """Scored on other random numbers than it was chosen on, which would flatter it."""

    lakes: tuple[str, ...]
    cost: float  # NaN if a lake's is not known
    value: float  # of the goal's objective
    outcome: Outcome

    def spread(self, goal: Goal) -> Spread:
        """Of the goal's objective. Its mean is `value`."""
        return spread_of(self.outcome.runs[TOTALS[goal.objective]].to_numpy())


@dataclass(frozen=True)
class Best:
    plans: tuple[Plan, ...]  # the best first, then different ones within 2% of it
    enumerated: bool
    tried: int

    @property
    def method(self) -> Message:
        if self.enumerated:
            return say("All {count} possible plans were tried.", count=self.tried)
        return say(
            "There are too many plans to try all. A search tried {count}, so a better one may exist.", count=self.tried
        )

    def frequency(self) -> pd.DataFrame:
        """lake, and the share of the plans that guard it."""
        masks = [plan.outcome.lakes["protected"] for plan in self.plans]
        return pd.DataFrame({"lake": self.plans[0].outcome.lakes["lake"], "share": np.mean(masks, axis=0)})


def fresh(scenario: Scenario) -> Scenario:
    return scenario.replace(constants=scenario.constants.replace(seed=(scenario.constants.seed + 1) % 2**63))


def _plan(riverscape: Riverscape, scenario: Scenario, goal: Goal, mask: Flags) -> Plan:
    outcome = evaluate(riverscape, fresh(scenario).replace(protected=riverscape.named(mask)))
    value = outcome.runs[TOTALS[goal.objective]].mean()
    return Plan(riverscape.named(mask), riverscape.column("cost")[mask].sum(), value, outcome)


def _refine(
    scorer: Scorer, plans: Flags, rough: Floats, runner: Runner, finalists: int = FINALISTS
) -> tuple[Flags, Floats]:
    """Fewer plans on more replicates, twice. Best first."""
    values, stages = (
        rough,
        (
            (SHORTLIST * finalists // FINALISTS, max(SHORTLIST_REPLICATES, 2 * scorer.rough_replicates)),
            (finalists, scorer.noisy.replicates),
        ),
    )
    for stage, (count, replicates) in enumerate(stages):
        plans = plans[np.argsort(-values, kind="stable")[:count]]
        values = scorer.score(plans, replicates, runner.part(stage / 2, (stage + 1) / 2))
    order = np.argsort(-values, kind="stable")
    return plans[order], values[order]


def _different(plans: Flags) -> list[Flags]:
    """The first, then those that differ by two swaps from all before, then any."""
    chosen = [0]
    for apart in (4, 1):
        for index, plan in enumerate(plans):
            if len(chosen) < MOST_PLANS and (plans[chosen] != plan).sum(axis=1).min() >= apart:
                chosen.append(index)
    return list(plans[sorted(chosen)])


def optimise(
    riverscape: Riverscape, scenario: Scenario, goal: Goal, search_only: bool = False, runner: Runner = ALL_CORES
) -> Best:
    """Try every allowed plan where that takes seconds, and search otherwise."""
    choices, scorer = Choices(riverscape, goal), Scorer(riverscape, scenario, goal.objective, runner)
    most = 1 if search_only else MOST_ENUMERATED // (len(riverscape.lakes) * scorer.rough_replicates)
    if (every := choices.every(most)) is not None:
        plans, rough = every, scorer.screen(every, runner.part(0, 0.7))[0]
    else:
        restarts = RESTARTS if len(riverscape.lakes) <= 100 else 2
        plans, rough = Search(scorer, choices, scenario.constants.seed).run(runner.part(0, 0.7), restarts)
    finalists, values = _refine(scorer, plans, rough, runner.part(0.7, 1))
    near = _different(finalists[values >= (1 - NEAR) * values[0]])
    return Best(tuple(_plan(riverscape, scenario, goal, mask) for mask in near), every is not None, len(plans))


def cost_curve(riverscape: Riverscape, scenario: Scenario, goal: Goal, runner: Runner = ALL_CORES) -> tuple[Plan, ...]:
    """A quickly searched best plan for each of a range of counts or budgets."""
    choices, scorer = Choices(riverscape, goal), Scorer(riverscape, scenario, goal.objective, runner)
    steps = np.linspace(choices.cost @ choices.locked, choices.cost.sum(), CURVE_POINTS)
    goals = dict.fromkeys(
        goal.replace(count=round(x)) if choices.exact else goal.replace(budget=x) for x in steps.tolist()
    )
    found = {}
    for done, each in enumerate(goals):
        stage, allowed = runner.part(done / len(goals), (done + 1) / len(goals)), Choices(riverscape, each)
        if (plans := allowed.every(1)) is None:
            plans, _ = _refine(
                scorer,
                *Search(scorer, allowed, scenario.constants.seed).run(stage.part(0, 0.8), 2),
                stage.part(0.8, 1),
                3,
            )
        found[plans[0].tobytes()] = _plan(riverscape, scenario, goal, plans[0])
    return tuple(found.values())


@dataclass(frozen=True)
class Steps:
    today: Plan
    add: Plan | None  # None: no such step helps
    swap: Plan | None


def next_steps(riverscape: Riverscape, scenario: Scenario, goal: Goal, runner: Runner = ALL_CORES) -> Steps:
    """From today's lakes, the one to add and the one swap that help most. Locks hold; a count or budget does not."""
    scorer, mask = Scorer(riverscape, scenario, goal.objective, runner), riverscape.mask(riverscape.protected_today)
    today = _plan(riverscape, scenario, goal, mask)
    inside, outside = (
        np.flatnonzero(mask & ~riverscape.mask(goal.locked_in)),
        np.flatnonzero(~mask & ~riverscape.mask(goal.locked_out)),
    )
    if not len(outside):
        return Steps(today, None, None)

    def best_of(plans: Flags, stage: Runner) -> Plan | None:
        found, _ = _refine(scorer, plans, scorer.screen(plans, stage.part(0, 0.5))[0], stage.part(0.5, 1), 6)
        plan = _plan(riverscape, scenario, goal, found[0])
        return plan if plan.value > today.value * (1 + 1e-9) else None

    def promising(lakes: np.ndarray) -> np.ndarray:
        return lakes[np.argsort(-scorer.screen(flips(mask, lakes))[1])[:30]]

    add = best_of(flips(mask, outside), runner.part(0, 0.3))
    if not len(inside):
        return Steps(today, add, None)
    leaving, joining = (each.ravel() for each in np.meshgrid(promising(inside), promising(outside)))
    return Steps(today, add, best_of(swaps(mask, leaving, joining), runner.part(0.3, 1)))


def advise(
    riverscape: Riverscape, scenario: Scenario, goal: Goal, runner: Runner = ALL_CORES
) -> tuple[Best, Steps, tuple[Plan, ...]]:
    best = optimise(riverscape, scenario, goal, runner=runner.part(0, 0.4))
    return (
        best,
        next_steps(riverscape, scenario, goal, runner.part(0.4, 0.5)),
        cost_curve(riverscape, scenario, goal, runner.part(0.5, 1)),
    )


def _plans_table(plans: Mapping[int | str, Plan], goal: Goal) -> pd.DataFrame:
    rows = []
    for name, plan in plans.items():
        about = {"plan": name, "lakes": "; ".join(plan.lakes), "count": len(plan.lakes), "cost": plan.cost}
        figures = {"measure": TOTALS[goal.objective], **plan.spread(goal)._asdict(), "dips": plan.outcome.dips}
        rows.append(about | figures)
    return pd.DataFrame(rows)


def advice_tables(best: Best, steps: Steps, curve: tuple[Plan, ...], goal: Goal) -> dict[str, pd.DataFrame]:
    """What `advise` found, for a file: the best plans lake by lake, and the totals of every plan that it names."""
    ranked: dict[int | str, Plan] = dict(enumerate(best.plans, 1))
    by_lake = {rank: plan.outcome.lakes_with_means() for rank, plan in ranked.items()}
    single_steps = {"today": steps.today, "add": steps.add, "swap": steps.swap}
    return {
        "plans": pd.concat(by_lake, names=["plan", None]).reset_index(level="plan"),
        "totals": _plans_table(ranked, goal),
        "steps": _plans_table({name: plan for name, plan in single_steps.items() if plan}, goal),
        "more guarding": _plans_table(dict(enumerate(curve, 1)), goal),
    }
