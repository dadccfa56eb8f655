"""Gear asks which rule first. These steps lead from wherever it stands to one rule's controls."""

from playwright.sync_api import expect


def open_rule(visitor, key):
    """In a browser that shows Gear's simple view. An empty key is the list of rules."""
    screen = visitor.page.locator("[data-screen]")
    expect(screen).to_be_visible()
    if screen.get_attribute("data-screen") not in ("", key):
        visitor.do("rule", "")
    if screen.get_attribute("data-screen") != key:
        visitor.do("rule", key)
    return visitor.page


def ban(visitor, gear, move_the_fishers=False):
    open_rule(visitor, "gears")
    visitor.do("ban", gear, move_the_fishers)
