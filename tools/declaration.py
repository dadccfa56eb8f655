"""What the shell, the cache, the workshop and the warming need to know about a tool."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

from baraza.engine.choices import BaseScenario, adapted, assumptions_of, choices_of, essence
from baraza.engine.errors import Message
from baraza.engine.forecasts import Forecast, InForce, Observation, Renamed, Review
from baraza.engine.renaming import NewNames
from baraza.engine.values import Model
from baraza.figures.meeting.brief import Present, ProposalSummary, Stakes
from baraza.figures.summary import Consensus, Summary, Voices

M = TypeVar("M", bound=Model)
S = TypeVar("S", bound=BaseScenario)
Evaluate = Callable[[Any, Any], Any]  # from a model and a scenario to their outcome


@dataclass(frozen=True)
class Words:
    """How the navigation and the home page present a tool."""

    title: str
    question: str
    summary: str
    study: str


class Advice(NamedTuple):
    """Baraza's own plan, and what it is best at. The `warnings` say what could go wrong with it."""

    scenario: Any
    reason: Message
    warnings: Sequence[Message] = ()


def _unchanged_today(model: Any, scenario: Any) -> tuple[Any, Any]:
    """Return the model as it is, and the scenario with today's choices."""
    return model, scenario.today()


def _nothing_to_review(
    then: Any, scenario: Any, forecasts: Sequence[Forecast], starts: date, now: Any, seen: Sequence[Observation]
) -> Review:
    """Return the review of a tool that has no records to set beside its forecasts."""
    return Review(forecasts=tuple(forecasts))


def _new_data_alone(then: Any, scenario: Any, starts: date, now: Any) -> InForce[Any, Any]:
    """Return the new model and today's choices, for a tool that cannot work out the end of a rule."""
    return InForce(now, adapted(scenario.today(), now))


@dataclass(frozen=True, kw_only=True)
class Tool(Generic[M, S]):
    """One tool: its model and scenario types, and the functions through which everything else uses it.

    Some of the functions are handed an `Evaluate`, so that their caller can supply cached outcomes.

    Attributes
    ----------
    name
        The tool's key in links and in stored work, such as "lakes".
    words
        Returns its title and introduction. It is a function, since each reader has a language.
    model, scenario
        The class of its models, and the class of its scenarios.
    examples
        A function that returns each example, by the example's key. The tool opens on the first.
    opening
        Returns the scenario that a model opens on.
    adapt_scenario
        Returns a scenario without the names that an edited model no longer has.
    check
        Raises an error if a scenario does not fit a model.
    evaluate
        Runs a model under a scenario, and returns the outcome.
    summarise
        Returns a scenario's answer, pictures and tables, for the wall and the report.
    consensus
        Returns where several people's scenarios agree.
    merges
        Whether its consensus is a model, which the wall shows while people try.
    only_directions
        Whether its gains only rise and its losses only fall, so that neither is good or bad in itself.
    settled
        Returns the model and today's scenario that a room would start from, given somebody's own.
    with_unsent
        For a tool in which people redraw the model. Returns their scenario on the room's new model, with what they had
        not yet sent. It takes the old model, the scenario that they last sent, the one that they have now, and the new
        model.
    costly_steps
        The keyword arguments of `evaluate` that are functions whose large results outlive a scenario. Those results
        are cached in place of the outcome.
    questions
        Returns the title of each question by its key, if the tool answers several. Proposals are compared and voted on
        only within one question.
    question_of
        Returns the key of the question that a scenario asks.
    asks
        Returns the keys of the questions that a model can answer.
    asking
        Returns a scenario turned to the question with a given key.
    brief
        Returns a scenario in the few words and figures that a meeting compares. Without it, they come from `summarise`.
    present
        Returns the model's picture of today, which people check against their own at the start of a meeting.
    forecast
        Returns the forecasts that an agreement stores, from a model, the agreed scenario and the day that it starts.
    review
        Returns the look back at an agreement. It takes the agreement's model, scenario, forecasts and first day, the
        model that holds the new data, and what people say that they saw. It runs no model.
    in_force
        Returns where the next meeting starts. It takes the agreement's model, scenario and first day, and the model
        that holds the new data.
    rules_field
        The assumption in which a scenario carries the rules that today already holds, if it has one. `in_force` and
        `review` then need only the last agreement. Otherwise `in_force` is called for each, in their order.
    learned
        Returns today's scenario with what a look back found against the model, for a tool whose answers can be held
        to observations. It takes the model, today's scenario, the agreed one, its review and an `Evaluate`. It raises
        `NoAnswerError` if the model would then give no answer at all.
    renamed
        Returns an agreement's model and scenario under the names of today, or None if no name differs. It takes those
        two, the renames that were made since, and the model that holds the new data.
    data_until
        Returns the last day that a model's records cover, or None if it has no dated records.
    before
        Returns a model with only its records from before a day, or None if it has none from then.
    annex
        Returns HTML for the report, on what the model's records show.
    stakes
        Returns the gears, lakes or parts that a participant can name as their own.
    essence
        Returns what a scenario's choices come to. Proposals merge if this prints the same for them, and their own
        words are the same.
    advise
        Returns Baraza's own plan, from a model, today's scenario, the room's proposals and a runner.
    for_a_link
        Returns the model without what a shared link must not carry.
    warm
        Runs each of the tool's kernels once, so that they are compiled before anybody waits for them.
    """

    name: str
    words: Callable[[], Words]
    model: type[M]
    scenario: type[S]
    examples: Mapping[str, Callable[[], M]]
    opening: Callable[[M], S]
    adapt_scenario: Callable[[S, M], S] = adapted
    check: Callable[[M, S], object]
    evaluate: Callable[..., Any]
    summarise: Callable[[M, S, Evaluate], Summary]
    consensus: Callable[[M, Sequence[S], Voices], Consensus]
    merges: bool = False
    only_directions: bool = False
    settled: Callable[[M, S], tuple[M, S]] = _unchanged_today
    with_unsent: Callable[[M, S, S, M], S] | None = None
    costly_steps: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    questions: Callable[[], Mapping[str, str]] = dict
    question_of: Callable[[S], str] = lambda scenario: ""
    asks: Callable[[M], Sequence[str]] = lambda model: ("",)
    asking: Callable[[S, str], S] = lambda scenario, question: scenario
    brief: Callable[[M, S, Evaluate], ProposalSummary] | None = None
    present: Callable[[M, S, Evaluate], Present] = lambda model, today, evaluate: Present()
    forecast: Callable[[M, S, date], tuple[Forecast, ...]] = lambda model, scenario, starts: ()
    review: Callable[[M, S, Sequence[Forecast], date, M, Sequence[Observation]], Review] = _nothing_to_review
    in_force: Callable[[M, S, date, M], InForce[M, S]] = _new_data_alone
    rules_field: str = ""
    learned: Callable[[M, S, S, Review, Evaluate], S] = lambda model, today, agreed, review, evaluate: today
    renamed: Callable[[M, S, Sequence[NewNames], M], Renamed | None] = lambda then, scenario, renames, now: None
    data_until: Callable[[M], date | None] = lambda model: None
    before: Callable[[M, date], M | None] = lambda model, day: model
    annex: Callable[[M], str] = lambda model: ""
    stakes: Callable[[M], Stakes] = lambda model: Stakes()
    essence: Callable[[M, S], object] = essence
    advise: Callable[..., Advice] | None = None
    for_a_link: Callable[[M], M] | None = None
    warm: Callable[[], None] = lambda: None

    @property
    def choices(self) -> tuple[str, ...]:
        """The scenario's fields that a proposal sets. The others are the room's assumptions."""
        return tuple(choices_of(self.scenario))

    def model_id(self, model: M) -> str:
        """Return the name of an example, or else the model's digest."""
        for name, example in self.examples.items():
            if example() == model:
                return name
        return model.digest

    def meaning(self, model: M, scenario: S) -> tuple[object, str]:
        """Return what a proposal comes to. Rules in people's own words are equal only if their texts are."""
        return self.essence(model, scenario.modelled()), scenario.unmodelled_rule

    def is_only_words(self, model: M, scenario: S) -> bool:
        """Return whether the scenario has a rule in people's own words, and changes nothing that the model knows."""
        if not scenario.unmodelled_rule:
            return False
        _model, today = self.settled(model, scenario)
        return repr(self.essence(model, scenario.modelled())) == repr(self.essence(model, today))

    def under(self, baseline: S, scenario: S) -> S:
        """Return the scenario's choices on the baseline's assumptions and random numbers."""
        return baseline.replace(**{choice: getattr(scenario, choice) for choice in self.choices})

    def is_under(self, baseline: S, scenario: S) -> bool:
        """Return whether the scenario differs from the baseline in choices alone."""
        return all(getattr(scenario, name) == getattr(baseline, name) for name in assumptions_of(self.scenario))
