"""Gear scenarios for a meeting: in brief, today, and in the years that can be checked."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from textwrap import shorten

import numpy as np

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.earnings import trip_basis
from baraza.engine.gear.economics import economics_of
from baraza.engine.gear.examples import MADE_UP
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import gears, totals
from baraza.engine.gear.results.verdicts import Span, Verdict
from baraza.engine.gear.scenario import NEAR_YEARS, leavers, movers
from baraza.engine.values import Floats
from baraza.figures.gear import losses, money, simple, why, words
from baraza.figures.meeting.brief import CHECKED_YEARS, Cell, Expected, Present, ProposalSummary, Stakes
from baraza.figures.pictures import picture_html
from baraza.language import NOTHING, _, capital, from_to, joined, named, namer, ngettext, number, percent, rounded

Evaluate = Callable[[FoodWeb, Scenario], Outcome]
LONGEST_NAME = 22


def _short_names(web: FoodWeb) -> dict[str, str]:
    """So that what a proposal does with a gear is not pushed off the wall by the gear's name."""
    whole = named(web.gear_names, namer(web))
    short = {gear: shorten(name, LONGEST_NAME, placeholder="…") for gear, name in whole.items()}
    return {
        gear: name if name != "…" and [*short.values()].count(name) == 1 else whole[gear]
        for gear, name in short.items()
    }


def name_of(web: FoodWeb, scenario: Scenario) -> str:
    name, parts = _short_names(web).__getitem__, []
    if scenario.banned:
        parts.append(_("Stop {gears}", gears=joined([*map(name, scenario.banned)], 6)))
        parts += [words.pace(scenario)] * (scenario.pace != Scenario().pace)
        parts += [_("{share} keep fishing", share=percent(scenario.keep_fishing))] * bool(scenario.keep_fishing)
    if moving := round(sum(movers(scenario).values())):
        everybody = moving >= round(leavers(web, scenario.banned) * (1 - scenario.keep_fishing))
        parts.append(_("move the fishers") if everybody else _("move {count} fishers", count=number(moving)))

    def sharing(value: object, by_gear: Mapping[str, object]) -> str:
        alike = [name(gear) for gear, own in by_gear.items() if own == value]
        return _("all gears") if len(alike) == len(web.gears) > 1 else joined(alike, 6)

    changed = {gear: x for gear, x in scenario.efforts.items() if x != 1 and gear not in scenario.banned}
    for effort in dict.fromkeys(changed.values()):
        parts.append(_("{gear}: {share} of the fishers", gear=sharing(effort, changed), share=percent(effort)))
    for months in dict.fromkeys(scenario.closed.values()):
        parts.append(
            _("close {months} for {gears}", months=words.months(months), gears=sharing(months, scenario.closed))
        )
    parts += [_("trips move to other months")] * bool(scenario.closed and scenario.effort_moves)
    return capital(", ".join(parts)) or _("Keep things as today")


def _work(outcome: Outcome) -> Cell:
    working = gears.fishers_with_work(outcome)
    cut = len(gears.losing_work(outcome))
    if working is None:
        return Cell(_("Gears that lose work"), number(cut), "up" if cut else "plain", (cut, cut, cut), good=-1)
    ends = (working, working, working)
    if not cut:
        return Cell(_("Fishers with work"), number(working), "plain", ends)
    return Cell(_("Fishers with work"), ngettext("{count} remains", "{count} remain", working), "down", ends)


def _loses_most(outcome: Outcome) -> Cell:
    rank = min([0.0, *gears.change_together(outcome).values()])
    loser = gears.loses_most(outcome)
    if not loser:
        return Cell(_("Loses most"), NOTHING, rank=rank)
    gear = outcome.web.gears[outcome.web.gear_names.index(loser.gear["name"])]
    names = _short_names(outcome.web)
    said = [losses.amount(outcome, loser.gear), losses.others(gears.sure_losers(outcome)[1:], names.__getitem__)]
    warning = ". ".join(filter(None, said))
    picture = picture_html(simple.picture(gear))
    way = "plain" if loser.is_sure else "unclear"
    return Cell(_("Loses most"), names[gear.name], way, picture=picture, rank=rank, warning=warning)


def _in_percent(label: str, total: totals.Total) -> Cell:
    def as_change(ratio: float) -> str:
        return percent(ratio - 1, signed=True)

    return Cell(label, words.ratio_as_change(total.ratio), words.TONES[total.verdict], total.ratio, write=as_change)


def _going_on(outcome: Outcome) -> Cell:
    label = _("Earnings of those who go on") if outcome.earnings.priced else _("Catch of those who go on")
    return _in_percent(label, totals.earnings_of_those_who_go_on(outcome))


def _landed_label(web: FoodWeb) -> str:
    return money.with_unit(_("Landed a year, all gears"), words.weight_unit(web))


def _landed(outcome: Outcome) -> Cell:
    """In percent while some gear's catch is only a logbook's sample, since the tonnes are then not a year's."""
    total = totals.landings(outcome)
    if outcome.web.only_sampled:
        return _in_percent(_("Landed a year, all gears"), total)
    tonnes = totals.tonnes_landed(outcome)
    return Cell(_landed_label(outcome.web), words.between(tonnes, rounded), words.TONES[total.verdict], tonnes)


def _fish(outcome: Outcome) -> Cell:
    """The total, with the main stocks that fall. A rise that goes with such a fall is not coloured as a gain."""
    name = namer(outcome.web)
    total = totals.fish_in_the_water(outcome)
    main = totals.falling_main_stocks(outcome)
    sure = [name(stock.name) for stock in main if stock.is_sure]
    unsure = [name(stock.name) for stock in main if not stock.is_sure]
    warnings = []
    if main and not main[0].is_sure:
        shown = unsure[:1] if sure else unsure  # the wall has little room, and a sure fall must fit too
        warnings.append(_("May fall: {names}", names=joined(shown, 2)))
    if sure:
        warnings.append(_("Falls: {names}", names=joined(sure, 2)))
    is_mixed = bool(sure) and total.verdict is Verdict.GAINS
    return replace(_in_percent(_("Fish in the water"), total), warning=". ".join(warnings), tinted=not is_mixed)


def _of_a_gear(outcome: Outcome, index: int, name: str) -> list[Cell]:
    """A trip, a year and the change, as far as the model has them. Closed months cost trips, which a trip hides."""
    row = outcome.gears[index]
    way = words.TONES[row["outlook"]]
    aside = ""
    if 0 < row["effort"] < 1:
        aside = _("for those who go on. {share} must stop.", share=percent(1 - row["effort"]))

    def cell(label: str, span: Span, write: Callable[[Span], str]) -> Cell:
        if row["outlook"] is Verdict.STOPPED:
            return Cell(label, losses.of_a_stopped_gear(outcome, index), way, rank=0)
        if not np.isfinite(span).all():
            return Cell(label, NOTHING, rank=0)
        return Cell(label, write(span), way, span, tinted=not aside, aside=aside)

    cells = []
    if outcome.is_in_money:
        purses = economics_of(outcome)
        a_trip = None if outcome.scenario.closed else purses.a_trip(index)
        for takings in filter(None, [a_trip, purses.a_year(index)]):
            label = money.with_unit(f"{name}: {money.basis_name(takings.basis)}", money.unit(outcome))
            amount = Span.of(takings.plan[:, outcome.year])
            cells.append(cell(label, amount, lambda span: money.span(outcome, span, named=False)))
    label = _("{gear}: earnings", gear=name) if outcome.earnings.priced else _("{gear}: catch", gear=name)
    ratio = Span(1 + row["lowest"], 1 + row["change"], 1 + row["highest"])
    return [*cells, cell(label, ratio, words.ratio_as_change)]


def _caveats(outcome: Outcome) -> list[str]:
    """That a model is made up is said first, and then how rough a stock model is."""
    web = outcome.web
    caveats = why.caveats(outcome)
    if web.is_stocks:
        is_made_up = web.example or MADE_UP in web.caveats
        caveats.insert(1 if is_made_up else 0, money.how_rough())
    return caveats


def _picture(web: FoodWeb, scenario: Scenario) -> str:
    """Of the first gear that the scenario changes."""
    changed = [*scenario.banned, *(gear for gear, x in scenario.efforts.items() if x != 1), *scenario.closed]
    return simple.picture(web.gears[web.gear_names.index(changed[0])]) if changed else "fish"


def brief(web: FoodWeb, scenario: Scenario, evaluate: Evaluate) -> ProposalSummary:
    outcome = evaluate(web, scenario)
    lines = simple.lines(outcome)
    work = _work(outcome)
    own = {gear: _of_a_gear(outcome, k, name) for k, (gear, name) in enumerate(_short_names(web).items())}
    basis = ngettext("Ranges span {count} assumption.", "Ranges span {count} assumptions.", len(outcome.settings))
    return ProposalSummary(
        name=name_of(web, scenario),
        lines=lines,
        cells=[work, _landed(outcome), _fish(outcome), _loses_most(outcome)],
        when=capital(words.when(outcome)),
        basis=basis + " " + _("A ? means that they disagree."),
        caveats=_caveats(outcome),
        picture=picture_html(_picture(web, scenario)),
        stake=lambda gear: own.get(gear, ()),
        beside_stake=lines[1:],
        featured=sorted(own, key=lambda gear: -np.nan_to_num(web.fishers[web.gear_names.index(gear)])),
        trade_off=(work, _going_on(outcome)),
    )


def stakes(web: FoodWeb) -> Stakes:
    pictures = {gear.name: simple.picture(gear) for gear in web.gears}
    return Stakes(_("Which gear is yours?"), named(web.gear_names, namer(web)), pictures)


def present(web: FoodWeb, today: Scenario, evaluate: Evaluate) -> Present:
    outcome = evaluate(web, today.replace(horizon=NEAR_YEARS))
    purses = economics_of(outcome)
    facts = []
    for index, gear in enumerate(web.gears):
        said = [ngettext("{count} fisher", "{count} fishers", round(gear.fishers))] if gear.fishers else []
        takings = purses.a_trip(index)
        if takings:
            said.append(money.per(money.span(outcome, money.in_year(outcome, takings.without, 0)), takings.basis))
        if not web.only_sampled:
            landed = words.between(money.in_year(outcome, purses.without.landed[:, :, index], 0), rounded)
            said.append(_("{amount} a year together", amount=f"{landed} {words.weight_unit(web)}"))
        facts.append((simple.picture(gear), namer(web)(gear.name), " · ".join(said)))
    return Present(facts, note=_("Money is after costs.") if outcome.earnings.priced else "")


def _checked_years(outcome: Outcome, amounts: Floats, digits: int, effort: Floats | None = None) -> list[str]:
    """Today and each year that can be checked, from [setting, year]. With a gear's `effort`, a stop is named."""
    cells = []
    for year in (0, *CHECKED_YEARS):
        if effort is not None and not effort[year]:
            cells.append(_("stopped"))
        else:
            span = money.in_year(outcome, amounts, year)
            lowest, highest = money.ends_alike(span.lowest, span.highest, digits)
            cells.append(from_to(rounded(lowest, digits), rounded(highest, digits)))
    return cells


def expected(web: FoodWeb, scenario: Scenario, evaluate: Evaluate) -> Expected:
    """The catch of a trip, which a logbook gives without being raised to a year."""
    outcome = evaluate(web, scenario.replace(horizon=NEAR_YEARS))
    purses = economics_of(outcome)
    unit = words.weight_unit(web)
    rows = {}
    if not web.only_sampled:
        rows[_landed_label(web)] = _checked_years(outcome, purses.plan.landed.sum(axis=-1), 3)
    for index, gear in enumerate(web.gears):
        name = namer(web)(gear.name)
        if gear.trips and unit == "t":
            label = f"{name}: {money.per('kg', trip_basis(web, gear))}"
            amounts = purses.kg_a_trip(index)
        else:
            label = f"{name}: " + _("{amount} a year together", amount=unit)
            amounts = purses.plan.landed[:, :, index]
        rows[label] = _checked_years(outcome, amounts, 2, purses.effort[:, index])
    notes = [_("Ranges span the model's assumptions, and leave out good and bad years.")]
    if web.is_stocks:
        notes.append(money.how_rough())
    return Expected(rows, " ".join(notes))
