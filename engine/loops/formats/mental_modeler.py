"""Mental Modeler's .mmp, as XML or JSON."""

from typing import Any
from xml.etree.ElementTree import Element

from baraza.engine import limits
from baraza.engine.errors import require_distinct, say
from baraza.engine.files import Source
from baraza.engine.files.cells import is_number
from baraza.engine.files.sources import distinct_names
from baraza.engine.loops.formats.assembly import assemble
from baraza.engine.loops.formats.signs import parse_sign, read_sign
from baraza.engine.loops.layout import spread_out
from baraza.engine.loops.model import Digraph, Link, Strength, Variable
from baraza.engine.names import tidy

UNSET = ("", "undefined", "None")


def concepts_of(root: Element) -> list[dict[str, Any]]:
    def fields(element: Element) -> dict[str, Any]:
        return {child.tag: child.text or "" for child in element}

    return [
        fields(concept) | {"relationships": [fields(each) for each in concept.findall("relationships/relationship")]}
        for concept in root.findall("concepts/concept")
    ]


def _sign(influence: str) -> int | None:
    return None if influence in UNSET else parse_sign(influence) or None


def _strength(influence: str) -> Strength | None:
    return (read_sign(influence).strength or (1.0 if is_number(influence) else None)) if _sign(influence) else None


def read_mental_modeler(source: Source, concepts: list[dict[str, Any]]) -> Digraph:
    require_distinct(str(concept["id"]) for concept in concepts)
    limits.require_count(len(concepts), "variables", source.place)
    names = distinct_names(source, (tidy(x.get("name") or "") for x in concepts))
    variables = {
        str(x["id"]): Variable(name=name, **{axis: float(x[axis]) for axis in "xy" if x.get(axis) not in (None, "")})
        for name, x in zip(names, concepts, strict=True)
    }
    links = [
        Link(
            cause=variables[str(concept["id"])].name,
            effect=variables[str(link["id"])].name,
            sign=_sign(str(link["influence"]).strip()),
            strength=_strength(str(link["influence"]).strip()),
            note=tidy(link.get("notes") or "")[: limits.NOTE_LENGTH],
        )
        for concept in concepts
        for link in concept.get("relationships") or ()
    ]
    if not all(link.sign for link in links):
        source.notice(say("An influence of 0 or none is a link of unknown sign.", source.place))
    return spread_out(assemble(source, list(variables.values()), links))
