"""The search for how many of a banned gear's fishers each other gear can take, within limits.

It is sequential linear programming with a trust region: the model's own slopes give a linear programme, whose answer is
tried on the model. Throughout, `moved` is the number of fishers that each receiving gear takes in. A *margin* is how
far a change stays inside its limit, so a negative margin is a breach.
"""

import warnings
from typing import Literal

import numpy as np
import scipy  # loads its parts on first use, which keeps other commands small

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import InputError, Message, NoAnswerError, require_known, say
from baraza.engine.gear.effort import leavers, require_fishers
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import target_groups
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.scenario import Scenario, default_receivers
from baraza.engine.gear.studies.transition_trials import BROKEN, Trials
from baraza.engine.renaming import renamed_names
from baraza.engine.values import Floats, Name, Share, Value

# Placing all fishers is worth 1. Against that, what a unit of breach costs and what a unit of spare margin is worth.
BREACH_COST = 100.0
SPARE_WORTH = 1e-3
ROUNDING = 1e-9
NUDGE = 0.004  # the share of all leavers over which a slope is measured
SAFETY = 1e-4  # the margin that a step aims to keep
MOST_STEPS = 30
SHORTEST_STEP = 1e-3  # as a share of all leavers
LEAST_GAIN = 2e-4
BISECTIONS = 6
RETREATS = (1, 0.99, 0.97, 0.9, 0.7, 0.4, 0)  # the shares of a plan to try, until its rounding keeps the limits

# On so small a programme, the solver's guesses at a first solution take as long as the exact solution does.
# SciPy passes these options on to its solver, HiGHS, but warns that it does not know them itself.
# The filter is set once, for that warning alone: `catch_warnings` around each call is not safe among threads.
NO_HEURISTICS = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
}
warnings.filterwarnings("ignore", "Unrecognized options detected: .*mip_heuristic_run")


class Limits(Value):
    """The harm that a room accepts when a banned gear's fishers move to other gears.

    Attributes
    ----------
    stock_fall
        The largest fall in any watched group's biomass, as a share.
    earnings_fall
        The largest fall in a fisher's earnings with any gear, as a share.
    groups
        The groups to watch. By default, all that are landed.
    receivers
        The gears that may take fishers in. By default, those that are marked `receives`.
    under
        Whether the limits must hold under "all" settings, or under "most", which is more than half.
    """

    stock_fall: Share = 0.2
    earnings_fall: Share = 0.2
    groups: tuple[Name, ...] | None = None
    receivers: tuple[Name, ...] | None = None
    under: Literal["all", "most"] = "most"

    def renamed(self, renaming: Renaming) -> "Limits":
        """Return the same limits under the new names of groups and gears."""
        return self.replace(
            groups=self.groups and renamed_names(self.groups, renaming.groups),
            receivers=self.receivers and renamed_names(self.receivers, renaming.gears),
        )

    def eased(self, by: float) -> "Limits":
        """Return the limits with `by` added to both falls, which stay between 0 and 1."""
        return self.replace(
            stock_fall=_as_share(self.stock_fall + by), earnings_fall=_as_share(self.earnings_fall + by)
        )


def _as_share(value: float) -> float:
    return round(min(max(value, 0), 1), 9)


class Search:
    """One ban on one model, ready to judge and to improve any placing of its fishers."""

    def __init__(self, web: FoodWeb, scenario: Scenario, limits: Limits, runner: Runner = ALL_CORES) -> None:
        if not scenario.banned:
            raise InputError(say("Ban a gear first: the search looks for work for its fishers."))
        self.web = web
        self.receivers = _receivers(web, scenario, limits)
        self.leavers = int(leavers(web, scenario.banned) + ROUNDING)
        if not self.receivers or not self.leavers:
            raise NoAnswerError(say("There are no fishers to move, or no gear to take them in."))

        self.groups = target_groups(web) if limits.groups is None else limits.groups
        require_known(self.groups, web.group_names)
        self.trials = Trials(web, scenario, self.receivers, self.groups, runner)
        settings = len(self.trials.settings)
        self.settings_needed = settings if limits.under == "all" else settings // 2 + 1

    def _allowed_falls(self, limits: Limits) -> Floats:
        """Return how far each watched group and then each gear may fall."""
        return np.repeat([limits.stock_fall, limits.earnings_fall], [len(self.groups), len(self.web.gears)])

    def margins(self, moved: Floats, limits: Limits) -> Floats:
        """Return the margins, as [setting, each watched group and then each gear]."""
        return self.trials.changes(moved) + self._allowed_falls(limits) + ROUNDING

    def margin(self, moved: Floats, limits: Limits) -> float:
        """Return the margin of the plan as a whole. It is zero or more if enough settings keep every limit."""
        by_setting = self.margins(moved, limits).min(axis=1)
        return float(np.sort(by_setting)[-self.settings_needed])

    def keeps(self, moved: Floats, limits: Limits) -> bool:
        """Return whether the plan keeps the limits."""
        return self.margin(moved, limits) >= 0

    def _keeps_near(self, moved: Floats, limits: Limits, known: Floats) -> bool:
        """Return what `keeps` does, with fewer runs, for a plan near to a `known` one.

        The settings that were worst for that plan are run first. The rest are left out once the answer is settled.
        """
        worst_first = self.margins(known, limits).min(axis=1)
        may_fail = len(self.trials.settings) - self.settings_needed
        allowed_falls = self._allowed_falls(limits)
        failed = 0
        for changes in self.trials.changes_in_turn(moved, worst_first):
            if (changes + allowed_falls + ROUNDING).min() < 0:
                failed += 1
            if failed > may_fail:
                return False
        return True

    def merit(self, moved: Floats, limits: Limits) -> float:
        """Return what the search maximises: the share of the fishers who are placed, less the cost of any breach."""
        margin = self.margin(moved, limits)
        weight = BREACH_COST if margin < 0 else SPARE_WORTH
        return moved.sum() / self.leavers + weight * min(margin, 1)

    def _slopes(self, moved: Floats) -> Floats:
        """Return the slope of each change on each receiver's share of the leavers, as [setting, limit, receiver]."""
        has_no_room = moved.sum() > self.leavers * (1 - NUDGE)
        start = moved * (1 - NUDGE) if has_no_room else moved
        nudged_plans = [start + NUDGE * self.leavers * receiver for receiver in np.eye(len(moved))]
        nudged = self.trials.changes_of_each(nudged_plans)
        return (np.stack(nudged, axis=-1) - self.trials.changes(start)[..., None]) / NUDGE

    def _step(self, moved: Floats, limits: Limits, radius: float) -> Floats:
        """Return the best plan in which no share moves by over `radius`, if changes were linear in the shares.

        It is a mixed-integer programme. The unknowns are, in this order: each receiver's share of the leavers, the
        breach, the spare margin, and for each setting whether it is waived (0 or 1).
        """
        by_setting = self.margins(moved, limits)
        settings, limits_a_setting = by_setting.shape
        shares = moved / self.leavers
        receivers = len(shares)
        margins = by_setting.ravel()
        slopes = self._slopes(moved).reshape(-1, receivers)
        steepness = np.abs(slopes).sum(axis=1)

        def by_unknown(share: float | Floats, breach: float, spare: float, waiver: float) -> Floats:
            return np.concatenate([np.broadcast_to(share, receivers), [breach, spare], np.full(settings, waiver)])

        # Each limit: margin + slopes × (new shares − shares) + breach − spare + slack × waiver ≥ SAFETY.
        slack = 1 + np.abs(margins) + steepness  # enough to meet the limit whatever the shares are
        waivers = np.repeat(np.eye(settings), limits_a_setting, axis=0) * slack[:, None]
        rows = np.column_stack([slopes, np.ones(len(slopes)), -np.ones(len(slopes)), waivers])
        least = slopes @ shares - margins + SAFETY
        within_reach = margins < 1 + steepness * radius
        keep_limits = scipy.optimize.LinearConstraint(rows[within_reach], lb=least[within_reach])

        # No more than all fishers move, and enough settings are not waived.
        is_share = by_unknown(share=1, breach=0, spare=0, waiver=0)
        is_waiver = by_unknown(share=0, breach=0, spare=0, waiver=1)
        keep_totals = scipy.optimize.LinearConstraint([is_share, is_waiver], ub=[1, settings - self.settings_needed])

        solution = scipy.optimize.milp(
            by_unknown(share=-1, breach=BREACH_COST, spare=-SPARE_WORTH, waiver=0),
            integrality=is_waiver,
            bounds=scipy.optimize.Bounds(
                by_unknown(share=np.maximum(shares - radius, 0), breach=0, spare=0, waiver=0),
                by_unknown(share=shares + radius, breach=np.inf, spare=1, waiver=1),
            ),
            constraints=[keep_limits, keep_totals],
            options=dict(NO_HEURISTICS),
        )
        if solution.x is None:
            return moved
        new_shares = np.maximum(solution.x[:receivers], 0)
        return new_shares / max(new_shares.sum(), 1) * self.leavers

    def climb(self, moved: Floats, limits: Limits, runner: Runner) -> Floats:
        """Improve the plan step by step, until no small change improves it."""
        radius = 1.0
        for step in range(MOST_STEPS):
            runner.report(1 - 0.7**step)
            tried = self._step(moved, limits, radius)
            length = np.abs(tried - moved).max() / self.leavers
            gain = self.merit(tried, limits) - self.merit(moved, limits)
            if gain <= 0 and length > SHORTEST_STEP:
                # A curved limit is often just crossed, and the next step comes back to it.
                tried = self._step(tried, limits, length / 2)
                gain = self.merit(tried, limits) - self.merit(moved, limits)
            if gain > 0:
                moved = tried
            else:
                radius = length / 3
            if length < SHORTEST_STEP or 0 < gain < LEAST_GAIN:
                break
        return moved

    def best_single_gear(self, limits: Limits) -> Floats:
        """Return the largest plan that sends fishers to one gear only, found by bisection."""
        best = np.zeros(len(self.receivers))
        for all_to_one_gear in np.eye(len(best)) * self.leavers:
            low = best.sum() / self.leavers
            high = 1.0
            if not self._keeps_near(low * all_to_one_gear, limits, best):
                continue
            for _ in range(BISECTIONS):
                middle = (low + high) / 2
                if self._keeps_near(middle * all_to_one_gear, limits, low * all_to_one_gear):
                    low = middle
                else:
                    high = middle
            best = low * all_to_one_gear
        return best

    def whole_fishers(self, moved: Floats, limits: Limits) -> Floats | None:
        """Round the plan down until it keeps the limits, then add fishers one by one. None if no rounding does."""
        rounded = [np.floor(moved * share + 1e-6) for share in RETREATS]
        whole = self._first_that_keeps(rounded, limits, moved)
        if whole is None:
            return None
        for _ in range(2 * len(moved)):
            if whole.sum() >= self.leavers:
                break
            most_cut_first = np.argsort(whole - moved, kind="stable")
            with_one_more = whole + np.eye(len(moved))[most_cut_first]
            larger = self._first_that_keeps(list(with_one_more), limits, moved)
            if larger is None:
                break
            whole = larger
        return whole

    def _first_that_keeps(self, plans: list[Floats], limits: Limits, known: Floats) -> Floats | None:
        return next((moved for moved in plans if self._keeps_near(moved, limits, known)), None)

    def tightest(self, moved: Floats, limits: Limits) -> Message:
        """Return a sentence on the limit that this plan is nearest to, or breaks most."""
        margins = self.margins(moved, limits)
        setting = np.argsort(margins.min(axis=1))[-self.settings_needed]
        limit = int(margins[setting].argmin())
        change = self.trials.changes(moved)[setting, limit]
        if change == BROKEN:
            return say("The runs break down under too many of the assumptions.")
        name = (*self.groups, *self.web.gear_names)[limit]
        fall = round(-100 * float(change), 1)
        if fall <= 0:
            return say("“{name}” does not fall in this plan, but it is the nearest to its limit.", name=name)
        if limit < len(self.groups):
            return say("The limit on stocks blocks the way: “{name}” falls by {fall}%.", name=name, fall=fall)
        return say("The limit on earnings blocks the way: “{name}” falls by {fall}%.", name=name, fall=fall)


def _receivers(web: FoodWeb, scenario: Scenario, limits: Limits) -> list[str]:
    """Return the gears that can take fishers in: those that are allowed to, have fishers, and are not banned."""
    allowed = default_receivers(web, scenario.banned) if limits.receivers is None else limits.receivers
    require_fishers(web, [*scenario.banned, *allowed])
    return [
        gear.name for gear in web.gears if gear.name in allowed and gear.fishers and gear.name not in scenario.banned
    ]
