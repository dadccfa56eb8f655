"""Maps with overlays, broken tracks and insets, and tables with both coordinates in one cell."""

import networkx as nx
import numpy as np
import pytest
import shapely

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source, as_source
from baraza.engine.files.columns import MissingColumnsError
from baraza.engine.geo import map_files
from baraza.engine.geo.tiles import read_background
from baraza.engine.lakes.formats import rivers
from support.models import FIXTURES

CASES = FIXTURES / "awkward" / "lakes"
SHORE = np.column_stack([np.cos(np.linspace(0, 2 * np.pi, 61)), np.sin(np.linspace(0, 2 * np.pi, 61))]).round(6)


def places(text, **told):
    riverscape = lakes.read_riverscape(Source("lakes.csv", text.encode(), **told), needs=["place"])
    return [(lake.latitude, lake.longitude) for lake in riverscape.lakes]


@pytest.mark.parametrize("name", ["wkt.csv", "form.csv"])
def test_coordinates_in_one_cell_give_the_distance(printed, name):
    table, _ = printed("lakes", "distances", CASES / "coordinates-in-one-cell" / name)
    assert table["km"].tolist() == pytest.approx([27.8, 27.8], abs=0.05)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("where", "-5.1, -67.25"),
        ("where", "(-5.1,-67.25)"),
        ("where", "-5,1 -67,25"),
        ("where", "-5,1; -67,25"),
        ("where", "geo:-5.1,-67.25"),
        ("where", "5°06'S 67°15'W"),
        ("where", "67°15'O, 5°06'S"),
        ("where", "S5 06.0 W67 15.0"),
        ("where", "-67.25,-5.1,0"),
        ("lon/lat", "-67.25 -5.1"),
        ("geom", "SRID=4326;Point Z (-67.25 -5.1 80)"),
        ("geom", "POLYGON ((-67.3 -5, -67.2 -5, -67.2 -5.2, -67.3 -5.2, -67.3 -5))"),
    ],
)
def test_each_way_to_write_a_place_in_one_cell(heading, cell):
    assert places(f"lake\t{heading}\tarea\nA\t{cell}\t3") == [pytest.approx((-5.1, -67.25))]


def test_a_cell_that_is_no_place_is_refused_with_its_row():
    with pytest.raises(InputError, match=r"row 4.*“by the church” is not a coordinate"):
        places("lake,gps\nA,-5.1 -67.1\nB,-5.2 -67.1\nC,by the church")


TWO_PLACES = "lake,start,shore\nA,-5.1 -67.1,-5.2 -67.2"


def test_two_columns_of_places_are_a_question():
    with pytest.raises(MissingColumnsError, match="start; shore"):
        places(TWO_PLACES)


def test_the_column_of_places_that_was_pointed_out_is_read():
    assert places(TWO_PLACES, columns={"latitude": "shore"}) == [(-5.2, -67.2)]


def test_a_closed_track_in_two_segments_is_an_outline():
    riverscape = lakes.read_riverscape(CASES / "gpx-segments/segments.gpx", needs=())
    areas = {lake.name: lake.area_ha for lake in riverscape.lakes}
    assert areas == {"Lago Alto": None, "Lago Redondo": pytest.approx(368, abs=1)}


@pytest.mark.parametrize(
    ("segments", "are_rings"),
    [
        ([SHORE[:20], SHORE[22:40], SHORE[41:]], [True]),
        ([SHORE[:31], SHORE[30:][::-1]], [True]),
        ([SHORE[:20], SHORE[19:40]], [False, False]),
        ([SHORE[:5], SHORE[28:32], SHORE[56:]], [False, False, False]),
        ([SHORE, SHORE + 5], [True, True]),
    ],
    ids=["pauses", "one turned round", "open", "mostly gaps", "two lakes"],
)
def test_segments_are_joined_only_where_they_make_one_shore(segments, are_rings):
    lines, _ = map_files.tracks_of(np.array([shapely.MultiLineString([part.tolist() for part in segments])]))
    assert map_files.rings_among(lines).tolist() == are_rings


def test_a_picture_over_the_map_is_no_lake():
    source = as_source(CASES / "kml-overlay/overlay.kml")
    riverscape = lakes.read_riverscape(source, needs=())
    assert [(lake.longitude, lake.area_ha) for lake in riverscape.lakes] == [(-67.2, None), (-67.0, None)]
    assert any("Pictures laid over the map are not used: 1" in str(note) for note in source.notices)


def test_a_kmls_own_data_are_read():
    riverscape = lakes.read_riverscape(CASES / "old-pyogrio-kml/data.kml", needs=())
    assert [(lake.capacity, lake.protected) for lake in riverscape.lakes] == [(100, True), (200, False)]


def test_an_installation_that_loses_a_kmls_data_says_so(monkeypatch):
    without_libkml = map_files._installed_drivers() - {"LIBKML"}
    monkeypatch.setattr(map_files, "_installed_drivers", lambda: without_libkml)
    source = as_source(CASES / "old-pyogrio-kml/data.kml")
    map_files.read_layers(source)
    assert any("only the names and shapes of a KML" in str(note) for note in source.notices)


def test_the_background_shows_the_lakes_and_not_a_sharper_inset():
    lake_places = lakes.read_riverscape(CASES / "mbtiles-inset/lakes.csv", needs=()).places
    picture = read_background(as_source(CASES / "mbtiles-inset/inset.mbtiles"), lake_places)
    frame = shapely.box(picture.west, picture.south, picture.east, picture.north)
    assert frame.contains(shapely.multipoints(lake_places))


@pytest.mark.parametrize("seed", range(5))
def test_the_ways_back_are_those_of_a_walk_step_by_step(seed):
    generator = np.random.default_rng(seed)
    previous = np.arange(500) - generator.integers(1, 5, 500)
    starts = generator.integers(500, size=4)
    tree = nx.DiGraph((node, before) for node, before in enumerate(previous) if before >= 0)
    walked = set(starts)
    for start in set(starts) & set(tree):
        walked |= nx.descendants(tree, start)
    assert set(np.flatnonzero(rivers._ways_back(starts, previous))) == walked


def test_of_two_channels_with_many_points_the_shorter_is_kept():
    def reach(*corners):
        return shapely.segmentize(shapely.LineString(corners), 5e-5)

    above = reach((-67, -5), (-66.9, -5))
    below = reach((-66.8, -5), (-66.7, -5))
    short_channel = reach((-66.9, -5), (-66.85, -4.99), (-66.8, -5))
    ways_in = [reach((-66.95, -5), (-66.9, -5.1)), reach((-66.8, -5.1), (-66.75, -5))]
    far_channel = reach((-66.9, -5.1), (-66.8, -5.1))
    lines = np.array([above, short_channel, below, *ways_in, far_channel])
    kept = set(rivers._on_shortest_ways(lines, np.array([[-66.98, -5], [-66.72, -5]])))
    assert kept - set(ways_in) == {above, short_channel, below}  # a line that a way only touches may stay
