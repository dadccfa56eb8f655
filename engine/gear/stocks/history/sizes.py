"""The sizes of the measured fish. Lengths are in cm, and are kept to the nearest millimetre."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from baraza.engine.gear.stocks.history.sums import History
from baraza.engine.gear.stocks.inputs import UNNAMED, Span, Stock
from baraza.engine.gear.stocks.lengths.ranges import MATURE

FEWEST_FISH = 50  # that were measured, for a figure
FEWEST_FISH_IN_A_YEAR = 20  # for that year's mean length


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


def lengths_at_maturity(history: History, stocks: Mapping[str, Stock]) -> dict[str, Span]:
    """Return the low, middle and high length at maturity of each stock with `FEWEST_FISH` or more.

    It is the user's, or else a range of shares of the longest fish. A mixture in which no species makes up half of the
    measured fish has no such length, unless the user gives one.
    """
    fish = measured(history).groupby(["stock", "species"], observed=True)["fish"].sum()
    maturity = {}
    for name, longest in longest_lengths(history).items():
        stock = stocks.get(name) or Stock()
        is_one_species = fish[name].drop(UNNAMED, errors="ignore").max() >= fish[name].sum() / 2
        if stock.mature_cm:
            maturity[name] = (stock.mature_cm, stock.mature_cm, stock.mature_cm)
        elif stock.longest_cm or is_one_species:
            low, middle, high = (share * (stock.longest_cm or longest) for share in MATURE)
            maturity[name] = (low, middle, high)
    return maturity


def size_table(history: History, stocks: Mapping[str, Stock], by: list[str]) -> pd.DataFrame:
    """Return `length_summary` of the stocks with `FEWEST_FISH` or more, with the share that could not spawn yet.

    That is `immature`, with `immature_low` and `immature_high` for the ends of the range of the length at maturity.
    """
    lengths = measured(history)
    lengths = lengths[lengths["stock"].isin(longest_lengths(history))].astype({"stock": str, "gear": str})
    table = length_summary(lengths, by).set_index(by)
    maturity = pd.DataFrame.from_dict(
        lengths_at_maturity(history, stocks), "index", float, ["immature_low", "immature", "immature_high"]
    )
    for column in ("immature", "immature_low", "immature_high"):
        mature_cm = lengths["stock"].map(maturity[column]).astype(float)
        young = (lengths["fish"] * (lengths["cm"] < mature_cm)).where(mature_cm.notna())
        table[column] = lengths.assign(young=young).groupby(by)["young"].sum(min_count=1) / table["fish"]
    return table.reset_index().astype({"fish": int})
