"""How the fishery is doing: all that a model's history says, worked out once for every screen."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.history import periods, seasons, sizes
from baraza.engine.gear.stocks.history.rates import catch_rates
from baraza.engine.gear.stocks.history.sums import WHEN_AND_WHERE, History
from baraza.engine.gear.stocks.history.trend import Trend, logged_months, trend_of
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.values import Floats


@dataclass(frozen=True)
class GearCourse:
    """One gear's catch rate, in kg a fisher-day.

    Attributes
    ----------
    years
        By year: `trips`, `catch_rate`, `low` and `high`. `comparable` is the catch rate that the year would have had
        with the sampling of the last year that can be compared, and is NaN for a year that cannot.
    trend
        The verdict on those years.
    today
        The catch rate of today's trips, or NaN if they are too few.
    trips_today
        How many those are. A gear with none is no longer part of the fishery.
    is_for_a_boat
        Whether nobody has said how many people go on a trip, so that the rates are those of a whole boat.
    """

    years: pd.DataFrame
    trend: Trend
    today: float
    trips_today: int
    is_for_a_boat: bool


def gear_courses(history: History, crews: Mapping[str, float]) -> dict[str, GearCourse]:
    """Return the course of each gear with a weighed trip. `crews` are for the gears whose logbook gives none."""
    effort = periods.with_crews(history.table("effort"), crews)
    effort = effort[effort["weighed"] > 0]
    logged = logged_months(effort)
    is_today = effort.index.isin(periods.of_today(history, "effort").index)
    today = catch_rates(effort[is_today], ["gear"]).set_index("gear")
    yearly = catch_rates(effort[effort["year"] > 0], ["gear", "year"]).set_index("year")
    gear_of_year = yearly.pop("gear").to_numpy()
    courses = {}
    for gear, rows in effort.groupby("gear", observed=True):
        trend = trend_of(rows, logged)
        years = yearly[gear_of_year == gear]
        courses[str(gear)] = GearCourse(
            years=years.assign(comparable=_comparable(years["catch_rate"], trend)),
            trend=trend,
            today=float(today["catch_rate"].get(gear, np.nan)),
            trips_today=int(today["trips"].get(gear, 0)),
            is_for_a_boat=not rows["has_crew"].any(),
        )
    return courses


def _comparable(rates: pd.Series, trend: Trend) -> Floats:
    levels = np.array([trend.levels.get(year, np.nan) for year in rates.index])
    if trend.sampling_differs:
        return levels * float(rates[max(trend.levels)])
    return np.where(np.isnan(levels), np.nan, rates)


def trend_table(courses: Mapping[str, GearCourse]) -> pd.DataFrame:
    """Return `year`, `gear`, `trips`, `catch_rate`, `low`, `high`, `comparable`, and the gear's `trend` in words."""
    frames = [course.years.assign(gear=gear, trend=str(course.trend.direction)) for gear, course in courses.items()]
    return pd.concat(frames).set_index("gear", append=True).sort_index().reset_index()


class Overview:
    """The figures of one history. Each is worked out when it is first asked for."""

    def __init__(self, history: History, crews: Mapping[str, float], stocks: Mapping[str, Stock]) -> None:
        self.history = history
        self._crews = crews
        self._stocks = stocks

    @cached_property
    def trips(self) -> int:
        """The number of all trips, weighed or not."""
        return round(self.history.table("effort")["trips"].sum())

    @cached_property
    def years(self) -> list[int]:
        """The years that have trips, in order."""
        return sorted(set(self.history.table("effort")["year"].tolist()) - {0})

    @cached_property
    def gears(self) -> dict[str, GearCourse]:
        """Each gear's catch rate."""
        return gear_courses(self.history, self._crews)

    @cached_property
    def reaching_back(self) -> dict[str, int]:
        """The gears whose today begins before the last twelve months, each with its first year."""
        return periods.reaching_back(self.history)

    @cached_property
    def stock_trends(self) -> dict[str, Trend]:
        """The trend of each stock's kg a fisher-day, in the gears that catch it."""
        effort = periods.with_crews(self.history.table("effort"), self._crews)
        logged = logged_months(effort)
        keys = [*WHEN_AND_WHERE, "gear"]
        effort = effort.groupby(keys, observed=True, as_index=False)[["weighed", "fisher_days"]].sum()
        trends = {}
        for stock, catches in self.history.table("catches").groupby("stock", observed=True):
            kg = catches.groupby(keys, observed=True, as_index=False)[["kg"]].sum()
            rows = effort[effort["gear"].isin(kg["gear"])].merge(kg, how="left").fillna({"kg": 0})
            trends[str(stock)] = trend_of(rows, logged)
        return trends

    @cached_property
    def shares(self) -> pd.DataFrame:
        """Each stock's share of the weight that was logged, as [stock, year], with the heaviest stock first."""
        catches = self.history.table("catches").astype({"stock": str})
        kg = catches[catches["year"] > 0].groupby(["stock", "year"])["kg"].sum().unstack(fill_value=0)
        return kg.loc[kg.sum(axis=1).sort_values(ascending=False).index] / kg.sum()

    @cached_property
    def sizes(self) -> pd.DataFrame:
        """By stock, the most measured first: its `size_table` over all years."""
        table = sizes.size_table(self.history, self._stocks, ["stock"])
        return table.sort_values("fish", ascending=False, kind="stable").set_index("stock")

    @cached_property
    def mean_lengths(self) -> pd.DataFrame:
        """The mean length in cm, as [stock, year]. A year with too few measured fish is NaN."""
        table = sizes.length_summary(sizes.measured(self.history), ["stock", "year"]).astype({"stock": str})
        table = table[(table["year"] > 0) & (table["fish"] >= sizes.FEWEST_FISH_IN_A_YEAR)]
        return table.pivot(index="stock", columns="year", values="mean_length").reindex(self.sizes.index)

    @cached_property
    def seasons(self) -> pd.DataFrame:
        """Each month's catch rate over that of its year, as [gear, month]. NaN where trips are too few."""
        months = seasons.catch_seasons(self.history)
        return months.pivot(index="gear", columns="month", values="against_year").reindex(columns=seasons.MONTHS)


def overview_of(web: FoodWeb) -> Overview | None:
    """Return how this model's fishery is doing, or None if it has no history."""
    if not web.history:
        return None
    samples = web.logbook.gears if web.logbook else ()
    crews = tuple((sample.gear, sample.crew) for sample in samples if sample.crew)
    lengths = []
    for group in web.groups:
        if group.stock:
            lengths.append((group.name, Stock(mature_cm=group.stock.mature_cm, longest_cm=group.stock.longest_cm)))
    return _overview(web.history, crews, tuple(lengths))


@lru_cache(8)
def _overview(
    history: History, crews: tuple[tuple[str, float], ...], stocks: tuple[tuple[str, Stock], ...]
) -> Overview:
    return Overview(history, dict(crews), dict(stocks))
