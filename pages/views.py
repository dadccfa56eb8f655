"""A tool's three views, each under its pinned answer: the simple one, Analyse, and the set-up."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any, Generic

import streamlit as st

from baraza import language
from baraza.engine.errors import BarazaError
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.language import _
from baraza.pages import live, widgets
from baraza.pages.places import autosave, examples
from baraza.pages.tool_session import UNFINISHED, ToolSession
from baraza.pages.workshop import proposing
from baraza.tools.declaration import M, S, Tool
from baraza.workshop.participant import View

SIMPLE, ANALYSE, SETUP = "", "-analyse", "-setup"  # what follows the tool's name in a view's address
Show = Callable[[ToolSession[Any, Any]], object]


def names() -> dict[str, str]:
    return {SIMPLE: _("Try"), ANALYSE: _("Analyse"), SETUP: _("Set up")}


@dataclass(frozen=True)
class ToolPage(Generic[M, S]):
    """What `pages/<tool>/page.py` gives as PAGE."""

    tool: Tool[M, S]
    answer: Callable[[ToolSession[M, S]], tuple[Sequence[Line], str]]  # the two lines, and a caution in small type
    simple: Show
    why: Show
    analyses: Callable[[M], Mapping[str, Show]]  # by title
    steps: Callable[[M], Mapping[str, Show]]


def caution(work: ToolSession[Any, Any], has_caveats: bool) -> str:
    if work.model.example and work.model.caveats:
        return _("An example built on estimates. Not for real decisions.")
    return _("Read the cautions under “Why?”.") if has_caveats else ""


def show(page: ToolPage[M, S], kind: str, linked: bool = True) -> None:
    """Unless it is `linked`, it stands on another page, whose address says nothing of it."""
    work, room = autosave.work_of(page.tool, follow_link=linked), st.session_state.get("room")
    room = room if room and room.workshop.offers(page.tool.name) else None
    autosave.keep(work, room)
    live.guarded(proposing.send_if_asked, work, room)()
    if autosave.catch_up(work):
        st.session_state["news"] = _("You now see what was changed on another device or tab.")
    _pin(page, work, room, kind)
    widgets.show_refusal()
    examples.ask_before_leaving(work)
    if work.trouble:
        widgets.show_error(work.trouble)
    if room:
        proposing.about_the_room(work, room)
    if kind == SIMPLE:
        if linked:
            work.show_link()
        _simple(page, work, room)
    else:
        _in_parts(work, kind, (page.analyses if kind == ANALYSE else page.steps)(work.model))
    if room and room.facilitates:
        proposing.offer_drawing(work, room)


def _pin(page: ToolPage[M, S], work: ToolSession[M, S], room: View | None, kind: str) -> None:
    try:
        lines, small = page.answer(work)
    except BarazaError as error:
        lines, small = [Line("plain", _("No answer."), language.explained(error)[0])], ""

    def unfold(part: str) -> None:
        st.session_state[f"{part}-{work.tool.name}"] = time.time_ns()
        if kind != SIMPLE:
            live.go(work.tool.name)

    actions = kit.buttons(kit.button(_("Why?"), ["why"]), proposing.buttons(work, room))
    handlers: live.Handlers = {
        "why": partial(unfold, "why"),
        "name": partial(unfold, "naming"),
        "send": partial(proposing.ask_to_send, work),
    }
    live.show("pinned", kit.pinned(lines, small, actions), handlers)


def _simple(page: ToolPage[M, S], work: ToolSession[M, S], room: View | None) -> None:
    with widgets.explaining():
        page.simple(work)
    if room:
        proposing.name_and_reason(work, room)
    if asked := st.session_state.get(f"why-{work.tool.name}"):  # when, so that each asking scrolls there once
        heading = f'<h2 data-arrive="{asked}">{escape(_("Why?"))}</h2>{kit.button(_("Close"), ["close"], kind="quiet")}'
        close = {"close": lambda: st.session_state.pop(f"why-{work.tool.name}", None)}
        with st.container(key="reasons"), widgets.explaining():
            live.show("why", f'<div class="titled after">{heading}</div>', close)
            page.why(work)


def turn_to(work: ToolSession[Any, Any], kind: str, part: int) -> None:
    st.session_state[f"part-{work.tool.name}{kind}"] = part


def _in_parts(work: ToolSession[Any, Any], kind: str, parts: Mapping[str, Show]) -> None:
    """Only the part that is showing is computed. The address names it, so a reload comes back to it."""
    titles, slot = list(parts), f"part-{work.tool.name}{kind}"
    if slot not in st.session_state:
        with suppress(ValueError):
            st.session_state[slot] = int(st.query_params.get("part", "1")) - 1
    current = st.session_state.get(slot, 0) % len(titles)
    work.show_link(part=str(current + 1))
    undo = kit.button("↶ " + _("Undo"), ["undo"], kind="quiet") if work.step or work.state != work.saved else ""
    head = f'<div class="titled"><h1>{escape(work.tool.words().title)}: {escape(names()[kind])}</h1>{undo}</div>'
    if kind == SETUP:
        head += kit.steps(titles, current)
    else:
        choices = (kit.button(title, ["part", k], pressed=k == current) for k, title in enumerate(titles))
        listed = kit.select(names()[kind], ["part"], {str(k): title for k, title in enumerate(titles)}, str(current))
        head += kit.buttons(*choices, label=names()[kind], kind="quiet on-laptop")
        head += f'<div class="on-phone">{listed}</div><h2>{escape(titles[current])}</h2>'
    if any(name.startswith(UNFINISHED) for name in work.notes):
        head += kit.notice(_("A table has changes that are kept, but not in use until they are mended."))
    handlers: live.Handlers = {
        "part": lambda part: st.session_state.update({slot: int(part)}),
        "undo": lambda: autosave.undo(work),
    }
    live.show("parts", f'<div data-part="{slot}-{current}"></div>{head}', handlers)
    st.session_state["deciding"] = False  # on a file that is open, which going on would drop
    with st.container(key=f"{slot}-{current}"), widgets.explaining():
        parts[titles[current]](work)
    if kind == SETUP:
        onward = ["part", current + 1] if current + 1 < len(titles) else ["go", work.tool.name]
        back = kit.button(_("Back"), ["part", current - 1]) if current else ""
        forth = kit.button(_("Next") if onward[0] == "part" else _("Try it"), onward, kind="primary")
        live.show("onward", kit.buttons(back, "" if st.session_state["deciding"] else forth, kind="after"), handlers)
