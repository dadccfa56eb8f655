"""The study's own figures, and the ensemble's."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from scipy.cluster.hierarchy import dendrogram

from baraza.engine.gear.foodweb.studies.clusters import cluster_settings
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import SEVERE_FALL
from baraza.engine.values import Floats
from baraza.figures.charts import (
    NEUTRAL,
    PLAN,
    UP,
    Trace,
    axis,
    chart,
    rows_axis,
    rows_height,
    rule,
    series_style,
    text,
)
from baraza.figures.gear.results import change_axis, thresholds
from baraza.figures.gear.words import setting_name
from baraza.language import Namer, _, chance


def _dots(frame: pd.DataFrame, rows: Sequence[str], row: str, value: str, label: Callable[[str], str]) -> list[Trace]:
    """A marker for each setting in each row."""
    settings = list(frame.groupby("setting", sort=False))
    return [
        {
            "type": "scatter",
            "mode": "markers",
            "x": part[value].tolist(),
            "y": [rows.index(name) + 0.6 * ((k + 0.5) / len(settings) - 0.5) for name in part[row]],
            "name": text(label(setting)),
            "marker": series_style(k)["marker"] | {"size": 9},
            "hoverinfo": "x+name",
        }
        for k, (setting, part) in enumerate(settings)
    ]


def across_settings(
    changes: pd.DataFrame,
    name: Namer,
    title: str,
    label: Callable[[str], str] = setting_name,
    rows: Sequence[str] = (),
    span: Sequence[float] | None = None,
    gains: bool = False,
) -> go.Figure:
    """From setting, name and change. With `gains`, a rise of 30% is marked too."""
    changes = changes.dropna(subset="change")
    rows = rows or list(dict.fromkeys(changes["name"]))
    return chart(
        _dots(changes, rows, "name", "change", label),
        200 + 36 * len(rows),
        change_axis(title, range=span),
        rows_axis([name(row) for row in rows]),
        shapes=[*thresholds(), *[rule(x=SEVERE_FALL, colour=UP, dash="dash")] * gains],
        showlegend=True,
    )


def settings_dendrogram(outcome: Outcome) -> go.Figure:
    tree = dendrogram(cluster_settings(outcome), no_plot=True)
    lines = {
        "type": "scatter",
        "mode": "lines",
        "x": [value for branch in tree["dcoord"] for value in (*branch, None)],
        "y": [value for branch in tree["icoord"] for value in (*((at - 5) / 10 for at in branch), None)],
        "line": {"color": PLAN},
        "hoverinfo": "skip",
    }
    labels = [setting_name(outcome.settings[leaf]) for leaf in tree["leaves"]]
    return chart([lines], 80 + 36 * len(labels), axis(_("Distance between the results")), rows_axis(labels))


def hindcast_chart(groups: pd.DataFrame, name: Namer) -> go.Figure:
    recalled = groups.drop_duplicates("group")
    rows = recalled["group"].tolist()
    quartiles = {
        "type": "bar",
        "orientation": "h",
        "base": recalled["lower"].tolist(),
        "x": (recalled["upper"] - recalled["lower"]).tolist(),
        "marker": {"color": NEUTRAL, "opacity": 0.4},
        "name": _("What the middle half of fishers recall"),
        "hoverinfo": "skip",
    }
    medians = {
        "type": "scatter",
        "mode": "markers",
        "x": recalled["median"].tolist(),
        "y": list(range(len(rows))),
        "marker": {"symbol": "line-ns", "size": 22, "line": {"width": 3, "color": PLAN}},
        "name": _("Median"),
        "hoverinfo": "x",
    }
    traces = [quartiles, medians, *_dots(groups, rows, "group", "ratio", setting_name)]
    xaxis = axis(_("Past over present"), rangemode="tozero")
    return chart(
        traces, 170 + 36 * len(rows), xaxis, rows_axis([name(row) for row in rows]), shapes=[rule(x=1)], showlegend=True
    )


def ensemble_boxplots(summary: pd.DataFrame, name: Namer, title: str, draws: int) -> go.Figure:
    """Whiskers hold nine runs in ten. On the right is the share of runs that fall by over 30%."""
    parts = {"lowerfence": "q05", "q1": "q25", "median": "median", "q3": "q75", "upperfence": "q95"}
    rows = np.arange(len(summary)).tolist()
    boxes = {"type": "box", "orientation": "h", "y": rows, "marker": {"color": PLAN}, "hoverinfo": "x"}
    anchor = {"type": "scatter", "x": [0], "y": [0], "yaxis": "y2", "opacity": 0, "hoverinfo": "skip"}
    return chart(
        [boxes | {key: summary[column].tolist() for key, column in parts.items()}, anchor],
        80 + rows_height([name(each) for each in summary["name"]], 29),
        change_axis(title, nticks=5),
        rows_axis([name(each) for each in summary["name"]]),
        yaxis2=rows_axis([chance(share, draws) for share in summary["severe"]], overlaying="y", side="right"),
        shapes=thresholds(),
    )


def series_fit(title: str, observed: tuple[Floats, Floats], runs: Mapping[str, tuple[Floats, Floats]]) -> go.Figure:
    """Dots for one series, and a line for each setting. All are times and values."""
    traces = [
        {"type": "scatter", "mode": "lines", "x": x.tolist(), "y": y.tolist(), "name": text(setting_name(setting))}
        | series_style(k)
        for k, (setting, (x, y)) in enumerate(runs.items())
    ]
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": observed[0].tolist(),
        "y": observed[1].tolist(),
        "name": _("Observed"),
    }
    traces.append(dots | {"marker": {"color": NEUTRAL, "size": 6}})
    return chart(traces, 230, axis(text(title, 45)), axis(rangemode="tozero"), showlegend=len(runs) > 1)
