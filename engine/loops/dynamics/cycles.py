"""The drawing as a graph: its feedback loops, and its most central parts."""

import math
from itertools import islice, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd

from baraza.engine.loops.model import Digraph
from baraza.engine.values import Floats

MOST_LOOPS = 500


class Loop(NamedTuple):
    names: tuple[str, ...]  # from its part that comes first in the model
    sign: int  # 1 reinforces, −1 balances, and 0 is unknown

    @property
    def links(self) -> list[tuple[str, str]]:
        return list(pairwise((*self.names, self.names[0])))


def graph_of(digraph: Digraph) -> nx.DiGraph:
    """Variables by number. Each edge knows its link."""
    graph, index = nx.DiGraph(), {name: k for k, name in enumerate(digraph.names)}
    graph.add_nodes_from(index.values())
    graph.add_edges_from((index[x.cause], index[x.effect], {"link": k}) for k, x in enumerate(digraph.links))
    return graph


def between_parts(digraph: Digraph) -> nx.DiGraph:
    graph = graph_of(digraph)
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph


def feedback_loops(digraph: Digraph, most: int = MOST_LOOPS) -> tuple[list[Loop], bool]:
    """The shortest loops of two parts or more, and whether they are all."""
    graph = between_parts(digraph)
    found = list(islice(nx.simple_cycles(graph), most + 1))
    if not (whole := len(found) <= most):
        found, length = [], 1
        while len(found) < most:
            length += 1
            found += islice((x for x in nx.simple_cycles(graph, length) if len(x) == length), most - len(found))
    turned = sorted((x[x.index(min(x)) :] + x[: x.index(min(x))] for x in found), key=lambda x: (len(x), x))
    signs = [math.prod(int(digraph.signs[effect, cause]) for cause, effect in pairwise([*x, x[0]])) for x in turned]
    return [Loop(tuple(digraph.names[k] for k in x), sign) for x, sign in zip(turned, signs, strict=True)], whole


def is_doubtful(loop: Loop, digraph: Digraph) -> bool:
    return any(digraph.by_ends[ends].uncertain for ends in loop.links)


def cycles(digraph: Digraph, most: int = MOST_LOOPS) -> pd.DataFrame:
    """loop, length, sign, uncertain: the shortest first, without self-effects."""
    rows = [
        (" → ".join(x.names), len(x.names), str(x.sign or "?"), is_doubtful(x, digraph))
        for x in feedback_loops(digraph, most)[0]
    ]
    return pd.DataFrame(rows, columns=["loop", "length", "sign", "uncertain"])


def sizes(digraph: Digraph) -> Floats:
    """[cause, effect]. A link without a weight counts 1, and such a self-effect nothing."""
    found, index = np.zeros((len(digraph.names),) * 2), {name: k for k, name in enumerate(digraph.names)}
    for link in digraph.links:
        found[index[link.cause], index[link.effect]] = link.weight or link.cause != link.effect
    return found


def centrality(digraph: Digraph) -> pd.DataFrame:
    """variable, outdegree, indegree and centrality, by weight; then links_out, links_in and betweenness."""
    weights, graph = sizes(digraph), between_parts(digraph)
    columns = {
        "variable": digraph.names,
        "outdegree": weights.sum(axis=1),
        "indegree": weights.sum(axis=0),
        "centrality": weights.sum(axis=1) + weights.sum(axis=0),
        "links_out": [degree for _, degree in graph.out_degree],
        "links_in": [degree for _, degree in graph.in_degree],
        "betweenness": list(nx.betweenness_centrality(graph).values()),
    }
    return pd.DataFrame(columns).round(12).sort_values("centrality", ascending=False, kind="stable", ignore_index=True)


def paths_from(digraph: Digraph, starts: tuple[str, ...]) -> list[tuple[str, str]]:
    """The links on the shortest ways from these parts to all that they reach, the nearest first."""
    graph, names = between_parts(digraph), digraph.names
    layers = nx.bfs_layers(graph, [names.index(name) for name in starts])
    steps = {part: step for step, layer in enumerate(layers) for part in layer}
    return [(names[a], names[b]) for a in steps for b in graph[a] if steps[b] == steps[a] + 1]
