"""The response to every push, why it comes about, and which link would settle it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message
from baraza.engine.loops.dynamics.cycles import graph_of, links_along
from baraza.engine.loops.dynamics.draws import Draws, draw_anyway, draw_stable, most_draws
from baraza.engine.loops.dynamics.qualitative import weighted_predictions
from baraza.engine.loops.dynamics.responses import SURE, observed, push_effects, response_rows
from baraza.engine.loops.dynamics.sampler import Sampler
from baraza.engine.loops.model import Digraph, Link
from baraza.engine.loops.scenario import Observation

USUAL_DRAWS = 10_000
PATHS_WEIGHED = 40  # from each pushed part
PATHS_SHOWN = 5
DRAWS_FOR_PATHS = 60
WORTH_MEASURING = 0.2  # the least that a link's strength must shift the share of draws that go up


@dataclass(frozen=True)
class Predictions:
    """Each variable's response to a lasting push up on each.

    Attributes
    ----------
    table
        A row for each `press` and `response`. `adjoint` is the net number of positive terms in the response, `terms`
        counts all of them, and `weight` is their ratio, from −1 to 1. `share_up` and `share_down` are the shares of the
        stable draws in which the response rises and falls. They are empty where too few draws are stable.
    draws
        The stable draws behind the shares.
    notes
        What was assumed or left out, and why there is no prediction if there is none.
    """

    table: pd.DataFrame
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
    """Predict each variable's response to a lasting push up on each (a press perturbation).

    For a community matrix A, the equilibrium shifts by −A⁻¹. There are two answers. From the signs alone come adj(−A)
    and its weighted predictions (Dambacher, Li and Rossignol 2002). From random strengths come the shares of stable
    draws that go up and down (Melbourne-Thomas and others 2012). Unknown self-effects count as negative. If too few
    draws are stable, the negative self-effects are made firmer, and a note says by how much.

    Parameters
    ----------
    digraph
        The model.
    draws
        How many stable draws to look for. By default 10,000, or as many as fit the memory.
    seed
        Fixes the random strengths.
    observations
        What people saw. Only the draws that agree with all of it are kept.
    runner
        Shares out the work, receives the progress, and can stop it.
    strengths
        Whether to draw a link with the weight w from U(w/2, 3w/2). Otherwise every link is drawn from U(0, 1).

    Returns
    -------
    Predictions
        The `table` of responses, the `draws` and `notes`.

    Raises
    ------
    InputError
        If `draws` is out of range, or an observation names a variable that the model lacks.
    NoAnswerError
        If the model has no variables.
    """
    digraph = digraph if strengths else digraph.signs_only
    draws = min(USUAL_DRAWS, most_draws(digraph)) if draws is None else draws
    drawn = observed(draw_stable(digraph, draws, seed, runner.part(0, 0.9)), observations)
    return _predictions(drawn)


def every_push(
    digraph: Digraph, count: int, seed: int, observations: Sequence[Observation] = (), runner: Runner = ALL_CORES
) -> Predictions:
    """Return each part's response to a push up on each part, with a verdict for each pair.

    Unlike `predict`, it uses the draws and the assumptions of a scenario's outcome.
    """
    draws = observed(draw_anyway(digraph, count, seed, runner.part(0, 0.9)), observations)
    predictions = _predictions(draws)
    if draws.refusal:
        predictions.table["verdict"] = None
        return predictions
    verdicts: list[str] = []
    for press in digraph.names:
        verdicts += [row.verdict for row in response_rows(draws, {press: 1})]
    predictions.table["verdict"] = verdicts
    return predictions


def _predictions(draws: Draws) -> Predictions:
    """Join the draws' shares to the adjoint of the same links, the assumed ones included."""
    table, adjoint_notes = weighted_predictions(draws.digraph)
    notes = [*draws.notes, *adjoint_notes, *draws.assumptions]
    if draws.refusal:
        notes.append(draws.refusal)
        table["share_up"] = np.nan
        table["share_down"] = np.nan
    else:
        table["share_up"] = (draws.responses > 0).mean(axis=0).T.ravel()
        table["share_down"] = (draws.responses < 0).mean(axis=0).T.ravel()
    return Predictions(table, draws, tuple(dict.fromkeys(notes)))


@dataclass(frozen=True)
class Path:
    """A chain of links from a pushed part to a response."""

    names: tuple[str, ...]
    sign: int  # of the push times its links; 0 if one is unknown
    share: float  # of the effect that the weighed paths carry, in a typical draw


def _shortest_routes(graph: nx.DiGraph, start: int, end: int) -> list[list[int]]:
    if not nx.has_path(graph, start, end):
        return []
    return list(islice(nx.shortest_simple_paths(graph, start, end), PATHS_WEIGHED))


def main_paths(draws: Draws, pushes: Mapping[str, int], response: str) -> list[Path]:
    """Return the strongest among the shortest paths from the pushed parts to a response.

    A path carries the product of its links, times the feedback of its complement: det(−B), where B is the community
    matrix without the path's variables (Puccia and Levins 1985).
    """
    names = draws.digraph.names
    graph = graph_of(draws.digraph)
    sampler = Sampler(draws.digraph)
    strengths = draws.strengths[:DRAWS_FOR_PATHS]
    matrices = sampler.matrices(strengths)

    routes = []
    signs = []
    effects = []
    for pushed, push in pushes.items():
        for route in _shortest_routes(graph, names.index(pushed), names.index(response)):
            links = links_along(graph, route)
            rest = np.setdiff1d(graph, route)
            complement = np.linalg.det(-matrices[:, rest[:, None], rest])
            routes.append(tuple(names[part] for part in route))
            signs.append(push * int(sampler.signs[links].prod()))
            effects.append(strengths[:, links].prod(axis=1) * complement)
    if not routes:
        return []

    sizes = np.abs(effects)  # [path, draw]
    shares = (sizes / np.maximum(sizes.sum(axis=0), 1e-300)).mean(axis=1)
    paths = [Path(route, sign, share) for route, sign, share in zip(routes, signs, shares, strict=True) if share > 1e-9]
    return sorted(paths, key=lambda path: -path.share)[:PATHS_SHOWN]


@dataclass(frozen=True)
class Decider:
    """A link whose strength decides a response."""

    link: Link
    when_weak: float  # the share of draws that go this `way`, in the third where the link is weakest
    when_strong: float  # and in the third where it is strongest
    way: int  # +1 up, −1 down


def deciding_link(draws: Draws, pushes: Mapping[str, int], response: str) -> Decider | None:
    """Return the link whose strength says most about a response's direction, or None if none says enough.

    For a link of unknown sign, weak means negative.
    """
    effects = push_effects(draws, pushes)[:, draws.digraph.names.index(response)]
    third = len(effects) // 3
    if not third:
        return None
    way = 1 if (effects > 0).mean() > 1 - SURE else -1  # where it hardly ever rises, the doubt is whether it falls
    goes_that_way = way * effects > 0

    signs = Sampler(draws.digraph).signs
    unsigned_strengths = draws.strengths * np.where(signs, signs, 1)
    weakest_first = goes_that_way[np.argsort(unsigned_strengths, axis=0, kind="stable")]  # [rank, link]
    when_weak = weakest_first[:third].mean(axis=0)
    when_strong = weakest_first[-third:].mean(axis=0)
    differences = np.abs(when_strong - when_weak)
    best = int(differences.argmax())
    # Among many links, one differs this much by chance alone.
    by_chance = 3.5 * np.sqrt(2 * goes_that_way.var() / third)
    if differences[best] <= max(WORTH_MEASURING, by_chance):
        return None
    return Decider(draws.digraph.links[best], when_weak[best], when_strong[best], way)
