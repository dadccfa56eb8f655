"""The study's table and charts."""

import pandas as pd
import plotly.graph_objects as go

from baraza.figures.charts import DOWN, NEUTRAL, UP, axis, chart, rows_axis
from baraza.language import _


def table_headings() -> dict[str, str]:
    return {
        "measures": _("Measures"),
        "states": _("States"),
        "pass_rh1": _("Pass RH1"),
        "stable": _("Fully stable"),
        "mean_fs": _("Mean Fs"),
        "sd_fs": _("SD of Fs"),
        "mean_fn": _("Mean Fn"),
        "sd_fn": _("SD of Fn"),
    }


def self_effect_shares(shares: pd.DataFrame, labels: dict[str, str]) -> go.Figure:
    """The study's Fig. 4. A star marks a sensitive variable."""
    parts = (
        ("negative", _("Holds itself back"), DOWN, "."),
        ("zero", _("Neither"), NEUTRAL, ""),
        ("positive", _("Feeds itself"), UP, "/"),
    )
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "x": shares[column].to_numpy(),
            "name": name,
            "marker": {"color": colour, "pattern": {"shape": pattern, "fillmode": "overlay"}},
            "hovertemplate": "%{x:.1%}",
        }
        for column, name, colour, pattern in parts
    ]
    names = [
        ("★ " if sensitive else "") + labels[name]
        for name, sensitive in zip(shares["variable"], shares["sensitive"], strict=True)
    ]
    xaxis = axis(_("Share of the states that pass RH1"), tickformat=".0%", range=[0, 1])
    return chart(traces, 120 + 28 * len(names), xaxis, rows_axis(names), barmode="stack", showlegend=True)
