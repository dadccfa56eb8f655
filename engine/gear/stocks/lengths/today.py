"""Today's state: the rates at which each stock is at rest, with the catch, the sizes and the depletion that were given.

Arrays are [stock, gear, class, draw], without the axes that do not apply. docs/sizes.md has the equations.
"""

import math
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import fused_kernel
from baraza.engine.gear.stocks.lengths.curves import CLASSES_AHEAD, LENGTH, WEIGHT, by_class, dome, rise
from baraza.engine.gear.stocks.lengths.ranges import Inputs
from baraza.engine.values import Floats

ROUNDS = 40
REFERENCE_LENGTH = 0.7  # at which natural mortality is M
MATURITY_WIDTH = 0.2
MEAN_BOUNDS = (0.15, 0.85)  # of the mean length that is sought
PEAK_BOUNDS = (0.05, 1.5)
WIDTH_BOUNDS = (0.12, 0.6)
FACTOR_BOUNDS = (1e-8, 1e8)  # of fishing over natural mortality
HALVINGS = 18  # in each round but the last
LAST_HALVINGS = 50


class Life(NamedTuple):
    """What a stock does without fishing. Rates are a year's."""

    growth: Floats  # [stock, class, draw]: the rate at which fish grow into the next class
    mortality: Floats  # [stock, class, draw]: natural mortality
    spawning: Floats  # [stock, class, draw]: what a fish adds to the spawners, which are 1 when unfished
    replacement: Floats  # [stock, draw]: 1/a, the spawners per recruit below which the stock dies out


class Today(NamedTuple):
    """The stocks at rest under today's fishing."""

    life: Life
    peak: Floats  # [stock, gear, draw]: the length that a gear takes best
    width: Floats  # [stock, gear, draw]: of its selectivity, in logarithms of length
    catchability: Floats  # [stock, gear, draw]: its fishing mortality at the peak, a year
    fishing: Floats  # [stock, gear, class, draw]: its fishing mortality, a year
    numbers: Floats  # [stock, class, draw]: the fish for one recruit a year


def life_of(m_over_k: Floats, mature: Floats, steepness: Floats, frailty: Floats) -> Life:
    """Return the rates of stocks whose natural mortality M is 1. Each argument is [stock, draw].

    Growth is von Bertalanffy's, mortality falls with length after Lorenzen (2000), and recruits follow Beverton and
    Holt (1957).
    """
    growth = CLASSES_AHEAD / by_class(m_over_k)
    mortality = (LENGTH / REFERENCE_LENGTH) ** -by_class(frailty)
    mature_weight = WEIGHT * rise(mature, MATURITY_WIDTH)
    unfished_spawners = (mature_weight * _survivors(growth, mortality)).sum(axis=-2, keepdims=True)
    return Life(growth, mortality, mature_weight / unfished_spawners, (1 - steepness) / (4 * steepness))


def _survivors(growth: Floats, mortality: Floats) -> Floats:
    leaving = growth + mortality
    arriving = np.ones_like(leaving)
    np.cumprod((growth / leaving)[..., :-1, :], axis=-2, out=arriving[..., 1:, :])
    return arriving / leaving


def per_recruit(life: Life, fishing: Floats) -> Floats:
    """Return the fish at rest for one recruit a year, under this fishing mortality. Both are [stock, class, draw]."""
    return _survivors(life.growth, life.mortality + fishing)


def spawning_potential(life: Life, numbers: Floats) -> Floats:
    """Return the SPR: the spawners that these `numbers` for one recruit hold, over those without fishing."""
    return _over_classes(life.spawning, numbers)


def recruits_at_rest(life: Life, spr: Floats) -> Floats:
    """Return the recruits over the unfished ones, R = (a − 1/SPR) / (a − 1). They are 0 where the stock dies out."""
    return np.maximum((1 - life.replacement / np.maximum(spr, 1e-300)) / (1 - life.replacement), 0)


def mean_and_spread(catch: Floats) -> tuple[Floats, Floats]:
    """Return the mean length and its CV, for a catch by number that is […, class, draw]."""
    total = catch.sum(axis=-2)
    mean = LENGTH[:, 0] @ catch / total
    mean_square = LENGTH[:, 0] ** 2 @ catch / total
    return mean, np.sqrt(np.maximum(mean_square / mean**2 - 1, 1e-12))


def settle(inputs: Inputs, catch_shares: Floats) -> Today:
    """Find each gear's selectivity and catchability, and the pace of each stock's life.

    Parameters
    ----------
    inputs
        The stocks' inputs in each draw.
    catch_shares
        [stock, gear]: each gear's share of a stock's catch, by weight.
    """
    life = life_of(inputs.m_over_k, inputs.mature, inputs.steepness, inputs.frailty)
    unfished = per_recruit(life, np.zeros_like(life.growth))
    wanted_mean = np.clip(inputs.mean_length, *MEAN_BOUNDS)
    peak = wanted_mean
    width = np.clip(inputs.spread, *WIDTH_BOUNDS)
    selectivity = dome(peak, width)
    numbers = unfished
    factor = np.ones_like(inputs.depletion)
    for rounds_left in reversed(range(ROUNDS)):
        mean, spread = mean_and_spread(selectivity * numbers[:, None])
        peak = np.clip(peak * wanted_mean / mean, *PEAK_BOUNDS)
        width = np.clip(width * np.sqrt(inputs.spread / spread), *WIDTH_BOUNDS)
        selectivity = dome(peak, width)

        catchability = catch_shares[:, :, None] / _over_classes(selectivity, (WEIGHT * numbers)[:, None])
        catchability /= catchability.sum(axis=1, keepdims=True)
        pattern = np.einsum("sgd,sgcd->scd", catchability, selectivity)

        wanted = inputs.depletion * _over_classes(pattern * WEIGHT, unfished)
        _bisect(life, pattern, WEIGHT.ravel(), wanted, HALVINGS if rounds_left else LAST_HALVINGS, factor)
        fishing = pattern * by_class(factor)
        numbers = per_recruit(life, fishing)

    catch = fishing * WEIGHT * numbers
    mean_fishing = _over_classes(catch, fishing) / catch.sum(axis=-2)
    natural_mortality = inputs.turnover * (1 - inputs.depletion) / mean_fishing  # M, a year
    pace = by_class(natural_mortality)
    catchability = catchability * by_class(factor) * pace
    paced = Life(life.growth * pace, life.mortality * pace, life.spawning * pace, life.replacement)
    return Today(paced, peak, width, catchability, by_class(catchability) * selectivity, numbers / pace)


@fused_kernel
def _bisect(life: Life, pattern: Floats, weight: Floats, wanted: Floats, halvings: int, factor: Floats) -> None:
    """Fill `factor` with the multiple of the `pattern` at which that pattern meets the `wanted` weight at rest."""
    stocks, classes, draws = pattern.shape
    for stock in range(stocks):
        for draw in range(draws):
            replacement = life.replacement[stock, draw]
            low, high = FACTOR_BOUNDS
            for _ in range(halvings):
                tried = math.sqrt(low * high)
                arriving = 1.0
                spr = 0.0
                met = 0.0
                for size in range(classes):
                    growth = life.growth[stock, size, draw]
                    fishing = pattern[stock, size, draw]
                    years_in_class = 1 / (growth + life.mortality[stock, size, draw] + tried * fishing)
                    fish = arriving * years_in_class
                    spr += life.spawning[stock, size, draw] * fish
                    met += fishing * weight[size] * fish
                    arriving = growth * fish
                recruits = (1 - replacement / spr) / (1 - replacement)
                if recruits * met > wanted[stock, draw]:
                    low = tried
                else:
                    high = tried
            factor[stock, draw] = low


def _over_classes(first: Floats, second: Floats) -> Floats:
    """Return the sum of the products over the classes, as […, draw]."""
    return np.einsum("...cd,...cd->...d", first, second)
