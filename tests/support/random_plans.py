"""Plans such as people might send, drawn at random for each example."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any

from baraza import tools
from baraza.engine import gear, lakes, loops
from baraza.engine.gear.examples import landing, village
from baraza.engine.lakes.examples import community

PLANS = 6  # as many as fit on a ballot


def _some(random: Random, names: Any, most: int) -> list[str]:
    return random.sample(list(names), random.randint(1, most))


def _gear_plan(random: Random, web: Any, today: Any) -> Any:
    first, second = random.sample(list(web.gear_names), 2)
    ban = today.replace(banned=[first])
    start = random.randint(1, 9)
    return random.choice(
        [
            ban,
            gear.reallocate(web, ban),
            ban.replace(efforts={second: random.choice([0.5, 1.5])}),
            today.replace(efforts={first: random.randint(1, 9) / 10, second: random.randint(5, 20) / 10}),
            today.replace(closed={first: list(range(start, start + random.randint(1, 4)))}),
        ]
    )


def _size_plan(random: Random, web: Any, today: Any) -> Any:
    return random.choice(
        [
            today.replace(gaps={"Trap": random.randint(5, 8) / 2}, ignore_gaps=random.choice([0, 0.25])),
            today.replace(meshes={"Seine": random.randint(7, 12) / 2}),
            today.replace(minimums={"Rabbitfish": random.randint(15, 24)}),
            _gear_plan(random, web, today),
        ]
    )


def _lakes_plan(random: Random, riverscape: Any, today: Any) -> Any:
    plan = today
    for lake in _some(random, riverscape.names, 3):
        plan = plan.toggle(riverscape, lake)
    effort = random.choice([today.effort, random.randint(0, 18) / 20])
    quota = random.choice([today.quota, random.randint(0, 10) / 20])
    return plan.replace(effort=effort, quota=quota)


def _request(random: Random, riverscape: Any, today: Any) -> Any:
    return today.replace(share=random.randint(1, 30) / 100)


def _pushes(random: Random, digraph: Any, today: Any) -> Any:
    pushes = {name: random.choice([-1, 1]) for name in _some(random, digraph.names, 2)}
    return today.replace(pushes=pushes)


@dataclass(frozen=True)
class Case:
    tool: str
    model: Callable[[], Any]
    draw: Callable[[Random, Any, Any], Any]
    changes: dict[str, Any]  # to the scenario that the example opens on
    known: tuple[dict[str, Any], ...] = ()  # plans that are always among them, since they are hard to word
    count: int = PLANS

    def today(self) -> Any:
        tool = tools.named(self.tool)
        return tool.settled(self.model(), tool.opening(self.model()))[1].replace(**self.changes)

    def plans(self, seed: int) -> list[Any]:
        random = Random(seed)
        plans = [self.today().replace(**choices) for choices in self.known]
        while len(plans) < self.count:
            plan = self.draw(random, self.model(), self.today())
            if plan not in plans:
                plans.append(plan)
        return plans


SIZE_PLANS = (
    {"gaps": {"Trap": 3}, "banned": ["Seine"]},
    {"meshes": {"Gillnet": 7.62}},
    {"minimums": {"Rabbitfish": 20}},
)
CASES = {
    "food web": Case("gear", gear.chwaka, _gear_plan, {}, ({"banned": ["Fence"]},)),
    "stocks": Case("gear", landing, _gear_plan, {}),
    "sizes": Case("gear", village, _size_plan, {}, SIZE_PLANS, count=4),
    "long run": Case("lakes", lakes.jurua, _lakes_plan, {"outlook": None}),
    "years ahead": Case("lakes", community, _lakes_plan, {}),
    "quota": Case("lakes", community, _request, {"question": "quota"}),
    "loops": Case("loops", loops.choapa, _pushes, {}),
}
