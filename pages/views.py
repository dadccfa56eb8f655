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
from baraza.figures.meeting import unmodelled
from baraza.language import _
from baraza.pages import live, own_words, widgets
from baraza.pages.places import autosave, examples
from baraza.pages.tool_session import UNFINISHED, ToolSession
from baraza.pages.workshop import proposing
from baraza.tools.declaration import M, S, Tool
from baraza.workshop.participant import View

# The kinds of view, as what follows the tool's name in the address.
SIMPLE = ""
ANALYSE = "-analyse"
SETUP = "-setup"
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
    lists_rules: bool = False  # its simple view has a list of rules, with people's own words among them


def caution(work: ToolSession[Any, Any], has_caveats: bool) -> str:
    """The warning in small type under the pinned answer, if one is needed."""
    if work.model.example and work.model.caveats:
        return _("An example built on estimates. Not for real decisions.")
    return _("Read the cautions under “Why?”.") if has_caveats else ""


def show(page: ToolPage[M, S], kind: str, linked: bool = True) -> None:
    """Show one view of a tool. Unless it is `linked`, it stands on another page, whose address says nothing of it."""
    work = autosave.work_of(page.tool, follow_link=linked)
    room = st.session_state.get("room")
    if room and not room.workshop.offers(page.tool.name):
        room = None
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
        parts = page.analyses(work.model) if kind == ANALYSE else page.steps(work.model)
        _in_parts(work, kind, parts)
    if room and room.facilitates:
        proposing.offer_drawing(work, room)


def _pin(page: ToolPage[M, S], work: ToolSession[M, S], room: View | None, kind: str) -> None:
    """Show the answer that stays in sight, with its buttons."""
    try:
        lines, small = own_words.marked(work, *page.answer(work))
    except BarazaError as error:
        lines = [Line("plain", _("No answer."), language.explained(error)[0])]
        small = ""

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
    """Show a tool's simple view, with a proposal's name and reason in a room, and “Why?” if it was asked."""
    with widgets.explaining():
        page.simple(work)
    if not page.lists_rules:
        own_words.show(work)
    if room:
        proposing.name_and_reason(work, room)
    why_key = f"why-{work.tool.name}"
    asked_at = st.session_state.get(why_key)  # a time, so that each asking scrolls there once
    if not asked_at:
        return
    heading = f'<h2 data-arrive="{asked_at}">{escape(_("Why?"))}</h2>'
    close = kit.button(_("Close"), ["close"], kind="quiet")
    handlers: live.Handlers = {"close": lambda: st.session_state.pop(why_key, None)}
    with st.container(key="reasons"), widgets.explaining():
        live.show("why", f'<div class="titled after">{heading}{close}</div>', handlers)
        if work.scenario.unmodelled_rule:
            live.show("why-own-words", own_words.why())
        if not own_words.are_alone(work):
            page.why(work)


def turn_to(work: ToolSession[Any, Any], kind: str, part: int | str) -> None:
    """Make this part of a view the one that is showing. It is counted from 0, or named by its title."""
    st.session_state[f"part-{work.tool.name}{kind}"] = part


def _in_parts(work: ToolSession[Any, Any], kind: str, parts: Mapping[str, Show]) -> None:
    """Show one part of Analyse or the set-up, and compute no other. The address names it, so a reload comes back."""
    titles = list(parts)
    slot = f"part-{work.tool.name}{kind}"
    if slot not in st.session_state:
        with suppress(ValueError):
            st.session_state[slot] = int(st.query_params.get("part", "1")) - 1
    asked = st.session_state.get(slot, 0)
    if isinstance(asked, str):
        st.session_state[slot] = titles.index(asked) if asked in titles else 0
    current = st.session_state.get(slot, 0) % len(titles)
    work.show_link(part=str(current + 1))
    handlers: live.Handlers = {
        "part": lambda part: turn_to(work, kind, int(part)),
        "undo": lambda: autosave.undo(work),
    }
    head = _head_of_parts(work, kind, titles, current)
    live.show("parts", f'<div data-part="{slot}-{current}"></div>{head}', handlers)
    st.session_state["deciding"] = False  # on a file that is open, which going on would drop
    with st.container(key=f"{slot}-{current}"), widgets.explaining():
        parts[titles[current]](work)
    if kind == SETUP:
        live.show("onward", _back_and_next(work.tool.name, current, len(titles)), handlers)


def _head_of_parts(work: ToolSession[Any, Any], kind: str, titles: Sequence[str], current: int) -> kit.Html:
    """The view's title, Undo, and the way to its other parts."""
    view_name = names()[kind]
    can_undo = work.step or work.state != work.saved
    undo = kit.button("↶ " + _("Undo"), ["undo"], kind="quiet") if can_undo else ""
    head = f'<div class="titled"><h1>{escape(work.tool.words().title)}: {escape(view_name)}</h1>{undo}</div>'
    if kind == SETUP:
        head += kit.steps(titles, current)
    else:
        buttons = [kit.button(title, ["part", index], pressed=index == current) for index, title in enumerate(titles)]
        head += kit.buttons(*buttons, label=view_name, kind="quiet on-laptop")
        options = {str(index): title for index, title in enumerate(titles)}
        menu = kit.select(view_name, ["part"], options, str(current))
        head += f'<div class="on-phone">{menu}</div><h2>{escape(titles[current])}</h2>'
    if kind == ANALYSE and work.scenario.unmodelled_rule:
        head += kit.notice(unmodelled.left_out())
    if any(name.startswith(UNFINISHED) for name in work.notes):
        head += kit.notice(_("A table has changes that are kept, but not in use until they are mended."))
    return head


def _back_and_next(tool: str, current: int, step_count: int) -> kit.Html:
    """The buttons under a step of the set-up. None leads on while people are deciding on a file."""
    back = kit.button(_("Back"), ["part", current - 1]) if current else ""
    if st.session_state["deciding"]:
        onward = ""
    elif current + 1 < step_count:
        onward = kit.button(_("Next"), ["part", current + 1], kind="primary")
    else:
        onward = kit.button(_("Try it"), ["go", tool], kind="primary")
    return kit.buttons(back, onward, kind="after")
