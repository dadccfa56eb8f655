"""The whole area as one stock: what its counts allow r and K to be, and its futures.

    A next = S exp(r (1 − S / K) + ε), where S = A − C

A is the adults before the fishing, which is when they are counted, and C the catch.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from baraza.engine.lakes.count_matrix import Series
from baraza.engine.lakes.scenario import Outlook
from baraza.engine.values import Floats, Ints

SIDE = 80  # r and K are drawn once in each cell of a square grid
LEAST_LEFT = 0.05  # fishers never find every fish
NODES, NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
NODE_WEIGHTS = NODE_WEIGHTS / NODE_WEIGHTS.sum()
TYPICAL_COUNTING_ERROR = 0.15  # standard deviation of a count's logarithm, in the middle draw
TYPICAL_YEAR_SIGMA = 0.2  # that of ε
SHARED_SPREAD = 0.7  # of their logarithms: a series that is noisy in one way tends to be so in the other
OWN_SPREAD = 0.4
ENOUGH_DRAWS = 400  # effective ones. With fewer, the noise is drawn again near what the counts show
ENDS = (0.1, 0.5, 0.9)


def grown(survivors: Floats, capacity: Floats, growth_rate: Floats | float, noise: Floats | float = 0.0) -> Floats:
    return survivors * np.exp(growth_rate * (1 - survivors / capacity) + noise)


def left_after(adults: Floats, catch: Floats | float) -> Floats:
    return np.maximum(adults - catch, LEAST_LEFT * adults)


def mirrored_normal(generator: np.random.Generator, *shape: int) -> Floats:
    """Along the last axis each number is followed by its negative, which steadies a median."""
    half = generator.normal(size=(*shape[:-1], (shape[-1] + 1) // 2, 1))
    return (half * (1, -1)).reshape(*shape[:-1], -1)[..., : shape[-1]]


@dataclass(frozen=True)
class Stocks:
    """Equally likely stocks, at the last count."""

    growth_rate: Floats
    capacity: Floats
    adults: Floats
    counting_error: Floats
    year_sigma: Floats


@dataclass(frozen=True)
class Fit:
    """Weighted draws. Each has a normal belief about the logarithm of the adults at the last count."""

    growth_rate: Floats
    capacity: Floats
    mean: Floats
    variance: Floats
    weight: Floats
    counting_error: Floats
    year_sigma: Floats

    @property
    def effective_draws(self) -> float:
        return float(1 / np.square(self.weight).sum())

    def _range(self, draws: Floats) -> Floats:
        """The 10th, 50th and 90th percentile."""
        return np.quantile(draws, ENDS, weights=self.weight, method="inverted_cdf")

    @cached_property
    def growth_range(self) -> Floats:
        return self._range(self.growth_rate)

    @cached_property
    def capacity_range(self) -> Floats:
        return self._range(self.capacity)

    @cached_property
    def counting_error_range(self) -> Floats:
        return self._range(self.counting_error)

    def sample(self, count: int, generator: np.random.Generator) -> Stocks:
        """Evenly through the draws in the order of K."""
        order = np.argsort(self.capacity, kind="stable")
        drawn: Ints = order[np.searchsorted(np.cumsum(self.weight[order]), (np.arange(count) + 0.5) / count)]
        adults = np.exp(self.mean[drawn] + np.sqrt(self.variance[drawn]) * mirrored_normal(generator, count))
        return Stocks(
            self.growth_rate[drawn], self.capacity[drawn], adults, self.counting_error[drawn], self.year_sigma[drawn]
        )


def _observed(count: float, seen: float, counting_error: Floats) -> tuple[float, Floats]:
    """A count's logarithm and its variance. A few fish are counted less surely than many."""
    return float(np.log(max(count, 0.5))), counting_error**2 / seen + 1 / (count + 1)


def unknown_catches(series: Series, count: int, generator: np.random.Generator) -> Floats:
    """[year, draw]: for a year with no catch on record, any share up to the largest that is."""
    largest = np.nan_to_num(series.shares).max()
    return generator.uniform(0, largest, (len(series.years), count if largest else 1))


def noise_of(outlook: Outlook, deviates: Floats) -> tuple[Floats, Floats]:
    """Each draw's counting error and standard deviation of ε, unless the outlook fixes them.

    Each is its typical value times exp(0.7 u + 0.4 v), where u and v are standard normal and u is shared by both.
    `deviates` has a row for u, and one for each v.
    """
    shared, of_counting, of_years = deviates
    counting_error = TYPICAL_COUNTING_ERROR * np.exp(SHARED_SPREAD * shared + OWN_SPREAD * of_counting)
    year_sigma = TYPICAL_YEAR_SIGMA * np.exp(SHARED_SPREAD * shared + OWN_SPREAD * of_years)
    draws = len(shared)
    if outlook.fixed("counting_error") is not None:
        counting_error = np.full(draws, outlook.counting_error)
    if outlook.fixed("year_sigma") is not None:
        year_sigma = np.full(draws, outlook.year_sigma)
    return counting_error, year_sigma


def _capacity_bounds(
    series: Series, outlook: Outlook, known_capacity: float | None, counting_error: Floats
) -> tuple[Floats | float, Floats | float]:
    """The least and the greatest K of each draw, in adults.

    The highest of several counts is likely one that came out too high. A draw that blames the swings on counting must
    not take that count for proof of room, or it would promise growth. So it lowers the count by its own error.
    """
    if known_capacity:
        return known_capacity / outlook.capacity_doubt, known_capacity * outlook.capacity_doubt
    highest: Floats | float = max(float(np.nanmax(series.adults)), 1)
    if outlook.fixed("counting_error") is None:
        highest = highest * np.exp(-counting_error)
    return outlook.capacity_low * highest, outlook.capacity_high * highest


def fit_stock(series: Series, outlook: Outlook, seed: int, known_capacity: float | None = None) -> Fit:
    """Draws of r, K and the noise, weighted by the likelihood of the counts. `known_capacity` is the fishers' K.

    Very smooth or very rough counts leave the weight on a few draws at one end of the noise. Then the noise is drawn
    around those, and the weights undo that shift (importance sampling): the same answer, from more draws.
    """
    deviates = np.random.default_rng([seed, 8]).normal(size=(3, SIDE**2))
    fit = _filtered(series, outlook, seed, known_capacity, deviates)
    if fit.effective_draws >= ENOUGH_DRAWS:
        return fit
    shift = (deviates * fit.weight).sum(axis=1, keepdims=True)
    shifted = _filtered(series, outlook, seed, known_capacity, deviates + shift)
    weight = shifted.weight * np.exp(-(shift * deviates).sum(axis=0))
    refit = replace(shifted, weight=weight / weight.sum())
    return refit if refit.effective_draws > fit.effective_draws else fit


def _updated(mean: Floats, variance: Floats, seen: float, error: Floats) -> tuple[Floats, Floats]:
    """Kalman's update of a normal belief by one observation, whose variance is `error`."""
    gain = variance / (variance + error)
    return mean + gain * (seen - mean), gain * error


def _filtered(series: Series, outlook: Outlook, seed: int, known_capacity: float | None, deviates: Floats) -> Fit:
    """A Kalman filter on the logarithm of the adults for each draw, with five-point quadrature for a year's growth."""
    generator = np.random.default_rng([seed, 3])
    draws = SIDE**2
    across, up = (np.indices((SIDE, SIDE)).reshape(2, -1) + generator.random((2, draws))) / SIDE
    counting_error, year_sigma = noise_of(outlook, deviates)
    least, most = _capacity_bounds(series, outlook, known_capacity, counting_error)
    rate = outlook.growth_low + across * (outlook.growth_high - outlook.growth_low)
    capacity = least * (most / least) ** up
    guessed = unknown_catches(series, draws, generator)

    # Left to itself, the range of K puts nearly every stock far below its balance, and steady counts would then
    # promise growth. So some draws begin in balance with their first year's fishing, near the first count.
    # That count differs from their balance by both its own error and that year's ε.
    first, spread = _observed(series.adults[0], series.seen[0], counting_error)
    level = first + np.sqrt(spread + year_sigma**2) * generator.normal(size=draws)
    surviving = np.maximum(1 - (guessed[0] if np.isnan(series.shares[0]) else series.shares[0]), LEAST_LEFT)
    balancing = np.exp(level) * surviving / np.maximum(1 + np.log(surviving) / rate, 1e-9)
    settled = (generator.random(draws) < outlook.settled_share) & (least <= balancing) & (balancing <= most)
    capacity = np.where(settled, balancing, capacity)
    settled_mean, settled_variance = _updated(level, year_sigma**2, first, spread)
    mean = np.where(settled, settled_mean, first)
    variance = np.where(settled, settled_variance, spread)

    loglik = np.zeros(draws)
    for year, (catch, count) in enumerate(zip(series.catch[:-1], series.adults[1:], strict=True)):
        adults = np.exp(mean + np.sqrt(variance) * NODES[:, None])
        survivors = left_after(adults, guessed[year] * adults if np.isnan(catch) else catch)
        following = np.maximum(np.log(survivors) + rate * (1 - survivors / capacity), -5)
        mean = (NODE_WEIGHTS[:, None] * following).sum(axis=0)
        variance = (NODE_WEIGHTS[:, None] * np.square(following - mean)).sum(axis=0) + year_sigma**2
        if not np.isnan(count):
            seen, error = _observed(count, series.seen[year + 1], counting_error)
            loglik -= (np.square(seen - mean) / (variance + error) + np.log(variance + error)) / 2
            mean, variance = _updated(mean, variance, seen, error)
    weight = np.exp(loglik - loglik.max())
    return Fit(rate, capacity, mean, variance, weight / weight.sum(), counting_error, year_sigma)
