"""A drawing's outcome: at once, or for a very large one as a job that can be stopped."""

import streamlit as st

from baraza.engine.errors import NoAnswerError, say
from baraza.engine.loops import Digraph
from baraza.engine.loops.dynamics.draws import draw_anyway
from baraza.engine.loops.model import MOST_EXACT
from baraza.engine.loops.outcomes import Outcome, evaluate, to_draw
from baraza.engine.loops.scenario import Scenario
from baraza.language import _
from baraza.pages import cache, jobs
from baraza.pages.tool_session import ToolSession

LoopsSession = ToolSession[Digraph, Scenario]
JOB = "large-map"


def is_large(work: LoopsSession) -> bool:
    return len(work.scenario.drawn(work.model).variables) > MOST_EXACT


def outcome(work: LoopsSession) -> Outcome:
    """Return the scenario's outcome. For a large drawing, raise `NoAnswerError` until its job has run."""
    if not is_large(work):
        return cache.outcome(work.tool, work.model, work.scenario)
    draws = jobs.result(JOB, *to_draw(work.model, work.scenario))
    if not draws:
        raise NoAnswerError(say("This map is large. Under Try, press “Work it out”."))
    return evaluate(work.model, work.scenario, lambda *asked: draws)


def offer(work: LoopsSession) -> None:
    """Show the button that starts the job, if the drawing is large."""
    with st.container():
        if is_large(work):
            jobs.run(_("Work it out"), JOB, draw_anyway, *to_draw(work.model, work.scenario))
