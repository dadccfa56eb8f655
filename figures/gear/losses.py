"""Who loses and how much, in the few words that fit the wall, a ballot and the pinned answer."""

from collections.abc import Sequence

from baraza.engine.gear.earnings import Basis
from baraza.engine.gear.economics import takings_of
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import gears
from baraza.engine.gear.results.livelihoods import change_by_moving, year_at_stake
from baraza.engine.gear.results.verdicts import GearChange, Verdict
from baraza.figures.gear import money, words
from baraza.language import Namer, _, joined, percent

FEW = 0.005  # a smaller share of a gear's fishers would be written as 0%


def _idle_share(outcome: Outcome, gear: int) -> float:
    """Return the share of the gear's fishers who are without work in the outcome's year."""
    return float(outcome.idle_shares[outcome.year, gear])


def _lost_year(outcome: Outcome, gear: int) -> str:
    """Word the year's earnings of one fisher who is left without work, if the model has them."""
    year = year_at_stake(outcome, gear)
    if year is None:
        return ""
    return money.per(money.span(outcome, -year, signed=True), Basis.FISHER_YEAR)


def of_those_who_go_on(outcome: Outcome, row: GearChange) -> str:
    """Word the change in what a gear's remaining fishers take home: in money, or else in percent."""
    takings = takings_of(outcome, outcome.web.gear_names.index(row["name"]))
    in_money = money.difference(outcome, takings)
    if takings and in_money:
        return money.per(in_money, takings.basis)
    return words.change_between(row["lowest"], row["highest"])


def amount(outcome: Outcome, row: GearChange) -> str:
    """Word what a fisher of a losing gear loses. Lost work counts before a poorer trip."""
    gear = outcome.web.gear_names.index(row["name"])
    idle = _idle_share(outcome, gear)
    if row["name"] in gears.losing_work(outcome):
        if idle < 1 - FEW:
            return _("{share} lose their work", share=percent(idle))
        return _lost_year(outcome, gear) or _("work lost")
    return of_those_who_go_on(outcome, row)


def others(rows: Sequence[GearChange], name: Namer) -> str:
    """Name the sure losers that no other line names. One has its middle change if its range is all loss."""
    named = []
    for row in rows:
        if row["verdict"] is Verdict.LOSES and not words.crosses_zero(row["lowest"], row["highest"]):
            named.append(f"{name(row['name'])} ({percent(row['change'], signed=True)})")
        else:
            named.append(name(row["name"]))
    return _("Also losing: {names}", names=joined(named, 2)) if named else ""


def _after_moving(outcome: Outcome, gear: int) -> str:
    """Word the least and the most that a move to the gears that grow changes, if the model can say."""
    receivers = [index for index, row in enumerate(outcome.gears) if row["effort"] > 1]
    change = change_by_moving(outcome, gear, receivers)
    if not change:
        return ""
    return money.per(money.span(outcome, change.amounts, signed=True), change.basis)


def of_a_stopped_gear(outcome: Outcome, gear: int) -> str:
    """Say whether a stopped gear's fishers lose their work or move, and what that changes for each."""
    idle = _idle_share(outcome, gear)
    if idle >= 1 - FEW:
        fate = _("stopped, work lost")
        figure = _lost_year(outcome, gear)
    elif idle < FEW:
        fate = _("stopped, moves to another gear")
        figure = _after_moving(outcome, gear)
    else:
        fate = _("stopped, {share} lose their work and the rest move", share=percent(idle))
        figure = _after_moving(outcome, gear)
    return f"{fate}: {figure}" if figure else fate
