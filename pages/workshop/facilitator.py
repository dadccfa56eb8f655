"""Running the room."""

from functools import partial
from html import escape

import streamlit as st

from baraza import tools
from baraza.engine.errors import InputError, say
from baraza.language import _, named
from baraza.pages import session, widgets
from baraza.pages.workshop import common
from baraza.workshop.invitation import private_link
from baraza.workshop.records import Poll
from baraza.workshop.seat import Seat, View
from baraza.workshop.wall import choice_name

Room = tuple[Seat, View]


def show(seat: Seat, view: View) -> None:
    left, right = st.columns(2, gap="large")
    with left:
        common.invite(view)
        is_open = view.workshop.about.door_open
        widgets.button(_("Close the door") if is_open else _("Open the door"), "room-door", seat.set_door, not is_open)
        widgets.note(_("Put the wall on the projector, and keep this page off it."))
    with right:
        _vote(seat, view)
        _agreement(seat, view.workshop.about.agreement)
    parts = {
        _("People"): _people,
        _("Proposals"): _proposals,
        _("Your private link"): _link,
        _("Export or delete"): _export,
    }
    widgets.fold(_("Manage the workshop"), "room-manage", parts, (seat, view))


def _agreement(seat: Seat, stored: str) -> None:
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
                seat.record_agreement(text, seen)
                st.session_state["news"] = _("It is recorded.")
                st.rerun()


def _vote(seat: Seat, view: View) -> None:
    with st.container(key="card-vote"):
        if poll := view.workshop.open_poll:
            st.write(_("A vote is open. Votes so far: {count}.", count=poll.voters))
            _vote_for_others(seat, view, poll)
            widgets.button(_("Close the vote, and count"), "vote-close", seat.close_vote, type="primary")
            return
        ready = {tool: asked for tool in tools.NAMES if (asked := view.workshop.by_question(tool))}
        for tool, asked in ready.items():
            for question in asked:
                several, title = len(asked) > 1, tools.titles()[tool]
                label = _("Open a vote: {tool}", tool=tools.named(tool).questions()[question] if several else title)
                widgets.button(label, f"vote-open-{tool}" + f"-{question}" * several, seat.open_vote, tool, question)
        widgets.note(
            _("People choose between today and the proposals on the wall.")
            if ready
            else _("There are no proposals to vote on yet.")
        )


def _vote_for_others(seat: Seat, view: View, poll: Poll) -> None:
    if not (people := {x.number: x.nickname for x in view.workshop.people if x.phoneless and not x.removed}):
        return
    # The form empties itself, so that the next person does not see the last one's vote.
    with st.form("paper-vote", clear_on_submit=True, border=False):
        person = st.selectbox(
            _("Vote of somebody without a phone"),
            people,
            None,
            people.__getitem__,
            "paper-person",
            placeholder=_("Choose"),
        )
        choice = st.selectbox(
            _("Choice"),
            poll.choices,
            None,
            partial(choice_name, view.workshop),
            "paper-choice",
            placeholder=_("Choose"),
        )
        if st.form_submit_button(_("Enter the vote")):
            with widgets.explaining():
                if person is None or choice is None:
                    raise InputError(say("Choose the person and their choice."))
                seat.vote(poll.number, choice, person)
                st.toast(_("It is recorded."))


def _people(room: Room) -> None:
    seat, view = room
    with st.form("person", clear_on_submit=True):
        nickname = st.text_input(_("Name of somebody without a phone"), max_chars=60, key="person-name")
        group = widgets.choose(_("Group"), "person-group", named(view.workshop.about.groups, str), None)
        if st.form_submit_button(_("Add")):
            with widgets.explaining():
                seat.enter_person(nickname, group)
                st.rerun()
    for person in view.workshop.people[1:]:
        if not person.removed:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.text(f"{person.nickname} ({person.group})", width="stretch")
                with st.popover(_("Remove"), key=f"removing-{person.number}"):
                    widgets.button(
                        _("Remove {name}, and hide their proposals", name=person.nickname),
                        f"remove-{person.number}",
                        seat.remove_person,
                        person.number,
                    )


def _proposals(room: Room) -> None:
    seat, view = room
    if not view.workshop.proposals:
        widgets.note(_("No proposals yet."))
    for proposal in reversed(view.workshop.proposals):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.text(
                f"{proposal.number}. {proposal.title} ({view.workshop.people[proposal.person].nickname})",
                width="stretch",
            )
            widgets.button(
                _("Show") if proposal.hidden else _("Hide"),
                f"hide-{proposal.number}",
                seat.hide,
                proposal.number,
                not proposal.hidden,
            )


def _link(room: Room) -> None:
    widgets.note(
        _(
            "Whoever opens this link is the facilitator. Keep it safe, and off the projector. Baraza cannot make it "
            "again."
        )
    )
    link = private_link(session.addresses()[0], room[0].key)
    st.code(link, language=None, wrap_lines=True)
    widgets.download(_("Save the link as a file"), "private-link.txt", lambda: link)


def _export(room: Room) -> None:
    seat, view = room
    widgets.note(
        _(
            "One file with the models, names, proposals, counts of votes and the agreement, but no keys. Another "
            "Baraza can import it."
        )
    )
    if view.workshop.open_poll:
        widgets.note(_("Close the open vote first."))
    else:
        widgets.download(_("Export the workshop"), "workshop.json", seat.export)

    def delete() -> None:
        seat.delete()
        session.sit("")

    with st.popover(_("Delete the workshop")):
        st.write(_("This cannot be undone."))
        widgets.button(_("Delete it for good"), "room-delete", delete)
