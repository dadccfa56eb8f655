"""The compiled year of the metapopulation: growth, flood and harvest (Emer and others, Eq. 3 to 6).

    G_i = N_i exp(r (1 − N_i / K_i) + ε)              growth (Ricker 1954)
    M_i = G_i − G_i Σ_j w_ij + Σ_j G_j w_ji           flood
    C_i = h_i M_i,  and next year's N_i = M_i − C_i   harvest

N is a lake's adults, K its carrying capacity, r the intrinsic growth rate, ε the year's noise, h the harvest rate and C
the catch. w_ij is the share of lake i's fish that moves to lake j for good.

Arrays are [lake, run], so that each inner loop moves many runs at once with vector instructions. Where a lake does not
depend on the others, the two axes are flattened into one of cells.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial
from numpy.typing import NDArray

from baraza.engine.compute.kernels import fused_kernel
from baraza.engine.values import Flags, Floats, Ints

FISH = 0  # along the first axis of the results
CATCH = 1
RUNS_AT_ONCE = 128
LINKS_AT_ONCE = 6
ROUNDER = 1.5 * 2**52 + 1023  # added to a number, it leaves the nearest whole one in the last bits, as an exponent
# From −1/2 to 1/2, this polynomial of degree 10 is within 2e-15 of a power of two.
TERMS: tuple[Any, ...] = tuple(Chebyshev.interpolate(np.exp2, 10, (-0.5, 0.5)).convert(kind=Polynomial).coef.tolist())


class Links(NamedTuple):
    """The dispersal matrix as rows of six links, padded with empty ones.

    The rows from `first[i]` up to `first[i + 1]` lead into lake i. What leaves a lake is a link from itself, with a
    negative share.
    """

    first: Ints
    source: NDArray[np.uint64]  # [row, link]: the lake that the fish come from
    share: Floats  # [row, link]: of that lake's migrants


class River(NamedTuple):
    """All that is the same in every run."""

    always: Links
    wet_only: Links  # beyond the flood's reach in a drought
    return_rate: float  # of the fish that leave a protected lake
    poaching: float  # of what the quota leaves in a protected lake
    drought_capacity: float  # what a drought leaves of each carrying capacity
    unfished_years: int
    averaged_years: int
    before_fishing: bool  # the fish are then those of the last year, and else the mean of the survivors


class Draws(NamedTuple):
    """All that differs between replicates, which are on the last axis."""

    start: Floats  # [lake, replicate]: adults
    capacity: Floats  # [lake, replicate]: K
    growth_rate: Floats  # [replicate]: r
    growth: Floats  # [year, lake, replicate]: r + ε
    wet: Floats  # [year, replicate]: 1, or 0 in a drought


class Fishing(NamedTuple):
    """Harvest rates: the shares of a lake's fish that are caught, as [lake, replicate]."""

    if_open: Floats
    if_guarded: Floats


@fused_kernel
def split_exponential(x: float) -> tuple[float, float]:
    """Return exp(x), for x up to 700, as a whole power of two and the fraction of a doubling that is left.

    math.exp is a call, which keeps a loop from using vector instructions.
    """
    doublings = x * (1 / math.log(2))
    doublings = doublings if doublings > -1000.0 else -1000.0
    shifted = doublings + ROUNDER
    exponent_bits = np.float64(shifted).view(np.int64) << 52
    power_of_two = np.int64(exponent_bits).view(np.float64)
    whole_doublings = shifted - ROUNDER
    return power_of_two, doublings - whole_doublings


@fused_kernel
def two_to_the(fraction: float) -> float:
    """Return 2 to a power between −1/2 and 1/2. The polynomial is in three parts that can be computed side by side."""
    square = fraction * fraction
    low = TERMS[0] + TERMS[1] * fraction + square * (TERMS[2] + TERMS[3] * fraction)
    middle = TERMS[4] + TERMS[5] * fraction + square * (TERMS[6] + TERMS[7] * fraction)
    high = TERMS[8] + TERMS[9] * fraction + square * TERMS[10]
    return low + (square * square) * (middle + (square * square) * high)


@fused_kernel
def _grow(fish: Floats, survival: Floats, growth: Floats, crowding: Floats, leaving: Floats, migrants: Floats) -> None:
    """Apply Ricker's N exp(r (1 − N / K) + ε) to the survivors of the fishing, and set the flood's `migrants`.

    `growth` is r + ε, and `crowding` is r / K. Two short loops keep a processor busier than one long one. Between
    them, `migrants` holds the unfinished part of the exponential.
    """
    for cell in range(len(fish)):
        adults = fish[cell] if fish[cell] > 0.0 else 0.0  # rounding, where all of a lake's fish leave
        survivors = adults * survival[cell]
        power_of_two, fraction = split_exponential(growth[cell] - crowding[cell] * survivors)
        migrants[cell] = fraction
        fish[cell] = survivors * power_of_two
    for cell in range(len(fish)):
        grown = fish[cell] * two_to_the(migrants[cell])
        fish[cell] = grown
        migrants[cell] = grown * leaving[cell]


@fused_kernel
def flood(fish: Floats, migrants: Floats, links: Links) -> None:
    """Add to each lake's fish the migrants that arrive, and take off those that leave.

    A row's six links are written out, so that the innermost loop is over the runs.
    """
    first, source, share = links
    for lake in range(fish.shape[0]):
        for row in range(first[lake], first[lake + 1]):
            from0, from1, from2 = source[row, 0], source[row, 1], source[row, 2]
            from3, from4, from5 = source[row, 3], source[row, 4], source[row, 5]
            share0, share1, share2 = share[row, 0], share[row, 1], share[row, 2]
            share3, share4, share5 = share[row, 3], share[row, 4], share[row, 5]
            for run in range(fish.shape[1]):
                with_first_three = (
                    fish[lake, run]
                    + share0 * migrants[from0, run]
                    + share1 * migrants[from1, run]
                    + share2 * migrants[from2, run]
                )
                last_three = (
                    share3 * migrants[from3, run] + share4 * migrants[from4, run] + share5 * migrants[from5, run]
                )
                fish[lake, run] = with_first_three + last_three


@fused_kernel
def _rules(river: River, fishing: Fishing, protected: Flags) -> tuple[Floats, Floats, Floats]:
    """Return by cell the shares of the fish that may migrate for good, that are caught, and that survive fishing."""
    guarded = protected.ravel()
    open_rates = fishing.if_open.ravel()
    quotas = fishing.if_guarded.ravel()
    leaving = np.empty(len(guarded))
    harvest_rate = np.empty(len(guarded))
    survival = np.empty(len(guarded))
    not_returning = 1 - river.return_rate
    not_poached = 1 - river.poaching
    for cell in range(len(guarded)):
        open_rate = open_rates[cell]
        quota = quotas[cell]
        leaving[cell] = not_returning if guarded[cell] else 1.0
        harvest_rate[cell] = quota if guarded[cell] else open_rate
        survival[cell] = (1 - quota) * not_poached if guarded[cell] else 1 - open_rate
    return leaving, harvest_rate, survival


@fused_kernel
def _add(total: Floats, fish: Floats) -> None:
    for cell in range(len(fish)):
        total[cell] += fish[cell]


@fused_kernel
def _record(total: Floats, fish: Floats, shares: Floats, weight: float) -> None:
    """Add these shares of the fish, times `weight`, to `total`."""
    for cell in range(len(fish)):
        total[cell] += max(fish[cell], 0.0) * shares[cell] * weight


@fused_kernel
def _run_together(river: River, draws: Draws, fishing: Fishing, protected: Flags, means: Floats, path: Floats) -> None:
    """Run all years, and fill in `means` and `path` as `run_all` returns them. Each run has a replicate of its own.

    `fish` is always before the fishing. A year's harvest is taken off as the next year's growth begins.
    """
    years = len(draws.growth)
    fish = draws.start.copy()
    migrants = np.empty_like(draws.start)
    fish_by_cell = fish.ravel()  # these two share their memory with the two above
    migrants_by_cell = migrants.ravel()
    all_of_them = np.ones(fish.size)
    usual_crowding = draws.growth_rate / draws.capacity
    leaving, harvest_rate, fished_survival = _rules(river, fishing, protected)
    survival: Floats = all_of_them
    summed_fish = np.zeros(fish.size)  # over the averaged years
    growth = draws.growth.reshape(years, fish.size)
    has_droughts = river.drought_capacity < 1
    for year in range(years):
        crowding = usual_crowding
        if has_droughts and not draws.wet[year].all():
            crowding = usual_crowding / np.where(draws.wet[year], 1.0, river.drought_capacity)
        _grow(fish_by_cell, survival, growth[year], crowding.ravel(), leaving, migrants_by_cell)

        flood(fish, migrants, river.always)
        if len(river.wet_only.source):
            flood(fish, migrants * draws.wet[year], river.wet_only)

        is_fished = year >= river.unfished_years
        survival = fished_survival if is_fished else all_of_them
        if year >= years - river.averaged_years:
            _add(summed_fish, fish_by_cell)
        if path.size:
            _record(path[FISH, year].ravel(), fish_by_cell, all_of_them if river.before_fishing else survival, 1.0)
            _record(path[CATCH, year].ravel(), fish_by_cell, harvest_rate, 1.0 if is_fished else 0.0)

    _record(means[CATCH].ravel(), summed_fish, harvest_rate, 1 / river.averaged_years)
    if river.before_fishing:
        _record(means[FISH].ravel(), fish_by_cell, all_of_them, 1.0)
    else:
        _record(means[FISH].ravel(), summed_fish, fished_survival, 1 / river.averaged_years)


def run_all(
    river: River, draws: Draws, fishing: Fishing, protected: Flags, replicate: Ints, keep_path: bool
) -> tuple[Floats, Floats]:
    """Run the model once for each row of `protected`, on the draws that `replicate` names for that row.

    Runs go in blocks of whole rounds of the replicates, so that the draws need be put in their order only once.

    Returns
    -------
    means
        As [fish or catch, lake, run]. `River.before_fishing` says which fish.
    path
        As [fish or catch, year, lake, run]. It has no years unless `keep_path` is true.
    """
    distinct_replicates = int(np.count_nonzero(np.bincount(replicate)))
    block_size = distinct_replicates * max(RUNS_AT_ONCE // distinct_replicates, 1)
    kept_years = len(draws.growth) if keep_path else 0
    block_replicates: Ints = np.arange(len(draws.growth_rate))
    block_draws = draws
    block_fishing = fishing
    means = []
    paths = []
    for start in range(0, len(replicate), block_size):
        block = slice(start, start + block_size)
        if not np.array_equal(replicate[block], block_replicates):
            block_replicates = replicate[block]
            block_draws = Draws(*(values.take(block_replicates, axis=-1) for values in draws))
            block_fishing = Fishing(*(rates.take(block_replicates, axis=-1) for rates in fishing))
        means.append(np.zeros((2, *block_draws.start.shape)))
        paths.append(np.zeros((2, kept_years, *block_draws.start.shape)))
        _run_together(river, block_draws, block_fishing, protected[block].T.copy(), means[-1], paths[-1])
    if len(means) == 1:
        return means[0], paths[0]
    return np.concatenate(means, -1), np.concatenate(paths, -1)
