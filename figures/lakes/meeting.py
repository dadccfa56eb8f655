"""Plans and requests for a meeting: in brief, today, and in the years that can be checked."""

from collections.abc import Callable
from functools import partial
from typing import Any

from baraza.engine.lakes import Outlook, Riverscape, Scenario
from baraza.engine.lakes.count_matrix import tally_of
from baraza.engine.lakes.dynamics.initial_state import likely_counting_error
from baraza.engine.lakes.outcomes import Outcome, trajectories
from baraza.engine.lakes.verdicts import CATCH, Change, Verdicts, ends, judge
from baraza.figures.lakes import long_run, plan_words, quota_meeting, summary, words, years_ahead
from baraza.figures.lakes.maps.sketch import map_svg, small_map
from baraza.figures.lakes.plan_words import range_of
from baraza.figures.lakes.words import between, whole
from baraza.figures.meeting.brief import CHECKED_YEARS, Cell, Expected, Present, ProposalSummary, Stakes
from baraza.language import NOTHING, _, capital, joined, named, number, percent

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


def _cell(label: str, scenario: Scenario, change: Change) -> Cell:
    spread = change.plan
    return Cell(label, range_of(scenario, spread), change.direction, (spread.low, spread.median, spread.high))


def _own_lake(verdicts: Verdicts, lake: str) -> list[Cell]:
    if lake not in verdicts.lake_catch:
        return []
    catch = _("about {count}", count=whole(verdicts.lake_catch[lake]))
    return [Cell(_("{lake}: caught a year", lake=lake), catch, verdicts.of_lake(lake))]


def _when(scenario: Scenario) -> str:
    if scenario.outlook:
        return _("In {years} years", years=scenario.outlook.years_ahead)
    return capital(long_run.when(scenario))


def _plan_brief(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> ProposalSummary:
    picture = small_map(riverscape, scenario.mask(riverscape))
    count = verdicts.guarded.plan
    guarded = Cell(
        _("Guarded lakes"),
        number(count),
        verdicts.guarded.direction,
        good=-1,
        tinted=False,
        picture=picture,
        rank=count,
    )
    fish = _cell(_("Adult fish"), scenario, verdicts.fish)
    catch = _cell(plan_words.catch_label(scenario), scenario, verdicts.catch)
    cells = [guarded, fish, catch]
    if verdicts.first_catch:
        cells.append(_cell(_("Caught next year"), scenario, verdicts.first_catch))
    cells.append(Cell(_("Loses most"), verdicts.loses_most or NOTHING, rank=-verdicts.largest_loss))
    return ProposalSummary(
        _plan_name(riverscape, scenario),
        summary.plan_lines(riverscape, scenario, verdicts),
        cells,
        _when(scenario),
        _("Each range holds 8 runs in 10."),
        words.caveats(riverscape, scenario),
        picture,
        partial(_own_lake, verdicts),
        trade_off=(catch, fish),
    )


def brief(riverscape: Riverscape, scenario: Scenario, evaluate: Evaluate) -> ProposalSummary:
    if scenario.question == "quota":
        return quota_meeting.brief(riverscape, scenario, evaluate(riverscape, scenario))
    verdicts = judge(evaluate(riverscape, scenario), evaluate(riverscape, scenario.today()))
    return _plan_brief(riverscape, scenario, verdicts)


def stakes(riverscape: Riverscape) -> Stakes:
    return Stakes(
        _("Which lake do you fish most?"), named(riverscape.names, str), dict.fromkeys(riverscape.names, "water")
    )


def _ahead(scenario: Scenario) -> Scenario:
    return scenario.replace(outlook=scenario.outlook or Outlook())


def present(riverscape: Riverscape, today: Scenario, evaluate: Evaluate) -> Present:
    if today.question == "quota":
        return quota_meeting.present(evaluate(riverscape, today))
    adults = years_ahead.fish_today(riverscape, _ahead(today))
    counted = (
        _("Adults at each lake's last count") if years_ahead.counts_differ_in_year(riverscape) else _("Adults counted")
    )
    facts = [("fish", counted if riverscape.is_counted else _("Adult fish"), adults)]
    outcome: Outcome = evaluate(riverscape, _ahead(today))
    low, _middle, high = ends(outcome.years[CATCH, 0])
    guarded = _("{count} of {total}", count=len(riverscape.protected_today), total=len(riverscape.lakes))
    taken = _("about {share}, fitted to the counts") if riverscape.is_counted else _("{share}, assumed")
    facts += [
        ("boat", _("Caught next year"), between(low, high)),
        ("shield", _("Guarded lakes"), guarded),
        ("net", _("Fishing in open lakes"), taken.format(share=percent(today.effort_today))),
        ("water", _("Quota in guarded lakes"), percent(today.quota_today)),
    ]
    return Present(facts, map_svg(riverscape, outcome.lakes), map_svg(riverscape, outcome.lakes, wide=True))


def expected(riverscape: Riverscape, scenario: Scenario, evaluate: Evaluate) -> Expected:
    is_long_run = not scenario.outlook
    scenario = _ahead(scenario)
    assert scenario.outlook
    if scenario.question == "quota":
        return quota_meeting.expected(evaluate(riverscape, scenario))
    note = words.on_checking(likely_counting_error(riverscape, scenario.outlook, scenario.constants.seed))
    if is_long_run:
        note += " " + _(
            "These years start from today, and count the fish before the fishing. The comparison shows the study's "
            "long run, after the fishing, so its figures differ."
        )
    today, found = years_ahead.fish_today(riverscape, scenario), evaluate(riverscape, scenario)
    fish, catch = ([between(*ends(each[year - 1])[::2]) for year in CHECKED_YEARS] for each in found.years)
    rows = {_("Adult fish"): [today, *fish], _("Fish caught a year"): [NOTHING, *catch]}
    if riverscape.is_counted and len(riverscape.lakes) <= MOST_LISTED:
        paths = trajectories(riverscape, scenario, (0.1, 0.9))
        for index, lake in enumerate(riverscape.names):
            ranges = [between(*paths[:, year - 1, index]) for year in CHECKED_YEARS]
            rows[lake] = [number(tally_of(riverscape).last[index]), *ranges]
    return Expected(rows, note)
