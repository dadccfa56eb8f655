"""Plans and requests for the wall and the report."""

from collections.abc import Callable, Sequence
from typing import Any

from baraza.engine.lakes import Riverscape, Scenario, readouts
from baraza.engine.lakes.outcomes import Outcome, catch_changes
from baraza.engine.lakes.studies.quota import Request
from baraza.engine.lakes.verdicts import judge, totals_table
from baraza.figures.charts import GUARDED, bars
from baraza.figures.lakes import assumptions, plan_words, quota
from baraza.figures.lakes.form_parts import parts_of
from baraza.figures.lakes.maps.sketch import map_svg
from baraza.figures.lakes.quota_band import band_svg
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, joined, percent

MOST_ROWS = 30


def changes_of_status(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    """Return a sentence on the lakes that a plan guards anew, and one on those that it opens, if there are any."""
    changes = readouts.guard_changes(riverscape, scenario)
    lines = []
    if changes.guarded:
        lines.append(_("Also guard {lakes}.").format(lakes=joined(list(changes.guarded), 12)))
    if changes.opened:
        lines.append(_("Open {lakes}.").format(lakes=joined(list(changes.opened), 12)))
    return lines


def _choices(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    """Return what a plan decides, as sentences."""
    lines = changes_of_status(riverscape, scenario)
    if not lines:
        lines.append(_("Guard the same lakes as today."))
    return [*lines, parts_of(scenario).fishing(scenario)]


def _of_request(riverscape: Riverscape, scenario: Scenario, request: Request) -> Summary:
    return Summary(
        choices=quota.choices(request),
        answer=quota.answer(riverscape, scenario, request),
        gains=[],
        loses=[],
        assumptions=assumptions.of_request(riverscape, scenario),
        pictures=lambda: [band_svg(request)],
        tables=lambda: {"request": request.lakes, "shares": request.futures.table([request.option.share])},
    )


def summarise(riverscape: Riverscape, scenario: Scenario, evaluate: Callable[[Riverscape, Scenario], Any]) -> Summary:
    """Return all that the report says of a plan or a request."""
    if scenario.question == "quota":
        return _of_request(riverscape, scenario, evaluate(riverscape, scenario))
    return _of_plan(riverscape, scenario, evaluate(riverscape, scenario), evaluate(riverscape, scenario.today()))


def _catch_in(lakes: Sequence[str]) -> list[str]:
    return [_("catch in {lakes}", lakes=joined(list(lakes), len(lakes)))] if lakes else []


def _of_plan(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> Summary:
    """Return a plan's summary against today: its answer, the lakes that gain and lose, its map and its tables."""
    verdicts = judge(plan, today)
    parts = parts_of(scenario)
    return Summary(
        choices=_choices(riverscape, scenario),
        answer=parts.answer(riverscape, scenario, verdicts),
        gains=_catch_in(verdicts.gaining),
        loses=_catch_in(verdicts.losing),
        assumptions=parts.assumptions(riverscape, scenario),
        pictures=lambda: [map_svg(riverscape, plan.lakes), *parts.charts(plan, today)],
        tables=lambda: {
            "lakes": plan.lakes_with_means(),
            "reserves": catch_changes(riverscape, plan, today, "reserve"),
            "runs": plan.runs,
            "totals": totals_table(verdicts),
        },
        table_notes=[plan_words.about_the_totals(), *parts.about_columns(scenario), plan_words.about_the_reserves()],
    )


def _consensus_on_requests(riverscape: Riverscape, scenarios: Sequence[Scenario]) -> Consensus:
    shares = [readouts.requested_share(riverscape, scenario) for scenario in scenarios]
    line = _("The shares range from {low} to {high}.", low=percent(min(shares)), high=percent(max(shares)))
    return Consensus([line])


def _consensus_on_plans(riverscape: Riverscape, scenarios: Sequence[Scenario]) -> Consensus:
    """Return where people's plans agree: the lakes that all guard, the range of fishing, and a bar for each lake."""
    times_guarded = readouts.times_guarded(riverscape, scenarios)
    guarded_by_all = [lake for lake, times in times_guarded.items() if times == len(scenarios)]
    efforts = [scenario.effort for scenario in scenarios]
    lines = []
    if guarded_by_all:
        lines.append(_("Everybody guards {lakes}.", lakes=joined(guarded_by_all, 12)))
    lines.append(
        _("Fishing in open lakes ranges from {low} to {high}.", low=percent(min(efforts)), high=percent(max(efforts)))
    )
    if not times_guarded:
        return Consensus(lines)
    lakes = list(times_guarded)[:MOST_ROWS]
    people = [times_guarded[lake] for lake in lakes]
    return Consensus(lines, bars(lakes, people, GUARDED, _("People who guard it"), dtick=1 + len(scenarios) // 8))


def consensus(riverscape: Riverscape, scenarios: Sequence[Scenario], voices: Voices) -> Consensus:
    """Return where people's proposals agree, and how far they range."""
    if scenarios[0].question == "quota":
        return _consensus_on_requests(riverscape, scenarios)
    return _consensus_on_plans(riverscape, scenarios)
