"""The map on which grounds are drawn, and on which a file's outlines are shown before they are used."""

from collections.abc import Sequence
from html import escape

import numpy as np

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.grounds import trips
from baraza.engine.gear.stocks.history.sums import GRID
from baraza.engine.geo.outlines import Position
from baraza.figures import kit
from baraza.figures.charts import xml_text
from baraza.figures.gear.grounds.maps import geography_of, middle_of
from baraza.figures.maps.base_map import Land, credit_html, outlines_path, path, scene_svg
from baraza.figures.maps.frame import Frame
from baraza.figures.maps.marks import shortened
from baraza.language import _, namer

WIDTH = 400  # pixels
HEIGHT = 340
MOST_NAMED = 16  # grounds
MOST_CELLS = 400


def _cells_svg(web: FoodWeb, frame: Frame) -> str:
    """Shade the logbook's busiest grid cells, darker where there were more trips."""
    cells = trips.cells_of(web).nlargest(MOST_CELLS, "trips")
    squares = ""
    for longitude, latitude, count in cells[["longitude", "latitude", "trips"]].to_numpy():
        corners = np.array([[longitude - GRID / 2, latitude + GRID / 2], [longitude + GRID / 2, latitude - GRID / 2]])
        (left, top), (right, bottom) = frame.pixels(corners)
        opacity = 0.1 + 0.4 * count / cells["trips"].max()
        edge = f"M{left:.0f} {top:.0f}H{right:.0f}V{bottom:.0f}H{left:.0f}z"
        squares += f'<path class="cell" opacity="{opacity:.2f}" d="{edge}"/>'
    return squares


def grounds_svg(web: FoodWeb, frame: Frame, closed: str = "") -> str:
    """Return each mapped ground's outline and, while they are few, its name. The SVG `closed` lies under the names."""
    mapped = [ground for ground in web.grounds if ground.outline]
    shapes = "".join(f'<path class="ground" d="{outlines_path(ground.outline, frame)}"/>' for ground in mapped)
    shapes += closed
    if len(mapped) > MOST_NAMED:
        return shapes
    for ground, label in zip(mapped, shortened([namer(web)(ground.name) for ground in mapped]), strict=True):
        x, y = middle_of(ground, frame)
        shapes += f'<text class="named" x="{x:.0f}" y="{y + 4:.0f}">{xml_text(label)}</text>'
    return shapes


def _draft_svg(corners: Sequence[Position], frame: Frame) -> str:
    if not corners:
        return ""
    pixels = frame.pixels(np.array(corners))
    dots = "".join(f"M{x:.0f} {y:.0f}h.01" for x, y in pixels)
    return f'<path class="draft" d="{path(pixels)}z"/><path class="corners" d="{dots}"/>'


def sheet_html(web: FoodWeb, land: Land, frame: Frame, draft: Sequence[Position] | None = None) -> kit.Html:
    """Return the map. With a `draft`, even an empty one, it takes strokes, and sends each as the action `stroke`."""
    scene = scene_svg(geography_of(web), land, frame, areas=_cells_svg(web, frame) + grounds_svg(web, frame))
    attributes = f'viewBox="0 0 {frame.width} {frame.height}" aria-label="{escape(_("Map of the fishing grounds"))}"'
    if draft is not None:
        attributes += " data-draw"
        scene += _draft_svg(draft, frame) + '<polyline class="tracing"/>'
    svg = f'<svg class="scene" role="img" {attributes}>{scene}</svg>'
    return f'<div class="sea sheet">{svg}<button type="button" hidden data-strokes></button>{credit_html(land)}</div>'
