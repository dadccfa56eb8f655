"""The frame around every page: the language, the style and the links between pages."""

import json
from importlib import import_module
from importlib.resources import files

import streamlit as st

from baraza import language, tools
from baraza.engine.files import DATA
from baraza.language import _
from baraza.pages import home, session, widgets
from baraza.pages.workshop import room, wall

STYLE = "".join(
    (files(f"baraza.{package}") / name).read_text("utf-8")
    for package, name in (("figures", "answer.css"), ("pages", "style.css"))
)
ICON = (DATA / "pictures" / "icon.svg").read_text("utf-8")
TOOL_PAGES = {name: import_module(f"baraza.pages.{name}.page").show for name in tools.NAMES}


def show() -> None:
    st.set_page_config(page_icon=ICON, layout="wide")
    session.start()
    # Streamlit's own upload button speaks only English, so the style sheet writes over it.
    upload = json.dumps(_("Choose a file"), ensure_ascii=False)
    st.html(f"<style>{STYLE} :root {{ --upload: {upload}; }}</style>")
    pages = {
        "home": st.Page(home.show, title="Baraza", url_path="home", default=True),
        **{name: st.Page(TOOL_PAGES[name], title=title, url_path=name) for name, title in tools.titles().items()},
        "room": st.Page(room.show, title=_("Workshop"), url_path="room"),
        "wall": st.Page(wall.show, title=_("Wall"), url_path="wall"),
    }
    st.session_state["pages"] = pages
    chosen = st.navigation(list(pages.values()), position="hidden")
    with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center", key="navigation"):
        for name in ("home", *(tool.name for tool in session.offered_tools()), "room"):
            st.page_link(pages[name])
        if st.session_state["key"]:
            st.page_link(pages["wall"])
        widgets.choose(
            _("Language"),
            "language",
            language.LANGUAGES,
            language.current(),
            session.choose_language,
            label_visibility="collapsed",
            width=130,
        )
    with widgets.explaining():
        chosen.run()
    if language.current() != "en":
        widgets.note(
            _("The translation was made by a language model.") + " " + _("To correct it, see docs/architecture.md.")
        )
