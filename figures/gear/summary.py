"""Gear scenarios for the wall and the report."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.economics import economics_of
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import gears, totals
from baraza.engine.gear.results.verdicts import Verdict
from baraza.engine.gear.scenario import final_effort, movers
from baraza.engine.gear.stocks.inputs import Logbook
from baraza.engine.gear.stocks.raising import fleet_of
from baraza.figures.answer import Answer
from baraza.figures.charts import PLAN, axis, box, chart, rows_axis, rule
from baraza.figures.gear import money, results, why, words
from baraza.figures.headings import headings
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import Namer, _, joined, namer, number, percent, rounded, worded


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
    if scenario.moved and scenario.keep_fishing < 1:
        lines.append(words.moves(movers(scenario), name, 12))
    if scenario.keep_fishing:
        lines.append(_("{share} keep fishing, despite the ban.", share=percent(scenario.keep_fishing)))
    if efforts := [f"{name(gear)} {percent(x)}" for gear, x in scenario.efforts.items() if gear not in scenario.banned]:
        lines.append(_("Fishing against today: {gears}.", gears=joined(efforts, 12)))
    for closed in dict.fromkeys(scenario.closed.values()):
        shut = [name(gear) for gear, own in scenario.closed.items() if own == closed]
        facts = {
            "months": words.months(closed),
            "gears": _("all gears") if len(shut) == len(web.gears) else joined(shut, 12),
        }
        lines.append(_("Close {months} for {gears}.", **facts))
    if scenario.closed:
        lines.append(
            _("Those trips are made in other months.") if scenario.effort_moves else _("Those trips are lost.")
        )
    return lines or [_("Every gear fishes as today.")]


def _entries(by_wording: dict[str, list[str]]) -> list[str]:
    return [wording.format(names=joined(names, len(names))) for wording, names in by_wording.items() if names]


def _gears_that(outcome: Outcome, outlook: Verdict) -> list[str]:
    return [namer(outcome.web)(row["name"]) for row in gears.gears_that(outcome, outlook)]


def _earnings_wording(outcome: Outcome) -> str:
    if outcome.scenario.closed:
        return _("earnings a year with {names}") if outcome.earnings.priced else _("catch a year with {names}")
    if outcome.web.is_stocks:
        return _("earnings a day with {names}") if outcome.earnings.priced else _("catch a day with {names}")
    return _("earnings a trip with {names}") if outcome.earnings.priced else _("catch a trip with {names}")


def _gains(outcome: Outcome) -> list[str]:
    """A gear that is cut may lose work and gain a trip at once, so each entry says which it is."""
    stocks = [namer(outcome.web)(stock) for stock in totals.stocks_that(outcome, Verdict.GAINS)]
    return _entries({_earnings_wording(outcome): _gears_that(outcome, Verdict.GAINS), _("stocks of {names}"): stocks})


def _losses(outcome: Outcome) -> list[str]:
    """The main stocks come before the others, with their shares of the catch."""
    name = namer(outcome.web)
    main = totals.falling_main_stocks(outcome)
    main_names = [stock.name for stock in main]
    falling = [why.with_share_of_catch(stock, name) for stock in main if stock.is_sure]
    falling += [name(stock) for stock in totals.stocks_that(outcome, Verdict.LOSES) if stock not in main_names]
    return _entries(
        {
            _("work with {names}"): [name(gear) for gear in gears.losing_work(outcome)],
            _("fishing with {names}, whose fishers move"): [name(gear) for gear in gears.only_moving(outcome)],
            _earnings_wording(outcome): _gears_that(outcome, Verdict.LOSES),
            _("trips that may not cover their costs with {names}"): _gears_that(outcome, Verdict.UNPROFITABLE),
            _("stocks of {names}"): falling,
            _("perhaps stocks of {names}"): [why.with_share_of_catch(x, name) for x in main if not x.is_sure],
        }
    )


def _without_a_value(logbook: Logbook, name: Namer) -> list[str]:
    """By gear, the trips whose worth rests on other trips' prices. Nothing if the logbook has no values at all."""
    if all(each.value is None for each in logbook.gears):
        return []
    counts = []
    for each in logbook.gears:
        if each.value is None:
            lacking = each.trips
        elif each.unvalued:
            lacking = each.unvalued.trips
        else:
            continue
        share = _("{count} of {total}", count=number(lacking), total=number(each.trips))
        counts.append(f"{name(each.gear)} ({share})")
    if not counts:
        return []
    return [_("Trips with no value in the logbook for some or all of the catch: {gears}.", gears=joined(counts, 12))]


def _of_the_fleets(web: FoodWeb) -> list[str]:
    lines, labels = [], headings()
    if web.logbook:
        lines.append(_("From a logbook of {count} trips.", count=number(sum(each.trips for each in web.logbook.gears))))
        lines += _without_a_value(web.logbook, namer(web))
    for gear in web.gears:
        figures = {"tonnes": sum(gear.landings.values()), **fleet_of(gear)._asdict()}
        if gear.name in web.only_sampled:
            del figures["tonnes"]  # they are the logbook's, and not a year's
        said = [f"{labels[key]} {rounded(value)}" for key, value in figures.items() if value]
        if said:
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
    answer, scenario = why.answer(outcome), outcome.scenario
    if not outcome.is_in_money or scenario == scenario.today():
        return answer
    more = money.carrying(outcome)
    if scenario.banned and set(outcome.web.gear_names) - set(scenario.banned):
        more.append(money.if_some_go_on(outcome, gears.speaker(outcome)))
    with suppress(NoAnswerError):  # the near years have an answer, even if a later one breaks down
        later = evaluate(outcome.web, scenario.replace(horizon=None))
        if later.year > outcome.year:
            more += why.long_run(later)
    return replace(answer, certainty=[*more, *answer.certainty])


def _tables(outcome: Outcome) -> dict[str, pd.DataFrame]:
    tables = {"verdicts": outcome.verdicts(), "changes": outcome.changes, "totals": totals.totals_table(outcome)}
    return tables | ({"money": economics_of(outcome).table()} if outcome.is_in_money else {})


def summarise(web: FoodWeb, scenario: Scenario, evaluate: Callable[[FoodWeb, Scenario], Outcome]) -> Summary:
    outcome = evaluate(web, scenario)
    return Summary(
        _choices(web, scenario),
        reasons(outcome, evaluate),
        _gains(outcome),
        _losses(outcome),
        [*_assumptions(outcome, scenario), _("“Fish in the water” weighs each stock by its share of the catch.")],
        lambda: results.gears_and_stocks(outcome),
        lambda: _tables(outcome),
        results.key_to_the_bars(outcome),
        lambda: money.every_purse(outcome),
        table_notes=words.column_notes(outcome),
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
