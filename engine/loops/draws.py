"""Nobody knows how strong the links are, so draw their strengths, and keep the draws that are stable."""

from dataclasses import dataclass

import networkx as nx
import numpy as np

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.loops.model import Digraph
from baraza.engine.loops.qualitative import assumed
from baraza.engine.loops.routh import are_stable, responses
from baraza.engine.parallel import ALL_CORES, Runner
from baraza.engine.values import Floats

ATTEMPTS_A_PIECE = 1000
LARGEST_PIECE = 1_000_000  # strengths
MOST_RESPONSES = 45_000_000  # draws × variables²
ENOUGH = 100  # stable draws, for a prediction


class Sampler:
    def __init__(self, digraph: Digraph) -> None:
        self.size, index = len(digraph.names), {name: k for k, name in enumerate(digraph.names)}
        self.effects = np.array([index[link.effect] for link in digraph.links], dtype=np.int64)
        self.causes = np.array([index[link.cause] for link in digraph.links], dtype=np.int64)
        self.signs = digraph.signs[self.effects, self.causes]
        self.uncertain = np.flatnonzero(digraph.uncertain[self.effects, self.causes])
        ends = np.sort([self.effects[self.uncertain], self.causes[self.uncertain]], axis=0)
        self.line = np.unique(ends[0] * self.size + ends[1], return_inverse=True)[1]  # both ways go together

    def strengths(self, generator: np.random.Generator, count: int) -> Floats:
        """[draw, link], as QPress draws them."""
        drawn = generator.random((count, len(self.signs)))
        drawn *= np.where(self.signs == 0, 2, self.signs)
        drawn[:, self.signs == 0] -= 1
        if len(self.uncertain):
            drawn[:, self.uncertain] *= (generator.random((count, self.line.max() + 1)) < generator.random((count, 1)))[
                :, self.line
            ]
        return drawn

    def stable(self, strengths: Floats) -> np.ndarray:
        return are_stable(strengths, self.effects, self.causes, self.size)

    def matrices(self, strengths: Floats) -> Floats:
        matrices = np.zeros((len(strengths), self.size, self.size))
        matrices[:, self.effects, self.causes] = strengths
        return matrices


@dataclass(frozen=True)
class Draws:
    digraph: Digraph  # with unknown self-effects negative
    strengths: Floats  # [stable draw, link]
    responses: Floats  # [stable draw, response, press]
    share_stable: float
    notes: tuple[Message, ...]
    refusal: Message | None  # why there is no prediction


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
    return int(np.clip(2e9 / size**3, 4 * ATTEMPTS_A_PIECE, 300_000))


def draw_stable(digraph: Digraph, count: int = 1000, seed: int = 0, runner: Runner = ALL_CORES) -> Draws:
    """Up to `count` stable draws. The attempts are bounded, and end early where none is stable."""
    digraph, notes = assumed(digraph)
    sampler, refusal = Sampler(digraph), never_stable(digraph)
    limits.require_between(count, 1, min(limits.DRAWS, MOST_RESPONSES // sampler.size**2), "draws")
    generator, patience = np.random.default_rng(seed), affordable_attempts(sampler.size)
    kept, stable, attempts = [np.empty((0, len(digraph.links)))], 0, 0
    while not refusal and stable < count and attempts < patience * (max(count / 1000, 1) if stable else 0.25):
        # Few large pieces: after each one, a busy server makes this thread wait for the interpreter.
        needed = (count - stable) * attempts // max(stable, 1)
        piece = max(ATTEMPTS_A_PIECE, min(needed, patience // 4, LARGEST_PIECE // (len(digraph.links) + 1)))
        strengths = sampler.strengths(generator, piece)
        kept.append(strengths[sampler.stable(strengths)])
        stable, attempts = stable + len(kept[-1]), attempts + piece
        runner.report(stable / count)
    if not refusal and stable < min(count, ENOUGH):
        refusal = say(
            "Only {stable} of {attempts} tries settled down, which is too few for a prediction.",
            stable=stable,
            attempts=attempts,
        )
    elif 0 < stable < count:
        notes += (say("So few tries settle down that the search stopped at {count}.", count=stable),)
    strengths = np.concatenate(kept)[:count]
    found = responses(strengths, sampler.effects, sampler.causes, sampler.size)
    return Draws(digraph, strengths.astype(np.float32), found, stable / max(attempts, 1), notes, refusal)
