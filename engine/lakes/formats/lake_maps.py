"""The lakes, villages and river lines of a map file."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say
from baraza.engine.files import Source, units
from baraza.engine.files.columns import Column
from baraza.engine.files.documents import laid_out_as
from baraza.engine.files.sheets import Grid, grid_of
from baraza.engine.files.sources import distinct_names
from baraza.engine.geo.map_files import LINES, OUTLINES, POINTS, format_of, parts_of, read_layers, rings_among
from baraza.engine.geo.places import Line
from baraza.engine.lakes.editing import LAKE_WORD
from baraza.engine.lakes.model import Village
from baraza.engine.lakes.routing import EARTH
from baraza.engine.names import as_text, fold, tidy, unaccented

VILLAGE = re.compile(r"(villages?|communit(y|ies)|comunidad(es?)?|vilas?|aldei?as?|pueblos?|[kv]ijiji)\b")
KIND_FIELDS = ("type", "kind", "place", "tipo", "aina")
OUTLINE_POINTS = 80


@dataclass
class _Found:
    properties: dict[str, Any]
    name: str
    parts: list[Any]  # outlines, or one point


@dataclass
class LakeMap:
    grid: Grid  # a row for each lake, with its properties as columns
    outlines: dict[str, tuple[Line, ...]] = field(default_factory=dict)
    villages: list[Village] = field(default_factory=list)
    lines: np.ndarray = field(default_factory=lambda: np.empty(0, object))


def _is_village(layer: str, found: _Found) -> bool:
    kinds = [str(value) for key, value in found.properties.items() if fold(key) in KIND_FIELDS]
    words = [found.name, *kinds, layer.rpartition("/")[2]]
    return not LAKE_WORD.search(found.name) and any(VILLAGE.match(unaccented(word)) for word in words)


def _hectares(outline: Any) -> float:
    return abs(EARTH.geometry_area_perimeter(shapely.orient_polygons(outline))[0]) / 1e4


def _drawn(outline: Any) -> Line:
    shore, tolerance = outline.exterior, outline.length / 2000
    while len(shore.coords) > OUTLINE_POINTS:
        shore, tolerance = outline.exterior.simplify(tolerance, preserve_topology=False), 2 * tolerance
    return tuple(map(tuple, shapely.get_coordinates(shore).round(5).tolist()))


def _name(source: Source, properties: dict[str, Any], column: Column) -> str:
    """The property is taken out, since a map's layers may each call it something else."""
    pointed = fold(source.columns.get(column.key, ""))
    ranks = {key: -1 if pointed and fold(key) == pointed else column.rank(key) for key in properties}
    key = min((key for key, rank in ranks.items() if rank is not None), key=lambda x: ranks[x] or 0, default=None)
    return (
        "" if key is None else tidy(as_text(value if isinstance(value := properties.pop(key), float) else str(value)))
    )


def _bare(name: str) -> str:
    return fold(LAKE_WORD.sub("", name))


def _joined(source: Source, found: list[_Found]) -> list[_Found]:
    """Outlines of one name are one lake. So is a point with its name, or one inside it if either has none."""
    lakes: list[_Found] = []
    outlined: dict[str, _Found] = {}
    for index, each in enumerate(found):
        is_outline = each.parts[0].geom_type == "Polygon"
        if is_outline and (first := outlined.setdefault(fold(each.name) or f" {index}", each)) is not each:
            first.parts += each.parts
            source.notice(
                say("“{name}” has several outlines, which are taken as one lake.", source.place, name=each.name)
            )
            continue
        lakes.append(each)
    for point in [each for each in lakes if each.parts[0].geom_type == "Point"]:
        around = (
            x
            for x in outlined.values()
            if (not (x.name and point.name) or _bare(x.name) == _bare(point.name))
            and shapely.intersects(x.parts, point.parts[0]).any()
        )
        if lake := outlined.get(fold(point.name)) or next(around, None):
            lake.name, lake.properties = lake.name or point.name, point.properties | lake.properties
            lakes = [each for each in lakes if each is not point]
    return lakes


def _row(source: Source, lake: _Found, area: Column) -> dict[str, Any]:
    shape = lake.parts[0] if lake.parts[0].geom_type == "Point" else shapely.multipolygons(lake.parts)
    longitude, latitude = shape.centroid.coords[0]
    row = {key: value for key, value in lake.properties.items() if fold(key) not in ("longitude", "latitude")}
    if shape.geom_type != "Point":
        # A map's own "area" is in whatever its projection had, often square degrees.
        own = [key for key in row if area.rank(key) is not None]
        given = [key for key in own if any(x in units.HECTARES.factors for x in re.split(r"[\W_]+", key.lower()))]
        row = {key: value for key, value in row.items() if key in given or key not in own}
        if not given:
            row[area.key] = float(f"{sum(map(_hectares, lake.parts)):.4g}")
            source.notice(say("The areas were measured from the outlines.", source.place))
    return row | {"longitude": longitude, "latitude": latitude}


def read_lake_map(source: Source, name: Column, area: Column) -> LakeMap:
    with laid_out_as("GIS", source):
        found, villages, lines = list[_Found](), list[Village](), []
        for layer in read_layers(source):
            tracks, owners = parts_of(layer.shapes, LINES)
            rings = rings_among(tracks) & (format_of(source) != ".geojson")
            lines += list(tracks[~rings])
            parts: dict[int, list[Any]] = {}
            for part, owner in zip(*parts_of(layer.shapes, OUTLINES), strict=True):
                parts.setdefault(owner, []).append(part)
            for track, owner in zip(tracks[rings], owners[rings], strict=True):
                parts.setdefault(owner, []).append(shapely.Polygon(track.coords))
            for point, owner in zip(*parts_of(layer.shapes, POINTS), strict=True):
                parts.setdefault(owner, [point])
            limits.require_count(len(found) + len(parts), "lakes", source.place)
            for owner, own in sorted(parts.items()):
                each = _Found(layer.properties[owner], _name(source, layer.properties[owner], name), own)
                if _is_village(layer.name, each):
                    longitude, latitude = own[0].centroid.coords[0]
                    villages.append(Village(name=each.name or "?", longitude=longitude, latitude=latitude))
                else:
                    found.append(each)
        if not (lakes := _joined(source, found)):
            raise InputError(say("The file holds no lakes as points or outlines."))
        if villages:
            source.notice(
                say(
                    "Taken as villages, and not as lakes: {names}.",
                    source.place,
                    names=listed(x.name for x in villages),
                )
            )
        return LakeMap(*_table(source, lakes, name, area), villages, np.array(lines, dtype=object))


def _table(source: Source, lakes: list[_Found], name: Column, area: Column) -> tuple[Grid, dict[str, tuple[Line, ...]]]:
    rows = [_row(source, lake, area) for lake in lakes]
    header = list(dict.fromkeys(key for row in rows for key in row))
    worded = any(isinstance(value, str) for row in rows for value in row.values())
    if not any(lake.name for lake in lakes) and worded and name.key not in source.columns:
        return grid_of(source, [header, *([row.get(key) for key in header] for row in rows)]), {}  # its reader will ask
    names = distinct_names(source, [lake.name for lake in lakes])
    cells = ([called, *(row.get(key) for key in header)] for called, row in zip(names, rows, strict=True))
    grid = grid_of(source, [[source.columns.get(name.key, name.key), *header], *cells])
    outlined = zip(grid.rows[1:], lakes, strict=True)
    return grid, {
        as_text(row.at(0)): tuple(map(_drawn, x.parts[:20])) for row, x in outlined if x.parts[0].geom_type != "Point"
    }
