"""What a plan means for single fishers: how many move, and what one of them takes home or loses.

Amounts are money, or tonnes where the model has no prices.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.gear.earnings import Basis
from baraza.engine.gear.economics import economics_of, takings_of
from baraza.engine.gear.effort import leavers, movers
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Span
from baraza.engine.gear.scenario import Scenario
from baraza.engine.values import Floats


class Difference(NamedTuple):
    """What is taken home in the outcome's year, less what would be without the plan."""

    amounts: Floats  # one for each setting, and for each gear if there are several
    basis: Basis  # whom an amount is for


def whole_fishers(by_gear: Mapping[str, float]) -> dict[str, int]:
    """Round each gear's fishers so that they add up to the rounded total, by the largest remainders."""
    whole = {gear: math.floor(count) for gear, count in by_gear.items()}
    unplaced = round(sum(by_gear.values())) - sum(whole.values())
    remainders = {gear: round(count - whole[gear], 6) for gear, count in by_gear.items()}
    largest_first = sorted(by_gear, key=lambda gear: (-remainders[gear], gear))  # ties go by name
    for gear in largest_first[:unplaced]:
        whole[gear] += 1
    return whole


def newcomers(outcome: Outcome) -> dict[str, int]:
    """Return by how many fishers each gear grows, of the gears that take any in.

    A gear's effort can be set higher than a ban has set free, so these may exceed those who move.
    """
    receivers = [row for row in outcome.gears if row["name"] in outcome.scenario.moved]
    return whole_fishers({row["name"]: row["fishers"] - row["fishers_today"] for row in receivers})


def moving_fishers(scenario: Scenario) -> int:
    """Return how many fishers move to another gear, once the ban is complete."""
    return round(sum(movers(scenario).values()))


def everybody_moves(web: FoodWeb, scenario: Scenario) -> bool:
    """Return whether other gears take in all who obey the ban. The banned gears need a count of their fishers."""
    obeying = leavers(web, scenario.banned) * (1 - scenario.keep_fishing)
    return moving_fishers(scenario) >= round(obeying)


def amount_today(outcome: Outcome, amounts: Floats) -> Span:
    """Return today's amount, from amounts that are [setting, year from today].

    It is one figure, unless each setting reached today by its own run through a data set.
    """
    span = Span.of(amounts[:, 0])
    return span if outcome.scenario.series else Span(span.middle, span.middle, span.middle)


def change_by_moving(outcome: Outcome, gear: int, receivers: Sequence[int]) -> Difference | None:
    """Return what the receiving gears bring under the plan, less what this gear would have brought without it.

    It is None unless all have amounts, on the same basis.
    """
    before = takings_of(outcome, gear)
    if not before or not receivers:
        return None
    differences = []
    for receiver in receivers:
        after = takings_of(outcome, receiver)
        if not after or after.basis != before.basis:
            return None
        differences.append(after.plan[:, outcome.year] - before.without[:, outcome.year])
    amounts = np.concatenate(differences)
    return Difference(amounts, before.basis) if np.isfinite(amounts).all() else None


def year_at_stake(outcome: Outcome, gear: int) -> Floats | None:
    """Return, by setting, the year's earnings that one who stops would have had. None unless all are above zero."""
    if not outcome.is_in_money:
        return None
    earnings = economics_of(outcome).without.a_year[:, outcome.year, gear]
    return earnings if (earnings > 0).all() else None
