"""Rivers and lakes from GeoJSON, and a plan back out."""

import json
from collections import Counter
from collections.abc import Iterator
from typing import Any

import pandas as pd
import shapely

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike, Source, as_source
from baraza.engine.files.account import Role, Use
from baraza.engine.files.documents import laid_out_as, read_json
from baraza.engine.files.foreign import refuse_foreign
from baraza.engine.files.sheets import Grid, grid_of
from baraza.engine.lakes.model import Line, Riverscape

RIVER = Role("river", say("The river"))
Feature = tuple[dict[str, Any], dict[str, Any]]  # a geometry and its properties


def _features(item: dict[str, Any], properties: dict[str, Any]) -> Iterator[Feature]:
    if item["type"] == "Feature":
        yield from _features(item["geometry"] or {"type": "null"}, item.get("properties") or {})
    elif item["type"] in ("FeatureCollection", "GeometryCollection"):
        for part in item["features" if item["type"] == "FeatureCollection" else "geometries"]:
            yield from _features(part, properties)
    else:
        yield item, properties


def _of_kinds(source: Source, *kinds: str) -> list[Feature]:
    refuse_foreign(source)
    features = list(_features(read_json(source), {}))
    for kind, count in Counter(geometry["type"] for geometry, _ in features if geometry["type"] not in kinds).items():
        source.account.leave_out(
            say("Shapes of the kind {kind} are not used: {count}.", source.place, kind=kind, count=count)
        )
    return [feature for feature in features if feature[0]["type"] in kinds]


def _degrees(point: list[float]) -> tuple[float, float]:
    longitude, latitude = float(point[0]), float(point[1])
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise InputError(say("The coordinates are not longitude and latitude. Save the file in WGS 84 (EPSG:4326)."))
    return longitude, latitude


def read_river(file: FileLike) -> tuple[Line, ...]:
    source = as_source(file)
    with laid_out_as("GeoJSON", source):
        lines: list[list[list[float]]] = []
        for geometry, _ in _of_kinds(source, "LineString", "MultiLineString"):
            lines += [geometry["coordinates"]] if geometry["type"] == "LineString" else geometry["coordinates"]
        if not lines:
            raise InputError(say("The file holds no river line."))
        limits.require_count(len(lines), "river lines")
        limits.require_count(sum(map(len, lines)), "river points")
        source.account.use(Use(source.name, RIVER))
        return tuple(tuple(map(_degrees, line)) for line in lines)


def lake_grid(source: Source) -> Grid:
    """A row for each point or outline, with its properties as columns."""
    with laid_out_as("GeoJSON", source):
        rows, features = [], _of_kinds(source, "Point", "Polygon", "MultiPolygon")
        limits.require_count(len(features), "lakes")
        for geometry, properties in features:
            centre = shapely.geometry.shape(geometry).centroid
            place = dict(zip(("longitude", "latitude"), _degrees(centre.coords[0]), strict=True))
            rows.append({key: value for key, value in properties.items() if key.lower() not in place} | place)
        if not rows:
            raise InputError(say("The file holds no lakes as points or outlines."))
        header = list(dict.fromkeys(key for row in rows for key in row))
        return grid_of(source, [header, *([row.get(key) for key in header] for row in rows)])


def plan_geojson(riverscape: Riverscape, plan: pd.DataFrame, notes: list[str]) -> str:
    """`plan` has a row for each lake, in order."""
    properties = json.loads(plan.drop(columns=["latitude", "longitude"]).to_json(orient="records", double_precision=15))
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [lake.longitude, lake.latitude]},
            "properties": row,
        }
        for lake, row in zip(riverscape.lakes, properties, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "notes": notes, "features": features}, ensure_ascii=False)
