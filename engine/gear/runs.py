"""What every way of running a model takes and gives."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.gear.earnings import FisheryState, earnings_of
from baraza.engine.gear.effort import effort_path, season
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.needs import require_runnable
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats

Years = int | slice
Result = TypeVar("Result")
EVEN_SPAWNING = say("Fish spawn evenly through the year in this model, so a closure gains nothing by its timing.")


class Fishing(NamedTuple):
    """What people choose, as a simulator takes it. Year 1 is today, at an effort of 1."""

    effort: Floats  # [year, gear], over today's
    season: Floats | None = None  # [month, gear]: a month's effort over its year's, from year 2
    scenario: Scenario | None = None  # that these come from: a simulator reads any other kind of rule here


def fishing_of(web: FoodWeb, scenario: Scenario) -> Fishing:
    """Return the fishing that the scenario's choices lead to."""
    require_runnable(web, scenario)
    effort = effort_path(web, scenario)
    monthly_shares = season(web, scenario) if scenario.closed else None
    return Fishing(effort, monthly_shares, scenario)


@dataclass(frozen=True)
class Run:
    """One setting's run. Biomass is over that at the start, as [year, group]. A data set's years come first."""

    at_year_end: Floats
    year_mean: Floats
    catch: Floats | None = None  # t/km², where it does not follow from the mean and the effort
    years: FisheryState | None = None  # from today on, where it does not follow from them either
    ringing: tuple[str, ...] = ()  # the groups that jump from month to month


def each_setting(settings: Iterable[str], run: Callable[[str], Result]) -> dict[str, Result]:
    """Return `run(setting)` for each setting. An error says under which setting it arose."""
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
    drifts = False  # whether the fishery may change even with no rule
    past = 0  # the years of data before today

    def start_from(self, balanced: Balance) -> None:
        """Take the model, its biomass and its catches from an Ecopath balance."""
        self.balanced = balanced
        self.web = balanced.web
        self.biomass = balanced.solved.biomass
        self.caught = balanced.solved.landings + balanced.solved.discards

    def notes(self) -> tuple[Message, ...]:
        """Return notes on how the settings were made."""
        return ()

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        """Return what must be said beside the results of this fishing."""
        return ()

    @abstractmethod
    def runs(self, fishing: Fishing) -> dict[str, Run]:
        """Return the whole run under each setting."""

    @abstractmethod
    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        """Return the fishery's state in finished runs, as [run, year if there are several]."""

    @abstractmethod
    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        """Run up to one year and return its state, as [setting, draw if there are many]. A broken run is NaN."""

    def in_years(self, fishing: Fishing, years: Iterable[int]) -> list[FisheryState]:
        """Return `in_year` for each of these years."""
        return [self.in_year(fishing, year) for year in years]

    def batches(self, settings: Sequence[str]) -> dict[tuple[str, ...], "Simulator"]:
        """Return a simulator for each batch of settings that run together. A slow one has a batch for each setting."""
        return {tuple(settings): self}

    @abstractmethod
    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        """Return the state without the plan: one for all settings, or else shaped like `in_year`."""

    def baseline(self, scenario: Scenario, settings: Sequence[str], year: Years) -> FisheryState:
        """Return what the scenario's answer is set against. That is `against`, unless a simulator says otherwise."""
        return self.against(settings, year)


class AgainstToday(Simulator):
    """A simulator whose unchanged run stays where it starts, and in which a year has one effort."""

    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        """Return the fishery's state in finished runs, as [run, year if there are several]."""
        biomass = np.array([(run.at_year_end[year], run.year_mean[year]) for run in runs])
        at_year_end, year_mean = biomass.swapaxes(0, 1)
        state = earnings_of(self.web).standing(at_year_end, year_mean, self.trips(fishing)[year])
        return state._replace(people=fishing.effort[year])

    def trips(self, fishing: Fishing) -> Floats:
        """Return the trips over today's, as [year, gear]."""
        return fishing.effort

    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        return earnings_of(self.web).start
