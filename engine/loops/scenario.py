"""A drawing, the measures in force, and the question put to it."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from baraza.engine import limits
from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.model import Digraph
from baraza.engine.values import ByName, Name, Seed, Value, empty, later, later_empty

Wish = Literal["more", "less", "no-less", "no-more"]


class Observation(Value):
    """What people saw: “when the flow fell, the shrimp fell”."""

    pushed: Name
    push: Literal[-1, 1]
    response: Name
    change: Literal[-1, 0, 1]


class Scenario(Value):
    version: Literal[1] = 1
    drawing: Digraph | None = None  # None: the model as it was opened
    measures: tuple[Name, ...] = ()
    pushes: ByName[Literal[-1, 1]] = empty()
    observations: Annotated[tuple[Observation, ...], Field(max_length=50)] = ()
    draws: Annotated[int, Field(ge=1, le=limits.DRAWS)] = 1000
    seed: Seed = 0
    goal: ByName[Wish] = later_empty()
    pushable: tuple[Name, ...] = later(())  # towards the goal; none: every other part

    def today(self) -> "Scenario":
        return self.replace(drawing=None, measures=())

    def drawn(self, model: Digraph) -> Digraph:
        return self.drawing or model

    def managed(self, model: Digraph) -> Digraph:
        """The drawing's structure with the measures' self-effects in place."""
        drawn = self.drawn(model).structure
        return drawn.fix(fixed_by(drawn, self.measures))


def redrawn(scenario: Scenario, drawing: Digraph) -> Scenario:
    """The scenario on this drawing, without the names that it no longer has."""
    measures = [measure.name for measure in drawing.measures]
    return scenario.replace(
        drawing=drawing,
        measures=[name for name in scenario.measures if name in measures],
        pushes={name: push for name, push in scenario.pushes.items() if name in drawing.names},
        goal={name: wish for name, wish in scenario.goal.items() if name in drawing.names},
        pushable=[name for name in scenario.pushable if name in drawing.names],
        observations=[seen for seen in scenario.observations if {seen.pushed, seen.response} <= set(drawing.names)],
    )


def fixed_by(digraph: Digraph, measures: Sequence[str]) -> dict[str, int]:
    require_known(measures, [measure.name for measure in digraph.measures])
    fixed: dict[str, int] = {}
    for measure in digraph.measures:
        for name, sign in measure.fixes.items() if measure.name in measures else ():
            if fixed.setdefault(name, sign) != sign:
                raise NoAnswerError(say("These measures give “{name}” different self-effects.", name=name))
    return fixed
