"""A scenario as the wall and the report show it, whichever tool it belongs to."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd
import plotly.graph_objects as go

from baraza.engine.values import Model
from baraza.figures.answer import Answer


@dataclass(frozen=True)
class Summary:
    choices: Sequence[str]  # what was decided, in words
    answer: Answer
    gains: Sequence[str]
    loses: Sequence[str]
    assumptions: Sequence[str]
    pictures: Callable[[], Sequence[go.Figure | str]]  # charts, or SVG
    tables: Callable[[], Mapping[str, pd.DataFrame]]
    key: str = ""  # how to read the pictures
    details: Callable[[], str] = str  # HTML, for the report
    table_notes: Sequence[str] = ()  # what the tables' figures are


@dataclass(frozen=True)
class Consensus:
    """Where people's latest proposals agree."""

    lines: Sequence[str]
    chart: go.Figure | None = None
    sections: Mapping[str, Sequence[str]] = field(default_factory=dict)  # more lines, by heading
    picture: str = ""  # SVG
    twins: Sequence[tuple[str, str]] = ()  # names that may mean the same, to put to the room
    model: Model | None = None  # that the proposals add up to, and that the room can take as its own


class Voices(NamedTuple):
    """What else is known of the people behind some proposals."""

    groups: Sequence[str]  # of each
    same: Mapping[str, str]  # the names that the room takes as one
