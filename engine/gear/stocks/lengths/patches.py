"""The two patches, which are the closed area and the rest of the grounds, and each month's trips to them."""

from typing import NamedTuple

import numpy as np

from baraza.engine.gear.effort import closed_trip_shares
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.grounds.closed_area import joint_width
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.runs import Fishing
from baraza.engine.gear.scenario import Closure
from baraza.engine.values import Floats

CROSSING = 0.3  # a year, where a fish's range equals the area's width
CROSSING_POWER = 1.5
LEAST_PATCH = 1e-6  # of a stock


class Area(NamedTuple):
    """The grounds that close, as one patch."""

    trip_shares: Floats  # [gear]: p, the share of its trips that go there today
    width_km: float

    def stock_shares(self, catch_shares: Floats) -> Floats:
        """Return each stock's shares inside and outside, as [stock, patch].

        A stock's share inside is that of its catch. The share of the sea would make a busy ground the poorest one.
        """
        inside = np.clip(catch_shares @ self.trip_shares, LEAST_PATCH, 1 - LEAST_PATCH)
        return np.column_stack([inside, 1 - inside])

    def crossing(self, range_km: Floats, stock_shares: Floats) -> Floats:
        """Return the rate at which fish leave each patch, a year, as [stock, patch, draw]."""
        leaving = CROSSING * (range_km / self.width_km) ** CROSSING_POWER
        entering = leaving * stock_shares[:, :1] / stock_shares[:, 1:]
        return np.stack([leaving, entering], axis=1)


def obeyed_closure(fishing: Fishing) -> Closure | None:
    """Return the scenario's closure, unless there is none or nobody obeys it."""
    closure = fishing.scenario.closure if fishing.scenario else None
    return closure if closure and closure.ignored < 1 else None


def area_of(web: FoodWeb, closure: Closure | None) -> Area:
    """Return the closure's area. Without a closure the patches are two equal halves, which behave as one."""
    if closure is None:
        return Area(np.full(len(web.gears), 0.5), 1.0)
    grounds = [ground for ground in web.grounds if ground.name in closure.grounds]
    return Area(closed_trip_shares(web, closure), joint_width(grounds))


def monthly_trips(web: FoodWeb, fishing: Fishing, area: Area) -> Floats:
    """Return the trips from the first month of the rules, as [month, patch, gear], over each gear's trips today."""
    effort = np.repeat(fishing.effort[1:], MONTHS, axis=0)
    years = len(fishing.effort) - 1
    if fishing.season is not None:
        effort = effort * np.tile(_month_factors(web, fishing.season), (years, 1))
    inside = np.tile(area.trip_shares, (len(effort), 1))
    outside = 1 - inside
    closure = obeyed_closure(fishing)
    if closure:
        is_barred = np.array([not closure.gears or gear in closure.gears for gear in web.gear_names])
        obeyed = is_barred * (1 - closure.ignored)
        is_closed = np.tile([not closure.months or month in closure.months for month in range(1, MONTHS + 1)], years)
        stopped = obeyed * area.trip_shares
        inside[is_closed] -= stopped
        outside[is_closed] += closure.moves * stopped

        openings = 1 + np.flatnonzero(is_closed[:-1] & ~is_closed[1:])
        inside[openings] = np.minimum(area.trip_shares * (1 + obeyed * (closure.rush - 1)), 1)
        outside[openings] = 1 - inside[openings]
    return np.stack([inside * effort, outside * effort], axis=1)


def _month_factors(web: FoodWeb, season: Floats) -> Floats:
    """Return each month's trips over an even month's, as [month, gear].

    The model's year is even, but a gear's need not be. So closed months give up the share of the year's trips that the
    gear makes in them, and to close its idle months changes nothing.
    """
    factors = np.ones_like(season)
    for index, gear in enumerate(web.gears):
        is_closed = season[:, index] == 0
        if not is_closed.any():
            continue
        usual = np.array(gear.season if gear.season and any(gear.season) else [1.0] * MONTHS)
        stopped = usual[is_closed].sum() / usual.sum()
        trips_move = season[:, index].max() > 1
        in_closed_months = max(is_closed.mean() - stopped, 0)
        in_open_months = (1 if trips_move else 1 - stopped) - in_closed_months
        factors[is_closed, index] = in_closed_months / is_closed.mean()
        factors[~is_closed, index] = in_open_months / (1 - is_closed.mean())
    return factors
