"""Which lakes to protect: a metapopulation with dispersal and harvest, after Emer and others."""

from baraza.engine.lakes.best import cost_curve, next_steps, optimise
from baraza.engine.lakes.counts import read_counts
from baraza.engine.lakes.designs import DESIGNS
from baraza.engine.lakes.editing import with_river
from baraza.engine.lakes.examples import jurua
from baraza.engine.lakes.fitting import fit
from baraza.engine.lakes.geojson import read_river
from baraza.engine.lakes.goal import Goal
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.lakes.reading import read_riverscape
from baraza.engine.lakes.scenario import Constants, Scenario, Stress
from baraza.engine.lakes.simulation import evaluate
from baraza.engine.lakes.statistics import mixed_model
from baraza.engine.lakes.study import simulate

__all__ = [
    "DESIGNS",
    "Constants",
    "Goal",
    "Lake",
    "Riverscape",
    "Scenario",
    "Stress",
    "cost_curve",
    "evaluate",
    "fit",
    "jurua",
    "mixed_model",
    "next_steps",
    "optimise",
    "read_counts",
    "read_river",
    "read_riverscape",
    "simulate",
    "with_river",
]
