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
from baraza.engine.lakes.studies.own_lakes import with_fitted_capacities
from baraza.engine.values import Flags, Floats

EFFORTS = tuple(tenths / 10 for tenths in range(11))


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
    names, fitted = (
        dict.fromkeys(designs or available_designs(riverscape)),
        with_fitted_capacities(riverscape, scenario),
    )
    masks = {design: design_masks(fitted, design, scenario.constants) for design in names}
    checked = dict.fromkeys(scenario.replace(effort=effort).effort for effort in efforts)
    pieces = [(design, masks[design], effort) for design in masks for effort in checked]
    means, shares = zip(*runner.map(partial(_run_design, Simulator(riverscape, scenario)), pieces), strict=True)
    labels = pd.DataFrame([(design, effort) for design, _, effort in pieces], columns=["design", "effort"])
    values = np.array(means)
    piece, lake, status = np.nonzero(~np.isnan(values[..., 0]))
    abundance, catch = values[piece, lake, status].T
    columns = {"lake": pd.array(riverscape.names, "str")[lake], "protected": status.astype(bool)}
    occupied, healthy = np.transpose(shares)
    return Study(
        labels.take(piece).reset_index(drop=True).assign(**columns, abundance=abundance, catch=catch),
        labels.assign(occupied=occupied, healthy=healthy),
    )


def _run_design(simulator: Simulator, piece: tuple[str, Flags, float]) -> tuple[Floats, tuple[float, float]]:
    """Means as [lake, open or guarded, abundance or catch], with NaN for a status that a lake never had."""
    design, masks, effort = piece
    count = len(masks) if design == "random" else simulator.replicates
    runs = simulator.run(masks, effort, np.arange(count) % simulator.replicates)
    chosen = np.stack([~masks.T, masks.T], axis=1).astype(float)  # [lake, status, mask]
    results = np.stack([runs.abundance.T, runs.catch.T], axis=1)
    results = results if len(masks) == count else results.mean(axis=2, keepdims=True)
    with np.errstate(invalid="ignore"):
        means = chosen @ results.transpose(0, 2, 1) / chosen.sum(axis=2, keepdims=True)
    occupied, healthy = runs.abundance > simulator.constants.empty_at, simulator.healthy(runs)
    return means, (np.count_nonzero(occupied) / occupied.size, np.count_nonzero(healthy) / healthy.size)
