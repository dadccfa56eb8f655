"""The gears' answer in words."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from baraza.engine.gear import stored
from baraza.engine.gear.outcomes import Outcome, Verdict, target_groups
from baraza.engine.gear.purses import purses_of
from baraza.engine.gear.scenario import NEAR_YEARS, Scenario, is_study_setting
from baraza.engine.gear.stocks import CHANGE_FOUND, STOCK_SETTINGS
from baraza.engine.gear.stored import MONTHS
from baraza.engine.gear.studies.findings import against_the_study
from baraza.engine.gear.studies.fit_search import FIT
from baraza.figures.answer import Answer, Measure, against_today
from baraza.figures.gear import money
from baraza.language import Namer, _, joined, month_names, namer, ngettext, number, percent, rounded, worded


def setting_name(setting: str) -> str:
    if setting in STOCK_SETTINGS:
        level, pace = setting.split("-")
        levels = {"low": _("less left"), "middle": _("as said"), "high": _("more left")}
        return f"{levels[level]}, " + {"slow": _("slower"), "middle": _("as said"), "fast": _("faster")}[pace]
    named = {"tl": _("by trophic level"), "b0": _("from fishers' memory"), "fmax": _("from highest fishing")}
    if is_study_setting(setting):
        return named.get(setting.lower()) or f"v = {rounded(float(setting), 6)}"
    return _("fit {number}", number=setting.removeprefix(FIT)) if setting.startswith(FIT) else setting


def months(closed: Sequence[int]) -> str:
    """Such as Apr–Jun, also over the new year."""
    names, spans = month_names(), []
    for first in (month for month in closed if (month - 2) % MONTHS + 1 not in closed):
        last = first
        while last % MONTHS + 1 in closed:
            last = last % MONTHS + 1
        spans.append(names[first] if first == last else f"{names[first]}–{names[last]}")
    return ", ".join(spans)


def when(outcome: Outcome) -> str:
    return money.when(outcome, outcome.year)


def pace(scenario: Scenario) -> str:
    return _("at once") if scenario.pace == 1 else ngettext("over {count} year", "over {count} years", scenario.pace)


def largest(outcome: Outcome, rows: Sequence[Verdict]) -> Verdict:
    """The gear with most fishers speaks for the others, unless they fish despite a ban."""
    defiant = outcome.scenario.banned if outcome.scenario.keep_fishing else ()
    return max(rows, key=lambda row: (row["name"] not in defiant, max(0, row["fishers_today"])))


def speaker(outcome: Outcome) -> str:
    """The largest gear that gains, or else that goes on."""
    going = [row for row in outcome.gears if row["name"] not in outcome.scenario.banned] or outcome.gears
    return largest(outcome, [row for row in going if row["verdict"] == "gains"] or going)["name"]


def in_money(outcome: Outcome, gear: str) -> str:
    """Such as “Trap: +900 to +2,100 TZS a trip”, if the model can say so."""
    if not (amount := money.difference(outcome, outcome.web.gear_names.index(gear))):
        return ""
    facts = {"gear": namer(outcome.web)(gear), "amount": amount}
    return (
        _("{gear}: {amount} a year", **facts) if money.by_the_year(outcome) else _("{gear}: {amount} a trip", **facts)
    )


def arrivals(moved: Mapping[str, float]) -> dict[str, int]:
    """Whole fishers by gear. The largest remainders round up, so that the counts add up to all who move."""
    whole = {gear: math.floor(count) for gear, count in moved.items()}
    spare = round(sum(moved.values())) - sum(whole.values())
    for gear in sorted(moved, key=lambda x: (round(whole[x] - moved[x], 6), x))[:spare]:  # ties go by name
        whole[gear] += 1
    return whole


def moves(moved: Mapping[str, float], name: Namer, most: int) -> str:
    counts = [f"{name(gear)} {number(count)}" for gear, count in arrivals(moved).items()]
    return _("They move to: {gears}.", gears=joined(counts, most))


def left_names() -> dict[str, str]:
    return {
        "unknown": _("Left: we do not know"),
        "nearly-all": _("Nearly all is left"),
        "most": _("Most is left"),
        "under-half": _("Under half is left"),
        "interviews": _("As the interviews say"),
    }


def turnover_names() -> dict[str, str]:
    return {
        "unknown": _("Growth: we do not know"),
        "fast": _("Grows fast, like octopus"),
        "medium": _("Grows like rabbitfish"),
        "slow": _("Grows slowly, like groupers"),
    }


def answer_name(answer: str | float, names: Mapping[str, str]) -> str:
    return names[answer] if isinstance(answer, str) else rounded(answer)


def verdict_names() -> dict[str, str]:
    return {
        "gains": _("gains"),
        "stable": _("stable"),
        "loses": _("loses"),
        "depends": _("depends on the assumption"),
        "none": "–",
    }


def indicator_names() -> dict[str, str]:
    return {
        "total_biomass": _("Total biomass"),
        "fish_to_invertebrates": _("Fish over invertebrates"),
        "total_catch": _("Total catch"),
        "mean_trophic_level": _("Mean trophic level"),
        "kemptons_q": _("Kempton's Q (diversity)"),
    }


def quartile_names() -> dict[str, str]:
    return {"lower": _("Lower quartile"), "median": _("Median"), "upper": _("Upper quartile")}


def earnings_label(outcome: Outcome) -> str:
    if outcome.scenario.closed:
        return _("A fisher's earnings a year") if outcome.earnings.priced else _("A fisher's catch a year")
    return _("Earnings per trip") if outcome.earnings.priced else _("Catch per trip")


def _about_gears(outcome: Outcome, name: Namer) -> list[str]:
    """The largest gear that gains and the largest that loses speak for the others."""
    gears, priced, sentences = outcome.gears, outcome.earnings.priced, []
    for verdict in ("gains", "loses"):
        if rows := [row for row in gears if row["verdict"] == verdict and not row["in_the_red"]]:
            row = largest(outcome, rows)
            facts = {"gear": name(row["name"]), "share": percent(abs(row["change"]))}
            wording = {
                ("gains", True): _("{gear} fishers earn about {share} more a trip.", **facts),
                ("loses", True): _("{gear} fishers earn about {share} less a trip.", **facts),
                ("gains", False): _("{gear} fishers catch about {share} more a trip.", **facts),
                ("loses", False): _("{gear} fishers catch about {share} less a trip.", **facts),
            }
            yearly = f"{facts['gear']}: {earnings_label(outcome).lower()} {percent(row['change'], signed=True)}."
            plain = yearly if outcome.scenario.closed else wording[verdict, priced]
            sentences.append(f"{amount} {when(outcome)}." if (amount := in_money(outcome, row["name"])) else plain)
    if in_the_red := [name(row["name"]) for row in gears if row["in_the_red"]]:
        sentences.append(_("A trip may cost more than it brings for: {gears}.", gears=joined(in_the_red)))
    if not sentences and any(row["verdict"] == "depends" for row in gears):
        return [_("What the gears bring in depends on the assumption.")]
    if not sentences and any(row["verdict"] == "stable" for row in gears):
        return [
            _("Each gear brings in about as much a trip as today.")
            if outcome.is_against_today
            else about_the_same() + "."
        ]
    return sentences


def about_the_same() -> str:
    return _("Each gear brings in about as much as with no change")


def _about_work(outcome: Outcome, gears: list[dict[str, Any]], name: Namer) -> list[str]:
    shrinking = joined([name(row["name"]) for row in gears if row["effort"] < 1])
    if not shrinking:
        return []
    if math.isnan(outcome.without_work):
        return [_("Fishers lose work ({gears}); the model does not say how many.", gears=shrinking)]
    if count := round(outcome.without_work):
        return [
            ngettext(
                "{count} fisher loses their work ({gears}).",
                "{count} fishers lose their work ({gears}).",
                count,
                gears=shrinking,
            )
        ]
    return [_("Every fisher keeps working.")]


def _certainty(rows: list[dict[str, Any]], total: int, name: Namer) -> list[str]:
    lines = []
    for verdict in ("gains", "loses"):
        for count in range(total, 0, -1):
            if names := [name(row["name"]) for row in rows if row["verdict"] == verdict and row[verdict] == count]:
                facts = {"count": count, "total": total, "names": joined(names, 8)}
                gain = _("Gain in {count} of {total} assumptions: {names}.", **facts)
                lines.append(
                    gain if verdict == "gains" else _("Lose in {count} of {total} assumptions: {names}.", **facts)
                )
    if names := [name(row["name"]) for row in rows if row["verdict"] == "depends"]:
        lines.append(_("It depends on the assumption: {names}.", names=joined(names, 8)))
    if names := [f"{name(row['name'])} ({row['severe']}/{total})" for row in rows if row["severe"]]:
        lines.append(_("A fall of over 30% in some assumptions: {names}.", names=joined(names, 8)))
    return lines


def _of_stocks(outcome: Outcome, rows: list[Verdict], name: Namer) -> list[str]:
    """A ban raises every stock under every setting, so counting them would only flatter it."""
    found = {f"in_{year}": round(10 * share) for year, share in CHANGE_FOUND.items()}
    lines = [
        _("The figures are those {when}. A single one is the middle of the assumptions.", when=when(outcome)),
        _("The ranges come from what was said of each stock: how much is left, and how soon it grows."),
        _(
            "This kind of model was tried against 14 published ones. Where they showed a trip's catch changing, it "
            "agreed {in_1} times in 10 for next year, {in_5} for five years and {in_10} for ten. They are models too, "
            "and not the sea.",
            **found,
        ),
        money.how_rough(),
    ]
    if names := [name(row["name"]) for row in rows if row["severe"]]:
        lines.append(_("A fall of over 30% in some assumptions: {names}.", names=joined(names, 8)))
    return lines


def long_run(outcome: Outcome) -> list[str]:
    """Of the study's outcome, what the near years may hide."""
    name, targets = namer(outcome.web), target_groups(outcome.web)
    falling = [name(row["name"]) for row in outcome.groups if row["verdict"] == "loses" and row["name"] in targets]
    return [
        _("Much later, {when}, these stocks are lower: {names}.", when=when(outcome), names=joined(falling, 8))
    ] * bool(falling)


def answer(outcome: Outcome) -> Answer:
    web, name = outcome.web, namer(outcome.web)
    targets = target_groups(web)
    gears, groups = outcome.gears, [row for row in outcome.groups if row["name"] in targets]
    sentences = _about_gears(outcome, name) + _about_work(outcome, gears, name)
    losers = sum(row["verdict"] == "loses" for row in groups)
    gainers = sum(row["verdict"] == "gains" for row in groups)
    today, *later = outcome.totals["landings"] * web.area_km2
    landed = (
        _("{value} t", value=rounded(np.median(later)))
        if web.area_km2 != 1 or web.is_stocks
        else _("{value} t/km²", value=rounded(np.median(later)))
    )
    idle = outcome.without_work
    measures = [
        Measure(
            _("Fishers without work"),
            number(idle),
            _("today: none") if idle >= 0.5 else "",
            int(idle >= 0.5),
            good_when=-1,
        ),
        against_today(_("Landed a year"), landed, np.median(later), today, drifts=not outcome.is_against_today),
        Measure(
            _("Stocks that gain"),
            _("{count} of {total}", count=gainers, total=len(groups)),
            _("by over 10%"),
            int(gainers > 0),
        ),
        Measure(
            _("Stocks that lose"),
            _("{count} of {total}", count=losers, total=len(groups)),
            _("by over 10%"),
            -int(losers > 0),
        ),
    ]
    certainty = [
        ngettext(
            "Nobody can measure how easily predators find their prey. The model tried {count} assumption about it.",
            "Nobody can measure how easily predators find their prey. The model tried {count} assumptions about it.",
            len(outcome.settings),
        ),
        *_certainty(gears + groups, len(outcome.settings), name),
        _("The figures are those {when}. A single one is the middle of the assumptions.", when=when(outcome)),
        *(
            []
            if outcome.is_against_today
            else [_("Each change is against the same year with no change in the fishing.")]
        ),
    ]
    if web.is_stocks:
        certainty = _of_stocks(outcome, gears + groups, name)
    if outcome.is_in_money and outcome.earnings.priced and money.carrying(outcome):
        lost = money.span(outcome, purses_of(outcome).lost[:, 1 : NEAR_YEARS + 1].sum(axis=1))
        measures.insert(1, Measure(_("They lose"), lost, _("over ten years")))
    sentence = " ".join(sentences) or _("No gear is fishing.")
    return Answer(
        sentence, measures, certainty, [worded(x, name) for x in (*outcome.caveats, against_the_study(outcome)) if x]
    )


def series_types() -> dict[int, str]:
    return {
        stored.RELATIVE_BIOMASS: _("relative biomass"),
        stored.BIOMASS: _("biomass"),
        stored.FORCED_BIOMASS: _("forced biomass"),
        stored.EFFORT: _("effort"),
        stored.FISHING: "F",
        stored.MORTALITY: "Z",
        stored.CATCH: _("catch"),
        stored.FORCED_CATCH: _("forced catch"),
        stored.RELATIVE_CATCH: _("relative catch"),
    }
