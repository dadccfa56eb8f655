"""Gear: what a gear ban does to fish and earnings."""

from baraza.engine.gear import FoodWeb, Scenario, chwaka, ensemble, evaluate, simulate
from baraza.engine.gear.examples import EXAMPLES
from baraza.engine.gear.scenario import carry, effort_path
from baraza.figures.gear.summary import consensus, summarise
from baraza.language import _
from baraza.tools.declaration import Tool, Words


def _words() -> Words:
    return Words(
        _("Gear"),
        _("What if a gear stops?"),
        _("Ban a gear or move its fishers, and see what happens to each stock and to each gear's earnings."),
        _("Chwaka Bay, Zanzibar, after Rehren and others."),
    )


def _opening(web: FoodWeb) -> Scenario:
    """The example opens on its study's question."""
    return Scenario(banned=web.gear_names[:1] if web.example else ())


def _warm() -> None:
    simulate(chwaka())
    ensemble(chwaka(), Scenario(), 1)


TOOL: Tool[FoodWeb, Scenario] = Tool(
    name="gear",
    words=_words,
    model=FoodWeb,
    scenario=Scenario,
    examples=EXAMPLES,
    opening=_opening,
    carry=carry,
    check=effort_path,
    evaluate=evaluate,
    choices=("efforts", "banned", "moved", "pace"),
    summarise=summarise,
    consensus=consensus,
    warm=_warm,
)
