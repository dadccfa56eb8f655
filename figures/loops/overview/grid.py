"""Every push against every part. A drawing that does not settle has no such answers, and shows its direct links."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd
import plotly.graph_objects as go

from baraza.engine.loops import Digraph
from baraza.engine.loops.dynamics.responses import Response
from baraza.figures import charts
from baraza.figures.cards import HEIGHT, Card
from baraza.figures.charts import DOWN, NEUTRAL, UP, Trace, faded
from baraza.figures.linked_charts import LONGEST_NAME, MOST_ROWS
from baraza.figures.loops import key, words
from baraza.language import _, number

Grid = Mapping[str, Sequence[Response]]  # the responses, by the part that is pushed
COLOURS = {
    "down": faded(DOWN, 0.55),
    "same": faded(NEUTRAL, 0.07),
    "unclear": faded(NEUTRAL, 0.3),
    "up": faded(UP, 0.55),
}
MOST_NAMED_COLUMNS = 6  # more are numbered
COLUMN_LETTERS = 10
MOST_WITH_ARROWS = 18  # parts
MOST_WITH_POINTER_TEXT = 64
OUTLINE = "#c98a00"


class Square(NamedTuple):
    """What one row does to one part."""

    tone: str  # a key of COLOURS
    sign: str
    said: str


def _labelled(names: Sequence[str], first: Sequence[str]) -> list[int]:
    """Return the rows that get a label: all if they fit, and else the `first` and as many others as have room."""
    least_apart = math.ceil(len(names) / MOST_ROWS)
    rows: list[int] = []
    for row in [*map(names.index, first), *range(len(names))]:
        if all(abs(row - other) >= least_apart for other in rows):
            rows.append(row)
    return sorted(rows)


def _cells(squares: Sequence[Sequence[Square]], row_names: Sequence[str], labels: words.Labels) -> Trace:
    names = list(labels)
    levels = list(COLOURS)
    cells: dict[str, list[list[Any]]] = {"z": [], "text": [], "hovertext": [], "customdata": []}
    for row_name, row in zip(row_names, squares, strict=True):
        cells["z"].append([levels.index(square.tone) for square in row])
        cells["customdata"].append(names)
        if len(names) <= MOST_WITH_ARROWS:
            cells["text"].append([square.sign for square in row])
        if len(names) <= MOST_WITH_POINTER_TEXT:
            said = [f"{row_name} → {labels[name]}: {square.said}" for name, square in zip(names, row, strict=True)]
            cells["hovertext"].append(charts.texts(said))
    has_arrows = bool(cells["text"])
    return {
        "type": "heatmap",
        **{name: values for name, values in cells.items() if values},
        "zmin": 0,
        "zmax": len(levels) - 1,
        "colorscale": [[level / (len(levels) - 1), colour] for level, colour in enumerate(COLOURS.values())],
        "showscale": False,
        "xgap": 2 if has_arrows else 0,
        "ygap": 2 if has_arrows else 0,
        "texttemplate": "%{text}" if has_arrows else "",
        "textfont": {"size": 12 if len(names) <= MOST_ROWS else 8},
        "hoverinfo": "text" if cells["hovertext"] else "none",
    }


def _outline(left: int, right: int, top: int, bottom: int, colour: str) -> Trace:
    corners = {"x0": left - 0.5, "x1": right + 0.5, "y0": top - 0.5, "y1": bottom + 0.5}
    return {"type": "rect", "line": {"color": colour, "width": 2}, **corners}


def _chart(
    cells: Trace, row_names: Sequence[str], labels: words.Labels, pushes: Sequence[str], chosen: str | None
) -> go.Figure:
    """Return the grid with a row and a column for each of `labels`. Lines frame the pushed rows and the chosen part."""
    names = list(labels)
    last = len(names) - 1
    rows = _labelled(names, [chosen, *pushes] if chosen else pushes)
    row_texts = []
    column_texts = []
    for row in rows:
        if len(names) <= MOST_NAMED_COLUMNS:
            row_text, column_text = row_names[row], labels[names[row]]
        else:
            row_text, column_text = f"{row_names[row]} ({number(row + 1)})", number(row + 1)
            if len(row_text) > LONGEST_NAME:
                row_text = f"{row_names[row][: LONGEST_NAME - 1].rstrip()}… ({number(row + 1)})"
        row_texts.append(charts.short(row_text, LONGEST_NAME + 6, is_bold=names[row] in pushes))
        column_texts.append(charts.short(column_text, COLUMN_LETTERS, is_bold=names[row] == chosen))
    outlines = [_outline(0, last, names.index(name), names.index(name), NEUTRAL) for name in pushes]
    if chosen:
        outlines.append(_outline(names.index(chosen), names.index(chosen), 0, last, OUTLINE))
    plain: Trace = {"tickvals": rows, "showgrid": False, "zeroline": False, "ticks": ""}
    across = charts.axis(ticktext=column_texts, side="top", tickfont={"size": 12}, range=[-0.5, last + 0.5], **plain)
    down = charts.axis(ticktext=row_texts, range=[last + 0.5, -0.5], **plain)
    return charts.chart([cells], HEIGHT, across, down, shapes=outlines)


def _title(grid: Grid, labels: words.Labels, chosen: str | None) -> str:
    """Count the answers, apart from a part's answer to a push on itself."""
    verdicts = []
    for pushed, responses in grid.items():
        verdicts += [row.verdict for row in responses if row.response != pushed and chosen in (None, row.response)]
    if chosen:
        moving = verdicts.count("up") + verdicts.count("down")
        return _("Pushes that move {name}: {count} of {total}", name=labels[chosen], count=moving, total=len(verdicts))
    clear = len(verdicts) - verdicts.count("unclear")
    return _("Clear answers to a push: {count} of {total}", count=clear, total=len(verdicts))


def card(grid: Grid, labels: words.Labels, pushes: Mapping[str, int], chosen: str | None) -> Card:
    pushed = [words.push_words({name: pushes.get(name, 1)}, labels) for name in grid]
    verdicts = words.verdict_names()

    def table() -> pd.DataFrame:
        rows = []
        for push, responses in zip(pushed, grid.values(), strict=True):
            for row in responses:
                rows.append((push, labels[row.response], verdicts[row.verdict], row.share_up, row.share_down))
        return pd.DataFrame(rows, columns=[_("What is pushed"), "variable", "verdict", "share_up", "share_down"])

    subtitle = _("A row for each push. Blue ▲ rises, orange ▼ falls, grey ? is unclear")
    square_of = {verdict: Square(verdict, words.ARROWS[verdict], said) for verdict, said in verdicts.items()}
    squares = [[square_of[row.verdict] for row in responses] for responses in grid.values()]
    chart = _chart(_cells(squares, pushed, labels), pushed, labels, list(pushes), chosen)
    return Card("loops-grid", _title(grid, labels, chosen), subtitle, chart, subtitle, table)


def links_card(drawn: Digraph, labels: words.Labels, chosen: str | None) -> Card:
    """Return the signs of the direct links, with a row for each cause. They need no stable draw."""
    meanings = key.meanings()
    no_link = Square("same", "", _("No link"))
    by_ends = {}
    for ends, link in drawn.by_ends.items():
        tone = key.TONES[link.sign]
        by_ends[ends] = Square(tone, words.ARROWS[tone], meanings[link.sign])
    squares = [[by_ends.get((cause, effect), no_link) for effect in labels] for cause in labels]
    causes = list(labels.values())
    chart = _chart(_cells(squares, causes, labels), causes, labels, [], chosen)

    def table() -> pd.DataFrame:
        rows = [(labels[link.cause], labels[link.effect], meanings[link.sign]) for link in drawn.links]
        return pd.DataFrame(rows, columns=["cause", "effect", "sign"])

    held_back = sum(link.cause == link.effect and link.sign == -1 for link in drawn.links)
    title = _("Parts that hold themselves back: {count} of {total}", count=held_back, total=len(labels))
    subtitle = _("Direct links, a row for each cause. Blue ▲ raises, orange ▼ lowers")
    return Card("loops-grid", title, subtitle, chart, subtitle, table)
