"""Loops: what affects what, and whether the whole is stable."""

import numpy as np

from baraza.engine.loops import Digraph, Link, Variable, diagnose, predict, states
from baraza.engine.loops.dynamics.draws import draw_anyway
from baraza.engine.loops.dynamics.sampler import MOST_IN_LANES, Sampler
from baraza.engine.loops.editing import self_limited
from baraza.engine.loops.examples import EXAMPLES, blank
from baraza.engine.loops.layout import positions
from baraza.engine.loops.outcomes import evaluate
from baraza.engine.loops.scenario import Scenario, redrawn
from baraza.figures.loops.summary import consensus, summarise
from baraza.language import _
from baraza.tools.declaration import Tool, Words


def _words() -> Words:
    return Words(
        _("Loops"),
        _("What pushes what?"),
        _("Draw what affects what. See whether the whole settles down, and what a lasting push would do."),
        _("River shrimp in the Choapa, Chile, after Velásquez and others."),
    )


def _opening(digraph: Digraph) -> Scenario:
    """The examples open on fewer sharks, and on a dry river."""
    return Scenario(pushes={name: -1 for name in ("Sharks", "Waf") if digraph.example and name in digraph.names})


def _warm() -> None:
    pair = Digraph(name="Two", variables=[Variable(name=x) for x in "AB"], links=[Link(cause="A", effect="B", sign=1)])
    states(pair)
    predict(self_limited(pair), 1)
    positions(pair)
    many = Sampler(Digraph(name="Many", variables=[Variable(name=str(k)) for k in range(MOST_IN_LANES + 1)]))
    many.stable(many.strengths(np.random.default_rng(0), 1))
    diagnose(Digraph(name="One part", variables=[Variable(name="A")]))


TOOL: Tool[Digraph, Scenario] = Tool(
    name="loops",
    words=_words,
    model=Digraph,
    scenario=Scenario,
    examples={**EXAMPLES, "blank": blank},
    opening=_opening,
    carry=redrawn,
    check=lambda digraph, scenario: scenario.managed(digraph),
    evaluate=evaluate,
    choices=("drawing", "measures", "pushes", "goal", "pushable"),
    summarise=summarise,
    consensus=consensus,
    settled=lambda digraph, scenario: (scenario.drawn(digraph), scenario.today()),
    costly_steps={"draw": draw_anyway},
    warm=_warm,
)
