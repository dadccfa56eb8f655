"""A request for a meeting: in brief, today, and in the years that can be checked."""

import math
from functools import partial

from baraza.engine.lakes import Riverscape, Scenario, readouts
from baraza.engine.lakes.studies.quota import Request
from baraza.figures.answer import TONES, Line
from baraza.figures.lakes import quota, words
from baraza.figures.lakes.quota_band import band_svg
from baraza.figures.meeting.brief import Cell, Present, ProposalSummary
from baraza.figures.pictures import picture_html
from baraza.language import NOTHING, _, joined, number, percent


def _name(scenario: Scenario, request: Request) -> str:
    """Return a request's name: its fish and share, and the lakes that they come from if those were chosen."""
    facts = quota.fish_and_share(request.option)
    if request.above_ceiling:
        return _("{count} fish ({share})", **facts)
    name = _("Request {count} fish ({share})", **facts)
    if not (scenario.fished and request.option.request):
        return name
    lakes = readouts.lakes_drawn_on(request)
    return name + ", " + _("from {lakes}", lakes=joined(lakes, 6))


def _own_lake(request: Request, lake: str) -> list[Cell]:
    taken = request.lakes.loc[request.lakes["lake"] == lake, "request"]
    label = _("{lake}: fish to take", lake=lake)
    return [Cell(label, NOTHING if request.above_ceiling else number(fish)) for fish in taken]


def _lines(riverscape: Riverscape, request: Request, gain: Cell, risk: Cell) -> list[Line]:
    """Return the gain and the risk. What speaks against the request takes their place, as in the tool."""
    futures = request.futures
    if request.objections:
        return quota.lines(riverscape, futures.scenario, request)
    tone = "down" if request.option.risk > futures.scenario.rules.accepted_risk else "plain"
    within = _("within {years} years", years=futures.outlook.years_ahead)
    return [Line(gain.tone, f"{gain.label}: {gain.text}"), Line(tone, f"{risk.label}: {risk.text}", within)]


def _heading(request: Request) -> str:
    """Return the comparison's first cell, which is also the wall's subtitle."""
    fall = request.futures.fall
    if fall:
        return "⚠ " + _("The adults fell by {share}. Count again.", share=percent(fall.lost))
    return _("Next year's quota")


def brief(riverscape: Riverscape, scenario: Scenario, request: Request) -> ProposalSummary:
    """Return the request as a column of the comparison and a line of the ballot."""
    option = request.option
    ways = request.against_usual
    fish = Cell(_("Fish to request"), number(option.request), TONES[ways.fish], (option.request,) * 3)
    gains = [fish]
    if not math.isnan(option.income):
        label, income = quota.income_of(riverscape, option)
        gains.append(Cell(label, quota.money(riverscape, income), TONES[ways.income], (income,) * 3))
    ends = option.adults_ahead.tolist()
    adults = Cell(_("Adults in five years"), quota.adults_ahead(option), TONES[ways.adults], ends)
    tenths = quota.tenths(option.risk, scenario.rules.accepted_risk)
    risk = Cell(_("Risk of falling to half"), tenths, TONES[ways.risk], (option.risk,) * 3, top=1, good=-1)
    caveats = words.with_stress(request.caveats, scenario)
    if request.futures.fall:
        on_the_fall = [quota.suggestion(scenario, request.futures), quota.hopeful_model()]
        caveats = [*caveats[:1], *on_the_fall, *caveats[1:]]
    usual = _("Today is the usual share: {share}.", share=percent(request.usual.share))
    return ProposalSummary(
        _name(scenario, request),
        _lines(riverscape, request, gains[-1], risk),
        [*gains, adults, risk],
        _heading(request),
        _("Each range holds 8 runs in 10.") + " " + usual,
        caveats,
        picture_html("fish"),
        partial(_own_lake, request),
        trade_off=(fish, adults),
    )


def _last_count(request: Request) -> str:
    return number(request.futures.counts[-1])


def present(usual: Request) -> Present:
    """Return the last count, the usual request and the legal ceiling, for people to check."""
    futures = usual.futures
    facts = [
        ("fish", _("Adults counted in {year}", year=futures.series.years[-1]), _last_count(usual)),
        ("net", _("The usual request"), _("{count} fish ({share})", **quota.fish_and_share(usual.option))),
        ("shield", _("The legal ceiling"), number(futures.ceiling)),
    ]
    if futures.fall:
        fall = quota.fall_line(futures.fall)
        facts.insert(0, ("water", "⚠ " + fall.strong, fall.rest))
    return Present(facts, band_svg(usual))
