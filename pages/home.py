"""What the three tools answer."""

import streamlit as st

from baraza.engine.files import DATA
from baraza.language import _
from baraza.pages import widgets

PICTURES = {tool: (DATA / "pictures" / f"{tool}.svg").read_text("utf-8") for tool in ("lakes", "gear", "loops")}


def show() -> None:
    pages = st.session_state["pages"]
    st.title(_("Try a choice together, before you live with it"))
    st.write(_("Each tool opens on an example. Change something, and see who gains, who loses, and how sure that is."))
    cards = {
        "lakes": (
            _("Which lakes should we guard?"),
            _("Fish swim between lakes in the flood. Tap the lakes to guard, and see the fish and the catch."),
            _("Arapaima on the Juruá, Brazil, after Emer and others."),
        ),
        "gear": (
            _("What if a gear stops?"),
            _("Ban a gear or move its fishers, and see what happens to each stock and to each gear's earnings."),
            _("Chwaka Bay, Zanzibar, after Rehren and others."),
        ),
        "loops": (
            _("What pushes what?"),
            _("Draw what affects what. See whether the whole settles down, and what a lasting push would do."),
            _("River shrimp in the Choapa, Chile, after Velásquez and others."),
        ),
    }
    for column, (tool, (question, text, study)) in zip(st.columns(3, border=True), cards.items(), strict=True):
        with column:
            widgets.picture(PICTURES[tool], "")
            st.subheader(question)
            st.write(text)
            st.caption(study)
            if st.button(_("Open {tool}", tool=pages[tool].title), key=f"open-{tool}", type="primary", width="stretch"):
                st.switch_page(pages[tool])
    st.write(_("In a meeting, phones can join a workshop, send proposals to the wall, and vote."))
    st.page_link(pages["room"], label=_("Open or join a workshop") + " →")
