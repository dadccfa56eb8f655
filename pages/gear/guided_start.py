"""Set up begins with what people have: a logbook, a year's catch, or a scientist's model."""

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.figures import kit
from baraza.language import _
from baraza.pages import live, views, widgets
from baraza.pages.gear import web_setup
from baraza.pages.gear.kinds import parts_of
from baraza.pages.gear.stocks import catches, logbook, years
from baraza.pages.places import examples
from baraza.pages.tool_session import ToolSession


def steps(web: FoodWeb) -> dict[str, views.Show]:
    """Return the steps of Set up for this model, by title."""
    return {_("What you have"): _start, **years.steps(web), **parts_of(web).steps()}


def _usual_way(work: ToolSession[FoodWeb, Scenario]) -> str:
    """Return the way by which the model was most likely made."""
    if work.model.logbook or not work.is_own:
        return "logbook"
    if parts_of(work.model).is_made_from_catches:
        return "catch"
    return "model"


def _start(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Ask what people have, and show the way in for that, with the examples below."""
    titles = {"logbook": _("A logbook"), "catch": _("A year's catch by gear"), "model": _("Somebody's model")}
    screens = {"logbook": logbook.show, "catch": catches.show, "model": web_setup.opening}

    def choose(way: str) -> None:
        st.session_state["gear-way"] = way

    chosen = st.session_state.setdefault("gear-way", _usual_way(work))
    buttons = [kit.button(title, ["way", way], pressed=way == chosen) for way, title in titles.items()]
    live.show("ways", kit.buttons(*buttons, kind="quiet"), {"way": choose})
    with widgets.explaining():
        screens[chosen](work)
    examples.buttons(work)
