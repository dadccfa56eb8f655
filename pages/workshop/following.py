"""How a screen keeps up with its room."""

from typing import Any

import streamlit as st

from baraza import tools
from baraza.engine.errors import BarazaError
from baraza.pages.places.autosave import work_of
from baraza.pages.tool_session import ToolSession
from baraza.pages.workshop.unsent import move_with_unsent
from baraza.workshop import agenda, guards
from baraza.workshop.participant import View
from baraza.workshop.records import Edition
from baraza.workshop.showing import notifications


def watching(view: View | None, path: str) -> dict[str, str] | None:
    """What pages/static/cues.js listens for."""
    if not (key := st.session_state.get("key")):
        return None
    screen: notifications.Screen = "tool"
    if view and path in ("room", "wall"):
        is_trying = view.is_led and path == "room" and view.workshop.about.stage == "try"
        screen = "wall" if view.facilitates else "tool" if is_trying else "room"
    cue = notifications.cue(view.workshop, view.revision, screen) if view else notifications.WAITING
    return {"ticket": guards.hashed(key), "screen": screen, "cue": cue}


def move_to(work: ToolSession[Any, Any], edition: Edition) -> None:
    """With the choices that still fit."""
    try:
        scenario = work.tool.under(edition.baseline, work.tool.adapt_scenario(work.scenario, edition.model))
        work.tool.check(edition.model, scenario)
    except BarazaError:
        scenario = edition.baseline
    work.visit(edition.model, scenario)


def _take_up_the_topic(view: View) -> None:
    topic = agenda.chosen_topic(view.workshop)
    work, edition = work_of(tools.named(topic.tool)), view.workshop.current(topic.tool)
    move_with_unsent(work, view)
    if work.model != edition.model and work.shown_model != work.model:
        work.visit(edition.model, edition.baseline)  # a drawing of their own would hide the room's
    elif work.model != edition.model or not work.tool.is_under(edition.baseline, work.scenario):
        move_to(work, edition)
    work.set(work.tool.asking(work.scenario, topic.question))


def must_return(view: View | None, path: str) -> bool:
    """Each time that the facilitator moves the room on, a phone goes back to the room's page, wherever it was."""
    if not view or not view.is_led:
        return False
    about, before = view.workshop.about, st.session_state.get("followed")
    if before == (now := (view.code, about.stage, about.topic, about.tools, len(view.workshop.editions))):
        return False
    st.session_state["followed"] = now
    if about.stage == "try":
        _take_up_the_topic(view)
    reloaded = not before and about.stage == "try" and view.workshop.offers(path.partition("-")[0])
    return path != "room" and not reloaded
