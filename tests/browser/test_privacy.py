"""Keys, links and tabs, as people meet them."""

import time
from contextlib import closing

import pytest
from playwright.sync_api import expect

from baraza.engine import lakes
from baraza.workshop.place_file import Desk, PlaceFile
from baraza.workshop.places import Owner
from support.browser import PHONE
from support.models import FIXTURES
from support.places import cookies
from support.workshops import open_host, open_room

WEEK = 7 * 86_400
OUR_LAKE = "São João"


@pytest.fixture
def host(server):
    opened = open_host(server.folder / "data")
    with closing(opened.store):
        yield opened


@pytest.fixture
def with_own_lakes(visit, server):
    visitor = visit()
    visitor.open(f"{server.url}/lakes-setup")
    visitor.upload("lakes", FIXTURES / "lakes.csv")
    visitor.press("Use this")
    return visitor


def open_workshop(visitor, question):
    visitor.go("places")
    visitor.do("task", "workshop")
    visitor.key("open-question").locator("input").fill(question)
    visitor.press("Open the workshop")
    expect(visitor.page.locator("h1")).to_have_text(question)


def start_place(visitor, name):
    visitor.key("place-new").locator("input").fill(name)
    visitor.press("Start it")
    expect(visitor.page.locator(".who")).to_have_text(name)


def test_a_stranger_sees_own_lakes_only_while_their_link_is_shared(with_own_lakes, visit):
    owner, stranger = with_own_lakes, visit(PHONE)
    board = stranger.page.locator(".board")
    owner.go("lakes")
    stranger.open(owner.page.url)
    expect(stranger.page.get_by_test_id("stAlert")).to_contain_text("Ask its owner for a link")
    expect(board).not_to_contain_text(OUR_LAKE)

    owner.go("places")
    owner.press("Share a model")
    owner.press("Make a link")
    link = owner.page.locator("code").inner_text()
    stranger.open(link)
    expect(board).to_contain_text(OUR_LAKE)

    owner.press("Withdraw the link")
    stranger.open(link)
    expect(stranger.page.get_by_test_id("stAlert")).to_contain_text("withdrawn")
    expect(board).not_to_contain_text(OUR_LAKE)


def test_the_first_workshop_is_led_again_after_a_second_was_opened(with_own_lakes, server):
    visitor = with_own_lakes
    open_workshop(visitor, "The first")
    open_workshop(visitor, "The second")
    visitor.go("places")
    visitor.press("Lead it: The first")
    expect(visitor.page.locator("h1")).to_have_text("The first")
    visitor.open(f"{server.url}/room")
    expect(visitor.page.locator("h1")).to_have_text("The first")


def test_a_workshop_of_an_older_baraza_is_listed_once_another_is_opened(with_own_lakes, server, host):
    visitor = with_own_lakes
    visitor.open(f"{server.url}/room#key={open_room(host).key}")
    open_workshop(visitor, "The second")
    visitor.go("places")
    expect(visitor.key("kit-workshops").locator("b")).to_have_text(["The second", "What now?"])


def test_keys_that_a_script_set_keep_working_and_become_the_servers(visit, server, host):
    visitor = visit()
    held = {"key": open_room(host).key, "former": open_room(host).key}
    visitor.open(f"{server.url}/places")
    for name, key in held.items():
        visitor.page.evaluate(f"document.cookie = 'baraza_{name}={key}; path=/; max-age={WEEK}; samesite=lax'")
    page = visitor.open(f"{server.url}/room")
    expect(page.locator("h1")).to_have_text("What now?")
    page.wait_for_function("!document.cookie.includes('baraza_key')")
    kept = cookies(visitor)
    assert {name: kept[name]["value"] for name in held} == held
    assert min(kept[name]["expires"] for name in held) > time.time() + 50 * WEEK


def test_a_seat_is_kept_where_no_script_reads_it_and_plain_http_sends_it(visit, server, host):
    phone = visit(PHONE)
    page = phone.open(f"{server.url}/room?code={open_room(host).view().code}")
    phone.key("join-name").locator("input").fill("Asha")
    phone.key("join-group").locator("[role=radiogroup] label").first.tap()
    with page.expect_response(lambda answer: "x-baraza-key" in answer.request.headers):
        phone.press("Join")
    seat = cookies(phone)["key"]
    assert (seat["httpOnly"], seat["secure"]) == (True, False)
    phone.open(f"{server.url}/room")
    expect(page.locator(".who")).to_have_text("Asha")


def test_a_wrong_private_link_does_not_cost_the_seat(visit, server, host):
    visitor = visit()
    visitor.open(f"{server.url}/room#key={open_room(host).key}")
    visitor.open(f"{server.url}/places")
    page = visitor.open(f"{server.url}/room#key=cut-short")
    expect(page.locator("h1")).to_have_text("What now?")


@pytest.mark.parametrize(
    ("headers", "status"),
    [({"x-baraza-key": "a-key"}, 403), ({"x-baraza-page": "1", "x-baraza-key": "a; path=/x"}, 400)],
    ids=["not from the page", "not a key"],
)
def test_a_bad_request_sets_no_key(visit, server, headers, status):
    visitor = visit()
    answer = visitor.context.request.post(f"{server.url}/_baraza/keys", headers=headers)
    assert (answer.status, cookies(visitor)) == (status, {})


def test_a_key_is_secure_behind_a_proxy_with_tls(visit, server):
    headers = {"x-baraza-page": "1", "x-baraza-key": "a-key", "x-forwarded-proto": "https"}
    answer = visit().context.request.post(f"{server.url}/_baraza/keys", headers=headers)
    assert "; Secure" in answer.headers["set-cookie"]


def test_each_tab_names_the_place_that_it_edits(with_own_lakes, server):
    first, second = with_own_lakes, with_own_lakes.new_tab()
    second.open(f"{server.url}/places")
    start_place(second, "Another bay")
    first.go("lakes")
    expect(first.page.locator(".who")).to_have_text("My place")
    first.page.reload()
    expect(first.page.locator(".board")).to_contain_text(OUR_LAKE)
    expect(first.page.locator(".who")).to_have_text("My place")


@pytest.mark.parametrize(("answer", "place"), [("Stay with my model", "My place"), ("Open it", "Copy of My place")])
def test_leaving_an_own_model_for_an_example_is_asked_first(with_own_lakes, answer, place):
    visitor, question = with_own_lakes, with_own_lakes.key("kit-leaving")
    visitor.press("Example: ", exact=False)
    expect(question).to_contain_text("Your own model stays in")
    expect(question).to_be_in_viewport()
    visitor.press(answer)
    expect(question).to_have_count(0)
    expect(visitor.page.locator(".who")).to_have_text(place)


def test_a_damaged_place_is_named_and_can_be_deleted(visit, server, host):
    visitor = visit()
    page = visitor.open(f"{server.url}/places")
    owner = Owner(host, cookies(visitor)["owner"]["value"])
    owner.create(PlaceFile(name="Sound"))
    parts = {"model": lakes.jurua().to_json(), "scenario": "{}"}
    place = owner.create(PlaceFile(name="Bay", desks=[Desk(tool="lakes", parts=parts)]))
    with host.store.transaction(write=True) as database:
        database.execute("UPDATE parts SET body = substr(body, 1, 50) WHERE place = ?", [place])
    visitor.open(f"{server.url}/places")
    expect(page.locator(".tile").first).to_contain_text("holds for Lakes is damaged")
    expect(page.locator("h2")).to_contain_text(["Open another place", "A new place", "Import a place"])
    visitor.press("Delete")
    visitor.press("Delete it for good")
    expect(page.locator("h2").first).to_have_text("Sound")
