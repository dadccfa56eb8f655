"""The projector's view. It follows the stages, and has no controls."""

import math
from html import escape

import plotly.graph_objects as go
import streamlit as st

from baraza import tools
from baraza.figures import kit
from baraza.figures.answer import MARKS, list_html
from baraza.figures.charts import svg_source
from baraza.figures.meeting import comparison
from baraza.figures.summary import Consensus
from baraza.language import _
from baraza.pages import cache, live, session, shared_results, widgets
from baraza.pages.workshop import common, fitting, looking_back, merged_map, phone
from baraza.pages.workshop.common import heading
from baraza.workshop import agenda
from baraza.workshop.agenda import FIT_THE_WALL, Board
from baraza.workshop.participant import Participant, View
from baraza.workshop.showing import choices, results

CARDS = 9  # the latest proposals, shown in full
CHIPS = 44  # earlier ones, shown by their numbers
MOST_LINES = 9
SHORT_FOOTING = 120  # letters of cautions
# The column beside a merged map, in rows of type and the letters in each. A heading and a gap are so many rows high.
ROWS = 23
LETTERS = 48
HEADING_ROWS = 2
GAP_ROWS = 0.5
LINES_A_SECTION = 4  # after the first


def bar(view: View) -> kit.Html:
    """Return the head of the wall: the stages, how many are in, and the room's code."""
    about = view.workshop.about
    seat = session.seat()
    who = escape(common.here(seat.present() if seat else ()))
    if about.door_open:
        who += f" · {escape(_('code'))} <b>{view.code}</b>"
    html = f'<span class="who">{who}</span>'
    if not about.stage:
        return html
    stages = "".join(
        f"<li{common.current_step(stage == about.stage)}>{escape(name)}</li>"
        for stage, name in common.stages_of(view.workshop).items()
    )
    return f'<ol class="stages">{stages}</ol>{html}'


def _title(text: str, aside: str = "") -> kit.Html:
    return f'<div class="titled">{heading(text, 1)}<b>{escape(aside)}</b></div>'


def _join(seat: Participant, view: View) -> kit.Html:
    people = seat.present()
    beside = heading(view.workshop.about.question, 1) + heading(common.here(people)) + common.names_html(people)
    return f'<div class="joining">{common.invitation_html(view)}<div class="beside">{beside}</div></div>'


def _today(view: View, board: Board) -> kit.Html:
    title = _title(" · ".join(filter(None, common.today_title(board))), _("Does this look right?"))
    return (
        title
        + common.today_html(board, wide=True)
        + common.opinions_html(view.workshop, board)
        + common.today_footing(view.workshop, board)
    )


def _card(choice: comparison.Choice, name: str) -> kit.Html:
    html = f"<strong>{escape(name)}</strong><small>{escape(choice.byline)}</small>"
    for line in choice.brief.lines:
        text = f"{MARKS[line.tone]} {line.strong or line.rest}".strip()
        html += f'<span class="{line.tone}">{escape(text)}</span>'
    return f'<div class="entry">{comparison.badge(choice.number)}<span class="said">{html}</span></div>'


def _arriving(view: View, board: Board) -> kit.Html:
    """Return the latest proposals as cards, and the others by their numbers."""
    newest_first = sorted(board.ideas, key=lambda idea: -idea.proposals[-1].number)
    columns = common.columns(view.workshop, board, newest_first[:CARDS])
    today, *latest = columns
    cards = "".join(map(_card, latest, comparison.told_apart([choice.name for choice in latest])))
    earlier = newest_first[CARDS:]
    chips = "".join(comparison.badge(idea.number) for idea in earlier[:CHIPS])
    if len(earlier) > CHIPS:
        chips += "…"
    title = _title(view.workshop.about.question, f"{common.idea_count(board)} · {today.brief.when}")
    footing = comparison.footing(columns, SHORT_FOOTING, basis="")
    return f'{title}<div class="cards">{cards}</div><p class="chips earlier">{chips}</p>{footing}'


def _comparison(seat: Participant, view: View, board: Board) -> kit.Html:
    """Return the ballot, the proposals or the shortlist beside today, as the room's stage calls for."""
    workshop = view.workshop
    poll = workshop.running_poll
    title = _title(workshop.about.question, common.idea_count(board))
    ideas = list(board.shortlist)
    winners = []
    if poll:
        taken_off = common.taken_off(workshop, poll)
        asking = taken_off[-1] if taken_off else results.vote_question(poll.consent)
        title = _title(asking, common.turnout(view, seat.present()))
        ideas = choices.compared(workshop, poll)
    elif workshop.about.stage == "try":
        ideas = list(board.ideas)
    elif not workshop.about.stage and not workshop.about.shortlist:
        counted = agenda.last_poll(workshop, board)
        if counted:
            ideas = choices.compared(workshop, counted)
            winners = counted.winners
    columns = common.columns(workshop, board, ideas)
    waiting = "" if ideas else kit.notice(_("Try a choice on your phone, and send it to the wall."))
    picked = workshop.stakes_in(board.topic.tool)
    return title + comparison.table(columns, winners, _("Most votes"), picked) + comparison.footing(columns) + waiting


def _trade_off(view: View, board: Board) -> kit.Html:
    """Return the chart of all proposals, or nothing if this board has none."""
    overview = shared_results.overview(view.workshop, board)
    if not overview.chart:
        return ""
    today = overview.choices[0]
    title = _title(_("The trade-off"), f"{common.idea_count(board)} · {today.brief.when}")
    return title + overview.chart + comparison.footing(overview.choices, SHORT_FOOTING, basis="")


def _sections(found: Consensus) -> kit.Html:
    """Return as many lines of the consensus as fit the wall, in the tool's own order.

    The first section may take all the room.
    """
    sections = dict(found.sections)
    if found.lines:
        sections[_("What people chose")] = found.lines
    html = ""
    room = float(ROWS)
    left_out = False
    for position, (title, lines) in enumerate(sections.items()):
        shown: list[str] = []
        for line in lines if position == 0 else lines[:LINES_A_SECTION]:
            rows = math.ceil(len(line) / LETTERS) + GAP_ROWS + (0 if shown else HEADING_ROWS)
            if rows > room and (shown or html):
                break
            room -= rows
            shown.append(line)
        if shown:
            html += heading(title) + list_html(shown)
        left_out = left_out or len(shown) < len(lines)
    if left_out:
        html += kit.note(_("The facilitator has the rest."))
    return html


def _agreeing(found: Consensus) -> kit.Html:
    text = _sections(found) if found.sections else list_html(found.lines[:MOST_LINES])
    picture = f'<img alt="" src="{svg_source(found.picture)}">' if found.picture else ""
    title = _("Where people agree, and where not") if found.sections else _("Where people agree")
    return (
        _title(title, _("Each person's latest proposal counts once."))
        + f'<div class="present"><div>{text}</div>{picture}</div>'
    )


def _result(view: View, board: Board) -> kit.Html:
    """Return the last vote's result or, outside the stage Vote, all results and agreements."""
    workshop = view.workshop
    if workshop.about.stage == "vote":
        outcome = results.vote_html(workshop, agenda.votes_on(workshop, board.topic)[-1], cache.brief)
    else:
        outcome = results.outcome_html(workshop, cache.brief)
    aside = _("The vote is still open.") if workshop.open_poll else ""
    footing = common.today_footing(workshop, board)
    return _title(workshop.about.question, aside) + f'<div class="outcome">{outcome}</div>' + footing


def _panel(view: View, board: Board) -> str:
    """Return the name of what the wall shows now."""
    about = view.workshop.about
    if view.workshop.running_poll:
        return "comparison"
    if about.stage is None:
        return about.panel if board.proposals or about.panel == "result" else "join"
    if about.stage == "compare":
        return about.panel if about.panel in ("trade-off", "agreeing") else "comparison"
    if about.stage == "vote":
        return "result" if agenda.votes_on(view.workshop, board.topic) else "comparison"
    return "result" if about.stage == "agree" else about.stage


def _consensus_to_show(view: View, board: Board, panel: str) -> Consensus | None:
    if panel == "agreeing":
        return cache.consensus(view.workshop, board)
    if panel == "try" and tools.named(board.topic.tool).merges:
        consensus = cache.consensus(view.workshop, board)
        if consensus and consensus.picture:  # a merged map says more than its parts
            return consensus
    return None


def _panel_html(seat: Participant, view: View, board: Board, panel: str) -> kit.Html:
    match panel:
        case "join":
            return _join(seat, view)
        case "look-back":
            title, aside, page = looking_back.on_the_wall(view)
            return _title(title, aside) + page
        case "today":
            return _today(view, board)
        case "try" | "agreeing" if merged_map.is_newly_adopted(view.workshop, board):
            return _today(view, board)
        case "try" if len(board.ideas) > FIT_THE_WALL:
            return _arriving(view, board)
        case "trade-off":
            return _trade_off(view, board) or _comparison(seat, view, board)
        case "result":
            return _result(view, board)
    return _comparison(seat, view, board)


def show() -> None:
    """Show the wall's current panel. A participant gets the list of proposals, and anybody else the door."""
    view = st.session_state["room"]
    seat = session.seat()
    if not view or not seat:
        live.leave_for("room")
        return
    if not view.facilitates:
        phone.proposals(seat, view)
        return
    board = agenda.current_board(view.workshop)
    panel = _panel(view, board)
    consensus = _consensus_to_show(view, board, panel)
    html = _agreeing(consensus) if consensus else _panel_html(seat, view, board, panel)
    chart = consensus.chart if consensus else None
    kind = "wall short" if chart else "wall"
    live.show("wall", f'<div class="{kind}">{html}</div>')
    if panel == "result":
        fitting.keep_in_sight()
    if chart:
        large_type = {"tickfont_size": 20, "title_font_size": 20}
        figure = go.Figure(chart.to_dict()).update_layout(height=440)
        widgets.chart(figure.update_xaxes(**large_type).update_yaxes(**large_type), "consensus")
