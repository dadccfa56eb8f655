"""The compiled year: grow, flood, harvest.

Arrays are [lake, run], so that each inner loop moves many runs at once with vector instructions.
"""

import math
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.values import Flags, Floats, Ints

RUNS_AT_ONCE = 64


class Links(NamedTuple):
    """The links into lake i are those from `first[i]` up to `first[i + 1]`."""

    first: Ints
    source: Ints
    share: Floats
    out_strength: Floats


class River(NamedTuple):
    capacity: Floats
    always: Links
    wet_only: Links  # beyond the flood's reach in a drought
    growth_rate: float
    return_rate: float
    quota: float
    poaching: float
    drought_capacity: float
    unfished_years: int
    averaged_years: int


class Weather(NamedTuple):
    """The random numbers, with replicates on the last axis."""

    start: Floats  # [lake, replicate]
    noise: Floats  # [year, lake, replicate]
    wet: Floats  # [year, replicate]: 1, or 0 in a drought


@kernel
def ricker_step(abundance: float, capacity: float, growth_rate: float, noise: float) -> float:
    return abundance * math.exp(growth_rate * (1 - abundance / capacity) + noise)


@kernel
def _grow(fish: Floats, river: River, noise: Floats, wet: Floats, replicate: Ints) -> None:
    for lake in range(fish.shape[0]):
        for run in range(fish.shape[1]):
            capacity = river.capacity[lake] * (1.0 if wet[run] else river.drought_capacity)
            fish[lake, run] = ricker_step(fish[lake, run], capacity, river.growth_rate, noise[lake, replicate[run]])


@kernel
def flood(fish: Floats, travellers: Floats, links: Links, passable: Floats) -> None:
    """Move `travellers` along the links, in the runs where `passable` is 1."""
    arriving = np.empty(fish.shape[1])
    for lake in range(fish.shape[0]):
        for run in range(fish.shape[1]):
            arriving[run] = -links.out_strength[lake] * travellers[lake, run]
        for link in range(links.first[lake], links.first[lake + 1]):
            share, source = links.share[link], travellers[links.source[link]]
            for run in range(fish.shape[1]):
                arriving[run] += share * source[run]
        for run in range(fish.shape[1]):
            fish[lake, run] += passable[run] * arriving[run]


@kernel
def _rules(river: River, protected: Flags, effort: Floats) -> tuple[Floats, Floats, Floats]:
    """The shares of each lake's fish that travel, that are caught, and that survive the fishing."""
    runs, lakes = protected.shape
    leaving, caught, surviving = np.empty((lakes, runs)), np.empty((lakes, runs)), np.empty((lakes, runs))
    for lake in range(lakes):
        for run in range(runs):
            guarded = protected[run, lake]
            leaving[lake, run] = 1 - river.return_rate if guarded else 1.0
            caught[lake, run] = min(effort[run], river.quota) if guarded else effort[run]
            surviving[lake, run] = (1 - caught[lake, run]) * (1 - river.poaching if guarded else 1.0)
    return leaving, caught, surviving


@kernel
def _run_together(
    river: River, weather: Weather, protected: Flags, effort: Floats, replicate: Ints, results: Floats, path: Floats
) -> None:
    runs, lakes = protected.shape
    years = len(weather.noise)
    leaving, caught, surviving = _rules(river, protected, effort)
    fish, travellers, wet, anyway = np.empty((lakes, runs)), np.empty((lakes, runs)), np.empty(runs), np.ones(runs)
    for lake in range(lakes):
        for run in range(runs):
            fish[lake, run] = weather.start[lake, replicate[run]]
    for year in range(years):
        for run in range(runs):
            wet[run] = weather.wet[year, replicate[run]]
        _grow(fish, river, weather.noise[year], wet, replicate)
        for lake in range(lakes):
            for run in range(runs):
                travellers[lake, run] = fish[lake, run] * leaving[lake, run]
        flood(fish, travellers, river.always, anyway)
        if len(river.wet_only.source):
            flood(fish, travellers, river.wet_only, wet)
        for lake in range(lakes):
            for run in range(runs):
                before = max(fish[lake, run], 0.0)  # rounding, where all of a lake's fish leave
                fish[lake, run] = before * surviving[lake, run] if year >= river.unfished_years else before
                travellers[lake, run] = before * caught[lake, run]
        if year >= years - river.averaged_years:
            for lake in range(lakes):
                for run in range(runs):
                    results[run, 0, lake] += fish[lake, run] / river.averaged_years
                    results[run, 1, lake] += travellers[lake, run] / river.averaged_years
        if len(path):
            for lake in range(lakes):
                for run in range(runs):
                    path[run, year, lake] = fish[lake, run]


@kernel
def run_all(
    river: River, weather: Weather, protected: Flags, effort: Floats, replicate: Ints, keep_path: bool
) -> tuple[Floats, Floats]:
    """Mean abundance and catch as [run, 0 or 1, lake], and if asked each year's fish as [run, year, lake]."""
    runs, lakes = protected.shape
    results = np.zeros((runs, 2, lakes))
    path = np.zeros((runs if keep_path else 0, len(weather.noise), lakes))
    for a in range(0, runs, RUNS_AT_ONCE):
        b = a + RUNS_AT_ONCE
        _run_together(river, weather, protected[a:b], effort[a:b], replicate[a:b], results[a:b], path[a:b])
    return results, path
