"""Open a loop model, whatever its format."""

from baraza.engine.files import FileLike
from baraza.engine.grids import read_sheets
from baraza.engine.loops.model import Digraph
from baraza.engine.loops.tables import LINK_COLUMNS, Rows, read_links, read_matrix
from baraza.engine.tables import has_columns


def read_digraph(file: FileLike, rows: Rows | None = None) -> Digraph:
    """`rows` says what the rows of a matrix are, where its corner does not."""
    grids = read_sheets(file)
    return read_links(grids) if has_columns(grids, LINK_COLUMNS[:2]) else read_matrix(grids[0], rows)
