"""Gear scenarios for a meeting: in brief, today, and in the years that can be checked."""

from collections.abc import Callable, Mapping
from functools import partial
from textwrap import shorten

import numpy as np

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.examples import MADE_UP
from baraza.engine.gear.outcomes import STABLE_BAND, Outcome
from baraza.engine.gear.purses import purses_of
from baraza.engine.gear.scenario import NEAR_YEARS, leavers
from baraza.engine.values import Floats
from baraza.figures.gear import money, simple, words
from baraza.figures.meeting.brief import CHECKED_YEARS, Brief, Cell, Expected, Present, Stakes
from baraza.figures.pictures import picture_html
from baraza.language import NOTHING, _, capital, from_to, joined, named, namer, ngettext, number, percent, rounded

Evaluate = Callable[[FoodWeb, Scenario], Outcome]
LONGEST_NAME, NO_CHANGE = 22, 0.005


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
    if moving := round(sum(scenario.moved.values())):
        everybody = moving >= round(leavers(web, scenario.banned))
        parts.append(_("move the fishers") if everybody else _("move {count} fishers", count=number(moving)))

    def sharing(value: object, by_gear: Mapping[str, object]) -> str:
        gears = [name(gear) for gear, own in by_gear.items() if own == value]
        return _("all gears") if len(gears) == len(web.gears) > 1 else joined(gears, 6)

    changed = {gear: x for gear, x in scenario.efforts.items() if x != 1 and gear not in scenario.banned}
    for effort in dict.fromkeys(changed.values()):
        parts.append(_("{gear}: {share} of the fishers", gear=sharing(effort, changed), share=percent(effort)))
    for months in dict.fromkeys(scenario.closed.values()):
        parts.append(
            _("close {months} for {gears}", months=words.months(months), gears=sharing(months, scenario.closed))
        )
    parts += [_("trips move to other months")] * bool(scenario.closed and scenario.effort_moves)
    return capital(", ".join(parts)) or _("Keep things as today")


def _between(values: Floats, write: Callable[[float], str]) -> str:
    low, high = write(float(values.min())), write(float(values.max()))
    return from_to(low, high)


def _ends(values: Floats) -> tuple[float, ...]:
    return float(values.min()), float(np.median(values)), float(values.max())


def _way(change: Floats) -> str:
    """It agrees with the range beside it: an arrow needs every assumption on one side."""
    if np.abs(change).max() <= STABLE_BAND:
        return "same"
    return "up" if change.min() > -NO_CHANGE else "down" if change.max() < NO_CHANGE else "unclear"


def _weight_unit(web: FoodWeb) -> str:
    return "t" if web.area_km2 != 1 or web.is_stocks else "t/km²"


def _work(outcome: Outcome) -> Cell:
    if np.isnan(outcome.web.fishers).any():
        cut = int((outcome.effort < 1).sum())
        return Cell(_("Gears that lose work"), number(cut), "up" if cut else "plain", (cut,) * 3, good=-1)
    working = round(outcome.web.fishers.sum()) - (idle := round(outcome.without_work))
    return Cell(_("Fishers with work"), number(working), "down" if idle else "plain", (working,) * 3)


def _loses_most(outcome: Outcome) -> Cell:
    """By what a gear's fishers earn together: lost work counts as well as a poorer trip, and a move does not."""
    label, rows, leaving = _("Loses most"), outcome.gears, np.maximum(1 - outcome.effort, 0)
    idle = leaving * np.nan_to_num(
        outcome.without_work / max(float(leaving @ np.nan_to_num(outcome.web.fishers)), 1e-9), nan=1
    )
    middle, worst = (
        np.array(
            [(1 - lost) * (1 + np.nan_to_num(row[end])) - 1 for row, lost in zip(rows, idle, strict=True)] or [0.0]
        )
        for end in ("change", "lowest")
    )
    rank = min(float(middle.min()), 0)
    if worst.min() >= -STABLE_BAND:
        return Cell(label, NOTHING, rank=rank)
    sure = rank < -STABLE_BAND
    gear = outcome.web.gears[int((middle if sure else worst).argmin())]
    name, picture = _short_names(outcome.web)[gear.name], picture_html(simple.picture(gear))
    return Cell(label, name, "plain" if sure else "unclear", picture=picture, rank=rank)


def _going_on(outcome: Outcome) -> Cell:
    """Each gear's change, weighted by its fishers, or else by what it lands."""
    fishers = outcome.web.fishers
    weights = (outcome.earnings.start.worth if np.isnan(fishers).any() else fishers) * outcome.effort
    share = (1 + np.nan_to_num(outcome.earnings_change)) @ weights / max(weights.sum(), 1e-9)
    label = _("Earnings of those who go on") if outcome.earnings.priced else _("Catch of those who go on")
    return Cell(label, _between(share, percent), _way(share - 1), _ends(share), write=percent)


def _cells(outcome: Outcome) -> list[Cell]:
    web = outcome.web
    landed, fish = outcome.totals["landings"] * web.area_km2, outcome.totals["biomass"] / outcome.totals["biomass"][0]
    return [
        _work(outcome),
        Cell(
            _("Landed a year") + f" ({_weight_unit(web)})",
            _between(landed[1:], rounded),
            _way(landed[1:] / landed[0] - 1) if landed[0] else "plain",
            _ends(landed[1:]),
        ),
        Cell(_("Fish in the water"), _between(fish[1:], percent), _way(fish[1:] - 1), _ends(fish[1:])),
        _loses_most(outcome),
    ]


def _of_a_gear(outcome: Outcome, index: int, name: str) -> list[Cell]:
    """A trip, a year and the change, as far as the model has them. Closed months cost trips, which a trip hides."""
    row, found = outcome.gears[index], []
    unit = f" ({money.unit(outcome)})" * bool(money.unit(outcome))
    way, stopped = _way(np.nan_to_num(outcome.earnings_change[:, index])), not row["effort"]
    cut = _("for those who go on. {share} must stop.", share=percent(1 - row["effort"])) * (0 < row["effort"] < 1)

    def cell(label: str, values: Floats, text: Callable[[], str]) -> Cell:
        if stopped or not np.isfinite(values).all():
            return Cell(label, _("stopped") if stopped else NOTHING, "down" if stopped else "plain", rank=0)
        return Cell(label, text(), way, _ends(values), tinted=not cut, aside=cut)

    if outcome.is_in_money:
        purses, fields = purses_of(outcome), {"a_trip": _("{gear}: a trip", gear=name)}
        fields = ({} if money.by_the_year(outcome) else fields) | {"a_year": _("{gear}: a year", gear=name)}
        for field, label in fields.items():
            if np.isfinite(getattr(purses.without, field)[:, 0, index]).all():
                values = getattr(purses.plan, field)[:, outcome.year, index]
                found.append(cell(label + unit, values, partial(money.span, outcome, values, named=False)))
    share = 1 + outcome.earnings_change[:, index]
    label = _("{gear}: earnings", gear=name) if outcome.earnings.priced else _("{gear}: catch", gear=name)
    return [*found, cell(label, share, partial(_between, share, percent))]


def brief(web: FoodWeb, scenario: Scenario, evaluate: Evaluate) -> Brief:
    outcome = evaluate(web, scenario)
    lines, own = (
        simple.lines(outcome),
        {gear: _of_a_gear(outcome, k, name) for k, (gear, name) in enumerate(_short_names(web).items())},
    )
    cells, caveats = _cells(outcome), words.answer(outcome).caveats
    made_up = web.example or MADE_UP in web.caveats  # which is said first
    changed = [*scenario.banned, *(gear for gear, x in scenario.efforts.items() if x != 1), *scenario.closed]
    basis = ngettext("Ranges span {count} assumption.", "Ranges span {count} assumptions.", len(outcome.settings))
    return Brief(
        name_of(web, scenario),
        lines,
        cells,
        capital(words.when(outcome)),
        basis + " " + _("A ? means that they disagree."),
        [*caveats[:made_up], *[money.how_rough()] * web.is_stocks, *caveats[made_up:]],
        picture_html(simple.picture(web.gears[web.gear_names.index(changed[0])]) if changed else "fish"),
        lambda gear: own.get(gear, ()),
        lines[1:],
        sorted(own, key=lambda gear: -np.nan_to_num(web.fishers[web.gear_names.index(gear)])),
        trade_off=(cells[0], _going_on(outcome)),
    )


def stakes(web: FoodWeb) -> Stakes:
    pictures = {gear.name: simple.picture(gear) for gear in web.gears}
    return Stakes(_("Which gear is yours?"), named(web.gear_names, namer(web)), pictures)


def present(web: FoodWeb, today: Scenario, evaluate: Evaluate) -> Present:
    outcome, facts = evaluate(web, today.replace(horizon=NEAR_YEARS)), []
    landed = purses_of(outcome).without.landed[:, 0]
    for index, gear in enumerate(web.gears):
        said = [ngettext("{count} fisher", "{count} fishers", round(gear.fishers))] if gear.fishers else []
        if trip := money.takings(outcome, index):
            amount = money.span(outcome, trip[1][:, 0])
            said.append(_("{amount} a trip, each", amount=amount) if gear.crew else _("{amount} a trip", amount=amount))
        if not web.only_sampled:
            said.append(_("{amount} a year", amount=f"{_between(landed[:, index], rounded)} {_weight_unit(web)}"))
        facts.append((simple.picture(gear), namer(web)(gear.name), " · ".join(said)))
    return Present(facts, note=_("Money is after costs.") * outcome.earnings.priced)


def expected(web: FoodWeb, scenario: Scenario, evaluate: Evaluate) -> Expected:
    """The catch of a trip, which a logbook gives without being raised to a year."""
    outcome = evaluate(web, scenario.replace(horizon=NEAR_YEARS))
    plan, years, unit = outcome.standings(slice(None))[0], [0, *CHECKED_YEARS], _weight_unit(web)
    landed = (plan.landed * web.area_km2)[:, years]
    trips = np.broadcast_to(plan.trips, plan.landed.shape)[:, years] * outcome.earnings.trips
    rows = {_("Landed a year") + f" ({unit})": [_between(each, rounded) for each in landed.sum(axis=-1).T]}
    for index, gear in enumerate(web.gears):
        name, own = namer(web)(gear.name), landed[..., index]
        by_trip = bool(gear.trips) and unit == "t"
        wording = _("{gear}: kg a trip, each fisher") if gear.crew else _("{gear}: kg a trip, whole boat")
        label = wording.format(gear=name) if by_trip else _("{gear}: a year", gear=name) + f" ({unit})"
        values = 1000 * own / np.maximum(trips[..., index] * (gear.crew or 1), 1e-9) if by_trip else own
        rows[label] = [_between(each, lambda x: rounded(x, 2)) if each.any() else _("stopped") for each in values.T]
    note = _("Ranges span the model's assumptions, and leave out good and bad years.")
    return Expected(rows, " ".join([note, *([money.how_rough()] if web.is_stocks else [])]))
