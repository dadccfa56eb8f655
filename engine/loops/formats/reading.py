"""Open a loop model, whatever its format."""

from collections.abc import Sequence
from dataclasses import replace

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike, Source, as_source, foreign
from baraza.engine.files.bundles import gather, members
from baraza.engine.files.columns import find_header
from baraza.engine.files.documents import first_character, laid_out_as, read_json, read_xml, unzipped
from baraza.engine.files.reading_log import Use
from baraza.engine.files.sheets import OLE_START, ZIP_START, Grid, one_of, read_sheets
from baraza.engine.loops.formats.assembly import DRAWING
from baraza.engine.loops.formats.dia import read_dia
from baraza.engine.loops.formats.digraph_builder import read_builder
from baraza.engine.loops.formats.link_lists import CAUSE, EFFECT, LINKS, read_links
from baraza.engine.loops.formats.mental_modeler import concepts_of, read_mental_modeler
from baraza.engine.loops.formats.qpress import is_qpress, read_qpress
from baraza.engine.loops.formats.sign_matrices import Rows, is_matrix, read_matrix
from baraza.engine.loops.model import Digraph

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".json", ".mmp", ".dia")


def read_digraph(file: FileLike, rows: Rows | None = None) -> Digraph:
    """By its contents and not its name. `rows` says what the rows of a matrix are, where its corner does not."""
    found = _drawing_or_sheets(as_source(file))
    if isinstance(found, Digraph):
        return found
    return _from_grid(
        one_of(_maps(found) or [each for each in found if each.pointed_as() is not None] or found[:1], LINKS), rows
    )


def read_maps(files: FileLike | Sequence[FileLike], rows: Rows | None = None) -> list[Digraph]:
    """Every map in these files, folders and zips. A workbook may have one on each sheet, which then names it."""
    maps = []
    for source in (x for file in gather(files, SUFFIXES) for x in members(file, SUFFIXES) if x.data or not x.bundled):
        if isinstance(found := _drawing_or_sheets(source), Digraph):
            source.account.settle(source.name)
            maps.append(found)
            continue
        for grid in (grid for grid in _maps(found) or found[:1] if grid.pointed_as() != "none"):
            digraph = _from_grid(grid, rows, among_many=True)
            maps.append(digraph.replace(name=grid.sheet) if len(found) > 1 else digraph)
        limits.require_count(len(maps), "maps")
    if not maps:
        raise InputError(say("There is no table here."))
    return maps


def _maps(grids: Sequence[Grid]) -> list[Grid]:
    return [grid for grid in grids if _is_list(grid) or is_matrix(grid)]


def _from_grid(grid: Grid, rows: Rows | None, among_many: bool = False) -> Digraph:
    return read_matrix(grid, rows, among_many) if not _is_list(grid) and is_matrix(grid) else read_links(grid)


def _drawing_or_sheets(source: Source) -> Digraph | list[Grid]:
    foreign.refuse_foreign(source := unzipped(source))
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
    return read_sheets(source)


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
