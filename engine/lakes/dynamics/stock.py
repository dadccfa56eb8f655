"""The whole area as one stock: what its counts allow r and K to be, and its futures.

    A next = S exp(r (1 − S / K) + ε), where S = A − C

A is the adults before the fishing, which is when they are counted, and C the catch.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from baraza.engine.lakes.scenario import Outlook
from baraza.engine.lakes.tally import Series
from baraza.engine.values import Floats, Ints

SIDE = 80  # r and K are drawn once in each cell of a square grid
LEAST_LEFT = 0.05  # fishers never find every fish
NODES, NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
NODE_WEIGHTS = NODE_WEIGHTS / NODE_WEIGHTS.sum()
FALLEN = 0.7  # of the highest count
WIDER_SIGMAS, LIKELIER = (0.2, 0.5, 1.0), 5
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


@dataclass(frozen=True)
class Fit:
    """Weighted draws. Each has a normal belief about the logarithm of the adults at the last count."""

    growth_rate: Floats
    capacity: Floats
    mean: Floats
    variance: Floats
    weight: Floats
    evidence: float  # the logarithm of the counts' mean likelihood
    year_sigma: float
    widened: bool = False  # the starting ranges could not explain the counts

    @property
    def effective_draws(self) -> float:
        return float(1 / np.square(self.weight).sum())

    @cached_property
    def growth_range(self) -> Floats:
        return np.quantile(self.growth_rate, ENDS, weights=self.weight, method="inverted_cdf")

    @cached_property
    def capacity_range(self) -> Floats:
        return np.quantile(self.capacity, ENDS, weights=self.weight, method="inverted_cdf")

    def sample(self, count: int, generator: np.random.Generator) -> Stocks:
        """Evenly through the draws in the order of K."""
        order = np.argsort(self.capacity, kind="stable")
        drawn: Ints = order[np.searchsorted(np.cumsum(self.weight[order]), (np.arange(count) + 0.5) / count)]
        adults = np.exp(self.mean[drawn] + np.sqrt(self.variance[drawn]) * mirrored_normal(generator, count))
        return Stocks(self.growth_rate[drawn], self.capacity[drawn], adults)


def _observed(count: float, seen: float, outlook: Outlook) -> tuple[float, float]:
    """A count's logarithm and its variance. A few fish are counted less surely than many."""
    return float(np.log(max(count, 0.5))), outlook.counting_error**2 / seen + 1 / (count + 1)


def unknown_catches(series: Series, count: int, generator: np.random.Generator) -> Floats:
    """[year, draw]: for a year with no catch on record, any share up to the largest that is."""
    largest = np.nan_to_num(series.shares).max()
    return generator.uniform(0, largest, (len(series.years), count if largest else 1))


def fit_stock(series: Series, outlook: Outlook, seed: int, known_capacity: float | None = None) -> Fit:
    """A fall that the catches do not explain gets wider ranges, or the fit would put it down to bad counting."""
    plain, counts = _filtered(series, outlook, seed, known_capacity), series.adults[series.counted]
    if counts[-1] >= FALLEN * counts.max():
        return plain
    low = max(outlook.capacity_low * counts[-1] / counts.max() / 2, 0.01)
    wider = [outlook.model_copy(update={"capacity_low": low, "year_sigma": x}) for x in WIDER_SIGMAS]
    slow = {"capacity_low": low, "growth_low": outlook.growth_low / 20, "growth_high": outlook.growth_low}
    wider.append(outlook.model_copy(update=slow))
    best = max((_filtered(series, each, seed, None) for each in wider), key=lambda fit: fit.evidence)
    return replace(best, widened=True) if best.evidence > plain.evidence + np.log(LIKELIER) else plain


def _filtered(series: Series, outlook: Outlook, seed: int, known_capacity: float | None) -> Fit:
    """Filter each draw through the counts and catches, and weight it by their likelihood."""
    generator = np.random.default_rng([seed, 3])
    across, up = (np.indices((SIDE, SIDE)).reshape(2, -1) + generator.random((2, SIDE**2))) / SIDE
    highest = max(float(np.nanmax(series.adults)), 1)
    least, most = outlook.capacity_low * highest, outlook.capacity_high * highest
    if known_capacity:
        least, most = known_capacity / outlook.capacity_doubt, known_capacity * outlook.capacity_doubt
    rate, capacity = (
        outlook.growth_low + across * (outlook.growth_high - outlook.growth_low),
        least * (most / least) ** up,
    )
    guessed = unknown_catches(series, SIDE**2, generator)

    # Left to itself, the range of K puts nearly every stock far below its balance, and steady counts would then
    # promise growth. So some draws begin in balance with their first year's fishing, near the first count.
    first, spread = _observed(series.adults[0], series.seen[0], outlook)
    level = first + np.sqrt(spread) * generator.normal(size=SIDE**2)
    surviving = np.maximum(1 - (guessed[0] if np.isnan(series.shares[0]) else series.shares[0]), LEAST_LEFT)
    balancing = np.exp(level) * surviving / np.maximum(1 + np.log(surviving) / rate, 1e-9)
    settled = (generator.random(SIDE**2) < outlook.settled_share) & (least <= balancing) & (balancing <= most)
    capacity = np.where(settled, balancing, capacity)
    mean, variance = np.where(settled, level, first), np.where(settled, outlook.year_sigma**2, spread)

    loglik = np.zeros(SIDE**2)
    for year, (catch, count) in enumerate(zip(series.catch[:-1], series.adults[1:], strict=True)):
        adults = np.exp(mean + np.sqrt(variance) * NODES[:, None])
        survivors = left_after(adults, guessed[year] * adults if np.isnan(catch) else catch)
        following = np.maximum(np.log(survivors) + rate * (1 - survivors / capacity), -5)
        mean = (NODE_WEIGHTS[:, None] * following).sum(axis=0)
        variance = (NODE_WEIGHTS[:, None] * np.square(following - mean)).sum(axis=0) + outlook.year_sigma**2
        if not np.isnan(count):
            seen, error = _observed(count, series.seen[year + 1], outlook)
            loglik -= (np.square(seen - mean) / (variance + error) + np.log(variance + error)) / 2
            gain = variance / (variance + error)
            mean, variance = mean + gain * (seen - mean), gain * error
    weight = np.exp(loglik - loglik.max())
    evidence = float(np.log(weight.mean()) + loglik.max())
    return Fit(rate, capacity, mean, variance, weight / weight.sum(), evidence, outlook.year_sigma)
