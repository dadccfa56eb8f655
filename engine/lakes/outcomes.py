"""One plan's fish, catch and healthy lakes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from baraza.engine.errors import say
from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.values import Floats

ABOUT_MEDIANS = say(
    "A lake's abundance and catch are the medians of its runs, as on the map. Medians do not add up. The columns "
    "mean_abundance and mean_catch are the means, and they add up to the mean of all lakes together."
)


@dataclass(frozen=True)
class Outcome:
    """One plan's result. `lakes` has a row a lake; `runs` has the totals of each replicate.

    To dip is to fall below the healthy share in some fished year: of the capacity, or in an outlook of today's fish.
    """

    lakes: pd.DataFrame
    runs: pd.DataFrame
    dips: float  # the share of runs in which all lakes together dip
    years: Floats = field(default_factory=lambda: np.empty((2, 0, 0)))  # [fish or catch, year, run] in all lakes
    lake_means: Floats = field(default_factory=lambda: np.empty((2, 0)))  # [fish or catch, lake], over the runs
    is_outlook: bool = False  # the years from today, and not the study's long run

    @property
    def healthy_lakes(self) -> int:
        """How many, on average over the runs."""
        return round(self.runs["healthy"].to_numpy().mean())

    @property
    def guarded_lakes(self) -> int:
        return int(self.lakes["protected"].to_numpy().sum())

    def lakes_with_means(self) -> pd.DataFrame:
        """`lakes`, for a file. An outlook's medians do not add up to any total, so its means stand beside them."""
        if not self.is_outlook:
            return self.lakes
        return self.lakes.assign(mean_abundance=self.lake_means[0], mean_catch=self.lake_means[1])


def _middles(values: Floats) -> Floats:
    """Each column's median, several times quicker than NumPy's own."""
    ordered = np.sort(values.T)
    return (ordered[:, len(values) // 2] + ordered[:, (len(values) - 1) // 2]) / 2


def evaluate(riverscape: Riverscape, scenario: Scenario) -> Outcome:
    """Fish, catch and healthy lakes under the scenario's own choice of lakes.

    A lake's figures are means over the runs. In an outlook they are medians, since a few hopeful draws pull a mean up.
    """
    simulator = Simulator(riverscape, scenario)
    protected = scenario.mask(riverscape)
    runs = simulator.replicated(protected, scenario.effort, keep_path=True)
    healthy = simulator.healthy(runs)
    means = np.stack([runs.abundance.mean(axis=0), runs.catch.mean(axis=0)])
    years = runs.path.sum(axis=2)

    fished_years = slice(simulator.river.unfished_years, None)
    floor = scenario.constants.healthy_share * (simulator.today.adults if simulator.today else simulator.draws.capacity)
    lake_dips = runs.path[0, fished_years].min(axis=0) < floor
    total_dips = years[0, fished_years].min(axis=0) < floor.sum(axis=0)

    lakes = {
        "lake": riverscape.names,
        "protected": protected,
        "abundance": _middles(runs.abundance) if scenario.outlook else means[0],
        "catch": _middles(runs.catch) if scenario.outlook else means[1],
        "healthy": healthy.mean(axis=0),
        "dips": lake_dips.mean(axis=1),
    }
    totals = {"abundance": runs.abundance.sum(axis=1), "catch": runs.catch.sum(axis=1), "healthy": healthy.sum(axis=1)}
    return Outcome(
        pd.DataFrame(lakes), pd.DataFrame(totals), float(total_dips.mean()), years, means, bool(scenario.outlook)
    )


def trajectories(riverscape: Riverscape, scenario: Scenario, shares: Sequence[float] = (0.05, 0.5, 0.95)) -> Floats:
    """Each lake's fish as [5%, median or 95% of the runs, year, lake], or at other `shares` of them."""
    runs = Simulator(riverscape, scenario).replicated(scenario.mask(riverscape), scenario.effort, keep_path=True)
    return np.quantile(runs.path[0], shares, axis=-1)


def catch_changes(riverscape: Riverscape, plan: Outcome, today: Outcome, by: str = "lake") -> pd.DataFrame:
    """name, today, catch and change, in fish a year, by `lake` or by `reserve`.

    A lake has its own figure, as in `Outcome.lakes`. A reserve has the sum of its lakes' means, since medians do not
    add up.
    """
    if by == "lake":
        frame = pd.DataFrame({"name": riverscape.names, "today": today.lakes["catch"], "catch": plan.lakes["catch"]})
    else:
        reserves = [lake.reserve or "–" for lake in riverscape.lakes]
        by_lake = pd.DataFrame({"name": reserves, "today": today.lake_means[1], "catch": plan.lake_means[1]})
        frame = by_lake.groupby("name", sort=False).sum().reset_index()
    return frame.assign(change=frame["catch"] - frame["today"])
