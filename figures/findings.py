"""A study's findings beside Baraza's."""

from collections.abc import Sequence
from html import escape

from baraza.engine.errors import Message
from baraza.engine.findings import Finding
from baraza.figures.kit import Html, note
from baraza.language import Namer, _, worded


def _side(who: str, figure: Message, name: Namer) -> Html:
    """Return one half of a card: the study's figure, or Baraza's."""
    return f"<div><dt>{escape(who)}</dt><dd>{escape(worded(figure, name))}</dd></div>"


def _card(finding: Finding, name: Namer) -> Html:
    """Return one finding: whether the two agree, its topic, both figures, and any note."""
    if finding.agrees:
        tone = "up"
        verdict = "✓ " + _("They agree")
    else:
        tone = "down"
        verdict = "✗ " + _("They differ")
    mark = f'<b class="{tone}">{escape(verdict)}</b>'
    topic = f"<p>{escape(worded(finding.topic, name))}</p>"
    sides = _side(_("The study"), finding.printed, name) + _side("Baraza", finding.ours, name)
    why = note(worded(finding.note, name)) if finding.note else ""
    return f'<li class="box">{mark}{topic}<dl>{sides}</dl>{why}</li>'


def findings_html(findings: Sequence[Finding], name: Namer) -> Html:
    """Return how many findings agree, and a card for each. `name` gives the model's names in the reader's language."""
    agreeing = sum(finding.agrees for finding in findings)
    count = _("They agree on {count} of {total}.", count=agreeing, total=len(findings))
    cards = "".join(_card(finding, name) for finding in findings)
    return f'<p>{escape(count)}</p><ul class="findings">{cards}</ul>'
