"""People's own maps, in a meeting and in a report."""

import html
import re

import pytest

from baraza.engine import loops
from baraza.engine.loops.editing import with_link
from baraza.engine.loops.examples import blank
from baraza.engine.loops.scenario import Scenario
from baraza.tools.loops import TOOL
from baraza.workshop.agenda import current_board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.showing import choices, report
from support.sentences import said_in_sentences
from support.workshops import GROUPS, join

FIVE = ["Nets - Fish", "Rain + Fish", "Fish + Income", "Income + Nets", "Fuel - Nets"]


def text_of(page):
    body = page.partition("<body")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", body)).split())


def room_with(host, *maps):
    workshop = new_workshop("Why?", GROUPS, "Ana", {"loops": (blank(), Scenario())}, stage="try")
    facilitator = Facilitator(host, host.open(workshop))
    people = [join(facilitator, f"Person {number}") for number in range(len(maps))]
    for person, sentences in zip(people, maps, strict=True):
        person.propose(1, Scenario(drawing=said_in_sentences(*sentences)), "Mine", self_named=True)
    return facilitator, people


def adopt(facilitator):
    workshop = facilitator.view().workshop
    model = choices.consensus(workshop, current_board(workshop)).model
    facilitator.set_model("loops", model, Scenario())
    return model


def test_adopting_twice_keeps_the_counts_of_untouched_links(host):
    facilitator, people = room_with(
        host, ["Nets - Fish", "Rain + Fish", "Ice + Fish"], ["Nets - Fish", "Rain - Fish"], ["Nets - Fish"]
    )
    first = adopt(facilitator)
    people[0].propose(2, Scenario(drawing=with_link(first, "Rain", "Fish", 1)), "Rain helps")
    people[1].propose(2, Scenario(pushes={"Nets": 1}), "More nets")
    people[2].propose(2, Scenario(pushes={"Nets": -1}), "Fewer nets")
    links = adopt(facilitator).links
    assert {link.cause: (link.sign, link.uncertain, link.note) for link in links if link.cause != link.effect} == {
        "Nets": (-1, False, "3/3"),
        "Ice": (1, True, "1/3"),
        "Rain": (None, False, "+1/3; +1 −1/3"),
    }


def test_the_report_says_how_many_do_not_know(host):
    facilitator, _people = room_with(host, ["Rain + Fish"], *[["Rain ? Fish"]] * 4)
    said = text_of(report.report_html(facilitator.view().workshop))
    assert "1 of 5 say more, and 4 do not know" in said
    assert "5 of 5" not in said


def test_the_report_lists_every_conflict(host):
    causes = [f"Cause{letter}" for letter in "ABCDEFGHI"]
    facilitator, _people = room_with(host, *([f"{cause} {sign} Fish" for cause in causes] for sign in "+-"))
    assert re.findall(r"Does more (\w+)", text_of(report.report_html(facilitator.view().workshop))) == causes


@pytest.fixture(params=["alone", "alone, with a push", "in a meeting"])
def five_sentences(request, host):
    """The report of a map that was drawn on a blank page."""
    if request.param == "in a meeting":
        facilitator, _people = room_with(host, FIVE)
        facilitator.take(1)
        return text_of(report.report_html(facilitator.view().workshop))
    pushes = {"Rain": 1} if "push" in request.param else {}
    scenario = Scenario(drawing=said_in_sentences(*FIVE), pushes=pushes)
    return text_of(report.lone_report("What pushes what?", "loops", blank(), scenario))


def test_a_map_from_a_blank_page_is_reported_as_its_links_under_its_name(five_sentences):
    assert "Our drawing: 5 links More Nets means less Fish More Rain means more Fish" in five_sentences
    assert len(set(re.findall(r"More \w+ means \w+ \w+", five_sentences))) == 5


def test_a_map_from_a_blank_page_is_no_redrawing_and_has_no_years(five_sentences):
    untrue = ["redrawn", "sent by A blank page", "sent by Baraza", "no variables", "No answer", "1 year", "5 years"]
    assert [words for words in untrue if words in five_sentences] == []


def test_a_new_part_with_one_link_is_one_change():
    reef = TOOL.examples["reef"]()
    nets = reef.replace(
        variables=[*reef.variables, loops.Variable(name="Nets")],
        links=[*reef.links, loops.Link(cause="Nets", effect="Nets", sign=None)],
    )
    scenario = Scenario(drawing=with_link(nets, "Nets", "Sharks", -1))
    assert choices.in_brief("loops", reef, scenario).name == "Added: More Nets means less Sharks"


def test_a_part_that_falls_is_not_said_to_lose():
    said = text_of(report.lone_report("What if?", "loops", TOOL.examples["reef"](), Scenario(pushes={"Sharks": -1})))
    assert "▼ Falling: Rabbitfish, Earnings and Coral ▲ Rising: Groupers and Seaweed" in said


def test_a_push_in_a_lone_report_is_not_called_keeping_things_as_today():
    said = text_of(report.lone_report("What if?", "loops", TOOL.examples["reef"](), Scenario(pushes={"Sharks": -1})))
    assert "What is pushed – less Sharks" in said
    assert "Keep things as today" not in said
