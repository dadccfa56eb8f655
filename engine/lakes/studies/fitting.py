"""The study's growth rate and capacity from yearly counts: ln(next / this) = r − (r / K) this."""

import numpy as np
import pandas as pd
import scipy

from baraza.engine.errors import Message, say
from baraza.engine.lakes.scenario import Constants, Outlook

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


def within_counting_error(counts: np.ndarray, error: float) -> bool:
    """Whether a stock that never changed could well have given these counts."""
    logs = np.log(counts[counts > 0])
    return len(logs) < 2 or bool(scipy.special.chdtrc(len(logs) - 1, len(logs) * logs.var() / error**2) > 0.05)


def _fit_lake(
    counted: pd.DataFrame, pairs: pd.DataFrame, error: float, in_a_row: int
) -> tuple[float, float, Message | None]:
    if (run := _longest_run(counted["year"].to_numpy())) < in_a_row and len(pairs) < in_a_row - 1:
        return (
            np.nan,
            np.nan,
            say(
                "No fit: it needs {needed} years in a row or {enough} pairs of years, and has {run} in a row.",
                needed=in_a_row,
                enough=in_a_row - 1,
                run=run,
            ),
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
    if -rate / slope > EXTRAPOLATED * counted["count"].max():
        return rate, -rate / slope, say("The capacity is far above any count, and so very uncertain.")
    noise = say("Counting error alone could explain this r, so these counts cannot tell r.")
    return rate, -rate / slope, noise if within_counting_error(counted["count"].to_numpy(), error) else None


def fit(
    counts: pd.DataFrame,
    counting_error: float = Outlook().counting_error,
    years_in_a_row: int = Constants().years_in_a_row,
) -> pd.DataFrame:
    """lake, r, capacity, pairs, note. The pooled r is the mean of its column."""
    pairs, rows = growth_pairs(counts), []
    for lake, series in counts.groupby("lake", sort=False):
        own = pairs[pairs["lake"] == lake]
        rate, capacity, note = _fit_lake(series.dropna(subset="count"), own, counting_error, years_in_a_row)
        rows.append((lake, rate, capacity, len(own), note))
    return pd.DataFrame(rows, columns=["lake", "r", "capacity", "pairs", "note"])


def capacities(fits: pd.DataFrame) -> dict[str, float]:
    return dict(fits.dropna(subset="capacity")[["lake", "capacity"]].to_numpy().tolist())


def spread_of_rates(fits: pd.DataFrame) -> Message | None:
    if fits["r"].count() < 2:
        return None
    return say(
        "The rates have a variance of {variance} and a standard deviation of {deviation}. The study takes that "
        "variance as σ, though it is a spread between lakes and not between years.",
        variance=round(fits["r"].var(), 4),
        deviation=round(fits["r"].std(), 4),
    )
