"""How far a monthly run lies from a data set, as EwE scores it."""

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
from baraza.engine.values import Flags, Floats

YEARLY_MONTH = 5  # a yearly observation meets the end of this month


class Scorer:
    """Arrays are by observation. Only those before `until`, a year counted from 0, are scored."""

    def __init__(self, web: FoodWeb, data: DataSet, until: int | None = None) -> None:
        self.data, self.series = data, [each for each in data.series if each.type in SCORED]
        points = [(k, at, x) for k, each in enumerate(self.series) for at, x in enumerate(each.values) if x]
        self.of, self.point = np.array([point[:2] for point in points], np.int64).reshape(-1, 2).T
        self.observed = np.array([point[2] for point in points], float)
        self.month = self.point if data.monthly else MONTHS * self.point + YEARLY_MONTH - 1
        self.groups = np.array([web.group_names.index(each.target) for each in self.series], np.int64)
        self.group = self.groups[self.of]
        kind, weights = (np.array([getattr(x, field) for x in self.series], float) for field in ("type", "weight"))
        self.weights = weights if weights.any() else np.ones(len(weights))
        self.is_mortality, self.is_scaled = (kind == MORTALITY)[self.of], np.isin(kind, SCALED)
        self.is_catch = ~np.isin(kind, (BIOMASS, RELATIVE_BIOMASS, MORTALITY))[self.of]
        self.scored: Flags = self.month < MONTHS * (data.years if until is None else until)
        self.counts = np.bincount(self.of[self.scored], minlength=len(self.series))
        self.counting: Flags = self.scored & (self.weights[self.of] > 0)

    def predicted(self, record: MonthlyResults) -> Floats:
        biomass = record.biomass[self.month + (not self.data.monthly), self.group]
        found = np.where(self.is_catch, biomass * record.fishing[self.month, self.group], biomass)
        return np.where(self.is_mortality, record.loss[self.month, self.group] / biomass, found)

    def misses(self, record: MonthlyResults) -> tuple[Floats, Floats]:
        """Each observation's residual after scaling, and each series' ln q."""
        predicted = self.predicted(record)
        with np.errstate(all="ignore"):
            misses = np.where(self.is_catch & (predicted == 0), 0, np.log(self.observed / predicted))
        misses = np.nan_to_num(misses, nan=100, posinf=100, neginf=-100)  # of a run that broke down
        sums = np.bincount(self.of, misses * self.scored, len(self.series))
        log_q = self.is_scaled * sums / np.maximum(self.counts, 1)
        return misses - log_q[self.of], log_q

    def residuals(self, record: MonthlyResults) -> Floats:
        """Their squares sum to SS."""
        return (self.misses(record)[0] * np.sqrt(self.weights[self.of]))[self.counting]

    def table(self, record: MonthlyResults) -> pd.DataFrame:
        (misses, log_q), named = self.misses(record), [(x.name, x.type, x.target) for x in self.series]
        squares = np.bincount(self.of, np.square(misses) * self.scored, len(self.series)) * self.weights
        frame = pd.DataFrame(named, columns=["series", "type", "group"])
        return frame.assign(weight=self.weights, points=self.counts, log_q=log_q + 0.0, ss=squares)

    def curves(self, record: MonthlyResults) -> list[tuple[Floats, Floats]]:
        """For each series: times, and what the run gives for them on the series' own scale."""
        step, found = 1 if self.data.monthly else MONTHS, list[tuple[Floats, Floats]]()
        month = np.arange(0 if self.data.monthly else YEARLY_MONTH - 1, len(record.fishing), step)
        for k, log_q in enumerate(self.misses(record)[1]):
            group, kind = self.groups[k], self.series[k].type
            values = record.biomass[month + (not self.data.monthly), group]
            if kind not in (BIOMASS, RELATIVE_BIOMASS):
                values = (
                    record.loss[month, group] / values if kind == MORTALITY else values * record.fishing[month, group]
                )
            found.append((self.data.first_year + np.arange(len(month)) * step / MONTHS, values * np.exp(log_q)))
        return found
