"""A stock model as a kind of Gear model: each stock grows by itself, and there are no diets."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from baraza.engine.changes import Facts, facts_of
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import require_known, say
from baraza.engine.gear.kind import Kind
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.inputs import MIDDLE, STOCK_SETTINGS
from baraza.engine.gear.stocks.logistic import SeparateStocks
from baraza.engine.gear.stocks.raising import fleet_of
from baraza.engine.gear.studies.uncertainty import DrawnChanges, Ensemble, drawn_changes, joined_draws, pieces


class TrackRecord(NamedTuple):
    """How a stock model did against published food webs, by years from now. docs/validation.md has the method."""

    range_held: dict[int, float]  # how often the range of a trip's catch held the food web's answer
    change_found: dict[int, float]  # how often a change of over 10% there was one here too


LOGISTIC_RECORD = TrackRecord(range_held={1: 0.72, 5: 0.54, 10: 0.48}, change_found={1: 0.75, 5: 0.90, 10: 0.81})


class BaseStockKind(Kind):
    """What the stock models share: catches in tonnes, effort in fisher-days, and stocks that are drawn one by one."""

    counts_days = True

    def gear_facts(self) -> Facts:
        return {gear.name: fleet_of(gear)._asdict() | facts_of(gear, ["picture"]) for gear in self.web.gears}

    def catch_columns(self) -> dict[str, tuple[str, float]]:
        return {"landings": ("tonnes", 1.0), "prices": ("kg_price", 1 / 1000)}

    def _ensemble_of(self, run_draws: Callable[[range], DrawnChanges], draws: int, runner: Runner) -> Ensemble:
        drawn = joined_draws(list(runner.map(run_draws, pieces(draws))))
        note = say("Each stock is drawn by itself within its ranges. Catches and prices are not varied.")
        return Ensemble(self.web, ("drawn",), drawn.changes, rejected=0, notes=(note,), pays=drawn.profitable)


class StockKind(BaseStockKind):
    """Separate stocks with Schaefer growth. A setting pairs a level of depletion with a growth rate."""

    name = "stocks"
    usual_setting = MIDDLE

    @staticmethod
    def recognises(web: FoodWeb) -> bool:
        return web.groups[0].stock is not None and not web.has_sizes

    def has_setting(self, name: str) -> bool:
        return name in STOCK_SETTINGS

    def settings(self, asked: Sequence[str] = ()) -> tuple[str, ...]:
        require_known(asked, STOCK_SETTINGS)
        return tuple(dict.fromkeys(asked)) or STOCK_SETTINGS

    def simulator(self, scenario: Scenario, monthly: bool = False) -> SeparateStocks:
        return SeparateStocks.under(self.web, scenario, self.settings(scenario.settings))

    def ensemble(self, scenario: Scenario, draws: int, seed: int, runner: Runner) -> Ensemble:
        return self._ensemble_of(partial(_run_draws, self.web, scenario, seed), draws, runner)


def _run_draws(web: FoodWeb, scenario: Scenario, seed: int, draws: range) -> DrawnChanges:
    generator = np.random.default_rng([seed, draws.start])
    quantiles = generator.random((len(draws), 2, len(web.groups)))
    return drawn_changes(SeparateStocks.drawn(web, scenario, quantiles), scenario)
