"""Designs by efforts, as in the study."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.lakes.dynamics.simulator import Simulator
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.designs import available_designs, design_masks
from baraza.engine.values import Flags

EFFORTS = tuple(tenths / 10 for tenths in range(11))
Rows = list[tuple[object, ...]]


@dataclass(frozen=True)
class Study:
    lakes: pd.DataFrame  # design, effort, lake, protected, abundance, catch
    persistence: pd.DataFrame  # design, effort, and the shares of lakes that are occupied and healthy


def simulate(
    riverscape: Riverscape,
    scenario: Scenario | None = None,
    designs: Sequence[str] = (),
    efforts: Sequence[float] = EFFORTS,
    runner: Runner = ALL_CORES,
) -> Study:
    """Run each design (all by default) at each effort. `random` gives a lake a row for each status that it had."""
    scenario = scenario or Scenario()
    names = dict.fromkeys(designs or available_designs(riverscape))
    masks = {design: design_masks(riverscape, design, scenario.constants) for design in names}
    checked = dict.fromkeys(scenario.replace(effort=effort).effort for effort in efforts)
    pieces = [(design, masks[design], effort) for design in masks for effort in checked]
    results = list(runner.map(partial(_run_design, Simulator(riverscape, scenario), riverscape.names), pieces))
    return Study(
        pd.DataFrame(
            [row for rows, _ in results for row in rows],
            columns=["design", "effort", "lake", "protected", "abundance", "catch"],
        ),
        pd.DataFrame([shares for _, shares in results], columns=["design", "effort", "occupied", "healthy"]),
    )


def _run_design(
    simulator: Simulator, lakes: Sequence[str], piece: tuple[str, Flags, float]
) -> tuple[Rows, tuple[object, ...]]:
    design, masks, effort = piece
    replicates = simulator.constants.replicates
    runs = simulator.run(masks, effort, np.arange(len(masks) if design == "random" else replicates) % replicates)
    means = {}
    for status in (False, True):
        chosen = np.broadcast_to(masks == status, runs.abundance.shape)
        count = chosen.sum(axis=0)
        sums = np.array([(runs.abundance * chosen).sum(axis=0), (runs.catch * chosen).sum(axis=0)])
        means[status] = (count > 0).tolist(), (sums / np.maximum(count, 1)).T.tolist()
    rows: Rows = [
        (design, effort, lake, status, *values[index])
        for index, lake in enumerate(lakes)
        for status, (occurs, values) in means.items()
        if occurs[index]
    ]
    occupied = (runs.abundance > simulator.constants.empty_at).mean()
    return rows, (design, effort, occupied, simulator.healthy(runs.abundance).mean())
