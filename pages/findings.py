"""“The study and Baraza”, a part of each tool's Analyse view."""

from collections.abc import Sequence

from baraza.engine.findings import Finding, table_of
from baraza.figures.findings import findings_html
from baraza.language import Namer, _, worded
from baraza.pages import live, tables, widgets


def show(findings: Sequence[Finding], name: Namer, example: str, is_open: bool, notes: Sequence[str]) -> None:
    """`is_open` if they were worked out on the model in hand, and not on the untouched example."""
    said = _("Baraza's figures are worked out now, on “{example}”. Nothing is tuned to agree.", example=example)
    widgets.note(" ".join([said, *([] if is_open else [_("They say nothing about your own model.")]), *notes]))
    live.show("findings", findings_html(findings, name))
    table = table_of(findings).map(lambda cell: cell if cell is None or isinstance(cell, bool) else worded(cell, name))
    tables.download("study-and-baraza", lambda: {"findings": table}, notes)
