"""The drawing as a graph: its feedback loops, and its most central parts."""

import math
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.loops.model import Digraph
from baraza.engine.values import Floats

MOST_LOOPS = 500


class Loop(NamedTuple):
    """A feedback loop: each part affects the next, and the last affects the first."""

    names: tuple[str, ...]  # from its part that comes first in the model
    sign: int  # 1 reinforces, −1 balances, and 0 is unknown

    @property
    def links(self) -> list[tuple[str, str]]:
        """The cause and the effect of each of its links."""
        return list(pairwise((*self.names, self.names[0])))


def graph_of(digraph: Digraph) -> nx.DiGraph:
    """Return a graph whose nodes are the variables' positions. An edge's `link` is its position among the links."""
    position = {name: k for k, name in enumerate(digraph.names)}
    graph = nx.DiGraph()
    graph.add_nodes_from(position.values())
    for number, link in enumerate(digraph.links):
        graph.add_edge(position[link.cause], position[link.effect], link=number)
    return graph


def links_along(graph: nx.DiGraph, route: Sequence[int]) -> list[int]:
    """Return the positions of the links from each variable of a route to the next."""
    return [graph.edges[step]["link"] for step in pairwise(route)]


def between_parts(digraph: Digraph) -> nx.DiGraph:
    """Return the graph without the self-effects."""
    graph = graph_of(digraph)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def _shortest_cycles(graph: nx.DiGraph, count: int) -> list[list[int]]:
    """Return the `count` shortest cycles of two or more parts. The graph must have that many, or this never ends."""
    shortest: list[list[int]] = []
    length = 1
    while len(shortest) < count:
        length += 1
        of_this_length = (cycle for cycle in nx.simple_cycles(graph, length) if len(cycle) == length)
        shortest += islice(of_this_length, count - len(shortest))
    return shortest


def _from_first_part(cycle: list[int]) -> list[int]:
    start = cycle.index(min(cycle))
    return cycle[start:] + cycle[:start]


def _as_loop(digraph: Digraph, cycle: list[int]) -> Loop:
    signs = [int(digraph.signs[effect, cause]) for cause, effect in pairwise([*cycle, cycle[0]])]
    return Loop(tuple(digraph.names[part] for part in cycle), math.prod(signs))


def feedback_loops(digraph: Digraph, most: int = MOST_LOOPS) -> tuple[list[Loop], bool]:
    """Return the `most` shortest loops of two parts or more, and whether the model has no others."""
    graph = between_parts(digraph)
    listed = list(islice(nx.simple_cycles(graph), most + 1))
    complete = len(listed) <= most
    if not complete:
        listed = _shortest_cycles(graph, most)
    ordered = sorted(map(_from_first_part, listed), key=lambda cycle: (len(cycle), cycle))
    return [_as_loop(digraph, cycle) for cycle in ordered], complete


def is_doubtful(loop: Loop, digraph: Digraph) -> bool:
    """Return whether the loop goes through a link that may not be there."""
    return any(digraph.by_ends[ends].uncertain for ends in loop.links)


def cycles(digraph: Digraph, most: int = MOST_LOOPS) -> pd.DataFrame:
    """List the model's feedback loops of two variables or more, the shortest first.

    Parameters
    ----------
    digraph
        The model.
    most
        How many loops to list at most.

    Returns
    -------
    pandas.DataFrame
        A row for each loop. `loop` names its variables in order, and `length` counts them. `sign` is the product of its
        links' signs, as text: "1" reinforces, "-1" balances, and "?" is unknown. `uncertain` says whether one of its
        links may not be there.
    """
    loops, _ = feedback_loops(digraph, most)
    rows = [
        (" → ".join(loop.names), len(loop.names), str(loop.sign or "?"), is_doubtful(loop, digraph)) for loop in loops
    ]
    return pd.DataFrame(rows, columns=["loop", "length", "sign", "uncertain"])


def absolute_weights(digraph: Digraph) -> Floats:
    """Return the links' weights as [cause, effect]. A link without one counts 1, and such a self-effect nothing."""
    position = {name: k for k, name in enumerate(digraph.names)}
    weights = np.zeros((len(position), len(position)))
    for link in digraph.links:
        default = 0.0 if link.cause == link.effect else 1.0
        weights[position[link.cause], position[link.effect]] = link.weight or default
    return weights


def centrality(digraph: Digraph) -> pd.DataFrame:
    """Measure how strongly each variable is tied to the others (Özesmi and Özesmi 2004).

    A link without a weight counts 1, and a self-effect counts only if it has a weight.

    Parameters
    ----------
    digraph
        The model.

    Returns
    -------
    pandas.DataFrame
        A row for each `variable`, the most central first. `outdegree` sums the weights of the links that leave it,
        `indegree` those that reach it, and `centrality` is the sum of the two. `links_out` and `links_in` count its
        links with other variables. `betweenness` is the share of the shortest paths between others that go through it.
    """
    weights = absolute_weights(digraph)
    graph = between_parts(digraph)
    outdegree = weights.sum(axis=1)
    indegree = weights.sum(axis=0)
    columns = {
        "variable": digraph.names,
        "outdegree": outdegree,
        "indegree": indegree,
        "centrality": outdegree + indegree,
        "links_out": [degree for _, degree in graph.out_degree],
        "links_in": [degree for _, degree in graph.in_degree],
        "betweenness": list(nx.betweenness_centrality(graph).values()),
    }
    return pd.DataFrame(columns).round(12).sort_values("centrality", ascending=False, kind="stable", ignore_index=True)


def paths_from(digraph: Digraph, starts: tuple[str, ...]) -> list[tuple[str, str]]:
    """Return the links on the shortest ways from these parts to all that they reach, the nearest first."""
    graph = between_parts(digraph)
    names = digraph.names
    layers = nx.bfs_layers(graph, [names.index(name) for name in starts])
    links = []
    for nearer, further in pairwise(layers):
        reached = set(further)
        for cause in nearer:
            links += [(names[cause], names[effect]) for effect in graph[cause] if effect in reached]
    return links
