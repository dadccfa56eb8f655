"""What each gear lands and earns in a year."""

from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.model import FoodWeb, Gear
from baraza.engine.values import Flags, Floats


class Basis(StrEnum):
    """Whom an amount is for, and for how long."""

    FISHER_TRIP = "fisher_trip"
    BOAT_TRIP = "boat_trip"
    FISHER_DAY = "fisher_day"
    FISHER_YEAR = "fisher_year"


def trip_basis(web: FoodWeb, gear: Gear) -> Basis:
    """Return whom a trip's takings are for. They are shared among the crew, if their number is known."""
    if web.kind.counts_days:
        return Basis.FISHER_DAY
    return Basis.FISHER_TRIP if gear.crew else Basis.BOAT_TRIP


class FisheryState(NamedTuple):
    """The fishery in one year. Years, settings or draws may come first on every array."""

    size: Floats  # by group, over its biomass in the balance
    worth: Floats  # by gear: of its landings in the whole area, in money or else in tonnes
    landed: Floats  # by gear, t/km²
    caught: Floats  # by gear, with its discards
    trips: Floats  # by gear, over those in the balance
    people: Floats  # the same, but for closed months, which cost trips and no jobs

    def at(self, index: int | slice) -> "FisheryState":
        """Return a part of the state, along the first axis."""
        return FisheryState._make(values[index] for values in self)


def stacked(standings: list[FisheryState]) -> FisheryState:
    """Return the states as one, along a new first axis."""
    return FisheryState._make(np.array(values) for values in zip(*standings, strict=True))


class Earnings:
    """Each gear's profit, or its landings where the model has no prices. Discards earn nothing.

    Parameters
    ----------
    web
        The model.
    by_head
        Whether a gear's fixed costs come and go with its fishers. In the study they stay whole, however many fish.

    Attributes
    ----------
    lands
        By gear: whether it lands anything.
    priced
        Whether every gear that lands anything has a price for some of it. Otherwise amounts are tonnes.
    revenue
        [group, gear]: the worth of today's landings in a year.
    fixed, variable
        By gear: today's costs a year, for all boats together.
    trips, crew
        By gear: today's trips a year (NaN if not known), and the people who share one.
    start
        The fishery today.
    today
        By gear: today's earnings a year, for all its fishers together.
    unpriced
        The groups that are landed without a price, as a text.
    """

    def __init__(self, web: FoodWeb, by_head: bool = False) -> None:
        self.by_head = by_head
        self._landings = web.by_group(web.gears, "landings")
        self._catch = self._landings + web.by_group(web.gears, "discards")
        prices = web.by_group(web.gears, "prices")
        self.lands: Flags = self._landings.sum(axis=0) > 0
        has_revenue = (self._landings * prices).sum(axis=0) > 0
        self.priced = bool(self.lands.any() and has_revenue[self.lands].all())
        if self.priced:
            self.revenue: Floats = self._landings * prices * web.area_km2
            self.fixed = np.array([gear.fixed_cost for gear in web.gears])
            self.variable = np.array([gear.variable_cost for gear in web.gears])
        else:
            self.revenue = self._landings * web.area_km2
            self.fixed = np.zeros(len(web.gears))
            self.variable = np.zeros(len(web.gears))
        self.trips = np.array([gear.trips for gear in web.gears], dtype=float)
        self.crew = np.array([gear.crew or 1 for gear in web.gears], dtype=float)
        self.start = self.standing(np.ones(len(web.groups)), np.ones(len(web.groups)), np.ones(len(web.gears)))
        self.today = self.per_fisher(self.start)
        lacks_a_price = ((self._landings > 0) & (prices == 0)).any(axis=1)
        self.unpriced = listed(np.array(web.group_names)[lacks_a_price])

    def standing(self, size: Floats, available: Floats, effort: Floats) -> FisheryState:
        """Return the fishery's state at this biomass and effort, both over today's.

        `available` is what a unit of effort catches of each group, over what it does today.
        """
        return FisheryState(
            size=size,
            worth=available @ self.revenue * effort,
            landed=available @ self._landings * effort,
            caught=available @ self._catch * effort,
            trips=effort,
            people=effort,
        )

    def costs(self, standing: FisheryState) -> Floats:
        """Return each gear's costs in a year, for all boats together."""
        fixed = self.fixed * standing.people if self.by_head else self.fixed
        return self.variable * standing.trips + fixed

    def total(self, standing: FisheryState) -> Floats:
        """Return a year's earnings of all of a gear's fishers. They are NaN for a gear that does not fish."""
        earned = standing.worth - self.costs(standing)
        return np.where((standing.trips > 1e-9) & self.lands, earned, np.nan)

    def per_fisher(self, standing: FisheryState) -> Floats:
        """Return a year's earnings of as many fishers as fish today. Without closed months they follow a trip's."""
        return self.total(standing) / np.maximum(standing.people, 1e-9)

    def change(self, plan: FisheryState, against: FisheryState) -> Floats:
        """Return the change in a fisher's earnings, as a share. Below −1, fishing costs more than it brings."""
        before = self.per_fisher(against)
        return (self.per_fisher(plan) - before) / np.where(before != 0, np.abs(before), np.nan)

    @property
    def caveats(self) -> tuple[Message, ...]:
        """What must be said where prices are missing."""
        if not self.priced:
            return (say("Not every gear has prices, so its catch per trip stands in for its earnings."),)
        if self.unpriced:
            return (say("Some landings have no price, and count as worth nothing: {groups}.", groups=self.unpriced),)
        return ()


def amount_notes(earnings: Earnings) -> list[Message]:
    """Return notes on what the amounts in the tables of verdicts and of money are, and whom they are for."""
    notes = [
        say(
            "a_trip and a_trip_today are for what a_trip_is names: a fisher's trip, a boat's trip or a fisher's day. "
            "per_trip and per_trip_today are for a boat's trip, or in a stock model for a fisher's day."
        ),
        say(
            "a_year is for one fisher's year. landed (in tonnes), worth, costs, earned and earned_without are for a "
            "year of all the gear's fishers together."
        ),
    ]
    if not earnings.priced:
        notes.append(say("Without prices, worth and earnings are tonnes, and costs are left out."))
    return notes


earnings_of = lru_cache(16)(Earnings)
