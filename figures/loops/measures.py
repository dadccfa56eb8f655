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

Found = Mapping[tuple[str, ...], States]


def zone_of(drawn: Digraph) -> str | None:
    """As long as its links are the printed ones."""
    return next((zone for zone in ZONES if choapa(zone).structure == drawn.structure), None)


def shares_html(drawn: Digraph, found: Found, taken: tuple[str, ...]) -> kit.Html:
    labels, zone = words.measure_labels(drawn), zone_of(drawn)
    printed = printed_table(zone).set_index("measures")["share"] if zone else None
    rows, opposed = [], []
    for chosen, each in found.items():
        if len(chosen) > 1 and set(chosen) != set(taken):
            continue
        title, cells = joined([labels[name] for name in chosen]) or _("No measure"), [percent(each.share, 2)]
        if printed is not None:
            cells.append(percent(theirs := printed["+".join(chosen)], 2))
            opposed += [title] * bool(np.sign(each.share - found[()].share) != np.sign(theirs - printed[""]))
        rows.append(kit.table_row(title, *cells, chosen=set(chosen) == set(taken)))
    notes = [_("The study ranks measures by the share of states that pass its test. More is better.")]
    if opposed:
        notes.append(_("Baraza and the study point different ways for: {measures}.", measures=joined(opposed)))
    if not any(each.stable for each in found.values()):
        notes.append(_("None of those states is fully stable."))
    heads = [_("States that pass"), "Baraza", *([_("The study")] if zone else [])]
    return kit.table(heads, rows) + kit.note(" ".join(notes))


def self_effects_html(found: Found, labels: Mapping[str, str]) -> kit.Html:
    """The study's Fig. 4: a column for each set of measures, and in each cell the three signs' shares."""
    kinds = {"negative": _("Holds itself back"), "zero": _("Neither"), "positive": _("Feeds itself")}

    def cell(each: States, part: int) -> str:
        row = each.shares.iloc[part]
        if row["fixed"] or not each.passing:
            return f"<td>{escape(_('fixed')) if row['fixed'] else '–'}</td>"
        said = escape("; ".join(f"{name} {percent(row[kind])}" for kind, name in kinds.items()))
        bars = "".join(f'<i class="{kind}" style="flex:{row[kind]:.3f}"></i>' for kind in kinds)
        bars += f"<b>{'★' * int(row['sensitive'])}</b>"
        return f'<td><span class="split" role="img" title="{said}" aria-label="{said}">{bars}</span></td>'

    rows = [
        f"<tr><th scope=row>{escape(label)}</th>{''.join(cell(each, part) for each in found.values())}</tr>"
        for part, label in enumerate(labels.values())
    ]
    key = "".join(f'<span class="split"><i class="{kind}"></i></span>{escape(name)}' for kind, name in kinds.items())
    table = kit.table(["", *("+".join(chosen) or _("None") for chosen in found)], rows)
    return f'<div class="sideways">{table}</div><p class="splits">{key}</p>'
