"""Who wins and who loses: one year over the start, or over the unchanged run where that drifts."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.gear.dynamics.ecopath import Balance
from baraza.engine.gear.dynamics.ecosim import Simulation, simulate
from baraza.engine.gear.dynamics.indicators import indicator_changes, indicators_of
from baraza.engine.gear.dynamics.runs import Years
from baraza.engine.gear.earnings import Earnings, Standing, earnings_of
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import NEAR_YEARS, Scenario
from baraza.engine.values import Flags, Floats

Verdict = dict[str, Any]  # plain rows: frames would cost more than the runs, on every slider move
STABLE_BAND = 0.1
SEVERE_FALL = 0.3
NOT_STABLE = 2 * STABLE_BAND  # in even one setting
AT_REST = 0.005
AGREEMENT = 2 / 3


def outcome_year(scenario: Scenario) -> int:
    """Counted from today, which is 0. The study's is the penultimate, or the last where only that has seen a change."""
    return scenario.horizon or (scenario.years - 2 if scenario.years > 2 else scenario.years - 1)


def as_run(scenario: Scenario) -> Scenario:
    """A horizon needs only the near years."""
    return scenario.replace(years=max(scenario.horizon, NEAR_YEARS) + 1) if scenario.horizon else scenario


def earnings_under(web: FoodWeb, scenario: Scenario) -> Earnings:
    return earnings_of(web, bool(scenario.horizon))


def target_groups(web: FoodWeb) -> tuple[str, ...]:
    """The groups that are landed; all living groups if none is."""
    landed = {name for gear in web.gears for name, amount in gear.landings.items() if amount}
    return tuple(group.name for group in web.groups if not group.detritus and (group.name in landed or not landed))


def change_labels(web: FoodWeb, earnings: Earnings) -> list[tuple[str, str]]:
    """The kind and name of each entry of `changes`."""
    kinds = {
        "biomass": web.group_names,
        "profit" if earnings.priced else "catch_per_effort": web.gear_names,
        "indicator": indicators_of(web),
    }
    return [(kind, name) for kind, names in kinds.items() for name in names]


def changes(balanced: Balance | None, earnings: Earnings, plan: Standing, against: Standing) -> Floats:
    """[setting, draw if there are many, label]."""
    earned = earnings.change(plan, against)
    return np.concatenate([plan.size / against.size - 1, earned, indicator_changes(balanced, plan, against)], axis=-1)


def paying(web: FoodWeb, against: Standing) -> Flags:
    """By label: false for a gear that loses money without the plan."""
    gears = earnings_of(web).per_fisher(against) > 0
    return np.pad(
        gears, [(0, 0)] * (gears.ndim - 1) + [(len(web.groups), len(indicators_of(web)))], constant_values=True
    )


def as_ratios(change: Floats, pays: Flags) -> Floats:
    """A gear's ratio is NaN where it is banned, or loses money with the plan or without."""
    return np.where((change >= -1) & pays, 1 + change, np.nan)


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
            (stable >= enough) & ~(np.abs(change) > NOT_STABLE).any(axis=0) & (gains * loses == 0),
        ],
        ["none", "gains", "loses", "stable"],
        "depends",
    )
    counts = {"gains": gains, "stable": stable, "loses": loses, "severe": severe}
    spread = {"change": np.median(change, axis=0), "lowest": change.min(axis=0), "highest": change.max(axis=0)}
    columns = {"name": names} | {key: x.tolist() for key, x in ({"verdict": verdict} | counts | spread | more).items()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


@dataclass(frozen=True, eq=False)
class Outcome:
    """A scenario's result. Changes are [setting, group or gear], as shares of what the plan is set against."""

    simulation: Simulation
    earnings: Earnings
    scenario: Scenario

    @property
    def web(self) -> FoodWeb:
        return self.simulation.stepper.web

    @cached_property
    def settings(self) -> tuple[str, ...]:
        """Those that give a verdict."""
        runs, stepper = self.simulation.runs, self.simulation.stepper
        if not stepper.is_monthly:
            return tuple(runs)
        unchanged = stepper.against(tuple(runs), self.year).size[:, 0]
        return tuple(x for x, size in zip(runs, unchanged, strict=True) if size >= 0 and not runs[x].ringing)

    @property
    def year(self) -> int:
        """Counted from today, which is 0."""
        return outcome_year(self.scenario)

    @property
    def first_year(self) -> int:
        """What today is called."""
        return self.web.data_set(self.scenario.series).last_year if self.scenario.series else 1

    @cached_property
    def is_against_today(self) -> bool:
        """Or against an unchanged run that stays so near today that no rounded figure could tell."""
        stepper = self.simulation.stepper
        if self.scenario.series or not stepper.is_monthly:
            return not self.scenario.series
        return bool(np.abs(stepper.against(self.settings, slice(None)).size - 1).max() < AT_REST)

    @property
    def effort(self) -> Floats:
        return self.simulation.effort[self.year]

    @property
    def caveats(self) -> tuple[Message, ...]:
        found = [*self.simulation.caveats, *self.earnings.caveats]
        if self.simulation.stepper.is_monthly and len(self.settings) == 1:
            found.append(say("This rests on one setting alone, so nothing here shows how sure it is."))
        if self.scenario.banned and self.year < self.scenario.pace:
            found.append(say("The ban is not yet complete in the year that this speaks of."))
        return tuple(found)

    def standings(self, year: Years) -> tuple[Standing, Standing]:
        """The plan's, and what it is set against."""
        simulation, stepper = self.simulation, self.simulation.stepper
        plan = stepper.standing(map(simulation.runs.__getitem__, self.settings), simulation.fishing, year)
        return plan, stepper.against(self.settings, year)

    @property
    def is_in_money(self) -> bool:
        """Or in kg, without prices. Otherwise it has the study's measures."""
        return bool(self.scenario.horizon)

    @cached_property
    def _in_year(self) -> tuple[Standing, Standing]:
        return self.standings(self.year)

    @cached_property
    def biomass_change(self) -> Floats:
        plan, against = self._in_year
        return plan.size / against.size - 1

    @cached_property
    def earnings_change(self) -> Floats:
        return self.earnings.change(*self._in_year)

    def course(self, group: int) -> Floats:
        """[setting, year from today]: one group's size, over what it is set against."""
        plan, against = self.standings(slice(None))
        return plan.size[..., group] / against.size[..., group]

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
        (plan, against), fishers = self._in_year, self.web.fishers
        before, later = np.broadcast_arrays(self.earnings.total(against), self.earnings.total(plan))
        trips = self.earnings.trips * plan.trips / np.maximum(against.trips, 1e-9)
        return verdicts(
            self.web.gear_names,
            self.earnings_change,
            effort=self.effort,
            fishers_today=fishers,
            fishers=fishers * self.effort,
            per_trip_today=np.median(before, axis=0) / self.earnings.trips,
            per_trip=np.median(later / np.maximum(trips, 1e-9), axis=0),
            in_the_red=((later < 0) | (before <= 0) & np.isfinite(later)).sum(axis=0),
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
        """The value without the plan, then each setting's: the biomass of landed groups and the landings, t/km²."""
        targets = self.simulation.stepper.biomass * np.isin(self.web.group_names, target_groups(self.web))
        plan, against = self._in_year
        return {
            "biomass": np.array([np.median(against.size @ targets), *(plan.size @ targets)]),
            "landings": np.array([np.median(against.landed.sum(axis=-1)), *plan.landed.sum(axis=-1)]),
        }

    @cached_property
    def changes(self) -> pd.DataFrame:
        """setting, kind, name, change, ratio: for each group, gear and indicator."""
        labels = change_labels(self.web, self.earnings)
        found = changes(self.simulation.stepper.balanced, self.earnings, *self._in_year)
        rows = [(setting, *label) for setting in self.settings for label in labels]
        return pd.DataFrame(rows, columns=["setting", "kind", "name"]).assign(
            change=found.ravel(), ratio=as_ratios(found, paying(self.web, self._in_year[1])).ravel()
        )


def evaluate(web: FoodWeb, scenario: Scenario) -> Outcome:
    """Run the scenario, and say who gains and who loses."""
    outcome = Outcome(simulate(web, as_run(scenario)), earnings_under(web, scenario), scenario)
    if not outcome.settings:
        raise NoAnswerError(
            say("No run gives a verdict. Choose other vulnerability settings."), *outcome.simulation.ringing[:1]
        )
    return outcome
