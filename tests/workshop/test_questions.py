"""A tool with two questions."""

from baraza.engine.lakes.examples import community, opening
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.place_file import PlaceFile
from baraza.workshop.showing.report import report_html
from support.models import FIXTURES
from support.workshops import GROUPS, LAKES, join


def test_a_quota_has_its_own_proposals_and_vote(host):
    today = opening(community())
    facilitator = Facilitator(
        host, host.open(new_workshop("How many?", GROUPS, "Ana", {"lakes": (community(), today)}))
    )
    person = join(facilitator, "Rui")
    person.propose(LAKES, today.toggle(community(), "Lago Preto"), "Guard Preto")
    person.propose(LAKES, today.replace(question="quota", share=0.2), "A fifth")
    facilitator.set_topic("lakes", "quota")
    poll = facilitator.open_vote()
    person.vote(poll, 2)
    facilitator.close_vote()
    workshop = facilitator.view().workshop
    assert set(workshop.polls[0].choices) - {0} == {2}
    assert all(x in report_html(workshop) for x in ("Request 139 fish (20%)", "Vote 1: Next year&#39;s quota"))


def test_a_stored_community_opens_with_its_counts_and_its_request():
    model, scenario = PlaceFile.from_json((FIXTURES / "v2/community.json").read_bytes()).desks[0].opened()
    assert (len(model.counts), model.sales.households, model.villages[0].name) == (36, 24, "Vila")
    assert (scenario.question, scenario.share, scenario.constants.dispersal) == ("quota", 0.2, "balanced")
