"""What was understood of a logbook, in figures that its keeper can check, and what should make them doubt it."""

from datetime import date
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.stocks.formats.logbook.records import Records
from baraza.engine.gear.stocks.formats.logbook.sums import Rows
from baraza.engine.gear.stocks.raising import FEW_TRIPS

USUAL_FISHER_DAY = (0.05, 300)  # kg; a gear whose median lies outside this is hard to believe
USUAL_LARGE_CREW = 5  # stands in where the crew is not known
LARGEST_CREW = 60
FIRST_YEAR = 1950
SHOWN_TRIPS = 3
# Fulton's condition factor, 100 g / cm³, is near 1.5 for most fish. Eels have 0.1, and no fish has 20.
HIGHEST_CONDITION = 50
LOWEST_CONDITION = 0.02


class UsualTrip(NamedTuple):
    """The median of a gear's weighed trips."""

    gear: str
    trips: int
    kg: float
    crew: float  # NaN if the logbook does not say
    species: str  # that it lands most of, or empty if it lands nothing


class TripAsRead(NamedTuple):
    """One real trip, without its people."""

    day: date | None
    gear: str
    crew: float
    kg_by_species: dict[str, float]  # the heaviest first


class Review(NamedTuple):
    """A logbook at a glance."""

    years: list[int]
    trips: int  # that were weighed
    usual_trips: list[UsualTrip]
    real_trips: list[TripAsRead]
    warnings: list[Message]


def review_of(rows: Rows, records: Records) -> Review:
    """Sum up an open logbook, whose `records` are those under people's decisions."""
    kg = records.catches.groupby("trip")["kg"].sum()
    trips = records.trips[records.trips["weighed"]]
    trips = trips.assign(
        kg=trips["trip"].map(kg).fillna(0.0),
        crew=(trips["fisher_days"] / trips["boat_days"]).where(trips["has_crew"]),
    )
    years = sorted(int(year) for year in trips["year"].dropna().unique())
    usual_trips = _usual_trips(trips, records.catches)
    warnings = [*_unweighed(rows), *_implausible(trips, years), *_against_lengths(rows), *_few_trips(usual_trips)]
    # A trip with two gears is in the records twice.
    second_gears = len(records.trips) - rows.frame["trip"].nunique()
    count = len(trips) - max(second_gears, 0)
    return Review(years, count, usual_trips, _real_trips(trips, records.catches), warnings)


def _usual_trips(trips: pd.DataFrame, catches: pd.DataFrame) -> list[UsualTrip]:
    landed = catches.merge(trips[["trip", "gear"]]).groupby(["gear", "species"])["kg"].sum()
    main_species = dict(list(landed.sort_values().index))  # the last of a gear stays
    usual = [
        UsualTrip(str(gear), len(own), own["kg"].median(), own["crew"].median(), main_species.get(gear, ""))
        for gear, own in trips[["gear", "kg", "crew"]].groupby("gear")
    ]
    return sorted(usual, key=lambda trip: -trip.trips)


def _real_trips(trips: pd.DataFrame, catches: pd.DataFrame) -> list[TripAsRead]:
    """Return the first, the middle and the last trip that caught something."""
    caught = trips[trips["kg"] > 0]
    if caught.empty:
        return []
    shown = []
    for position in np.unique(np.linspace(0, len(caught) - 1, SHOWN_TRIPS).astype(int)):
        trip = caught.iloc[position]
        own = catches[catches["trip"] == trip["trip"]].sort_values("kg", ascending=False)
        day = date.fromordinal(int(trip["day"])) if trip["month"] > 0 else None
        shown.append(TripAsRead(day, trip["gear"], trip["crew"], dict(zip(own["species"], own["kg"], strict=True))))
    return shown


def _unweighed(rows: Rows) -> list[Message]:
    if not rows.unweighed_trips:
        return []
    if rows.counts_unweighed:
        note = say("Trips that were not weighed: {count}. They count as trips, but not in the catch rates by year.")
    else:
        note = say("Trips that were not weighed: {count}. They are left out, and do not count as empty trips.")
    return [Message(note.template, {"count": rows.unweighed_trips})]


def _implausible(trips: pd.DataFrame, years: list[int]) -> list[Message]:
    """Return warnings on catch rates, crews and years that are hard to believe, and on a lack of dates."""
    warnings = []
    caught = trips[trips["kg"] > 0]
    least, most = USUAL_FISHER_DAY
    usual_days = (caught["kg"] / caught["fisher_days"]).groupby(caught["gear"]).median()
    highest = np.where(caught["has_crew"].groupby(caught["gear"]).any(), most, most * USUAL_LARGE_CREW)
    odd_days = usual_days[(usual_days < least) | (usual_days > highest)]
    if len(odd_days):
        warning = say(
            "It is hard to believe that one fisher usually lands this in a day: {gears}. Check the unit, the crew, and "
            "which rows are one trip.",
            gears=listed(f"{gear} {float(f'{kg:.2g}'):g} kg" for gear, kg in odd_days.items()),
        )
        warnings.append(warning)
    for gear, crew in trips.groupby("gear")["crew"].median().items():
        if crew > LARGEST_CREW:
            warnings.append(say("{gear}: a usual trip has {count} people. Check the crew.", gear=gear, count=int(crew)))
    odd_years = [year for year in years if not FIRST_YEAR <= year <= date.today().year]
    if odd_years:
        warnings.append(say("Some trips are dated {years}. Check the dates.", years=listed(odd_years)))
    if not years:
        warnings.append(say("No dates were found, so there are no seasons and no years to compare."))
    return warnings


def _against_lengths(rows: Rows) -> list[Message]:
    """Warn if the fish weigh far less than their lengths allow, or far more where their number is known."""
    frame = rows.frame
    if "length" not in frame:
        return []
    measured = frame.loc[(frame["length"] > 0) & (frame["weight"] > 0)].reindex(columns=["weight", "length", "count"])
    grams = 1000 * measured["weight"] * rows.factor(rows.decisions)
    condition = 100 * grams / measured["length"] ** 3
    is_heavy = (condition / measured["count"].where(measured["count"] > 1)).median() > HIGHEST_CONDITION
    if is_heavy or condition.median() < LOWEST_CONDITION:
        return [say("The weights do not fit the lengths of the fish. Check the units of both.")]
    return []


def _few_trips(usual_trips: list[UsualTrip]) -> list[Message]:
    few = [f"{trip.gear} ({trip.trips})" for trip in usual_trips if trip.trips < FEW_TRIPS]
    if not few:
        return []
    warning = say(
        "These gears have under {count} trips, so their usual catch is only a rough guess: {gears}.",
        count=FEW_TRIPS,
        gears=listed(few),
    )
    return [warning]
