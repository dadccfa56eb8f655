"""Plans and requests for the wall and the report."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import plotly.graph_objects as go

from baraza.engine.lakes import Outlook, Riverscape, Scenario
from baraza.engine.lakes.dynamics.initial_state import drawn_noise
from baraza.engine.lakes.outcomes import Outcome, catch_changes
from baraza.engine.lakes.studies.quota import Request, futures_of
from baraza.engine.lakes.verdicts import CATCH, FISH, Verdicts, ends, judge, totals_table
from baraza.figures.answer import Answer, Line
from baraza.figures.charts import GUARDED, bars
from baraza.figures.lakes import analysis_charts, long_run, plan_words, quota, words, years_ahead
from baraza.figures.lakes.maps.sketch import map_svg
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, joined, percent, rounded

MOST_ROWS = 30
LONG_RUN_ONLY = (
    "years",
    "unfished_years",
    "averaged_years",
    "empty_at",
    "replicates",
    "random_designs",
    "highest_start",
)


def plan_lines(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> list[Line]:
    if scenario.outlook:
        return years_ahead.lines(riverscape, scenario, verdicts)
    return long_run.lines(scenario, verdicts)


def plan_answer(riverscape: Riverscape, scenario: Scenario, verdicts: Verdicts) -> Answer:
    if scenario.outlook:
        return years_ahead.answer(riverscape, scenario, verdicts)
    return long_run.answer(riverscape, scenario, verdicts)


def plan_charts(scenario: Scenario, plan: Outcome, today: Outcome) -> list[go.Figure]:
    if not scenario.outlook:
        return [analysis_charts.spread_of_runs(plan.runs, today.runs)]
    return [
        analysis_charts.year_by_year(ends(plan.years[FISH]), ends(today.years[FISH]), _("Adult fish")),
        analysis_charts.year_by_year(ends(plan.years[CATCH]), ends(today.years[CATCH]), _("Fish caught a year")),
    ]


def _choices(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    now, today = scenario.mask(riverscape), riverscape.mask(riverscape.protected_today)
    changes = {_("Also guard {lakes}."): now & ~today, _("Open {lakes}."): today & ~now}
    lines = [
        wording.format(lakes=joined(list(riverscape.named(mask)), 12))
        for wording, mask in changes.items()
        if mask.any()
    ]
    fishing = _(
        "Take {effort} in open lakes, and at most {quota} in guarded ones.",
        effort=percent(scenario.effort),
        quota=percent(scenario.quota),
    )
    if scenario.outlook and (scenario.effort, scenario.quota) == (scenario.effort_today, scenario.quota_today):
        fishing = _("Fishing stays as today.")
    return [*(lines or [_("Guard the same lakes as today.")]), fishing]


def _outlook_settings(riverscape: Riverscape, outlook: Outlook, *left_out: str) -> list[str]:
    values = {key: rounded(getattr(outlook, key), 19) for key in words.outlook_names()}
    for noise in drawn_noise(riverscape, outlook):
        values[noise] = _("judged from the counts")
    return [f"{label}: {values[key]}" for key, label in words.outlook_names().items() if key not in left_out]


def _assumptions(riverscape: Riverscape, scenario: Scenario) -> list[str]:
    def listed(value: object, names: dict[str, str], *left_out: str) -> list[str]:
        return [f"{label}: {rounded(getattr(value, key), 19)}" for key, label in names.items() if key not in left_out]

    constants, stress, outlook = scenario.constants, scenario.stress, scenario.outlook
    stressed = listed(stress, words.stress_names()) if stress.poaching or stress.drought_chance else []
    if scenario.question == "quota":
        own = _outlook_settings(riverscape, outlook or Outlook(), "runs")
        return [*own, f"{words.constant_names()['seed']}: {constants.seed}", *stressed]
    idle = [*(LONG_RUN_ONLY if outlook else ()), *(["growth_rate"] if outlook and riverscape.is_counted else [])]
    idle += ["years_in_a_row", *(["most_leaving"] if constants.dispersal == "study" else [])]
    return [
        *listed(constants, words.constant_names(), *idle),
        f"{_('How fish spread in the flood')}: {words.dispersal_names()[constants.dispersal]}",
        *(_outlook_settings(riverscape, outlook) if outlook else []),
        *stressed,
    ]


def _of_request(riverscape: Riverscape, scenario: Scenario, request: Request) -> Summary:
    return Summary(
        quota.choices(request),
        quota.answer(riverscape, scenario, request),
        [],
        [],
        _assumptions(riverscape, scenario),
        lambda: [quota.band_svg(request)],
        lambda: {"request": request.lakes, "shares": request.futures.table([request.option.share])},
    )


def summarise(riverscape: Riverscape, scenario: Scenario, evaluate: Callable[[Riverscape, Scenario], Any]) -> Summary:
    if scenario.question == "quota":
        return _of_request(riverscape, scenario, evaluate(riverscape, scenario))
    return _of_plan(riverscape, scenario, evaluate(riverscape, scenario), evaluate(riverscape, scenario.today()))


def _catch_in(lakes: Sequence[str]) -> list[str]:
    return [_("catch in {lakes}", lakes=joined(list(lakes), len(lakes)))] if lakes else []


def _of_plan(riverscape: Riverscape, scenario: Scenario, plan: Outcome, today: Outcome) -> Summary:
    verdicts = judge(plan, today)
    return Summary(
        _choices(riverscape, scenario),
        plan_answer(riverscape, scenario, verdicts),
        _catch_in(verdicts.gaining),
        _catch_in(verdicts.losing),
        _assumptions(riverscape, scenario),
        lambda: [map_svg(riverscape, plan.lakes), *plan_charts(scenario, plan, today)],
        lambda: {
            "lakes": plan.lakes_with_means(),
            "reserves": catch_changes(riverscape, plan, today, "reserve"),
            "runs": plan.runs,
            "totals": totals_table(verdicts),
        },
        table_notes=[
            plan_words.about_the_totals(),
            *plan_words.about_the_lakes_columns(scenario),
            plan_words.about_the_reserves(),
        ],
    )


def consensus(riverscape: Riverscape, scenarios: Sequence[Scenario], voices: Voices) -> Consensus:
    if scenarios[0].question == "quota":
        shares = [futures_of(riverscape, x).usual_share if x.share is None else x.share for x in scenarios]
        return Consensus(
            [_("The shares range from {low} to {high}.", low=percent(min(shares)), high=percent(max(shares)))]
        )
    counts = dict(
        Counter(name for scenario in scenarios for name in riverscape.named(scenario.mask(riverscape))).most_common()
    )
    efforts = [scenario.effort for scenario in scenarios]
    lines = [
        _("Fishing in open lakes ranges from {low} to {high}.", low=percent(min(efforts)), high=percent(max(efforts)))
    ]
    if everyone := [name for name, count in counts.items() if count == len(scenarios)]:
        lines.insert(0, _("Everybody guards {lakes}.", lakes=joined(everyone, 12)))
    names, values = list(counts)[:MOST_ROWS], list(counts.values())[:MOST_ROWS]
    return Consensus(
        lines, bars(names, values, GUARDED, _("People who guard it"), dtick=1 + len(scenarios) // 8) if counts else None
    )
