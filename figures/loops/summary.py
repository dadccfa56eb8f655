"""Drawings for the wall and the report."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from baraza.engine.loops import Digraph
from baraza.engine.loops.editing import differences
from baraza.engine.loops.examples import blank
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.merging import Merged
from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.scenario import Scenario
from baraza.figures.loops import together, words
from baraza.figures.loops.drawing import drawing_svg
from baraza.figures.summary import Consensus, Summary, Voices
from baraza.language import _, capital, joined, number, worded

MOST_LINES = 8


def changes_in(model: Digraph, scenario: Scenario, added: bool = True) -> list[str]:
    drawn = scenario.drawn(model)
    labels, measures = words.labels_of(model) | words.labels_of(drawn), words.measure_labels(drawn)
    edits = [
        words.difference_sentence(old, new, labels)
        for old, new in differences(model, drawn)
        if old or not new or (added and (new.sign or new.cause != new.effect))
    ]
    return [measures[name] for name in scenario.measures] + edits


def summarise(model: Digraph, scenario: Scenario, evaluate: Callable[[Digraph, Scenario], Outcome]) -> Summary:
    drawn, outcome = scenario.drawn(model), evaluate(model, scenario)
    labels, changes = words.labels_of(drawn), changes_in(model, scenario)
    marks = words.marks(outcome.responses, scenario.pushes)
    up, down = ([labels[name] for name, mark in marks.items() if mark["tone"] == tone] for tone in ("up", "down"))
    rest = [_("… and {count} more.", count=len(changes) - MOST_LINES)] * (len(changes) > MOST_LINES)
    pushed = words.push_words(scenario.pushes, labels)
    return Summary(
        changes[:MOST_LINES] + rest or [capital(pushed) or _("The drawing as it was opened.")],
        replace(
            answer := words.answer(labels, scenario.pushes, outcome),
            caveats=[*map(worded, drawn.caveats), *answer.caveats],
        ),
        [joined(up, len(up))] if up else [],
        [joined(down, len(down))] if down else [],
        [_("Draws") + f": {number(scenario.draws)}", _("Seed") + f": {scenario.seed}"],
        lambda: [drawing_svg(drawn, marks)],
        lambda: {"links": link_table(drawn)} | ({"responses": pd.DataFrame(outcome.responses)} if marks else {}),
        _("An arrow raises, and a circle lowers. A mark says in how many of 10 tries a part rises or falls."),
    )


def consensus(model: Digraph, scenarios: Sequence[Scenario], voices: Voices) -> Consensus:
    """Where people drew, their maps as one. The room's own links are left unsaid, unless they are disputed."""
    changes = Counter(line for x in scenarios for line in dict.fromkeys(changes_in(model, x, added=False)))
    for each in scenarios:
        labels = words.labels_of(each.drawn(model))
        changes.update(capital(words.push_words({name: way}, labels)) for name, way in each.pushes.items())
    lines = [
        _("{count} of {total}", count=count, total=len(scenarios)) + f": {x}"
        for x, count in changes.most_common(MOST_LINES)
    ]
    if all(scenario.drawn(model).structure == model.structure for scenario in scenarios):
        return Consensus(lines or [_("Nobody changed the drawing.")])
    merged = Merged([scenario.drawn(model) for scenario in scenarios], voices.same, voices.groups)
    whole = merged.model(merged.least_that_fits)
    whole = whole.replace(name=_("Our drawing"), example=False) if whole.name == blank().name else whole
    sections = together.findings(merged, frozenset(model.by_ends))
    return Consensus(lines, sections=sections, picture=drawing_svg(whole), twins=merged.twins, model=whole)
