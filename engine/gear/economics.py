"""What a plan means in money, year by year: a trip, a fisher's year, and those who stop against those who go on."""

from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.gear.earnings import Basis, FisheryState, trip_basis
from baraza.engine.gear.effort import loses_trips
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
        """Return what the plan adds in this year, by setting."""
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
    """Return the amount for each one, or NaN where there is nobody."""
    return amount / np.where(among > 1e-9, among, np.nan)


def _known(takings: Takings) -> Takings | None:
    return takings if np.isfinite(takings.without[:, 0]).all() else None


class Economics:
    """The money of an outcome that has a horizon: a `Ledger` with the plan, and one without it."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.web = outcome.web
        self.effort = outcome.simulation.effort
        self.shape = (len(outcome.settings), *self.effort.shape)
        with_plan, without = outcome.in_every_year
        self.plan = self._ledger(with_plan)
        self.without = self._ledger(without)

    def _ledger(self, state: FisheryState) -> Ledger:
        """Return each gear's landings in tonnes, their worth, the costs, and the earnings in all and for one fisher."""
        earnings = self.outcome.earnings
        costs = earnings.costs(state)
        earned = state.worth - costs
        ledger = Ledger(
            landed=state.landed * self.web.area_km2,
            worth=state.worth,
            costs=costs,
            earned=earned,
            a_trip=_shared(earned, earnings.trips * earnings.crew * state.trips),
            a_year=_shared(earned, self.web.fishers * state.people),
        )
        return Ledger._make(np.broadcast_to(column, self.shape) for column in ledger)

    @property
    def change(self) -> Floats:
        """[setting, year, gear]: the change in a fisher's earnings, as a share."""
        return self.outcome.yearly_earnings_change

    @cached_property
    def lost(self) -> Floats:
        """[setting, year]: what those whom no other gear takes in would have earned."""
        return (np.maximum(self.without.earned, 0) * self.outcome.idle_shares).sum(axis=-1)

    @cached_property
    def gained(self) -> Floats:
        """[setting, year]: what is gained by all who still fish, those who moved included."""
        return (self.plan.earned - self.without.earned).sum(axis=-1) + self.lost

    @cached_property
    def compensation(self) -> Compensation | None:
        """Whether the others gain what those who stop lose.

        It is None if nobody loses their work, or if some gear's catch is only a logbook's sample.
        """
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
        """Return what a trip brings, or None if the model has no count of the gear's trips."""
        basis = trip_basis(self.web, self.web.gears[gear])
        return _known(Takings(self.plan.a_trip[:, :, gear], self.without.a_trip[:, :, gear], basis))

    def a_year(self, gear: int) -> Takings | None:
        """Return what a fisher's year brings, or None if the model has no count of the gear's fishers."""
        return _known(Takings(self.plan.a_year[:, :, gear], self.without.a_year[:, :, gear], Basis.FISHER_YEAR))

    def takings(self, gear: int) -> Takings | None:
        """Return what the gear's verdict is about. A closure may cost trips, which a trip's takings would hide."""
        return self.a_year(gear) if loses_trips(self.outcome.scenario) else self.a_trip(gear)

    def better_off(self, gear: int) -> list[int | None]:
        """Return, for each setting, the year from which the gear gains by over 10% to the end. None is never."""
        gains = self.change[:, :, gear] > STABLE_BAND
        years = gains.shape[1]
        last_without_gain = np.where(gains, 0, np.arange(years)).max(axis=1)
        return [year + 1 if year + 1 < years else None for year in last_without_gain.tolist()]

    def table(self) -> pd.DataFrame:
        """Return the table that `money` describes. Year 1 is today, or the first of a data set."""
        today = self.outcome.simulation.stepper.past + 1
        years = range(today, today + len(self.effort))
        names = ["setting", "year", "gear"]
        index = pd.MultiIndex.from_product([self.outcome.settings, years, self.web.gear_names], names=names)
        columns = self.plan._asdict() | {"earned_without": self.without.earned}
        table = pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index).reset_index()
        bases = {gear.name: trip_basis(self.web, gear).value for gear in self.web.gears}
        return table.assign(a_trip_is=table["gear"].map(bases))


economics_of = lru_cache(32)(Economics)


def takings_of(outcome: Outcome, gear: int) -> Takings | None:
    """Return what a gear's verdict is about, in money. It is None for the study's outcome, which is in percent."""
    return economics_of(outcome).takings(gear) if outcome.is_in_money else None


def compensation_of(outcome: Outcome) -> Compensation | None:
    """Return what those who stop lose and the others gain. It is None for the study's outcome, in percent."""
    return economics_of(outcome).compensation if outcome.is_in_money else None


def money(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """Return each gear's landings, costs and earnings, for today and the next ten years.

    Parameters
    ----------
    web
        The model. Without prices, amounts are tonnes and costs are left out.
    scenario
        The rules to try. A `horizon` of over ten years lengthens the table.

    Returns
    -------
    pandas.DataFrame
        A row for each `setting`, `year` and `gear`. Year 1 is today, or the first of a data set. `landed` (tonnes),
        `worth`, `costs`, `earned` and `earned_without` (the plan) are a year's, for all the gear's fishers together.
        `a_year` is one fisher's earnings. `a_trip` is for what `a_trip_is` names: a fisher's trip, a boat's trip or
        a fisher's day.

    Raises
    ------
    InputError
        If the scenario does not fit the model.
    NoAnswerError
        If the food web does not balance, or no run gives a verdict.
    """
    return Economics(evaluate(web, scenario.replace(horizon=scenario.horizon or NEAR_YEARS))).table()
