"""A participant's way through a meeting, at a phone's width."""

import json
from contextlib import contextmanager

import pytest

from support.browser import PHONE
from support.workshops import fill, led_room, move_on_to, open_host


def control(*action):
    return f"[data-do={json.dumps(json.dumps(action))}]"


@contextmanager
def changing_the_answer(phone):
    before = phone.texts(".answer")
    yield
    phone.until(lambda: phone.texts(".answer"), lambda now: now != before, "Another answer")


def slide(phone, action):
    """Right by the thumb, then two steps down and one up. Gives the value that it ends on."""
    slider = control(*action)

    def value():
        return int(phone.find(f"{slider} .thumb").get_dom_attribute("aria-valuenow"))

    start, step = value(), int(phone.find(slider).get_dom_attribute("data-step"))
    with changing_the_answer(phone):
        phone.drag(f"{slider} .thumb", 60)
    assert (dragged := value()) > start + step
    for way, steps in ((-1, 1), (-1, 2), (1, 1)):
        phone.press(f'{slider} [data-nudge="{way}"]')
        assert value() == dragged - steps * step
    return value()


def try_gear(phone):
    phone.press(control("rule", "gears"))
    phone.expect("h1", "Stop or cut a gear")
    stop = control("ban", "Dragnet", False)
    phone.click(f"details:has({stop}) > summary")
    phone.press(stop)
    phone.expect(".answer", "310 fishers lose their work")
    effort = slide(phone, ["effort", "Dragnet"])
    return lambda sent: sent.efforts["Dragnet"] == pytest.approx(effort / 100) and not sent.banned


def try_lakes(phone):
    lake = '.lake[aria-pressed="false"]'
    _, name, _ = json.loads(phone.find(lake).get_dom_attribute("data-do"))
    with changing_the_answer(phone):
        phone.press(lake)
    phone.check("3-try-map")
    with changing_the_answer(phone):  # on a phone, a share has − and + but does not slide
        phone.press(f'{control("effort")} [data-nudge="1"]')
    shown = int(phone.find(f"{control('effort')} .thumb").get_dom_attribute("aria-valuenow"))
    return lambda sent: name in sent.protected and sent.effort_today < sent.effort == pytest.approx(shown / 100)


def try_loops(phone):
    with changing_the_answer(phone):
        phone.press(control("push", "Sharks", 1))
    phone.check("3-try-push")
    phone.click('[data-focus="Change the map"]', in_editor=True)
    phone.type('[aria-label="Cause"]', "Divers", in_editor=True)
    phone.type('[aria-label="Effect"]', "Coral", in_editor=True)
    phone.press(".sentence button", in_editor=True)
    phone.find('[data-saved="true"]')
    phone.press('.variable[data-name="Divers"] ellipse', in_editor=True)
    phone.find('.variable.chosen[data-name="Divers"]', in_editor=True)
    return lambda sent: sent.pushes["Sharks"] == 1 and sent.drawing.by_ends["Divers", "Coral"].sign == 1


TRIES = {"gear": try_gear, "lakes": try_lakes, "loops": try_loops}


@pytest.mark.parametrize("tool", TRIES)
def test_a_phone_goes_from_the_link_to_the_report_and_keeps_its_seat(window, server, tool):
    phone, facilitator = window, led_room(open_host(server.folder / "data"), tool)
    phone.resize(**PHONE)
    phone.open(f"{server.url}/room?code={facilitator.view().code}")
    loaded = phone.run("return performance.timeOrigin")

    def move_to(stage):
        phone.scroll_by(10**6)
        move_on_to(facilitator, stage)
        phone.expect(".top summary", stage.capitalize())
        phone.settle()
        phone.until(phone.scroll_by, lambda top: top == 0, f"{stage} begins at its top")

    phone.type(".st-key-join-name input", "Asha")
    phone.click(".st-key-join-group [role=radiogroup] label")
    phone.check("0-door")
    phone.press("[data-testid=stBaseButton-primaryFormSubmit]")
    phone.expect(".answer", "You are in, Asha.")
    phone.check("1-join")

    move_to("today")
    phone.press(control("judge", "wrong"))
    phone.find(control("judge", "wrong") + '[aria-pressed="true"]')
    phone.check("2-today")

    move_to("try")
    phone.check("3-try")
    is_as_chosen = TRIES[tool](phone)
    phone.press(control("send"))
    phone.expect(".pinned a", "✓")
    phone.check("4-sent")
    workshop = facilitator.view().workshop
    (proposal,) = workshop.proposals
    assert is_as_chosen(workshop.scenario(proposal)), proposal.scenario_json

    fill(facilitator, 2)
    move_to("compare")
    assert phone.texts(".entry .badge") == ["=", "1", "2", "3"]
    phone.check("5-compare")

    move_to("vote")
    phone.press(control("vote", 1, 1))
    phone.expect(".answer", "You chose 1.")
    phone.check("6-vote")

    facilitator.record_agreement("We try it for a year.")
    move_to("agree")
    assert phone.texts(".tally > b") == ["1", "0", "0", "0"]
    assert "We try it for a year." in phone.download("report.html")
    phone.check("7-agree")
    assert phone.run("return performance.timeOrigin") == loaded

    phone.driver.refresh()
    phone.expect(".top .who", "Asha")
    phone.expect(".agreement", "We try it for a year.")
    phone.check("8-reloaded")
