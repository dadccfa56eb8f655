"""A lake whose plots differ between years. A newly counted plot must not be taken for growth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import listed, say
from baraza.engine.files.table import Table
from baraza.engine.lakes.count_matrix import LEAST_SEEN, share_seen
from baraza.engine.lakes.formats.count_kinds import ADULTS


class PlotFigure(NamedTuple):
    """The adults or the juveniles that one row counts in one plot. A row that names no plot has the plot ""."""

    lake: str
    year: int | None
    plot: str
    kind: str
    value: float


def _shares_counted(by_plot: pd.DataFrame) -> pd.Series:
    """Return the share of a lake's fish that lay in the counted plots, for the years that lack some plots.

    `by_plot` has a row for each year, in order, and a column for each plot. The whole lake is the plots of the last
    count. A year that also has other plots gets no share, since the lake may have been divided in another way. Nor
    does one with a row that names no plot, which may be of the whole lake.
    """
    counted = by_plot.notna()
    in_last_count = counted.iloc[-1]
    if in_last_count.get("", False):
        return pd.Series()
    has_other_plots = counted.loc[:, ~in_last_count].any(axis=1)
    comparable = by_plot.loc[~has_other_plots, in_last_count]
    shares = share_seen(comparable.notna().to_numpy(), comparable.fillna(0).to_numpy())
    lacks_plots = comparable.isna().any(axis=1)
    return pd.Series(shares, index=comparable.index)[lacks_plots]


def with_plots_filled_in(
    table: Table, yearly: pd.DataFrame, plots: Sequence[PlotFigure], may_fill: bool
) -> pd.DataFrame:
    """Return the yearly counts, raised in the years that lack some plots of a lake's last count.

    Those plots are taken to have changed as the counted ones did, as a newly counted lake is. A year that saw too
    little of the lake gets no count. The last count never changes, since the quota rests on it.

    Parameters
    ----------
    table
        Takes the notes on what was filled in, and on what still cannot be compared.
    yearly
        A row for each lake and year, with a column for each kind of fish.
    plots
        The figures that those counts were made of.
    may_fill
        If it is false, nothing changes, and the notes only warn.
    """
    filled = yearly.set_index(["lake", "year"])
    raised_years: dict[str, list[int]] = {}
    uneven_lakes = []
    for (lake, kind), figures in pd.DataFrame(plots).groupby(["lake", "kind"], sort=False):
        by_plot = figures.pivot_table(index="year", columns="plot", values="value", aggfunc="mean")
        years_unlike_the_last = (by_plot.notna() != by_plot.notna().iloc[-1]).any(axis=1).sum()
        if not years_unlike_the_last:
            continue
        shares = _shares_counted(by_plot) if may_fill else pd.Series()
        for year, share in shares.items():
            count = filled.loc[(lake, year), kind]
            filled.loc[(lake, year), kind] = round(count / share) if share >= LEAST_SEEN else np.nan
            raised_years.setdefault(lake, []).append(year)
        if kind == ADULTS and len(shares) < years_unlike_the_last:
            uneven_lakes.append(lake)

    for lake, years in raised_years.items():
        note = say(
            "In {years}, {lake} lacks some plots of its last count. They are taken to have changed as the others did, "
            "so these counts are estimates. A year that saw under a fifth of the fish is not used.",
            lake=lake,
            years=listed(sorted(set(years))),
        )
        table.notice(note, None, "plot")
    if uneven_lakes:
        note = say(
            "The plots differ between years in: {lakes}. Unless the whole lake was counted each time, a change in the "
            "count is not a change in the fish.",
            lakes=listed(uneven_lakes),
        )
        table.notice(note, None, "plot")
    return filled.reset_index()
