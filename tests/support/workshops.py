"""A workshop to test with."""

from itertools import combinations, product

from baraza import tools
from baraza.engine import gear, lakes, loops
from baraza.engine.lakes.examples import community
from baraza.engine.loops.scenario import Scenario
from baraza.workshop.agenda import current_board
from baraza.workshop.facilitator import Facilitator
from baraza.workshop.guards import RateLimit
from baraza.workshop.host import Host, new_workshop
from baraza.workshop.store import Store

LAKES, GEAR, LOOPS = 1, 2, 3  # the first editions
GROUPS = ("Trap fishers", "Agency", "Traders")


def open_host(folder, **options):
    """With no limit on joining and proposing, which tests do faster than people."""
    host = Host(Store(folder), **options)
    host.proposals = host.joinings = RateLimit(host.events, "any", 10**6, 0)
    return host


def blank_workshop(question="What now?", groups=GROUPS):
    models = {
        "lakes": (lakes.jurua(), lakes.Scenario()),
        "gear": (gear.chwaka(), gear.Scenario()),
        "loops": (loops.choapa(), Scenario(pushes={"Waf": -1})),
    }
    return new_workshop(question, groups, "Facilitator", models)


def open_room(host, *arguments):
    return Facilitator(host, host.open(blank_workshop(*arguments)))


def join(facilitator, name, group=GROUPS[0], browser=""):
    return Facilitator(facilitator.host, facilitator.host.join(facilitator.view().code, name, group, browser=browser))


def led_room(host, case, stage="join"):
    """A room in stages, on one tool's example as its page opens it, or on the quota."""
    tool = tools.named("lakes" if case == "quota" else case)
    model = community() if tool.name == "lakes" else next(iter(tool.examples.values()))()
    models, topic = (
        {tool.name: tool.settled(model, tool.opening(model))},
        ("lakes", "quota") if case == "quota" else None,
    )
    return Facilitator(host, host.open(new_workshop("What now?", GROUPS, "Ana", models, stage=stage, topic=topic)))


def different_plans(facilitator, count):
    board = current_board(facilitator.view().workshop)
    model, today = board.edition.model, board.scenario_today
    if board.topic.question == "quota":
        return [today.replace(share=0.3 - k / 250) for k in range(count)]
    if board.topic.tool == "lakes":
        return [today.toggle(model, model.names[k % 6]).replace(effort=(1 + k) / 100) for k in range(count)]
    if board.topic.tool == "loops":
        pushes = [
            dict(zip(x, ways, strict=True)) for x in combinations(model.names, 2) for ways in product((1, -1), repeat=2)
        ]
        return [today.replace(pushes=each) for each in pushes[:count]]
    ban = today.replace(banned=["Dragnet"])
    plans = [ban, gear.reallocate(model, ban), today.replace(closed={"Dragnet": [4, 5, 6]})]
    return [*plans, *(today.replace(efforts={"Dragnet": 0.3 + k / 100}) for k in range(count))][:count]


def fill(facilitator, count):
    """So many people, each with a proposal that names itself."""
    people = [join(facilitator, f"Person {k}", GROUPS[k % 2]) for k in range(count)]
    for person, plan in zip(people, different_plans(facilitator, count), strict=True):
        person.propose(1, plan, "Unnamed", self_named=True)
    return people


def voting_room(host, count=3, consent=False):
    """So many people with a proposal each, and an open vote on up to four of those."""
    facilitator = led_room(host, "lakes")
    people = fill(facilitator, count)
    facilitator.seek_consent(consent)
    facilitator.open_vote()
    return facilitator, people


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
    facilitator.set_topic("lakes", "guard")
    poll = facilitator.open_vote()
    for person, choice in zip(people, (1, 1, 1, 2, 0, 1), strict=True):
        person.vote(poll, choice)
    facilitator.close_vote()
    facilitator.record_agreement(f"{odd}We fish less.")
    return facilitator, people


def move_on_to(facilitator, stage):
    """As the desk's one button does, which also opens and closes the vote."""
    if stage == "vote":
        facilitator.open_vote()
    elif stage == "agree":
        facilitator.close_vote()
    else:
        facilitator.set_stage(stage)
