"""The shortest meeting that leaves something to find after a restart."""

from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

from support.browser import PHONE, QUIET, Visitor, find_chromium
from support.gear_steps import ban

QUESTION, NAME = "What about the dragnets?", "Asha"


@contextmanager
def desk_and_phone():
    with sync_playwright() as playwright:
        path = find_chromium(playwright)
        assert path, "Chromium was not found: name it in BARAZA_CHROMIUM."
        browser = playwright.chromium.launch(executable_path=path, args=QUIET)
        visitors = Visitor(browser), Visitor(browser, PHONE)
        yield visitors
        problems = [each for visitor in visitors for each in visitor.outside + visitor.errors]
        assert not problems, problems


def enter(visitor, key, text):
    field = visitor.key(key).locator("input, textarea")
    field.fill(text)
    field.blur()
    visitor.settle()


def go_on(facilitator, phone, *stages):
    for stage in stages:
        with facilitator.rerunning():
            facilitator.page.locator(".onward").click()
        if stage == "Agree":
            facilitator.press("Yes, close it")
        expect(phone.page.locator(".top summary")).to_have_text(stage)
        phone.settle()


def hold(url, facilitator, phone):
    desk = facilitator.open(f"{url}/room")
    facilitator.unfold("I am the facilitator")
    enter(facilitator, "open-question", QUESTION)
    facilitator.key("open-tool-gear").locator("label").click()
    facilitator.press("Open the workshop")

    phone.open(f"{url}/room?code={desk.locator('.invitation b').inner_text()}")
    enter(phone, "join-name", NAME)
    phone.key("join-group").locator("[data-testid=stMarkdownContainer]").nth(1).click()
    phone.page.get_by_test_id("stBaseButton-primaryFormSubmit").click()
    expect(desk.locator(".chips span")).to_have_text([NAME])

    go_on(facilitator, phone, "Today", "Try")
    ban(phone, "Dragnet")
    phone.do("send")
    go_on(facilitator, phone, "Compare", "Vote")
    phone.do("vote", 1, 1)
    go_on(facilitator, phone, "Agree")


def check_outcome(facilitator, phone):
    for visitor in (facilitator, phone):
        expect(visitor.page.locator(".tally > b")).to_have_text(["1", "0"])
    expect(phone.page.locator(".top .who")).to_have_text(NAME)
    report = facilitator.download("The report (HTML)").decode()
    assert QUESTION in report, "The report lacks the question or the proposal."
    assert "Stop Dragnet" in report, "The report lacks the question or the proposal."
