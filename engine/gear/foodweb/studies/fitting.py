"""Vulnerabilities and a production anomaly, fitted to a data set by bounded least squares."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import scipy

from baraza.engine.compute.runner import checkpoint
from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.monthly.arrays import MonthlyResults
from baraza.engine.gear.foodweb.dynamics.monthly.building import HIGHEST_VULNERABILITY, Builder
from baraza.engine.gear.foodweb.dynamics.monthly.driving import drivers_of, hold_last
from baraza.engine.gear.foodweb.dynamics.monthly.running import run_and_record
from baraza.engine.gear.foodweb.dynamics.scoring import Scorer
from baraza.engine.gear.foodweb.dynamics.vulnerability import DEFAULT
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, StoredScenario
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Floats

# The bounds of the parameters: ln(v − 1) for a predator, and the logarithm of a knot.
LOWEST_LOG_V = math.log(1e-6)
HIGHEST_LOG_V = math.log(HIGHEST_VULNERABILITY - 1)
WIDEST_LOG_KNOT = 2.0
KNOT_SCALE = 0.1  # the optimiser's step in a knot, for a step of 1 in ln(v − 1)
NUDGE = 0.003  # for the finite differences: wide enough to cross a step of a mediation curve
MOST_STEPS = 60


@dataclass(frozen=True)
class Fit:
    """One fit of Ecosim to a data set.

    Attributes
    ----------
    vulnerabilities
        The fitted vulnerability of each predator, the most telling first. All others have 2.
    knots
        The multipliers on primary production at the evenly spaced knots of the anomaly, if there is one.
    drivers
        Whether the data's effort, F and forcing drove the run.
    ss
        The weighted sum of squares of ln(observed / predicted).
    n
        The number of observations that were scored.
    """

    vulnerabilities: Mapping[str, float]
    knots: tuple[float, ...]
    drivers: bool
    ss: float
    n: int

    @property
    def aicc(self) -> float:
        """Akaike's criterion for small samples (Hurvich and Tsai 1989). Lower is better.

        With k parameters, AICc = n ln(SS / n) + 2k + 2k (k + 1) / (n − k − 1).
        """
        k = len(self.vulnerabilities) + len(self.knots)
        if self.n <= k + 1:
            return math.inf
        return self.n * math.log(max(self.ss, 1e-300) / self.n) + 2 * k + 2 * k * (k + 1) / (self.n - k - 1)

    @property
    def at_bounds(self) -> list[str]:
        """The predators whose vulnerability is so far out that a further step would change nothing."""
        return [name for name, v in self.vulnerabilities.items() if not 1.001 < v < 1e4]


@lru_cache(64)
def _spline_weights(knots: int, months: int) -> Floats:
    """Return each knot's weight in a cubic spline with level ends, as [month, knot]."""
    knot_months = np.linspace(0, months - 1, knots)
    spline = scipy.interpolate.CubicSpline(knot_months, np.eye(knots), bc_type="clamped")
    return spline(range(months))


def anomaly(knots: Sequence[float], months: int) -> Floats:
    """Return each month's multiplier on primary production: a spline through evenly spaced knots, kept above 0."""
    if not len(knots):
        return np.ones(months)
    return np.maximum(_spline_weights(len(knots), months) @ knots, 1e-3)


def _from_parameters(predators: Sequence[str], parameters: Floats) -> tuple[dict[str, float], tuple[float, ...]]:
    """Return the vulnerabilities 1 + exp(p), and the knots exp(p − mean p), whose geometric mean is thus 1."""
    log_v = parameters[: len(predators)]
    log_knots = parameters[len(predators) :]
    vulnerabilities = dict(zip(predators, (1 + np.exp(log_v)).tolist(), strict=True))
    knots = np.exp(log_knots - np.mean(log_knots)).tolist() if len(log_knots) else []
    return vulnerabilities, tuple(knots)


class Problem:
    """A model's terms and a data set, ready to be run and fitted. With `years`, only so many are scored."""

    def __init__(
        self, web: FoodWeb, terms: StoredScenario, series: str, drivers: bool = True, years: int | None = None
    ) -> None:
        data = web.data_set(series)
        self.web = web
        self.is_driven = drivers
        self.builder = Builder(balance(web).require_balanced(), terms)
        self.scorer = Scorer(web, data, years)
        self.drivers = drivers_of(web, terms, data if drivers else None, data.years, stored_effort=drivers)
        self.scored_months = MONTHS * (years or data.years)
        self.predators = np.unique(self.builder.predator)
        if not self.scorer.counting.any():
            raise NoAnswerError(say("“{name}” has no observations to fit to.", name=series))

    def run(self, vulnerabilities: Mapping[str, float], knots: Sequence[float] = ()) -> MonthlyResults:
        """Run through the data, with these predators' vulnerabilities and 2 for the others, and with this anomaly."""
        by_predator = np.full(len(self.web.groups), DEFAULT)
        for name, vulnerability in vulnerabilities.items():
            by_predator[self.web.group_names.index(name)] = vulnerability
        drivers = self.drivers
        months = len(drivers.effort)
        if len(knots):
            shapes = drivers.shapes.copy()
            shapes[:, -1] = hold_last(anomaly(knots, self.scored_months), months)
            drivers = drivers._replace(shapes=shapes)
        web, state = self.builder.at_start(by_predator[self.builder.predator])
        return run_and_record(web, drivers, state, 0, months)

    def _sum_of_squares(self, vulnerabilities: Mapping[str, float]) -> float:
        return float(np.square(self.scorer.residuals(self.run(vulnerabilities))).sum())

    @cached_property
    def ranked(self) -> list[str]:
        """The predators, by how much the sum of squares moves when their v rises by 1%. The most comes first."""
        baseline = self._sum_of_squares({})
        names = [self.web.group_names[predator] for predator in self.predators]
        sensitivity = {name: abs(self._sum_of_squares({name: 1.01 * DEFAULT}) - baseline) for name in names}
        return sorted(names, key=lambda name: -sensitivity[name])

    def fit(self, predators: Sequence[str], knots: int, report: Callable[[float], None] = lambda share: None) -> Fit:
        """Fit one v for each predator and so many knots, from v = 2 and no anomaly. `report` hears the progress."""
        require_known(predators, self.web.group_names)
        steps = itertools.count()

        @lru_cache(2)
        def cached_residuals(parameters: tuple[float, ...]) -> Floats:
            checkpoint()
            vulnerabilities, levels = _from_parameters(predators, np.array(parameters))
            return self.scorer.residuals(self.run(vulnerabilities, levels))

        def residuals(parameters: Floats) -> Floats:
            return cached_residuals(tuple(parameters))

        def jacobian(parameters: Floats) -> Floats:
            report(1 - 0.85 ** next(steps))  # the number of steps is not known beforehand
            here = residuals(parameters)
            differences = [residuals(parameters + nudge) - here for nudge in NUDGE * np.eye(len(parameters))]
            return np.transpose(differences) / NUDGE

        counts = [len(predators), knots]
        best = np.zeros(sum(counts))
        best_residuals = residuals(best)
        if len(best):
            lower = np.repeat([LOWEST_LOG_V, -WIDEST_LOG_KNOT], counts)
            upper = np.repeat([HIGHEST_LOG_V, WIDEST_LOG_KNOT], counts)
            scale = np.repeat([1, KNOT_SCALE], counts)
            solved = scipy.optimize.least_squares(
                residuals, best, jacobian, (lower, upper), x_scale=scale, ftol=1e-4, xtol=1e-5, max_nfev=MOST_STEPS
            )
            best = solved.x
            best_residuals = solved.fun
        vulnerabilities, levels = _from_parameters(predators, best)
        ss = float(best_residuals @ best_residuals)
        return Fit(vulnerabilities, levels, self.is_driven, ss, len(best_residuals))
