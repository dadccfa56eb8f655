"""In the simple view: somebody's own gear over the years, those who stop, and those who do not."""

from html import escape

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.gears import speaker
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.figures import kit
from baraza.figures.gear import money
from baraza.language import _, named, namer
from baraza.pages import live, session
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


def cards(outcome: Outcome, own: str | None) -> kit.Html:
    web, name = outcome.web, namer(outcome.web)
    if not outcome.is_in_money:
        return (
            ""
            if st.session_state["room"]
            else kit.buttons(kit.button(_("Show the next ten years"), ["near"]), kind="after")
        )
    gear, question = own or speaker(outcome), _("Which gear is yours?")
    choice = kit.select(question, ["own"], {"": question} | named(web.gear_names, name), own or "")
    title = _("What you take home") if own else _("What {gear} takes home", gear=name(gear))
    html = kit.card(title, choice, money.purse(outcome, web.gear_names.index(gear)))
    return html + (kit.card(_("Those who stop"), kit.paragraphs(lines)) if (lines := money.carrying(outcome)) else "")


def is_doubted(work: GearSession) -> bool:
    return bool(work.scenario.keep_fishing or st.session_state.get("doubting"))


def going_on(outcome: Outcome, own: str | None) -> kit.Html:
    """The share of the banned gears that keeps fishing, and where it ends the gain."""
    label, share = _("How many keep fishing, despite the ban?"), round(100 * outcome.scenario.keep_fishing)
    gear = own if own and own not in outcome.scenario.banned else speaker(outcome)
    slider = kit.slider(label, ["keep-fishing"], share, kit.Scale())
    return f'<p class="label">{escape(label)}</p>{slider}{kit.paragraphs([money.if_some_go_on(outcome, gear)])}'


def handlers(work: GearSession) -> live.Handlers:
    return {
        "own": session.choose_own_gear,
        "near": lambda: work.change(horizon=NEAR_YEARS),
        "doubt": lambda: st.session_state.update(doubting=True),
        "keep-fishing": lambda share: work.change(keep_fishing=share / 100 * bool(work.scenario.banned)),
    }
