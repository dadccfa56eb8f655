"""Whether a catch rate is rising or falling, when the landing sites and the months that were logged have changed.

Each pair of years is compared on the sites and months that both have. The Mann–Kendall test and Sen's slope need no
more than such pairs.
"""

from dataclasses import dataclass, field
from enum import StrEnum
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
from scipy.special import ndtr

from baraza.engine.gear.stocks.history.periods import FEWEST_TRIPS
from baraza.engine.gear.stocks.history.sums import WHEN_AND_WHERE
from baraza.engine.values import Floats

FEWEST_YEARS = 5
SIGNIFICANCE = 0.1  # two-sided
LEAST_CHANGE = 0.2  # over all the years
LARGEST_RATIO = 100.0  # stands for a comparison with a year that caught nothing


class Direction(StrEnum):
    """What can be said of a catch rate over the years."""

    RISING = "rising"
    FALLING = "falling"
    USUAL = "usual ups and downs"
    TOO_FEW_YEARS = "too few years"


class Comparison(NamedTuple):
    """Two years, and the logarithm of the later one's catch rate over the earlier one's."""

    earlier: int
    later: int
    log_ratio: float


@dataclass(frozen=True)
class Trend:
    """A catch rate's course over the years that can be compared.

    Attributes
    ----------
    direction
        The verdict.
    change
        What Sen's slope adds up to from the first of those years to the last: -0.5 is a halving.
    levels
        Each of those years' catch rate over the last one's, at the same sites and in the same months.
    sampling_differs
        Whether those years were logged at different sites or in different months.
    """

    direction: Direction = Direction.TOO_FEW_YEARS
    change: float = 0.0
    levels: dict[int, float] = field(default_factory=dict)
    sampling_differs: bool = False

    @property
    def has_halved(self) -> bool:
        return self.direction is Direction.FALLING and self.change <= -0.5


def logged_months(effort: pd.DataFrame) -> pd.DataFrame:
    """Return each `year`, `month` and `site` in which a trip of any gear was weighed. Undated trips are left out."""
    return effort.loc[(effort["weighed"] > 0) & (effort["year"] > 0), WHEN_AND_WHERE].drop_duplicates()


def trend_of(effort: pd.DataFrame, logged: pd.DataFrame) -> Trend:
    """Judge the catch rate in these rows of effort. `logged` has the `logged_months` of the whole logbook.

    Where the rows have several gears, each is compared only with itself.
    """
    effort = effort[(effort["weighed"] > 0) & (effort["year"] > 0)]
    comparisons = _latest_linked(_comparisons(effort, logged))
    if not comparisons:
        return Trend()
    levels = _levels(comparisons)
    sen_slope = np.median([pair.log_ratio / (pair.later - pair.earlier) for pair in comparisons])
    change = float(np.expm1(sen_slope * (max(levels) - min(levels))))
    if len(levels) < FEWEST_YEARS:
        direction = Direction.TOO_FEW_YEARS
    elif mann_kendall_p(comparisons) >= SIGNIFICANCE or abs(change) <= LEAST_CHANGE:
        direction = Direction.USUAL
    else:
        direction = Direction.RISING if change > 0 else Direction.FALLING
    sampled = logged[logged["year"].isin(levels) & logged["site"].isin(effort["site"])]
    years_of_a_month = sampled.groupby(["month", "site"], observed=True).size()
    return Trend(direction, change, levels, sampling_differs=bool((years_of_a_month < len(levels)).any()))


def _comparisons(effort: pd.DataFrame, logged: pd.DataFrame) -> list[Comparison]:
    """Compare each pair of years that both have `FEWEST_TRIPS` at the sites and in the months that they share."""
    if effort.empty:
        return []
    years, year_of_row = np.unique(effort["year"], return_inverse=True)
    stratum_of_row = effort.groupby(["site", "gear"], observed=True).ngroup().to_numpy()
    sums = np.zeros((len(years), stratum_of_row.max() + 1, 13, 3))  # by year, stratum and month, from month 0
    np.add.at(sums, (year_of_row, stratum_of_row, effort["month"]), effort[["weighed", "fisher_days", "kg"]].to_numpy())

    strata = effort[["site"]].assign(stratum=stratum_of_row).drop_duplicates()
    covered = logged[logged["year"].isin(years)].merge(strata)
    is_logged = np.zeros(sums.shape[:3], bool)
    is_logged[np.searchsorted(years, covered["year"]), covered["stratum"], covered["month"]] = True

    comparisons = []
    for first, second in combinations(range(len(years)), 2):
        is_shared = (is_logged[first] & is_logged[second])[..., np.newaxis]
        ratio = _rate_ratio(sums[first].sum(axis=1, where=is_shared), sums[second].sum(axis=1, where=is_shared))
        if ratio is not None:
            comparisons.append(Comparison(int(years[first]), int(years[second]), round(float(np.log(ratio)), 9)))
    return comparisons


def _rate_ratio(earlier: Floats, later: Floats) -> float | None:
    """Return the Mantel–Haenszel ratio of two catch rates, from each stratum's trips, fisher-days and kg.

    It compares within each stratum, so more trips at a good site do not raise it (Rothman and Boice 1979).
    """
    in_both = (earlier[:, 1] > 0) & (later[:, 1] > 0)
    earlier_trips, earlier_days, earlier_kg = earlier[in_both].T
    later_trips, later_days, later_kg = later[in_both].T
    if min(earlier_trips.sum(), later_trips.sum()) < FEWEST_TRIPS:
        return None
    days = earlier_days + later_days
    before = np.sum(earlier_kg * later_days / days)
    after = np.sum(later_kg * earlier_days / days)
    if not before:
        return LARGEST_RATIO if after else 1.0
    return float(np.clip(after / before, 1 / LARGEST_RATIO, LARGEST_RATIO))


def _latest_linked(comparisons: list[Comparison]) -> list[Comparison]:
    """Keep the comparisons among those years that a chain of comparisons links to the latest one."""
    if not comparisons:
        return []
    graph = nx.Graph((pair.earlier, pair.later) for pair in comparisons)
    linked = nx.node_connected_component(graph, max(graph))
    return [pair for pair in comparisons if pair.later in linked]


def _signs(comparisons: list[Comparison]) -> tuple[list[int], Floats]:
    """Return the years, and [comparison, year] with 1 at its later year and -1 at its earlier one."""
    years = sorted({pair.earlier for pair in comparisons} | {pair.later for pair in comparisons})
    signs = np.zeros((len(comparisons), len(years)))
    for row, pair in enumerate(comparisons):
        signs[row, years.index(pair.earlier)] = -1
        signs[row, years.index(pair.later)] = 1
    return years, signs


def _levels(comparisons: list[Comparison]) -> dict[int, float]:
    """Return the yearly levels, over the last one, whose ratios fit the comparisons best by least squares."""
    years, signs = _signs(comparisons)
    logarithms = np.linalg.lstsq(signs, [pair.log_ratio for pair in comparisons])[0]
    return dict(zip(years, np.exp(logarithms - logarithms[-1]).tolist(), strict=True))


def mann_kendall_p(comparisons: list[Comparison]) -> float:
    """Return the two-sided p of the Mann–Kendall test (Mann 1945), by the normal approximation.

    Two comparisons that share a year have a covariance of ±1/3. That gives the variance of the score for any set of
    pairs, and the usual n(n − 1)(2n + 5)/18 when all pairs are compared.
    """
    score = np.sum(np.sign([pair.log_ratio for pair in comparisons]))
    _years, signs = _signs(comparisons)
    variance = (len(comparisons) + np.sum(signs.sum(axis=0) ** 2)) / 3
    return float(2 * ndtr(-max(abs(score) - 1, 0) / np.sqrt(variance)))
