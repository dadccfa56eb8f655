"""From a balanced food web and each year's effort to biomass over the years."""

from collections.abc import Iterable, Sequence

import numpy as np

from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.gear.earnings import FisheryState, earnings_of
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.foodweb.dynamics.habitats import habitat_arrays
from baraza.engine.gear.foodweb.dynamics.vulnerability import vulnerabilities
from baraza.engine.gear.foodweb.dynamics.yearly.foraging import Web
from baraza.engine.gear.foodweb.dynamics.yearly.rosenbrock import integrate, integrate_each
from baraza.engine.gear.runs import AgainstToday, Fishing, Run, each_setting
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats

TOLERANCE = 1e-3  # on the logarithm of each biomass, in each step
TRICKLE = 1e-10  # of a pool's inflow never stops, so that its logarithm stays finite when a ban empties it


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
            *habitat_arrays(balanced.web, scenario.habitats),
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


class Yearly(AgainstToday):
    def __init__(self, balanced: Balance, scenario: Scenario, settings: Sequence[str]) -> None:
        self.start_from(balanced)
        self.dynamics = Dynamics(balanced, scenario)
        self.found = {setting: vulnerabilities(balanced, setting, scenario.quartile) for setting in settings}

    def notes(self) -> tuple[Message, ...]:
        return tuple(note for found in self.found.values() for note in found.explain())

    def runs(self, fishing: Fishing) -> dict[str, Run]:
        return each_setting(self.found, lambda setting: self.dynamics.run(self.found[setting].matrix, fishing.effort))

    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        run = self.dynamics.in_year((found.matrix for found in self.found.values()), fishing.effort, year)
        return earnings_of(self.web).standing(run.at_year_end, run.year_mean, fishing.effort[year])
