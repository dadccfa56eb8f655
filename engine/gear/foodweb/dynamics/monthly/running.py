"""Monthly runs: through the data once, and from their end under any choices."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import Message, NoAnswerError, listed, require_known, say
from baraza.engine.gear.earnings import FisheryState, earnings_of, stacked
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Drivers, MonthlyResults, State
from baraza.engine.gear.foodweb.dynamics.monthly.building import Builder, copy_of
from baraza.engine.gear.foodweb.dynamics.monthly.driving import drivers_of, driving_series, held
from baraza.engine.gear.foodweb.dynamics.monthly.stepper import Web, run_months
from baraza.engine.gear.foodweb.dynamics.vulnerability import vulnerabilities
from baraza.engine.gear.foodweb.ecosim_inputs import FISHING, FORCED_CATCH, MONTHS, StoredScenario, Terms
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import EVEN_SPAWNING, Fishing, Run, Simulator, Years, each_setting
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats

EVENLY = np.full(MONTHS, 1 / MONTHS)
GONE = 1e-6  # of its start: a group that is so small may jump as it likes


def terms_of(web: FoodWeb, setting: str, feeding_time: float = 0.0, beneath: str | None = None) -> StoredScenario:
    """A stored scenario, or the one `beneath` the study's settings, or else the terms that the yearly runs have."""
    require_known([beneath] if beneath else [], web.scenario_named)
    if stored := web.scenario_named.get(setting) or web.scenario_named.get(beneath or ""):
        return stored
    terms = [Terms(group=name, feeding_adjustment=feeding_time) for name in web.group_names]
    return StoredScenario(name=setting, free_nutrients=1, terms=terms)


def recorded(web: Web, drivers: Drivers, state: State, first: int, end: int) -> MonthlyResults:
    """The months from `first` up to `end`, over which `state` moves."""
    groups = len(state.biomass)
    record = MonthlyResults(np.empty((end - first + 1, groups)), *np.empty((2, end - first, groups)))
    run_months(web, drivers, state, first, record)
    return record


def _by_year(values: Floats) -> Floats:
    return EVENLY @ values.reshape(len(values), values.shape[1] // MONTHS, MONTHS, values.shape[2])


class Months(NamedTuple):
    """One run, as [month, group or gear]. The gears' months begin today."""

    biomass: Floats
    fishing: Floats
    effort: Floats
    people: Floats


class MonthlyRun:
    """One balance under one setting."""

    def __init__(self, balanced: Balance, scenario: Scenario, setting: str, stored: StoredScenario) -> None:
        web, self.balanced = balanced.web, balanced
        data = web.data_set(scenario.series) if scenario.series else None
        self.past = data.years - 1 if data else 0
        builder, self.found = (
            Builder(balanced, stored, scenario.habitats),
            vulnerabilities(balanced, setting, scenario.quartile),
        )
        self.web, self.state = builder.at_start(self.found.matrix[builder.prey, builder.predator])
        self.drivers = drivers_of(web, stored, data, self.past + scenario.years, bool(data) or scenario.stored_effort)
        self.drivers.shapes[MONTHS * self.past :, -1] = held([1, *scenario.forcing], scenario.years).repeat(MONTHS)
        self.start = MONTHS * (self.past + 1)  # choices begin after today, so that all plans share the months till then
        self.history = recorded(self.web, self.drivers, self.state, 0, self.start)

    def months(self, fishing: Fishing) -> Months:
        today, end = MONTHS * self.past, MONTHS * (self.past + len(fishing.effort))
        people = self.drivers.effort[:end].copy()
        people[today:] *= fishing.effort.repeat(MONTHS, axis=0)
        effort = people.copy()
        if fishing.season is not None:
            effort[today + MONTHS :] *= np.tile(fishing.season, (len(fishing.effort) - 1, 1))
        record = recorded(self.web, self.drivers._replace(effort=effort), copy_of(self.state), self.start, end)
        biomass = np.concatenate([self.history.biomass[:-1], record.biomass])
        taken = np.concatenate([self.history.fishing, record.fishing])
        if not biomass.max() < 1e100:
            year = (int((biomass.max(axis=1) < 1e100).argmin()) - 1) // MONTHS + 1
            raise NoAnswerError(
                say("The run broke down in year {year}: a biomass changed too fast to follow.", year=year)
            )
        return Months(biomass, taken, effort[today:], people[today:])

    def summed(self, each: Sequence[Months]) -> list[Run]:
        """By year. Runs of this balance under any settings go together, since the work is mostly NumPy's overhead."""
        (biomass, taken, effort, people), today = map(np.array, zip(*each, strict=True)), MONTHS * self.past
        relative = biomass / self.web.budget.biomass
        before, after = relative[:, :-1], relative[:, 1:]
        # EwE takes its catch from the ends of the months, and Rpath from the months as a whole.
        caught = taken * ((before + after) / 2 if self.web.ages.follows_rpath.any() else after)
        mean, by_gears = _by_year(after), effort @ self.web.fishery.caught
        available = caught[:, today:] / np.where(by_gears > 0, by_gears, np.inf)
        months = earnings_of(self.balanced.web).standing(available, available, effort)
        years = FisheryState(mean[:, self.past :], *map(_by_year, (*months[1:-1], people)))
        ends, catch = relative[:, MONTHS::MONTHS].copy(), _by_year(caught) * self.web.budget.biomass
        growth = after[:, MONTHS:] / before[:, MONTHS:]
        calm = growth.max(initial=1) <= 2 and growth.min(initial=1) >= 0.5
        return [
            Run(ends[k], mean[k], catch[k], years.at(k), () if calm else self._ringing(relative[k]))
            for k in range(len(each))
        ]

    def jump(self, group: int) -> float:
        """The gears' F over the one that was forced, in the last year of the data."""
        by_gears = self.drivers.effort[self.start - MONTHS : self.start] @ self.web.fishery.caught[:, group]
        forced = self.history.fishing[-MONTHS:, group].mean()
        return float(by_gears.mean() / forced) if forced else np.inf if by_gears.any() else 1.0

    def died_out(self) -> list[str]:
        web, gone = self.balanced.web, self.history.biomass[-1] < GONE * self.web.budget.biomass
        return np.array(web.group_names)[gone & web.living].tolist()

    def _ringing(self, relative: Floats) -> tuple[str, ...]:
        before, after = relative[MONTHS:-1], relative[MONTHS + 1 :]
        jumps = (after > 2 * before) | (before > 2 * after)
        web, forced = self.balanced.web, (self.drivers.forced_biomass > 0).any(axis=0)
        forced |= np.isin(web.group_names, [species.stages[0].group for species in web.species if species.egg_shape])
        ringing = (jumps & (np.maximum(before, after) > GONE)).any(axis=0) & web.living & ~forced
        return tuple(np.array(web.group_names)[ringing].tolist())

    def years(self, fishing: Fishing) -> FisheryState:
        """NaN where the run gives no answer."""
        try:
            if not (run := self.summed([self.months(fishing)])[0]).ringing and run.years:
                return run.years
        except NoAnswerError:
            pass
        start = earnings_of(self.balanced.web).start
        return FisheryState._make(np.full((len(fishing.effort), len(values)), np.nan) for values in start)

    @cached_property
    def unchanged(self) -> FisheryState:
        return self.years(
            Fishing(np.ones((len(self.drivers.effort) // MONTHS - self.past, self.drivers.effort.shape[1])))
        )


class Monthly(Simulator):
    """An unchanged run drifts, so a plan is set against that."""

    is_monthly = True

    def __init__(self, balanced: Balance, scenario: Scenario, settings: Sequence[str]) -> None:
        self.start_from(balanced)
        self.scenario, self.is_one = scenario, balanced.unused.ndim == 1
        self.stored = {
            setting: terms_of(self.web, setting, scenario.feeding_time, scenario.terms) for setting in settings
        }
        draws = [balanced] if self.is_one else balanced.draws()
        self.courses = {
            x: [MonthlyRun(draw, scenario, x, stored) for draw in draws] for x, stored in self.stored.items()
        }
        self.data = self.web.data_set(scenario.series) if scenario.series else None
        self.past = self.data.years - 1 if self.data else 0

    def notes(self) -> tuple[Message, ...]:
        return tuple(note for courses in self.courses.values() for note in courses[0].found.explain())

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        web, data, months = self.web, self.data, MONTHS * (self.past + len(fishing.effort))
        found = [
            *(note for each in self.stored.values() for note in (*each.not_run, *each.of_the_fit)),
            *(data.not_run if data else ()),
        ]
        first = next(iter(self.courses.values()))[0]
        if data and (gone := first.died_out()):
            found.append(
                say("These die out before the data end. Check the effort and F: {groups}.", groups=listed(gone))
            )
        idle = first.drivers.effort[MONTHS * self.past : MONTHS * (self.past + 1)].max(axis=0) == 0
        if changed := listed(np.array(web.gear_names)[idle & (fishing.effort != 1).any(axis=0)]):
            found.append(say("These gears do not fish today, so changing them does nothing: {gears}.", gears=changed))
        if data and len(fishing.effort) > 1:
            found.append(
                say("After {year} each gear keeps that year's effort, unless it is changed here.", year=data.last_year)
            )
            if forced := {x.target: None for x in driving_series(data) if x.type in (FISHING, FORCED_CATCH)}:
                found.append(
                    say(
                        "Until {year} the data fix how hard these are fished, and no ban could change it. After that "
                        "the gears fish them, so that the fishing on each jumps by this factor: {groups}.",
                        year=data.last_year,
                        groups=listed(f"{name} × {first.jump(web.group_names.index(name)):.2g}" for name in forced),
                    )
                )
        used = {name for each in self.stored.values() for name in each.shapes} | {x.egg_shape for x in web.species}
        if ended := [
            x.name for x in web.shapes if x.name in used and x.seasonal and MONTHS < len(x.values) < months - 2
        ]:
            found.append(
                say("These seasons end before the run does, and their last month holds: {names}.", names=listed(ended))
            )
        if fishing.season is not None and not any(species.egg_shape for species in web.species):
            found.append(EVEN_SPAWNING)
        return tuple({str(note): note for note in found}.values())

    def runs(self, fishing: Fishing) -> dict[str, Run]:
        months = each_setting(self.courses, lambda setting: self.courses[setting][0].months(fishing))
        return dict(zip(months, next(iter(self.courses.values()))[0].summed(list(months.values())), strict=True))

    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        return stacked([run.years.at(year) for run in runs if run.years])

    def _gathered(self, found: list[list[FisheryState]]) -> FisheryState:
        return stacked([each[0] if self.is_one else stacked(each) for each in found])

    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        return self.in_years(fishing, [year])[0]

    def in_years(self, fishing: Fishing, years: Iterable[int]) -> list[FisheryState]:
        """One run holds them all."""
        runs = [[course.years(fishing) for course in each] for each in self.courses.values()]
        return [self._gathered([[run.at(year) for run in each] for each in runs]) for year in years]

    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        return self._gathered([[course.unchanged.at(year) for course in self.courses[x]] for x in settings])
