"""The food web as a network."""

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from baraza.engine.gear.foodweb.dynamics.ecopath import Balance
from baraza.engine.values import Floats, Ints
from baraza.figures.charts import NEUTRAL, PLAN, Trace, axis, chart, text
from baraza.language import Namer, _, rounded

SMALLEST_SHARE = 0.05  # of a diet, for a link to be drawn
ROW = 32  # pixels, for a name of two lines
LONGEST_LINE = 20  # letters of a name
MARGIN = 0.1  # trophic levels


def _rows(graph: nx.DiGraph) -> Ints:
    """Give each group a row, near those of the groups that it is linked to."""
    positions = nx.spring_layout(graph.to_undirected(), seed=0)
    order = np.argsort([positions[group][0] for group in graph])
    return np.argsort(order)


def _links(graph: nx.DiGraph, levels: Floats, rows: Ints) -> Trace:
    """Draw a line from each prey to its predator."""
    x: list[float | None] = []
    y: list[int | None] = []
    for prey, predator in graph.edges:
        x += [levels[prey], levels[predator], None]
        y += [rows[prey], rows[predator], None]
    line = {"color": NEUTRAL, "width": 0.6}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "opacity": 0.6, "hoverinfo": "skip"}


def _groups(balanced: Balance, rows: Ints, name: Namer) -> Trace:
    """Draw a circle for each group, sized by the logarithm of its biomass, and named on the side with more room."""
    levels = balanced.trophic_level
    biomass = balanced.solved.biomass
    names = [name(group) for group in balanced.web.group_names]
    magnitude = np.log10(np.maximum(biomass, 1e-6))
    sizes = 8 + 14 * (magnitude - magnitude.min()) / max(np.ptp(magnitude), 1e-9)
    is_on_the_left = levels <= (levels.min() + levels.max()) / 2
    return {
        "type": "scatter",
        "mode": "markers+text",
        "x": levels.tolist(),
        "y": rows.tolist(),
        "text": [text(label, LONGEST_LINE) for label in names],
        "textposition": np.where(is_on_the_left, "middle right", "middle left").tolist(),
        "textfont": {"size": 13},
        "cliponaxis": False,
        "hovertext": [
            text(_("{group}: {biomass} t/km²", group=label, biomass=rounded(amount)))
            for label, amount in zip(names, biomass, strict=True)
        ],
        "hoverinfo": "text",
        "marker": {"color": PLAN, "opacity": 1, "size": sizes.tolist()},
    }


def food_web(balanced: Balance, name: Namer) -> go.Figure:
    """Draw who eats whom. Food comes from the left, and each group stands at its trophic level.

    Many groups share a level, so each has a row of its own, in which its name cannot collide with another.
    """
    diet = balanced.solved.diet
    graph = nx.from_numpy_array(np.where(diet >= SMALLEST_SHARE, diet, 0), create_using=nx.DiGraph)
    levels = balanced.trophic_level
    rows = _rows(graph)
    span = [1 - MARGIN, float(levels.max()) + MARGIN]
    xaxis = axis(_("Trophic level"), range=span, tick0=1, dtick=0.5, showgrid=True, zeroline=False, side="top")
    yaxis = axis(visible=False, range=[-1, len(rows)])
    return chart([_links(graph, levels, rows), _groups(balanced, rows, name)], 80 + ROW * len(rows), xaxis, yaxis)
