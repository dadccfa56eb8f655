"""Baraza's own plan in a meeting."""

from unittest.mock import patch

import numpy as np

from baraza.engine import gear
from baraza.pages import session
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from support.screens import FIRST_EDITION, Visitor
from support.workshops import GROUPS, join, open_host


def test_the_record_of_barazas_plan_holds_its_worst_case_in_the_rooms_language(tmp_path):
    today = gear.Scenario()
    host = open_host(tmp_path)
    blank = new_workshop("What now?", GROUPS, "Ana", {"gear": (gear.chwaka(), today)}, stage="try")
    with patch.object(session, "host", lambda: host):
        facilitator = Facilitator(host, host.open(blank))
        join(facilitator, "Juma", "Agency").propose(FIRST_EDITION, today.replace(banned=["Dragnet"]), "No dragnets")
        facilitator.set_stage("compare")
        desk = Visitor("room.show()", key=facilitator.key)
        desk.look("fr")
        desk.finish_jobs()
        workshop = facilitator.view().workshop
    host.store.close()
    [own] = [proposal for proposal in workshop.proposals if proposal.by_baraza]
    worst = np.nanmin(gear.evaluate(gear.chwaka(), workshop.scenario(own)).earnings_change)
    assert f"Dans la pire hypothèse, le revenu d’un engin baisse de {-worst:.0%}." in own.comment
