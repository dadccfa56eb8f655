"""The study's regression for Ricker's growth rate and carrying capacity, from yearly counts."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from baraza.engine.errors import Message, say
from baraza.engine.lakes.scenario import Constants, Outlook

FEWEST_PAIRS = 3
EXTRAPOLATED = 2  # times the highest count
SIGNIFICANCE = 0.05


class _LakeFit(NamedTuple):
    growth_rate: float = np.nan
    capacity: float = np.nan
    note: Message | None = None


def growth_pairs(counts: pd.DataFrame) -> pd.DataFrame:
    """Return lake, year, count and growth, which is ln(next year's count / count). A gap or a zero gives no pair."""
    positive = counts[counts["count"] > 0]
    a_year_later = positive.assign(year=positive["year"] - 1)
    pairs = positive.merge(a_year_later, on=["lake", "year"], suffixes=("", "_next"))
    growth = np.log(pairs["count_next"]) - np.log(pairs["count"])
    return pairs.assign(growth=growth).drop(columns="count_next")


def _most_years_in_a_row(years: np.ndarray) -> int:
    # Consecutive years are all the same distance from their rank.
    offsets = np.sort(years) - np.arange(len(years))
    _, lengths = np.unique(offsets, return_counts=True)
    return int(lengths.max(initial=0))


def within_counting_error(counts: np.ndarray, error: float) -> bool:
    """Test by chi-square whether a stock that never changed could well have given these counts."""
    logs = np.log(counts[counts > 0])
    if len(logs) < 2:
        return True
    chi_square = len(logs) * logs.var() / error**2
    p_value = scipy.special.chdtrc(len(logs) - 1, chi_square)
    return bool(p_value > SIGNIFICANCE)


def _fit_lake(counted: pd.DataFrame, pairs: pd.DataFrame, counting_error: float, years_in_a_row: int) -> _LakeFit:
    """Return one lake's growth rate r (per year) and carrying capacity K (fish), or a note on why there is no fit.

    It regresses growth on the count, over `pairs` of successive years. The intercept is r and the slope is −r / K.
    """
    longest_run = _most_years_in_a_row(counted["year"].to_numpy())
    if longest_run < years_in_a_row and len(pairs) < years_in_a_row - 1:
        too_short = say(
            "No fit: it needs {needed} years in a row or {enough} pairs of years, and has {run} in a row.",
            needed=years_in_a_row,
            enough=years_in_a_row - 1,
            run=longest_run,
        )
        return _LakeFit(note=too_short)
    if len(pairs) < FEWEST_PAIRS:
        return _LakeFit(note=say("No fit: zeros leave too few pairs of years."))
    count = pairs["count"].to_numpy()
    growth = pairs["growth"].to_numpy()
    if np.ptp(count) == 0:
        return _LakeFit(note=say("No fit: the counts never change."))

    centred_count = count - count.mean()
    slope = centred_count @ (growth - growth.mean()) / (centred_count**2).sum()
    growth_rate = growth.mean() - slope * count.mean()
    if slope * np.ptp(count) >= -1e-12:
        return _LakeFit(note=say("No fit: growth does not slow down as the count rises."))
    if growth_rate <= 0:
        return _LakeFit(note=say("No fit: the count falls even when it is low."))

    capacity = -growth_rate / slope
    note = None
    if capacity > EXTRAPOLATED * counted["count"].max():
        note = say("The capacity is far above any count, and so very uncertain.")
    elif within_counting_error(counted["count"].to_numpy(), counting_error):
        note = say("Counting error alone could explain this r, so these counts cannot tell r.")
    return _LakeFit(growth_rate, capacity, note)


def fit(
    counts: pd.DataFrame,
    counting_error: float = Outlook().counting_error,
    years_in_a_row: int = Constants().years_in_a_row,
) -> pd.DataFrame:
    """Fit Ricker's growth rate r and carrying capacity K to each lake's counts, by the regression of Emer and others.

        ln(N next year / N) = r − (r / K) N

    Counting error pushes this r towards 1, and counts from fished years give too low a K.

    Parameters
    ----------
    counts
        The columns lake, year and count, as `read_counts` gives them.
    counting_error
        The standard deviation of a count's logarithm. It only decides whether a note warns that error could explain r.
    years_in_a_row
        A lake needs counts in so many years in a row, or as many pairs of years as those would give.

    Returns
    -------
    pandas.DataFrame
        A row for each `lake`: `r` per year, `capacity` in adults, the number of `pairs` of years, and a `note`. Where
        there is no fit, r and capacity are NaN and the note says why. The study's pooled r is the mean of the column.
    """
    pairs = growth_pairs(counts)
    rows = []
    for lake, series in counts.groupby("lake", sort=False):
        own_pairs = pairs[pairs["lake"] == lake]
        fitted = _fit_lake(series.dropna(subset="count"), own_pairs, counting_error, years_in_a_row)
        rows.append((lake, fitted.growth_rate, fitted.capacity, len(own_pairs), fitted.note))
    return pd.DataFrame(rows, columns=["lake", "r", "capacity", "pairs", "note"])


def capacities(fits: pd.DataFrame) -> dict[str, float]:
    """Return the carrying capacity of each lake that has a fit."""
    fitted = fits.dropna(subset="capacity")
    return dict(zip(fitted["lake"].tolist(), fitted["capacity"].tolist(), strict=True))


def spread_of_rates(fits: pd.DataFrame) -> Message | None:
    """Say how much the lakes' growth rates differ, if two or more have one."""
    if fits["r"].count() < 2:
        return None
    return say(
        "The rates have a variance of {variance} and a standard deviation of {deviation}. The study takes that "
        "variance as σ, though it is a spread between lakes and not between years.",
        variance=round(fits["r"].var(), 4),
        deviation=round(fits["r"].std(), 4),
    )
