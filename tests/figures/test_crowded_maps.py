"""With 100 lakes, marks stand clear of each other and a name can only belong to one of them."""

import json

import numpy as np
import pandas as pd
import pytest
import shapely
from scipy.spatial.distance import pdist

from baraza.engine.geo.mercator import to_world
from baraza.figures.cards import WIDTH
from baraza.figures.charts import UP, row_labels
from baraza.figures.lakes.maps import zooming
from baraza.figures.lakes.overview.change_map import Mark, Screen, lake_marks
from baraza.figures.maps.base_map import Land
from support.models import random_riverscape


@pytest.fixture(scope="module")
def crowd():
    """Lakes in three heaps along a river."""
    river = random_riverscape(seed=0, count=100)
    generator = np.random.default_rng(0)
    heaps = generator.choice([(-67.8, -5.8), (-67.5, -5.4), (-67.2, -5.2)], len(river.lakes))
    places = generator.normal(heaps, 0.04).tolist()
    lakes = [lake.replace(longitude=x, latitude=y) for lake, (x, y) in zip(river.lakes, places, strict=True)]
    return river.replace(lakes=lakes)


class Seen:
    """A map as the browser gets it, in pixels at its first zoom."""

    def __init__(self, deck):
        self.spec = json.loads(deck.to_json())
        marks = self.layer("lakes")
        self.centres = self.pixels([mark["at"] for mark in marks])
        self.radii = np.array([mark["radius"] + mark["width"] / 2 for mark in marks])

    def layer(self, name):
        return next(layer["data"] for layer in self.spec["layers"] if layer["id"].startswith(name))

    def pixels(self, degrees):
        return to_world(np.array(degrees)) * 512 * 2 ** self.spec["initialViewState"]["zoom"]


def zooming_map(river, width):
    """Every lake is open and overfull, so that its mark is as large as it gets."""
    lakes = pd.DataFrame({"abundance": 2 * river.capacity.max(), "protected": [False] * len(river.lakes)})
    return Seen(zooming.lake_map(river, lakes, Land(), reach_km=50, width=width, dark=False))


@pytest.mark.parametrize("width", [zooming.NARROW, zooming.WIDE])
def test_no_lake_covers_another_on_the_map_that_zooms(crowd, width):
    seen = zooming_map(crowd, width)
    assert pdist(seen.centres).min() > 2 * seen.radii.max()


def test_a_line_leads_from_each_moved_mark_to_its_lake(crowd):
    seen = zooming_map(crowd, zooming.NARROW)
    leaders = np.array([leader["path"] for leader in seen.layer("leaders")])
    for mark in seen.layer("lakes"):
        lake = crowd.lakes[mark["lake"]]
        assert leaders[mark["lake"]] == pytest.approx(np.array([(lake.longitude, lake.latitude), mark["at"]]), abs=1e-4)


def test_a_names_line_touches_only_its_own_mark(crowd):
    seen = zooming_map(crowd, zooming.WIDE)
    circles = shapely.buffer(shapely.points(seen.centres), 0.6 * seen.radii)  # of lakes with few fish
    lines = [shapely.LineString(seen.pixels(pointer["path"])) for pointer in seen.layer("pointers")]
    touched = [shapely.intersects(line, circles).sum() for line in lines[1:]]  # the first may have no other way
    assert len(touched) > 4
    assert set(touched) == {1}


@pytest.mark.parametrize("changed", range(0, 100, 20))
def test_the_overview_names_the_lake_that_changes_most_even_inside_a_heap(crowd, changed):
    marks = [Mark(name, 100, UP, False, weight=lake == changed) for lake, name in enumerate(crowd.names)]
    seen = Seen(lake_marks(crowd, marks, [], None, Screen(WIDTH, has_webgl=True, is_dark=False, land=Land())))
    assert crowd.names[changed] in [label["name"] for label in seen.layer("names")]


@pytest.mark.parametrize("width", [zooming.NARROW, zooming.WIDE])
def test_a_changed_lake_and_my_own_are_named_in_a_crowd_and_the_changed_one_has_a_ring(crowd, width):
    own, changed = np.array(crowd.names)[np.argsort(crowd.capacity)[:2]].tolist()  # the smallest, named last
    lakes = pd.DataFrame({"abundance": crowd.capacity, "protected": [name == changed for name in crowd.names]})
    seen = Seen(zooming.lake_map(crowd, lakes, Land(), 50, width, dark=False, changed=(changed,), own=own))
    assert {own, changed} <= {label["name"] for label in seen.layer("names")}
    [mark] = [mark for mark in seen.layer("lakes") if mark["hint"] == changed]
    assert [ring["at"] for ring in seen.layer("changed")] == [mark["at"]]


def test_rows_whose_names_differ_only_at_the_end_keep_their_ends():
    names = ["Lago José Olaya de la Unión Arriba", "Lago José Olaya de la Unión Abajo", "Laguna Peña Colorada del Sur"]
    shown = row_labels(names, 22, [False] * 3)
    assert shown == ["Lago José…nión Arriba", "Lago José…Unión Abajo", "Laguna Peña Colorada…"]


def test_rows_whose_names_differ_only_in_the_middle_get_their_numbers():
    names = ["Onça", "Lago José Olaya de la Vieja Unión de Arriba", "Lago José Olaya de la Nueva Unión de Arriba"]
    shown = row_labels(names, 22, [True, False, False])
    assert shown == ["<b>Onça</b>", "2. Lago José Olaya de…", "3. Lago José Olaya de…"]
