"""Every engine call that the pages make more than once goes through here.

Keys are models and scenarios, which hash by a digest of their content: `st.cache_data` hashes only a sample of a
large array, and would return stale results. Results are shared between people, so pages never change them.
"""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from threading import Condition, Lock
from typing import Any, TypeVar

from cachetools import LRUCache, cached

from baraza import language, tools
from baraza.engine.values import Model, Value
from baraza.figures.summary import Summary
from baraza.tools.declaration import Evaluate, M, S, Tool
from baraza.workshop import wall

Result = TypeVar("Result")
QUICK, LARGE = 96, 24
MOST_BYTES = 100_000_000


@cached(LRUCache(2 * MOST_BYTES, lambda found: found.nbytes + MOST_BYTES // QUICK), condition=Condition())
def _by_size(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def by_size(function: Callable[..., Result], *arguments: Any) -> Result:
    """For results that range from kilobytes to many megabytes, and tell which in `nbytes`."""
    return _by_size(function, *arguments)


@cache
def _evaluator(name: str) -> Evaluate:
    tool = tools.named(name)
    if tool.costly_steps:
        steps = {key: partial(by_size, step) for key, step in tool.costly_steps.items()}
        return lru_cache(1)(partial(tool.evaluate, **steps))  # the pinned answer and the view ask in turn
    return lru_cache(QUICK)(tool.evaluate)


def outcome(tool: Tool[M, S], model: M, scenario: S) -> Any:
    return _evaluator(tool.name)(model, scenario)


_models: LRUCache[str, Model] = LRUCache(QUICK)
_lock = Lock()


@lru_cache(LARGE)
def _once(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def once(function: Callable[..., Result], *arguments: Any) -> Result:
    """For the calls in Analyse and the set-up, which few people make at a time."""
    return _once(function, *arguments)


@lru_cache(2 * QUICK)
def _summary(code: str, tool: str, model: Model, scenario: Value) -> Summary:
    """Whoever proposed it has just run it, so its outcome is here."""
    return wall.summarise(tool, model, scenario, _evaluator(tool))


def summary(tool: str, model: Model, scenario: Value) -> Summary:
    """In the reader's language."""
    return _summary(language.current(), tool, model, scenario)


def remember(model: M) -> M:
    """So that a shared link finds somebody's own model for a while."""
    with _lock:
        _models[model.digest] = model
    return model


def recent_model(digest: str) -> Model | None:
    with _lock:
        return _models.get(digest)


@lru_cache(LARGE)
def json_of(model: Model) -> str:
    return model.to_json()
