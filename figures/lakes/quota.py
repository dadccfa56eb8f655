"""Next year's quota in words, and as a table of shares."""

import math
from html import escape
from typing import NamedTuple

from baraza.engine.lakes import Riverscape, Scenario, readouts
from baraza.engine.lakes.studies.futures import Futures, Option
from baraza.engine.lakes.studies.precaution import Fall
from baraza.engine.lakes.studies.quota import Request, risk_in_tenths
from baraza.figures import kit
from baraza.figures.answer import Answer, Line, Measure
from baraza.figures.lakes import words
from baraza.figures.lakes.words import between
from baraza.language import NOTHING, _, joined, number, percent, rounded, worded


def tenths(risk: float, accepted: float = 1.0) -> str:
    """Write a risk as futures in ten. The model can show neither that a risk is nil nor that it is certain."""
    count = risk_in_tenths(risk)
    if risk > accepted and count <= 10 * accepted:  # rounding must not make it look acceptable
        return _("over {count} of 10", count=count)
    if count == 0:
        return _("under 1 of 10")
    if count == 10:
        return _("over 9 of 10")
    return _("{count} of {total}", count=count, total=10)


def _amount(amount: float) -> str:
    return rounded(amount, 3) if abs(amount) >= 100 else number(amount)


def money(riverscape: Riverscape, amount: float) -> str:
    return NOTHING if math.isnan(amount) else f"{riverscape.sales.currency} {_amount(amount)}".strip()


class Income(NamedTuple):
    label: str
    amount: float


def income_of(riverscape: Riverscape, option: Option) -> Income:
    """Return the income after costs: for each household if their number is known, and else for all."""
    for_each = readouts.household_income(riverscape, option)
    if for_each is None:
        return Income(_("Income after costs"), option.income)
    return Income(_("For each household"), for_each)


def basis_names() -> dict[str, str]:
    """Return the words for each count that a quota can be a share of."""
    return {
        "last": _("the last count of adults"),
        "previous": _("the count of adults before the last"),
        "mean": _("the mean of the last three counts of adults"),
    }


def fall_line(fall: Fall) -> Line:
    """Return the warning that the count of adults has fallen, with both counts and their years."""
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
        return _("about {kg} kg, if all are caught", kg=rounded(option.kilos, 3))
    amount = money(riverscape, income_of(riverscape, option).amount)
    if riverscape.sales.households:
        return _("about {money} a household after costs, if all are caught", money=amount)
    return _("about {money} after costs, if all are caught", money=amount)


def request_line(riverscape: Riverscape, request: Request) -> Line:
    """Say what is asked for, or why it cannot be."""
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
    """Return the pinned answer. After a sharp fall the model's risk gives way to the fall itself."""
    asked = request_line(riverscape, request)
    if request.futures.fall:
        return [fall_line(request.futures.fall), asked]
    if request.is_withheld or not request.is_possible:
        return [asked]
    risk = request.option.risk
    accepted = scenario.rules.accepted_risk
    danger = Line(
        "down" if risk > accepted else "plain",
        _("In {tenths} futures", tenths=tenths(risk, accepted)),
        _("the adults fall below half within {years} years", years=request.futures.outlook.years_ahead),
    )
    return [asked, danger]


def risk_sentence(request: Request) -> str:
    """Return the sentence on how often, out of 10, the requested share halves the adults in the years ahead."""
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
    """Return the warning that stands beside the model's figures after a sharp fall."""
    return _("The model's figures assume that the fall has no lasting cause. They may be far too hopeful.")


def suggestion(scenario: Scenario, futures: Futures) -> str:
    """Say which share Baraza suggests, or why it suggests none."""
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
    """Return the suggestion with the star that marks its share in the table, if there is one."""
    said = suggestion(scenario, futures)
    return said if futures.suggested is None else "★ " + said


def short_suggestion(scenario: Scenario, futures: Futures) -> str:
    """Return only the suggested share, or else the whole reason why none is safe."""
    if futures.fall or futures.suggested is None:
        return suggestion(scenario, futures)
    if futures.option(futures.suggested).risk > scenario.rules.accepted_risk:
        return suggestion(scenario, futures)
    return "★ " + _("Suggested: {share}", share=percent(futures.suggested))


def ceiling_sentence(scenario: Scenario, futures: Futures) -> str:
    """Say how the legal ceiling is reckoned, and which lakes its count lacks."""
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
    low, _middle, high = option.adults_ahead
    return between(low, high)


def _beside_usual(label: str, shown: str, usually: str, way: int, good_when: int = 1) -> Measure:
    if shown == usually and not way:
        return Measure(label, shown, _("as at the usual share"), way, good_when)
    return Measure(label, shown, _("at the usual share: {value}", value=usually), way, good_when)


def measures(riverscape: Riverscape, request: Request) -> list[Measure]:
    """Return the cards that set the request beside the usual share. One whose value is not known is left out."""
    option = request.option
    usual = request.usual
    ways = request.against_usual
    accepted = request.futures.scenario.rules.accepted_risk
    label, income = income_of(riverscape, option)
    usual_income = income_of(riverscape, usual).amount
    risk = tenths(option.risk, accepted)
    usual_risk = tenths(usual.risk, accepted)
    cards = [
        _beside_usual(_("Fish to request"), number(option.request), number(usual.request), ways.fish),
        _beside_usual(label, money(riverscape, income), money(riverscape, usual_income), ways.income),
        _beside_usual(_("Adults in five years"), adults_ahead(option), adults_ahead(usual), ways.adults),
        _beside_usual(_("Risk of falling to half"), risk, usual_risk, ways.risk, good_when=-1),
    ]
    return [card for card in cards if card.value != NOTHING]


def certainty(riverscape: Riverscape, request: Request) -> list[str]:
    """Return the sentences on how sure the answer is."""
    futures = request.futures
    low, _middle, high = request.option.next_count
    slow, _rate, quick = futures.fit.growth_range
    small, _capacity, large = futures.fit.capacity_range
    next_count = _(
        "Each range holds 8 futures in 10. The count of {year} should be {range} adults.",
        range=between(low, high),
        year=futures.series.years[-1] + 1,
    )
    fitted_ranges = _(
        "The counts allow a growth rate from {slow} to {quick}, and room for {range} adults.",
        slow=rounded(slow, 2),
        quick=rounded(quick, 2),
        range=between(small, large),
    )
    one_stock = _("All lakes are taken as one stock, so the risk is the same whichever of them are fished.")
    weight = _(
        "Kilos and income assume that the whole quota is caught, at {kg} kg a fish.",
        kg=rounded(riverscape.sales.kg_a_fish),
    )
    sentences = [next_count]
    if request.can_be_filed:
        sentences.append(worded(futures.on_year))
    if futures.test:
        sentences.append(worded(futures.test))
    return [*sentences, fitted_ranges, words.starting_ranges(futures.outlook), one_stock, weight]


def answer(riverscape: Riverscape, scenario: Scenario, request: Request) -> Answer:
    """Return the answer on a quota request. It leads with the risk, or with the suggestion if the count has fallen."""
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
    """Return what a meeting would sign, after whatever speaks against it."""
    futures = request.futures
    said = ["⚠ " + worded(objection) for objection in request.objections]
    if futures.fall:
        said.append(suggestion(futures.scenario, futures))
    if request.above_ceiling or (request.is_withheld and futures.fall):
        return said
    said.append(asked_sentence(request))
    lakes = readouts.lakes_drawn_on(request)
    if lakes:
        said.append(_("Take them from {lakes}.", lakes=joined(lakes, 12)))
    if request.on_lakes and request.is_possible:
        said.append("⚠ " + worded(request.on_lakes))
    return said


def _share_row(riverscape: Riverscape, request: Request, option: Option, tappable: bool) -> kit.Html:
    """Return one share's row of the table: the fish to request, the income or kilos, the adults ahead, and the risk."""
    futures = request.futures
    name = percent(option.share)
    if option.share == futures.suggested:
        name += " ★"
    is_shown = option.share == request.option.share and not request.is_withheld
    first = kit.button(name, ["share", round(100 * option.share)], pressed=is_shown) if tappable else escape(name)
    cells = [
        number(option.request),
        rounded(option.kilos, 3) if math.isnan(option.income) else _amount(income_of(riverscape, option).amount),
        adults_ahead(option),
    ]
    shown = "".join(f"<td>{escape(cell)}</td>" for cell in cells)
    accepted = futures.scenario.rules.accepted_risk
    risk = escape(tenths(option.risk, accepted))
    shown += f"<td class=down>⚠ {risk}</td>" if option.risk > accepted else f"<td>{risk}</td>"
    marked = " class=chosen" if is_shown else ""
    return f'<tr{marked}><th scope="row">{first}</th>{shown}</tr>'


def shares_html(riverscape: Riverscape, request: Request, tappable: bool = True) -> kit.Html:
    """Return a row for each offered share, and the request's own. A tap is the action `share`, in percent."""
    shares = request.futures.offered_shares
    if request.option.share not in shares and not request.above_ceiling:
        shares = [*shares, request.option.share]  # last on a screen, so that no row moves when another is tapped
    if not tappable:
        shares = sorted(shares)
    rows = [_share_row(riverscape, request, request.futures.option(share), tappable) for share in shares]
    worth = "kg"
    if not math.isnan(request.option.income):
        worth = income_of(riverscape, request.option).label
        if riverscape.sales.currency:
            worth += f" ({riverscape.sales.currency})"
    return kit.table([_("Share"), _("Fish"), worth, _("Adults in five years"), _("Risk of falling to half")], rows)
