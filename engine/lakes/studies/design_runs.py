"""Designs by efforts, as in the study."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product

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
    names, simulator = dict.fromkeys(designs or available_designs(riverscape)), Simulator(riverscape, scenario)
    fitted = with_fitted_capacities(riverscape, scenario)
    masks = {design: design_masks(fitted, design, scenario.constants) for design in names}
    checked = dict.fromkeys(scenario.replace(effort=effort).effort for effort in efforts)
    weights = {x: _weights(masks[x], len(masks[x]) if x == "random" else simulator.replicates) for x in masks}
    pieces = [(masks[design], weights[design], effort) for design in masks for effort in checked]
    means, shares = zip(*runner.map(partial(_run_design, simulator), pieces), strict=True)
    labels = pd.DataFrame(product(masks, checked), columns=["design", "effort"])
    values = np.array(means)
    piece, lake, status = np.nonzero(~np.isnan(values[..., 0]))
    abundance, catch = values[piece, lake, status].T
    columns = {"lake": pd.array(riverscape.names, "str")[lake], "protected": status.astype(bool)}
    occupied, healthy = np.transpose(shares)
    return Study(
        labels.take(piece).reset_index(drop=True).assign(**columns, abundance=abundance, catch=catch),
        labels.assign(occupied=occupied, healthy=healthy),
    )


def _weights(masks: Flags, runs: int) -> Floats:
    """[lake, open or guarded, run]: each run's part in a mean, with NaN for a status that a lake never has."""
    chosen = np.stack([~masks.T, masks.T], axis=1) * np.ones(runs)
    with np.errstate(invalid="ignore"):
        return np.ascontiguousarray(chosen / chosen.sum(axis=2, keepdims=True))


def _run_design(simulator: Simulator, piece: tuple[Flags, Floats, float]) -> tuple[Floats, tuple[float, float]]:
    """Means as [lake, open or guarded, abundance or catch], and the shares that are occupied and healthy."""
    masks, weights, effort = piece
    runs = simulator.run(masks, effort, np.arange(weights.shape[-1]) % simulator.replicates)
    means = np.concatenate([weights @ values.T[..., None] for values in (runs.abundance, runs.catch)], axis=-1)
    occupied, healthy = runs.abundance > simulator.constants.empty_at, simulator.healthy(runs)
    return means, (np.count_nonzero(occupied) / occupied.size, np.count_nonzero(healthy) / healthy.size)
