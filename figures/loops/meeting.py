"""Drawings for a meeting. They give directions, so nothing here has a size, a year or a rank."""

from collections.abc import Callable

from baraza.engine.loops import Digraph
from baraza.engine.loops.editing import differences
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.scenario import Scenario
from baraza.figures.answer import TONES, Line
from baraza.figures.loops import words
from baraza.figures.loops.drawing import drawing_svg
from baraza.figures.loops.summary import changes_in
from baraza.figures.meeting.brief import CHECKED_YEARS, Brief, Cell, Expected, Present, Stakes
from baraza.figures.pictures import guess, picture_html
from baraza.language import NOTHING, _, capital, ngettext, number, worded

Evaluate = Callable[[Digraph, Scenario], Outcome]
MOST_LISTED = 12  # parts, in a table


def _picture(drawn: Digraph, name: str) -> str:
    return guess(next((x.label or x.name for x in drawn.variables if x.name == name), ""), "part")


def _name(model: Digraph, scenario: Scenario) -> str:
    drawn = scenario.drawn(model)
    measures, edits = words.measure_labels(drawn), len(list(differences(model, drawn)))
    parts = [words.push_words(scenario.pushes, words.labels_of(drawn)), *(measures[x] for x in scenario.measures)]
    if edits == 1:
        parts += changes_in(model, scenario)[-1:]
    elif edits:
        parts.append(ngettext("{count} link redrawn", "{count} links redrawn", edits))
    return capital(", ".join(filter(None, parts))) or _("The drawing as it was opened.").rstrip(".")


def brief(model: Digraph, scenario: Scenario, evaluate: Evaluate) -> Brief:
    drawn, outcome = scenario.drawn(model), evaluate(model, scenario)
    labels, share = words.labels_of(drawn), outcome.draws.share_stable
    answer = words.answer(labels, scenario.pushes, outcome)
    marks = words.marks(outcome.responses, scenario.pushes)
    settling = answer.measures[-1]
    way = TONES[settling.direction]
    moving = sorted(marks, key=lambda x: (x not in scenario.goal, x in scenario.pushes, marks[x]["tone"] == "unclear"))
    return Brief(
        _name(model, scenario),
        words.lines(labels, scenario.pushes, outcome) if scenario.pushes else [Line("plain", _("Nothing is pushed"))],
        [
            Cell(_("What is pushed"), words.push_words(scenario.pushes, labels) or NOTHING),
            Cell(settling.label, settling.value, way, (share,) * 3, top=1),
        ],
        capital(_("in the long run")),
        _("A direction, and in how many of 10 tries. Never a size."),
        [*map(worded, drawn.caveats), *answer.caveats],
        picture_html(_picture(drawn, next(iter(scenario.pushes), ""))),
        lambda x: [Cell(labels[x], marks[x]["briefly"], marks[x]["tone"])] if x in marks else [],
        featured=moving,
    )


def stakes(model: Digraph) -> Stakes:
    pictures = {name: _picture(model, name) for name in model.names}
    return Stakes(_("Which part matters most to you?"), words.labels_of(model), pictures)


def present(model: Digraph, today: Scenario, evaluate: Evaluate) -> Present:
    if not model.variables:
        return Present([("part", _("A blank page"), _("Name the parts of your system, then draw what affects what."))])
    links = sum(link.cause != link.effect for link in model.links)
    key = _("An arrow raises, and a circle lowers.")
    facts = [("part", _("Parts"), number(len(model.variables))), ("line", _("Links"), f"{number(links)}. {key}")]
    return Present(facts, drawing_svg(model))


def expected(model: Digraph, scenario: Scenario, evaluate: Evaluate) -> Expected:
    labels, responses = words.labels_of(scenario.drawn(model)), evaluate(model, scenario).responses
    marks = words.marks(responses, scenario.pushes)
    clear = [name for name, mark in marks.items() if mark["tone"] in ("up", "down")][:MOST_LISTED]
    rows = {labels[name]: [NOTHING, *[marks[name]["briefly"]] * len(CHECKED_YEARS)] for name in clear}
    return Expected(rows, _("Loops gives the direction in the long run, and not the year. Early years may differ."))
