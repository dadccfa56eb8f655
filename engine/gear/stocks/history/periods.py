"""Which months stand for today: the last twelve, or more for a gear with few trips in them."""

import pandas as pd

from baraza.engine.gear.stocks.history.sums import History

ENOUGH_TRIPS = 30  # a figure from fewer comes with a warning


def month_numbers(table: pd.DataFrame) -> pd.Series:
    """Count each row's months from the year 0. A row with only a year is put at its end."""
    return 12 * table["year"] + table["month"].where(table["month"] > 0, 12) - 1


def first_months(history: History) -> dict[str, int]:
    """Return for each gear of today the first month that counts, as `month_numbers` gives them.

    A gear reaches back by whole years, so that no season counts more than another, until it has `ENOUGH_TRIPS` that
    were weighed. A gear with no trip at all in the last twelve months is no longer part of the fishery.
    """
    effort = history.table("effort")
    effort = effort.assign(number=month_numbers(effort))
    last_month = int(effort["number"].max())
    first_of = {}
    for gear, rows in effort.groupby("gear", observed=True):
        years_back = (last_month - rows["number"]) // 12
        if years_back.min() > 0:
            continue
        trips_so_far = rows["weighed"].groupby(years_back).sum().cumsum()
        needed = min(ENOUGH_TRIPS, trips_so_far.max())
        years = int(trips_so_far.index[trips_so_far >= needed][0]) + 1
        first_of[str(gear)] = last_month - 12 * years + 1
    return first_of


def of_today(history: History, name: str) -> pd.DataFrame:
    """Return those rows of a table with gears that stand for today."""
    table = history.table(name)
    first_month = table["gear"].astype(object).map(first_months(history)).astype(float)
    return table[month_numbers(table) >= first_month]
