"""A tool's answer in words and a few figures, the same on its page, on the wall and in the report."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import pandas as pd

from baraza.language import _, percent

ARROWS = {1: "▲", -1: "▼", 0: "="}
MARKS = {"up": "▲", "down": "▼", "same": "≈", "unclear": "?", "plain": ""}
TONES = {1: "up", -1: "down", 0: "same"}


@dataclass(frozen=True)
class Measure:
    """One headline figure, already worded, with its change from today. `good_when` is −1 if less is better."""

    label: str
    value: str
    change: str = ""
    direction: int = 0  # of the change: 1, −1 or 0
    good_when: int = 1


@dataclass(frozen=True)
class Line:
    """One line of the pinned answer."""

    tone: str  # a key of MARKS
    strong: str
    rest: str = ""


@dataclass(frozen=True)
class Answer:
    """A headline sentence, its figures, lines on how sure they are, and cautions."""

    sentence: str
    measures: Sequence[Measure] = ()
    certainty: Sequence[str] = ()
    caveats: Sequence[str] = ()


def rows_of(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Several times quicker than pandas' own ways, which matters on every slider move."""
    return [dict(zip(frame.columns, row, strict=True)) for row in frame.to_numpy(dtype=object).tolist()]


def direction(change: float, noticeable: float) -> int:
    """1 for a noticeable rise, −1 for a noticeable fall, and else 0."""
    return int(change >= noticeable) - int(change <= -noticeable)


def against_today(label: str, value: str, now: float, today: float, drifts: bool = False) -> Measure:
    """A measure with its change from today. If the model `drifts`, `today` is the same year with no change."""
    if not today:
        return Measure(label, value, _("today: none"), direction(now, 1e-9))
    change = now / today - 1
    way = direction(change, 0.005)
    if not way:
        words = _("as with no change") if drifts else _("as today")
    elif drifts:
        words = _("{change} against no change", change=percent(change, signed=True))
    else:
        words = _("{change} from today", change=percent(change, signed=True))
    return Measure(label, value, words, way)


def measures_html(measures: Sequence[Measure]) -> str:
    """Return a card for each measure. Its change has an arrow, and the colour of a gain or a loss."""
    cards = "".join(
        f'<div class="measure"><span>{escape(measure.label)}</span><b>{escape(measure.value)}</b>'
        f'<span class="{TONES[measure.direction * measure.good_when]}">'
        f"{ARROWS[measure.direction] if measure.direction else ''} {escape(measure.change)}</span></div>"
        for measure in measures
    )
    return f'<div class="measures">{cards}</div>'


def caveats_html(caveats: Sequence[str]) -> str:
    return "".join(f'<p class="caveat">{escape(caveat)}</p>' for caveat in caveats)


def list_html(lines: Sequence[str]) -> str:
    return '<ul class="facts">' + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"
