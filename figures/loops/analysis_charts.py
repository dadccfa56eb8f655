"""The study's table and charts."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from baraza.engine.loops.dynamics.responses import Response
from baraza.engine.values import Floats
from baraza.figures.charts import DOWN, PLAN, UP, axis, chart, rows_axis, rows_height
from baraza.language import _


def feedback_boxplots(values: Mapping[str, Floats], title: str) -> go.Figure:
    """A box for each set of values. It is drawn from quantiles, since there may be a million values.

    The whiskers reach the extremes.
    """
    quantiles_by_row = {}
    for row, feedback in enumerate(values.values()):
        if feedback.size:
            quantiles_by_row[row] = np.quantile(feedback, [0, 0.25, 0.5, 0.75, 1])
    boxes: dict[str, object] = {
        "type": "box",
        "orientation": "h",
        "y": list(quantiles_by_row),
        "marker": {"color": PLAN},
        "hoverinfo": "x",
    }
    for position, name in enumerate(("lowerfence", "q1", "median", "q3", "upperfence")):
        boxes[name] = [quantiles[position] for quantiles in quantiles_by_row.values()]
    return chart([boxes], 80 + 34 * len(values), axis(title), rows_axis(list(values)))


def _bars(name: str, lengths: list[float], colour: str) -> dict[str, object]:
    return {
        "type": "bar",
        "orientation": "h",
        "x": lengths,
        "name": name,
        "marker": {"color": colour},
        "hoverinfo": "skip",
    }


def response_shares(responses: Sequence[Response], labels: Mapping[str, str]) -> go.Figure:
    """A bar for each part, with the draws that fall to the left, and those that rise to the right."""
    falls = _bars(_("falls"), [-row.share_down for row in responses], DOWN)
    rises = _bars(_("rises"), [row.share_up for row in responses], UP)
    ticks = {"tickvals": [-1, -0.5, 0, 0.5, 1], "ticktext": ["▼ 10", "5", "0", "5", "▲ 10"], "range": [-1.05, 1.05]}
    names = [labels[row.response] for row in responses]
    return chart(
        [falls, rises],
        110 + rows_height(names),
        axis(_("Tries out of 10"), **ticks),
        rows_axis(names),
        barmode="relative",
        showlegend=True,
    )
