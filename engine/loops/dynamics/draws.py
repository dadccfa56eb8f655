"""Nobody knows how strong the links are, so draw their strengths, and keep the draws that are stable."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import networkx as nx
import numpy as np

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, listed, say
from baraza.engine.loops.dynamics.cycles import feedback_loops, graph_of
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.sampler import BATCH, Sampler
from baraza.engine.loops.editing import self_limited
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.values import Floats

DRAWS_A_PIECE = 250
MOST_RESPONSES = 45_000_000  # draws × variables²
RESPONSES_A_PIECE = 200_000
ENOUGH = 100  # stable draws, for a prediction
FIRMNESSES = (0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256)
FIRM_ENOUGH = 0.3  # of the draws are stable
MOST_NAMED = 12  # parts, in an assumption


@dataclass(frozen=True)
class Draws:
    digraph: Digraph  # with unknown self-effects negative
    strengths: Floats  # [stable draw, link]
    responses: Floats  # [stable draw, response, press]
    share_stable: float
    notes: tuple[Message, ...]
    refusal: Message | None  # why there is no prediction
    firmness: float = 0.0  # added to each negative self-effect. `share_stable` is without it
    assumptions: tuple[Message, ...] = ()  # that the answer needed, beyond the drawing
    self_limited: tuple[str, ...] = ()  # the parts that had no self-effect, and were given a negative one
    share_self_limited: float = 0.0  # of the draws are stable once they have it

    @property
    def share_with_limits(self) -> float:
        """Of the draws of `digraph` are stable, without any added firmness."""
        return self.share_self_limited if self.self_limited else self.share_stable

    @property
    def nbytes(self) -> int:
        return self.responses.nbytes + self.strengths.nbytes


def never_stable(digraph: Digraph) -> Message | None:
    """What rules out stability whatever the strengths, if the drawing alone shows it."""
    damped = (digraph.signs.diagonal() < 0) | digraph.unknown.diagonal()
    if damped.all():
        return None
    graph = graph_of(digraph)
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


def most_draws(digraph: Digraph) -> int:
    return min(limits.DRAWS, MOST_RESPONSES // max(len(digraph.names), 1) ** 2)


class _Search(NamedTuple):
    strengths: Floats
    stable: int
    attempts: int


def _search(sampler: Sampler, count: int, seed: int, runner: Runner) -> _Search:
    """The attempts are bounded, and end early where none is stable."""
    large = sampler.size > MOST_EXACT
    pieces = math.ceil(count / (DRAWS_A_PIECE // 25 if large else DRAWS_A_PIECE))
    patience = int((10 * count if large else affordable_attempts(sampler.size) * max(count / 1000, 1)) / pieces)

    def draw(piece: int) -> tuple[Floats, int, int]:
        """Each piece has its own random numbers, so the workers make no difference."""
        return sampler.until_stable([seed, piece], (count + piece) // pieces, patience)

    kept, stable, attempts = [], 0, 0
    for some, more, tried in runner.local().map(draw, range(pieces)):
        kept.append(some)
        stable, attempts = stable + more, attempts + tried
        if not stable or (large and stable < attempts / 20):
            break
    return _Search(np.concatenate(kept), stable, attempts)


def _firm_enough(digraph: Digraph, seed: int, runner: Runner) -> float:
    """The least step at which enough draws are stable, or 0 if there is none."""

    def settles(firmness: float) -> bool:
        runner.report(0)
        sampler = Sampler(digraph, firmness)
        return bool(
            sampler.stable(
                sampler.strengths(np.random.default_rng(seed), BATCH if sampler.size <= MOST_EXACT else 24)
            ).mean()
            >= FIRM_ENOUGH
        )

    return next(filter(settles, FIRMNESSES), 0.0)


def _firmed(digraph: Digraph, firmness: float) -> tuple[Message, ...]:
    said = say(
        "As drawn, too few tries settle down. This answer assumes that each part with a negative effect on itself "
        "holds itself back more firmly: by {firmness} more, where a link is about 0 to 1 strong.",
        firmness=float(firmness),
    )
    loops = [" → ".join((*x.names, x.names[0])) for x in feedback_loops(digraph, 100)[0] if x.sign == 1][:3]
    return (said, say("These loops feed on themselves: {loops}.", loops=listed(loops))) if loops else (said,)


def draw_stable(digraph: Digraph, count: int = 1000, seed: int = 0, runner: Runner = ALL_CORES) -> Draws:
    """Up to `count` stable draws, with firmer self-limits if too few are stable as drawn."""
    digraph, notes = assumed(digraph)
    sampler, refusal, firmness = Sampler(digraph), never_stable(digraph), 0.0
    limits.require_between(count, 1, most_draws(digraph), "draws")
    found = (
        _Search(np.empty((0, len(digraph.links))), 0, 1)
        if refusal
        else _search(sampler, count, seed, runner.part(0, 0.9))
    )
    strengths, needed = found.strengths, min(count, ENOUGH)
    if not refusal and len(strengths) < needed and (firmness := _firm_enough(digraph, seed, runner)):
        strengths = _search(Sampler(digraph, firmness), count, seed, runner.part(0, 0.9)).strengths
    if not refusal and len(strengths) < needed:
        refusal = say(
            "Only {stable} of {attempts} tries settled down, which is too few for a prediction.",
            stable=found.stable,
            attempts=found.attempts,
        )
    elif 0 < len(strengths) < count:
        notes += (say("So few tries settle down that the search stopped at {count}.", count=len(strengths)),)
    if doubted := sum(link.uncertain for link in digraph.links):
        notes += (say("Links that may not be there: {count}. Some tries leave them out.", count=doubted),)
    responses = np.empty((len(strengths), sampler.size, sampler.size), np.float32)

    def respond(part: slice) -> None:
        sampler.respond(strengths[part], responses[part])

    step = max(RESPONSES_A_PIECE // sampler.size**2, 1)
    list(runner.part(0.9, 1).local().map(respond, [slice(k, k + step) for k in range(0, len(strengths), step)]))
    assumptions = _firmed(digraph, firmness) if firmness and not refusal else ()
    share = found.stable / found.attempts
    return Draws(digraph, strengths.astype(np.float32), responses, share, notes, refusal, firmness, assumptions)


def draw_anyway(digraph: Digraph, count: int = 1000, seed: int = 0, runner: Runner = ALL_CORES) -> Draws:
    """People leave self-effects out of their maps. Where that leaves no answer, the missing ones are negative."""
    draws = draw_stable(digraph, count, seed, runner)
    bare = [name for name in digraph.names if (name, name) not in digraph.by_ends]
    if not draws.refusal or not bare:
        return draws
    limited = draw_stable(self_limited(digraph), count, seed, runner)
    if limited.refusal:
        return draws
    return replace(
        limited,
        share_stable=draws.share_stable,
        assumptions=(_limits_assumed(bare), *limited.assumptions),
        self_limited=tuple(bare),
        share_self_limited=limited.share_stable,
    )


def _limits_assumed(names: list[str]) -> Message:
    if len(names) > MOST_NAMED:
        return say(
            "The drawing alone gives no answer. This one assumes that all {count} parts with no effect on themselves "
            "hold themselves back.",
            count=len(names),
        )
    return say(
        "The drawing alone gives no answer. This one assumes that these hold themselves back: {names}.",
        names=listed(names),
    )
