"""Closing a fishing ground, from Set up through a vote to the report."""

import base64
import re
from xml.etree import ElementTree

import numpy as np
import pyproj
import pytest
from playwright.sync_api import expect

from support.browser import PHONE
from support.gear_steps import open_rule
from support.markup import parse

GPX = "{http://www.topografix.com/GPX/1/1}"
NAME_FIELD = "The ground's name"


def on_the_map(visitor, corners):
    """Shares of the map's width and height, as points of the screen."""
    sheet = visitor.page.locator("[data-draw]")
    sheet.evaluate("sheet => sheet.scrollIntoView({block: 'center'})")
    box = sheet.bounding_box()
    return [{"x": box["x"] + x * box["width"], "y": box["y"] + y * box["height"]} for x, y in corners]


def tap_corners(visitor, corners):
    """Quickly, without waiting for each to be drawn."""
    with visitor.rerunning():
        for point in on_the_map(visitor, corners):
            visitor.tap_at(**point)


def trace(visitor, corners):
    finger = visitor.context.new_cdp_session(visitor.page)
    first, *rest = on_the_map(visitor, corners)
    with visitor.rerunning():
        finger.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [first]})
        for point in [*rest, first]:
            finger.send("Input.dispatchTouchEvent", {"type": "touchMove", "touchPoints": [point]})
        finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def draw(visitor, name, corners, how):
    visitor.do("draw", "")
    how(visitor, corners)
    visitor.page.get_by_label(NAME_FIELD).fill(name)
    visitor.do("finish", False)


def place_stones(visitor, gear, stones):
    visitor.do("stones-of", gear)
    for ground, count in stones.items():
        for _ in range(count):
            visitor.control("stones", gear, ground).locator("[data-nudge='1']").tap()
        visitor.settle()


def go_on(facilitator):
    with facilitator.rerunning():
        facilitator.page.locator(".onward").click()


def open_a_meeting(facilitator, fisher, server):
    """On the facilitator's model, as far as the stage in which the fisher sees the grounds."""
    facilitator.do("go", "room")
    facilitator.unfold("I am the facilitator")
    question = facilitator.key("open-question").locator("input")
    question.fill("Which ground?")
    question.blur()
    facilitator.settle()
    expect(question).to_have_value("Which ground?")
    facilitator.press("Open the workshop")
    phone = fisher.open(f"{server.url}/room?code={facilitator.page.locator('.invitation b').inner_text()}")
    fisher.key("join-name").locator("input").fill("Asha")
    fisher.key("join-group").locator("[data-testid=stMarkdownContainer]").nth(1).click()
    phone.get_by_test_id("stBaseButton-primaryFormSubmit").click()
    expect(fisher.key("join-name")).to_have_count(0)
    go_on(facilitator)
    go_on(facilitator)
    return open_rule(fisher, "grounds")


def choose_july_to_september(fisher):
    fisher.do("ground-months", True)
    fisher.do("ground-month", 9, True)
    fisher.do("ground-month", 6, False)
    expect(fisher.answer).to_contain_text("there on opening day")
    expect(fisher.page.get_by_text("Real openings have done better than the model.")).to_be_visible()
    assert not fisher.scrolls_sideways()


def report_after_a_vote(facilitator, fisher):
    fisher.do("send")
    go_on(facilitator)
    go_on(facilitator)
    expect(fisher.page.locator(".entry .small-map .closed")).to_have_count(1)
    fisher.do("vote", 1, 1)
    go_on(facilitator)
    facilitator.press("Yes, close it")
    facilitator.do("take", "1")
    facilitator.press("Record it")
    return parse(facilitator.download("The report (HTML)").decode())


def test_three_grounds_are_drawn_by_touch_and_one_goes_through_a_vote_to_the_gpx(visit, server):
    visitor = visit(PHONE)
    page = visitor.open(f"{server.url}/gear-setup?model=village")
    visitor.press("Fishing grounds", exact=False, within=visitor.key("kit-parts"))
    for ground in ("North reef", "Outer reef", "Lagoon", "South flat"):
        visitor.do("ground", ground)
        visitor.do("remove-ground", ground)
    draw(visitor, "Kaskazini", [(0.6, 0.1), (0.9, 0.1), (0.9, 0.3), (0.6, 0.3)], tap_corners)
    draw(visitor, "Kati", [(0.6, 0.29), (0.9, 0.29), (0.9, 0.6), (0.6, 0.6)], trace)
    draw(visitor, "Kusini", [(0.6, 0.4), (0.9, 0.4), (0.9, 0.85), (0.6, 0.85)], trace)
    expect(page.get_by_role("alert")).to_contain_text("“Kusini” and “Kati” overlap")
    visitor.do("finish", True)
    place_stones(visitor, "Seine", {"Kaskazini": 2, "Kati": 5, "Kusini": 3})
    expect(page.get_by_text("All ten stones are placed.")).to_be_visible()

    fisher = visit(PHONE)
    phone = open_a_meeting(visitor, fisher, server)
    phone.locator("path[data-ground='0']").tap(position={"x": 8, "y": 8})  # inside the outline, and beside its name
    choose_july_to_september(fisher)
    expect(phone.get_by_role("row", name="Seine")).to_contain_text("20%")
    report = report_after_a_vote(visitor, fisher)

    assert "Close Kaskazini in Jul–Sep of each year, to all gears." in report.text
    (link,) = [each for each in report.all("a") if each.attributes.get("download") == "closed-area.gpx"]
    gpx = ElementTree.fromstring(base64.b64decode(link.attributes["href"].partition(",")[2]))
    corners = np.array([(point.get("lat"), point.get("lon")) for point in gpx.iter(f"{GPX}wpt")], dtype=float)
    assert [f"{lat:.5f}, {lon:.5f}" for lat, lon in corners] == re.findall(r"-\d\.\d{5}, 40\.\d{5}", report.text)
    square_metres, _ = pyproj.Geod(ellps="WGS84").polygon_area_perimeter(corners[:, 1], corners[:, 0])
    assert abs(square_metres) / 1e6 == pytest.approx((0.3 * 10) * (0.2 * 8.5), rel=0.05)  # of a map 10 by 8.5 km


def test_a_ground_that_the_kenyan_logbook_names_goes_through_a_vote_with_no_map(visit, server, reference):
    visitor = visit()
    visitor.open(f"{server.url}/gear-setup")
    visitor.upload("logbook", *(reference / "gear/logbooks/kenya-years").glob("*.csv"))
    visitor.press("Use this")
    visitor.press("Fishing grounds", exact=False, within=visitor.key("kit-parts"))
    visitor.do("ground-years", True)
    visitor.do("same", "Chifimboni", "Chifimbon")
    expect(visitor.page.get_by_text("and the limit is 40")).to_be_visible()
    visitor.do("by-name")
    expect(visitor.page.locator(".ground-list button")).to_have_count(40)

    fisher = visit(PHONE)
    phone = open_a_meeting(visitor, fisher, server)
    expect(phone.locator(".grounds")).to_have_count(0)
    busiest = phone.locator(".ground-tile b").first.inner_text()
    phone.locator(".ground-tile").first.tap()
    choose_july_to_september(fisher)
    report = report_after_a_vote(visitor, fisher)

    assert f"Close {busiest} in Jul–Sep of each year, to all gears." in report.text
    assert "there are no corners to give for a by-law" in report.text
    assert f"The width of {busiest} is not known" in report.text
