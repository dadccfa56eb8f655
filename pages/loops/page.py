"""What pushes what?"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.loops.examples import MADE_UP, blank
from baraza.engine.loops.outcomes import Outcome
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.loops import explaining, words
from baraza.language import _, namer, worded
from baraza.pages import live, views
from baraza.pages.loops import analyse, answering, drawing_setup, editor, questions
from baraza.pages.loops.answering import LoopsSession
from baraza.pages.places import examples
from baraza.tools.loops import TOOL


def _answer(work: LoopsSession) -> tuple[Sequence[Line], str]:
    """The pinned answer: its lines, and the small print under them."""
    drawn = work.scenario.drawn(work.model)
    pushes = work.scenario.pushes
    if not drawn.variables:
        return [Line("plain", "", _("Name the parts of your system, then draw what affects what."))], ""
    labels = words.labels_of(drawn)
    supposed = _("Suppose {pushes}, for good.", pushes=words.push_words(pushes, labels)) if pushes else ""
    outcome = answering.outcome(work)
    caution = views.caution(work, bool(words.answer(labels, pushes, outcome).caveats))
    if MADE_UP in drawn.caveats:
        caution = worded(MADE_UP)
    elif outcome.draws.assumptions:
        caution = ""
    assumed = words.assumption_in_short() if outcome.draws.assumptions else ""
    small_print = [supposed, assumed, words.way_out(outcome.draws, labels), caution]
    return words.lines(labels, outcome), " ".join(filter(None, small_print))


def _title(work: LoopsSession) -> None:
    """Show the heading and, unless a facilitator leads, the list of drawings to open."""
    shown = work.shown_model
    current = TOOL.model_id(shown)
    models = {key: examples.title(example()) for key, example in TOOL.examples.items()}
    models[examples.BLANK] = namer(blank())(blank().name)
    if current not in models:
        models = {current: "✎ " + namer(shown)(shown.name)} | models
    room = st.session_state["room"]
    choice = "" if room and room.is_led else kit.select(_("Model"), ["model"], models, current)
    html = f'<div class="titled"><h1>{escape(TOOL.words().question)}</h1>{choice}</div>'
    live.show("title", html, {"model": partial(examples.open_example, work)})


def _questions(work: LoopsSession) -> Outcome | None:
    """Show the pushes, the goal and the loops. Return the outcome, if there is one."""
    outcome = None
    if work.scenario.drawn(work.model).variables:
        with suppress(BarazaError):  # the pinned answer says why there is none
            outcome = answering.outcome(work)
    questions.show(work, outcome, words.marks(outcome.responses if outcome else None, work.scenario.pushes))
    return outcome


def _simple(work: LoopsSession) -> None:
    """Show the simple view: the drawing, which explains the part that is tapped, and the questions beside it."""
    drawn = work.scenario.drawn(work.model)
    _title(work)
    paper, controls = st.columns([3, 2], gap="medium")
    with controls:
        answering.offer(work)
        outcome = _questions(work)
    with paper:
        selected = editor.selected(drawn)
        explanation = None
        if outcome and outcome.responses and selected:
            explanation = explaining.of_part(selected, drawn, work.scenario.pushes, outcome)
        marks = words.marks(outcome.responses if outcome else None, work.scenario.pushes)
        editor.show(work, marks, questions.chosen_loop(drawn), explanation)


def _why(work: LoopsSession) -> None:
    """Show what rises and what falls, the cause in one sentence, and how sure it is."""
    drawn = work.scenario.drawn(work.model)
    if not drawn.variables:
        return
    st.html(explaining.why_html(drawn, work.scenario.pushes, answering.outcome(work)))


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.sections, drawing_setup.steps, controls=_questions)
