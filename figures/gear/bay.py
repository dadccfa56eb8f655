"""Where the study is: Chwaka Bay, with all of Unguja beside it."""

import json
from functools import cache

import numpy as np

from baraza.engine.files import DATA
from baraza.engine.values import Floats
from baraza.figures.charts import DOWN, WATER, xml_text
from baraza.language import _

BAY, ISLAND = (39.36, -6.05, 39.57, -6.26), (39.15, -5.69, 39.61, -6.51)  # west, north, east, south
HEIGHT, KM_A_DEGREE, SCALE_KM = 340, 110.6, 5  # so near the equator, a degree is about as long both ways


@cache
def _land() -> list[Floats]:
    polygons = json.loads((DATA / "chwaka" / "outline.geojson").read_bytes())["geometry"]["coordinates"]
    return [np.array(rings[0]) for rings in polygons]


def _pixels(degrees: Floats | tuple[float, float], frame: tuple[float, ...]) -> Floats:
    west, north, _east, south = frame
    return (np.asarray(degrees) - (west, north)) * (1, -1) * HEIGHT / (north - south)


def _panel(frame: tuple[float, ...], left: float, marks: str) -> tuple[str, float]:
    width = round(_pixels((frame[2], frame[3]), frame)[0])
    rings = (" ".join(f"{x:.1f},{y:.1f}" for x, y in _pixels(ring, frame)) for ring in _land())
    shapes = "".join(f'<polygon points="{ring}" fill="#e4ebd5" stroke="#7d8a6a"/>' for ring in rings)
    sea = f'<rect width="{width}" height="{HEIGHT}" fill="{WATER}"/>'
    return f'<svg x="{left}" width="{width}" height="{HEIGHT}">{sea}{shapes}{marks}</svg>', left + width


def _label(text: str, at: tuple[float, float], frame: tuple[float, ...]) -> str:
    x, y = _pixels(at, frame)
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="middle">{xml_text(text)}</text>'


def bay_svg() -> str:
    (x, y), (right, bottom) = _pixels(np.reshape(BAY, (2, 2)), ISLAND)
    inset = f'<path d="M{x:.0f} {y:.0f}H{right:.0f}V{bottom:.0f}H{x:.0f}z" fill="none" stroke="{DOWN}"/>'
    island, edge = _panel(ISLAND, 0, inset + _label("Unguja", (39.29, -6.03), ISLAND))
    bar = SCALE_KM / KM_A_DEGREE * HEIGHT / (BAY[1] - BAY[3])
    marks = _label(_("Chwaka Bay"), (39.458, -6.14), BAY) + _label(_("Indian Ocean"), (39.52, -6.08), BAY)
    marks += f'<path d="M12 {HEIGHT - 12}h{bar:.0f}" stroke="#222" stroke-width="3"/>'
    marks += f'<text x="12" y="{HEIGHT - 19}">{SCALE_KM} km</text>'
    bay, width = _panel(BAY, edge + 6, f'{marks}<text x="12" y="24">↑ {xml_text(_("N"))}</text>')
    frame = f'viewBox="0 0 {width} {HEIGHT}" width="{width}" font-family="sans-serif" font-size="15" fill="#16282b"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{island}{bay}</svg>'
