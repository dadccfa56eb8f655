"""Why a model does not settle down: the loops most responsible, and the single changes that help most."""

from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, say
from baraza.engine.loops.dynamics.cycles import graph_of, links_along
from baraza.engine.loops.dynamics.draws import affordable_attempts
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.model import Digraph, Link, require_small
from baraza.engine.values import Floats

DRAWS = 4000
MOST_LOOPS = 1500
LONGEST_LOOP = 12  # variables
MOST_CHANGES = 200
SHOWN = 6  # loops, and as many changes
LEAST_GROWTH = 1e-6  # a smaller growth rate, or a smaller change in one, is rounding noise


@dataclass(frozen=True)
class Diagnosis:
    """What makes a model unstable, and what would steady it.

    Attributes
    ----------
    loops
        The loops most responsible: their variables' `names`, their `sign`, and their `share` of the push towards
        instability.
    changes
        The single changes that help most: the link's `cause` and `effect`, its new `sign` (0 removes it), and after the
        change the `share_stable` and the median `growth` rate of a disturbance.
    share_stable
        The share of draws that are stable without any change.
    notes
        What was assumed or left out.
    """

    loops: pd.DataFrame
    changes: pd.DataFrame
    share_stable: float
    notes: tuple[Message, ...]

    @property
    def has_remedy(self) -> bool:
        """Whether some change makes more draws stable. The others only slow the growth of a disturbance."""
        return bool((self.changes["share_stable"] > self.share_stable).any())


def _shortest_loops(graph: nx.DiGraph) -> tuple[list[list[int]], bool]:
    """Return all loops up to the greatest length at which they fit the limit, and whether there are no others."""
    loops: list[list[int]] = []
    for length in range(1, min(len(graph), LONGEST_LOOP) + 1):
        with_longer = list(islice(nx.simple_cycles(graph, length), MOST_LOOPS + 1))
        if len(with_longer) > MOST_LOOPS:
            if length <= 3:  # some of these say more than only the shorter ones
                return with_longer, False
            return loops, False
        loops = with_longer
    return loops, len(graph) <= LONGEST_LOOP


def _responsible_loops(
    digraph: Digraph, sampler: Sampler, unstable: Floats, loops: list[list[int]], runner: Runner
) -> pd.DataFrame:
    """Rank the loops by how far they push the leading eigenvalue λ up, in the `unstable` strengths [draw, link].

    A stronger loop moves λ by the product of its links × det(λI − B) / p′(λ), where B is the community matrix without
    the loop's variables, and p is the characteristic polynomial.
    """
    graph = graph_of(digraph)
    matrices = sampler.matrices(unstable)
    eigenvalues = np.sort_complex(np.linalg.eigvals(matrices))
    leading = eigenvalues[:, -1]
    shifted = leading[:, None, None] * np.eye(sampler.size) - matrices
    slope = (leading[:, None] - eigenvalues[:, :-1]).prod(axis=1)

    pushes = np.zeros((len(loops), len(unstable)))
    rows = []
    for index, loop in enumerate(loops):
        runner.report(index / len(loops))
        links = links_along(graph, [*loop, loop[0]])
        rest = np.setdiff1d(graph, loop)
        loop_gain = unstable[:, links].prod(axis=1)
        complement = np.linalg.det(shifted[:, rest[:, None], rest])
        # Only the slope's direction matters, since each draw is scaled to 1.
        pushes[index] = (loop_gain * complement * slope.conj()).real
        rows.append((tuple(digraph.names[part] for part in loop), int(sampler.signs[links].prod())))

    total_push_up = np.maximum(np.maximum(pushes, 0).sum(axis=0), 1e-300)
    pushes[:, leading.real <= LEAST_GROWTH] = 0
    shares_by_draw = (pushes / total_push_up).clip(min=-1)
    shares = shares_by_draw.sum(axis=1) / max(len(unstable), 1)
    table = pd.DataFrame(rows, columns=["names", "sign"]).assign(share=shares)
    return table[table["share"] > 0].nlargest(SHOWN, "share").reset_index(drop=True)


def _median_growth(sampler: Sampler, strengths: Floats) -> float:
    """Return the median real part of the leading eigenvalue, in the first few draws."""
    affordable = 400 // sampler.size + 3
    eigenvalues = np.linalg.eigvals(sampler.matrices(strengths[:affordable]))
    return float(np.median(eigenvalues.real.max(axis=1)))


class _Change(NamedTuple):
    link: int  # its position
    factor: int  # on its drawn strength: 1 adds the link, 0 removes it, and −1 reverses it


def _helpful_changes(digraph: Digraph, seed: int, runner: Runner) -> tuple[pd.DataFrame, bool]:
    """Return the single changes that help most, and whether all were tried.

    A change lets a part hold itself back, or removes or reverses a link. All are tried on the same random numbers.
    """
    new_self_limits = [
        Link(cause=name, effect=name, sign=-1) for k, name in enumerate(digraph.names) if not digraph.signs[k, k]
    ]
    links = [*digraph.links, *new_self_limits]
    link_count = len(digraph.links)
    possible = [_Change(k, 1) for k in range(link_count, len(links))]
    possible += [_Change(k, 0) for k in range(link_count)]
    possible += [_Change(k, -1) for k in range(link_count) if links[k].sign]
    tried = possible[:MOST_CHANGES]

    sampler = Sampler(digraph.replace(links=links))
    draw_count = min(4 * affordable_attempts(sampler.size) // len(tried), DRAWS)
    drawn = sampler.strengths(np.random.default_rng(seed), draw_count)
    strengths = drawn.copy()
    strengths[:, link_count:] *= 0  # the new self-limits are not there yet
    share_before = sampler.stable(strengths).mean()
    growth_before = _median_growth(sampler, strengths)

    rows = []
    for done, change in enumerate(tried):
        runner.report(done / len(tried))
        unchanged = strengths[:, change.link].copy()
        strengths[:, change.link] = change.factor * drawn[:, change.link]
        share = sampler.stable(strengths).mean()
        growth = _median_growth(sampler, strengths)
        strengths[:, change.link] = unchanged
        grows_slower = growth + LEAST_GROWTH < growth_before
        if share > share_before or (share == share_before and grows_slower):
            link = links[change.link]
            rows.append((link.cause, link.effect, change.factor * (link.sign or 0), share, growth))
    table = pd.DataFrame(rows, columns=["cause", "effect", "sign", "share_stable", "growth"])
    best = table.sort_values(["share_stable", "growth"], ascending=[False, True]).head(SHOWN)
    return best, len(tried) == len(possible)


def diagnose(digraph: Digraph, seed: int = 0, runner: Runner = ALL_CORES, strengths: bool = False) -> Diagnosis:
    """Find the loops that make a model unstable, and the single changes that would steady it most.

    The links' strengths are drawn at random, as for `predict`. Unknown self-effects count as negative.

    Parameters
    ----------
    digraph
        The model.
    seed
        Fixes the random strengths.
    runner
        Receives the progress, and can stop the work.
    strengths
        Whether to draw around the strengths that the links were given. Otherwise only their signs count.

    Returns
    -------
    Diagnosis
        The tables `loops` and `changes`, with up to six rows each, `share_stable` and `notes`.

    Raises
    ------
    NoAnswerError
        If the model has no variables, or more than 64.
    """
    require_small(digraph)
    digraph, notes = assumed(digraph if strengths else digraph.signs_only)
    sampler = Sampler(digraph)
    drawn = sampler.strengths(np.random.default_rng(seed), DRAWS)
    stable = sampler.stable(drawn)
    affordable = min(400, 1600 // sampler.size)
    unstable = drawn[~stable][:affordable]

    loops, weighed_all_loops = _shortest_loops(graph_of(digraph))
    responsible = _responsible_loops(digraph, sampler, unstable, loops, runner.part(0, 0.4))
    changes, tried_all_changes = _helpful_changes(digraph, seed, runner.part(0.4, 1))
    if not weighed_all_loops:
        notes += (say("Only the {count} shortest loops were weighed.", count=len(loops)),)
    if not tried_all_changes:
        notes += (say("Only {count} of the possible changes were tried.", count=MOST_CHANGES),)
    return Diagnosis(responsible, changes, stable.mean(), notes)
