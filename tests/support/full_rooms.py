"""A room with many different proposals."""

from baraza import tools
from baraza.engine import gear
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.host import new_workshop
from baraza.workshop.records import Person, Proposal
from support.workshops import GROUPS


def full_room(host, proposals, stage):
    """On Chwaka Bay. Each proposal changes the effort of one of five gears. Returns the facilitator."""
    tool, web = tools.named("gear"), gear.chwaka()
    model, today = tool.settled(web, tool.opening(web))
    workshop = new_workshop("What now?", GROUPS, "Ana", {"gear": (model, today)}, stage=stage)
    sent = []
    for index in range(proposals):
        plan = today.replace(efforts={web.gear_names[index % 5]: 0.1 + index // 5 / 120})
        number = index + 1
        sent.append(Proposal(number=number, person=1, edition=1, title=f"Plan {number}", scenario_json=plan.to_json()))
    people = [*workshop.people, Person(number=1, nickname="Asha", group=GROUPS[0])]
    return Facilitator(host, host.open(workshop.replace(people=people, proposals=sent)))
