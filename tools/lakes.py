"""Lakes: which lakes to protect, and next year's quota."""

from baraza.engine.lakes import Riverscape, Scenario, evaluate, jurua
from baraza.engine.lakes.examples import EXAMPLES, opening
from baraza.engine.lakes.outcomes import Outcome
from baraza.engine.lakes.studies.own_lakes import carry
from baraza.engine.lakes.studies.quota import Request, possible_request, request
from baraza.figures.lakes.summary import consensus, summarise
from baraza.figures.lakes.words import question_names
from baraza.language import _
from baraza.tools.declaration import Tool, Words


def _words() -> Words:
    return Words(
        _("Lakes"),
        _("Which lakes should we guard?"),
        _(
            "Fish swim between lakes in the flood. Tap the lakes to guard, and see the fish and the catch. "
            "With yearly counts, work out next year's quota."
        ),
        _("Arapaima on the Juruá, Brazil, after Emer and others."),
    )


def _check(riverscape: Riverscape, scenario: Scenario) -> None:
    riverscape.mask((*(scenario.protected or ()), *(scenario.fished or ())))
    if scenario.question == "quota":
        possible_request(riverscape, scenario)


def _answer(riverscape: Riverscape, scenario: Scenario) -> Outcome | Request:
    return request(riverscape, scenario) if scenario.question == "quota" else evaluate(riverscape, scenario)


def _warm() -> None:
    evaluate(jurua(), Scenario())


TOOL: Tool[Riverscape, Scenario] = Tool(
    name="lakes",
    words=_words,
    model=Riverscape,
    scenario=Scenario,
    examples=EXAMPLES,
    opening=opening,
    carry=carry,
    check=_check,
    evaluate=_answer,
    choices=("protected", "effort", "quota", "question", "share", "fished"),
    summarise=summarise,
    consensus=consensus,
    questions=question_names,
    question_of=lambda scenario: scenario.question,
    warm=_warm,
)
