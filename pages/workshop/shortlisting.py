"""On the facilitator's page: the proposals, the shortlist, Baraza's own plan, and the kind of vote."""

from collections.abc import Sequence
from functools import partial
from html import escape

import streamlit as st

from baraza import tools
from baraza.figures import kit
from baraza.figures.answer import caveats_html
from baraza.figures.meeting import comparison
from baraza.figures.meeting.comparison import Choice
from baraza.figures.summary import Consensus
from baraza.language import _, worded
from baraza.pages import cache, jobs, live, shared_results, widgets
from baraza.pages.places.autosave import work_of
from baraza.pages.serving import downloads
from baraza.pages.workshop import common, confirming
from baraza.pages.workshop.common import heading
from baraza.workshop import agenda
from baraza.workshop.agenda import Board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.participant import View
from baraza.workshop.showing import choices
from baraza.workshop.showing.paper import ballots_html


def cautions(each: Sequence[Choice]) -> kit.Html:
    found = comparison.cautions(each)
    return (heading(_("Cautions to read aloud"), 3) + caveats_html(found)) * bool(found)


def printed_ballots(view: View) -> kit.Html:
    return kit.download(
        _("Ballots to print"), downloads.address("ballots", partial(ballots_html, view.workshop)), "ballots.html"
    )


def _rows(board: Board, overview: shared_results.Overview, picking: bool) -> kit.Html:
    each = overview.choices
    weaker = overview.beaten
    listed = [idea.number for idea in board.shortlist]
    rows = ""
    for choice, idea, entry in zip(each[1:], board.ideas, comparison.entries(each)[1][1:], strict=True):
        notes = [choice.byline, *(f"“{x}”" for x in dict.fromkeys(x.comment for x in idea.proposals if x.comment))]
        if choice.number in weaker:
            notes.append(_("{other} beats it on every measure", other=weaker[choice.number] or _("Today")))
        on = choice.number in listed
        pick = kit.button("✓ " * on + _("Shortlist"), ["shortlist", choice.number, not on], pressed=on) * picking
        rows += f'<div class="entry wraps">{entry}{pick}<small>{escape(" · ".join(notes))}</small></div>'
    return f'<div class="entries scrolls" tabindex="0">{rows}</div>' if rows else kit.note(_("No proposals yet."))


def _earlier(view: View, board: Board) -> kit.Html:
    """Proposals on another topic, or on a version of the model that was since replaced."""
    html, newest = "", view.workshop.current(board.topic.tool)
    for other in agenda.boards(view.workshop):
        outdated = other.topic == board.topic and other.edition != newest
        if (outdated or other.topic != board.topic) and any(idea.senders for idea in other.ideas):
            count = common.idea_count(other)
            bring = kit.button(_("Run them on the newest model"), ["bring", other.edition.number]) * outdated
            html += kit.notice(f"{choices.board_name(view.workshop, other)}: {count}", bring)
    return html


def _on_the_wall(view: View, has_chart: bool) -> kit.Html:
    names = {"comparison": _("The comparison")} | ({"trade-off": _("The trade-off")} if has_chart else {})
    names |= {"agreeing": _("Where people agree")}
    if not view.workshop.about.stage:
        names = {"join": _("The invitation")} | names | {"result": _("The result")}
    shown = view.workshop.about.panel if view.workshop.about.panel in names else "comparison"
    each = (kit.button(name, ["panel", key], pressed=key == shown) for key, name in names.items())
    return heading(_("On the wall")) + kit.buttons(*each, label=_("On the wall"), kind="quiet")


def _opening(view: View, board: Board) -> kit.Html:
    """In a room with stages, the button at the head of the page does this."""
    if view.workshop.about.stage:
        return ""
    votes = agenda.votes_on(view.workshop, board.topic)
    if votes:
        return confirming.button(_("Vote again"), ["again", votes[-1].number])
    return kit.button(_("Open the vote"), ["open"], kind="primary")


def _next_vote(view: View, board: Board) -> kit.Html:
    about, poll = view.workshop.about, view.workshop.open_poll
    kinds = {False: _("One choice each"), True: _("Mark all that you could live with")}
    each = (kit.button(name, ["consent", key], pressed=key == about.consent) for key, name in kinds.items())
    opening = _opening(view, board)
    offered = kit.buttons(*each, label=_("The vote"), kind="quiet") + kit.buttons(printed_ballots(view), opening)
    html = f'{heading(_("The vote"))}<div class="titled spaced">{offered}</div>'
    if poll:
        paused = _("A vote is waiting, with {count} votes. It goes on when you return to Vote.", count=poll.turnout)
        html += kit.notice(paused, confirming.button(_("Drop this vote"), ["discard", poll.number]))
    return html


def _advice(chair: Facilitator, view: View, board: Board) -> None:
    if not (advise := tools.named(board.topic.tool).advise) or any(x.by_baraza for x in board.proposals):
        return
    # Asked once, so that a proposal which arrives meanwhile does not stop the search.
    slot = f"advice-{board.topic.key}-{board.edition.number}"
    if f"job-{slot}" not in st.session_state:
        st.session_state[slot] = tuple(map(view.workshop.scenario, board.proposals))
    asked = (board.edition.model, board.scenario_today, st.session_state[slot])
    if found := jobs.run(_("Add Baraza's own plan"), slot, advise, *asked):
        del st.session_state[f"job-{slot}"]
        name = cache.brief(board.topic.tool, board.edition.model, found.scenario).name
        number = chair.add_best(board.edition.number, found.scenario, name[:200], worded(found.reason))
        idea = agenda.idea_of(chair.view().workshop, number)
        said = (
            _("Baraza's plan is number {number}.", number=idea.number)
            if idea and idea.number
            else _("Baraza finds nothing better than today.")
        )
        st.session_state["news"] = f"{said} {worded(found.reason)}"
        st.rerun()


def _merging(chair: Facilitator, view: View, board: Board, found: Consensus) -> None:
    tool = tools.named(board.topic.tool)

    def adopt() -> None:
        model, baseline = tool.settled(found.model, tool.adapt_scenario(board.edition.baseline, found.model))
        chair.set_model(tool.name, model, baseline)
        work_of(tool).visit(model, baseline)
        st.session_state["news"] = _("The room now works on this model.")

    again = kit.button(_("Ask about the names again"), ["forget"], kind="quiet") if view.workshop.about.same else ""
    use = kit.button(_("Make this the room's model"), ["adopt"], kind="primary")
    handlers: live.Handlers = {"same": chair.take_as, "forget": chair.forget_names, "adopt": adopt}
    live.show(
        "merging",
        heading(_("Where people agree")) + kit.twins(found.twins) + kit.buttons(use, again, kind="after"),
        handlers,
    )
    widgets.show_list(found.lines)
    widgets.show_sections(found.sections)


def show(chair: Facilitator, view: View, board: Board) -> None:
    def bring(edition: int) -> None:
        if unfit := chair.bring_over(edition):
            st.session_state["news"] = _("Proposals that do not fit the newest model: {count}.", count=unfit)

    workshop, picking = view.workshop, view.workshop.about.stage != "try"
    overview = shared_results.overview(workshop, board)
    chart = overview.chart
    count = common.idea_count(board)
    handlers: live.Handlers = {
        "shortlist": chair.shortlist,
        "panel": chair.set_panel,
        "bring": bring,
        "consent": chair.seek_consent,
        **confirming.handlers(open=chair.open_vote),
    }
    if picking:
        live.show(
            "showing", _next_vote(view, board) * bool(board.ideas) + _on_the_wall(view, bool(chart)) + chart, handlers
        )
        with st.container(), widgets.explaining():
            _advice(chair, view, board)
        html = heading(f"{count} · " + _("{count} on the shortlist", count=len(board.shortlist)))
    else:
        own = kit.link(_("Send one for somebody without a phone"), board.topic.tool, kind="pill")
        html = f'<div class="titled">{heading(count)}{own}</div>'
    html += _earlier(view, board) + _rows(board, overview, picking)
    live.show("stage", html + cautions(common.columns(workshop, board, board.shortlist)) * picking, handlers)
    found = cache.consensus(workshop, board) if tools.named(board.topic.tool).merges else None
    if found and found.model and board.edition == workshop.current(board.topic.tool):
        _merging(chair, view, board, found)
