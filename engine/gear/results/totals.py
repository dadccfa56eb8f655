"""Totals over all stocks or all gears, and the main stocks whose fall a total could hide."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results.verdicts import STABLE_BAND, Change, Span, Verdict, verdicts
from baraza.engine.values import Floats

MAIN_STOCK = 0.05  # the least share of the landings that makes a stock a main one
GRAVE_FALL = 0.5  # of any landed stock: a meeting is told, even if only one setting shows it


class Total(NamedTuple):
    """A sum over all stocks or gears, as a ratio to what it would be without the plan, with its verdict."""

    ratio: Span  # over today's, or over the same year with no change where the model drifts
    verdict: Verdict


class FallingStock(NamedTuple):
    """A main stock that falls or may fall, with its share of the catch and its change."""

    name: str
    share_of_catch: float
    change: Span
    is_sure: bool  # its verdict is a loss. Otherwise the settings disagree, and some show a fall


def _total(ratio_by_setting: Floats) -> Total:
    (row,) = verdicts(("total",), ratio_by_setting[:, None] - 1)
    return Total(Span.of(ratio_by_setting), row["verdict"])


def catch_shares(web: FoodWeb) -> Floats:
    """Each group's share of the model's landings, by weight. If nothing is landed, living groups count alike."""
    landed = web.by_group(web.gears, "landings").sum(axis=1)
    if not landed.any():
        landed = np.isin(web.group_names, target_groups(web)).astype(float)
    return landed / landed.sum()


def fish_in_the_water(outcome: Outcome) -> Total:
    """The mean of the stocks' relative sizes, each weighted by its share of the landings."""
    return _total(1 + outcome.biomass_change @ catch_shares(outcome.web))


def falling_main_stocks(outcome: Outcome) -> list[FallingStock]:
    """The main stocks that fall by over 10%, or may do so. The largest share of the landings comes first."""
    shares = catch_shares(outcome.web)
    least_share = min(MAIN_STOCK, shares.max())
    falling = []
    for row, share in zip(outcome.groups, shares.tolist(), strict=True):
        is_sure = row["verdict"] is Verdict.LOSES
        may_fall = row["verdict"] is Verdict.DEPENDS and row["lowest"] < -STABLE_BAND
        if share >= least_share and (is_sure or may_fall):
            change = Span(row["lowest"], row["change"], row["highest"])
            falling.append(FallingStock(row["name"], share, change, is_sure))
    return sorted(falling, key=lambda stock: -stock.share_of_catch)


def stocks_that(outcome: Outcome, verdict: Verdict) -> list[str]:
    """The landed stocks with this verdict."""
    targets = target_groups(outcome.web)
    return [row["name"] for row in outcome.groups if row["verdict"] is verdict and row["name"] in targets]


def stocks_that_may_halve(outcome: Outcome) -> list[Change]:
    """The landed stocks that fall by more than half in their worst setting, however small. The worst is first."""
    targets = target_groups(outcome.web)
    at_risk = [row for row in outcome.groups if row["name"] in targets and row["lowest"] < -GRAVE_FALL]
    return sorted(at_risk, key=lambda row: row["lowest"])


def landings(outcome: Outcome) -> Total:
    """The change in all gears' landings together. It has no verdict if nothing is landed today."""
    plan, against = outcome.in_year
    before = against.landed.sum(axis=-1)
    return _total(plan.landed.sum(axis=-1) / np.where(before > 0, before, np.nan))


def earnings_of_those_who_go_on(outcome: Outcome) -> Total:
    """The mean of the gears' relative earnings, weighted by their fishers, or else by the worth of their landings."""
    sizes = outcome.web.fishers
    if np.isnan(sizes).any():
        sizes = outcome.earnings.start.worth
    weights = sizes * outcome.effort
    ratios = 1 + np.nan_to_num(outcome.earnings_change)
    return _total(ratios @ weights / max(weights.sum(), 1e-9))


def totals_table(outcome: Outcome) -> pd.DataFrame:
    """total, verdict, lowest, middle, highest: each as a ratio to what the plan is set against."""
    totals = {
        "landings": landings(outcome),
        "fish_in_the_water": fish_in_the_water(outcome),
        "earnings_of_those_who_go_on": earnings_of_those_who_go_on(outcome),
    }
    rows = [(name, total.verdict.value, *total.ratio) for name, total in totals.items()]
    return pd.DataFrame(rows, columns=["total", "verdict", *Span._fields])
