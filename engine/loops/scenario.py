"""A drawing, the measures in force, and the question put to it."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import Field

from baraza.engine import limits
from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.model import Digraph
from baraza.engine.values import ByName, Name, Seed, Value, empty


class Scenario(Value):
    version: Literal[1] = 1
    drawing: Digraph | None = None  # None: the model as it was opened
    measures: tuple[Name, ...] = ()
    pushes: ByName[Literal[-1, 1]] = empty()
    draws: Annotated[int, Field(ge=1, le=limits.DRAWS)] = 2000
    seed: Seed = 0

    def today(self) -> "Scenario":
        return self.replace(drawing=None, measures=())

    def drawn(self, model: Digraph) -> Digraph:
        return self.drawing or model

    def managed(self, model: Digraph) -> Digraph:
        """The drawing's structure with the measures' self-effects in place."""
        drawn = self.drawn(model).structure
        return drawn.fix(fixed_by(drawn, self.measures))


def fixed_by(digraph: Digraph, measures: Sequence[str]) -> dict[str, int]:
    require_known(measures, [measure.name for measure in digraph.measures])
    fixed: dict[str, int] = {}
    for measure in digraph.measures:
        for name, sign in measure.fixes.items() if measure.name in measures else ():
            if fixed.setdefault(name, sign) != sign:
                raise NoAnswerError(say("These measures give “{name}” different self-effects.", name=name))
    return fixed
