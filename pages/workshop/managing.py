"""The facilitator's less frequent work: people, proposals, tools, the private link, and the export."""

import streamlit as st

from baraza import tools
from baraza.figures import kit
from baraza.language import _, named
from baraza.pages import live, session, widgets
from baraza.pages.places import autosave
from baraza.pages.workshop import common, confirming
from baraza.workshop import hiding
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.invitation import private_link
from baraza.workshop.participant import View
from baraza.workshop.records import Person, Proposal, Stage, Workshop

Room = tuple[Facilitator, View]


def show(chair: Facilitator, view: View) -> None:
    """Show the fold “Manage the workshop”, with a section for each kind of work."""
    parts = {
        _("People"): _people,
        _("Proposals"): _proposals,
        _("Tools and stages"): _tools,
        _("Your private link"): _link,
        _("Export or delete"): _export,
    }
    widgets.fold(_("Manage the workshop"), "room-manage", parts, (chair, view))


def _consequence(workshop: Workshop, proposal: Proposal) -> str:
    """Say what hiding it would do. It is empty if that touches no vote and no agreement."""
    number = proposal.number
    match hiding.at_stake(workshop, proposal):
        case "open":
            return _(
                "Number {number} is on the ballot. Any votes for it will be withdrawn, and those people will be asked "
                "to vote again. The record will say so.",
                number=number,
            )
        case "counted":
            return _(
                "Number {number} has votes that were counted. They stay in the result, without its name. The record "
                "will say so.",
                number=number,
            )
        case "agreed":
            return _("The meeting agreed on number {number}, so it stays in sight.", number=number)
    return ""


def _removing(workshop: Workshop, person: Person) -> kit.Html:
    label = _("Remove {name}, and hide their proposals", name=person.nickname)
    action = ["remove", person.number]
    if confirming.asked() != action:
        free = kit.button(_("Free the seat, for another phone"), ["free", person.number])
        return kit.buttons(free, confirming.button(label, action))
    own = [_consequence(workshop, proposal) for proposal in workshop.proposals if proposal.person == person.number]
    return confirming.question(label, [_("This cannot be undone."), *filter(None, own)], _("Remove"))


def _people(room: Room) -> None:
    """Show a form to add somebody without a phone, and everybody with buttons to free their seat or remove them."""
    seat, view = room
    with st.form("person", clear_on_submit=True):
        nickname = st.text_input(_("Name of somebody without a phone"), max_chars=60, key="person-name")
        group = widgets.choose(_("Group"), "person-group", named(view.workshop.about.groups, str), None)
        if st.form_submit_button(_("Add")):
            with widgets.explaining():
                seat.enter_person(nickname, group)
                st.rerun()
    present = {person.number for person in seat.present()}
    rows = ""
    for person in view.workshop.participants:
        state = ""
        if person.phoneless:
            state = _("no phone")
        elif person.number not in present:
            state = _("away")
        controls = _removing(view.workshop, person)
        rows += kit.row("people", person.nickname, person.group, kit.Result("plain", state), controls)
    if rows:
        handlers = confirming.handlers(free=seat.free_seat, remove=seat.remove_person)
        live.show("people", f'<div class="rows">{rows}</div>', handlers)


def _hiding(workshop: Workshop, proposal: Proposal) -> kit.Html:
    """Return a proposal with a button to hide or show it. One that was agreed cannot be hidden."""
    said = f"{proposal.number}. {proposal.title} ({workshop.people[proposal.person].nickname}) {proposal.comment}"
    action = ["hide", proposal.number, not proposal.hidden, proposal.person]
    steady = confirming.steady(proposal.hidden)
    if proposal.hidden:
        return kit.notice(said, kit.button(_("Show"), action, kind=steady))
    consequence = _consequence(workshop, proposal)
    if not consequence:
        return kit.notice(said, kit.button(_("Hide"), action, kind=steady))
    if hiding.at_stake(workshop, proposal) == "agreed":
        return kit.notice(f"{said} · {consequence}")
    if confirming.asked() == action:
        return confirming.question(said, [consequence], _("Yes, hide it"))
    return kit.notice(said, confirming.button(_("Hide"), action, steady))


def _proposals(room: Room) -> None:
    seat, view = room
    rows = "".join(_hiding(view.workshop, proposal) for proposal in reversed(view.workshop.proposals))
    live.show("hiding", rows or kit.note(_("No proposals yet.")), confirming.handlers(hide=seat.hide))


def _tools(room: Room) -> None:
    """Show switches for the room's tools and for leading in stages. A tool that is new takes the place's model."""
    seat, view = room
    workshop = view.workshop
    used = {tool.name for tool in session.offered_tools(view)}

    def use(name: str, wanted: bool) -> None:
        if name in tools.NAMES and not workshop.has_model(name):
            work = autosave.from_place(tools.named(name))
            seat.set_model(name, *work.tool.settled(work.model, work.scenario))
        chosen = used | {name} if wanted else used - {name}
        seat.set_tools([tool for tool in tools.NAMES if tool in chosen])

    def lead_in_stages(wanted: bool) -> None:
        first: Stage = "vote" if workshop.open_poll else "join"
        stage = workshop.about.stage or first
        seat.set_stage(stage if wanted else None)

    is_staged = workshop.about.stage is not None
    switches = [
        kit.button(title, ["use", tool, tool not in used], pressed=tool in used)
        for tool, title in tools.titles().items()
    ]
    ways = (
        kit.button(_("Lead it in stages"), ["staged", True], pressed=is_staged),
        kit.button(_("Leave it open, without stages"), ["staged", False], pressed=not is_staged),
    )
    html = common.heading(_("The room's tools"), 3)
    html += kit.buttons(*switches, kind="quiet")
    html += kit.buttons(*ways, kind="quiet after")
    live.show("tools", html, {"use": use, "staged": lead_in_stages})


def _link(room: Room) -> None:
    """Show the facilitator's private link, and offer it as a file."""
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
    """Offer to export the workshop, to delete it, or to leave it."""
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
    with st.popover(_("Leave")):
        st.write(_("You can come back as facilitator with your private link, or from Your places."))
        widgets.button(_("Leave this workshop"), "room-leave", session.sit, "")
