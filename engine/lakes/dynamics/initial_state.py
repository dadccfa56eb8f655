"""Today in each lake, once for each run: a growth rate, capacities and fishing that give what was counted."""

from dataclasses import dataclass
from functools import lru_cache
from typing import get_args

import numpy as np
import scipy

from baraza.engine.lakes.count_matrix import RECENT, CountMatrix, known_sum, tally_of
from baraza.engine.lakes.dynamics.dispersal import flood_shares
from baraza.engine.lakes.dynamics.stock import Fit, Stocks, fit_stock, grown, mirrored_normal
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Noise, Outlook
from baraza.engine.values import Flags, Floats

ROUNDS, STEPS = 4, 15  # the flood's shares follow the capacities once in each round
FEWEST_FISH = 0.5
UNGUARDED_ROOM = (1.5, 10.0)  # an open lake's capacity over its count, where nothing else tells it
MISSED, MOST_TAKEN = 0.05, 0.95


@dataclass(frozen=True)
class Today:
    """Arrays are [lake, run]."""

    growth_rate: Floats  # [run]
    year_sigma: Floats  # [run]: the standard deviation of a year's growth, in all lakes alike
    capacity: Floats
    adults: Floats  # before the fishing
    survivors: Floats
    open_share: Floats  # what each lake gives if it is open
    sources: tuple[str, ...]  # of each lake's capacity
    strained: Flags  # [lake]: in most runs, no values give its count
    quota_weight: Floats  # [lake]: what each gives if it is guarded, over the quota
    effort: float | None = None  # the middle of the counted open lakes' fishing
    quota: float | None = None  # what the guarded lakes have lately given


def _given_capacities(riverscape: Riverscape, counted: Flags) -> Floats:
    """Counts overrule all but the fishers' own in a guarded lake. In an open one they say little."""
    kept = [
        not is_counted or lake.capacity_source == "fishers" or not (lake.protected or lake.capacity_source == "counts")
        for lake, is_counted in zip(riverscape.lakes, counted, strict=True)
    ]
    return np.where(kept, riverscape.column("capacity"), np.nan)


def fishers_capacity(riverscape: Riverscape) -> float | None:
    """That of the whole stock, if the fishers gave it for lakes that hold most of the guarded fish."""
    counts = np.nan_to_num(tally_of(riverscape).adults[-1])
    guarded = riverscape.mask(riverscape.protected_today) & (counts > 0)
    told = guarded & ~np.isnan(given := _given_capacities(riverscape, counts > 0))
    if 2 * counts[told].sum() <= counts[guarded].sum():
        return None
    return float(given[told].sum() * counts[guarded].sum() / counts[told].sum() + counts[~guarded].sum())


@lru_cache(16)
def stock_fit(riverscape: Riverscape, outlook: Outlook, seed: int) -> Fit:
    """The one fit on which both the plan and the quota rest."""
    return fit_stock(tally_of(riverscape).stock, outlook, seed, fishers_capacity(riverscape))


def drawn_noise(riverscape: Riverscape, outlook: Outlook) -> list[Noise]:
    """The outlook's standard deviations that are not used, since each draw of the fit has its own."""
    if not (riverscape.is_counted and tally_of(riverscape).can_be_fitted):
        return []
    return [noise for noise in get_args(Noise) if outlook.fixed(noise) is None]


def likely_counting_error(riverscape: Riverscape, outlook: Outlook, seed: int) -> float:
    """The middle of the fit's draws, or the outlook's own where there is no fit."""
    if riverscape.is_counted and tally_of(riverscape).can_be_fitted:
        return float(stock_fit(riverscape, outlook, seed).counting_error_range[1])
    return outlook.counting_error


def _even(generator: np.random.Generator, runs: int) -> Floats:
    return generator.permutation(np.arange(runs) + 0.5) / runs


def _usual_counts(tally: CountMatrix) -> Floats:
    """Each lake's last few counts, brought to the last year by the change in the total."""
    totals = np.full(len(tally.years), np.nan)
    totals[-len(tally.stock.years) :] = tally.stock.adults + FEWEST_FISH
    recent = tally.latest(tally.adults * (totals[-1] / totals)[:, None], RECENT)
    usual = known_sum(recent.T) / np.maximum((~np.isnan(recent)).sum(axis=0), 1)
    return np.where(np.isnan(usual), tally.last, usual)


def _capacity_for(wanted: Floats, survivors: Floats, rate: Floats, least: Floats, most: Floats) -> Floats:
    """At which these survivors grow to what is wanted."""
    fullness = 1 - np.log(np.maximum(wanted, 1e-9) / survivors) / rate
    return np.clip(survivors / np.maximum(fullness, 1e-9), least, most)


def _survivors_for(grown_to: Floats, capacity: Floats, rate: Floats) -> Floats:
    """The fewest that grow to so many."""
    argument = np.maximum(-grown_to * rate * np.exp(-rate) / capacity, 1e-12 - 1 / np.e)
    return -capacity / rate * scipy.special.lambertw(argument).real


def _settled(riverscape: Riverscape, constants: Constants, capacity: Floats, taken: Floats) -> Floats:
    """The adults that the study's growth rate leads to under today's fishing."""
    moving, adults = _moving(riverscape, constants, riverscape.capacity), capacity
    for _ in range(ROUNDS * STEPS):
        fish = grown(adults * (1 - taken), capacity, constants.growth_rate)
        adults = np.maximum(fish * (1 - moving.sum(axis=1, keepdims=True)) + moving.T @ fish, 0)
    return adults


def _moving(riverscape: Riverscape, constants: Constants, capacity: Floats) -> Floats:
    staying_away = np.where(riverscape.mask(riverscape.protected_today), 1 - constants.return_rate, 1)
    return flood_shares(riverscape.distances, capacity, constants) * staying_away[:, None]


class _Calibration:
    """A guarded lake's capacity is fitted to its count. In an open lake, the fishing is."""

    def __init__(
        self, riverscape: Riverscape, constants: Constants, outlook: Outlook, effort: float, quota: float
    ) -> None:
        self.riverscape, self.constants, self.outlook, self.effort = riverscape, constants, outlook, effort
        self.generator, self.tally = np.random.default_rng([constants.seed, 4]), tally_of(riverscape)
        usual = _usual_counts(self.tally)
        self.guarded, self.counted = riverscape.mask(riverscape.protected_today), ~np.isnan(usual)
        self.opened, self.telling = self.counted & ~self.guarded, self.guarded & (usual > 0)
        self.given = _given_capacities(riverscape, self.counted)
        self.quota = round(self.tally.usual_share(self.guarded), 2) if self.telling.any() else quota
        own = np.array([self.tally.usual_share(lake) for lake in np.eye(len(usual), dtype=bool)])
        mean = np.average(own[self.telling], weights=usual[self.telling]) if self.telling.any() else 0
        self.weight = np.where(self.telling, own / mean, 1) if mean else np.ones(len(usual))
        self.counting_error = np.full(outlook.runs, outlook.counting_error)
        self.year_sigma = np.full(outlook.runs, outlook.year_sigma)
        if self.tally.can_be_fitted:
            stocks = stock_fit(riverscape, outlook, constants.seed).sample(outlook.runs, self.generator)
            self.counting_error = stocks.counting_error
            self.year_sigma = stocks.year_sigma
            self.rate, scale, growth = self._fitted(stocks)
        else:
            self.rate, scale, growth = self._steady()
        self.luck = mirrored_normal(self.generator, len(usual), outlook.runs)
        known = np.nan_to_num(usual)[:, None] + 1e-9
        strayed = np.exp(self.counting_error / np.sqrt(RECENT) * self.luck)
        self.scale = scale * strayed * known.sum() / (known * strayed).sum(axis=0)
        self.level = np.maximum(known, FEWEST_FISH) * self.scale
        self.target = self.level * np.where(self.guarded[:, None], growth, 1)
        self.doubt = capacity_doubt(self.generator, len(usual), outlook)
        self.room = UNGUARDED_ROOM[0] * (UNGUARDED_ROOM[1] / UNGUARDED_ROOM[0]) ** _even(self.generator, outlook.runs)

    def _fitted(self, stocks: Stocks) -> tuple[Floats, Floats, Floats]:
        """Each run's growth rate, its adults over the last count, and their next change under today's fishing."""
        series = self.tally.stock
        following = grown(stocks.adults * (1 - series.usual_share), stocks.capacity, stocks.growth_rate)
        return stocks.growth_rate, stocks.adults / max(series.adults[-1], FEWEST_FISH), following / stocks.adults

    def _steady(self) -> tuple[Floats, Floats, Floats]:
        """The same for too few years to show a change: the fish are steady, at any rate that could keep them so."""
        outlook = self.outlook
        low = min(max(outlook.growth_low, 0.1 - np.log(1 - self.quota * self.telling.any())), outlook.growth_high)
        rate = low + (outlook.growth_high - low) * _even(self.generator, outlook.runs)
        return rate, np.exp(outlook.counting_error * mirrored_normal(self.generator, outlook.runs)), np.ones(len(rate))

    def _guessed(self, capacity: Floats) -> tuple[Floats, list[str]]:
        """For lakes whose counts do not tell it: as given, or by area, or else like the guarded lakes."""
        area, told = self.riverscape.column("area_ha"), ~np.isnan(self.given)
        measured = self.telling & (area > 0)
        by_area = ~told & (area > 0) & measured.any()
        if self.telling.any() or told.any():
            alike = np.median(capacity[self.telling], axis=0) if self.telling.any() else np.median(self.given[told])
            guess = alike * np.square(self.doubt)
        else:
            guess = np.where(self.counted[:, None], self.level, np.median(self.level[self.counted], axis=0)) * self.room
        if by_area.any():
            density = capacity[measured].sum(axis=0) / area[measured].sum()
            guess[by_area] = area[by_area, None] * density * self.doubt[by_area]
        guess[told] = self.given[told, None] * self.doubt[told]
        sources = [
            lake.capacity_source if told[k] else "counts" if self.telling[k] else "area" if by_area[k] else "guess"
            for k, lake in enumerate(self.riverscape.lakes)
        ]
        return guess, sources

    def solve(self) -> Today:
        outlook, rate, level = self.outlook, self.rate, self.level.copy()
        told, counted, opened = (flags[:, None] for flags in (~np.isnan(self.given), self.counted, self.opened))
        peak = np.nanmax(self.tally.stock.adults) / max(self.tally.stock.adults[-1], FEWEST_FISH)
        least = np.where(told, self.given[:, None] / outlook.capacity_doubt, level / 4)
        most = np.where(
            told, self.given[:, None] * outlook.capacity_doubt, 2 * outlook.capacity_high * max(peak, 1) * level
        )
        taken = np.where(self.guarded, np.minimum(self.quota * self.weight, MOST_TAKEN), self.effort)[:, None]
        capacity, fish = np.clip(level, least, most), level
        for _ in range(ROUNDS):
            guess, sources = self._guessed(capacity)
            capacity = np.where(self.telling[:, None], capacity, guess)
            moving = _moving(self.riverscape, self.constants, np.median(capacity, axis=1))
            staying = 1 - moving.sum(axis=1, keepdims=True)
            for _ in range(STEPS):
                arriving = moving.T @ fish
                wanted = (self.target - arriving) / np.maximum(staying, 0.05)
                level = np.where(counted, level, np.maximum(staying * fish + arriving, 1e-9))
                survivors = np.where(opened, level, np.maximum(level * (1 - taken), 1e-9))
                fitted = _capacity_for(wanted, survivors, rate, least, most)
                # Our own guess at an open lake's capacity must at least hold its fish unfished.
                guess = np.where(opened & ~told, np.maximum(guess, fitted), guess)
                capacity = np.where(self.telling[:, None], fitted, guess)
                most_fish = grown(np.where(opened, np.minimum(level, capacity / rate), survivors), capacity, rate)
                fish = np.where(opened, np.clip(wanted, 0, most_fish), most_fish)
        missed = np.abs(staying * fish + moving.T @ fish - self.target) > MISSED * self.target
        fishing = np.clip(1 - _survivors_for(fish, capacity, rate) / level, 0, 1)
        return self._today(capacity, level, fishing, tuple(sources), self.counted & (missed.mean(axis=1) > 0.5))

    def _today(
        self, capacity: Floats, level: Floats, fishing: Floats, sources: tuple[str, ...], strained: Flags
    ) -> Today:
        opened, tally = self.opened, self.tally
        typical = (
            np.average(fishing[opened], 0, level[opened]) if opened.any() else np.full(len(self.rate), self.effort)
        )
        open_share = np.where(opened[:, None], fishing, typical)
        adults = np.where(self.counted[:, None], np.nan_to_num(tally.last)[:, None] * self.scale, level)
        caught = np.nansum(tally.catch[-1, self.guarded]) / np.maximum(adults[self.guarded].sum(axis=0), 1)
        last_share = np.minimum((caught if caught.any() else self.quota) * self.weight[:, None], MOST_TAKEN)
        survivors = adults * (1 - np.where(self.guarded[:, None], last_share, open_share))
        effort = float(np.clip(np.median(typical), 0.01, 0.99).round(2)) if opened.any() else None
        quota = self.quota if self.telling.any() else None
        return Today(
            self.rate,
            self.year_sigma,
            capacity,
            adults,
            survivors,
            open_share,
            sources,
            strained,
            self.weight,
            effort,
            quota,
        )


def capacity_doubt(generator: np.random.Generator, lakes: int, outlook: Outlook) -> Floats:
    """Factors on given capacities. Half of the error is common to all lakes, as it is where one person guessed them."""
    own = np.array([_even(generator, outlook.runs) for _ in range(lakes)])
    return outlook.capacity_doubt ** (_even(generator, outlook.runs) + own - 1)


@lru_cache(8)
def draw_today(riverscape: Riverscape, constants: Constants, outlook: Outlook, effort: float, quota: float) -> Today:
    """`effort` and `quota` are today's, where no counts tell them."""
    if riverscape.is_counted:
        return _Calibration(riverscape, constants, outlook, effort, quota).solve()
    generator, lakes = np.random.default_rng([constants.seed, 4]), len(riverscape.lakes)
    rate = outlook.growth_low + (outlook.growth_high - outlook.growth_low) * _even(generator, outlook.runs)
    capacity = riverscape.capacity[:, None] * capacity_doubt(generator, lakes, outlook)
    taken = np.where(riverscape.mask(riverscape.protected_today), min(effort, quota), effort)[:, None]
    adults, sources = _settled(riverscape, constants, capacity, taken), [x.capacity_source for x in riverscape.lakes]
    open_share = np.full(capacity.shape, effort)
    year_sigma = np.full(outlook.runs, outlook.year_sigma)
    return Today(
        rate,
        year_sigma,
        capacity,
        adults,
        adults * (1 - taken),
        open_share,
        tuple(sources),
        np.zeros(lakes, bool),
        np.ones(lakes),
    )
