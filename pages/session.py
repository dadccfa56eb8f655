"""Who is at this browser: their language, their seat in a workshop, and whether they gave the server's password."""

import json
from functools import cache
from importlib.resources import files
from threading import Lock
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from cachetools import TTLCache
from streamlit.runtime.scriptrunner import get_script_run_ctx

from baraza import language, settings, tools
from baraza.engine.errors import BarazaError
from baraza.language import _
from baraza.pages import widgets
from baraza.tools.declaration import Tool
from baraza.workshop import invitation
from baraza.workshop.guards import NotAllowedError
from baraza.workshop.host import Host
from baraza.workshop.seat import Seat, View
from baraza.workshop.store import Store

SCRIPT = (files("baraza.pages") / "page.js").read_text("utf-8")
current_settings = cache(settings.from_environment)
_uploaders: TTLCache[str, bool] = TTLCache(10_000, 86_400)
_lock = Lock()


@cache
def _open_host() -> Host:
    return Host(Store(current_settings().data_dir), current_settings().password)


def host() -> Host:
    """Opened on first use, so that the tools work even where nothing can be stored."""
    with _lock:
        return _open_host()


def close_host() -> None:
    """Leaves the database as one file."""
    if _open_host.cache_info().currsize:
        host().store.close()


def caller() -> str:
    return st.context.ip_address or ""


def _cookie(name: str) -> str:
    return st.context.cookies.get(f"baraza_{name}", "")


def start() -> None:
    """Take up what the browser remembers, and have it remember what holds now."""
    state = st.session_state
    if "language" not in state:
        state["language"] = language.best_language(_cookie("language") or st.context.locale)
        state["key"] = _cookie("key")
    language.use(state["language"])
    remembered = {
        name: state[name] for name in ("language", "key") if state[name] != _cookie(name) or f"sent-{name}" in state
    }
    if not state.get("language-chosen"):
        remembered.pop("language", None)
    state.update({f"sent-{name}": True for name in remembered})
    path = "/" + st.get_option("server.baseUrlPath").strip("/")
    facts = json.dumps({"language": state["language"], "path": path, "cookies": remembered}).replace("<", "\\u003c")
    with st.container(key="script"):
        st.html(f"<script>({SCRIPT})({facts})</script>", unsafe_allow_javascript=True)


def choose_language(code: str) -> None:
    st.session_state.update({"language": code, "language-chosen": True})


def seat() -> Seat | None:
    return Seat(host(), key) if (key := st.session_state.get("key")) else None


def view() -> View | None:
    """Of the workshop that this person is in."""
    try:
        return taken.view() if (taken := seat()) else None
    except NotAllowedError as error:
        st.session_state.update(key="", refusal=error)
        return None


def offered_tools() -> list[Tool[Any, Any]]:
    """In a workshop, those that it has a model for."""
    try:
        room = view()
    except BarazaError:  # the tools work without the store, and their pages say what is wrong with it
        room = None
    return [tool for tool in tools.every() if not room or room.workshop.offers(tool.name)]


def sit(key: str) -> None:
    """In a new room the tools start again, on that room's models."""
    st.session_state["key"] = key
    for name in [name for name in st.session_state if key and str(name).startswith("work-")]:
        del st.session_state[name]


def addresses() -> list[str]:
    """Under which other people reach this Baraza."""
    if current_settings().public_url:
        return [current_settings().public_url]
    here, path = urlsplit(st.context.url or ""), st.get_option("server.baseUrlPath").strip("/")
    return invitation.reachable(f"{here.scheme}://{here.netloc}/{path}".rstrip("/"), st.get_option("server.address"))


def password() -> str:
    return st.session_state.get("password", "")


def unlocked(key: str) -> bool:
    """Whether this person may open workshops and upload. If not, ask for the password."""
    if not current_settings().password:
        return True
    if password():
        context = get_script_run_ctx()
        with _lock:
            _uploaders[context.session_id if context else ""] = True
        return True
    typed = st.text_input(_("This server asks for a password here"), type="password", key=f"password-{key}")
    if typed:
        with widgets.explaining():
            host().require_password(typed, caller())
            st.session_state["password"] = typed
            st.rerun()
    return False


def may_upload(session_id: str) -> bool:
    with _lock:
        return not current_settings().password or session_id in _uploaders
