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
STRENGTH = "baraza_strength"
UNKNOWN = "baraza_links_of_unknown_sign"


def read_builder(source: Source, document: dict[str, Any]) -> Digraph:
    meta = document.get("meta")
    ours = isinstance(meta, dict) and UNKNOWN in meta
    require_distinct(str(node["id"]) for node in document["nodes"])
    variables = {}
    limits.require_count(len(document["nodes"]), "variables", source.place)
    labels = [tidy(node.get("label") or node["id"]) for node in document["nodes"]]
    for node, label in zip(document["nodes"], labels if ours else distinct_names(source, labels), strict=True):
        key = str(node["id"])
        naming = {"name": key, "label": label if label != key else ""} if ours else {"name": label}
        variables[key] = Variable(**naming, x=node.get("x"), y=node.get("y"))
    links = [Link(**fields) for fields in document["meta"][UNKNOWN]] if ours else []
    for edge in document["edges"]:
        cause, effect = (variables[str(edge[end])].name for end in ("from", "to"))
        if (head := edge["arrows"]["to"]["type"]) not in SIGNS:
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


def builder_json(digraph: Digraph) -> str:
    places, heads = positions(digraph), {sign: head for head, sign in SIGNS.items()}
    nodes = [
        {"id": x.name, "label": x.label or x.name, "x": places[x.name][0], "y": places[x.name][1]}
        for x in digraph.variables
    ]
    edges = [
        {
            "id": number,
            "from": link.cause,
            "to": link.effect,
            "arrows": {"to": {"type": heads[link.sign]}},
            "dashes": link.uncertain,
        }
        | ({"title": link.note} if link.note else {})
        | ({STRENGTH: link.strength} if link.strength else {})
        for number, link in enumerate(digraph.links, 1)
        if link.sign
    ]
    meta = {"title": digraph.name, UNKNOWN: [link.model_dump() for link in digraph.links if not link.sign]}
    return json.dumps({"nodes": nodes, "edges": edges, "meta": meta}, indent=1, ensure_ascii=False)
