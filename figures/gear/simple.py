"""The gears' simple view: the two lines of the answer, each gear's result, and a bar for each stock."""

import math

from baraza.engine.gear.outcomes import Outcome, Verdict, target_groups
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import words
from baraza.figures.gear.results import WIDEST_GAIN
from baraza.figures.pictures import guess
from baraza.language import _, joined, namer, ngettext, percent

TONES = {"gains": "up", "loses": "down", "stable": "same", "depends": "unclear", "none": "plain"}


def _range(row: Verdict) -> str:
    low, high = (percent(row[end], signed=True) for end in ("lowest", "highest"))
    return low if low == high else _("{low} to {high}", low=low, high=high)


def result(row: Verdict) -> kit.Result:
    if row["verdict"] == "none":
        return kit.Result("plain", "–") if row.get("effort") else kit.Result("down", _("stopped"))
    span = _range(row)
    if row.get("in_the_red"):
        return kit.Result("down", _("may lose money"), span)
    middle = _("unsure") if row["verdict"] == "depends" else percent(row["change"], signed=True)
    return kit.Result(TONES[row["verdict"]], middle, "" if span == middle else span)


def _trip(outcome: Outcome, verdict: str) -> str:
    """The gear with most fishers speaks for the others."""
    rows = [row for row in outcome.gears if (verdict == "loses" if row["in_the_red"] else row["verdict"] == verdict)]
    if not rows:
        return ""
    row = max(rows, key=lambda row: 0 if math.isnan(row["fishers_today"]) else row["fishers_today"])
    facts = {"gear": namer(outcome.web)(row["name"]), "range": _range(row)}
    if row["in_the_red"]:
        return _("{gear} may lose money on a trip", **facts)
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


def lines(outcome: Outcome) -> list[Line]:
    """The gain, and then the loss."""
    when, targets = _("in year {year}", year=words.year_name(outcome)), target_groups(outcome.web)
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
    if not losses:
        return [first, Line("plain", _("Every fisher keeps working."))]
    others = "".join(f" · {loss}" for loss in losses[1:])
    if not gain and not work and any(row["effort"] < 1 for row in outcome.gears):
        return [Line("up", _("Every fisher keeps working.")), Line("down", losses[0], when + others)]
    return [first, Line("down", losses[0], others.strip())]


def stock_bars(outcome: Outcome) -> kit.Html:
    name, targets = namer(outcome.web), target_groups(outcome.web)
    rows = sorted((row for row in outcome.groups if row["name"] in targets), key=lambda row: -row["change"])
    each = [
        kit.Bar(
            guess(row["name"], "fish"), name(row["name"]), row["change"], row["lowest"], row["highest"], result(row)
        )
        for row in rows
    ]
    least = min(-0.4, *(row["lowest"] for row in rows), 0)
    most = min(max(0.4, *(row["highest"] for row in rows), 0), WIDEST_GAIN)
    title = _("In the water in year {year}, against today", year=words.year_name(outcome))
    drifting = _("In the water in year {year}, against no change", year=words.year_name(outcome))
    return kit.bars(title if outcome.is_against_today else drifting, each, least, most)
