"""The four linked charts on which Analyse opens."""

import streamlit as st

from baraza.engine.lakes.verdicts import judge
from baraza.figures.cards import WIDTH
from baraza.figures.lakes.overview import of_plan, of_request
from baraza.figures.lakes.overview.change_map import Screen
from baraza.language import _, named
from baraza.pages import cache
from baraza.pages.analysis import cards
from baraza.pages.analysis.frame import Controls
from baraza.pages.lakes import maps
from baraza.pages.lakes.results import LakesSession, outcomes
from baraza.pages.page_state import kept

# Pixels.
PHONE_MAP = 310
MAP_BESIDE_CONTROLS = 430


def _screen(work: LakesSession) -> Screen:
    """Return what this browser can show. Until it has told, it is taken for a laptop's."""
    width = WIDTH
    if not maps.is_on_a_laptop():
        width = PHONE_MAP
    elif kept(Controls, work.tool.name).are_open:
        width = MAP_BESIDE_CONTROLS
    return Screen(
        width=width,
        has_webgl=st.session_state.get("webgl", True),
        is_dark=st.context.theme.type == "dark",
        land=maps.land(work.model),
    )


def show(work: LakesSession) -> None:
    """Show the charts of the open question, in which one lake can be followed."""
    names = named(work.model.names, str)
    chosen = cards.chosen(work, names)
    if work.scenario.question == "quota":
        request = cache.outcome(work.tool, work.model, work.scenario)
        four = of_request.cards(work.model, work.scenario, request, chosen, _screen(work))
    else:
        plan, today = outcomes(work)
        shown = of_plan.Shown(work.model, work.scenario.for_plan(), plan, today, judge(plan, today), chosen)
        four = of_plan.cards(shown, _screen(work))
    cards.overview(work, four, _("Follow a lake"), names)
    if "webgl" not in st.session_state:
        maps.ask_the_browser("overview-probe")
