"""What a room's proposals have in common."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.gear.effort import final_effort
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats


class ProposedEfforts(NamedTuple):
    """How much each proposal lets each gear fish."""

    efforts: Floats  # [proposal, gear]: over today's, once any ban is complete
    stops: Counter[str]  # by gear: the proposals that ban it, or leave it no effort
    cuts: Counter[str]  # by gear: the other proposals that lower its effort


def proposed_efforts(web: FoodWeb, scenarios: Sequence[Scenario]) -> ProposedEfforts:
    """Return each proposal's final efforts, and count the proposals that stop or cut each gear."""
    efforts = np.array([final_effort(web, scenario) for scenario in scenarios])
    stops: Counter[str] = Counter()
    cuts: Counter[str] = Counter()
    for scenario, by_gear in zip(scenarios, efforts, strict=True):
        for gear, effort in zip(web.gear_names, by_gear, strict=True):
            if effort == 0 or gear in scenario.banned:
                stops[gear] += 1
            elif effort < 1:
                cuts[gear] += 1
    return ProposedEfforts(efforts, stops, cuts)
