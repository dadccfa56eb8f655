"""A study's findings beside Baraza's."""

from collections.abc import Sequence
from html import escape

from baraza.engine.findings import Finding
from baraza.figures.kit import Html, note
from baraza.language import Namer, _, worded


def findings_html(findings: Sequence[Finding], name: Namer) -> Html:
    def card(each: Finding) -> Html:
        verdict = "✓ " + _("They agree") if each.agrees else "✗ " + _("They differ")
        sides = "".join(
            f"<div><dt>{escape(who)}</dt><dd>{escape(worded(figure, name))}</dd></div>"
            for who, figure in ((_("The study"), each.printed), ("Baraza", each.ours))
        )
        why = note(worded(each.note, name)) if each.note else ""
        mark = f'<b class="{"up" if each.agrees else "down"}">{escape(verdict)}</b>'
        return f'<li class="box">{mark}<p>{escape(worded(each.topic, name))}</p><dl>{sides}</dl>{why}</li>'

    count = _("They agree on {count} of {total}.", count=sum(each.agrees for each in findings), total=len(findings))
    return f'<p>{escape(count)}</p><ul class="findings">{"".join(map(card, findings))}</ul>'
