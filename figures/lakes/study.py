"""Charts of the runs and of the study's designs."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from baraza.figures.charts import GUARDED, NEUTRAL, OPEN, PLAN, axis, box, chart, rows_axis, series_style
from baraza.figures.lakes.words import design_names, status_names
from baraza.language import _

STATUS_COLOURS = {True: GUARDED, False: OPEN}


def spread_of_runs(plan: pd.DataFrame, today: pd.DataFrame) -> go.Figure:
    traces = [
        box(runs["abundance"].to_numpy(), colour, y0=row)
        for row, (runs, colour) in enumerate([(today, NEUTRAL), (plan, PLAN)])
    ]
    return chart(
        traces,
        170,
        axis(_("Adult fish in all lakes, run by run"), rangemode="tozero"),
        rows_axis([_("Today"), _("This plan")]),
    )


def abundance_boxplots(lakes: pd.DataFrame) -> go.Figure:
    """Each lake's mean at one effort, by design and protection."""
    designs = list(dict.fromkeys(lakes["design"]))
    traces = []
    for status, name in status_names().items():
        rows = lakes[lakes["protected"] == status]
        positions = rows["design"].map(designs.index) + (-0.2 if status else 0.2)
        fill = {} if status else {"fillcolor": "rgba(0,0,0,0)"}
        traces.append(
            box(
                rows["abundance"].to_numpy() + 1,
                STATUS_COLOURS[status],
                y=positions.to_numpy(),
                name=name,
                width=0.32,
                **fill,
            )
        )
    xaxis = axis(_("Adult fish in a lake, plus one"), type="log", dtick=1)
    return chart(
        traces, 110 + 52 * len(designs), xaxis, rows_axis([design_names()[d] for d in designs]), showlegend=True
    )


def by_effort(frame: pd.DataFrame, column: str, title: str, **yaxis: object) -> go.Figure:
    """A line for each design against the fishing in open lakes."""
    order = list(design_names())
    traces = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "x": rows["effort"].to_numpy(),
            "y": rows[column].to_numpy(),
            "name": design_names()[design],
        }
        | series_style(order.index(design))
        for design, rows in frame.groupby("design", sort=False)
    ]
    return chart(traces, 400, axis(_("Fishing in open lakes"), tickformat=".0%"), axis(title, **yaxis), showlegend=True)


def persistence_curve(persistence: pd.DataFrame, measure: str) -> go.Figure:
    title = _("Lakes with any fish left") if measure == "occupied" else _("Healthy lakes")
    return by_effort(persistence, measure, title, tickformat=".0%", range=np.array([0, 1.04]))
