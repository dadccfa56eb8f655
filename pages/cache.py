"""Every engine call that the pages make more than once goes through here.

Keys are models and scenarios, which hash by a digest of their content: `st.cache_data` hashes only a sample of a
large array, and would return stale results. Results are shared between people, so pages never change them.
"""

from functools import lru_cache

from baraza.engine import gear, lakes, loops
from baraza.engine.loops import state_space

QUICK, LARGE = 96, 12

lake_outcome = lru_cache(QUICK)(lakes.evaluate)
lake_study = lru_cache(LARGE)(lakes.simulate)
gear_outcome = lru_cache(QUICK)(gear.evaluate)
loop_states = lru_cache(QUICK)(loops.states)
loop_study = lru_cache(LARGE)(state_space.measure_states)
