"""The run of edits that the editor's ↶ may take back.

The browser holds the earlier drawings, under this history's key. Whatever else changes the drawing, such as another
place, another model, a table or another device, begins a new history. The browser then forgets its steps, and an edit
that was made under an old key is not taken.
"""

import secrets
from dataclasses import dataclass, field

import streamlit as st

from baraza.engine.loops import Digraph
from baraza.engine.loops.renaming import part_names, under_new_names
from baraza.engine.loops.scenario import Scenario, carried, with_choices_of
from baraza.pages.loops.answering import LoopsSession
from baraza.pages.loops.redrawing import HELD, Held, redraw

SLOT = "loops-history"


@dataclass(frozen=True)
class _Removal:
    """How things stood just before a part was removed."""

    drawing: Digraph
    scenario: Scenario
    held: Held | None


@dataclass
class History:
    """One unbroken run of edits to a drawing, with what each removed part had, so that undo can restore it."""

    work: LoopsSession
    place: int | None
    drawing: Digraph  # as the editor left it
    key: str = field(default_factory=lambda: secrets.token_hex(8))
    removals: dict[str, _Removal] = field(default_factory=dict)  # by the removed part's identity

    def goes_on_in(self, work: LoopsSession) -> bool:
        """Return whether this is still the same work and drawing. The first edit of an example gives it a place."""
        if work is not self.work or self.place not in (None, work.place):
            return False
        return work.scenario.drawn(work.model) == self.drawing

    def take(self, drawing: Digraph, is_undo: bool) -> None:
        """Apply an edit. A part that undo or redo brings back has its push, goal, observations and held value again."""
        before = self.drawing
        names = part_names(before, drawing)
        standing = _Removal(before, self.work.scenario, self.work.noted(HELD, Held))
        redraw(self.work, drawing)
        self.drawing = drawing
        for part in before.variables:
            if part.name not in names:
                self.removals[part.identity] = standing
        for part in drawing.variables:
            if part.name not in names.values() and part.identity in self.removals:
                removal = self.removals.pop(part.identity)
                if is_undo:
                    self._bring_back(part.name, removal)

    def _bring_back(self, name: str, removal: _Removal) -> None:
        """Give a restored part the choices and the held value that it had before its removal."""
        names = part_names(removal.drawing, self.drawing)
        earlier = carried(removal.scenario, self.drawing, names, {})
        self.work.set(with_choices_of(self.work.scenario, earlier, [name]))
        held = self.work.noted(HELD, Held)
        if held and removal.held:
            earlier_levels = under_new_names(removal.held.levels, names)
            if name in earlier_levels:
                self.work.note(HELD, Held(levels={**held.levels, name: earlier_levels[name]}))


def history_of(work: LoopsSession) -> History:
    """Return the session's run of edits. A new one starts if anything but the editor has changed the drawing."""
    history = st.session_state.get(SLOT)
    if not history or not history.goes_on_in(work):
        history = History(work, work.place, work.scenario.drawn(work.model))
        st.session_state[SLOT] = history
    history.place = work.place
    return history
