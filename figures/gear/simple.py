"""The gears' simple view: the two lines of the answer, each gear's result, and bars for gears and stocks."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from baraza.engine.gear.economics import compensation_of
from baraza.engine.gear.effort import returning_gears
from baraza.engine.gear.model import Gear, Group
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results import gears, totals, waiting_gears
from baraza.engine.gear.results.verdicts import STABLE_BAND, Change, GearChange, Span, Verdict
from baraza.engine.gear.results.wait import wait
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import effect, losses, money, waiting, why, words
from baraza.figures.gear.grounds import wording as closure_wording
from baraza.figures.gear.results import WIDEST_GAIN
from baraza.figures.pictures import PATHS, guess
from baraza.language import _, joined, namer, ngettext, percent

NARROWEST_AXIS = 0.4  # each way, so that a small change looks small
PICTURE_OF_TYPE = {"trap": "trap", "seine": "dragnet", "gillnet": "net"}


class Loss(NamedTuple):
    """One loss as a line of its own, and in the few words in which it can follow another."""

    line: Line
    in_short: str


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
    return words.change_heading(outcome, words.earnings_label(outcome))


def gear_results(outcome: Outcome) -> list[kit.Result]:
    """Word each gear's change. That of a gear that comes back would be true only of the few who never stopped."""
    returning = returning_gears(outcome.scenario)
    results = []
    for row in outcome.gears:
        if row["name"] in returning:
            results.append(kit.Result("up", _("comes back"), words.fishers_who_return(row)))
        else:
            results.append(result(row))
    return results


def result(row: Change) -> kit.Result:
    """Word a change as its median with its range, or as its verdict where a figure would mislead."""
    outlook = row["outlook"]
    tone = words.TONES[outlook]
    if outlook in (Verdict.NONE, Verdict.STOPPED):
        return kit.Result(tone, words.verdict_names()[outlook])
    ends = words.change_between(row["lowest"], row["highest"])
    if outlook in (Verdict.DEPENDS, Verdict.UNPROFITABLE) or words.crosses_zero(row["lowest"], row["highest"]):
        return kit.Result(tone, words.verdict_names()[outlook], ends)
    middle = percent(row["change"], signed=True)
    return kit.Result(tone, middle, "" if ends == middle else ends)


def _gear_line(outcome: Outcome, row: GearChange, is_own: bool = False) -> Line:
    """Return the line on the earnings of a gear that goes on."""
    if row["name"] in returning_gears(outcome.scenario):
        name = namer(outcome.web)(row["name"])
        comes_back = _("Your gear comes back") if is_own else _("{gear} comes back", gear=name)
        fishers = words.fishers_who_return(row)
        return Line("up", comes_back, f"({fishers})" if fishers else "")
    when = words.when(outcome)
    change = effect.span_of(row)
    if row["outlook"] is Verdict.UNPROFITABLE and is_own:
        return Line("down", _("Your trip may cost more than it brings"), effect.when_and_range(when, change))
    if row["outlook"] is Verdict.UNPROFITABLE:
        warning = _("{gear} may lose money on a trip", gear=namer(outcome.web)(row["name"]))
        return Line("down", warning, effect.when_and_range(when, change))
    if row["outlook"] is Verdict.NONE:
        return Line("plain", _("Your gear lands nothing in this model"))
    line = effect.line(effect.whose(outcome, row["name"], is_own), change, when)
    return line if line.tone == "unclear" else replace(line, tone=words.TONES[row["outlook"]])


def _lost_work(outcome: Outcome) -> str:
    shrinking = [namer(outcome.web)(gear) for gear in gears.losing_work(outcome)]
    if math.isnan(outcome.without_work):
        return _("Fishers lose work: {gears}", gears=joined(shrinking))
    return ngettext("{count} fisher loses their work", "{count} fishers lose their work", round(outcome.without_work))


def _later_losses(outcome: Outcome, named: Collection[str | None]) -> list[Loss]:
    """List who earns less in the outcome's year, or else may, and then the stocks. Those `named` are left out."""
    name = namer(outcome.web)
    found = []
    poorer = [row for row in gears.sure_losers(outcome) if row["verdict"] is Verdict.LOSES]
    poorer = poorer or gears.gears_that(outcome, Verdict.UNPROFITABLE)
    poorer = [row for row in poorer if row["name"] not in named]
    for place, row in enumerate(poorer[:2]):
        found.append(Loss(_gear_line(outcome, row), losses.others(poorer[place:], name)))
    loser = gears.loses_most(outcome)
    if loser and not loser.is_sure and loser.gear["name"] not in named:
        risk = _("{gear} may lose up to {share}", gear=name(loser.gear["name"]), share=percent(-loser.gear["lowest"]))
        found.append(Loss(Line("unclear", risk, words.when(outcome)), risk))
    falling = len(totals.stocks_that(outcome, Verdict.LOSES))
    if falling:
        stocks = ngettext("{count} stock falls", "{count} stocks fall", falling)
        found.append(Loss(Line("down", stocks), stocks))
    return found


def _next_year(outcome: Outcome, gear: str, is_own: bool = False) -> Loss:
    return Loss(waiting.first_line(outcome, gear, is_own), waiting.at_worst(outcome, gear, is_own))


def _losses(outcome: Outcome, told: str | None) -> list[Loss]:
    """List the losses of all but the gear that is `told`, the gravest first: work, next year, and then later years."""
    found = []
    if gears.losing_work(outcome):
        lost_work = _lost_work(outcome)
        found.append(Loss(Line("down", lost_work), lost_work))
    at_first = [gear for gear in waiting_gears.losing_at_first(outcome) if gear != told]
    found += [_next_year(outcome, gear) for gear in at_first[:2]]
    return found + _later_losses(outcome, [told, *at_first])


def _as_one_line(found: Sequence[Loss]) -> Line:
    """Return the first loss, with the second after it. Any others are under “Why?”."""
    first = found[0].line
    return replace(first, rest=f"{first.rest} · {found[1].in_short}".strip()) if len(found) > 1 else first


def _gain(outcome: Outcome) -> Line:
    """Return the line about the largest gear that gains, or that none does."""
    returning = [row for row in outcome.gears if row["name"] in returning_gears(outcome.scenario)]
    gainer = returning[0] if returning else gears.largest_gainer(outcome)
    if gainer:
        return _gear_line(outcome, gainer)
    outlooks = {row["outlook"] for row in outcome.gears} - {Verdict.NONE, Verdict.STOPPED}
    if not outlooks:
        return Line("plain", _("No gear is fishing."))
    if gears.only_moving(outcome) and _later_losses(outcome, ()):
        return Line("up", _("Every fisher keeps working."))
    is_anybody_at_risk = any(row["lowest"] < -STABLE_BAND for row in outcome.gears)
    if outlooks == {Verdict.STABLE} and not is_anybody_at_risk:
        if outcome.scenario == outcome.scenario.today():
            return Line("same", _("Every gear fishes as today."))
        return Line("same", why.about_the_same(), words.when(outcome))
    return Line("unclear" if Verdict.DEPENDS in outlooks else "same", _("No gear surely gains"), words.when(outcome))


def _loss(outcome: Outcome, own: str | None) -> Line:
    """Return the line on who loses, apart from the reader's `own` gear."""
    found = _losses(outcome, own)
    if not found:
        return Line("plain", _("Every fisher keeps working."))
    if len(found) == 1 and gears.losing_work(outcome) and own not in outcome.scenario.banned:
        compensation = compensation_of(outcome)
        if compensation and compensation.lost_by_each:
            each = _("each loses {amount} a year", amount=money.span(outcome, compensation.lost_by_each))
            return replace(found[0].line, rest=f"· {each}")
    return _as_one_line(found)


def _own_gear_stops(outcome: Outcome, gear: int) -> Line:
    scenario = outcome.scenario
    if scenario.moved and outcome.web.gear_names[gear] in scenario.banned:
        return Line("unclear", _("Your gear stops, and you may move to another"), words.pace(scenario))
    lost = money.own_loss(outcome, gear)
    return Line("down", _("Your gear stops"), _("· you lose {amount} a year", amount=lost) if lost else "")


def losses_beside_a_wait(outcome: Outcome, told: str | None) -> list[Line]:
    """Return a line for who else loses, if anybody does. `told` has its own lines."""
    found = _losses(outcome, told)
    return [_as_one_line(found)] if found else []


def _lines_of_a_wait(outcome: Outcome, told: str, is_own: bool) -> list[Line]:
    """Return a gear's next year and its last. Where others lose too, its next year shares the line of their loss."""
    others = _losses(outcome, told)
    if not others:
        return waiting.lines(outcome, told, is_own)
    if round(100 * wait(outcome, told).first_year.lowest) < 0:
        after_lost_work = 1 if gears.losing_work(outcome) else 0
        others.insert(after_lost_work, _next_year(outcome, told, is_own))
    return [waiting.last_line(outcome, told, is_own), _as_one_line(others)]


def lines(outcome: Outcome, own: str | None = None) -> list[Line]:
    """Return the answer's two lines: the gain, or else the reader's `own` gear, and then the loss."""
    told = own or waiting_gears.longest_waiting(outcome)
    if told and told in waiting_gears.waiting(outcome) and told not in returning_gears(outcome.scenario):
        return _lines_of_a_wait(outcome, told, is_own=bool(own))
    if closure_wording.is_only_rule(outcome.scenario):
        return closure_wording.lines(outcome, own)
    if own and waiting_gears.has_a_lean_start(outcome, own):
        return _lines_of_a_wait(outcome, own, is_own=True)
    loss = _loss(outcome, own)
    if own is None:
        return [_gain(outcome), loss]
    gear = outcome.web.gear_names.index(own)
    if own not in outcome.scenario.banned and outcome.gears[gear]["outlook"] is not Verdict.STOPPED:
        return [_gear_line(outcome, outcome.gears[gear], is_own=True), loss]
    is_shown = loss.tone != "plain" or outcome.scenario.moved
    return [_own_gear_stops(outcome, gear), loss if is_shown else _gain(outcome)]


def _bar(outcome: Outcome, part: Group | Gear, change: Span, shown: kit.Result) -> kit.Bar:
    """Return a change's bar. One whose range crosses zero has only its whisker."""
    value = 0 if words.crosses_zero(change.lowest, change.highest) else change.middle
    return kit.Bar(picture(part), namer(outcome.web)(part.name), value, change.lowest, change.highest, shown)


def _on_one_axis(title: str, bars: Sequence[kit.Bar]) -> kit.Html:
    axis_start = min([-NARROWEST_AXIS, *(bar.low for bar in bars)])
    axis_end = max([NARROWEST_AXIS, *(bar.high for bar in bars)])
    return kit.bars(title, bars, axis_start, min(axis_end, WIDEST_GAIN))


def gear_bars(outcome: Outcome, rows: Sequence[Change]) -> kit.Html:
    """Draw the change in these gears' earnings. One that stops or comes back has words, and no bar."""
    results = gear_results(outcome)
    bars = []
    for row in rows:
        index = outcome.web.gear_names.index(row["name"])
        has_bar = math.isfinite(row["change"]) and row["name"] not in returning_gears(outcome.scenario)
        change = effect.span_of(row) if has_bar else Span(0, 0, 0)
        bars.append(_bar(outcome, outcome.web.gears[index], change, results[index]))
    return _on_one_axis(caption(outcome), bars)


def stock_bars(outcome: Outcome, rows: Sequence[Change] = ()) -> kit.Html:
    """Draw the change in these stocks, or else in all that are landed, with the largest rise first."""
    if not rows:
        landed = target_groups(outcome.web)
        rows = sorted((row for row in outcome.groups if row["name"] in landed), key=lambda row: -row["change"])
    groups = {group.name: group for group in outcome.web.groups}
    bars = [_bar(outcome, groups[row["name"]], effect.span_of(row), result(row)) for row in rows]
    return _on_one_axis(words.change_heading(outcome, _("Fish in the water")), bars)
