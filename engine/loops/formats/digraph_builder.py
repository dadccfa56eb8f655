"""Digraph Builder's JSON. It has no unknown sign, so such links travel in `meta`, where it leaves them alone."""

import json
from typing import Any

from baraza.engine import limits
from baraza.engine.errors import InputError, require_distinct
from baraza.engine.files import Source
from baraza.engine.files.sources import distinct_names
from baraza.engine.loops.formats.assembly import assemble, unknown_head
from baraza.engine.loops.layout import positions
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import tidy

SIGNS = {"triangle": 1, "circle": -1}
HEADS = {sign: head for head, sign in SIGNS.items()}
STRENGTH = "baraza_strength"
UNKNOWN = "baraza_links_of_unknown_sign"


def _variables(source: Source, nodes: list[dict[str, Any]], written_by_us: bool) -> dict[str, Variable]:
    """A variable for each node, by its id. In our own files the id is its name, and in others the label is."""
    require_distinct(str(node["id"]) for node in nodes)
    limits.require_count(len(nodes), "variables", source.place)
    labels = [tidy(node.get("label") or node["id"]) for node in nodes]
    if not written_by_us:
        labels = distinct_names(source, labels)
    variables = {}
    for node, label in zip(nodes, labels, strict=True):
        key = str(node["id"])
        name = key if written_by_us else label
        variables[key] = Variable(name=name, label="" if label == name else label, x=node.get("x"), y=node.get("y"))
    return variables


def read_builder(source: Source, document: dict[str, Any]) -> Digraph:
    """Return the digraph in a parsed Digraph Builder file. A dashed edge is an uncertain link."""
    meta = document.get("meta")
    written_by_us = isinstance(meta, dict) and UNKNOWN in meta
    variables = _variables(source, document["nodes"], written_by_us)
    links = [Link(**fields) for fields in document["meta"][UNKNOWN]] if written_by_us else []
    for edge in document["edges"]:
        cause = variables[str(edge["from"])].name
        effect = variables[str(edge["to"])].name
        head = edge["arrows"]["to"]["type"]
        if head not in SIGNS:
            raise InputError(unknown_head(source, cause, effect))
        links.append(
            Link(
                cause=cause,
                effect=effect,
                sign=SIGNS[head],
                uncertain=bool(edge.get("dashes")),
                note=edge.get("title") or "",
                strength=edge.get(STRENGTH),
            )
        )
    return assemble(source, list(variables.values()), links)


def _edge(number: int, link: Link, head: str) -> dict[str, object]:
    """Return a link as one of Digraph Builder's edges. `head` is the type of its arrowhead."""
    edge: dict[str, object] = {
        "id": number,
        "from": link.cause,
        "to": link.effect,
        "arrows": {"to": {"type": head}},
        "dashes": link.uncertain,
    }
    if link.note:
        edge["title"] = link.note
    if link.strength:
        edge[STRENGTH] = link.strength
    return edge


def builder_json(digraph: Digraph) -> str:
    """Return the text of a file that Digraph Builder opens, with each part's position."""
    places = positions(digraph)
    nodes = []
    for part in digraph.variables:
        x, y = places[part.name]
        nodes.append({"id": part.name, "label": part.label or part.name, "x": x, "y": y})
    edges = [_edge(number, link, HEADS[link.sign]) for number, link in enumerate(digraph.links, 1) if link.sign]
    meta = {"title": digraph.name, UNKNOWN: [link.model_dump() for link in digraph.links if not link.sign]}
    return json.dumps({"nodes": nodes, "edges": edges, "meta": meta}, indent=1, ensure_ascii=False)
