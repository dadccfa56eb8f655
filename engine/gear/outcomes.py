"""Who wins and who loses: the penultimate year over the start."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, listed, say
from baraza.engine.gear.dynamics.ecopath import Balance
from baraza.engine.gear.dynamics.ecosim import Run, Simulation, simulate
from baraza.engine.gear.dynamics.indicators import INDICATORS, indicator_changes
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Flags, Floats

Verdict = dict[str, Any]  # plain rows: frames would cost more than the runs, on every slider move
STABLE_BAND = 0.1
SEVERE_FALL = 0.3
AGREEMENT = 2 / 3


def outcome_year(years: int) -> int:
    """The index of the penultimate year; of the last, where only that has seen a change."""
    return years - 2 if years > 2 else years - 1


class Earnings:
    """Profit per trip, or landings per trip where the model has no prices. Discards earn nothing."""

    def __init__(self, web: FoodWeb) -> None:
        landings, prices = web.by_group(web.gears, "landings"), web.by_group(web.gears, "prices")
        self.lands: Flags = landings.sum(axis=0) > 0
        self.priced = bool(self.lands.any() and ((landings * prices).sum(axis=0) > 0)[self.lands].all())
        self.value = landings * (prices if self.priced else 1) * web.area_km2
        self.fixed = self.priced * np.array([gear.fixed_cost for gear in web.gears])
        self.variable = self.priced * np.array([gear.variable_cost for gear in web.gears])
        self.trips = np.array([gear.trips for gear in web.gears], dtype=float)
        self.today = self.per_effort(np.ones(len(web.groups)), np.ones(len(web.gears)))
        self.unpriced = listed(np.array(web.group_names)[((landings > 0) & (prices == 0)).any(axis=1)])

    def per_effort(self, relative_biomass: Floats, effort: Floats) -> Floats:
        """A year's earnings for each unit of today's effort. NaN for a gear that does not fish."""
        fishing = np.where((effort > 1e-9) & self.lands, effort, np.nan)
        return relative_biomass @ self.value - self.variable - self.fixed / fishing

    def change(self, relative_biomass: Floats, effort: Floats) -> Floats:
        """As a share of today's earnings. Below −1, a trip costs more than it brings."""
        later = self.per_effort(relative_biomass, effort)
        return (later - self.today) / np.where(self.today != 0, np.abs(self.today), np.nan)

    @property
    def caveats(self) -> tuple[Message, ...]:
        if not self.priced:
            return (say("Not every gear has prices, so its catch per trip stands in for its earnings."),)
        if self.unpriced:
            return (say("Some landings have no price, and count as worth nothing: {groups}.", groups=self.unpriced),)
        return ()


def target_groups(web: FoodWeb) -> tuple[str, ...]:
    """The groups that are landed; all living groups if none is."""
    landed = {name for gear in web.gears for name, amount in gear.landings.items() if amount}
    return tuple(group.name for group in web.groups if not group.detritus and (group.name in landed or not landed))


def change_labels(web: FoodWeb, earnings: Earnings) -> list[tuple[str, str]]:
    """The kind and name of each entry of `changes`."""
    kinds = {
        "biomass": web.group_names,
        "profit" if earnings.priced else "catch_per_effort": web.gear_names,
        "indicator": INDICATORS,
    }
    return [(kind, name) for kind, names in kinds.items() for name in names]


def changes(balanced: Balance, earnings: Earnings, run: Run, effort: Floats) -> Floats:
    """[setting, draw if there are many, label], from the outcome year's runs and effort."""
    whole = indicator_changes(balanced, run.at_year_end, run.year_mean, effort)
    return np.concatenate([run.at_year_end - 1, earnings.change(run.year_mean, effort), whole], axis=-1)


def as_ratios(web: FoodWeb, earnings: Earnings, change: Floats) -> Floats:
    """A gear's ratio is NaN where it is banned, or loses money now or later."""
    paying = np.concatenate([np.ones(len(web.groups)), earnings.today, np.ones(len(INDICATORS))]) > 0
    return np.where((change >= -1) & paying, 1 + change, np.nan)


def verdicts(names: tuple[str, ...], change: Floats, **more: np.ndarray) -> list[Verdict]:
    """From [setting, name]: a verdict needs two thirds of the settings, and none that contradicts it."""
    gains, loses = (change > STABLE_BAND).sum(axis=0), (change < -STABLE_BAND).sum(axis=0)
    stable, severe = (np.abs(change) <= STABLE_BAND).sum(axis=0), (change < -SEVERE_FALL).sum(axis=0)
    enough = AGREEMENT * len(change) - 1e-9
    verdict = np.select(
        [
            np.isnan(change).all(axis=0),
            (gains >= enough) & (loses == 0),
            (loses >= enough) & (gains == 0),
            (stable >= enough) & (severe == 0) & (gains * loses == 0),
        ],
        ["none", "gains", "loses", "stable"],
        "depends",
    )
    counts = {"gains": gains, "stable": stable, "loses": loses, "severe": severe}
    spread = {"change": np.median(change, axis=0), "lowest": change.min(axis=0), "highest": change.max(axis=0)}
    columns = {"name": names} | {key: x.tolist() for key, x in ({"verdict": verdict} | counts | spread | more).items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


@dataclass(frozen=True)
class Outcome:
    """A scenario's result. Changes are shares of today's value, as [setting, group or gear]."""

    simulation: Simulation
    earnings: Earnings

    @property
    def web(self) -> FoodWeb:
        return self.simulation.balanced.web

    @property
    def settings(self) -> tuple[str, ...]:
        return tuple(self.simulation.runs)

    @property
    def year(self) -> int:
        return outcome_year(len(self.simulation.effort))

    @property
    def effort(self) -> Floats:
        return self.simulation.effort[self.year]

    @property
    def caveats(self) -> tuple[Message, ...]:
        return (*self.simulation.balanced.caveats, *self.earnings.caveats)

    @cached_property
    def _in_year(self) -> Run:
        runs = self.simulation.runs.values()
        return Run(
            np.array([run.at_year_end[self.year] for run in runs]), np.array([run.year_mean[self.year] for run in runs])
        )

    @cached_property
    def biomass_change(self) -> Floats:
        return self._in_year.at_year_end - 1

    @cached_property
    def earnings_change(self) -> Floats:
        return self.earnings.change(self._in_year.year_mean, self.effort)

    @cached_property
    def without_work(self) -> float:
        """Fishers whom no other gear takes in. NaN if a gear that changes has no count of its fishers."""
        return float(np.maximum((self.web.fishers * (1 - self.effort))[self.effort != 1].sum(), 0))

    @cached_property
    def groups(self) -> list[Verdict]:
        """A verdict for each group, with the settings counted behind it."""
        return verdicts(self.web.group_names, self.biomass_change)

    @cached_property
    def gears(self) -> list[Verdict]:
        """The same for earnings per trip. `in_the_red` counts the settings in which a trip loses money."""
        today, fishers = self.earnings.today, self.web.fishers
        later = today + self.earnings_change * np.abs(today)
        return verdicts(
            self.web.gear_names,
            self.earnings_change,
            effort=self.effort,
            fishers_today=fishers,
            fishers=fishers * self.effort,
            per_trip_today=today / self.earnings.trips,
            per_trip=np.median(later, axis=0) / self.earnings.trips,
            in_the_red=((later < 0) | (today <= 0) & np.isfinite(later)).sum(axis=0),
        )

    def verdicts(self) -> pd.DataFrame:
        both = pd.concat(
            {
                "group": pd.DataFrame(self.groups),
                "gear": pd.DataFrame(self.gears or {"per_trip_today": [], "per_trip": []}),
            },
            names=["kind", None],
        )
        return both.reset_index(level="kind").reset_index(drop=True)

    @cached_property
    def totals(self) -> dict[str, Floats]:
        """Today's value, then each setting's: the biomass of landed groups and the landings, t/km²."""
        solved, runs = self.simulation.balanced.solved, self.simulation.runs.values()
        targets = solved.biomass * np.isin(self.web.group_names, target_groups(self.web))
        landed = [run.year_mean[self.year] @ solved.landings @ self.effort for run in runs]
        return {
            "biomass": np.array([targets.sum(), *((1 + self.biomass_change) @ targets)]),
            "landings": np.array([solved.landings.sum(), *landed]),
        }

    @cached_property
    def changes(self) -> pd.DataFrame:
        """setting, kind, name, change, ratio: for each group, gear and indicator."""
        labels = change_labels(self.web, self.earnings)
        found = changes(self.simulation.balanced, self.earnings, self._in_year, self.effort)
        rows = [(setting, *label) for setting in self.settings for label in labels]
        return pd.DataFrame(rows, columns=["setting", "kind", "name"]).assign(
            change=found.ravel(), ratio=as_ratios(self.web, self.earnings, found).ravel()
        )


def evaluate(web: FoodWeb, scenario: Scenario) -> Outcome:
    """Run the scenario, and say who gains and who loses."""
    return Outcome(simulate(web, scenario), Earnings(web))
