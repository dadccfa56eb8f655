"""The answer for the years from today, with the doubt about r and K in it. Ranges hold 8 runs in 10."""

import plotly.graph_objects as go

from baraza.engine.lakes import Outlook, Riverscape, Scenario, readouts
from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.forms import form_of
from baraza.engine.lakes.outcomes import ABOUT_MEDIANS, Outcome
from baraza.engine.lakes.verdicts import CATCH, FISH, CatchSpell, Spread, Verdicts, ends
from baraza.figures.answer import Answer, Line
from baraza.figures.lakes import analysis_charts, pinned, plan_words, words
from baraza.figures.lakes.assumptions import of_constants, of_outlook, of_stress
from baraza.figures.lakes.words import between, whole
from baraza.language import _, number, percent, rounded, worded

UNUSED_CONSTANTS = (
    "years",
    "unfished_years",
    "averaged_years",
    "empty_at",
    "replicates",
    "random_designs",
    "highest_start",
)


def _years(scenario: Scenario) -> int:
    return form_of(scenario).outlook.years_ahead


def range_of(spread: Spread) -> str:
    return between(spread.low, spread.high)


def period(scenario: Scenario) -> str:
    return _("In {years} years", years=_years(scenario))


def catch_label(scenario: Scenario) -> str:
    return _("Fish caught a year, over {years} years", years=_years(scenario))


def floor(scenario: Scenario) -> str:
    return _("{share} of today's", share=percent(scenario.constants.healthy_share))


def fishing(scenario: Scenario) -> str:
    if scenario.effort == scenario.effort_today and scenario.quota == scenario.quota_today:
        return _("Fishing stays as today.")
    return plan_words.shares_taken(scenario)


def fish_today(riverscape: Riverscape, scenario: Scenario) -> str:
    """Write today's adults: exactly if they were counted, and rounded if they are the model's."""
    today = readouts.adults_today(riverscape, scenario)
    return number(today.adults) if today.is_counted else whole(today.adults)


def when(scenario: Scenario) -> str:
    """Name the year of the fish."""
    return _("in {years} years", years=_years(scenario))


def catch_years(scenario: Scenario) -> str:
    """Name the years over which the catch is averaged."""
    return _("over {years} years", years=_years(scenario))


def years_of_spell(scenario: Scenario, spell: CatchSpell) -> str:
    """Name the years in which more or fewer fish are caught."""
    if spell.course == "all years":
        return catch_years(scenario)
    if spell.course == "more, then lean":
        return _("from year {year}", year=spell.first_year)
    if spell.last_year == 1:
        return _("in year {year}", year=1)
    return _("until year {year}", year=spell.last_year)


def with_other_years(line: Line, spell: CatchSpell) -> Line:
    """Return the line on the lean years, followed by whether the other years bring a gain."""
    other_years = {
        "lean at first": _("then no clear gain"),
        "lean, then more": _("then more"),
        "more, then lean": _("after more at first"),
    }
    if spell.course not in other_years:
        return line
    return Line(line.tone, line.strong, f"{line.rest}, {other_years[spell.course]}")


def _lines_of_today(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> list[Line]:
    fish = verdicts.fish.plan
    catch = verdicts.catch.plan
    today = fish_today(riverscape, scenario)
    since = _("from {today} now", today=today)
    if readouts.counts_differ_in_year(riverscape):
        since = _("from {today} at each lake's last count", today=today)
    return [
        Line(
            "plain", _("About {count} fish", count=whole(fish.median)), f"{when(scenario)} ({range_of(fish)}), {since}"
        ),
        Line("plain", _("About {count} caught a year", count=whole(catch.median)), f"({range_of(catch)})"),
    ]


def lines(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> list[Line]:
    """Return a line on the fish and one on the catch, with the gain first."""
    assert verdicts.spell
    if verdicts.is_as_today:
        return _lines_of_today(riverscape, scenario, verdicts)
    fish = pinned.fish_line(verdicts.fish, when(scenario))
    catch = pinned.catch_line(verdicts.spell.change, years_of_spell(scenario, verdicts.spell))
    return plan_words.gain_first([fish, with_other_years(catch, verdicts.spell)])


def answer(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> Answer:
    """Return a plan's answer for the years ahead: sentences on fish and catch, the figures, and how sure they are."""
    sentence = " ".join(f"{line.strong} {line.rest}." for line in lines(riverscape, scenario, verdicts))
    fish_label = _("Adult fish in {years} years", years=_years(scenario))
    measures = [
        plan_words.measure(fish_label, verdicts.fish, range_of),
        plan_words.measure(catch_label(scenario), verdicts.catch, range_of),
        *plan_words.lake_measures(verdicts),
    ]
    certainty = [*plan_words.about_the_runs(verdicts), *_doubts(riverscape, scenario)]
    return Answer(plan_words.with_losers(sentence, verdicts), measures, certainty, words.caveats(riverscape, scenario))


def _ranges_are_ours(riverscape: Riverscape, outlook: Outlook) -> str:
    """Say where the fit starts from. Too few counts cannot tell their own error, so then it is fixed."""
    if tally_of(riverscape).can_be_fitted:
        return words.starting_ranges(outlook)
    return words.starting_ranges(outlook.with_noise("counting_error", outlook.counting_error))


def _doubts_with_counts(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    return [
        _(
            "The runs start from the last counts. They differ in how fast the fish grow and how many the lakes can "
            "hold, as far as the counts allow, and in good and bad years."
        ),
        _ranges_are_ours(riverscape, form_of(scenario).outlook),
        _(
            "“Today's rules” take {quota} in guarded lakes, as the catches show, and about {effort} in open ones, "
            "fitted to their counts where they have any.",
            effort=percent(scenario.effort_today),
            quota=percent(scenario.quota_today),
        ),
    ]


def _doubts_without_counts(scenario: Scenario) -> list[str]:
    """Return the sentences on what the runs assume when the lakes have no counts."""
    outlook = form_of(scenario).outlook
    return [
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
            effort=percent(scenario.effort_today),
            quota=percent(scenario.quota_today),
        ),
    ]


def _doubts(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    """Return the sentences on why the runs differ, and on how to read their figures."""
    on_the_runs = (
        _doubts_with_counts(riverscape, scenario) if riverscape.is_counted else _doubts_without_counts(scenario)
    )
    return [
        *on_the_runs,
        _(
            "Fish are adults before the year's fishing. A healthy lake holds at least {healthy} of its capacity.",
            healthy=percent(scenario.constants.healthy_share),
        ),
        _(
            "Most fish go back to a guarded lake after the flood. So guarding a lake can lower the catch in its "
            "neighbours."
        ),
    ]


def charts(plan: Outcome, today: Outcome) -> list[go.Figure]:
    return [
        analysis_charts.year_by_year(ends(plan.years[FISH]), ends(today.years[FISH]), _("Adult fish")),
        analysis_charts.year_by_year(ends(plan.years[CATCH]), ends(today.years[CATCH]), _("Fish caught a year")),
    ]


def assumptions(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    """Return a line for each constant, range and stress that the projection uses."""
    unused = list(UNUSED_CONSTANTS)
    if riverscape.is_counted:
        unused.append("growth_rate")  # it is fitted to the counts
    return [
        *of_constants(scenario.constants, unused),
        *of_outlook(riverscape, form_of(scenario).outlook),
        *of_stress(scenario.stress),
    ]


def about_columns(scenario: Scenario) -> list[str]:
    """Return the notes that explain the columns of a projection's table."""
    meaning = _(
        "The column abundance is the adult fish in year {years}, before the fishing. The column catch is the fish "
        "caught a year until then.",
        years=_years(scenario),
    )
    return [meaning, worded(ABOUT_MEDIANS), plan_words.about_healthy_and_dips(floor(scenario))]


def about_best_plan(scenario: Scenario) -> list[str]:
    """Return the note on what “best” means for a plan that is judged on the years ahead."""
    return [
        _(
            "It is the best on average over all draws of growth and capacity. Fish are those of year {years}, and "
            "the catch is the mean until then.",
            years=_years(scenario),
        )
    ]
