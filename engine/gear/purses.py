"""What a plan means in money, year by year: a trip, a fisher's year, and those who stop against those who go on."""

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.gear.earnings import Standing
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import STABLE_BAND, Outcome, evaluate
from baraza.engine.gear.scenario import NEAR_YEARS, Scenario
from baraza.engine.values import Floats


class Ledger(NamedTuple):
    """Arrays are [setting, year from today, gear]: money, or tonnes where the model has no prices."""

    landed: Floats  # in tonnes
    worth: Floats
    costs: Floats
    earned: Floats
    a_trip: Floats  # for each of the crew, if its size is known
    a_year: Floats  # for each fisher


def _shared(amount: Floats, among: Floats) -> Floats:
    return amount / np.where(among > 1e-9, among, np.nan)


class Purses:
    """For an outcome with a horizon."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.web, self.effort = outcome, outcome.web, outcome.simulation.effort
        self.shape = (len(outcome.settings), *self.effort.shape)
        self._standings = outcome.standings(slice(None))
        self.plan, self.without = map(self._ledger, self._standings)

    def _ledger(self, standing: Standing) -> Ledger:
        earnings, crew = self.outcome.earnings, np.array([gear.crew or 1 for gear in self.web.gears])
        earned = standing.worth - (costs := earnings.costs(standing))
        a_trip = _shared(earned, earnings.trips * crew * standing.trips)
        columns = (standing.landed * self.web.area_km2, standing.worth, costs, earned, a_trip)
        a_year = _shared(earned, self.web.fishers * standing.people)
        return Ledger._make(np.broadcast_to(each, self.shape) for each in (*columns, a_year))

    @cached_property
    def change(self) -> Floats:
        return self.outcome.earnings.change(*self._standings)

    @cached_property
    def lost(self) -> Floats:
        """[setting, year]: what those whom no other gear takes in would have earned."""
        leaving, fishers = np.maximum(1 - self.effort, 0), np.nan_to_num(self.web.fishers)
        idle = np.nan_to_num(np.maximum(_shared((1 - self.effort) @ fishers, leaving @ fishers), 0), nan=1)
        return (np.maximum(self.without.earned, 0) * leaving).sum(axis=-1) * idle

    @cached_property
    def gained(self) -> Floats:
        """[setting, year]: by all who still fish, those who moved included."""
        return (self.plan.earned - self.without.earned).sum(axis=-1) + self.lost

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
        return pd.DataFrame({name: values.ravel() for name, values in columns.items()}, index).reset_index()


purses_of = lru_cache(32)(Purses)


def money(web: FoodWeb, scenario: Scenario) -> pd.DataFrame:
    """setting, year, gear, landed, worth, costs, earned, a_trip, a_year, earned_without: for the next ten years."""
    return Purses(evaluate(web, scenario.replace(horizon=scenario.horizon or NEAR_YEARS))).table()
