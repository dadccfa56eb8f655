"""Drawings for the wall and the report."""

from collections import Counter
from collections.abc import Callable, Sequence

from baraza.engine.loops import Digraph
from baraza.engine.loops.editing import differences
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.scenario import Scenario
from baraza.figures.loops import words
from baraza.figures.loops.drawing import drawing_svg
from baraza.figures.summary import Consensus, Summary
from baraza.language import _, joined, number

MOST_LINES = 8


def _changes(model: Digraph, scenario: Scenario) -> list[str]:
    drawn = scenario.drawn(model)
    labels, measures = words.labels_of(model) | words.labels_of(drawn), words.measure_labels(drawn)
    edits = [
        words.difference_sentence(old, new, labels)
        for old, new in differences(model, drawn)
        if old or not new or new.sign or new.cause != new.effect
    ]
    return [measures[name] for name in scenario.measures] + edits


def summarise(model: Digraph, scenario: Scenario, evaluate: Callable[[Digraph, Scenario], Outcome]) -> Summary:
    drawn, outcome = scenario.drawn(model), evaluate(model, scenario)
    labels, changes = words.labels_of(drawn), _changes(model, scenario)
    responses = outcome.responses  # a summary is kept for long, and must not keep the draws with it
    marks = {} if responses is None else words.marks(responses, scenario.pushes)
    up, down = ([labels[name] for name, mark in marks.items() if mark["tone"] == tone] for tone in ("up", "down"))
    rest = [_("… and {count} more.", count=len(changes) - MOST_LINES)] * (len(changes) > MOST_LINES)
    return Summary(
        changes[:MOST_LINES] + rest or [_("The drawing as it was opened.")],
        words.answer(labels, scenario.pushes, outcome),
        [joined(up)] if up else [],
        [joined(down)] if down else [],
        [_("Draws") + f": {number(scenario.draws)}", _("Seed") + f": {scenario.seed}"],
        lambda: [drawing_svg(drawn, marks)],
        lambda: {"links": link_table(drawn)} | ({} if responses is None else {"responses": responses}),
        _("An arrow raises, and a circle lowers. A mark says in how many of 10 tries a part rises or falls."),
    )


def consensus(model: Digraph, scenarios: Sequence[Scenario]) -> Consensus:
    """People type the same name in different cases, so those count as one."""
    changes = [change for scenario in scenarios for change in dict.fromkeys(_changes(model, scenario))]
    spelling = {change.casefold(): change for change in reversed(changes)}
    counts = Counter(map(str.casefold, changes)).most_common(MOST_LINES)
    lines = [
        _("{count} of {total}", count=count, total=len(scenarios)) + f": {spelling[change]}" for change, count in counts
    ]
    return Consensus(lines or [_("Nobody changed the drawing.")])
