"""Plans and requests for a meeting: in brief, today, and in the years that can be checked."""

from collections.abc import Callable
from typing import Any

from baraza.engine.lakes import Outlook, Riverscape, Scenario
from baraza.engine.lakes.outcomes import Outcome, trajectories
from baraza.engine.lakes.studies.quota import LOOKING_AHEAD, Request
from baraza.engine.lakes.tally import tally_of
from baraza.engine.values import Floats
from baraza.figures.answer import TONES, Line, direction
from baraza.figures.lakes import quota, summary, words, years_ahead
from baraza.figures.lakes.maps.sketch import map_svg, small_map
from baraza.figures.lakes.words import between, whole
from baraza.figures.lakes.years_ahead import ends
from baraza.figures.meeting.brief import CHECKED_YEARS, Brief, Cell, Expected, Present, Stakes
from baraza.figures.pictures import picture_html
from baraza.language import NOTHING, _, capital, joined, named, number, percent, worded

Evaluate = Callable[[Riverscape, Scenario], Any]
MOST_LISTED = 8  # lakes, in a table


def _plan_name(riverscape: Riverscape, scenario: Scenario) -> str:
    now, today = scenario.mask(riverscape), riverscape.mask(riverscape.protected_today)
    changes = {_("guard {lakes}"): now & ~today, _("open {lakes}"): today & ~now}
    parts = [text.format(lakes=joined(list(riverscape.named(x)), 6)) for text, x in changes.items() if x.any()]
    if scenario.effort != scenario.effort_today:
        parts.append(_("take {share} in open lakes", share=percent(scenario.effort)))
    if scenario.quota != scenario.quota_today:
        parts.append(_("take {share} in guarded lakes", share=percent(scenario.quota)))
    return capital(", ".join(parts)) or _("Keep things as today")


def _of_runs(label: str, now: Floats, before: Floats) -> Cell:
    low, middle, high = ends(now).tolist()
    return Cell(label, between(low, high), years_ahead.difference(now, before)[0], (low, middle, high))


def _plan_brief(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> Brief:
    guarded, count_today = scenario.mask(riverscape), len(riverscape.protected_today)
    count, picture = int(guarded.sum()), small_map(riverscape, guarded)
    catch, before = (each.lakes["catch"].to_numpy() for each in (plan, today))
    gains, loses = words.catch_winners_and_losers(riverscape, plan, today)
    worst = min(loses, key=lambda lake: (catch - before)[riverscape.names.index(lake)], default="")
    way = TONES[direction(count - count_today, 1)]
    cells = [
        Cell(_("Guarded lakes"), number(count), way, good=-1, tinted=False, picture=picture, rank=count),
        _of_runs(_("Adult fish"), *(each.runs["abundance"].to_numpy() for each in (plan, today))),
        _of_runs(_("Fish caught a year"), *(each.runs["catch"].to_numpy() for each in (plan, today))),
        *([_of_runs(_("Caught next year"), plan.years[1, 0], today.years[1, 0])] if scenario.outlook else []),
        Cell(_("Loses most"), worst or NOTHING, rank=min(float((catch - before).min()), 0)),
    ]

    def stake(lake: str) -> list[Cell]:
        if lake not in riverscape.names:
            return []
        own, way = catch[riverscape.names.index(lake)], "up" if lake in gains else "down" if lake in loses else "same"
        return [Cell(_("{lake}: caught a year", lake=lake), _("about {count}", count=whole(own)), way)]

    constants = scenario.constants
    last = constants.years - constants.unfished_years
    when = (
        _("In {years} years", years=scenario.outlook.years_ahead)
        if scenario.outlook
        else capital(_("in years {first} to {last}", first=last - constants.averaged_years + 1, last=last))
    )
    return Brief(
        _plan_name(riverscape, scenario),
        summary.plan_lines(riverscape, scenario, plan, today),
        cells,
        when,
        _("Each range holds 8 runs in 10."),
        words.caveats(riverscape, scenario),
        picture,
        stake,
        trade_off=(cells[2], cells[1]),
    )


def _request_brief(riverscape: Riverscape, scenario: Scenario, request: Request) -> Brief:
    option, usual = request.option, request.futures.option(request.futures.usual_share)
    (label, income), usual_income = quota.income_of(riverscape, option), quota.income_of(riverscape, usual)[1]
    (low, middle, high), then = option.adults[:, LOOKING_AHEAD].tolist(), usual.adults[1, LOOKING_AHEAD]
    accepted = scenario.rules.accepted_risk
    risk, taken = (
        quota.tenths(option.risk, accepted),
        dict(zip(riverscape.names, request.lakes["request"], strict=True)),
    )

    def way(now: float, before: float) -> str:
        return TONES[direction(now - before, max(words.NOTICEABLE * abs(before), 1e-9))]

    cells = [
        Cell(_("Fish to request"), number(option.request), way(option.request, usual.request), (option.request,) * 3),
        Cell(label, quota.money(riverscape, income), way(income, usual_income), (income,) * 3),
        Cell(_("Adults in five years"), between(low, high), way(middle, then), (low, middle, high)),
        Cell(
            _("Risk of falling to half"),
            risk,
            "same" if risk == quota.tenths(usual.risk, accepted) else way(option.risk, usual.risk),
            (option.risk,) * 3,
            top=1,
            good=-1,
        ),
    ]
    cells = [cell for cell in cells if cell.text != NOTHING]
    gain, danger = cells[-3], quota.lines(riverscape, scenario, request)[-1]
    within = _("within {years} years", years=request.futures.outlook.years_ahead)
    name = _("Request {count} fish ({share})", count=number(option.request), share=percent(option.share))
    lakes = _("from {lakes}", lakes=joined([lake for lake, fish in taken.items() if fish], 6))
    return Brief(
        f"{name}, {lakes}" if scenario.fished and option.request else name,
        [Line(gain.tone, f"{gain.label}: {gain.text}"), Line(danger.tone, f"{cells[-1].label}: {risk}", within)],
        cells,
        _("Next year's quota"),
        _("Each range holds 8 runs in 10.") + " " + _("Today is the usual share: {share}.", share=percent(usual.share)),
        list(dict.fromkeys([*words.with_stress(request.futures.caveats, scenario), *map(worded, request.caveats)])),
        picture_html("fish"),
        lambda lake: [Cell(_("{lake}: fish to take", lake=lake), number(taken[lake]))] if lake in taken else [],
        trade_off=(cells[0], cells[-2]),
    )


def brief(riverscape: Riverscape, scenario: Scenario, evaluate: Evaluate) -> Brief:
    if scenario.question == "quota":
        return _request_brief(riverscape, scenario, evaluate(riverscape, scenario))
    return _plan_brief(riverscape, scenario, evaluate(riverscape, scenario), evaluate(riverscape, scenario.today()))


def stakes(riverscape: Riverscape) -> Stakes:
    return Stakes(
        _("Which lake do you fish most?"), named(riverscape.names, str), dict.fromkeys(riverscape.names, "water")
    )


def _ahead(scenario: Scenario) -> Scenario:
    return scenario.replace(outlook=scenario.outlook or Outlook())


def present(riverscape: Riverscape, today: Scenario, evaluate: Evaluate) -> Present:
    adults = years_ahead.fish_today(riverscape, _ahead(today.for_plan()))
    facts = [("fish", _("Adults counted") if riverscape.is_counted else _("Adult fish"), adults)]
    if today.question == "quota":
        request: Request = evaluate(riverscape, today)
        usual = _("{count} fish ({share})", count=number(request.option.request), share=percent(request.option.share))
        facts += [
            ("net", _("The usual request"), usual),
            ("shield", _("The legal ceiling"), number(request.futures.ceiling)),
        ]
        return Present(facts, quota.band_svg(request))
    outcome: Outcome = evaluate(riverscape, _ahead(today))
    low, _middle, high = ends(outcome.years[1, 0])
    guarded = _("{count} of {total}", count=len(riverscape.protected_today), total=len(riverscape.lakes))
    taken = _("about {share}, fitted to the counts") if riverscape.is_counted else _("{share}, assumed")
    facts += [
        ("boat", _("Fish caught a year"), between(low, high)),
        ("shield", _("Guarded lakes"), guarded),
        ("net", _("Fishing in open lakes"), taken.format(share=percent(today.effort_today))),
        ("water", _("Quota in guarded lakes"), percent(today.quota_today)),
    ]
    return Present(facts, map_svg(riverscape, outcome.lakes), map_svg(riverscape, outcome.lakes, wide=True))


def expected(riverscape: Riverscape, scenario: Scenario, evaluate: Evaluate) -> Expected:
    scenario = _ahead(scenario)
    assert scenario.outlook
    error = percent(scenario.outlook.counting_error)
    note = (
        _("Each range holds 8 runs in 10.") + " " + _("A count may be about {share} off the true number.", share=error)
    )
    today, found = years_ahead.fish_today(riverscape, scenario.for_plan()), evaluate(riverscape, scenario)
    if scenario.question == "quota":
        adults = [between(*found.option.adults[::2, year]) for year in CHECKED_YEARS]
        return Expected({_("Adult fish"): [today, *adults]}, note)
    fish, catch = ([between(*ends(each[year - 1])[::2]) for year in CHECKED_YEARS] for each in found.years)
    rows = {_("Adult fish"): [today, *fish], _("Fish caught a year"): [NOTHING, *catch]}
    if riverscape.is_counted and len(riverscape.lakes) <= MOST_LISTED:
        paths = trajectories(riverscape, scenario, (0.1, 0.9))
        for index, lake in enumerate(riverscape.names):
            ranges = [between(*paths[:, year - 1, index]) for year in CHECKED_YEARS]
            rows[lake] = [number(tally_of(riverscape).last[index]), *ranges]
    return Expected(rows, note)
