"""A scenario's result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from baraza.engine.loops.dynamics.draws import Draws, draw_anyway, most_draws
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.responses import Response, Verdict, observed, response_rows
from baraza.engine.loops.editing import self_limited
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.loops.scenario import Scenario


class Directions(NamedTuple):
    """The parts by their verdict. A pushed part that goes the way it was pushed is no news, and stands apart."""

    rising: tuple[str, ...] = ()
    falling: tuple[str, ...] = ()
    unclear: tuple[str, ...] = ()
    steady: tuple[str, ...] = ()
    pushed_up: tuple[str, ...] = ()
    pushed_down: tuple[str, ...] = ()

    @property
    def others(self) -> tuple[str, ...]:
        return (*self.rising, *self.falling, *self.unclear, *self.steady)


def _directions(responses: list[Response], pushes: Mapping[str, int]) -> Directions:
    """Sort the parts by their verdict. Those that only go the way that they were pushed are listed apart."""
    pushed_up = tuple(row.response for row in responses if row.verdict == "up" and pushes.get(row.response) == 1)
    pushed_down = tuple(row.response for row in responses if row.verdict == "down" and pushes.get(row.response) == -1)
    others = [row for row in responses if row.response not in pushed_up + pushed_down]

    def having(verdict: Verdict) -> tuple[str, ...]:
        return tuple(row.response for row in others if row.verdict == verdict)

    return Directions(having("up"), having("down"), having("unclear"), having("same"), pushed_up, pushed_down)


@dataclass(frozen=True)
class Outcome:
    """What a scenario's pushes do, and the stable draws behind that."""

    draws: Draws
    today: Draws | None  # the model as it was opened, unless that was blank or very large
    responses: list[Response] | None  # None without a push, or without enough stable draws
    idle_measures: bool  # they fix only what the prediction assumes anyway
    directions: Directions

    @property
    def nothing_else_moves(self) -> bool:
        """Whether no part but the pushed ones moves, in any draw."""
        others = [row for row in self.responses or () if row.response in self.directions.others]
        return not any(row.share_up or row.share_down for row in others)

    @property
    def settles_as_today(self) -> bool:
        """Whether the share of stable draws is within three standard errors of today's."""
        today = self.today or self.draws
        variance = _variance_of_share(self.draws) + _variance_of_share(today)
        return abs(self.draws.share_stable - today.share_stable) <= 3 * variance**0.5


def _variance_of_share(draws: Draws) -> float:
    """Return the sampling variance of the share of stable draws.

    The search goes on until it has k stable draws, so its share p has a variance of about p²(1 − p) / k.
    """
    return draws.share_stable**2 * (1 - draws.share_stable) / max(len(draws.responses), 1)


def to_draw(model: Digraph, scenario: Scenario) -> tuple[Digraph, int, int]:
    """Return the arguments that give a scenario's draws: the model, how many, and the seed."""
    managed = scenario.managed(model)
    return managed, min(scenario.draws, most_draws(managed)), scenario.seed


def evaluate(model: Digraph, scenario: Scenario, draw: Callable[[Digraph, int, int], Draws] = draw_anyway) -> Outcome:
    """Return the scenario's outcome. `draw` may be a cache: a new push needs no new draws."""
    draws = observed(draw(*to_draw(model, scenario)), scenario.observations)
    today = None
    if 0 < len(model.variables) <= MOST_EXACT:
        today = draw(model.structure, scenario.draws, scenario.seed)
    responses = None
    if scenario.pushes and not draws.refusal:
        responses = response_rows(draws, scenario.pushes)
    idle = _are_measures_idle(model, scenario, draws)
    return Outcome(draws, today, responses, idle, _directions(responses or [], scenario.pushes))


def _are_measures_idle(model: Digraph, scenario: Scenario, draws: Draws) -> bool:
    if not scenario.measures:
        return False
    unmanaged = scenario.drawn(model).structure
    if draws.self_limited:
        unmanaged = self_limited(unmanaged)
    return draws.digraph == assumed(unmanaged)[0]
