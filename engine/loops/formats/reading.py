"""Open a loop model, whatever its format."""

from baraza.engine import limits
from baraza.engine.files import FileLike, Source, as_source
from baraza.engine.files.columns import has_columns
from baraza.engine.files.documents import first_character, laid_out_as, read_json, read_xml, unzipped
from baraza.engine.files.sheets import OLE_START, ZIP_START, read_sheets
from baraza.engine.loops.formats.dia import read_dia
from baraza.engine.loops.formats.digraph_builder import read_builder
from baraza.engine.loops.formats.mental_modeler import concepts_of, read_mental_modeler
from baraza.engine.loops.formats.qpress import is_qpress, read_qpress
from baraza.engine.loops.formats.sign_tables import LINK_COLUMNS, Rows, read_links, read_matrix
from baraza.engine.loops.model import Digraph


def read_digraph(file: FileLike, rows: Rows | None = None) -> Digraph:
    """By its contents and not its name. `rows` says what the rows of a matrix are, where its corner does not."""
    source = unzipped(as_source(file))
    if first_character(source) == "{":
        return _from_json(source)
    if first_character(source) == "<" and (source.suffix != ".txt" or b"<?xml" in source.data[:20]):
        root = read_xml(source)
        is_dia = root.tag.endswith("diagram")
        with laid_out_as("Dia" if is_dia else "Mental Modeler", source):
            return read_dia(source, root) if is_dia else read_mental_modeler(source, concepts_of(root))
    if (
        source.suffix not in (".csv", ".tsv")
        and not source.data.startswith((ZIP_START, OLE_START))
        and is_qpress(source)
    ):
        with laid_out_as("QPress", source):
            return read_qpress(source)
    grids = read_sheets(source)
    return read_links(grids) if has_columns(grids, LINK_COLUMNS[:2]) else read_matrix(grids[0], rows)


def _from_json(source: Source) -> Digraph:
    document = read_json(source)
    if "concepts" in document:
        with laid_out_as("Mental Modeler", source):
            return read_mental_modeler(source, document["concepts"])
    if "variables" in document:
        limits.require_version(document.get("version"), 1, source.place)
        with laid_out_as("Baraza", source):
            return Digraph.from_json(source.text())
    with laid_out_as("Digraph Builder", source):
        return read_builder(source, document)
