"""Why a model does not settle down: the loops most responsible, and the single changes that help most."""

from dataclasses import dataclass
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, say
from baraza.engine.loops.dynamics.cycles import graph_of
from baraza.engine.loops.dynamics.draws import affordable_attempts
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.model import Digraph, Link, require_small
from baraza.engine.values import Floats

MOST_LOOPS, MOST_CHANGES, DRAWS_WEIGHED, SHOWN = 1500, 200, 40, 6


@dataclass(frozen=True)
class Diagnosis:
    loops: pd.DataFrame  # names, sign, share: of the push towards instability
    changes: pd.DataFrame  # cause, effect, sign (0: remove the link), share_stable, growth: of a disturbance, median
    share_stable: float
    notes: tuple[Message, ...]

    @property
    def has_remedy(self) -> bool:
        """Whether some change makes more draws stable. The others only slow the growth of a disturbance."""
        return bool((self.changes["share_stable"] > self.share_stable).any())


def _shortest_loops(graph: nx.DiGraph) -> tuple[list[list[int]], bool]:
    """Whole lengths while they fit the limit, and whether that is all of them."""
    loops: list[list[int]] = []
    for length in range(1, min(len(graph), 12) + 1):
        longer = list(islice(nx.simple_cycles(graph, length), MOST_LOOPS + 1))
        if len(longer) > MOST_LOOPS:
            return (loops if length > 3 else longer), False
        loops = longer
    return loops, len(graph) <= 12


def _blame(
    digraph: Digraph, sampler: Sampler, unstable: Floats, loops: list[list[int]], runner: Runner
) -> pd.DataFrame:
    """A stronger loop moves the leading eigenvalue λ by its product × det(λI − the rest) / p′(λ)."""
    graph, matrices = graph_of(digraph), sampler.matrices(unstable)
    roots = np.sort_complex(np.linalg.eigvals(matrices))
    shifted, slope = (
        roots[:, -1, None, None] * np.eye(sampler.size) - matrices,
        (roots[:, -1:] - roots[:, :-1]).prod(axis=1),
    )
    pushes, rows = np.zeros((len(loops), len(unstable))), []
    for index, loop in enumerate(loops):
        runner.report(index / len(loops))
        links, rest = [graph.edges[step]["link"] for step in pairwise([*loop, loop[0]])], np.setdiff1d(graph, loop)
        # Only the slope's direction matters, since each draw is scaled to 1.
        pushes[index] = (
            unstable[:, links].prod(axis=1) * np.linalg.det(shifted[:, rest[:, None], rest]) * slope.conj()
        ).real
        rows.append((tuple(digraph.names[k] for k in loop), int(sampler.signs[links].prod())))
    growing = roots[:, -1].real > 1e-6
    shares = (pushes * growing / np.maximum(np.maximum(pushes, 0).sum(axis=0), 1e-300)).clip(-1).sum(axis=1) / max(
        len(unstable), 1
    )
    frame = pd.DataFrame(rows, columns=["names", "sign"]).assign(share=shares)
    return frame[frame["share"] > 0].nlargest(SHOWN, "share").reset_index(drop=True)


def _growth(sampler: Sampler, strengths: Floats) -> float:
    return float(np.median(np.linalg.eigvals(sampler.matrices(strengths[: 400 // sampler.size + 3])).real.max(axis=1)))


def _changes(digraph: Digraph, seed: int, runner: Runner) -> tuple[pd.DataFrame, bool]:
    """Remove or reverse a link, or let a part hold itself back, all on the same random numbers."""
    absent = [Link(cause=name, effect=name, sign=-1) for k, name in enumerate(digraph.names) if not digraph.signs[k, k]]
    links = [*digraph.links, *absent]
    sampler, present = Sampler(digraph.replace(links=links)), np.arange(len(links)) < len(digraph.links)
    options = [(k, 1) for k in np.flatnonzero(~present)] + [
        (k, x) for x in (0, -1) for k in np.flatnonzero(present) if links[k].sign or not x
    ]
    tried = options[:MOST_CHANGES]
    drawn = sampler.strengths(
        np.random.default_rng(seed), min(4 * affordable_attempts(sampler.size) // len(tried), 4000)
    )
    strengths, rows = drawn * present, []
    before = (sampler.stable(strengths).mean(), -_growth(sampler, strengths))
    for done, (k, factor) in enumerate(tried):
        runner.report(done / len(tried))
        strengths[:, k] = factor * drawn[:, k]
        share, growth = sampler.stable(strengths).mean(), _growth(sampler, strengths)
        if (share, -growth - 1e-6) > before:
            rows.append((links[k].cause, links[k].effect, factor * (links[k].sign or 0), share, growth))
        strengths[:, k] = present[k] * drawn[:, k]
    frame = pd.DataFrame(rows, columns=["cause", "effect", "sign", "share_stable", "growth"])
    return frame.sort_values(["share_stable", "growth"], ascending=[False, True]).head(SHOWN), len(tried) == len(
        options
    )


def diagnose(digraph: Digraph, seed: int = 0, runner: Runner = ALL_CORES, strengths: bool = False) -> Diagnosis:
    require_small(digraph)
    digraph, notes = assumed(digraph if strengths else digraph.signs_only)
    sampler, (loops, all_loops) = Sampler(digraph), _shortest_loops(graph_of(digraph))
    drawn = sampler.strengths(np.random.default_rng(seed), 4000)
    stable = sampler.stable(drawn)
    blamed = _blame(
        digraph,
        sampler,
        drawn[~stable][: min(10 * DRAWS_WEIGHED, 40 * DRAWS_WEIGHED // sampler.size)],
        loops,
        runner.part(0, 0.4),
    )
    changes, all_changes = _changes(digraph, seed, runner.part(0.4, 1))
    if not all_loops:
        notes += (say("Only the {count} shortest loops were weighed.", count=len(loops)),)
    if not all_changes:
        notes += (say("Only {count} of the possible changes were tried.", count=MOST_CHANGES),)
    return Diagnosis(blamed, changes, stable.mean(), notes)
