"""Ecosim: from a balanced food web and a scenario to biomass and catch over the years."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from baraza.engine.errors import InputError, Message, NoAnswerError, require_known, say
from baraza.engine.gear.dynamics.ecopath import Balance, balance
from baraza.engine.gear.dynamics.foraging import Web
from baraza.engine.gear.dynamics.rosenbrock import integrate, integrate_each
from baraza.engine.gear.dynamics.vulnerability import checked_settings, vulnerabilities
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Habitat, Scenario, effort_path
from baraza.engine.values import Floats

TOLERANCE = 1e-3  # on the logarithm of each biomass, in each step
TRICKLE = 1e-10  # of a pool's inflow never stops, so that its logarithm stays finite when a ban empties it


@dataclass(frozen=True)
class Run:
    """Biomass over its start, as [year, group]."""

    at_year_end: Floats
    year_mean: Floats


class Dynamics:
    """A balance, or many draws of one, made ready for any vulnerabilities and efforts."""

    def __init__(self, balanced: Balance, scenario: Scenario) -> None:
        solved, living = balanced.solved, balanced.web.living
        consumption, production = solved.biomass * solved.qb, solved.biomass * solved.pb
        eaten = np.concatenate([balanced.consumed, (solved.imported * consumption)[..., None, :]], axis=-2)
        food = eaten.sum(axis=-2)
        per_food = np.divide(1, food, out=np.zeros_like(food), where=food > 0)
        plant_share = living * np.where(food > 0, solved.producer_share, 1)
        deficit, trickle = ~living * np.maximum(-balanced.unused, 0), ~living * TRICKLE * production
        flows = (
            np.where(solved.biomass > 0, solved.biomass, 1),
            food,
            # By the food that the diet really gives, so that a diet which sums to 0.9996 starts in balance too.
            (1 - plant_share) * production * per_food,
            solved.unassimilated * consumption * per_food,
            plant_share * production,
            balanced.unused + deficit,
            solved.emigration + solved.emigration_rate * solved.biomass + trickle,
            solved.immigration + deficit + trickle,
        )
        eaten = eaten.reshape(-1, len(living) + 1, len(living))
        self.scenario, self.shape = scenario, food.shape
        self.predator, self.prey = np.nonzero(eaten.any(axis=0).T)
        self.eaten = np.ascontiguousarray(eaten[:, self.prey, self.predator])
        self.flows = np.ascontiguousarray(np.stack(flows, axis=-2).reshape(len(eaten), len(flows), len(living)))
        self.web = Web(  # type: ignore[call-arg]  # the eight flows are unpacked
            # Unsigned, so that the compiled code need not allow for negative indices.
            np.searchsorted(self.predator, np.arange(len(living) + 1)).astype(np.uint32),
            self.prey.astype(np.uint32),
            self.eaten[0],
            *self.flows[0],
            solved.pools,
            np.ascontiguousarray(solved.fate),
            np.ascontiguousarray((solved.landings + solved.discards).T),
            np.ascontiguousarray(solved.discards.T),
            np.ascontiguousarray(solved.discard_fate.T),
            scenario.feeding_time,
            *_habitat_arrays(balanced.web, scenario),
        )

    def run(self, vulnerability: Floats, effort: Floats, tolerance: float = TOLERANCE) -> Run:
        """`vulnerability` is [prey, predator], and `effort` is [year, gear]."""
        by_link = vulnerability[self.prey, self.predator]
        ends, means, reached = integrate(
            self.web, by_link, np.ascontiguousarray(effort), self._forcing(len(effort)), tolerance
        )
        if reached < len(effort):
            message = say(
                "The run broke down in year {year}: a biomass changed too fast to follow.", year=int(reached) + 1
            )
            raise NoAnswerError(message)
        return Run(ends, means)

    def in_year(self, matrices: Iterable[Floats], effort: Floats, year: int) -> Run:
        """Just one year under each matrix, as [setting, draw if there are many, group]. A broken run is NaN."""
        by_link = np.array([matrix[..., self.prey, self.predator] for matrix in matrices], order="C")
        found = integrate_each(
            self.web,
            self.flows,
            self.eaten,
            by_link.reshape(len(by_link), *self.eaten.shape),
            np.ascontiguousarray(effort),
            self._forcing(len(effort)),
            TOLERANCE,
            year,
        )
        return Run(*found.reshape(2, len(by_link), *self.shape))

    def _forcing(self, years: int) -> Floats:
        series = np.array([1.0, *self.scenario.forcing])
        return series[np.minimum(np.arange(years), len(series) - 1)]


def _habitat_arrays(web: FoodWeb, scenario: Scenario) -> tuple[np.ndarray, Floats, Floats]:
    index = web.group_names.index
    shelter, damage = np.zeros((len(scenario.habitats), len(web.groups))), np.zeros((len(web.gears), len(web.groups)))
    for position, habitat in enumerate(scenario.habitats):
        require_known([habitat.group, *habitat.sheltered], web.group_names)
        shelter[position, [index(name) for name in habitat.sheltered]] = habitat.strength
        if habitat.gear:
            require_known([habitat.gear], web.gear_names)
            damage[web.gear_names.index(habitat.gear), index(habitat.group)] += habitat.damage
    if scenario.habitats and damage.sum(axis=0).max() > 1 + 1e-9:
        raise InputError(say("The gears together cannot cause more than all of a habitat's other mortality."))
    return np.array([index(habitat.group) for habitat in scenario.habitats], dtype=np.int64), shelter, damage


@dataclass(frozen=True)
class Simulation:
    """One scenario under several vulnerability settings."""

    balanced: Balance
    effort: Floats  # [year, gear]
    runs: dict[str, Run]
    notes: tuple[Message, ...]

    @cached_property
    def series(self) -> pd.DataFrame:
        """Biomass at the end of each year, and that year's landings plus discards."""
        solved, names, years = self.balanced.solved, self.balanced.web.group_names, len(self.effort)
        pressure = self.effort @ (solved.landings + solved.discards).T
        return pd.DataFrame(
            {
                "setting": np.repeat(list(self.runs), years * len(names)),
                "year": np.tile(np.repeat(np.arange(1, years + 1), len(names)), len(self.runs)),
                "group": np.tile(names, years * len(self.runs)),
                "biomass": np.ravel([run.at_year_end * solved.biomass for run in self.runs.values()]),
                "catch": np.ravel([run.year_mean * pressure for run in self.runs.values()]),
            }
        )


@lru_cache(maxsize=16)
def _dynamics(web: FoodWeb, feeding_time: float, forcing: tuple[float, ...], habitats: tuple[Habitat, ...]) -> Dynamics:
    """A slider changes only the effort."""
    return Dynamics(balance(web), Scenario(feeding_time=feeding_time, forcing=forcing, habitats=habitats))


def simulate(web: FoodWeb, scenario: Scenario | None = None) -> Simulation:
    """Run the scenario under each of its vulnerability settings."""
    scenario = scenario or Scenario()
    return simulate_effort(web, scenario, effort_path(web, scenario))


def simulate_effort(web: FoodWeb, scenario: Scenario, effort: Floats) -> Simulation:
    """As `simulate`, on this effort in place of the scenario's own."""
    balanced = balance(web).require_balanced()
    dynamics, runs = _dynamics(web, scenario.feeding_time, scenario.forcing, scenario.habitats), {}
    notes: list[Message] = []
    for setting in checked_settings(web, scenario.settings):
        found = vulnerabilities(balanced, setting, scenario.quartile)
        notes += found.explain()
        try:
            runs[setting] = dynamics.run(found.matrix, effort)
        except NoAnswerError as error:
            raise NoAnswerError(say("With vulnerability {setting}:", setting=setting), *error.messages) from None
    return Simulation(balanced, effort, runs, tuple(notes))
