"""What pushes what?"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from baraza.engine.errors import BarazaError
from baraza.engine.loops import states
from baraza.engine.loops.examples import MADE_UP, blank
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.studies.prediction import deciding_link, main_paths
from baraza.figures import kit
from baraza.figures.answer import Line
from baraza.figures.loops import analysis_charts, words
from baraza.language import _, namer, worded
from baraza.pages import cache, live, views, widgets
from baraza.pages.loops import analyse, answering, drawing_setup, editor, questions
from baraza.pages.loops.answering import LoopsSession
from baraza.pages.places import examples
from baraza.tools.loops import TOOL

QUICK_STATES = 14  # variables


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
    return words.lines(labels, outcome), " ".join(filter(None, [supposed, assumed, caution]))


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
    if current == "reef":
        lesson = _("Sharks eat rabbitfish, yet fewer sharks mean fewer rabbitfish: they also kept the groupers down.")
        html += kit.paragraphs([lesson])
    live.show("title", html, {"model": partial(examples.open_example, work)})


def _simple(work: LoopsSession) -> None:
    """Show the simple view: the questions beside the drawing, and the paths to the part that is selected."""
    drawn = work.scenario.drawn(work.model)
    _title(work)
    # On a blank page the drawing comes first, or on a phone each new part would push it down.
    if work.model.variables:
        controls, paper = st.columns([2, 3], gap="medium")
    else:
        paper, controls = st.columns([3, 2], gap="medium")
    with controls:
        outcome = None
        if drawn.variables:
            with suppress(BarazaError):  # the pinned answer says why there is none
                outcome = answering.outcome(work)
        marks = words.marks(outcome.responses if outcome else None, work.scenario.pushes)
        answering.offer(work)
        questions.show(work, outcome, marks)
    with paper:
        editor.show(work, marks, questions.chosen_loop(drawn))
        selected = editor.selected(drawn)
        if outcome and selected:
            _paths(work, outcome, selected)


def _paths(work: LoopsSession, outcome: Outcome, name: str) -> None:
    """Why one part responds as it does: its main paths, and the link that would be worth measuring."""
    if outcome.responses is None:
        return
    labels = words.labels_of(work.scenario.drawn(work.model))
    pushes = work.scenario.pushes
    mark = words.marks(outcome.responses, pushes)[name]
    st.subheader(widgets.plain(f"{labels[name]}: {mark['words']}"))
    paths = main_paths(outcome.draws, pushes, name)
    widgets.show_list([words.path_sentence(path, labels) for path in paths] or [_("No path carries the push to it.")])
    if paths:
        widgets.note(
            _(
                "The strongest of the shortest paths, with each one's share. Loops elsewhere can weaken a path, or "
                "turn it round."
            )
        )
    decider = deciding_link(outcome.draws, pushes, name)
    if decider:
        st.markdown(widgets.plain(words.decider_sentence(decider, labels)))
    elif mark["tone"] == "unclear":
        widgets.note(_("No single link decides it."))


def _why(work: LoopsSession) -> None:
    """Show the reasons behind the answer, with a chart of how often each part rises and falls."""
    labels = words.labels_of(work.scenario.drawn(work.model))
    managed = work.scenario.managed(work.model)
    if not labels:
        return
    outcome = answering.outcome(work)
    answer = words.answer(labels, work.scenario.pushes, outcome)
    if len(managed.names) <= QUICK_STATES and managed.unknown.diagonal().any():
        answer = replace(answer, certainty=[*answer.certainty, words.states_sentence(cache.by_size(states, managed))])
    widgets.show_reasons(answer)
    if outcome.responses is not None:
        widgets.chart(analysis_charts.response_shares(outcome.responses, labels), "loops-shares")
        widgets.note(_("Tap a part to see why it responds as it does."))


PAGE = views.ToolPage(TOOL, _answer, _simple, _why, analyse.parts, drawing_setup.steps)
