"""What each tool tells a meeting about a scenario. These are small, and kept for long."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from baraza.figures.answer import MARKS, Line
from baraza.language import rounded

OPPOSITE = {"up": "down", "down": "up"}


@dataclass(frozen=True)
class Cell:
    """One measure of one scenario. Cells with the same label share a row and a scale."""

    label: str
    text: str
    way: str = "plain"  # against today: a key of MARKS
    ends: Sequence[float] = ()  # its low, middle and high, if it has a bar
    good: int = 1  # −1 if less is better
    tinted: bool = True  # false if it is neither a gain nor a loss
    picture: str = ""  # HTML
    rank: float = math.nan  # to compare it by, if it has no bar
    aside: str = ""  # whom it holds for
    top: float = 0  # that its scale reaches at least
    write: Callable[[float], str] = rounded  # for an axis
    warning: str = ""  # what its figure would hide, such as a main stock that falls within a total
    before: str = ""  # what comes before its figure, such as a loss next year. A voter sees it for their own stake
    beside: Sequence[Line] | None = None  # the ballot's other lines, where they differ from stake to stake

    @property
    def tone(self) -> str:
        """Which colour it takes: "up" for a gain and "down" for a loss, whichever way the figure moves."""
        if not self.tinted:
            return "same"
        if self.good > 0:
            return self.way
        return OPPOSITE.get(self.way, self.way)

    @property
    def marked(self) -> str:
        """Its text, after the mark that shows which way it moves from today."""
        mark = "" if self.way == "same" else MARKS[self.way]
        return f"{mark} {self.text}".strip()

    @property
    def merit(self) -> float:
        """Its middle figure, signed so that more is better. NaN if it cannot be ranked."""
        middle = self.ends[1] if len(self.ends) else self.rank
        return self.good * middle


@dataclass(frozen=True)
class ProposalSummary:
    """What one scenario would do, in the few words and figures that a meeting compares and votes on."""

    name: str  # made from its choices
    lines: Sequence[Line]  # the gain and the loss
    cells: Sequence[Cell] = ()
    when: str = ""  # the time that the cells speak of
    basis: str = ""  # what the ranges hold
    caveats: Sequence[str] = ()
    picture: str = ""  # HTML, for the ballot
    # What it means for one gear, lake or part. The comparison takes the first measure that every column has.
    stake: Callable[[str], Sequence[Cell]] = lambda name: ()
    beside_stake: Sequence[Line] | None = None  # if the stake takes the place of a line
    featured: Sequence[str] = ()  # stakes that may fill the comparison's spare rows
    trade_off: Sequence[Cell] = ()  # across and up, if its measures have a better and a worse
    unmodelled_rule: str = ""  # in people's own words. The figures leave it out
    has_figures: bool = True  # false if that rule is all that it proposes
    at_worst: str = ""  # a grave risk that its lines may hide, in a few words for the ballot


@dataclass(frozen=True)
class Stakes:
    """The gears, lakes or parts that can be somebody's own."""

    question: str = ""
    names: Mapping[str, str] = field(default_factory=dict)
    pictures: Mapping[str, str] = field(default_factory=dict)  # keys of the line drawings


@dataclass(frozen=True)
class Present:
    """The model's today, for people to check against their own."""

    facts: Sequence[tuple[str, str, str]] = ()  # the key of a line drawing, a name, and its figures
    picture: str = ""  # SVG
    wide: str = ""  # for the wall, if that is another
    note: str = ""
    # Where records show how things have gone: the stage's title, what they rest on, and their cards as HTML.
    title: str = ""
    basis: str = ""
    cards: str = ""
