"""On the facilitator's page: the result, the agreement, the actions, and the head of the record."""

from html import escape

import streamlit as st

from baraza.figures import kit
from baraza.language import _
from baraza.pages import cache, live, widgets
from baraza.pages.workshop import common
from baraza.workshop.agenda import Board
from baraza.workshop.chair import Chair
from baraza.workshop.seat import View
from baraza.workshop.showing import results
from baraza.workshop.showing.report import day_of


def _recorded() -> None:
    st.session_state["news"] = _("It is recorded.")
    st.rerun()


def _result(chair: Chair, view: View, board: Board) -> None:
    taken, asking = results.taken(view.workshop, board), _("The meeting takes")
    each = common.columns(view.workshop, board, board.ideas)
    names = {"": _("Choose")} if taken is None else {}
    names |= {str(x.number): results.numbered(x.number, x.name) for x in each}
    choice = kit.select(asking, ["take"], names, "" if taken is None else str(taken))
    html = results.outcome_html(view.workshop, board, cache.brief)[0]
    html += f'<div class="titled after">{common.heading(asking)}{choice}</div>'
    live.show("result", html, {"take": lambda number: chair.take(int(number)) if number else None})


def _agreement(chair: Chair, stored: str) -> None:
    """What is stored stands above the box, since another device may have recorded it."""
    seen = st.session_state.get("agreement-seen", stored)
    st.session_state["agreement-seen"] = stored
    with st.form("agreement", border=False):
        st.html(f'<p class="agreement">{escape(stored)}</p>' if stored else "<p></p>")
        if "room-agreement" not in st.session_state:
            st.session_state["room-agreement"] = stored
        text = st.text_area(_("What was agreed"), max_chars=10_000, key="room-agreement")
        if st.form_submit_button(_("Record it")):
            with widgets.explaining():
                chair.record_agreement(text, seen)
                _recorded()


def _actions(chair: Chair, view: View) -> None:
    listed = "".join(
        kit.notice(
            f"{x.what} · {x.who} · {x.when}",
            kit.button(_("Remove"), ["drop", x.what, x.who, x.when, False], kind="quiet"),
        )
        for x in view.workshop.about.actions
    )
    live.show("actions", common.heading(_("Who does what")) + listed, {"drop": chair.record_action})
    # New fields for each action, so that they empty once it is stored, and not when it is refused.
    key = f"action-{st.session_state.setdefault('actions-added', 0)}"
    with st.form(key, border=False):
        fields = zip(
            st.columns([3, 2, 2]),
            ("what", "who", "when"),
            (_("What"), _("Who"), _("By when")),
            (300, 100, 60),
            strict=True,
        )
        what, who, when = (
            column.text_input(label, max_chars=most, key=f"{name}-{key}") for column, name, label, most in fields
        )
        if st.form_submit_button(_("Add the action")):
            with widgets.explaining():
                chair.record_action(what, who, when)
                st.session_state["actions-added"] += 1
                _recorded()


def _meeting(chair: Chair, view: View) -> None:
    about = view.workshop.about
    st.header(_("The head of the record"))
    if not about.others and any(poll.tallies for poll in view.workshop.polls):
        widgets.note(_("Some people voted by hands or on paper. Say here who they were."))
    with st.form("meeting", border=False):
        left, right = st.columns([5, 2])
        place = left.text_input(_("Place"), about.place, max_chars=100, key="meeting-place")
        day = right.date_input(_("Date"), day_of(view.workshop), format="YYYY-MM-DD", key="meeting-day")
        others = st.text_input(
            _("Who else took part, without being entered"), about.others, max_chars=500, key="meeting-others"
        )
        if st.form_submit_button(_("Record these")):
            with widgets.explaining():
                chair.record_meeting(place, day, others)
                _recorded()


def show(chair: Chair, view: View, board: Board) -> None:
    _result(chair, view, board)
    _agreement(chair, view.workshop.about.agreement)
    _actions(chair, view)
    _meeting(chair, view)
