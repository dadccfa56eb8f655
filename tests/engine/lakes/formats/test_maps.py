import base64
import io
import json
import socket

import numpy as np
import pyproj
import pytest
import shapely
from PIL import Image

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.files.documents import unpacked
from baraza.engine.geo import map_files
from baraza.engine.geo.tiles import read_background
from baraza.engine.lakes.editing import new_riverscape
from support.maps import kml, many_reaches, map_file, mbtiles

EARTH = pyproj.Geod(ellps="WGS84")
FORMATS = [
    ("kml", None),
    ("kmz", None),
    ("gpx", None),
    ("geojson", "EPSG:3857"),
    ("gpkg", "EPSG:5880"),
    ("shp", "EPSG:31979"),
]


def at(*places):
    return new_riverscape(
        "Ours", [lakes.Lake(name=f"L{k}", longitude=x, latitude=y) for k, (x, y) in enumerate(places)]
    )


@pytest.mark.parametrize(("kind", "system"), FORMATS)
def test_lakes_and_a_winding_river_give_the_geodesic_distance(kind, system, tmp_path):
    along = np.linspace(0, 3, 400)
    course = np.column_stack([-69 + along + 0.02 * np.sin(40 * along), -7 + 0.8 * along + 0.06 * np.cos(31 * along)])
    stops = {"Açaí": 10, "Preto": 150, "São João": 390}
    points = map_file(tmp_path, "lakes", kind, {name: shapely.Point(course[k]) for name, k in stops.items()}, system)
    river = map_file(tmp_path, "river", kind, {"Rio": shapely.LineString(course)}, system)
    found = lakes.read_riverscape(points, needs=())
    found = lakes.with_river(found, lakes.read_river(river, found.lakes))
    expected = [EARTH.line_length(*course[10 : end + 1].T) / 1000 for end in (150, 390)]
    assert found.names == tuple(stops)
    np.testing.assert_allclose(found.distances[0, 1:], expected, rtol=1e-4)


@pytest.mark.parametrize(("kind", "system"), FORMATS[1:])
def test_an_outline_is_measured_on_the_globe(kind, system, tmp_path):
    shore = np.column_stack(EARTH.fwd([-67] * 181, [-5] * 181, np.arange(0, 361, 2) % 360, [500] * 181)[:2])
    path = map_file(tmp_path, "lakes", kind, {"Redondo": shapely.Polygon(shore)}, system)
    [lake] = lakes.read_riverscape(path, needs=()).lakes
    assert lake.area_ha == pytest.approx(np.pi * 25, rel=0.001)
    assert len(lake.outline[0]) > 10
    assert (lake.longitude, lake.latitude) == pytest.approx((-67, -5), abs=1e-5)


def test_one_file_holds_the_lakes_the_village_and_the_river():
    shapes = {
        "Lago A": shapely.Point(-65, -3),
        "Lago B": shapely.Point(-64.5, -3),
        "Comunidade Sol": shapely.Point(-64.8, -3.01),
        "Rio": shapely.LineString([(-65.1, -3), (-64.4, -3)]),
    }
    found = lakes.read_riverscape(Source("all.kml", kml(shapes)), needs=(), own_river=True)
    assert found.names == ("Lago A", "Lago B")
    assert [each.name for each in found.villages] == ["Comunidade Sol"]
    assert found.distances[0, 1] == pytest.approx(55.58, abs=0.02)


def test_a_whole_basin_is_cut_down_to_the_way_between_the_lakes():
    ours = at((-65, -3), (-63, -3))
    river = lakes.read_river(Source("basin.geojson", many_reaches(12_000)), ours.lakes)
    assert lakes.with_river(ours, river).distances[0, 1] == pytest.approx(
        EARTH.inv(-65, -3, -63, -3)[2] / 1000, rel=1e-3
    )


def test_gdal_is_left_with_only_our_drivers():
    assert set(unpacked("drivers", Source("GDAL", b""), GDAL_SKIP=map_files._other_drivers())) <= map_files.DRIVERS


def test_a_projection_that_is_an_address_is_not_fetched():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        link = {"type": "link", "properties": {"href": f"http://127.0.0.1:{listener.getsockname()[1]}/crs"}}
        line = {"type": "LineString", "coordinates": [[650000, 9400000], [651000, 9401000]], "crs": link}
        with pytest.raises(InputError):
            lakes.read_river(Source("river.geojson", json.dumps(line).encode()))
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_tiles_become_one_picture_with_north_at_the_top():
    tiles = mbtiles(9, {(160, 263): "red", (160, 264): "blue"}, attribution="<a href=x>Ours</a> &amp; theirs")
    found = read_background(Source("land.mbtiles", tiles), at((-67.1, -5.3), (-67.2, -5.8)).places)
    picture = Image.open(io.BytesIO(base64.b64decode(found.jpeg)))
    assert [np.argmax(picture.getpixel((100, y))) for y in (100, 400)] == [0, 2]
    assert found.credit == "Ours & theirs"
    assert (found.west, found.east, found.north, found.south) == pytest.approx(
        (-67.5, -66.797, -4.916, -6.315), abs=1e-3
    )


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (mbtiles(9, {(10, 10): "red"}), "does not cover this place"),
        (mbtiles(9, {}, format="pbf"), "vector tiles"),
        (b"lake,year", "MBTiles"),
    ],
    ids=["elsewhere", "vectors", "a table"],
)
def test_tiles_that_cannot_be_used_are_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_background(Source("land.mbtiles", data), at((-67.1, -5.3)).places)
