"""What all charts share: one meaning for each colour, and a frame that a thumb can scroll past."""

import base64
import math
import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

import numpy as np
import plotly.graph_objects as go

from baraza.language import _, contained, separators

# Safe for colour-blind readers (after Okabe and Ito, and Tol), and legible on light and dark.
UP = "#2b86c5"
DOWN = "#d55e00"
NEUTRAL = "#8b9099"  # today, no change, or unclear
PLAN = "#27808a"
GUARDED = "#009e73"
OPEN = "#e6a800"
WATER = "#7fb8d6"
MARKED = "rgba(244,183,63,0.3)"  # behind what people have chosen
LINKED = "rgba(244,183,63,0.13)"  # behind what hangs on it
RING = "#f4b73f"  # around it
GRID = "rgba(139,144,153,0.22)"
CLEAR = "rgba(0,0,0,0)"
SERIES = ("#8f6bd1", "#44aa99", "#cc6677", "#999933", "#aa4499", "#a67c52", "#667fb3")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star", "cross")
DASHES = ("solid", "dot", "dash", "longdash", "dashdot", "longdashdot", "solid")

# Letters that fit a phone.
LABEL_WIDTH = 22
TITLE_WIDTH = 26
Trace = dict[str, Any]


def text(name: object, width: int | None = None) -> str:
    """A name as Plotly may show it, wrapped to `width` letters. Plotly would render its tags and fill in %{…}."""
    lines = textwrap.wrap(str(name), width, max_lines=2, placeholder="…") if width else [str(name)]
    return "<br>".join(escape(contained(line), quote=False).replace("%{", "%&#123;") for line in lines)


def texts(names: Iterable[object], width: int | None = None) -> list[str]:
    return [text(name, width) for name in names]


def short(name: str, letters: int, is_bold: bool = False) -> str:
    """A name as Plotly may show it, on one line of at most so many letters."""
    shown = text(name if len(name) <= letters else name[: letters - 1].rstrip() + "…")
    return f"<b>{shown}</b>" if is_bold else shown


def cut_in_the_middle(name: str, longest: int) -> str:
    """Return the name in at most so many letters. Its end stays, since that often tells two places apart."""
    if len(name) <= longest:
        return name
    half = longest // 2
    return name[: half - 1].rstrip() + "…" + name[-half:].lstrip()


def _told_apart(names: Sequence[str], letters: int) -> list[str]:
    """Return the names of a chart's rows for `short`, so that it leaves no two different names alike.

    Such names are cut in the middle instead. If they are still alike, each gets its row's number.
    """
    shown = list(names)
    for row in _rows_alike(names, shown, letters):
        shown[row] = cut_in_the_middle(names[row], letters)
    for row in _rows_alike(names, shown, letters):
        shown[row] = f"{row + 1}. {names[row]}"
    return shown


def _rows_alike(names: Sequence[str], shown: Sequence[str], letters: int) -> list[int]:
    labels = [short(name, letters) for name in shown]
    names_behind = Counter(label for label, _name in set(zip(labels, names, strict=True)))
    return [row for row, label in enumerate(labels) if names_behind[label] > 1]


def row_labels(names: Sequence[str], letters: int, is_bold: Sequence[bool]) -> list[str]:
    """Return the labels of a chart's rows, each on one line of at most so many letters."""
    return [short(name, letters, bold) for name, bold in zip(_told_apart(names, letters), is_bold, strict=True)]


def xml_text(name: str) -> str:
    """Text escaped for SVG, without control characters: one would make the whole file unreadable."""
    return escape(re.sub("[\\x00-\\x1f\ufffe\uffff]", " ", name))


def svg_source(svg: str) -> str:
    """The picture as an address for an <img>, in which no script runs."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def round_length(most: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that is no more than `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most)


def rgb(colour: str) -> list[int]:
    return [int(colour[start : start + 2], 16) for start in (1, 3, 5)]


def faded(colour: str, opacity: float) -> str:
    red, green, blue = rgb(colour)
    return f"rgba({red},{green},{blue},{opacity})"


def series_style(index: int) -> Trace:
    """A colour, and a dash and a symbol for those who cannot tell the colours apart."""
    k = index % len(SERIES)
    return {
        "line": {"color": SERIES[k], "dash": DASHES[k], "width": 2},
        "marker": {"color": SERIES[k], "symbol": SYMBOLS[k], "size": 7},
    }


def axis(title: str = "", **options: Any) -> Trace:
    """Return the settings of a Plotly axis that cannot be zoomed, with a wrapped title. `options` override them."""
    font = {"size": 13}
    title = "<br>".join(textwrap.wrap(title, TITLE_WIDTH))
    # Plotly's 2k, 3M and 4B mean other things, or nothing, in other languages.
    look = {"tickfont": font, "fixedrange": True, "automargin": True, "exponentformat": "none"}
    lines = {"gridcolor": GRID, "zerolinecolor": GRID}
    heading = {"title": {"text": title, "font": font, "standoff": 6}} if title else {}
    return {**heading, **look, **lines, **options}


def rows_axis(labels: Sequence[str], **options: Any) -> Trace:
    """Rows 0, 1, … from the top. Positions and not names, since two long names may be cut to the same label."""
    ticks: Trace = {"tickvals": list(range(len(labels))), "ticktext": texts(labels, LABEL_WIDTH)}
    return axis(range=[len(labels) - 0.5, -0.5], showgrid=False, zeroline=False, **ticks, **options)


def rows_height(labels: Sequence[str], row: int = 26) -> int:
    """The height in pixels of a row for each label, with room for two lines if any label needs them."""
    return len(labels) * (max(row, 34) if any(len(label) > LABEL_WIDTH for label in labels) else row)


def rule(*, x: float | None = None, y: float | None = None, colour: str = NEUTRAL, dash: str = "dot") -> Trace:
    """A line right across the plot."""
    ends = (
        {"x0": x, "x1": x, "y0": 0, "y1": 1, "yref": "paper"}
        if y is None
        else {"y0": y, "y1": y, "x0": 0, "x1": 1, "xref": "paper"}
    )
    return {"type": "line", "layer": "below", "line": {"color": colour, "width": 1, "dash": dash}, **ends}


def band(left: float, right: float) -> Trace:
    """A grey strip from the top of the plot to its foot."""
    ends = {"x0": left, "x1": right, "y0": 0, "y1": 1, "yref": "paper"}
    return {"type": "rect", "layer": "below", "line": {"width": 0}, "fillcolor": faded(NEUTRAL, 0.14), **ends}


def box(values: Any, colour: str, **options: Any) -> Trace:
    """A horizontal boxplot."""
    return {
        "type": "box",
        "orientation": "h",
        "x": values,
        "marker": {"color": colour, "size": 4},
        "hoverinfo": "x",
        **options,
    }


def bars(
    labels: Sequence[str], values: Sequence[float], colour: str | Sequence[str], title: str, **xaxis: Any
) -> go.Figure:
    """Return a chart with a horizontal bar for each label. `title` and `xaxis` are those of the axis of values."""
    trace = {"type": "bar", "orientation": "h", "x": list(values), "marker": {"color": colour}, "hoverinfo": "x"}
    return chart([trace], 80 + rows_height(labels), axis(title, **xaxis), rows_axis(labels))


class Chart(go.Figure):  # type: ignore[misc]
    """Just its JSON. Building and validating Plotly's objects costs more than the models, so tests do that."""

    def __init__(self, data: Sequence[Trace], layout: Trace) -> None:
        object.__setattr__(self, "_spec", {"data": list(data), "layout": layout})

    def to_dict(self) -> Trace:
        return self._spec


def _hide_each_other(traces: Sequence[Trace]) -> bool:
    """Whether two named lines lie within a fiftieth of the height of each other, for a quarter of their way."""
    lines = [trace["y"] for trace in traces if "lines" in trace.get("mode", "") and trace.get("name")]
    if len(lines) < 2 or len({len(line) for line in lines}) > 1:
        return False
    values = np.array(lines, float)
    if not np.isfinite(values).any():
        return False
    height = np.nanmax(values) - min(np.nanmin(values), 0)
    is_near = np.abs(values[:, None] - values) <= height / 50
    share_near = is_near.mean(axis=-1)
    pairs = np.triu_indices(len(lines), 1)
    return bool((share_near[pairs] >= 0.25).any())


def chart(traces: Sequence[Trace], height: int, xaxis: Trace, yaxis: Trace, **layout: Any) -> go.Figure:
    """A figure of these traces in the common frame, `height` pixels high. `layout` overrules the frame."""
    if _hide_each_other(traces):
        said = {"x": [None], "y": [None], "mode": "markers", "marker": {"opacity": 0}, "meta": "decoration"}
        traces = [*traces, said | {"type": "scatter", "name": _("(lines lie on top of each other)")}]
    common = {
        "height": height + 16 * xaxis.get("title", {}).get("text", "").count("<br>"),
        "margin": {"l": 8, "r": 12, "t": 8, "b": 8},
        "dragmode": False,
        "separators": separators(),
        "font": {"size": 13},
        "paper_bgcolor": CLEAR,
        "plot_bgcolor": CLEAR,
        "showlegend": False,
        "legend": {
            "orientation": "h",
            "traceorder": "normal",
            "x": 0,
            "xref": "container",
            "y": 1,
            "yref": "container",
            "yanchor": "top",
        },
        "template": {},
    }
    return Chart(traces, common | {"xaxis": xaxis, "yaxis": yaxis} | layout)
