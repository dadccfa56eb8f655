"""The names that people read for the Gear tool's settings, choices and measures."""

import math
from collections.abc import Callable, Mapping, Sequence

from baraza.engine.gear.earnings import amount_notes
from baraza.engine.gear.foodweb import ecosim_inputs
from baraza.engine.gear.foodweb.ecosim_inputs import MONTHS
from baraza.engine.gear.foodweb.studies.fit_search import FIT
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Span, Verdict
from baraza.engine.gear.scenario import Scenario, is_study_setting
from baraza.engine.gear.stocks.inputs import STOCK_SETTINGS
from baraza.figures.gear import money
from baraza.language import (
    NOTHING,
    Namer,
    _,
    from_to,
    joined,
    month_names,
    ngettext,
    number,
    percent,
    rounded,
    worded,
)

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
        Verdict.GAINS: _("gains"),
        Verdict.STABLE: _("stable"),
        Verdict.LOSES: _("loses"),
        Verdict.DEPENDS: _("unsure"),
        Verdict.NONE: NOTHING,
        Verdict.STOPPED: _("stopped"),
        Verdict.UNPROFITABLE: _("may lose money"),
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
    if outcome.web.is_stocks:
        return _("A fisher's earnings a day") if outcome.earnings.priced else _("A fisher's catch a day")
    return _("Earnings per trip") if outcome.earnings.priced else _("Catch per trip")


def weight_unit(web: FoodWeb) -> str:
    """A food web without an area gives its flows for one square kilometre."""
    return "t" if web.area_km2 != 1 or web.is_stocks else "t/km²"


def between(span: Span, write: Callable[[float], str]) -> str:
    return from_to(write(span.lowest), write(span.highest))


def change_between(lowest: float, highest: float) -> str:
    return from_to(percent(lowest, signed=True), percent(highest, signed=True))


def ratio_as_change(ratio: Span) -> str:
    """Beside an arrow, a level such as 101% would be read as a rise of 101%."""
    change = change_between(ratio.lowest - 1, ratio.highest - 1)
    return _("no change") if change == percent(0) else change


def column_notes(outcome: Outcome) -> list[str]:
    """Whom the amounts in a download are for."""
    return [worded(note) for note in amount_notes(outcome.earnings)]


def series_types() -> dict[int, str]:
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
