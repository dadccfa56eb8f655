"""What one placing of a banned gear's fishers does to the stocks and to the other gears, under each setting.

Throughout, `moved` is the number of fishers that each receiving gear takes in. The search for a fair transition asks
about many plans, and about most of them several times. So every run is made once, and only when it is needed.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.runner import Runner
from baraza.engine.gear.earnings import FisheryState
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import earnings_under, outcome_year
from baraza.engine.gear.runs import Fishing, Simulator, fishing_of
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.simulation import stepper_of
from baraza.engine.values import Floats

BROKEN = -10.0  # stands for every change in a run that broke down
PLANS_KEPT = 4096

Moves = tuple[float, ...]  # `moved`, in a form that a cache can keep


class _Batch(NamedTuple):
    """Settings that are run together."""

    rows: list[int]  # their places among all settings
    simulator: Simulator
    baselines: dict[int, FisheryState]  # by judged year: what a plan is set against


class Trials:
    """The runs of one ban, for any placing of its fishers.

    Parameters
    ----------
    web
        The model.
    ban
        The scenario, with nobody moved yet.
    receivers
        The gears that can take fishers in.
    watched
        The groups whose biomass counts.
    runner
        Runs the settings side by side.
    """

    def __init__(
        self, web: FoodWeb, ban: Scenario, receivers: Sequence[str], watched: Sequence[str], runner: Runner
    ) -> None:
        self.settings = web.kind.settings(ban.settings)
        self._web = web
        self._ban = ban
        self._receivers = receivers
        self._watched = [web.group_names.index(name) for name in watched]
        self._runner = runner.silent()
        self._earnings = earnings_under(web, ban)
        self._years = max(ban.years, outcome_year(ban) + 1)

        # A plan must hold in the year that people look at, and in the long run too.
        judged_years = (outcome_year(ban), outcome_year(ban.replace(horizon=None)))
        of_all_settings = stepper_of(web, ban.replace(years=self._years))
        self._batches = []
        for settings, simulator in of_all_settings.batches(self.settings).items():
            rows = [self.settings.index(setting) for setting in settings]
            baselines = {year: simulator.baseline(ban, settings, year) for year in judged_years}
            self._batches.append(_Batch(rows, simulator, baselines))

        self._cached_fishing = lru_cache(16)(self._fishing)
        self._cached_batch = lru_cache(PLANS_KEPT * len(self._batches))(self._run_batch)

    def scenario_of(self, moved: Floats | Moves) -> Scenario:
        """Return the ban with these moves."""
        moves = {gear: float(count) for gear, count in zip(self._receivers, moved, strict=True) if count > 0}
        return self._ban.replace(moved=moves)

    def changes(self, moved: Floats) -> Floats:
        """Return the lowest change of the judged years, as [setting, each watched group and then each gear]."""
        return self.changes_of_each([moved])[0]

    def changes_of_each(self, plans: Sequence[Floats]) -> list[Floats]:
        """Return the `changes` of several plans. All their runs share the cores, with no wait after each plan."""
        pieces = list(product(map(tuple, plans), range(len(self._batches))))
        by_piece = list(self._runner.map(lambda piece: self._cached_batch(*piece), pieces))
        return np.split(np.vstack(by_piece), len(plans))

    def changes_in_turn(self, moved: Floats, order: Floats) -> Iterator[Floats]:
        """Yield the rows of `changes`, and run each only when it is asked for.

        `order` has a number for each setting, and the lowest go first.
        """
        lowest_of_batch = [order[batch.rows].min() for batch in self._batches]
        for batch in np.argsort(lowest_of_batch).tolist():
            yield from self._cached_batch(tuple(moved), batch)

    def _fishing(self, moved: Moves) -> Fishing:
        return fishing_of(self._web, self.scenario_of(moved).replace(years=self._years))

    def _run_batch(self, moved: Moves, number: int) -> Floats:
        batch = self._batches[number]
        plans = batch.simulator.in_years(self._cached_fishing(moved), batch.baselines)
        by_year = [self._compared(plan, without) for plan, without in zip(plans, batch.baselines.values(), strict=True)]
        return np.min(by_year, axis=0)

    def _compared(self, plan: FisheryState, baseline: FisheryState) -> Floats:
        biomass = plan.size / baseline.size
        earnings = np.nan_to_num(self._earnings.change(plan, baseline), nan=-BROKEN)  # a stopped gear has no fall
        broke_down = np.isnan(biomass[:, :1])
        return np.where(broke_down, BROKEN, np.hstack([biomass[:, self._watched] - 1, earnings]))
