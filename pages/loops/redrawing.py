"""The one way in which a page changes the drawing, so that whatever names a part follows it."""

from baraza.engine.loops import Digraph
from baraza.engine.loops.formats.reopening import Opened, laid_over
from baraza.engine.loops.renaming import part_names, under_new_names
from baraza.engine.loops.scenario import redrawn
from baraza.engine.values import ByName, Signed, Value
from baraza.figures.loops.changes import changes
from baraza.language import _
from baraza.pages import widgets
from baraza.pages.loops.answering import LoopsSession

HELD = "held"  # the note


class Held(Value):
    """The values at which a fuzzy cognitive map holds some parts."""

    levels: ByName[Signed]


def redraw(work: LoopsSession, drawing: Digraph) -> None:
    """Replace the drawing, and carry the scenario and the held values over to its parts."""
    before = work.scenario.drawn(work.model)
    work.set(redrawn(work.scenario, drawing, before))
    held = work.noted(HELD, Held)
    if held:
        work.note(HELD, Held(levels=under_new_names(held.levels, part_names(before, drawing))))


def _has_own_drawing(work: LoopsSession) -> bool:
    """Return whether the drawing is more than an untouched example, of which nothing goes into somebody's own map."""
    return work.shown_model != work.model or not work.model.example


def preview_changes(work: LoopsSession, opened: Opened) -> None:
    if _has_own_drawing(work):
        present = work.shown_model
        lines = changes(present, work.scenario, laid_over(opened, present))
        widgets.show_sections({_("What will change"): lines or [_("The links are the same.")]})


def open_over(work: LoopsSession, opened: Opened) -> None:
    """The pushes, the goal and the observations stay, as far as the file has their parts."""
    if not _has_own_drawing(work):
        work.note(HELD, None)
        work.load(opened.digraph)
        return
    redraw(work, laid_over(opened, work.shown_model))
    work.load(work.shown_model, work.scenario.replace(drawing=None))
