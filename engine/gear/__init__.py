"""What a gear ban does to fish and earnings: Ecopath with Ecosim, after Rehren and others."""

from baraza.engine.gear.economics import money
from baraza.engine.gear.examples import chwaka
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.dynamics.vulnerability import vulnerability_table
from baraza.engine.gear.foodweb.formats.interview_tables import read_interviews
from baraza.engine.gear.foodweb.formats.time_series.reading import read_time_series, with_data_set
from baraza.engine.gear.foodweb.interviews import Interviews, Match, knowledge, with_recall
from baraza.engine.gear.foodweb.kind import FoodWebKind
from baraza.engine.gear.foodweb.studies.clusters import cluster_settings
from baraza.engine.gear.foodweb.studies.fit_search import fit, score, stepwise
from baraza.engine.gear.foodweb.studies.hindcast import hindcast
from baraza.engine.gear.foodweb.studies.repair import repair
from baraza.engine.gear.kind import KINDS
from baraza.engine.gear.model import FoodWeb, Gear, Group
from baraza.engine.gear.outcomes import evaluate
from baraza.engine.gear.reading import read_food_web
from baraza.engine.gear.scenario import Closure, Habitat, Scenario, reallocate
from baraza.engine.gear.simulation import simulate
from baraza.engine.gear.stocks.formats.stock_tables import from_catch
from baraza.engine.gear.stocks.kind import StockKind
from baraza.engine.gear.stocks.lengths.converting import with_sizes
from baraza.engine.gear.stocks.lengths.kind import SizesKind
from baraza.engine.gear.studies.transition import Limits, fair_transition
from baraza.engine.gear.studies.uncertainty import ensemble

KINDS.extend([FoodWebKind, StockKind, SizesKind])

__all__ = [
    "Closure",
    "FoodWeb",
    "Gear",
    "Group",
    "Habitat",
    "Interviews",
    "Limits",
    "Match",
    "Scenario",
    "balance",
    "chwaka",
    "cluster_settings",
    "ensemble",
    "evaluate",
    "fair_transition",
    "fit",
    "from_catch",
    "hindcast",
    "knowledge",
    "money",
    "read_food_web",
    "read_interviews",
    "read_time_series",
    "reallocate",
    "repair",
    "score",
    "simulate",
    "stepwise",
    "vulnerability_table",
    "with_data_set",
    "with_recall",
    "with_sizes",
]
