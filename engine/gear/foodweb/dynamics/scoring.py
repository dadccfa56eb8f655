"""How far a monthly run lies from a data set, as EwE scores it (Christensen and Walters 2004).

The sum of squares is SS = Σ weight × (ln(observed / predicted) − ln q)², over all positive observations. In a relative
series ln q is the mean of ln(observed / predicted), so that only its shape counts. In the others it is 0.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.gear.foodweb.dynamics.monthly.arrays import MonthlyResults
from baraza.engine.gear.foodweb.ecosim_inputs import (
    BIOMASS,
    MONTHS,
    MORTALITY,
    RELATIVE_BIOMASS,
    SCALED,
    SCORED,
    DataSet,
)
from baraza.engine.gear.model import FoodWeb
from baraza.engine.values import Flags, Floats, Ints

YEARLY_MONTH = 5  # a yearly observation meets the end of this month
BROKEN_RUN_RESIDUAL = 100


class Misfit(NamedTuple):
    """A run's log residuals, and ln q, the log of the factor that scales each series to the run."""

    residuals: Floats  # by observation: ln(observed / predicted) − ln q
    log_q: Floats  # by series


class Scorer:
    """Sets runs against one data set. Only the observations before `until`, a year counted from 0, are scored.

    Attributes
    ----------
    series
        The series that are observations, and not only drivers.
    groups, weights, counts
        By series: its group, its weight, and how many of its observations are scored.
    of, point, month, observed
        By observation: its series, its position in that, its month of the run, and its value.
    scored, counting
        By observation: whether it is before `until`, and whether it has a weight too.
    """

    def __init__(self, web: FoodWeb, data: DataSet, until: int | None = None) -> None:
        self.data = data
        self.series = [series for series in data.series if series.type in SCORED]
        self.groups = np.array([web.group_names.index(series.target) for series in self.series], np.int64)
        weights = np.array([series.weight for series in self.series], float)
        self.weights = weights if weights.any() else np.ones(len(weights))
        types = np.array([series.type for series in self.series], float)
        self.is_scaled = np.isin(types, SCALED)

        series_numbers = []
        points = []
        observed = []
        for number, series in enumerate(self.series):
            for point, value in enumerate(series.values):
                if value:
                    series_numbers.append(number)
                    points.append(point)
                    observed.append(value)
        self.of = np.array(series_numbers, np.int64)
        self.point = np.array(points, np.int64)
        self.observed = np.array(observed, float)
        self.month = self.point if data.monthly else MONTHS * self.point + YEARLY_MONTH - 1
        self.group = self.groups[self.of]
        self.is_mortality = (types == MORTALITY)[self.of]
        self.is_catch = ~np.isin(types, (BIOMASS, RELATIVE_BIOMASS, MORTALITY))[self.of]

        scored_years = data.years if until is None else until
        self.scored: Flags = self.month < MONTHS * scored_years
        self.counts = np.bincount(self.of[self.scored], minlength=len(self.series))
        self.counting: Flags = self.scored & (self.weights[self.of] > 0)

    def _biomass(self, record: MonthlyResults, month: Ints, group: Ints) -> Floats:
        """Return the biomass that observations meet: at the month's start if they are monthly, and else at its end."""
        row = month if self.data.monthly else month + 1
        return record.biomass[row, group]

    def _sum_by_series(self, values: Floats) -> Floats:
        """Sum over each series' scored observations."""
        return np.bincount(self.of, np.where(self.scored, values, 0.0), len(self.series)).astype(float)

    def predicted(self, record: MonthlyResults) -> Floats:
        """Return what the run gives for each observation: biomass B, catch B F, or total mortality Z = loss / B."""
        biomass = self._biomass(record, self.month, self.group)
        catch = biomass * record.fishing[self.month, self.group]
        mortality = record.loss[self.month, self.group] / biomass
        return np.where(self.is_mortality, mortality, np.where(self.is_catch, catch, biomass))

    def misfit(self, record: MonthlyResults) -> Misfit:
        """Return the residuals without their weights. A catch in a month without fishing has none."""
        predicted = self.predicted(record)
        with np.errstate(all="ignore"):
            log_ratio = np.where(self.is_catch & (predicted == 0), 0, np.log(self.observed / predicted))
        worst = BROKEN_RUN_RESIDUAL
        log_ratio = np.nan_to_num(log_ratio, nan=worst, posinf=worst, neginf=-worst)
        mean_log_ratio = self._sum_by_series(log_ratio) / np.maximum(self.counts, 1)
        log_q = np.where(self.is_scaled, mean_log_ratio, 0.0)
        return Misfit(log_ratio - log_q[self.of], log_q)

    def residuals(self, record: MonthlyResults) -> Floats:
        """Return the weighted residuals of the observations that count. Their squares sum to SS."""
        weighted = self.misfit(record).residuals * np.sqrt(self.weights[self.of])
        return weighted[self.counting]

    def table(self, record: MonthlyResults) -> pd.DataFrame:
        """Return a row for each series, with its weight, its number of points, its ln q and its part of SS."""
        misfit = self.misfit(record)
        ss = self._sum_by_series(np.square(misfit.residuals)) * self.weights
        rows = [(series.name, series.type, series.target) for series in self.series]
        frame = pd.DataFrame(rows, columns=["series", "type", "group"])
        return frame.assign(weight=self.weights, points=self.counts, log_q=misfit.log_q, ss=ss)

    def curves(self, record: MonthlyResults) -> list[tuple[Floats, Floats]]:
        """Return, for each series, times in calendar years and what the run gives then, on the series' own scale."""
        first_month = 0 if self.data.monthly else YEARLY_MONTH - 1
        step = 1 if self.data.monthly else MONTHS
        month = np.arange(first_month, len(record.fishing), step)
        times = self.data.first_year + np.arange(len(month)) * step / MONTHS
        curves: list[tuple[Floats, Floats]] = []
        for series, group, log_q in zip(self.series, self.groups, self.misfit(record).log_q, strict=True):
            biomass = self._biomass(record, month, group)
            if series.type in (BIOMASS, RELATIVE_BIOMASS):
                predicted = biomass
            elif series.type == MORTALITY:
                predicted = record.loss[month, group] / biomass
            else:
                predicted = biomass * record.fishing[month, group]
            curves.append((times, predicted * np.exp(log_q)))
        return curves
