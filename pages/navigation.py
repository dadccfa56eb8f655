"""The frame around every page: the header, with the language and the links between pages."""

from collections.abc import Callable
from functools import lru_cache, partial
from html import escape
from importlib import import_module

import streamlit as st

from baraza import language, tools
from baraza.figures import kit
from baraza.language import _
from baraza.pages import home, live, session, views, widgets
from baraza.pages.places import autosave
from baraza.pages.places import page as places
from baraza.pages.serving import preparing
from baraza.pages.workshop import common, following, room, wall
from baraza.workshop.participant import View

MENU = '<svg viewBox="0 0 20 20" aria-hidden="true"><path d="M2 4h16M2 10h16M2 16h16"/></svg>'
PAGES: dict[str, Callable[[], None]] = {
    "": home.show,
    **{
        name + kind: partial(views.show, import_module(f"baraza.pages.{name}.page").PAGE, kind)
        for name in tools.NAMES
        for kind in (views.SIMPLE, views.ANALYSE, views.SETUP)
    },
    "places": places.show,
    "room": room.show,
    "wall": wall.show,
}


def _titles(view: View | None) -> dict[str, str]:
    """Of the pages that the header links to."""
    titles = {tool.name: tool.words().title for tool in session.offered_tools(view)}
    if view and view.is_led and (stage := view.workshop.about.stage):
        more = titles | {"wall": _("Proposals")} if stage in ("try", "agree") else {}
        return {"room": common.stage_names()[stage]} | more
    titles |= {"places": _("Your places")} if not view or view.facilitates else {}
    return (
        {"": "Baraza"}
        | titles
        | {"room": _("Workshop")}
        | ({"wall": _("Wall") if view.facilitates else _("Proposals")} if view else {})
    )


def _languages(code: str) -> kit.Html:
    choice = kit.select(_("Language"), ["language"], language.LANGUAGES, code)
    return f'<span class="language"><span aria-hidden="true">{code.upper()} ▾</span>{choice}</span>'


@lru_cache(512)
def _header_html(code: str, path: str, linked: tuple[tuple[str, str], ...], who: str) -> tuple[kit.Html, str]:
    """With the page's title."""
    titles, here = dict(linked), path.partition("-")[0]
    links = "".join(kit.link(title, x, current=x == here, kind="" if x else "home") for x, title in titles.items())
    kinds = views.names().items() if here in tools.NAMES else ()
    of_tool = "".join(kit.link(title, here + kind, current=here + kind == path) for kind, title in kinds)
    title = " · ".join([titles.get(here, "Baraza"), *(name for kind, name in kinds if kind and here + kind == path)])
    pages, menu = escape(_("Pages")), escape(_("Menu"))
    html = (
        f'<header class="top"><details class="menu"><summary aria-label="{menu}: {escape(title)}">{MENU}{escape(title)}'
        f'</summary><nav aria-label="{pages}">{of_tool}{"<hr>" * bool(of_tool)}{links}</nav></details>'
        f'<nav aria-label="{pages}">{links}</nav>'
        + (f'<nav class="views" aria-label="{escape(titles.get(here, here))}">{of_tool}</nav>' if of_tool else "")
        + f'<span class="who">{escape(who)}</span>{_languages(code)}</header>'
    )
    return html, title


def _header(path: str, view: View | None, is_ready: bool = True) -> None:
    who = view.me.nickname if view else autosave.place_name()
    html, title = _header_html(
        language.code(), path, tuple(_titles(view).items()) if is_ready else (("", "Baraza"),), who
    )
    projector = bool(view and view.facilitates and path == "wall")
    if view and projector:
        html = f'<header class="top">{wall.bar(view)}{_languages(language.code())}</header>'
    facts = {
        "projector": projector,
        "watching": following.watching(view, path) if is_ready else None,
        "language": language.code(),
        "title": title,
        "cookies": st.session_state.get("cookies", {}),
        "keys": st.session_state.get("handed_keys", {}),
        "upload": _("Choose a file"),  # Streamlit's own button speaks only English, so the style sheet writes over it
    }
    live.show("header", html, {"language": session.choose_language}, page=facts)


def _pages() -> dict[str, st.Page]:
    return {x: st.Page(page, title="Baraza", url_path=x or "home", default=not x) for x, page in PAGES.items()}


def show() -> None:
    session.start()
    pages = st.session_state.get("pages") or st.session_state.setdefault("pages", _pages())
    chosen = st.navigation(list(pages.values()), position="hidden")
    if not preparing.is_done():
        _header(chosen.url_path, None, is_ready=False)
        preparing.show()
        return
    view = st.session_state["room"] = session.view_if_stored()
    autosave.keep_changed(view)
    if (going := st.session_state.pop("going", None)) in pages:
        st.switch_page(pages[going])
    if following.must_return(view, chosen.url_path):
        st.switch_page(pages["room"])
    _header(chosen.url_path, view)
    with widgets.explaining():
        chosen.run()
    autosave.keep_changed(view)
    if news := st.session_state.pop("news", None):
        st.toast(widgets.plain(news), duration="long")
    if language.code() != "en" and chosen.url_path != "wall":
        correct = "" if chosen.url_path else " " + _("To correct it, see docs/architecture.md.")
        widgets.note(_("The translation was made by a language model.") + correct)
