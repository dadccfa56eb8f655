"""A drawing, the measures in force, and the question put to it."""

from collections.abc import Collection, Mapping, Sequence
from typing import Annotated, Literal

from pydantic import Field

from baraza.engine import limits
from baraza.engine.choices import Assumption, BaseScenario, Choice
from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.model import Digraph
from baraza.engine.loops.renaming import measure_names, part_names, under_new_names
from baraza.engine.values import ByName, Name, Seed, Value, added_field, added_mapping, empty

Wish = Literal["more", "less", "no-less", "no-more"]
MOST_OBSERVATIONS = 50


class Observation(Value):
    """What people saw after a lasting change, such as “when the flow fell, the shrimp fell”.

    A prediction keeps only the draws that agree with it.

    Attributes
    ----------
    pushed
        The name of the variable that was changed from outside.
    push
        +1 if it was pushed up, and −1 if down.
    response
        The name of the variable that people watched.
    change
        +1 if that rose, −1 if it fell, and 0 if it stayed the same.
    """

    pushed: Name
    push: Literal[-1, 1]
    response: Name
    change: Literal[-1, 0, 1]


class Scenario(BaseScenario):
    """What is tried on a loop model, and what is asked of it.

    Attributes
    ----------
    drawing
        The model as people have redrawn it, or None for the model as it was opened.
    measures
        The names of the management measures in force.
    pushes
        The parts that get a lasting push, up (+1) or down (−1).
    observations
        What people saw, which the draws must agree with.
    draws
        How many stable draws to look for.
    seed
        Fixes the random strengths.
    goal
        What people wish for each of some parts.
    pushable
        The parts that people can push towards the goal. If it is empty, they are all the parts outside the goal.
    unmodelled_rule
        A rule in people's own words. It is proposed, voted on and recorded, and no model reads it.
    """

    version: Literal[1] = 1
    drawing: Annotated[Digraph | None, Choice()] = None
    measures: Annotated[tuple[Name, ...], Choice()] = ()
    pushes: Annotated[ByName[Literal[-1, 1]], Choice(kept_today=True)] = empty()
    observations: Annotated[tuple[Observation, ...], Field(max_length=MOST_OBSERVATIONS), Assumption()] = ()
    draws: Annotated[int, Field(ge=1, le=limits.DRAWS), Assumption()] = 1000
    seed: Annotated[Seed, Assumption()] = 0
    goal: Annotated[ByName[Wish], Choice(kept_today=True)] = added_mapping()
    pushable: Annotated[tuple[Name, ...], Choice(kept_today=True)] = added_field(())

    def drawn(self, model: Digraph) -> Digraph:
        """Return the scenario's own drawing, or the model if it has none."""
        return self.drawing or model

    def managed(self, model: Digraph) -> Digraph:
        """Return the drawing's structure with the measures' self-effects in place."""
        drawn = self.drawn(model).structure
        return drawn.fix(fixed_by(drawn, self.measures))


def redrawn(scenario: Scenario, drawing: Digraph, before: Digraph | None = None) -> Scenario:
    """Return the scenario on this drawing. It follows renamed parts and measures, and drops those that are gone.

    `before` is the drawing that the scenario was made on, if the scenario does not hold that itself.
    """
    before = scenario.drawing or before
    if before:
        return carried(scenario, drawing, part_names(before, drawing), measure_names(before, drawing))
    parts = {part.identity: part.name for part in drawing.variables} | {name: name for name in drawing.names}
    return carried(scenario, drawing, parts, {measure.name: measure.name for measure in drawing.measures})


def carried(scenario: Scenario, drawing: Digraph, parts: Mapping[str, str], measures: Mapping[str, str]) -> Scenario:
    """Return the scenario on this drawing, under the drawing's names.

    `parts` and `measures` give the drawing's name for each of the scenario's. A name that they lack is dropped.
    """
    observations = [
        seen.replace(pushed=parts[seen.pushed], response=parts[seen.response])
        for seen in scenario.observations
        if seen.pushed in parts and seen.response in parts
    ]
    return scenario.replace(
        drawing=drawing,
        measures=_in_new_names(scenario.measures, measures),
        pushes=under_new_names(scenario.pushes, parts),
        goal=under_new_names(scenario.goal, parts),
        pushable=_in_new_names(scenario.pushable, parts),
        observations=observations,
    )


def _in_new_names(chosen: Sequence[str], names: Mapping[str, str]) -> list[str]:
    return list(dict.fromkeys(names[name] for name in chosen if name in names))


def with_choices_of(scenario: Scenario, earlier: Scenario, parts: Collection[str]) -> Scenario:
    """Return the scenario with what an earlier one on the same drawing said about parts that have come back."""
    pushes = {name: push for name, push in earlier.pushes.items() if name in parts}
    goal = {name: wish for name, wish in earlier.goal.items() if name in parts}
    pushable = [name for name in earlier.pushable if name in parts]
    observations = [seen for seen in earlier.observations if seen.pushed in parts or seen.response in parts]
    return scenario.replace(
        pushes={**scenario.pushes, **pushes},
        goal={**scenario.goal, **goal},
        pushable=sorted({*scenario.pushable, *pushable}),
        observations=list(dict.fromkeys([*scenario.observations, *observations]))[:MOST_OBSERVATIONS],
    )


def fixed_by(digraph: Digraph, measures: Sequence[str]) -> dict[str, int]:
    """Return the self-effects that these measures fix, in an order that no rename changes."""
    require_known(measures, [measure.name for measure in digraph.measures])
    fixed: dict[str, int] = {}
    for measure in digraph.measures:
        if measure.name not in measures:
            continue
        for name in sorted(measure.fixes, key=digraph.identities.__getitem__):
            if fixed.setdefault(name, measure.fixes[name]) != measure.fixes[name]:
                raise NoAnswerError(say("These measures give “{name}” different self-effects.", name=name))
    return fixed
