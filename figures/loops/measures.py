"""The study's test of each measure: the share of states that pass, ours beside the printed one."""

from collections.abc import Mapping
from html import escape

import numpy as np

from baraza.engine.loops import Digraph, choapa
from baraza.engine.loops.examples import ZONES, printed_table
from baraza.engine.loops.studies.state_space import States
from baraza.figures import kit
from baraza.figures.loops import words
from baraza.language import _, joined, percent

StatesByMeasures = Mapping[tuple[str, ...], States]


def zone_of(drawn: Digraph) -> str | None:
    """Return the zone of the Choapa that this drawing is, as long as its links are the printed ones."""
    return next((zone for zone in ZONES if choapa(zone).structure == drawn.structure), None)


def shares_html(drawn: Digraph, by_measures: StatesByMeasures, taken: tuple[str, ...]) -> kit.Html:
    """A table of the share that passes: with no measure, with each single one, and with those `taken`."""
    labels = words.measure_labels(drawn)
    zone = zone_of(drawn)
    headings = [_("States that pass"), "Baraza"]
    printed = None
    if zone:
        headings.append(_("The study"))
        printed = printed_table(zone).set_index("measures")["share"]
    rows = []
    opposed = []
    for measures, states in by_measures.items():
        is_taken = set(measures) == set(taken)
        if len(measures) > 1 and not is_taken:
            continue
        title = joined([labels[name] for name in measures]) or _("No measure")
        cells = [percent(states.share, 2)]
        if printed is not None:
            printed_share = printed["+".join(measures)]
            cells.append(percent(printed_share, 2))
            if np.sign(states.share - by_measures[()].share) != np.sign(printed_share - printed[""]):
                opposed.append(title)
        rows.append(kit.table_row(title, *cells, chosen=is_taken))
    notes = [_("The study ranks measures by the share of states that pass its test. More is better.")]
    if opposed:
        notes.append(_("Baraza and the study point different ways for: {measures}.", measures=joined(opposed)))
    if not any(states.stable for states in by_measures.values()):
        notes.append(_("None of those states is fully stable."))
    return kit.table(headings, rows) + kit.note(" ".join(notes))


def _sign_names() -> dict[str, str]:
    return {"negative": _("Holds itself back"), "zero": _("Neither"), "positive": _("Feeds itself")}


def _self_effect_cell(states: States, part: int) -> str:
    """A bar that is split by the three signs' shares, with a star if the part is sensitive."""
    row = states.shares.iloc[part]
    if row["fixed"]:
        return f"<td>{escape(_('fixed'))}</td>"
    if not states.passing:
        return "<td>–</td>"
    signs = _sign_names()
    said = escape("; ".join(f"{name} {percent(row[sign])}" for sign, name in signs.items()))
    bars = "".join(f'<i class="{sign}" style="flex:{row[sign]:.3f}"></i>' for sign in signs)
    star = "★" if row["sensitive"] else ""
    return f'<td><span class="split" role="img" title="{said}" aria-label="{said}">{bars}<b>{star}</b></span></td>'


def self_effects_html(by_measures: StatesByMeasures, labels: Mapping[str, str]) -> kit.Html:
    """The study's Fig. 4: a column for each set of measures, and in each cell the three signs' shares."""
    rows = []
    for part, label in enumerate(labels.values()):
        cells = "".join(_self_effect_cell(states, part) for states in by_measures.values())
        rows.append(f"<tr><th scope=row>{escape(label)}</th>{cells}</tr>")
    headings = ["+".join(measures) or _("None") for measures in by_measures]
    table = kit.table(["", *headings], rows)
    key = "".join(
        f'<span class="split"><i class="{sign}"></i></span>{escape(name)}' for sign, name in _sign_names().items()
    )
    return f'<div class="sideways">{table}</div><p class="splits">{key}</p>'
