"""At 360×640, each simple view is short in every language, and can be read without sight."""

from typing import NamedTuple

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from baraza import tools
from support.browser import SMALL_PHONE, Visitor
from support.small_phone import charts_without_text, in_every_language, screens_of_why, screens_to_show


class Parts(NamedTuple):
    """Selectors for what a simple view must show early."""

    control: str  # the lowest of those that must show
    picture: str


PARTS = {
    "lakes": Parts(control=".shares .row:last-child", picture=".small-chart"),
    "gear": Parts(control=".menu-rows", picture=".own-years .small-chart"),
    "loops": Parts(control=".pushes .row", picture=".paper svg"),
}
BROKEN = "all => all.filter(text => text.getClientRects().length > 1).map(text => text.textContent)"


class Seen(NamedTuple):
    """What one visit to a tool found. Heights are in screens, by language."""

    control: dict[str, float]
    picture: dict[str, float]
    why: dict[str, float]
    broken_lines: list[str]
    without_text: list[str]
    violations: dict[str, str]


@pytest.fixture(scope="module", params=tools.NAMES)
def seen(request, browser, shared_server):
    parts = PARTS[request.param]
    visitor = Visitor(browser, SMALL_PHONE)
    visitor.open(f"{shared_server.url}/{request.param}")
    visitor.do("why")
    found = Seen({}, {}, {}, [], [], {})
    for code in in_every_language(visitor):
        found.control[code] = screens_to_show(visitor, parts.control)
        found.picture[code] = screens_to_show(visitor, parts.picture)
        found.why[code] = screens_of_why(visitor)
        found.broken_lines.extend(visitor.answer.locator("b, span").evaluate_all(BROKEN))
    found.without_text.extend(charts_without_text(visitor))
    for violation in Axe().run(visitor.page).response["violations"]:
        found.violations[violation["id"]] = violation["nodes"][0]["html"]
    visitor.context.close()
    return found


def test_the_control_and_the_answer_are_within_one_and_a_half_screens(seen):
    assert max(seen.control.values()) <= 1.5, seen.control


def test_the_picture_and_the_answer_are_within_one_and_a_half_screens(seen):
    assert max(seen.picture.values()) <= 1.5, seen.picture


def test_why_fits_two_screens(seen):
    assert max(seen.why.values()) <= 2, seen.why


def test_every_chart_has_a_text_alternative(seen):
    assert seen.without_text == []


def test_axe_finds_nothing(seen):
    assert seen.violations == {}


def test_the_gain_and_the_loss_each_stand_unbroken_on_a_line(seen):
    assert seen.broken_lines == []


def test_a_share_in_lakes_moves_by_minus_and_not_by_a_finger_that_slips_over_its_figure(visit, server):
    visitor = visit(SMALL_PHONE)
    page = visitor.open(f"{server.url}/lakes")
    share = page.get_by_role("slider", name="Fishing in open lakes")
    visitor.press("Less: Fishing in open lakes")
    expect(share).to_have_text("55%")
    visitor.drag(share, page.get_by_role("button", name="More: Fishing in open lakes"))
    visitor.settle()
    assert share.inner_text() == "55%"


def test_lakes_still_fits_with_the_longer_answer_for_my_own_lake(visit, server):
    visitor = visit(SMALL_PHONE)
    page = visitor.open(f"{server.url}/lakes")
    with visitor.rerunning():
        page.get_by_role("combobox", name="Your lake?").select_option("Itabaiana")
    screens = {code: screens_to_show(visitor, PARTS["lakes"].control) for code in in_every_language(visitor)}
    assert max(screens.values()) <= 1.5, screens


@pytest.mark.long
@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("tool", tools.NAMES)
def test_axe_finds_nothing_in_any_language(visit, server, tool, scheme):
    visitor = visit(SMALL_PHONE, color_scheme=scheme)
    page = visitor.open(f"{server.url}/{tool}")
    visitor.do("why")
    found = {}
    for code in in_every_language(visitor):
        for violation in Axe().run(page).response["violations"]:
            found[code, violation["id"]] = violation["nodes"][0]["html"]
    assert found == {}
