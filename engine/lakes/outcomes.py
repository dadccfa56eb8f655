"""One plan's fish, catch and healthy lakes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.values import Floats


@dataclass(frozen=True)
class Outcome:
    """One plan's result. `lakes` has a row a lake; `runs` has the totals of each replicate."""

    lakes: pd.DataFrame
    runs: pd.DataFrame
    dips: float  # the share of runs in which, in some fished year, all lakes together fall below the healthy share


def evaluate(riverscape: Riverscape, scenario: Scenario) -> Outcome:
    """Fish, catch and healthy lakes under the scenario's own choice of lakes."""
    simulator, protected = Simulator(riverscape, scenario), scenario.mask(riverscape)
    runs, constants = simulator.replicated(protected, scenario.effort, keep_path=True), scenario.constants
    fished, floor = runs.path[:, constants.unfished_years :], constants.healthy_share * riverscape.capacity
    healthy = simulator.healthy(runs.abundance)
    lakes = {
        "lake": riverscape.names,
        "protected": protected,
        "abundance": runs.abundance.mean(axis=0),
        "catch": runs.catch.mean(axis=0),
        "healthy": healthy.mean(axis=0),
        "dips": (fished.min(axis=1) < floor).mean(axis=0),
    }
    totals = {"abundance": runs.abundance.sum(axis=1), "catch": runs.catch.sum(axis=1), "healthy": healthy.sum(axis=1)}
    dips = float((fished.sum(axis=2).min(axis=1) < floor.sum()).mean())
    return Outcome(pd.DataFrame(lakes), pd.DataFrame(totals), dips)


def trajectories(riverscape: Riverscape, scenario: Scenario) -> Floats:
    """Each lake's fish as [5%, median or 95% of the runs, year, lake]."""
    runs = Simulator(riverscape, scenario).replicated(scenario.mask(riverscape), scenario.effort, keep_path=True)
    return np.quantile(runs.path, [0.05, 0.5, 0.95], axis=0)


def catch_changes(riverscape: Riverscape, plan: Outcome, today: Outcome, by: str = "lake") -> pd.DataFrame:
    """name, today, catch, change: by `lake` or by `reserve`."""
    names = riverscape.names if by == "lake" else [lake.reserve or "–" for lake in riverscape.lakes]
    frame = pd.DataFrame({"name": names, "today": today.lakes["catch"], "catch": plan.lakes["catch"]})
    summed = frame.groupby("name", sort=False).sum().reset_index()
    return summed.assign(change=summed["catch"] - summed["today"])
