"""An outline as a file for a GIS (GeoJSON, RFC 7946) or for a GPS receiver (GPX 1.1)."""

import json
import re
from collections.abc import Mapping
from xml.etree import ElementTree

import shapely

from baraza.engine.geo.outlines import DECIMALS, Position, Rings, corners, shape_of

GPX = "http://www.topografix.com/GPX/1/1"
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_geojson(rings: Rings, properties: Mapping[str, object]) -> str:
    """Return one feature with these properties."""
    shape = shapely.orient_polygons(shape_of(rings))
    if len(shape.geoms) == 1:
        shape = shape.geoms[0]
    feature = {"type": "Feature", "properties": dict(properties), "geometry": shapely.geometry.mapping(shape)}
    return json.dumps({"type": "FeatureCollection", "features": [feature]}, ensure_ascii=False)


def _add_text(parent: ElementTree.Element, tag: str, text: str) -> None:
    ElementTree.SubElement(parent, tag).text = NOT_IN_XML.sub("", text)


def _add_point(parent: ElementTree.Element, tag: str, position: Position) -> ElementTree.Element:
    longitude, latitude = position
    return ElementTree.SubElement(parent, tag, lat=f"{latitude:.{DECIMALS}f}", lon=f"{longitude:.{DECIMALS}f}")


def to_gpx(rings: Rings, name: str, description: str) -> str:
    """Return a waypoint at each corner, numbered from 1, and a track that goes round each ring."""
    root = ElementTree.Element("gpx", version="1.1", creator="Baraza", xmlns=GPX)
    track = ElementTree.Element("trk")
    _add_text(track, "name", name)
    _add_text(track, "desc", description)
    number = 0
    for ring in corners(rings):
        for corner in ring:
            number += 1
            _add_text(_add_point(root, "wpt", corner), "name", str(number))
        segment = ElementTree.SubElement(track, "trkseg")
        for corner in [*ring, ring[0]]:
            _add_point(segment, "trkpt", corner)
    root.append(track)
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=True)
