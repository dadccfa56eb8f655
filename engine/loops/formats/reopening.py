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
    """A drawing from a file, and the details that the file has no place for.

    Attributes
    ----------
    digraph
        The drawing as the file has it.
    lacks
        Of the parts: their longer "labels", their "places" in the drawing, which are "hidden", and their "identities",
        by which a renamed part is known. Of the links: their "notes", and which are "uncertain". And the "measures".
    """

    digraph: Digraph
    lacks: Collection[str]


def open_drawing(source: Source, rows: Rows | None = None) -> Opened:
    """Read a drawing, and work out which details its file has no place for.

    Baraza's own file holds every detail. Any other lacks those of which it has none, except that a list's column of
    notes counts even when it is empty. `rows` says whether a matrix has causes or effects as its rows.
    """
    digraph = read_digraph(source, rows)
    if _is_barazas_own(source):
        return Opened(digraph, lacks=())
    lacks = details_missing_from(digraph)
    for table in source.account.used.values():
        is_a_list = table.role == LINKS
        marks_uncertain_links = "uncertain" in table.columns or "group" in table.columns  # QPress does so by group
        if table.role == MATRIX or (is_a_list and not marks_uncertain_links):
            lacks.add("uncertain")
        if is_a_list and "note" in table.columns:
            lacks.discard("notes")
    return Opened(digraph, lacks)


def _is_barazas_own(source: Source) -> bool:
    """Say whether a file is the JSON in which Baraza saves a drawing."""
    source = unzipped(source)
    return first_character(source) == "{" and "variables" in read_json(source)


def details_missing_from(digraph: Digraph) -> set[str]:
    """Return the details, as `Opened.lacks` names them, of which a drawing has none at all."""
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
    """Return the file's parts and links, with the present drawing's details wherever the file has no place for them.

    A part is known by its name or, where the file keeps identities, also after a rename.
    """
    from_file = opened.digraph
    if "identities" in opened.lacks:
        name_in_file = {name: name for name in present.names if name in from_file.names}
    else:
        name_in_file = part_names(present, from_file)

    present_parts = under_new_names({part.name: part for part in present.variables}, name_in_file)
    parts = []
    for part in from_file.variables:
        parts.append(_part_with_details(part, present_parts.get(part.name), opened.lacks))

    present_links = {}
    for link in present.links:
        present_links[name_in_file.get(link.cause), name_in_file.get(link.effect)] = link
    links = []
    for link in from_file.links:
        links.append(_link_with_details(link, present_links.get((link.cause, link.effect)), opened.lacks))

    measures = _fitting_measures(present, name_in_file) if "measures" in opened.lacks else from_file.measures
    return from_file.replace(variables=parts, links=links, measures=measures)


def _part_with_details(part: Variable, present: Variable | None, lacks: Collection[str]) -> Variable:
    """Return a file's part, with the details that the file lacks taken from the same part in the present drawing."""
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


def _link_with_details(link: Link, present: Link | None, lacks: Collection[str]) -> Link:
    """Return a file's link, with the present link's note and uncertainty where the file lacks those.

    A link whose sign has changed takes neither: what was said about one sign does not hold for another.
    """
    if not present or present.sign != link.sign:
        return link
    if "notes" in lacks:
        link = link.replace(note=present.note)
    if "uncertain" in lacks:
        link = link.replace(uncertain=present.uncertain)
    return link


def _fitting_measures(present: Digraph, name_in_file: dict[str, str]) -> list[Measure]:
    """Return the present measures whose parts are all in the file, under the file's names for those parts.

    A measure that lost one of its parts would be another measure, so it goes.
    """
    measures = []
    for measure in present.measures:
        if all(part in name_in_file for part in measure.fixes):
            measures.append(measure.replace(fixes=under_new_names(measure.fixes, name_in_file)))
    return measures
