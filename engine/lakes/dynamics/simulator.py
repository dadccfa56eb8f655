"""Run plans on a riverscape, all on the same random numbers."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.lakes.dynamics.dispersal import flood_shares
from baraza.engine.lakes.dynamics.ricker import CATCH, FISH, LINKS_AT_ONCE, Fishing, Links, River, run_all
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.model import Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.values import Flags, Floats, Ints


@dataclass(frozen=True)
class Runs:
    """The results of runs, in fish, as [run, lake].

    The long run has the means of its last years, after the fishing. A projection has the adults of its last year
    before the fishing, and the mean catch of all its years.
    """

    abundance: Floats
    catch: Floats
    capacity: Floats
    path: Floats  # [fish or catch, year, lake, run], if it was asked for


class Simulator:
    """A riverscape under one scenario's constants, quota and stress, ready for any protected lakes and efforts."""

    def __init__(self, riverscape: Riverscape, scenario: Scenario) -> None:
        self.scenario = scenario
        self.constants = scenario.constants
        self.form = form_of(scenario)
        self.draws = self.form.draws(riverscape)
        self.replicates = len(self.draws.growth_rate)
        self._fitted = self.form.initial_state(riverscape) if self.form.starts_from_counts(riverscape) else None

        network = _network(riverscape, scenario.today())
        self.capacity = network.capacity
        self.shares = network.shares
        stress = scenario.stress
        self.river = River(
            always=network.always,
            wet_only=network.wet_only,
            return_rate=self.constants.return_rate,
            poaching=stress.poaching,
            drought_capacity=stress.drought_capacity if stress.drought_chance else 1.0,
            unfished_years=self.form.unfished_years,
            averaged_years=self.form.averaged_years,
            before_fishing=self.form.starts_from_today,
        )

    def _fishing(self, effort: float) -> Fishing:
        """Return the harvest rates at this effort. They are the same in all lakes, unless fitted to their counts."""
        quota = self.scenario.quota
        if self._fitted is None:
            shape = self.draws.start.shape
            return Fishing(if_open=np.full(shape, effort), if_guarded=np.full(shape, min(effort, quota)))

        # Each open lake has its own fishing today. From there it moves with the effort, to none and to all.
        rate_today = self._fitted.open_share
        effort_today = self.scenario.effort_today
        if effort < effort_today:
            if_open = rate_today * (effort / effort_today)
        else:
            part_of_the_way_to_all = (effort - effort_today) / max(1 - effort_today, 1e-9)
            if_open = rate_today + (1 - rate_today) * part_of_the_way_to_all
        lake_quotas = np.minimum(quota * self._fitted.quota_weight, 1)
        return Fishing(if_open, if_guarded=lake_quotas[:, None].repeat(self.replicates, axis=1))

    def run(self, protected: Flags, effort: float, replicate: Ints, keep_path: bool = False) -> Runs:
        """Make one run for each entry of `replicate`. `protected` is one plan for all, or has a row for each run."""
        masks = np.broadcast_to(protected, (len(replicate), len(self.capacity)))
        means, path = run_all(self.river, self.draws, self._fishing(float(effort)), masks, replicate, keep_path)
        return Runs(means[FISH].T, means[CATCH].T, self.form.capacity_in(self.draws, replicate), path)

    def replicated(self, protected: Flags, effort: float, keep_path: bool = False) -> Runs:
        """Run one plan on every replicate."""
        return self.run(protected, effort, np.arange(self.replicates), keep_path)

    def healthy(self, runs: Runs) -> Flags:
        """Say by run and lake whether the lake holds at least the healthy share of its carrying capacity."""
        return runs.abundance >= self.constants.healthy_share * runs.capacity


class _Network(NamedTuple):
    capacity: Floats  # one for each lake
    shares: Floats  # dispersal, as [source, target]
    always: Links
    wet_only: Links  # beyond the flood's reach in a drought


@lru_cache(maxsize=4)
def _network(riverscape: Riverscape, today: Scenario) -> _Network:
    """Work out the flood. It is the same in every run, so it follows the middle of the drawn capacities."""
    capacity = form_of(today).middle_capacity(riverscape)
    shares = flood_shares(riverscape.distances, capacity, today.constants)
    reach_left = today.stress.drought_reach if today.stress.drought_chance else 1
    always_reached = riverscape.distances <= today.constants.reach_km * reach_left
    return _Network(
        capacity,
        shares,
        always=links_of(np.where(always_reached, shares, 0.0)),
        wet_only=links_of(np.where(always_reached, 0.0, shares)),
    )


def links_of(shares: Floats) -> Links:
    """Pack a dispersal matrix of [source, target] into the rows that the compiled flood reads."""
    net_shares = shares - np.diag(shares.sum(axis=1))
    target, source = np.nonzero(net_shares.T)  # in the order of the targets
    links_into = np.bincount(target, minlength=len(shares))
    rows_into = (links_into + LINKS_AT_ONCE - 1) // LINKS_AT_ONCE
    first_row = np.concatenate([[0], np.cumsum(rows_into)])

    links_before = np.cumsum(links_into) - links_into
    rank_at_target = np.arange(len(target)) - links_before[target]
    slot = first_row[target] * LINKS_AT_ONCE + rank_at_target
    padded_sources = np.zeros((first_row[-1], LINKS_AT_ONCE), np.uint64)
    padded_shares = np.zeros((first_row[-1], LINKS_AT_ONCE))
    padded_sources.ravel()[slot] = source
    padded_shares.ravel()[slot] = net_shares[source, target]
    return Links(first_row, padded_sources, padded_shares)
