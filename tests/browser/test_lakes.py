import numpy as np
from playwright.sync_api import expect

from baraza.engine.lakes import jurua
from baraza.figures.lakes.layout import fit_view, mercator


def tap_lake(visitor, riverscape, name):
    canvas = visitor.key("lakes-map").locator("canvas").first
    canvas.scroll_into_view_if_needed()
    visitor.page.wait_for_timeout(1500)  # WebGL in software draws late, and tells nobody
    box, lake = canvas.bounding_box(), riverscape.lakes[riverscape.names.index(name)]
    view = fit_view(riverscape.column("longitude"), riverscape.column("latitude"))
    centre, place = mercator(np.array([view.longitude, lake.longitude]), np.array([view.latitude, lake.latitude]))
    x, y = (place - centre) * 2**view.zoom
    visitor.tap_at(box["x"] + box["width"] / 2 + x, box["y"] + box["height"] / 2 + y)
    visitor.page.wait_for_timeout(500)
    visitor.settle()


def test_tapping_a_lake_changes_the_answer_and_tapping_again_restores_it(visitor, server):
    visitor.open(f"{server.url}/lakes")
    today = visitor.answer.inner_text()
    largest = max(jurua().lakes, key=lambda lake: lake.capacity).name
    tap_lake(visitor, jurua(), largest)
    expect(visitor.answer).to_contain_text("fewer fish than today")
    tap_lake(visitor, jurua(), largest)
    expect(visitor.answer).to_have_text(today)
    assert not visitor.scrolls_sideways()
