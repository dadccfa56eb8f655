"""Deliberate acts: the first click shows what an act would do, and only the answer to that carries it out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from baraza.figures import kit
from baraza.language import _
from baraza.pages import live
from baraza.pages.page_state import kept


@dataclass
class Asking:
    """The question that this tab shows."""

    action: tuple[object, ...] = ()  # that waits for an answer
    turn: int = 0  # how many questions have been asked


def steady(turn: int) -> str:
    """Return a button's `kind`. Whenever `turn` changes by one, it ignores the second half of a double click."""
    return f"steady-{turn % 2}"


def button(label: str, action: kit.Action, kind: str = "") -> kit.Html:
    """Return a button that only asks about the action."""
    return kit.button(label, ["ask", *action], kind=kind)


def asked() -> list[object]:
    """The action that waits for an answer, or nothing."""
    return list(kept(Asking).action)


def ask(*action: object) -> None:
    """Note the action that now waits for the facilitator's confirmation."""
    asking = kept(Asking)
    asking.action = action
    asking.turn += 1


def forget() -> None:
    kept(Asking).action = ()


def _carry_out(act: Callable[..., object], *arguments: object) -> None:
    forget()
    act(*arguments)


def handlers(**acts: Callable[..., object]) -> live.Handlers:
    """Return the handlers for a part of the page that asks, or answers. Each of the `acts` ends the question."""
    answers = {name: partial(_carry_out, act) for name, act in acts.items()}
    return {"ask": ask, "cancel": forget, **answers}


def question(title: str, consequences: Sequence[str], yes: str) -> kit.Html:
    """Return the question about the action that was `asked`, with its consequences."""
    turn = kept(Asking).turn
    answers = kit.buttons(
        kit.button(yes, asked(), kind=f"primary {steady(turn)}"),
        kit.button(_("Cancel"), ["cancel"], kind=steady(turn)),
        kind="after",
    )
    card = kit.card(title, kit.paragraphs(consequences), answers)
    return f'<div class="question" role="alert" data-part="question-{turn}">{card}</div>'
