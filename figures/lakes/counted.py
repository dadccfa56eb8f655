"""Counted beside modelled, lake by lake."""

from html import escape

import pandas as pd

from baraza.engine.lakes.studies.own_lakes import NEARLY_ALL
from baraza.figures import kit
from baraza.figures.answer import rows_of
from baraza.figures.lakes import words
from baraza.language import _, number, percent


def _taken(share: float, is_guarded: bool) -> tuple[str, str]:
    """Return a lake's harvest rate, and a remark on it.

    An open lake's rate is fitted, and no catch on record. Near the top the fit cannot tell rates apart.
    """
    if is_guarded:
        return percent(share), ""
    shown = _("over {share}", share=percent(NEARLY_ALL)) if share > NEARLY_ALL else percent(share)
    return shown, _("the model's guess")


def beside_html(lakes: pd.DataFrame) -> kit.Html:
    """Return the table of each lake's last count beside the model's figures, with the misfits marked."""
    sources = words.source_names() | {"area": _("its area"), "guess": _("our guess")}
    heads = [_("Lake"), _("Last count"), _("Model, in five years"), _("Could hold"), _("Taken a year")]
    rows = []
    for lake in rows_of(lakes):
        warning = "⚠ " if lake["off"] else ""
        cells = [
            (lake["lake"], words.status_names()[lake["protected"]]),
            (number(lake["counted"]), ""),
            (warning + number(lake["modelled"]), words.between(lake["modelled_low"], lake["modelled_high"])),
            (words.between(lake["capacity_low"], lake["capacity_high"]), sources[lake["capacity_source"]]),
            _taken(lake["taken"], lake["protected"]),
        ]
        shown = "".join(
            f"<td><b>{escape(main)}</b><br><small>{escape(small)}&nbsp;</small></td>" for main, small in cells
        )
        marked = " class=down" if lake["off"] else ""
        rows.append(f"<tr{marked}>{shown}</tr>")
    return kit.table(heads, rows)
