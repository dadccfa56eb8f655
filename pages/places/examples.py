"""Opening an example. Somebody who would leave their own model for it is asked first."""

import time
from functools import partial
from html import escape
from typing import Any, NamedTuple

import streamlit as st

from baraza.engine.values import Model
from baraza.figures import kit
from baraza.language import _, namer
from baraza.pages import live
from baraza.pages.places import autosave
from baraza.pages.tool_session import ToolSession

BLANK = "blank"  # the key of an empty model to start from, which stands among the examples but is none


class _Leaving(NamedTuple):
    """An example that waits until somebody says whether to leave their own model for it."""

    key: str
    asked_at: int  # a time, so that the page scrolls to each asking once


def _shown_name(model: Model) -> str:
    """Return the model's name in the reader's language."""
    in_words = namer(model)
    return in_words(model.name)


def title(model: Model) -> str:
    """Return the label of an example's button."""
    return _("Example: {name}", name=_shown_name(model))


def buttons(work: ToolSession[Any, Any]) -> None:
    """Show a button for each of the tool's examples."""
    shown = []
    for key, load_example in work.tool.examples.items():
        if key == BLANK:
            continue
        example = load_example()
        is_open = example == work.shown_model
        shown.append(kit.button(title(example), ["example", key], pressed=is_open))
    heading = escape(_("Or look at an example"))
    html = f"<h3>{heading}</h3>" + kit.buttons(*shown, kind="quiet")
    live.show("examples", html, {"example": partial(open_example, work)})


def _slot(work: ToolSession[Any, Any]) -> str:
    """Return the session's key for this tool's `_Leaving`."""
    return f"leaving-{work.tool.name}"


def _holds_own_work(work: ToolSession[Any, Any]) -> bool:
    """Return whether opening an example would leave this person's own work.

    A room's model and the model of a link are not their own, until they change them.
    """
    if not work.is_own:
        return False
    if work.step or work.trouble:
        return True
    return not work.arrival and work.shown_model != work.model


def open_example(work: ToolSession[Any, Any], key: str) -> None:
    """Open the example called `key`. If that would leave somebody's own work, only note that they must be asked."""
    if key not in work.tool.examples:
        return
    example = work.tool.examples[key]()
    if example != work.shown_model and _holds_own_work(work):
        st.session_state[_slot(work)] = _Leaving(key, time.time_ns())
    else:
        work.visit(example)


def ask_before_leaving(work: ToolSession[Any, Any]) -> None:
    """Ask whether to leave one's own model, if `open_example` is waiting for the answer."""
    if _slot(work) not in st.session_state:
        return
    key, asked_at = st.session_state[_slot(work)]
    example = work.tool.examples[key]()

    def answer(leaves: bool) -> None:
        st.session_state.pop(_slot(work), None)
        if leaves:
            work.visit(example)

    if work.step and not work.trouble:
        outcome = _("Your own model stays in “{name}”. This goes into a copy.", name=autosave.place_name())
    else:
        outcome = _("Your own model is not saved in a place, so it would be lost.")
    question = _("Leave your own model, and open “{name}”?", name=_shown_name(example))
    answers = kit.buttons(
        kit.button(_("Stay with my model"), ["leave", False], kind="primary"),
        kit.button(_("Open it"), ["leave", True]),
        kind="after",
    )
    card = kit.card(question, kit.paragraphs([outcome]), answers)
    html = f'<div role="alert" data-arrive="{asked_at}">{card}</div>'
    live.show("leaving", html, {"leave": answer})
