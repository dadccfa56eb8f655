"""Next year's quota: the share, the lakes that it comes from, and the page to print."""

from html import escape

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.count_checks import falling
from baraza.engine.lakes.studies.quota import HEAVY, Request, fished_lakes
from baraza.figures import kit
from baraza.figures.answer import caveats_html, rows_of
from baraza.figures.lakes import quota
from baraza.figures.lakes.request_page import request_html
from baraza.language import _, number, worded
from baraza.pages import cache, live
from baraza.pages.serving import downloads
from baraza.pages.work import Work

LakeWork = Work[Riverscape, Scenario]


def _lakes(work: LakeWork, request: Request) -> kit.Html:
    rows = []
    for lake, fished in zip(rows_of(request.lakes), fished_lakes(work.model, work.scenario).tolist(), strict=True):
        if lake["adults"] > 0:
            name, facts = lake["lake"], {"count": number(lake["request"]), "adults": number(lake["adults"])}
            said = _("{count} of {adults} adults", **facts) if fished else _("{adults} adults", **facts)
            choices = (
                kit.button(label, ["fish", name, on], pressed=on == fished, name=f"{label}: {name}")
                for on, label in ((True, _("Fish it")), (False, _("Rest it")))
            )
            tone = "down" if lake["request"] > HEAVY * lake["adults"] else "plain"
            rows.append(
                kit.flat_row(
                    "fish" if fished else "water", name, kit.Result(tone, said), kit.buttons(*choices, kind="quiet")
                )
            )
    return f'<h2>{escape(_("From which lakes?"))}</h2><div class="rows">{"".join(rows)}</div>'


def show(work: LakeWork, head: kit.Html, asking: live.Handlers) -> None:
    model, scenario = work.model, work.scenario
    request: Request = cache.outcome(work.tool, model, scenario)
    futures = request.futures

    def fish(lake: str, on: bool) -> None:
        fished, chosen = fished_lakes(work.model, work.scenario), work.model.mask((lake,))
        work.change(fished=work.model.named(fished | chosen if on else fished & ~chosen))

    scale = kit.Scale(
        high=max(int(100 * scenario.rules.ceiling + 1e-9), 1), step=1, today=round(100 * futures.usual_share)
    )
    slider = kit.slider(_("Share of the count"), ["share"], round(100 * request.option.share), scale)
    page = downloads.address("request", lambda: request_html(model, scenario, request))
    said = "★ " + quota.suggestion(scenario, futures) + " " + quota.ceiling_sentence(scenario, futures)
    left = quota.shares_html(model, scenario, request) + slider + kit.note(said)
    if not request.impossible:
        left += kit.buttons(kit.download(_("The request, to print"), page, "quota-request.html"), kind="after")
    ours = [caveat for caveat in request.caveats if caveat not in futures.caveats]
    if futures.fit.widened:
        head += kit.notice("⚠ " + worded(falling(futures.series, futures.fit)[0]))
    others = [worded(caveat) for caveat in futures.caveats if caveat not in model.caveats][futures.fit.widened : 3]
    right = f'<div class="after">{quota.band_svg(request)}</div>{caveats_html(others)}{_lakes(work, request)}'
    right += "".join(kit.notice("⚠ " + worded(caveat)) for caveat in ours)
    handlers: live.Handlers = {"share": lambda value: work.change(share=value / 100), "fish": fish, **asking}
    live.show("request", f'{head}<div class="two"><div>{left}</div><div>{right}</div></div>', handlers)
