"""What the workshop's pages share."""

from html import escape

import streamlit as st

from baraza.figures.charts import svg_source
from baraza.language import _
from baraza.pages import session, widgets
from baraza.workshop import invitation
from baraza.workshop.seat import View


def invite(view: View) -> None:
    if not view.workshop.about.door_open:
        widgets.note(_("The door is closed."))
        return
    base, *others = session.addresses()
    picture = svg_source(invitation.qr_svg(invitation.join_link(base, view.code)))
    text = _("Scan this, or go to {address} and type:", address=base + "/room")
    st.html(f'<div class="invitation"><img alt="QR" src="{picture}"><div>{escape(text)}<b>{view.code}</b></div></div>')
    if others:
        widgets.note(_("If that fails, try: {addresses}", addresses=", ".join(others)))
    if invitation.is_local(base):
        widgets.note(_("Phones cannot reach this address. Start Baraza with:"))
        st.code("baraza --host 0.0.0.0", language=None)


@widgets.every(2)
def refresh_after(revision: int) -> None:
    """Draw the page again once something has changed in the room."""
    if not (view := session.view()) or view.revision != revision:
        st.rerun()
