"""The boxplots and the lines over the years that every tool's Overview has, in which one name can be marked."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go

from baraza.figures import charts
from baraza.figures.cards import HEIGHT
from baraza.figures.charts import NEUTRAL, Trace, faded

MOST_ROWS = 12  # whose names fit a card
MOST_LINES = 5
LONGEST_NAME = 24  # letters
LONGEST_END_NAME = 22
LINE_OF_TEXT = 17  # pixels
UNDER_THE_PLOT = 44  # pixels, for the ticks and the margins


@dataclass(frozen=True)
class Box:
    """One row of boxplots. `ends` are five: the low end, the three quartiles and the high end."""

    key: str
    name: str
    ends: Sequence[float]
    colour: str
    said: str = ""  # its figures in words, shown under the pointer
    remark: str = ""  # a figure or a word, at the right of its row


@dataclass(frozen=True)
class Course:
    """One named line over the years, with the low and high ends of its band if it has one."""

    key: str
    name: str
    middle: Sequence[float]
    colour: str
    low: Sequence[float] = ()
    high: Sequence[float] = ()


def padded(values: Any, share: float = 0.06) -> list[float]:
    """Return the range of an axis that holds these values, with a little room at both ends."""
    finite = np.asarray(values, float)
    finite = finite[np.isfinite(finite)]
    if not finite.size:
        return [0, 1]
    room = share * (np.ptp(finite) or abs(finite[0]) or 1)
    return [float(finite.min() - room), float(finite.max() + room)]


def _box(row: int, box: Box) -> Trace:
    low, lower, middle, upper, high = box.ends
    return {
        "type": "box",
        "orientation": "h",
        "y": [row],
        "lowerfence": [low],
        "q1": [lower],
        "median": [middle],
        "q3": [upper],
        "upperfence": [high],
        "width": 0.5,
        "whiskerwidth": 0,
        "fillcolor": faded(box.colour, 0.4),
        "line": {"color": box.colour, "width": 1.5},
        "hoverinfo": "skip",
    }


def boxplots(
    boxes: Sequence[Box],
    chosen: str | None = None,
    *,
    linked: Collection[str] = (),
    reference: float | None = None,
    about_the_same: tuple[float, float] | None = None,
    height: int = HEIGHT,
    **xaxis: Any,
) -> go.Figure:
    """Return a boxplot for each row, with the `chosen` one marked and the `linked` ones tinted. A tap chooses a row.

    `reference` is drawn as a line, and `about_the_same` as a band. `xaxis` are the settings of the axis of values.
    """
    values = [*(about_the_same or ()), *([] if reference is None else [reference])]
    for box in boxes:
        values.extend(box.ends)
    left, right = xaxis.setdefault("range", padded(values))
    rows = list(range(len(boxes)))
    tints = dict.fromkeys(linked, charts.LINKED) | {chosen or "": charts.MARKED}
    whole_rows = {
        "type": "bar",
        "orientation": "h",
        "y": rows,
        "base": left,
        "x": [right - left] * len(boxes),
        "width": 1,
        "marker": {"color": [tints.get(box.key, charts.CLEAR) for box in boxes]},
        "customdata": [box.key for box in boxes],
        "hovertext": [charts.text(f"{box.name} {box.said}") for box in boxes],
        "hoverinfo": "text",
        "meta": "decoration",
    }
    middles = {
        "type": "scatter",
        "mode": "markers",
        "x": [box.ends[2] for box in boxes],
        "y": rows,
        "marker": {"symbol": "line-ns", "size": 12, "line": {"width": 3, "color": [box.colour for box in boxes]}},
        "hoverinfo": "skip",
        "meta": "decoration",
    }
    shapes = []
    if about_the_same:
        shapes.append(charts.band(*about_the_same))
    if reference is not None:
        shapes.append(charts.rule(x=reference, dash="solid"))
    names = charts.rows_axis([box.name for box in boxes])
    is_chosen = [box.key == chosen for box in boxes]
    names["ticktext"] = charts.row_labels([box.name for box in boxes], LONGEST_NAME, is_chosen)
    drawn = [_box(row, box) for row, box in enumerate(boxes) if np.isfinite(box.ends).all()]
    layout: Trace = {"shapes": shapes, "hovermode": "closest"}
    if any(box.remark for box in boxes):
        middles["yaxis"] = "y2"  # Plotly draws an axis only if a trace uses it
        layout["yaxis2"] = charts.rows_axis([box.remark for box in boxes], overlaying="y", side="right")
        layout["yaxis2"]["ticktext"] = [charts.short(box.remark, LONGEST_NAME) for box in boxes]
    return charts.chart([whole_rows, *drawn, middles], height, charts.axis(**xaxis), names, **layout)


def spread_apart(wanted: Sequence[float], gap: float, low: float, high: float) -> list[float]:
    """Return places near the `wanted` ones, in the same order, at least `gap` apart and between `low` and `high`."""
    order = np.argsort(wanted, kind="stable")
    places = [0.0] * len(wanted)
    floor = low
    for index in order:
        places[index] = max(float(wanted[index]), floor)
        floor = places[index] + gap
    ceiling = high
    for index in order[::-1]:
        places[index] = min(places[index], ceiling)
        ceiling = places[index] - gap
    return places


def end_name(name: str, colour: str, is_bold: bool = False) -> str:
    """Return a line's name for Plotly, after a dot in the line's colour."""
    return f'<span style="color:{colour}">●</span> {charts.short(name, LONGEST_END_NAME, is_bold)}'


def margin_for(names: Iterable[str]) -> Trace:
    """Return a chart's margins in pixels, with room at the right for the names of its lines."""
    longest = min(max(map(len, names), default=0), LONGEST_END_NAME)
    return {"l": 8, "r": 30 + 7 * longest, "t": 8, "b": 8}


def end_names(names: Sequence[str], ends: Sequence[float], span: Sequence[float], height: int) -> list[Trace]:
    """Return the annotations that name lines where they end, to the right of the plot and clear of each other.

    `names` are ready for Plotly. `span` is the range of the upright axis, and `height` is the chart's in pixels.
    """
    low, high = span
    gap = (high - low) * LINE_OF_TEXT / (height - UNDER_THE_PLOT)
    places = spread_apart(ends, gap, low + gap / 2, high - gap / 2)
    look = {"x": 1, "xref": "paper", "xanchor": "left", "showarrow": False, "borderpad": 0, "xshift": 4}
    return [{"text": name, "y": place, **look} for name, place in zip(names, places, strict=True)]


def _last_value(course: Course) -> float:
    return next((value for value in reversed(course.middle) if np.isfinite(value)), 0.0)


def _band(years: Sequence[float], course: Course) -> Trace:
    x = np.array([*years, *years[::-1]])
    y = np.array([*course.high, *course.low[::-1]], float)
    return {
        "type": "scatter",
        "x": x[np.isfinite(y)].tolist(),
        "y": y[np.isfinite(y)].tolist(),
        "mode": "none",
        "fill": "toself",
        "fillcolor": faded(course.colour, 0.16),
        "hoverinfo": "skip",
        "meta": "decoration",
    }


def courses(
    years: Sequence[float],
    lines: Sequence[Course],
    chosen: str | None = None,
    *,
    reference: float | None = None,
    height: int = HEIGHT,
    at_least: Sequence[float] = (),
    xaxis: Trace | None = None,
    behind: Sequence[Trace] = (),
    **yaxis: Any,
) -> go.Figure:
    """Return lines over the years, each named where it ends. The `chosen` one is heavier, and alone keeps its band.

    `reference` is drawn as a level line, and the traces `behind` are drawn first, such as what was counted.
    `yaxis` are the settings of the axis of values. It holds `at_least` these, so that a small change looks small.
    """
    has_chosen = any(line.key == chosen for line in lines)
    values = [] if reference is None else [reference]
    values.extend(at_least)
    for trace in behind:
        values.extend(trace["y"])
    bands = []
    drawn = []
    names = []
    for index, line in enumerate(lines):
        is_chosen = line.key == chosen
        values.extend(line.middle)
        if len(line.low) and (is_chosen or not has_chosen):
            bands.append(_band(years, line))
            values.extend([*line.low, *line.high])
        same_colour_before = sum(1 for other in lines[:index] if other.colour == line.colour)
        dash = charts.DASHES[same_colour_before % len(charts.DASHES)]
        drawn.append(
            {
                "type": "scatter",
                "mode": "lines",
                "x": list(years),
                "y": list(line.middle),
                "name": charts.text(line.name),
                "line": {"color": line.colour, "width": 4 if is_chosen else 2.2, "dash": dash},
                "opacity": 0.55 if has_chosen and not is_chosen else 1,
                "customdata": [line.key] * len(years),
                "hoverinfo": "name+y",
            }
        )
        names.append(end_name(line.name, line.colour, is_chosen))

    span = yaxis.setdefault("range", padded(values))
    across = xaxis or charts.axis(showgrid=False)
    if not behind:
        across = {"range": [years[0], years[-1]], **across}
    return charts.chart(
        [*behind, *bands, *drawn],
        height,
        across,
        charts.axis(**yaxis),
        annotations=end_names(names, list(map(_last_value, lines)), span, height),
        shapes=[] if reference is None else [charts.rule(y=reference, colour=NEUTRAL, dash="solid")],
        margin=margin_for(line.name for line in lines),
        hovermode="closest",
    )
