"""What opening a file would change, in words."""

from baraza.engine.loops import Digraph
from baraza.engine.loops.renaming import measure_names, part_names, under_new_names, with_names_of
from baraza.engine.loops.scenario import Scenario, redrawn
from baraza.figures.loops import words
from baraza.figures.loops.summary import edits_in
from baraza.language import _, joined, ngettext

MOST_EDITS = 12
MOST_NAMES = 8


def changes(before: Digraph, scenario: Scenario, after: Digraph) -> list[str]:
    """What people decided and would lose comes first, and is never cut short. Then come the links."""
    edits = edits_in(before, after)
    if len(edits) > MOST_EDITS:
        edits = [*edits[:MOST_EDITS], _("… and {count} more.", count=len(edits) - MOST_EDITS)]
    return [*_choices_lost(before, scenario, after), *_measures(before, after), *_details(before, after), *edits]


def _choices_lost(before: Digraph, scenario: Scenario, after: Digraph) -> list[str]:
    """Return lines on the parts, pushes, goals and observations that the new drawing, `after`, would take away."""
    labels = words.labels_of(before)
    kept = part_names(before, after)
    gone = [label for name, label in labels.items() if name not in kept]
    pushes = [labels[name] for name in scenario.pushes if name not in kept]
    goal = [labels[name] for name in scenario.goal if name not in kept]
    lost = len(scenario.observations) - len(redrawn(scenario, after, before).observations)
    lines = []
    if gone:
        lines.append(_("Parts that are removed: {names}", names=joined(gone, MOST_NAMES)))
    if pushes:
        lines.append(_("No longer pushed: {names}", names=joined(pushes, len(pushes))))
    if goal:
        lines.append(_("No longer in the goal: {names}", names=joined(goal, len(goal))))
    if lost:
        lines.append(ngettext("{count} observation is removed", "{count} observations are removed", lost))
    return lines


def _measures(before: Digraph, after: Digraph) -> list[str]:
    """Return a line for each management measure that is removed, changed or added."""
    names = measure_names(before, after)
    parts = part_names(before, after)
    fixes_after = {measure.name: dict(measure.fixes) for measure in after.measures}
    labels = words.measure_labels(before)
    lines = []
    for measure in before.measures:
        if measure.name not in names:
            lines.append(_("Measure removed: {name}", name=labels[measure.name]))
        elif under_new_names(measure.fixes, parts) != fixes_after[names[measure.name]]:
            lines.append(_("Measure changed: {name}", name=labels[measure.name]))
    for name, label in words.measure_labels(after).items():
        if name not in names.values():
            lines.append(_("Measure added: {name}", name=label))
    return lines


def _details(before: Digraph, after: Digraph) -> list[str]:
    """Return lines on the changes to notes, labels and layout, in the parts and links that both drawings have."""
    before = with_names_of(before, after)
    parts = {part.name: part for part in after.variables}
    pairs = [(old, parts[old.name]) for old in before.variables if old.name in parts]
    links = [(old, after.by_ends[ends]) for ends, old in before.by_ends.items() if ends in after.by_ends]
    lines = []
    notes = sum(old.note != new.note for old, new in links)
    if notes:
        lines.append(ngettext("The note on {count} link changes", "The notes on {count} links change", notes))
    if any(old.label != new.label for old, new in pairs):
        lines.append(_("The parts' longer names change"))
    if any((old.x, old.y, old.hidden) != (new.x, new.y, new.hidden) for old, new in pairs):
        lines.append(_("The layout changes"))
    return lines
