"""GIS and GPS files as shapes in longitude and latitude."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import PurePath
from typing import Any

import numpy as np
import shapely

from baraza.engine.errors import InputError, Place, say
from baraza.engine.files import Source
from baraza.engine.files.bundles import members
from baraza.engine.files.documents import first_character, read_json, read_xml, unpacked
from baraza.engine.files.exports import zipped
from baraza.engine.files.foreign import refuse_foreign
from baraza.engine.files.sheets import ZIP_START
from baraza.engine.files.sources import open_archive
from baraza.engine.files.unpack import SHAPEFILE_PARTS

DRIVERS = {"GeoJSON", "ESRI Shapefile", "GPKG", "LIBKML", "KML", "GPX"}
SINGLE_FILES = (".kml", ".gpx", ".gpkg", ".geojson", ".json")
# A GeoJSON file may name an address for its projection. No request gets past a proxy of an unknown kind.
OFFLINE = dict.fromkeys(("GDAL_HTTP_PROXY", "GDAL_HTTPS_PROXY"), "none://none") | {"PROJ_NETWORK": "OFF"}
OFFLINE |= dict.fromkeys(("no_proxy", "NO_PROXY"), "")
FURNITURE = re.compile(
    r"tessellate|extrude|visibility|drawOrder|altitudeMode|icon|sym|snippet|shape_(leng|length|area)", re.I
)
POINTS, LINES, OUTLINES = 0, 1, 2  # their dimensions
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Layer:
    name: str
    shapes: np.ndarray
    properties: Sequence[dict[str, Any]]


def format_of(source: Source) -> str | None:
    """The usual suffix of this kind of map, by its content. None if it is no map."""
    if source.data.startswith(ZIP_START):
        inside = {PurePath(name).suffix.lower() for name in open_archive(source).namelist()}
        return ".zip" if ".shp" in inside else ".kmz" if inside.intersection(SINGLE_FILES) else None
    if source.data.startswith(b"\0\0\x27\x0a"):
        return ".shp"
    if source.data.startswith(b"SQLite format 3") and source.data[68:70] == b"GP":
        return ".gpkg"
    root = re.search(rb"<(?:\w+:)?(kml|gpx)[\s>]", source.data[:8000].replace(b"\0", b""))
    return {"{": ".geojson", "<": root and f".{root[1].decode()}"}.get(first_character(source)) or None


def as_one(sources: Sequence[Source]) -> Source:
    """The parts of a shapefile, as the zip that they might have come in. Any other file comes alone."""
    if len(sources) == 1:
        return sources[0]
    main = next((source for source in sources if source.suffix == ".shp"), None)
    if not main:
        raise InputError(say("Open one file at a time, or all the parts of one shapefile."))
    parts = {PurePath(source.name).name: source.data for source in sources if source.suffix in SHAPEFILE_PARTS}
    return replace(main, data=zipped(parts))


@cache
def _other_drivers() -> str:
    """GDAL has dozens, and some of them open other files or addresses."""
    return ",".join(sorted(unpacked("drivers", Source("GDAL", b"")).keys() - DRIVERS))


def _text(value: object) -> object:
    """A shapefile that does not name its code page is read as Latin-1, although most are UTF-8 by now."""
    with suppress(UnicodeError):
        return value.encode("latin-1").decode() if isinstance(value, str) else value
    return value


def _layer(source: Source, name: str, header: list[Any], rows: list[list[Any]]) -> Layer:
    (stated, *fields), place = header, Place(f"{source.name} [{name}]" if name else source.name)
    shapes = shapely.from_wkb(np.array([row[0] for row in rows], dtype=object), on_invalid="ignore")
    whole = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    if not whole.all():
        source.account.leave_out(say("Entries without a shape are not used: {count}.", place, count=(~whole).sum()))
    if not (np.abs(shapely.get_coordinates(shapes)) <= (180, 90)).all():
        raise InputError(
            say(
                "The coordinates are not longitude and latitude, and the file names no projection that fits them. "
                "A shapefile needs its .prj file.",
                place,
            )
        )
    if not stated and whole.any():
        source.notice(say("The file names no projection, so longitude and latitude in WGS 84 are assumed.", place))
    properties = [
        {
            field: _text(value)
            for field, value in zip(fields, row[1:], strict=True)
            if value not in (None, "") and value == value and not FURNITURE.fullmatch(field)
        }
        for row, kept in zip(rows, whole, strict=True)
        if kept
    ]
    return Layer(name, shapes[whole], properties)


def read_layers(source: Source, near: Box | None = None) -> list[Layer]:
    """With a box, only the shapes that come into it, if any do, and none of their properties."""
    suffix = format_of(source)
    if suffix == ".kmz":
        inside = [member for member in members(source, SINGLE_FILES) if format_of(member) in SINGLE_FILES]
        for member in inside:
            source.account.settle(member.name)
        return [layer for member in inside for layer in read_layers(member, near)]
    if suffix is None:
        refuse_foreign(source)
        raise InputError(
            say("This is no map that Baraza reads: GeoJSON, KML, KMZ, GPX, GeoPackage or a shapefile.", source.place)
        )
    data = zipped({"map.shp": source.data}) if suffix == ".shp" else source.data
    if suffix in (".kml", ".gpx") and b"<!ENTITY" in data.replace(b"\0", b""):
        read_xml(source)
    if suffix in (".geojson", ".kml", ".gpx"):
        data = re.sub(r"^<\?xml[^>]*>", '<?xml version="1.0" encoding="UTF-8"?>', source.text().lstrip()).encode()
    environment = OFFLINE | {"GDAL_SKIP": _other_drivers(), "SHAPE_RESTORE_SHX": "YES"}
    try:
        arguments = (suffix.replace(".shp", ".zip"), *map(str, near or ()))
        tables = unpacked("shapes", replace(source, data=data), *arguments, **environment)
    except InputError:
        if suffix in (".geojson", ".kml", ".gpx"):  # these can say where the fault is
            read_json(source) if suffix == ".geojson" else read_xml(source)
        raise
    return [_layer(source, name.strip(), header, rows) for name, (header, *rows) in tables.items()]


def parts_of(shapes: np.ndarray, dimension: int) -> tuple[np.ndarray, np.ndarray]:
    """The single points, lines or outlines in these shapes, and which shape each came from."""
    owner = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any():
        shapes, index = shapely.get_parts(shapes, return_index=True)
        owner = owner[index]
    wanted = (shapely.get_dimensions(shapes) == dimension) & ~shapely.is_empty(shapes)
    return shapes[wanted], owner[wanted]


def rings_among(lines: np.ndarray) -> np.ndarray:
    """Which of these tracks go round something, as one that was paddled along a lake's shore does."""
    ends = shapely.distance(shapely.get_point(lines, 0), shapely.get_point(lines, -1))
    closed = (shapely.get_num_points(lines) > 3) & (ends < 0.03 * shapely.length(lines))
    for index in np.flatnonzero(closed):  # a trip there and back closes too, but around nothing
        inside = shapely.Polygon(lines[index].coords)
        closed[index] = inside.area > 0.003 * inside.length**2
    return closed
