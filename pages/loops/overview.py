"""The Overview of Loops: four linked charts."""

from baraza.engine.errors import NoAnswerError
from baraza.engine.loops.dynamics.cycles import feedback_loops
from baraza.engine.loops.model import require_variables
from baraza.engine.loops.studies.overview import loop_gains, loop_gains_in_any_draw, responses_to_each_push, steadiness
from baraza.figures.loops import words
from baraza.figures.loops.overview import grid, main_loops, paths, settling
from baraza.language import _
from baraza.pages import cache
from baraza.pages.analysis import cards
from baraza.pages.loops import answering
from baraza.pages.loops.answering import LoopsSession

MOST_LOOPS = 100


def show(work: LoopsSession) -> None:
    """Show the four charts. Where too few draws are stable, the direct links stand in for the pushes."""
    drawn = work.scenario.drawn(work.model)
    require_variables(drawn)
    answering.offer(work)
    try:
        outcome = answering.outcome(work)
    except NoAnswerError:  # the pinned answer says why there is none
        return
    draws = outcome.draws
    pushes = work.scenario.pushes
    labels = words.labels_of(drawn)
    chosen = cards.chosen(work, labels)

    tried = drawn.names
    if answering.is_large(work):
        tried = paths.parts_to_show(drawn, [*pushes, chosen] if chosen else [*pushes])
    steady = cache.once(steadiness, draws.digraph, draws.firmness, tried, work.scenario.seed)
    shown = [paths.card(drawn, pushes, outcome, chosen), settling.card(outcome, steady, labels, chosen)]
    loops, is_complete = cache.once(feedback_loops, drawn.structure, MOST_LOOPS)
    why_no_answers = ""
    if draws.refusal:
        why_no_answers = words.labelled(draws.refusal, labels)
        shown.insert(1, grid.links_card(drawn, labels, chosen))
        gains = loop_gains_in_any_draw(draws.digraph, loops, work.scenario.seed)
    else:
        gains = loop_gains(draws, loops)
        shown.insert(1, grid.card(responses_to_each_push(draws, pushes), labels, pushes, chosen))
    shown.append(main_loops.card(gains, is_complete, labels, chosen))
    cards.overview(work, shown, _("Follow a part"), labels, why_no_answers)
