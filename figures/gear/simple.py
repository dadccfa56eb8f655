"""The gears' simple view: the two lines of the answer, each gear's result, and a bar for each stock."""

import math
from dataclasses import replace

import numpy as np

from baraza.engine.gear.model import Gear, Group
from baraza.engine.gear.outcomes import STABLE_BAND, Outcome, Verdict, target_groups
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import money, words
from baraza.figures.gear.results import WIDEST_GAIN
from baraza.figures.pictures import PATHS, guess
from baraza.language import _, from_to, joined, namer, ngettext, percent

TONES = {"gains": "up", "loses": "down", "stable": "same", "depends": "unclear", "none": "plain"}


def _range(row: Verdict) -> str:
    low, high = (percent(row[end], signed=True) for end in ("lowest", "highest"))
    return from_to(low, high)


def picture(part: Group | Gear) -> str:
    """The one that was picked, or else a guess from its names."""
    if part.picture in PATHS:
        return str(part.picture)
    return guess(part.name, "boat") if isinstance(part, Gear) else guess(f"{part.label or ''} {part.name}", "fish")


def gear_result(outcome: Outcome, gear: int) -> kit.Result:
    """Under the change stands what is then taken home, where the model can say."""
    found, shown = money.takings(outcome, gear), result(outcome.gears[gear])
    if not found or np.isnan(then := found[0][:, outcome.year]).any():
        return shown
    return replace(shown, detail=money.span(outcome, then, named=False))


def result(row: Verdict) -> kit.Result:
    if row["verdict"] == "none":
        return kit.Result("plain", "–") if row.get("effort") else kit.Result("down", _("stopped"))
    span = _range(row)
    if row.get("in_the_red"):
        return kit.Result("down", _("may lose money"), span)
    middle = _("unsure") if row["verdict"] == "depends" else percent(row["change"], signed=True)
    return kit.Result(TONES[row["verdict"]], middle, "" if span == middle else span)


def _trip(outcome: Outcome, verdict: str) -> str:
    rows = [row for row in outcome.gears if (verdict == "loses" if row["in_the_red"] else row["verdict"] == verdict)]
    if not rows:
        return ""
    row = words.largest(outcome, rows)
    facts = {"gear": namer(outcome.web)(row["name"]), "range": _range(row)}
    if row["in_the_red"]:
        return _("{gear} may lose money on a trip", **facts)
    if amount := words.in_money(outcome, row["name"]):
        return amount
    if outcome.scenario.closed:
        return (
            _("{gear}: {range} earned a year", **facts)
            if outcome.earnings.priced
            else _("{gear}: {range} caught a year", **facts)
        )
    return (
        _("{gear}: {range} earned a trip", **facts)
        if outcome.earnings.priced
        else _("{gear}: {range} caught a trip", **facts)
    )


def _work(outcome: Outcome) -> str:
    if not (shrinking := [namer(outcome.web)(row["name"]) for row in outcome.gears if row["effort"] < 1]):
        return ""
    if math.isnan(outcome.without_work):
        return _("Fishers lose work: {gears}", gears=joined(shrinking))
    count = round(outcome.without_work)
    return ngettext("{count} fisher loses their work", "{count} fishers lose their work", count) if count else ""


def lines(outcome: Outcome, own: str | None = None) -> list[Line]:
    """The gain, and then the loss. Somebody's `own` gear comes first."""
    gain, loss = _gain_and_loss(outcome)
    if own is None:
        return [gain, loss]
    row, when = outcome.gears[gear := outcome.web.gear_names.index(own)], words.when(outcome)
    if not row["effort"] or own in outcome.scenario.banned:
        if outcome.scenario.moved:
            return [
                Line("unclear", _("Your gear stops, and you may move to another"), words.pace(outcome.scenario)),
                loss,
            ]
        lost = money.own_loss(outcome, gear)
        rest = _("· you lose {amount} a year", amount=lost) if lost else ""
        return [Line("down", _("Your gear stops"), rest), loss if loss.tone == "down" else gain]
    amount = money.difference(outcome, gear) if abs(row["lowest"]) + abs(row["highest"]) > 1e-6 else _("no change")
    facts = {"amount": amount or _range(row)}
    said = _("Your year: {amount}", **facts) if money.by_the_year(outcome) else _("Your trip: {amount}", **facts)
    return [Line(result(row).tone, said, when), loss]


def _gain_and_loss(outcome: Outcome) -> list[Line]:
    when, targets = words.when(outcome), target_groups(outcome.web)
    verdicts = {row["verdict"] for row in outcome.gears}
    falling = sum(row["verdict"] == "loses" and row["name"] in targets for row in outcome.groups)
    stocks = ngettext("{count} stock falls", "{count} stocks fall", falling) if falling else ""
    if gain := _trip(outcome, "gains"):
        first = Line("up", gain, when)
    elif "depends" in verdicts:
        first = Line("unclear", _("No gear surely gains"), when)
    elif verdicts <= {"none"}:
        first = Line("plain", _("No gear is fishing."))
    else:
        same = _("A trip brings about as much as today") if outcome.is_against_today else words.about_the_same()
        first = Line("same", _("No gear gains") if "loses" in verdicts else same, when)
    work = _work(outcome)
    losses = [loss for loss in (work, _trip(outcome, "loses"), stocks) if loss]
    risks = [row for row in outcome.gears if outcome.is_in_money and row["lowest"] < -STABLE_BAND]
    if not losses and risks:
        worst = min(risks, key=lambda row: row["lowest"])
        facts = {"gear": namer(outcome.web)(worst["name"]), "share": percent(-worst["lowest"])}
        return [
            first,
            Line("down", _("{gear} may lose up to {share}", **facts), "· " + _("Every fisher keeps working.")),
        ]
    if not losses:
        return [first, Line("plain", _("Every fisher keeps working."))]
    others = "".join(f" · {loss}" for loss in losses[1:])
    if not gain and not work and any(row["effort"] < 1 for row in outcome.gears):
        return [Line("up", _("Every fisher keeps working.")), Line("down", losses[0], when + others)]
    return [first, Line("down", losses[0], others.strip())]


def stock_bars(outcome: Outcome) -> kit.Html:
    name, targets = namer(outcome.web), target_groups(outcome.web)
    rows = sorted((row for row in outcome.groups if row["name"] in targets), key=lambda row: -row["change"])
    pictures = {group.name: picture(group) for group in outcome.web.groups if group.name in targets}
    each = [
        kit.Bar(pictures[row["name"]], name(row["name"]), row["change"], row["lowest"], row["highest"], result(row))
        for row in rows
    ]
    least = min(-0.4, *(row["lowest"] for row in rows), 0)
    most = min(max(0.4, *(row["highest"] for row in rows), 0), WIDEST_GAIN)
    title = _("In the water {when}, against today", when=words.when(outcome))
    drifting = _("In the water {when}, against no change", when=words.when(outcome))
    return kit.bars(title if outcome.is_against_today else drifting, each, least, most)
