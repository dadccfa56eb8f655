"""Which fit to believe: the stepwise search, the near-best fits as settings, and a test on later years."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import InputError, Message, NoAnswerError, listed, require_known, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.monthly.driving import driving_series
from baraza.engine.gear.foodweb.dynamics.monthly.running import MonthlyRun, terms_of
from baraza.engine.gear.foodweb.dynamics.scoring import Scorer
from baraza.engine.gear.foodweb.dynamics.vulnerability import checked_settings
from baraza.engine.gear.foodweb.ecosim_inputs import FORCED_CATCH, MONTHS, Effect, Link, Shape, StoredScenario
from baraza.engine.gear.foodweb.studies.fitting import Fit, Problem, anomaly
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario

NEAR = 10.0  # of AICc
MOST_KEPT, MOST_PARAMETERS = 4, 60
FIT = "fit-"  # begins the name of a fit that is kept as a setting
Trial = tuple[bool, Sequence[str], int]  # with the drivers or not, the predators, and the knots


def course_of(web: FoodWeb, series: str, setting: str) -> tuple[Scorer, MonthlyRun]:
    (setting,), scenario = checked_settings(web, [setting]), Scenario(series=series, years=1)
    return Scorer(web, web.data_set(series)), MonthlyRun(
        balance(web).require_balanced(), scenario, setting, terms_of(web, setting)
    )


def score(web: FoodWeb, series: str, setting: str = "2") -> pd.DataFrame:
    """series, type, group, weight, points, log_q, ss. `setting` is a stored scenario or a vulnerability."""
    scorer, course = course_of(web, series, setting)
    return scorer.table(course.history)


@dataclass(frozen=True)
class Fits:
    web: FoodWeb
    series: str
    terms: StoredScenario
    fits: tuple[Fit, ...]  # the lowest AICc first
    notes: tuple[Message, ...]

    def table(self) -> pd.DataFrame:
        rows = [
            (
                len(x.vulnerabilities),
                len(x.knots),
                x.ss,
                x.n,
                x.aicc,
                x.drivers,
                listed(x.vulnerabilities),
                listed(f"{v:.8g}" for v in x.vulnerabilities.values()),
            )
            for x in self.fits
        ]
        return pd.DataFrame(
            rows, columns=["predators", "knots", "ss", "n", "aicc", "drivers", "names", "vulnerabilities"]
        )

    @property
    def near_best(self) -> list[Fit]:
        """Of those with the drivers. Yearly points are not independent, so the next best is kept however far it is."""
        driven = [fit for fit in self.fits if fit.drivers][:MOST_KEPT]
        return [fit for rank, fit in enumerate(driven) if rank < 2 or fit.aicc <= driven[0].aicc + NEAR]

    def as_settings(self) -> tuple[FoodWeb, tuple[str, ...]]:
        """The model with the near-best fits in place of any earlier ones, and their names."""
        web, scenarios = self.web, [each for each in self.web.scenarios if not each.name.startswith(FIT)]
        shapes, names = [shape for shape in web.shapes if not shape.name.startswith(FIT)], []
        plants = [group.name for group in web.groups if not (group.detritus or group.eats)]
        notes = [
            *(x for x in self.notes if x not in (*self.terms.not_run, *web.data_set(self.series).not_run)),
            say("Fits to the same data lean the same way, so their agreement is no confidence."),
        ]
        for rank, fit in enumerate(self.near_best, 1):
            names.append(name := f"{FIT}{rank}")
            diets = {group.name: group.diet for group in web.groups}
            links = [
                Link(predator=x, prey=prey, vulnerability=v)
                for x, v in fit.vulnerabilities.items()
                for prey in diets[x]
            ]
            effects = list(self.terms.effects)
            if fit.knots:
                shapes.append(
                    Shape(
                        name=name, values=anomaly(fit.knots, MONTHS * web.data_set(self.series).years).round(7).tolist()
                    )
                )
                effects += [Effect(shape=name, kind="production", predator=plant, prey=plant) for plant in plants]
            scenarios.append(
                self.terms.replace(name=name, links=links, effects=effects, fitted_to=self.series, of_the_fit=notes)
            )
        return web.replace(scenarios=scenarios, shapes=shapes), tuple(names)


def _tried(web: FoodWeb, terms: StoredScenario, series: str, trial: Trial) -> Fit:
    drivers, predators, knots = trial
    return Problem(web, terms, series, drivers).fit(predators, knots)


def _held_out(web: FoodWeb, terms: StoredScenario, series: str, like: Fit, runner: Runner) -> Message:
    """The same kind of fit without the last fifth of the years, against each series staying at its last value."""
    data = web.data_set(series)
    years = data.years - max(round(data.years / 5), 1)
    scorer = Scorer(web, data, years)
    later = ~scorer.scored & (scorer.counts > 0)[scorer.of] & (scorer.weights > 0)[scorer.of]
    later &= np.array([each.type != FORCED_CATCH for each in scorer.series])[scorer.of]
    if not later.any():
        return say("The last years hold too few observations to test the fit on.")
    problem = Problem(web, terms, series, like.drivers, years)
    fit = problem.fit(problem.ranked[: len(like.vulnerabilities)], len(like.knots), runner.report)
    last = np.ones(len(scorer.series))
    last[scorer.of[scorer.scored]] = scorer.observed[scorer.scored]
    misses = [scorer.misses(record)[0] for record in (problem.run(fit.vulnerabilities, fit.knots), problem.run({}))]
    fitted, unfitted, naive = (
        round(float(np.exp(np.sqrt(np.average(np.square(each[later]), weights=scorer.weights[scorer.of][later])))), 2)
        for each in (*misses, np.log(scorer.observed / last[scorer.of]))
    )
    return say(
        "Fitted without the years from {year}, the model misses their {count} observations by a factor of {fitted}. "
        "With v = 2 it misses by {unfitted}, and each series' last value by {naive}.",
        year=data.first_year + years,
        count=later.sum(),
        fitted=fitted,
        unfitted=unfitted,
        naive=naive,
    )


def _terms(web: FoodWeb, scenario: str | None) -> StoredScenario:
    require_known([scenario] if scenario else [], web.scenario_named)
    terms = terms_of(web, scenario or "2")
    effects = [effect for effect in terms.effects if not effect.shape.startswith(FIT)]
    return terms.replace(effects=effects, of_the_fit=(), any_setting=False)


def _is_driven(web: FoodWeb, terms: StoredScenario, series: str) -> bool:
    return bool(terms.efforts or driving_series(web.data_set(series)))


def _concluded(web: FoodWeb, terms: StoredScenario, series: str, fits: Sequence[Fit], test: Runner | None) -> Fits:
    best, *others = sorted(fits, key=lambda fit: fit.aicc)
    notes = [*terms.not_run, *web.data_set(series).not_run]
    if terms.links and not terms.fitted_to:
        own = float(score(web, series, terms.name)["ss"].sum())
        text = say(
            "With its own vulnerabilities, “{name}” has a sum of squares of {own}. This fit began again from v = 2, "
            "and has {ss}.",
            name=terms.name,
            own=round(own, 3),
            ss=round(best.ss, 3),
        )
        notes.append(text)
    if not _is_driven(web, terms, series):
        notes.append(say("Nothing here says how the fishing changed, so these data do not show what fishing does."))
    if best.at_bounds:
        notes.append(
            say(
                "These vulnerabilities ended at a bound, so the data do not pin them down: {groups}.",
                groups=listed(best.at_bounds),
            )
        )
    if not best.drivers:
        notes.append(say("The best fit leaves out the fishing, so these data do not show what fishing does."))
    if others:
        notes.append(say("Yearly points are not independent, so AICc flatters fits with many parameters."))
    if test:
        notes.append(_held_out(web, terms, series, next(fit for fit in (best, *others) if fit.drivers), test))
    return Fits(web, series, terms, (best, *others), tuple(notes))


def fit(
    web: FoodWeb,
    series: str,
    scenario: str | None = None,
    predators: int = 1,
    knots: int = 0,
    test: bool = True,
    runner: Runner = ALL_CORES,
) -> Fits:
    """From v = 2, on a stored scenario's other terms. The `test` fits again without the last fifth of the years."""
    problem = Problem(web, terms := _terms(web, scenario), series)
    limits.require_between(predators, 0, len(problem.predators), "predators")
    limits.require_between(knots, 0, min(MOST_PARAMETERS, web.data_set(series).years), "knots")
    if knots == 1:
        raise InputError(say("An anomaly needs at least two knots."))
    if problem.scorer.counting.sum() <= predators + knots + 1:
        raise NoAnswerError(
            say("{count} observations are too few for so many parameters.", count=problem.scorer.counting.sum())
        )
    found = problem.fit(
        problem.ranked[:predators] if predators else [], knots, runner.part(0, 0.5 if test else 1).report
    )
    return _concluded(web, terms, series, [found], runner.part(0.5, 1) if test else None)


def stepwise(
    web: FoodWeb, series: str, scenario: str | None = None, most: int | None = None, runner: Runner = ALL_CORES
) -> Fits:
    """Every mix of predators and knots, with the drivers and without, up to one less than the scored series."""
    terms, trials = _terms(web, scenario), list[Trial]()
    limits.require_between(most or 0, 0, MOST_PARAMETERS, "most")
    for drivers in (True, False)[: 1 + _is_driven(web, terms, series)]:
        scorer = (problem := Problem(web, terms, series, drivers)).scorer
        scored = len(np.unique(scorer.of[scorer.counting]))
        allowed = min(scored - 1, scorer.counting.sum() - 2, MOST_PARAMETERS if most is None else most)
        trials += [
            (drivers, problem.ranked[:count], knots)
            for count in range(min(max(allowed, 0), len(problem.ranked)) + 1)
            for knots in (0, *range(2, min(allowed - count, scorer.data.years) + 1))
        ]
    trials.sort(key=lambda trial: -len(trial[1]) - trial[2])  # the long ones first, so that no core is left waiting
    fits = list(runner.part(0, 0.95).map(partial(_tried, web, terms, series), trials))
    return _concluded(web, terms, series, fits[::-1], runner.part(0.95, 1))
