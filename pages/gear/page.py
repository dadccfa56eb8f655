"""What if a gear stops?"""

from collections.abc import Sequence
from functools import partial
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.gear import FoodWeb, Scenario, balance
from baraza.engine.gear.economics import compensation_of
from baraza.engine.gear.foodweb.studies.findings import against_the_study
from baraza.engine.gear.model import lacking
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import money, results, simple, summary
from baraza.language import _, named, namer, worded
from baraza.pages import cache, live, session, views, widgets
from baraza.pages.gear import analyse, closures, gear_rows, guided_start, purse
from baraza.pages.gear.kinds import parts_of
from baraza.pages.tool_session import ToolSession
from baraza.tools.gear import TOOL

GearSession = ToolSession[FoodWeb, Scenario]


def _outcome(work: GearSession) -> Outcome:
    return cache.outcome(work.tool, work.model, work.scenario)


def _own_gear(work: GearSession) -> str | None:
    return session.own_gear(named(work.model.gear_names, namer(work.model)))


def _answer(work: GearSession) -> tuple[Sequence[Line], str]:
    """Return the pinned answer's two lines, and its caution. What a logbook's model still lacks comes first."""
    web = work.model
    outcome = _outcome(work)
    gaps = lacking(web) if web.logbook else []
    caution = worded(gaps[0]) if gaps else parts_of(web).caution(work, outcome)
    return simple.lines(outcome, _own_gear(work)), caution


def _handlers(work: GearSession) -> live.Handlers:
    return {
        "today": lambda: work.set(work.scenario.today()),
        **gear_rows.handlers(work),
        **closures.handlers(work),
        **purse.handlers(work),
    }


def _back_to_today() -> kit.Html:
    return kit.button(_("Back to today"), ["today"], kind="quiet")


def _needs_setting_up(text: str) -> kit.Html:
    return kit.notice(text, kit.link(_("Set up"), TOOL.name + views.SETUP, kind="pill"))


def _way_out(web: FoodWeb) -> kit.Html:
    """Offer what to do when there is no outcome: mend the model if it does not balance, or else undo the scenario."""
    if web.kind.has_mass_balance and balance(web).faults:
        return _needs_setting_up(_("This model does not balance. Mend its groups and diets."))
    return _back_to_today()


def _gears(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    hint = escape(_("Tap a gear to change it"))
    html = f'<p class="caption"><span>{hint}</span><span>{escape(simple.caption(outcome))}</span></p>'
    html += f'<div class="rows">{gear_rows.rows(work, outcome, own)}</div>'
    departure = against_the_study(outcome)
    if departure:
        html += kit.note(worded(departure, namer(work.model)))
    return html + kit.buttons(_back_to_today(), kind="after")


def _simple(work: GearSession) -> None:
    """Show the gears on the left, and what is taken home and the stocks on the right."""
    title = f"<h1>{escape(TOOL.words().question)}</h1>"
    try:
        outcome = _outcome(work)
    except BarazaError:
        live.show("gear", title + _way_out(work.model), _handlers(work))
        raise
    own = _own_gear(work)
    if work.model.gears:
        gears = _gears(work, outcome, own)
        cards = purse.cards(outcome, own)
    else:
        gears = _needs_setting_up(_("This model has no gears."))
        cards = ""
    beside = f'<div>{cards}<div class="beside on-laptop">{simple.stock_bars(outcome)}</div></div>'
    html = f'<div class="two"><div>{title}{gears}</div>{beside}</div>'
    gaps = [worded(note) for note in lacking(work.model)]
    if gaps:
        html += _needs_setting_up(" ".join(gaps))
    live.show("gear", html, _handlers(work))


def _one_stock_over_the_years(work: GearSession) -> None:
    outcome = cache.outcome(work.tool, work.model, work.scenario.replace(horizon=None))
    web = outcome.web
    names = named(web.group_names, namer(web))
    first_landed = next(iter(target_groups(web)), None)
    stock = widgets.choose(_("One stock over the years"), "gear-series", names, first_landed)
    sizes = outcome.course(web.group_names.index(stock))
    by_setting = dict(zip(outcome.settings, sizes, strict=True))
    title = _("Size against today") if outcome.is_against_today else _("Size against no change")
    widgets.chart(results.over_the_years(by_setting, title, outcome.first_year), "gear-years")


def _why(work: GearSession) -> None:
    """Show the reasons for the answer, and then its charts."""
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
    _one_stock_over_the_years(work)


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, guided_start.steps)
