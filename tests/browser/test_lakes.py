import io
import time

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from baraza.engine.lakes import jurua, read_riverscape
from baraza.figures.charts import OPEN, rgb
from baraza.figures.lakes.layout import fit_view, mercator


def wait_for_map(visitor, canvas):
    """WebGL in software draws late and tells nobody, so look for an open lake's ring."""
    deadline = time.monotonic() + 40
    while time.monotonic() < deadline:
        pixels = np.array(Image.open(io.BytesIO(canvas.screenshot())).convert("RGB"), dtype=int)
        if (np.abs(pixels - rgb(OPEN)).max(axis=2) < 12).any():
            return
    raise AssertionError("The map stayed blank.")


def tap_lake(visitor, riverscape, name, slowly=False):
    canvas = visitor.key("lakes-map").locator("canvas").first
    canvas.evaluate("canvas => canvas.scrollIntoView({block: 'center'})")
    wait_for_map(visitor, canvas)
    box, lake = canvas.bounding_box(), riverscape.lakes[riverscape.names.index(name)]
    view = fit_view(riverscape.column("longitude"), riverscape.column("latitude"))
    centre, place = mercator(np.array([view.longitude, lake.longitude]), np.array([view.latitude, lake.latitude]))
    x, y = (place - centre) * 2**view.zoom
    tap = visitor.hold_at if slowly else visitor.tap_at
    with visitor.rerunning():
        tap(box["x"] + box["width"] / 2 + x, box["y"] + box["height"] / 2 + y)


def test_tapping_a_lake_changes_the_answer_and_a_slow_tap_restores_it(visitor, server):
    visitor.open(f"{server.url}/lakes-analyse?part=3")
    today = visitor.answer.text_content()
    largest = max(jurua().lakes, key=lambda lake: lake.capacity).name
    tap_lake(visitor, jurua(), largest)
    expect(visitor.answer).to_contain_text("▼")
    tap_lake(visitor, jurua(), largest, slowly=True)
    expect(visitor.answer).to_have_text(today)
    assert not visitor.scrolls_sideways()


def test_from_an_uploaded_table_to_a_best_plan_on_the_map(visitor, server, tmp_path):
    rows = "Grande;-5,10;-67,10;900;não\nPequeno;-5,20;-67,15;40;sim\nMédio;-5,30;-67,05;200;não\n"
    (tmp_path / "lagos.csv").write_text("Lago;Latitude;Longitude;Cabem;Protegido\n" + rows, encoding="cp1252")
    page = visitor.open(f"{server.url}/lakes-setup")
    today = visitor.answer.text_content()
    visitor.upload("lakes", tmp_path / "lagos.csv")
    visitor.select("point-lakes-capacity", "Cabem")
    expect(visitor.answer).to_have_text(today)
    visitor.press("Use this")
    visitor.go("lakes-analyse")
    visitor.press("Find the best lakes")
    expect(page.get_by_text("All 3 possible plans were tried")).to_be_visible()
    visitor.press("Try this plan")
    expect(visitor.answer).to_contain_text("▲")
    visitor.go("lakes")
    visitor.do("guard", "Grande", False)
    expect(page.locator(".row", has_text="Lakes to guard")).to_contain_text("0 of 3")
    assert not visitor.scrolls_sideways()


def test_the_plus_button_adds_a_whole_lake(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-analyse")
    visitor.key("goal-count").get_by_test_id("stNumberInputStepUp").click()
    visitor.settle()
    expect(visitor.key("goal-count").locator("input")).to_have_value("9")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_name_stays_text_on_both_maps(visit, server, tmp_path):
    names = ["@@=1+", "<b onclick=x>&amp;"]
    rows = f"lake,lat,lon,capacity,protected\n{names[0]},-5.1,-67.1,900,no\n{names[1]},-5.2,-67.15,40,no\n"
    (tmp_path / "lakes.csv").write_text(rows)
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", tmp_path / "lakes.csv")
    visitor.press("Use this")
    visitor.go("lakes-analyse", "Where fish swim")
    tap_lake(visitor, read_riverscape(tmp_path / "lakes.csv"), names[0])
    visitor.go("lakes")
    expect(page.get_by_role("button", name=f"{names[0]}: Guarded")).to_have_text(names[0])
    expect(page.get_by_role("button", name=f"{names[1]}: Open")).to_be_visible()
    expect(page.locator(".board b")).to_have_count(0)
