"""Who wins and who loses: one year over the start, or over the unchanged run where that drifts."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from baraza.engine.errors import Message, NoAnswerError, say
from baraza.engine.gear.earnings import Earnings, FisheryState, earnings_of, trip_basis
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.foodweb.dynamics.indicators import indicator_changes
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.results.verdicts import Change, GearChange, gear_outlook, verdicts
from baraza.engine.gear.runs import Years
from baraza.engine.gear.scenario import NEAR_YEARS, Scenario
from baraza.engine.gear.simulation import Simulation, simulate
from baraza.engine.values import Flags, Floats

AT_REST = 0.005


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
        "indicator": web.kind.indicators,
    }
    return [(kind, name) for kind, names in kinds.items() for name in names]


def changes(balanced: Balance | None, earnings: Earnings, plan: FisheryState, against: FisheryState) -> Floats:
    """[setting, draw if there are many, label]."""
    earned = earnings.change(plan, against)
    return np.concatenate([plan.size / against.size - 1, earned, indicator_changes(balanced, plan, against)], axis=-1)


def is_profitable(web: FoodWeb, against: FisheryState) -> Flags:
    """By label: false for a gear that loses money without the plan."""
    gears = earnings_of(web).per_fisher(against) > 0
    return np.pad(
        gears, [(0, 0)] * (gears.ndim - 1) + [(len(web.groups), len(web.kind.indicators))], constant_values=True
    )


def as_ratios(change: Floats, pays: Flags) -> Floats:
    """A gear's ratio is NaN where it is banned, or loses money with the plan or without."""
    return np.where((change >= -1) & pays, 1 + change, np.nan)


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

    def standings(self, year: Years) -> tuple[FisheryState, FisheryState]:
        """The plan's, and what it is set against."""
        simulation, stepper = self.simulation, self.simulation.stepper
        plan = stepper.standing(map(simulation.runs.__getitem__, self.settings), simulation.fishing, year)
        return plan, stepper.against(self.settings, year)

    @property
    def is_in_money(self) -> bool:
        """Or in kg, without prices. Otherwise it has the study's measures."""
        return bool(self.scenario.horizon)

    @cached_property
    def in_year(self) -> tuple[FisheryState, FisheryState]:
        """The standings in the outcome's year."""
        return self.standings(self.year)

    @cached_property
    def biomass_change(self) -> Floats:
        plan, against = self.in_year
        return plan.size / against.size - 1

    @cached_property
    def earnings_change(self) -> Floats:
        return self.earnings.change(*self.in_year)

    def course(self, group: int) -> Floats:
        """[setting, year from today]: one group's size, over what it is set against."""
        plan, against = self.standings(slice(None))
        return plan.size[..., group] / against.size[..., group]

    def catch_course(self, group: str) -> Floats:
        """[setting, year from today]: one group's catch, over today's."""
        series = self.simulation.series
        by_year = series[series["group"] == group].pivot(index="setting", columns="year", values="catch")
        caught = by_year.loc[list(self.settings)].to_numpy()[:, self.simulation.stepper.past :]
        today = caught[:, :1]
        return caught / np.where(today > 0, today, np.nan)

    @cached_property
    def without_work(self) -> float:
        """Fishers whom no other gear takes in. NaN if a gear shrinks, and one that changes has no count of fishers."""
        if not (self.effort < 1).any():
            return 0.0
        leaving = self.web.fishers * (1 - self.effort)
        return float(np.maximum(leaving[self.effort != 1].sum(), 0))

    @cached_property
    def idle_shares(self) -> Floats:
        """[year, gear]: the share of a gear's fishers who have left it, and whom no other gear has taken in.

        New places are shared evenly among all who leave. Without a count of those, nobody is taken in.
        """
        effort = self.simulation.effort
        fishers = np.nan_to_num(self.web.fishers)
        leaving_shares = np.maximum(1 - effort, 0)
        leavers = leaving_shares @ fishers
        idle = np.maximum((1 - effort) @ fishers, 0)
        not_taken_in = np.divide(idle, leavers, out=np.ones_like(idle), where=leavers > 1e-9)
        return leaving_shares * not_taken_in[:, None]

    @cached_property
    def groups(self) -> list[Change]:
        """A verdict for each group. Rows are plain, since a frame would cost more than the runs on a slider's move."""
        return verdicts(self.web.group_names, self.biomass_change)

    @cached_property
    def gears(self) -> list[GearChange]:
        """A verdict on each gear's earnings a trip, or on a fisher's year if months are closed."""
        plan, against = self.in_year
        before, later = np.broadcast_arrays(self.earnings.total(against), self.earnings.total(plan))
        trips = self.earnings.trips * plan.trips / np.maximum(against.trips, 1e-9)
        per_trip_today = np.median(before, axis=0) / self.earnings.trips
        per_trip = np.median(later / np.maximum(trips, 1e-9), axis=0)
        was_unprofitable = (before <= 0) & np.isfinite(later)
        in_the_red = ((later < 0) | was_unprofitable).sum(axis=0).tolist()
        rows: list[GearChange] = []
        for index, row in enumerate(verdicts(self.web.gear_names, self.earnings_change)):
            effort = float(self.effort[index])
            fishers = float(self.web.fishers[index])
            crew = self.earnings.crew[index]
            rows.append(
                {
                    **row,
                    "outlook": gear_outlook(row["verdict"], effort, in_the_red[index]),
                    "effort": effort,
                    "fishers_today": fishers,
                    "fishers": fishers * effort,
                    "per_trip_today": float(per_trip_today[index]),
                    "per_trip": float(per_trip[index]),
                    "in_the_red": in_the_red[index],
                    "a_trip_today": float(per_trip_today[index] / crew),
                    "a_trip": float(per_trip[index] / crew),
                    "a_trip_is": trip_basis(self.web, self.web.gears[index]).value,
                }
            )
        return rows

    def verdicts(self) -> pd.DataFrame:
        """A row for each group and each gear, with its kind and the fields of `GearChange`."""
        columns = ["kind", *GearChange.__annotations__]
        columns.append(columns.pop(columns.index("outlook")))  # the released columns keep their places
        rows = [{"kind": "group", **row} for row in self.groups]
        rows += [{"kind": "gear", **row} for row in self.gears]
        table = pd.DataFrame(rows, columns=columns)
        return table.assign(verdict=table["verdict"].map(str), outlook=table["outlook"].map(str))

    @cached_property
    def totals(self) -> dict[str, Floats]:
        """The value without the plan, then each setting's: the biomass of landed groups and the landings, t/km².

        A stock model has no biomass in tonnes. `results.totals.fish_in_the_water` holds for both kinds of model.
        """
        targets = self.simulation.stepper.biomass * np.isin(self.web.group_names, target_groups(self.web))
        plan, against = self.in_year
        return {
            "biomass": np.array([np.median(against.size @ targets), *(plan.size @ targets)]),
            "landings": np.array([np.median(against.landed.sum(axis=-1)), *plan.landed.sum(axis=-1)]),
        }

    @cached_property
    def changes(self) -> pd.DataFrame:
        """setting, kind, name, change, ratio: for each group, gear and indicator."""
        labels = change_labels(self.web, self.earnings)
        found = changes(self.simulation.stepper.balanced, self.earnings, *self.in_year)
        rows = [(setting, *label) for setting in self.settings for label in labels]
        return pd.DataFrame(rows, columns=["setting", "kind", "name"]).assign(
            change=found.ravel(), ratio=as_ratios(found, is_profitable(self.web, self.in_year[1])).ravel()
        )


def evaluate(web: FoodWeb, scenario: Scenario) -> Outcome:
    """Run the scenario, and say who gains and who loses."""
    outcome = Outcome(simulate(web, as_run(scenario)), earnings_under(web, scenario), scenario)
    if not outcome.settings:
        raise NoAnswerError(
            say("No run gives a verdict. Choose other vulnerability settings."), *outcome.simulation.ringing[:1]
        )
    return outcome
