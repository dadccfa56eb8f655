"""The base map serves a place that has no lakes."""

import subprocess
import sys
from functools import partial
from itertools import combinations

import numpy as np
import pytest

from baraza.figures.maps.base_map import Geography, Land, Landmark
from baraza.figures.maps.frame import Frame
from baraza.figures.maps.marks import MARK_HEIGHT, MARK_WIDTH, NARROW, lay_out, map_backdrop

BAY = Geography(villages=(Landmark("Chwaka <b>", 39.43, -6.16),))
GROUNDS = np.array([[39.45, -6.15], [39.45, -6.15], [39.451, -6.15], [39.40, -6.19]])


def layout_of_the_grounds():
    names = dict(enumerate(["Reef", "Seagrass", "Creek", "Channel"]))
    return lay_out(names, partial(map_backdrop, BAY, Land(), GROUNDS), *NARROW)


def test_no_mark_covers_another():
    for one, other in combinations(layout_of_the_grounds().marks.values(), 2):
        gap = np.abs(np.subtract(one, other))
        assert (gap >= (MARK_WIDTH, MARK_HEIGHT)).any()


def test_a_village_is_drawn_with_its_name_as_text():
    assert "Chwaka &lt;b&gt;" in layout_of_the_grounds().backdrop


def test_a_degree_along_the_equator_measures_111_km():
    degrees = np.array([[39.0, 0.0], [40.0, 0.0]])
    frame = Frame.around(degrees, 400, 300, margin=(50, 50))
    west, east = frame.pixels(degrees)[:, 0]
    assert (east - west) * frame.km_a_pixel == pytest.approx(111.3, abs=0.1)


def test_the_base_map_loads_nothing_of_lakes():
    script = "import sys; from baraza.figures.maps import deck, marks; print([m for m in sys.modules if '.lakes' in m])"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert loaded.stdout.strip() == "[]"
