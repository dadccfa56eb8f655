"""Typed numbers, in browsers whose own interface is in Portuguese and in English."""

import os
import random
import shutil

import pytest
from playwright.sync_api import expect

from baraza.engine.lakes.examples import community
from baraza.workshop.places import Owner
from support import numbers
from support.browser import QUIET, Visitor
from support.workshops import open_host

OWN_WORDS = {"pt-BR": "Preencha", "en-US": "Please fill"}  # how each interface complains of an empty field
COUNTS, SALES = 3, 4  # steps of Lakes' set-up
ADULTS, COST = 3, 10  # columns in the tables of counts and of lakes


@pytest.fixture(scope="module")
def interface(request, browser):
    """The whole Chromium: the headless shell has no translations, and a context's locale does not reach fields."""
    if not (path := shutil.which("chromium")):
        pytest.skip("Debian's chromium was not found")
    environment = os.environ | {"LANGUAGE": request.param.replace("-", "_")}
    launched = browser.browser_type.launch(
        executable_path=path, args=[*QUIET, f"--lang={request.param}"], env=environment
    )
    page = launched.new_page()
    page.set_content("<input required>")
    if OWN_WORDS[request.param] not in page.locator("input").evaluate("field => field.validationMessage"):
        launched.close()
        pytest.skip("Chromium has no translations: install chromium-l10n")
    yield launched
    launched.close()


def stored_lakes(visitor, server):
    [key] = [cookie["value"] for cookie in visitor.context.cookies() if cookie["name"] == "baraza_owner"]
    host = open_host(server.folder / "data")
    owner = Owner(host, key)
    model, _scenario = owner.export(owner.places()[0].number).desks[0].opened()
    host.store.close()
    return model


def open_step(visitor, server, step):
    return visitor.open(f"{server.url}/lakes-setup?model=community&part={step}")


def as_people_write(value, decimals, locale):
    text = f"{value:,.{decimals}f}"
    if locale.startswith("fr"):
        return text.translate(str.maketrans(".,", ", "))
    return text if numbers.decimal_mark(locale) == "." else text.translate(str.maketrans(".,", ",."))


@pytest.mark.parametrize(
    ("interface", "locale"),
    [("pt-BR", "en-US"), ("pt-BR", "pt-BR"), ("en-US", "pt-BR"), ("en-US", "fr-SN")],
    indirect=["interface"],
)
def test_each_kind_of_field_reads_what_is_typed_whatever_the_browsers_own_language(interface, server, locale):
    visitor = Visitor(interface, locale=locale)
    rng = random.Random(locale)
    open_step(visitor, server, SALES)
    for power in (-3, 0, 3, 4, 7, 12):
        price = round(rng.uniform(1, 9.9) * 10**power, 4 if power < 0 else 2 if power < 12 else 0)
        field = visitor.type_number("sales-price_a_kg", as_people_write(price, 4 if power < 0 else 2, locale))
        assert stored_lakes(visitor, server).sales.price_a_kg == price
        assert numbers.read(field.input_value(), locale) == price

    households = rng.randrange(1001, 999_999)
    visitor.type_number("sales-households", as_people_write(households, 0, locale))
    assert stored_lakes(visitor, server).sales.households == households

    visitor.do("part", COUNTS - 1)
    for power in (0, 3, 6):
        adults = rng.randrange(10**power, 10 ** (power + 1))
        visitor.type_in_table("counts", 0, ADULTS, as_people_write(adults, 0, locale))
        assert stored_lakes(visitor, server).counts[0].adults == adults

    visitor.do("part", 0)
    for power in (-3, 0, 3, 12):
        cost = round(rng.uniform(1, 9.9) * 10**power, 4)
        visitor.type_in_table("lakes", 0, COST, as_people_write(cost, 4, locale))
        assert stored_lakes(visitor, server).lakes[0].cost == cost
    visitor.context.close()


def test_a_field_asks_about_a_number_that_reads_two_ways_and_then_shows_what_was_meant(visit, server):
    visitor = visit(locale="pt-BR")
    page = open_step(visitor, server, SALES)
    visitor.type_number("sales-counting_cost", "3.500,00")
    field = visitor.type_number("sales-counting_cost", "12,000")
    expect(page.get_by_role("alert")).to_contain_text("duas maneiras")
    assert stored_lakes(visitor, server).sales.counting_cost == 3500

    visitor.do("mean", 12000.0)
    expect(field).to_have_value("12.000")
    assert stored_lakes(visitor, server).sales.counting_cost == 12000


def test_the_first_attempt_to_leave_stops_at_a_number_that_was_not_taken(visit, server):
    visitor = visit()
    page = open_step(visitor, server, SALES)
    visitor.key("sales-price_a_kg").locator("input").fill("eight")
    visitor.press("Next")
    expect(page.get_by_role("alert")).to_contain_text("“eight” is not a number")
    page.wait_for_function("!('leaving' in document.documentElement.dataset)")
    visitor.settle()
    expect(visitor.key("sales-price_a_kg").locator("input")).to_have_value("eight")


def test_a_table_keeps_its_question_over_a_reload_and_then_shows_what_was_meant(visit, server):
    visitor = visit(locale="pt-BR")
    page = open_step(visitor, server, COUNTS)
    visitor.type_in_table("counts", 0, ADULTS, "1,250")
    assert stored_lakes(visitor, server).counts[0].adults == community().counts[0].adults

    visitor.open(page.url)
    visitor.do("mean", 0, "adults", 1250.0)
    expect(visitor.key("table-counts").get_by_test_id(f"glide-cell-{ADULTS + 1}-0")).to_have_text("1.250")
    assert stored_lakes(visitor, server).counts[0].adults == 1250
