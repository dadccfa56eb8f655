"""The stock model: Schaefer (1954) surplus production for each stock by itself, solved exactly year by year.

    dy/dt = r y (1 − L y − (1 − L) k)

y is the biomass over today's, L the depletion (today's biomass over the unfished), r the intrinsic growth rate, and k
the fishing mortality over today's. Today the stock is at rest, so today's fishing mortality is r (1 − L).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.errors import Message, say
from baraza.engine.gear.earnings import FisheryState, earnings_of
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import EVEN_SPAWNING, AgainstToday, Fishing, Run
from baraza.engine.gear.scenario import Scenario, require_stock_assumptions
from baraza.engine.gear.stocks.inputs import LEVELS, PACES
from baraza.engine.gear.stocks.raising import logbook_caveats
from baraza.engine.values import Floats

LEAVES_OUT = say(
    "Each stock is taken by itself. This leaves out who eats whom, the habitat, the size of the fish, and any trend "
    "under way today. It misses many falls, so little change does not mean safe."
)


def grow(depletion: Floats, growth_rate: Floats, pressure: Floats) -> tuple[Floats, Floats]:
    """Return each stock's biomass over today's, under Schaefer (1954) growth.

    Within a year the fishing is constant, so dy/dt = a y − b y² with a = r (1 − (1 − L) k) and b = r L. A year that
    starts at y then ends at y eᵃ / (1 + c y), where c = b (eᵃ − 1) / a. Its mean is ln(1 + c y) / b.

    Parameters
    ----------
    depletion
        L, as […, stock]: today's biomass as a share of the unfished biomass, from 0 to 1.
    growth_rate
        r, as […, stock]: the intrinsic growth rate, per year.
    pressure
        k, as [year, stock]: the fishing mortality as a multiple of today's.

    Returns
    -------
    at_year_end, year_mean
        Both as [year, …, stock].
    """
    years = len(pressure)
    between = (1,) * (depletion.ndim - 1)  # the axes of settings and draws
    pressure = pressure.reshape(years, *between, -1)
    net_rate = growth_rate * (depletion + (1 - depletion) * (1 - pressure))  # a
    density_dependence = growth_rate * depletion  # b
    mean_free_growth = np.divide(np.expm1(net_rate), net_rate, out=np.ones_like(net_rate), where=net_rate != 0)
    crowding = density_dependence * mean_free_growth  # c
    free_growth = np.exp(net_rate)

    biomass = np.ones((years + 1, *depletion.shape))
    for year in range(years):
        at_start = biomass[year]
        biomass[year + 1] = at_start * free_growth[year] / (1 + crowding[year] * at_start)
    year_mean = np.log1p(crowding * biomass[:-1]) / density_dependence
    return biomass[1:], year_mean


class StockRanges(NamedTuple):
    """The ranges of the two inputs that nobody has measured, as [low, middle or high, stock]."""

    depletion: Floats
    growth_rate: Floats


def spans(web: FoodWeb) -> StockRanges:
    """Return the ranges that follow from what people said of each stock."""
    depletion = []
    growth_rate = []
    for group in web.groups:
        if group.stock:
            depletion.append(group.stock.left_span(group.recall.quartiles if group.recall else None))
            growth_rate.append(group.stock.turnover_span())
    return StockRanges(np.transpose(depletion), np.transpose(growth_rate))


def _at_quantile(span: Floats, quantile: Floats) -> Floats:
    """Return the value that is low at a quantile of 0, the middle at 0.5 and high at 1, and linear between them."""
    low, middle, high = span
    half_width = np.where(quantile < 0.5, middle - low, high - middle)
    return middle + half_width * (2 * quantile - 1)


class SeparateStocks(AgainstToday):
    """The simulator of a stock model. `depletion` and `growth_rate` are [setting, draw if there are many, stock]."""

    def __init__(
        self, web: FoodWeb, scenario: Scenario, settings: Sequence[str], depletion: Floats, growth_rate: Floats
    ) -> None:
        require_stock_assumptions(scenario)
        self.web = web
        self.settings = settings
        self.depletion = depletion
        self.growth_rate = growth_rate
        self.biomass = np.ones(len(web.groups))
        self.caught = web.by_group(web.gears, "landings") + web.by_group(web.gears, "discards")
        # [stock, gear]: a gear's share of a stock's catch is its share of the fishing mortality.
        self.catch_shares = self.caught / np.maximum(self.caught.sum(axis=1, keepdims=True), 1e-300)
        # [month, gear]: a gear without a season fishes evenly through the year.
        seasons = np.array([gear.season or [1] * MONTHS for gear in web.gears], float).reshape(-1, MONTHS).T
        self.month_shares = seasons / np.maximum(seasons.sum(axis=0), 1e-300)

    @classmethod
    def under(cls, web: FoodWeb, scenario: Scenario, settings: Sequence[str]) -> "SeparateStocks":
        """Return the simulator for settings such as "low-fast", which put all stocks at one end of their ranges."""
        levels = []
        paces = []
        for setting in settings:
            level, pace = setting.split("-")
            levels.append(LEVELS.index(level))
            paces.append(PACES.index(pace))
        ranges = spans(web)
        return cls(web, scenario, settings, ranges.depletion[levels], ranges.growth_rate[paces])

    @classmethod
    def drawn(cls, web: FoodWeb, scenario: Scenario, quantiles: Floats) -> "SeparateStocks":
        """Return the simulator for random draws, in which each stock is as often under its middle as over it.

        `quantiles` is [draw, depletion or growth rate, stock], from 0 to 1. Growth rates are drawn on a log scale.
        """
        ranges = spans(web)
        depletion = _at_quantile(ranges.depletion, quantiles[None, :, 0])
        growth_rate = np.exp(_at_quantile(np.log(ranges.growth_rate), quantiles[None, :, 1]))
        return cls(web, scenario, ["drawn"], depletion, growth_rate)

    def trips(self, fishing: Fishing) -> Floats:
        """Return the trips over today's. Closed months take their share of a gear's season, unless the trips move."""
        if fishing.season is None:
            return fishing.effort
        trips_move = fishing.season.max(axis=0) > 1
        share_in_open_months = (self.month_shares * fishing.season).sum(axis=0)
        share_kept = np.where(trips_move, 1, share_in_open_months)
        return np.vstack([fishing.effort[:1], fishing.effort[1:] * share_kept])

    def _grown(self, trips: Floats) -> tuple[Floats, Floats]:
        pressure = 1 + (trips - 1) @ self.catch_shares.T
        return grow(self.depletion, self.growth_rate, pressure)

    def runs(self, fishing: Fishing) -> dict[str, Run]:
        """Return each setting's biomass and catch over the years under this fishing, by the setting's name."""
        trips = self.trips(fishing)
        at_year_end, year_mean = self._grown(trips)
        catch = year_mean * (trips @ self.caught.T)[:, None]
        return {
            setting: Run(at_year_end[:, index], year_mean[:, index], catch[:, index])
            for index, setting in enumerate(self.settings)
        }

    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        """Return the fishery's state in one year under this fishing, for each setting."""
        trips = self.trips(fishing)[: year + 1]
        at_year_end, year_mean = self._grown(trips)
        state = earnings_of(self.web).standing(at_year_end[-1], year_mean[-1], trips[-1])
        return state._replace(people=fishing.effort[year])

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        caveats = [LEAVES_OUT, *logbook_caveats(self.web)]
        if fishing.season is not None:
            caveats.append(EVEN_SPAWNING)
        return tuple(caveats)
