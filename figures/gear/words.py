"""The names that people read for the Gear tool's settings, choices and measures."""

import math
from collections.abc import Callable, Mapping, Sequence

from baraza.engine.gear.earnings import amount_notes
from baraza.engine.gear.effort import loses_trips
from baraza.engine.gear.foodweb import ecosim_inputs
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.foodweb.studies.fit_search import FIT
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.livelihoods import whole_fishers
from baraza.engine.gear.results.verdicts import GearChange, Span, Verdict
from baraza.engine.gear.scenario import Scenario, is_study_setting
from baraza.engine.gear.stocks.inputs import STOCK_SETTINGS
from baraza.engine.gear.stocks.lengths.ranges import DRAWN, MIDDLE
from baraza.language import NOTHING, Namer, _, from_to, joined, month_names, ngettext, number, percent, rounded, worded

TONES = {
    Verdict.GAINS: "up",
    Verdict.LOSES: "down",
    Verdict.STABLE: "same",
    Verdict.DEPENDS: "unclear",
    Verdict.NONE: "plain",
    Verdict.STOPPED: "down",
    Verdict.UNPROFITABLE: "down",
}


def setting_name(setting: str) -> str:
    """Return the name that people read for a setting: of depletion and turnover, of vulnerability, or a stored one."""
    if setting in STOCK_SETTINGS:
        depletion, turnover = setting.split("-")
        depletions = {"low": _("less left"), "middle": _("as said"), "high": _("more left")}
        turnovers = {"slow": _("slower"), "middle": _("as said"), "fast": _("faster")}
        return f"{depletions[depletion]}, {turnovers[turnover]}"
    if setting in DRAWN:
        return _("draw {number}", number=DRAWN.index(setting) + 1)
    if setting == MIDDLE:
        return _("as said")
    if is_study_setting(setting):
        methods = {"tl": _("by trophic level"), "b0": _("from fishers' memory"), "fmax": _("from highest fishing")}
        return methods.get(setting.lower()) or f"v = {rounded(float(setting), 6)}"
    if setting.startswith(FIT):
        return _("fit {number}", number=setting.removeprefix(FIT))
    return setting


def _month_after(month: int) -> int:
    return month % MONTHS + 1


def months(closed: Sequence[int]) -> str:
    """Word months as spans, such as Apr–Jun. A span may run over the new year."""
    names = month_names()
    following = {_month_after(month) for month in closed}
    firsts = [month for month in closed if month not in following]
    spans = []
    for first in firsts:
        last = first
        while _month_after(last) in closed:
            last = _month_after(last)
        spans.append(names[first] if first == last else f"{names[first]}–{names[last]}")
    return ", ".join(spans)


def in_year(outcome: Outcome, year: int) -> str:
    """Word a year that is counted from today, such as “next year” or “in 2031”."""
    if outcome.scenario.series:
        return _("in {year}", year=outcome.first_year + year)
    if not outcome.is_in_money:
        return _("in year {year}", year=outcome.first_year + year)
    if year == 0:
        return _("today")
    if year == 1:
        return _("next year")
    return ngettext("in {count} year", "in {count} years", year)


def when(outcome: Outcome) -> str:
    """Word the year that the outcome speaks of."""
    return in_year(outcome, outcome.year)


def against_no_rule(outcome: Outcome) -> str:
    """Say what every change is against. A rule that is in force is part of today, so it is on both sides."""
    if outcome.scenario.in_force:
        return _("Changes are against the same year with today's rules.")
    return _("Changes are against the same year without the rule.")


def change_heading(outcome: Outcome, what: str) -> str:
    """Head a list of changes with what changes, when, and against what."""
    if outcome.scenario.in_force:
        return _("{what} {when}, against today's rules", what=what, when=when(outcome))
    return _("{what} {when}, against no rule", what=what, when=when(outcome))


def fishers_who_return(row: GearChange) -> str:
    """Count the fishers of a gear that comes back, if the model can."""
    if math.isnan(row["fishers"]):
        return ""
    return ngettext("{count} fisher", "{count} fishers", round(row["fishers"]))


def pace(scenario: Scenario) -> str:
    """Word how long a ban takes."""
    return _("at once") if scenario.pace == 1 else ngettext("over {count} year", "over {count} years", scenario.pace)


def moves(moved: Mapping[str, float], name: Namer, most: int) -> str:
    """Say how many fishers move to each gear, naming at `most` so many gears."""
    counts = [f"{name(gear)} {number(count)}" for gear, count in whole_fishers(moved).items()]
    return _("Fishers who move to another gear: {gears}.", gears=joined(counts, most))


def left_names() -> dict[str, str]:
    """Word the answers about a stock's depletion."""
    return {
        "unknown": _("Left: we do not know"),
        "nearly-all": _("Nearly all is left"),
        "most": _("Most is left"),
        "under-half": _("Under half is left"),
        "little": _("Little is left"),
        "interviews": _("As the interviews say"),
    }


def turnover_names() -> dict[str, str]:
    """Word the answers about a stock's intrinsic rate of growth."""
    return {
        "unknown": _("Growth: we do not know"),
        "fast": _("Grows fast, like octopus"),
        "medium": _("Grows like rabbitfish"),
        "slow": _("Grows slowly, like groupers"),
    }


def size_names() -> dict[str, str]:
    """Word the answers about the sizes that a gear takes."""
    return {"young": _("Mostly young"), "mixed": _("Mixed"), "grown": _("Mostly grown"), "unknown": _("We do not know")}


def gear_type_names() -> dict[str, str]:
    return {
        "trap": _("A trap"),
        "seine": _("A seine or a trawl"),
        "gillnet": _("A gillnet"),
        "other": _("Another kind"),
    }


def biology_names() -> dict[str, str]:
    """Name the numbers that may be given of a stock with sizes, by their fields."""
    return {
        "longest_cm": _("The longest fish, cm"),
        "mature_cm": _("Length at maturity, cm"),
        "m_over_k": "M/K",
        "steepness": _("Steepness"),
        "frailty": _("Frailty"),
    }


def answer_name(answer: str | float, names: Mapping[str, str]) -> str:
    """Word an answer about a stock, which is one of the `names` or a number."""
    return names[answer] if isinstance(answer, str) else rounded(answer)


def verdict_names() -> dict[str, str]:
    return {
        Verdict.GAINS: _("gains"),
        Verdict.STABLE: _("stable"),
        Verdict.LOSES: _("loses"),
        Verdict.DEPENDS: _("unsure"),
        Verdict.NONE: NOTHING,
        Verdict.STOPPED: _("stopped"),
        Verdict.UNPROFITABLE: _("may lose money"),
    }


def indicator_names() -> dict[str, str]:
    """Return the label of each indicator of the whole ecosystem, by its key."""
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
    """Name the measure of a gear's earnings. Closed months cost trips, so a year is then the measure."""
    if loses_trips(outcome.scenario):
        return _("A fisher's earnings a year") if outcome.earnings.priced else _("A fisher's catch a year")
    if outcome.web.kind.counts_days:
        return _("A fisher's earnings a day") if outcome.earnings.priced else _("A fisher's catch a day")
    return _("Earnings per trip") if outcome.earnings.priced else _("Catch per trip")


def between(span: Span, write: Callable[[float], str]) -> str:
    return from_to(write(span.lowest), write(span.highest))


def change_between(lowest: float, highest: float) -> str:
    return from_to(percent(lowest, signed=True), percent(highest, signed=True))


def crosses_zero(lowest: float, highest: float) -> bool:
    """Return whether a range of changes holds a loss and a gain, as they are written in whole percent."""
    return round(100 * lowest) < 0 < round(100 * highest)


def tone_of(change: Span) -> str:
    """Return the way that a change goes, as it is written in whole percent: unclear if its range crosses zero."""
    if crosses_zero(change.lowest, change.highest):
        return "unclear"
    if round(100 * change.middle) == 0:
        return "same"
    return "up" if change.middle > 0 else "down"


def ratio_as_change(ratio: Span) -> str:
    """Word a range of ratios as a change. Beside an arrow, a level such as 101% would be read as a rise of 101%."""
    change = change_between(ratio.lowest - 1, ratio.highest - 1)
    return _("no change") if change == percent(0) else change


def column_notes(outcome: Outcome) -> list[str]:
    """Say whom the amounts in a download are for."""
    return [worded(note) for note in amount_notes(outcome.earnings)]


def series_types() -> dict[int, str]:
    """Name EwE's types of time series, by their codes."""
    return {
        ecosim_inputs.RELATIVE_BIOMASS: _("relative biomass"),
        ecosim_inputs.BIOMASS: _("biomass"),
        ecosim_inputs.FORCED_BIOMASS: _("forced biomass"),
        ecosim_inputs.EFFORT: _("effort"),
        ecosim_inputs.FISHING: "F",
        ecosim_inputs.MORTALITY: "Z",
        ecosim_inputs.CATCH: _("catch"),
        ecosim_inputs.FORCED_CATCH: _("forced catch"),
        ecosim_inputs.RELATIVE_CATCH: _("relative catch"),
    }
