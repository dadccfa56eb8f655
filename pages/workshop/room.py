"""A person's place in the workshop: the way to the tools, and their vote."""

from functools import partial

import streamlit as st

from baraza.figures import kit
from baraza.language import _
from baraza.pages import home, live, session, widgets
from baraza.pages.workshop import common, door, facilitator
from baraza.workshop.guards import typed_code
from baraza.workshop.records import TODAY
from baraza.workshop.report import report_html, report_xlsx
from baraza.workshop.seat import Seat, View
from baraza.workshop.wall import choice_name


def show() -> None:
    view, seat = session.view(), session.seat()
    if not view or not seat or typed_code(st.query_params.get("code", view.code)) != view.code:
        if view:
            widgets.note(_("You are in another workshop. Joining this one leaves it."))
        door.show()
        return
    st.title(widgets.plain(view.workshop.about.question))
    with st.container():
        widgets.show_refusal()
    if view.facilitates:
        facilitator.show(seat, view)
    else:
        _participant(seat, view)
    with st.container(horizontal=True):
        widgets.download(_("The report (HTML)"), "report.html", partial(report_html, view.workshop))
        widgets.download(_("Its figures (XLSX)"), "report.xlsx", partial(report_xlsx, view.workshop))
        with st.popover(_("Leave")):
            st.write(
                _("You can come back as facilitator only with your private link.")
                if view.facilitates
                else _("If you come back, you join as somebody new.")
            )
            widgets.button(_("Leave this workshop"), "room-leave", session.sit, "")
    common.refresh_after(view.revision)


def _participant(seat: Seat, view: View) -> None:
    st.markdown(widgets.plain(_("You are here as {name} ({group}).", name=view.me.nickname, group=view.me.group)))
    with st.container(key="ballot"):
        if poll := view.workshop.open_poll:
            st.header(_("Your vote"))
            for choice in poll.choices:
                if choice == TODAY or not view.workshop.proposal(choice).hidden:
                    mine = choice == view.my_choice
                    label = "✓ " * mine + choice_name(view.workshop, choice)
                    widgets.button(
                        label,
                        f"vote-{choice}",
                        seat.vote,
                        poll.number,
                        choice,
                        type="primary" if mine else "secondary",
                        width="stretch",
                    )
            widgets.note(_("You can change it until the vote closes. Nobody is shown how you voted."))
    tiles = "".join(
        kit.tile(
            home.picture(tool.name),
            tool.words().question,
            [tool.words().summary],
            kit.link(_("Open {tool}", tool=tool.words().title), tool.name, kind="pill primary"),
        )
        for tool in session.offered_tools(view)
    )
    hint = kit.notice(_("Try a tool, and send your plan to the wall."), kit.link(_("Wall"), "wall", kind="pill"))
    live.show("tools", f'{hint}<div class="tiles">{tiles}</div>')
