"""Which gears lose work, which loses most, and which speaks for those that gain."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from baraza.engine.gear.effort import efforts_on_ending, returning_gears
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import STABLE_BAND, GearChange, Verdict


class Loser(NamedTuple):
    """A gear that loses under a plan, and whether that is sure."""

    gear: GearChange
    is_sure: bool  # it loses work, or its verdict is a loss. Otherwise only some settings show a loss


def _fishing_today(outcome: Outcome) -> list[GearChange]:
    """The gears but those that come back. What the few who never stopped would lose says nothing of those."""
    returning = returning_gears(outcome.scenario)
    return [row for row in outcome.gears if row["name"] not in returning]


def gears_that(outcome: Outcome, outlook: Verdict) -> list[GearChange]:
    """The gears with this outlook."""
    return [row for row in _fishing_today(outcome) if row["outlook"] is outlook]


def losing_work(outcome: Outcome) -> list[str]:
    """The gears that shrink, unless other gears take in all of their fishers."""
    if not math.isnan(outcome.without_work) and round(outcome.without_work) == 0:
        return []
    return [row["name"] for row in outcome.gears if row["effort"] < 1]


def only_moving(outcome: Outcome) -> list[str]:
    """The gears that shrink, if other gears take in all of their fishers."""
    if losing_work(outcome):
        return []
    return [row["name"] for row in outcome.gears if row["effort"] < 1]


def fishers_with_work(outcome: Outcome) -> int | None:
    """How many of today's fishers still have work, with any who come back. None unless every gear has their count."""
    if np.isnan(outcome.web.fishers).any():
        return None
    if efforts_on_ending(outcome.scenario):
        return round(float(outcome.web.fishers @ outcome.effort))
    return round(outcome.web.fishers.sum()) - round(outcome.without_work)


def change_together(outcome: Outcome) -> dict[str, float]:
    """The middle change in what each gear's fishers earn together. Lost work counts, and a move does not."""
    idle_shares = outcome.idle_shares[outcome.year].tolist()
    by_gear = {}
    for row, idle in zip(outcome.gears, idle_shares, strict=True):
        change = 0.0 if math.isnan(row["change"]) else row["change"]
        comes_back = row["name"] in returning_gears(outcome.scenario)
        by_gear[row["name"]] = (row["effort"] if comes_back else 1 - idle) * (1 + change) - 1
    return by_gear


def _worst_first(outcome: Outcome, rows: Sequence[GearChange]) -> list[GearChange]:
    """Sort gears by the share that their fishers lose together. Of equal ones, that with most fishers comes first."""
    together = change_together(outcome)
    return sorted(rows, key=lambda row: (together[row["name"]], -_fishers(row)))


def sure_losers(outcome: Outcome) -> list[GearChange]:
    """The gears that lose work or whose verdict is a loss, the worst first."""
    without_work = losing_work(outcome)
    sure = [row for row in _fishing_today(outcome) if row["name"] in without_work or row["verdict"] is Verdict.LOSES]
    return _worst_first(outcome, sure)


def loses_most(outcome: Outcome) -> Loser | None:
    """The gear that loses most, or None if no setting shows a loss of over 10%.

    A gear that surely loses comes before one that only may.
    """
    sure = sure_losers(outcome)
    if sure:
        return Loser(sure[0], is_sure=True)
    at_risk = [row for row in _fishing_today(outcome) if row["lowest"] < -STABLE_BAND]
    if at_risk:
        return Loser(min(at_risk, key=lambda row: row["lowest"]), is_sure=False)
    return None


def poorest_trip(outcome: Outcome) -> GearChange | None:
    """Of the gears that go on and surely earn less, the one that loses most. Failing that, an unprofitable one."""
    losing = [row for row in _fishing_today(outcome) if row["verdict"] is Verdict.LOSES]
    rows = losing or gears_that(outcome, Verdict.UNPROFITABLE)
    return _worst_first(outcome, rows)[0] if rows else None


def _fishers(row: GearChange) -> float:
    return 0.0 if math.isnan(row["fishers_today"]) else row["fishers_today"]


def _largest(outcome: Outcome, rows: Sequence[GearChange]) -> GearChange:
    """The gear with most fishers. A banned one counts only if there is no other."""
    allowed = [row for row in rows if row["name"] not in outcome.scenario.banned]
    return max(allowed or rows, key=_fishers)


def largest_gainer(outcome: Outcome) -> GearChange | None:
    """The gear with most fishers among those that gain, or None if none gains."""
    gaining = gears_that(outcome, Verdict.GAINS)
    return _largest(outcome, gaining) if gaining else None


def speaker(outcome: Outcome) -> str:
    """The gear shown to a reader who has none: the largest that gains, or else the largest that goes on."""
    gainer = largest_gainer(outcome)
    if gainer and gainer["name"] not in outcome.scenario.banned:
        return gainer["name"]
    going_on = [row for row in outcome.gears if row["effort"] > 0]
    return _largest(outcome, going_on or outcome.gears)["name"]
