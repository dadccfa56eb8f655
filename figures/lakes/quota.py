"""Next year's quota in words, and as a picture of the counts and the years ahead."""

import math
from html import escape

import numpy as np

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.precaution import Fall
from baraza.engine.lakes.studies.quota import LOOKING_AHEAD, SHARES, Futures, Option, Request, risk_in_tenths
from baraza.figures import kit
from baraza.figures.answer import Answer, Line, Measure
from baraza.figures.charts import NEUTRAL, OPEN, PLAN, round_length, xml_text
from baraza.figures.lakes import words
from baraza.figures.lakes.words import between
from baraza.figures.maps.base_map import path
from baraza.language import NOTHING, _, joined, number, percent, rounded, worded

WIDTH, HEIGHT, LEFT, TOP, FOOT = 400, 240, 50, 62, 24
MOST_YEARS_DRAWN = 15


def tenths(risk: float, accepted: float = 1.0) -> str:
    """The model can show neither that a risk is nil nor that it is certain."""
    count = risk_in_tenths(risk)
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


def fall_line(fall: Fall) -> Line:
    counts = _(
        "from {before} in {year_before} to {after} in {year}. Count again.",
        before=number(fall.before),
        year_before=fall.year_before,
        after=number(fall.after),
        year=fall.year,
    )
    return Line("down", _("The adults fell by {share}:", share=percent(fall.lost)), counts)


def fish_and_share(option: Option) -> dict[str, str]:
    return {"count": number(option.request), "share": percent(option.share)}


def _worth(riverscape: Riverscape, option: Option) -> str:
    if math.isnan(option.income):
        return _("about {kg} kg", kg=rounded(option.kilos, 3))
    amount = money(riverscape, income_of(riverscape, option)[1])
    if riverscape.sales.households:
        return _("{money} for each household, after costs", money=amount)
    return _("{money} after costs", money=amount)


def request_line(riverscape: Riverscape, request: Request) -> Line:
    """What is asked for, or why it cannot be."""
    if request.is_withheld:
        return Line("plain", _("No quota is suggested."))
    facts = fish_and_share(request.option)
    if request.above_ceiling:
        above = _("Above the legal ceiling of {count} fish:", count=number(request.futures.ceiling))
        return Line("down", above, _("{count} fish ({share}) cannot be requested", **facts))
    asked = _("Request {count} fish ({share}):", **facts)
    if request.on_lakes and not request.is_possible:
        return Line("down", asked, worded(request.on_lakes))
    if request.futures.fall:
        return Line("plain", asked, _("Baraza suggests none"))
    return Line("plain", asked, _worth(riverscape, request.option))


def lines(riverscape: Riverscape, scenario: Scenario, request: Request) -> list[Line]:
    """The pinned answer. After a sharp fall the model's risk gives way to the fall itself."""
    asked = request_line(riverscape, request)
    if request.futures.fall:
        return [fall_line(request.futures.fall), asked]
    if request.is_withheld or not request.is_possible:
        return [asked]
    risk, accepted = request.option.risk, scenario.rules.accepted_risk
    danger = Line(
        "down" if risk > accepted else "plain",
        _("In {tenths} futures", tenths=tenths(risk, accepted)),
        _("the adults fall below half within {years} years", years=request.futures.outlook.years_ahead),
    )
    return [asked, danger]


def risk_sentence(request: Request) -> str:
    return _(
        "If you take {count} fish ({share}) and keep to that share, in {tenths} futures the adults fall below about "
        "{half} within {years} years. That is half of the {today} that the model starts from.",
        half=number(request.futures.half_of_today),
        today=number(request.futures.adults_today),
        count=number(request.option.request),
        share=percent(request.option.share),
        tenths=tenths(request.option.risk, request.futures.scenario.rules.accepted_risk),
        years=request.futures.outlook.years_ahead,
    )


def hopeful_model() -> str:
    """Stands beside the model's figures after a sharp fall."""
    return _("The model's figures assume that the fall has no lasting cause. They may be far too hopeful.")


def suggestion(scenario: Scenario, futures: Futures) -> str:
    accepted = percent(scenario.rules.accepted_risk)
    if futures.fall:
        return _("Baraza suggests no quota, because the adults fell sharply. Count again first.")
    if futures.suggested is None:
        return _("These counts allow no share to be suggested.")
    if futures.option(futures.suggested).risk > scenario.rules.accepted_risk:
        return _("Even with no fishing, the risk is above the {accepted} that the group accepts.", accepted=accepted)
    return _(
        "Suggested: {share}, the most that keeps the risk within {accepted} and the request within the ceiling.",
        share=percent(futures.suggested),
        accepted=accepted,
    )


def marked_suggestion(scenario: Scenario, futures: Futures) -> str:
    """With the star that marks the suggested share in the table, if there is one."""
    said = suggestion(scenario, futures)
    return said if futures.suggested is None else "★ " + said


def ceiling_sentence(scenario: Scenario, futures: Futures) -> str:
    """With the lakes that its count lacks."""
    said = [
        _(
            "The legal ceiling is {count} fish: {share} of {basis}, which is {base}.",
            count=number(futures.ceiling),
            share=percent(scenario.rules.ceiling),
            basis=basis_names()[scenario.rules.basis],
            base=number(futures.base),
        )
    ]
    for year, lakes in futures.uncounted.items():
        said.append(_("The count of {year} lacks {lakes}.", year=year, lakes=joined(list(lakes), 6)))
    return " ".join(said)


def adults_ahead(option: Option) -> str:
    low, _middle, high = option.adults[:, LOOKING_AHEAD]
    return between(low, high)


def _beside_usual(label: str, shown: str, usually: str, way: int, good_when: int = 1) -> Measure:
    if shown == usually and not way:
        return Measure(label, shown, _("as at the usual share"), way, good_when)
    return Measure(label, shown, _("at the usual share: {value}", value=usually), way, good_when)


def measures(riverscape: Riverscape, request: Request) -> list[Measure]:
    option, usual, ways = request.option, request.usual, request.against_usual
    accepted = request.futures.scenario.rules.accepted_risk
    label, income = income_of(riverscape, option)
    usual_income = income_of(riverscape, usual)[1]
    risk, usual_risk = tenths(option.risk, accepted), tenths(usual.risk, accepted)
    found = [
        _beside_usual(_("Fish to request"), number(option.request), number(usual.request), ways.fish),
        _beside_usual(label, money(riverscape, income), money(riverscape, usual_income), ways.income),
        _beside_usual(_("Adults in five years"), adults_ahead(option), adults_ahead(usual), ways.adults),
        _beside_usual(_("Risk of falling to half"), risk, usual_risk, ways.risk, good_when=-1),
    ]
    return [each for each in found if each.value != NOTHING]


def certainty(riverscape: Riverscape, request: Request) -> list[str]:
    futures, (low, _middle, high) = request.futures, request.option.next_count
    (slow, _rate, quick), (small, _capacity, large) = futures.fit.growth_range, futures.fit.capacity_range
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
        *([worded(futures.on_year)] if request.can_be_filed else []),
        *([worded(futures.test)] if futures.test else []),
        _(
            "The counts allow a growth rate from {slow} to {quick}, and room for {range} adults.",
            slow=rounded(slow, 2),
            quick=rounded(quick, 2),
            range=between(small, large),
        ),
        words.starting_ranges(futures.outlook),
        _("All lakes are taken as one stock, so the risk is the same whichever of them are fished."),
        weight,
    ]


def answer(riverscape: Riverscape, scenario: Scenario, request: Request) -> Answer:
    futures = request.futures
    headline = [worded(objection) for objection in request.objections]
    said = [ceiling_sentence(scenario, futures), *certainty(riverscape, request)]
    if futures.fall:
        headline.append(suggestion(scenario, futures))
        said = [hopeful_model(), risk_sentence(request), *said]
    else:
        headline.append(risk_sentence(request))
        said = [suggestion(scenario, futures), *said]
    return Answer(" ".join(headline), measures(riverscape, request), said, words.with_stress(request.caveats, scenario))


def asked_sentence(request: Request) -> str:
    if request.is_withheld:
        return _("No quota is suggested.")
    return _("Request {count} fish ({share}).", **fish_and_share(request.option))


def choices(request: Request) -> list[str]:
    """What a meeting would sign, after whatever speaks against it."""
    futures = request.futures
    said = ["⚠ " + worded(objection) for objection in request.objections]
    if futures.fall:
        said.append(suggestion(futures.scenario, futures))
    if request.above_ceiling or (request.is_withheld and futures.fall):
        return said
    said.append(asked_sentence(request))
    lakes = request.lakes.loc[request.lakes["request"] > 0, "lake"].tolist()
    if lakes:
        said.append(_("Take them from {lakes}.", lakes=joined(lakes, 12)))
    if request.on_lakes and request.is_possible:
        said.append("⚠ " + worded(request.on_lakes))
    return said


def _share_row(riverscape: Riverscape, request: Request, option: Option, tappable: bool) -> kit.Html:
    futures = request.futures
    name = percent(option.share)
    if option.share == futures.suggested:
        name += " ★"
    is_shown = option.share == request.option.share and not request.is_withheld
    first = kit.button(name, ["share", round(100 * option.share)], pressed=is_shown) if tappable else escape(name)
    cells = [
        number(option.request),
        rounded(option.kilos, 3) if math.isnan(option.income) else _amount(income_of(riverscape, option)[1]),
        adults_ahead(option),
    ]
    shown = "".join(f"<td>{escape(cell)}</td>" for cell in cells)
    accepted = futures.scenario.rules.accepted_risk
    risk = escape(tenths(option.risk, accepted))
    shown += f"<td class=down>⚠ {risk}</td>" if option.risk > accepted else f"<td>{risk}</td>"
    marked = " class=chosen" if is_shown else ""
    return f'<tr{marked}><th scope="row">{first}</th>{shown}</tr>'


def shares_html(riverscape: Riverscape, request: Request, tappable: bool = True) -> kit.Html:
    """A row for each offered share, and for the request's own. A tap is the action `share`, in percent."""
    shares = request.futures.offered_shares
    if request.option.share not in shares and not request.above_ceiling:
        shares = [*shares, request.option.share]  # last on a screen, so that no row moves when another is tapped
    if not tappable:
        shares = sorted(shares)
    rows = [_share_row(riverscape, request, request.futures.option(share), tappable) for share in shares]
    worth = "kg"
    if not math.isnan(request.option.income):
        worth = income_of(riverscape, request.option)[0]
        if riverscape.sales.currency:
            worth += f" ({riverscape.sales.currency})"
    return kit.table([_("Share"), _("Fish"), worth, _("Adults in five years"), _("Risk of falling to half")], rows)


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
