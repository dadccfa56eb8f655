"""Map files, written as other programs write them."""

import io
import json
import sqlite3

import numpy as np
import pyogrio.raw
import pyproj
import shapely
from PIL import Image

from baraza.engine.files.exports import zipped

DRIVERS = {"gpkg": "GPKG", "shp": "ESRI Shapefile", "geojson": "GeoJSON"}


def kml(shapes):
    """`shapes` are by name."""

    def drawn(shape):
        points = " ".join(f"{x},{y},0" for x, y in shapely.get_coordinates(shape))
        inside = f"<coordinates>{points}</coordinates>"
        if shape.geom_type == "Polygon":
            inside = f"<outerBoundaryIs><LinearRing>{inside}</LinearRing></outerBoundaryIs>"
        return f"<{shape.geom_type}>{inside}</{shape.geom_type}>"

    marks = "".join(f"<Placemark><name>{name}</name>{drawn(shape)}</Placemark>" for name, shape in shapes.items())
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>{marks}</Folder></Document></kml>'.encode()


def gpx(shapes):
    def drawn(name, shape):
        at = [f'lat="{y}" lon="{x}"' for x, y in shapely.get_coordinates(shape)]
        if shape.geom_type == "Point":
            return f"<wpt {at[0]}><name>{name}</name></wpt>"
        return f"<trk><name>{name}</name><trkseg>{''.join(f'<trkpt {each}/>' for each in at)}</trkseg></trk>"

    body = "".join(drawn(*each) for each in shapes.items())
    return f'<gpx version="1.1" creator="test" xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode()


def map_file(folder, stem, kind, shapes, system="EPSG:4326"):
    """A shapefile is zipped, in a subfolder."""
    path = folder / f"{stem}.{kind}"
    if kind not in DRIVERS:
        path.write_bytes({"kml": kml, "gpx": gpx, "kmz": lambda x: zipped({"doc.kml": kml(x)})}[kind](shapes))
        return path
    move = pyproj.Transformer.from_crs("EPSG:4326", system, always_xy=True).transform
    moved = shapely.transform([*shapes.values()], move, interleaved=False)
    names, options = np.array([*shapes], dtype=object), {"geometry_type": moved[0].geom_type, "crs": system}
    pyogrio.raw.write(path, shapely.to_wkb(moved), [names], ["nome"], driver=DRIVERS[kind], **options)
    if kind == "shp":
        parts = {f"gis/layers/{part.name}": part.read_bytes() for part in folder.glob(f"{stem}.*")}
        (path := path.with_suffix(".zip")).write_bytes(zipped(parts))
    return path


def many_reaches(count, seed=0):
    """GeoJSON of a basin: a straight stem along 3° S from 66° W to 60° W, and streams that branch off it."""
    generator = np.random.default_rng(seed)
    stem = np.column_stack([np.linspace(-66, -60, 301), np.full(301, -3.0)])
    reaches, heads = [stem[k : k + 2] for k in range(300)], [(x, side) for x in stem[5::10] for side in (-1, 1)]
    while len(reaches) < count:
        start, side = heads[generator.integers(max(len(heads) - 600, 0), len(heads))]
        steps = generator.normal((0, 0.005 * side), 0.002, (7, 2))
        reaches.append(np.vstack([start, start + steps.cumsum(axis=0)]).round(5))
        heads.append((reaches[-1][-1], side))
    lines = ({"type": "LineString", "coordinates": reach.tolist()} for reach in reaches)
    features = [{"type": "Feature", "properties": {"id": k}, "geometry": line} for k, line in enumerate(lines)]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def mbtiles(zoom, colours, **about):
    """`colours` are by column and row, with rows counted from the north."""
    database = sqlite3.connect(":memory:")
    database.execute("CREATE TABLE metadata (name, value)")
    database.execute("CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data)")
    database.executemany("INSERT INTO metadata VALUES (?, ?)", ({"format": "png"} | about).items())
    for (column, row), colour in colours.items():
        Image.new("RGB", (256, 256), colour).save(tile := io.BytesIO(), "PNG")
        database.execute("INSERT INTO tiles VALUES (?, ?, ?, ?)", (zoom, column, 2**zoom - 1 - row, tile.getvalue()))
    return database.serialize()
