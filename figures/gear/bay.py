"""Where the study is: Chwaka Bay, with all of Unguja beside it."""

import json
from functools import cache
from typing import NamedTuple

import numpy as np

from baraza.engine.files import DATA
from baraza.engine.values import Floats
from baraza.figures.charts import DOWN, WATER, xml_text
from baraza.language import _


class Extent(NamedTuple):
    """The edges of a map, in degrees."""

    west: float
    north: float
    east: float
    south: float


BAY = Extent(39.36, -6.05, 39.57, -6.26)
ISLAND = Extent(39.15, -5.69, 39.61, -6.51)
HEIGHT = 340  # pixels
KM_A_DEGREE = 110.6  # so near the equator, a degree is about as long both ways
SCALE_KM = 5


@cache
def _land() -> list[Floats]:
    """Return the coast of each island, as [point, longitude and latitude]."""
    polygons = json.loads((DATA / "chwaka" / "outline.geojson").read_bytes())["geometry"]["coordinates"]
    return [np.array(rings[0]) for rings in polygons]


def _pixels(degrees: Floats | tuple[float, float], extent: Extent) -> Floats:
    """Turn longitudes and latitudes into pixels from the map's top left corner."""
    from_corner = np.asarray(degrees) - (extent.west, extent.north)
    return from_corner * (1, -1) * HEIGHT / (extent.north - extent.south)


def _panel(extent: Extent, left: float, marks: str) -> tuple[str, float]:
    """Return one map with `marks` on top, and the position of its right edge."""
    width = round(_pixels((extent.east, extent.south), extent)[0])
    land = ""
    for coast in _land():
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in _pixels(coast, extent))
        land += f'<polygon points="{points}" fill="#e4ebd5" stroke="#7d8a6a"/>'
    sea = f'<rect width="{width}" height="{HEIGHT}" fill="{WATER}"/>'
    return f'<svg x="{left}" width="{width}" height="{HEIGHT}">{sea}{land}{marks}</svg>', left + width


def _label(text: str, at: tuple[float, float], extent: Extent) -> str:
    x, y = _pixels(at, extent)
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="middle">{xml_text(text)}</text>'


def bay_svg() -> str:
    """Draw the island with the bay framed in it, and beside it the bay with a scale bar."""
    (x, y), (right, bottom) = _pixels(np.reshape(BAY, (2, 2)), ISLAND)
    inset = f'<path d="M{x:.0f} {y:.0f}H{right:.0f}V{bottom:.0f}H{x:.0f}z" fill="none" stroke="{DOWN}"/>'
    island, edge = _panel(ISLAND, 0, inset + _label("Unguja", (39.29, -6.03), ISLAND))
    scale_bar = SCALE_KM / KM_A_DEGREE * HEIGHT / (BAY.north - BAY.south)
    marks = _label(_("Chwaka Bay"), (39.458, -6.14), BAY) + _label(_("Indian Ocean"), (39.52, -6.08), BAY)
    marks += f'<path d="M12 {HEIGHT - 12}h{scale_bar:.0f}" stroke="#222" stroke-width="3"/>'
    marks += f'<text x="12" y="{HEIGHT - 19}">{SCALE_KM} km</text>'
    bay, width = _panel(BAY, edge + 6, f'{marks}<text x="12" y="24">↑ {xml_text(_("N"))}</text>')
    frame = f'viewBox="0 0 {width} {HEIGHT}" width="{width}" font-family="sans-serif" font-size="15" fill="#16282b"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{island}{bay}</svg>'
