"""What affects what, and whether the whole is stable: loop analysis, after Velásquez and others."""

from baraza.engine.loops.examples import choapa
from baraza.engine.loops.model import Digraph, Link, Measure, Variable
from baraza.engine.loops.reading import read_digraph
from baraza.engine.loops.state_space import states

__all__ = ["Digraph", "Link", "Measure", "Variable", "choapa", "read_digraph", "states"]
