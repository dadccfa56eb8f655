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


def _screen(view: View | None, path: str) -> notifications.Screen:
    """Return the kind of screen that this page is, which decides what changes wake it."""
    if not view or path not in ("room", "wall"):
        return "tool"
    if view.facilitates:
        return "wall"
    is_trying = view.is_led and path == "room" and view.workshop.about.stage == "try"
    return "tool" if is_trying else "room"


def watching(view: View | None, path: str) -> dict[str, str] | None:
    """Return what pages/static/cues.js listens for, or None outside a room."""
    key = st.session_state.get("key")
    if not key:
        return None
    screen = _screen(view, path)
    cue = notifications.cue(view.workshop, view.revision, screen) if view else notifications.WAITING
    return {"ticket": guards.hashed(key), "screen": screen, "cue": cue}


def move_to(work: ToolSession[Any, Any], edition: Edition) -> None:
    """Put a person's work on this edition of the room's model, with the choices that still fit."""
    try:
        scenario = work.tool.under(edition.baseline, work.tool.adapt_scenario(work.scenario, edition.model))
        work.tool.check(edition.model, scenario)
    except BarazaError:
        scenario = edition.baseline
    work.visit(edition.model, scenario)


def _take_up_the_topic(view: View) -> None:
    """Move this person's work to the room's current model, assumptions and question."""
    topic = agenda.chosen_topic(view.workshop)
    work = work_of(tools.named(topic.tool))
    edition = view.workshop.current(topic.tool)
    move_with_unsent(work, view)
    if work.model != edition.model and work.shown_model != work.model:
        work.visit(edition.model, edition.baseline)  # a drawing of their own would hide the room's
    elif work.model != edition.model or not work.tool.is_under(edition.baseline, work.scenario):
        move_to(work, edition)
    work.set(work.tool.asking(work.scenario, topic.question))


def must_return(view: View | None, path: str) -> bool:
    """Say whether a phone has to go back to the room's page, as it does each time that the room moves on."""
    if not view or not view.is_led:
        return False
    about = view.workshop.about
    before = st.session_state.get("followed")
    now = (view.code, about.stage, about.topic, about.tools, len(view.workshop.editions))
    if before == now:
        return False
    st.session_state["followed"] = now
    if about.stage == "try":
        _take_up_the_topic(view)
    reloaded = not before and about.stage == "try" and view.workshop.offers(path.partition("-")[0])
    return path != "room" and not reloaded
