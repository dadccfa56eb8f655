"""Vulnerabilities and a production anomaly, fitted to a data set by bounded least squares."""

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
from baraza.engine.gear.foodweb.dynamics.monthly.driving import drivers_of, held
from baraza.engine.gear.foodweb.dynamics.monthly.running import recorded
from baraza.engine.gear.foodweb.dynamics.scoring import Scorer
from baraza.engine.gear.foodweb.dynamics.vulnerability import DEFAULT
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS, StoredScenario
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Floats

LOWEST, HIGHEST = math.log(1e-6), math.log(HIGHEST_VULNERABILITY - 1)  # of ln(v − 1)
WIDEST_KNOT = 2.0
NUDGE = 0.003  # wide enough to cross a step of a mediation curve
MOST_STEPS = 60


@dataclass(frozen=True)
class Fit:
    vulnerabilities: Mapping[str, float]  # by predator, the most telling first
    knots: tuple[float, ...]
    drivers: bool  # whether the data's effort, F and forcing drove it
    ss: float
    n: int

    @property
    def aicc(self) -> float:
        k = len(self.vulnerabilities) + len(self.knots)
        if self.n <= k + 1:
            return math.inf
        return self.n * math.log(max(self.ss, 1e-300) / self.n) + 2 * k + 2 * k * (k + 1) / (self.n - k - 1)

    @property
    def at_bounds(self) -> list[str]:
        """So far out that a further step would change nothing."""
        return [name for name, v in self.vulnerabilities.items() if not 1.001 < v < 1e4]


@lru_cache(64)
def _spline(knots: int, months: int) -> Floats:
    """[month, knot]: cubic, with level ends."""
    return scipy.interpolate.CubicSpline(np.linspace(0, months - 1, knots), np.eye(knots), bc_type="clamped")(
        range(months)
    )


def anomaly(knots: Sequence[float], months: int) -> Floats:
    return np.maximum(_spline(len(knots), months) @ knots, 1e-3) if len(knots) else np.ones(months)


class Problem:
    """A model's terms and a data set, of which only the first `years` are scored."""

    def __init__(
        self, web: FoodWeb, terms: StoredScenario, series: str, drivers: bool = True, years: int | None = None
    ) -> None:
        data, self.web, self.is_driven = web.data_set(series), web, drivers
        self.builder, self.scorer = Builder(balance(web).require_balanced(), terms), Scorer(web, data, years)
        self.drivers = drivers_of(web, terms, data if drivers else None, data.years, drivers)
        self.months, self.predators = MONTHS * (years or data.years), np.unique(self.builder.predator)
        if not self.scorer.counting.any():
            raise NoAnswerError(say("“{name}” has no observations to fit to.", name=series))

    def run(self, vulnerabilities: Mapping[str, float], knots: Sequence[float] = ()) -> MonthlyResults:
        by_predator, drivers = np.full(len(self.web.groups), DEFAULT), self.drivers
        by_predator[[*map(self.web.group_names.index, vulnerabilities)]] = [*vulnerabilities.values()]
        if len(knots):
            drivers = drivers._replace(shapes=drivers.shapes.copy())
            drivers.shapes[:, -1] = held(anomaly(knots, self.months), len(drivers.shapes))
        web, state = self.builder.at_start(by_predator[self.builder.predator])
        return recorded(web, drivers, state, 0, len(drivers.effort))

    def _ss(self, vulnerabilities: Mapping[str, float]) -> float:
        return float(np.square(self.scorer.residuals(self.run(vulnerabilities))).sum())

    @cached_property
    def ranked(self) -> list[str]:
        """The predators, by how much SS moves when their v rises by 1%."""
        start, names = self._ss({}), [self.web.group_names[k] for k in self.predators]
        return sorted(names, key=lambda name: -abs(self._ss({name: 1.01 * DEFAULT}) - start))

    def fit(self, predators: Sequence[str], knots: int, heard: Callable[[float], None] = lambda share: None) -> Fit:
        require_known(predators, self.web.group_names)
        count, steps = len(predators), iter(range(10**9))

        def values(x: Floats) -> tuple[dict[str, float], tuple[float, ...]]:
            levels = np.exp(x[count:] - np.mean(x[count:])).tolist() if knots else []
            return dict(zip(predators, (1 + np.exp(x[:count])).tolist(), strict=True)), tuple(levels)

        @lru_cache(2)
        def residuals(x: tuple[float, ...]) -> Floats:
            checkpoint()
            return self.scorer.residuals(self.run(*values(np.array(x))))

        def slopes(x: Floats) -> Floats:
            heard(1 - 0.85 ** next(steps))
            here = residuals(tuple(x))
            return np.transpose([residuals(tuple(x + step)) - here for step in NUDGE * np.eye(len(x))]) / NUDGE

        best = np.zeros(count + knots)
        found = residuals(tuple(best))
        if len(best):
            low, high, scale = (
                np.repeat(pair, [count, knots]) for pair in ((LOWEST, -WIDEST_KNOT), (HIGHEST, WIDEST_KNOT), (1, 0.1))
            )
            solved = scipy.optimize.least_squares(
                lambda x: residuals(tuple(x)),
                best,
                slopes,
                (low, high),
                x_scale=scale,
                ftol=1e-4,
                xtol=1e-5,
                max_nfev=MOST_STEPS,
            )
            best, found = solved.x, solved.fun
        return Fit(*values(best), self.is_driven, float(found @ found), len(found))
