"""The stock model: dy/dt = r y (1 − L y − (1 − L) k), solved exactly year by year.

y is a stock over its size today, L the share of the unfished stock that is left, r its turnover, and k the fishing
on it over today's.
"""

from collections.abc import Sequence

import numpy as np

from baraza.engine.errors import InputError, Message, listed, say
from baraza.engine.gear.earnings import FisheryState, earnings_of
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import EVEN_SPAWNING, AgainstToday, Fishing, Run
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.inputs import LEVELS, PACES
from baraza.engine.values import Floats

LEAVES_OUT = say(
    "Each stock is taken by itself. This leaves out who eats whom, the habitat, the size of the fish, and any trend "
    "under way today. It misses many falls, so little change does not mean safe."
)
FEWEST_MONTHS = 10


def grow(left: Floats, turnover: Floats, pressure: Floats) -> tuple[Floats, Floats]:
    """Each year's end and its mean, as [year, …, stock]. `pressure` is [year, stock]."""
    pressure = pressure.reshape(len(pressure), *[1] * (left.ndim - 1), -1)
    rate, crowding = turnover * (left + (1 - left) * (1 - pressure)), turnover * left
    held = crowding * np.divide(np.expm1(rate), rate, out=np.ones_like(rate), where=rate != 0)
    growth, sizes = np.exp(rate), np.ones((len(rate) + 1, *left.shape))
    for year, size in enumerate(sizes[:-1]):
        sizes[year + 1] = size * growth[year] / (1 + held[year] * size)
    return sizes[1:], np.log1p(held * sizes[:-1]) / crowding


def spans(web: FoodWeb) -> tuple[Floats, Floats]:
    """What is left, and the turnover, as [low, middle or high, stock]."""
    found = [
        (
            x.stock.left_span((x.recall.lower, x.recall.median, x.recall.upper) if x.recall else None),
            x.stock.turnover_span(),
        )
        for x in web.groups
        if x.stock
    ]
    left, turnover = np.transpose(found, (1, 2, 0))
    return left, turnover


class SeparateStocks(AgainstToday):
    """`left` and `turnover` are [setting, draw if there are many, stock]."""

    def __init__(
        self, web: FoodWeb, scenario: Scenario, settings: Sequence[str], left: Floats, turnover: Floats
    ) -> None:
        if scenario.habitats or scenario.forcing or scenario.feeding_time or scenario.series:
            raise InputError(say("A stock model has no habitats, plants, feeding time or time series."))
        self.web, self.settings, self.left, self.turnover = web, settings, left, turnover
        self.biomass = np.ones(len(web.groups))
        self.caught = web.by_group(web.gears, "landings") + web.by_group(web.gears, "discards")
        self.shares = self.caught / np.maximum(self.caught.sum(axis=1, keepdims=True), 1e-300)
        seasons = np.array([gear.season or [1] * MONTHS for gear in web.gears], float).reshape(-1, MONTHS).T
        self.seasons = seasons / np.maximum(seasons.sum(axis=0), 1e-300)

    @classmethod
    def under(cls, web: FoodWeb, scenario: Scenario, settings: Sequence[str]) -> "SeparateStocks":
        (left, turnover), named = spans(web), [setting.split("-") for setting in settings]
        levels, paces = [LEVELS.index(level) for level, _ in named], [PACES.index(pace) for _, pace in named]
        return cls(web, scenario, settings, left[levels], turnover[paces])

    @classmethod
    def drawn(cls, web: FoodWeb, scenario: Scenario, luck: Floats) -> "SeparateStocks":
        """Each stock by itself, as often under its middle as over it. `luck` is [draw, 2, stock], from 0 to 1."""

        def within(span: Floats, share: Floats) -> Floats:
            return span[1] + np.where(share < 0.5, span[1] - span[0], span[2] - span[1]) * (2 * share - 1)

        left, turnover = spans(web)
        return cls(
            web, scenario, ["drawn"], within(left, luck[None, :, 0]), np.exp(within(np.log(turnover), luck[None, :, 1]))
        )

    def trips(self, fishing: Fishing) -> Floats:
        """Closed months take their share of a gear's season, unless the trips move to other months."""
        if fishing.season is None:
            return fishing.effort
        kept = np.where(fishing.season.max(axis=0) > 1, 1, (self.seasons * fishing.season).sum(axis=0))
        return np.vstack([fishing.effort[:1], fishing.effort[1:] * kept])

    def _grown(self, trips: Floats) -> tuple[Floats, Floats]:
        return grow(self.left, self.turnover, 1 + (trips - 1) @ self.shares.T)

    def runs(self, fishing: Fishing) -> dict[str, Run]:
        ends, means = self._grown(trips := self.trips(fishing))
        catch = means * (trips @ self.caught.T)[:, None]
        return {setting: Run(ends[:, k], means[:, k], catch[:, k]) for k, setting in enumerate(self.settings)}

    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        ends, means = self._grown(trips := self.trips(fishing)[: year + 1])
        return earnings_of(self.web).standing(ends[-1], means[-1], trips[-1])._replace(people=fishing.effort[year])

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        web, found = self.web, [LEAVES_OUT]
        if web.only_sampled:
            found.append(
                say(
                    "Without their fishers and fishing days, these gears count only for what the logbook happened "
                    "to record, which may be far too little: {gears}.",
                    gears=listed(web.only_sampled),
                )
            )
        if web.logbook and 0 < web.logbook.months < FEWEST_MONTHS:
            found.append(say("The logbook covers only {count} of the twelve months.", count=web.logbook.months))
        if fishing.season is not None:
            found.append(EVEN_SPAWNING)
        return tuple(found)
