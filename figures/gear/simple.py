"""The gears' simple view: the two lines of the answer, each gear's result, and a bar for each stock."""

import math
from dataclasses import replace

from baraza.engine.gear.earnings import Basis
from baraza.engine.gear.economics import compensation_of, takings_of
from baraza.engine.gear.model import Gear, Group
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results import gears, totals, waiting_gears
from baraza.engine.gear.results.livelihoods import common_basis, take_home
from baraza.engine.gear.results.verdicts import Change, GearChange, Verdict
from baraza.engine.gear.scenario import loses_trips
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import losses, money, waiting, why, words
from baraza.figures.gear.grounds import wording as closure_wording
from baraza.figures.gear.results import WIDEST_GAIN
from baraza.figures.pictures import PATHS, guess
from baraza.language import _, joined, namer, ngettext, percent

NARROWEST_AXIS = 0.4  # each way, so that a small change looks small
PICTURE_OF_TYPE = {"trap": "trap", "seine": "dragnet", "gillnet": "net"}


def _range(row: Change) -> str:
    return words.change_between(row["lowest"], row["highest"])


def picture(part: Group | Gear) -> str:
    """Name a group's or a gear's picture: the one that was picked, or else a guess from its names or its type."""
    if part.picture in PATHS:
        return str(part.picture)
    if isinstance(part, Gear):
        by_name = guess(part.name, "boat")
        return PICTURE_OF_TYPE.get(part.type or "", by_name) if by_name == "boat" else by_name
    return guess(f"{part.label or ''} {part.name}", "fish")


def caption(outcome: Outcome) -> str:
    """Say what the gears' rows show."""
    basis = common_basis(outcome)
    if not basis:
        return f"{words.earnings_label(outcome)} {words.when(outcome)}"
    facts = {"basis": money.basis_name(basis), "when": words.when(outcome)}
    said = _("Earnings {when}: {basis}", **facts) if outcome.earnings.priced else _("Catch {when}: {basis}", **facts)
    return money.with_unit(said, money.unit(outcome))


def gear_results(outcome: Outcome) -> list[kit.Result]:
    """Word each gear's change. Under it stands what is then taken home, where the model can say."""
    is_unit_in_caption = common_basis(outcome) is not None
    results = []
    for gear, row in enumerate(outcome.gears):
        shown = result(row)
        taken = take_home(outcome, gear)
        if taken and is_unit_in_caption:
            shown = replace(shown, detail=money.span(outcome, taken.amounts, named=False))
        elif taken:
            shown = replace(shown, detail=money.per(money.span(outcome, taken.amounts), taken.basis))
        results.append(shown)
    return results


def result(row: Change) -> kit.Result:
    """Word a change as its median with its range, or as its verdict where a figure would mislead."""
    outlook = row["outlook"]
    tone = words.TONES[outlook]
    if outlook in (Verdict.NONE, Verdict.STOPPED):
        return kit.Result(tone, words.verdict_names()[outlook])
    if outlook in (Verdict.DEPENDS, Verdict.UNPROFITABLE):
        return kit.Result(tone, words.verdict_names()[outlook], _range(row))
    middle = percent(row["change"], signed=True)
    return kit.Result(tone, middle, "" if _range(row) == middle else _range(row))


def _change_of_a_gear(outcome: Outcome, row: GearChange) -> str:
    """Word one gear's change in earnings: in money, or else in percent."""
    facts = {"gear": namer(outcome.web)(row["name"]), "range": _range(row)}
    if row["outlook"] is Verdict.UNPROFITABLE:
        return _("{gear} may lose money on a trip", **facts) + f": {losses.of_those_who_go_on(outcome, row)}"
    in_money = why.in_money(outcome, row["name"])
    if in_money:
        return in_money
    if loses_trips(outcome.scenario) and outcome.earnings.priced:
        return _("{gear}: {range} earned a year", **facts)
    if loses_trips(outcome.scenario):
        return _("{gear}: {range} caught a year", **facts)
    if outcome.web.kind.counts_days and outcome.earnings.priced:
        return _("{gear}: {range} earned a day", **facts)
    if outcome.web.kind.counts_days:
        return _("{gear}: {range} caught a day", **facts)
    if outcome.earnings.priced:
        return _("{gear}: {range} earned a trip", **facts)
    return _("{gear}: {range} caught a trip", **facts)


def _lost_work(outcome: Outcome) -> str:
    shrinking = [namer(outcome.web)(gear) for gear in gears.losing_work(outcome)]
    if not shrinking:
        return ""
    if math.isnan(outcome.without_work):
        return _("Fishers lose work: {gears}", gears=joined(shrinking))
    return ngettext("{count} fisher loses their work", "{count} fishers lose their work", round(outcome.without_work))


def _sure_losses(outcome: Outcome, own: str | None) -> list[str]:
    """List what is surely lost: work, then earnings, then stocks. The reader's `own` gear has a line to itself."""
    lost = []
    if gears.losing_work(outcome):
        lost.append(_lost_work(outcome))
        compensation = compensation_of(outcome)
        if compensation and compensation.lost_by_each:
            lost.append(_("each loses {amount} a year", amount=money.span(outcome, compensation.lost_by_each)))
    poorest = gears.poorest_trip(outcome)
    if poorest and poorest["name"] != own:
        lost.append(_change_of_a_gear(outcome, poorest))
    poorer = [row for row in gears.sure_losers(outcome) if row["verdict"] is Verdict.LOSES and row is not poorest]
    poorer = [row for row in poorer if row["name"] != own]
    if poorer:
        lost.append(losses.others(poorer, namer(outcome.web)))
    falling = len(totals.stocks_that(outcome, Verdict.LOSES))
    if falling:
        lost.append(ngettext("{count} stock falls", "{count} stocks fall", falling))
    return lost


def _risk(outcome: Outcome) -> str:
    """Name the gear that may lose most, if none surely loses."""
    loser = gears.loses_most(outcome)
    if not loser or loser.is_sure:
        return ""
    name = namer(outcome.web)(loser.gear["name"])
    return _("{gear} may lose up to {share}", gear=name, share=percent(-loser.gear["lowest"]))


def _gain(outcome: Outcome) -> Line:
    """Return the line about the largest gear that gains, or that none does."""
    when = words.when(outcome)
    gainer = gears.largest_gainer(outcome)
    if gainer:
        return Line("up", _change_of_a_gear(outcome, gainer), when)
    outlooks = {row["outlook"] for row in outcome.gears} - {Verdict.NONE, Verdict.STOPPED}
    if not outlooks:
        return Line("plain", _("No gear is fishing."))
    if outlooks == {Verdict.STABLE} and not _risk(outcome):
        return Line("same", why.about_the_same(outcome), when)
    return Line("unclear" if Verdict.DEPENDS in outlooks else "same", _("No gear surely gains"), when)


def _gain_and_loss(outcome: Outcome, own: str | None) -> list[Line]:
    """Return the answer's two lines, apart from what they would say of the reader's `own` gear."""
    gain = _gain(outcome)
    sure = _sure_losses(outcome, own)
    risk = _risk(outcome)
    all_work = _("Every fisher keeps working.")
    if not sure and risk:
        return [gain, Line("unclear", risk, f"· {all_work}")]
    if not sure:
        return [gain, Line("plain", all_work)]
    others = " ".join(f"· {loss}" for loss in [*sure[1:], risk] if loss)
    if gears.only_moving(outcome) and not gears.largest_gainer(outcome):
        return [Line("up", all_work), Line("down", sure[0], f"{words.when(outcome)} {others}".strip())]
    return [gain, Line("down", sure[0], others)]


def _own_gear_stops(outcome: Outcome, gear: int) -> Line:
    scenario = outcome.scenario
    if scenario.moved and outcome.web.gear_names[gear] in scenario.banned:
        return Line("unclear", _("Your gear stops, and you may move to another"), words.pace(scenario))
    lost = money.own_loss(outcome, gear)
    return Line("down", _("Your gear stops"), _("· you lose {amount} a year", amount=lost) if lost else "")


def _own_gear_goes_on(outcome: Outcome, gear: int) -> Line:
    """Return the line that tells a fisher how their own trip, day or year changes."""
    row = outcome.gears[gear]
    tone = words.TONES[row["outlook"]]
    if row["outlook"] is Verdict.UNPROFITABLE:
        return Line(tone, _("Your trip may cost more than it brings"), words.when(outcome))
    takings = takings_of(outcome, gear)
    if abs(row["lowest"]) + abs(row["highest"]) > 1e-6:
        amount = money.difference(outcome, takings) or _range(row)
    else:
        amount = _("no change")
    wordings = {
        Basis.FISHER_TRIP: _("Your trip: {amount}", amount=amount),
        Basis.BOAT_TRIP: _("Your boat's trip: {amount}", amount=amount),
        Basis.FISHER_DAY: _("Your day: {amount}", amount=amount),
        Basis.FISHER_YEAR: _("Your year: {amount}", amount=amount),
    }
    if takings:
        basis = takings.basis
    elif loses_trips(outcome.scenario):
        basis = Basis.FISHER_YEAR
    elif outcome.web.kind.counts_days:
        basis = Basis.FISHER_DAY
    else:
        basis = Basis.FISHER_TRIP
    return Line(tone, wordings[basis], words.when(outcome))


def losses_beside_a_wait(outcome: Outcome, told: str | None) -> list[Line]:
    """Return a line for who else loses, if anybody does: work, and then next year. `told` has its own lines."""
    others = [gear for gear in waiting_gears.losing_at_first(outcome) if gear != told]
    if gears.losing_work(outcome):
        next_year = f"· {waiting.at_worst(outcome, others[0])}" if others else ""
        return [Line("down", _lost_work(outcome), next_year)]
    if others:
        return [waiting.first_line(outcome, others[0])]
    sure = _sure_losses(outcome, told)
    return [Line("down", sure[0], words.when(outcome))] if sure else []


def lines(outcome: Outcome, own: str | None = None) -> list[Line]:
    """Return the answer's lines: the gain, and then the loss. The reader's `own` gear comes first.

    Under a rule on sizes they are one gear's wait, and then who else loses.
    """
    told = own or waiting_gears.longest_waiting(outcome)
    if told and told in waiting_gears.waiting(outcome):
        return [*waiting.lines(outcome, told, is_own=bool(own)), *losses_beside_a_wait(outcome, told)]
    if closure_wording.is_only_rule(outcome.scenario):
        return closure_wording.lines(outcome, own)
    gain, loss = _gain_and_loss(outcome, own)
    if own is None:
        return [gain, loss]
    gear = outcome.web.gear_names.index(own)
    if own not in outcome.scenario.banned and outcome.gears[gear]["outlook"] is not Verdict.STOPPED:
        return [_own_gear_goes_on(outcome, gear), loss]
    is_shown = loss.tone != "plain" or outcome.scenario.moved
    return [_own_gear_stops(outcome, gear), loss if is_shown else gain]


def stock_bars(outcome: Outcome) -> kit.Html:
    """Draw a bar for the change in each landed stock, the largest rise first."""
    name = namer(outcome.web)
    landed = target_groups(outcome.web)
    rows = [row for row in outcome.groups if row["name"] in landed]
    rows.sort(key=lambda row: -row["change"])
    pictures = {group.name: picture(group) for group in outcome.web.groups if group.name in landed}
    bars = [
        kit.Bar(pictures[row["name"]], name(row["name"]), row["change"], row["lowest"], row["highest"], result(row))
        for row in rows
    ]
    axis_start = min([-NARROWEST_AXIS, *(row["lowest"] for row in rows)])
    axis_end = max([NARROWEST_AXIS, *(row["highest"] for row in rows)])
    if outcome.is_against_today:
        title = _("In the water {when}, against today", when=words.when(outcome))
    else:
        title = _("In the water {when}, against no change", when=words.when(outcome))
    return kit.bars(title, bars, axis_start, min(axis_end, WIDEST_GAIN))
