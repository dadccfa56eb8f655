"""Under each tool's answer: send it to the room, or take it home as a report."""

from functools import partial
from typing import Any

import streamlit as st

from baraza.engine.limits import NOTE_LENGTH
from baraza.language import _
from baraza.pages import session, widgets
from baraza.pages.work import Work
from baraza.workshop.records import Edition
from baraza.workshop.report import lone_workshop, report_html
from baraza.workshop.seat import Draft, Seat, View


def show(work: Work[Any, Any], question: str) -> None:
    with st.container(), widgets.explaining():
        if (view := session.view()) and view.workshop.offers(work.tool.name) and (seat := session.seat()):
            with st.container(border=True, key="proposal"):
                _in_room(work, seat, view)
        else:
            scenario = (question[:200], work.tool.name, work.model, work.scenario)
            widgets.download(_("Save a report of this"), "report.html", lambda: report_html(lone_workshop(*scenario)))


def _in_room(work: Work[Any, Any], seat: Seat, view: View) -> None:
    current, edition = view.workshop.current(work.tool.name), view.workshop.edition_of(work.model)
    if view.workshop.open_poll:
        st.page_link(st.session_state["pages"]["room"], label=_("A vote is open") + " →")
    if edition != current:
        st.write(_("The room now works on another model than this one."))
        widgets.button(_("Use the room's model"), "room-model", work.load, current.model, current.baseline)
    if view.facilitates:
        _offer_to_room(work, seat, current)
    if edition:
        _keep_draft(work, seat, edition)
        _form(work, seat, view, edition)


def _offer_to_room(work: Work[Any, Any], seat: Seat, current: Edition) -> None:
    model, baseline = work.tool.settled(work.model, work.scenario)
    if model != current.model or baseline != work.tool.under(current.baseline, baseline):

        def share() -> None:
            seat.set_model(work.tool.name, model, baseline)
            if model != work.model:
                work.load(model, baseline)

        widgets.button(_("Give the room this model and these assumptions"), "room-share", share)


def _keep_draft(work: Work[Any, Any], seat: Seat, edition: Edition) -> None:
    with st.container(), widgets.explaining():
        draft = Draft(
            tool=edition.tool,
            edition=edition.number,
            scenario_json=work.scenario.to_json(),
            title=work.title,
            comment=work.comment,
        )
        if st.session_state.get("saved-draft") != (seat.key, draft):
            seat.save_draft(draft)
            st.session_state["saved-draft"] = (seat.key, draft)


def _form(work: Work[Any, Any], seat: Seat, view: View, edition: Edition) -> None:
    st.subheader(_("Propose this to the room"))
    if work.tool.under(edition.baseline, work.scenario) != work.scenario:
        widgets.note(
            _("You changed some assumptions. The wall uses the room's, so its figures will differ from yours.")
        )
    for field, label, widget, longest in (
        ("title", _("Name of your proposal"), st.text_input, 200),
        ("comment", _("Why?"), st.text_area, NOTE_LENGTH),
    ):
        widgets.control(
            widget,
            label,
            f"proposal-{field}-{edition.tool}",
            getattr(work, field),
            partial(setattr, work, field),
            max_chars=longest,
        )
    phoneless = {
        person.number: person.nickname for person in view.workshop.people if person.phoneless and not person.removed
    }
    author = (
        widgets.choose(_("In whose name"), "proposal-author", {0: view.me.nickname} | phoneless, 0)
        if view.facilitates and phoneless
        else 0
    )
    if st.button(_("Send to the wall"), key="proposal-send", type="primary"):
        number = seat.propose(edition.number, work.scenario, work.title, work.comment, author or None)
        st.success(_("It is on the wall as number {number}.", number=number))
