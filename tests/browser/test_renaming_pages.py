"""A rename changes only a name, Undo takes it back whole, and a file replaces only what it holds."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.browser import PHONE
from support.gear_steps import ban, open_rule
from support.nine_lakes import FOLDER, WAYPOINTS

CATCHES = Path(__file__).parents[1] / "fixtures" / "catches.csv"


def test_a_renamed_gear_keeps_its_fishers_and_its_ban_and_undo_takes_it_back(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/gear-setup")
    visitor.do("way", "catch")
    visitor.upload("catches", CATCHES)
    visitor.press("Use this")
    visitor.go("gear-setup", "Fishers and costs")
    visitor.type_in_table("fleets", 1, 1, "30")
    visitor.go("gear")
    ban(visitor, "Trap")
    visitor.go("gear-setup", "What you have")
    visitor.type_in_table("year-catch", 2, 0, "Dema")
    visitor.go("gear")
    expect(page.locator(".row", has_text="Dema")).to_contain_text("30 fishers")
    expect(visitor.control("ban", "Dema", False)).to_have_attribute("aria-pressed", "true")
    visitor.go("gear-setup")
    visitor.do("undo")
    visitor.go("gear")
    expect(page.locator(".row", has_text="Trap")).to_contain_text("30 fishers")
    expect(visitor.control("ban", "Trap", False)).to_have_attribute("aria-pressed", "true")


def test_closed_months_say_that_a_ban_goes_with_them_and_can_take_its_place(visit, server):
    visitor = visit(PHONE, locale="pt")
    page = visitor.open(f"{server.url}/gear")
    open_rule(visitor, "months")
    visitor.do("close", "", 4, True)
    expect(page.locator(".together")).to_contain_text("Parar")
    visitor.do("only-rule", "months")
    expect(visitor.answer).not_to_contain_text("310")


@pytest.fixture
def mapped(visit, server):
    """In Portuguese, with the lakes of the GPS file and one field sheet."""
    visitor = visit(locale="pt")
    visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", WAYPOINTS)
    visitor.press("Usar isto")
    add_counts(visitor, "contagem")
    return visitor


def add_counts(visitor, sheet):
    visitor.go("lakes-setup", "Contagens anuais")
    visitor.upload("counts", FOLDER / f"{sheet}.csv")
    visitor.press("Usar isto")


def test_a_lake_that_was_guarded_by_a_tap_stays_so_under_a_new_name(mapped):
    mapped.go("lakes")
    mapped.do("guard", "Lago Preto", True)
    mapped.go("lakes-setup", "Lagos")
    mapped.type_in_table("lakes", 0, 0, "Poço Fundo")
    mapped.go("lakes")
    expect(mapped.control("guard", "Poço Fundo", False).first).to_be_attached()


def test_a_map_keeps_the_ceiling_and_lists_what_it_changes(mapped):
    page = mapped.page
    mapped.go("lakes-setup", "Vendas e regras")
    mapped.slide("Teto legal", -15)
    mapped.go("lakes-setup", "Lagos")
    mapped.type_in_table("lakes", 0, 7, "-5,5")
    mapped.upload("lakes", FOLDER / "Waypoints_12-AGO-26.kml")
    expect(page.locator(".changes")).to_contain_text("Lago Preto. Latitude: de −5,5 para −5,412.")
    mapped.press("Usar isto")
    mapped.go("lakes-setup", "Vendas e regras")
    expect(page.get_by_role("slider", name="Teto legal")).to_have_attribute("aria-valuetext", "15%")


def test_a_table_does_not_name_the_lakes_after_its_file(visit, server):
    visitor = visit()
    page = visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", CATCHES.with_name("lakes.csv"))
    visitor.press("Use this")
    expect(page.get_by_role("textbox", name="Name", exact=True)).to_have_value("Our lakes")


def test_a_catch_under_another_name_joins_the_count(mapped):
    mapped.select("counts-same", "Lago Preto")
    add_counts(mapped, "alias")
    mapped.select("counts-same", "Sacado do Jiburi")
    expect(mapped.page.get_by_test_id("stAlert")).to_have_count(0)
