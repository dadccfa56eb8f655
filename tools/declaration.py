"""What the shell, the cache, the workshop and the warming need to know about a tool."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from baraza.engine.choices import BaseScenario, adapted, assumptions_of, choices_of, essence
from baraza.engine.errors import Message
from baraza.engine.values import Model
from baraza.figures.meeting.brief import Expected, Present, ProposalSummary, Stakes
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
    """Baraza's own plan, and what it is best at."""

    scenario: Any
    reason: Message


def _unchanged_today(model: Any, scenario: Any) -> tuple[Any, Any]:
    return model, scenario.today()


@dataclass(frozen=True, kw_only=True)
class Tool(Generic[M, S]):
    """One tool: its model and scenario types, and the functions through which everything else uses it."""

    name: str
    words: Callable[[], Words]  # a function, since each reader has a language
    model: type[M]
    scenario: type[S]
    examples: Mapping[str, Callable[[], M]]  # the tool opens on the first
    opening: Callable[[M], S]  # the scenario that a model opens on
    adapt_scenario: Callable[[S, M], S] = adapted  # a scenario without the names that an edited model no longer has
    check: Callable[[M, S], object]  # refuses a scenario that does not fit the model
    evaluate: Callable[..., Any]
    summarise: Callable[[M, S, Evaluate], Summary]
    consensus: Callable[[M, Sequence[S], Voices], Consensus]
    merges: bool = False  # its consensus is a model, which the wall shows while people try
    only_directions: bool = False  # its gains rise and its losses fall, and neither is good or bad in itself
    # The model and today's scenario that a room would start from.
    settled: Callable[[M, S], tuple[M, S]] = _unchanged_today
    # Where people redraw the model: their scenario on the room's new model, with what they had not yet sent. From the
    # old model, the scenario that they last sent, the one that they have now, and the new model.
    with_unsent: Callable[[M, S, S, M], S] | None = None
    # Keyword arguments of `evaluate` whose large results outlive a scenario. They are cached in place of the outcome.
    costly_steps: Mapping[str, Callable[..., Any]] = field(default_factory=dict)
    # Where a tool answers several questions: their titles, and which one a scenario asks. Proposals are compared
    # and voted on only within one.
    questions: Callable[[], Mapping[str, str]] = dict
    question_of: Callable[[S], str] = lambda scenario: ""
    asks: Callable[[M], Sequence[str]] = lambda model: ("",)  # those that this model can answer
    asking: Callable[[S, str], S] = lambda scenario, question: scenario
    # For a meeting. Without `brief` the comparison is made from the summary.
    brief: Callable[[M, S, Evaluate], ProposalSummary] | None = None
    present: Callable[[M, S, Evaluate], Present] = lambda model, today, evaluate: Present()
    expected: Callable[[M, S, Evaluate], Expected] = lambda model, scenario, evaluate: Expected()
    annex: Callable[[M], str] = lambda model: ""  # HTML for the report, on what the model's records show
    stakes: Callable[[M], Stakes] = lambda model: Stakes()
    # Proposals merge if this prints the same for them, and their own words are the same.
    essence: Callable[[M, S], object] = essence
    # From a model, today's scenario, the room's proposals and a runner.
    advise: Callable[..., Advice] | None = None
    # The model without what a shared link must not carry.
    for_a_link: Callable[[M], M] | None = None
    # Runs each of its kernels once.
    warm: Callable[[], None] = lambda: None

    @property
    def choices(self) -> tuple[str, ...]:
        """The scenario's fields that a proposal sets. The others are the room's assumptions."""
        return tuple(choices_of(self.scenario))

    def model_id(self, model: M) -> str:
        """Return the name of an example, or else the model's digest."""
        return next((name for name, example in self.examples.items() if example() == model), model.digest)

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
