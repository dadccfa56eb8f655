"""The loops' answer in words."""

from baraza.engine.loops import Digraph
from baraza.engine.loops.state_space import States
from baraza.figures.answer import Answer, Measure, against_today
from baraza.language import _, namer, number, percent, worded


def labels_of(digraph: Digraph) -> dict[str, str]:
    name = namer(digraph)
    return {variable.name: name(variable.label or variable.name) for variable in digraph.variables}


def answer(found: States, today: States) -> Answer:
    share = found.passing / found.examined
    sentence = _(
        "Of {states} ways in which the parts might act on themselves, "
        "{passing} pass the study's test, and {stable} are fully stable.",
        states=number(found.examined),
        passing=number(found.passing),
        stable=number(found.stable),
    )
    measures = [
        against_today(_("Pass the study's test"), percent(share, 2), share, today.passing / today.examined),
        Measure(_("Fully stable"), number(found.stable)),
    ]
    return Answer(sentence, measures, [], [worded(note) for note in found.notes])
