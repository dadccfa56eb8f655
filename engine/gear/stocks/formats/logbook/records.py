"""A logbook as three tidy frames, whatever its layout was. They live only while its file is open."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.gear.stocks.formats.logbook import totals
from baraza.engine.gear.stocks.formats.logbook.dates import NUMPY_DAY_0
from baraza.engine.values import Floats, Ints


class Records(NamedTuple):
    """The trips of a logbook, with what they caught and what was measured. No column names a person.

    Attributes
    ----------
    trips
        trip, year, month, site, ground, gear, fisher_days, boat_days, has_crew, day, weighed, latitude and longitude.
        An unknown number is NaN, and an unknown name is empty.
        A trip with two gears has a row for each, and they share its fisher-days.
    catches
        trip, species, kg and value, with one row for each species of a weighed trip. An unknown value is NaN.
    lengths
        trip, species, cm and fish, which is the number of fish of that length. A length may have several rows.
    """

    trips: pd.DataFrame
    catches: pd.DataFrame
    lengths: pd.DataFrame


def records_of(rows: pd.DataFrame, measured: pd.DataFrame | None) -> Records:
    """Sort the rows that count into trips, catches and lengths. `measured` are fish from a table of their own."""
    outings = totals.outings_of(rows)
    trips = _trips(rows, outings)
    first_outing = pd.Series(outings.of_row).groupby(rows["trip"].to_numpy()).first()
    rows = rows.assign(trip=outings.of_row)
    fish = rows.reindex(columns=["trip", "species", "length", "count"])
    if measured is not None:
        measured = measured.assign(trip=measured["trip"].map(first_outing)).dropna(subset="trip")
        fish = pd.concat([fish, measured.astype({"trip": int})], ignore_index=True)
    return Records(trips, _catches(rows), _lengths(fish))


def _trips(rows: pd.DataFrame, outings: totals.Outings) -> pd.DataFrame:
    """Return a row for each gear's part of a trip: its date, site, ground, position and effort in days."""
    dates = pd.DatetimeIndex((outings.date - NUMPY_DAY_0).astype("datetime64[D]"))
    given = rows.reindex(columns=["site", "ground", "latitude", "longitude"])
    first = given.groupby(outings.of_row).first()
    months = np.where(outings.has_month, dates.month, np.nan)
    return pd.DataFrame(
        {
            "trip": np.arange(len(outings.gear)),
            "year": dates.year.to_numpy(float),
            "month": months,
            "site": first["site"].astype(object).fillna("").astype(str),
            "ground": first["ground"].astype(object).fillna("").astype(str),
            "gear": rows["gear"].cat.categories.astype(str)[outings.gear],
            "fisher_days": outings.days * _crews(outings.crew, outings.gear, outings.days),
            "boat_days": outings.days,
            "has_crew": outings.crew > 0,
            "day": outings.date,
            "weighed": np.bincount(outings.of_row, ~rows["weighed"]) == 0,
            "latitude": first["latitude"].astype(float),
            "longitude": first["longitude"].astype(float),
        }
    )


def _crews(crew: Floats, gear: Ints, days: Floats) -> Floats:
    """Return each trip's crew. Where none is given, its gear's mean stands in, or else one fisher."""
    is_given = crew > 0
    fisher_days = np.bincount(gear, np.where(is_given, crew * days, 0))
    boat_days = np.bincount(gear, np.where(is_given, days, 0))
    mean_crew = np.divide(fisher_days, boat_days, out=np.ones(len(boat_days)), where=boat_days > 0)
    return np.where(is_given, crew, mean_crew[gear])


def _catches(rows: pd.DataFrame) -> pd.DataFrame:
    landed = rows.loc[rows["weighed"] & (rows["weight"] > 0), ["trip", "species", "weight", "worth"]]
    sums = landed.groupby(["trip", "species"], observed=True).sum(min_count=1).reset_index()
    return sums.rename(columns={"weight": "kg", "worth": "value"})


def _lengths(measured: pd.DataFrame) -> pd.DataFrame:
    measured = measured.assign(count=measured["count"].fillna(1))
    measured = measured[(measured["length"] > 0) & (measured["count"] > 0)]
    return measured.rename(columns={"length": "cm", "count": "fish"}).reset_index(drop=True)
