"""All lakes as one stock: a state-space Ricker model, fitted to the counts and catches.

    A next = S exp(r (1 − S / K) + ε), where S = A − C

A is the adults before the fishing, which is when they are counted, C the catch, and S the escapement. r is the
intrinsic growth rate, K the carrying capacity, and ε the process noise. A count is A with a lognormal observation
error, called the counting error. The priors are ours, and not published: `Outlook` holds them.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.lakes.count_matrix import Series
from baraza.engine.lakes.scenario import Outlook
from baraza.engine.values import Floats, Ints

GRID_SIDE = 80  # r and K are drawn once in each cell of a square grid
DRAWS = GRID_SIDE**2
LEAST_ESCAPEMENT = 0.05  # of the adults: fishers never find every fish
LOWEST_LOG_ADULTS = -5
NODES, NODE_WEIGHTS = np.polynomial.hermite_e.hermegauss(5)  # Gauss–Hermite quadrature of a standard normal
NODE_WEIGHTS = NODE_WEIGHTS / NODE_WEIGHTS.sum()
TYPICAL_COUNTING_ERROR = 0.15  # standard deviation of a count's logarithm, in the middle draw
TYPICAL_YEAR_SIGMA = 0.2  # that of ε
SHARED_SPREAD = 0.7  # of their logarithms: a series that is noisy in one way tends to be so in the other
OWN_SPREAD = 0.4
ENOUGH_DRAWS = 400  # effective ones. With fewer, the noise is drawn again near what the counts show
ENDS = (0.1, 0.5, 0.9)  # the quantiles of a range and its middle
PRIOR_STREAM = 3  # these keep random numbers apart from others of the same seed
NOISE_STREAM = 8


def grown(survivors: Floats, capacity: Floats, growth_rate: Floats | float, noise: Floats | float = 0.0) -> Floats:
    """Return next year's adults, S exp(r (1 − S / K) + ε) (Ricker 1954; Emer and others, Eq. 4).

    Parameters
    ----------
    survivors
        S, the adults that escaped this year's fishing.
    capacity
        K, the carrying capacity in adults.
    growth_rate
        r, the intrinsic growth rate, per year.
    noise
        ε, the year's departure from the usual growth, on the logarithmic scale.
    """
    return survivors * np.exp(growth_rate * (1 - survivors / capacity) + noise)


def escapement(adults: Floats, catch: Floats | float) -> Floats:
    """Return the adults that survive a catch. Some always do."""
    return np.maximum(adults - catch, LEAST_ESCAPEMENT * adults)


def mirrored_normal(generator: np.random.Generator, *shape: int) -> Floats:
    """Draw antithetic standard normals: along the last axis each is followed by its negative, to steady a median."""
    *leading, count = shape
    half = generator.normal(size=(*leading, (count + 1) // 2, 1))
    pairs = half * (1, -1)
    return pairs.reshape(*leading, -1)[..., :count]


def _stable_order(values: Floats) -> Ints:
    """Return the order from least to most. The quick sort orders ties by the processor, so ties get the slow one."""
    order = np.argsort(values)
    has_ties = (np.diff(values[order]) == 0).any()
    return np.argsort(values, kind="stable") if has_ties else order


@dataclass(frozen=True)
class Stocks:
    """Equally likely stocks, at the last count. Each field has one value for each stock."""

    growth_rate: Floats
    capacity: Floats
    adults: Floats
    counting_error: Floats
    year_sigma: Floats


@dataclass(frozen=True)
class Fit:
    """The posterior, as weighted draws. Each field has one value for each draw."""

    growth_rate: Floats
    capacity: Floats
    mean: Floats  # of the logarithm of the adults at the last count, which is taken as normal
    variance: Floats  # of the same
    weight: Floats  # they add up to 1
    counting_error: Floats  # the standard deviation of a count's logarithm
    year_sigma: Floats  # that of ε

    @property
    def effective_draws(self) -> float:
        """The effective sample size: how many equally weighted draws would be as good."""
        return float(1 / np.square(self.weight).sum())

    def _range(self, draws: Floats) -> Floats:
        return np.quantile(draws, ENDS, weights=self.weight, method="inverted_cdf")

    @cached_property
    def growth_range(self) -> Floats:
        """The 10th, 50th and 90th percentile of r."""
        return self._range(self.growth_rate)

    @cached_property
    def capacity_range(self) -> Floats:
        """The 10th, 50th and 90th percentile of K."""
        return self._range(self.capacity)

    @cached_property
    def counting_error_range(self) -> Floats:
        """The 10th, 50th and 90th percentile of the counting error."""
        return self._range(self.counting_error)

    def sample(self, count: int, generator: np.random.Generator) -> Stocks:
        """Pick `count` stocks by systematic resampling: at even steps of weight, in the order of K."""
        order = _stable_order(self.capacity)
        steps = (np.arange(count) + 0.5) / count
        drawn: Ints = order[np.searchsorted(np.cumsum(self.weight[order]), steps)]
        log_adults = self.mean[drawn] + np.sqrt(self.variance[drawn]) * mirrored_normal(generator, count)
        return Stocks(
            growth_rate=self.growth_rate[drawn],
            capacity=self.capacity[drawn],
            adults=np.exp(log_adults),
            counting_error=self.counting_error[drawn],
            year_sigma=self.year_sigma[drawn],
        )


class _LogAdults(NamedTuple):
    """A normal distribution of the logarithm of the adults, for each draw."""

    mean: Floats
    variance: Floats


class _Observation(NamedTuple):
    log_count: float
    variance: Floats  # for each draw


def _observation(series: Series, year: int, counting_error: Floats) -> _Observation:
    """Return a year's count. It is less sure if part of it was filled in, or if it is of a few fish."""
    count = series.adults[year]
    variance = counting_error**2 / series.seen[year] + 1 / (count + 1)
    return _Observation(float(np.log(max(count, 0.5))), variance)


def _updated(prior: _LogAdults, observed: _Observation) -> _LogAdults:
    """Update the adults by one count (Kalman 1960)."""
    gain = prior.variance / (prior.variance + observed.variance)
    return _LogAdults(prior.mean + gain * (observed.log_count - prior.mean), gain * observed.variance)


def unknown_harvest_rates(series: Series, count: int, generator: np.random.Generator) -> Floats:
    """Draw harvest rates for years with no catch on record, as [year, draw]: any up to the largest on record."""
    largest = np.nan_to_num(series.shares).max()
    return generator.uniform(0, largest, (len(series.years), count if largest else 1))


def escapement_in(series: Series, year: int, adults: Floats, unknown_rates: Floats) -> Floats:
    """Return the adults that survive a year's catch: the one on record, or else one from `unknown_harvest_rates`."""
    if np.isnan(series.catch[year]):
        return escapement(adults, unknown_rates[year] * adults)
    return escapement(adults, series.catch[year])


def noise_of(outlook: Outlook, deviates: Floats) -> tuple[Floats, Floats]:
    """Return each draw's counting error and standard deviation of ε, unless the outlook fixes them.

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
    """Return the least and the greatest K of each draw, in adults.

    The highest of several counts is likely one that came out too high. A draw that blames the swings on counting must
    not take that count for proof of room, or it would promise growth. So it lowers the count by its own error.
    """
    if known_capacity:
        return known_capacity / outlook.capacity_doubt, known_capacity * outlook.capacity_doubt
    highest: Floats | float = max(float(np.nanmax(series.adults)), 1)
    if outlook.fixed("counting_error") is None:
        highest = highest * np.exp(-counting_error)
    return outlook.capacity_low * highest, outlook.capacity_high * highest


@dataclass(frozen=True)
class _Prior:
    """Draws of all that is not known, with the adults of the first year."""

    growth_rate: Floats
    capacity: Floats
    counting_error: Floats
    year_sigma: Floats
    unknown_rates: Floats  # [year, draw]
    first_adults: _LogAdults

    @cached_property
    def density_dependence(self) -> Floats:
        """Ricker's b = r / K: how much each survivor lowers the rate of growth."""
        return self.growth_rate / self.capacity


@dataclass(frozen=True)
class _RandomNumbers:
    """What the prior is drawn from, apart from its noise. Each field has one value for each draw."""

    growth_quantile: Floats
    capacity_quantile: Floats
    unknown_rates: Floats  # [year, draw]
    equilibrium_deviate: Floats  # standard normal
    settling_quantile: Floats


def _random_numbers(series: Series, seed: int) -> _RandomNumbers:
    generator = np.random.default_rng([seed, PRIOR_STREAM])
    cells = np.indices((GRID_SIDE, GRID_SIDE)).reshape(2, -1)
    growth_quantile, capacity_quantile = (cells + generator.random((2, DRAWS))) / GRID_SIDE
    return _RandomNumbers(
        growth_quantile=growth_quantile,
        capacity_quantile=capacity_quantile,
        unknown_rates=unknown_harvest_rates(series, DRAWS, generator),
        equilibrium_deviate=generator.standard_normal(DRAWS),
        settling_quantile=generator.random(DRAWS),
    )


def _prior(
    series: Series, outlook: Outlook, known_capacity: float | None, random: _RandomNumbers, deviates: Floats
) -> _Prior:
    """Spread r evenly, and K evenly in its logarithm. `deviates` sets the noise, as in `noise_of`."""
    counting_error, year_sigma = noise_of(outlook, deviates)
    least, most = _capacity_bounds(series, outlook, known_capacity, counting_error)
    growth_rate = outlook.growth_low + random.growth_quantile * (outlook.growth_high - outlook.growth_low)
    capacity = least * (most / least) ** random.capacity_quantile

    # Left to itself, the range of K puts nearly every stock far below its equilibrium, and steady counts would then
    # promise growth. So some draws begin in equilibrium with their first year's fishing, near the first count.
    # That count differs from their equilibrium by both its own error and that year's ε.
    first = _observation(series, 0, counting_error)
    log_equilibrium = first.log_count + np.sqrt(first.variance + year_sigma**2) * random.equilibrium_deviate
    harvest_rate = random.unknown_rates[0] if np.isnan(series.shares[0]) else series.shares[0]
    survival = np.maximum(1 - harvest_rate, LEAST_ESCAPEMENT)
    depletion = np.maximum(1 + np.log(survival) / growth_rate, 1e-9)  # S / K in equilibrium
    settled_capacity = np.exp(log_equilibrium) * survival / depletion
    is_picked = random.settling_quantile < outlook.settled_share
    is_settled = is_picked & (least <= settled_capacity) & (settled_capacity <= most)

    settled_adults = _updated(_LogAdults(log_equilibrium, year_sigma**2), first)
    first_adults = _LogAdults(
        mean=np.where(is_settled, settled_adults.mean, first.log_count),
        variance=np.where(is_settled, settled_adults.variance, first.variance),
    )
    capacity = np.where(is_settled, settled_capacity, capacity)
    return _Prior(growth_rate, capacity, counting_error, year_sigma, random.unknown_rates, first_adults)


def _predicted(state: _LogAdults, series: Series, year: int, prior: _Prior) -> _LogAdults:
    """Carry the adults of `year` through its catch and growth to the next year, by five-point quadrature.

    The arrays are [node, draw]. They are large, so each step writes over one that is done with.
    """
    log_adults = np.outer(NODES, np.sqrt(state.variance))
    log_adults += state.mean
    adults = np.exp(log_adults, out=log_adults)
    survivors = escapement_in(series, year, adults, prior.unknown_rates)
    log_next = np.log(survivors, out=adults)
    crowding = np.multiply(prior.density_dependence, survivors, out=survivors)
    log_next += prior.growth_rate
    log_next -= crowding
    log_next[log_next < LOWEST_LOG_ADULTS] = LOWEST_LOG_ADULTS
    mean = NODE_WEIGHTS @ log_next
    log_next -= mean
    variance = NODE_WEIGHTS @ np.square(log_next, out=log_next)
    return _LogAdults(mean, variance + prior.year_sigma**2)


def _filtered(series: Series, prior: _Prior) -> Fit:
    """Run a Kalman filter through the counts for each draw, and weight the draw by their likelihood."""
    state = prior.first_adults
    log_likelihood = np.zeros(DRAWS)
    for year in range(1, len(series.years)):
        state = _predicted(state, series, year - 1, prior)
        if series.counted[year]:
            observed = _observation(series, year, prior.counting_error)
            innovation = observed.log_count - state.mean
            variance = state.variance + observed.variance
            log_likelihood -= (np.square(innovation) / variance + np.log(variance)) / 2
            state = _updated(state, observed)
    likelihood = np.exp(log_likelihood - log_likelihood.max())
    return Fit(
        growth_rate=prior.growth_rate,
        capacity=prior.capacity,
        mean=state.mean,
        variance=state.variance,
        weight=likelihood / likelihood.sum(),
        counting_error=prior.counting_error,
        year_sigma=prior.year_sigma,
    )


@lru_cache(4)
def _noise_deviates(seed: int) -> Floats:
    """Return the standard normal numbers for `noise_of`. They follow the seed alone, so all fits share them."""
    deviates = np.random.default_rng([seed, NOISE_STREAM]).standard_normal((3, DRAWS))
    deviates.flags.writeable = False
    return deviates


def fit_stock(series: Series, outlook: Outlook, seed: int, known_capacity: float | None = None) -> Fit:
    """Draw r, K and the noise, and weight them by the likelihood of the counts. `known_capacity` is the fishers' K.

    Very smooth or very rough counts leave the weight on a few draws at one end of the noise. Then the noise is drawn
    around those, and the weights undo that shift (importance sampling): the same answer, from more draws.
    """
    random = _random_numbers(series, seed)
    deviates = _noise_deviates(seed)
    fit = _filtered(series, _prior(series, outlook, known_capacity, random, deviates))
    if fit.effective_draws >= ENOUGH_DRAWS:
        return fit
    shift = (deviates * fit.weight).sum(axis=1, keepdims=True)
    shifted = _filtered(series, _prior(series, outlook, known_capacity, random, deviates + shift))
    weight = shifted.weight * np.exp(-(shift * deviates).sum(axis=0))
    refit = replace(shifted, weight=weight / weight.sum())
    return refit if refit.effective_draws > fit.effective_draws else fit
