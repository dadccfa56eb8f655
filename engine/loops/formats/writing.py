"""A loop model as a file."""

from collections.abc import Callable

from baraza.engine.files.exports import to_csv
from baraza.engine.loops.formats.digraph_builder import builder_json
from baraza.engine.loops.formats.qpress import qpress_text
from baraza.engine.loops.formats.sign_tables import link_table, matrix_frame
from baraza.engine.loops.model import Digraph

# Each format's usual file name, and its text.
FORMATS: dict[str, tuple[str, Callable[[Digraph], str]]] = {
    "baraza": ("drawing.json", Digraph.to_json),
    "links": ("links.csv", lambda digraph: to_csv(link_table(digraph))),
    "matrix": ("matrix.csv", lambda digraph: to_csv(matrix_frame(digraph))),
    "qpress": ("qpress.txt", qpress_text),
    "builder": ("digraph-builder.json", builder_json),
}
