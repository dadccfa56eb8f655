"""What if a gear stops?"""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from html import escape

import streamlit as st

from baraza import language
from baraza.engine.errors import BarazaError
from baraza.engine.gear import FoodWeb, Scenario, balance, reallocate
from baraza.engine.gear.economics import compensation_of
from baraza.engine.gear.examples import MADE_UP
from baraza.engine.gear.foodweb.studies.findings import against_the_study
from baraza.engine.gear.model import lacking
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.scenario import set_effort
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import money, results, simple, summary, words
from baraza.language import _, named, namer, ngettext, number, percent, worded
from baraza.pages import cache, live, session, views, widgets
from baraza.pages.gear import analyse, closures, guided_start, purse
from baraza.pages.tool_session import ToolSession
from baraza.tools.gear import TOOL

GearSession = ToolSession[FoodWeb, Scenario]
USUAL_PACE = Scenario().pace


def _outcome(work: GearSession) -> Outcome:
    return cache.outcome(work.tool, work.model, work.scenario)


def _own(work: GearSession) -> str | None:
    return session.own_gear(named(work.model.gear_names, namer(work.model)))


def _answer(work: GearSession) -> tuple[Sequence[Line], str]:
    outcome = _outcome(work)
    caution = views.caution(work, bool(outcome.caveats))
    if work.model.is_stocks:
        caution = (
            worded(MADE_UP) if MADE_UP in work.model.caveats else _("A rough model. Read the cautions under “Why?”.")
        )
    if work.model.logbook and (gaps := lacking(work.model)):
        caution = worded(gaps[0])
    return simple.lines(outcome, _own(work)), caution


def _controls(gear: str, name: str, effort: int, chosen: str, *asks: kit.Html) -> kit.Html:
    scale = kit.Scale(high=200 if effort < 200 else 400, step=10, today=100)
    slider = kit.slider(_("How much {gear} fishes. 100% is today.", gear=name), ["effort", gear], effort, scale)
    choices = kit.buttons(
        kit.button(_("Stop"), ["ban", gear, False], pressed=chosen == "stop"),
        kit.button(_("Stop, and move the fishers"), ["ban", gear, True], pressed=chosen == "move"),
        kit.button(_("As today"), ["as-today", gear], pressed=chosen == "today"),
        label=name,
        kind="even quiet",
    )
    return slider + choices + kit.buttons(*asks, kind="asks quiet")


def _of_a_ban(gear: str, name: str, effort: int, moved: bool, doubted: bool, pace: int) -> kit.Html:
    doubt = kit.button(_("What if some keep fishing?"), ["doubt"], pressed=doubted)
    at_once = kit.button(_("Stop at once"), ["pace", USUAL_PACE if pace == 1 else 1], pressed=pace == 1)
    months = kit.button(_("Close some months instead"), ["months", gear], pressed=False)
    return _controls(gear, name, effort, "move" if moved else "stop", months, doubt, at_once)


@lru_cache(512)
def _while_it_fishes(code: str, gear: str, name: str, effort: int, closed: bool, closing: bool) -> kit.Html:
    """A move changes one gear, and the others' controls stay as they are."""
    months = kit.button(_("Close some months"), ["months", gear], pressed=closing)
    return _controls(gear, name, effort, "today" if effort == 100 and not closed else "", months)


def _newcomers(outcome: Outcome) -> dict[str, int]:
    """A slider can ask for more than a ban has set free, so these may exceed those who move."""
    takers = [row for row in outcome.gears if row["name"] in outcome.scenario.moved]
    return words.arrivals({row["name"]: row["fishers"] - row["fishers_today"] for row in takers})


def _row(
    work: GearSession, outcome: Outcome, index: int, own: str | None, newcomers: dict[str, int], result: kit.Result
) -> kit.Html:
    row, scenario = outcome.gears[index], work.scenario
    gear, effort, fishers = row["name"], round(100 * row["effort"]), row["fishers_today"]
    name, banned = namer(work.model)(gear), gear in scenario.banned
    detail = [_("your gear")] if gear == own else []
    detail += [] if math.isnan(fishers) else [ngettext("{count} fisher", "{count} fishers", round(fishers))]
    detail += [_("{count} more come", count=number(newcomers[gear]))] if gear in newcomers else []
    detail += [words.pace(scenario)] if banned else []
    detail += (
        [] if effort in (0, 100) or gear in scenario.moved else [_("fishing {share}", share=percent(row["effort"]))]
    )
    detail += [_("closed {months}", months=words.months(scenario.closed[gear]))] if gear in scenario.closed else []
    closing, doubted = not banned and closures.is_asked_for(work, gear), banned and purse.is_doubted(work)
    if banned:
        controls = _of_a_ban(gear, name, effort, bool(scenario.moved), doubted, scenario.pace)
    else:
        controls = _while_it_fishes(language.current(), gear, name, effort, gear in scenario.closed, closing)
    controls += closures.controls(work, gear) if closing else purse.going_on(outcome, own) if doubted else ""
    first, picture = (
        gear == next(iter(scenario.banned or work.model.gear_names)),
        simple.picture(work.model.gears[index]),
    )
    return kit.row(picture, name, " · ".join(detail), result, controls, first)


def _simple(work: GearSession) -> None:
    def ban(gear: str, move: bool) -> None:
        scenario = work.scenario.replace(banned=list(dict.fromkeys([*work.scenario.banned, gear])), moved={})
        work.set(reallocate(work.model, scenario) if move else scenario)

    handlers: live.Handlers = {
        "ban": ban,
        "effort": lambda gear, effort: work.set(set_effort(work.model, work.scenario, gear, effort / 100)),
        "pace": work.setter("pace"),
        "today": lambda: work.set(work.scenario.today()),
        "as-today": lambda gear: work.set(closures.opened(set_effort(work.model, work.scenario, gear, 1), gear)),
        **closures.handlers(work),
        **purse.handlers(work),
    }
    title, today = f"<h1>{escape(TOOL.words().question)}</h1>", kit.button(_("Back to today"), ["today"], kind="quiet")
    mend = kit.link(_("Set up"), TOOL.name + views.SETUP, kind="pill")
    try:
        outcome = _outcome(work)
    except BarazaError:
        unbalanced = kit.notice(_("This model does not balance. Mend its groups and diets."), mend)
        live.show(
            "gear", title + (today if work.model.is_stocks or not balance(work.model).faults else unbalanced), handlers
        )
        raise
    own = _own(work)
    caption = simple.caption(outcome)
    newcomers = _newcomers(outcome)
    rows = ""
    for index, result in enumerate(simple.gear_results(outcome)):
        rows += _row(work, outcome, index, own, newcomers, result)
    against = kit.note(worded(said, namer(work.model))) if (said := against_the_study(outcome)) else ""
    gears = (
        f'<p class="caption"><span>{escape(_("Tap a gear to change it"))}</span><span>{escape(caption)}</span></p>'
        f'<div class="rows">{rows}</div>{against}{kit.buttons(today, kind="after")}'
        if rows
        else kit.notice(_("This model has no gears."), mend)
    )
    advice = [worded(note) for note in lacking(work.model)]
    cards, bars = purse.cards(outcome, own) if rows else "", simple.stock_bars(outcome)
    beside = f'<div>{cards}<div class="beside on-laptop">{bars}</div></div>'
    html = f'<div class="two"><div>{title}{gears}</div>{beside}</div>'
    live.show("gear", html + (kit.notice(" ".join(advice), mend) if advice else ""), handlers)


def _why(work: GearSession) -> None:
    outcome = _outcome(work)
    widgets.show_reasons(summary.reasons(outcome, partial(cache.outcome, work.tool)))
    if outcome.earnings.priced and compensation_of(outcome):
        live.show("years", kit.card(_("Year by year"), money.year_by_year(outcome)))
    live.show("stocks", f'<div class="on-phone">{simple.stock_bars(outcome)}</div>')
    gears, stocks = results.gears_and_stocks(outcome)
    left, right = st.columns(2)
    with left:
        widgets.chart(gears, "gear-gears")
        widgets.note(results.key_to_the_bars(outcome))
    with right:
        widgets.chart(stocks, "gear-groups")
    web, outcome = outcome.web, cache.outcome(work.tool, work.model, work.scenario.replace(horizon=None))
    names, first = named(web.group_names, namer(web)), next(iter(target_groups(web)), None)
    group = web.group_names.index(widgets.choose(_("One stock over the years"), "gear-series", names, first))
    lines = dict(zip(outcome.settings, outcome.course(group), strict=True))
    title = _("Size against today") if outcome.is_against_today else _("Size against no change")
    widgets.chart(results.over_the_years(lines, title, outcome.first_year), "gear-years")


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, guided_start.steps)
