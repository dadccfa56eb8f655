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


def _fields(element: Element) -> dict[str, Any]:
    return {child.tag: child.text or "" for child in element}


def concepts_of(root: Element) -> list[dict[str, Any]]:
    """Return the concepts of an XML file in the form that they have in a JSON one."""
    concepts = []
    for concept in root.findall("concepts/concept"):
        relationships = [_fields(element) for element in concept.findall("relationships/relationship")]
        concepts.append(_fields(concept) | {"relationships": relationships})
    return concepts


def _sign(influence: str) -> int | None:
    """Return an influence's sign. One of 0, or none at all, has an unknown sign, which is None."""
    if influence in UNSET:
        return None
    return parse_sign(influence) or None


def _strength(influence: str) -> Strength | None:
    """Return an influence's strength, or None. Here 1 and −1 are weights too, and not bare signs."""
    if not _sign(influence):
        return None
    return read_sign(influence).strength or (1.0 if is_number(influence) else None)


def _variable(name: str, concept: dict[str, Any]) -> Variable:
    place = {axis: float(concept[axis]) for axis in "xy" if concept.get(axis) not in (None, "")}
    return Variable(name=name, **place)


def read_mental_modeler(source: Source, concepts: list[dict[str, Any]]) -> Digraph:
    """Return the digraph that the concepts of a Mental Modeler file describe.

    A concept is a variable. A relationship stands inside its cause, and names its effect by id.
    """
    require_distinct(str(concept["id"]) for concept in concepts)
    limits.require_count(len(concepts), "variables", source.place)
    names = distinct_names(source, (tidy(concept.get("name") or "") for concept in concepts))
    variables = {str(concept["id"]): _variable(name, concept) for name, concept in zip(names, concepts, strict=True)}
    links = []
    for concept in concepts:
        cause = variables[str(concept["id"])].name
        for relationship in concept.get("relationships") or ():
            effect = variables[str(relationship["id"])].name
            influence = str(relationship["influence"]).strip()
            sign = _sign(influence)
            note = tidy(relationship.get("notes") or "")[: limits.NOTE_LENGTH]
            links.append(Link(cause=cause, effect=effect, sign=sign, strength=_strength(influence), note=note))
    if not all(link.sign for link in links):
        source.notice(say("An influence of 0 or none is a link of unknown sign.", source.place))
    return spread_out(assemble(source, list(variables.values()), links))
