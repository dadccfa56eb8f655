"""The frame around every page: the language, the style and the links between pages."""

from importlib.resources import files

import streamlit as st

from baraza import language
from baraza.engine.files import DATA
from baraza.language import _
from baraza.pages import home, widgets
from baraza.pages.gear import page as gear
from baraza.pages.lakes import page as lakes
from baraza.pages.loops import page as loops

STYLE = (files("baraza.figures") / "answer.css").read_text() + (files("baraza.pages") / "style.css").read_text()
SCRIPT = (files("baraza.pages") / "page.js").read_text()
ICON = (DATA / "pictures" / "icon.svg").read_text()


def show() -> None:
    language.use(st.session_state.setdefault("language", language.best_language(st.context.locale)))
    st.set_page_config(page_icon=ICON, layout="wide")
    st.html(f"<style>{STYLE}</style>")
    with st.container(key="script"):
        st.html(
            f"<script>{SCRIPT}document.documentElement.lang='{language.current()}'</script>",
            unsafe_allow_javascript=True,
        )
    tools = {
        "lakes": st.Page(lakes.show, title=_("Lakes"), url_path="lakes"),
        "gear": st.Page(gear.show, title=_("Gear"), url_path="gear"),
        "loops": st.Page(loops.show, title=_("Loops"), url_path="loops"),
    }
    pages = [st.Page(lambda: home.show(tools), title="Baraza", url_path="home", default=True), *tools.values()]
    chosen = st.navigation(pages, position="hidden")
    with st.container(horizontal=True, gap="xxsmall", vertical_alignment="center", key="navigation"):
        for page in pages:
            st.page_link(page)
    with widgets.explaining():
        chosen.run()
