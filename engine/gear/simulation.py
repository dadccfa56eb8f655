"""Ecosim: from a balanced food web and a scenario to biomass and catch over the years."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance, balance
from baraza.engine.gear.foodweb.dynamics.monthly.running import Monthly
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings
from baraza.engine.gear.foodweb.dynamics.yearly.running import Yearly
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import Fishing, Run, Simulator, fishing_of
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats

ASSUMPTIONS = (
    "years",
    "settings",
    "quartile",
    "feeding_time",
    "forcing",
    "habitats",
    "series",
    "terms",
    "stored_effort",
)


def needs_months(web: FoodWeb, scenario: Scenario) -> bool:
    """Then all settings take monthly steps, so that they are compared alike."""
    stored = any(setting in web.scenario_named for setting in scenario.settings)
    return bool(web.species or stored or scenario.terms or scenario.series or scenario.closed)


def stepper_for(balanced: Balance, scenario: Scenario, monthly: bool = False) -> Simulator:
    kind = Monthly if monthly or needs_months(balanced.web, scenario) else Yearly
    return kind(balanced, scenario, checked_settings(balanced.web, scenario.settings))


@lru_cache(maxsize=16)
def _stepper(web: FoodWeb, monthly: bool, *assumptions: Any) -> Simulator:
    """A slider changes only the fishing."""
    scenario = Scenario(**dict(zip(ASSUMPTIONS, assumptions, strict=True)))
    return web.kind.simulator(scenario, monthly)


def stepper_of(web: FoodWeb, scenario: Scenario) -> Simulator:
    return _stepper(web, needs_months(web, scenario), *(getattr(scenario, field) for field in ASSUMPTIONS))


@dataclass(frozen=True)
class Simulation:
    """One scenario under several vulnerability settings."""

    effort: Floats  # [year from today, gear]
    runs: dict[str, Run]
    notes: tuple[Message, ...]
    stepper: Simulator
    fishing: Fishing

    @property
    def balanced(self) -> Balance:
        return balance(self.stepper.web)

    @cached_property
    def ringing(self) -> tuple[Message, ...]:
        return tuple(
            say(
                "Under “{setting}” the monthly step rings: these double or halve within a month, so that run gives "
                "no verdict: {groups}.",
                setting=setting,
                groups=listed(run.ringing),
            )
            for setting, run in self.runs.items()
            if run.ringing
        )

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        own = (self.stepper.balanced or self.stepper.web).caveats
        return (*own, *self.ringing, *self.stepper.caveats(self.fishing))

    @cached_property
    def series(self) -> pd.DataFrame:
        """Biomass at the end of each year, and that year's landings plus discards. Monthly runs add the year's mean."""
        start, names, runs = self.stepper.biomass, self.stepper.web.group_names, self.runs.values()
        years, pressure = self.stepper.past + len(self.effort), self.effort @ self.stepper.caught.T
        columns = {
            "setting": np.repeat(list(self.runs), years * len(names)),
            "year": np.tile(np.repeat(np.arange(1, years + 1), len(names)), len(runs)),
            "group": np.tile(names, years * len(runs)),
            "biomass": np.ravel([run.at_year_end * start for run in runs]),
            "catch": np.ravel([run.year_mean * pressure if run.catch is None else run.catch for run in runs]),
        }
        if self.stepper.is_monthly:
            columns["mean_biomass"] = np.ravel([run.year_mean * start for run in runs])
        return pd.DataFrame(columns)


def simulate(web: FoodWeb, scenario: Scenario | None = None) -> Simulation:
    """Run the scenario under each of its vulnerability settings."""
    scenario = scenario or Scenario()
    return simulate_fishing(web, scenario, fishing_of(web, scenario))


def simulate_fishing(web: FoodWeb, scenario: Scenario, fishing: Fishing) -> Simulation:
    """As `simulate`, on this fishing in place of the scenario's own."""
    stepper = stepper_of(web, scenario)
    return Simulation(fishing.effort, stepper.runs(fishing), stepper.notes(), stepper, fishing)
