"""A plan in money and in years: one gear's purse, and those who stop against those who go on."""

import math

import numpy as np

from baraza.engine.gear.earnings import Basis
from baraza.engine.gear.economics import Cover, Takings, compensation_of, economics_of, takings_of
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import STABLE_BAND, Span, Verdict
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.engine.gear.stocks.inputs import RANGE_HELD
from baraza.engine.gear.studies.compliance import gain_gone
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.language import NOTHING, _, capital, from_to, namer, ngettext, percent, roughly

SHOWN_YEARS = (0, 1, 5, NEAR_YEARS)


def when(outcome: Outcome, year: int) -> str:
    """`year` counts from today."""
    if outcome.scenario.series:
        return _("in {year}", year=outcome.first_year + year)
    if not outcome.is_in_money:
        return _("in year {year}", year=outcome.first_year + year)
    return {0: _("today"), 1: _("next year")}.get(year) or ngettext("in {count} year", "in {count} years", year)


def unit(outcome: Outcome) -> str:
    return outcome.web.currency if outcome.earnings.priced else "kg"


def with_unit(label: str, unit: str) -> str:
    return f"{label} ({unit})" if unit else label


def per(amount: str, basis: Basis) -> str:
    """An amount, with whom it is for."""
    wordings = {
        Basis.FISHER_TRIP: _("{amount} a trip per fisher", amount=amount),
        Basis.BOAT_TRIP: _("{amount} a trip per boat", amount=amount),
        Basis.FISHER_DAY: _("{amount} a day per fisher", amount=amount),
        Basis.FISHER_YEAR: _("{amount} a year per fisher", amount=amount),
    }
    return wordings[basis]


def basis_name(basis: Basis) -> str:
    names = {
        Basis.FISHER_TRIP: _("a fisher's trip"),
        Basis.BOAT_TRIP: _("a boat's trip"),
        Basis.FISHER_DAY: _("a fisher's day"),
        Basis.FISHER_YEAR: _("a fisher's year"),
    }
    return names[basis]


def common_basis(outcome: Outcome) -> Basis | None:
    """Whom every gear's amount is for. None if they differ, or if no gear has an amount."""
    every = [takings_of(outcome, gear) for gear in range(len(outcome.gears))]
    bases = {takings.basis for takings in every if takings}
    return bases.pop() if len(bases) == 1 else None


def scale(outcome: Outcome) -> int:
    """From the engine's amounts to those in `unit`: tonnes become kg."""
    return 1 if outcome.earnings.priced else 1000


def ends_alike(lowest: float, highest: float, digits: int) -> tuple[float, float]:
    """A range's ends, to be written to `digits`. The smaller is at most one place finer than the larger."""
    largest = max(abs(lowest), abs(highest), 1e-9)
    places = digits - math.floor(math.log10(largest))

    def coarse(end: float) -> float:
        is_too_fine = abs(end) < 10.0 ** (digits - 1 - places)
        return round(end, places) if is_too_fine else end

    return coarse(lowest), coarse(highest)


def in_year(outcome: Outcome, amounts: Floats, year: int) -> Span:
    """From [setting, year]. Today is one figure, unless each setting reached it by its own run through a data set."""
    found = Span.of(amounts[:, year])
    if year == 0 and not outcome.scenario.series:
        return Span(found.middle, found.middle, found.middle)
    return found


def span(outcome: Outcome, values: Floats | Span, signed: bool = False, named: bool = True) -> str:
    """From the lowest setting to the highest, to two digits."""
    lowest = scale(outcome) * float(min(values))
    highest = scale(outcome) * float(max(values))
    lowest, highest = ends_alike(lowest, highest, 2)
    text = from_to(roughly(lowest, signed), roughly(highest, signed))
    return f"{text} {unit(outcome)}".strip() if named else text


def difference(outcome: Outcome, takings: Takings | None) -> str:
    """In the outcome's year; nothing where it cannot be given in money."""
    if not takings or np.isnan(takings.difference(outcome.year)).any():
        return ""
    return span(outcome, takings.difference(outcome.year), signed=True)


def _loss(outcome: Outcome, gear: int) -> list[str]:
    row = outcome.gears[gear]
    then = when(outcome, outcome.year)
    if row["outlook"] is Verdict.UNPROFITABLE:
        return [_("Your trip may cost more than it brings") + "."]
    if row["outlook"] is Verdict.LOSES:
        return [_("You are worse off {when}.", when=then)]
    if row["lowest"] < -STABLE_BAND:
        return [_("You may lose up to {share} {when}.", share=percent(-row["lowest"]), when=then)]
    return []


def _gain(outcome: Outcome, gear: int) -> str:
    years = economics_of(outcome).better_off(gear)
    reached = [year for year in years if year is not None]
    if not reached:
        return _("No clear gain that lasts.")
    first = when(outcome, min(reached))
    last = when(outcome, max(reached))
    if len(reached) < len(years):
        return _("You may get little or no more than today. At best you are clearly better off {first}.", first=first)
    if first == last:
        return _("You are clearly better off {first}.", first=first)
    return _("You are clearly better off {first} at best, and {last} at worst.", first=first, last=last)


def prospects(outcome: Outcome, gear: int) -> list[str]:
    """What the years hold for one gear's fishers. A loss comes first."""
    row = outcome.gears[gear]
    if row["name"] in outcome.scenario.banned or row["outlook"] is Verdict.STOPPED:
        return _once_stopped(outcome, gear)
    lines = _loss(outcome, gear)
    if row["outlook"] not in (Verdict.LOSES, Verdict.UNPROFITABLE):
        lines.append(_gain(outcome, gear))
    if row["effort"] < 1:
        lines.insert(
            0, _("These figures are for those who go on. {share} must stop.", share=percent(1 - row["effort"]))
        )
    return lines


def how_rough() -> str:
    return _(
        "These figures are rough. When tested, they were too high or too low {early} times in 10 for next year, and "
        "{late} times in 10 for later years.",
        early=round(10 - 10 * RANGE_HELD[1]),
        late=round(10 - 10 * RANGE_HELD[NEAR_YEARS]),
    )


def year_at_stake(outcome: Outcome, gear: int) -> Floats | None:
    """By setting, a year's earnings of one who stops, if the model has them."""
    if not outcome.is_in_money:
        return None
    year = economics_of(outcome).without.a_year[:, outcome.year, gear]
    return year if (year > 0).all() else None


def own_loss(outcome: Outcome, gear: int) -> str:
    year = year_at_stake(outcome, gear)
    return "" if year is None else span(outcome, year)


def _once_stopped(outcome: Outcome, gear: int) -> list[str]:
    web = outcome.web
    lines = [_("These figures are for those who have not stopped yet.")]
    lost = own_loss(outcome, gear)
    if lost:
        lines.append(_("If you stop, you lose {amount} a year.", amount=lost))
    if web.gear_names[gear] not in outcome.scenario.banned:
        return lines
    for other in outcome.scenario.moved:
        takings = takings_of(outcome, web.gear_names.index(other))
        if takings and np.isfinite(takings.plan[:, outcome.year]).all():
            amount = per(span(outcome, takings.plan[:, outcome.year]), takings.basis)
            facts = {"gear": namer(web)(other), "amount": amount, "when": when(outcome, outcome.year)}
            lines.append(_("If you move to {gear}: {amount} {when}.", **facts))
    return lines


def _over_the_years(outcome: Outcome, gear: int, amounts: Floats, named: bool = True) -> list[str]:
    """A cell for each of the shown years, from [setting, year]."""
    cells = []
    for year in SHOWN_YEARS:
        if np.isfinite(amounts[:, year]).all():
            cells.append(span(outcome, in_year(outcome, amounts, year), named=named))
        elif outcome.simulation.effort[year, gear]:
            cells.append(NOTHING)
        else:
            cells.append(_("stopped"))
    return cells


def _percent_over_the_years(outcome: Outcome, gear: int) -> list[str]:
    cells = []
    for year in SHOWN_YEARS:
        change = Span.of(economics_of(outcome).change[:, year, gear])
        written = from_to(percent(change.lowest, signed=True), percent(change.highest, signed=True))
        cells.append(written if outcome.simulation.effort[year, gear] else _("stopped"))
    return cells


def _year_names(outcome: Outcome) -> list[str]:
    return [capital(when(outcome, year)) for year in SHOWN_YEARS]


def every_purse(outcome: Outcome) -> kit.Html:
    """A row for each gear that the model can give in money."""
    rows = []
    for gear, name in enumerate(outcome.web.gear_names):
        takings = takings_of(outcome, gear)
        if takings:
            label = f"{namer(outcome.web)(name)}: {basis_name(takings.basis)}"
            rows.append(kit.table_row(label, *_over_the_years(outcome, gear, takings.plan, named=False)))
    return kit.table([unit(outcome), *_year_names(outcome)], rows) if rows else ""


def _purse_columns(outcome: Outcome, gear: int) -> dict[str, list[str]]:
    """By heading. A year is shown where months are closed, or where the model has no trips."""
    purses = economics_of(outcome)
    a_trip = purses.a_trip(gear)
    a_year = purses.a_year(gear) if outcome.scenario.closed or not a_trip else None
    shown = [takings for takings in (a_trip, a_year) if takings]
    columns = {capital(basis_name(each.basis)): _over_the_years(outcome, gear, each.plan) for each in shown}
    if len(shown) == 1 and not outcome.is_against_today:
        columns[_("With no change")] = _over_the_years(outcome, gear, shown[0].without)
    return columns


def purse(outcome: Outcome, gear: int) -> kit.Html:
    """Today, next year, in five years and in ten. In percent, where the model cannot give a trip in money."""
    columns = _purse_columns(outcome, gear) or {_("Change"): _percent_over_the_years(outcome, gear)}
    rows = [kit.table_row(*cells) for cells in zip(_year_names(outcome), *columns.values(), strict=True)]
    notes = [_("Money is after costs.") if outcome.earnings.priced else _("The catch, since there are no prices.")]
    if outcome.web.is_stocks:
        notes.append(how_rough())
    return kit.table(["", *columns], rows) + kit.paragraphs(prospects(outcome, gear)) + kit.note(" ".join(notes))


def carrying(outcome: Outcome) -> list[str]:
    """What those who stop lose, and whether the others' gains cover it."""
    found = compensation_of(outcome)
    if not found:
        return []
    if not outcome.earnings.priced:
        return [
            _("With prices for every gear, Baraza could say what they lose, and whether the others' gains cover it.")
        ]
    yearly = _(
        "{when}, those who stop lose {amount} a year together.",
        when=capital(when(outcome, NEAR_YEARS)),
        amount=span(outcome, found.lost_in_last_year),
    )
    if found.lost_by_each:
        yearly += " " + _("That is {amount} each.", amount=span(outcome, found.lost_by_each))
    covers = {
        Cover.ALWAYS: _("That would cover it."),
        Cover.SOMETIMES: _("That may or may not cover it."),
        Cover.NEVER: _("That does not cover it."),
    }
    gained = span(outcome, found.gained, signed=True)
    return [
        yearly,
        _("Making up their losses for the first ten years would cost {lost}.", lost=span(outcome, found.lost)),
        _("In those years the others' earnings change by {gained} in all.", gained=gained) + " " + covers[found.cover],
    ]


def year_by_year(outcome: Outcome) -> kit.Html:
    purses = economics_of(outcome)
    rows = [
        kit.table_row(
            capital(when(outcome, year)),
            span(outcome, purses.lost[:, year], named=False),
            span(outcome, purses.gained[:, year], True, False),
        )
        for year in range(1, NEAR_YEARS + 1)
    ]
    return kit.table([unit(outcome), _("Those who stop lose together"), _("The others together")], rows)


def if_some_go_on(outcome: Outcome, gear: str) -> str:
    share, name = gain_gone(outcome.web, outcome.scenario, gear), namer(outcome.web)(gear)
    if share is None:
        return _("{gear} gains even if nobody stops.", gear=name)
    if not share:
        return _("{gear} has no clear gain even if all of them stop.", gear=name)
    return _("If about {share} keep fishing, {gear} has no clear gain.", share=percent(share), gear=name)
