"""Run plans on a riverscape, all on the same random numbers."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from baraza.engine.errors import LimitError, say
from baraza.engine.lakes.dynamics.dispersal import flood_shares
from baraza.engine.lakes.dynamics.initial_state import Today, draw_today
from baraza.engine.lakes.dynamics.ricker import LINKS_AT_ONCE, Draws, Fishing, Links, River, run_all
from baraza.engine.lakes.dynamics.stock import mirrored_normal
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Constants, Outlook, Scenario, Stress
from baraza.engine.values import Flags, Floats, Ints

MOST_RANDOM_NUMBERS = 10_000_000


@dataclass(frozen=True)
class Runs:
    """[run, lake]. The study's are means of its last years, after the fishing.

    An outlook has the adults of its last year before the fishing, and the mean catch of all its years.
    """

    abundance: Floats
    catch: Floats
    capacity: Floats
    path: Floats  # [fish or catch, year, lake, run], if it was asked for


def today_of(riverscape: Riverscape, scenario: Scenario) -> Today:
    outlook = scenario.outlook or Outlook()
    _require_few(outlook.years_ahead, len(riverscape.lakes), outlook.runs)
    return draw_today(riverscape, scenario.constants, outlook, scenario.effort_today, scenario.quota_today)


class Simulator:
    """A riverscape under one scenario's constants, quota and stress, ready for any lakes and efforts."""

    def __init__(self, riverscape: Riverscape, scenario: Scenario) -> None:
        constants, stress, outlook = scenario.constants, scenario.stress, scenario.outlook
        self.scenario, self.constants, self.is_counted = scenario, constants, bool(outlook) and riverscape.is_counted
        self.today = today_of(riverscape, scenario) if outlook else None
        if outlook and self.today:
            shared_luck, own_noise, wet = _outlook_weather(len(riverscape.lakes), constants, outlook, stress)
            noise = self.today.year_sigma * shared_luck + own_noise
            rate = self.today.growth_rate
            self.draws = Draws(self.today.survivors, self.today.capacity, rate, rate + noise, wet)
            years = (0, outlook.years_ahead)
        else:
            self.draws = _study_draws(tuple(riverscape.capacity), constants, stress)
            years = (constants.unfished_years, constants.averaged_years)
        self.replicates = len(self.draws.growth_rate)
        self.capacity, self.shares, always, wet_only = _network(riverscape, scenario.today())
        left_in_drought = stress.drought_capacity if stress.drought_chance else 1.0
        self.river = River(
            always, wet_only, constants.return_rate, stress.poaching, left_in_drought, *years, bool(outlook)
        )

    def _fishing(self, effort: float) -> Fishing:
        if not (self.today and self.is_counted):
            return Fishing(*(np.full(self.draws.start.shape, x) for x in (effort, min(effort, self.scenario.quota))))
        # Each open lake has its own fishing today. From there it moves with the effort, to none and to all.
        own, usual = self.today.open_share, self.scenario.effort_today
        quota = np.minimum(self.scenario.quota * self.today.quota_weight, 1)[:, None].repeat(self.replicates, axis=1)
        if effort < usual:
            return Fishing(own * (effort / usual), quota)
        return Fishing(own + (1 - own) * ((effort - usual) / max(1 - usual, 1e-9)), quota)

    def run(self, protected: Flags, effort: float, replicate: Ints, keep_path: bool = False) -> Runs:
        """One run for each row of `protected` and each entry of `replicate`."""
        masks = np.broadcast_to(protected, (len(replicate), len(self.capacity)))
        means, path = run_all(self.river, self.draws, self._fishing(float(effort)), masks, replicate, keep_path)
        capacity = self.draws.capacity.T[replicate] if self.today else self.capacity
        return Runs(means[0].T, means[1].T, capacity, path)

    def replicated(self, protected: Flags, effort: float, keep_path: bool = False) -> Runs:
        return self.run(protected, effort, np.arange(self.replicates), keep_path)

    def healthy(self, runs: Runs) -> Flags:
        return runs.abundance >= self.constants.healthy_share * runs.capacity


@lru_cache(maxsize=4)
def _network(riverscape: Riverscape, today: Scenario) -> tuple[Floats, Floats, Links, Links]:
    """The flood is the same in every run, so it follows the middle of the drawn capacities."""
    constants, stress = today.constants, today.stress
    capacity = np.median(today_of(riverscape, today).capacity, axis=1) if today.outlook else riverscape.capacity
    shares = flood_shares(riverscape.distances, capacity, constants)
    always = riverscape.distances <= constants.reach_km * (stress.drought_reach if stress.drought_chance else 1)
    return capacity, shares, links_of(shares * always), links_of(shares * ~always)


def links_of(shares: Floats) -> Links:
    shares = shares - np.diag(shares.sum(axis=1))
    target, source = np.nonzero(shares.T)
    counts = np.bincount(target, minlength=len(shares))
    first = np.concatenate([[0], np.cumsum(-(-counts // LINKS_AT_ONCE) * LINKS_AT_ONCE)])
    at = first[target] + np.arange(len(target)) - (np.cumsum(counts) - counts)[target]
    sources, padded = np.zeros(first[-1], np.uint64), np.zeros(first[-1])
    sources[at], padded[at] = source, shares[source, target]
    return Links(first // LINKS_AT_ONCE, sources.reshape(-1, LINKS_AT_ONCE), padded.reshape(-1, LINKS_AT_ONCE))


def _require_few(years: int, lakes: int, runs: int) -> None:
    if years * lakes * runs > MOST_RANDOM_NUMBERS:
        raise LimitError(say("Lakes × years × replicates may be at most {limit}.", limit=MOST_RANDOM_NUMBERS))


def wet_years(generator: np.random.Generator, stress: Stress, first: int, years: int, runs: int) -> Floats:
    wet, dry_left = np.ones((years, runs)), np.zeros(runs)
    for year in range(first, years):
        begins = (generator.random(runs) < stress.drought_chance) & (dry_left <= 0)
        dry_left = np.where(begins, stress.drought_years, dry_left)
        wet[year] = dry_left <= 0
        dry_left -= 1
    return wet


@lru_cache(maxsize=2)
def _study_draws(capacities: tuple[float, ...], constants: Constants, stress: Stress) -> Draws:
    capacity, years, runs = np.array(capacities)[:, None], constants.years, constants.replicates
    _require_few(years, len(capacity), runs)
    starts, growth, droughts = np.random.default_rng(constants.seed).spawn(3)
    return Draws(
        np.minimum(
            starts.uniform(capacity.min(), capacity.max(), (len(capacity), runs)), constants.highest_start * capacity
        ),
        capacity.repeat(runs, axis=1),
        np.full(runs, constants.growth_rate),
        constants.growth_rate + growth.normal(0, constants.sigma, (years, len(capacity), runs)),
        wet_years(droughts, stress, constants.unfished_years, years, runs),
    )


@lru_cache(maxsize=4)
def _outlook_weather(
    lakes: int, constants: Constants, outlook: Outlook, stress: Stress
) -> tuple[Floats, Floats, Floats]:
    """Standard normal numbers that all lakes share, each lake's own noise in growth, and the wet years."""
    (common, own, droughts), years = np.random.default_rng([constants.seed, 5]).spawn(3), outlook.years_ahead
    shared_luck = mirrored_normal(common, years, 1, outlook.runs)
    own_noise = constants.sigma * mirrored_normal(own, years, lakes, outlook.runs)
    return shared_luck, own_noise, wet_years(droughts, stress, 0, years, outlook.runs)
