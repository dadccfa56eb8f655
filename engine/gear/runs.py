"""What every way of running a model takes and gives."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.gear.earnings import FisheryState, earnings_of
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario, effort_path, season
from baraza.engine.values import Floats

Years = int | slice
Result = TypeVar("Result")
EVEN_SPAWNING = say("Fish spawn evenly through the year in this model, so a closure gains nothing by its timing.")


class Fishing(NamedTuple):
    """What people choose. Year 1 is today, at an effort of 1."""

    effort: Floats  # [year, gear], over today's
    season: Floats | None = None  # [month, gear], from year 2


def fishing_of(web: FoodWeb, scenario: Scenario) -> Fishing:
    return Fishing(effort_path(web, scenario), season(web, scenario) if scenario.closed else None)


@dataclass(frozen=True)
class Run:
    """Biomass over its start, as [year, group]. The years of a data set come first."""

    at_year_end: Floats
    year_mean: Floats
    catch: Floats | None = None  # t/km², where it does not follow from the mean and the effort
    years: FisheryState | None = None  # from today on, likewise
    ringing: tuple[str, ...] = ()  # the groups that jump from month to month


def each_setting(settings: Iterable[str], run: Callable[[str], Result]) -> dict[str, Result]:
    runs = {}
    for setting in settings:
        try:
            runs[setting] = run(setting)
        except NoAnswerError as error:
            raise NoAnswerError(say("With vulnerability {setting}:", setting=setting), *error.messages) from None
    return runs


class Simulator(ABC):
    """A model under a scenario's assumptions, ready for any choices. Years count from today, which is 0."""

    web: FoodWeb
    biomass: Floats  # what each group's size is a share of
    caught: Floats  # [group, gear], in the balance
    balanced: Balance | None = None  # a stock model has none
    is_monthly = False
    past = 0  # the years of data before today

    def start_from(self, balanced: Balance) -> None:
        solved, self.balanced, self.web = balanced.solved, balanced, balanced.web
        self.biomass, self.caught = solved.biomass, solved.landings + solved.discards

    def notes(self) -> tuple[Message, ...]:
        """On how the settings were made."""
        return ()

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        return ()

    @abstractmethod
    def runs(self, fishing: Fishing) -> dict[str, Run]:
        """By setting."""

    @abstractmethod
    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        """[run, year if there are several]"""

    @abstractmethod
    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        """[setting, draw if there are many]. A run that gives no answer is NaN."""

    def in_years(self, fishing: Fishing, years: Iterable[int]) -> list[FisheryState]:
        return [self.in_year(fishing, year) for year in years]

    @abstractmethod
    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        """What a plan is compared with: one for all, or else like `in_year`."""


class AgainstToday(Simulator):
    """An unchanged run stays where it starts, and a year has one effort."""

    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        ends, means = np.array([(run.at_year_end[year], run.year_mean[year]) for run in runs]).swapaxes(0, 1)
        return (
            earnings_of(self.web).standing(ends, means, self.trips(fishing)[year])._replace(people=fishing.effort[year])
        )

    def trips(self, fishing: Fishing) -> Floats:
        return fishing.effort

    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        return earnings_of(self.web).start
