"""What a person has drawn but not yet sent stays theirs when the room takes a new model."""

from typing import Any

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.language import _
from baraza.pages.tool_session import ToolSession
from baraza.workshop.participant import View


def move_with_unsent(work: ToolSession[Any, Any], view: View) -> bool:
    """Move a drawing on an earlier model of this room to its newest one, and say whether that was done."""
    workshop = view.workshop
    earlier = workshop.edition_of(work.model)
    newest = workshop.current(work.tool.name)
    if not work.tool.with_unsent or not earlier or work.model in (newest.model, work.shown_model):
        return False
    own = [each for each in workshop.proposals if each.person == view.me.number and each.edition == earlier.number]
    sent = workshop.scenario(own[-1]) if own else earlier.baseline
    try:
        scenario = work.tool.with_unsent(work.model, sent, work.scenario, newest.model)
        work.tool.check(newest.model, scenario)
    except BarazaError:
        st.session_state["news"] = _("The room has a new map, and the changes that you had not sent do not fit it.")
        return False
    work.visit(newest.model, work.tool.under(newest.baseline, scenario))
    if work.shown_model != newest.model:
        st.session_state["news"] = _("The room has a new map. The changes that you had not sent are kept on it.")
    return True
