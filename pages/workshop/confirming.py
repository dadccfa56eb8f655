"""Deliberate acts: the first click shows what an act would do, and only the answer to that carries it out."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from baraza.figures import kit
from baraza.language import _
from baraza.pages import live


def steady(turn: int) -> str:
    """A button's `kind`. Whenever `turn` changes by one, the button ignores the second half of a double click."""
    return f"steady-{turn % 2}"


def button(label: str, action: kit.Action, kind: str = "") -> kit.Html:
    """It only asks about the action."""
    return kit.button(label, ["ask", *action], kind=kind)


def asked() -> list[object]:
    """The action that waits for an answer, or nothing."""
    return list(st.session_state.get("asking", ()))


def ask(*action: object) -> None:
    st.session_state["asking"] = action
    st.session_state["questions"] = st.session_state.get("questions", 0) + 1


def forget() -> None:
    st.session_state.pop("asking", None)


def _carry_out(act: Callable[..., object], *arguments: object) -> None:
    forget()
    act(*arguments)


def handlers(**acts: Callable[..., object]) -> live.Handlers:
    """For a part of the page that asks, or answers. Each of the `acts` ends the question."""
    answers = {name: partial(_carry_out, act) for name, act in acts.items()}
    return {"ask": ask, "cancel": forget, **answers}


def question(title: str, consequences: Sequence[str], yes: str) -> kit.Html:
    """About the action that was `asked`."""
    turn = st.session_state["questions"]
    answers = kit.buttons(
        kit.button(yes, asked(), kind=f"primary {steady(turn)}"),
        kit.button(_("Cancel"), ["cancel"], kind=steady(turn)),
        kind="after",
    )
    card = kit.card(title, kit.paragraphs(consequences), answers)
    return f'<div class="question" role="alert" data-part="question-{turn}">{card}</div>'
