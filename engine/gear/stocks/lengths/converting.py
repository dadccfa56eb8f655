"""A model with sizes, made from a logistic stock model or from a food web."""

from baraza.engine.choices import adapted, choices_of
from baraza.engine.errors import NoAnswerError, listed, say
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.scenario import Scenario
from baraza.engine.gear.stocks.inputs import TURNOVER, Stock
from baraza.engine.gear.stocks.lengths.measured import with_measured
from baraza.engine.values import ByName

LIGHTLY_FISHED = 0.15  # catch over production
HEAVILY_FISHED = 0.4
DAYS_A_YEAR = 366
FROM_A_FOOD_WEB = say(
    "Made from a food web's catches. How much is left of each stock, and how fast it grows back, were judged from "
    "the web's balance."
)


def with_sizes(web: FoodWeb) -> FoodWeb:
    """Return the fishery as a stock model with sizes, which can try gaps, meshes, minimum sizes and closed grounds.

    Parameters
    ----------
    web
        A stock model, which keeps all that it holds, or a food web. Of a food web, each living group that is caught
        becomes a stock, with its catches in tonnes. Its gears keep their fishers, prices and costs.

    Returns
    -------
    FoodWeb
        A model with sizes. What nobody has said of the sizes is unknown, and widens its ranges.

    Raises
    ------
    NoAnswerError
        If nothing in a food web is caught.
    BalanceError
        If a food web cannot be solved.
    """
    if web.kind.has_mass_balance:
        web = as_stocks(web)
    return with_measured(web.replace(has_sizes=True))


def plan_for(sized: FoodWeb, scenario: Scenario) -> Scenario:
    """Return another model's scenario for the `sized` one: its rules and its years, but no other assumption."""
    rules = {field: getattr(scenario, field) for field in choices_of(Scenario)}
    return adapted(Scenario(**rules, years=scenario.years, horizon=scenario.horizon), sized)


def as_stocks(web: FoodWeb) -> FoodWeb:
    """Return a food web's catches as a logistic stock model, with the classes that its own balance gives."""
    table = balance(web).table()
    stocks = []
    for group, biomass, pb, catch in zip(web.groups, table["biomass"], table["pb"], table["catch"], strict=True):
        if catch > 0 and not group.detritus:
            stock = _stock(catch / (biomass * pb), pb)
            stocks.append(Group(name=group.name, stock=stock, label=group.label, picture=group.picture))
    if not stocks:
        raise NoAnswerError(say("A model with sizes needs the catch of at least one gear."))
    names = {stock.name for stock in stocks}
    gears = [_in_tonnes(gear, names, web.area_km2) for gear in web.gears]
    caveats = list(web.caveats)
    uncosted = [gear.name for gear in gears if not gear.days and (gear.fixed_cost or gear.variable_cost)]
    if uncosted:
        gears = [gear if gear.days else gear.replace(fixed_cost=0, variable_cost=0) for gear in gears]
        caveats.append(
            say(
                "The food web's costs of these gears were left out, since their fishing days were not known: {gears}.",
                gears=listed(uncosted),
            )
        )
    return FoodWeb(
        name=web.name,
        groups=stocks,
        gears=gears,
        currency=web.currency,
        example=web.example,
        caveats=caveats,
        provenance=[*web.provenance, FROM_A_FOOD_WEB],
    )


def _stock(catch_over_production: float, pb: float) -> Stock:
    """Guess a group's depletion class from the share of its production that is caught, and its turnover from P/B."""
    if catch_over_production < LIGHTLY_FISHED:
        left = "nearly-all"
    elif catch_over_production < HEAVILY_FISHED:
        left = "most"
    else:
        left = "under-half"
    turnover = min(("fast", "medium", "slow"), key=lambda name: abs(TURNOVER[name][1] - pb))
    return Stock(left=left, turnover=turnover)


def _in_tonnes(gear: Gear, stocks: set[str], area_km2: float) -> Gear:
    """Count in tonnes and fisher-days. A boat's trip is taken as a day for each of its crew."""

    def of_stocks(amounts: ByName[float], factor: float) -> dict[str, float]:
        return {name: amount * factor for name, amount in amounts.items() if name in stocks}

    fisher_days = gear.trips * (gear.crew or 1) if gear.trips else None
    days = fisher_days / gear.fishers if fisher_days and gear.fishers else None
    return gear.replace(
        landings=of_stocks(gear.landings, area_km2),
        discards=of_stocks(gear.discards, area_km2),
        prices=of_stocks(gear.prices, 1),
        fate={},
        trips=fisher_days,
        crew=1,
        days=days if days and days <= DAYS_A_YEAR else None,
    )
