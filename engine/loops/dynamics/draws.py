"""Nobody knows how strong the links are, so draw their strengths, and keep the draws that are stable.

This is the simulation of Raymond and others (2011), and of Melbourne-Thomas and others (2012) in QPress.
"""

import math
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

from baraza.engine import limits
from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, listed, say
from baraza.engine.loops.dynamics.cycles import feedback_loops, graph_of
from baraza.engine.loops.dynamics.qualitative import assumed
from baraza.engine.loops.dynamics.sampler import BATCH, Sampler, Search
from baraza.engine.loops.editing import self_limited
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.values import Floats

# The work is cut into pieces, which several cores can share. A large model has over `MOST_EXACT` variables.
DRAWS_A_PIECE = 250
DRAWS_A_PIECE_IF_LARGE = 10
RESPONSES_A_PIECE = 200_000
MOST_RESPONSES = 45_000_000  # draws × variables²
ENOUGH = 100  # stable draws, for a prediction
FIRMNESSES = (0.5, 1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128, 256)  # tried in turn
FIRM_ENOUGH = 0.3  # of the draws are stable
TRIAL_DRAWS_IF_LARGE = 24  # for each firmness
MOST_NAMED = 12  # parts, in an assumption


@dataclass(frozen=True)
class Draws:
    """A model's stable draws, and how each responds to a lasting push.

    Attributes
    ----------
    digraph
        The model that was drawn, with its unknown self-effects negative.
    strengths
        The signed strengths, as [stable draw, link].
    responses
        −A⁻¹ for each community matrix A, as [stable draw, response, press].
    share_stable
        The share of attempts that were stable, for the model as people drew it.
    notes
        Remarks on how the draws were made.
    refusal
        Why there is no prediction, or None if there is one.
    firmness
        What was added to the strength of each negative self-effect, to get enough stable draws.
    assumptions
        What the answer needed, beyond the drawing.
    self_limited
        The parts that had no self-effect, and were given a negative one.
    share_self_limited
        The share of attempts that were stable once those parts had it.
    """

    digraph: Digraph
    strengths: Floats
    responses: Floats
    share_stable: float
    notes: tuple[Message, ...]
    refusal: Message | None
    firmness: float = 0.0
    assumptions: tuple[Message, ...] = ()
    self_limited: tuple[str, ...] = ()
    share_self_limited: float = 0.0

    @property
    def share_with_limits(self) -> float:
        """The share of the draws of `digraph` that are stable, without any added firmness."""
        return self.share_self_limited if self.self_limited else self.share_stable

    @property
    def nbytes(self) -> int:
        """The memory that the draws take, in bytes."""
        return self.responses.nbytes + self.strengths.nbytes


def never_stable(digraph: Digraph) -> Message | None:
    """Return what rules out stability whatever the strengths, if the drawing alone shows it."""
    may_limit_itself = (digraph.signs.diagonal() < 0) | digraph.unknown.diagonal()
    if may_limit_itself.all():
        return None
    graph = graph_of(digraph)
    unchecked: list[int] = []
    for subsystem in nx.strongly_connected_components(graph):
        if not may_limit_itself[list(subsystem)].any():
            unchecked += subsystem
    if unchecked:
        return say(
            "The model can never settle down, because nothing holds these back: {names}. Give them a negative "
            "effect on themselves.",
            names=listed(digraph.names[part] for part in sorted(unchecked)),
        )
    if _is_always_singular(graph):
        return say(
            "The model is singular at any strengths, and so never settles down. Some of these need an effect on "
            "themselves: {names}.",
            names=listed(name for part, name in enumerate(digraph.names) if not graph.has_edge(part, part)),
        )
    return None


def _is_always_singular(graph: nx.DiGraph) -> bool:
    """Return whether the community matrix is singular whatever the strengths of its links.

    The determinant has a term only if every variable can be matched, as a cause, with an effect of its own.
    """
    causes_and_effects = nx.Graph((cause, -1 - effect) for cause, effect in graph.edges)
    matched = nx.bipartite.maximum_matching(causes_and_effects, top_nodes=graph.nodes)
    return len(matched) < 2 * len(graph)


def affordable_attempts(size: int) -> int:
    """Return how many draws of `size` variables can be tested in about a second."""
    return int(np.clip(2e9 / size**3, 4000, 300_000))


def most_draws(digraph: Digraph) -> int:
    """Return how many stable draws of this model fit the memory."""
    return min(limits.DRAWS, MOST_RESPONSES // max(len(digraph.names), 1) ** 2)


def _search(sampler: Sampler, count: int, seed: int, runner: Runner) -> Search:
    """Look for `count` stable draws. The attempts are bounded, and end early where none is stable."""
    is_large = sampler.size > MOST_EXACT
    if is_large:
        pieces = math.ceil(count / DRAWS_A_PIECE_IF_LARGE)
        most_attempts = 10.0 * count
    else:
        pieces = math.ceil(count / DRAWS_A_PIECE)
        most_attempts = affordable_attempts(sampler.size) * max(count / 1000, 1)

    def search_piece(piece: int) -> Search:
        """Each piece has its own random numbers, so the workers make no difference."""
        return sampler.until_stable([seed, piece], (count + piece) // pieces, int(most_attempts / pieces))

    kept = []
    stable = 0
    attempts = 0
    for searched in runner.local().map(search_piece, range(pieces)):
        kept.append(searched.strengths)
        stable += searched.stable
        attempts += searched.attempts
        if not stable or (is_large and stable < attempts / 20):
            break
    return Search(np.concatenate(kept), stable, attempts)


def _least_firmness(digraph: Digraph, seed: int, runner: Runner) -> float:
    """Return the first of `FIRMNESSES` at which enough draws are stable, or 0 if there is none."""
    trial_draws = BATCH if len(digraph.names) <= MOST_EXACT else TRIAL_DRAWS_IF_LARGE
    for firmness in FIRMNESSES:
        runner.report(0)
        sampler = Sampler(digraph, firmness)
        strengths = sampler.strengths(np.random.default_rng(seed), trial_draws)
        if sampler.stable(strengths).mean() >= FIRM_ENOUGH:
            return firmness
    return 0.0


def _firmness_assumed(digraph: Digraph, firmness: float) -> tuple[Message, ...]:
    """Say how much firmness was added, and name the three shortest reinforcing loops."""
    assumption = say(
        "As drawn, too few tries settle down. This answer assumes that each part with a negative effect on itself "
        "holds itself back more firmly: by {firmness} more, where a link is about 0 to 1 strong.",
        firmness=float(firmness),
    )
    loops, _ = feedback_loops(digraph, 100)
    reinforcing = [" → ".join((*loop.names, loop.names[0])) for loop in loops if loop.sign == 1]
    if not reinforcing:
        return (assumption,)
    return assumption, say("These loops feed on themselves: {loops}.", loops=listed(reinforcing[:3]))


def _too_few_stable(search: Search) -> Message:
    if not search.stable:
        return say("None of the tries settled down, so there is no prediction.")
    return say(
        "Only {stable} of {attempts} tries settled down, which is too few for a prediction.",
        stable=search.stable,
        attempts=search.attempts,
    )


def _responses(sampler: Sampler, strengths: Floats, runner: Runner) -> Floats:
    """Return each draw's −A⁻¹, as [draw, response, press]."""
    responses = np.empty((len(strengths), sampler.size, sampler.size), np.float32)
    draws_a_piece = max(RESPONSES_A_PIECE // sampler.size**2, 1)
    pieces = [slice(start, start + draws_a_piece) for start in range(0, len(strengths), draws_a_piece)]

    def fill_in(piece: slice) -> None:
        sampler.respond(strengths[piece], responses[piece])

    list(runner.local().map(fill_in, pieces))
    return responses


def draw_stable(digraph: Digraph, count: int = 1000, seed: int = 0, runner: Runner = ALL_CORES) -> Draws:
    """Return up to `count` stable draws, with firmer self-limits if too few are stable as drawn."""
    digraph, notes = assumed(digraph)
    limits.require_between(count, 1, most_draws(digraph), "draws")
    sampler = Sampler(digraph)
    needed = min(count, ENOUGH)
    strengths: Floats = np.empty((0, len(digraph.links)))
    share_stable = 0.0
    firmness = 0.0

    refusal = never_stable(digraph)
    if not refusal:
        as_drawn = _search(sampler, count, seed, runner.part(0, 0.9))
        strengths = as_drawn.strengths
        share_stable = as_drawn.stable / as_drawn.attempts
        if len(strengths) < needed:
            firmness = _least_firmness(digraph, seed, runner)
        if firmness:
            strengths = _search(Sampler(digraph, firmness), count, seed, runner.part(0, 0.9)).strengths
        if len(strengths) < needed:
            refusal = _too_few_stable(as_drawn)
        elif len(strengths) < count:
            notes += (say("So few tries settle down that the search stopped at {count}.", count=len(strengths)),)

    uncertain_links = sum(link.uncertain for link in digraph.links)
    if uncertain_links:
        notes += (say("Links that may not be there: {count}. Some tries leave them out.", count=uncertain_links),)
    return Draws(
        digraph=digraph,
        strengths=strengths.astype(np.float32),
        responses=_responses(sampler, strengths, runner.part(0.9, 1)),
        share_stable=share_stable,
        notes=notes,
        refusal=refusal,
        firmness=firmness,
        assumptions=_firmness_assumed(digraph, firmness) if firmness and not refusal else (),
    )


def draw_anyway(digraph: Digraph, count: int = 1000, seed: int = 0, runner: Runner = ALL_CORES) -> Draws:
    """Return the stable draws, taking missing self-effects as negative if there is no answer without them.

    People often leave self-effects out of their maps.
    """
    as_drawn = draw_stable(digraph, count, seed, runner)
    without_self_effect = [name for name in digraph.names if (name, name) not in digraph.by_ends]
    if not as_drawn.refusal or not without_self_effect:
        return as_drawn
    limited = draw_stable(self_limited(digraph), count, seed, runner)
    if limited.refusal:
        return as_drawn
    return replace(
        limited,
        share_stable=as_drawn.share_stable,
        assumptions=(_limits_assumed(without_self_effect), *limited.assumptions),
        self_limited=tuple(without_self_effect),
        share_self_limited=limited.share_stable,
    )


def _limits_assumed(names: list[str]) -> Message:
    """Return the note that the answer assumes self-limitation in these parts."""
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
