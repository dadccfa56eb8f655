"""What the address says of somebody's own model, and which place a tab edits."""

import pytest

from baraza.engine import lakes, share_links
from baraza.engine.loops import Variable
from baraza.engine.loops.examples import blank
from baraza.engine.loops.scenario import Scenario as LoopScenario
from baraza.workshop import sharing
from baraza.workshop.place_file import PlaceFile
from baraza.workshop.places import Owner
from support.models import riverscape
from support.pages import Page
from support.workshops import join, open_room

OURS = riverscape([10, 20], [[0, 5], [5, 0]])
DRAWING = blank().replace(variables=[Variable(name="Where the turtles nest")])


@pytest.fixture
def owner(host):
    return Owner(host, "browser")


@pytest.fixture
def own(owner):
    page = Page("lakes", owner=owner.key)
    page.work.load(OURS)
    return page.run()


def address(page):
    return {name: value if isinstance(value, str) else value[0] for name, value in page.app.query_params.items()}


def stranger(link, tool="lakes"):
    return Page(tool, link=link, owner="stranger")


def test_the_address_of_an_own_model_holds_only_the_number_of_its_place(own):
    assert address(own) == {"place": str(own.work.place)}


def test_the_address_holds_nothing_of_a_drawing(host):
    page = Page("loops", owner="browser")
    page.work.set(LoopScenario(drawing=DRAWING))
    assert address(page.run()) == {"place": str(page.work.place)}


def test_the_address_holds_nothing_of_a_rooms_own_model(host):
    facilitator = open_room(host)
    facilitator.set_model("lakes", OURS, lakes.Scenario())
    page = Page("lakes", owner="phone", key=join(facilitator, "Asha").key)
    assert (page.work.model, address(page)) == (OURS, {})


def test_a_stranger_with_that_address_gets_the_example_and_is_told_why(own):
    page = stranger(address(own))
    assert page.work.model == lakes.jurua()
    assert "Ask its owner for a link" in page.errors[0]


def test_an_older_address_gives_a_stranger_nothing(own):
    assert stranger({"model": OURS.digest}).work.model == lakes.jurua()


def test_an_older_address_still_opens_for_the_owner(owner, own):
    scenario = lakes.Scenario(effort=0.3)
    page = Page("lakes", link={"model": OURS.digest, "s": share_links.encode(scenario)}, owner=owner.key)
    assert (page.work.model, page.work.scenario) == (OURS, scenario)


def test_an_older_link_that_holds_a_drawing_still_opens_it_and_outlasts_a_reload(host):
    link = {"model": "blank", "s": share_links.encode(LoopScenario(drawing=DRAWING))}
    page = stranger(link, "loops")
    assert (page.work.shown_model, address(page)) == (DRAWING, link)


def test_the_address_of_an_example_gives_a_stranger_the_same_plan(host):
    page = Page("lakes", owner="browser")
    page.work.change(effort=0.2)
    assert stranger(address(page.run())).work.scenario == page.work.scenario


def test_a_shared_link_opens_the_model_and_outlasts_a_reload(owner, own):
    link = {"shared": sharing.share(owner, own.work.place, "lakes")}
    page = stranger(link)
    assert (page.work.model, page.work.scenario, address(page)) == (OURS, own.work.scenario, link)


def test_a_change_to_a_shared_model_stays_out_of_the_owners_place(owner, own):
    before = owner.export(own.work.place)
    page = stranger({"shared": sharing.share(owner, own.work.place, "lakes")})
    page.work.change(effort=0.1)
    page.run()
    assert owner.export(own.work.place) == before


def test_a_withdrawn_link_gives_the_example_and_says_why(owner, own):
    link = {"shared": sharing.share(owner, own.work.place, "lakes")}
    sharing.withdraw(owner, own.work.place, "lakes")
    page = stranger(link)
    assert page.work.model == lakes.jurua()
    assert "withdrawn" in page.errors[0]


def test_a_reload_comes_back_to_the_tabs_own_place(owner, own):
    owner.create(PlaceFile(name="Opened in another tab"))
    assert Page("lakes", link=address(own), owner=owner.key, returning=True).work.model == OURS


@pytest.fixture
def damaged(host, own):
    with host.store.transaction(write=True) as database:
        database.execute("UPDATE parts SET body = substr(body, 1, 50)")
    return own.work.place


def test_a_tool_names_its_damaged_work(owner, damaged):
    assert "holds for Lakes is damaged" in Page("lakes", owner=owner.key).errors[0]


def test_new_work_goes_into_a_copy_and_leaves_the_damaged_work_as_it_is(owner, damaged):
    head = owner.head(damaged, "lakes")
    page = Page("lakes", owner=owner.key)
    page.work.load(OURS)
    page.run()
    assert Page("lakes", owner=owner.key).work.model == OURS
    assert owner.head(damaged, "lakes") == head
