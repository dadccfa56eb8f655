"""The closed area for a by-law: its outline, the coordinates of its corners, and its files for a GIS and a GPS."""

import base64
from collections.abc import Callable
from html import escape
from itertools import chain, compress

import numpy as np

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.grounds.closed_area import are_mapped, joint_outline
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.scenario import Closure
from baraza.engine.geo import outlines
from baraza.engine.geo.outline_files import to_geojson, to_gpx
from baraza.engine.geo.outlines import Position, Rings
from baraza.figures import kit
from baraza.figures.gear.grounds import effects, wording
from baraza.figures.gear.grounds.drawing import grounds_svg
from baraza.figures.gear.grounds.maps import HATCH, geography_of
from baraza.figures.maps.base_map import Land, outlines_path, scene_svg
from baraza.figures.maps.frame import Frame
from baraza.language import _, rounded, worded

WIDTH = 360  # pixels
HEIGHT = 300
MOST_LISTED = 60  # corners
MOST_NUMBERED = 24  # on the map
MEDIA_TYPES = {"gpx": "application/gpx+xml", "geojson": "application/geo+json"}
Offer = Callable[[str, str, Callable[[], str]], kit.Html]  # makes a link of a label, a file's name and its maker


def outline_of(web: FoodWeb, closure: Closure) -> Rings:
    """Return the closed area's rings. There are none unless all its grounds are on the map."""
    return joint_outline(tuple(ground for ground in web.grounds if ground.name in closure.grounds))


def _description(web: FoodWeb, closure: Closure) -> str:
    return " ".join([wording.rule_sentence(web, closure), *map(worded, web.caveats)])


def gpx(web: FoodWeb, closure: Closure) -> str:
    return to_gpx(outline_of(web, closure), wording.grounds_named(web, closure), _description(web, closure))


def geojson(web: FoodWeb, closure: Closure) -> str:
    """Return the closed area as GeoJSON, with its name, months, gears and area in km²."""
    rings = outline_of(web, closure)
    properties = {
        "name": wording.grounds_named(web, closure, wording.ALL_NAMES),
        "description": _description(web, closure),
        "months": ",".join(map(str, closure.months)) or "all",
        "gears": "; ".join(closure.gears) or "all",
        "area_km2": round(outlines.area_km2(outlines.shape_of(rings)), 4),
    }
    return to_geojson(rings, properties)


def files_html(web: FoodWeb, closure: Closure, offer: Offer) -> kit.Html:
    """Return the links to the outline's two files, if the area has an outline."""
    if not are_mapped([ground for ground in web.grounds if ground.name in closure.grounds]):
        return ""
    return kit.buttons(
        offer(_("Outline for a GPS (GPX)"), "closed-area.gpx", lambda: gpx(web, closure)),
        offer(_("Outline for a GIS (GeoJSON)"), "closed-area.geojson", lambda: geojson(web, closure)),
        kind="quiet",
    )


def _held_in_the_page(label: str, file_name: str, make: Callable[[], str]) -> kit.Html:
    """Return a link that holds the whole file, so that a saved report needs no server."""
    media_type = MEDIA_TYPES[file_name.rpartition(".")[2]]
    address = f"data:{media_type};base64,{base64.b64encode(make().encode()).decode()}"
    return f'<a href="{address}" download="{file_name}">{escape(label)}</a>'


def degrees_and_minutes(degrees: float, letters: str) -> str:
    """Write a coordinate as a GPS does, such as 4° 39.512′ S. `letters` are those for plus and for minus."""
    whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
    return f"{whole}° {thousandths / 1000:06.3f}′ {letters[1] if degrees < 0 else letters[0]}"


def _corners_table(corners: list[Position]) -> kit.Html:
    """Return the table of the corners' positions.

    Coordinates keep the decimal point in every language, as they do on a GPS.
    """
    rows = []
    for number, (longitude, latitude) in enumerate(corners, 1):
        cells = (
            degrees_and_minutes(latitude, "NS"),
            degrees_and_minutes(longitude, "EW"),
            f"{latitude:.5f}, {longitude:.5f}",
        )
        rows.append(kit.table_row(str(number), *cells))
    return kit.table([_("Corner"), _("Latitude"), _("Longitude"), _("In degrees")], rows)


def _map_html(web: FoodWeb, closure: Closure, corners: list[Position]) -> kit.Html:
    """Return the map of the closed area, with its corners numbered. Of many corners, only some are."""
    frame = Frame.around(np.array(corners), WIDTH, HEIGHT, (130, 110))
    areas = grounds_svg(
        web, frame, closed=f'<path class="ground closed" d="{outlines_path(outline_of(web, closure), frame)}"/>'
    )
    shapes = HATCH + scene_svg(geography_of(web), Land(), frame, areas=areas)
    every = -(-len(corners) // MOST_NUMBERED)
    for index, (x, y) in enumerate(frame.pixels(np.array(corners))):
        if index % every == 0:
            shapes += f'<circle class="corner" cx="{x:.0f}" cy="{y:.0f}" r="8"/>'
            shapes += f'<text class="corner-number" x="{x:.0f}" y="{y + 3.5:.1f}">{index + 1}</text>'
    label = f'role="img" aria-label="{escape(_("The closed area"))}"'
    return f'<div class="sea"><svg class="scene" viewBox="0 0 {WIDTH} {HEIGHT}" {label}>{shapes}</svg></div>'


def _notes_on_edges(rings: Rings) -> list[str]:
    """Say which corners belong to each edge, and which edges go round an island or open water."""
    spans = []
    first = 1
    for ring in outlines.corners(rings):
        spans.append(f"{first}–{first + len(ring) - 1}")
        first += len(ring)
    notes = [_("It has separate edges, each round its own corners: {corners}.", corners=", ".join(spans))]
    holes = list(compress(spans, outlines.holes_among(rings)))
    if holes:
        notes.append(_("What lies within these corners is not closed: {corners}.", corners=", ".join(holes)))
    return notes


def outline_html(web: FoodWeb, closure: Closure) -> kit.Html:
    """Return the area's map with its numbered corners, their coordinates, and the files."""
    rings = outline_of(web, closure)
    if not rings:
        return kit.note(_("Not all of these grounds are on a map, so there are no corners to give for a by-law."))
    corners = list(chain.from_iterable(outlines.corners(rings)))
    area = outlines.area_km2(outlines.shape_of(rings))
    notes = [
        _(
            "It covers {area} km². Coordinates are in WGS 84. Check each corner at sea before it goes into a by-law.",
            area=rounded(area),
        )
    ]
    if len(rings) > 1:
        notes += _notes_on_edges(rings)
    if len(corners) > MOST_LISTED:
        notes.append(
            _("It has {count} corners, which are too many to list. The files hold them all.", count=len(corners))
        )
    table = _corners_table(corners) if len(corners) <= MOST_LISTED else ""
    beside = table + kit.note(" ".join(notes)) + files_html(web, closure, _held_in_the_page)
    return f'<div class="by-law">{_map_html(web, closure, corners)}<div>{beside}</div></div>'


def report_html(outcome: Outcome) -> kit.Html:
    """Return all that the report says of a closure, if the scenario has one."""
    closure = outcome.scenario.closure
    if not closure:
        return ""
    return (
        f'<div class="closure-effects"><h4>{escape(_("The closed area"))}</h4>{outline_html(outcome.web, closure)}'
        f"<h4>{escape(_('Who loses their ground?'))}</h4>{effects.who_loses_ground(outcome)}"
        f"<h4>{escape(_('All stocks, inside and outside'))}</h4>{effects.inside_and_outside(outcome)}</div>"
    )
