"""A digraph as a matrix of signs, in and out."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Literal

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


def read_matrix(grid: Grid, rows: Rows | None, among_many: bool = False) -> Digraph:
    """A corner such as `effect\\cause` says which way round it is; otherwise `rows` must.

    `rows` overrules the corner, but not `among_many` maps, where it is meant for those that have none.
    """
    table, names, columns = _matrix_layout(grid)
    every = list(dict.fromkeys([*names, *columns.values()]))
    limits.require_count(len(every), "variables", table.place())
    # R fills a matrix with NA where there is no link. Beside zeros or blanks, it is a link that nobody could sign.
    filler = not any(row.at(index) in ("", "0", 0) for row in table.rows for index in columns)
    cells = {
        (name, other): sign
        for row, name in zip(table.rows, names, strict=True)
        for index, other in columns.items()
        if (sign := _cell_sign(table, row, index, filler)) != 0
    }
    table.finish()
    texts = {
        (name, other): row.at(k) for row, name in zip(table.rows, names, strict=True) for k, other in columns.items()
    }
    strength = strength_among(texts.values())
    marked = _marked_orientation(table, columns)
    rows = (marked or rows) if among_many else (rows or marked)
    if rows is None and (lopsided := [pair for pair in cells if cells[pair] != cells.get(pair[::-1], 0)]):
        raise _ask_orientation(table, min(lopsided, key=lambda pair: pair[::-1] in cells))
    ends = ("cause", "effect") if rows == "cause" else ("effect", "cause")
    links = [
        Link(sign=sign, strength=strength(texts[pair]), **dict(zip(ends, pair, strict=True)))
        for pair, sign in cells.items()
    ]
    links.sort(key=lambda link: (every.index(link.cause), every.index(link.effect)))
    return Digraph(name=grid.source.title, variables=[Variable(name=name) for name in every], links=links)


def _cell_sign(table: Table, row: Row, index: int, filler: bool) -> int | None:
    if (cell := table.cell(row, index)) == "":
        return 0
    if is_blank(cell):
        table.notice(say("NA was taken as no link.") if filler else say("NA was taken as a link of unknown sign."))
        return 0 if filler else None
    if (sign := sign_at(table, row, index)).back:
        table.fault(replace(NOT_A_SIGN, facts={"value": as_text(cell)}), row, index)
    return sign.value


def _is_plain_sign(cell: Cell) -> bool:
    """Not a letter or a word, which may as well be a variable's name."""
    return is_blank(cell) or (
        is_sign(cell) and (is_number(cell) or not any(map(str.isalpha, as_text(cell))) or cell == "NaN")
    )


def _mirrored(table: Table, first: int) -> float:
    """The share of the rows whose name also heads a column."""
    across = Names(heading(table, index) for index in range(len(table.header.cells)) if index != first)
    return sum(bool(across.find(row.at(first))) for row in table.rows) / max(len(table.rows), 1)


def is_matrix(grid: Grid) -> bool:
    """By names that stand both down the side and across, or by holding little but signs in a square."""
    table, first = matrix_table(grid.on_trial(), MATRIX)
    if _mirrored(table, first) >= 0.5:
        return True
    cells = [cell for row in table.rows[:SAMPLE] for index, cell in enumerate(row.cells) if index != first]
    width = max(len(row.cells) for row in grid.rows)
    return bool(cells) and sum(map(_is_plain_sign, cells)) > 0.8 * len(cells) and abs(width - len(grid.rows)) <= 2


def _named_layout(table: Table, first: int) -> tuple[list[str], dict[int, str]]:
    # A part may be called “Total catch”. Where a column has that name too, its figures tell.
    parts = [k for k in range(len(table.header.cells)) if k != first and not is_total(heading(table, k))]
    totals = [k for k in range(len(table.header.cells)) if k != first and k not in parts]
    measures: tuple[Callable[[float], float], ...] = (float, abs, bool)
    kept = [heading(table, k) for k in totals if not any(sums_up(table, k, parts, x, 1) for x in measures)]
    table.leave_out_totals(first, Names(kept))
    down = [as_text(row.at(first)) for row in table.rows]
    if down == [heading(table, index) for index in range(first + 1, first + 1 + len(down))] and not table.grid.typed:
        # In the same order both ways, position tells twins and blanks apart.
        names = distinct_names(table.grid.source, (table.text(row, first) for row in table.rows))
        columns = dict(enumerate(names, first + 1))
        if others := [k for k in value_columns(table, first, Names(down), is_sign) if k not in columns]:
            columns |= {k: table.text(table.header, k, required=True) for k in others}
        return names, columns
    names = table.names(first)
    known, across = Names(names), value_columns(table, first, Names(names), is_sign)
    extra = {k: heading(table, k) for k in across if not known.find(heading(table, k))}
    if len(across) - len(extra) < len(names):  # a row without a column too, so one of the names is mistyped
        extra = {}
    return names, known_headings(table, [k for k in across if k not in extra], known) | extra


def _matrix_layout(grid: Grid) -> tuple[Table, list[str], dict[int, str]]:
    """The table, the name of each row, and the name of each column that holds signs."""
    table, first = matrix_table(grid, MATRIX)
    mirrored = _mirrored(table, first) >= 0.5 and not all(_is_plain_sign(row.at(first)) for row in table.rows)
    header_named = (
        not all(map(_is_plain_sign, table.header.cells[1:])) or len(table.rows) == len(table.header.cells) - 1
    )
    rows_named = not all(_is_plain_sign(row.at(first)) for row in table.rows) or (
        header_named and (table.header.at(first) in ("", CORNER))
    )
    if mirrored or (header_named and rows_named):
        names, columns = _named_layout(table, first)
        one_sided = [
            name
            for name in dict.fromkeys([*names, *columns.values()])
            if name not in names or name not in columns.values()
        ]
        if (
            one_sided
            and len(set(columns.values())) == len(columns)
            and 2 * len(one_sided) <= len(names) + 1
            and not grid.typed
        ):
            table.notice(
                say(
                    "These have only a row or only a column, and no links the other way: {names}.",
                    names=listed(one_sided),
                )
            )
            return table, names, columns
    elif header_named and not all(map(_is_plain_sign, table.header.cells)):
        names = distinct_names(grid.source, map(as_text, table.header.cells))
        columns = dict(enumerate(names))
    else:
        width = max(len(row.cells) for row in grid.rows)
        table = Table(grid, Row(header_of(grid).number - 1, [f"#{number + 1}" for number in range(width)]), MATRIX)
        names = table.names(0) if rows_named else [f"V{number + 1}" for number in range(len(table.rows))]
        columns = dict(enumerate(names[: width - rows_named], rows_named))
    if len(columns) != len(table.rows) or not columns:
        sizes = {"rows": len(table.rows), "columns": len(columns)}
        table.fault(say("The matrix has {rows} rows and {columns} columns, but must be square.", **sizes))
        table.finish()
    return table, names, columns


def _marked_orientation(table: Table, columns: Collection[int]) -> Rows | None:
    for index in [k for k in range(len(table.header.cells)) if k not in columns]:
        corner = re.split(r"[\\/|]", heading(table, index))[0]
        if EFFECT.rank(corner) is not None or CAUSE.rank(corner) is not None:
            return "cause" if EFFECT.rank(corner) is None else "effect"
    return None


def _ask_orientation(table: Table, example: tuple[str, str]) -> OrientationError:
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


def matrix_frame(digraph: Digraph) -> pd.DataFrame:
    """Beside weights, a link without one is + or -."""
    cells, index = digraph.signs.astype(str).astype(object), digraph.names.index
    cells[digraph.unknown] = "?"
    for link in digraph.links if digraph.has_strengths else ():
        mark = {1: "+", -1: "-", None: "?"}[link.sign]
        text = f"{link.strength} {mark}" if isinstance(link.strength, str) else mark
        cells[index(link.effect), index(link.cause)] = (
            as_text(link.sign * link.strength) if link.sign and isinstance(link.strength, float) else text
        )
    frame = pd.DataFrame(cells, columns=digraph.names)
    frame.insert(0, CORNER, digraph.names, allow_duplicates=True)
    return frame
