import json

import numpy as np
import pytest

from baraza.engine import lakes
from baraza.engine.errors import InputError
from baraza.engine.files import Source
from baraza.engine.lakes.editing import new_riverscape, with_capacities, with_typed_lakes
from baraza.engine.lakes.location_checks import caveats, problems
from baraza.engine.lakes.renaming import Renaming

EAST, NORTH = 111.319, 110.574  # km a degree at the equator


def at(east_km, north_km):
    return (30 + east_km / EAST, north_km / NORTH)


def sited(*places):
    made = [lakes.Lake(name="ABCD"[k], longitude=x, latitude=y, capacity=10) for k, (x, y) in enumerate(places)]
    return new_riverscape("Test", made)


def test_the_jurua_line_gives_the_table(reference):
    routed = lakes.with_river(lakes.jurua(), lakes.read_river(reference / "lakes/jurua-river.geojson"))
    table = lakes.jurua().distances
    assert (np.abs(routed.distances - table) <= np.maximum(0.01 * table, 0.3)).all()
    assert problems(routed) == ()


@pytest.mark.parametrize("end", [0, 0.05, -0.05], ids=["touching", "short", "crossing"])
def test_a_branch_joins_between_the_main_rivers_points(end):
    river = [(at(0, 0), at(100, 0)), (at(40, 30), at(40, end))]
    routed = lakes.with_river(sited(at(10, 2), at(90, -1), at(43, 20)), river)
    np.testing.assert_allclose(routed.distances, [[0, 83, 55], [83, 0, 74], [55, 74, 0]], atol=0.02)


def test_a_gap_and_a_far_lake_are_named_where_they_are():
    routed = lakes.with_river(sited(at(10, 1), at(20, 25), at(90, 1)), [(at(0, 0), at(50, 0)), (at(52, 0), at(100, 0))])
    far, gap = problems(routed)
    assert str(far.message) == "“B” lies 25 km from the river."
    assert np.isinf(routed.distances[0, 2])
    assert "gap of 2 km" in str(gap.message)
    assert "cuts off: C" in str(gap.message)
    assert (gap.longitude, gap.latitude) == pytest.approx(at(51, 0), abs=1e-3)


@pytest.mark.parametrize("by_river", [False, True])
@pytest.mark.parametrize(
    ("place", "words"),
    [((-5.2, -67.1), "swapped"), ((67.1, -5.2), "longitude of"), ((-67.1, 5.2), "latitude of"), ((67.1, 5.2), "Both")],
)
def test_a_slip_in_the_coordinates_is_named(place, words, by_river):
    riverscape = sited((-67, -5), (-67.1, -5.1), (-67.1, -5.3), place)
    [problem] = problems(lakes.with_river(riverscape, [((-67, -5), (-67.1, -5.3))]) if by_river else riverscape)
    assert words in str(problem.message)
    assert problem.label == "D"


def test_a_river_in_metres_is_refused():
    line = json.dumps({"type": "LineString", "coordinates": [[650000, 9400000], [651000, 9401000]]})
    with pytest.raises(InputError, match="geojson: The coordinates are not longitude"):
        lakes.read_river(Source("river.geojson", line.encode()))


def test_edits_keep_measured_distances_and_own_up_to_the_others():
    jurua = lakes.jurua()
    first, second, third = jurua.lakes[:3]
    new = first.replace(name="New", latitude=-5.5)
    typed = [third.replace(name="Renamed"), new, second.replace(capacity=5)]
    edited = with_typed_lakes(jurua, typed, Renaming({third.name: "Renamed"}))
    assert edited.distances[0, 2] == jurua.distances[2, 1]
    assert str(caveats(edited)[-1]).endswith("2.5 for: New.")
    refitted = with_capacities(edited, {"renamed": 70, second.name: 80})
    assert [(x.capacity, x.capacity_source) for x in refitted.lakes] == [
        (70, "counts"),
        (34, "estimate"),
        (5, "fishers"),
    ]
