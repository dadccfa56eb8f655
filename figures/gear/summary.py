"""Gear scenarios for the wall and the report."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.purses import purses_of
from baraza.engine.gear.raising import fleet_of
from baraza.engine.gear.scenario import final_effort
from baraza.figures.answer import Answer
from baraza.figures.charts import PLAN, axis, box, chart, rows_axis, rule
from baraza.figures.gear import money, results, words
from baraza.figures.headings import headings
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, joined, namer, number, percent, rounded, worded


def _choices(web: FoodWeb, scenario: Scenario) -> list[str]:
    name, lines = namer(web), []
    if scenario.banned:
        lines.append(
            _(
                "Ban {gears}. Years to get there: {years}.",
                gears=joined([*map(name, scenario.banned)], 12),
                years=scenario.pace,
            )
        )
    if scenario.keep_fishing:
        lines.append(_("{share} of them keep fishing.", share=percent(scenario.keep_fishing)))
    if scenario.moved:
        lines.append(words.moves(scenario.moved, name, 12))
    if efforts := [f"{name(gear)} {percent(x)}" for gear, x in scenario.efforts.items() if gear not in scenario.banned]:
        lines.append(_("Fishing against today: {gears}.", gears=joined(efforts, 12)))
    for closed in dict.fromkeys(scenario.closed.values()):
        gears = [name(gear) for gear, own in scenario.closed.items() if own == closed]
        facts = {
            "months": words.months(closed),
            "gears": _("all gears") if len(gears) == len(web.gears) else joined(gears, 12),
        }
        lines.append(_("Close {months} for {gears}.", **facts))
    if scenario.closed:
        lines.append(
            _("Those trips are made in other months.") if scenario.effort_moves else _("Those trips are lost.")
        )
    return lines or [_("Every gear fishes as today.")]


def _with_verdict(outcome: Outcome, verdict: str) -> list[str]:
    """A gear that is cut may lose work and gain a trip at once, so each entry says which it is."""
    name, targets = namer(outcome.web), target_groups(outcome.web)
    work = [row for row in outcome.gears if verdict == "loses" and row["effort"] < 1]
    trips = [row for row in outcome.gears if row["verdict"] == verdict]
    stocks = [row for row in outcome.groups if row["verdict"] == verdict and row["name"] in targets]
    a_trip = _("earnings a trip with {names}") if outcome.earnings.priced else _("catch a trip with {names}")
    if outcome.scenario.closed:
        a_trip = _("earnings a year with {names}") if outcome.earnings.priced else _("catch a year with {names}")
    return [
        wording.format(names=joined([name(row["name"]) for row in rows], len(rows)))
        for wording, rows in ((_("work with {names}"), work), (a_trip, trips), (_("stocks of {names}"), stocks))
        if rows
    ]


def _of_the_fleets(web: FoodWeb) -> list[str]:
    lines, labels = [], headings()
    if web.logbook:
        lines.append(_("From a logbook of {count} trips.", count=number(sum(each.trips for each in web.logbook.gears))))
    for gear in web.gears:
        figures = {"tonnes": sum(gear.landings.values()), **fleet_of(gear)._asdict()}
        said = [f"{labels[key]} {rounded(value)}" for key, value in figures.items() if value]
        lines.append(f"{namer(web)(gear.name)}: {'; '.join(said)}")
    return lines


def _assumptions(outcome: Outcome, scenario: Scenario) -> list[str]:
    name = namer(outcome.web)
    lines = [
        _("Vulnerability settings") + f": {joined([*map(words.setting_name, outcome.settings)], 12)}",
        _("Years") + f": {scenario.years}",
        _("What fishers recall") + f": {words.quartile_names()[scenario.quartile]}",
    ]
    if outcome.web.is_stocks:
        said = {name(group.name): group.stock for group in outcome.web.groups if group.stock}
        return _of_the_fleets(outcome.web) + [
            f"{stock}: {words.answer_name(x.left, words.left_names())}; "
            + words.answer_name(x.turnover, words.turnover_names())
            for stock, x in said.items()
        ]
    if scenario.series:
        lines.append(_("Data set") + f": {scenario.series}")
    if scenario.terms:
        lines.append(_("Stored scenario") + f": {name(scenario.terms)}")
    elif scenario.feeding_time:
        lines.append(_("Feeding time") + f": {percent(scenario.feeding_time)}")
    if scenario.forcing:
        lines.append(_("Plant production, with today as 1") + f": {'; '.join(map(rounded, scenario.forcing))}")
    lines += [_("Habitat") + f": {name(habitat.group)}" for habitat in scenario.habitats]
    return lines + [worded(note, name) for note in outcome.simulation.notes]


def reasons(outcome: Outcome, evaluate: Callable[[FoodWeb, Scenario], Outcome]) -> Answer:
    """With a horizon, also the cost of carrying those who stop, the ban's weak point, and the long run."""
    answer, scenario = words.answer(outcome), outcome.scenario
    if not outcome.is_in_money or scenario == scenario.today():
        return answer
    more = money.carrying(outcome)
    if scenario.banned and set(outcome.web.gear_names) - set(scenario.banned):
        more.append(money.if_some_go_on(outcome, words.speaker(outcome)))
    with suppress(NoAnswerError):  # the near years have an answer, even if a later one breaks down
        more += words.long_run(evaluate(outcome.web, scenario.replace(horizon=None)))
    return replace(answer, certainty=[*more, *answer.certainty])


def _tables(outcome: Outcome) -> dict[str, pd.DataFrame]:
    tables = {"verdicts": outcome.verdicts(), "changes": outcome.changes}
    return tables | ({"money": purses_of(outcome).table()} if outcome.is_in_money else {})


def summarise(web: FoodWeb, scenario: Scenario, evaluate: Callable[[FoodWeb, Scenario], Outcome]) -> Summary:
    outcome = evaluate(web, scenario)
    return Summary(
        _choices(web, scenario),
        reasons(outcome, evaluate),
        _with_verdict(outcome, "gains"),
        _with_verdict(outcome, "loses"),
        _assumptions(outcome, scenario),
        lambda: results.gears_and_stocks(outcome),
        lambda: _tables(outcome),
        results.key_to_the_bars(outcome),
        lambda: money.every_purse(outcome),
    )


def consensus(web: FoodWeb, scenarios: Sequence[Scenario], voices: Voices) -> Consensus:
    name, efforts = namer(web), np.array([final_effort(web, scenario) for scenario in scenarios])
    stopped = (efforts == 0) | np.array([[gear in x.banned for gear in web.gear_names] for x in scenarios], bool)
    bans = Counter(web.gear_names[gear] for gear in np.nonzero(stopped)[1])
    lines = [
        _("{count} of {total} would stop {gear}.", count=count, total=len(scenarios), gear=name(gear))
        for gear, count in bans.most_common(5)
    ]
    cuts = Counter(web.gear_names[gear] for gear in np.nonzero(~stopped & (efforts < 1))[1])
    lines += [
        _("{count} of {total} would cut {gear}.", count=count, total=len(scenarios), gear=name(gear))
        for gear, count in cuts.most_common(5 - len(lines))
    ]
    traces = [
        box(values.tolist(), PLAN, y0=row, boxpoints="all", pointpos=0, jitter=0.5)
        for row, values in enumerate(efforts.T)
    ]
    xaxis = axis(_("Fishing against today"), tickformat=".0%", rangemode="tozero")
    return Consensus(
        lines, chart(traces, 80 + 32 * len(traces), xaxis, rows_axis([*map(name, web.gear_names)]), shapes=[rule(x=1)])
    )
