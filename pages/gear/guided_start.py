"""Set up begins with what people have: a logbook, a year's catch, or a scientist's model."""

import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.figures import kit
from baraza.language import _
from baraza.pages import live, views, widgets
from baraza.pages.gear import calibration, interviews, web_setup
from baraza.pages.gear.stocks import checking, fleets, logbook, naming
from baraza.pages.places import examples
from baraza.pages.tool_session import ToolSession


def steps(web: FoodWeb) -> dict[str, views.Show]:
    if web.is_stocks:
        return {
            _("What you have"): _start,
            _("Fishers and costs"): fleets.show,
            _("Stocks"): naming.show,
            _("Does it look right?"): checking.show,
        }
    return {
        _("What you have"): _start,
        _("Fishers, prices and costs"): web_setup.economy,
        _("Groups and diets"): web_setup.biology,
        _("Interviews"): interviews.show,
        _("Scenario and data"): calibration.step,
        _("Files to take away"): web_setup.save,
    }


def _start(work: ToolSession[FoodWeb, Scenario]) -> None:
    web = work.model
    ways = {
        "logbook": (_("A logbook"), logbook.show),
        "catch": (_("A year's catch by gear"), logbook.typed),
        "model": (_("Somebody's model"), web_setup.opening),
    }
    usual = "logbook" if web.logbook or not work.is_own else "catch" if web.is_stocks else "model"
    chosen = st.session_state.setdefault("gear-way", usual)
    each = (kit.button(title, ["way", way], pressed=way == chosen) for way, (title, _show) in ways.items())
    live.show("ways", kit.buttons(*each, kind="quiet"), {"way": lambda way: st.session_state.update({"gear-way": way})})
    with widgets.explaining():
        ways[chosen][1](work)
    examples.buttons(work)
