"""Charts of the runs and of the study's designs."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from baraza.engine.values import Floats
from baraza.figures.charts import (
    GUARDED,
    NEUTRAL,
    OPEN,
    PLAN,
    Trace,
    axis,
    box,
    chart,
    rgb,
    rows_axis,
    rule,
    series_style,
)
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
        axis(_("Adult fish in all lakes, run by run")),
        rows_axis([_("Today"), _("This plan")]),
    )


def year_by_year(plan: Floats, today: Floats, title: str) -> go.Figure:
    """Each is [low, middle or high, year]."""
    line: Trace = {"type": "scatter", "mode": "lines", "x0": 1, "dx": 1, "hoverinfo": "x+y"}
    edge = line | {"line": {"width": 0, "color": PLAN}, "hoverinfo": "skip", "showlegend": False}
    low, middle, high = ({"y": row.round(1).tolist()} for row in plan)
    traces = [
        edge | low,
        edge | high | {"fill": "tonexty", "fillcolor": f"rgba{(*rgb(PLAN), 0.25)}"},
        line | middle | {"line": {"color": PLAN, "width": 3}, "name": _("This plan")},
        line
        | {"y": today[1].round(1).tolist(), "line": {"color": NEUTRAL, "dash": "dash"}, "name": _("Today's rules")},
    ]
    return chart(
        traces,
        270,
        axis(_("Years from now"), dtick=1 + len(middle["y"]) // 12),
        axis(title, rangemode="tozero"),
        showlegend=True,
    )


def abundance_boxplots(lakes: pd.DataFrame) -> go.Figure:
    """Each lake's mean at one effort, by design and protection."""
    designs = list(dict.fromkeys(lakes["design"]))
    traces = []
    for status, name in status_names().items():
        rows = lakes[lakes["protected"] == status]
        positions = np.array([designs.index(design) for design in rows["design"]]) + (-0.2 if status else 0.2)
        fill = {} if status else {"fillcolor": "rgba(0,0,0,0)"}
        traces.append(
            box(
                rows["abundance"].to_numpy() + 1,
                STATUS_COLOURS[status],
                y=positions,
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


def boxplots_by_effort(lakes: pd.DataFrame, title: str, quota: float, top: float) -> go.Figure:
    """The study's Fig. 3, for the lakes of one status. The dashed line is the quota."""
    order, traces = list(design_names()), []
    for design, rows in lakes.groupby("design", sort=False):
        style = {"marker": series_style(order.index(design))["marker"] | {"size": 4}, "line": {"width": 1}}
        points = {"x": rows["effort"].to_numpy(), "y": rows["abundance"].to_numpy() + 1}
        traces.append({"type": "box", "name": design_names()[design], "hoverinfo": "y+name"} | points | style)
    xaxis = axis(_("Fishing in open lakes"), tickformat=".0%", dtick=0.1)
    yaxis = axis(title, type="log", dtick=1, range=[-0.1, np.log10(top + 1) + 0.1])
    return chart(
        traces, 400, xaxis, yaxis, showlegend=True, boxmode="group", shapes=[rule(x=quota + 0.05, dash="dash")]
    )


def histogram(values: pd.Series, title: str) -> go.Figure:
    """The study's Fig. S1."""
    bars = {"type": "histogram", "x": values.tolist(), "nbinsx": 10, "marker": {"color": PLAN}, "hoverinfo": "x+y"}
    return chart([bars], 240, axis(title), axis(_("Lakes"), tickformat="d", nticks=4), bargap=0.08)


def persistence_curve(persistence: pd.DataFrame, measure: str) -> go.Figure:
    title = _("Lakes with fish left") if measure == "occupied" else _("Healthy lakes")
    return by_effort(persistence, measure, title, tickformat=".0%", range=np.array([0, 1.04]))


def trajectory(quantiles: Floats, capacity: float, unfished_years: int) -> go.Figure:
    """One lake's [5%, median or 95%, year]. The lines mark its capacity and the start of fishing."""
    low, middle, high = ({"type": "scatter", "mode": "lines", "x0": 1, "dx": 1, "y": row.tolist()} for row in quantiles)
    edge = {"line": {"width": 0, "color": PLAN}, "hoverinfo": "skip"}
    traces = [low | edge, high | edge | {"fill": "tonexty"}, middle | {"line": {"color": PLAN}, "hoverinfo": "x+y"}]
    shapes = [rule(y=capacity), *([rule(x=unfished_years + 0.5)] if unfished_years else [])]
    return chart(traces, 320, axis(_("Year")), axis(_("Adult fish"), rangemode="tozero"), shapes=shapes)


def regression(pairs: pd.DataFrame, rate: float, capacity: float) -> go.Figure:
    """One lake's growth against its count, and the fitted line if there is one."""
    points = {"type": "scatter", "mode": "markers", "x": pairs["count"].tolist(), "y": pairs["growth"].tolist()}
    traces = [points | {"marker": {"color": NEUTRAL, "size": 9}, "text": pairs["year"].tolist(), "hoverinfo": "text"}]
    if np.isfinite(capacity):
        end = max(capacity, pairs["count"].max())
        line = {"x": [0, end], "y": [rate, rate * (1 - end / capacity)], "line": {"color": PLAN}, "hoverinfo": "skip"}
        traces.append({"type": "scatter", "mode": "lines"} | line)
    return chart(
        traces, 320, axis(_("Count"), rangemode="tozero"), axis(_("Growth to the next year (log)")), shapes=[rule(y=0)]
    )


def marginal_means(means: pd.DataFrame) -> go.Figure:
    """Turned back from logarithms into fish, with 95% limits."""
    designs, traces = list(dict.fromkeys(means["design"])), []
    for status, name in status_names().items():
        rows = means[means["protected"] == status]
        low, middle, high = (10 ** rows[column].to_numpy() - 1 for column in ("lower", "estimate", "upper"))
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "x": middle,
                "y": np.arange(len(designs)) + (-0.15 if status else 0.15),
                "error_x": {
                    "array": high - middle,
                    "arrayminus": middle - low,
                    "symmetric": False,
                    "color": STATUS_COLOURS[status],
                },
                "marker": {
                    "color": STATUS_COLOURS[status],
                    "size": 10,
                    "symbol": "circle" if status else "circle-open",
                },
                "name": name,
                "hoverinfo": "x",
            }
        )
    xaxis = axis(_("Adult fish in a typical lake"), rangemode="tozero")
    return chart(
        traces, 110 + 44 * len(designs), xaxis, rows_axis([design_names()[d] for d in designs]), showlegend=True
    )
