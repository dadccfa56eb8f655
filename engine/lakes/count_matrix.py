"""Yearly counts as arrays, and their total as one stock."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from baraza.engine.lakes.model import Count, Riverscape
from baraza.engine.values import Flags, Floats, Ints

FEWEST_YEARS = 3
MOST_YEARS = 60  # older counts are not used
RECENT = 3
LEAST_SEEN = 0.2  # of the stock, for a year to count


def known_sum(values: Floats) -> Floats:
    """Over the last axis, and NaN where nothing is known."""
    return np.where(np.isnan(values).all(axis=-1), np.nan, np.nansum(values, axis=-1))


def _trend(years: Ints, adults: Floats) -> float:
    counted = ~np.isnan(adults)
    if counted.sum() < 2:
        return 0.0
    return float(np.polyfit(years[counted] - years[counted][0], np.log1p(adults[counted]), 1)[0])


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
        return ~np.isnan(self.adults)

    @cached_property
    def shares(self) -> Floats:
        """What was caught of each count."""
        return np.minimum(self.catch / np.maximum(self.adults, 1), 1)

    @property
    def is_fished_since(self) -> bool:
        """Whether the last count's own fishing is on record."""
        return bool(self.catch[-1] > 0)

    @cached_property
    def usual_share(self) -> float:
        """Over the last three years of fishing, or 0 if the last catch on record was none."""
        known = np.flatnonzero(~np.isnan(self.shares[: None if self.is_fished_since else -1]))[::-1][:RECENT]
        fished = known[np.cumprod(self.catch[known] > 0).astype(bool)]
        return min(float(self.catch[fished].sum() / max(self.adults[fished].sum(), 1)), 0.95)

    @cached_property
    def trend(self) -> float:
        """A year's change in the logarithm of the counts."""
        return _trend(self.years, self.adults)

    def without_last(self) -> "Series":
        end = np.flatnonzero(self.counted)[-2] + 1
        return Series(self.years[:end], self.adults[:end], self.juveniles[:end], self.catch[:end], self.seen[:end])


class CountMatrix:
    """[year, lake], up to the last year in which adults were counted. There must be one."""

    def __init__(self, counts: Sequence[Count], names: Sequence[str]) -> None:
        column = {name: index for index, name in enumerate(names)}
        ours = [count for count in counts if count.lake in column]
        counted = [count.year for count in ours if count.adults is not None]
        first, last = max(min(counted), max(counted) - MOST_YEARS + 1), max(counted)
        self.names, self.years = tuple(names), np.arange(first, last + 1)
        values = np.full((4, len(self.years), len(names)), np.nan)
        for count in (count for count in ours if first <= count.year <= last):
            cells = np.array([count.adults, count.juveniles, count.catch, count.quota], dtype=float)
            values[:, count.year - first, column[count.lake]] = cells
        self.adults, self.juveniles, self.catch, self.quota = values
        self.counted: Flags = ~np.isnan(self.adults)

    def latest(self, values: Floats, most: int = 1) -> Floats:
        """With all but each lake's last `most` known values made NaN."""
        from_the_end = np.cumsum(~np.isnan(values[::-1]), axis=0)[::-1]
        return np.where(from_the_end <= most, values, np.nan)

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
        counted, adults = self.counted[:, lakes], np.nan_to_num(self.adults[:, lakes])
        size = adults[-1] + 0.5
        for _ in range(100):  # each lake's size and each year's level, in turn
            level = adults.sum(axis=1) / np.maximum(counted @ size, 1e-9)
            size = (adults.sum(axis=0) + 1e-6) / (level @ counted + 1e-6)
        seen = np.where(counted.all(axis=1), 1, counted @ size / size.sum())
        total = np.where(seen >= LEAST_SEEN, adults.sum(axis=1) / np.maximum(seen, LEAST_SEEN), np.nan)
        columns: list[Any] = [
            self.years,
            total,
            self.juveniles[:, lakes].sum(axis=1),
            known_sum(self.catch[:, lakes]),
            seen,
        ]
        return Series(*(column[np.flatnonzero(~np.isnan(total))[0] :] for column in columns))

    @property
    def can_be_fitted(self) -> bool:
        return bool(self.stock.counted.sum() >= FEWEST_YEARS and np.nanmax(self.stock.adults) > 0)

    def trend_of(self, lake: int) -> float:
        """A year's change in the logarithm of one lake's counts."""
        return _trend(self.years, self.adults[:, lake])

    def usual_share(self, lakes: Flags) -> float:
        """What these lakes have lately given of their counts."""
        adults, catch = known_sum(self.adults[:, lakes]), known_sum(self.catch[:, lakes])
        return Series(self.years, adults, adults, catch, adults * 0 + 1).usual_share


@lru_cache(16)
def tally_of(riverscape: Riverscape) -> CountMatrix:
    return CountMatrix(riverscape.counts, riverscape.names)
