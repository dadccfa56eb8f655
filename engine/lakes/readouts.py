"""Numbers that the screens read off a riverscape, its scenarios and their results."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.formats.counts import count_table
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.model import Count, Riverscape
from baraza.engine.lakes.scenario import Scenario
from baraza.engine.lakes.studies.fitting import fit
from baraza.engine.lakes.studies.futures import Option, futures_of
from baraza.engine.lakes.studies.quota import HEAVY, Request
from baraza.engine.lakes.verdicts import ends


class AdultsToday(NamedTuple):
    """The adult fish in all lakes today."""

    adults: float
    is_counted: bool  # if not, they are the model's median


class GuardChanges(NamedTuple):
    """The lakes whose protection a plan changes."""

    guarded: tuple[str, ...]
    opened: tuple[str, ...]


class Regression(NamedTuple):
    """The study's regression of growth on the count, for each lake."""

    series: pd.DataFrame  # lake, year and count
    fits: pd.DataFrame  # as `fit` gives them


class PooledGrowth(NamedTuple):
    """The lakes' fitted growth rates, as constants for the study's long run."""

    growth_rate: float  # their mean, per year
    sigma: float | None  # their variance, which the study takes as σ; None for a single lake


def adults_today(riverscape: Riverscape, scenario: Scenario) -> AdultsToday:
    """Return the sum of the lakes' last counts, or the model's estimate if some lake was never counted."""
    if riverscape.is_counted:
        counted = tally_of(riverscape).last.sum()
        if not np.isnan(counted):
            return AdultsToday(counted, is_counted=True)
    by_run = form_of(scenario).initial_state(riverscape).adults.sum(axis=0)
    _low, median, _high = ends(by_run)
    return AdultsToday(median, is_counted=False)


def counts_differ_in_year(riverscape: Riverscape) -> bool:
    """Say whether today's fish include a lake's older count, which the quota leaves out."""
    return riverscape.is_counted and bool(tally_of(riverscape).counted_only_earlier.any())


def guard_changes(riverscape: Riverscape, scenario: Scenario) -> GuardChanges:
    """Return the lakes that the scenario guards anew, and those that it opens."""
    planned = scenario.mask(riverscape)
    today = riverscape.mask(riverscape.protected_today)
    return GuardChanges(guarded=riverscape.named(planned & ~today), opened=riverscape.named(today & ~planned))


def times_guarded(riverscape: Riverscape, scenarios: Sequence[Scenario]) -> dict[str, int]:
    """Return how many of the scenarios guard each lake, the most guarded first. A lake that none guards is left out."""
    times: Counter[str] = Counter()
    for scenario in scenarios:
        times.update(riverscape.named(scenario.mask(riverscape)))
    return dict(times.most_common())


def requested_share(riverscape: Riverscape, scenario: Scenario) -> float:
    """Return the share of the count that the scenario asks for: its own, or else that of the last years."""
    if scenario.share is None:
        return futures_of(riverscape, scenario).usual_share
    return scenario.share


def household_income(riverscape: Riverscape, option: Option) -> float | None:
    """Return each household's part of the income after costs, or None if their number is not known."""
    households = riverscape.sales.households
    return option.income / households if households else None


def lakes_drawn_on(request: Request) -> list[str]:
    """Return the lakes from which the request takes any fish."""
    return request.lakes.loc[request.lakes["request"] > 0, "lake"].tolist()


def is_fished_heavily(requested: float, adults: float) -> bool:
    """Say whether a request takes a dangerously large share of one lake's adults."""
    return requested > HEAVY * adults


def nearest_links(riverscape: Riverscape, reach_km: float, links_a_lake: int) -> list[tuple[int, int]]:
    """Return the pairs of lakes, by number, that join each lake to its nearest neighbours within a fish's reach."""
    distances = riverscape.distances
    nearest = np.argsort(distances, axis=1, kind="stable")[:, : links_a_lake + 1]  # one of them is the lake itself
    pairs = set()
    for lake, neighbours in enumerate(nearest.tolist()):
        for neighbour in neighbours:
            if neighbour != lake and distances[lake, neighbour] <= reach_km:
                pairs.add((min(lake, neighbour), max(lake, neighbour)))
    return sorted(pairs)


def regression_on(counts: tuple[Count, ...], counting_error: float, years_in_a_row: int) -> Regression:
    """Fit the Ricker model to each lake's counts of adults, as the study does."""
    adults = count_table(counts).rename(columns={"adults": "count"})
    series = adults[["lake", "year", "count"]].astype({"year": int})
    return Regression(series, fit(series, counting_error, years_in_a_row))


def ricker_growth(adults: float, growth_rate: float, capacity: float) -> float:
    """Return the logarithm of a year's growth, r (1 − N / K) (Ricker 1954)."""
    return growth_rate * (1 - adults / capacity)


def pooled_growth(fits: pd.DataFrame) -> PooledGrowth:
    """Return the mean and the variance of the fitted growth rates, of which there must be at least one."""
    rates = fits["r"]
    sigma = round(float(rates.var()), 4) if rates.count() > 1 else None
    return PooledGrowth(round(float(rates.mean()), 3), sigma)
