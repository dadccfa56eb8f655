"""The gears' answer in sentences, for Why? and the report."""

import math

from baraza.engine.gear.economics import compensation_of, takings_of
from baraza.engine.gear.effort import loses_trips
from baraza.engine.gear.foodweb.studies.findings import against_the_study
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results import gears, totals, waiting_gears
from baraza.engine.gear.results.verdicts import GearChange, Verdict
from baraza.figures.answer import Answer, Measure
from baraza.figures.gear import money, waiting, words
from baraza.figures.gear.kinds import words_of
from baraza.language import Namer, _, joined, namer, ngettext, number, percent, worded

DIRECTIONS = {Verdict.GAINS: 1, Verdict.LOSES: -1}


def in_money(outcome: Outcome, gear: str) -> str:
    """Word a gear's change such as “Trap: +900 to +2,100 TZS a trip per fisher”, if the model can say so."""
    takings = takings_of(outcome, outcome.web.gear_names.index(gear))
    amount = money.difference(outcome, takings)
    if not takings or not amount:
        return ""
    return f"{namer(outcome.web)(gear)}: {money.per(amount, takings.basis)}"


def about_the_same() -> str:
    """Say that little changes for the gears that go on."""
    return _("Little changes for those who go on")


def _about_a_gear(outcome: Outcome, row: GearChange) -> str:
    """Say how one gear that surely gains or loses fares: in money, or else in percent."""
    amount = in_money(outcome, row["name"])
    if amount:
        return f"{amount} {words.when(outcome)}."
    gear = namer(outcome.web)(row["name"])
    if loses_trips(outcome.scenario) or outcome.web.kind.counts_days:
        return f"{gear}: {words.earnings_label(outcome).lower()} {percent(row['change'], signed=True)}."
    facts = {"gear": gear, "share": percent(abs(row["change"]))}
    wordings = {
        (Verdict.GAINS, True): _("{gear} fishers earn about {share} more a trip.", **facts),
        (Verdict.LOSES, True): _("{gear} fishers earn about {share} less a trip.", **facts),
        (Verdict.GAINS, False): _("{gear} fishers catch about {share} more a trip.", **facts),
        (Verdict.LOSES, False): _("{gear} fishers catch about {share} less a trip.", **facts),
    }
    return wordings[row["verdict"], outcome.earnings.priced]


def _about_the_wait(outcome: Outcome) -> list[str]:
    """Under a rule on sizes, tell the wait of the gear that speaks for it, and next year for others that lose then."""
    told = waiting_gears.longest_waiting(outcome)
    if not told:
        return []
    sentences = waiting.sentences(outcome, told)
    for gear in waiting_gears.losing_at_first(outcome):
        if gear != told:
            sentences.append(waiting.sentences(outcome, gear)[0])
    return sentences


def _about_gears(outcome: Outcome, name: Namer) -> list[str]:
    """Say how the gears fare. The largest that gains and the one that loses most speak for the others."""
    sentences = _about_the_wait(outcome)
    for row in (gears.largest_gainer(outcome), gears.poorest_trip(outcome)):
        is_told = row and row["name"] == waiting_gears.longest_waiting(outcome)
        if row and not is_told and row["outlook"] is not Verdict.UNPROFITABLE:
            sentences.append(_about_a_gear(outcome, row))
    unprofitable = [name(row["name"]) for row in gears.gears_that(outcome, Verdict.UNPROFITABLE)]
    if unprofitable:
        sentences.append(_("A trip may cost more than it brings for: {gears}.", gears=joined(unprofitable)))
    if sentences:
        return sentences
    if gears.gears_that(outcome, Verdict.DEPENDS):
        return [_("What the gears bring in depends on the assumption.")]
    if gears.gears_that(outcome, Verdict.STABLE):
        return [about_the_same() + "."]
    return [_("No gear is fishing.")]


def _about_work(outcome: Outcome, name: Namer) -> list[str]:
    """Return the sentence on how many fishers lose their work, if there is anything to say."""
    shrinking = joined([name(gear) for gear in gears.losing_work(outcome)])
    if not shrinking:
        return [_("Every fisher keeps working.")] if gears.only_moving(outcome) else []
    if math.isnan(outcome.without_work):
        return [_("Fishers lose work ({gears}); the model does not say how many.", gears=shrinking)]
    return [
        ngettext(
            "{count} fisher loses their work ({gears}).",
            "{count} fishers lose their work ({gears}).",
            round(outcome.without_work),
            gears=shrinking,
        )
    ]


def with_share_of_catch(stock: totals.FallingStock, name: Namer) -> str:
    return _("{stock} ({share} of the catch)", stock=name(stock.name), share=percent(stock.share_of_catch))


def _about_main_stocks(outcome: Outcome, name: Namer) -> list[str]:
    falling = [with_share_of_catch(stock, name) for stock in totals.falling_main_stocks(outcome) if stock.is_sure]
    return [_("Main stocks that fall: {names}.", names=joined(falling))] if falling else []


def long_run(outcome: Outcome) -> list[str]:
    """Name the stocks that are lower in the study's year, which the near years may hide."""
    falling = [namer(outcome.web)(stock) for stock in totals.stocks_that(outcome, Verdict.LOSES)]
    if not falling:
        return []
    return [_("Later, {when}, these stocks are lower: {names}.", when=words.when(outcome), names=joined(falling, 8))]


def _landings(outcome: Outcome) -> Measure:
    """Word the change in all gears' landings."""
    total = totals.landings(outcome)
    if total.verdict in DIRECTIONS:
        remark = _("{change} against no change", change=percent(total.ratio.middle - 1, signed=True))
    else:
        remark = words.verdict_names()[total.verdict]
    change = words.ratio_as_change(total.ratio)
    return Measure(_("Landed a year, all gears"), change, remark, DIRECTIONS.get(total.verdict, 0))


def _stocks_counted(outcome: Outcome, label: str, verdict: Verdict) -> Measure:
    """Count the landed stocks that have this verdict."""
    count = len(totals.stocks_that(outcome, verdict))
    said = _("{count} of {total}", count=number(count), total=number(len(target_groups(outcome.web))))
    return Measure(label, said, _("by over 10%"), DIRECTIONS[verdict] if count else 0)


def _measures(outcome: Outcome) -> list[Measure]:
    """Return the headline figures: work, compensation, landings and stocks."""
    idle = number(outcome.without_work)
    if gears.losing_work(outcome):
        measures = [Measure(_("Fishers without work"), idle, _("today: none"), 1, good_when=-1)]
    else:
        measures = [Measure(_("Fishers without work"), idle, good_when=-1)]
    compensation = compensation_of(outcome)
    if compensation and outcome.earnings.priced:
        measures.append(Measure(_("They lose together"), money.span(outcome, compensation.lost), _("over ten years")))
    return [
        *measures,
        _landings(outcome),
        _stocks_counted(outcome, _("Stocks that gain"), Verdict.GAINS),
        _stocks_counted(outcome, _("Stocks that lose"), Verdict.LOSES),
    ]


def grave_falls(outcome: Outcome) -> list[str]:
    """Name each stock that may fall by more than half, with its worst change."""
    name = namer(outcome.web)
    return [f"{name(stock['name'])} {percent(stock['lowest'])}" for stock in totals.stocks_that_may_halve(outcome)]


def caveats(outcome: Outcome) -> list[str]:
    """Word the outcome's caveats, and where it departs from the study."""
    notes = (*outcome.caveats, against_the_study(outcome))
    return [worded(note, namer(outcome.web)) for note in notes if note]


def answer(outcome: Outcome) -> Answer:
    """Return the answer in sentences, with its headline figures, its certainty and its caveats."""
    name = namer(outcome.web)
    sentences = [*_about_gears(outcome, name), *_about_work(outcome, name), *_about_main_stocks(outcome, name)]
    certainty = words_of(outcome.web).certainty(outcome)
    return Answer(" ".join(sentences), _measures(outcome), certainty, caveats(outcome))
