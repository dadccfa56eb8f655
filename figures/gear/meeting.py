"""Gear scenarios for a meeting: in brief, today, and in the years that can be checked."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.economics import economics_of
from baraza.engine.gear.effort import returning_gears
from baraza.engine.gear.examples import MADE_UP, MADE_UP_VILLAGE
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import gears, totals, waiting_gears
from baraza.engine.gear.results.livelihoods import amount_today
from baraza.engine.gear.results.verdicts import Span, Verdict
from baraza.engine.gear.results.wait import wait
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.figures.gear import losses, money, simple, trend, waiting, why, words
from baraza.figures.gear.grounds import effects
from baraza.figures.gear.grounds.maps import small_map
from baraza.figures.gear.grounds.wording import is_only_rule
from baraza.figures.gear.kinds import words_of
from baraza.figures.gear.rules import name_of, short_names
from baraza.figures.meeting.brief import Cell, Present, ProposalSummary, Stakes
from baraza.figures.pictures import picture_html
from baraza.language import NOTHING, _, capital, joined, named, namer, ngettext, number, percent, rounded

Evaluate = Callable[[FoodWeb, Scenario], Outcome]


def _work(outcome: Outcome) -> Cell:
    """Count the fishers who have work, or else the gears that lose some if the fishers are not counted."""
    working = gears.fishers_with_work(outcome)
    shrinking = len(gears.losing_work(outcome))
    if working is None:
        direction = "up" if shrinking else "plain"
        return Cell(_("Gears that lose work"), number(shrinking), direction, (shrinking,) * 3, good=-1)
    span = (working, working, working)
    if not shrinking:
        return Cell(_("Fishers with work"), number(working), "plain", span)
    return Cell(_("Fishers with work"), ngettext("{count} remains", "{count} remain", working), "down", span)


def _loses_in_the_end(outcome: Outcome) -> Cell:
    """Name the gear that loses most, with what it loses and who else does."""
    rank = min([0.0, *gears.change_together(outcome).values()])
    loser = gears.loses_most(outcome)
    if not loser:
        return Cell(_("Loses most"), NOTHING, rank=rank)
    gear = outcome.web.gears[outcome.web.gear_names.index(loser.gear["name"])]
    names = short_names(outcome.web)
    warning = losses.amount(outcome, loser.gear)
    other_losers = losses.others(gears.sure_losers(outcome)[1:], names.__getitem__)
    if other_losers:
        warning += f". {other_losers}"
    picture = picture_html(simple.picture(gear))
    direction = "plain" if loser.is_sure else "unclear"
    return Cell(_("Loses most"), names[gear.name], direction, picture=picture, rank=rank, warning=warning)


def _loses_most(outcome: Outcome) -> Cell:
    """Name the gear that loses most. Under a rule on sizes, the last year alone would hide who loses next year."""
    cell = _loses_in_the_end(outcome)
    at_first = waiting_gears.losing_at_first(outcome)
    if not at_first:
        return cell
    gear = at_first[0]
    name = short_names(outcome.web)[gear]
    rank = min(cell.rank, wait(outcome, gear).first_year.middle)
    if cell.text == name:
        return replace(cell, rank=rank, warning=f"{cell.warning}. {waiting.at_first(outcome, gear)}")
    if cell.text != NOTHING:
        line = waiting.first_line(outcome, gear)
        return replace(cell, rank=rank, warning=f"{cell.warning}. {line.strong} {line.rest}")
    picture = picture_html(simple.picture(outcome.web.gears[outcome.web.gear_names.index(gear)]))
    return Cell(cell.label, name, picture=picture, rank=rank, warning=waiting.at_first(outcome, gear))


def _in_percent(label: str, total: totals.Total) -> Cell:
    def as_change(ratio: float) -> str:
        return percent(ratio - 1, signed=True)

    return Cell(label, words.ratio_as_change(total.ratio), words.TONES[total.verdict], total.ratio, write=as_change)


def _going_on(outcome: Outcome) -> Cell:
    label = _("Earnings of those who go on") if outcome.earnings.priced else _("Catch of those who go on")
    return _in_percent(label, totals.earnings_of_those_who_go_on(outcome))


def _landed(outcome: Outcome) -> Cell:
    return _in_percent(_("Landed a year, all gears"), totals.landings(outcome))


def _fish(outcome: Outcome) -> Cell:
    """Word the fish in the water, with the main stocks that fall. A rise with such a fall is not coloured as a gain."""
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


def _of_a_gear(outcome: Outcome, index: int, name: str) -> Cell:
    """Word the change in the earnings of a gear's fishers, or what becomes of them if it stops."""
    row = outcome.gears[index]
    label = _("{gear}: earnings", gear=name) if outcome.earnings.priced else _("{gear}: catch", gear=name)
    direction = words.TONES[row["outlook"]]
    if row["name"] in returning_gears(outcome.scenario):
        said = ": ".join(filter(None, [_("comes back"), words.fishers_who_return(row)]))
        return Cell(label, said, "up", rank=0)
    if row["outlook"] is Verdict.STOPPED:
        return Cell(label, losses.of_a_stopped_gear(outcome, index), direction, rank=0)
    ratio = Span(1 + row["lowest"], 1 + row["change"], 1 + row["highest"])
    if not np.isfinite(ratio).all():
        return Cell(label, NOTHING, rank=0)
    aside = ""
    if row["effort"] < 1:
        aside = _("for those who go on. {share} must stop.", share=percent(1 - row["effort"]))
    return Cell(label, words.ratio_as_change(ratio), direction, ratio, tinted=not aside, aside=aside)


def _at_worst(outcome: Outcome) -> str:
    falls = why.grave_falls(outcome)
    return _("At worst: {stock}", stock=falls[0]) if falls else ""


def _caveats(outcome: Outcome) -> list[str]:
    """List the caveats. That a model is made up is said first, then how rough it is, and then a grave fall."""
    web = outcome.web
    caveats = why.caveats(outcome)
    first = words_of(web).roughness()
    if totals.stocks_that_may_halve(outcome):  # in the same words for all proposals, so that the wall says it once
        first = [*first, _("In the worst assumption, a stock falls by more than half.")]
    if web.example or MADE_UP in web.caveats or MADE_UP_VILLAGE in web.caveats:
        return caveats[:1] + first + caveats[1:]
    return first + caveats


def _picture(web: FoodWeb, scenario: Scenario) -> str:
    """Name the picture of the first gear that the scenario changes."""
    with_new_effort = [gear for gear, effort in scenario.efforts.items() if effort != 1]
    changed = [*scenario.banned, *with_new_effort, *scenario.gaps, *scenario.meshes, *scenario.closed]
    if not changed:
        return "fish"
    return simple.picture(web.gears[web.gear_names.index(changed[0])])


def _with_its_wait(outcome: Outcome, gear: str, cell: Cell) -> Cell:
    """Under a rule on sizes, add what a voter with this gear must also see: their next year, and who else loses."""
    if not waiting_gears.waiting(outcome):
        return cell
    before = waiting.at_first(outcome, gear) if gear in waiting_gears.waiting(outcome) else ""
    beside = simple.losses_beside_a_wait(outcome, gear)
    return replace(cell, before=before, beside=beside)


def brief(web: FoodWeb, scenario: Scenario, evaluate: Evaluate) -> ProposalSummary:
    """Return a proposal in the few figures by which the wall and the ballot compare it with others."""
    outcome = evaluate(web, scenario)
    lines = simple.lines(outcome)
    work = _work(outcome)
    names = short_names(web)
    cells_by_gear = {}
    for index, gear in enumerate(web.gear_names):
        cells_by_gear[gear] = [_with_its_wait(outcome, gear, _of_a_gear(outcome, index, names[gear]))]
    fishers = dict(zip(web.gear_names, np.nan_to_num(web.fishers), strict=True))
    basis = ngettext("Ranges span {count} assumption.", "Ranges span {count} assumptions.", len(outcome.settings))
    return ProposalSummary(
        name=name_of(web, scenario),
        lines=lines,
        cells=[work, _landed(outcome), _fish(outcome), _loses_most(outcome), *effects.cells(outcome)],
        when=capital(words.when(outcome)),
        basis=" ".join([words.against_no_rule(outcome), basis, _("A ? means that they disagree.")]),
        caveats=_caveats(outcome),
        picture=small_map(web, scenario.closure.grounds) if scenario.closure else picture_html(_picture(web, scenario)),
        stake=lambda gear: cells_by_gear.get(gear, ()),
        beside_stake=None if is_only_rule(scenario) else lines[1:],
        featured=sorted(web.gear_names, key=lambda gear: -fishers[gear]),
        trade_off=(work, _going_on(outcome)),
        at_worst=_at_worst(outcome),
    )


def stakes(web: FoodWeb) -> Stakes:
    """Return the question by which people say which gear is theirs."""
    pictures = {gear.name: simple.picture(gear) for gear in web.gears}
    return Stakes(_("Which gear is yours?"), named(web.gear_names, namer(web)), pictures)


def present(web: FoodWeb, today: Scenario, evaluate: Evaluate) -> Present:
    """Describe each gear today: its fishers, a trip's earnings and its year's catch."""
    outcome = evaluate(web, today.replace(horizon=NEAR_YEARS))
    economics = economics_of(outcome)
    facts = []
    for index, gear in enumerate(web.gears):
        phrases = [ngettext("{count} fisher", "{count} fishers", round(gear.fishers))] if gear.fishers else []
        takings = economics.a_trip(index)
        if takings:
            phrases.append(money.per(money.span(outcome, amount_today(outcome, takings.without)), takings.basis))
        if not web.only_sampled:
            landed = words.between(amount_today(outcome, economics.without.landed[:, :, index]), rounded)
            phrases.append(_("{amount} a year together", amount=f"{landed} {web.kind.weight_unit}"))
        facts.append((simple.picture(gear), namer(web)(gear.name), " · ".join(phrases)))
    note = money.costs_note(web, web.gears) if outcome.earnings.priced else ""
    basis, cards = trend.at_a_glance(web)
    return Present(facts, note=note, title=trend.title() if cards else "", basis=basis, cards=cards)
