"""A stock model with sizes as a kind of Gear model."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from baraza.engine.changes import Facts, facts_of
from baraza.engine.compute.runner import Runner
from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import Simulator
from baraza.engine.gear.scenario import Scenario, require_stock_assumptions
from baraza.engine.gear.stocks.kind import BaseStockKind, TrackRecord
from baraza.engine.gear.stocks.lengths.projection import stocks_at, stocks_under
from baraza.engine.gear.stocks.lengths.ranges import DRAWN, MIDDLE, quantile_count
from baraza.engine.gear.stocks.lengths.simulator import SizedStocks
from baraza.engine.gear.studies.uncertainty import DrawnChanges, Ensemble, drawn_changes

SETTINGS = (MIDDLE, *DRAWN)
SIZES_RECORD = TrackRecord(range_held={1: 0.74, 5: 0.56, 10: 0.56}, change_found={1: 0.50, 5: 0.79, 10: 0.745})


class SizesKind(BaseStockKind):
    """Separate stocks in classes of length and two patches. A setting is one draw of all inputs from their ranges."""

    name = "sizes"
    knows_sizes = True
    usual_setting = MIDDLE

    @staticmethod
    def recognises(web: FoodWeb) -> bool:
        return web.has_sizes and web.groups[0].stock is not None

    def has_setting(self, name: str) -> bool:
        return name in SETTINGS

    def settings(self, asked: Sequence[str] = ()) -> tuple[str, ...]:
        require_known(asked, SETTINGS)
        return tuple(dict.fromkeys(asked)) or DRAWN

    def simulator(self, scenario: Scenario, monthly: bool = False) -> Simulator:
        self._require_runnable(scenario)
        settings = self.settings(scenario.settings)
        return SizedStocks(stocks_under(self.web, settings), settings)

    def ensemble(self, scenario: Scenario, draws: int, seed: int, runner: Runner) -> Ensemble:
        self._require_runnable(scenario)
        return self._ensemble_of(partial(_run_draws, self.web, scenario, seed), draws, runner)

    def _require_runnable(self, scenario: Scenario) -> None:
        require_stock_assumptions(scenario)
        if not self.web.gears:
            raise NoAnswerError(say("A model with sizes needs the catch of at least one gear."))

    def gear_facts(self) -> Facts:
        facts = super().gear_facts()
        return {
            gear.name: {**facts[gear.name], **facts_of(gear, ["type", "mesh_cm", "sizes"])} for gear in self.web.gears
        }


def _run_draws(web: FoodWeb, scenario: Scenario, seed: int, draws: range) -> DrawnChanges:
    generator = np.random.default_rng([seed, draws.start])
    quantiles = generator.random((len(web.groups), quantile_count(len(web.gears)), len(draws)))
    return drawn_changes(SizedStocks(stocks_at(web, quantiles), settings=None), scenario)
