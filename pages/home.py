"""What the tools answer."""

from functools import cache

import streamlit as st

from baraza.engine.files import DATA
from baraza.language import _
from baraza.pages import session, widgets


@cache
def _picture(tool: str) -> str:
    return (DATA / "pictures" / f"{tool}.svg").read_text("utf-8")


def show() -> None:
    pages, offered = st.session_state["pages"], session.offered_tools()
    st.title(_("Try a choice together, before you live with it"))
    st.write(_("Each tool opens on an example. Change something, and see who gains, who loses, and how sure that is."))
    for column, tool in zip(st.columns(len(offered), border=True), offered, strict=True):
        words = tool.words()
        with column:
            widgets.picture(_picture(tool.name), "")
            st.subheader(words.question)
            st.write(words.summary)
            st.caption(words.study)
            if st.button(_("Open {tool}", tool=words.title), key=f"open-{tool.name}", type="primary", width="stretch"):
                st.switch_page(pages[tool.name])
    st.write(_("In a meeting, phones can join a workshop, send proposals to the wall, and vote."))
    st.page_link(pages["room"], label=_("Open or join a workshop") + " →")
