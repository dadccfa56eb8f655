"""The answer for the years from today, with the doubt about r and K in it. Ranges hold 8 runs in 10."""

import numpy as np

from baraza.engine.lakes import Outlook, Riverscape, Scenario
from baraza.engine.lakes.dynamics.simulator import today_of
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.tally import tally_of
from baraza.engine.values import Floats
from baraza.figures.answer import Answer, Line, Measure, direction
from baraza.figures.lakes import words
from baraza.figures.lakes.words import NOTICEABLE, between, whole
from baraza.language import _, joined, number, percent, rounded

TONE_ORDER = ("up", "same", "unclear", "down")


def ends(values: Floats) -> Floats:
    """The 10th, 50th and 90th percentile along the last axis, as the first."""
    count = values.shape[-1]
    return np.sort(values)[..., [count // 10, count // 2, count - 1 - count // 10]].T


def fish_today(riverscape: Riverscape, scenario: Scenario) -> str:
    if riverscape.is_counted and not np.isnan(counted := tally_of(riverscape).last.sum()):
        return number(counted)
    return whole(ends(today_of(riverscape, scenario).adults.sum(axis=0))[1])


def difference(now: Floats, before: Floats) -> tuple[str, dict[str, str]]:
    """Its tone, and its range for a wording of that tone."""
    (low, _middle, high), least = ends(now - before), max(NOTICEABLE * ends(before)[1], 0.5)
    if max(-low, high) < least:
        return "same", {}
    if low > -0.5 or high < 0.5:
        return "up" if low > -0.5 else "down", {"range": between(*sorted((abs(low), abs(high))))}
    return "unclear", {"fewer": whole(-low), "more": whole(high)}


def _fish_line(plan: Outcome, today: Outcome) -> Line:
    (tone, facts), (low, _middle, high) = difference(plan.years[0, -1], today.years[0, -1]), ends(plan.years[0, -1])
    wordings = {
        "up": _("{range} more fish"),
        "down": _("{range} fewer fish"),
        "same": _("No more fish"),
        "unclear": _("{fewer} fewer to {more} more fish"),
    }
    rest = _(
        "in {years} years than with today's rules ({range} in all)", years=len(plan.years[0]), range=between(low, high)
    )
    return Line(tone, wordings[tone].format(**facts), rest)


def _catch_line(plan: Outcome, today: Outcome) -> Line:
    """The lean years if there are any, and else all of them."""
    now, before = plan.years[1], today.years[1]
    yearly, least = ends(now - before)[1], np.maximum(NOTICEABLE * ends(before)[1], 0.5)
    lean, count = np.flatnonzero(yearly <= -least), len(yearly)
    span, when = slice(None), _("over those {years} years", years=count)
    if len(lean) and lean[-1] < count - 1 and lean[0] < 2:
        span, last = slice(lean[0], lean[-1] + 1), int(lean[-1]) + 1
        when = (
            _("until year {year}, then more", year=last)
            if yearly[-1] >= least[-1]
            else _("until year {year}", year=last)
        )
    elif len(lean) and yearly[0] >= least[0]:
        span, when = slice(lean[0], None), _("from year {year}, after more at first", year=int(lean[0]) + 1)
    tone, facts = difference(now[span].mean(axis=0), before[span].mean(axis=0))
    wordings = {
        "up": _("{range} more caught a year"),
        "down": _("{range} fewer caught a year"),
        "same": _("The same catch"),
        "unclear": _("{fewer} fewer to {more} more caught a year"),
    }
    return Line(tone, wordings[tone].format(**facts), when)


def lines(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> list[Line]:
    """With the gain first."""
    if not np.array_equal(plan.years, today.years):
        return sorted([_fish_line(plan, today), _catch_line(plan, today)], key=lambda line: TONE_ORDER.index(line.tone))
    fish, catch, years = ends(plan.years[0, -1]), ends(plan.years[1].mean(axis=0)), len(plan.years[0])
    rest = _(
        "in {years} years with today's rules, from {today} now", years=years, today=fish_today(riverscape, scenario)
    )
    return [
        Line("plain", _("{range} fish", range=between(fish[0], fish[2])), rest),
        Line(
            "plain",
            _("{range} caught a year", range=between(catch[0], catch[2])),
            _("over those {years} years", years=years),
        ),
    ]


def _measure(label: str, now: Floats, before: Floats) -> Measure:
    (low, _middle, high), gained = ends(now), ends(now - before)[1] / max(ends(before)[1], 1e-9)
    way = direction(gained, 0.005) if ends(before)[1] else direction(high, 0.5)
    said = _("{change} on today's rules", change=percent(gained, signed=True)) if ends(before)[1] else _("today: none")
    return Measure(label, between(low, high), said if way else _("as with today's rules"), way)


def answer(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> Answer:
    runs, before = plan.runs.to_numpy(), today.runs.to_numpy()
    sentence = " ".join(f"{line.strong} {line.rest}." for line in lines(riverscape, scenario, plan, today))
    if losers := words.catch_winners_and_losers(riverscape, plan, today)[1]:
        sentence += " " + _("Less is caught in {lakes}.", lakes=joined(losers))
    measures = [
        _measure(_("Adult fish in {years} years", years=len(plan.years[0])), runs[:, 0], before[:, 0]),
        _measure(_("Fish caught a year"), runs[:, 1], before[:, 1]),
        *words.lake_measures(riverscape, scenario, runs[:, 2].mean(), before[:, 2].mean()),
    ]
    certainty = [_("Each range holds 8 runs in 10."), *words.runs_ahead(runs, before), *_doubts(riverscape, scenario)]
    return Answer(sentence, measures, certainty, words.caveats(riverscape, scenario))


def ranges_are_ours(outlook: Outlook) -> str:
    return _(
        "The starting ranges are ours, and not published: a growth rate from {slow} to {quick}, room for {small} to "
        "{large} times the highest count, and a counting error of {error}. Change them under Analyse.",
        slow=rounded(outlook.growth_low),
        quick=rounded(outlook.growth_high),
        small=rounded(outlook.capacity_low),
        large=rounded(outlook.capacity_high),
        error=percent(outlook.counting_error),
    )


def _doubts(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    outlook, taken = (
        scenario.outlook or Outlook(),
        {"effort": percent(scenario.effort_today), "quota": percent(scenario.quota_today)},
    )
    if riverscape.is_counted:
        found = [
            _(
                "The runs start from the last counts. They differ in how fast the fish grow and how many the lakes can "
                "hold, as far as the counts allow, and in good and bad years."
            ),
            ranges_are_ours(outlook),
            _(
                "“Today's rules” take {quota} in guarded lakes, as the catches show, and about {effort} in open ones, "
                "fitted to their counts where they have any.",
                **taken,
            ),
        ]
    else:
        found = [
            _(
                "There are no counts, so the runs differ within ranges that are ours: a growth rate from {slow} to "
                "{quick}, and capacities up to {factor} times higher or lower. They differ in good and bad years too.",
                slow=rounded(outlook.growth_low),
                quick=rounded(outlook.growth_high),
                factor=rounded(outlook.capacity_doubt),
            ),
            _(
                "Today's fish are what the lakes would hold at a growth rate of {rate}, if {effort} is taken in open "
                "lakes and {quota} in guarded ones.",
                rate=rounded(scenario.constants.growth_rate),
                **taken,
            ),
        ]
    healthy = percent(scenario.constants.healthy_share)
    return [
        *found,
        _(
            "Fish are adults before the year's fishing. A healthy lake holds at least {healthy} of its capacity.",
            healthy=healthy,
        ),
        _(
            "Most fish go back to a guarded lake after the flood. So guarding a lake can lower the catch in its "
            "neighbours."
        ),
    ]
