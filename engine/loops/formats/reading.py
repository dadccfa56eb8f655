"""Open a loop model, whatever its format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from baraza.engine import limits
from baraza.engine.errors import InputError, Place, say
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
NO_ROWS = say("There are no rows under the header.")


def read_digraph(file: FileLike, rows: Rows | None = None) -> Digraph:
    """Open one loop model. Its format is known by its contents, and not by its name.

    Parameters
    ----------
    file
        A sign matrix or a list of links, as CSV or a workbook; or a file from QPress, Dia, Mental Modeler, Digraph
        Builder or Baraza.
    rows
        Whether the rows of a matrix are its causes ("cause") or its effects ("effect"), where its corner does not say.

    Returns
    -------
    Digraph
        The model.

    Raises
    ------
    InputError
        If the file cannot be read as a loop model. The message names the place and the cause.
    """
    content = _drawing_or_sheets(as_source(file))
    if isinstance(content, Digraph):
        return content
    pointed_at = [sheet for sheet in content if sheet.pointed_as() is not None]
    candidates = _sheets_with_maps(content) or pointed_at or content[:1]
    filled = [sheet for sheet in candidates if not _has_only_headings(sheet) or sheet in pointed_at]
    return _from_grid(one_of(filled or candidates, LINKS), rows)


def read_maps(files: FileLike | Sequence[FileLike], rows: Rows | None = None) -> list[Digraph]:
    """Open every map in some files, folders and zips, such as for `merge`.

    Parameters
    ----------
    files
        One or several, in any format that `read_digraph` opens. A workbook may have a map on each sheet, which then
        names it.
    rows
        Whether the rows of a matrix are its causes ("cause") or its effects ("effect"), where its corner does not say.

    Returns
    -------
    list of Digraph
        The maps.

    Raises
    ------
    InputError
        If a file cannot be read, or there is no map, or there are more than 300.
    """
    maps = []
    unfilled = []
    for source in _sources(files):
        content = _drawing_or_sheets(source)
        if isinstance(content, Digraph):
            source.account.settle(source.name)
            maps.append(content)
            continue
        for sheet in _sheets_with_maps(content) or content[:1]:
            if sheet.pointed_as() == "none":
                continue
            if _has_only_headings(sheet):
                sheet.leave_out(NO_ROWS)
                unfilled.append(sheet)
                continue
            digraph = _from_grid(sheet, rows, among_many=True)
            maps.append(digraph.replace(name=sheet.sheet) if len(content) > 1 else digraph)
        limits.require_count(len(maps), "maps")
    if unfilled and not maps:
        raise InputError(replace(NO_ROWS, place=Place(unfilled[0].name)))
    if not maps:
        raise InputError(say("There is no table here."))
    return maps


def _sources(files: FileLike | Sequence[FileLike]) -> Iterator[Source]:
    """Each file, also from inside folders and zips, where an empty one is passed over."""
    for file in gather(files, SUFFIXES):
        for source in members(file, SUFFIXES):
            if source.data or not source.bundled:
                yield source


def _sheets_with_maps(grids: Sequence[Grid]) -> list[Grid]:
    return [grid for grid in grids if _is_list(grid) or is_matrix(grid)]


def _has_only_headings(grid: Grid) -> bool:
    """Say whether a sheet is a list of links that nobody filled in."""
    header = find_header(grid, [CAUSE, EFFECT])
    if not _is_list(grid):
        return False
    for row in grid.rows:
        names_a_part = any(row.at(index) != "" for index in header.positions.values())
        if row.number > header.row.number and names_a_part:
            return False
    return True


def _from_grid(grid: Grid, rows: Rows | None, among_many: bool = False) -> Digraph:
    if not _is_list(grid) and is_matrix(grid):
        return read_matrix(grid, rows, among_many)
    return read_links(grid)


def _drawing_or_sheets(source: Source) -> Digraph | list[Grid]:
    """Return the model if the file is a drawing, and its sheets if it holds tables."""
    source = unzipped(source)
    foreign.refuse_foreign(source)
    if first_character(source) == "{":
        return _from_json(source)
    if first_character(source) == "<" and (source.suffix != ".txt" or b"<?xml" in source.data[:20]):
        return _from_xml(source)
    is_table = source.suffix in (".csv", ".tsv") or source.data.startswith((ZIP_START, OLE_START))
    if not is_table and is_qpress(source):
        with laid_out_as("QPress", source):
            return read_qpress(source)
    return read_sheets(source)


def _from_xml(source: Source) -> Digraph:
    """Read a drawing from Dia's or Mental Modeler's XML, and refuse any other."""
    root = read_xml(source)
    if root.tag.endswith("diagram"):
        with laid_out_as("Dia", source):
            return read_dia(source, root)
    if root.find("concepts") is not None:
        with laid_out_as("Mental Modeler", source):
            return read_mental_modeler(source, concepts_of(root))
    tag = root.tag.rpartition("}")[2]
    raise InputError(replace(foreign.DRAWING, facts={"format": f"XML ({tag})"}, place=source.place))


def _is_list(grid: Grid) -> bool:
    """Whether the sheet lists links, with a column of causes and one of effects.

    A matrix may have parts that are called Source and Target, but then its first column names them too.
    """
    header = find_header(grid, [CAUSE, EFFECT])
    if len(header.positions) != 2:
        return False
    first_column = {row.cells[0] for row in grid.rows if row.number > header.row.number and row.cells}
    return not all(header.row.at(index) in first_column for index in header.positions.values())


def _from_json(source: Source) -> Digraph:
    """Read a drawing from the JSON of Mental Modeler, Baraza or Digraph Builder, which their keys tell apart."""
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
