"""A participant's screen in each stage, and in a room without stages."""

from collections.abc import Sequence
from html import escape
from importlib import import_module

import streamlit as st

from baraza import tools
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.meeting import comparison
from baraza.figures.meeting.comparison import Choice
from baraza.figures.pictures import picture_html
from baraza.language import _, joined
from baraza.pages import cache, home, live, session, shared_results, views, widgets
from baraza.pages.places.autosave import work_of
from baraza.pages.workshop import common, proposing
from baraza.pages.workshop.common import heading
from baraza.workshop import agenda
from baraza.workshop.agenda import Board
from baraza.workshop.participant import Participant, View
from baraza.workshop.records import TODAY, Poll
from baraza.workshop.showing import choices, results

MOST_PICTURES, LISTED = 12, 12


def _own(view: View, board: Board) -> str | None:
    return view.own(board.topic.tool, tools.named(board.topic.tool).stakes(board.edition.model).names)


def _tappable(action: kit.Action, pressed: bool) -> kit.Html:
    return f'<button type="button" class="entry" {kit.does(action)} aria-pressed="{str(pressed).lower()}">'


def _asking_own(view: View, board: Board, pictured: bool = False) -> kit.Html:
    stakes, own = tools.named(board.topic.tool).stakes(board.edition.model), _own(view, board)
    if not stakes.names:
        return ""
    if not pictured or not stakes.pictures or len(stakes.names) > MOST_PICTURES:
        return kit.buttons(
            kit.select(stakes.question, ["mine", board.topic.tool], {"": stakes.question, **stakes.names}, own or ""),
            kind="mine",
        )
    each = (
        _tappable(["mine", board.topic.tool, key], key == own)
        + f"{picture_html(stakes.pictures[key])}<b>{escape(name)}</b></button>"
        for key, name in stakes.names.items()
    )
    return f'{heading(stakes.question)}<div class="pictured">{"".join(each)}</div>'


def _pinned(strong: str, rest: str = "", actions: kit.Html = "") -> kit.Html:
    return kit.pinned([Line("plain", strong)], rest, actions)


def _join(view: View, board: Board) -> kit.Html:
    waiting = _pinned("✓ " + _("You are in, {name}.", name=view.me.nickname), _("This screen moves on by itself."))
    return waiting + heading(view.workshop.about.question, 1) + _asking_own(view, board, pictured=True)


def _today(view: View, board: Board) -> kit.Html:
    mine = view.me.opinions.get(board.key)
    answers = (kit.button(name, ["judge", key], pressed=key == mine) for key, name in common.opinion_names().items())
    asking = _pinned(_("Does this look right?"), actions=kit.buttons(*answers, kind="thirds"))
    return (
        asking
        + heading(_("Today, as the model has it"), 1)
        + common.today_html(board)
        + common.today_footing(view.workshop, board)
    )


def _listed(view: View, board: Board, each: Sequence[Choice], tags: Sequence[tuple[str, str]] = ()) -> kit.Html:
    """`tags` has what opens and closes each entry."""
    caption, entries = comparison.entries(each, _own(view, board))
    tags = tags or [('<div class="entry">', "</div>")] * len(each)
    html = "".join(opening + entry + closing for entry, (opening, closing) in zip(entries, tags, strict=True))
    head = f'<p class="caption">{escape(caption)}</p>' if caption else _asking_own(view, board)
    return f'{head}<div class="entries">{html}</div>{comparison.footing(each)}' + _asking_own(view, board) * bool(
        caption
    )


def _compare(view: View, board: Board) -> kit.Html:
    left_out = [str(x.number) for x in board.ideas if view.me.number in x.senders and x not in board.shortlist]
    told = kit.notice(_("Not on the shortlist, of yours: {numbers}.", numbers=joined(left_out))) if left_out else ""
    listed = _listed(view, board, common.columns(view.workshop, board, board.shortlist))
    return heading(_("What each choice means for you"), 1) + listed + told


def _ballot(view: View, board: Board, poll: Poll) -> kit.Html:
    marks, each = view.my_marks, common.columns(view.workshop, board, choices.on_ballot(view.workshop, poll))
    tags = []
    for choice in each:
        marked = choice.number in (marks or ())
        action = (
            ["mark", poll.number, choice.number, not marked] if poll.consent else ["vote", poll.number, choice.number]
        )
        tags.append(
            (
                _tappable(action, marked),
                f'<span class="tick{" several" * poll.consent}" aria-hidden="true"></span></button>',
            )
        )
    named = joined([_("today") if x == TODAY else str(x) for x in marks or ()], len(poll.choices))
    if view.my_ballot_is_withdrawn:
        status = _pinned(
            "⚠ " + _("What you chose was taken off the ballot. Vote again."), _("Nobody is shown how you voted.")
        )
    elif marks is None:
        status = _pinned(
            _("The vote began again. Vote once more.") if poll.restarted else _("You have not voted yet."),
            _("Nobody is shown how you voted."),
        )
    else:
        said = (
            _("You could live with: {choices}.", choices=named or _("none of these"))
            if poll.consent
            else _("You chose {choice}.", choice=named)
        )
        status = _pinned("✓ " + said, _("You can change it until the vote closes."))
    none = kit.buttons(kit.button(_("None of these"), ["none", poll.number], pressed=marks == ()), kind="after")
    late = "".join(
        kit.notice(proposing.too_late(x.number)) for x in agenda.too_late(view.workshop) if view.me.number in x.senders
    )
    return (
        status
        + heading(results.vote_question(poll.consent), 1)
        + late
        + "".join(map(kit.notice, common.taken_off(view.workshop, poll)))
        + _listed(view, board, each, tags)
        + none * poll.consent
    )


def _result(view: View, board: Board) -> kit.Html:
    outcome = results.outcome_html(view.workshop, cache.brief)
    return outcome + common.today_footing(view.workshop, board)


def _vote(view: View, board: Board) -> kit.Html:
    if view.workshop.open_poll:
        return _ballot(view, board, view.workshop.open_poll)
    votes = agenda.votes_on(view.workshop, board.topic)
    if votes:
        return heading(_("This vote is closed."), 1) + results.vote_html(view.workshop, votes[-1], cache.brief)
    return _pinned(_("The vote is not open yet."), _("This screen moves on by itself.")) + _compare(view, board)


def _agree(view: View, board: Board) -> kit.Html:
    return heading(view.workshop.about.question, 1) + _result(view, board)


def _without_stages(view: View, board: Board) -> kit.Html:
    if poll := view.workshop.open_poll:
        return _ballot(view, board, poll)
    tiles = "".join(
        kit.tile(
            home.picture(tool.name),
            tool.words().question,
            [tool.words().summary],
            kit.link(_("Open {tool}", tool=tool.words().title), tool.name, kind="pill primary"),
        )
        for tool in session.offered_tools(view)
    )
    hint = kit.notice(_("Try a tool, and send your plan to the wall."), kit.link(_("Proposals"), "wall", kind="pill"))
    about = view.workshop.about
    result = _result(view, board) if view.workshop.polls or about.agreements or about.actions else ""
    return heading(about.question, 1) + result + f'{hint}<div class="tiles">{tiles}</div>'


def _foot(seat: Participant, view: View) -> kit.Html:
    files = shared_results.report_links(seat) if view.workshop.about.stage in (None, "agree") else []
    warning = kit.note(_("Leaving withdraws your vote. This browser keeps its seat."))
    leave = kit.buttons(kit.button(_("Leave this workshop"), ["leave"]))
    return (
        kit.buttons(*files, kind="after")
        + f'<details class="aside"><summary>{escape(_("Leave"))}</summary>{warning}{leave}</details>'
    )


def _handlers(seat: Participant) -> live.Handlers:
    def mark(poll: int, choice: int, wanted: bool) -> None:
        seat.vote(poll, (set(seat.view().my_marks or ()) - {choice}) | ({choice} if wanted else set()))

    def leave() -> None:
        seat.leave(session.browser())
        session.sit("")

    return {
        "mine": seat.say_mine,
        "judge": seat.judge_today,
        "vote": seat.vote,
        "mark": mark,
        "none": lambda poll: seat.vote(poll, ()),
        "leave": leave,
    }


def show(seat: Participant, view: View) -> None:
    stage = view.workshop.about.stage
    if stage == "try":
        page = import_module(f"baraza.pages.{agenda.chosen_topic(view.workshop).tool}.page").PAGE
        views.show(page, views.SIMPLE, linked=False)
        return
    if (tool := st.session_state.get("sending")) in tools.NAMES:  # Send was tapped as the room moved on
        live.guarded(proposing.send_if_asked, work_of(tools.named(tool)), view)()
        view = seat.view()
    board, poll = agenda.current_board(view.workshop), view.workshop.open_poll
    screens = {"join": _join, "today": _today, "vote": _vote, "agree": _agree, None: _without_stages}
    html = screens.get(stage, _compare)(view, board)
    html = f'<div class="phone" data-part="{stage}-{bool(poll)}">{html}{_foot(seat, view)}</div>'
    live.show("phone", html, _handlers(seat))
    widgets.show_refusal()


def proposals(seat: Participant, view: View) -> None:
    """In place of the wall, which a phone is too narrow for."""
    workshop, html = view.workshop, heading(_("Proposals"), 1)
    everything, boards = (
        st.session_state.get("all-proposals"),
        [x for x in agenda.boards(workshop) if workshop.offers(x.topic.tool)],
    )
    for board in boards:
        each = common.columns(workshop, board, board.ideas[::-1][: None if everything else LISTED])
        tags = [
            (
                '<div class="entry wraps">',
                f'<span class="titled"><small>{escape(x.byline)}</small>'
                + kit.button(_("Build on it"), ["build", x.number], kind="quiet") * bool(x.number)
                + "</span></div>",
            )
            for x in each
        ]
        html += heading(choices.board_name(workshop, board)) + _listed(view, board, each, tags)
    if not everything and any(len(board.ideas) > LISTED for board in boards):
        html += kit.buttons(kit.button(_("Show the earlier proposals too"), ["all"]), kind="after")

    def build(number: int) -> None:
        for proposal in (each for board in boards for each in board.proposals if each.number == number):
            edition = workshop.edition(proposal.edition)
            work_of(tools.named(edition.tool)).visit(edition.model, workshop.scenario(proposal))
            live.go(edition.tool)

    handlers: live.Handlers = {"build": build, "all": lambda: st.session_state.update({"all-proposals": True})}
    empty = kit.note(_("No proposals yet.")) * (not boards)
    live.show("proposals", f'<div class="phone">{html}{empty}</div>', {**_handlers(seat), **handlers})
    widgets.show_refusal()
