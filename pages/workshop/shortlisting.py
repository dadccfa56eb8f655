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
from baraza.pages.workshop import common, confirming, merged_map
from baraza.pages.workshop.common import heading
from baraza.workshop import agenda, agreements
from baraza.workshop.agenda import Board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.participant import View
from baraza.workshop.showing import choices
from baraza.workshop.showing.paper import ballots_html


def cautions(columns: Sequence[Choice]) -> kit.Html:
    """Return the cautions on these choices for the facilitator to read aloud, if there are any."""
    caveats = comparison.cautions(columns)
    if not caveats:
        return ""
    return heading(_("Cautions to read aloud"), 3) + caveats_html(caveats)


def printed_ballots(view: View) -> kit.Html:
    """Return the link that downloads paper ballots."""
    return kit.download(
        _("Ballots to print"), downloads.address("ballots", partial(ballots_html, view.workshop)), "ballots.html"
    )


def _shortlist_button(number: int, is_listed: bool) -> kit.Html:
    label = "✓ " + _("Shortlist") if is_listed else _("Shortlist")
    return kit.button(label, ["shortlist", number, not is_listed], pressed=is_listed)


def _rows(board: Board, overview: shared_results.Overview, picking: bool) -> kit.Html:
    """Return a row for each idea. While the facilitator is `picking`, each has its button for the shortlist."""
    shortlisted = [idea.number for idea in board.shortlist]
    _caption, entries = comparison.entries(overview.choices)
    rows = ""
    for choice, idea, entry in zip(overview.choices[1:], board.ideas, entries[1:], strict=True):
        comments = dict.fromkeys(proposal.comment for proposal in idea.proposals if proposal.comment)
        notes = [choice.byline, *(f"“{comment}”" for comment in comments)]
        if choice.number in overview.beaten:
            notes.append(_("{other} beats it on every measure", other=overview.beaten[choice.number] or _("Today")))
        pick = _shortlist_button(choice.number, choice.number in shortlisted) if picking else ""
        rows += f'<div class="entry wraps">{entry}{pick}<small>{escape(" · ".join(notes))}</small></div>'
    return f'<div class="entries scrolls" tabindex="0">{rows}</div>' if rows else kit.note(_("No proposals yet."))


def _earlier(view: View, board: Board) -> kit.Html:
    """Proposals on another topic, or on a version of the model that was since replaced."""
    html = ""
    newest = view.workshop.current(board.topic.tool)
    for other in agenda.boards(view.workshop):
        outdated = other.topic == board.topic and other.edition != newest
        if (outdated or other.topic != board.topic) and any(idea.senders for idea in other.ideas):
            count = common.idea_count(other)
            bring = kit.button(_("Run them on the newest model"), ["bring", other.edition.number]) if outdated else ""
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
    """Return the button that opens a vote. In a room with stages, the one at the head of the page does that."""
    if view.workshop.about.stage:
        return ""
    votes = agenda.votes_on(view.workshop, board.topic)
    if votes:
        return confirming.button(_("Vote again"), ["again", votes[-1].number])
    return kit.button(_("Open the vote"), ["open"], kind="primary")


def _next_vote(view: View, board: Board) -> kit.Html:
    """Return the controls for the next vote: its kind, its paper ballots, and the button that opens it."""
    about = view.workshop.about
    poll = view.workshop.open_poll
    kinds = {False: _("One choice each"), True: _("Mark all that you could live with")}
    each = (kit.button(name, ["consent", key], pressed=key == about.consent) for key, name in kinds.items())
    opening = _opening(view, board)
    offered = kit.buttons(*each, label=_("The vote"), kind="quiet") + kit.buttons(printed_ballots(view), opening)
    html = f'{heading(_("The vote"))}<div class="titled spaced">{offered}</div>'
    if poll:
        paused = _("A vote is waiting, with {count} votes. It goes on when you return to Vote.", count=poll.turnout)
        html += kit.notice(paused, confirming.button(_("Drop this vote"), ["discard", poll.number]))
    return html


def _the_rule_in_force(view: View, board: Board) -> kit.Html:
    """Say how the rule in force is kept or changed, and offer to put its end on the ballot."""
    look = view.workshop.look_on(board.topic)
    if not look or not look.ending_json:
        return ""
    said = _("“Keep the rule” is always on the ballot. Each proposal changes the rule.")
    if any(agreements.ends_the_rule(view.workshop, idea.proposals[0]) for idea in board.shortlist):
        return ""
    return kit.notice(said, kit.button(_("Put “End the rule” on the shortlist"), ["end"]))


def _advice(chair: Facilitator, view: View, board: Board) -> None:
    """Offer to search for Baraza's own plan, and add it as a proposal once it is found."""
    advise = tools.named(board.topic.tool).advise
    if not advise or any(proposal.by_baraza for proposal in board.proposals):
        return
    # Asked once, so that a proposal which arrives meanwhile does not stop the search.
    slot = f"advice-{board.topic.key}-{board.edition.number}"
    if f"job-{slot}" not in st.session_state:
        proposals = choices.modelled_proposals(view.workshop, board)
        st.session_state[slot] = tuple(view.workshop.scenario(proposal).modelled() for proposal in proposals)
    asked = (board.edition.model, board.scenario_today, st.session_state[slot])
    found = jobs.run(_("Add Baraza's own plan"), slot, advise, *asked)
    if found:
        del st.session_state[f"job-{slot}"]
        name = cache.brief(board.topic.tool, board.edition.model, found.scenario).name
        reason = " ".join(map(worded, (found.reason, *found.warnings)))
        number = chair.add_best(board.edition.number, found.scenario, name[:200], reason)
        idea = agenda.idea_of(chair.view().workshop, number)
        said = (
            _("Baraza's plan is number {number}.", number=idea.number)
            if idea and idea.number
            else _("Baraza finds nothing better than today.")
        )
        st.session_state["news"] = f"{said} {reason}"
        st.rerun()


def _merging(chair: Facilitator, view: View, board: Board, found: Consensus) -> None:
    """Show the model that people's proposals merge into, and offer to make it the room's."""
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
    merged_map.join_names(chair, found.names)
    widgets.show_list(found.lines)
    widgets.show_sections(found.sections)


def show(chair: Facilitator, view: View, board: Board) -> None:
    """Show the proposals. After Try, the facilitator also shortlists them here and prepares the vote."""

    def bring(edition: int) -> None:
        unfit = chair.bring_over(edition)
        if unfit:
            st.session_state["news"] = _("Proposals that do not fit the newest model: {count}.", count=unfit)

    workshop = view.workshop
    picking = view.workshop.about.stage != "try"
    overview = shared_results.overview(workshop, board)
    chart = overview.chart
    count = common.idea_count(board)
    handlers: live.Handlers = {
        "shortlist": chair.shortlist,
        "panel": chair.set_panel,
        "bring": bring,
        "end": chair.offer_ending,
        "consent": chair.seek_consent,
        **confirming.handlers(open=chair.open_vote),
    }
    if picking:
        next_vote = _next_vote(view, board) if board.ideas else ""
        live.show(
            "showing", _the_rule_in_force(view, board) + next_vote + _on_the_wall(view, bool(chart)) + chart, handlers
        )
        with st.container(), widgets.explaining():
            _advice(chair, view, board)
        html = heading(f"{count} · " + _("{count} on the shortlist", count=len(board.shortlist)))
    else:
        own = kit.link(_("Send one for somebody without a phone"), board.topic.tool, kind="pill")
        html = f'<div class="titled">{heading(count)}{own}</div>'
    html += _earlier(view, board) + _rows(board, overview, picking)
    if picking:
        html += cautions(common.columns(workshop, board, board.shortlist))
    live.show("stage", html, handlers)
    found = cache.consensus(workshop, board) if tools.named(board.topic.tool).merges else None
    if found and found.model and board.edition == workshop.current(board.topic.tool):
        _merging(chair, view, board, found)
