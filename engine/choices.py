"""Each field of a scenario is declared once, as a choice or as an assumption.

A *choice* is what a proposal sets, such as a ban or a quota. An *assumption* is what the whole room takes as given,
such as the number of years. Today's scenario, the merging of equal proposals, and the carrying of a scenario to an
edited model all follow from these declarations::

    class Scenario(BaseScenario):
        banned: Annotated[tuple[Name, ...], Choice(adapt=gears_that_still_exist)] = ()
        years: Annotated[int, Assumption()] = 50
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, Field

from baraza.engine.names import tidy
from baraza.engine.values import Model, Value, added_field

LONGEST_UNMODELLED_RULE = 160  # letters, which fit a column of the wall
OwnWords = Annotated[str, Field(max_length=LONGEST_UNMODELLED_RULE), AfterValidator(tidy)]
OfScenario = Callable[[Any, Any], object]  # a function of a scenario and its model, in that order


@dataclass(frozen=True, kw_only=True)
class Assumption:
    """Marks a field that all of a room's proposals share.

    Attributes
    ----------
    adapt
        Gives the field's value for an edited model. Without it the value stays.
    """

    adapt: OfScenario | None = None


@dataclass(frozen=True, kw_only=True)
class Choice:
    """Marks a field that a proposal sets. In today's scenario it has its default.

    Attributes
    ----------
    adapt
        Gives the field's value for an edited model. Without it the value stays.
    meaning
        Gives what the choice comes to, where different values can come to the same. Choices that act together share
        one function. Without it the value itself is compared.
    today_from
        The assumption that holds today's value, where that is not the default.
    kept_today
        Whether today's scenario keeps the value, because it changes nothing by itself.
    """

    adapt: OfScenario | None = None
    meaning: OfScenario | None = None
    today_from: str | None = None
    kept_today: bool = False


class BaseScenario(Value):
    """A scenario in which every field but `version` is marked as a `Choice` or an `Assumption`.

    Attributes
    ----------
    unmodelled_rule
        A rule in people's own words. It is proposed, voted on and recorded, and no model reads it.
    """

    unmodelled_rule: Annotated[OwnWords, Choice()] = added_field("")

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        unmarked = cls.model_fields.keys() - _declarations(cls).keys() - {"version"}
        if unmarked:
            raise TypeError(f"Mark as a Choice or an Assumption: {', '.join(sorted(unmarked))}")

    def today(self) -> Self:
        """Return the scenario that changes nothing, on the same assumptions."""
        values = {}
        for name, choice in choices_of(type(self)).items():
            if choice.today_from:
                values[name] = getattr(self, choice.today_from)
            elif not choice.kept_today:
                values[name] = type(self).model_fields[name].get_default(call_default_factory=True)
        return self.replace(**values)

    def modelled(self) -> Self:
        """Return the part of the scenario that a model can run: all but its `unmodelled_rule`."""
        return self.replace(unmodelled_rule="") if self.unmodelled_rule else self


S = TypeVar("S", bound=BaseScenario)


@cache
def _declarations(scenario_type: type[Value]) -> Mapping[str, Choice | Assumption]:
    declarations = {}
    for name, field in scenario_type.model_fields.items():
        for mark in field.metadata:
            if isinstance(mark, Choice | Assumption):
                declarations[name] = mark
    return declarations


@cache
def choices_of(scenario_type: type[Value]) -> Mapping[str, Choice]:
    """Return the fields that a proposal sets, by name, in the order of their declaration."""
    return {name: mark for name, mark in _declarations(scenario_type).items() if isinstance(mark, Choice)}


@cache
def assumptions_of(scenario_type: type[Value]) -> tuple[str, ...]:
    """Return the names of the fields that a room's proposals share."""
    return tuple(name for name, mark in _declarations(scenario_type).items() if isinstance(mark, Assumption))


def adapted(scenario: S, model: Model) -> S:
    """Return the scenario for an edited model.

    Fields are adapted in the order of their declaration, so each one sees the earlier ones as already adapted.
    """
    for name, mark in _declarations(type(scenario)).items():
        if mark.adapt is None:
            continue
        value = mark.adapt(scenario, model)
        if value != getattr(scenario, name):
            scenario = scenario.replace(**{name: value})
    return scenario


def essence(model: Model, scenario: BaseScenario) -> list[object]:
    """Return what a scenario's choices come to. Two proposals are the same if this prints the same for both."""
    parts: list[object] = []
    meanings_used = set()
    for name, choice in choices_of(type(scenario)).items():
        if choice.meaning is None:
            parts.append(getattr(scenario, name))
        elif choice.meaning not in meanings_used:
            meanings_used.add(choice.meaning)
            parts.append(choice.meaning(scenario, model))
    return parts
