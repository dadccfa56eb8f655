"""Puts the HTML of figures/kit.py on the page, and carries out what people do with it."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from baraza import language
from baraza.engine.errors import BarazaError
from baraza.figures.kit import Html

Handlers = Mapping[str, Callable[..., object]]
_component = st.components.v2.component(
    "baraza_kit", js="export default (host) => window.barazaKit.mount(host)", isolate_styles=False
)


def refuse(error: BarazaError) -> None:
    """Keep it for `widgets.show_refusal`."""
    st.session_state["refusal"] = error.with_traceback(None)


def guarded(action: Callable[..., object], *arguments: Any) -> Callable[[], None]:
    """A callback whose refusal is shown on the next run, with the work left as it was."""
    code = language.current()

    def callback() -> None:
        language.use(code)
        try:
            action(*arguments)
        except BarazaError as error:
            refuse(error)

    return callback


def go(page: str) -> None:
    """Go to the page with this path, once this run has saved what was changed."""
    st.session_state["going"] = page


def show(key: str, html: Html, handlers: Handlers | None = None, **more: object) -> None:
    """Put HTML on the page under `key`, and call a handler once for each action that people take in it.

    `handlers` has a function for each action's name. `go` needs none. `more` is sent to the browser with the HTML.
    """
    received = st.session_state.setdefault("received", {})
    known: Handlers = {"go": go, **(handlers or {})}
    code = language.current()

    def receive() -> None:
        language.use(code)
        for number, name, *arguments in (st.session_state[f"kit-{key}"].get("sent") or {}).get("actions", ()):
            if number > received.get(key, 0):
                if name in known:  # else it was made for what this part showed before
                    guarded(known[name], *arguments)()
                received[key] = number

    data = {"key": key, "html": html, "received": received.get(key, 0), **more}
    # In a list, or Streamlit would search each of its values for tables.
    _component(key=f"kit-{key}", data=[data], on_sent_change=receive)


def leave_for(page: str) -> None:
    """Go to another page at once, and end the run of this one."""
    go(page)
    st.rerun()
