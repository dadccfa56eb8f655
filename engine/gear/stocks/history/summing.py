"""From the trips of an open logbook to the sums that are kept."""

import numpy as np
import pandas as pd

from baraza.engine.gear.stocks.history.sums import EFFORT_KEYS, GRID, WHEN_AND_WHERE, History, from_tables

OPTIONAL = {"boat_days": 1.0, "has_crew": True, "day": np.nan, "latitude": np.nan, "longitude": np.nan}


def history_of(trips: pd.DataFrame, catches: pd.DataFrame, lengths: pd.DataFrame) -> History:
    """Sum a logbook by month, landing site, ground, gear and species.

    Parameters
    ----------
    trips
        One row for each trip with one gear: `trip` (unique), `year` and `month` (missing if not known), `site` and
        `ground` (empty if none), `gear`, `fisher_days` and `weighed`. It may have `latitude` and `longitude`,
        `boat_days`, `has_crew` (False if the crew was not written down) and `day` (any number for the date).
    catches
        `trip`, `species`, `kg` and `value` (NaN if not known). A weighed trip with no row caught nothing.
    lengths
        `trip`, `species`, `cm` and `fish`, the number of that length.
    """
    trips = trips.assign(**{key: usual for key, usual in OPTIONAL.items() if key not in trips})
    trips = trips.astype({"site": "category", "ground": "category", "gear": "category", "weighed": bool})
    year = trips["year"].fillna(0).astype(int)
    month = trips["month"].fillna(0).astype(int).where(year > 0, 0)
    trips = trips.assign(year=year, month=month).set_index("trip")
    landed = _landed(trips, catches)
    return from_tables(
        {
            "effort": _effort(trips, landed),
            "catches": landed,
            "lengths": _measured(trips, lengths),
            "positions": _positions(trips),
            "logged": _logged_days(trips),
        }
    )


def _with_keys(rows: pd.DataFrame, trips: pd.DataFrame) -> pd.DataFrame:
    """Give each row the month, site, ground and gear of its trip."""
    keys = trips.loc[rows["trip"], EFFORT_KEYS].reset_index(drop=True)
    return pd.concat([keys, rows.reset_index(drop=True)], axis=1)


def _landed(trips: pd.DataFrame, catches: pd.DataFrame) -> pd.DataFrame:
    is_weighed = trips.loc[catches["trip"], "weighed"].to_numpy()
    landed = catches.loc[is_weighed & (catches["kg"] > 0), ["trip", "species", "kg", "value"]]
    value = landed["value"].astype(float)
    landed = landed.assign(priced_kg=landed["kg"].where(value >= 0, 0), money=value.where(value >= 0, 0))
    return _with_keys(landed, trips)


def _effort(trips: pd.DataFrame, landed: pd.DataFrame) -> pd.DataFrame:
    """Return what each trip adds to the sums of effort and catch. The squares give a catch rate's error."""
    by_trip = landed.groupby("trip")[["kg", "priced_kg", "money"]].sum().reindex(trips.index, fill_value=0)
    weighed = trips["weighed"].to_numpy()
    kg = by_trip["kg"].to_numpy(float)
    fisher_days = np.where(weighed, trips["fisher_days"], 0)
    valued = weighed & np.isclose(by_trip["priced_kg"].to_numpy(float), kg)
    sums = {
        "trips": 1,
        "weighed": weighed,
        "fisher_days": fisher_days,
        "kg": kg,
        "fisher_days_squared": fisher_days**2,
        "kg_squared": kg**2,
        "kg_by_fisher_days": kg * fisher_days,
        "boat_days": np.where(weighed, trips["boat_days"], 0),
        "with_crew": weighed & trips["has_crew"].to_numpy(bool),
        "valued": valued,
        "valued_kg": np.where(valued, kg, 0),
        "valued_money": np.where(valued, by_trip["money"], 0),
    }
    return pd.DataFrame({key: trips[key].array for key in EFFORT_KEYS} | sums)


def _measured(trips: pd.DataFrame, lengths: pd.DataFrame) -> pd.DataFrame:
    measured = lengths.loc[(lengths["cm"] > 0) & (lengths["fish"] > 0), ["trip", "species", "cm", "fish"]]
    millimetres = (10 * measured["cm"].astype(float)).round().clip(1, np.iinfo(np.int32).max)
    return _with_keys(measured.assign(mm=millimetres.astype(int)), trips)


def _positions(trips: pd.DataFrame) -> pd.DataFrame:
    placed = trips[trips["latitude"].between(-90, 90) & trips["longitude"].between(-180, 180)]
    north = np.floor(placed["latitude"].astype(float) / GRID).astype(int)
    east = np.floor(placed["longitude"].astype(float) / GRID).astype(int)
    return placed.assign(north=north, east=east, trips=1)


def _logged_days(trips: pd.DataFrame) -> pd.DataFrame:
    days = trips[[*WHEN_AND_WHERE, "day"]].dropna().drop_duplicates()
    return days.assign(days=1)
