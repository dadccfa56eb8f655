"""What the maps that zoom share: marks that stand clear of each other, their names, and the ground under them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from baraza.engine.geo.places import coordinates
from baraza.engine.lakes import Riverscape
from baraza.engine.values import Floats
from baraza.figures.charts import NEUTRAL, rgb
from baraza.figures.lakes.maps.layout import MOST_MARKS, geography_of, known_places
from baraza.figures.maps import deck
from baraza.figures.maps.base_map import Land, pictures, scale_bar_km
from baraza.figures.maps.marks import Box, move_apart
from baraza.figures.maps.pointers import pointers
from baraza.figures.maps.turned import TurnedFrame
from baraza.language import _, rounded

# Pixels.
MARGIN = (90, 70)
GAP = 4  # between two marks
NORTH_ARROW = Box(26, 26, 52, 52)
SCALE_BAR = (150, 24)  # the corner at the bottom left
ZOOM_BUTTONS = (50, 85)  # the corner at the top right

FEW_LAKES = 40  # more are a crowd


class Places(NamedTuple):
    """Where the marks stand on a map, as it is first seen."""

    frame: TurnedFrame
    centres: Floats  # of the marks, in pixels
    obstacles: list[Box]  # which no mark or name may cover

    def positions(self) -> list[list[float]]:
        """Return the longitude and latitude of each mark."""
        return self.frame.degrees(self.centres).round(6).tolist()


class Drawn(NamedTuple):
    """Layers of a map, and the texts that go on top of all layers."""

    layers: list[deck.Layer]
    labels: list[deck.Label]


def spread(riverscape: Riverscape, width: int, height: int, radius: float) -> Places:
    """Return a place for each lake's mark of this radius: near the lake, and clear of the other marks.

    Where the marks are too many for that, each stands on its lake.
    """
    frame = TurnedFrame.around(known_places(riverscape), width, height, MARGIN)
    scale_bar = Box(SCALE_BAR[0] / 2, height - SCALE_BAR[1] / 2, *SCALE_BAR)
    buttons = Box(width - ZOOM_BUTTONS[0] / 2, ZOOM_BUTTONS[1] / 2, *ZOOM_BUTTONS)
    obstacles = [NORTH_ARROW, scale_bar, buttons]
    centres = frame.pixels(coordinates(riverscape.lakes))
    if len(centres) <= MOST_MARKS:
        sizes = np.full_like(centres, 2 * radius + GAP)
        apart = move_apart(centres, sizes, np.array([width, height]), obstacles)
        centres = centres if apart is None else apart
    return Places(frame, centres, obstacles)


def _lines_layer(name: str, lines: Sequence[object], colour: list[int], width: float) -> deck.Layer:
    paths = [{"path": line} for line in lines]
    return deck.layer("PathLayer", name, paths, getPath="@@=path", getColor=colour, getWidth=width, widthUnits="pixels")


def _north_and_scale(frame: TurnedFrame) -> Drawn:
    """Return the arrow and the bar. They lie on the ground, and so stay true at any zoom."""
    km = scale_bar_km(frame.upright)
    foot = frame.upright.height - 10
    bar = frame.degrees(np.array([[10, foot], [10 + km / frame.upright.km_a_pixel, foot]])).tolist()
    north = frame.north
    aside = north[::-1] * (1, -1)
    tip = np.array([NORTH_ARROW.x, NORTH_ARROW.y]) + 4 * north
    arrow = np.array([tip - 20 * north, tip, tip - 6 * north + 4 * aside, tip, tip - 6 * north - 4 * aside])
    beyond_the_tip = frame.degrees(np.array([tip + 10 * north]))[0].tolist()
    lines = _lines_layer("north-and-scale", [bar, frame.degrees(arrow).tolist()], rgb(NEUTRAL), 1.5)
    return Drawn([lines], [deck.Label(bar[1], f"{rounded(km)} km", (26, -2)), deck.Label(beyond_the_tip, _("N"))])


def leaders_layer(riverscape: Riverscape, places: Places, colour: list[int]) -> deck.Layer:
    """Return a line from each mark to its lake. In a crowd the lines are faint, until somebody zooms in."""
    ends = np.stack([coordinates(riverscape.lakes), places.positions()], axis=1).round(5).tolist()
    first_width = 1.5 if len(ends) <= FEW_LAKES else 0.15  # pixels
    metres = 1000 * places.frame.upright.km_a_pixel * first_width
    look = {"getColor": colour, "getWidth": metres, "widthMaxPixels": 1.5}
    return deck.layer("PathLayer", "leaders", [{"path": line} for line in ends], getPath="@@=path", **look)


def ground(riverscape: Riverscape, places: Places, land: Land, is_dark: bool) -> Drawn:
    """Return the land, the water, north and the scale."""
    window = places.frame.upright
    far = 3 * window.width
    corners = places.frame.degrees(np.array([[-far, -far], [far, -far], [far, far], [-far, far]])).tolist()
    paint = deck.LAND[is_dark]
    layers = [deck.layer("SolidPolygonLayer", "land", [{"p": corners}], getPolygon="@@=p", getFillColor=paint)]
    side = max(window.width, window.height)  # since the window may be turned
    layers += deck.picture_layers(pictures(land, replace(window, width=side, height=side)))
    layers += deck.water_layers(geography_of(riverscape))
    guides = _north_and_scale(places.frame)
    return Drawn(layers + guides.layers, guides.labels)


def names(
    places: Places, radii: Floats, texts: Sequence[str], order: Sequence[int], is_dark: bool, needed: int = 1
) -> Drawn:
    """Return the names that fit, of the lakes in `order`. In a crowd, a line points from each name to its mark.

    The lines of the first `needed` lakes may cross other marks.
    """
    width = places.frame.upright.width
    height = places.frame.upright.height
    positions = places.positions()
    shown = [deck.inert(text[: deck.LONGEST_NAME]) for text in texts]
    if len(texts) <= FEW_LAKES:
        offsets = deck.label_offsets(places.centres, radii, texts, order, (0, 0, width, height), places.obstacles)
        return Drawn([], [deck.Label(positions[lake], shown[lake], offset) for lake, offset in offsets.items()])
    room = Box(width / 2, height / 2, width, height)
    labels = []
    lines = []
    for lake, pointer in pointers(places.centres, radii, texts, order, room, places.obstacles, needed).items():
        end = places.frame.degrees(np.array([pointer.end]))[0].round(6).tolist()
        across, down = pointer.to_middle.round(1).tolist()
        lines.append([positions[lake], end])
        labels.append(deck.Label(end, shown[lake], (across, down)))
    return Drawn([_lines_layer("pointers", lines, deck.INK[is_dark], 1)], labels)
