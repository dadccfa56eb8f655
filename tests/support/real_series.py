"""Real indices of abundance, read as if they were counts of adults, to try the quota's forecasts on."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from baraza.engine import lakes
from support.aged_stocks import interval_score, one_lake

FEWEST_YEARS, MOST_YEARS = 3, 10
MEAN_COUNT = 300
SHARE_CAUGHT = 0.15


@dataclass(frozen=True)
class Window:
    family: int
    counts: np.ndarray
    next_count: float


def windows(path: Path) -> Iterator[Window]:
    """One for each year that follows three or more years without a gap. Their lengths take turns, from 3 to 10."""
    turn = 0
    for _name, stock in pd.read_csv(path).sort_values("year").groupby(["source", "stock"]):
        without_gap = stock["year"].diff().ne(1).cumsum()
        for _number, years in stock.groupby(without_gap):
            index = years["index"].to_numpy()
            for foretold in range(FEWEST_YEARS, len(index)):
                length = FEWEST_YEARS + turn % (MOST_YEARS - FEWEST_YEARS + 1)
                turn += 1
                known = index[max(foretold - length, 0) : foretold]
                scale = MEAN_COUNT / known.mean()
                yield Window(years["family"].iloc[0], np.round(known * scale), index[foretold] * scale)


def quota_range(counts: np.ndarray) -> tuple[float, float]:
    """The 80% range of next year's count, if the same share is caught in every year."""
    catches = np.floor(SHARE_CAUGHT * counts[:-1])
    row = lakes.quota_table(one_lake(counts.tolist(), catches.tolist()), shares=[SHARE_CAUGHT]).iloc[0]
    return row["next_low"], row["next_high"]


def own_swings_range(counts: np.ndarray) -> tuple[float, float]:
    """The last count, times or over exp(1.6 s). s is from its own yearly steps and three imagined ones of 0.25."""
    steps = np.diff(np.log(np.maximum(counts, 0.5)))
    swing = np.sqrt((3 * 0.25**2 + np.square(steps).sum()) / (len(counts) + 2))
    return counts[-1] / np.exp(1.6 * swing), counts[-1] * np.exp(1.6 * swing)


def scored_windows(path: Path) -> pd.DataFrame:
    rows = []
    for window in windows(path):
        low, high = quota_range(window.counts)
        rows.append(
            {
                "family": window.family,
                "held": low <= window.next_count <= high,
                "score": interval_score(low, high, window.next_count),
                "own swings": interval_score(*own_swings_range(window.counts), window.next_count),
            }
        )
    return pd.DataFrame(rows)


def mean_scores(scored: pd.DataFrame) -> pd.Series:
    """Each family of stocks weighs the same."""
    return scored.groupby("family").mean().mean()
