"""Yearly counts as arrays, and their total as one stock."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from baraza.engine.lakes.model import Count, Riverscape
from baraza.engine.values import Flags, Floats, Ints

FEWEST_YEARS = 3  # for a fit
MOST_YEARS = 60  # older counts are not used
RECENT = 3  # years
LEAST_SEEN = 0.2  # of the stock, for a year to count
HIGHEST_USUAL_SHARE = 0.95
FILLING_STEPS = 100


def known_sum(values: Floats) -> Floats:
    """Sum what is known along the last axis. The sum is NaN where nothing is."""
    return np.where(np.isnan(values).all(axis=-1), np.nan, np.nansum(values, axis=-1))


def _trend(years: Ints, adults: Floats) -> float:
    """Return the slope of ln(adults + 1) on the year, or 0 with fewer than two counts."""
    counted = ~np.isnan(adults)
    if counted.sum() < 2:
        return 0.0
    years_since_first = years[counted] - years[counted][0]
    slope, _ = np.polyfit(years_since_first, np.log1p(adults[counted]), 1)
    return float(slope)


def _usual_share(adults: Floats, catch: Floats) -> float:
    """Return the harvest rate of the last three years of fishing, or 0 if the last catch on record was none.

    The last year is left out unless it has a catch, since its fishing may be still to come.
    """
    is_on_record = ~np.isnan(adults) & ~np.isnan(catch)
    if not catch[-1] > 0:
        is_on_record[-1] = False
    latest_first = np.flatnonzero(is_on_record)[::-1][:RECENT]
    fished_without_a_break = latest_first[np.logical_and.accumulate(catch[latest_first] > 0)]
    share = catch[fished_without_a_break].sum() / max(adults[fished_without_a_break].sum(), 1)
    return min(float(share), HIGHEST_USUAL_SHARE)


@dataclass(frozen=True)
class Series:
    """One stock in consecutive years, from its first count to its last. NaN is not known."""

    years: Ints
    adults: Floats
    juveniles: Floats
    catch: Floats
    seen: Floats  # the share of each year's adults that is from counts, and not filled in

    @cached_property
    def counted(self) -> Flags:
        """For each year, whether it has a count of adults."""
        return ~np.isnan(self.adults)

    @cached_property
    def shares(self) -> Floats:
        """Each year's harvest rate: its catch over its count."""
        return np.minimum(self.catch / np.maximum(self.adults, 1), 1)

    @property
    def is_fished_since(self) -> bool:
        """Whether the last count's own fishing is on record."""
        return bool(self.catch[-1] > 0)

    @cached_property
    def usual_share(self) -> float:
        """The harvest rate of the last three years of fishing, or 0 if the last catch on record was none."""
        return _usual_share(self.adults, self.catch)

    @cached_property
    def trend(self) -> float:
        """A year's change in the logarithm of the counts."""
        return _trend(self.years, self.adults)

    def during(self, rows: slice) -> "Series":
        """Return a part of the years."""
        return Series(self.years[rows], self.adults[rows], self.juveniles[rows], self.catch[rows], self.seen[rows])

    def without_last(self) -> "Series":
        """Return the series up to the count before the last."""
        before_last = np.flatnonzero(self.counted)[-2]
        return self.during(slice(before_last + 1))


def share_seen(counted: Flags, adults: Floats) -> Floats:
    """Return the share of the stock that lay in each year's counted lakes. Both arguments are [year, lake].

    A count is taken as the lake's size times the year's level. The two are estimated in turn.
    """
    lake_size = adults[-1] + 0.5
    for _ in range(FILLING_STEPS):
        year_level = adults.sum(axis=1) / np.maximum(counted @ lake_size, 1e-9)
        lake_size = (adults.sum(axis=0) + 1e-6) / (year_level @ counted + 1e-6)
    return np.where(counted.all(axis=1), 1, counted @ lake_size / lake_size.sum())


class CountMatrix:
    """Counts as arrays of [year, lake], with NaN for what is not known.

    The years run up to the last in which adults were counted. There must be one.
    """

    def __init__(self, counts: Sequence[Count], names: Sequence[str]) -> None:
        column = {name: index for index, name in enumerate(names)}
        of_these_lakes = [count for count in counts if count.lake in column]
        counted_years = [count.year for count in of_these_lakes if count.adults is not None]
        last = max(counted_years)
        first = max(min(counted_years), last - MOST_YEARS + 1)
        self.names = tuple(names)
        self.years = np.arange(first, last + 1)

        values = np.full((4, len(self.years), len(names)), np.nan)
        for count in of_these_lakes:
            if first <= count.year <= last:
                cells = np.array([count.adults, count.juveniles, count.catch, count.quota], dtype=float)
                values[:, count.year - first, column[count.lake]] = cells
        self.adults, self.juveniles, self.catch, self.quota = values
        self.counted: Flags = ~np.isnan(self.adults)

    def latest(self, values: Floats, most: int = 1) -> Floats:
        """Keep each lake's last `most` known values, and make the others NaN."""
        rank_from_the_end = np.cumsum(~np.isnan(values[::-1]), axis=0)[::-1]
        return np.where(rank_from_the_end <= most, values, np.nan)

    @cached_property
    def last(self) -> Floats:
        """Each lake's last count, whatever its year."""
        return known_sum(self.latest(self.adults).T)

    @cached_property
    def counted_only_earlier(self) -> Flags:
        """The lakes that have a count, but none in the last year."""
        return self.counted.any(axis=0) & ~self.counted[-1]

    @cached_property
    def stock(self) -> Series:
        """The lakes of the last count together. In a year that one lacks, it is taken to have done as the others did.

        So a newly counted lake is not taken for growth.
        """
        lakes = self.counted[-1]
        adults = np.nan_to_num(self.adults[:, lakes])
        seen = share_seen(self.counted[:, lakes], adults)
        total = np.where(seen >= LEAST_SEEN, adults.sum(axis=1) / np.maximum(seen, LEAST_SEEN), np.nan)
        series = Series(
            years=self.years,
            adults=total,
            juveniles=self.juveniles[:, lakes].sum(axis=1),
            catch=known_sum(self.catch[:, lakes]),
            seen=seen,
        )
        first_counted = np.flatnonzero(series.counted)[0]
        return series.during(slice(first_counted, None))

    @property
    def can_be_fitted(self) -> bool:
        """Whether the total has enough counted years for a fit, and some fish."""
        return bool(self.stock.counted.sum() >= FEWEST_YEARS and np.nanmax(self.stock.adults) > 0)

    def trend_of(self, lake: int) -> float:
        """Return a year's change in the logarithm of one lake's counts."""
        return _trend(self.years, self.adults[:, lake])

    def usual_share(self, lakes: Flags) -> float:
        """Return the recent harvest rate of these lakes together."""
        return _usual_share(known_sum(self.adults[:, lakes]), known_sum(self.catch[:, lakes]))


@lru_cache(16)
def tally_of(riverscape: Riverscape) -> CountMatrix:
    """Return the counts of a riverscape that has some."""
    return CountMatrix(riverscape.counts, riverscape.names)


def can_be_fitted(riverscape: Riverscape) -> bool:
    """Say whether a riverscape has counts enough to fit its growth rate and carrying capacity."""
    return riverscape.is_counted and tally_of(riverscape).can_be_fitted
