"""Which fit to believe: the stepwise search, the near-best fits as settings, and a test on later years."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import InputError, Message, NoAnswerError, listed, require_known, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.monthly.driving import driving_series
from baraza.engine.gear.foodweb.dynamics.monthly.running import MonthlyRun, terms_of
from baraza.engine.gear.foodweb.dynamics.scoring import Scorer
from baraza.engine.gear.foodweb.ecosim_inputs import FORCED_CATCH, MONTHS, Effect, Link, Shape, StoredScenario
from baraza.engine.gear.foodweb.studies.fitting import Fit, Problem, anomaly
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats

NEAR = 10.0  # a fit within so much AICc of the best is near it
MOST_KEPT = 4
MOST_PARAMETERS = 60
FIT = "fit-"  # begins the name of a fit that is kept as a setting


class Trial(NamedTuple):
    """What one fit of the stepwise search estimates."""

    drivers: bool
    predators: Sequence[str]
    knots: int

    @property
    def parameters(self) -> int:
        """How many values it estimates."""
        return len(self.predators) + self.knots


def scorer_and_run(web: FoodWeb, series: str, setting: str) -> tuple[Scorer, MonthlyRun]:
    """Return the scorer of a data set, and the run through that data set under one setting."""
    setting = web.kind.settings([setting])[0]
    scenario = Scenario(series=series, years=1)
    scorer = Scorer(web, web.data_set(series))
    run = MonthlyRun(balance(web).require_balanced(), scenario, setting, terms_of(web, setting))
    return scorer, run


def score(web: FoodWeb, series: str, setting: str = "2") -> pd.DataFrame:
    """Return how far Ecosim lies from each time series of a data set, by EwE's sum of squares.

    SS = Σ weight × (ln(observed / predicted) − ln q)² (Christensen and Walters 2004). In a relative series ln q is
    the mean of ln(observed / predicted), and in the others 0. A yearly observation meets the end of May.

    Parameters
    ----------
    web
        A food web with a data set: see `with_data_set`.
    series
        The data set's name.
    setting
        The name of a stored scenario, or a vulnerability setting such as "2" or "tl".

    Returns
    -------
    pandas.DataFrame
        A row for each scored `series`: its `type` by EwE's number, its `group`, its `weight`, its number of `points`,
        its `log_q`, and its part `ss` of the sum of squares.

    Raises
    ------
    InputError
        If the data set or the setting is not known.
    BalanceError
        If the food web does not balance.
    """
    scorer, run = scorer_and_run(web, series, setting)
    return scorer.table(run.history)


@dataclass(frozen=True)
class Fits:
    """The fits of one model to one data set.

    Attributes
    ----------
    web
        The food web.
    series
        The data set's name.
    terms
        The Ecosim scenario whose other terms the fits keep.
    fits
        The fits, the lowest AICc first.
    notes
        Sentences on how far to trust them.
    """

    web: FoodWeb
    series: str
    terms: StoredScenario
    fits: tuple[Fit, ...]
    notes: tuple[Message, ...]

    def table(self) -> pd.DataFrame:
        """Return a row for each fit, the best first.

        Returns
        -------
        pandas.DataFrame
            The numbers of fitted `predators` and `knots`, the sum of squares `ss`, the number `n` of observations,
            `aicc`, whether the data's `drivers` drove the run, and the predators' `names` and `vulnerabilities`.
        """
        rows = []
        for fit in self.fits:
            names = listed(fit.vulnerabilities)
            values = listed(f"{v:.8g}" for v in fit.vulnerabilities.values())
            rows.append((len(fit.vulnerabilities), len(fit.knots), fit.ss, fit.n, fit.aicc, fit.drivers, names, values))
        return pd.DataFrame(
            rows, columns=["predators", "knots", "ss", "n", "aicc", "drivers", "names", "vulnerabilities"]
        )

    @property
    def near_best(self) -> list[Fit]:
        """The best two fits with the drivers, and up to two more within 10 of the best AICc.

        Yearly points are not independent, so the second best is kept however far it is.
        """
        driven = [fit for fit in self.fits if fit.drivers][:MOST_KEPT]
        return [fit for rank, fit in enumerate(driven) if rank < 2 or fit.aicc <= driven[0].aicc + NEAR]

    def as_settings(self) -> tuple[FoodWeb, tuple[str, ...]]:
        """Store the near-best fits in the model as scenarios, in place of any earlier fits.

        Returns
        -------
        tuple
            A copy of the food web, and the fits' names, such as "fit-1", for a scenario's `settings`.
        """
        web = self.web
        data = web.data_set(self.series)
        scenarios = [stored for stored in web.scenarios if not stored.name.startswith(FIT)]
        shapes = [shape for shape in web.shapes if not shape.name.startswith(FIT)]
        plants = [group.name for group in web.groups if not (group.detritus or group.eats)]
        diets = {group.name: group.diet for group in web.groups}
        said_elsewhere = (*self.terms.not_run, *data.not_run)
        notes = [note for note in self.notes if note not in said_elsewhere]
        notes.append(say("Fits to the same data lean the same way, so their agreement is no confidence."))
        names = []
        for rank, fit in enumerate(self.near_best, 1):
            name = f"{FIT}{rank}"
            names.append(name)
            links = []
            for predator, vulnerability in fit.vulnerabilities.items():
                links += [Link(predator=predator, prey=prey, vulnerability=vulnerability) for prey in diets[predator]]
            effects = list(self.terms.effects)
            if fit.knots:
                production = anomaly(fit.knots, MONTHS * data.years)
                shapes.append(Shape(name=name, values=production.round(7).tolist()))
                effects += [Effect(shape=name, kind="production", predator=plant, prey=plant) for plant in plants]
            scenarios.append(
                self.terms.replace(name=name, links=links, effects=effects, fitted_to=self.series, of_the_fit=notes)
            )
        return web.replace(scenarios=scenarios, shapes=shapes), tuple(names)


def _fit_trial(web: FoodWeb, terms: StoredScenario, series: str, trial: Trial) -> Fit:
    return Problem(web, terms, series, trial.drivers).fit(trial.predators, trial.knots)


def _hold_out_test(web: FoodWeb, terms: StoredScenario, series: str, like: Fit, runner: Runner) -> Message:
    """Make the same kind of fit without the last fifth of the years, and say how well it predicts those.

    Beside it stand the model with v = 2, and each series staying at its last value.
    """
    data = web.data_set(series)
    years = data.years - max(round(data.years / 5), 1)
    scorer = Scorer(web, data, years)
    is_forced = np.array([observed.type == FORCED_CATCH for observed in scorer.series], bool)
    is_testable = (scorer.counts > 0) & (scorer.weights > 0) & ~is_forced
    held_out = ~scorer.scored & is_testable[scorer.of]
    if not held_out.any():
        return say("The last years hold too few observations to test the fit on.")

    def error_factor(residuals: Floats) -> float:
        """Return exp of the weighted root mean square of the held-out residuals."""
        mean_square = np.average(np.square(residuals[held_out]), weights=scorer.weights[scorer.of][held_out])
        return round(float(np.exp(np.sqrt(mean_square))), 2)

    problem = Problem(web, terms, series, like.drivers, years)
    fit = problem.fit(problem.ranked[: len(like.vulnerabilities)], len(like.knots), runner.report)
    fitted_run = problem.run(fit.vulnerabilities, fit.knots)
    unfitted_run = problem.run({})
    last_value = np.ones(len(scorer.series))
    last_value[scorer.of[scorer.scored]] = scorer.observed[scorer.scored]  # a later one overwrites an earlier
    return say(
        "Fitted without the years from {year}, the model misses their {count} observations by a factor of {fitted}. "
        "With v = 2 it misses by {unfitted}, and each series' last value by {naive}.",
        year=data.first_year + years,
        count=held_out.sum(),
        fitted=error_factor(scorer.misfit(fitted_run).residuals),
        unfitted=error_factor(scorer.misfit(unfitted_run).residuals),
        naive=error_factor(np.log(scorer.observed / last_value[scorer.of])),
    )


def _terms_to_keep(web: FoodWeb, scenario: str | None) -> StoredScenario:
    """Return the stored scenario without an earlier fit's anomaly, or else the plain terms of the yearly runs."""
    if scenario:
        require_known([scenario], web.scenario_named)
    terms = terms_of(web, scenario or "2")
    effects = [effect for effect in terms.effects if not effect.shape.startswith(FIT)]
    return terms.replace(effects=effects, of_the_fit=(), any_setting=False)


def _has_drivers(web: FoodWeb, terms: StoredScenario, series: str) -> bool:
    return bool(terms.efforts or driving_series(web.data_set(series)))


def _ranked_with_notes(
    web: FoodWeb, terms: StoredScenario, series: str, fits: Sequence[Fit], test_runner: Runner | None
) -> Fits:
    """Rank the fits by AICc, and say how far to trust them. With a `test_runner`, the hold-out test is run too."""
    ranked = sorted(fits, key=lambda fit: fit.aicc)
    best = ranked[0]
    notes = [*terms.not_run, *web.data_set(series).not_run]
    if terms.links and not terms.fitted_to:
        stored_ss = float(score(web, series, terms.name)["ss"].sum())
        notes.append(
            say(
                "With its own vulnerabilities, “{name}” has a sum of squares of {own}. This fit began again from "
                "v = 2, and has {ss}.",
                name=terms.name,
                own=round(stored_ss, 3),
                ss=round(best.ss, 3),
            )
        )
    if not _has_drivers(web, terms, series):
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
    if len(ranked) > 1:
        notes.append(say("Yearly points are not independent, so AICc flatters fits with many parameters."))
    if test_runner:
        best_driven = next(fit for fit in ranked if fit.drivers)
        notes.append(_hold_out_test(web, terms, series, best_driven, test_runner))
    return Fits(web, series, terms, tuple(ranked), tuple(notes))


def fit(
    web: FoodWeb,
    series: str,
    scenario: str | None = None,
    predators: int = 1,
    knots: int = 0,
    test: bool = True,
    runner: Runner = ALL_CORES,
) -> Fits:
    """Fit Ecosim's vulnerabilities, and an anomaly in primary production, to a data set.

    The fit starts from v = 2, and ranks the predators by what 1% more v does to the sum of squares of `score`. It
    then fits ln(v − 1) for the first ones by bounded least squares, with one v for all of a predator's prey.

    Parameters
    ----------
    web
        A food web with a data set: see `with_data_set`.
    series
        The data set's name.
    scenario
        The stored scenario whose other terms are kept, such as feeding time and forcing. None uses no such terms.
    predators
        How many predators get a vulnerability of their own.
    knots
        How many knots the spline on primary production has: 0 for none, or else 2 or more.
    test
        Whether to fit again without the last fifth of the years, and note how well that predicts them.
    runner
        Hears the progress, and can stop the work.

    Returns
    -------
    Fits
        The one fit, with notes on how far to trust it. Its `as_settings` stores the fit in the model.

    Raises
    ------
    InputError
        If a name is not known, or `predators` or `knots` is out of range.
    NoAnswerError
        If there are too few observations for so many parameters.
    BalanceError
        If the food web does not balance.
    """
    terms = _terms_to_keep(web, scenario)
    problem = Problem(web, terms, series)
    limits.require_between(predators, 0, len(problem.predators), "predators")
    limits.require_between(knots, 0, min(MOST_PARAMETERS, web.data_set(series).years), "knots")
    if knots == 1:
        raise InputError(say("An anomaly needs at least two knots."))
    observations = problem.scorer.counting.sum()
    if observations <= predators + knots + 1:
        raise NoAnswerError(say("{count} observations are too few for so many parameters.", count=observations))
    chosen = problem.ranked[:predators] if predators else []
    fit_runner = runner.part(0, 0.5 if test else 1)
    fitted = problem.fit(chosen, knots, fit_runner.report)
    test_runner = runner.part(0.5, 1) if test else None
    return _ranked_with_notes(web, terms, series, [fitted], test_runner)


def _trials(problem: Problem, most_parameters: int) -> list[Trial]:
    """List every mix of the first predators and of knots that the data can bear."""
    scorer = problem.scorer
    scored_series = len(np.unique(scorer.of[scorer.counting]))
    observations = scorer.counting.sum()
    allowed = max(min(scored_series - 1, observations - 2, most_parameters), 0)
    trials = []
    for predators in range(min(allowed, len(problem.ranked)) + 1):
        most_knots = min(allowed - predators, scorer.data.years)
        for knots in (0, *range(2, most_knots + 1)):
            trials.append(Trial(problem.is_driven, problem.ranked[:predators], knots))
    return trials


def stepwise(
    web: FoodWeb, series: str, scenario: str | None = None, most: int | None = None, runner: Runner = ALL_CORES
) -> Fits:
    """Make a `fit` with every mix of predators and knots, and rank them by AICc (after Scott and others 2016).

    Each mix is tried with the data's drivers and without. The number of parameters stops at one less than the number
    of scored series. The best mix with the drivers is then tested on the last fifth of the years.

    Parameters
    ----------
    web
        A food web with a data set: see `with_data_set`.
    series
        The data set's name.
    scenario
        The stored scenario whose other terms are kept, such as feeding time and forcing. None uses no such terms.
    most
        The most parameters in one fit, up to 60.
    runner
        Shares the fits among the cores, hears the progress, and can stop the work.

    Returns
    -------
    Fits
        All the fits, the lowest AICc first. Its `as_settings` stores the near-best ones in the model.

    Raises
    ------
    InputError
        If a name is not known, or `most` is out of range.
    NoAnswerError
        If the data set has no observations.
    BalanceError
        If the food web does not balance.
    """
    terms = _terms_to_keep(web, scenario)
    most_parameters = MOST_PARAMETERS if most is None else most
    limits.require_between(most_parameters, 0, MOST_PARAMETERS, "most")
    trials = _trials(Problem(web, terms, series, drivers=True), most_parameters)
    if _has_drivers(web, terms, series):
        trials += _trials(Problem(web, terms, series, drivers=False), most_parameters)
    trials.sort(key=lambda trial: -trial.parameters)  # the long ones first, so that no core is left waiting
    fits = list(runner.part(0, 0.95).map(partial(_fit_trial, web, terms, series), trials))
    fits.reverse()  # so that, of two with the same AICc, the simpler one ranks first
    return _ranked_with_notes(web, terms, series, fits, runner.part(0.95, 1))
