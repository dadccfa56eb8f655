"""What an outcome rests on, as lines of the report, for each kind of model."""

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.stocks.inputs import Logbook
from baraza.engine.gear.stocks.lengths.answers import landed_stocks
from baraza.engine.gear.stocks.lengths.ranges import longest_cm, size_class
from baraza.engine.gear.stocks.lengths.size_rules import DIES
from baraza.engine.gear.stocks.raising import fleet_of
from baraza.figures.gear import words
from baraza.figures.gear.lengths import CM, in_unit
from baraza.figures.headings import headings
from baraza.language import Namer, _, joined, namer, number, percent, rounded, worded


def of_any_model(outcome: Outcome) -> list[str]:
    """List the engine's own notes on how the model was run."""
    return [worded(note, namer(outcome.web)) for note in outcome.simulation.notes]


def of_a_food_web(outcome: Outcome) -> list[str]:
    """List the vulnerability settings, and the other terms of Ecosim that are in use."""
    scenario = outcome.scenario
    name = namer(outcome.web)
    settings = [words.setting_name(setting) for setting in outcome.settings]
    lines = [
        _("Vulnerability settings") + f": {joined(settings, 12)}",
        _("Years") + f": {scenario.years}",
        _("What fishers recall") + f": {words.quartile_names()[scenario.quartile]}",
    ]
    if scenario.series:
        lines.append(_("Data set") + f": {scenario.series}")
    if scenario.terms:
        lines.append(_("Stored scenario") + f": {name(scenario.terms)}")
    elif scenario.feeding_time:
        lines.append(_("Feeding time") + f": {percent(scenario.feeding_time)}")
    if scenario.forcing:
        production = "; ".join(rounded(multiplier) for multiplier in scenario.forcing)
        lines.append(_("Plant production, with today as 1") + f": {production}")
    for habitat in scenario.habitats:
        lines.append(_("Habitat") + f": {name(habitat.group)}")
    return lines + of_any_model(outcome)


def _trips_without_a_value(logbook: Logbook, name: Namer) -> list[str]:
    """Count each gear's trips whose worth rests on other trips' prices, if the logbook has any values at all."""
    if all(sample.value is None for sample in logbook.gears):
        return []
    counts = []
    for sample in logbook.gears:
        if sample.value is None:
            lacking = sample.trips
        elif sample.unvalued:
            lacking = sample.unvalued.trips
        else:
            continue
        share = _("{count} of {total}", count=number(lacking), total=number(sample.trips))
        counts.append(f"{name(sample.gear)} ({share})")
    if not counts:
        return []
    return [_("Trips with no value in the logbook for some or all of the catch: {gears}.", gears=joined(counts, 12))]


def _fleets(web: FoodWeb) -> list[str]:
    """List each gear's catch, fishers, days and costs, as far as they were given."""
    labels = headings()
    lines = []
    for gear in web.gears:
        figures = {"tonnes": sum(gear.landings.values()), **fleet_of(gear)._asdict()}
        if gear.name in web.only_sampled:
            del figures["tonnes"]  # they are the logbook's, and not a year's
        given = [f"{labels[key]} {rounded(value)}" for key, value in figures.items() if value]
        if given:
            lines.append(f"{namer(web)(gear.name)}: {'; '.join(given)}")
    return lines


def of_stocks(outcome: Outcome) -> list[str]:
    """List the logbook, the fleets, and each stock's depletion and turnover."""
    web = outcome.web
    name = namer(web)
    lines = []
    if web.logbook:
        trips = sum(sample.trips for sample in web.logbook.gears)
        lines.append(_("From a logbook of {count} trips.", count=number(trips)))
        lines += _trips_without_a_value(web.logbook, name)
    lines += _fleets(web)
    for group in web.groups:
        if group.stock:
            depletion = words.answer_name(group.stock.left, words.left_names())
            turnover = words.answer_name(group.stock.turnover, words.turnover_names())
            lines.append(f"{name(group.name)}: {depletion}; {turnover}")
    return lines


def _sizes_taken(web: FoodWeb) -> list[str]:
    """Say of each gear which of its sizes were measured, and what people said of the others."""
    name = namer(web)
    answers = words.size_names()
    lines = []
    for gear in web.gears:
        stocks_by_answer: dict[str, list[str]] = {}
        for stock in landed_stocks(gear):
            answer = _("Measured") if stock in gear.lengths else answers[size_class(gear, stock)]
            stocks_by_answer.setdefault(answer, []).append(name(stock))
        parts = [f"{answer} ({joined(stocks, 8)})" for answer, stocks in stocks_by_answer.items()]
        if parts:
            lines.append(_("{gear}, the sizes that it takes: {sizes}.", gear=name(gear.name), sizes="; ".join(parts)))
    return lines


def _analysts_numbers(web: FoodWeb) -> list[str]:
    """Return a line for each stock that was given its own M/K, steepness or frailty."""
    labels = words.biology_names()
    lines = []
    for group in web.groups:
        numbers = {field: getattr(group.stock, field) for field in ("m_over_k", "steepness", "frailty")}
        given = [f"{labels[field]} {rounded(value)}" for field, value in numbers.items() if value is not None]
        if given:
            lines.append(f"{namer(web)(group.name)}: {'; '.join(given)}")
    return lines


def of_sizes(outcome: Outcome) -> list[str]:
    """List what a stock model rests on, and then the lengths that were given or measured."""
    web = outcome.web
    name = namer(web)
    longest = []
    mature = []
    for group in web.groups:
        length_cm = longest_cm(web, group)
        if length_cm:
            longest.append(f"{name(group.name)} {in_unit(round(length_cm), CM)}")
        if group.stock and group.stock.mature_cm:
            mature.append(f"{name(group.name)} {in_unit(round(group.stock.mature_cm, 1), CM)}")
    lines = of_stocks(outcome) + _sizes_taken(web) + _analysts_numbers(web)
    if longest:
        lines.append(_("The longest fish: {lengths}.", lengths=joined(longest, 12)))
    if mature:
        lines.append(_("Big enough to spawn: {lengths}.", lengths=joined(mature, 12)))
    lines.append(_("Of the fish that are put back, {share} die.", share=percent(DIES)))
    return lines
