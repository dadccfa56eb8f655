"""Drawings for a meeting. They give directions, so nothing here has a size, a year or a rank."""

from collections.abc import Callable

from baraza.engine.loops import Digraph
from baraza.engine.loops.editing import differences
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.renaming import part_names
from baraza.engine.loops.scenario import Scenario
from baraza.figures.answer import TONES, Line
from baraza.figures.loops import words
from baraza.figures.loops.drawing import drawing_svg
from baraza.figures.loops.summary import edits_in, map_title, measures_in
from baraza.figures.meeting.brief import Cell, Present, ProposalSummary, Stakes
from baraza.figures.pictures import guess, picture_html
from baraza.language import NOTHING, _, capital, ngettext, number, worded

Evaluate = Callable[[Digraph, Scenario], Outcome]


def _picture(drawn: Digraph, name: str) -> str:
    labels = {part.name: part.label or part.name for part in drawn.variables}
    return guess(labels.get(name, ""), "part")


def _name(model: Digraph, scenario: Scenario) -> str:
    """Return a proposal's name, made from its pushes, its measures and its edits to the drawing."""
    drawn = scenario.drawn(model)
    parts = [words.push_words(scenario.pushes, words.labels_of(drawn)), *measures_in(model, scenario)]
    edits = edits_in(model, drawn)
    redrawn = len(differences(model, drawn))
    if not model.variables:
        parts.insert(0, map_title(drawn))
    elif redrawn > 1:
        parts.append(ngettext("{count} link redrawn", "{count} links redrawn", redrawn))
    else:
        parts += edits[:1]
    return capital(", ".join(filter(None, parts))) or _("The drawing as it was opened.").rstrip(".")


def _caveats(drawn: Digraph, scenario: Scenario, outcome: Outcome) -> list[str]:
    """Return the cautions on a drawing and its answer.

    The wall has room for a few words only, so an assumption is first said in short.
    """
    said = [worded(caveat) for caveat in drawn.caveats]
    if outcome.draws.assumptions:
        said.append(words.assumption_in_short())
    return [*said, *words.answer(words.labels_of(drawn), scenario.pushes, outcome).caveats]


def brief(model: Digraph, scenario: Scenario, evaluate: Evaluate) -> ProposalSummary:
    """A proposal as the wall and the ballot show it."""
    drawn = scenario.drawn(model)
    when = capital(_("in the long run"))
    basis = _("A direction, and in how many of 10 tries. Never a size.")
    if not drawn.variables:
        return ProposalSummary(_("A blank page"), [Line("plain", _("A blank page"))], when=when, basis=basis)
    outcome = evaluate(model, scenario)
    labels = words.labels_of(drawn)
    share = outcome.draws.share_stable
    marks = words.marks(outcome.responses, scenario.pushes)
    settling = words.settling(outcome)
    way = TONES[settling.direction]
    own_names = part_names(model, drawn)
    rooms_names = part_names(drawn, model)

    def prominence(name: str) -> tuple[bool, ...]:
        """The goal's parts come first, then those that are not pushed, and a clear answer before an unclear one."""
        return name not in scenario.goal, name in scenario.pushes, marks[name]["tone"] == "unclear"

    def cells_of(part: str) -> list[Cell]:
        """A person's stake has the room's name for the part."""
        name = own_names.get(part, part)
        if name not in marks:
            return []
        return [Cell(labels[name], marks[name]["briefly"], marks[name]["tone"])]

    return ProposalSummary(
        _name(model, scenario),
        words.lines(labels, outcome) if scenario.pushes else [Line("plain", _("Nothing is pushed"))],
        [
            Cell(_("What is pushed"), words.push_words(scenario.pushes, labels) or NOTHING),
            Cell(settling.label, settling.value, way, (share,) * 3, top=1),
        ],
        when,
        basis,
        _caveats(drawn, scenario, outcome),
        picture_html(_picture(drawn, next(iter(scenario.pushes), ""))),
        cells_of,
        featured=[rooms_names.get(name, name) for name in sorted(marks, key=prominence)],
    )


def stakes(model: Digraph) -> Stakes:
    pictures = {name: _picture(model, name) for name in model.names}
    return Stakes(_("Which part matters most to you?"), words.labels_of(model), pictures)


def present(model: Digraph, today: Scenario, evaluate: Evaluate) -> Present:
    """Return the meeting's Today stage: the drawing, with its numbers of parts and links."""
    if not model.variables:
        return Present([("part", _("A blank page"), _("Name the parts of your system, then draw what affects what."))])
    links = sum(link.cause != link.effect for link in model.links)
    key = _("An arrow raises, and a circle lowers.")
    facts = [("part", _("Parts"), number(len(model.variables))), ("line", _("Links"), f"{number(links)}. {key}")]
    return Present(facts, drawing_svg(model))
