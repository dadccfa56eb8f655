"""The projector's view: proposals against today, where people agree, and the votes."""

from html import escape
from typing import Any

import streamlit as st

from baraza import tools
from baraza.figures import kit
from baraza.figures.summary import Consensus
from baraza.language import _
from baraza.pages import cache, live, session, widgets
from baraza.pages.places.keeping import work_of
from baraza.pages.workshop import common
from baraza.tools.declaration import Tool
from baraza.workshop import report
from baraza.workshop.records import Workshop
from baraza.workshop.seat import View
from baraza.workshop.wall import Board, boards

CARDS = 11  # and today's


def show() -> None:
    if not (view := session.view()):
        live.leave_for("room")
        return
    workshop = view.workshop
    widgets.show_refusal()
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.title(widgets.plain(workshop.about.question))
        _decisions(workshop)
        tool = _shown_tool(workshop)
    if view.facilitates:
        with right:
            common.invite(view)
    with st.container():
        if not tool:
            st.write(_("No proposals yet."))
        else:
            everything = len(workshop.shown(tool)) > CARDS and st.session_state.get("wall-all")
            for board in boards(workshop, tool, cache.summary, None if everything else CARDS):
                _board(board, tools.named(tool), view)
            if len(workshop.shown(tool)) > CARDS:
                st.toggle(_("Show the earlier proposals too"), key="wall-all")
    common.refresh_after(view.revision)


def _decisions(workshop: Workshop) -> None:
    with st.container():
        if workshop.about.agreement:
            heading, text = escape(report.words()["agreed"]), escape(workshop.about.agreement)
            st.html(f'<p class="agreement"><b>{heading}:</b> {text}</p>')
        if poll := workshop.open_poll:
            st.header(_("A vote is open. Votes so far: {count}.", count=poll.voters))
        elif workshop.polls:
            title, rows = report.vote_tables(workshop)[-1]
            st.header(title)
            st.html(report.votes_html(rows))
            widgets.note(report.words()["small_groups"])


def _shown_tool(workshop: Workshop) -> str | None:
    """The one chosen here, or else that of the open vote or the newest proposal."""
    names = {tool: name for tool, name in tools.titles().items() if workshop.shown(tool)}
    if not names:
        return None
    newest = (
        workshop.open_poll.tool if workshop.open_poll else max(names, key=lambda tool: workshop.shown(tool)[-1].number)
    )
    tool = next((each for each in (st.session_state.get("wall-tool"), newest) if each in names), None)
    with st.container(horizontal=True):
        for each, name in names.items():
            chosen = {"wall-tool": None if each == st.session_state.get("wall-tool") else each}
            label = f"{name} ({len(workshop.shown(each))})"
            widgets.button(
                label, f"wall-{each}", st.session_state.update, chosen, type="primary" if each == tool else "secondary"
            )
    return tool


def _board(board: Board, tool: Tool[Any, Any], view: View) -> None:
    key = str(board.edition.number) + board.question * (board.question != tool.question_of(board.edition.baseline))
    st.header(widgets.plain(board.title))
    st.html("".join(f'<p class="caveat">{escape(caveat)}</p>' for caveat in report.caveats(board)) or "<p></p>")
    if board.consensus and board.consensus.picture:  # the merged map says more than its parts
        _consensus(board, board.consensus, key, view)
    with st.container(key=f"cards-{key}"):
        for card in (board.today, *reversed(board.proposals)):
            with st.container(key=f"card-{key}-{card.number}"):
                st.html(report.card_html(card))
                if st.button(_("Build on it"), key=f"build-{key}-{card.number}"):
                    work_of(tool).visit(board.edition.model, card.scenario)
                    live.leave_for(tool.name)
    if board.consensus and not board.consensus.picture:
        _consensus(board, board.consensus, key, view)


def _consensus(board: Board, found: Consensus, key: str, view: View) -> None:
    st.header(report.words()["consensus"])
    widgets.note(_("Each person's latest proposal counts once."))
    text, picture = st.columns([2, 3], gap="large") if found.picture else (st.container(), st.container())
    with text:
        widgets.show_list(found.lines)
        widgets.show_sections(found.sections)
        if view.facilitates and found.model and board.edition == view.workshop.current(board.edition.tool):
            _merging(board, found, key, view)
    with picture:
        if found.picture:
            widgets.picture(found.picture, report.words()["consensus"])
        if found.chart:
            widgets.chart(found.chart, f"consensus-{key}")


def _merging(board: Board, found: Consensus, key: str, view: View) -> None:
    seat, tool = session.seat(), tools.named(board.edition.tool)
    assert seat

    def adopt() -> None:
        model, baseline = tool.settled(found.model, tool.carry(board.edition.baseline, found.model))
        seat.set_model(tool.name, model, baseline)
        work_of(tool).visit(model, baseline)
        st.session_state["news"] = _("The room now works on this model.")
        live.go(tool.name)

    again = kit.button(_("Ask about the names again"), ["forget"], kind="quiet") if view.workshop.about.same else ""
    use = kit.button(_("Make this the room's model"), ["adopt"], kind="primary")
    handlers: live.Handlers = {"same": seat.take_as, "forget": seat.forget_names, "adopt": adopt}
    live.show(f"merging-{key}", kit.twins(found.twins) + kit.buttons(use, again, kind="after"), handlers)
