"""A digraph as a matrix of signs, in and out."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from itertools import product
from typing import Literal, NamedTuple

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say
from baraza.engine.files.cells import Cell, is_blank, is_number, is_total
from baraza.engine.files.matrices import (
    SAMPLE,
    header_of,
    heading,
    known_headings,
    matrix_table,
    sums_up,
    value_columns,
)
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.sources import distinct_names
from baraza.engine.files.table import Table
from baraza.engine.loops.formats.link_lists import CAUSE, EFFECT, NOT_A_SIGN, sign_at
from baraza.engine.loops.formats.signs import is_sign, strength_among
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import Names, as_text

Rows = Literal["effect", "cause"]
MATRIX = Role("matrix", say("Matrix"))
CORNER = "effect\\cause"  # says which way round our matrices are


class OrientationError(InputError):
    """A matrix does not say which way round it is. `example` names a row and a column that tell the two apart."""

    example: tuple[str, str]


class _Layout(NamedTuple):
    """Where a sheet has its signs."""

    table: Table
    row_names: list[str]  # for each of the table's rows
    columns: dict[int, str]  # the name of each column that holds signs, by its position

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.row_names, *self.columns.values()]))


def read_matrix(grid: Grid, rows: Rows | None, among_many: bool = False) -> Digraph:
    """Read a matrix of signs. A corner such as `effect\\cause` says which way round it is; otherwise `rows` must.

    `rows` overrules the corner, but not `among_many` maps, where it is meant for those that have none.
    """
    layout = _matrix_layout(grid)
    table = layout.table
    names = layout.names
    limits.require_count(len(names), "variables", table.place())
    na_is_no_link = not _has_zeros_or_blanks(layout)
    cells = {}  # by the names of the row and the column
    signs = {}  # the same, for the cells that are links
    for row, row_name in zip(table.rows, layout.row_names, strict=True):
        for index, column_name in layout.columns.items():
            cells[row_name, column_name] = row.at(index)
            sign = _cell_sign(table, row, index, na_is_no_link)
            if sign != 0:
                signs[row_name, column_name] = sign
    table.finish()

    marked = _marked_orientation(table, layout.columns)
    rows = (marked or rows) if among_many else (rows or marked)
    if rows is None:
        _require_symmetry(table, signs)
    strength_of = strength_among(cells.values())
    links = []
    for pair, sign in signs.items():
        cause, effect = pair if rows == "cause" else pair[::-1]
        links.append(Link(cause=cause, effect=effect, sign=sign, strength=strength_of(cells[pair])))
    links.sort(key=lambda link: (names.index(link.cause), names.index(link.effect)))
    return Digraph(name=grid.source.title, variables=[Variable(name=name) for name in names], links=links)


def _has_zeros_or_blanks(layout: _Layout) -> bool:
    """R fills a matrix with NA where there is no link. Beside zeros or blanks, NA is a link that nobody could sign."""
    return any(row.at(index) in ("", "0", 0) for row, index in product(layout.table.rows, layout.columns))


def _require_symmetry(table: Table, signs: dict[tuple[str, str], int | None]) -> None:
    """Ask which way round the matrix is, unless that makes no difference. A one-way link is the best example."""
    lopsided = [pair for pair, sign in signs.items() if sign != signs.get(pair[::-1], 0)]
    one_way = [pair for pair in lopsided if pair[::-1] not in signs]
    if lopsided:
        raise _ask_orientation(table, (one_way or lopsided)[0])


def _cell_sign(table: Table, row: Row, index: int, na_is_no_link: bool) -> int | None:
    """Return the sign in a cell of the matrix: 1, −1, 0 for no link, or None for unknown."""
    cell = table.cell(row, index)
    if cell == "":
        return 0
    if is_blank(cell) and na_is_no_link:
        table.notice(say("NA was taken as no link."))
        return 0
    if is_blank(cell):
        table.notice(say("NA was taken as a link of unknown sign."))
        return None
    sign = sign_at(table, row, index)
    if sign.back:  # a word such as “eats” names two links, and a cell is one
        table.fault(replace(NOT_A_SIGN, facts={"value": as_text(cell)}), row, index)
    return sign.value


def _is_plain_sign(cell: Cell) -> bool:
    """Return whether a cell is blank, or a sign as a number or a symbol. A letter or a word may as well be a name."""
    if is_blank(cell):
        return True
    if not is_sign(cell):
        return False
    has_letters = any(map(str.isalpha, as_text(cell)))
    return is_number(cell) or not has_letters or cell == "NaN"


def _is_mirrored(table: Table, name_column: int) -> bool:
    """Whether at least half of the rows have a name that also heads a column."""
    headings = Names(heading(table, index) for index in range(len(table.header.cells)) if index != name_column)
    mirrored_rows = sum(bool(headings.find(row.at(name_column))) for row in table.rows)
    return mirrored_rows / max(len(table.rows), 1) >= 0.5


def is_matrix(grid: Grid) -> bool:
    """Whether a sheet has names both down the side and across, or holds little but signs in a square."""
    table, name_column = matrix_table(grid.on_trial(), MATRIX)
    if _is_mirrored(table, name_column):
        return True
    cells = []
    for row in table.rows[:SAMPLE]:
        cells += [cell for index, cell in enumerate(row.cells) if index != name_column]
    width = max(len(row.cells) for row in grid.rows)
    is_nearly_square = abs(width - len(grid.rows)) <= 2
    return sum(map(_is_plain_sign, cells)) > 0.8 * len(cells) and is_nearly_square


def _leave_out_totals(table: Table, name_column: int) -> None:
    """Leave out the rows of totals.

    A part may be called “Total catch”. Where a column has such a name, its figures tell whether it is a total.
    """
    others = [index for index in range(len(table.header.cells)) if index != name_column]
    called_total = [index for index in others if is_total(heading(table, index))]
    parts = [index for index in others if index not in called_total]
    # A total may add up the weights, their sizes, or the number of links.
    ways_to_count: tuple[Callable[[float], float], ...] = (float, abs, bool)
    parts_called_total = []
    for index in called_total:
        if not any(sums_up(table, index, parts, way, 1) for way in ways_to_count):
            parts_called_total.append(heading(table, index))
    table.leave_out_totals(name_column, Names(parts_called_total))


def _named_layout(table: Table, name_column: int) -> _Layout:
    """Return which variable each row and column is, in a sheet with names both down the side and across."""
    _leave_out_totals(table, name_column)
    down = [as_text(row.at(name_column)) for row in table.rows]
    first_column = name_column + 1
    across = [heading(table, index) for index in range(first_column, first_column + len(down))]
    if down == across and not table.grid.typed:
        # In the same order both ways, position tells twins and blanks apart.
        names = distinct_names(table.grid.source, (table.text(row, name_column) for row in table.rows))
        columns = dict(enumerate(names, first_column))
        for index in value_columns(table, name_column, Names(down), is_sign):
            if index not in columns:
                columns[index] = table.text(table.header, index, required=True)
        return _Layout(table, names, columns)
    names = table.names(name_column)
    known = Names(names)
    sign_columns = value_columns(table, name_column, Names(names), is_sign)
    without_row = {index: heading(table, index) for index in sign_columns if not known.find(heading(table, index))}
    if len(sign_columns) - len(without_row) < len(names):  # a row without a column too, so a name is mistyped
        without_row = {}
    with_row = [index for index in sign_columns if index not in without_row]
    return _Layout(table, names, known_headings(table, with_row, known) | without_row)


def _layout_without_header(grid: Grid, rows_are_named: bool) -> _Layout:
    """Return which variable each row and column is, in a sheet whose first row holds signs already.

    Without any names, the variables are V1, V2 and so on.
    """
    width = max(len(row.cells) for row in grid.rows)
    header = Row(header_of(grid).number - 1, [f"#{number + 1}" for number in range(width)])
    table = Table(grid, header, MATRIX)
    if rows_are_named:
        names = table.names(0)
        return _Layout(table, names, dict(enumerate(names[: width - 1], 1)))
    names = [f"V{number + 1}" for number in range(len(table.rows))]
    return _Layout(table, names, dict(enumerate(names[:width])))


def _matrix_layout(grid: Grid) -> _Layout:
    """Find out whether a sheet has names across, down the side, both or neither, and where its signs are."""
    table, name_column = matrix_table(grid, MATRIX)
    header = table.header
    side_has_words = not all(_is_plain_sign(row.at(name_column)) for row in table.rows)
    columns_are_named = not all(map(_is_plain_sign, header.cells[1:])) or len(table.rows) == len(header.cells) - 1
    rows_are_named = side_has_words or (columns_are_named and header.at(name_column) in ("", CORNER))
    if (side_has_words and _is_mirrored(table, name_column)) or (columns_are_named and rows_are_named):
        layout = _named_layout(table, name_column)
        one_sided = _few_one_sided(layout)
        if one_sided and not grid.typed:
            table.notice(
                say(
                    "These have only a row or only a column, and no links the other way: {names}.",
                    names=listed(one_sided),
                )
            )
            return layout
    elif columns_are_named and not all(map(_is_plain_sign, header.cells)):
        names = distinct_names(grid.source, map(as_text, header.cells))
        layout = _Layout(table, names, dict(enumerate(names)))
    else:
        layout = _layout_without_header(grid, rows_are_named)
    _require_square(layout)
    return layout


def _few_one_sided(layout: _Layout) -> list[str]:
    """The names that have only a row or only a column, if they are few enough for that to be meant."""
    column_names = set(layout.columns.values())
    one_sided = [name for name in layout.names if name not in layout.row_names or name not in column_names]
    has_twin_columns = len(column_names) != len(layout.columns)
    if has_twin_columns or len(one_sided) > (len(layout.row_names) + 1) / 2:
        return []
    return one_sided


def _require_square(layout: _Layout) -> None:
    rows = len(layout.table.rows)
    columns = len(layout.columns)
    if columns != rows or not columns:
        layout.table.fault(
            say("The matrix has {rows} rows and {columns} columns, but must be square.", rows=rows, columns=columns)
        )
        layout.table.finish()


def _marked_orientation(table: Table, columns: Collection[int]) -> Rows | None:
    """What the rows are, if a corner says so: its first word names them."""
    for index in [k for k in range(len(table.header.cells)) if k not in columns]:
        corner = re.split(r"[\\/|]", heading(table, index))[0]
        if EFFECT.rank(corner) is not None:
            return "effect"
        if CAUSE.rank(corner) is not None:
            return "cause"
    return None


def _ask_orientation(table: Table, example: tuple[str, str]) -> OrientationError:
    """Return the error that asks whether the rows are causes or effects, with one pair of parts as an example."""
    question = say(
        "The matrix does not say which way round it is. If “{row}” acts on “{column}”, its rows are causes. "
        "If “{column}” acts on “{row}”, its rows are effects.",
        table.place(),
        row=example[0],
        column=example[1],
    )
    error = OrientationError(question)
    error.example = example
    return error


def _cell_with_strength(link: Link) -> str:
    """Return a link's cell in a matrix with strengths.

    Beside weights, a link without one is + or -, since 1 would be a weight.
    """
    mark = {1: "+", -1: "-", None: "?"}[link.sign]
    if isinstance(link.strength, str):
        return f"{link.strength} {mark}"
    if link.sign and link.strength:
        return as_text(link.sign * link.strength)
    return mark


def matrix_frame(digraph: Digraph) -> pd.DataFrame:
    """Return the community matrix as text, with a row for each effect and a column for each cause."""
    cells = digraph.signs.astype(str).astype(object)
    cells[digraph.unknown] = "?"
    if digraph.has_strengths:
        for link in digraph.links:
            cells[digraph.names.index(link.effect), digraph.names.index(link.cause)] = _cell_with_strength(link)
    frame = pd.DataFrame(cells, columns=digraph.names)
    frame.insert(0, CORNER, digraph.names, allow_duplicates=True)
    return frame
