"""Made-up fisheries in which a total or a verdict could mislead."""

from baraza.engine.gear import FoodWeb, Gear, Group, Scenario
from baraza.engine.gear.stocks.inputs import Stock
from support.models import small_web

MOVE_TO_THE_MAIN_STOCK = Scenario(horizon=10, banned=["Seine"], moved={"Line": 20})


def one_main_stock(small_stock_tonnes=14.5):
    """Lines land 71 t of one stock, and seines land two small, depleted ones."""
    groups = [
        Group(name="Emperor", stock=Stock(left=0.5, turnover=2)),
        Group(name="Sardine", stock=Stock(left=0.3, turnover=2)),
        Group(name="Goatfish", stock=Stock(left=0.3, turnover=2)),
    ]
    gears = [
        Gear(name="Seine", fishers=20, landings={"Sardine": small_stock_tonnes, "Goatfish": small_stock_tonnes}),
        Gear(name="Line", fishers=100, landings={"Emperor": 71}),
    ]
    return FoodWeb(name="Reef", groups=groups, gears=gears)


def with_costly_lines():
    """The small bay, where a trip with lines costs several times what it brings."""
    seine, line, trap = small_web().gears
    return small_web().replace(gears=[seine, line.replace(variable_cost=30_000), trap])
