"""The models are compiled while the server already answers. Until then its pages say so."""

import gc
import threading
from html import escape

import streamlit as st

from baraza import tools
from baraza.figures import kit
from baraza.language import _
from baraza.pages import widgets
from baraza.warm import warm

READY = "The models are ready."
FROM_THE_CACHE_SECONDS = 2
_ready = threading.Event()
_ready.set()  # where no server has started, as in a test of one page


def _prepare() -> None:
    try:
        warm()
        gc.collect()
        gc.freeze()  # spares every later collection the libraries' many objects
        print(READY, flush=True)
    finally:
        _ready.set()


def start() -> None:
    """Begin to compile the models in a background thread."""
    print("Preparing the models. The first start compiles them, which takes about two minutes.", flush=True)
    tools.every()  # imported here, since two threads that import the same modules can lock each other out
    _ready.clear()
    threading.Thread(target=_prepare, name="preparing", daemon=True).start()


def is_done() -> bool:
    """A session's first run waits a moment, which is all that an ordinary restart needs."""
    first = not st.session_state.get("preparing")
    st.session_state["preparing"] = True
    return _ready.wait(FROM_THE_CACHE_SECONDS if first else 0)


@widgets.every(1)
def show() -> None:
    """Show that the models are being prepared, and look each second whether they are ready."""
    if _ready.is_set():
        st.rerun()
    said = _("The first start takes about two minutes, and later ones a few seconds. This page goes on by itself.")
    st.html(f"<h1>{escape(_('The models are being prepared'))}</h1>{kit.notice(said)}")
