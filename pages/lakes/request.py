"""Next year's quota: the share, the lakes that it comes from, and the page to print."""

from html import escape

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.quota import HEAVY, Request, fished_lakes
from baraza.figures import kit
from baraza.figures.answer import caveats_html, rows_of
from baraza.figures.lakes import quota
from baraza.figures.lakes.request_page import request_html
from baraza.language import _, namer, number, worded
from baraza.pages import cache, live
from baraza.pages.places import autosave
from baraza.pages.serving import downloads
from baraza.pages.tool_session import ToolSession

LakesSession = ToolSession[Riverscape, Scenario]
MOST_CAVEATS = 3  # beside the chart. The rest are under “Why?”


def _lakes(work: LakesSession, request: Request) -> kit.Html:
    """A share above the ceiling is not shared out."""
    rows = []
    for lake, fished in zip(rows_of(request.lakes), fished_lakes(work.model, work.scenario).tolist(), strict=True):
        if lake["adults"] > 0:
            name, facts = lake["lake"], {"count": number(lake["request"]), "adults": number(lake["adults"])}
            is_allotted = fished and not request.above_ceiling
            said = _("{count} of {adults} adults", **facts) if is_allotted else _("{adults} adults", **facts)
            choices = (
                kit.button(label, ["fish", name, on], pressed=on == fished, name=f"{label}: {name}")
                for on, label in ((True, _("Fish it")), (False, _("Rest it")))
            )
            tone = "down" if is_allotted and lake["request"] > HEAVY * lake["adults"] else "plain"
            rows.append(
                kit.flat_row(
                    "fish" if fished else "water", name, kit.Result(tone, said), kit.buttons(*choices, kind="quiet")
                )
            )
    return f'<h2>{escape(_("From which lakes?"))}</h2><div class="rows">{"".join(rows)}</div>'


def _place_name(work: LakesSession) -> str:
    """What people called their place, or else their lakes. Empty if both still have the names that Baraza gave."""
    if work.model.example:
        return namer(work.model)(work.model.name)
    unnamed = {"", "My place", _("My place"), "Our lakes", _("Our lakes")}
    names = [autosave.place_name() if work.place else "", work.model.name]
    return next((name for name in names if name not in unnamed), "")


def _printing(work: LakesSession, request: Request) -> kit.Html:
    """A share that cannot be requested is not printed. A sharp fall is, also where nothing is requested."""
    if not (request.can_be_filed or request.is_withheld):
        return ""
    model, scenario, place = work.model, work.scenario, _place_name(work)
    page = downloads.address("request", lambda: request_html(model, scenario, request, place))
    label = _("The request, to print") if request.can_be_filed else _("The counts, to print")
    html = kit.buttons(kit.download(label, page, "quota-request.html"), kind="after")
    if request.can_be_filed:
        html += kit.note(worded(request.futures.on_year))
    if not place:
        html += kit.note(_("To have your place's name on it, give the name in step 1 of Set up."))
    return html


def _shares(work: LakesSession, request: Request) -> kit.Html:
    futures, shown = request.futures, round(100 * request.option.share)
    scale = kit.Scale(high=max(futures.highest_percent, shown, 1), step=1, today=round(100 * futures.usual_share))
    said = [quota.marked_suggestion(work.scenario, futures), quota.ceiling_sentence(work.scenario, futures)]
    html = kit.note(quota.hopeful_model()) if futures.fall else ""
    # The table may gain a row while the slider is held, so the slider stands above it.
    html += kit.slider(_("Share of the count"), ["share"], shown, scale)
    html += quota.shares_html(work.model, request)
    return html + kit.note(" ".join(said)) + _printing(work, request)


def _counts(work: LakesSession, request: Request) -> kit.Html:
    said_elsewhere = [*request.objections, *work.model.caveats]
    caveats = [worded(caveat) for caveat in request.futures.caveats if caveat not in said_elsewhere]
    html = f'<div class="after">{quota.band_svg(request)}</div>{caveats_html(caveats[:MOST_CAVEATS])}'
    html += _lakes(work, request)
    if request.on_lakes and not request.above_ceiling:
        html += kit.notice("⚠ " + worded(request.on_lakes))
    return html


def show(work: LakesSession, head: kit.Html, asking: live.Handlers) -> None:
    request: Request = cache.outcome(work.tool, work.model, work.scenario)

    def choose(percentage: float) -> None:
        work.change(share=percentage / 100, follows_suggestion=False)

    def fish(lake: str, on: bool) -> None:
        fished, chosen = fished_lakes(work.model, work.scenario), work.model.mask((lake,))
        work.change(fished=work.model.named(fished | chosen if on else fished & ~chosen))

    if request.futures.fall:
        head += kit.notice("⚠ " + worded(request.futures.fall.message))
    both = f'<div class="two"><div>{_shares(work, request)}</div><div>{_counts(work, request)}</div></div>'
    live.show("request", head + both, {"share": choose, "fish": fish, **asking})
