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
from baraza.pages.workshop import common, fitting, phone
from baraza.pages.workshop.common import heading
from baraza.workshop import agenda
from baraza.workshop.agenda import FIT_THE_WALL, Board
from baraza.workshop.participant import Participant, View
from baraza.workshop.showing import choices, results

CARDS, CHIPS, MOST_LINES = 9, 44, 9
# The column beside a merged map, in rows of type and the letters in each. A heading and a gap are so many rows high.
ROWS, LETTERS, HEADING_ROWS, GAP_ROWS = 23, 48, 2, 0.5
LINES_A_SECTION = 4  # after the first


def bar(view: View) -> kit.Html:
    stage, seat = view.workshop.about.stage, session.seat()
    stages = "".join(
        f"<li{' aria-current=step' * (each == stage)}>{escape(name)}</li>"
        for each, name in common.stage_names().items()
    )
    code = f" · {escape(_('code'))} <b>{view.code}</b>" * view.workshop.about.door_open
    who = escape(common.here(seat.present() if seat else ()))
    return f'<ol class="stages">{stages}</ol>' * bool(stage) + f'<span class="who">{who}{code}</span>'


def _title(text: str, aside: str = "") -> kit.Html:
    return f'<div class="titled">{heading(text, 1)}<b>{escape(aside)}</b></div>'


def _join(seat: Participant, view: View) -> kit.Html:
    people = seat.present()
    beside = heading(view.workshop.about.question, 1) + heading(common.here(people)) + common.names_html(people)
    return f'<div class="joining">{common.invitation_html(view)}<div class="beside">{beside}</div></div>'


def _today(view: View, board: Board) -> kit.Html:
    title = _title(_("Today, as the model has it"), _("Does this look right?"))
    return (
        title
        + common.today_html(board, wide=True)
        + common.opinions_html(view.workshop, board)
        + common.today_footing(view.workshop, board)
    )


def _arriving(view: View, board: Board) -> kit.Html:
    """The latest as cards, and the others by their numbers."""
    latest = sorted(board.ideas, key=lambda idea: -idea.proposals[-1].number)
    each, cards = common.columns(view.workshop, board, latest[:CARDS]), ""
    for choice in each[1:]:
        said = [(x.tone, f"{MARKS[x.tone]} {x.strong or x.rest}".strip()) for x in choice.brief.lines]
        lines = "".join(f'<span class="{tone}">{escape(text)}</span>' for tone, text in said)
        named = f"<strong>{escape(choice.name)}</strong><small>{escape(choice.byline)}</small>"
        cards += f'<div class="entry">{comparison.badge(choice.number)}<span class="said">{named}{lines}</span></div>'
    chips = "".join(comparison.badge(idea.number) for idea in latest[CARDS : CARDS + CHIPS]) + "…" * (
        len(latest) > CARDS + CHIPS
    )
    title = _title(view.workshop.about.question, f"{common.idea_count(board)} · {each[0].brief.when}")
    footing = comparison.footing(each, 120, basis="")
    return f'{title}<div class="cards">{cards}</div><p class="chips earlier">{chips}</p>{footing}'


def _comparison(seat: Participant, view: View, board: Board) -> kit.Html:
    workshop, poll, marked = view.workshop, view.workshop.running_poll, []
    title, ideas = _title(workshop.about.question, common.idea_count(board)), list(board.shortlist)
    if poll:
        asking = " ".join(common.taken_off(workshop, poll)[-1:]) or results.vote_question(poll.consent)
        title = _title(asking, common.turnout(view, seat.present()))
        ideas = choices.compared(workshop, poll)
    elif workshop.about.stage == "try":
        ideas = list(board.ideas)
    elif not workshop.about.stage and not workshop.about.shortlist and (voted := agenda.last_poll(workshop, board)):
        ideas, marked = choices.compared(workshop, voted), voted.winners
    each = common.columns(workshop, board, ideas)
    waiting = "" if ideas else kit.notice(_("Try a choice on your phone, and send it to the wall."))
    return title + comparison.table(each, marked, _("Most votes")) + comparison.footing(each) + waiting


def _trade_off(view: View, board: Board) -> kit.Html:
    overview = shared_results.overview(view.workshop, board)
    each = overview.choices
    chart = overview.chart
    return chart and _title(
        _("The trade-off"), f"{common.idea_count(board)} · {each[0].brief.when}"
    ) + chart + comparison.footing(each, 120, basis="")


def _sections(found: Consensus) -> kit.Html:
    """As much as fits, in the tool's own order. The first section may take all the room."""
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
    workshop = view.workshop
    if workshop.about.stage == "vote":
        outcome = results.vote_html(workshop, agenda.votes_on(workshop, board.topic)[-1], cache.brief)
    else:
        outcome = results.outcome_html(workshop, cache.brief)
    aside = _("The vote is still open.") if workshop.open_poll else ""
    footing = common.today_footing(workshop, board)
    return _title(workshop.about.question, aside) + f'<div class="outcome">{outcome}</div>' + footing


def _panel(view: View, board: Board) -> str:
    about = view.workshop.about
    if view.workshop.running_poll:
        return "comparison"
    if about.stage is None:
        return about.panel if board.proposals or about.panel == "result" else "join"
    if about.stage == "compare":
        return about.panel if about.panel in ("trade-off", "agreeing") else "comparison"
    if about.stage == "vote":
        return "result" if agenda.votes_on(view.workshop, board.topic) else "comparison"
    return {"agree": "result"}.get(about.stage, about.stage)


def show() -> None:
    view, seat = st.session_state["room"], session.seat()
    if not view or not seat:
        live.leave_for("room")
        return
    if not view.facilitates:
        phone.proposals(seat, view)
        return
    panel = _panel(view, board := agenda.current_board(view.workshop))
    merging = panel == "try" and tools.named(board.topic.tool).merges
    found = cache.consensus(view.workshop, board) if merging or panel == "agreeing" else None
    found = found if found and (panel == "agreeing" or found.picture) else None  # a merged map says more than its parts
    if found:
        html = _agreeing(found)
    elif panel == "try" and len(board.ideas) > FIT_THE_WALL:
        html = _arriving(view, board)
    else:
        shows = {
            "join": lambda: _join(seat, view),
            "today": lambda: _today(view, board),
            "trade-off": lambda: _trade_off(view, board),
            "result": lambda: _result(view, board),
        }
        html = shows.get(panel, str)() or _comparison(seat, view, board)
    live.show("wall", f'<div class="wall{" short" * bool(found and found.chart)}">{html}</div>')
    if panel == "result":
        fitting.keep_in_sight()
    if found and found.chart:
        figure, axes = (
            go.Figure(found.chart.to_dict()).update_layout(height=440),
            {"tickfont_size": 20, "title_font_size": 20},
        )
        widgets.chart(figure.update_xaxes(**axes).update_yaxes(**axes), "consensus")
