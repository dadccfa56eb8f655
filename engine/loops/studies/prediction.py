"""The response to every push, why it comes about, and which link would settle it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message
from baraza.engine.loops.dynamics.cycles import graph_of
from baraza.engine.loops.dynamics.draws import Draws, draw_anyway, draw_stable, most_draws
from baraza.engine.loops.dynamics.qualitative import weighted_predictions
from baraza.engine.loops.dynamics.responses import SURE, observed, push_effects, response_rows
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.model import Digraph, Link
from baraza.engine.loops.scenario import Observation

USUAL_DRAWS = 10_000
PATHS_WEIGHED, PATHS_SHOWN, DRAWS_FOR_PATHS = 40, 5, 60
WORTH_MEASURING = 0.2  # the least that a link's strength must shift the share of draws that go up


@dataclass(frozen=True)
class Predictions:
    table: pd.DataFrame  # press, response, adjoint, terms, weight, share_up, share_down
    draws: Draws
    notes: tuple[Message, ...]


def predict(
    digraph: Digraph,
    draws: int | None = None,
    seed: int = 0,
    observations: Sequence[Observation] = (),
    runner: Runner = ALL_CORES,
    strengths: bool = False,
) -> Predictions:
    """Each variable's response to a lasting push up on each. The shares are empty where too few draws are stable.

    By default there are 10,000 draws, or as many as fit the memory, and only the links' signs count.
    """
    digraph = digraph if strengths else digraph.signs_only
    draws = min(USUAL_DRAWS, most_draws(digraph)) if draws is None else draws
    drawn = observed(draw_stable(digraph, draws, seed, runner.part(0, 0.9)), observations)
    return _predictions(drawn)


def every_push(
    digraph: Digraph, count: int, seed: int, observations: Sequence[Observation] = (), runner: Runner = ALL_CORES
) -> Predictions:
    """As `predict`, but on the draws and the assumptions of a scenario's outcome, and with its `verdict`s."""
    draws = observed(draw_anyway(digraph, count, seed, runner.part(0, 0.9)), observations)
    found = _predictions(draws)
    if draws.refusal:
        found.table["verdict"] = None
        return found
    verdicts: list[str] = []
    for press in digraph.names:
        verdicts += [row.verdict for row in response_rows(draws, {press: 1})]
    found.table["verdict"] = verdicts
    return found


def _predictions(draws: Draws) -> Predictions:
    """The adjoint is of the same links as the draws, the assumed ones included."""
    table, notes = weighted_predictions(draws.digraph)
    for column, side in (("share_up", draws.responses > 0), ("share_down", draws.responses < 0)):
        table[column] = np.nan if draws.refusal else side.mean(axis=0).T.ravel()
    said = [note for note in (*draws.notes, *notes, *draws.assumptions, draws.refusal) if note]
    return Predictions(table, draws, tuple(dict.fromkeys(said)))


@dataclass(frozen=True)
class Path:
    names: tuple[str, ...]
    sign: int  # of the push times its links; 0 if one is unknown
    share: float  # of the effect that the weighed paths carry, in a typical draw


def main_paths(draws: Draws, pushes: Mapping[str, int], response: str) -> list[Path]:
    """The strongest among the shortest paths. A path carries its links' product, times the rest's determinant."""
    digraph, sampler = draws.digraph, Sampler(draws.digraph)
    graph, end = graph_of(digraph), digraph.names.index(response)
    matrices, found = sampler.matrices(draws.strengths[:DRAWS_FOR_PATHS]), []
    for name, push in pushes.items():
        start = digraph.names.index(name)
        routes = nx.shortest_simple_paths(graph, start, end) if nx.has_path(graph, start, end) else ()
        for route in islice(routes, PATHS_WEIGHED):
            links, rest = [graph.edges[step]["link"] for step in pairwise(route)], np.setdiff1d(graph, route)
            carried = draws.strengths[:DRAWS_FOR_PATHS, links].prod(axis=1) * np.linalg.det(
                -matrices[:, rest[:, None], rest]
            )
            found.append((route, push * int(sampler.signs[links].prod()), np.abs(carried)))
    sizes = np.array([size for _, _, size in found])
    shares = (sizes / np.maximum(sizes.sum(axis=0), 1e-300)).mean(axis=1) if found else []
    paths = [
        Path(tuple(digraph.names[k] for k in route), sign, share)
        for (route, sign, _), share in zip(found, shares, strict=True)
    ]
    return sorted((path for path in paths if path.share > 1e-9), key=lambda path: -path.share)[:PATHS_SHOWN]


@dataclass(frozen=True)
class Decider:
    """The share of draws that go one `way`, in the thirds where the link is weakest and where it is strongest."""

    link: Link
    when_weak: float
    when_strong: float
    way: int


def deciding_link(draws: Draws, pushes: Mapping[str, int], response: str) -> Decider | None:
    """The link whose strength says most about the direction. For an unknown sign, weak means negative."""
    effects = push_effects(draws, pushes)[:, draws.digraph.names.index(response)]
    way = 1 if (effects > 0).mean() > 1 - SURE else -1  # where it hardly ever rises, the doubt is whether it falls
    moves = way * effects > 0
    third, signs = len(moves) // 3, Sampler(draws.digraph).signs
    if not third:
        return None
    ranked = moves[np.argsort(draws.strengths * np.where(signs, signs, 1), axis=0, kind="stable")]
    weak, strong = ranked[:third].mean(axis=0), ranked[-third:].mean(axis=0)
    best = int(np.abs(strong - weak).argmax())
    # Among many links, one differs this much by chance alone.
    chance = 3.5 * np.sqrt(2 * moves.var() / third)
    return (
        Decider(draws.digraph.links[best], weak[best], strong[best], way)
        if abs(strong - weak)[best] > max(WORTH_MEASURING, chance)
        else None
    )
