"""From a logbook's sums to a stock model: a gear's year is its catch a fisher-day × its fishers × their days."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.gear.earnings import earnings_of
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.stocks.inputs import UNNAMED, Landed, Logbook, Sampled, Stock
from baraza.engine.names import recurring_key, unaccented

HEAVIEST = 7


class Fleet(NamedTuple):
    """A gear, in the figures that people know."""

    fishers: float | None = None
    days: float | None = None
    day_cost: float = 0.0  # for each fisher
    year_cost: float = 0.0  # the same


class FisherDay(NamedTuple):
    """One fisher's day with a gear. Money is NaN where it is not known."""

    kg: float
    sold_for: float
    taken_home: float = math.nan  # after costs


def as_typed(value: float) -> float:
    """So that a figure comes back as it was typed."""
    return float(f"{value:.12g}")


def fleet_of(gear: Gear) -> Fleet:
    costs = (gear.variable_cost / (gear.trips or 1), gear.fixed_cost / (gear.fishers or 1))
    return Fleet(gear.fishers, gear.days, *map(as_typed, costs))


def fisher_days(sample: Sampled) -> float:
    return sample.days * (sample.crew or 1)


def logged_day(logbook: Logbook, sample: Sampled) -> FisherDay:
    """Its value is that of the trips which have one."""
    days = fisher_days(sample)
    a_trip = sample.value_of_a_trip()
    sold_for = math.nan if a_trip is None else a_trip * sample.trips / days
    return FisherDay(logbook.kg_of(sample.gear) / days, sold_for)


def modelled_day(web: FoodWeb, gear: int) -> FisherDay:
    """In a stock model, today."""
    earnings = earnings_of(web)
    days = earnings.trips[gear]
    kg = 1000 * earnings.start.landed[gear] / days
    if not earnings.priced:
        return FisherDay(kg, math.nan)
    return FisherDay(kg, earnings.start.worth[gear] / days, earnings.today[gear] / days)


def with_fleet(gear: Gear, fleet: Fleet, logged: float | None = None) -> Gear:
    """Its trips are fisher-days: those of a year, or else those that were `logged`."""
    whole = fleet.fishers and fleet.days and fleet.fishers * fleet.days
    trips = whole or logged
    if (fleet.day_cost and not trips) or (fleet.year_cost and not whole):
        raise InputError(say("To count its costs, “{name}” needs its fishers and their fishing days.", name=gear.name))
    costs = {"variable_cost": fleet.day_cost * (trips or 0), "fixed_cost": fleet.year_cost * (fleet.fishers or 0)}
    return gear.replace(fishers=fleet.fishers, days=fleet.days, trips=trips, crew=1, **costs)


def grouped(logbook: Logbook, others: str, earlier: Mapping[str, str]) -> Logbook:
    """The heaviest local names, or species, are stocks, and the rest are `others`. Earlier decisions stand."""
    weights, called, spelled = dict[str, float](), dict[str, str](), dict[str, str]()
    for species, tonnes in logbook.by_species().items():
        name = logbook.local_names.get(species, species)
        called[species] = name = spelled.setdefault(unaccented(name), name)
        weights[name] = weights.get(name, 0) + tonnes
    weights.pop(UNNAMED, None)
    known = {earlier[species] for species in called if species in earlier}
    stocks = known or set(sorted(weights, key=lambda name: -weights[name])[: HEAVIEST + (len(weights) == HEAVIEST + 1)])
    stock_of = {x: earlier.get(x) or (name if name in stocks else others) for x, name in called.items()}
    return logbook.replace(stock_of=stock_of)


def catches(landed: Iterable[Landed], stock_of: Mapping[str, str], factor: float = 1.0) -> dict[str, dict[str, float]]:
    """One gear's landings and prices. A stock's price is the mean of those that are known, by weight."""
    tonnes, priced, worth = (dict[str, float]() for _ in range(3))
    for each in (each for each in landed if each.tonnes):
        stock = stock_of.get(each.species, each.species)
        tonnes[stock] = tonnes.get(stock, 0) + factor * each.tonnes
        if each.price is not None:
            priced[stock] = priced.get(stock, 0) + each.tonnes
            worth[stock] = worth.get(stock, 0) + each.tonnes * each.price
    return {"landings": tonnes, "prices": {stock: as_typed(worth[stock] / priced[stock]) for stock in priced}}


def stocks_named(names: Iterable[str], earlier: FoodWeb | None) -> list[Group]:
    """With whatever was said of them before."""
    known = {group.name: group for group in earlier.groups if group.stock} if earlier else {}
    limits.require_count(len(distinct := dict.fromkeys(names)), "groups")
    return [known.get(name) or Group(name=name, stock=Stock()) for name in distinct]


def raised(logbook: Logbook, earlier: FoodWeb, fleets: Mapping[str, Fleet] | None = None) -> FoodWeb:
    """The `earlier` stock model with these sums. Its prices stay where the logbook has none."""
    known, gears = {gear.name: gear for gear in earlier.gears}, []
    for sample in logbook.gears:
        gear = known.get(sample.gear) or Gear(name=sample.gear)
        gear = with_fleet(gear, (fleets or {}).get(gear.name) or fleet_of(gear), fisher_days(sample))
        own = (each for each in logbook.landed if each.gear == gear.name)
        found = catches(own, logbook.stock_of, (gear.trips or 0) / fisher_days(sample))
        kept = {stock: price for stock, price in gear.prices.items() if stock in found["landings"]}
        gears.append(gear.replace(landings=found["landings"], prices=kept | found["prices"], season=sample.season))
    names = (logbook.stock_of.get(species, species) for species in logbook.by_species())
    return earlier.replace(groups=stocks_named(names, earlier), gears=gears, logbook=logbook)


def blank(name: str, stock: str) -> FoodWeb:
    return FoodWeb(name=name, groups=stocks_named([stock], None))


def with_logbook(web: FoodWeb, logbook: Logbook, others: str) -> FoodWeb:
    """A logbook that is opened again keeps its stocks, and any crews that people had to give."""
    crews = {sample.gear: sample.crew for sample in web.logbook.gears} if web.logbook else {}
    gears = [sample.replace(crew=sample.crew or crews.get(sample.gear)) for sample in logbook.gears]
    return raised(grouped(logbook.replace(gears=gears), others, web.logbook.stock_of if web.logbook else {}), web)


def with_price(web: FoodWeb, stock: str, price: float | None) -> FoodWeb:
    """For every gear that lands it."""

    def priced(gear: Gear) -> Gear:
        others = {name: each for name, each in gear.prices.items() if name != stock}
        return gear.replace(prices=others if price is None or stock not in gear.landings else {**others, stock: price})

    return web.replace(gears=[*map(priced, web.gears)])


def regrouped(web: FoodWeb, stock_of: Mapping[str, str]) -> FoodWeb:
    """With each species in this stock. Of a stock's spellings the first counts."""
    assert web.logbook
    spelled: dict[str, str] = {}
    stock_of = {species: spelled.setdefault(recurring_key(name), name) for species, name in stock_of.items()}
    return raised(web.logbook.replace(stock_of=stock_of), web)
