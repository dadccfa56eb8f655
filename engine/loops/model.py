"""A signed digraph. In its matrix the row is the effect and the column the cause."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from itertools import chain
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
    """One part of the system, such as a species, a fishery or the river's flow.

    Attributes
    ----------
    name
        Its name, which links and measures refer to.
    label
        A longer name, for sentences.
    x, y
        Its place in the drawing, where neighbours are about 150 apart. None lets Baraza choose.
    hidden
        Whether the drawing leaves it out. It stays in every analysis.
    first_name
        The name that a renamed part had at first. It keeps the part's random draws the same.
    """

    name: Name
    label: Note = ""
    x: Coordinate | None = None
    y: Coordinate | None = None
    hidden: bool = False
    first_name: Name | None = added_field(None)

    @property
    def identity(self) -> str:
        """What stays the same when the part is renamed."""
        return self.first_name or self.name


def unused_name(name: str, taken: Collection[str]) -> str:
    """Return the name with the lowest number after it that makes it new."""
    number = 2
    stem = name[: limits.NAME_LENGTH - len(" (1000)")]
    while f"{stem} ({number})" in taken:
        number += 1
    return f"{stem} ({number})"


def _with_distinct_identities(variables: tuple[Variable, ...]) -> tuple[Variable, ...]:
    """Give each part its own identity, even if it takes the name that a renamed part once had."""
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
    """The direct effect of one variable on another. A link from a variable to itself is its self-effect.

    Attributes
    ----------
    cause, effect
        The names of the two variables.
    sign
        +1 if more of the cause means more of the effect, −1 if it means less, and None if that is unknown.
    uncertain
        Whether the link may not be there at all.
    note
        What people wrote about it.
    strength
        "weak", "middling" or "strong", or a positive weight without a unit. None if nobody gave one.
    """

    cause: Name
    effect: Name
    sign: Literal[-1, 1] | None
    uncertain: bool = False
    note: Note = ""
    strength: Strength | None = added_field(None)

    @property
    def is_unspoken(self) -> bool:
        """Whether it is the unknown self-effect that a new part gets by itself, which nobody drew."""
        return self.cause == self.effect and self.sign is None and not self.note

    @property
    def grade(self) -> str | None:
        """The word that is nearest to its strength."""
        weight = self.weight
        if not weight:
            return None
        return min(WEIGHTS, key=lambda word: abs(WEIGHTS[word] - weight))

    @property
    def weight(self) -> float | None:
        """Its strength as a number. Weak, middling and strong are 0.25, 0.5 and 1."""
        return WEIGHTS[self.strength] if isinstance(self.strength, str) else self.strength


class Measure(Value):
    """A management measure, which fixes some self-effects. Velásquez and others call it a scenario.

    Attributes
    ----------
    name
        Its short name, such as "FR".
    label
        A longer name, such as "Regulate the fishery".
    fixes
        The self-effect that it gives each of some variables, by name: −1, 0 or +1.
    """

    name: Name
    label: Note = ""
    fixes: ByName[SelfEffect] = empty()


class Digraph(Model):
    """A loop model: variables, and the signed links between them (Levins 1974).

    Its community matrix A has the effect in the row and the cause in the column. A digraph is immutable, and `replace`
    gives a changed copy.

    Attributes
    ----------
    name
        What the model is called.
    variables
        Its parts, at most 200, in the order of the matrix.
    links
        At most one for each cause and effect. A variable without a link to itself has no self-effect.
    measures
        The management measures that can be tried, at most 6.
    version
        The version of the stored format.
    example
        Whether it is one of Baraza's own examples, whose names are translated.
    caveats
        Warnings that are shown beside every answer.
    provenance
        Notes on where its data come from.

    Raises
    ------
    InputError
        If a name or a link comes twice, or a link or a measure names a variable that is not there.
    """

    version: Literal[1] = 1
    variables: Variables = ()
    links: tuple[Link, ...] = ()
    measures: Annotated[tuple[Measure, ...], Field(max_length=MOST_MEASURES)] = ()

    @model_validator(mode="after")
    def _check(self) -> Self:
        """Refuse a name that is used twice, a link or measure on an unknown part, and a link that is given twice."""
        require_distinct(self.names)
        require_distinct(measure.name for measure in self.measures)
        linked = chain.from_iterable((link.cause, link.effect) for link in self.links)
        require_known(dict.fromkeys(linked), self.names)
        fixed = chain.from_iterable(measure.fixes for measure in self.measures)
        require_known(dict.fromkeys(fixed), self.names)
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
        """The variables' names, in the order of the matrix."""
        return tuple(variable.name for variable in self.variables)

    @cached_property
    def identities(self) -> dict[str, str]:
        """Each part's identity, which a rename does not change, by its name."""
        return {variable.name: variable.identity for variable in self.variables}

    @cached_property
    def by_ends(self) -> dict[tuple[str, str], Link]:
        """The links, by their cause and effect."""
        return {(link.cause, link.effect): link for link in self.links}

    @cached_property
    def signs(self) -> Ints:
        """The community matrix of −1, 0 and +1, as [effect, cause]. It has 0 where a sign is unknown."""
        return self._matrix([link.sign or 0 for link in self.links])

    @cached_property
    def unknown(self) -> Flags:
        """Where there is a link of unknown sign, as [effect, cause]."""
        return self._matrix([link.sign is None for link in self.links]) > 0

    @cached_property
    def uncertain(self) -> Flags:
        """Where there is a link that may not be there, as [effect, cause]."""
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
        """Whether any link was given a strength."""
        return any(link.strength for link in self.links)

    @cached_property
    def signs_only(self) -> "Digraph":
        """The same model without its links' strengths."""
        if not self.has_strengths:
            return self
        return self.replace(links=[link.replace(strength=None) for link in self.links])

    def in_drawing_order(self, links: Iterable[Link]) -> list[Link]:
        """Return the links in the order in which they get their random numbers.

        The order follows the parts' identities, so a rename changes no draw.
        """
        return sorted(links, key=lambda link: (self.identities[link.cause], self.identities[link.effect]))

    def fix(self, self_effects: Mapping[str, int]) -> "Digraph":
        """Return the model with some self-effects set.

        Parameters
        ----------
        self_effects
            −1, 0 or +1 for each of some variables, by name. 0 removes the self-effect.
        """
        require_known(self_effects, self.names)
        if not self_effects:
            return self
        kept = [link for link in self.links if link.cause != link.effect or link.cause not in self_effects]
        fixed = [Link(cause=name, effect=name, sign=sign) for name, sign in self_effects.items() if sign]
        return self.replace(links=kept + fixed)

    def _matrix(self, values: list[int]) -> Ints:
        index = {name: position for position, name in enumerate(self.names)}
        matrix = np.zeros((len(index), len(index)), dtype=np.int64)
        for link, value in zip(self.links, values, strict=True):
            matrix[index[link.effect], index[link.cause]] = value
        return matrix


def require_variables(digraph: Digraph) -> None:
    """Refuse a model without any variables."""
    if not digraph.variables:
        raise NoAnswerError(say("The model has no variables yet."))


def require_small(digraph: Digraph) -> None:
    """Refuse a model that is too large for exact counts."""
    if len(digraph.variables) > MOST_EXACT:
        raise NoAnswerError(say("This is worked out only for up to {limit} parts.", limit=MOST_EXACT))
