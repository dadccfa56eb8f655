"""The seasons of each gear, over all years: when it fishes, and when it catches most."""

import pandas as pd

from baraza.engine.gear.stocks.history.periods import FEWEST_TRIPS, with_crews
from baraza.engine.gear.stocks.history.sums import WHEN_AND_WHERE, History

MONTHS = range(1, 13)
FEWEST_MONTHS = 6  # of the calendar with trips, for a season
FEWEST_TRIPS_A_MONTH = 2  # of a gear, on average, for its season


def _against_its_year(sums: pd.DataFrame, amount: str, effort: str) -> pd.Series:
    """Return by gear and month the `amount` over what its `effort` would give at the rate of that site and year.

    So a poor year, or a good site, that was logged in only some months does not pass for a season.
    """
    of_year = sums.groupby(["gear", "year", "site"], observed=True)[[amount, effort]].transform("sum")
    expected = sums[effort] * of_year[amount] / of_year[effort]
    by_month = sums.assign(expected=expected).groupby(["gear", "month"], observed=True)[[amount, "expected"]].sum()
    return by_month[amount] / by_month["expected"]


def trip_seasons(history: History) -> dict[str, list[float]]:
    """Return each month's share of a year's trips, for the gears with enough trips to tell.

    Trips are counted for each day that was logged, so a month of more logging is no busier. A month that was never
    logged gets the mean of the others.
    """
    logged = history.table("logged")
    logged = logged[logged["month"] > 0]
    month_count = logged["month"].nunique()
    if month_count < FEWEST_MONTHS:
        return {}
    seasons = {}
    for gear, rows in history.table("effort").groupby("gear", observed=True):
        trips = rows.groupby(WHEN_AND_WHERE, observed=True, as_index=False)[["trips"]].sum()
        sums = logged.merge(trips, how="left").fillna({"trips": 0}).assign(gear=gear)
        if sums["trips"].sum() < FEWEST_TRIPS_A_MONTH * month_count:
            continue
        busy = _against_its_year(sums, "trips", "days").droplevel("gear").reindex(MONTHS)
        busy = busy.fillna(busy.mean())
        seasons[str(gear)] = (busy / busy.sum()).round(6).tolist()
    return seasons


def catch_seasons(history: History) -> pd.DataFrame:
    """Return `gear`, `month`, `trips`, and `against_year`: the month's catch rate over that of its year.

    A month with under `FEWEST_TRIPS` is left out, and so is a gear that has under `FEWEST_MONTHS` then.
    """
    effort = with_crews(history.table("effort"))
    effort = effort[effort["month"] > 0]
    trips = effort.groupby(["gear", "month"], observed=True)["weighed"].sum()
    months = pd.DataFrame({"trips": trips, "against_year": _against_its_year(effort, "kg", "fisher_days")})
    months = months[months["trips"] >= FEWEST_TRIPS].dropna().reset_index().astype({"gear": str})
    return months[months.groupby("gear")["month"].transform("size") >= FEWEST_MONTHS]
