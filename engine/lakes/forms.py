"""The two forms of Lakes: the study's long run, and a projection of the next years from today.

Both run the same metapopulation model. They differ in where a run starts, what is uncertain, and what is reported.
`form_of` is the one place that tells them apart in a stored scenario.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from baraza.engine.lakes.dynamics.calibration import Today
from baraza.engine.lakes.dynamics.draws import initial_state, long_run_draws, projection_draws
from baraza.engine.lakes.dynamics.ricker import Draws
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Outlook, Scenario
from baraza.engine.values import Floats, Ints

CALM_SIGMA = 0.2  # up to here, a run without noise ranks plans nearly as the mean of noisy runs does


@dataclass(frozen=True)
class Form(ABC):
    """One way to run a scenario.

    Attributes
    ----------
    scenario
        The scenario that is run.
    outlook
        The ranges and the years of a projection. The long run has the default ones, since the quota, the fits and a
        meeting's forecast look ahead from today in either form.
    """

    scenario: Scenario
    outlook: Outlook

    # Whether year 1 is next year. If so, the fish are reported as they are counted, before the fishing.
    starts_from_today: ClassVar[bool]
    screening_runs: ClassVar[int]  # how many runs give a plan its rough score in a search

    @property
    @abstractmethod
    def unfished_years(self) -> int:
        """The years at the start of a run in which nobody fishes."""

    @property
    @abstractmethod
    def averaged_years(self) -> int:
        """The years at the end of a run over which the catch is averaged."""

    @property
    @abstractmethod
    def is_calm(self) -> bool:
        """Whether one run without noise is enough to rank plans roughly."""

    @abstractmethod
    def draws(self, riverscape: Riverscape) -> Draws:
        """Return each run's start, carrying capacities, growth and droughts."""

    @abstractmethod
    def middle_capacity(self, riverscape: Riverscape) -> Floats:
        """Return one carrying capacity for each lake, in adults."""

    @abstractmethod
    def capacity_in(self, draws: Draws, runs: Ints) -> Floats:
        """Return the carrying capacities in these runs, in a shape that broadcasts to [run, lake]."""

    @abstractmethod
    def reference_abundance(self, riverscape: Riverscape) -> Floats:
        """Return the adults against which a dip is measured, as [lake, run]."""

    @abstractmethod
    def typical(self, by_run: Floats) -> Floats:
        """Return each lake's typical figure, from figures as [run, lake]."""

    @abstractmethod
    def some_runs(self, count: int) -> Ints:
        """Return the numbers of `count` runs that stand for all."""

    def starts_from_counts(self, riverscape: Riverscape) -> bool:
        """Say whether today's fish and fishing are fitted to the riverscape's counts."""
        return self.starts_from_today and riverscape.is_counted

    def initial_state(self, riverscape: Riverscape) -> Today:
        """Return today's fish, growth rate, carrying capacities and fishing in each run of a projection."""
        return initial_state(riverscape, self.scenario, self.outlook)

    def as_projection(self) -> Scenario:
        """Return the same scenario as a projection from today."""
        return self.scenario.replace(outlook=self.outlook)


class LongRun(Form):
    """The study of Emer and others: decades from a random start, with known constants. It reports means."""

    starts_from_today = False
    screening_runs = 6

    @property
    def unfished_years(self) -> int:
        return self.scenario.constants.unfished_years

    @property
    def averaged_years(self) -> int:
        return self.scenario.constants.averaged_years

    @property
    def is_calm(self) -> bool:
        return self.scenario.constants.sigma <= CALM_SIGMA and not self.scenario.stress.drought_chance

    def draws(self, riverscape: Riverscape) -> Draws:
        return long_run_draws(tuple(riverscape.capacity), self.scenario.constants, self.scenario.stress)

    def middle_capacity(self, riverscape: Riverscape) -> Floats:
        return riverscape.capacity

    def capacity_in(self, draws: Draws, runs: Ints) -> Floats:
        return draws.capacity[:, 0].copy()  # the same in every run

    def reference_abundance(self, riverscape: Riverscape) -> Floats:
        return self.draws(riverscape).capacity

    def typical(self, by_run: Floats) -> Floats:
        """Return each lake's mean, from figures as [run, lake]."""
        return by_run.mean(axis=0)

    def some_runs(self, count: int) -> Ints:
        return np.arange(count)


class Projection(Form):
    """The next years from today, with the growth rate and the carrying capacities drawn anew for each run.

    It reports medians, since a few hopeful draws pull a mean up.
    """

    starts_from_today = True
    screening_runs = 16

    @property
    def unfished_years(self) -> int:
        return 0

    @property
    def averaged_years(self) -> int:
        return self.outlook.years_ahead

    @property
    def is_calm(self) -> bool:
        return False

    def draws(self, riverscape: Riverscape) -> Draws:
        today = self.initial_state(riverscape)
        return projection_draws(today, self.scenario.constants, self.outlook, self.scenario.stress)

    def middle_capacity(self, riverscape: Riverscape) -> Floats:
        return np.median(self.initial_state(riverscape).capacity, axis=1)

    def capacity_in(self, draws: Draws, runs: Ints) -> Floats:
        return draws.capacity.T[runs]

    def reference_abundance(self, riverscape: Riverscape) -> Floats:
        return self.initial_state(riverscape).adults

    def typical(self, by_run: Floats) -> Floats:
        """Return each lake's median, from figures as [run, lake]."""
        # The median by sorting, which is several times quicker than NumPy's own.
        ordered = np.sort(by_run.T)
        runs = len(by_run)
        return (ordered[:, runs // 2] + ordered[:, (runs - 1) // 2]) / 2

    def some_runs(self, count: int) -> Ints:
        # The draws are in the order of their capacities, so a few must be spread over all.
        return (2 * np.arange(count) + 1) * self.outlook.runs // (2 * count)


DEFAULT_OUTLOOK = Outlook()


def form_of(scenario: Scenario) -> Form:
    """Return the form in which a scenario is run."""
    if scenario.outlook is None:
        return LongRun(scenario, DEFAULT_OUTLOOK)
    return Projection(scenario, scenario.outlook)
