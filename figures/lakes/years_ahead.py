"""The answer for the years from today, with the doubt about r and K in it. Ranges hold 8 runs in 10."""

import numpy as np

from baraza.engine.lakes import Outlook, Riverscape, Scenario
from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.dynamics.simulator import today_of
from baraza.engine.lakes.verdicts import CatchSpell, Change, Verdicts, ends
from baraza.figures.answer import Answer, Line
from baraza.figures.lakes import plan_words, words
from baraza.figures.lakes.plan_words import range_of
from baraza.figures.lakes.words import between, whole
from baraza.language import _, number, percent, rounded


def fish_today(riverscape: Riverscape, scenario: Scenario) -> str:
    if riverscape.is_counted and not np.isnan(counted := tally_of(riverscape).last.sum()):
        return number(counted)
    return whole(ends(today_of(riverscape, scenario).adults.sum(axis=0))[1])


def counts_differ_in_year(riverscape: Riverscape) -> bool:
    """Whether today's fish include a lake's older count, which the quota leaves out."""
    return riverscape.is_counted and bool(tally_of(riverscape).counted_only_earlier.any())


def _size_of(change: Change) -> dict[str, str]:
    """The difference without its sign, for a wording that says “more” or “fewer”."""
    low = abs(change.difference.low)
    high = abs(change.difference.high)
    return {"range": between(min(low, high), max(low, high)), "fewer": whole(low), "more": whole(high)}


def _fish_line(scenario: Scenario, change: Change, years: int) -> Line:
    in_all = range_of(scenario, change.plan)
    if change.direction == "same":
        rest = _("in {years} years as with today's rules ({range} in all)", years=years, range=in_all)
        return Line("same", _("About as many fish"), rest)
    wordings = {
        "up": _("{range} more fish"),
        "down": _("{range} fewer fish"),
        "unclear": _("{fewer} fewer to {more} more fish"),
    }
    rest = _("in {years} years than with today's rules ({range} in all)", years=years, range=in_all)
    return Line(change.direction, wordings[change.direction].format(**_size_of(change)), rest)


def _catch_line(spell: CatchSpell) -> Line:
    wordings = {
        "up": _("{range} more caught a year"),
        "down": _("{range} fewer caught a year"),
        "same": _("The same catch"),
        "unclear": _("{fewer} fewer to {more} more caught a year"),
    }
    when = {
        "all years": _("over those {years} years", years=spell.last_year),
        "lean at first": _("until year {year}", year=spell.last_year),
        "lean, then more": _("until year {year}, then more", year=spell.last_year),
        "more, then lean": _("from year {year}, after more at first", year=spell.first_year),
    }
    direction = spell.change.direction
    return Line(direction, wordings[direction].format(**_size_of(spell.change)), when[spell.course])


def _lines_of_today(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts, years: int) -> list[Line]:
    fish = _("{range} fish", range=range_of(scenario, verdicts.fish.plan))
    catch = _("{range} caught a year", range=range_of(scenario, verdicts.catch.plan))
    today = fish_today(riverscape, scenario)
    when = _("in {years} years with today's rules, from {today} now", years=years, today=today)
    if counts_differ_in_year(riverscape):
        when = _(
            "in {years} years with today's rules, from {today} at each lake's last count", years=years, today=today
        )
    return [
        Line("plain", fish, when),
        Line("plain", catch, _("over those {years} years", years=years)),
    ]


def lines(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> list[Line]:
    """With the gain first."""
    assert scenario.outlook
    assert verdicts.spell
    years = scenario.outlook.years_ahead
    if verdicts.is_as_today:
        return _lines_of_today(riverscape, scenario, verdicts, years)
    return plan_words.gain_first([_fish_line(scenario, verdicts.fish, years), _catch_line(verdicts.spell)])


def answer(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> Answer:
    assert scenario.outlook
    sentence = " ".join(f"{line.strong} {line.rest}." for line in lines(riverscape, scenario, verdicts))
    fish_label = _("Adult fish in {years} years", years=scenario.outlook.years_ahead)
    measures = [
        plan_words.measure(fish_label, scenario, verdicts.fish),
        plan_words.measure(plan_words.catch_label(scenario), scenario, verdicts.catch),
        *plan_words.lake_measures(verdicts),
    ]
    certainty = [*plan_words.about_the_runs(verdicts), *_doubts(riverscape, scenario)]
    return Answer(plan_words.with_losers(sentence, verdicts), measures, certainty, words.caveats(riverscape, scenario))


def _ranges_are_ours(riverscape: Riverscape, outlook: Outlook) -> str:
    """Too few counts cannot tell their own error."""
    if tally_of(riverscape).can_be_fitted:
        return words.starting_ranges(outlook)
    return words.starting_ranges(outlook.with_noise("counting_error", outlook.counting_error))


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
            _ranges_are_ours(riverscape, outlook),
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
