"""Nobody knows how strong the links are, so draw their strengths, and keep the draws that are stable."""

import math
from dataclasses import dataclass

import networkx as nx
import numpy as np

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, listed, say
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.routh import responses
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.model import Digraph
from baraza.engine.values import Floats

DRAWS_A_PIECE = 250
MOST_RESPONSES = 45_000_000  # draws × variables²
ENOUGH = 100  # stable draws, for a prediction


@dataclass(frozen=True)
class Draws:
    digraph: Digraph  # with unknown self-effects negative
    strengths: Floats  # [stable draw, link]
    responses: Floats  # [stable draw, response, press]
    share_stable: float
    notes: tuple[Message, ...]
    refusal: Message | None  # why there is no prediction

    @property
    def nbytes(self) -> int:
        return self.responses.nbytes + self.strengths.nbytes


def graph_of(digraph: Digraph) -> nx.DiGraph:
    """Variables by number. Each edge knows its link."""
    graph, index = nx.DiGraph(), digraph.names.index
    graph.add_nodes_from(range(len(digraph.names)))
    graph.add_edges_from((index(x.cause), index(x.effect), {"link": k}) for k, x in enumerate(digraph.links))
    return graph


def never_stable(digraph: Digraph) -> Message | None:
    """What rules out stability whatever the strengths, if the drawing alone shows it."""
    graph = graph_of(digraph)
    damped = (digraph.signs.diagonal() < 0) | digraph.unknown.diagonal()
    loose = sorted(k for part in nx.strongly_connected_components(graph) if not damped[list(part)].any() for k in part)
    if loose:
        return say(
            "The model can never settle down, because nothing holds these back: {names}. Give them a negative "
            "effect on themselves.",
            names=listed(digraph.names[k] for k in loose),
        )
    pairs = nx.Graph((cause, -1 - effect) for cause, effect in graph.edges)
    if len(nx.bipartite.maximum_matching(pairs, top_nodes=graph.nodes)) < 2 * len(graph):
        return say(
            "The model is singular at any strengths, and so never settles down. Some of these need an effect on "
            "themselves: {names}.",
            names=listed(name for k, name in enumerate(digraph.names) if not graph.has_edge(k, k)),
        )
    return None


def affordable_attempts(size: int) -> int:
    """About a second's work."""
    return int(np.clip(2e9 / size**3, 4000, 300_000))


def draw_stable(digraph: Digraph, count: int = 1000, seed: int = 0, runner: Runner = ALL_CORES) -> Draws:
    """Up to `count` stable draws. The attempts are bounded, and end early where none is stable."""
    digraph, notes = assumed(digraph)
    sampler, refusal = Sampler(digraph), never_stable(digraph)
    limits.require_between(count, 1, min(limits.DRAWS, MOST_RESPONSES // sampler.size**2), "draws")
    pieces = math.ceil(count / DRAWS_A_PIECE)
    patience = int(affordable_attempts(sampler.size) * max(count / 1000, 1) / pieces)

    def draw(piece: int) -> tuple[Floats, int, int]:
        """Each piece has its own random numbers, so the workers make no difference."""
        return sampler.until_stable(np.random.default_rng([seed, piece]), (count + piece) // pieces, patience)

    kept: list[Floats] = [np.empty((0, len(digraph.links)))]
    stable, attempts = 0, 0
    for some, more, tried in runner.local().map(draw, range(0 if refusal else pieces)):
        kept.append(some)
        stable, attempts = stable + more, attempts + tried
        if not stable:
            break
    strengths = np.concatenate(kept)
    if not refusal and len(strengths) < min(count, ENOUGH):
        refusal = say(
            "Only {stable} of {attempts} tries settled down, which is too few for a prediction.",
            stable=stable,
            attempts=attempts,
        )
    elif 0 < len(strengths) < count:
        notes += (say("So few tries settle down that the search stopped at {count}.", count=len(strengths)),)
    found = responses(strengths, sampler.effects, sampler.causes, sampler.size)
    return Draws(digraph, strengths.astype(np.float32), found, stable / max(attempts, 1), notes, refusal)
