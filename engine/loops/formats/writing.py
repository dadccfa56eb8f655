"""A loop model as a file."""

from collections.abc import Callable
from typing import NamedTuple

from baraza.engine.errors import InputError, Message, NoAnswerError, say
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv, to_xlsx
from baraza.engine.loops.formats.digraph_builder import builder_json
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.qpress import qpress_text
from baraza.engine.loops.formats.reading import read_digraph
from baraza.engine.loops.formats.sign_matrices import matrix_frame
from baraza.engine.loops.model import Digraph


class FileFormat(NamedTuple):
    file_name: str  # its usual one
    write: Callable[[Digraph], str]


FORMATS = {
    "baraza": FileFormat("drawing.json", Digraph.to_json),
    "links": FileFormat("links.csv", lambda digraph: to_csv(link_table(digraph))),
    "matrix": FileFormat("matrix.csv", lambda digraph: to_csv(matrix_frame(digraph))),
    "qpress": FileFormat("qpress.txt", qpress_text),
    "builder": FileFormat("digraph-builder.json", builder_json),
}
TABLES = {"links": link_table, "matrix": matrix_frame}
# What each format has no place for.
LOSES = {
    "links": ("labels", "places", "hidden", "measures"),
    "matrix": ("labels", "places", "hidden", "measures", "notes", "uncertain"),
    "qpress": ("labels", "places", "hidden", "measures", "notes", "strengths"),
    "builder": ("hidden", "measures"),
}
LOSS_NOTES = {
    "labels": say("This format does not keep the parts' longer names."),
    "places": say("This format does not keep the layout."),
    "hidden": say("This format does not keep which parts are hidden."),
    "measures": say("This format does not keep the measures."),
    "notes": say("This format does not keep the notes on links."),
    "strengths": say("This format does not keep the links' strengths."),
    "uncertain": say("This format does not keep which links may not be there."),
}


def losses(digraph: Digraph, kind: str) -> list[Message]:
    """Say what this drawing would lose in this format."""
    has = {
        "labels": any(part.label for part in digraph.variables),
        "places": any(part.x is not None for part in digraph.variables),
        "hidden": any(part.hidden for part in digraph.variables),
        "measures": bool(digraph.measures),
        "notes": any(link.note for link in digraph.links),
        "strengths": digraph.has_strengths,
        "uncertain": any(link.uncertain for link in digraph.links),
    }
    return [LOSS_NOTES[detail] for detail in LOSES.get(kind, ()) if has[detail]]


def written(digraph: Digraph, kind: str, workbook: bool = False) -> bytes:
    """Return the drawing as a file of this kind.

    It is refused unless it reads back with the same parts and signs, as with names that differ only by an accent.
    """
    name, write = FORMATS[kind]
    content = write(digraph).encode()
    if digraph.variables and kind != "baraza":
        try:
            same = _signs(read_digraph(Source(name, content))) == _signs(digraph)
        except InputError:
            same = False
        if not same:
            raise NoAnswerError(say("This format cannot tell all of these names apart. Save everything, as JSON."))
    return to_xlsx({kind: TABLES[kind](digraph)}) if workbook else content


def _signs(digraph: Digraph) -> tuple[set[str], dict[tuple[str, str], int | None]]:
    return set(digraph.names), {ends: link.sign for ends, link in digraph.by_ends.items()}
