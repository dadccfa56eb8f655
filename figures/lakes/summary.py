"""Lake plans for the wall and the report."""

from collections import Counter
from collections.abc import Callable, Sequence

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.outcomes import Outcome, catch_changes
from baraza.figures.charts import GUARDED, bars
from baraza.figures.lakes import analysis_charts, words
from baraza.figures.lakes.sketch import map_svg
from baraza.figures.summary import Consensus, Summary
from baraza.language import _, joined, percent, rounded

MOST_ROWS = 30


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
    return [*(lines or [_("Guard the same lakes as today.")]), fishing]


def summarise(
    riverscape: Riverscape, scenario: Scenario, evaluate: Callable[[Riverscape, Scenario], Outcome]
) -> Summary:
    plan, today = evaluate(riverscape, scenario), evaluate(riverscape, scenario.today())
    gains, loses = words.catch_winners_and_losers(riverscape, plan, today)
    constants = [
        f"{label}: {rounded(getattr(scenario.constants, field), 19)}" for field, label in words.constant_names().items()
    ]
    stress = [f"{label}: {rounded(getattr(scenario.stress, field))}" for field, label in words.stress_names().items()]
    return Summary(
        _choices(riverscape, scenario),
        words.answer(riverscape, scenario, plan, today),
        [_("catch in {lakes}", lakes=joined(gains))] if gains else [],
        [_("catch in {lakes}", lakes=joined(loses))] if loses else [],
        constants + (stress if scenario.stress.poaching or scenario.stress.drought_chance else []),
        lambda: [map_svg(riverscape, plan.lakes), analysis_charts.spread_of_runs(plan.runs, today.runs)],
        lambda: {"lakes": plan.lakes, "reserves": catch_changes(riverscape, plan, today, "reserve"), "runs": plan.runs},
    )


def consensus(riverscape: Riverscape, scenarios: Sequence[Scenario]) -> Consensus:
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
