"""Run plans on a riverscape, all on the same random numbers."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from baraza.engine.errors import LimitError, say
from baraza.engine.lakes.dynamics.dispersal import dispersal
from baraza.engine.lakes.dynamics.ricker import Links, River, Weather, run_all
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Scenario, Stress
from baraza.engine.values import Flags, Floats, Ints

# A start at 80 times a lake's capacity leaves 1e-36 fish, from which a lone lake needs 80 years to recover.
HIGHEST_START = 3.0
MOST_RANDOM_NUMBERS = 10_000_000


@dataclass(frozen=True)
class Runs:
    """Means over the last years, as [run, lake]."""

    abundance: Floats
    catch: Floats
    path: Floats  # [run, year, lake], if it was asked for


class Simulator:
    """A riverscape under one scenario's constants, quota and stress, ready for any lakes and efforts."""

    def __init__(self, riverscape: Riverscape, scenario: Scenario) -> None:
        constants, stress = scenario.constants, scenario.stress
        self.constants = constants
        self.capacity = riverscape.capacity
        self.shares = dispersal(riverscape.distances, constants.reach_km)
        always = riverscape.distances <= constants.reach_km * (stress.drought_reach if stress.drought_chance else 1)
        self.river = River(
            riverscape.capacity,
            links_of(self.shares * always),
            links_of(self.shares * ~always),
            constants.growth_rate,
            constants.return_rate,
            scenario.quota,
            stress.poaching,
            stress.drought_capacity,
            constants.unfished_years,
            constants.averaged_years,
        )
        self.weather = draw_weather(tuple(riverscape.capacity), constants, stress)

    def run(self, protected: Flags, effort: float, replicate: Ints, keep_path: bool = False) -> Runs:
        """One run for each row of `protected` and each entry of `replicate`."""
        masks = np.array(np.broadcast_to(protected, (len(replicate), len(self.capacity))), order="C")
        results, path = run_all(
            self.river, self.weather, masks, np.full(len(masks), float(effort)), replicate, keep_path
        )
        return Runs(results[:, 0], results[:, 1], path)

    def replicated(self, protected: Flags, effort: float, keep_path: bool = False) -> Runs:
        return self.run(protected, effort, np.arange(self.constants.replicates), keep_path)

    def healthy(self, abundance: Floats) -> Flags:
        return abundance >= self.constants.healthy_share * self.capacity


def links_of(shares: Floats) -> Links:
    target, source = np.nonzero(shares.T)
    first = np.searchsorted(target, np.arange(len(shares) + 1))
    return Links(first, np.ascontiguousarray(source), shares[source, target], shares.sum(axis=1))


@lru_cache(maxsize=2)
def draw_weather(capacities: tuple[float, ...], constants: Constants, stress: Stress) -> Weather:
    capacity = np.array(capacities)[:, None]
    shape = (constants.years, len(capacity), constants.replicates)
    if np.prod(shape) > MOST_RANDOM_NUMBERS:
        raise LimitError(say("Lakes × years × replicates may be at most {limit}.", limit=MOST_RANDOM_NUMBERS))
    starts, growth, droughts = np.random.default_rng(constants.seed).spawn(3)
    start = np.minimum(starts.uniform(capacity.min(), capacity.max(), shape[1:]), HIGHEST_START * capacity)
    wet, dry_left = np.ones((constants.years, constants.replicates)), np.zeros(constants.replicates)
    for year in range(constants.unfished_years, constants.years):
        begins = (droughts.random(constants.replicates) < stress.drought_chance) & (dry_left <= 0)
        dry_left = np.where(begins, stress.drought_years, dry_left)
        wet[year] = dry_left <= 0
        dry_left -= 1
    return Weather(start, growth.normal(0, constants.sigma, shape), wet)
