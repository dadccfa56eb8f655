"""The gears' answer in sentences, for Why? and the report."""

import math

from baraza.engine.gear.economics import compensation_of, takings_of
from baraza.engine.gear.foodweb.studies.findings import against_the_study
from baraza.engine.gear.outcomes import Outcome, target_groups
from baraza.engine.gear.results import gears, totals
from baraza.engine.gear.results.verdicts import Change, GearChange, Verdict
from baraza.engine.gear.stocks.inputs import CHANGE_FOUND
from baraza.figures.answer import Answer, Measure
from baraza.figures.gear import money, words
from baraza.language import Namer, _, joined, namer, ngettext, number, percent, rounded, worded

DIRECTIONS = {Verdict.GAINS: 1, Verdict.LOSES: -1}


def in_money(outcome: Outcome, gear: str) -> str:
    """Such as “Trap: +900 to +2,100 TZS a trip per fisher”, if the model can say so."""
    takings = takings_of(outcome, outcome.web.gear_names.index(gear))
    amount = money.difference(outcome, takings)
    if not takings or not amount:
        return ""
    return f"{namer(outcome.web)(gear)}: {money.per(amount, takings.basis)}"


def about_the_same(outcome: Outcome) -> str:
    """Of the gears that go on, when all are stable."""
    if not outcome.is_against_today:
        return _("A gear that goes on brings in about as much as with no change")
    if outcome.scenario.closed:
        return _("A year brings about as much as today")
    return _("A trip brings about as much as today")


def _about_a_gear(outcome: Outcome, row: GearChange) -> str:
    amount = in_money(outcome, row["name"])
    if amount:
        return f"{amount} {words.when(outcome)}."
    gear = namer(outcome.web)(row["name"])
    if outcome.scenario.closed or outcome.web.is_stocks:
        return f"{gear}: {words.earnings_label(outcome).lower()} {percent(row['change'], signed=True)}."
    facts = {"gear": gear, "share": percent(abs(row["change"]))}
    wordings = {
        (Verdict.GAINS, True): _("{gear} fishers earn about {share} more a trip.", **facts),
        (Verdict.LOSES, True): _("{gear} fishers earn about {share} less a trip.", **facts),
        (Verdict.GAINS, False): _("{gear} fishers catch about {share} more a trip.", **facts),
        (Verdict.LOSES, False): _("{gear} fishers catch about {share} less a trip.", **facts),
    }
    return wordings[row["verdict"], outcome.earnings.priced]


def _about_gears(outcome: Outcome, name: Namer) -> list[str]:
    """The largest gear that gains and the gear that loses most speak for the others."""
    sentences = []
    for row in (gears.largest_gainer(outcome), gears.poorest_trip(outcome)):
        if row and row["outlook"] is not Verdict.UNPROFITABLE:
            sentences.append(_about_a_gear(outcome, row))
    unprofitable = [name(row["name"]) for row in gears.gears_that(outcome, Verdict.UNPROFITABLE)]
    if unprofitable:
        sentences.append(_("A trip may cost more than it brings for: {gears}.", gears=joined(unprofitable)))
    if sentences:
        return sentences
    if gears.gears_that(outcome, Verdict.DEPENDS):
        return [_("What the gears bring in depends on the assumption.")]
    if gears.gears_that(outcome, Verdict.STABLE):
        return [about_the_same(outcome) + "."]
    return [_("No gear is fishing.")]


def _about_work(outcome: Outcome, name: Namer) -> list[str]:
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


def _severe_falls(rows: list[Change], settings: int, name: Namer) -> list[str]:
    names = [f"{name(row['name'])} ({number(row['severe'])}/{number(settings)})" for row in rows if row["severe"]]
    return [_("A fall of over 30% in some assumptions: {names}.", names=joined(names, 8))] if names else []


def _settings_counted(rows: list[Change], total: int, name: Namer) -> list[str]:
    gaining = []
    losing = []
    for count in range(total, 0, -1):
        facts = {"count": number(count), "total": number(total)}
        names = [name(row["name"]) for row in rows if row["outlook"] is Verdict.GAINS and row["gains"] == count]
        if names:
            gaining.append(_("Gain in {count} of {total} assumptions: {names}.", names=joined(names, 8), **facts))
        names = [name(row["name"]) for row in rows if row["verdict"] is Verdict.LOSES and row["loses"] == count]
        if names:
            losing.append(_("Lose in {count} of {total} assumptions: {names}.", names=joined(names, 8), **facts))
    unsure = [name(row["name"]) for row in rows if row["outlook"] is Verdict.DEPENDS]
    if unsure:
        return [*gaining, *losing, _("It depends on the assumption: {names}.", names=joined(unsure, 8))]
    return [*gaining, *losing]


def _which_year(outcome: Outcome) -> str:
    return _("The figures are those {when}. A single one is the middle of the assumptions.", when=words.when(outcome))


def _certainty_of_a_food_web(outcome: Outcome, rows: list[Change], name: Namer) -> list[str]:
    settings = len(outcome.settings)
    lines = [
        ngettext(
            "Nobody can measure how easily predators find their prey. The model tried {count} assumption about it.",
            "Nobody can measure how easily predators find their prey. The model tried {count} assumptions about it.",
            settings,
        ),
        *_settings_counted(rows, settings, name),
        *_severe_falls(rows, settings, name),
        _which_year(outcome),
    ]
    if not outcome.is_against_today:
        lines.append(_("Each change is against the same year with no change in the fishing."))
    return lines


def _certainty_of_stocks(outcome: Outcome, rows: list[Change], name: Namer) -> list[str]:
    """A plain ban raises every stock under every setting, so counting the settings would only flatter it."""
    found = {f"in_{year}": round(10 * share) for year, share in CHANGE_FOUND.items()}
    return [
        _which_year(outcome),
        _("The ranges come from what was said of each stock: how much is left, and how soon it grows."),
        _(
            "This kind of model was tried against 14 published ones. Where they showed a trip's catch changing, it "
            "agreed {in_1} times in 10 for next year, {in_5} for five years and {in_10} for ten. They are models too, "
            "and not the sea.",
            **found,
        ),
        money.how_rough(),
        *_severe_falls(rows, len(outcome.settings), name),
    ]


def long_run(outcome: Outcome) -> list[str]:
    """Of the study's outcome, what the near years may hide."""
    falling = [namer(outcome.web)(stock) for stock in totals.stocks_that(outcome, Verdict.LOSES)]
    if not falling:
        return []
    return [_("Later, {when}, these stocks are lower: {names}.", when=words.when(outcome), names=joined(falling, 8))]


def _landings(outcome: Outcome) -> Measure:
    """In percent while some gear's catch is only a logbook's sample, since the tonnes are then not a year's."""
    total = totals.landings(outcome)
    if outcome.web.only_sampled:
        amount = words.ratio_as_change(total.ratio)
    else:
        amount = f"{words.between(totals.tonnes_landed(outcome), rounded)} {words.weight_unit(outcome.web)}"
    change = percent(total.ratio.middle - 1, signed=True)
    if total.verdict not in DIRECTIONS:
        remark = words.verdict_names()[total.verdict]
    elif outcome.is_against_today:
        remark = _("{change} from today", change=change)
    else:
        remark = _("{change} against no change", change=change)
    return Measure(_("Landed a year, all gears"), amount, remark, DIRECTIONS.get(total.verdict, 0))


def _stocks_counted(outcome: Outcome, label: str, verdict: Verdict) -> Measure:
    count = len(totals.stocks_that(outcome, verdict))
    said = _("{count} of {total}", count=number(count), total=number(len(target_groups(outcome.web))))
    return Measure(label, said, _("by over 10%"), DIRECTIONS[verdict] if count else 0)


def _measures(outcome: Outcome) -> list[Measure]:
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


def caveats(outcome: Outcome) -> list[str]:
    notes = (*outcome.caveats, against_the_study(outcome))
    return [worded(note, namer(outcome.web)) for note in notes if note]


def answer(outcome: Outcome) -> Answer:
    name = namer(outcome.web)
    targets = target_groups(outcome.web)
    rows: list[Change] = [*outcome.gears, *(row for row in outcome.groups if row["name"] in targets)]
    sentences = [*_about_gears(outcome, name), *_about_work(outcome, name), *_about_main_stocks(outcome, name)]
    if outcome.web.is_stocks:
        certainty = _certainty_of_stocks(outcome, rows, name)
    else:
        certainty = _certainty_of_a_food_web(outcome, rows, name)
    return Answer(" ".join(sentences), _measures(outcome), certainty, caveats(outcome))
