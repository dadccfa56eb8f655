"""How many can ignore a ban before it brings the others nothing that they would notice."""

from bisect import bisect_left
from functools import lru_cache

from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import evaluate
from baraza.engine.gear.results.verdicts import Verdict
from baraza.engine.gear.scenario import Scenario

STEPS = 20  # the share who ignore the ban is tried in twentieths


@lru_cache(64)
def _gain_gone(web: FoodWeb, scenario: Scenario, gear: int) -> float | None:
    """Return the smallest share ignoring the ban at which a gear no longer gains, or None if it always does."""

    def is_gone(step: int) -> bool:
        outcome = evaluate(web, scenario.replace(keep_fishing=step / STEPS))
        return outcome.gears[gear]["outlook"] is not Verdict.GAINS

    if is_gone(0):
        return 0.0
    # The gain shrinks as more ignore the ban, so bisection finds the first step without it.
    step = bisect_left(range(STEPS + 1), True, lo=1, key=is_gone)
    return step / STEPS if step <= STEPS else None


def gain_gone(web: FoodWeb, scenario: Scenario, gear: str) -> float | None:
    """Return the least share who ignore the ban at which this gear no longer gains, or None if it gains regardless."""
    return _gain_gone(web, scenario.replace(keep_fishing=0), web.gear_names.index(gear))
