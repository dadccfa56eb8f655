"""A loop model as a file."""

from collections.abc import Callable

from baraza.engine.errors import InputError, Message, NoAnswerError, say
from baraza.engine.files import Source
from baraza.engine.files.exports import to_csv, to_xlsx
from baraza.engine.loops.formats.digraph_builder import builder_json
from baraza.engine.loops.formats.link_lists import link_table
from baraza.engine.loops.formats.qpress import qpress_text
from baraza.engine.loops.formats.reading import read_digraph
from baraza.engine.loops.formats.sign_matrices import matrix_frame
from baraza.engine.loops.model import Digraph

# Each format's usual file name, and its text.
FORMATS: dict[str, tuple[str, Callable[[Digraph], str]]] = {
    "baraza": ("drawing.json", Digraph.to_json),
    "links": ("links.csv", lambda digraph: to_csv(link_table(digraph))),
    "matrix": ("matrix.csv", lambda digraph: to_csv(matrix_frame(digraph))),
    "qpress": ("qpress.txt", qpress_text),
    "builder": ("digraph-builder.json", builder_json),
}
TABLES = {"links": link_table, "matrix": matrix_frame}
# What each format has no place for.
LOSES = {
    "links": ("labels", "places", "hidden", "measures"),
    "matrix": ("labels", "places", "hidden", "measures", "notes", "uncertain"),
    "qpress": ("labels", "places", "hidden", "measures", "notes", "strengths"),
    "builder": ("hidden", "measures"),
}


def losses(digraph: Digraph, kind: str) -> list[Message]:
    """What this drawing would lose in this format."""
    variables, links = digraph.variables, digraph.links
    held = {
        "labels": (any(x.label for x in variables), say("This format does not keep the parts' longer names.")),
        "places": (any(x.x is not None for x in variables), say("This format does not keep the layout.")),
        "hidden": (any(x.hidden for x in variables), say("This format does not keep which parts are hidden.")),
        "measures": (bool(digraph.measures), say("This format does not keep the measures.")),
        "notes": (any(x.note for x in links), say("This format does not keep the notes on links.")),
        "strengths": (digraph.has_strengths, say("This format does not keep the links' strengths.")),
        "uncertain": (any(x.uncertain for x in links), say("This format does not keep which links may not be there.")),
    }
    return [held[part][1] for part in LOSES.get(kind, ()) if held[part][0]]


def written(digraph: Digraph, kind: str, workbook: bool = False) -> bytes:
    """Refused unless it reads back with the same parts and signs, as with names that differ only by an accent."""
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
