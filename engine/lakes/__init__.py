"""Which lakes to protect: a metapopulation with dispersal and harvest, after Emer and others."""

from baraza.engine.lakes.editing import with_counts, with_river
from baraza.engine.lakes.examples import jurua
from baraza.engine.lakes.formats.counts import read_counts, read_field_sheet
from baraza.engine.lakes.formats.lake_tables import read_riverscape
from baraza.engine.lakes.formats.rivers import read_river
from baraza.engine.lakes.model import Count, Lake, Riverscape
from baraza.engine.lakes.outcomes import evaluate
from baraza.engine.lakes.scenario import Constants, Outlook, Scenario, Stress
from baraza.engine.lakes.studies.best_plans import cost_curve, next_steps, optimise
from baraza.engine.lakes.studies.design_runs import simulate
from baraza.engine.lakes.studies.designs import DESIGNS
from baraza.engine.lakes.studies.fitting import fit
from baraza.engine.lakes.studies.goal import Goal
from baraza.engine.lakes.studies.mixed_model import mixed_model
from baraza.engine.lakes.studies.own_lakes import as_community
from baraza.engine.lakes.studies.quota import quota_table

__all__ = [
    "DESIGNS",
    "Constants",
    "Count",
    "Goal",
    "Lake",
    "Outlook",
    "Riverscape",
    "Scenario",
    "Stress",
    "as_community",
    "cost_curve",
    "evaluate",
    "fit",
    "jurua",
    "mixed_model",
    "next_steps",
    "optimise",
    "quota_table",
    "read_counts",
    "read_field_sheet",
    "read_river",
    "read_riverscape",
    "simulate",
    "with_counts",
    "with_river",
]
