"""Which lakes to protect: a metapopulation with dispersal and harvest, after Emer and others."""

from baraza.engine.lakes.designs import DESIGNS
from baraza.engine.lakes.examples import jurua
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.lakes.reading import read_riverscape
from baraza.engine.lakes.scenario import Constants, Scenario
from baraza.engine.lakes.simulation import evaluate
from baraza.engine.lakes.study import simulate

__all__ = ["DESIGNS", "Constants", "Lake", "Riverscape", "Scenario", "evaluate", "jurua", "read_riverscape", "simulate"]
