"""The request on paper, for the assembly and the agency."""

import math
from collections.abc import Sequence
from datetime import date
from html import escape
from importlib.resources import files

from babel.dates import format_date

from baraza import __version__, language
from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.quota import Request
from baraza.figures import kit
from baraza.figures.answer import caveats_html, list_html, rows_of
from baraza.figures.headings import headings
from baraza.figures.lakes import quota, words
from baraza.language import _, namer, number, rounded, worded

STYLE = """
@page { size: A4; margin: 13mm; }
html { font: 10pt/1.3 sans-serif; color: #1c1c28; print-color-adjust: exact; }
body { max-width: 182mm; margin: 1rem auto; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; margin: 0; } h2 { font-size: 1.1rem; margin: .7rem 0 .2rem; break-after: avoid; }
p { margin: .3rem 0; } .asked { font-size: 1.3rem; font-weight: 700; } .small { font-size: .88rem; }
.beside { display: grid; grid-template-columns: 1.5fr 1fr; gap: 5mm; align-items: center; break-inside: avoid; }
.beside tr + tr > * { white-space: nowrap; }
.signatures { display: flex; gap: 8mm; margin-top: 13mm; break-inside: avoid; }
.signatures span { flex: 1; border-top: 1px solid; }
"""


def _lakes_html(request: Request) -> str:
    def row(name: str, use: str, figures: Sequence[float], marked: str = "") -> str:
        cells = "".join(f"<td>{number(figure)}</td>" for figure in figures)
        return f'<tr{marked}><th scope="row">{escape(name)}</th><td>{escape(use)}</td>{cells}</tr>'

    lakes, uses = request.lakes, words.use_names()
    rows = [row(lake["lake"], uses[lake["use"]], [*lake.values()][2:]) for lake in rows_of(lakes)]
    total = row(_("All lakes together"), "", lakes.iloc[:, 2:].sum(min_count=1).tolist(), " class=chosen")
    return kit.table([headings()[column] for column in lakes], [*rows, total])


def _worth(riverscape: Riverscape, request: Request) -> str:
    option, households = request.option, riverscape.sales.households
    said = [_("That is about {kg} kg.", kg=rounded(option.kilos, 3))]
    if not math.isnan(option.income):
        said.append(_("Income after costs: {money}.", money=quota.money(riverscape, option.income)))
        if households:
            each = quota.money(riverscape, option.income / households)
            said.append(_("For each of {count} households: {money}.", count=number(households), money=each))
    return " ".join(said)


def request_html(riverscape: Riverscape, scenario: Scenario, request: Request) -> str:
    futures, code = request.futures, language.current()
    title = _("Quota request: {place}", place=namer(riverscape)(riverscape.name))
    made = [
        _("On the counts of {year}.", year=futures.series.years[-1]),
        format_date(date.today(), "long", code) + ".",
        _("Made with Baraza {version}. These are a model's results, and not a forecast.", version=__version__),
        *([_("The translation was made by a language model.")] if code != "en" else []),
    ]
    check = _("Check with the agency that this ceiling, and the count that it applies to, hold for you.")
    signatures = "".join(
        f"<span>{escape(x)}</span>" for x in (_("Place and date"), _("For the community"), _("For the counters"))
    )
    body = [
        f'<h1>{escape(title)}</h1><p class="small">{escape(" ".join(made))}</p>',
        caveats_html([worded(caveat) for caveat in riverscape.caveats]),
        f'<p class="asked">{escape(quota.choices(request)[0])}</p><p>{escape(_worth(riverscape, request))}</p>',
        f"<p>{escape(quota.ceiling_sentence(scenario, futures))} <b>{escape(check)}</b></p>{_lakes_html(request)}",
        f"<h2>{escape(_('Will the stock bear it?'))}</h2><p><b>{escape(quota.risk_sentence(request))}</b></p>",
        f'<div class="beside">{quota.shares_html(riverscape, scenario, request, False)}{quota.band_svg(request)}</div>',
        f'<p class="small">★ {escape(quota.suggestion(scenario, futures))}</p>',
        f"<h2>{escape(_('How sure is this?'))}</h2>",
        caveats_html(words.with_stress([x for x in request.caveats if x not in riverscape.caveats], scenario)),
        f'<div class="small">{list_html(quota.certainty(riverscape, request))}</div>',
        f'<div class="signatures">{signatures}</div>',
    ]
    style = (files("baraza.figures") / "answer.css").read_text("utf-8") + STYLE
    return (
        f'<!doctype html><html lang="{code}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{style}</style></head><body>{''.join(body)}</body></html>"
    )
