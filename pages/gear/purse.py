"""In the simple view: the card of somebody's own gear over the years."""

from html import escape

import streamlit as st

from baraza.engine.gear.effort import returning_gears
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.gears import speaker
from baraza.engine.gear.results.waiting_gears import longest_waiting
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.figures import kit
from baraza.figures.gear import money, years
from baraza.language import _, capital, named, namer, percent
from baraza.pages import live, session
from baraza.pages.gear.rule_screen import GearSession


def _stops(outcome: Outcome, gear: str) -> bool:
    return gear in outcome.scenario.banned or not outcome.effort[outcome.web.gear_names.index(gear)]


def _title(outcome: Outcome, own: str | None, gear: str) -> str:
    name = namer(outcome.web)(gear)
    if _stops(outcome, gear):
        return _("{gear}: fishing, year by year", gear=name)
    if own:
        return _("Your earnings, year by year") if outcome.earnings.priced else _("Your catch, year by year")
    if outcome.earnings.priced:
        return _("{gear}: earnings, year by year", gear=name)
    return _("{gear}: catch, year by year", gear=name)


def _years(outcome: Outcome, gear: str) -> kit.Html:
    """Return the picture of a gear's years, with its figures folded away."""
    if gear in returning_gears(outcome.scenario):
        return kit.paragraphs([_("{gear} comes back", gear=namer(outcome.web)(gear)) + "."])
    index = outcome.web.gear_names.index(gear)
    figures = money.purse(outcome, index)
    key = _("0 is with today's rules.") if outcome.scenario.in_force else _("0 is without the rule.")
    effort = outcome.gears[index]["effort"]
    if _stops(outcome, gear):
        picture = years.picture_of_a_stop(outcome, gear)
    else:
        picture = years.picture(outcome, gear)
        if effort < 1:
            key += " " + capital(_("for those who go on. {share} must stop.", share=percent(1 - effort)))
    if not picture:
        return figures
    return picture + kit.note(key) + kit.fold(_("The figures"), figures)


def card(outcome: Outcome, own: str | None) -> kit.Html:
    """Return the card of what one gear takes home. `own` is the reader's gear, which the card asks for."""
    if not outcome.is_in_money:
        if st.session_state["room"]:
            return ""
        return kit.buttons(kit.button(_("Show the next ten years"), ["near"]), kind="after")
    web = outcome.web
    gear = own or longest_waiting(outcome) or speaker(outcome)
    question = _("Which gear is yours?")
    choice = kit.select(question, ["own"], {"": _("Your gear?")} | named(web.gear_names, namer(web)), own or "")
    head = f'<div class="titled"><h2>{escape(_title(outcome, own, gear))}</h2>{choice}</div>'
    return f'<section class="box own-years">{head}{_years(outcome, gear)}</section>'


def handlers(work: GearSession) -> live.Handlers:
    """Return what each control of the card does, by the name of its action."""
    return {"own": session.choose_own_gear, "near": lambda: work.change(horizon=NEAR_YEARS)}
