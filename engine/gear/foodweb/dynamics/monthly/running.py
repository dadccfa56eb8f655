"""Monthly runs: through the data once, and from their end under any choices."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import Message, NoAnswerError, listed, require_known, say
from baraza.engine.gear.earnings import FisheryState, earnings_of, stacked
from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import Drivers, MonthlyResults, State
from baraza.engine.gear.foodweb.dynamics.monthly.building import Builder
from baraza.engine.gear.foodweb.dynamics.monthly.driving import drivers_of, driving_series, hold_last
from baraza.engine.gear.foodweb.dynamics.monthly.stepper import Web, run_months
from baraza.engine.gear.foodweb.dynamics.vulnerability import vulnerabilities
from baraza.engine.gear.foodweb.ecosim_inputs import FISHING, FORCED_CATCH, MONTHS, DataSet, StoredScenario, Terms
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import EVEN_SPAWNING, Fishing, Run, Simulator, Years, each_setting
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats

EVEN_WEIGHTS = np.full(MONTHS, 1 / MONTHS)
GONE = 1e-6  # of its start: a group that is so small may jump as it likes
RUNAWAY = 1e100  # t/km²: a run that reaches this biomass has broken down


def terms_of(web: FoodWeb, setting: str, feeding_time: float = 0.0, beneath: str | None = None) -> StoredScenario:
    """Return the Ecosim terms that a setting runs on.

    They are the stored scenario of that name, or the one `beneath` the study's settings, or else the terms that the
    yearly runs have.
    """
    if beneath:
        require_known([beneath], web.scenario_named)
    if setting in web.scenario_named:
        return web.scenario_named[setting]
    if beneath:
        return web.scenario_named[beneath]
    terms = [Terms(group=name, feeding_adjustment=feeding_time) for name in web.group_names]
    return StoredScenario(name=setting, free_nutrients=1, terms=terms)


def run_and_record(web: Web, drivers: Drivers, state: State, first_month: int, end_month: int) -> MonthlyResults:
    """Move `state` from `first_month` up to `end_month`, and return the record of those months."""
    months = end_month - first_month
    groups = len(state.biomass)
    record = MonthlyResults(
        biomass=np.empty((months + 1, groups)), fishing=np.empty((months, groups)), loss=np.empty((months, groups))
    )
    run_months(web, drivers, state, first_month, record)
    return record


def _yearly_means(values: Floats) -> Floats:
    """Turn [run, month, column] into [run, year, column]."""
    runs, months, columns = values.shape
    return EVEN_WEIGHTS @ values.reshape(runs, months // MONTHS, MONTHS, columns)


class Months(NamedTuple):
    """One run, month by month. The groups' months begin with the data, and the gears' begin today."""

    biomass: Floats  # [month + 1, group], t/km²
    fishing: Floats  # [month, group]: F, per year
    effort: Floats  # [month, gear], over that of the balance
    people: Floats  # the same, but for closed months, which cost trips and no jobs


class MonthlyRun:
    """One balance under one setting, run through its data and today, and ready for any choices from there."""

    def __init__(self, balanced: Balance, scenario: Scenario, setting: str, stored: StoredScenario) -> None:
        web = balanced.web
        data = web.data_set(scenario.series) if scenario.series else None
        self.balanced = balanced
        self.past = data.years - 1 if data else 0  # the years before today
        self.today = MONTHS * self.past  # its first month
        self.next_year = self.today + MONTHS  # choices begin here, so that all plans share the months till then

        builder = Builder(balanced, stored, scenario.habitats)
        self.vulnerabilities = vulnerabilities(balanced, setting, scenario.quartile)
        self.web, self.state = builder.at_start(self.vulnerabilities.matrix[builder.prey, builder.predator])
        self.drivers = drivers_of(web, stored, data, self.past + scenario.years, bool(data) or scenario.stored_effort)
        production_forcing = hold_last([1, *scenario.forcing], scenario.years)
        self.drivers.shapes[self.today :, -1] = production_forcing.repeat(MONTHS)
        self.history = run_and_record(self.web, self.drivers, self.state, 0, self.next_year)

    def months(self, fishing: Fishing) -> Months:
        """Run on from today under these choices. Raise NoAnswerError if the run breaks down."""
        years = len(fishing.effort)
        end_month = self.today + MONTHS * years
        people = self.drivers.effort[:end_month].copy()
        people[self.today :] *= fishing.effort.repeat(MONTHS, axis=0)
        effort = people.copy()
        if fishing.season is not None:
            effort[self.next_year :] *= np.tile(fishing.season, (years - 1, 1))
        drivers = self.drivers._replace(effort=effort)
        future = run_and_record(self.web, drivers, self.state.copy(), self.next_year, end_month)
        biomass = np.concatenate([self.history.biomass[:-1], future.biomass])
        fishing_mortality = np.concatenate([self.history.fishing, future.fishing])
        if not biomass.max() < RUNAWAY:  # NaN too
            is_sound = biomass.max(axis=1) < RUNAWAY
            year = (int(is_sound.argmin()) - 1) // MONTHS + 1
            raise NoAnswerError(
                say("The run broke down in year {year}: a biomass changed too fast to follow.", year=year)
            )
        return Months(biomass, fishing_mortality, effort[self.today :], people[self.today :])

    def by_year(self, runs: Sequence[Months]) -> list[Run]:
        """Sum up runs of this balance by year. They go together, since the work is mostly NumPy's overhead."""
        start_biomass = self.web.budget.biomass
        relative = np.array([run.biomass for run in runs]) / start_biomass
        year_ends = relative[:, MONTHS::MONTHS].copy()
        year_means = _yearly_means(relative[:, 1:])
        relative_catch = self._relative_catch(runs, relative)
        catch = _yearly_means(relative_catch) * start_biomass
        fishery = self._fishery(runs, year_means[:, self.past :], relative_catch[:, self.today :])

        yearly = []
        for number, run in enumerate(runs):
            ringing = self._ringing(run)
            yearly.append(Run(year_ends[number], year_means[number], catch[number], fishery.at(number), ringing))
        return yearly

    def _relative_catch(self, runs: Sequence[Months], relative_biomass: Floats) -> Floats:
        """Return the catch a year over the biomass in the balance, as [run, month, group].

        EwE takes its catch from the ends of the months, and Rpath from the months as a whole.
        """
        month_starts = relative_biomass[:, :-1]
        month_ends = relative_biomass[:, 1:]
        fished = (month_starts + month_ends) / 2 if self.web.ages.follows_rpath.any() else month_ends
        return np.array([run.fishing for run in runs]) * fished

    def _fishery(self, runs: Sequence[Months], size: Floats, relative_catch: Floats) -> FisheryState:
        """Return the fishery from today on, as [run, year]. The gears share a group's catch by their part in its F."""
        effort = np.array([run.effort for run in runs])
        nominal_fishing = effort @ self.web.fishery.fishing_mortality
        available = relative_catch / np.where(nominal_fishing > 0, nominal_fishing, np.inf)
        monthly = earnings_of(self.balanced.web).standing(available, available, effort)
        return FisheryState(
            size=size,
            worth=_yearly_means(monthly.worth),
            landed=_yearly_means(monthly.landed),
            caught=_yearly_means(monthly.caught),
            trips=_yearly_means(monthly.trips),
            people=_yearly_means(np.array([run.people for run in runs])),
        )

    def fishing_jump(self, group: int) -> float:
        """Return the gears' F over the one that was forced, in the last year of the data."""
        by_gears = self.drivers.effort[self.today : self.next_year] @ self.web.fishery.fishing_mortality[:, group]
        forced = self.history.fishing[-MONTHS:, group].mean()
        if forced:
            return float(by_gears.mean() / forced)
        return np.inf if by_gears.any() else 1.0

    def died_out(self) -> list[str]:
        """Name the living groups that are gone by the end of today."""
        web = self.balanced.web
        gone = self.history.biomass[-1] < GONE * self.web.budget.biomass
        return np.array(web.group_names)[gone & web.living].tolist()

    def _ringing(self, run: Months) -> tuple[str, ...]:
        """Name the groups that double or halve within a month after year 1, which the monthly step can do by itself.

        Pools, forced groups and the youngest stage under an egg shape have their own reasons to jump.
        """
        before = run.biomass[MONTHS:-1]
        after = run.biomass[MONTHS + 1 :]
        growth = after / before
        if growth.max(initial=1) <= 2 and growth.min(initial=1) >= 0.5:
            return ()

        web = self.balanced.web
        jumps = (growth > 2) | (growth < 0.5)
        present = np.maximum(before, after) > GONE * self.web.budget.biomass
        forced = (self.drivers.forced_biomass > 0).any(axis=0)
        seasonal_young = [species.stages[0].group for species in web.species if species.egg_shape]
        exempt = ~web.living | forced | np.isin(web.group_names, seasonal_young)
        ringing = (jumps & present).any(axis=0) & ~exempt
        return tuple(np.array(web.group_names)[ringing].tolist())

    def in_years(self, fishing: Fishing, years: Sequence[int]) -> FisheryState:
        """Return the fishery in each of these years from today. It is NaN if the run breaks down or rings."""
        with suppress(NoAnswerError):
            run = self.months(fishing)
            if not self._ringing(run):
                return self._summed_up([self._one_year(run, year) for year in years])
        start = earnings_of(self.balanced.web).start
        return FisheryState._make(np.full((len(years), len(values)), np.nan) for values in start)

    def _one_year(self, run: Months, year: int) -> Months:
        """Return the months of one year, which is counted from today."""
        of_gears = slice(MONTHS * year, MONTHS * (year + 1))
        first = self.today + MONTHS * year
        return Months(
            biomass=run.biomass[first : first + MONTHS + 1],
            fishing=run.fishing[first : first + MONTHS],
            effort=run.effort[of_gears],
            people=run.people[of_gears],
        )

    def _summed_up(self, years: Sequence[Months]) -> FisheryState:
        """Return the fishery in each of these single years."""
        relative = np.array([year.biomass for year in years]) / self.web.budget.biomass
        fishery = self._fishery(years, _yearly_means(relative[:, 1:]), self._relative_catch(years, relative))
        return FisheryState._make(values[:, 0] for values in fishery)

    @cached_property
    def unchanged(self) -> FisheryState:
        """The fishery in each year from today, if nobody changes anything."""
        months, gears = self.drivers.effort.shape
        years = months // MONTHS - self.past
        return self.in_years(Fishing(np.ones((years, gears))), range(years))


class Monthly(Simulator):
    """The simulator of a food web in EwE's monthly steps. An unchanged run drifts, so a plan is set against that."""

    is_monthly = True
    drifts = True

    def __init__(self, balanced: Balance, scenario: Scenario, settings: Sequence[str]) -> None:
        self.start_from(balanced)
        self.has_draws = balanced.unused.ndim > 1
        self.stored = {
            setting: terms_of(self.web, setting, scenario.feeding_time, scenario.terms) for setting in settings
        }
        draws = balanced.draws() if self.has_draws else [balanced]
        self.prepared: dict[str, list[MonthlyRun]] = {}  # by setting, and then by draw
        for setting, stored in self.stored.items():
            self.prepared[setting] = [MonthlyRun(draw, scenario, setting, stored) for draw in draws]
        self.data = self.web.data_set(scenario.series) if scenario.series else None
        self.past = self.data.years - 1 if self.data else 0

    @property
    def _first_run(self) -> MonthlyRun:
        return next(iter(self.prepared.values()))[0]

    def notes(self) -> tuple[Message, ...]:
        """Return the notes on how each setting's vulnerabilities were found."""
        notes: list[Message] = []
        for draws in self.prepared.values():
            notes += draws[0].vulnerabilities.explain()
        return tuple(notes)

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        """Return the warnings for a run under this fishing, each once: what is not simulated, or may mislead."""
        caveats: list[Message] = []
        for stored in self.stored.values():
            caveats += stored.not_run
            caveats += stored.of_the_fit
        if self.data:
            caveats += self.data.not_run
            gone = self._first_run.died_out()
            if gone:
                caveats.append(
                    say("These die out before the data end. Check the effort and F: {groups}.", groups=listed(gone))
                )
        idle = listed(self._idle_gears_changed(fishing))
        if idle:
            caveats.append(say("These gears do not fish today, so changing them does nothing: {gears}.", gears=idle))
        if self.data and len(fishing.effort) > 1:
            caveats += self._caveats_past_the_data(self.data)
        ended = self._seasons_that_end_early(fishing)
        if ended:
            caveats.append(
                say("These seasons end before the run does, and their last month holds: {names}.", names=listed(ended))
            )
        if fishing.season is not None and not any(species.egg_shape for species in self.web.species):
            caveats.append(EVEN_SPAWNING)
        distinct = {str(caveat): caveat for caveat in caveats}
        return tuple(distinct.values())

    def _idle_gears_changed(self, fishing: Fishing) -> list[str]:
        run = self._first_run
        idle_today = run.drivers.effort[run.today : run.next_year].max(axis=0) == 0
        changed = (fishing.effort != 1).any(axis=0)
        return np.array(self.web.gear_names)[idle_today & changed].tolist()

    def _caveats_past_the_data(self, data: DataSet) -> list[Message]:
        """Return the warnings on how the fishing goes on after the last year of the time series."""
        caveats = [
            say("After {year} each gear keeps that year's effort, unless it is changed here.", year=data.last_year)
        ]
        forced = [series.target for series in driving_series(data) if series.type in (FISHING, FORCED_CATCH)]
        jumps = {name: self._first_run.fishing_jump(self.web.group_names.index(name)) for name in forced}
        if jumps:
            caveats.append(
                say(
                    "Until {year} the data fix how hard these are fished, and no ban could change it. After that "
                    "the gears fish them, so that the fishing on each jumps by this factor: {groups}.",
                    year=data.last_year,
                    groups=listed(f"{name} × {jump:.2g}" for name, jump in jumps.items()),
                )
            )
        return caveats

    def _seasons_that_end_early(self, fishing: Fishing) -> list[str]:
        months = MONTHS * (self.past + len(fishing.effort))
        used = {species.egg_shape for species in self.web.species}
        for stored in self.stored.values():
            used.update(stored.shapes)
        seasons = [shape for shape in self.web.shapes if shape.seasonal and shape.name in used]
        return [shape.name for shape in seasons if MONTHS < len(shape.values) < months - 2]

    def runs(self, fishing: Fishing) -> dict[str, Run]:
        """Run each vulnerability setting month by month under this fishing, and return its run by year."""
        months = each_setting(self.prepared, lambda setting: self.prepared[setting][0].months(fishing))
        yearly = self._first_run.by_year(list(months.values()))
        return dict(zip(months, yearly, strict=True))

    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        return stacked([run.years.at(year) for run in runs if run.years])

    def _stacked_in_year(self, by_setting: list[list[FisheryState]], year: Years) -> FisheryState:
        """Pick a year from each setting's draws, and stack them as [setting, draw if there are many]."""
        settings = []
        for draws in by_setting:
            in_year = [draw.at(year) for draw in draws]
            settings.append(stacked(in_year) if self.has_draws else in_year[0])
        return stacked(settings)

    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        return self.in_years(fishing, [year])[0]

    def in_years(self, fishing: Fishing, years: Iterable[int]) -> list[FisheryState]:
        """Return `in_year` for each of the years, from one run that holds them all."""
        wanted = list(years)
        by_setting = []
        for draws in self.prepared.values():
            by_setting.append([draw.in_years(fishing, wanted) for draw in draws])
        return [self._stacked_in_year(by_setting, number) for number in range(len(wanted))]

    def batches(self, settings: Sequence[str]) -> dict[tuple[str, ...], Simulator]:
        """Return a simulator for each setting alone, since each run takes long."""
        batches: dict[tuple[str, ...], Simulator] = {}
        for setting in settings:
            alone = copy(self)
            alone.stored = {setting: self.stored[setting]}
            alone.prepared = {setting: self.prepared[setting]}
            batches[(setting,)] = alone
        return batches

    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        """Return the fishery in a year with no change to the fishing, for each setting and draw."""
        by_setting = []
        for setting in settings:
            by_setting.append([draw.unchanged for draw in self.prepared[setting]])
        return self._stacked_in_year(by_setting, year)
