"""What lies under the lakes' marks: land, water, outlines and villages, with a scale and north, as SVG."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from baraza.engine.geo.mercator import EQUATOR_KM, to_degrees, to_world
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.model import Line, coordinates
from baraza.engine.values import Floats
from baraza.figures.charts import round_length, xml_text
from baraza.language import _, rounded

SPILL = 250  # pixels drawn to each side of a frame, for wider screens
LEAST_SPAN = 1 / EQUATOR_KM
MOST_LINES, DEEPEST_TILES = 400, 17
HOUSE = "m-8 7v-9l8-7 8 7v9z"


@dataclass(frozen=True)
class Land:
    """Where pictures of the land come from."""

    picture: str = ""  # the address of the model's own background
    tiles: str = ""  # an address with {z}, {x} and {y}
    credit: str = ""


@dataclass(frozen=True)
class Frame:
    """A window on the world's square."""

    width: int
    height: int
    x: float  # of its middle
    y: float
    zoom: float  # pixels for the world's width

    @classmethod
    def around(cls, degrees: Floats, width: int, height: int, margin: tuple[int, int]) -> "Frame":
        world = to_world(degrees)
        zoom = ((np.array([width, height]) - margin) / np.maximum(np.ptp(world, axis=0), LEAST_SPAN)).min()
        x, y = ((world.min(axis=0) + world.max(axis=0)) / 2).tolist()
        return cls(width, height, x, y, float(zoom))

    def pixels(self, degrees: Floats) -> Floats:
        return (to_world(degrees) - (self.x, self.y)) * self.zoom + np.array([self.width, self.height]) / 2

    def degrees(self, pixels: Floats) -> Floats:
        return to_degrees((pixels - np.array([self.width, self.height]) / 2) / self.zoom + np.array([self.x, self.y]))

    @property
    def km_a_pixel(self) -> float:
        return EQUATOR_KM * math.cos(math.radians(to_degrees(np.array([[self.x, self.y]]))[0, 1])) / self.zoom


def path(points: Floats) -> str:
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in points)


def known_places(riverscape: Riverscape) -> Floats:
    """Of the lakes, their shores and the villages among them."""
    shores = [point for lake in riverscape.lakes for ring in lake.outline for point in ring]
    lakes, villages = coordinates(riverscape.lakes)[riverscape.located], coordinates(riverscape.villages)
    if len(lakes):  # a far town would shrink the lakes to a dot
        villages = villages[np.abs(villages - lakes.mean(axis=0)).max(axis=1) <= max(np.ptp(lakes, axis=0).max(), 0.05)]
    return np.vstack([lakes, np.reshape(shores, (-1, 2)), villages])


def pictures(riverscape: Riverscape, land: Land, frame: Frame) -> list[tuple[str, Floats]]:
    """Each one's address, with its north-west and south-east corners in degrees."""
    if (own := riverscape.background) and land.picture:
        return [(land.picture, np.array([[own.west, own.north], [own.east, own.south]]))]
    if not land.tiles:
        return []
    level = min(max(round(math.log2(frame.zoom / 256)), 0), DEEPEST_TILES)
    reach = np.array([frame.width / 2 + SPILL / 2, frame.height / 2 + 30]) / frame.zoom
    (left, top), (right, bottom) = np.clip(
        (np.array([-reach, reach]) + np.array([frame.x, frame.y])) * 2**level, 0, 2**level - 1
    ).astype(int)
    return [
        (
            land.tiles.replace("{z}", str(level)).replace("{x}", str(x)).replace("{y}", str(y)),
            to_degrees(np.array([[x, y], [x + 1, y + 1]]) / 2**level),
        )
        for x in range(left, right + 1)
        for y in range(top, bottom + 1)
    ]


def river_path(lines: list[Line], frame: Frame) -> str:
    drawn = shapely.MultiLineString([frame.pixels(np.array(line)) for line in lines if len(line) > 1])
    seen = shapely.get_parts(
        shapely.clip_by_rect(drawn, -SPILL, -30, frame.width + SPILL, frame.height + 50).simplify(0.8)
    )
    return "".join(path(shapely.get_coordinates(line)) for line in seen[np.argsort(-shapely.length(seen))][:MOST_LINES])


def _outlines(riverscape: Riverscape, frame: Frame) -> str:
    rings = [frame.pixels(np.array(ring)) for lake in riverscape.lakes for ring in lake.outline if len(ring) > 2]
    return "".join(path(shapely.get_coordinates(shapely.LineString(ring).simplify(0.6))) + "z" for ring in rings)


def villages_in(riverscape: Riverscape, frame: Frame) -> list[tuple[str, float, float]]:
    at = frame.pixels(coordinates(riverscape.villages)).tolist()
    found = [(each.name[:22], x, y) for each, (x, y) in zip(riverscape.villages, at, strict=True)]
    return [(name, x, y) for name, x, y in found if 0 < x < frame.width and 0 < y < frame.height][:12]


def scene_svg(riverscape: Riverscape, land: Land, frame: Frame, foot: int = 0) -> str:
    """The scale stands `foot` pixels below the frame."""
    shapes = []
    for address, corners in pictures(riverscape, land, frame):
        (left, top), (right, bottom) = frame.pixels(corners)
        box = f'x="{left:.1f}" y="{top:.1f}" width="{right - left + 0.5:.1f}" height="{bottom - top + 0.5:.1f}"'
        shapes.append(f'<image href="{xml_text(address)}" {box} preserveAspectRatio="none"/>')
    shapes.append(f'<path class="river" d="{river_path(list(riverscape.river), frame)}"/>')
    shapes.append(f'<path class="water" d="{_outlines(riverscape, frame)}"/>')
    for name, x, y in villages_in(riverscape, frame):
        middle = min(max(x, 3.6 * len(name)), frame.width - 3.6 * len(name))
        shapes.append(
            f'<path class="house" d="M{x:.0f} {y:.0f}{HOUSE}"/>'
            f'<text class="village" x="{middle:.0f}" y="{y + 21:.0f}">{xml_text(name)}</text>'
        )
    km, bottom = round_length(90 * frame.km_a_pixel), frame.height + foot
    return "".join(shapes) + (
        f'<path class="ink" d="M10 {bottom - 16}v6h{km / frame.km_a_pixel:.0f}v-6M16 34V10m-6 8l6-8 6 8"/>'
        f'<text x="{16 + km / frame.km_a_pixel:.0f}" y="{bottom - 9}">{rounded(km)} km</text>'
        f'<text x="16" y="50" text-anchor="middle">{xml_text(_("N"))}</text>'
    )


def strung_out(riverscape: Riverscape, width: int, height: int) -> tuple[Floats, str]:
    """Lakes without coordinates, on alternate banks of a made-up river, by their kilometres if all have them."""
    km, count = riverscape.column("river_km"), len(riverscape.lakes)
    measured = not np.isnan(km).any() and np.ptp(km) > 0
    along = (km - km.min()) / np.ptp(km) if measured else (np.arange(count) + 0.5) / count
    lying, bank = width > height, np.argsort(np.argsort(along, kind="stable")) % 2 * 2 - 1

    def at(share: Floats, aside: Floats | float = 0.0) -> Floats:
        down, across = 50 + share * (max(width, height) - 100), min(width, height) / 2 + 28 * np.sin(9 * share) + aside
        return np.column_stack([down, across] if lying else [across, down])

    said = _("A sketch, by kilometres along the river") if measured else _("A sketch: the lakes' places are not known")
    river = path(at(np.linspace(-0.6, 1.6, 90)))
    return at(
        along, 62.0 * bank
    ), f'<path class="river" d="{river}"/><text x="10" y="{height + 17}">{xml_text(said)}</text>'
