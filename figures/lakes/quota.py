"""Next year's quota in words, and as a picture of the counts and the years ahead."""

import math
from html import escape

import numpy as np

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.quota import LOOKING_AHEAD, SHARES, Futures, Option, Request
from baraza.figures import kit
from baraza.figures.answer import Answer, Line, Measure, direction
from baraza.figures.charts import NEUTRAL, OPEN, PLAN, round_length, xml_text
from baraza.figures.lakes import words
from baraza.figures.lakes.maps.scene import path
from baraza.figures.lakes.words import between
from baraza.figures.lakes.years_ahead import ranges_are_ours
from baraza.language import NOTHING, _, joined, number, percent, rounded, worded

WIDTH, HEIGHT, LEFT, TOP, FOOT = 400, 240, 50, 62, 24
MOST_YEARS_DRAWN = 15


def tenths(risk: float, accepted: float = 1.0) -> str:
    """The model knows a risk no more finely, and can show neither that it is nil nor that it is certain."""
    count = math.floor(10 * risk + 0.5)
    if risk > accepted and count <= 10 * accepted:
        return _("over {count} of 10", count=count)
    return {0: _("under 1 of 10"), 10: _("over 9 of 10")}.get(count) or _("{count} of {total}", count=count, total=10)


def _amount(amount: float) -> str:
    return rounded(amount, 3) if abs(amount) >= 100 else number(amount)


def money(riverscape: Riverscape, amount: float) -> str:
    return NOTHING if math.isnan(amount) else f"{riverscape.sales.currency} {_amount(amount)}".strip()


def income_of(riverscape: Riverscape, option: Option) -> tuple[str, float]:
    """For each household, if their number is known."""
    households = riverscape.sales.households
    return (
        (_("For each household"), option.income / households)
        if households
        else (_("Income after costs"), option.income)
    )


def basis_names() -> dict[str, str]:
    return {
        "last": _("the last count of adults"),
        "previous": _("the count of adults before the last"),
        "mean": _("the mean of the last three counts of adults"),
    }


def lines(riverscape: Riverscape, scenario: Scenario, request: Request) -> list[Line]:
    option, amount = request.option, money(riverscape, income_of(riverscape, request.option)[1])
    if request.impossible:
        return [
            Line(
                "down",
                _("Request {count} fish ({share}):", count=number(option.request), share=percent(option.share)),
                worded(request.impossible),
            )
        ]
    if math.isnan(option.income):
        worth = _("about {kg} kg", kg=rounded(option.kilos, 3))
    else:
        worth = (
            _("{money} for each household, after costs") if riverscape.sales.households else _("{money} after costs")
        ).format(money=amount)
    return [
        Line(
            "plain",
            _("Request {count} fish ({share}):", count=number(option.request), share=percent(option.share)),
            worth,
        ),
        Line(
            "down" if option.risk > scenario.rules.accepted_risk else "plain",
            _("In {tenths} futures", tenths=tenths(option.risk, scenario.rules.accepted_risk)),
            _("the adults fall below half within {years} years", years=request.futures.outlook.years_ahead),
        ),
    ]


def risk_sentence(request: Request) -> str:
    return _(
        "If you take {count} fish ({share}) and keep to that share, in {tenths} futures the adults fall below half of "
        "today's within {years} years.",
        count=number(request.option.request),
        share=percent(request.option.share),
        tenths=tenths(request.option.risk, request.futures.scenario.rules.accepted_risk),
        years=request.futures.outlook.years_ahead,
    )


def suggestion(scenario: Scenario, futures: Futures) -> str:
    accepted = percent(scenario.rules.accepted_risk)
    if futures.fit.widened or not futures.ceiling:
        return _("These counts allow no share to be suggested.")
    if futures.option(futures.suggested).risk > scenario.rules.accepted_risk:
        return _("Even with no fishing, the risk is above the {accepted} that the group accepts.", accepted=accepted)
    return _(
        "Suggested: {share}, the most that keeps the risk within {accepted} and the request within the ceiling.",
        share=percent(futures.suggested),
        accepted=accepted,
    )


def ceiling_sentence(scenario: Scenario, futures: Futures) -> str:
    return _(
        "The legal ceiling is {count} fish: {share} of {basis}, which is {base}.",
        count=number(futures.ceiling),
        share=percent(scenario.rules.ceiling),
        basis=basis_names()[scenario.rules.basis],
        base=number(futures.base),
    )


def measures(riverscape: Riverscape, request: Request) -> list[Measure]:
    option, usual = request.option, request.futures.option(request.futures.usual_share)

    def beside_usual(label: str, shown: str, usually: str, gained: float, good_when: int = 1) -> Measure:
        way = 0 if shown == usually else direction(gained, 1e-9)
        said = _("at the usual share: {value}", value=usually) if way else _("as at the usual share")
        return Measure(label, shown, said, way, good_when)

    (label, income), usual_income = income_of(riverscape, option), income_of(riverscape, usual)[1]
    now, then = (each.adults[:, LOOKING_AHEAD] for each in (option, usual))
    found = [
        beside_usual(
            _("Fish to request"), number(option.request), number(usual.request), option.request - usual.request
        ),
        beside_usual(label, money(riverscape, income), money(riverscape, usual_income), income - usual_income),
        beside_usual(_("Adults in five years"), between(now[0], now[2]), between(then[0], then[2]), now[1] - then[1]),
        beside_usual(
            _("Risk of falling to half"), tenths(option.risk), tenths(usual.risk), option.risk - usual.risk, -1
        ),
    ]
    return [each for each in found if each.value != NOTHING]


def certainty(riverscape: Riverscape, request: Request) -> list[str]:
    futures, (low, _middle, high) = request.futures, request.option.next_count
    (slow, _rate, quick), (small, _capacity, large) = futures.fit.growth_range, futures.fit.capacity_range
    waits = _("The last count was fished already, so this request is taken only after next year's count.")
    weight = _(
        "Kilos and income assume that the whole quota is caught, at {kg} kg a fish.",
        kg=rounded(riverscape.sales.kg_a_fish),
    )
    return [
        _(
            "Each range holds 8 futures in 10. The count of {year} should be {range} adults.",
            range=between(low, high),
            year=futures.series.years[-1] + 1,
        ),
        *([waits] if futures.series.is_fished_since else []),
        *([worded(futures.test)] if futures.test else []),
        _(
            "The counts allow a growth rate from {slow} to {quick}, and room for {range} adults.",
            slow=rounded(slow, 2),
            quick=rounded(quick, 2),
            range=between(small, large),
        ),
        ranges_are_ours(futures.outlook),
        _("All lakes are taken as one stock, so the risk is the same whichever of them are fished."),
        weight,
    ]


def answer(riverscape: Riverscape, scenario: Scenario, request: Request) -> Answer:
    said = [suggestion(scenario, request.futures), ceiling_sentence(scenario, request.futures)]
    return Answer(
        risk_sentence(request),
        measures(riverscape, request),
        [*said, *certainty(riverscape, request)],
        words.with_stress(request.futures.caveats, scenario),
    )


def choices(request: Request) -> list[str]:
    lakes = request.lakes.loc[request.lakes["request"] > 0, "lake"].tolist()
    asked = _(
        "Request {count} fish ({share}).", count=number(request.option.request), share=percent(request.option.share)
    )
    warnings = ["⚠ " + worded(caveat) for caveat in request.caveats if caveat not in request.futures.caveats]
    return [asked, *([_("Take them from {lakes}.", lakes=joined(lakes, 12))] if lakes else []), *warnings]


def shares_html(riverscape: Riverscape, scenario: Scenario, request: Request, tappable: bool = True) -> kit.Html:
    """A row for each share. A tap is the action `share`, in percent."""
    futures, ceiling, rows = request.futures, scenario.rules.ceiling, []
    priced, label = not math.isnan(request.option.income), income_of(riverscape, request.option)[0]
    shares = {
        *(share for share in SHARES if share <= ceiling),
        math.floor(100 * ceiling + 1e-9) / 100,
        futures.suggested,
    }
    for option in map(futures.option, sorted(shares if tappable else shares | {request.option.share})):
        name, chosen = (
            percent(option.share) + " ★" * (option.share == futures.suggested),
            option.share == request.option.share,
        )
        first = kit.button(name, ["share", round(100 * option.share)], pressed=chosen) if tappable else escape(name)
        cells = [
            number(option.request),
            _amount(income_of(riverscape, option)[1]) if priced else rounded(option.kilos, 3),
            between(*option.adults[::2, LOOKING_AHEAD]),
        ]
        risky = option.risk > scenario.rules.accepted_risk
        shown = "".join(f"<td>{escape(x)}</td>" for x in cells)
        shown += (
            f"<td{' class=down' * risky}>{'⚠ ' * risky}{escape(tenths(option.risk, scenario.rules.accepted_risk))}</td>"
        )
        rows.append(f'<tr{" class=chosen" * chosen}><th scope="row">{first}</th>{shown}</tr>')
    unit = f" ({riverscape.sales.currency})" if riverscape.sales.currency else ""
    heads = [
        _("Share"),
        _("Fish"),
        label + unit if priced else "kg",
        _("Adults in five years"),
        _("Risk of falling to half"),
    ]
    return kit.table(heads, rows)


def band_svg(request: Request) -> str:
    """Counts as dots, and the years ahead as a band that holds 8 futures in 10."""
    series, (low, middle, high) = request.futures.series, request.option.adults
    years, adults, juveniles = (x[-MOST_YEARS_DRAWN:] for x in (series.years, series.adults, series.juveniles))
    filled = series.seen[-MOST_YEARS_DRAWN:] < 1
    ahead = years[-1] + np.arange(len(middle))
    # The scale stays still among the usual shares.
    most = max(np.nanmax(np.concatenate([adults, juveniles])), request.futures.option(SHARES[1]).adults.max(), *high, 1)
    step = round_length(most / 2.5)

    def at(year: object, fish: object) -> np.ndarray:
        x = LEFT + 6 + (np.asarray(year) - years[0]) / (ahead[-1] - years[0]) * (WIDTH - LEFT - 26)
        return np.column_stack(
            np.broadcast_arrays(x, HEIGHT - FOOT - np.minimum(np.asarray(fish) / most, 1) * (HEIGHT - FOOT - TOP))
        )

    def dot(x: float, y: float, young: bool) -> str:
        style = f'fill="none" stroke="{OPEN}" stroke-width="2"' if young else 'fill="currentColor"'
        return f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4" {style}/>' if y == y else ""

    shapes = [
        f'<path d="M{LEFT} {y:.0f}H{WIDTH}" stroke="{NEUTRAL}" opacity=".3"/>'
        f'<text x="{LEFT - 5}" y="{y + 4:.0f}" text-anchor="end">{rounded(fish)}</text>'
        for fish in np.arange(0, most, step)
        for y in at(years[0], fish)[:, 1]
    ]
    marked = dict.fromkeys([*([years[0]] if len(years) > 2 else []), years[-1], ahead[len(ahead) // 2], ahead[-1]])
    shapes += [
        f'<text x="{at(year, 0)[0, 0]:.0f}" y="{HEIGHT - 6}" text-anchor="middle">{year}</text>' for year in marked
    ]
    shapes += [
        f'<path d="{path(np.vstack([at(ahead, low), at(ahead, high)[::-1]]))}z" fill="{PLAN}" opacity=".25"/>',
        f'<path d="{path(at(ahead, middle))}" fill="none" stroke="{PLAN}" stroke-width="2.5"/>',
        *(
            dot(x, y, young)
            for young, fish in ((True, juveniles), (False, np.where(filled, np.nan, adults)))
            for x, y in at(years, fish)
        ),
        *(
            f'<text x="{x:.0f}" y="{y + 5:.0f}" text-anchor="middle">?</text>'
            for x, y in at(years, adults)[filled]
            if y == y
        ),
        f'{dot(8, 10, False)}<text x="17" y="14">{xml_text(_("Adults counted"))}</text>',
        f'<rect x="3" y="23" width="10" height="10" fill="{PLAN}" opacity=".5"/>',
        f'<text x="17" y="33">{xml_text(_("Adults ahead, in 8 futures of 10"))}</text>',
    ]
    if not np.isnan(juveniles).all():
        shapes.append(f'{dot(208, 10, True)}<text x="217" y="14">{xml_text(_("Juveniles counted"))}</text>')
    if filled[~np.isnan(adults)].any():
        shapes.append(f'<text x="4" y="51">? {xml_text(_("Partly filled in, for lakes that were not counted"))}</text>')
    label = f'role="img" aria-label="{xml_text(_("The counts, and the adults in the years ahead"))}"'
    frame = f'class="band" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="14" fill="currentColor"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame} {label}>{"".join(shapes)}</svg>'
