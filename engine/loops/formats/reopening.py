"""A file that is opened over a drawing replaces only what it holds."""

from collections.abc import Collection
from dataclasses import dataclass

from baraza.engine.files import Source
from baraza.engine.files.documents import first_character, read_json, unzipped
from baraza.engine.loops.formats.link_lists import LINKS
from baraza.engine.loops.formats.reading import read_digraph
from baraza.engine.loops.formats.sign_matrices import MATRIX, Rows
from baraza.engine.loops.model import Digraph, Link, Measure, Variable
from baraza.engine.loops.renaming import part_names, under_new_names


@dataclass(frozen=True)
class Opened:
    """A drawing from a file. `lacks` names the details that the file has no place for, as in `writing.LOSES`."""

    digraph: Digraph
    lacks: Collection[str]


def open_drawing(source: Source, rows: Rows | None = None) -> Opened:
    digraph = read_digraph(source, rows)
    if _is_barazas_own(source):
        return Opened(digraph, ())
    lacks = details_missing_from(digraph)
    for use in source.account.used.values():
        if use.role == MATRIX or (use.role == LINKS and not {"uncertain", "group"} & use.columns.keys()):
            lacks.add("uncertain")
        if use.role == LINKS and "note" in use.columns:
            lacks.discard("notes")
    return Opened(digraph, lacks)


def _is_barazas_own(source: Source) -> bool:
    source = unzipped(source)
    return first_character(source) == "{" and "variables" in read_json(source)


def details_missing_from(digraph: Digraph) -> set[str]:
    """Those of which it has none at all."""
    held = {
        "labels": any(variable.label for variable in digraph.variables),
        "places": any(variable.x is not None for variable in digraph.variables),
        "hidden": any(variable.hidden for variable in digraph.variables),
        "identities": any(variable.first_name for variable in digraph.variables),
        "measures": bool(digraph.measures),
        "notes": any(link.note for link in digraph.links),
    }
    return {detail for detail, is_held in held.items() if not is_held}


def laid_over(opened: Opened, present: Digraph) -> Digraph:
    """The file's parts and links, with the present drawing's details wherever the file has no place for them."""
    found = opened.digraph
    if "identities" in opened.lacks:
        names = {name: name for name in present.names if name in found.names}
    else:
        names = part_names(present, found)
    parts = under_new_names({part.name: part for part in present.variables}, names)
    links = {(names.get(link.cause), names.get(link.effect)): link for link in present.links}
    return found.replace(
        variables=[_part(part, parts.get(part.name), opened.lacks) for part in found.variables],
        links=[_link(link, links.get((link.cause, link.effect)), opened.lacks) for link in found.links],
        measures=_fitting_measures(present, names) if "measures" in opened.lacks else found.measures,
    )


def _part(part: Variable, present: Variable | None, lacks: Collection[str]) -> Variable:
    if not present:
        return part
    kept: dict[str, object] = {}
    if "labels" in lacks:
        kept["label"] = present.label
    if "places" in lacks:
        kept |= {"x": present.x, "y": present.y}
    if "hidden" in lacks:
        kept["hidden"] = present.hidden
    if "identities" in lacks:
        kept["first_name"] = present.first_name
    return part.replace(**kept)


def _link(link: Link, present: Link | None, lacks: Collection[str]) -> Link:
    """What was said about one sign does not hold for another."""
    if not present or present.sign != link.sign:
        return link
    if "notes" in lacks:
        link = link.replace(note=present.note)
    if "uncertain" in lacks:
        link = link.replace(uncertain=present.uncertain)
    return link


def _fitting_measures(present: Digraph, names: dict[str, str]) -> list[Measure]:
    """A measure that lost one of its parts would be another measure, so it goes."""
    fitting = [measure for measure in present.measures if measure.fixes.keys() <= names.keys()]
    return [measure.replace(fixes=under_new_names(measure.fixes, names)) for measure in fitting]
