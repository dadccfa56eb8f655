"""A scenario's result."""

from collections.abc import Callable
from dataclasses import dataclass

from baraza.engine.loops.dynamics.draws import Draws, draw_anyway, most_draws
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.responses import Response, observed, response_rows
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.loops.scenario import Scenario


@dataclass(frozen=True)
class Outcome:
    draws: Draws
    today: Draws | None  # the model as it was opened, unless that was blank or very large
    responses: list[Response] | None  # None without a push, or without enough stable draws
    idle_measures: bool  # they fix only what the prediction assumes anyway

    @property
    def settles_as_today(self) -> bool:
        """Within three standard errors."""
        both = [self.draws, self.today or self.draws]
        variance = sum(x.share_stable**2 * (1 - x.share_stable) / max(len(x.responses), 1) for x in both)
        return abs(both[0].share_stable - both[1].share_stable) <= 3 * variance**0.5


def to_draw(model: Digraph, scenario: Scenario) -> tuple[Digraph, int, int]:
    managed = scenario.managed(model)
    return managed, min(scenario.draws, most_draws(managed)), scenario.seed


def evaluate(model: Digraph, scenario: Scenario, draw: Callable[[Digraph, int, int], Draws] = draw_anyway) -> Outcome:
    """`draw` may be a cache: a new push needs no new draws."""
    draws = observed(draw(*to_draw(model, scenario)), scenario.observations)
    today = draw(model.structure, scenario.draws, scenario.seed) if 0 < len(model.variables) <= MOST_EXACT else None
    responses = response_rows(draws, scenario.pushes) if scenario.pushes and not draws.refusal else None
    idle = bool(scenario.measures) and draws.digraph == assumed(scenario.drawn(model).structure)[0]
    return Outcome(draws, today, responses, idle)
