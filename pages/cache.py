"""Every engine call that the pages make more than once goes through here.

Keys are models and scenarios, which hash by a digest of their content: `st.cache_data` hashes only a sample of a
large array, and would return stale results. Results are shared between people, so pages never change them.
"""

from functools import lru_cache
from threading import Lock
from typing import TypeVar

from cachetools import LRUCache

from baraza.engine import gear, lakes, loops
from baraza.engine.gear import study, workbook
from baraza.engine.lakes.simulation import trajectories
from baraza.engine.loops import state_space
from baraza.engine.values import Model

AnyModel = TypeVar("AnyModel", bound=Model)
QUICK, LARGE = 96, 12

lake_outcome = lru_cache(QUICK)(lakes.evaluate)
lake_study = lru_cache(LARGE)(lakes.simulate)
lake_trajectories = lru_cache(LARGE)(trajectories)
gear_outcome = lru_cache(QUICK)(gear.evaluate)
gear_hindcast = lru_cache(LARGE)(gear.hindcast)
gear_quartiles = lru_cache(LARGE)(study.across_quartiles)
gear_knowledge = lru_cache(LARGE)(gear.knowledge)
gear_sheets = lru_cache(LARGE)(workbook.sheets_of)
loop_states = lru_cache(QUICK)(loops.states)
loop_study = lru_cache(LARGE)(state_space.measure_states)

_models: LRUCache[str, Model] = LRUCache(QUICK)
_lock = Lock()


def remember(model: AnyModel) -> AnyModel:
    """So that a reload, or a shared link, finds somebody's own model for a while."""
    with _lock:
        _models[model.digest] = model
    return model


def recent_model(digest: str) -> Model | None:
    with _lock:
        return _models.get(digest)
