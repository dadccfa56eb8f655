"""A part of the kit shows once, wherever Streamlit puts it."""

from importlib.resources import files

import pytest

KIT = (files("baraza.pages") / "static/kit.js").read_text("utf-8")
MOUNT = """([frame, key, html]) => window.barazaKit.mount({
  data: [{ key, html, received: 0 }],
  parentElement: document.getElementById(frame),
  setStateValue() {},
})"""


@pytest.fixture
def page(visit):
    page = visit().page
    page.set_content('<div id="first"></div><div id="second"></div>')
    page.evaluate(KIT)
    return page


def test_a_part_that_moves_away_and_back_replaces_what_it_showed(page):
    page.evaluate(MOUNT, ["first", "result", "old"])
    page.evaluate(MOUNT, ["second", "result", "old"])
    page.evaluate(MOUNT, ["first", "result", "new"])
    assert page.inner_text("#first") == "new"


def test_a_part_that_takes_the_frame_of_another_replaces_it(page):
    page.evaluate(MOUNT, ["first", "question", "Close it?"])
    page.evaluate(MOUNT, ["first", "result", "Closed"])
    assert page.inner_text("#first") == "Closed"
