"""Every engine call that the pages make more than once goes through here.

Keys are models and scenarios, which hash by a digest of their content: `st.cache_data` hashes only a sample of a
large array, and would return stale results. Results are shared between people, so pages never change them.
"""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from threading import Condition
from typing import Any, TypeVar

from cachetools import LRUCache, cached

from baraza import language, tools
from baraza.engine.values import Model, Value
from baraza.figures.meeting.brief import Present, ProposalSummary
from baraza.figures.summary import Consensus
from baraza.tools.declaration import Evaluate, M, S, Tool
from baraza.workshop.agenda import Board
from baraza.workshop.records import Workshop
from baraza.workshop.showing import choices

Result = TypeVar("Result")
# How many results of each kind are kept.
QUICK = 96
LARGE = 24
BRIEFS = 1200
MOST_BYTES = 100_000_000


def _room_taken(result: Any) -> int:
    """Return a result's size in the cache: its bytes and a fixed charge, which limits the number of small ones."""
    return result.nbytes + MOST_BYTES // QUICK


@cached(LRUCache(2 * MOST_BYTES, _room_taken), condition=Condition())
def _by_size(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def by_size(function: Callable[..., Result], *arguments: Any) -> Result:
    """A cached call, for results that range from kilobytes to many megabytes, and tell which in `nbytes`."""
    return _by_size(function, *arguments)


@cache
def _evaluator(name: str) -> Evaluate:
    """The named tool's `evaluate` with a cache: around its costly steps if it names any, or else around it all."""
    tool = tools.named(name)
    if tool.costly_steps:
        steps = {key: partial(by_size, step) for key, step in tool.costly_steps.items()}
        return lru_cache(1)(partial(tool.evaluate, **steps))  # the pinned answer and the view ask in turn
    return lru_cache(QUICK)(tool.evaluate)


def outcome(tool: Tool[M, S], model: M, scenario: S) -> Any:
    """What the tool's engine gives for this model and scenario."""
    return _evaluator(tool.name)(model, scenario)


@lru_cache(LARGE)
def _once(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def once(function: Callable[..., Result], *arguments: Any) -> Result:
    """A cached call, for Analyse and the set-up, which few people use at a time."""
    return _once(function, *arguments)


@cached(
    LRUCache(BRIEFS),
    lambda code, tool, model, scenario: (code, tool, model.digest, scenario.digest),  # so that no model is kept alive
    condition=Condition(),
)
def _brief(code: str, tool: str, model: Model, scenario: Value) -> ProposalSummary:
    """Return a proposal's summary for a meeting, in the language `code`.

    Whoever proposed it has just run it, so its outcome is here. A whole room asks at once, and one works it out.
    """
    return choices.in_brief(tool, model, scenario, _evaluator(tool))


def brief(tool: str, model: Model, scenario: Value) -> ProposalSummary:
    """The summary of a proposal, in the reader's language."""
    return _brief(language.current(), tool, model, scenario)


@cached(LRUCache(LARGE), condition=Condition())
def _present(code: str, tool: str, model: Model, today: Value) -> Present:
    return tools.named(tool).present(model, today, _evaluator(tool))


def present(tool: str, model: Model, today: Value) -> Present:
    """The model's today, for people to check against their own, in the reader's language."""
    return _present(language.current(), tool, model, today)


@lru_cache(LARGE)
def json_of(model: Model) -> str:
    return model.to_json()


def _consensus_key(workshop: Workshop, board: Board) -> tuple[object, ...]:
    """What a consensus depends on: the language, the model's edition, the proposals, and which names mean the same."""
    return (language.current(), board.edition, *board.proposals, *workshop.about.same.items())


@cached(LRUCache(4), _consensus_key, condition=Condition())
def consensus(workshop: Workshop, board: Board) -> Consensus | None:
    return choices.consensus(workshop, board)
