"""What pushes what?"""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from baraza.engine.loops import Digraph, states
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.scenario import Scenario, redrawn
from baraza.engine.loops.studies.prediction import deciding_link, main_paths
from baraza.figures.loops import analysis_charts, words
from baraza.language import _, namer
from baraza.pages import cache, widgets
from baraza.pages.loops import analyse, drawing_setup, editor, stability
from baraza.pages.work import Work, open_work
from baraza.pages.workshop import proposing
from baraza.tools.loops import TOOL

LoopWork = Work[Digraph, Scenario]
QUICK_STATES = 14  # variables


def show() -> None:
    work = open_work(TOOL)
    drawn, outcome = work.scenario.drawn(work.model), None
    labels = words.labels_of(drawn)
    st.title(question := TOOL.words().question)
    left, right = st.columns([2, 3], gap="large")
    with left:
        _controls(work, drawn)
        with widgets.explaining():
            if drawn.variables:
                outcome = cache.outcome(work.tool, work.model, work.scenario)
                widgets.show_answer(answer := words.answer(labels, work.scenario.pushes, outcome))
    with right:
        responses = outcome and outcome.responses
        marks = {} if responses is None else words.marks(responses, work.scenario.pushes)
        editor.show(drawn, marks, lambda changed: work.set(redrawn(work.scenario, changed)))
        if outcome:
            with widgets.explaining():
                _why(work, outcome, editor.selected(drawn))
                _how_sure(work, outcome, answer.certainty)
    proposing.show(work, question)
    widgets.fold(_("What would steady it?"), "loops-steady", {"": stability.diagnosis}, work)
    drawing_setup.show(work)
    analyse.show(work)


def _controls(work: LoopWork, drawn: Digraph) -> None:
    models = {key: namer(example())(example().name) for key, example in TOOL.examples.items()}
    current = TOOL.model_id(work.model)
    widgets.choose(
        _("Model"),
        "loops-model",
        {current: work.model.name} | models if current not in models else models,
        current,
        lambda key: work.load(TOOL.examples[key]()),
    )
    if not drawn.variables:
        st.write(_("Name the parts of your system below the empty page, then draw what affects what."))
        return

    def push(sign: int, names: list[str]) -> None:
        work.change(
            pushes={name: way for name, way in work.scenario.pushes.items() if way != sign} | dict.fromkeys(names, sign)
        )

    with st.container(horizontal=True):
        for sign, label in ((1, _("Push up")), (-1, _("Push down"))):
            pushed = [name for name, way in work.scenario.pushes.items() if way == sign]
            widgets.choose_many(
                label, f"loops-push{sign}", words.labels_of(drawn), pushed, partial(push, sign), most_pills=0
            )
    if drawn.measures:
        widgets.choose_many(
            _("Measures"),
            "loops-measures",
            words.measure_labels(drawn),
            work.scenario.measures,
            work.setter("measures"),
        )


def _why(work: LoopWork, outcome: Outcome, name: str | None) -> None:
    if outcome.responses is None:
        return
    if not name:
        widgets.note(_("Tap a part to see why it responds as it does."))
        return
    labels, pushes = words.labels_of(work.scenario.drawn(work.model)), work.scenario.pushes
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
    if decider := deciding_link(outcome.draws, pushes, name):
        st.markdown(widgets.plain(words.decider_sentence(decider, labels)))
    elif mark["tone"] == "unclear":
        widgets.note(_("No single link decides it."))


def _how_sure(work: LoopWork, outcome: Outcome, lines: Sequence[str]) -> None:
    managed = work.scenario.managed(work.model)
    st.header(_("How sure is this?"))
    if len(managed.names) <= QUICK_STATES and managed.unknown.diagonal().any():
        lines = [*lines, words.states_sentence(cache.by_size(states, managed))]
    widgets.show_list(lines)
    if outcome.responses is not None:
        widgets.chart(
            analysis_charts.response_shares(outcome.responses, words.labels_of(work.scenario.drawn(work.model))),
            "loops-shares",
        )
