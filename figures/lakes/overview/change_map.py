"""The Overview's map: a mark for each lake, and a wedge for each large flow of fish.

Without WebGL, or where a lake has no place, the same marks stand in a sketch.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go
import pydeck

from baraza import language
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.studies.plan_overview import Flow
from baraza.engine.values import Floats
from baraza.figures import charts
from baraza.figures.cards import HEIGHT
from baraza.figures.charts import GUARDED, NEUTRAL, Trace, faded, rgb
from baraza.figures.lakes.maps import spreading
from baraza.figures.lakes.maps.spreading import FEW_LAKES
from baraza.figures.maps import deck
from baraza.figures.maps.base_map import Land
from baraza.language import _

# Pixels.
SMALLEST_RADIUS = 0.5  # of the largest
RING = 2  # around a guarded lake
HALO = 7  # around the chosen lake
WIDEST_FLOW = 4.5  # half of a wedge's base

MOST_LABELS = 16
MOST_LABELS_IN_A_CROWD = 6
CHOSEN = "#f4b73f"


class Mark(NamedTuple):
    """One lake on the map."""

    label: str
    fish: float  # sets its size
    colour: str
    is_guarded: bool
    weight: float  # the lakes with the most are named first


@dataclass(frozen=True)
class Screen:
    """What the reader's browser can show."""

    width: int  # of the map, in pixels
    has_webgl: bool
    is_dark: bool
    land: Land


def _largest_radius(lake_count: int) -> float:
    if lake_count <= 8:
        return 14
    return 10 if lake_count <= FEW_LAKES else 6


@lru_cache(16)
def _places(riverscape: Riverscape, width: int) -> spreading.Places:
    return spreading.spread(riverscape, width, HEIGHT, _largest_radius(len(riverscape.lakes)))


def _ring(lake_count: int, width: int) -> Floats:
    """Return the centres of marks in a ring, for lakes that have no place."""
    room = np.array([width, HEIGHT])
    angles = 2 * np.pi * np.arange(lake_count) / lake_count
    return np.column_stack([np.cos(angles), np.sin(angles)]) * room * (0.3, 0.36) + room / 2


def _radii(marks: Sequence[Mark]) -> Floats:
    """Return each mark's radius. Its area grows with the fish."""
    fish = np.array([mark.fish for mark in marks])
    share = fish / max(fish.max(), 1)
    return _largest_radius(len(marks)) * np.sqrt(SMALLEST_RADIUS**2 + share * (1 - SMALLEST_RADIUS**2))


def _wedges(flows: Sequence[Flow], centres: Floats) -> Floats:
    """Return a triangle for each flow, as [flow, corner, x or y]. It is wide at the source and ends at the target."""
    if not flows:
        return np.empty((0, 3, 2))
    starts = centres[[flow.source for flow in flows]]
    tips = centres[[flow.target for flow in flows]]
    fish = np.array([flow.fish for flow in flows])
    along = (tips - starts) / np.maximum(np.linalg.norm(tips - starts, axis=1, keepdims=True), 1)
    aside = along[:, ::-1] * (1, -1) * np.maximum(WIDEST_FLOW * fish / fish.max(), 1)[:, None]
    return np.stack([starts + aside, starts - aside, tips], axis=1)


def _naming_order(marks: Sequence[Mark], chosen: int | None) -> list[int]:
    """Return the lakes to name. The chosen lake comes first."""
    order = sorted(range(len(marks)), key=lambda lake: (lake != chosen, -marks[lake].weight))
    return order[: MOST_LABELS if len(marks) <= FEW_LAKES else MOST_LABELS_IN_A_CROWD]


def _outer_radii(marks: Sequence[Mark], chosen: int | None) -> Floats:
    """Return each mark's radius with its ring, or with its halo."""
    rims = [HALO if lake == chosen else RING for lake in range(len(marks))]
    return _radii(marks) + rims


@lru_cache(16)
def _ground(riverscape: Riverscape, screen: Screen, language_code: str) -> spreading.Drawn:
    places = _places(riverscape, screen.width)
    layers, labels = spreading.ground(riverscape, places, screen.land, screen.is_dark)
    if len(riverscape.lakes) <= FEW_LAKES:  # more lines would be taken for flows
        layers.append(spreading.leaders_layer(riverscape, places, rgb(NEUTRAL)))
    return spreading.Drawn(layers, labels)


def _on_the_ground(
    riverscape: Riverscape, marks: Sequence[Mark], flows: Sequence[Flow], chosen: int | None, screen: Screen
) -> pydeck.Deck:
    places = _places(riverscape, screen.width)
    ground = _ground(riverscape, screen, language.current())
    positions = places.positions()
    radii = _radii(marks).round(1).tolist()
    ring_width = _largest_radius(len(marks)) / 3.5

    corners = places.frame.degrees(_wedges(flows, places.centres).reshape(-1, 2)).round(6).reshape(-1, 3, 2).tolist()
    wedges = []
    for flow, triangle in zip(flows, corners, strict=True):
        is_followed = chosen in (flow.source, flow.target)
        wedges.append({"p": triangle, "fill": [*rgb(CHOSEN), 230] if is_followed else [*rgb(NEUTRAL), 110]})

    points = []
    for lake, (name, mark) in enumerate(zip(riverscape.names, marks, strict=True)):
        edge = rgb(GUARDED) if mark.is_guarded else deck.LAND[screen.is_dark]
        paint = {"fill": rgb(mark.colour), "edge": edge, "width": ring_width if mark.is_guarded else 1}
        points.append({"at": positions[lake], "radius": radii[lake], "choice": name, "hint": deck.inert(name), **paint})
    halo = [] if chosen is None else [{"at": positions[chosen], "radius": radii[chosen] + HALO}]
    circle = {"getPosition": "@@=at", "getRadius": "@@=radius", "radiusUnits": "pixels"}
    edges = {"getLineColor": "@@=edge", "getLineWidth": "@@=width", "lineWidthUnits": "pixels", "stroked": True}

    texts = [mark.label for mark in marks]
    names = spreading.names(places, _outer_radii(marks, chosen), texts, _naming_order(marks, chosen), screen.is_dark)
    name = f"lakes-{chosen}"  # a new name makes Streamlit forget the tap, for which it would dim all other marks
    layers = [
        *ground.layers,
        deck.layer("SolidPolygonLayer", "flows", wedges, getPolygon="@@=p", getFillColor="@@=fill"),
        deck.layer("ScatterplotLayer", "chosen", halo, getFillColor=rgb(CHOSEN), **circle),
        *names.layers,
        deck.layer("ScatterplotLayer", name, points, getFillColor="@@=fill", pickable=True, **circle, **edges),
        deck.label_layer([*ground.labels, *names.labels], screen.is_dark),
    ]
    return deck.CompactDeck(layers, places.frame.view())


def _sketch(
    riverscape: Riverscape, marks: Sequence[Mark], flows: Sequence[Flow], chosen: int | None, width: int
) -> go.Figure:
    centres = _places(riverscape, width).centres if riverscape.located.all() else _ring(len(marks), width)
    radii = _radii(marks)
    traces: list[Trace] = []
    for flow, triangle in zip(flows, _wedges(flows, centres), strict=True):
        x, y = triangle.T.tolist()
        colour = CHOSEN if chosen in (flow.source, flow.target) else faded(NEUTRAL, 0.4)
        look = {"mode": "none", "fill": "toself", "fillcolor": colour, "hoverinfo": "skip", "meta": "decoration"}
        traces.append({"type": "scatter", "x": x, "y": y, **look})
    edges = [GUARDED if mark.is_guarded else charts.CLEAR for mark in marks]
    if chosen is not None:
        edges[chosen] = CHOSEN
    x, y = centres.T.tolist()
    marker = {
        "size": (2 * radii).tolist(),
        "color": [mark.colour for mark in marks],
        "opacity": 1,
        "line": {"color": edges, "width": 3},
    }
    names = {"customdata": list(riverscape.names), "hovertext": charts.texts(riverscape.names), "hoverinfo": "text"}
    traces.append({"type": "scatter", "mode": "markers", "x": x, "y": y, "marker": marker, **names})
    texts = [mark.label for mark in marks]
    order = _naming_order(marks, chosen)
    offsets = deck.label_offsets(centres, _outer_radii(marks, chosen), texts, order, (0, 0, width, HEIGHT))
    labels = []
    for lake, (across, down) in offsets.items():
        text = charts.short(marks[lake].label, deck.LONGEST_NAME, is_bold=lake == chosen)
        place = {"x": x[lake], "y": y[lake], "xshift": across, "yshift": -down}
        labels.append({"text": text, "showarrow": False, "borderpad": 0, "font": {"size": 12}, **place})
    across_axis = charts.axis(visible=False, range=[0, width])
    down_axis = charts.axis(visible=False, range=[HEIGHT, 0])
    margin = {"l": 0, "r": 0, "t": 0, "b": 0}
    return charts.chart(traces, HEIGHT, across_axis, down_axis, annotations=labels, margin=margin, hovermode="closest")


def lake_marks(
    riverscape: Riverscape, marks: Sequence[Mark], flows: Sequence[Flow], chosen: str | None, screen: Screen
) -> pydeck.Deck | go.Figure:
    """Return the map with a mark for each lake, in their order. The `chosen` lake and its flows stand out."""
    number = riverscape.names.index(chosen) if chosen else None
    if screen.has_webgl and riverscape.located.all():
        return _on_the_ground(riverscape, marks, flows, number, screen)
    return _sketch(riverscape, marks, flows, number, screen.width)


def key(riverscape: Riverscape) -> str:
    """Return what a reader must know of any such map."""
    rings = _("Green ring: guarded")
    if riverscape.located.all():
        return rings
    return rings + ". " + _("A sketch: the lakes' places are not known")
