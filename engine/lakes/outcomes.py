"""One plan's fish, catch and healthy lakes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.values import Floats


@dataclass(frozen=True)
class Outcome:
    """One plan's result. `lakes` has a row a lake; `runs` has the totals of each replicate.

    To dip is to fall below the healthy share in some fished year: of the capacity, or in an outlook of today's fish.
    """

    lakes: pd.DataFrame
    runs: pd.DataFrame
    dips: float  # the share of runs in which all lakes together dip
    years: Floats = field(default_factory=lambda: np.empty((2, 0, 0)))  # [fish or catch, year, run] in all lakes


def _middles(values: Floats) -> Floats:
    """Each column's median, several times quicker than NumPy's own."""
    ordered = np.sort(values.T)
    return (ordered[:, len(values) // 2] + ordered[:, (len(values) - 1) // 2]) / 2


def evaluate(riverscape: Riverscape, scenario: Scenario) -> Outcome:
    """Fish, catch and healthy lakes under the scenario's own choice of lakes.

    A lake's figures are means over the runs. In an outlook they are medians, since a few hopeful draws pull a mean up.
    """
    simulator, protected = Simulator(riverscape, scenario), scenario.mask(riverscape)
    runs = simulator.replicated(protected, scenario.effort, keep_path=True)
    fished, healthy = runs.path[0, simulator.river.unfished_years :], simulator.healthy(runs)
    floor = scenario.constants.healthy_share * (simulator.today.adults if simulator.today else simulator.draws.capacity)
    lakes = {
        "lake": riverscape.names,
        "protected": protected,
        "abundance": _middles(runs.abundance) if scenario.outlook else runs.abundance.mean(axis=0),
        "catch": _middles(runs.catch) if scenario.outlook else runs.catch.mean(axis=0),
        "healthy": healthy.mean(axis=0),
        "dips": (fished.min(axis=0) < floor).mean(axis=1),
    }
    totals = {"abundance": runs.abundance.sum(axis=1), "catch": runs.catch.sum(axis=1), "healthy": healthy.sum(axis=1)}
    years = runs.path.sum(axis=2)
    dips = float((years[0, simulator.river.unfished_years :].min(axis=0) < floor.sum(axis=0)).mean())
    return Outcome(pd.DataFrame(lakes), pd.DataFrame(totals), dips, years)


def trajectories(riverscape: Riverscape, scenario: Scenario, shares: Sequence[float] = (0.05, 0.5, 0.95)) -> Floats:
    """Each lake's fish as [5%, median or 95% of the runs, year, lake], or at other `shares` of them."""
    runs = Simulator(riverscape, scenario).replicated(scenario.mask(riverscape), scenario.effort, keep_path=True)
    return np.quantile(runs.path[0], shares, axis=-1)


def catch_changes(riverscape: Riverscape, plan: Outcome, today: Outcome, by: str = "lake") -> pd.DataFrame:
    """name, today, catch, change: by `lake` or by `reserve`."""
    names = riverscape.names if by == "lake" else [lake.reserve or "–" for lake in riverscape.lakes]
    frame = pd.DataFrame({"name": names, "today": today.lakes["catch"], "catch": plan.lakes["catch"]})
    summed = frame.groupby("name", sort=False).sum().reset_index()
    return summed.assign(change=summed["catch"] - summed["today"])
