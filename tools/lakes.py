"""Lakes: which lakes to protect."""

from baraza.engine.lakes import Riverscape, Scenario, evaluate, jurua
from baraza.engine.lakes.examples import EXAMPLES
from baraza.engine.lakes.scenario import carry
from baraza.figures.lakes.summary import consensus, summarise
from baraza.language import _
from baraza.tools.declaration import Tool, Words


def _words() -> Words:
    return Words(
        _("Lakes"),
        _("Which lakes should we guard?"),
        _("Fish swim between lakes in the flood. Tap the lakes to guard, and see the fish and the catch."),
        _("Arapaima on the Juruá, Brazil, after Emer and others."),
    )


def _warm() -> None:
    evaluate(jurua(), Scenario())


TOOL: Tool[Riverscape, Scenario] = Tool(
    name="lakes",
    words=_words,
    model=Riverscape,
    scenario=Scenario,
    examples=EXAMPLES,
    opening=lambda riverscape: Scenario(),
    carry=carry,
    check=lambda riverscape, scenario: scenario.mask(riverscape),
    evaluate=evaluate,
    choices=("protected", "effort", "quota"),
    summarise=summarise,
    consensus=consensus,
    warm=_warm,
)
