"""The compiled year: grow, flood, harvest.

Arrays are [lake, run], so that each inner loop moves many runs at once with vector instructions.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

from baraza.engine.compute.kernels import fused_kernel
from baraza.engine.values import Flags, Floats, Ints

RUNS_AT_ONCE, LINKS_AT_ONCE = 128, 6
ROUNDER = 1.5 * 2**52 + 1023  # added to a number, it leaves the nearest whole one in the last bits, as an exponent
# From −1/2 to 1/2, this polynomial of degree 10 is within 2e-15 of a power of two.
TERMS: tuple[Any, ...] = tuple(Chebyshev.interpolate(np.exp2, 10, (-0.5, 0.5)).convert(kind=Polynomial).coef.tolist())


class Links(NamedTuple):
    """Rows of six links, padded with empty ones. Those from `first[i]` up to `first[i + 1]` lead into lake i.

    What leaves a lake is a link from itself, with a negative share.
    """

    first: Ints
    source: NDArray[np.uint64]
    share: Floats


class River(NamedTuple):
    always: Links
    wet_only: Links  # beyond the flood's reach in a drought
    return_rate: float
    poaching: float
    drought_capacity: float
    unfished_years: int
    averaged_years: int
    before_fishing: bool  # the fish are then those of the last year, and else the mean of the survivors


class Draws(NamedTuple):
    """All that differs between replicates, which are on the last axis."""

    start: Floats  # [lake, replicate]
    capacity: Floats
    growth_rate: Floats  # [replicate]
    growth: Floats  # [year, lake, replicate]: the growth rate, plus the luck of that year
    wet: Floats  # [year, replicate]: 1, or 0 in a drought


class Fishing(NamedTuple):
    """The shares of a lake's fish that are caught, as [lake, replicate]."""

    if_open: Floats
    if_guarded: Floats


@fused_kernel
def split_exponential(x: float) -> tuple[float, float]:
    """exp(x), for x up to 700, as a whole power of two and the fraction of a doubling that is left.

    math.exp is a call, which keeps a loop from using vector instructions.
    """
    doublings = x * (1 / math.log(2))
    doublings = doublings if doublings > -1000.0 else -1000.0
    shifted = doublings + ROUNDER
    return np.int64(np.float64(shifted).view(np.int64) << 52).view(np.float64), doublings - (shifted - ROUNDER)


@fused_kernel
def two_to_the(fraction: float) -> float:
    c, f, f2 = TERMS, fraction, fraction * fraction
    low, middle = c[0] + c[1] * f + f2 * (c[2] + c[3] * f), c[4] + c[5] * f + f2 * (c[6] + c[7] * f)
    return low + (f2 * f2) * (middle + (f2 * f2) * (c[8] + c[9] * f + f2 * c[10]))


@fused_kernel
def _grow(fish: Floats, left: Floats, growth: Floats, crowding: Floats, leaving: Floats, travellers: Floats) -> None:
    """Ricker's N exp(r (1 − N / K) + ε) for what was `left` of the fish: `growth` is r + ε, and `crowding` is r / K.

    Two short loops keep a processor busier than one long one.
    """
    for k in range(len(fish)):
        survivors = (fish[k] if fish[k] > 0.0 else 0.0) * left[k]  # rounding, where all of a lake's fish leave
        whole, travellers[k] = split_exponential(growth[k] - crowding[k] * survivors)
        fish[k] = survivors * whole
    for k in range(len(fish)):
        fish[k] = grown = fish[k] * two_to_the(travellers[k])
        travellers[k] = grown * leaving[k]


@fused_kernel
def flood(fish: Floats, travellers: Floats, links: Links) -> None:
    """Move `travellers` along the links."""
    first, source, share = links
    for lake in range(fish.shape[0]):
        for k in range(first[lake], first[lake + 1]):
            a, b, c, d, e, f = source[k, 0], source[k, 1], source[k, 2], source[k, 3], source[k, 4], source[k, 5]
            p, q, r, s, t, u = share[k, 0], share[k, 1], share[k, 2], share[k, 3], share[k, 4], share[k, 5]
            for run in range(fish.shape[1]):
                some = fish[lake, run] + p * travellers[a, run] + q * travellers[b, run] + r * travellers[c, run]
                fish[lake, run] = some + (s * travellers[d, run] + t * travellers[e, run] + u * travellers[f, run])


@fused_kernel
def _rules(river: River, fishing: Fishing, protected: Flags) -> tuple[Floats, Floats, Floats]:
    """The shares of each lake's fish that travel, that are caught, and that survive the fishing, as flat arrays."""
    guarded, if_open, quota = protected.ravel(), fishing.if_open.ravel(), fishing.if_guarded.ravel()
    leaving, caught, surviving = np.empty(len(guarded)), np.empty(len(guarded)), np.empty(len(guarded))
    away, spared = 1 - river.return_rate, 1 - river.poaching
    for k in range(len(guarded)):
        share, if_guarded = if_open[k], quota[k]
        leaving[k] = away if guarded[k] else 1.0
        caught[k] = if_guarded if guarded[k] else share
        surviving[k] = (1 - if_guarded) * spared if guarded[k] else 1 - share
    return leaving, caught, surviving


@fused_kernel
def _add(total: Floats, fish: Floats) -> None:
    for k in range(len(fish)):
        total[k] += fish[k]


@fused_kernel
def _record(total: Floats, fish: Floats, shares: Floats, weight: float) -> None:
    for k in range(len(fish)):
        total[k] += max(fish[k], 0.0) * shares[k] * weight


@fused_kernel
def _run_together(river: River, draws: Draws, fishing: Fishing, protected: Flags, means: Floats, path: Floats) -> None:
    """Here each run has a replicate of its own."""
    fish, travellers, years = draws.start.copy(), np.empty_like(draws.start), len(draws.growth)
    flat, whole, crowding = fish.ravel(), np.ones(fish.size), draws.growth_rate / draws.capacity
    leaving, caught, surviving = _rules(river, fishing, protected)
    left: Floats = whole
    flooded, moving, growth = np.zeros(fish.size), travellers.ravel(), draws.growth.reshape(years, fish.size)
    has_droughts = river.drought_capacity < 1
    for year in range(years):
        dry = has_droughts and not draws.wet[year].all()
        crowded = crowding / np.where(draws.wet[year], 1.0, river.drought_capacity) if dry else crowding
        _grow(flat, left, growth[year], crowded.ravel(), leaving, moving)
        flood(fish, travellers, river.always)
        if len(river.wet_only.source):
            flood(fish, travellers * draws.wet[year], river.wet_only)
        left = surviving if year >= river.unfished_years else whole
        if year >= years - river.averaged_years:
            _add(flooded, flat)
        if path.size:
            _record(path[0, year].ravel(), flat, whole if river.before_fishing else left, 1.0)
            _record(path[1, year].ravel(), flat, caught, 1.0 if year >= river.unfished_years else 0.0)
    _record(means[1].ravel(), flooded, caught, 1 / river.averaged_years)
    if river.before_fishing:
        _record(means[0].ravel(), flat, whole, 1.0)
    else:
        _record(means[0].ravel(), flooded, surviving, 1 / river.averaged_years)


def run_all(
    river: River, draws: Draws, fishing: Fishing, protected: Flags, replicate: Ints, keep_path: bool
) -> tuple[Floats, Floats]:
    """Mean abundance and catch as [0 or 1, lake, run], and if asked each year's as [0 or 1, year, lake, run].

    Runs go in blocks of whole rounds of the replicates, so that the draws need be put in their order only once.
    """
    distinct = int(np.count_nonzero(np.bincount(replicate)))
    size = distinct * max(RUNS_AT_ONCE // distinct, 1)
    last: Ints = np.arange(len(draws.growth_rate))
    means, paths, own, own_fishing = [], [], draws, fishing
    for start in range(0, len(replicate), size):
        if not np.array_equal(some := replicate[start : start + size], last):
            own, last = Draws(*(values.take(some, axis=-1) for values in draws)), some
            own_fishing = Fishing(*(shares.take(some, axis=-1) for shares in fishing))
        means.append(np.zeros((2, *own.start.shape)))
        paths.append(np.zeros((2, len(draws.growth) * keep_path, *own.start.shape)))
        _run_together(river, own, own_fishing, protected[start : start + size].T.copy(), means[-1], paths[-1])
    return (means[0], paths[0]) if len(means) == 1 else (np.concatenate(means, -1), np.concatenate(paths, -1))
