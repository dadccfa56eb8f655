"""Gear's rules on the smallest phone, and what that phone says when it loses its line."""

import pytest
from playwright.sync_api import expect

from support.browser import SMALL_PHONE, Visitor
from support.gear_steps import open_rule
from support.small_phone import in_every_language, screens_of_why, screens_to_show

# By rule: an action that sets it, and the control that it then shows.
RULES = {
    "months": (("close", "", 4, True), ".months"),
    "grounds": (("close-ground", "South flat", True), ".closure .thirds"),
    "sizes": (("size", "gaps", "Trap", 2.0), ".of-a-stock .small-chart"),
    "gears": (("ban", "Seine", False), ".row[open] .even"),
}
CUT_TEXTS = """all => all.filter(text => text.scrollHeight > text.clientHeight + 3).map(text => text.textContent)"""


@pytest.fixture(scope="module")
def heights(browser, shared_server):
    """By what was measured, and then by rule and language. The rules are set one on top of another."""
    visitor = Visitor(browser, SMALL_PHONE)
    page = visitor.open(f"{shared_server.url}/gear?model=village")
    with visitor.rerunning():
        page.locator(".own-years select").select_option("Trap")
    found = {"years": {}, "control": {}, "why": {}, "cut": {}}
    for rule, (action, control) in RULES.items():
        open_rule(visitor, rule)
        visitor.do(*action)
        if rule == "gears":
            visitor.do("why")
        for code in in_every_language(visitor):
            found["years"][rule, code] = screens_to_show(visitor, ".own-years")
            found["control"][rule, code] = screens_to_show(visitor, control)
            found["cut"][rule, code] = page.locator(".named small, .own-years h2").evaluate_all(CUT_TEXTS)
            if rule == "gears":
                found["why"][code] = screens_of_why(visitor)
    visitor.context.close()
    return found


def test_my_own_years_are_on_the_first_screen_of_every_rule(heights):
    assert max(heights["years"].values()) <= 1, heights["years"]


def test_every_rules_control_is_within_one_and_a_half_screens(heights):
    assert max(heights["control"].values()) <= 1.5, heights["control"]


def test_why_fits_two_screens_with_every_rule_at_once(heights):
    assert max(heights["why"].values()) <= 2, heights["why"]


def test_no_row_is_cut_short_by_its_closed_months(heights):
    assert {where: texts for where, texts in heights["cut"].items() if texts} == {}


def test_a_stocks_word_and_its_range_keep_within_their_row_on_a_laptop(browser, shared_server):
    visitor = Visitor(browser, {"width": 1366, "height": 768}, locale="sw")  # whose words are the longest
    page = visitor.open(f"{shared_server.url}/gear?model=chwaka")
    open_rule(visitor, "gears")
    visitor.do("ban", "Dragnet", False)
    results = page.locator(".bars .result")
    expect(results.filter(has_text="huongezeka")).not_to_have_count(0)
    assert results.evaluate_all("all => all.filter(each => each.scrollWidth > each.clientWidth).length") == 0
    visitor.context.close()


def test_a_lost_connection_is_told_in_my_language_until_it_is_back(visit, server):
    visitor = visit(SMALL_PHONE)
    page = visitor.page
    page.add_init_script(
        "window.sockets = []; window.WebSocket = class extends WebSocket {"
        " constructor(...given) { super(...given); sockets.push(this); } };"
    )
    visitor.open(f"{server.url}/gear")
    with visitor.rerunning():
        page.locator(".top .language select").select_option("sw")
    page.evaluate(
        "new MutationObserver(() => window.sawDialog ||= !!document.querySelector('.stDialog'))"
        ".observe(document.body, {childList: true, subtree: true})"
    )
    visitor.context.set_offline(True)
    page.evaluate("sockets.forEach(socket => socket.close())")
    expect(page.get_by_role("alert")).to_contain_text("uzime data ya simu")
    page.wait_for_function("window.sawDialog")
    expect(page.get_by_test_id("stDialog")).to_have_count(0)
    visitor.context.set_offline(False)
    expect(page.locator("#lost-line")).to_be_hidden()
