"""A workshop to test with."""

from baraza.engine import gear, lakes, loops
from baraza.engine.loops.scenario import Scenario
from baraza.workshop.guards import RateLimit
from baraza.workshop.host import Host, new_workshop
from baraza.workshop.seat import Seat
from baraza.workshop.store import Store

LAKES, GEAR, LOOPS = 1, 2, 3  # the first editions
GROUPS = ("Trap fishers", "Agency", "Traders")


def open_host(folder, **options):
    """With no limit on proposals, which tests send faster than people."""
    host = Host(Store(folder), **options)
    host.proposals = RateLimit(10**6, 1)
    return host


def blank_workshop(question="What now?", groups=GROUPS):
    models = {
        "lakes": (lakes.jurua(), lakes.Scenario()),
        "gear": (gear.chwaka(), gear.Scenario()),
        "loops": (loops.choapa(), Scenario(pushes={"Waf": -1})),
    }
    return new_workshop(question, groups, "Facilitator", models)


def open_room(host, *arguments):
    return Seat(host, host.open(blank_workshop(*arguments)))


def join(facilitator, name, group=GROUPS[0]):
    return Seat(facilitator.host, facilitator.host.join(facilitator.view().code, name, group))


def hold_meeting(host, odd=""):
    """Six people propose with each tool, vote and agree. `odd` goes into every text that people type."""
    facilitator = open_room(host, f"What now?{odd}", [f"{odd}Fishers", "Agency"])
    people = [join(facilitator, f"{odd}P{k}", f"{odd}Fishers") for k in range(6)]
    drawing = loops.choapa().replace(variables=[*loops.choapa().variables, loops.Variable(name=f"{odd}Dam")])
    people[0].propose(LAKES, lakes.Scenario(effort=0.3), f"{odd}Fish less", f"{odd}For the children")
    people[1].propose(LAKES, lakes.Scenario(protected=["Onça", "Preto"]), "Two lakes")
    people[2].propose(GEAR, gear.Scenario(banned=["Dragnet"], moved={"Trap": 50}), "Ban")
    people[3].propose(GEAR, gear.Scenario(efforts={"Dragnet": 0.5}), "Half")
    people[4].propose(LOOPS, Scenario(drawing=drawing.fix({f"{odd}Dam": -1}), pushes={"Hu": 1}), "A dam")
    people[5].propose(LOOPS, Scenario(measures=["FR"], pushes={"Waf": -1}), "Rules")
    poll = facilitator.open_vote("lakes")
    for person, choice in zip(people, (1, 1, 1, 2, 0, 1), strict=True):
        person.vote(poll, choice)
    facilitator.close_vote()
    facilitator.record_agreement(f"{odd}We fish less.")
    return facilitator, people
