"""What lies under any tool's marks: land, water, outlines and villages, with a scale and north, as SVG.

A tool describes its place as a `Geography`, chooses a `Frame`, and draws its own marks over `scene_svg`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from baraza.engine.geo.mercator import to_degrees
from baraza.engine.geo.places import Line, coordinates
from baraza.engine.values import Floats
from baraza.figures.charts import WATER, round_length, xml_text
from baraza.figures.maps.frame import Frame
from baraza.language import _, rounded

SPILL = 250  # pixels drawn to each side of a frame, for wider screens
TILE_PIXELS = 256
DEEPEST_TILES = 17  # zoom level
MOST_LINES = 400  # of a river
MOST_VILLAGES = 12
LONGEST_VILLAGE_NAME = 22  # letters
NEAR_DEGREES = 0.05  # a village this close to the marks is always shown
SCALE_BAR_PIXELS = 90  # about
HOUSE = "m-8 7v-9l8-7 8 7v9z"
STYLE = (  # for a map that stands alone, without the page's style sheet
    f"path{{fill:none;stroke-linecap:round;stroke-linejoin:round}}.river{{stroke:{WATER};stroke-width:4}}"
    f".water{{fill:{WATER}}}.house{{fill:#6b4a2b}}.ink,.leader{{stroke:#333}}.dot{{stroke:#333;stroke-width:4}}"
    ".village{font-style:italic;text-anchor:middle}"
)


class Landmark(NamedTuple):
    """A village or a landing site."""

    name: str
    longitude: float
    latitude: float


class Bounds(NamedTuple):
    """The edges of a picture, in degrees."""

    west: float
    south: float
    east: float
    north: float


class Picture(NamedTuple):
    """A picture of the land, in the projection of web maps."""

    address: str
    bounds: Bounds


class VillageLabel(NamedTuple):
    """A village as it is drawn, at x and y in pixels."""

    name: str
    x: float
    y: float


@dataclass(frozen=True)
class Geography:
    """What a base map draws of a place."""

    rivers: tuple[Line, ...] = ()
    outlines: tuple[Line, ...] = ()  # closed shores, which are filled as water
    villages: tuple[Landmark, ...] = ()
    land: tuple[Line, ...] = ()  # rings that are filled as land, on a map whose background is the sea
    coast: tuple[Line, ...] = ()  # shores of which the land's side is not known

    @property
    def village_degrees(self) -> Floats:
        return coordinates(self.villages)

    def points_to_show(self, marks: Floats) -> Floats:
        """Return what a frame should hold, in degrees: the tool's `marks`, the shores and the villages near them."""
        shores: list[tuple[float, float]] = []
        for outline in self.outlines:
            shores.extend(outline)
        villages = self.village_degrees
        if len(marks):  # a far town would shrink the marks to a dot
            distance = np.abs(villages - marks.mean(axis=0)).max(axis=1)
            villages = villages[distance <= max(np.ptp(marks, axis=0).max(), NEAR_DEGREES)]
        return np.vstack([marks, np.reshape(shores, (-1, 2)), villages])


@dataclass(frozen=True)
class Land:
    """Where pictures of the land come from. With the defaults there are none."""

    picture: Picture | None = None  # the place's own, which is shown instead of any tiles
    tiles: str = ""  # an address with {z}, {x} and {y}
    credit: str = ""


def path(points: Floats) -> str:
    """Return the SVG path through these pixels."""
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in points)


def _tile(address: str, level: int, column: int, row: int) -> Picture:
    corners = np.array([[column, row], [column + 1, row + 1]]) / 2**level
    (west, north), (east, south) = to_degrees(corners).tolist()
    address = address.replace("{z}", str(level)).replace("{x}", str(column)).replace("{y}", str(row))
    return Picture(address, Bounds(west, south, east, north))


def pictures(land: Land, frame: Frame) -> list[Picture]:
    """Return the place's own picture, or else the tiles that cover the frame."""
    if land.picture:
        return [land.picture]
    if not land.tiles:
        return []
    level = round(math.log2(frame.zoom / TILE_PIXELS))
    level = min(max(level, 0), DEEPEST_TILES)
    tiles_across = 2**level
    half_size = np.array([frame.width / 2 + SPILL / 2, frame.height / 2 + 30]) / frame.zoom
    corners = np.array([-half_size, half_size]) + np.array([frame.x, frame.y])
    (left, top), (right, bottom) = np.clip(corners * tiles_across, 0, tiles_across - 1).astype(int)
    covering = product(range(left, right + 1), range(top, bottom + 1))
    return [_tile(land.tiles, level, column, row) for column, row in covering]


def river_path(rivers: Sequence[Line], frame: Frame) -> str:
    """Return the SVG path of the longest stretches that lie in or near the frame."""
    whole = shapely.MultiLineString([frame.pixels(np.array(line)) for line in rivers if len(line) > 1])
    in_view = shapely.clip_by_rect(whole, -SPILL, -30, frame.width + SPILL, frame.height + 50)
    stretches = shapely.get_parts(in_view.simplify(0.8))
    longest_first = stretches[np.argsort(-shapely.length(stretches))]
    return "".join(path(shapely.get_coordinates(stretch)) for stretch in longest_first[:MOST_LINES])


def outlines_path(outlines: Sequence[Line], frame: Frame) -> str:
    """Return the SVG path round these rings."""
    paths = []
    for outline in outlines:
        if len(outline) > 2:
            shore = shapely.LineString(frame.pixels(np.array(outline))).simplify(0.6)
            paths.append(path(shapely.get_coordinates(shore)) + "z")
    return "".join(paths)


def villages_in(geography: Geography, frame: Frame) -> list[VillageLabel]:
    """Return the villages that are drawn: the first few that lie in the frame."""
    positions = frame.pixels(geography.village_degrees).tolist()
    labels = []
    for village, (x, y) in zip(geography.villages, positions, strict=True):
        if 0 < x < frame.width and 0 < y < frame.height:
            labels.append(VillageLabel(village.name[:LONGEST_VILLAGE_NAME], x, y))
    return labels[:MOST_VILLAGES]


def scale_bar_km(frame: Frame) -> float:
    """Return a round length for the scale bar."""
    return round_length(SCALE_BAR_PIXELS * frame.km_a_pixel)


def _picture_svg(picture: Picture, frame: Frame) -> str:
    west, south, east, north = picture.bounds
    (left, top), (right, bottom) = frame.pixels(np.array([[west, north], [east, south]]))
    box = f'x="{left:.1f}" y="{top:.1f}" width="{right - left + 0.5:.1f}" height="{bottom - top + 0.5:.1f}"'
    return f'<image href="{xml_text(picture.address)}" {box} preserveAspectRatio="none"/>'


def _village_svg(village: VillageLabel, frame: Frame) -> str:
    half_name = 3.6 * len(village.name)  # pixels
    middle = min(max(village.x, half_name), frame.width - half_name)  # so that the name stays in the frame
    return (
        f'<path class="house" d="M{village.x:.0f} {village.y:.0f}{HOUSE}"/>'
        f'<text class="village" x="{middle:.0f}" y="{village.y + 21:.0f}">{xml_text(village.name)}</text>'
    )


def _scale_and_north_svg(frame: Frame, foot: int) -> str:
    km = scale_bar_km(frame)
    length = km / frame.km_a_pixel
    bottom = frame.height + foot
    bar = f"M10 {bottom - 16}v6h{length:.0f}v-6"
    north_arrow = "M16 34V10m-6 8l6-8 6 8"
    return (
        f'<path class="ink" d="{bar}{north_arrow}"/>'
        f'<text x="{16 + length:.0f}" y="{bottom - 9}">{rounded(km)} km</text>'
        f'<text x="16" y="50" text-anchor="middle">{xml_text(_("N"))}</text>'
    )


def scene_svg(geography: Geography, land: Land, frame: Frame, foot: int = 0, areas: str = "") -> str:
    """Return the shapes of the whole base map. The scale stands `foot` pixels below the frame.

    `areas` are a tool's own shapes, which lie on the land and the water, and under the villages and the scale.
    """
    shapes = [_picture_svg(picture, frame) for picture in pictures(land, frame)]
    if geography.land:
        shapes.append(f'<path class="land" d="{outlines_path(geography.land, frame)}"/>')
    if geography.coast:
        shapes.append(f'<path class="coast" d="{river_path(geography.coast, frame)}"/>')
    shapes.append(f'<path class="river" d="{river_path(geography.rivers, frame)}"/>')
    shapes.append(f'<path class="water" d="{outlines_path(geography.outlines, frame)}"/>')
    shapes.append(areas)
    shapes += [_village_svg(village, frame) for village in villages_in(geography, frame)]
    shapes.append(_scale_and_north_svg(frame, foot))
    return "".join(shapes)


def credit_html(land: Land) -> str:
    """Return the line that says who made the pictures of the land, if that is known."""
    if not land.credit:
        return ""
    return f'<small class="credit">{escape(land.credit[:200])}</small>'
