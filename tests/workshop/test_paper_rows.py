"""The comparison that is passed round on paper has the wall's rows."""

from baraza.engine import gear
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.showing.paper import ballots_html
from support.screens import FIRST_EDITION
from support.workshops import GROUPS, join


def test_the_paper_shows_the_gear_that_most_people_in_the_room_call_theirs(host):
    today = gear.Scenario(horizon=10)
    blank = new_workshop("What now?", GROUPS, "Ana", {"gear": (gear.chwaka(), today)}, stage="try")
    facilitator = Facilitator(host, host.open(blank))
    juma = join(facilitator, "Juma", "Agency")
    juma.propose(FIRST_EDITION, today.replace(banned=["Dragnet"]), "No dragnets")
    assert "Gillnet: earnings" not in ballots_html(facilitator.view().workshop)
    juma.say_mine("gear", "Gillnet")
    assert "Gillnet: earnings" in ballots_html(facilitator.view().workshop)
