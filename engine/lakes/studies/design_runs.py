"""Run each design at each effort, as Emer and others did."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple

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
    """The results of `simulate`.

    Attributes
    ----------
    lakes
        design, effort, lake, protected, abundance (adults) and catch (fish a year), as means over the runs.
    persistence
        design, effort, and the shares of the lakes that are occupied and that are healthy.
    """

    lakes: pd.DataFrame
    persistence: pd.DataFrame


class _Design(NamedTuple):
    masks: Flags  # the protected lakes: one row for all runs, or a row for each
    weights: Floats  # [lake, open or guarded, run]: each run's part in a mean. NaN for a status that a lake never has


class _Result(NamedTuple):
    abundance: Floats  # [lake, open or guarded]
    catch: Floats
    occupied: float  # the share of the lakes
    healthy: float


def _weighted(masks: Flags, runs: int) -> _Design:
    has_status = np.stack([~masks.T, masks.T], axis=1)
    has_status = np.broadcast_to(has_status, (*has_status.shape[:2], runs))
    with np.errstate(invalid="ignore"):
        weights = has_status / has_status.sum(axis=2, keepdims=True)
    return _Design(masks, np.ascontiguousarray(weights))


def _run_design(simulator: Simulator, design_and_effort: tuple[_Design, float]) -> _Result:
    """Simulate one design at one effort: mean abundance and catch, and the shares of occupied and healthy lakes."""
    design, effort = design_and_effort
    replicate = np.arange(design.weights.shape[-1]) % simulator.replicates
    runs = simulator.run(design.masks, effort, replicate)

    def mean_by_status(by_run: Floats) -> Floats:
        return (design.weights @ by_run.T[..., None])[..., 0]

    occupied = runs.abundance > simulator.constants.empty_at
    healthy = simulator.healthy(runs)
    return _Result(
        abundance=mean_by_status(runs.abundance),
        catch=mean_by_status(runs.catch),
        occupied=np.count_nonzero(occupied) / occupied.size,
        healthy=np.count_nonzero(healthy) / healthy.size,
    )


def _study_of(riverscape: Riverscape, labels: pd.DataFrame, results: Sequence[_Result]) -> Study:
    """Lay out the results. `labels` has the design and the effort of each."""
    abundance = np.array([result.abundance for result in results])
    catch = np.array([result.catch for result in results])
    occurs = ~np.isnan(abundance)
    label_row, lake, status = np.nonzero(occurs)
    lake_labels = labels.take(label_row).reset_index(drop=True)
    lakes = lake_labels.assign(
        lake=pd.array(riverscape.names, "str")[lake],
        protected=status.astype(bool),
        abundance=abundance[occurs],
        catch=catch[occurs],
    )
    persistence = labels.assign(
        occupied=np.array([result.occupied for result in results]),
        healthy=np.array([result.healthy for result in results]),
    )
    return Study(lakes, persistence)


def simulate(
    riverscape: Riverscape,
    scenario: Scenario | None = None,
    designs: Sequence[str] = (),
    efforts: Sequence[float] = EFFORTS,
    runner: Runner = ALL_CORES,
) -> Study:
    """Run the study's designs at several harvest rates, all on the same random numbers (Emer and others).

    A design is a rule for choosing as many lakes as are protected today.

    Parameters
    ----------
    riverscape
        The lakes.
    scenario
        The quota, the stress and the model's constants. The default is `Scenario()`, which is the study's.
    designs
        Names from `DESIGNS`: "current", "most-connected", "least-connected", "area", "capacity", "geography" and
        "random". The default is all that the riverscape has the data for.
    efforts
        The harvest rates in open lakes, each from 0 to 1. The default is every tenth.
    runner
        Spreads the work over the cores, and reports progress.

    Returns
    -------
    Study
        Its `lakes` has the columns design, effort, lake, protected, abundance and catch. Under "random", a lake has a
        row for each status that it had. Its `persistence` has design, effort, occupied and healthy.

    Raises
    ------
    InputError
        If a design is unknown or needs areas or places that are missing, or an effort is out of range.
    NoAnswerError
        If a carrying capacity is needed and not known.
    """
    scenario = scenario or Scenario()
    simulator = Simulator(riverscape, scenario)
    fitted = with_fitted_capacities(riverscape, scenario)
    by_name = {}
    for name in dict.fromkeys(designs or available_designs(riverscape)):
        masks = design_masks(fitted, name, scenario.constants)
        by_name[name] = _weighted(masks, runs=len(masks) if name == "random" else simulator.replicates)
    valid_efforts = dict.fromkeys(scenario.replace(effort=effort).effort for effort in efforts)

    results = runner.map(partial(_run_design, simulator), list(product(by_name.values(), valid_efforts)))
    labels = pd.DataFrame(product(by_name, valid_efforts), columns=["design", "effort"])
    return _study_of(riverscape, labels, list(results))
