"""The simulator of a model with sizes: its projections, as tonnes and money."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from baraza.engine.errors import Message
from baraza.engine.gear.earnings import FisheryState, earnings_of, stacked
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.runs import Fishing, Run, Simulator, Years
from baraza.engine.gear.stocks.lengths.caveats import caveats_of
from baraza.engine.gear.stocks.lengths.projection import WHOLE, Projection, Stocks, project
from baraza.engine.values import Floats

FEWEST_TRIPS = 1e-6  # a gear that has lost all its grounds still has fishers, whose loss must count


@dataclass(frozen=True, kw_only=True)
class SizedRun(Run):
    """One draw's run, and the projection of all draws that it is a part of."""

    projection: Projection


class SizedStocks(Simulator):
    """Runs all draws at once. Each draw is a setting, or with `settings` None all are draws of one setting."""

    def __init__(self, stocks: Stocks, settings: Sequence[str] | None) -> None:
        self.stocks = stocks
        self.settings = settings
        self.web = stocks.web
        self.biomass = np.ones(len(self.web.groups))
        self._landings = self.web.by_group(self.web.gears, "landings")
        self.caught = self._landings + self.web.by_group(self.web.gears, "discards")

    def runs(self, fishing: Fishing) -> dict[str, Run]:
        """Project the stocks under this fishing, and return each setting's run by its name."""
        projection = project(self.stocks, fishing)
        states = self._states(projection, fishing)
        year_mean = _from_today(projection.year_mean[:, :, WHOLE].T, 1.0)
        catch = _from_today(np.einsum("sygd,sg->dys", projection.killed, self.caught), self.caught.sum(axis=1))
        runs: dict[str, Run] = {}
        for draw, setting in enumerate(self.settings or ()):
            years = states.at(draw)
            runs[setting] = SizedRun(years.size, year_mean[draw], catch[draw], years, projection=projection)
        return runs

    def _states(self, projection: Projection, fishing: Fishing) -> FisheryState:
        """Return the fishery from today on, as [draw, year, stock or gear]."""
        earnings = earnings_of(self.web)
        today = earnings.start

        def by_gear(ratios: Floats, amounts: Floats) -> Floats:
            return np.einsum("sygd,sg->dyg", ratios, amounts)

        worth = _from_today(by_gear(projection.landed, earnings.revenue), today.worth)
        trips = np.maximum(np.vstack([today.trips, projection.trips]), FEWEST_TRIPS * fishing.effort)
        return FisheryState(
            size=_from_today(projection.month_end[:, MONTHS - 1 :: MONTHS, WHOLE].T, today.size),
            worth=worth,
            landed=_from_today(by_gear(projection.landed, self._landings), today.landed),
            caught=_from_today(by_gear(projection.killed, self.caught), today.caught),
            trips=np.broadcast_to(trips, worth.shape),
            people=np.broadcast_to(fishing.effort, worth.shape),
        )

    def standing(self, runs: Iterable[Run], fishing: Fishing, year: Years) -> FisheryState:
        return stacked([run.years.at(year) for run in runs if run.years])

    def in_year(self, fishing: Fishing, year: int) -> FisheryState:
        return self.in_years(fishing, [year])[0]

    def in_years(self, fishing: Fishing, years: Iterable[int]) -> list[FisheryState]:
        """Return the fishery's state in each of these years, from one projection up to the last of them."""
        years = list(years)
        fishing = fishing._replace(effort=fishing.effort[: max(years) + 1])
        states = self._states(project(self.stocks, fishing), fishing)
        if self.settings is None:
            states = FisheryState._make(values[None] for values in states)
        return [FisheryState._make(values[..., year, :] for values in states) for year in years]

    def against(self, settings: Sequence[str], year: Years) -> FisheryState:
        return earnings_of(self.web).start

    def caveats(self, fishing: Fishing) -> tuple[Message, ...]:
        return caveats_of(self.web, fishing)


def _from_today(later: Floats, today: Floats | float) -> Floats:
    """Put today before the later years, which are [draw, year, stock or gear]."""
    draws, _, parts = later.shape
    return np.concatenate([np.broadcast_to(today, (draws, 1, parts)), later], axis=1)
