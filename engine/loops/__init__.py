"""What affects what, and whether the whole is stable: loop analysis, after Velásquez and others."""

from baraza.engine.loops.dynamics.cycles import centrality, cycles
from baraza.engine.loops.dynamics.qualitative import stability
from baraza.engine.loops.examples import choapa
from baraza.engine.loops.formats.reading import read_digraph, read_maps
from baraza.engine.loops.merging import merge
from baraza.engine.loops.model import Digraph, Link, Measure, Variable
from baraza.engine.loops.scenario import Observation
from baraza.engine.loops.studies.diagnosis import diagnose
from baraza.engine.loops.studies.fuzzy import fcm
from baraza.engine.loops.studies.prediction import predict
from baraza.engine.loops.studies.state_space import states

__all__ = [
    "Digraph",
    "Link",
    "Measure",
    "Observation",
    "Variable",
    "centrality",
    "choapa",
    "cycles",
    "diagnose",
    "fcm",
    "merge",
    "predict",
    "read_digraph",
    "read_maps",
    "stability",
    "states",
]
