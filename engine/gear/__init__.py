"""What a gear ban does to fish and earnings: Ecopath with Ecosim, after Rehren and others."""

from baraza.engine.gear.ecopath import balance
from baraza.engine.gear.ecosim import simulate
from baraza.engine.gear.examples import chwaka
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.outcomes import evaluate
from baraza.engine.gear.reading import read_food_web
from baraza.engine.gear.scenario import Scenario, reallocate

__all__ = [
    "FoodWeb",
    "Gear",
    "Group",
    "Scenario",
    "balance",
    "chwaka",
    "evaluate",
    "read_food_web",
    "reallocate",
    "simulate",
]
