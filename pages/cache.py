"""Every engine call that the pages make more than once goes through here.

Keys are models and scenarios, which hash by a digest of their content: `st.cache_data` hashes only a sample of a
large array, and would return stale results. Results are shared between people, so pages never change them.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from threading import Condition, Lock
from typing import Any, TypeVar, cast

from cachetools import LRUCache, cached

from baraza import language
from baraza.engine import gear, lakes, loops
from baraza.engine.loops import draws, outcomes
from baraza.engine.values import Model, Value
from baraza.figures.summary import Summary
from baraza.workshop import wall
from baraza.workshop.tools import Evaluate

AnyModel = TypeVar("AnyModel", bound=Model)
Result = TypeVar("Result")
Function = TypeVar("Function", bound=Callable[..., Any])
QUICK, LARGE = 96, 24
MOST_BYTES = 100_000_000


def _by_size(size: Callable[[Any], int]) -> Callable[[Function], Function]:
    """For results that range from kilobytes to many megabytes."""
    store: LRUCache[Any, Any] = LRUCache(MOST_BYTES, lambda found: size(found) + MOST_BYTES // QUICK)
    return cast(Any, cached(store, condition=Condition()))


lake_outcome = lru_cache(QUICK)(lakes.evaluate)
gear_outcome = lru_cache(QUICK)(gear.evaluate)
loop_states = _by_size(lambda found: found.feedback.nbytes + found.self_effects.nbytes)(loops.states)
loop_draws = _by_size(lambda found: found.responses.nbytes + found.strengths.nbytes)(draws.draw_stable)
loop_outcome = partial(outcomes.evaluate, draw=loop_draws)

_models: LRUCache[str, Model] = LRUCache(QUICK)
_lock = Lock()


@lru_cache(LARGE)
def _once(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(*arguments)


def once(function: Callable[..., Result], *arguments: Any) -> Result:
    """For the calls behind the folds, which few people make at a time."""
    return _once(function, *arguments)


@lru_cache(2 * QUICK)
def _summary(code: str, tool: str, model: Model, scenario: Value) -> Summary:
    """Whoever proposed it has just run it, so its outcome is here."""
    outcomes: dict[str, Evaluate] = {"lakes": lake_outcome, "gear": gear_outcome, "loops": loop_outcome}
    return wall.summarise(tool, model, scenario, outcomes[tool])


def summary(tool: str, model: Model, scenario: Value) -> Summary:
    """In the reader's language."""
    return _summary(language.current(), tool, model, scenario)


def remember(model: AnyModel) -> AnyModel:
    """So that a reload, or a shared link, finds somebody's own model for a while."""
    with _lock:
        _models[model.digest] = model
    return model


def recent_model(digest: str) -> Model | None:
    with _lock:
        return _models.get(digest)
