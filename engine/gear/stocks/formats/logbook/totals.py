"""Sum a logbook's rows: the catch and price of each species, and the trips, crew and season of each gear."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.gear.stocks.formats.logbook.dates import NUMPY_DAY_0
from baraza.engine.gear.stocks.inputs import Landed, Sampled, Unvalued
from baraza.engine.gear.stocks.raising import as_typed
from baraza.engine.values import Flags, Floats, Ints

FEWEST_MONTHS = 6  # of the calendar with trips, for a season
FEWEST_TRIPS_A_MONTH = 2  # of a gear, on average, for its season
TINY_WEIGHT = 1e-12  # kg; lets a value be shared among rows that all weigh nothing


def _extreme_by(labels: Ints, values: Floats, pick: np.ufunc) -> Floats:
    """Return the least (`np.fmin`) or the most (`np.fmax`) of the values with each label, or NaN if it has none."""
    extremes = np.full(labels.max() + 1, np.nan)
    pick.at(extremes, labels, values)
    return extremes


def _sum_by(labels: Ints, column: pd.Series) -> Floats:
    """Return the sum of the values with each label. NaN counts as 0."""
    return np.asarray(np.bincount(labels, np.nan_to_num(column)), float)


def varies_by(labels: Ints, values: Floats) -> Flags:
    """Tell for each label whether its values differ. NaN is no value."""
    return _extreme_by(labels, values, np.fmin) < _extreme_by(labels, values, np.fmax)


def _codes_and_names(column: pd.Series) -> tuple[Ints, pd.Index]:
    return column.array.codes.astype(int), column.array.categories


def worth_of_rows(rows: pd.DataFrame) -> Floats:
    """Return what each row's catch fetched, or NaN, from its price or its value.

    A value that is not the row's own is the trip's, and is spread over its rows by weight.
    """
    weight = rows["weight"].fillna(0).to_numpy()
    trip = rows["trip"].to_numpy()
    worth_by_price = rows["price"].to_numpy() * weight if "price" in rows else np.full(len(rows), np.nan)
    if "value" not in rows:
        return worth_by_price
    value = rows["value"].to_numpy()
    is_own = rows["own_value"].eq(True).to_numpy()
    own_worth = np.where(np.isnan(value), worth_by_price, value)
    trip_weight = np.bincount(trip, weight + TINY_WEIGHT)
    share_of_trip = (weight + TINY_WEIGHT) / trip_weight[trip]
    trip_value = _extreme_by(trip, value, np.fmax)
    shared_worth = np.where(np.isnan(worth_by_price), trip_value[trip] * share_of_trip, worth_by_price)
    return np.where(is_own, own_worth, shared_worth)


def landings(rows: pd.DataFrame) -> list[Landed]:
    """Sum the catch of each pair of a gear and a species, the heaviest first, with its mean price.

    Where no row of a pair has a value, the species' mean price stands in, or else the gear's.
    """
    gear_of_row, gear_names = _codes_and_names(rows["gear"])
    species_of_row, species_names = _codes_and_names(rows["species"])
    pair_of_row, pairs = pd.factorize(gear_of_row * len(species_names) + species_of_row)
    gear_of_pair, species_of_pair = np.divmod(pairs, len(species_names))

    weight = rows["weight"].to_numpy()
    worth = rows["worth"].to_numpy()
    has_value = (weight > 0) & ~np.isnan(worth)
    kg = np.bincount(pair_of_row, weight)
    valued_kg = np.bincount(pair_of_row, np.where(has_value, weight, 0))
    money = np.bincount(pair_of_row, np.where(has_value, worth, 0))
    pairs_with_catch = int(np.count_nonzero(kg))
    limits.require_count(pairs_with_catch, "landed")

    kg_price = np.full(len(pairs), np.nan)
    each_pair_alone = np.arange(len(pairs))
    for pool_of_pair in (each_pair_alone, species_of_pair, gear_of_pair):
        pooled_kg = np.bincount(pool_of_pair, valued_kg)[pool_of_pair]
        pooled_money = np.bincount(pool_of_pair, money)[pool_of_pair]
        np.divide(pooled_money, pooled_kg, out=kg_price, where=np.isnan(kg_price) & (pooled_kg > 0))

    heaviest_first = np.argsort(-kg, kind="stable")[:pairs_with_catch]
    return [
        Landed(
            gear=gear_names[gear_of_pair[pair]],
            species=species_names[species_of_pair[pair]],
            tonnes=as_typed(kg[pair] / 1000),
            price=None if np.isnan(kg_price[pair]) else as_typed(1000 * kg_price[pair]),
        )
        for pair in heaviest_first
    ]


def local_names(rows: pd.DataFrame) -> dict[str, str]:
    """Return for each species the local name under which most of its weight was logged."""
    named = rows.loc[rows["local_name"].notna(), ["species", "local_name", "weight"]]
    if named.empty:
        return {}
    weights = named.groupby(["species", "local_name"], observed=True)["weight"].sum()
    lightest_first = weights.sort_values().index
    return dict(list(lightest_first))  # the last name of a species stays


class Outings(NamedTuple):
    """An outing is one gear's part of a trip. Each array but the first has one value for each outing."""

    of_row: Ints  # the outing that each row belongs to
    gear: Ints
    trips: Floats  # a trip with two gears is half a trip of each
    days: Floats  # at sea: the same share of one day, or of several if the trip took over 24 hours
    crew: Floats
    date: Floats  # days since the year 1
    has_month: Flags  # the date of one without it stands only for its year
    kg: Floats
    worth: Floats  # as far as it is known
    lacks_value: Flags  # whether the value of its catch is not wholly known


def outings_of(rows: pd.DataFrame) -> Outings:
    """Group a logbook's rows into outings, each one gear's part of a trip, with its effort, date and catch."""
    gear_of_row, gear_names = _codes_and_names(rows["gear"])
    outing_of_row, outings = pd.factorize(rows["trip"].to_numpy() * len(gear_names) + gear_of_row)
    trip, gear = np.divmod(outings, len(gear_names))

    def highest(column: str) -> Floats:
        if column not in rows:
            return np.full(len(outings), np.nan)
        return _extreme_by(outing_of_row, np.asarray(rows[column], float), np.fmax)

    share_of_trip = 1 / np.bincount(trip)[trip]
    days_at_sea = np.fmax(np.ceil(highest("hours") / 24), 1)
    return Outings(
        of_row=outing_of_row,
        gear=gear,
        trips=share_of_trip,
        days=share_of_trip * days_at_sea,
        crew=highest("crew"),
        date=highest("date"),
        has_month=(highest("date") > 0) & (highest("year_only") == 0),
        kg=_sum_by(outing_of_row, rows["weight"]),
        worth=_sum_by(outing_of_row, rows["worth"]),
        lacks_value=_lacks_value(rows, outing_of_row),
    )


def _lacks_value(rows: pd.DataFrame, outing_of_row: Ints) -> Flags:
    is_unknown = rows["worth"].isna().to_numpy()
    has_unvalued_catch = np.bincount(outing_of_row, is_unknown & (rows["weight"].to_numpy() > 0)) > 0
    if "value" not in rows:
        return has_unvalued_catch  # at any price a kg, an empty trip is worth nothing
    has_no_value = np.bincount(outing_of_row, ~is_unknown) == 0
    return has_unvalued_catch | has_no_value


def _trips_per_logged_day(outings: Outings) -> Floats:
    """Return [gear, month]: trips for each day on which anything was logged. A month without any is NaN.

    So a month of more logging is no busier.
    """
    is_dated = outings.has_month
    day_of_outing, logged_days = pd.factorize(outings.date[is_dated])
    dates = (logged_days.astype(int) - NUMPY_DAY_0).astype("datetime64[D]")
    month_of_day = dates.astype("datetime64[M]").astype(int) % 12
    trips = np.zeros((outings.gear.max() + 1, 12))
    np.add.at(trips, (outings.gear[is_dated], month_of_day[day_of_outing]), outings.trips[is_dated])
    days_in_month = np.bincount(month_of_day, minlength=12)
    return trips / np.where(days_in_month > 0, days_in_month, np.nan)


def _season(trips_per_day: Floats) -> list[float]:
    """Return each month's share of a year's trips. A month that was not logged gets the mean of the others."""
    filled = np.nan_to_num(trips_per_day, nan=float(np.nanmean(trips_per_day)))
    return (filled / filled.sum()).round(6).tolist()


def _mean_crew(outings: Outings, of_gear: Flags) -> float | None:
    has_crew = of_gear & (outings.crew > 0)
    if not has_crew.any():
        return None
    return as_typed(float(np.average(outings.crew[has_crew], weights=outings.days[has_crew])))


def _unvalued(outings: Outings, of_gear: Flags) -> Unvalued | None:
    """Return the trips, tonnes and known worth of a gear's outings whose value is incomplete, or None."""
    lacking = of_gear & outings.lacks_value
    if not lacking.any():
        return None
    return Unvalued(
        trips=outings.trips[lacking].sum(),
        tonnes=as_typed(outings.kg[lacking].sum() / 1000),
        value=as_typed(outings.worth[lacking].sum()),
    )


def sampled_gears(rows: pd.DataFrame) -> tuple[list[Sampled], int]:
    """Sum each gear's trips, the gear with most catch first. Also count the months of the calendar that have trips."""
    gear_of_row, gear_names = _codes_and_names(rows["gear"])
    gear_kg = _sum_by(gear_of_row, rows["weight"])
    gear_worth = _sum_by(gear_of_row, rows["worth"])
    has_value = np.bincount(gear_of_row, rows["worth"] >= 0) > 0
    outings = outings_of(rows)
    trips_per_day = _trips_per_logged_day(outings)
    months = int(np.isfinite(trips_per_day[0]).sum())

    samples = []
    for gear in sorted(np.unique(outings.gear), key=lambda gear: -gear_kg[gear]):
        of_gear = outings.gear == gear
        dated_trips = outings.trips[of_gear & outings.has_month].sum()
        shows_season = months >= FEWEST_MONTHS and dated_trips >= FEWEST_TRIPS_A_MONTH * months
        samples.append(
            Sampled(
                gear=gear_names[gear],
                trips=outings.trips[of_gear].sum(),
                days=outings.days[of_gear].sum(),
                crew=_mean_crew(outings, of_gear),
                value=as_typed(gear_worth[gear]) if has_value[gear] else None,
                season=_season(trips_per_day[gear]) if shows_season else None,
                unvalued=_unvalued(outings, of_gear) if has_value[gear] else None,
            )
        )
    return samples, months
