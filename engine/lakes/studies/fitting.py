"""Growth rate and capacity from yearly counts: ln(next / this) = r − (r / K) this."""

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, say

YEARS_IN_A_ROW = 7
FEWEST_PAIRS = 3
EXTRAPOLATED = 2  # times the highest count


def growth_pairs(counts: pd.DataFrame) -> pd.DataFrame:
    """lake, year, count, growth. A missing year or a zero gives no pair."""
    seen = counts[counts["count"] > 0]
    pairs = seen.merge(seen.assign(year=seen["year"] - 1), on=["lake", "year"], suffixes=("", "_next"))
    return pairs.assign(growth=np.log(pairs["count_next"]) - np.log(pairs["count"])).drop(columns="count_next")


def _longest_run(years: np.ndarray) -> int:
    ordered = np.sort(years)
    return int(np.unique(ordered - np.arange(len(ordered)), return_counts=True)[1].max(initial=0))


def _fit_lake(counted: pd.DataFrame, pairs: pd.DataFrame) -> tuple[float, float, Message | None]:
    if (run := _longest_run(counted["year"].to_numpy())) < YEARS_IN_A_ROW:
        return (
            np.nan,
            np.nan,
            say("No fit: it needs {needed} years in a row, and has {run}.", needed=YEARS_IN_A_ROW, run=run),
        )
    if len(pairs) < FEWEST_PAIRS:
        return np.nan, np.nan, say("No fit: zeros leave too few pairs of years.")
    count, growth = pairs["count"].to_numpy(), pairs["growth"].to_numpy()
    if np.ptp(count) == 0:
        return np.nan, np.nan, say("No fit: the counts never change.")
    slope = (count - count.mean()) @ (growth - growth.mean()) / ((count - count.mean()) ** 2).sum()
    rate = growth.mean() - slope * count.mean()
    if slope * np.ptp(count) >= -1e-12:
        return np.nan, np.nan, say("No fit: growth does not slow down as the count rises.")
    if rate <= 0:
        return np.nan, np.nan, say("No fit: the count falls even when it is low.")
    beyond = -rate / slope > EXTRAPOLATED * counted["count"].max()
    return rate, -rate / slope, say("The capacity is far above any count, and so very uncertain.") if beyond else None


def fit(counts: pd.DataFrame) -> pd.DataFrame:
    """lake, r, capacity, pairs, note. The pooled r is the mean of its column."""
    pairs, rows = growth_pairs(counts), []
    for lake, series in counts.groupby("lake", sort=False):
        own = pairs[pairs["lake"] == lake]
        rate, capacity, note = _fit_lake(series.dropna(), own)
        rows.append((lake, rate, capacity, len(own), note))
    return pd.DataFrame(rows, columns=["lake", "r", "capacity", "pairs", "note"])


def capacities(fits: pd.DataFrame) -> dict[str, float]:
    return dict(fits.dropna(subset="capacity")[["lake", "capacity"]].to_numpy().tolist())
