"""The food web as a network."""

import networkx as nx
import numpy as np
import plotly.graph_objects as go

from baraza.engine.gear.dynamics.ecopath import Balance
from baraza.figures.charts import NEUTRAL, PLAN, axis, chart, text
from baraza.language import Namer, _, rounded

SMALLEST_SHARE = 0.05  # of a diet, for a link to be drawn
ROW = 24  # pixels


def food_web(balanced: Balance, name: Namer) -> go.Figure:
    """Food comes from below. Each group has a row of its own, so that no two names can collide."""
    solved, levels, names = balanced.solved, balanced.trophic_level, [*map(name, balanced.web.group_names)]
    graph = nx.from_numpy_array(solved.diet * (solved.diet >= SMALLEST_SHARE), create_using=nx.DiGraph)
    sprung, order = nx.spring_layout(graph.to_undirected(), seed=0), np.argsort(levels, kind="stable")
    rows, across = (
        np.argsort(order),
        np.argsort(np.argsort([sprung[group][0] for group in graph])) / max(len(order) - 1, 1),
    )
    lines = {
        "type": "scatter",
        "mode": "lines",
        "x": [value for prey, predator in graph.edges for value in (across[prey], across[predator], None)],
        "y": [value for prey, predator in graph.edges for value in (rows[prey], rows[predator], None)],
        "line": {"color": NEUTRAL, "width": 0.6},
        "opacity": 0.6,
        "hoverinfo": "skip",
    }
    size = np.log10(np.maximum(solved.biomass, 1e-6))
    circles = {
        "type": "scatter",
        "mode": "markers+text",
        "x": across,
        "y": rows,
        "text": [text(each, 26) for each in names],
        "textposition": np.where(across < 0.5, "middle right", "middle left").tolist(),
        "textfont": {"size": 13},
        "cliponaxis": False,
        "hovertext": [
            text(_("{group}: {biomass} t/km²", group=each, biomass=rounded(biomass)))
            for each, biomass in zip(names, solved.biomass, strict=True)
        ],
        "hoverinfo": "text",
        "marker": {"color": PLAN, "opacity": 1, "size": 8 + 14 * (size - size.min()) / max(np.ptp(size), 1e-9)},
    }
    ticks, first = np.unique(np.floor(2 * levels[order] + 1e-9) / 2, return_index=True)
    yaxis = axis(
        _("Trophic level"),
        tickvals=first - 0.5,
        ticktext=[*map(rounded, ticks)],
        range=[-1, len(order)],
        zeroline=False,
    )
    return chart([lines, circles], 60 + ROW * len(order), axis(visible=False, range=[-0.03, 1.03]), yaxis)
