"""Which rule shall we try?"""

from collections.abc import Sequence
from functools import partial
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.gear import FoodWeb, Scenario, balance
from baraza.engine.gear.economics import compensation_of
from baraza.engine.gear.model import lacking
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.gear import money, results, simple, summary
from baraza.language import _, named, namer, worded
from baraza.pages import cache, live, own_words, session, views, widgets
from baraza.pages.gear import analyse, guided_start, purse, rule_list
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
    return {**rule_list.handlers(work), **purse.handlers(work)}


def _needs_setting_up(text: str) -> kit.Html:
    return kit.notice(text, rule_list.set_up())


def _way_out(web: FoodWeb) -> kit.Html:
    """Offer what to do when there is no outcome: mend the model if it does not balance, or else undo the scenario."""
    if web.kind.has_mass_balance and balance(web).faults:
        return _needs_setting_up(_("This model does not balance. Mend its groups and diets."))
    return rule_list.back_to_today()


def _effects(work: GearSession, outcome: Outcome, own: str | None) -> kit.Html:
    """Return one gear's years and, on a laptop, the stocks. People's own words alone have neither."""
    if own_words.are_alone(work):
        return ""
    years = purse.card(outcome, own) if work.model.gears else ""
    return f'{years}<div class="beside on-laptop">{simple.stock_bars(outcome)}</div>'


def _simple(work: GearSession) -> None:
    """Show the list of rules or one rule's controls on the left, and their effects on the right."""
    title = f"<h1>{escape(TOOL.words().question)}</h1>"
    try:
        outcome = _outcome(work)
    except BarazaError:
        live.show("gear", title + _way_out(work.model), _handlers(work))
        raise
    own = _own_gear(work)
    if work.model.gears:
        rules = rule_list.showing(work, outcome, own)
    else:
        rules = f"<div>{title}{_needs_setting_up(_('This model has no gears.'))}</div>"
    effects = f'<div class="effects">{rule_list.effects(work, outcome, own)}{_effects(work, outcome, own)}</div>'
    html = f'<div class="two with-effects">{rules}{effects}{rule_list.undoing(work)}</div>'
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


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, guided_start.steps, lists_rules=True)
