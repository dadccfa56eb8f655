"""Beside each tool's answer: send it to the room, or take it home as a report."""

from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

import streamlit as st

from baraza.engine.limits import NOTE_LENGTH
from baraza.figures import kit
from baraza.language import _
from baraza.pages import cache, live, session, widgets
from baraza.pages.page_state import kept
from baraza.pages.serving import downloads
from baraza.pages.tool_session import ToolSession
from baraza.pages.workshop import common
from baraza.pages.workshop.following import move_to
from baraza.pages.workshop.unsent import move_with_unsent
from baraza.workshop import agenda
from baraza.workshop.participant import View
from baraza.workshop.records import FACILITATOR, TODAY, Proposal, Workshop
from baraza.workshop.showing.report import lone_report

LONGEST_TITLE = 200


@dataclass
class Sending:
    """What this tab is about to send, and what it sent last."""

    asked_in: str = ""  # the tool in which Send was tapped, until it is sent
    author: int = FACILITATOR  # in whose name the facilitator sends
    sent_plan: tuple[object, ...] = ()
    sent: Proposal | None = None
    receipt: str = ""


def _plan(work: ToolSession[Any, Any], view: View) -> tuple[object, ...]:
    """What Send would send."""
    return view.code, work.model, work.scenario, work.title, work.comment, kept(Sending).author


def buttons(work: ToolSession[Any, Any], view: View | None) -> kit.Html:
    """Return what stands beside a tool's answer: Send or its receipt in a room, and else a report to save."""
    if not view or not view.workshop.edition_of(work.model):

        def report() -> str:
            own_question = work.tool.questions().get(work.tool.question_of(work.scenario))
            return lone_report(own_question or work.tool.words().question, work.tool.name, work.model, work.scenario)

        return kit.download(_("Save a report"), downloads.address(f"report-{work.tool.name}", report), "report.html")
    naming = kit.button("✎", ["name"], kind="sign", name=_("Add a name or a reason"))
    sending = kept(Sending)
    if sending.sent and sending.sent_plan == _plan(work, view):
        said = sending.receipt
        if sending.sent.number <= len(view.workshop.proposals):  # the run that sends it began before it was there
            said = receipt(view.workshop, sending.sent)
        return naming + kit.link(said, "wall", kind="pill")
    return naming + kit.button(_("Send to the wall"), ["send"], kind="primary")


def ask_to_send(work: ToolSession[Any, Any]) -> None:
    """Note that Send was tapped. It is sent in the run itself, after a name typed just before has arrived."""
    kept(Sending).asked_in = work.tool.name


def too_late(number: int) -> str:
    """Return the notice that a proposal came after the vote began."""
    return _(
        "Number {number} came after the vote began, so it is not on the ballot. The facilitator can add it.",
        number=number,
    )


def _late_number(workshop: Workshop, proposal: Proposal) -> int | None:
    if not workshop.running_poll:
        return None
    return next((idea.number for idea in agenda.too_late(workshop) if proposal in idea.proposals), None)


def receipt(workshop: Workshop, sent: Proposal) -> str:
    """What the wall shows of it now. It may have merged with another since it was sent."""
    proposal = agenda.as_it_stands(workshop, sent)
    idea = None if proposal.hidden else agenda.idea_of(workshop, proposal.number)
    if not idea:
        return _("The facilitator has hidden it")
    if _late_number(workshop, proposal):
        return "⚠ " + _("Too late for this vote")
    if idea.number == TODAY:
        return "✓ " + _("On the wall: as today")
    return "✓ " + _("On the wall: number {number}", number=idea.number)


def _shortened(title: str) -> str:
    return title if len(title) <= LONGEST_TITLE else title[: LONGEST_TITLE - 1] + "…"


def send_if_asked(work: ToolSession[Any, Any], view: View | None) -> None:
    """Send the work to the wall, if Send was tapped and the room has its model."""
    sending = kept(Sending)
    if not sending.asked_in:
        return
    sending.asked_in = ""
    seat = session.seat() if view else None
    edition = view.workshop.edition_of(work.model) if view else None
    if not view or not seat or not edition:
        return

    scenario = work.tool.under(edition.baseline, work.scenario)
    typed_title = work.title.strip()
    title = _shortened(typed_title or cache.brief(edition.tool, edition.model, scenario).name)
    on_behalf_of = sending.author or None
    number = seat.propose(edition.number, scenario, title, work.comment, on_behalf_of, self_named=not typed_title)

    work.title = ""
    work.comment = ""
    st.session_state[f"naming-{work.tool.name}"] = 0
    sending.author = FACILITATOR

    workshop = seat.view().workshop
    sent = workshop.proposal(number)
    sending.sent_plan = _plan(work, view)
    sending.sent = sent
    sending.receipt = receipt(workshop, sent)
    late = _late_number(workshop, sent)
    if late:
        st.session_state["news"] = too_late(late)


def _share(work: ToolSession[Any, Any]) -> None:
    """Give the room this work's model and assumptions."""
    model, baseline = work.tool.settled(work.model, work.scenario)
    seat = session.seat()
    if seat:
        seat.set_model(work.tool.name, model, baseline)
        st.session_state["news"] = _("The room now works on this model.")
    if model != work.model:
        work.load(model, baseline)


def _give_button() -> kit.Html:
    return kit.button(_("Give the room this model and these assumptions"), ["give"], kind="primary")


def _use_the_rooms(work: ToolSession[Any, Any], view: View) -> None:
    if not move_with_unsent(work, view):
        move_to(work, view.workshop.current(work.tool.name))


def about_the_room(work: ToolSession[Any, Any], view: View) -> None:
    """Show notices if a vote is open, or if this work differs from the room's model or assumptions."""
    current = view.workshop.current(work.tool.name)
    edition = view.workshop.edition_of(work.model)
    notices = []
    give = _give_button() if view.facilitates else ""
    if view.workshop.running_poll and not view.facilitates:
        notices.append(kit.notice(_("A vote is open"), kit.link(_("Your vote"), "room", kind="pill primary")))
    if edition != current:
        use = kit.button(_("Use the room's model"), ["use"])
        notices.append(kit.notice(_("The room works on another model than this one."), kit.buttons(use, give)))
    elif not work.tool.is_under(current.baseline, work.scenario):
        changed = _("You changed some assumptions. The wall uses the room's, so its figures will differ from yours.")
        notices.append(kit.notice(changed, give))
    if notices:
        live.show("room", "".join(notices), {"use": partial(_use_the_rooms, work, view), "give": partial(_share, work)})


def offer_drawing(work: ToolSession[Any, Any], view: View) -> None:
    """Offer to give the room the facilitator's drawing.

    At the foot, since a notice at the top would move the drawing under the facilitator's hand.
    """
    if work.model == view.workshop.current(work.tool.name).model != work.shown_model:
        live.show("give", kit.buttons(_give_button()), {"give": partial(_share, work)})


def _choose_author(view: View) -> None:
    """Let the facilitator send in the name of somebody without a phone."""
    others = common.without_a_phone(view.workshop)
    if not others:
        return
    names = {FACILITATOR: view.me.nickname} | others
    sending = kept(Sending)
    author = sending.author if sending.author in names else FACILITATOR
    widgets.choose(_("In whose name"), "proposal-author", names, author, partial(setattr, sending, "author"))


def name_and_reason(work: ToolSession[Any, Any], view: View) -> None:
    """Show the fields for a proposal's name and reason. Both are optional, so they wait until they are asked for."""
    asked = st.session_state.get(f"naming-{work.tool.name}")
    if not view.workshop.edition_of(work.model) or not (asked or work.title or work.comment):
        return
    with st.container(key="card-proposal"):
        arriving = f' data-arrive="{asked}"' if asked else ""
        live.show("naming", f"<h2{arriving}>{escape(_('Add a name or a reason'))}</h2>")
        for field, label, widget, longest in (
            ("title", _("Name of your proposal"), st.text_input, LONGEST_TITLE),
            ("comment", _("Your reason"), st.text_area, NOTE_LENGTH),
        ):
            key = f"proposal-{field}-{work.tool.name}"
            widgets.control(widget, label, key, getattr(work, field), partial(setattr, work, field), max_chars=longest)
        if view.facilitates:
            _choose_author(view)
