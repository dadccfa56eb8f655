"""The grounds on the base map, or as tiles where they have no outlines. Nothing here needs WebGL."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from html import escape
from textwrap import fill

import numpy as np
import shapely

from baraza import language
from baraza.engine.gear import FoodWeb
from baraza.engine.gear.grounds import trips
from baraza.engine.gear.grounds.editing import outline_points
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo import outlines
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.figures.maps.base_map import Geography, Land, Landmark, credit_html, outlines_path, scene_svg, villages_in
from baraza.figures.maps.frame import Frame
from baraza.figures.maps.marks import NORTH_ARROW, Box, move_apart, shortened
from baraza.figures.pictures import picture_html
from baraza.language import _, namer, percent

# Pixels, on the narrowest phone. On a wider screen the map grows, and the names keep their size.
WIDTH = 360
HEIGHT = 270
MARGIN = (44, 44)
LABEL_HEIGHT = 44
LABEL_WIDTH = 80  # at least
LETTER_WIDTH = 7.6
SMALL_LETTER_WIDTH = 6.0  # of the share of trips under a name
LINE_HEIGHT = 12  # that a further line of a name adds
LINE_LETTERS = 12
SMALL = (120, 80)  # on the wall and the ballot
FEW_TILES = 9  # beyond so many, the tiles scroll in a frame of their own
HATCH = (
    '<defs><pattern id="closed-ground" width="9" height="9" patternUnits="userSpaceOnUse" '
    'patternTransform="rotate(45)"><rect width="9" height="9"/><path d="M1 0v9"/></pattern></defs>'
)


@dataclass(frozen=True)
class GroundsLayout:
    """Where a map's grounds and their names lie. Grounds are known by their places in the model's list."""

    frame: Frame
    edges: dict[int, str]  # SVG paths
    labels: dict[int, tuple[float, float]]  # pixels
    leaders: str  # SVG, from each name that had to move to its ground


def geography_of(web: FoodWeb) -> Geography:
    """Return what lies under the grounds on a map: the land, the coast and the landing sites."""
    if not web.sea:
        return Geography()
    name = namer(web)
    villages = tuple(Landmark(name(site.name), site.longitude, site.latitude) for site in web.sea.sites)
    return Geography(villages=villages, land=web.sea.land, coast=web.sea.coast)


def frame_of(web: FoodWeb, width: int, height: int, margin: tuple[int, int]) -> Frame:
    """Return the frame that holds the grounds' outlines, and the landing sites near them."""
    return Frame.around(geography_of(web).points_to_show(outline_points(web)), width, height, margin)


def middle_of(ground: Ground, frame: Frame) -> Floats:
    """Return the pixel inside a ground that is furthest from its edge, or its centre if that is nearly as far."""
    shape = shapely.transform(outlines.shape_of(ground.outline), frame.pixels)
    radius = shapely.maximum_inscribed_circle(shape, 0.5)
    centre = shape.centroid
    if shape.contains(centre) and shape.boundary.distance(centre) > 0.8 * radius.length:
        return np.array(centre.coords[0])
    return np.array(radius.coords[0])


def _labels(web: FoodWeb) -> list[str]:
    """Return the names for the map, with line breaks in the long ones."""
    short_names = shortened([namer(web)(name) for name in web.ground_names])
    return [fill(name, LINE_LETTERS, break_long_words=False) for name in short_names]


def _size_of(label: str) -> tuple[float, float]:
    """Return the width and the height of a name, with the share of trips under it in the reader's language."""
    lines = label.split("\n")
    name_width = LETTER_WIDTH * max(map(len, lines))
    share_width = SMALL_LETTER_WIDTH * len(_share_of_trips(0.99))
    return max(LABEL_WIDTH, name_width, share_width), LABEL_HEIGHT + LINE_HEIGHT * (len(lines) - 1)


def _obstacles(web: FoodWeb, frame: Frame) -> list[Box]:
    villages = [Box(x, y + 8, 7.0 * len(name), 30.0) for name, x, y in villages_in(geography_of(web), frame)]
    scale_bar = Box(60.0, frame.height - 10.0, 120.0, 20.0)
    return [NORTH_ARROW, scale_bar, *villages]


@lru_cache(32)
def _layout(web: FoodWeb, language_code: str) -> GroundsLayout:
    """Lay the map out so that no name covers another. It grows taller until they fit."""
    mapped = {index: ground for index, ground in enumerate(web.grounds) if ground.outline}
    labels = _labels(web)
    sizes = np.array([_size_of(labels[index]) for index in mapped])
    height = max(HEIGHT, round(1.6 * sizes.prod(axis=1).sum() / WIDTH))
    while True:
        frame = frame_of(web, WIDTH, height, MARGIN)
        middles = np.array([middle_of(ground, frame) for ground in mapped.values()])
        placed = move_apart(middles, sizes, np.array([WIDTH, height]), _obstacles(web, frame))
        if placed is not None:
            break
        height += height // 5
    leaders = ""
    for (x, y), (label_x, label_y) in zip(middles, placed, strict=True):
        if math.dist((x, y), (label_x, label_y)) > LABEL_HEIGHT / 2:
            leaders += f'<path class="leader" d="M{x:.0f} {y:.0f}L{label_x:.0f} {label_y:.0f}"/>'
            leaders += f'<path class="dot" d="M{x:.0f} {y:.0f}h.01"/>'
    edges = {index: outlines_path(ground.outline, frame) for index, ground in mapped.items()}
    return GroundsLayout(frame, edges, dict(zip(mapped, map(tuple, placed.tolist()), strict=True)), leaders)


@lru_cache(128)
def _scene(web: FoodWeb, land: Land, closed: frozenset[str], language_code: str) -> str:
    layout = _layout(web, language_code)
    areas = ""
    for index in sorted(layout.edges, key=lambda index: web.ground_names[index] in closed):  # the closed ones on top
        status = "ground closed" if web.ground_names[index] in closed else "ground"
        areas += f'<path class="{status}" data-ground="{index}" d="{layout.edges[index]}"/>'
    return HATCH + scene_svg(geography_of(web), land, layout.frame, areas=areas + layout.leaders)


def _share_of_trips(share: float) -> str:
    if 0 < share < 0.005:
        return _("{share} of trips", share="<" + percent(0.01))
    return _("{share} of trips", share=percent(share))


@lru_cache(32)
def _shares(web: FoodWeb) -> list[float]:
    return list(trips.share_of_all_trips(web).values())


@lru_cache(1024)
def _button(web: FoodWeb, index: int, is_closed: bool, language_code: str) -> kit.Html:
    """Return one ground's name on the map, or its tile. A tap is `close-ground`, with the name and what to do."""
    ground = web.grounds[index]
    name = namer(web)(ground.name)
    share = _shares(web)[index]
    if ground.outline:
        layout = _layout(web, language_code)
        x, y = layout.labels[index]
        place = f"left:{100 * x / layout.frame.width:.1f}%;top:{100 * y / layout.frame.height:.1f}%"
        look = f'class="ground-name" data-label="{index}" style="{place}"'
        label = _labels(web)[index]
    else:
        look = f'class="ground-tile" style="--share:{100 * share:.0f}%"'
        label = name
    visits = escape(_share_of_trips(share))
    return (
        f'<button type="button" {look} {kit.does(["close-ground", ground.name, not is_closed])} '
        f'aria-pressed="{str(is_closed).lower()}" aria-label="{escape(name)}, {visits}">'
        f"<i>{picture_html('shield')}</i><b>{escape(label)}</b><small>{visits}</small></button>"
    )


def _map_html(web: FoodWeb, closed: Collection[str], land: Land, names: Sequence[kit.Html]) -> kit.Html:
    frame = _layout(web, language.current()).frame
    scene = _scene(web, land, frozenset(closed), language.current())
    svg = f'<svg class="scene" viewBox="0 0 {frame.width} {frame.height}" aria-hidden="true">{scene}</svg>'
    group = f'role="group" aria-label="{escape(_("Map of the fishing grounds"))}"'
    return f'<div class="grounds sea" {group}><div>{svg}{"".join(names)}</div>{credit_html(land)}</div>'


def board_html(web: FoodWeb, closed: Collection[str], land: Land) -> kit.Html:
    """Return the grounds to tap: on the map those that have an outline, and the others as tiles."""
    names: list[kit.Html] = []
    tiles: list[kit.Html] = []
    for index, ground in enumerate(web.grounds):
        buttons = names if ground.outline else tiles
        buttons.append(_button(web, index, ground.name in closed, language.current()))
    html = _map_html(web, closed, land, names) if names else ""
    if names and tiles:
        html += f'<p class="caption after">{escape(_("Not on the map"))}</p>'
    if tiles:
        kind = "ground-tiles many" if len(tiles) > FEW_TILES else "ground-tiles"
        html += f'<div class="{kind}" role="group" aria-label="{escape(_("Fishing grounds"))}">{"".join(tiles)}</div>'
    return html


def _small_tiles(web: FoodWeb, closed: Collection[str]) -> str:
    width, height = SMALL
    across = math.ceil(math.sqrt(len(web.grounds)))
    down = math.ceil(len(web.grounds) / across)
    step_x = (width - 8) / across
    step_y = (height - 8) / down
    tiles = ""
    for index, name in enumerate(web.ground_names):
        row, column = divmod(index, across)
        status = "ground closed" if name in closed else "ground"
        corner = f"M{5 + column * step_x:.1f} {5 + row * step_y:.1f}"
        tiles += f'<path class="{status}" d="{corner}h{step_x - 2:.1f}v{step_y - 2:.1f}h{2 - step_x:.1f}z"/>'
    return tiles


def _small_outlines(web: FoodWeb, closed: Collection[str]) -> str:
    frame = Frame.around(outline_points(web), *SMALL, (10, 8))
    finer = replace(frame, width=4 * frame.width, height=4 * frame.height, zoom=4 * frame.zoom)  # paths are rounded
    shapes = f'<path class="land" d="{outlines_path(geography_of(web).land, finer)}"/>'
    for ground in sorted(web.grounds, key=lambda ground: ground.name in closed):
        status = "ground closed" if ground.name in closed else "ground"
        shapes += f'<path class="{status}" d="{outlines_path(ground.outline, finer)}"/>'
    return f'<g transform="scale(.25)">{shapes}</g>'


def small_map(web: FoodWeb, closed: Collection[str]) -> kit.Html:
    """Return the grounds at the size of a stamp, with the closed ones filled. Unless those are mapped, it has tiles."""
    mapped = {ground.name for ground in web.grounds if ground.outline}
    shapes = _small_outlines(web, closed) if mapped and mapped >= set(closed) else _small_tiles(web, closed)
    return f'<svg class="small-map sea" viewBox="0 0 {SMALL[0]} {SMALL[1]}" aria-hidden="true">{shapes}</svg>'
