"""What a workshop needs to know about each tool."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from baraza.engine import gear, lakes, loops
from baraza.engine.gear.scenario import effort_path
from baraza.engine.loops.outcomes import evaluate as evaluate_loops
from baraza.engine.loops.scenario import Scenario as LoopScenario
from baraza.engine.values import Model, Value
from baraza.figures.gear import summary as gear_summary
from baraza.figures.lakes import summary as lake_summary
from baraza.figures.loops import summary as loop_summary
from baraza.figures.summary import Consensus, Summary
from baraza.language import _

ToolName = Literal["lakes", "gear", "loops"]
Evaluate = Callable[[Any, Any], Any]  # from a model and a scenario to their outcome


@dataclass(frozen=True)
class Tool:
    model: type[Model]
    scenario: type[Value]
    choices: tuple[str, ...]  # the fields that a proposal sets; the others are the room's assumptions
    check: Callable[[Any, Any], object]  # refuses a scenario that does not fit the model
    evaluate: Evaluate
    summarise: Callable[[Any, Any, Evaluate], Summary]
    consensus: Callable[[Any, Sequence[Any]], Consensus]

    def under(self, baseline: Value, scenario: Value) -> Value:
        """The scenario's choices on the baseline's assumptions and random numbers."""
        return baseline.replace(**{field: getattr(scenario, field) for field in self.choices})


TOOLS: dict[str, Tool] = {
    "lakes": Tool(
        lakes.Riverscape,
        lakes.Scenario,
        ("protected", "effort", "quota"),
        lambda riverscape, scenario: scenario.mask(riverscape),
        lakes.evaluate,
        lake_summary.summarise,
        lake_summary.consensus,
    ),
    "gear": Tool(
        gear.FoodWeb,
        gear.Scenario,
        ("efforts", "banned", "moved", "pace"),
        effort_path,
        gear.evaluate,
        gear_summary.summarise,
        gear_summary.consensus,
    ),
    "loops": Tool(
        loops.Digraph,
        LoopScenario,
        ("drawing", "measures", "pushes"),
        lambda digraph, scenario: scenario.managed(digraph),
        evaluate_loops,
        loop_summary.summarise,
        loop_summary.consensus,
    ),
}


def tool_names() -> dict[str, str]:
    return {"lakes": _("Lakes"), "gear": _("Gear"), "loops": _("Loops")}
