"""Which lakes to protect: a metapopulation with dispersal and harvest, after Emer and others."""

from baraza.engine.lakes.editing import with_river
from baraza.engine.lakes.examples import jurua
from baraza.engine.lakes.formats.counts import read_counts
from baraza.engine.lakes.formats.geojson import read_river
from baraza.engine.lakes.formats.lake_tables import read_riverscape
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.lakes.outcomes import evaluate
from baraza.engine.lakes.scenario import Constants, Scenario, Stress
from baraza.engine.lakes.studies.best_plans import cost_curve, next_steps, optimise
from baraza.engine.lakes.studies.design_runs import simulate
from baraza.engine.lakes.studies.designs import DESIGNS
from baraza.engine.lakes.studies.fitting import fit
from baraza.engine.lakes.studies.goal import Goal
from baraza.engine.lakes.studies.mixed_model import mixed_model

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
