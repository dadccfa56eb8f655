"""The request on paper, for the assembly and the agency. It stands alone, and says nothing of screens."""

import math
from collections.abc import Sequence
from datetime import date
from html import escape
from importlib.resources import files

from baraza import __version__, language
from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.quota import Request
from baraza.figures import kit
from baraza.figures.answer import caveats_html, list_html, rows_of
from baraza.figures.headings import headings
from baraza.figures.lakes import quota, words
from baraza.figures.lakes.quota_band import band_svg
from baraza.language import _, namer, number, rounded, worded

BLANK = "_" * 24  # to be filled in by hand
STYLE = """
@page { size: A4; margin: 13mm; }
html { font: 10pt/1.3 sans-serif; color: #1c1c28; print-color-adjust: exact; }
body { max-width: 182mm; margin: 1rem auto; overflow-wrap: anywhere; }
@media print { html { font-size: 8.5pt; } body { margin: 0 auto; } .figures :is(td, th) { padding-block: 2px; } }
h1 { font-size: 1.6rem; margin: 0; } h2 { font-size: 1.1rem; margin: .7rem 0 .2rem; break-after: avoid; }
p { margin: .3rem 0; } .asked { font-size: 1.3rem; font-weight: 700; } .small { font-size: .88rem; }
.objection { border: 2px solid #ad4600; padding: .3rem .6rem; font-size: 1.1rem; font-weight: 700; }
.beside { display: grid; grid-template-columns: 1.5fr 1fr; gap: 5mm; align-items: center; break-inside: avoid; }
.beside tr + tr > *, .beside th:first-child { white-space: nowrap; }
.signatures { display: flex; gap: 8mm; margin-top: 12mm; break-inside: avoid; break-before: avoid; }
.signatures span { flex: 1; border-top: 1px solid; }
"""


def _paragraph(text: str, kind: str = "") -> kit.Html:
    return f'<p class="{kind}">{escape(text)}</p>'


def _dated_headings(request: Request) -> dict[str, str]:
    """Return the headings of the columns of figures, each with its year."""
    futures = request.futures
    counted = futures.series.years[-1]
    fished = futures.last_fished_year
    years = {"juveniles": counted, "adults": counted, "last_quota": fished, "last_catch": fished}
    if request.can_be_filed:
        years["request"] = futures.year
    names = headings()
    return {column: f"{names[column]} ({year})" if year else names[column] for column, year in years.items()}


def _lake_row(name: str, use: str, figures: Sequence[float], marked: str = "") -> kit.Html:
    cells = "".join(f"<td>{number(figure)}</td>" for figure in figures)
    return f'<tr{marked}><th scope="row">{escape(name)}</th><td>{escape(use)}</td>{cells}</tr>'


def _lakes_html(request: Request) -> kit.Html:
    columns = _dated_headings(request)
    uses = words.use_names()
    rows = []
    for lake in rows_of(request.lakes):
        rows.append(_lake_row(lake["lake"], uses[lake["use"]], [lake[column] for column in columns]))
    totals = request.lakes[list(columns)].sum(min_count=1).tolist()
    rows.append(_lake_row(_("All lakes together"), "", totals, " class=chosen"))
    return kit.table([headings()["lake"], headings()["use"], *columns.values()], rows)


def _worth(riverscape: Riverscape, request: Request) -> str:
    """Return sentences on what the requested fish weigh and earn, in all and for each household."""
    option = request.option
    households = riverscape.sales.households
    said = [_("That is about {kg} kg.", kg=rounded(option.kilos, 3))]
    if not math.isnan(option.income):
        said.append(_("Income after costs: {money}.", money=quota.money(riverscape, option.income)))
        if households:
            each = quota.money(riverscape, quota.income_of(riverscape, option).amount)
            said.append(_("For each of {count} households: {money}.", count=number(households), money=each))
    return " ".join(said)


def _as_entered(value: float) -> str:
    """Write an amount, with cents only where it has any."""
    return number(value, 0 if round(value, 2).is_integer() else 2)


def _reckoning(riverscape: Riverscape, request: Request) -> str:
    """Write out the sum behind the income, so that it can be checked by hand."""
    sales = riverscape.sales
    option = request.option
    if sales.price_a_kg is None:
        return ""

    def money(amount: float) -> str:
        return f"{sales.currency} {_as_entered(float(amount))}".strip()

    return _(
        "Sales: {count} fish × {kg} kg × {price} a kg = {sold}. Costs: guarding {guarding}; counting {counting}; "
        "catching {catching}, at {cost} a fish.",
        count=number(option.request),
        kg=_as_entered(sales.kg_a_fish),
        price=money(sales.price_a_kg),
        sold=money(option.takings.sold),
        guarding=money(option.takings.guarding),
        counting=money(option.takings.counting),
        catching=money(option.takings.catching),
        cost=money(sales.cost_a_fish or 0),
    )


def _title(request: Request, place: str) -> str:
    if request.can_be_filed:
        return _("Quota request for {year}: {place}", year=request.futures.year, place=place)
    return _("No quota request for {year}: {place}", year=request.futures.year, place=place)


def _made(request: Request) -> str:
    """Return the page's imprint: the year of the counts, the date, and Baraza's version."""
    said = [
        _("On the counts of {year}.", year=request.futures.series.years[-1]),
        language.long_date(date.today()) + ".",
        _("Made with Baraza {version}. These are a model's results, and not a forecast.", version=__version__),
    ]
    if language.code() != "en":
        said.append(_("The translation was made by a language model."))
    return " ".join(said)


def _objections_html(request: Request) -> kit.Html:
    said = [worded(objection) for objection in request.objections]
    futures = request.futures
    if futures.fall and request.can_be_filed:
        said.append(_("Baraza suggested no quota, because of this fall. The share below is the group's own choice."))
    elif futures.fall:
        said.append(_("No quota is suggested."))
    elif futures.suggested is None:
        said.append(quota.suggestion(futures.scenario, futures))
    return _paragraph("⚠ " + " ".join(said), "objection") if said else ""


def _asked_html(riverscape: Riverscape, request: Request) -> kit.Html:
    if not request.can_be_filed:
        return ""
    html = _paragraph(quota.asked_sentence(request), "asked") + _paragraph(_worth(riverscape, request))
    reckoning = _reckoning(riverscape, request)
    return html + _paragraph(reckoning, "small") if reckoning else html


def _risk_html(riverscape: Riverscape, scenario: Scenario, request: Request) -> kit.Html:
    html = f"<h2>{escape(_('Will the stock bear it?'))}</h2>"
    if request.futures.fall:
        html += f"<p><b>{escape(quota.hopeful_model())}</b></p>"
    if request.can_be_filed:
        html += f"<p><b>{escape(quota.risk_sentence(request))}</b></p>"
    band = "" if request.above_ceiling else band_svg(request)  # it would be of a share that has no row
    html += f'<div class="beside">{quota.shares_html(riverscape, request, tappable=False)}{band}</div>'
    if request.futures.suggested is not None:
        html += _paragraph(quota.marked_suggestion(scenario, request.futures), "small")
    return html


def _doubts_html(riverscape: Riverscape, scenario: Scenario, request: Request) -> kit.Html:
    said_above = [*request.objections, *riverscape.caveats]
    caveats = words.with_stress([caveat for caveat in request.caveats if caveat not in said_above], scenario)
    certainty = list_html(quota.certainty(riverscape, request))
    together = caveats_html([" ".join(caveats)]) if caveats else ""
    heading = f"<h2>{escape(_('How sure is this?'))}</h2>"
    return f'{heading}{together}<div class="small">{certainty}</div>'


def _signatures_html() -> kit.Html:
    signers = (_("Place and date"), _("For the community"), _("For the counters"))
    lines = "".join(f"<span>{escape(signer)}</span>" for signer in signers)
    return f'<div class="signatures">{lines}</div>'


def request_html(riverscape: Riverscape, scenario: Scenario, request: Request, place: str | None = None) -> str:
    """Return the request as a whole HTML page.

    What cannot be filed, such as a share above the ceiling, asks for nothing and has no signatures.
    `place` is the name in the title, by default that of the lakes. An empty one leaves a line to write it on.
    """
    if place is None:
        place = namer(riverscape)(riverscape.name)
    title = _title(request, place or BLANK)
    check = _("The ceiling and the count that it applies to are as entered. Please check both against the rules.")
    body = [
        f"<h1>{escape(title)}</h1>",
        _objections_html(request),
        _paragraph(_made(request), "small"),
        caveats_html([worded(caveat) for caveat in riverscape.caveats]),
        _asked_html(riverscape, request),
        _paragraph(quota.ceiling_sentence(scenario, request.futures) + " " + check),
        _lakes_html(request),
        _risk_html(riverscape, scenario, request),
        _doubts_html(riverscape, scenario, request),
        _signatures_html() if request.can_be_filed else "",
    ]
    style = (files("baraza.figures") / "answer.css").read_text("utf-8") + STYLE
    return (
        f'<!doctype html><html lang="{language.code()}"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{escape(title)}</title><style>{style}</style></head><body>{''.join(body)}</body></html>"
    )
