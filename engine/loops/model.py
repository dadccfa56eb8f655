"""A signed digraph. In its matrix the row is the effect and the column the cause."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from baraza.engine import limits
from baraza.engine.errors import InputError, NoAnswerError, require_distinct, require_known, say
from baraza.engine.values import ByName, Flags, Ints, Model, Name, Note, Value, added_field, empty

SelfEffect = Literal[-1, 0, 1]
Coordinate = Annotated[float, Field(ge=-1e6, le=1e6)]
Strength = Literal["weak", "middling", "strong"] | Annotated[float, Field(gt=0, le=1e6)]
WEIGHTS = {"weak": 0.25, "middling": 0.5, "strong": 1.0}  # as in Mental Modeler
MOST_MEASURES = 6
MOST_EXACT = 64  # variables, for whatever is counted in whole numbers


class Variable(Value):
    name: Name
    label: Note = ""  # a longer name, for sentences
    x: Coordinate | None = None
    y: Coordinate | None = None
    hidden: bool = False  # from the drawing alone; it stays in every analysis
    first_name: Name | None = added_field(None)  # of a part that has been renamed

    @property
    def identity(self) -> str:
        """What stays the same when the part is renamed."""
        return self.first_name or self.name


def unused_name(name: str, taken: Collection[str]) -> str:
    """The name with the lowest number after it that makes it new."""
    number = 2
    stem = name[: limits.NAME_LENGTH - len(" (1000)")]
    while f"{stem} ({number})" in taken:
        number += 1
    return f"{stem} ({number})"


def _with_distinct_identities(variables: tuple[Variable, ...]) -> tuple[Variable, ...]:
    """A new part may take the name that a renamed part once had. It is still another part."""
    taken = {variable.identity for variable in variables}
    holders = {variable.first_name: variable for variable in reversed(variables) if variable.first_name}
    distinct = []
    for variable in variables:
        if holders.get(variable.identity, variable) is not variable:
            distinct.append(variable.replace(first_name=unused_name(variable.identity, taken)))
            taken.add(distinct[-1].identity)
        elif variable.first_name == variable.name:
            distinct.append(variable.replace(first_name=None))
        else:
            distinct.append(variable)
    return tuple(distinct)


Variables = Annotated[
    tuple[Variable, ...], Field(max_length=limits.VARIABLES), AfterValidator(_with_distinct_identities)
]


class Link(Value):
    """A link from a variable to itself is its self-effect."""

    cause: Name
    effect: Name
    sign: Literal[-1, 1] | None  # None: unknown
    uncertain: bool = False  # it may not be there at all
    note: Note = ""
    strength: Strength | None = added_field(None)

    @property
    def is_unspoken(self) -> bool:
        """A new part gets an unknown self-effect by itself. Nobody drew that."""
        return self.cause == self.effect and self.sign is None and not self.note

    @property
    def grade(self) -> str | None:
        """The word that is nearest to its strength."""
        weight = self.weight or 0
        return min(WEIGHTS, key=lambda word: abs(WEIGHTS[word] - weight)) if weight else None

    @property
    def weight(self) -> float | None:
        return WEIGHTS[self.strength] if isinstance(self.strength, str) else self.strength


class Measure(Value):
    """A management measure fixes some self-effects."""

    name: Name
    label: Note = ""
    fixes: ByName[SelfEffect] = empty()


class Digraph(Model):
    version: Literal[1] = 1
    variables: Variables = ()
    links: tuple[Link, ...] = ()
    measures: Annotated[tuple[Measure, ...], Field(max_length=MOST_MEASURES)] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        require_distinct(self.names)
        require_distinct(measure.name for measure in self.measures)
        require_known({name: None for link in self.links for name in (link.cause, link.effect)}, self.names)
        require_known({name: None for measure in self.measures for name in measure.fixes}, self.names)
        seen = set()
        for link in self.links:
            if (link.cause, link.effect) in seen:
                raise InputError(
                    say("There are two links from “{cause}” to “{effect}”.", cause=link.cause, effect=link.effect)
                )
            seen.add((link.cause, link.effect))
        return self

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.variables)

    @cached_property
    def identities(self) -> dict[str, str]:
        """By each part's name."""
        return {variable.name: variable.identity for variable in self.variables}

    @cached_property
    def by_ends(self) -> dict[tuple[str, str], Link]:
        return {(link.cause, link.effect): link for link in self.links}

    @cached_property
    def signs(self) -> Ints:
        """With 0 where the sign is unknown."""
        return self._matrix([link.sign or 0 for link in self.links])

    @cached_property
    def unknown(self) -> Flags:
        return self._matrix([link.sign is None for link in self.links]) > 0

    @cached_property
    def uncertain(self) -> Flags:
        return self._matrix([link.uncertain for link in self.links]) > 0

    @cached_property
    def structure(self) -> "Digraph":
        """Just what an analysis depends on, so that moving a variable or adding a note recomputes nothing."""
        return Digraph(
            name="structure",
            variables=[Variable(name=part.name, first_name=part.first_name) for part in self.variables],
            links=[link.replace(note="") if link.note else link for link in self.in_drawing_order(self.links)],
            measures=self.measures,
        )

    @cached_property
    def has_strengths(self) -> bool:
        return any(link.strength for link in self.links)

    @cached_property
    def signs_only(self) -> "Digraph":
        return self.replace(links=[link.replace(strength=None) for link in self.links]) if self.has_strengths else self

    def in_drawing_order(self, links: Iterable[Link]) -> list[Link]:
        """A link gets its random numbers by its position. The order follows identities, so a rename changes no draw."""
        return sorted(links, key=lambda link: (self.identities[link.cause], self.identities[link.effect]))

    def fix(self, self_effects: Mapping[str, int]) -> "Digraph":
        require_known(self_effects, self.names)
        kept = [link for link in self.links if link.cause != link.effect or link.cause not in self_effects]
        fixed = [Link(cause=name, effect=name, sign=sign) for name, sign in self_effects.items() if sign]
        return self.replace(links=kept + fixed) if self_effects else self

    def _matrix(self, values: list[int]) -> Ints:
        index = {name: position for position, name in enumerate(self.names)}
        matrix = np.zeros((len(index), len(index)), dtype=np.int64)
        for link, value in zip(self.links, values, strict=True):
            matrix[index[link.effect], index[link.cause]] = value
        return matrix


def require_variables(digraph: Digraph) -> None:
    if not digraph.variables:
        raise NoAnswerError(say("The model has no variables yet."))


def require_small(digraph: Digraph) -> None:
    if len(digraph.variables) > MOST_EXACT:
        raise NoAnswerError(say("This is worked out only for up to {limit} parts.", limit=MOST_EXACT))
