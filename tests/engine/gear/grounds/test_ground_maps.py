"""Grounds from map files and from drawing, their sizes, and the closed outline's files."""

import json

import numpy as np
import pyproj
import pytest
import shapely

from baraza.engine import limits
from baraza.engine.errors import InputError, LimitError
from baraza.engine.files import Source
from baraza.engine.gear import read_food_web
from baraza.engine.gear.examples import village
from baraza.engine.gear.grounds import editing, map_merging
from baraza.engine.gear.grounds.closed_area import joint_outline, joint_width
from baraza.engine.gear.grounds.drafts import Draft, finished
from baraza.engine.gear.grounds.map_reading import read_coast, read_grounds
from baraza.engine.gear.grounds.outlines import OutlineError
from baraza.engine.gear.saving import workbook_bytes
from baraza.engine.gear.stocks.lengths.inputs import Ground
from baraza.engine.geo import outlines
from baraza.engine.geo.outline_files import to_geojson, to_gpx
from support.grounds import fishery, square
from support.maps import map_file

EARTH = pyproj.Geod(ellps="WGS84")
BOW_TIE = shapely.Polygon([(39.7, -4.3), (39.72, -4.28), (39.72, -4.3), (39.7, -4.28)])


def rectangle(longitude, latitude, bearing, long_km, short_km):
    """Its sides are geodesics of these lengths."""
    second = EARTH.fwd(longitude, latitude, bearing, 1000 * long_km)[:2]
    third = EARTH.fwd(*second, bearing + 90, 1000 * short_km)[:2]
    fourth = EARTH.fwd(longitude, latitude, bearing + 90, 1000 * short_km)[:2]
    return shapely.Polygon([(longitude, latitude), second, third, fourth])


def disc(longitude, latitude, radius_km):
    return shapely.Polygon([EARTH.fwd(longitude, latitude, angle, 1000 * radius_km)[:2] for angle in range(0, 360, 1)])


def geojson(shapes):
    features = [
        {"type": "Feature", "properties": {"name": name}, "geometry": shapely.geometry.mapping(shape)}
        for name, shape in shapes.items()
    ]
    return Source("map.geojson", json.dumps({"type": "FeatureCollection", "features": features}).encode())


def area_of(rings):
    return outlines.area_km2(outlines.shape_of(rings))


def mapped(**shapes):
    return editing.outlined(fishery(), {name: outlines.rings_of(shape) for name, shape in shapes.items()})


def draft(shape):
    return Draft(name="New", corners=shape.exterior.coords[:-1])


@pytest.mark.parametrize(
    ("kind", "system"),
    [
        ("geojson", "EPSG:4326"),
        ("kml", "EPSG:4326"),
        ("kmz", "EPSG:4326"),
        ("gpx", "EPSG:4326"),
        ("gpkg", "EPSG:3857"),
        ("shp", "EPSG:32737"),
    ],
)
def test_areas_and_widths_from_each_format_are_the_geodesic_ones(tmp_path, kind, system):
    shapes = {
        "Slanting": rectangle(39.6, -4.3, 33, 6, 0.8),
        "Round": disc(39.8, -4.5, 1.5),
        "Far south": rectangle(39, -58, 80, 12, 5),
    }
    path = map_file(tmp_path, "grounds", kind, shapes, system)
    web = editing.outlined(fishery(), read_grounds(Source(path.name, path.read_bytes())).outlines)
    found = {ground.name: (area_of(ground.outline), ground.width_km) for ground in web.grounds}
    assert found == {
        "Slanting": pytest.approx((6 * 0.8, 0.8), rel=0.01),
        "Round": pytest.approx((np.pi * 1.5**2, 3), rel=0.01),
        "Far south": pytest.approx((12 * 5, 5), rel=0.01),
    }


def test_an_island_is_no_part_of_the_area_and_does_not_narrow_the_ground():
    (ground,) = mapped(Atoll=disc(39.8, -4.5, 2).difference(disc(39.8, -4.5, 1))).grounds
    assert (area_of(ground.outline), ground.width_km) == pytest.approx((3 * np.pi, 4), rel=0.01)


def test_a_long_track_keeps_its_area_when_it_is_simplified():
    angles = np.linspace(0, 2 * np.pi, 20_000, endpoint=False)
    radius = 0.02 + np.random.default_rng(0).normal(0, 5e-5, len(angles))
    track = shapely.Polygon(np.column_stack([39 + radius * np.cos(angles), radius * np.sin(angles)]))
    assert area_of(outlines.rings_of(track)) == pytest.approx(np.pi * 0.02**2 * 111.32 * 110.57, rel=0.01)


@pytest.fixture(scope="module")
def tangled():
    return {"Lagoon": square(0, size=4), "Reef": square(1, 1), "Knot": BOW_TIE}


def test_a_file_is_told_of_every_crossing_and_overlap(tangled):
    with pytest.raises(OutlineError) as refusal:
        read_grounds(geojson(tangled))
    assert str(refusal.value).splitlines() == [
        "map.geojson: The outline of “Knot” crosses itself, near latitude -4.29 and longitude 39.71.",
        "map.geojson: “Lagoon” and “Reef” overlap, by 100% of the smaller one. A place can belong to only one ground.",
    ]


def test_mending_keeps_all_the_water_and_gives_an_overlap_to_the_smaller_ground(tangled):
    found = read_grounds(geojson(tangled), mend=True).outlines
    squares = {name: area_of(rings) / outlines.area_km2(square(0)) for name, rings in found.items()}
    assert squares == pytest.approx({"Lagoon": 15, "Reef": 1, "Knot": 2}, rel=0.001)


def test_a_file_with_too_many_grounds_is_told_the_limit():
    with pytest.raises(LimitError, match=f"41 grounds, and the limit is {limits.GROUNDS}"):
        read_grounds(geojson({f"G{index}": square(index) for index in range(41)}))


def test_an_outline_may_not_cover_a_ground_that_stays():
    with pytest.raises(OutlineError, match="“Lagoon” and “Reef” overlap"):
        editing.outlined(mapped(Lagoon=square(0, size=2)), {"Reef": outlines.rings_of(square(1))})


def test_a_known_ground_keeps_its_trips_when_it_gets_an_outline():
    web = fishery([Ground(name="Mijira", shares={"Trap": 0.4})])
    (ground,) = editing.outlined(web, {"MIJIRA": outlines.rings_of(square(0))}).grounds
    assert (ground.name, dict(ground.shares), len(ground.outline)) == ("Mijira", {"Trap": 0.4}, 1)


def test_mending_gives_an_overlap_with_a_ground_that_stays_to_the_smaller_one():
    web = mapped(Lagoon=square(0, size=2), Far=square(9))
    mended, notes = map_merging.mended(web, {"Reef": outlines.rings_of(square(1))})
    grounds = editing.outlined(web, mended).grounds
    squares = {ground.name: area_of(ground.outline) / outlines.area_km2(square(0)) for ground in grounds}
    assert squares == pytest.approx({"Lagoon": 3, "Far": 1, "Reef": 1}, rel=0.001)
    assert [str(note).rpartition(": ")[2] for note in notes] == ["Lagoon."]


def test_a_renamed_ground_is_known_by_its_outline_when_the_map_comes_again():
    web = editing.renamed(mapped(Old=square(0)), "Old", "New")
    assert list(map_merging.under_own_names(web, {"Old": outlines.rings_of(square(0))})) == ["New"]


def test_another_track_with_a_grounds_earlier_name_does_not_move_it():
    web = editing.renamed(mapped(Track=square(0)), "Track", "Reef")
    assert list(map_merging.under_own_names(web, {"Track": outlines.rings_of(square(5))})) == ["Track"]


def test_a_map_may_use_another_spelling_of_a_ground():
    web = fishery([Ground(name="Pta Lengua", other_names=["Punta Lengua"])])
    assert list(map_merging.under_own_names(web, {"PUNTA LENGUA": outlines.rings_of(square(0))})) == ["Pta Lengua"]


def test_two_outlines_never_become_one_ground():
    web = fishery([Ground(name="A", other_names=["B"])])
    found = {"B": outlines.rings_of(square(0)), "A": outlines.rings_of(square(5))}
    assert map_merging.under_own_names(web, found) == found


def test_a_typed_width_stays_when_the_same_outline_comes_again():
    (ground,) = mapped(Reef=square(0)).grounds
    web = fishery([ground.replace(width_km=7)])
    assert editing.outlined(web, {"Reef": ground.outline}).grounds[0].width_km == 7


def test_a_slip_of_the_finger_over_a_neighbour_is_cut_off():
    web = finished(mapped(Old=square(0)), draft(square(0.95)))
    assert area_of(web.grounds[1].outline) == pytest.approx(0.95 * outlines.area_km2(square(0)), rel=0.001)


@pytest.mark.parametrize(
    ("corners", "message"),
    [
        (BOW_TIE.exterior.coords[:-1], "crosses itself"),
        (square(0.5).exterior.coords[:-1], "overlap, by 50%"),
        ([(39, -4), (39.1, -4)], "at least three corners"),
        ([(39, -4), (39.1, -4), (39.2, -4)], "no area"),
    ],
)
def test_a_faulty_drawing_is_told_why(corners, message):
    with pytest.raises(InputError, match=message):
        finished(mapped(Old=square(0)), Draft(name="New", corners=corners))


def test_neighbours_close_as_one_area_without_the_edge_between_them():
    web = mapped(A=square(0), B=square(1), C=square(0, 1), D=square(1.001, 1))
    assert joint_width(web.grounds) == pytest.approx(2 * 1.106, rel=0.01)
    assert len(joint_outline(web.grounds)) == 1


def test_separate_grounds_leak_as_their_mean_and_are_no_wider_together():
    grounds = [Ground(name="A", width_km=1, shares={"Trap": 0.1}), Ground(name="B", width_km=4, shares={"Trap": 0.3})]
    assert joint_width(grounds) ** -1.5 == pytest.approx(0.25 * 1 + 0.75 / 8)


@pytest.mark.parametrize("name", ["closed.gpx", "closed.geojson"])
def test_a_saved_outline_opens_again_as_the_same_area(name):
    rings = joint_outline(mapped(A=square(0), B=square(1), C=square(5)).grounds)
    title = "Reef <b> & “flat”"
    text = to_gpx(rings, title, "For good") if name.endswith("gpx") else to_geojson(rings, {"name": title})
    found = read_grounds(Source(name, text.encode()))
    assert outlines.shape_of(found.outlines[title]).equals(outlines.shape_of(rings))


def test_corners_go_clockwise_from_the_north_west():
    assert outlines.corners(outlines.rings_of(shapely.box(1, 1, 2, 3))) == [[(1, 3), (2, 3), (2, 1), (1, 1)]]


def test_only_the_coast_near_the_grounds_is_kept():
    shapes = {"Africa": shapely.box(10, -30, 39.59, 10), "Madagascar": shapely.box(44, -25, 50, -12)}
    sea = read_coast(geojson(shapes | {"Gazi": shapely.Point(39.58, -4.3)}), np.array([[39.6, -4.3]]))
    assert outlines.shape_of(sea.land).bounds == pytest.approx((39.5, -4.4, 39.59, -4.2))
    assert [site.name for site in sea.sites] == ["Gazi"]


def test_the_workbook_keeps_the_outlines_and_the_coast():
    opened = read_food_web(Source("village.xlsx", workbook_bytes(village())))
    assert (opened.grounds, opened.sea) == (village().grounds, village().sea)


def test_the_workbook_keeps_the_other_names_of_grounds_that_have_no_map():
    web = fishery([Ground(name="Reef", shares={"Trap": 1}, other_names=["Mwamba"])])
    assert read_food_web(Source("reef.xlsx", workbook_bytes(web))).grounds == web.grounds
