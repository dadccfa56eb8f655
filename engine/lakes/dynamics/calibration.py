"""Fit each lake to its counts, once for each run of a projection. The method is ours, and not published.

In a guarded lake the harvest is on record, so its carrying capacity is fitted. An open lake's counts say little about
its capacity, so that is given or guessed, and its harvest rate is fitted. The lakes trade fish in the flood, so all are
solved together, by iteration.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import scipy

from baraza.engine.lakes.count_matrix import RECENT, CountMatrix, known_sum, tally_of
from baraza.engine.lakes.dynamics.dispersal import flood_shares
from baraza.engine.lakes.dynamics.stock import Fit, grown, mirrored_normal
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Outlook
from baraza.engine.values import Flags, Floats

ROUNDS = 4  # the flood's shares follow the capacities once in each round
STEPS = 15  # in a round
FEWEST_FISH = 0.5
LEAST_ROOM = 1.5  # an open lake's capacity over its count, where nothing else tells it
MOST_ROOM = 10.0
MISSED = 0.05  # a larger relative gap between the model and the counts is a miss
MOST_TAKEN = 0.95  # of a guarded lake's adults
TODAY_STREAM = 4  # keeps these random numbers apart from others of the same seed


@dataclass(frozen=True)
class Today:
    """The state from which each run of a projection starts. Arrays are [lake, run], unless it says otherwise."""

    growth_rate: Floats  # [run]
    year_sigma: Floats  # [run]: the standard deviation of a year's growth, in all lakes alike
    capacity: Floats
    adults: Floats  # before the fishing
    survivors: Floats  # after it
    open_share: Floats  # each lake's harvest rate if it is open
    sources: tuple[str, ...]  # [lake]: where its capacity is from
    strained: Flags  # [lake]: in most runs, no values give its count
    quota_weight: Floats  # [lake]: its harvest rate if it is guarded, over the quota
    effort: float | None = None  # the middle of the counted open lakes' harvest rates
    quota: float | None = None  # the guarded lakes' recent harvest rate


def stratified_uniform(generator: np.random.Generator, runs: int) -> Floats:
    """Return evenly spaced numbers between 0 and 1, in a random order."""
    return generator.permutation(np.arange(runs) + 0.5) / runs


def capacity_errors(generator: np.random.Generator, lakes: int, outlook: Outlook) -> Floats:
    """Draw factors on given capacities. Half of the error is common to all lakes, as where one person guessed them."""
    own = np.array([stratified_uniform(generator, outlook.runs) for _ in range(lakes)])
    common = stratified_uniform(generator, outlook.runs)
    return outlook.capacity_doubt ** (common + own - 1)


def migration_today(riverscape: Riverscape, constants: Constants, capacity: Floats) -> Floats:
    """Return the shares that move for good under today's protection, as [source, target]."""
    not_returning = np.where(riverscape.mask(riverscape.protected_today), 1 - constants.return_rate, 1)
    return flood_shares(riverscape.distances, capacity, constants) * not_returning[:, None]


def given_capacities(riverscape: Riverscape, counted: Flags) -> Floats:
    """Return the capacities that are taken as given, with NaN for the rest.

    In a guarded lake, counts overrule all but the fishers' own figure. In an open one they say little, and so overrule
    only an earlier fit to the counts.
    """
    given = riverscape.column("capacity")
    for row, lake in enumerate(riverscape.lakes):
        can_be_overruled = lake.protected or lake.capacity_source == "counts"
        if counted[row] and can_be_overruled and lake.capacity_source != "fishers":
            given[row] = np.nan
    return given


def _usual_counts(counts: CountMatrix) -> Floats:
    """Return the mean of each lake's last few counts, each brought to the last year by the change in the total."""
    totals = np.full(len(counts.years), np.nan)
    totals[-len(counts.stock.years) :] = counts.stock.adults + FEWEST_FISH
    change_since = totals[-1] / totals
    recent = counts.latest(counts.adults * change_since[:, None], RECENT)
    years_counted = (~np.isnan(recent)).sum(axis=0)
    usual = known_sum(recent.T) / np.maximum(years_counted, 1)
    return np.where(np.isnan(usual), counts.last, usual)


def _capacity_for(grown_to: Floats, survivors: Floats, growth_rate: Floats) -> Floats:
    """Solve Ricker's equation for K: the capacity at which these survivors grow to so many."""
    depletion = 1 - np.log(np.maximum(grown_to, 1e-9) / survivors) / growth_rate
    return survivors / np.maximum(depletion, 1e-9)


def _survivors_for(grown_to: Floats, capacity: Floats, growth_rate: Floats) -> Floats:
    """Solve Ricker's equation for S with Lambert's W: the fewest survivors that grow to so many."""
    argument = np.maximum(-grown_to * growth_rate * np.exp(-growth_rate) / capacity, 1e-12 - 1 / np.e)
    return -capacity / growth_rate * scipy.special.lambertw(argument).real


class _WholeStock(NamedTuple):
    """All lakes together, with one value for each run."""

    growth_rate: Floats
    counting_error: Floats
    year_sigma: Floats
    adults_over_count: Floats  # today's true adults over the last count
    next_change: Floats  # next year's adults over today's, under today's fishing


class Calibration:
    """The counts and the random draws from which `solve` works out today. Arrays are [lake] or [lake, run].

    `effort` and `quota` are today's harvest rates in open and in guarded lakes, where no counts tell them. `fit` is
    that of the whole stock, or None if there are too few years for one.
    """

    def __init__(
        self,
        riverscape: Riverscape,
        constants: Constants,
        outlook: Outlook,
        effort: float,
        quota: float,
        fit: Fit | None,
    ) -> None:
        self.riverscape = riverscape
        self.constants = constants
        self.outlook = outlook
        self.effort = effort
        self.counts = tally_of(riverscape)
        usual_counts = _usual_counts(self.counts)

        self.guarded = riverscape.mask(riverscape.protected_today)
        self.counted = ~np.isnan(usual_counts)
        self.fits_harvest = self.counted & ~self.guarded
        self.fits_capacity = self.guarded & (usual_counts > 0)
        self.given_capacity = given_capacities(riverscape, self.counted)
        self.has_given_capacity = ~np.isnan(self.given_capacity)
        self.quota = round(self.counts.usual_share(self.guarded), 2) if self.fits_capacity.any() else quota
        self.quota_weight = self._quota_weights(usual_counts)

        generator = np.random.default_rng([constants.seed, TODAY_STREAM])
        self.stock = self._steady_stock(generator) if fit is None else self._fitted_stock(fit, generator)
        # Each lake has its own counting error, but together they keep the total that the whole stock has.
        count = np.nan_to_num(usual_counts)[:, None] + 1e-9
        deviates = mirrored_normal(generator, len(count), outlook.runs)
        lake_error = np.exp(self.stock.counting_error / np.sqrt(RECENT) * deviates)
        self.adults_over_count = (
            self.stock.adults_over_count * lake_error * count.sum() / (count * lake_error).sum(axis=0)
        )
        self.usual_adults = np.maximum(count, FEWEST_FISH) * self.adults_over_count
        # What the model must give next year: guarded lakes change as the whole stock does, and open ones stay.
        self.next_adults = self.usual_adults * np.where(self.guarded[:, None], self.stock.next_change, 1)
        self.capacity_error = capacity_errors(generator, len(count), outlook)
        self.room = LEAST_ROOM * (MOST_ROOM / LEAST_ROOM) ** stratified_uniform(generator, outlook.runs)

    def _quota_weights(self, usual_counts: Floats) -> Floats:
        """Return each guarded lake's recent harvest rate over the mean of them all, and 1 for any other lake."""
        lakes = len(usual_counts)
        if not self.fits_capacity.any():
            return np.ones(lakes)
        own_rate = np.array([self.counts.usual_share(one_lake) for one_lake in np.eye(lakes, dtype=bool)])
        mean_rate = np.average(own_rate[self.fits_capacity], weights=usual_counts[self.fits_capacity])
        if not mean_rate:
            return np.ones(lakes)
        return np.where(self.fits_capacity, own_rate / mean_rate, 1)

    def _fitted_stock(self, fit: Fit, generator: np.random.Generator) -> _WholeStock:
        """Return one draw of the whole stock's growth rate, noise and present size for each run, from its fit."""
        series = self.counts.stock
        stocks = fit.sample(self.outlook.runs, generator)
        next_adults = grown(stocks.adults * (1 - series.usual_share), stocks.capacity, stocks.growth_rate)
        return _WholeStock(
            growth_rate=stocks.growth_rate,
            counting_error=stocks.counting_error,
            year_sigma=stocks.year_sigma,
            adults_over_count=stocks.adults / max(series.adults[-1], FEWEST_FISH),
            next_change=next_adults / stocks.adults,
        )

    def _steady_stock(self, generator: np.random.Generator) -> _WholeStock:
        """Return draws of the whole stock's growth rate and noise, for counts too short to show a change.

        It takes the fish as steady, at any growth rate that could keep them so.
        """
        outlook = self.outlook
        harvest_rate = self.quota if self.fits_capacity.any() else 0.0
        bears_the_harvest = 0.1 - np.log(1 - harvest_rate)
        slowest = min(max(outlook.growth_low, bears_the_harvest), outlook.growth_high)
        growth_rate = slowest + (outlook.growth_high - slowest) * stratified_uniform(generator, outlook.runs)
        return _WholeStock(
            growth_rate=growth_rate,
            counting_error=np.full(outlook.runs, outlook.counting_error),
            year_sigma=np.full(outlook.runs, outlook.year_sigma),
            adults_over_count=np.exp(outlook.counting_error * mirrored_normal(generator, outlook.runs)),
            next_change=np.ones(outlook.runs),
        )

    def _lakes_by_area(self) -> tuple[Flags, Flags]:
        """Return the lakes that tell how many fish a hectare holds, and those whose capacity follows from that."""
        has_area = self.riverscape.column("area_ha") > 0
        measured = self.fits_capacity & has_area
        return measured, ~self.has_given_capacity & has_area & measured.any()

    def _guessed_capacity(self, capacity: Floats) -> Floats:
        """Return capacities for lakes whose counts do not tell it: as given, or by area, or like the other lakes'."""
        given = self.has_given_capacity
        if self.fits_capacity.any():
            guess = np.median(capacity[self.fits_capacity], axis=0) * np.square(self.capacity_error)
        elif given.any():
            guess = np.median(self.given_capacity[given]) * np.square(self.capacity_error)
        else:
            typical_adults = np.median(self.usual_adults[self.counted], axis=0)
            guess = np.where(self.counted[:, None], self.usual_adults, typical_adults) * self.room

        measured, by_area = self._lakes_by_area()
        if by_area.any():
            area = self.riverscape.column("area_ha")
            density = capacity[measured].sum(axis=0) / area[measured].sum()
            guess[by_area] = area[by_area, None] * density * self.capacity_error[by_area]
        guess[given] = self.given_capacity[given, None] * self.capacity_error[given]
        return guess

    def _capacity_sources(self) -> tuple[str, ...]:
        """Return where each lake's carrying capacity comes from: as given, its counts, its area, or a guess."""
        _, by_area = self._lakes_by_area()
        sources: list[str] = []
        for row, lake in enumerate(self.riverscape.lakes):
            if self.has_given_capacity[row]:
                sources.append(lake.capacity_source)
            elif self.fits_capacity[row]:
                sources.append("counts")
            elif by_area[row]:
                sources.append("area")
            else:
                sources.append("guess")
        return tuple(sources)

    def _capacity_bounds(self) -> tuple[Floats, Floats]:
        """Return the least and the greatest capacity that may be fitted: near a given one, or else widely."""
        outlook = self.outlook
        totals = self.counts.stock.adults
        peak_over_last = np.nanmax(totals) / max(totals[-1], FEWEST_FISH)
        widest = 2 * outlook.capacity_high * max(peak_over_last, 1) * self.usual_adults
        is_given = self.has_given_capacity[:, None]
        given = self.given_capacity[:, None]
        least = np.where(is_given, given / outlook.capacity_doubt, self.usual_adults / 4)
        most = np.where(is_given, given * outlook.capacity_doubt, widest)
        return least, most

    def solve(self) -> Today:
        """Find the capacities and harvest rates with which a year's growth and flood lead to `next_adults`."""
        growth_rate = self.stock.growth_rate
        counted = self.counted[:, None]
        fits_capacity = self.fits_capacity[:, None]
        fits_harvest = self.fits_harvest[:, None]
        is_our_guess = fits_harvest & ~self.has_given_capacity[:, None]
        guarded_rate = np.minimum(self.quota * self.quota_weight, MOST_TAKEN)
        known_rate = np.where(self.guarded, guarded_rate, self.effort)[:, None]
        least, most = self._capacity_bounds()

        adults = self.usual_adults
        capacity = np.clip(adults, least, most)
        before_flood = adults
        for _ in range(ROUNDS):
            guess = self._guessed_capacity(capacity)
            capacity = np.where(fits_capacity, capacity, guess)
            migration = migration_today(self.riverscape, self.constants, np.median(capacity, axis=1))
            staying = 1 - migration.sum(axis=1, keepdims=True)
            for _ in range(STEPS):
                immigrants = migration.T @ before_flood
                needed_before_flood = (self.next_adults - immigrants) / np.maximum(staying, 0.05)
                # A lake that was never counted has whatever the flood leaves there.
                adults = np.where(counted, adults, np.maximum(staying * before_flood + immigrants, 1e-9))
                survivors = np.where(fits_harvest, adults, np.maximum(adults * (1 - known_rate), 1e-9))
                fitted = np.clip(_capacity_for(needed_before_flood, survivors, growth_rate), least, most)
                # Our own guess at an open lake's capacity must at least hold its fish unfished.
                guess = np.where(is_our_guess, np.maximum(guess, fitted), guess)
                capacity = np.where(fits_capacity, fitted, guess)
                # Ricker's curve peaks at K / r survivors, so no fishing in an open lake gives more than that does.
                best_survivors = np.where(fits_harvest, np.minimum(adults, capacity / growth_rate), survivors)
                most_fish = grown(best_survivors, capacity, growth_rate)
                before_flood = np.where(fits_harvest, np.clip(needed_before_flood, 0, most_fish), most_fish)

        after_flood = staying * before_flood + migration.T @ before_flood
        missed = np.abs(after_flood - self.next_adults) > MISSED * self.next_adults
        strained = self.counted & (missed.mean(axis=1) > 0.5)
        harvest_rate = np.clip(1 - _survivors_for(before_flood, capacity, growth_rate) / adults, 0, 1)
        return self._today(capacity, adults, harvest_rate, strained)

    def _today(self, capacity: Floats, usual_adults: Floats, harvest_rate: Floats, strained: Flags) -> Today:
        """Start from each lake's last count, less that year's catch."""
        fitted = self.fits_harvest
        effort = None
        if fitted.any():
            typical_rate = np.average(harvest_rate[fitted], axis=0, weights=usual_adults[fitted])
            effort = float(np.clip(np.median(typical_rate), 0.01, 0.99).round(2))
        else:
            typical_rate = np.full(self.outlook.runs, self.effort)
        open_rate = np.where(fitted[:, None], harvest_rate, typical_rate)

        from_last_count = np.nan_to_num(self.counts.last)[:, None] * self.adults_over_count
        adults = np.where(self.counted[:, None], from_last_count, usual_adults)
        last_catch = np.nansum(self.counts.catch[-1, self.guarded])
        recorded_rate = last_catch / np.maximum(adults[self.guarded].sum(axis=0), 1)
        last_rate = recorded_rate if recorded_rate.any() else self.quota
        guarded_rate = np.minimum(last_rate * self.quota_weight[:, None], MOST_TAKEN)
        return Today(
            growth_rate=self.stock.growth_rate,
            year_sigma=self.stock.year_sigma,
            capacity=capacity,
            adults=adults,
            survivors=adults * (1 - np.where(self.guarded[:, None], guarded_rate, open_rate)),
            open_share=open_rate,
            sources=self._capacity_sources(),
            strained=strained,
            quota_weight=self.quota_weight,
            effort=effort,
            quota=self.quota if self.fits_capacity.any() else None,
        )
