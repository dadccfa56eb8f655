"""A scenario as the wall and the report show it, whichever tool it belongs to."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import pandas as pd
import plotly.graph_objects as go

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


@dataclass(frozen=True)
class Consensus:
    """Where people's latest proposals agree."""

    lines: Sequence[str]
    chart: go.Figure | None = None
