"""The key to a drawing. It explains each kind of line that the drawing has, and no other."""

from collections.abc import Mapping
from typing import TypedDict

from baraza.engine.loops import Digraph
from baraza.figures.loops.geometry.shapes import SHAPES
from baraza.figures.loops.words import Mark
from baraza.language import _

TONES = {1: "up", -1: "down", None: "unclear"}
# The samples are drawn in a box of this size.
SAMPLE_WIDTH = 34
SAMPLE_HEIGHT = 24
LINE = "M2 12L32 12"
LOOP = "M8 23C-2 -4 32 -4 25 22"


class Entry(TypedDict):
    """One sample and its meaning. It goes to the editor as JSON."""

    words: str
    tone: str  # which gives the colour, and the head of a line
    path: str  # the sample's line. A badge has none
    has_head: bool
    width: float
    dashes: str
    badge: str


def _line(words: str, tone: str, path: str = LINE) -> Entry:
    width = SHAPES["widths"]["none"]
    return Entry(words=words, tone=tone, path=path, has_head=True, width=width, dashes="none", badge="")


def _headless(words: str, grade: str, dashes: str) -> Entry:
    width = SHAPES["widths"][grade]
    return Entry(words=words, tone="unclear", path=LINE, has_head=False, width=width, dashes=dashes, badge="")


def _badge(mark: Mark) -> Entry:
    return Entry(
        words=mark["words"], tone=mark["tone"], path="", has_head=False, width=0, dashes="none", badge=mark["badge"]
    )


def meanings() -> dict[int | None, str]:
    """Return what a link does, by its sign."""
    return {1: _("Raises"), -1: _("Lowers"), None: _("Sign unknown")}


def entries(digraph: Digraph, marks: Mapping[str, Mark]) -> list[Entry]:
    """Return the key: the heads, the loops on the parts, dashes and width, and one badge of each form."""
    signs = {link.sign for link in digraph.links if link.cause != link.effect}
    self_signs = {link.sign for link in digraph.links if link.cause == link.effect}
    self_meanings = {-1: _("Holds itself back"), 1: _("Feeds itself"), None: _("Effect on itself unknown")}
    key = [_line(words, TONES[sign]) for sign, words in meanings().items() if sign in signs]
    key += [_line(words, TONES[sign], LOOP) for sign, words in self_meanings.items() if sign in self_signs]
    if any(link.uncertain for link in digraph.links):
        key.append(_headless(_("May not be there"), "none", SHAPES["dashes"]))
    if digraph.has_strengths:
        key.append(_headless(_("Thicker is stronger"), "strong", "none"))
    one_of_each_form: dict[str, Mark] = {}
    for mark in marks.values():
        form = "counted" if len(mark["badge"]) > 1 else mark["badge"]
        one_of_each_form.setdefault(form, mark)
    return key + [_badge(mark) for mark in one_of_each_form.values()]
