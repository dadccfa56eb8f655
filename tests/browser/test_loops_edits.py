"""What people decided in Loops outlives a rename, an undo, a file and a new map for the room."""

import pytest
from playwright.sync_api import expect

from baraza.engine.loops import Measure, Observation
from baraza.engine.loops.examples import blank, reef
from baraza.engine.loops.scenario import Scenario
from baraza.pages.loops.redrawing import HELD, Held
from baraza.workshop.agenda import current_board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.place_file import MODEL, SCENARIO, Desk, PlaceFile
from baraza.workshop.places import Owner
from baraza.workshop.showing import choices
from support.browser import PHONE
from support.places import cookies
from support.sentences import said_in_sentences
from support.workshops import GROUPS, join, open_host

REEF = reef().replace(example=False, caveats=(), measures=[Measure(name="Ban", fixes={"Sharks": -1})])


def asked_about(sharks):
    """The scenario and the held values, with this name for the sharks."""
    scenario = Scenario(
        measures=["Ban"],
        pushes={sharks: -1},
        goal={sharks: "no-less", "Earnings": "more"},
        observations=[Observation(pushed=sharks, push=-1, response="Groupers", change=1)],
    )
    return scenario, Held(levels={sharks: 0.5})


class Places:
    """What the server has stored for one visitor."""

    def __init__(self, visitor, server):
        visitor.open(server.url)
        key = cookies(visitor)["owner"]["value"]
        self.visitor = visitor
        self.owner = Owner(open_host(server.folder / "data"), key)

    def create(self, name, model, scenario, held=None):
        parts = {MODEL: model.to_json(), SCENARIO: scenario.to_json()}
        if held:
            parts[HELD] = held.to_json()
        return self.owner.create(PlaceFile(name=name, desks=[Desk(tool="loops", parts=parts)]), caller=self.owner.key)

    def _parts(self, place):
        expect(self.visitor.page.locator('.editor[data-saved="false"]')).to_have_count(0)
        self.visitor.settle()
        return self.owner.latest(place, "loops").parts

    def drawing(self, place):
        model, scenario = Desk(tool="loops", parts=self._parts(place)).opened()
        return scenario.drawn(model)

    def asked(self, place):
        parts = self._parts(place)
        return Scenario.from_json(parts[SCENARIO]).replace(drawing=None), Held.from_json(parts[HELD])


@pytest.fixture
def on_the_reef(visit, server):
    visitor = visit()
    places = Places(visitor, server)
    place = places.create("Reef", REEF, *asked_about("Sharks"))
    visitor.open(f"{server.url}/loops")
    return visitor, places, place


def rename(visitor, name, new_name):
    visitor.page.locator(f'[data-name="{name}"]').press("Enter")
    visitor.page.get_by_label("Name", exact=True).fill(new_name)
    visitor.page.keyboard.press("Enter")


def say(visitor, cause, effect):
    """More of the one means more of the other, in any language."""
    visitor.page.locator('[data-focus="cause"]').fill(cause)
    visitor.page.locator('[data-focus="effect"]').fill(effect)
    visitor.page.keyboard.press("Enter")


def open_place(visitor, place):
    visitor.go("places")
    visitor.do("open", place)
    visitor.go("loops")


def test_a_renamed_part_keeps_its_push_goal_observation_and_held_value_through_undo_and_redo(on_the_reef):
    visitor, places, place = on_the_reef
    visitor.press("Change the map")
    rename(visitor, "Sharks", "Apex hunters")
    assert places.asked(place) == asked_about("Apex hunters")
    expect(visitor.answer).to_contain_text("▼ Rabbitfish, Earnings and Coral")
    visitor.press("Undo")
    assert places.asked(place) == asked_about("Sharks")
    assert places.drawing(place) == REEF
    visitor.press("Redo")
    assert places.asked(place) == asked_about("Apex hunters")


def test_a_new_part_that_takes_a_renamed_parts_name_is_another_part(on_the_reef):
    visitor, places, place = on_the_reef
    visitor.press("Change the map")
    with visitor.slow_line():
        rename(visitor, "Sharks", "Apex hunters")
        say(visitor, "Sharks", "Coral")
    assert places.asked(place) == asked_about("Apex hunters")


@pytest.mark.parametrize("how", ["removed", "joined"])
def test_undo_brings_a_part_back_with_all_that_was_asked_about_it(on_the_reef, how):
    visitor, places, place = on_the_reef
    if how == "removed":
        visitor.page.locator('[data-name="Sharks"]').press("Delete")
    else:
        rename(visitor, "Sharks", "Groupers")
    assert places.asked(place)[0].pushes == {}
    visitor.press("Undo")
    assert places.asked(place) == asked_about("Sharks")


def test_another_places_history_leaves_nothing_to_undo(visit, server):
    visitor = visit()
    places = Places(visitor, server)
    second = places.create("Second", blank(), Scenario())
    first = places.create("First", blank(), Scenario())
    page = visitor.open(f"{server.url}/loops")
    say(visitor, "Rain", "Fish")
    drawn_first = places.drawing(first)
    open_place(visitor, second)
    expect(page.locator(".variable")).to_have_count(0)
    say(visitor, "Ice", "Income")
    assert places.drawing(second).names == ("Ice", "Income")
    open_place(visitor, first)
    expect(page.locator('[data-name="Rain"]')).to_be_visible()
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    page.locator('[data-name="Rain"]').press("Control+z")
    assert places.drawing(first) == drawn_first


def test_undo_outlives_a_change_of_page(on_the_reef):
    visitor, places, place = on_the_reef
    rename(visitor, "Sharks", "Papa")
    assert "Papa" in places.drawing(place).names
    visitor.go("loops-analyse")
    visitor.go("loops")
    visitor.press("Undo")
    assert places.drawing(place) == REEF


def test_looking_at_the_drawing_writes_nothing(on_the_reef):
    visitor, places, place = on_the_reef
    before = places.owner.latest(place, "loops")
    visitor.press("Change the map")
    visitor.page.locator('[data-name="Sharks"]').press("Enter")
    visitor.page.get_by_label("Name", exact=True).click()
    visitor.press("Larger")
    visitor.go("loops-analyse")
    visitor.go("loops")
    assert places.owner.latest(place, "loops") == before


def test_an_editor_that_mounts_late_writes_nothing(on_the_reef):
    visitor, places, place = on_the_reef
    before = places.owner.latest(place, "loops")
    visitor.go("loops-analyse")
    visitor.page.evaluate("() => { window.mount = barazaMountEditor; barazaMountEditor = (x) => (window.late = x); }")
    visitor.go("loops")
    with visitor.rerunning():
        visitor.page.evaluate("barazaKit.refresh()")
    visitor.page.evaluate("(barazaMountEditor = mount)(late)")
    expect(visitor.page.locator(".variable")).to_have_count(len(REEF.names))
    visitor.go("loops-analyse")
    assert places.owner.latest(place, "loops") == before


def test_two_spellings_of_a_name_are_one_part(visit, server):
    visitor = visit(PHONE, locale="es")
    page = visitor.open(f"{server.url}/loops?model=blank")
    say(visitor, "Lluvia", "Camarón")
    say(visitor, "Camaron", "Ingreso")
    say(visitor, "CAMARO\N{COMBINING ACUTE ACCENT}N", "Redes")
    expect(page.locator(".variable > text")).to_have_text(["Lluvia", "Camarón", "Ingreso", "Redes"])


def test_a_list_of_links_leaves_the_questions_and_the_measures(on_the_reef, tmp_path):
    visitor, places, place = on_the_reef
    path = tmp_path / "links.csv"
    path.write_text("cause,effect,sign\nSharks,Groupers,-1\nGroupers,Earnings,1\n")
    visitor.go("loops-setup")
    visitor.upload("loops", path)
    expect(visitor.page.get_by_text("Parts that are removed: Rabbitfish, Seaweed and Coral")).to_be_visible()
    visitor.press("Use this")
    assert places.drawing(place).names == ("Sharks", "Groupers", "Earnings")
    assert places.asked(place) == asked_about("Sharks")


@pytest.fixture
def in_a_room(visit, server):
    """A phone that has sent one sentence, and a function that adopts the merged map."""
    host = open_host(server.folder / "data")
    workshop = new_workshop("Why so few fish?", GROUPS, "Ana", {"loops": (blank(), Scenario())}, stage="try")
    facilitator = Facilitator(host, host.open(workshop))
    join(facilitator, "Juma").propose(1, Scenario(drawing=said_in_sentences("Rain + Fish", "Nets - Fish")), "Mine")
    phone = visit(PHONE)
    page = phone.open(f"{server.url}/room#key={join(facilitator, 'Asha').key}")
    say(phone, "rain", "fish")
    expect(page.locator(".editor")).to_have_attribute("data-saved", "true")
    phone.press("Send to the wall")
    expect(page.get_by_text("On the wall")).to_be_visible()

    def adopt():
        now = facilitator.view().workshop
        facilitator.set_model("loops", choices.consensus(now, current_board(now)).model, Scenario())

    return phone, adopt


def test_a_phones_unsent_sentence_is_kept_when_the_merged_map_is_adopted(in_a_room):
    phone, adopt = in_a_room
    say(phone, "fish", "Income")
    expect(phone.page.locator(".editor")).to_have_attribute("data-saved", "true")
    adopt()
    expect(phone.page.locator(".variable > text")).to_have_text(["Rain", "Fish", "Nets", "Income"])
    phone.page.locator('[data-name="Income"]').press("Enter")
    expect(phone.page.get_by_role("button", name="More Fish means more Income")).to_be_visible()


def test_a_sentence_that_is_overtaken_by_the_merged_map_goes_back_into_the_form(in_a_room):
    phone, adopt = in_a_room
    with phone.slow_line() as deliver_one:
        adopt()
        phone.page.wait_for_function("runs.held.length > 0")
        say(phone, "fish", "Income")
        deliver_one()
    expect(phone.page.locator(".variable > text")).to_have_text(["Rain", "Fish", "Nets"])
    expect(phone.page.get_by_label("Effect", exact=True)).to_have_value("Income")
