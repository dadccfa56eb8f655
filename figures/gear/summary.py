"""Gear scenarios for the wall and the report."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from baraza.engine.errors import NoAnswerError
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.economics import economics_of
from baraza.engine.gear.effort import loses_trips
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import gears, totals, waiting_gears
from baraza.engine.gear.results.proposals import proposed_efforts
from baraza.engine.gear.results.verdicts import Verdict
from baraza.figures.answer import Answer
from baraza.figures.charts import PLAN, axis, box, chart, rows_axis, rule
from baraza.figures.gear import money, results, rules, why, words
from baraza.figures.gear.grounds import by_law
from baraza.figures.gear.kinds import words_of
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, joined, namer

MOST_LINES = 5  # about what the proposals have in common


def _entries(by_wording: dict[str, list[str]]) -> list[str]:
    """Put each list of names into its wording. A wording that has no names is left out."""
    return [wording.format(names=joined(names, len(names))) for wording, names in by_wording.items() if names]


def _gears_that(outcome: Outcome, outlook: Verdict) -> list[str]:
    return [namer(outcome.web)(row["name"]) for row in gears.gears_that(outcome, outlook)]


def _earnings_wording(outcome: Outcome) -> str:
    if loses_trips(outcome.scenario):
        return _("earnings a year with {names}") if outcome.earnings.priced else _("catch a year with {names}")
    if outcome.web.kind.counts_days:
        return _("earnings a day with {names}") if outcome.earnings.priced else _("catch a day with {names}")
    return _("earnings a trip with {names}") if outcome.earnings.priced else _("catch a trip with {names}")


def _gains(outcome: Outcome) -> list[str]:
    """List what gains. A gear that is cut may lose work and gain a trip at once, so each entry says which it is."""
    stocks = [namer(outcome.web)(stock) for stock in totals.stocks_that(outcome, Verdict.GAINS)]
    return _entries({_earnings_wording(outcome): _gears_that(outcome, Verdict.GAINS), _("stocks of {names}"): stocks})


def _at_risk_later(outcome: Outcome) -> list[str]:
    """Under a rule on sizes, list the gear that may lose most in the end, if next year's losers leave it out."""
    loser = gears.loses_most(outcome)
    if not waiting_gears.has_wait(outcome) or not loser or loser.is_sure:
        return []
    gear = loser.gear["name"]
    return [] if gear in waiting_gears.losing_at_first(outcome) else [namer(outcome.web)(gear)]


def _losses(outcome: Outcome) -> list[str]:
    """List what loses. The main stocks come before the others, with their shares of the catch."""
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
            _("perhaps next year with {names}"): [name(gear) for gear in waiting_gears.losing_at_first(outcome)],
            _("perhaps later with {names}"): _at_risk_later(outcome),
            _("trips that may not cover their costs with {names}"): _gears_that(outcome, Verdict.UNPROFITABLE),
            _("stocks of {names}"): falling,
            _("perhaps stocks of {names}"): [
                why.with_share_of_catch(stock, name) for stock in main if not stock.is_sure
            ],
            _("at worst {names}"): why.grave_falls(outcome),
        }
    )


def _long_run(outcome: Outcome, evaluate: Callable[[FoodWeb, Scenario], Outcome]) -> list[str]:
    try:
        later = evaluate(outcome.web, outcome.scenario.replace(horizon=None))
    except NoAnswerError:  # the near years have an answer, even if a later one breaks down
        return []
    return why.long_run(later) if later.year > outcome.year else []


def reasons(outcome: Outcome, evaluate: Callable[[FoodWeb, Scenario], Outcome]) -> Answer:
    """Return the answer with its reasons.

    With a horizon, they begin with the cost of carrying those who stop, the ban's weak point, and the long run.
    """
    answer = why.answer(outcome)
    scenario = outcome.scenario
    if not outcome.is_in_money or scenario == scenario.today():
        return answer
    sentences = money.carrying(outcome)
    some_go_on = any(gear not in scenario.banned for gear in outcome.web.gear_names)
    if scenario.banned and some_go_on:
        sentences.append(money.if_some_go_on(outcome, gears.speaker(outcome)))
    sentences += _long_run(outcome, evaluate)
    return replace(answer, certainty=[*sentences, *answer.certainty])


def _tables(outcome: Outcome) -> dict[str, pd.DataFrame]:
    tables = {"verdicts": outcome.verdicts(), "changes": outcome.changes, "totals": totals.totals_table(outcome)}
    if outcome.is_in_money:
        tables["money"] = economics_of(outcome).table()
    return tables


def summarise(web: FoodWeb, scenario: Scenario, evaluate: Callable[[FoodWeb, Scenario], Outcome]) -> Summary:
    """Return all that the report says of one scenario. Its charts and tables are made only when asked for."""
    outcome = evaluate(web, scenario)
    return Summary(
        rules.sentences_of(web, scenario),
        reasons(outcome, evaluate),
        _gains(outcome),
        _losses(outcome),
        [*words_of(web).assumptions(outcome), _("“Fish in the water” weighs each stock by its share of the catch.")],
        lambda: results.gears_and_stocks(outcome),
        lambda: _tables(outcome),
        results.key_to_the_bars(outcome),
        lambda: by_law.report_html(outcome) + money.every_purse(outcome),
        table_notes=words.column_notes(outcome),
    )


def consensus(web: FoodWeb, scenarios: Sequence[Scenario], voices: Voices) -> Consensus:
    """Say which gears most proposals would stop or cut, and draw the spread of each gear's proposed effort."""
    name = namer(web)
    proposed = proposed_efforts(web, scenarios)
    total = len(scenarios)
    lines = []
    for gear, count in proposed.stops.most_common(MOST_LINES):
        lines.append(_("{count} of {total} would stop {gear}.", count=count, total=total, gear=name(gear)))
    for gear, count in proposed.cuts.most_common(MOST_LINES - len(lines)):
        lines.append(_("{count} of {total} would cut {gear}.", count=count, total=total, gear=name(gear)))
    boxes = [
        box(efforts.tolist(), PLAN, y0=row, boxpoints="all", pointpos=0, jitter=0.5)
        for row, efforts in enumerate(proposed.efforts.T)
    ]
    xaxis = axis(_("Fishing against today"), tickformat=".0%", rangemode="tozero")
    yaxis = rows_axis([name(gear) for gear in web.gear_names])
    return Consensus(lines, chart(boxes, 80 + 32 * len(boxes), xaxis, yaxis, shapes=[rule(x=1)]))
