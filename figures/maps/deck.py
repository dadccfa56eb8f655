"""The base map as layers of deck.gl, for a map that zooms.

It shows no land but the place's or the operator's, and so needs no internet.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pydeck

from baraza.engine.geo.places import Line
from baraza.engine.values import Floats
from baraza.figures.charts import WATER, rgb
from baraza.figures.maps.base_map import Geography, Picture
from baraza.figures.maps.marks import Box

Layer = str  # as JSON

# Pixels.
WORLD_AT_ZOOM_0 = 512
LETTER_WIDTH = 7.8
LINE_HEIGHT = 16

LAND = {False: [227, 235, 211], True: [30, 48, 42]}  # its colour, by whether the page is dark
INK = {False: [30, 30, 40], True: [240, 240, 240]}
LONGEST_NAME = 24  # letters
MOST_RIVER_POINTS = 1500
LABEL_SIDES = np.array([(1, 0), (-1, 0), (1, 0.7), (-1, -0.7), (1, -0.7), (-1, 0.7), (0, -1), (0, 1)])  # best first
UNDER_THE_POINTER = {"width": "10em", "margin": "16px 0 0 -5em", "textAlign": "center"}  # so a narrow map cuts less
# Made once, since each deck searches for Jupyter.
EMPTY_DECK = pydeck.Deck(map_provider=None, tooltip={"text": "{hint}", "style": UNDER_THE_POINTER})


@dataclass(frozen=True)
class View:
    """Where the map looks at first. Each step of `zoom` doubles the scale."""

    latitude: float
    longitude: float
    zoom: float
    bearing: float = 0.0  # at the top, in degrees east of north


class Label(NamedTuple):
    """A text on the map. The fields' names are those that the text layer reads."""

    at: Sequence[float | None]  # longitude and latitude
    name: str
    offset: tuple[float, float] = (0, 0)  # pixels


class CompactDeck(pydeck.Deck):  # type: ignore[misc]
    """A deck that takes its layers as plain JSON: pydeck's indented output is slow, and thrice the size."""

    def __init__(self, layers: Sequence[Layer], view: View) -> None:
        self.__dict__ = dict(vars(EMPTY_DECK))
        # pydeck's own placeholder for the style: with any other, or none, the browser asks Carto for a base map.
        rest = {"initialViewState": vars(view), "mapStyle": self.map_style, "controller": {"scrollZoom": False}}
        self._spec = '{"layers":[' + ",".join(layers) + "]," + json.dumps(rest).removeprefix("{")

    def to_json(self) -> str:
        return self._spec


def layer(kind: str, name: str, data: list[Any], **properties: Any) -> Layer:
    return json.dumps({"@@type": kind, "id": name, "data": data, **properties}, separators=(",", ":"))


def inert(name: str) -> str:
    """Return the name so that it stays text: deck.gl evaluates any string that starts with @@."""
    return " " + name if name.startswith("@@") else name


def half_size_of(name: str) -> Floats:
    """Return half the width and half the height of a name on the map, in pixels."""
    return np.array([LETTER_WIDTH * len(name[:LONGEST_NAME]), LINE_HEIGHT]) / 2


def label_offsets(
    centres: Floats,
    radii: Floats,
    names: Sequence[str],
    order: Iterable[int],
    edges: tuple[float, float, float, float],
    obstacles: Sequence[Box] = (),
) -> dict[int, tuple[float, float]]:
    """Return, for each circle whose name fits, the pixels from its centre to the name's.

    The circles choose in this `order`. Names stay within the left, top, right and bottom `edges`, and off the
    `obstacles`. All is in pixels.
    """
    circles = np.column_stack([centres, radii * 0.85, radii * 0.85])  # x, y, half a width and half a height
    taken = np.vstack([circles, np.reshape(obstacles, (-1, 4)) * (1, 1, 0.5, 0.5)])
    offsets = {}
    for circle in order:
        half_size = half_size_of(names[circle])
        sides = LABEL_SIDES * (half_size + radii[circle] + 2)
        positions = centres[circle] + sides
        is_on_screen = ((positions - half_size >= edges[:2]) & (positions + half_size <= edges[2:])).all(axis=1)
        gaps = np.abs(taken[:, :2] - positions[:, None])  # [side, what is taken, x or y]
        is_clear = (gaps >= taken[:, 2:] + half_size).any(axis=2).all(axis=1)
        for side in np.flatnonzero(is_on_screen & is_clear)[:1]:
            across, down = sides[side].round(1).tolist()
            offsets[circle] = (across, down)
            with_a_space = half_size + np.array([LETTER_WIDTH, 0])  # so that two names do not read as one
            taken = np.vstack([taken, [*positions[side], *with_a_space]])
    return offsets


def label_layer(labels: Sequence[Label], dark: bool) -> Layer:
    """Return the layer that writes names on the map, in light letters if the map is `dark`."""
    return layer(
        "TextLayer",
        "names",
        [label._asdict() for label in labels],
        getPosition="@@=at",
        getText="@@=name",
        getPixelOffset="@@=offset",
        getSize=13,
        getColor=INK[dark],
        background=True,
        getBackgroundColor=[*LAND[dark], 190],
        characterSet="auto",
        fontFamily="sans-serif",
    )


def _river_layer(rivers: Sequence[Line]) -> Layer:
    """Return the river. It goes to the browser with every tap, so a finely drawn one loses points."""
    step = 1 + sum(len(line) for line in rivers) // MOST_RIVER_POINTS
    paths = [{"path": (*line[:-1:step], *line[-1:])} for line in rivers]
    return layer(
        "PathLayer", "river", paths, getPath="@@=path", getColor=rgb(WATER), widthMinPixels=3, jointRounded=True
    )


def picture_layers(land: Sequence[Picture]) -> list[Layer]:
    layers = []
    for number, picture in enumerate(land):
        layers.append(layer("BitmapLayer", f"land-{number}", [], image=picture.address, bounds=picture.bounds))
    return layers


def water_layers(geography: Geography) -> list[Layer]:
    shores = [{"shore": outline} for outline in geography.outlines]
    lakes = layer("SolidPolygonLayer", "water", shores, getPolygon="@@=shore", getFillColor=rgb(WATER))
    return [_river_layer(geography.rivers), lakes]
