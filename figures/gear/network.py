"""The food web as a network."""

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from baraza.engine.gear.dynamics.ecopath import Balance
from baraza.figures.charts import NEUTRAL, PLAN, axis, chart, text
from baraza.language import Namer, _, rounded

SMALLEST_SHARE = 0.05  # of a diet, for a link to be drawn
ROW = 0.25  # trophic levels


def _across(graph: nx.DiGraph, levels: np.ndarray) -> np.ndarray:
    """Groups of about one level share a row, in the order that a spring layout gives them."""
    sprung = nx.spring_layout(graph.to_undirected(), seed=0)
    rows, across = np.round(levels / ROW), np.zeros(len(levels))
    for row in np.unique(rows):
        members = sorted(np.flatnonzero(rows == row), key=lambda group: sprung[group][0])
        across[members] = (np.arange(len(members)) + 0.5) / len(members)
    return across


def food_web(balanced: Balance, name: Namer) -> go.Figure:
    """Circles carry numbers, since names would collide on a phone. The balance table has the same numbers."""
    solved, levels = balanced.solved, balanced.trophic_level
    graph = nx.from_numpy_array(solved.diet * (solved.diet >= SMALLEST_SHARE), create_using=nx.DiGraph)
    across = _across(graph, levels)
    lines = {
        "type": "scatter",
        "mode": "lines",
        "x": [value for prey, predator in graph.edges for value in (across[prey], across[predator], None)],
        "y": [value for prey, predator in graph.edges for value in (levels[prey], levels[predator], None)],
        "line": {"color": NEUTRAL, "width": 0.6},
        "hoverinfo": "skip",
    }
    size = np.log10(np.maximum(solved.biomass, 1e-6))
    circles = {
        "type": "scatter",
        "mode": "markers+text",
        "x": across,
        "y": levels,
        "text": [str(number + 1) for number in range(len(levels))],
        "textfont": {"color": "white", "size": 12},
        "hovertext": [
            text(_("{group}: {biomass} t/km²", group=name(group), biomass=rounded(biomass)))
            for group, biomass in zip(balanced.web.group_names, solved.biomass, strict=True)
        ],
        "hoverinfo": "text",
        "marker": {"color": PLAN, "opacity": 1, "size": 18 + 18 * (size - size.min()) / max(np.ptp(size), 1e-9)},
    }
    return chart([lines, circles], 560, axis(visible=False, range=[-0.03, 1.03]), axis(_("Trophic level")))
