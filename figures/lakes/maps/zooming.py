"""The map that zooms. It has no base map but the place's or the operator's, and so needs no internet."""

import json
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
import pydeck

from baraza import language
from baraza.engine.geo.mercator import to_world
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.location_checks import problems
from baraza.figures.charts import DOWN, GUARDED, NEUTRAL, OPEN, WATER, rgb, round_length
from baraza.figures.lakes.maps.layout import (
    HEIGHT,
    TILE,
    WIDTH,
    View,
    drawn_links,
    fit_view,
    label_offsets,
    radii,
    thinned,
)
from baraza.figures.maps.base_map import Frame, Land, pictures
from baraza.language import _, rounded

EMPTY_DECK = pydeck.Deck(map_provider=None, tooltip={"text": "{hint}"})  # made once: each searches for Jupyter


class CompactDeck(pydeck.Deck):  # type: ignore[misc]
    """Takes its layers as plain JSON: pydeck's indented output is slow, and thrice the size."""

    def __init__(self, layers: list[str], view: View) -> None:
        self.__dict__ = dict(vars(EMPTY_DECK))
        # pydeck's own placeholder for the style: with any other, or none, the browser asks Carto for a base map.
        rest = {"initialViewState": vars(view), "mapStyle": self.map_style, "controller": {"scrollZoom": False}}
        self._spec = '{"layers":[' + ",".join(layers) + "]," + json.dumps(rest)[1:]

    def to_json(self) -> str:
        return self._spec


def layer(kind: str, name: str, data: list[Any], **properties: Any) -> str:
    return json.dumps({"@@type": kind, "id": name, "data": data, **properties}, separators=(",", ":"))


def _inert(name: str) -> str:
    """deck.gl evaluates any string that starts with @@."""
    return " " + name if name.startswith("@@") else name


def river_layer(river: tuple[Any, ...]) -> str:
    paths = [{"path": line} for line in thinned(river)]
    return layer(
        "PathLayer", "river", paths, getPath="@@=path", getColor=rgb(WATER), widthMinPixels=3, jointRounded=True
    )


def label_layer(labels: list[dict[str, Any]], dark: bool) -> str:
    return layer(
        "TextLayer",
        "names",
        labels,
        getPosition="@@=at",
        getText="@@=name",
        getPixelOffset="@@=offset",
        getSize=13,
        getColor=[240, 240, 240] if dark else [30, 30, 40],
        characterSet="auto",
        fontFamily="sans-serif",
    )


def _scene(riverscape: Riverscape, land: Land, view: View) -> tuple[list[str], list[dict[str, Any]]]:
    """Layers and labels. The scale and north lie on the ground, and so stay true at any zoom."""
    x, y = to_world(np.array([[view.longitude, view.latitude]]))[0].tolist()
    frame = Frame(WIDTH, HEIGHT, x, y, TILE * 2**view.zoom)
    layers = [
        layer("BitmapLayer", f"land-{number}", [], image=address, bounds=[west, south, east, north])
        for number, (address, ((west, north), (east, south))) in enumerate(
            pictures(riverscape, land, replace(frame, width=3 * WIDTH))
        )
    ]
    shores = [{"shore": ring} for lake in riverscape.lakes for ring in lake.outline]
    layers += [
        river_layer(riverscape.river),
        layer("SolidPolygonLayer", "water", shores, getPolygon="@@=shore", getFillColor=rgb(WATER)),
    ]
    km = round_length(90 * frame.km_a_pixel)
    start, end, north = frame.degrees(
        np.array([[10, HEIGHT - 10], [10 + km / frame.km_a_pixel, HEIGHT - 10], [20, 16]])
    ).tolist()
    layers.append(
        layer(
            "PathLayer", "scale", [{"path": [start, end]}], getPath="@@=path", getColor=rgb(NEUTRAL), widthMinPixels=3
        )
    )
    labels = [
        {"at": end, "name": f"{rounded(km)} km", "offset": (28, 0)},
        {"at": north, "name": "↑ " + _("N"), "offset": (0, 0)},
    ]
    return layers, labels + [
        {"at": (x.longitude, x.latitude), "name": "⌂ " + x.name[:24], "offset": (0, 0)} for x in riverscape.villages
    ]


@lru_cache(maxsize=16)
def _fixed_layers(riverscape: Riverscape, land: Land, reach_km: float, dark: bool, code: str) -> tuple[View, str, str]:
    """What lies under and over the lakes whatever the plan."""
    view = fit_view(riverscape.column("longitude"), riverscape.column("latitude"))
    at = [(lake.longitude, lake.latitude) for lake in riverscape.lakes]
    links = [{"a": at[i], "b": at[j]} for i, j in drawn_links(riverscape, reach_km)]
    lines = layer(
        "LineLayer", "links", links, getSourcePosition="@@=a", getTargetPosition="@@=b", getColor=[*rgb(NEUTRAL), 70]
    )
    labels: list[dict[str, Any]] = [
        {"at": at[k], "name": _inert(riverscape.names[k][:24]), "offset": x}
        for k, x in label_offsets(riverscape, view).items()
    ]
    marks = [
        {"at": (problem.longitude, problem.latitude), "label": _inert(problem.label)}
        for problem in problems(riverscape)
    ]
    rings = layer(
        "ScatterplotLayer",
        "problems",
        marks,
        getPosition="@@=at",
        getRadius=26,
        getLineColor=rgb(DOWN),
        getLineWidth=3,
        radiusUnits="pixels",
        lineWidthUnits="pixels",
        stroked=True,
        filled=False,
    )
    labels += [{"at": mark["at"], "name": f"! {mark['label']}"[:26], "offset": (0, -36)} for mark in marks]
    scene, written = _scene(riverscape, land, view)
    return view, ",".join([*scene, lines, rings]), label_layer(labels + written, dark)


def lake_map(
    riverscape: Riverscape, lakes: pd.DataFrame, land: Land, reach_km: float, dark: bool, turn: int = 0
) -> pydeck.Deck:
    """Guarded lakes are filled and open ones are rings. A new `turn` renames their layer, to forget the last tap."""
    view, under, over = _fixed_layers(riverscape, land, reach_km, dark, language.current())
    abundance = lakes["abundance"].to_numpy()
    paper = [16, 28, 30] if dark else [255, 255, 255]
    points = [
        {
            "lake": index,
            "at": (lake.longitude, lake.latitude),
            "radius": round(radius, 1),
            "fill": rgb(GUARDED) if guarded else paper,
            "edge": paper if guarded else rgb(OPEN),
            "width": 1 if guarded else 3,
            "hint": _inert(lake.name),  # and nothing that a tap changes, since a tooltip that shows is not renewed
        }
        for index, (lake, guarded, radius) in enumerate(
            zip(riverscape.lakes, lakes["protected"], radii(riverscape, abundance), strict=True)
        )
    ]
    circles = layer(
        "ScatterplotLayer",
        f"lakes-{turn}",
        sorted(points, key=lambda point: -point["radius"]),
        getPosition="@@=at",
        getRadius="@@=radius",
        getFillColor="@@=fill",
        getLineColor="@@=edge",
        getLineWidth="@@=width",
        radiusUnits="pixels",
        lineWidthUnits="pixels",
        stroked=True,
        pickable=True,
    )
    return CompactDeck([under, circles, over], view)
