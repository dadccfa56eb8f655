"""A plan in money and in years: one gear's purse, and those who stop against those who go on.

Only today has an amount. A later year has its change against the same year without the rule.
"""

import math
from collections.abc import Sequence

import numpy as np

from baraza.engine.gear.earnings import Basis
from baraza.engine.gear.economics import Cover, Takings, compensation_of, economics_of, takings_of
from baraza.engine.gear.effort import loses_trips
from baraza.engine.gear.model import FoodWeb, Gear
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import waiting_gears
from baraza.engine.gear.results.livelihoods import amount_today, change_by_moving, year_at_stake
from baraza.engine.gear.results.verdicts import STABLE_BAND, Span, Verdict
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.engine.gear.studies.compliance import gain_gone
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.figures.gear import waiting, words
from baraza.figures.gear.kinds import words_of
from baraza.language import NOTHING, _, capital, from_to, joined, namer, percent, roughly

SHOWN_YEARS = (1, 5, NEAR_YEARS)


def unit(outcome: Outcome) -> str:
    """Return the model's currency, or kg where it has no prices."""
    return outcome.web.currency if outcome.earnings.priced else "kg"


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def per(amount: str, basis: Basis) -> str:
    """Word an amount with whom it is for."""
    wordings = {
        Basis.FISHER_TRIP: _("{amount} a trip per fisher", amount=amount),
        Basis.BOAT_TRIP: _("{amount} a trip per boat", amount=amount),
        Basis.FISHER_DAY: _("{amount} a day per fisher", amount=amount),
        Basis.FISHER_YEAR: _("{amount} a year per fisher", amount=amount),
    }
    return wordings[basis]


def basis_name(basis: Basis) -> str:
    """Return the words for what an amount of money is counted by, such as “a fisher's day”."""
    names = {
        Basis.FISHER_TRIP: _("a fisher's trip"),
        Basis.BOAT_TRIP: _("a boat's trip"),
        Basis.FISHER_DAY: _("a fisher's day"),
        Basis.FISHER_YEAR: _("a fisher's year"),
    }
    return names[basis]


def scale(outcome: Outcome) -> int:
    """Return the factor from the engine's amounts to those in `unit`: tonnes become kg."""
    return 1 if outcome.earnings.priced else 1000


def ends_alike(lowest: float, highest: float, digits: int) -> tuple[float, float]:
    """Return a range's ends, to be written to `digits`. The smaller is at most one place finer than the larger."""
    largest = max(abs(lowest), abs(highest), 1e-9)
    places = digits - math.floor(math.log10(largest))

    def coarse(end: float) -> float:
        is_too_fine = abs(end) < 10.0 ** (digits - 1 - places)
        return round(end, places) if is_too_fine else end

    return coarse(lowest), coarse(highest)


def span(outcome: Outcome, values: Floats | Span, signed: bool = False, named: bool = True) -> str:
    """Word amounts from the lowest setting to the highest, to two digits. If `named`, the unit follows."""
    lowest = scale(outcome) * float(min(values))
    highest = scale(outcome) * float(max(values))
    lowest, highest = ends_alike(lowest, highest, 2)
    text = from_to(roughly(lowest, signed), roughly(highest, signed))
    return f"{text} {unit(outcome)}".strip() if named else text


def difference(outcome: Outcome, takings: Takings | None) -> str:
    """Word the change in takings in the outcome's year. It is empty where it cannot be given in money."""
    if not takings or np.isnan(takings.difference(outcome.year)).any():
        return ""
    return span(outcome, takings.difference(outcome.year), signed=True)


def _loss(outcome: Outcome, gear: int) -> list[str]:
    """Warn a gear's fishers of a sure or a possible loss, if there is one."""
    row = outcome.gears[gear]
    then = words.when(outcome)
    if row["outlook"] is Verdict.UNPROFITABLE:
        return [_("Your trip may cost more than it brings") + "."]
    if row["outlook"] is Verdict.LOSES:
        return [_("You are worse off {when}.", when=then)]
    if row["lowest"] < -STABLE_BAND:
        return [_("You may lose up to {share} {when}.", share=percent(-row["lowest"]), when=then)]
    return []


def _gain(outcome: Outcome, gear: int) -> str:
    """Say from which year a gear's fishers are clearly better off, at best and at worst."""
    years = economics_of(outcome).better_off(gear)
    reached = [year for year in years if year is not None]
    if not reached:
        return _("No clear gain that lasts.")
    first = words.in_year(outcome, min(reached))
    last = words.in_year(outcome, max(reached))
    if len(reached) < len(years):
        return _("You may gain little or nothing. At best you are clearly better off {first}.", first=first)
    if first == last:
        return _("You are clearly better off {first}.", first=first)
    return _("You are clearly better off {first} at best, and {last} at worst.", first=first, last=last)


def prospects(outcome: Outcome, gear: int) -> list[str]:
    """Say what the years hold for one gear's fishers. A loss comes first."""
    row = outcome.gears[gear]
    if row["name"] in outcome.scenario.banned or row["outlook"] is Verdict.STOPPED:
        return _once_stopped(outcome, gear)
    if row["name"] in waiting_gears.waiting(outcome):
        lines = waiting.sentences(outcome, row["name"], is_own=True)
    else:
        lines = _loss(outcome, gear)
        if row["outlook"] not in (Verdict.LOSES, Verdict.UNPROFITABLE):
            lines.append(_gain(outcome, gear))
    if row["effort"] < 1:
        lines.insert(
            0, _("These figures are for those who go on. {share} must stop.", share=percent(1 - row["effort"]))
        )
    return lines


def own_loss(outcome: Outcome, gear: int) -> str:
    """Word what one fisher of this gear loses in a year by stopping, if the model can say."""
    earnings = year_at_stake(outcome, gear)
    return "" if earnings is None else span(outcome, earnings)


def _once_stopped(outcome: Outcome, gear: int) -> list[str]:
    """Say what a stopped gear's fisher loses, and what each gear that takes them in would change."""
    web = outcome.web
    lines = [_("These figures are for those who have not stopped yet.")]
    lost = own_loss(outcome, gear)
    if lost:
        lines.append(_("If you stop, you lose {amount} a year.", amount=lost))
    if web.gear_names[gear] not in outcome.scenario.banned:
        return lines
    for receiver in outcome.scenario.moved:
        change = change_by_moving(outcome, gear, [web.gear_names.index(receiver)])
        if change:
            amount = per(span(outcome, change.amounts, signed=True), change.basis)
            facts = {"gear": namer(web)(receiver), "amount": amount, "when": words.when(outcome)}
            lines.append(_("If you move to {gear}: {amount} {when}.", **facts))
    return lines


def _over_the_years(outcome: Outcome, gear: int, takings: Takings) -> list[str]:
    """Word today's amount, and then the change in each of the `SHOWN_YEARS`."""
    cells = [span(outcome, amount_today(outcome, takings.without), named=False)]
    for year in SHOWN_YEARS:
        change = Span.of(takings.difference(year))
        if math.isfinite(change.middle):
            cells.append(span(outcome, change, signed=True, named=False))
        elif outcome.simulation.effort[year, gear]:
            cells.append(NOTHING)
        else:
            cells.append(_("stopped"))
    return cells


def _percent_over_the_years(outcome: Outcome, gear: int) -> list[str]:
    cells = [NOTHING]
    for year in SHOWN_YEARS:
        change = Span.of(economics_of(outcome).change[:, year, gear])
        written = from_to(percent(change.lowest, signed=True), percent(change.highest, signed=True))
        cells.append(written if outcome.simulation.effort[year, gear] else _("stopped"))
    return cells


def _year_names(outcome: Outcome) -> list[str]:
    changes = [_("Change {when}", when=words.in_year(outcome, year)) for year in SHOWN_YEARS]
    return [capital(words.in_year(outcome, 0)), *changes]


def every_purse(outcome: Outcome) -> kit.Html:
    """Tabulate today's takings and their changes, with a row for each gear that the model can give in money."""
    rows = []
    for gear, name in enumerate(outcome.web.gear_names):
        takings = takings_of(outcome, gear)
        if takings:
            label = f"{namer(outcome.web)(name)}: {basis_name(takings.basis)}"
            rows.append(kit.table_row(label, *_over_the_years(outcome, gear, takings)))
    if not rows:
        return ""
    return kit.table([unit(outcome), *_year_names(outcome)], rows) + kit.note(words.against_no_rule(outcome))


def _purse_columns(outcome: Outcome, gear: int) -> dict[str, list[str]]:
    """Return the cells of `purse` by heading. A year is shown where months are closed, or the model has no trips."""
    economics = economics_of(outcome)
    a_trip = economics.a_trip(gear)
    a_year = economics.a_year(gear) if loses_trips(outcome.scenario) or not a_trip else None
    columns = {}
    for takings in (a_trip, a_year):
        if takings:
            heading = with_unit(capital(basis_name(takings.basis)), unit(outcome))
            columns[heading] = _over_the_years(outcome, gear, takings)
    return columns


def costs_note(web: FoodWeb, gears: Sequence[Gear]) -> str:
    """Say whether the money of these gears is after costs. It is not where nobody gave any."""
    without_costs = [namer(web)(gear.name) for gear in gears if not (gear.fixed_cost or gear.variable_cost)]
    if len(without_costs) == len(gears):
        return _("No costs were given, so money is what the catch sells for.")
    if without_costs:
        return _("Money is after costs, but none were given for: {gears}.", gears=joined(without_costs, 4))
    return _("Money is after costs.")


def purse(outcome: Outcome, gear: int) -> kit.Html:
    """Tabulate what one gear takes home today, and the change next year, in five years and in ten.

    It is in percent where the model cannot give a trip in money.
    """
    columns = _purse_columns(outcome, gear) or {_("Change"): _percent_over_the_years(outcome, gear)}
    rows = [kit.table_row(*cells) for cells in zip(_year_names(outcome), *columns.values(), strict=True)]
    notes = [words.against_no_rule(outcome)]
    if outcome.earnings.priced:
        notes.append(costs_note(outcome.web, [outcome.web.gears[gear]]))
    else:
        notes.append(_("The catch, since there are no prices."))
    notes += words_of(outcome.web).roughness()
    return kit.table(["", *columns], rows) + kit.paragraphs(prospects(outcome, gear)) + kit.note(" ".join(notes))


def carrying(outcome: Outcome) -> list[str]:
    """Say what those who stop lose, and whether the others' gains cover it."""
    compensation = compensation_of(outcome)
    if not compensation:
        return []
    if not outcome.earnings.priced:
        return [
            _("With prices for every gear, Baraza could say what they lose, and whether the others' gains cover it.")
        ]
    yearly = _(
        "{when}, those who stop lose {amount} a year together.",
        when=capital(words.in_year(outcome, NEAR_YEARS)),
        amount=span(outcome, compensation.lost_in_last_year),
    )
    if compensation.lost_by_each:
        yearly += " " + _("That is {amount} each.", amount=span(outcome, compensation.lost_by_each))
    covers = {
        Cover.ALWAYS: _("That would cover it."),
        Cover.SOMETIMES: _("That may or may not cover it."),
        Cover.NEVER: _("That does not cover it."),
    }
    gained = span(outcome, compensation.gained, signed=True)
    return [
        yearly,
        _("Making up their losses for the first ten years would cost {lost}.", lost=span(outcome, compensation.lost)),
        _("In those years the others' earnings change by {gained} in all.", gained=gained)
        + " "
        + covers[compensation.cover],
    ]


def year_by_year(outcome: Outcome) -> kit.Html:
    """Tabulate what those who stop lose and what the others gain, in each of the near years."""
    economics = economics_of(outcome)
    rows = []
    for year in range(1, NEAR_YEARS + 1):
        lost = span(outcome, economics.lost[:, year], named=False)
        gained = span(outcome, economics.gained[:, year], signed=True, named=False)
        rows.append(kit.table_row(capital(words.in_year(outcome, year)), lost, gained))
    return kit.table([unit(outcome), _("Those who stop lose together"), _("The others together")], rows)


def if_some_go_on(outcome: Outcome, gear: str) -> str:
    """Say what share of the banned fishers must ignore the ban for this gear's gain to be gone."""
    share = gain_gone(outcome.web, outcome.scenario, gear)
    name = namer(outcome.web)(gear)
    if share is None:
        return _("{gear} gains even if nobody stops.", gear=name)
    if not share:
        return _("With this plan, {gear} has no clear gain even if nobody ignores the ban.", gear=name)
    return _("If about {share} keep fishing, {gear} has no clear gain.", share=percent(share), gear=name)
