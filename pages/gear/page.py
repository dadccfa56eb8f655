"""What if a gear stops?"""

import math
from collections.abc import Sequence
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.gear import FoodWeb, Scenario, balance, reallocate
from baraza.engine.gear.model import lacking
from baraza.engine.gear.outcomes import Outcome, Verdict, target_groups
from baraza.engine.gear.scenario import set_effort
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import results, simple, words
from baraza.figures.pictures import guess
from baraza.language import _, named, namer, ngettext, percent, worded
from baraza.pages import cache, live, views, widgets
from baraza.pages.gear import analyse, closures, web_setup
from baraza.pages.work import Work
from baraza.tools.gear import TOOL

GearWork = Work[FoodWeb, Scenario]


def _outcome(work: GearWork) -> Outcome:
    return cache.outcome(work.tool, work.model, work.scenario)


def _answer(work: GearWork) -> tuple[Sequence[Line], str]:
    outcome = _outcome(work)
    return simple.lines(outcome), views.caution(work, bool(outcome.caveats))


def _row(work: GearWork, row: Verdict) -> kit.Html:
    gear, scenario, effort = row["name"], work.scenario, round(100 * row["effort"])
    name, banned = namer(work.model)(gear), gear in scenario.banned
    fishers = row["fishers_today"]
    detail = [] if math.isnan(fishers) else [ngettext("{count} fisher", "{count} fishers", round(fishers))]
    detail += [] if effort in (0, 100) else [_("fishing {share}", share=percent(row["effort"]))]
    detail += [_("closed {months}", months=words.months(scenario.closed[gear]))] if gear in scenario.closed else []
    choices = kit.buttons(
        kit.button(_("Stop"), ["ban", gear, False], pressed=banned and not scenario.moved),
        kit.button(_("Stop, and move the fishers"), ["ban", gear, True], pressed=banned and bool(scenario.moved)),
        kit.button(_("As today"), ["as-today", gear], pressed=effort == 100 and gear not in scenario.closed),
        label=name,
        kind="even quiet",
    )
    scale = kit.Scale(high=200 if effort < 200 else 400, step=10, today=100)
    slider = kit.slider(_("How much {gear} fishes. 100% is today.", gear=name), ["effort", gear], effort, scale)
    first = gear == next(iter(scenario.banned or work.model.gear_names))
    return kit.row(
        guess(gear, "boat"),
        name,
        " · ".join(detail),
        simple.result(row),
        slider + choices + ("" if banned else closures.controls(work, gear)),
        first,
    )


def _simple(work: GearWork) -> None:
    def ban(gear: str, move: bool) -> None:
        scenario = work.scenario.replace(banned=list(dict.fromkeys([*work.scenario.banned, gear])), moved={})
        work.set(reallocate(work.model, scenario) if move else scenario)

    handlers: live.Handlers = {
        "ban": ban,
        "effort": lambda gear, effort: work.set(set_effort(work.model, work.scenario, gear, effort / 100)),
        "today": lambda: work.set(work.scenario.today()),
        "as-today": lambda gear: work.set(closures.opened(set_effort(work.model, work.scenario, gear, 1), gear)),
        **closures.handlers(work),
    }
    title, today = f"<h1>{escape(TOOL.words().question)}</h1>", kit.button(_("Back to today"), ["today"], kind="quiet")
    mend = kit.link(_("Set up"), TOOL.name + views.SETUP, kind="pill")
    try:
        outcome = _outcome(work)
    except BarazaError:
        unbalanced = kit.notice(_("This model does not balance. Mend its groups and diets."), mend)
        live.show("gear", title + (unbalanced if balance(work.model).faults else today), handlers)
        raise
    caption = _("{measure} in year {year}", measure=words.earnings_label(outcome), year=words.year_name(outcome))
    rows = "".join(_row(work, row) for row in outcome.gears)
    gears = (
        f'<p class="caption"><span>{escape(_("Tap a gear to change it"))}</span><span>{escape(caption)}</span></p>'
        f'<div class="rows">{rows}</div>{kit.buttons(today, kind="after")}'
        if rows
        else kit.notice(_("This model has no gears."), mend)
    )
    advice = [worded(note) for note in lacking(work.model)]
    beside = f'<div class="beside on-laptop">{simple.stock_bars(outcome)}</div>'
    html = f'<div class="two"><div>{title}{gears}</div>{beside}</div>'
    live.show("gear", html + (kit.notice(" ".join(advice), mend) if advice else ""), handlers)


def _why(work: GearWork) -> None:
    outcome = _outcome(work)
    widgets.show_reasons(words.answer(outcome))
    live.show("stocks", f'<div class="on-phone">{simple.stock_bars(outcome)}</div>')
    gears, stocks = results.gears_and_stocks(outcome)
    left, right = st.columns(2)
    with left:
        widgets.chart(gears, "gear-gears")
        widgets.note(results.key_to_the_bars(outcome))
    with right:
        widgets.chart(stocks, "gear-groups")
    web = outcome.web
    names, first = named(web.group_names, namer(web)), next(iter(target_groups(web)), None)
    group = web.group_names.index(widgets.choose(_("One stock over the years"), "gear-series", names, first))
    lines = dict(zip(outcome.settings, outcome.course(group), strict=True))
    title = _("Size against today") if outcome.is_against_today else _("Size against no change")
    widgets.chart(results.over_the_years(lines, title, outcome.first_year), "gear-years")


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, web_setup.steps)
