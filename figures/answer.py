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
    sentence: str
    measures: Sequence[Measure] = ()
    certainty: Sequence[str] = ()
    caveats: Sequence[str] = ()


def rows_of(frame: pd.DataFrame) -> list[dict[str, Any]]:
    """Several times quicker than pandas' own ways, which matters on every slider move."""
    return [dict(zip(frame.columns, row, strict=True)) for row in frame.to_numpy(dtype=object).tolist()]


def direction(change: float, noticeable: float) -> int:
    return int(change >= noticeable) - int(change <= -noticeable)


def against_today(label: str, value: str, now: float, today: float, drifts: bool = False) -> Measure:
    """If the model `drifts`, `today` is the same year with no change in the fishing."""
    if not today:
        return Measure(label, value, _("today: none"), direction(now, 1e-9))
    way = direction(now / today - 1, 0.005)
    change = _("{change} from today", change=percent(now / today - 1, signed=True)) if way else _("as today")
    if drifts:
        change = (
            _("{change} against no change", change=percent(now / today - 1, signed=True))
            if way
            else _("as with no change")
        )
    return Measure(label, value, change, way)


def measures_html(measures: Sequence[Measure]) -> str:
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
