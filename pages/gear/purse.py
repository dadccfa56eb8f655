"""In the simple view: somebody's own gear over the years, those who stop, and those who do not."""

from dataclasses import dataclass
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
from baraza.pages.page_state import kept
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]


@dataclass
class ComplianceState:
    """What this browser tab remembers about those who ignore a ban."""

    is_asked_for: bool = False


def cards(outcome: Outcome, own: str | None) -> kit.Html:
    """Return the card of what one gear takes home, and that of those who stop. `own` is the reader's gear."""
    if not outcome.is_in_money:
        if st.session_state["room"]:
            return ""
        return kit.buttons(kit.button(_("Show the next ten years"), ["near"]), kind="after")
    web = outcome.web
    name = namer(web)
    gear = own or speaker(outcome)
    question = _("Which gear is yours?")
    choice = kit.select(question, ["own"], {"": question} | named(web.gear_names, name), own or "")
    title = _("What you take home") if own else _("What {gear} takes home", gear=name(gear))
    html = kit.card(title, choice, money.purse(outcome, web.gear_names.index(gear)))
    compensation = money.carrying(outcome)
    if compensation:
        html += kit.card(_("Those who stop"), kit.paragraphs(compensation))
    return html


def is_doubted(work: GearSession) -> bool:
    """Say whether a banned gear's row asks how many keep fishing."""
    return bool(work.scenario.keep_fishing) or kept(ComplianceState).is_asked_for


def going_on(outcome: Outcome, own: str | None) -> kit.Html:
    """Return the slider for the share who keep fishing despite a ban, and the share at which the gain is gone."""
    label = _("How many keep fishing, despite the ban?")
    share = round(100 * outcome.scenario.keep_fishing)
    gear = own if own and own not in outcome.scenario.banned else speaker(outcome)
    slider = kit.slider(label, ["keep-fishing"], share, kit.Scale())
    return f'<p class="label">{escape(label)}</p>{slider}{kit.paragraphs([money.if_some_go_on(outcome, gear)])}'


def handlers(work: GearSession) -> live.Handlers:
    """Return what each control of this module does, by the name of its action."""

    def ask_about_compliance() -> None:
        kept(ComplianceState).is_asked_for = True

    def keep_fishing(percentage: int) -> None:
        work.change(keep_fishing=percentage / 100 if work.scenario.banned else 0.0)

    return {
        "own": session.choose_own_gear,
        "near": lambda: work.change(horizon=NEAR_YEARS),
        "doubt": ask_about_compliance,
        "keep-fishing": keep_fishing,
    }
