"""The sizes of the measured fish. Lengths are in cm, and are kept to the nearest millimetre."""

import numpy as np
import pandas as pd

from baraza.engine.gear.stocks.history.sums import History

FEWEST_FISH = 50  # that were measured, for a figure


def measured(history: History) -> pd.DataFrame:
    """Return the table of lengths, of all years, with each length in `cm`."""
    lengths = history.table("lengths")
    return lengths.assign(cm=lengths["mm"] / 10)


def length_summary(lengths: pd.DataFrame, by: list[str]) -> pd.DataFrame:
    """Return the columns `by`, then `fish`, `mean_length` and `length_cv`, the standard deviation over the mean."""
    moments = lengths.assign(total=lengths["fish"] * lengths["cm"], squares=lengths["fish"] * lengths["cm"] ** 2)
    sums = moments.groupby(by, observed=True, as_index=False)[["fish", "total", "squares"]].sum()
    mean = sums["total"] / sums["fish"]
    variance = (sums["squares"] / sums["fish"] - mean**2).clip(lower=0)
    return sums[[*by, "fish"]].assign(mean_length=mean, length_cv=np.sqrt(variance) / mean)


def gear_sizes(history: History) -> pd.DataFrame:
    """Return `gear`, `stock`, `fish`, `mean_length` and `length_cv`, however few the fish."""
    return length_summary(measured(history), ["gear", "stock"]).astype({"gear": str, "stock": str})


def longest_lengths(history: History) -> dict[str, float]:
    """Return the 99th percentile of the lengths of each stock with `FEWEST_FISH` or more."""
    longest = {}
    for stock, rows in measured(history).groupby("stock", observed=True):
        fish_so_far = rows.groupby("cm")["fish"].sum().cumsum()
        if fish_so_far.max() >= FEWEST_FISH:
            longest[str(stock)] = float(fish_so_far.index[fish_so_far >= 0.99 * fish_so_far.max()][0])
    return longest


def length_histogram(history: History, stock: str, gear: str | None = None) -> dict[int, float]:
    """Return the number of fish by whole centimetre, rounded down, in one gear or in all."""
    lengths = measured(history)
    lengths = lengths[lengths["stock"] == stock]
    if gear is not None:
        lengths = lengths[lengths["gear"] == gear]
    return {int(cm): float(fish) for cm, fish in lengths.groupby(lengths["mm"] // 10)["fish"].sum().items()}
