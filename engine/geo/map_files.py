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
TEXT_FORMATS = (".geojson", ".kml", ".gpx")
POINTS = 0  # the dimensions of shapes
LINES = 1
OUTLINES = 2
LONGEST_GAPS = 0.25  # between the segments of one track, together, as a share of their length
Box = tuple[float, float, float, float]  # west, south, east, north


@dataclass(frozen=True)
class Layer:
    """The shapes of one layer of a map, each with its properties."""

    name: str
    shapes: np.ndarray
    properties: Sequence[dict[str, Any]]


def format_of(source: Source) -> str | None:
    """Return the usual suffix of this kind of map, by its content, or None if it is no map."""
    if source.data.startswith(ZIP_START):
        inside = {PurePath(name).suffix.lower() for name in open_archive(source).namelist()}
        if ".shp" in inside:
            return ".zip"
        return ".kmz" if inside.intersection(SINGLE_FILES) else None
    if source.data.startswith(b"\0\0\x27\x0a"):
        return ".shp"
    if source.data.startswith(b"SQLite format 3") and source.data[68:70] == b"GP":
        return ".gpkg"
    opening = first_character(source)
    if opening == "{":
        return ".geojson"
    root = re.search(rb"<(?:\w+:)?(kml|gpx)[\s>]", source.data[:8000].replace(b"\0", b""))
    return f".{root[1].decode()}" if opening == "<" and root else None


def as_one(sources: Sequence[Source]) -> Source:
    """Pack the parts of a shapefile as the zip that they might have come in. Any other file comes alone."""
    if len(sources) == 1:
        return sources[0]
    main = next((source for source in sources if source.suffix == ".shp"), None)
    if not main:
        raise InputError(say("Open one file at a time, or all the parts of one shapefile."))
    parts = {PurePath(source.name).name: source.data for source in sources if source.suffix in SHAPEFILE_PARTS}
    return replace(main, data=zipped(parts))


@cache
def _installed_drivers() -> set[str]:
    return set(unpacked("drivers", Source("GDAL", b"")))


def _other_drivers() -> str:
    """Name the drivers to switch off. GDAL has dozens, and some of them open other files or addresses."""
    return ",".join(sorted(_installed_drivers() - DRIVERS))


def _text(value: object) -> object:
    """Mend UTF-8 that was read as Latin-1, as the text of a shapefile is if it does not name its code page."""
    with suppress(UnicodeError):
        return value.encode("latin-1").decode() if isinstance(value, str) else value
    return value


def _properties(fields: list[str], values: list[Any]) -> dict[str, Any]:
    """Return a shape's properties, without the empty ones and those that only say how to draw it."""
    properties = {}
    for field, value in zip(fields, values, strict=True):
        is_empty = value in (None, "") or value != value  # NaN differs from itself
        if not is_empty and not FURNITURE.fullmatch(field):
            properties[field] = _text(value)
    return properties


def _without_overlays(source: Source, place: Place, fields: list[str], rows: list[list[Any]]) -> list[list[Any]]:
    """Leave out the pictures that a KML lays over the land. GDAL gives their frames as outlines with an icon."""
    if "icon" not in fields or format_of(source) != ".kml":
        return rows
    icon = 1 + fields.index("icon")
    placemarks = [row for row in rows if not row[icon]]
    overlays = len(rows) - len(placemarks)
    if overlays:
        source.account.leave_out(say("Pictures laid over the map are not used: {count}.", place, count=overlays))
    return placemarks


def _layer(source: Source, name: str, header: list[Any], rows: list[list[Any]]) -> Layer:
    """Make a layer of a table whose first column holds the shapes. Its heading says if a projection was stated."""
    stated, *fields = header
    place = Place(f"{source.name} [{name}]" if name else source.name)
    rows = _without_overlays(source, place, fields, rows)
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
    properties = [_properties(fields, row[1:]) for row, kept in zip(rows, whole, strict=True) if kept]
    return Layer(name, shapes[whole], properties)


def read_layers(source: Source, near: Box | None = None) -> list[Layer]:
    """Read a map file. With a box, take only the shapes that come into it, if any do, and none of their properties."""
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
    if suffix in TEXT_FORMATS:
        data = re.sub(r"^<\?xml[^>]*>", '<?xml version="1.0" encoding="UTF-8"?>', source.text().lstrip()).encode()
    if suffix == ".kml" and near is None and b"ExtendedData" in data and "LIBKML" not in _installed_drivers():
        lost = say("This installation reads only the names and shapes of a KML, and not its other data.", source.place)
        source.account.leave_out(lost)
    environment = OFFLINE | {"GDAL_SKIP": _other_drivers(), "SHAPE_RESTORE_SHX": "YES"}
    try:
        arguments = (suffix.replace(".shp", ".zip"), *map(str, near or ()))
        tables = unpacked("shapes", replace(source, data=data), *arguments, **environment)
    except InputError:
        # These readers can say where the fault is.
        if suffix == ".geojson":
            read_json(source)
        elif suffix in TEXT_FORMATS:
            read_xml(source)
        raise
    return [_layer(source, name.strip(), header, rows) for name, (header, *rows) in tables.items()]


def parts_of(shapes: np.ndarray, dimension: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the single points, lines or outlines in these shapes, and which shape each came from."""
    owner = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any():
        shapes, index = shapely.get_parts(shapes, return_index=True)
        owner = owner[index]
    wanted = (shapely.get_dimensions(shapes) == dimension) & ~shapely.is_empty(shapes)
    return shapes[wanted], owner[wanted]


def tracks_of(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the single lines in these shapes, and which shape each came from.

    A GPS starts a new segment after each pause. Segments that go round something together become one line.
    """
    lines, owners = parts_of(shapes, LINES)
    kept = np.ones(len(lines), bool)
    for owner in np.flatnonzero(np.bincount(owners) > 1):
        first, end = np.searchsorted(owners, [owner, owner + 1])
        ring = _ring_of(lines[first:end])
        if ring is not None:
            lines[first] = ring
            kept[first + 1 : end] = False
    return lines[kept], owners[kept]


def _ring_of(segments: np.ndarray) -> shapely.LineString | None:
    """Return the closed line that these segments make, end to end or in their order, or None if they make none."""
    if rings_among(segments).any():  # such as two lakes on one track
        return None
    end_to_end = shapely.line_merge(shapely.multilinestrings(segments))
    if end_to_end.geom_type == "LineString":
        line = end_to_end
    else:
        line = shapely.linestrings(shapely.get_coordinates(segments))
    has_short_gaps = line.length <= (1 + LONGEST_GAPS) * shapely.length(segments).sum()
    return line if has_short_gaps and rings_among(np.array([line]))[0] else None


def rings_among(lines: np.ndarray) -> np.ndarray:
    """Say which of these tracks go round something, as one that was paddled along a lake's shore does."""
    ends = shapely.distance(shapely.get_point(lines, 0), shapely.get_point(lines, -1))
    closed = (shapely.get_num_points(lines) > 3) & (ends < 0.03 * shapely.length(lines))
    for index in np.flatnonzero(closed):  # a trip there and back closes too, but around nothing
        inside = shapely.Polygon(lines[index].coords)
        closed[index] = inside.area > 0.003 * inside.length**2
    return closed
