"""The study's table and charts."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from baraza.engine.loops.dynamics.responses import Response
from baraza.engine.values import Floats
from baraza.figures.charts import DOWN, PLAN, UP, axis, chart, rows_axis, rows_height
from baraza.language import _


def feedback_boxplots(values: Mapping[str, Floats], title: str) -> go.Figure:
    """From quantiles, since there may be a million values. The whiskers reach the extremes."""
    rows = [(row, np.quantile(each, [0, 0.25, 0.5, 0.75, 1])) for row, each in enumerate(values.values()) if each.size]
    parts = {
        key: [quantiles[k] for _, quantiles in rows]
        for k, key in enumerate(("lowerfence", "q1", "median", "q3", "upperfence"))
    }
    boxes = {
        "type": "box",
        "orientation": "h",
        "y": [row for row, _ in rows],
        "marker": {"color": PLAN},
        "hoverinfo": "x",
    }
    return chart([boxes | parts], 80 + 34 * len(values), axis(title), rows_axis(list(values)))


def response_shares(responses: Sequence[Response], labels: Mapping[str, str]) -> go.Figure:
    """The draws that fall to the left, and those that rise to the right."""
    sides = ((_("falls"), -1, "share_down", DOWN), (_("rises"), 1, "share_up", UP))
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "x": [side * getattr(row, share) for row in responses],
            "name": name,
            "marker": {"color": colour},
            "hoverinfo": "skip",
        }
        for name, side, share, colour in sides
    ]
    ticks = {"tickvals": [-1, -0.5, 0, 0.5, 1], "ticktext": ["▼ 10", "5", "0", "5", "▲ 10"], "range": [-1.05, 1.05]}
    names = [labels[row.response] for row in responses]
    rows = rows_axis(names)
    return chart(
        traces,
        110 + rows_height(names),
        axis(_("Tries out of 10"), **ticks),
        rows,
        barmode="relative",
        showlegend=True,
    )
