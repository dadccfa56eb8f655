"""Open a loop model, whatever its format."""

from dataclasses import replace

from baraza.engine import limits
from baraza.engine.errors import InputError
from baraza.engine.files import FileLike, Source, as_source, foreign
from baraza.engine.files.account import Use
from baraza.engine.files.columns import find_header
from baraza.engine.files.documents import first_character, laid_out_as, read_json, read_xml, unzipped
from baraza.engine.files.sheets import OLE_START, ZIP_START, Grid, one_of, read_sheets
from baraza.engine.loops.formats.assembly import DRAWING
from baraza.engine.loops.formats.dia import read_dia
from baraza.engine.loops.formats.digraph_builder import read_builder
from baraza.engine.loops.formats.link_lists import CAUSE, EFFECT, LINKS, read_links
from baraza.engine.loops.formats.mental_modeler import concepts_of, read_mental_modeler
from baraza.engine.loops.formats.qpress import is_qpress, read_qpress
from baraza.engine.loops.formats.sign_matrices import Rows, is_matrix, read_matrix
from baraza.engine.loops.model import Digraph


def read_digraph(file: FileLike, rows: Rows | None = None) -> Digraph:
    """By its contents and not its name. `rows` says what the rows of a matrix are, where its corner does not."""
    foreign.refuse_foreign(source := unzipped(as_source(file)))
    if first_character(source) == "{":
        return _from_json(source)
    if first_character(source) == "<" and (source.suffix != ".txt" or b"<?xml" in source.data[:20]):
        root = read_xml(source)
        is_dia = root.tag.endswith("diagram")
        if not is_dia and root.find("concepts") is None:
            raise InputError(
                replace(foreign.DRAWING, facts={"format": f"XML ({root.tag.rpartition('}')[2]})"}, place=source.place)
            )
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
    maps = [grid for grid in grids if _is_list(grid) or is_matrix(grid)]
    grid = one_of(maps or [each for each in grids if each.pointed_as() is not None] or grids[:1], LINKS)
    return read_matrix(grid, rows) if not _is_list(grid) and is_matrix(grid) else read_links(grid)


def _is_list(grid: Grid) -> bool:
    """A matrix may have parts that are called Source and Target, but not a corner of its own beside them."""
    header = find_header(grid, [CAUSE, EFFECT])
    down = {cell for row in grid.rows if row.number > header.row.number for cell in row.cells[:1]}
    return len(header.positions) == 2 and not all(header.row.at(index) in down for index in header.positions.values())


def _from_json(source: Source) -> Digraph:
    document = read_json(source)
    if "concepts" in document:
        with laid_out_as("Mental Modeler", source):
            return read_mental_modeler(source, document["concepts"])
    if "variables" in document:
        limits.require_version(document.get("version"), 1, source.place)
        with laid_out_as("Baraza", source):
            source.account.use(Use(source.name, DRAWING))
            return Digraph.from_json(source.text())
    if "elements" in document and "connections" in document:
        raise InputError(replace(foreign.DRAWING, facts={"format": "Kumu (JSON)"}, place=source.place))
    with laid_out_as("Digraph Builder", source):
        return read_builder(source, document)
