"""The workshop's own page: the door, a participant's phone, or the facilitator's desk."""

import streamlit as st

from baraza.figures import kit
from baraza.language import _, explained
from baraza.pages import live, session, widgets
from baraza.pages.workshop import common, desk, door, phone
from baraza.workshop.guards import WaitingError, typed_code


def show() -> None:
    """Show the door, the desk or the phone's screen, whichever fits this browser's seat, or say that it must wait."""
    try:
        view = st.session_state["room"] or session.view()
        seat = session.seat()
    except WaitingError as error:
        html = common.heading(_("Waiting for the facilitator"), 1) + f'<p class="lead">{explained(error)[0]}</p>'
        live.show(
            "waiting", html + kit.buttons(kit.button(_("Cancel"), ["cancel"])), {"cancel": lambda: session.sit("")}
        )
        return
    if not view or not seat or typed_code(st.query_params.get("code", view.code)) != view.code:
        if view:
            widgets.note(_("You are in another workshop. Joining this one leaves it."))
        door.show()
    elif view.facilitates:
        desk.show(seat, view)
    else:
        phone.show(seat, view)
