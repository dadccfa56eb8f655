"""A plan in money and in years: one gear's purse, and those who stop against those who go on."""

import math

import numpy as np

from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.purses import Ledger, purses_of
from baraza.engine.gear.scenario import NEAR_YEARS
from baraza.engine.gear.stocks import RANGE_HELD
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


def span(outcome: Outcome, values: Floats, signed: bool = False, named: bool = True) -> str:
    """From the lowest setting to the highest, to two digits."""
    scale = 1 if outcome.earnings.priced else 1000
    ends = [scale * float(values.min()), scale * float(values.max())]
    places = 2 - math.floor(math.log10(max(*map(abs, ends), 1e-9)))  # the smaller end is no finer than the larger
    low, high = ("+" * (signed and x > 0) + roughly(x) for x in (round(end, places) for end in ends))
    text = from_to(low, high)
    return f"{text} {unit(outcome)}".strip() if named else text


def by_the_year(outcome: Outcome) -> bool:
    """Closed months cost trips, which a trip's takings would hide."""
    return bool(outcome.scenario.closed)


def takings(outcome: Outcome, gear: int) -> tuple[Floats, Floats] | None:
    """[setting, year], with the plan and without, if the model has the trips or the fishers for it."""
    if not outcome.is_in_money:
        return None
    purses = purses_of(outcome)
    plan, without = (
        (x.a_year if by_the_year(outcome) else x.a_trip)[:, :, gear] for x in (purses.plan, purses.without)
    )
    return (plan, without) if np.isfinite(without[:, 0]).all() else None


def difference(outcome: Outcome, gear: int) -> str:
    """In the outcome's year; nothing where it cannot be given in money."""
    found = takings(outcome, gear)
    if not found or np.isnan(more := (found[0] - found[1])[:, outcome.year]).any():
        return ""
    return span(outcome, more, signed=True)


def better_off(outcome: Outcome, gear: int) -> str:
    years = purses_of(outcome).better_off(gear)
    if not (reached := [year for year in years if year is not None]):
        return _("No clear gain in these years.")
    first, last = when(outcome, min(reached)), when(outcome, max(reached))
    if len(reached) < len(years):
        return _("You may gain little or nothing. At best you are clearly better off {first}.", first=first)
    if first == last:
        return _("You are clearly better off {first}.", first=first)
    return _("You are clearly better off {first} at best, and {last} at worst.", first=first, last=last)


def how_rough() -> str:
    return _(
        "These figures are rough. When tested, they were too high or too low {early} times in 10 for next year, and "
        "{late} times in 10 for later years.",
        early=round(10 - 10 * RANGE_HELD[1]),
        late=round(10 - 10 * RANGE_HELD[NEAR_YEARS]),
    )


def own_loss(outcome: Outcome, gear: int) -> str:
    """A year's earnings of one who stops, if the model has them."""
    year = purses_of(outcome).without.a_year[:, outcome.year, gear] if outcome.is_in_money else np.zeros(1)
    return span(outcome, year) if (year > 0).all() else ""


def _once_banned(outcome: Outcome, gear: int) -> list[str]:
    lines, name = [_("These figures are for those who have not stopped yet.")], namer(outcome.web)
    if amount := own_loss(outcome, gear):
        lines.append(_("If you stop, you lose {amount} a year.", amount=amount))
    for other in outcome.scenario.moved:
        if found := takings(outcome, outcome.web.gear_names.index(other)):
            facts = {
                "gear": name(other),
                "amount": span(outcome, found[0][:, outcome.year]),
                "when": when(outcome, outcome.year),
            }
            lines.append(_("If you move to {gear}: {amount} {when}.", **facts))
    return lines


def every_purse(outcome: Outcome) -> kit.Html:
    """A row for each gear that the model can give in money."""
    rows = [
        kit.table_row(
            namer(outcome.web)(name),
            *(span(outcome, x, named=False) if np.isfinite(x).all() else NOTHING for x in found[0].T[[*SHOWN_YEARS]]),
        )
        for gear, name in enumerate(outcome.web.gear_names)
        if (found := takings(outcome, gear))
    ]
    what = (_("A year") if by_the_year(outcome) else _("A trip")) + f" ({unit(outcome)})" * bool(unit(outcome))
    return kit.table([what, *(capital(when(outcome, year)) for year in SHOWN_YEARS)], rows) if rows else ""


def purse(outcome: Outcome, gear: int) -> kit.Html:
    """Today, next year, in five years and in ten. In percent, where the model cannot give a trip in money."""
    purses, own = purses_of(outcome), outcome.web.gears[gear]

    def cell(ledger: Ledger, field: str, year: int) -> str:
        values = getattr(ledger, field)[:, year, gear]
        return (
            span(outcome, values)
            if np.isfinite(values).all()
            else NOTHING
            if purses.effort[year, gear]
            else _("stopped")
        )

    def change(year: int) -> str:
        low, high = (percent(float(pick(purses.change[:, year, gear])), signed=True) for pick in (np.min, np.max))
        return from_to(low, high) if purses.effort[year, gear] else _("stopped")

    columns = {_("A trip"): (purses.plan, "a_trip")} if own.trips else {}
    if own.fishers and (by_the_year(outcome) or not columns):
        columns[_("A year")] = purses.plan, "a_year"
    if columns and not (outcome.is_against_today or (by_the_year(outcome) and len(columns) > 1)):
        columns[_("With no change")] = purses.without, next(iter(columns.values()))[1]
    rows = [
        kit.table_row(
            capital(when(outcome, year)), *([cell(*each, year) for each in columns.values()] or [change(year)])
        )
        for year in SHOWN_YEARS
    ]
    whose = _("For each fisher, after costs.") if own.crew or not own.trips else _("For the whole boat, after costs.")
    notes = [whose if outcome.earnings.priced else _("The catch, since there are no prices.")] if columns else []
    notes += [how_rough()] if outcome.web.is_stocks else []
    said = kit.paragraphs(
        _once_banned(outcome, gear) if own.name in outcome.scenario.banned else [better_off(outcome, gear)]
    )
    return kit.table(["", *(columns or [_("Change")])], rows) + said + kit.note(" ".join(notes))


def carrying(outcome: Outcome) -> list[str]:
    """What those who stop lose, and whether the others' gains cover it."""
    purses = purses_of(outcome)
    lost, gained = (each[:, 1 : NEAR_YEARS + 1] for each in (purses.lost, purses.gained))
    if outcome.web.only_sampled or not lost[:, -1].max() > 1e-6 * np.abs(purses.without.earned).max(initial=0):
        return []
    if not outcome.earnings.priced:
        return [
            _("With prices for every gear, Baraza could say what they lose, and whether the others' gains cover it.")
        ]
    totals = {"lost": span(outcome, lost.sum(axis=1)), "gained": span(outcome, gained.sum(axis=1), signed=True)}
    covered = gained.sum(axis=1) >= lost.sum(axis=1)
    verdicts = {
        (True, True): _("That would cover it."),
        (False, True): _("That may or may not cover it."),
        (False, False): _("That does not cover it."),
    }
    idle, yearly = (
        outcome.without_work,
        _("In the end, those who stop lose {amount} a year.", amount=span(outcome, lost[:, -1])),
    )
    each = (
        " " + _("That is {amount} each.", amount=span(outcome, lost[:, outcome.year - 1] / idle))
        if idle >= 1 and outcome.year == NEAR_YEARS
        else ""
    )
    return [
        yearly + each,
        _("Making up their losses for the first ten years would cost {lost}.", **totals),
        _("In those years the others' earnings change by {gained} in all.", **totals)
        + " "
        + verdicts[covered.all(), covered.any()],
    ]


def year_by_year(outcome: Outcome) -> kit.Html:
    purses = purses_of(outcome)
    rows = [
        kit.table_row(
            capital(when(outcome, year)),
            span(outcome, purses.lost[:, year], named=False),
            span(outcome, purses.gained[:, year], True, False),
        )
        for year in range(1, NEAR_YEARS + 1)
    ]
    return kit.table([unit(outcome), _("Those who stop lose"), _("The others together")], rows)


def if_some_go_on(outcome: Outcome, gear: str) -> str:
    share, name = gain_gone(outcome.web, outcome.scenario, gear), namer(outcome.web)(gear)
    if share is None:
        return _("{gear} gains even if nobody stops.", gear=name)
    if not share:
        return _("{gear} has no clear gain even if all of them stop.", gear=name)
    return _(
        "If about {share} keep fishing, the gain for {gear} is gone: it is then 10% or less.",
        share=percent(share),
        gear=name,
    )
