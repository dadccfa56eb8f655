"""Each gear's fishing effort under a scenario, by year and by month, and the fishers who leave or move."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from baraza.engine.errors import InputError, NoAnswerError, listed, require_known, say
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.lengths.inputs import SHARE_TOLERANCE
from baraza.engine.values import Floats

if TYPE_CHECKING:
    from baraza.engine.gear.scenario import Closure, Scenario


def efforts_on_ending(scenario: Scenario) -> Mapping[str, float]:
    """Return the efforts, over today's, to which gears go back because the scenario ends the rules in force."""
    in_force = scenario.in_force
    return in_force.efforts_before if scenario.ends and in_force and in_force.can_end else {}


def returning_gears(scenario: Scenario) -> list[str]:
    """Return the gears that have mostly stopped, and that come back because the scenario ends the rules in force."""
    stopped = scenario.in_force.stopped_gears if scenario.in_force and efforts_on_ending(scenario) else []
    return [gear for gear in stopped if gear not in scenario.banned]


def leavers(web: FoodWeb, banned: Sequence[str]) -> float:
    """Return how many fishers the banned gears have, or NaN if that is not known."""
    is_banned = [gear in banned for gear in web.gear_names]
    return float(web.fishers[is_banned].sum())


def movers(scenario: Scenario) -> dict[str, float]:
    """Return how many fishers each gear takes in, once the ban is complete. Those who keep fishing do not move."""
    return {gear: count * (1 - scenario.keep_fishing) for gear, count in scenario.moved.items()}


def require_fishers(web: FoodWeb, gears: Sequence[str]) -> None:
    """Raise an error unless the model has these gears, and the number of their fishers."""
    require_known(gears, web.gear_names)
    uncounted = [gear.name for gear in web.gears if gear.name in gears and gear.fishers is None]
    if uncounted:
        raise NoAnswerError(say("To move fishers, the model needs their number for: {gears}.", gears=listed(uncounted)))


def final_effort(web: FoodWeb, scenario: Scenario) -> Floats:
    """Return each gear's effort over today's, once any ban is complete."""
    effort = _effort_parts(web, scenario)
    return effort.at_once + effort.phased


def effort_path(web: FoodWeb, scenario: Scenario) -> Floats:
    """Return the effort over today's, as [year, gear]. The first year is today."""
    effort = _effort_parts(web, scenario)
    progress_of_ban = np.minimum(np.arange(scenario.years) / scenario.pace, 1)
    path = effort.at_once + progress_of_ban[:, None] * effort.phased
    path[0] = 1
    return path


def season(web: FoodWeb, scenario: Scenario) -> Floats:
    """Return a month's effort over its year's, as [month, gear]. It holds from year 2."""
    require_known(scenario.closed, web.gear_names)
    is_open = np.ones((MONTHS, len(web.gears)))
    for gear, months in scenario.closed.items():
        is_open[np.array(months) - 1, web.gear_names.index(gear)] = 0
    return is_open / is_open.mean(axis=0) if scenario.effort_moves else is_open


def closed_trip_shares(web: FoodWeb, closure: Closure) -> Floats:
    """Return the share of each gear's trips that go to the closure's grounds today."""
    shares = np.zeros(len(web.gears))
    for ground in web.grounds:
        if ground.name in closure.grounds:
            shares += [ground.shares.get(gear, 0.0) for gear in web.gear_names]
    return np.minimum(shares, 1)


def closes_everything(web: FoodWeb, closure: Closure) -> bool:
    """Return whether the closure's grounds hold every trip of every gear, as far as rounded shares can tell."""
    return bool((closed_trip_shares(web, closure) >= 1 - SHARE_TOLERANCE).all())


def loses_trips(scenario: Scenario) -> bool:
    """Return whether fishers who keep their work may make fewer trips, so that a trip's takings would hide a loss."""
    return bool(scenario.closed) or bool(scenario.closure and scenario.closure.moves < 1)


def capped_moves(moved: Mapping[str, float], total: float) -> dict[str, float]:
    """Scale the moves down alike, so that no more than `total` fishers move."""
    moving = sum(moved.values())
    if not moving or not total:
        return {}
    scale = min(1, total / moving)
    return {gear: count * scale for gear, count in moved.items()}


class _Effort(NamedTuple):
    """By gear, over today's."""

    at_once: Floats  # the effort that holds from year 2
    phased: Floats  # the change that is added to it at the ban's pace


def _effort_parts(web: FoodWeb, scenario: Scenario) -> _Effort:
    """Return each gear's effort as a multiple of today's: the part set at once, and the change by bans and moves."""
    require_known([*scenario.efforts, *scenario.banned, *scenario.moved, *scenario.closed], web.gear_names)
    is_banned = np.array([gear in scenario.banned for gear in web.gear_names], dtype=bool)
    usual = efforts_on_ending(scenario)
    chosen = [usual.get(gear, 1.0) * scenario.efforts.get(gear, 1.0) for gear in web.gear_names]
    at_once = np.where(is_banned, 1.0, chosen)
    moved = np.array([scenario.moved.get(gear, 0.0) for gear in web.gear_names])
    arriving = np.zeros_like(moved)
    if moved.any():
        _require_possible_moves(web, scenario, moved)
        np.divide(moved, web.fishers, out=arriving, where=moved > 0)
    leaving = is_banned.astype(float)
    share_obeying = 1 - scenario.keep_fishing
    return _Effort(at_once, share_obeying * (arriving - leaving))


def _require_possible_moves(web: FoodWeb, scenario: Scenario, moved: Floats) -> None:
    """Refuse to move fishers into a gear that is banned or has none, or to move more than the bans set free."""
    require_fishers(web, [*scenario.banned, *scenario.moved])
    unable = [
        gear.name
        for gear, count in zip(web.gears, moved, strict=True)
        if count > 0 and (gear.name in scenario.banned or gear.fishers == 0)
    ]
    if unable:
        raise InputError(
            say("A gear that is banned or has no fishers cannot take any in: {gears}.", gears=listed(unable))
        )
    leaving = leavers(web, scenario.banned)
    if moved.sum() > leaving * (1 + 1e-9):
        raise InputError(
            say("{moved} fishers are to move, but the banned gears have {pool}.", moved=moved.sum(), pool=leaving)
        )
