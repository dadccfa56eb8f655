"""What a plan means in money, year by year: a trip, a fisher's year, and those who stop against those who go on."""

from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.gear.earnings import Basis, FisheryState, trip_basis
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import Outcome, evaluate
from baraza.engine.gear.results.verdicts import STABLE_BAND, Span
from baraza.engine.gear.scenario import NEAR_YEARS, Scenario
from baraza.engine.values import Floats


class Ledger(NamedTuple):
    """Arrays are [setting, year from today, gear]: money, or tonnes where the model has no prices."""

    landed: Floats  # in tonnes. This and the next three are a year's, for all of the gear's fishers together
    worth: Floats
    costs: Floats
    earned: Floats
    a_trip: Floats  # for each of the crew, if its size is known
    a_year: Floats  # for each fisher


class Takings(NamedTuple):
    """What one fisher or boat takes home, as [setting, year from today]."""

    plan: Floats
    without: Floats
    basis: Basis

    def difference(self, year: int) -> Floats:
        return self.plan[:, year] - self.without[:, year]


class Cover(Enum):
    """In how many settings the others gain as much as those who stop lose."""

    ALWAYS = auto()
    SOMETIMES = auto()
    NEVER = auto()


class Compensation(NamedTuple):
    """Those who stop against those who go on: money, or tonnes where the model has no prices."""

    lost_in_last_year: Span  # by all who stop, in the tenth year
    lost_by_each: Span | None  # the same for one of them, if they can be counted
    lost: Span  # by all who stop, over the ten years
    gained: Span  # by all the others, over the ten years
    cover: Cover


def _shared(amount: Floats, among: Floats) -> Floats:
    return amount / np.where(among > 1e-9, among, np.nan)


def _known(takings: Takings) -> Takings | None:
    return takings if np.isfinite(takings.without[:, 0]).all() else None


class Economics:
    """For an outcome with a horizon."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.web, self.effort = outcome, outcome.web, outcome.simulation.effort
        self.shape = (len(outcome.settings), *self.effort.shape)
        self._standings = outcome.standings(slice(None))
        self.plan, self.without = map(self._ledger, self._standings)

    def _ledger(self, standing: FisheryState) -> Ledger:
        earnings = self.outcome.earnings
        costs = earnings.costs(standing)
        earned = standing.worth - costs
        a_trip = _shared(earned, earnings.trips * earnings.crew * standing.trips)
        columns = (standing.landed * self.web.area_km2, standing.worth, costs, earned, a_trip)
        a_year = _shared(earned, self.web.fishers * standing.people)
        return Ledger._make(np.broadcast_to(each, self.shape) for each in (*columns, a_year))

    @cached_property
    def change(self) -> Floats:
        return self.outcome.earnings.change(*self._standings)

    @cached_property
    def lost(self) -> Floats:
        """[setting, year]: what those whom no other gear takes in would have earned."""
        return (np.maximum(self.without.earned, 0) * self.outcome.idle_shares).sum(axis=-1)

    @cached_property
    def gained(self) -> Floats:
        """[setting, year]: by all who still fish, those who moved included."""
        return (self.plan.earned - self.without.earned).sum(axis=-1) + self.lost

    @cached_property
    def compensation(self) -> Compensation | None:
        """None if nobody loses their work, or if some gear's catch is only a logbook's sample."""
        lost_in_last_year = self.lost[:, NEAR_YEARS]
        negligible = 1e-6 * np.abs(self.without.earned).max(initial=0)
        if self.web.only_sampled or not lost_in_last_year.max() > negligible:
            return None
        lost = self.lost[:, 1 : NEAR_YEARS + 1].sum(axis=1)
        gained = self.gained[:, 1 : NEAR_YEARS + 1].sum(axis=1)
        if (gained >= lost).all():
            cover = Cover.ALWAYS
        elif (gained >= lost).any():
            cover = Cover.SOMETIMES
        else:
            cover = Cover.NEVER
        idle_shares = self.outcome.idle_shares[NEAR_YEARS]
        idle = (self.web.fishers * idle_shares)[idle_shares > 0].sum()
        lost_by_each = Span.of(lost_in_last_year / idle) if idle >= 1 else None
        return Compensation(Span.of(lost_in_last_year), lost_by_each, Span.of(lost), Span.of(gained), cover)

    def a_trip(self, gear: int) -> Takings | None:
        """None if the model has no count of the gear's trips."""
        basis = trip_basis(self.web, self.web.gears[gear])
        return _known(Takings(self.plan.a_trip[:, :, gear], self.without.a_trip[:, :, gear], basis))

    def a_year(self, gear: int) -> Takings | None:
        """None if the model has no count of the gear's fishers."""
        return _known(Takings(self.plan.a_year[:, :, gear], self.without.a_year[:, :, gear], Basis.FISHER_YEAR))

    def takings(self, gear: int) -> Takings | None:
        """What the gear's verdict is about. Closed months cost trips, which a trip's takings would hide."""
        return self.a_year(gear) if self.outcome.scenario.closed else self.a_trip(gear)

    def kg_a_trip(self, gear: int) -> Floats:
        """[setting, year]: the landings of a trip, on the gear's `trip_basis`. NaN once it has stopped."""
        earnings = self.outcome.earnings
        trips = earnings.trips * earnings.crew * self._standings[0].trips
        return 1000 * _shared(self.plan.landed, trips)[:, :, gear]

    def better_off(self, gear: int) -> list[int | None]:
        """In each setting, the year from which the gear gains by over 10% to the end."""
        gains = self.change[:, :, gear] > STABLE_BAND
        return [int(np.flatnonzero(~each)[-1]) + 1 if each[-1] else None for each in gains]

    def table(self) -> pd.DataFrame:
        """Year 1 is today, or the first of a data set, as in a run's series."""
        years = range(first := self.outcome.simulation.stepper.past + 1, first + len(self.effort))
        names = ["setting", "year", "gear"]
        index = pd.MultiIndex.from_product([self.outcome.settings, years, self.web.gear_names], names=names)
        columns = self.plan._asdict() | {"earned_without": self.without.earned}
        table = pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index).reset_index()
        bases = {gear.name: trip_basis(self.web, gear).value for gear in self.web.gears}
        return table.assign(a_trip_is=table["gear"].map(bases))


economics_of = lru_cache(32)(Economics)


def takings_of(outcome: Outcome, gear: int) -> Takings | None:
    """None for the study's outcome, which is in percent."""
    return economics_of(outcome).takings(gear) if outcome.is_in_money else None


def compensation_of(outcome: Outcome) -> Compensation | None:
    """None for the study's outcome, which is in percent."""
    return economics_of(outcome).compensation if outcome.is_in_money else None


def money(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """setting, year, gear, landed, worth, costs, earned, a_trip, a_year, earned_without, a_trip_is.

    The rows cover the next ten years. `Ledger` and `Basis` say what the columns hold.
    """
    return Economics(evaluate(web, scenario.replace(horizon=scenario.horizon or NEAR_YEARS))).table()
