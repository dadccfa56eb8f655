"""A fair transition: how many of a banned gear's fishers each other gear can take, within the room's limits.

The search climbs by linear programmes on the model's own slopes, from two starts. It finds a plan that no small
change improves, which need not be the best of all. Every plan that it returns was run as it stands.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
import pandas as pd
import scipy  # loads its parts on first use, which keeps other commands small

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import InputError, Message, NoAnswerError, require_known, say
from baraza.engine.gear.earnings import FisheryState
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import earnings_under, outcome_year, target_groups
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.runs import fishing_of
from baraza.engine.gear.scenario import Scenario, default_receivers, leavers, require_fishers
from baraza.engine.gear.simulation import stepper_of
from baraza.engine.renaming import renamed_names
from baraza.engine.values import Floats, Name, Share, Value

EASINGS = (-0.1, -0.05, 0.05, 0.1, 0.2, 0.3, 0.5)  # added to both limits, for the other points of the curve
BREACH_COST, SPARE_WORTH = 100.0, 1e-3  # against placing all fishers, which is worth 1
ROUNDING = 1e-9
BROKEN = -10.0  # stands for every change in a run that broke down


class Limits(Value):
    stock_fall: Share = 0.2
    earnings_fall: Share = 0.2
    groups: tuple[Name, ...] | None = None  # None: all that are landed
    receivers: tuple[Name, ...] | None = None  # None: the gears that take fishers in by default
    under: Literal["all", "most"] = "most"  # of the settings; most is more than half

    def renamed(self, renaming: Renaming) -> "Limits":
        return self.replace(
            groups=self.groups and renamed_names(self.groups, renaming.groups),
            receivers=self.receivers and renamed_names(self.receivers, renaming.gears),
        )

    def eased(self, by: float) -> "Limits":
        return self.replace(
            **{field: round(min(max(getattr(self, field) + by, 0), 1), 9) for field in ("stock_fall", "earnings_fall")}
        )


@dataclass(frozen=True)
class Plan:
    scenario: Scenario
    limits: Limits  # the ones that it was made for
    working: int
    worst_stock: float  # the lowest change, in the settings under which the limits hold
    worst_earnings: float
    settings_met: int
    within: bool  # the room's own limits


@dataclass(frozen=True)
class Transition:
    best: Plan | None
    curve: tuple[Plan, ...]
    leavers: float
    settings: int
    blocked_by: Message | None  # what stops more fishers from moving, or any plan at all

    def table(self) -> pd.DataFrame:
        """A row for each plan on the curve and each gear that takes fishers in."""
        rows = [
            (
                plan.working,
                plan is self.best,
                plan.within,
                plan.limits.stock_fall,
                plan.limits.earnings_fall,
                plan.settings_met,
                *move,
            )
            for plan in self.curve
            for move in plan.scenario.moved.items() or [("", 0.0)]
        ]
        limits = ["within_limits", "stock_fall", "earnings_fall", "settings_met"]
        return pd.DataFrame(rows, columns=["working", "best", *limits, "gear", "fishers"])


class _Search:
    def __init__(self, web: FoodWeb, scenario: Scenario, limits: Limits) -> None:
        if not scenario.banned:
            raise InputError(say("Ban a gear first: the search looks for work for its fishers."))
        chosen = default_receivers(web, scenario.banned) if limits.receivers is None else limits.receivers
        require_fishers(web, [*scenario.banned, *chosen])
        self.receivers = [g.name for g in web.gears if g.name in chosen and g.fishers and g.name not in scenario.banned]
        self.total = int(leavers(web, scenario.banned) + ROUNDING)
        if not self.receivers or not self.total:
            raise NoAnswerError(say("There are no fishers to move, or no gear to take them in."))
        self.groups = target_groups(web) if limits.groups is None else limits.groups
        require_known(self.groups, web.group_names)
        self.watched = [web.group_names.index(name) for name in self.groups]
        long_run = outcome_year(scenario.replace(horizon=None))
        self.web, self.scenario, self.earnings = web, scenario, earnings_under(web, scenario)
        self.years = max(scenario.years, outcome_year(scenario) + 1)
        self.stepper = stepper_of(web, scenario.replace(years=self.years))
        self.settings = settings = web.kind.settings(scenario.settings)
        # A plan must hold in the year that people look at, and in the long run too.
        self.against = {year: self.stepper.against(settings, year) for year in (outcome_year(scenario), long_run)}
        self.needed = len(settings) if limits.under == "all" else len(settings) // 2 + 1
        self._changes = lru_cache(maxsize=4096)(self._run)

    def scenario_of(self, moved: Floats) -> Scenario:
        return self.scenario.replace(moved={g: float(n) for g, n in zip(self.receivers, moved, strict=True) if n > 0})

    def _run(self, moved: tuple[float, ...]) -> Floats:
        fishing = fishing_of(self.web, self.scenario_of(np.array(moved)).replace(years=self.years))
        plans = self.stepper.in_years(fishing, self.against)
        return np.min([self._compared(*pair) for pair in zip(plans, self.against.values(), strict=True)], axis=0)

    def _compared(self, plan: FisheryState, against: FisheryState) -> Floats:
        earnings, sizes = np.nan_to_num(self.earnings.change(plan, against), nan=-BROKEN), plan.size / against.size
        return np.where(np.isnan(sizes[:, :1]), BROKEN, np.hstack([sizes[:, self.watched] - 1, earnings]))

    def changes(self, moved: Floats) -> Floats:
        """[setting, watched group or gear]. A gear that does not fish has no fall."""
        return self._changes(tuple(moved))

    def margins(self, moved: Floats, limits: Limits) -> Floats:
        allowed = np.repeat([limits.stock_fall, limits.earnings_fall], [len(self.watched), len(self.web.gears)])
        return self.changes(moved) + allowed + ROUNDING

    def margin(self, moved: Floats, limits: Limits) -> float:
        """Zero or more if enough settings keep every limit."""
        return float(np.sort(self.margins(moved, limits).min(axis=1))[-self.needed])

    def merit(self, moved: Floats, limits: Limits) -> float:
        margin = self.margin(moved, limits)
        return moved.sum() / self.total + (BREACH_COST if margin < 0 else SPARE_WORTH) * min(margin, 1)

    def _slopes(self, moved: Floats) -> Floats:
        """[setting, limit, receiver], for each share of all leavers. Taken just inside, where a nudge has room."""
        nudge = 0.004
        inside = moved * (1 - nudge) if moved.sum() > self.total * (1 - nudge) else moved
        nudged = [self.changes(inside + nudge * self.total * unit) for unit in np.eye(len(moved))]
        return (np.stack(nudged, axis=-1) - self.changes(inside)[..., None]) / nudge

    def _step(self, moved: Floats, limits: Limits, radius: float) -> Floats:
        """Unknowns: each receiver's share, the breach, the spare margin, and for each setting whether it is waived."""
        margins, slopes, at = self.margins(moved, limits), self._slopes(moved), moved / self.total
        settings, count = margins.shape
        slopes = slopes.reshape(-1, len(at))
        waivers = (
            np.repeat(np.eye(settings), count, axis=0)
            * (1 + np.abs(margins.ravel()) + np.abs(slopes).sum(axis=1))[:, None]
        )
        rows = np.column_stack([slopes, np.ones(len(slopes)), -np.ones(len(slopes)), waivers])
        shares, waived = (np.repeat(part, [len(at), 2, settings]) for part in ([1, 0, 0], [0, 0, 1]))
        near = margins.ravel() < 1 + np.abs(slopes).sum(axis=1) * radius
        found = scipy.optimize.milp(
            np.repeat([-1, BREACH_COST, -SPARE_WORTH, 0], [len(at), 1, 1, settings]),
            integrality=waived,
            bounds=scipy.optimize.Bounds(
                np.r_[np.maximum(at - radius, 0), 0, 0, np.zeros(settings)],
                np.r_[at + radius, np.inf, 1, np.ones(settings)],
            ),
            constraints=[
                scipy.optimize.LinearConstraint(rows[near], lb=(slopes @ at - margins.ravel() + 1e-4)[near]),
                scipy.optimize.LinearConstraint([shares, waived], ub=[1, settings - self.needed]),
            ],
        )
        if found.x is None:
            return moved
        placed = np.maximum(found.x[: len(at)], 0)
        return placed / max(placed.sum(), 1) * self.total

    def climb(self, moved: Floats, limits: Limits, runner: Runner) -> Floats:
        radius = 1.0
        for turn in range(30):
            runner.report(1 - 0.7**turn)
            tried = self._step(moved, limits, radius)
            length, gain = (
                np.abs(tried - moved).max() / self.total,
                self.merit(tried, limits) - self.merit(moved, limits),
            )
            # A curved limit is often just crossed, and the next step comes back to it.
            if gain <= 0 and length > 1e-3:
                tried = self._step(tried, limits, length / 2)
                gain = self.merit(tried, limits) - self.merit(moved, limits)
            moved, radius = (tried, radius) if gain > 0 else (moved, length / 3)
            if length < 1e-3 or 0 < gain < 2e-4:
                break
        return moved

    def best_single_gear(self, limits: Limits) -> Floats:
        best = np.zeros(len(self.receivers))
        for unit in np.eye(len(best)) * self.total:
            low, high = best.sum() / self.total, 1.0
            if self.margin(low * unit, limits) >= 0:
                for _ in range(6):
                    middle = (low + high) / 2
                    low, high = (middle, high) if self.margin(middle * unit, limits) >= 0 else (low, middle)
                best = low * unit
        return best

    def whole_fishers(self, moved: Floats, limits: Limits) -> Floats | None:
        rounded = (np.floor(moved * scale + 1e-6) for scale in (1, 0.99, 0.97, 0.9, 0.7, 0.4, 0))
        whole = next((each for each in rounded if self.margin(each, limits) >= 0), None)
        for _ in range(2 * len(moved)):
            if whole is None or whole.sum() >= self.total:
                break
            more = whole + np.eye(len(moved))[np.argsort(whole - moved, kind="stable")]
            if (better := next((each for each in more if self.margin(each, limits) >= 0), None)) is None:
                break
            whole = better
        return whole

    def plan(self, moved: Floats, limits: Limits, room: Limits) -> Plan:
        met = self.margins(moved, limits).min(axis=1) >= 0
        stocks, gears = np.split(self.changes(moved)[met], [len(self.watched)], axis=1)
        lowest = float(stocks.min()) if stocks.size else np.nan
        within = self.margin(moved, room) >= 0
        return Plan(
            self.scenario_of(moved), limits, int(moved.sum()), lowest, float(gears.min()), int(met.sum()), within
        )

    def tightest(self, moved: Floats, limits: Limits) -> Message:
        margins = self.margins(moved, limits)
        setting = np.argsort(margins.min(axis=1))[-self.needed]
        limit = int(margins[setting].argmin())
        change = self.changes(moved)[setting, limit]
        if change == BROKEN:
            return say("The runs break down under too many of the assumptions.")
        name = (*self.groups, *self.web.gear_names)[limit]
        fall = round(-100 * float(change), 1)
        if fall <= 0:
            return say("“{name}” does not fall in this plan, but it is the nearest to its limit.", name=name)
        facts = {"name": name, "fall": fall}
        if limit < len(self.watched):
            return say("The limit on stocks blocks the way: “{name}” falls by {fall}%.", **facts)
        return say("The limit on earnings blocks the way: “{name}” falls by {fall}%.", **facts)


def fair_transition(
    web: FoodWeb, scenario: Scenario, limits: Limits | None = None, curve: bool = True, runner: Runner = ALL_CORES
) -> Transition:
    """The plan that keeps most fishers working, and for the curve the best under stricter and looser limits."""
    limits = limits or Limits()
    search = _Search(web, scenario.replace(moved={}, keep_fishing=0), limits)
    others = list(dict.fromkeys(limits.eased(by) for by in EASINGS if curve and limits.eased(by) != limits))
    stages = [runner.part(k / (len(others) + 2), (k + 1) / (len(others) + 2)) for k in range(len(others) + 2)]
    starts = (np.zeros(len(search.receivers)), search.best_single_gear(limits))
    climbed = [search.climb(start, limits, stage) for start, stage in zip(starts, stages, strict=False)]
    nearest = max(climbed, key=lambda moved: search.merit(moved, limits))
    whole = max(
        (w for each in climbed if (w := search.whole_fishers(each, limits)) is not None), key=np.sum, default=None
    )
    plans = [] if whole is None else [search.plan(whole, limits, limits)]
    moved = nearest
    for eased, stage in zip(others, stages[2:], strict=True):
        if eased.stock_fall + eased.earnings_fall > limits.stock_fall + limits.earnings_fall and any(
            plan.working == search.total for plan in plans
        ):
            break
        moved = search.climb(moved, eased, stage)
        if (found := search.whole_fishers(moved, eased)) is not None:
            plans.append(search.plan(found, eased, limits))
    best = max((plan for plan in plans if plan.within), key=lambda plan: plan.working, default=None)
    distinct = {plan.working: plan for plan in [*reversed(plans), *([best] if best else [])]}
    at = np.array([best.scenario.moved.get(gear, 0.0) for gear in search.receivers]) if best else nearest
    blocked_by = None if best and best.working == search.total else search.tightest(at, limits)
    return Transition(
        best, tuple(distinct[k] for k in sorted(distinct)), search.total, len(search.settings), blocked_by
    )
