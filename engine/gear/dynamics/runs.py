"""What every way of running a model takes and gives."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from baraza.engine.errors import Message
from baraza.engine.gear.earnings import Standing
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario, effort_path, season
from baraza.engine.values import Floats


class Fishing(NamedTuple):
    """What people choose. Year 1 is today."""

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
    years: Standing | None = None  # from today on, likewise
    ringing: tuple[str, ...] = ()  # the groups that jump from month to month


class Stepper(ABC):
    """A model under a scenario's assumptions, ready for any choices. Years count from today, which is 0."""

    is_monthly = False
    past = 0  # the years of data before today

    def notes(self) -> tuple[Message, ...]:
        """On how the settings were made."""
        return ()

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        return ()

    @abstractmethod
    def run(self, setting: str, fishing: Fishing) -> Run: ...

    @abstractmethod
    def standing(self, runs: Iterable[Run], fishing: Fishing, year: int) -> Standing:
        """[run]"""

    @abstractmethod
    def in_year(self, fishing: Fishing, year: int) -> Standing:
        """[setting, draw if there are many]. A run that gives no answer is NaN."""

    @abstractmethod
    def against(self, settings: Sequence[str], year: int) -> Standing:
        """What a plan is compared with: one for all, or else like `in_year`."""
