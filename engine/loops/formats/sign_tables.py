"""A digraph as a matrix or as a list of links, in and out."""

import re
from collections.abc import Sequence
from typing import Literal

import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files.cells import Cell, parse_number
from baraza.engine.files.columns import Column, Table, find_table, matrix_table
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.loops.model import Digraph, Link, Variable
from baraza.engine.names import Names, as_text

Rows = Literal["effect", "cause"]
CAUSE = Column("cause", "from, source, causa, origem, origen, chanzo, kisababishi")
EFFECT = Column("effect", "to, target, efeito, efecto, destino, athari")
LINK_COLUMNS = (
    CAUSE,
    EFFECT,
    Column("sign", "sinal, signo, alama, ishara"),
    Column("uncertain", "incerto, incierto, haina uhakika", required=False),
    Column("note", "notes, nota, maelezo", required=False),
)
CORNER = "effect\\cause"  # says which way round our matrices are
SIGN_WORDS = {"+": 1, "-": -1, "−": -1, "–": -1, "?": None, "nan": None}


class OrientationError(InputError):
    """A matrix does not say which way round it is. `example` names a row and a column that tell the two apart."""

    example: tuple[str, str]


def parse_sign(cell: Cell) -> int | None:
    """−1, 0, 1, or None for unknown. Of a weight, only the sign counts."""
    if isinstance(cell, str) and cell.casefold() in SIGN_WORDS:
        return SIGN_WORDS[cell.casefold()]
    value = parse_number(cell, ".")  # either decimal mark gives the same sign
    return (value > 0) - (value < 0)


def _sign(table: Table, row: Row, column: str | int) -> int | None:
    try:
        return parse_sign(table.cell(row, column))
    except ValueError:
        value = table.text(row, column)
        table.faults.append(say("“{value}” is not a sign: use 1, -1, 0 or ?.", table.place(row, column), value=value))
        return 0


def read_links(grids: Sequence[Grid]) -> Digraph:
    """A row with sign 0 is no link, and only names its variables."""
    table = find_table(grids, LINK_COLUMNS)
    limits.require_count(len(table.rows), limits.VARIABLES**2, table.place())
    names: dict[str, str] = {}
    first_row: dict[tuple[str, ...], int] = {}
    links = []
    for row in table.rows:
        ends = (table.text(row, column, required=True) for column in ("cause", "effect"))
        cause, effect = (names.setdefault(name.casefold(), name) for name in ends)
        sign, uncertain = _sign(table, row, "sign"), table.flag(row, "uncertain") or False
        if (earlier := first_row.setdefault((cause, effect), row.number)) != row.number:
            table.faults.append(say("This link is also in row {row}.", table.place(row), row=earlier))
        with table.building(row):
            if sign != 0:
                links.append(
                    Link(cause=cause, effect=effect, sign=sign, uncertain=uncertain, note=table.text(row, "note"))
                )
    table.finish()
    return Digraph(
        name=table.grid.source.title, variables=[Variable(name=name) for name in names.values()], links=links
    )


def read_matrix(grid: Grid, rows: Rows | None) -> Digraph:
    """A corner such as `effect\\cause` says which way round it is; otherwise `rows` must."""
    table, names, columns = _matrix_layout(grid)
    limits.require_count(len(names), limits.VARIABLES, table.place())
    cells = {
        (name, other): sign
        for row, name in zip(table.rows, names, strict=True)
        for index, other in columns.items()
        if row.at(index) != "" and (sign := _sign(table, row, index)) != 0
    }
    table.finish()
    rows = rows or _marked_orientation(table, min(columns))
    if rows is None and (lopsided := [pair for pair in cells if cells[pair] != cells.get(pair[::-1], 0)]):
        raise _ask_orientation(table, min(lopsided, key=lambda pair: pair[::-1] in cells))
    ends = ("cause", "effect") if rows == "cause" else ("effect", "cause")
    links = [Link(sign=sign, **dict(zip(ends, pair, strict=True))) for pair, sign in cells.items()]
    links.sort(key=lambda link: (names.index(link.cause), names.index(link.effect)))
    return Digraph(name=grid.source.title, variables=[Variable(name=name) for name in names], links=links)


def _is_sign(cell: Cell) -> bool:
    try:
        return cell == "" or parse_sign(cell) in (-1, 0, 1, None)
    except ValueError:
        return False


def _matrix_layout(grid: Grid) -> tuple[Table, list[str], dict[int, str]]:
    """The table, the name of each row, and the name of each column that holds signs."""
    table, first = matrix_table(grid)
    header_named = not all(map(_is_sign, table.header.cells[1:])) or len(table.rows) == len(table.header.cells) - 1
    rows_named = not all(_is_sign(row.at(first)) for row in table.rows) or (
        header_named and table.header.at(first) == ""
    )
    if header_named and rows_named:
        names = table.names(first)
        columns = table.headings(first + 1, Names(names))
    elif header_named:
        names = [as_text(cell) for cell in table.header.cells]
        columns = dict(enumerate(names))
    else:
        width = max(len(row.cells) for row in grid.rows)
        table = Table(grid, Row(0, [str(number + 1) for number in range(width)]))
        names = table.names(0) if rows_named else [f"V{number + 1}" for number in range(len(table.rows))]
        columns = dict(enumerate(names[: width - rows_named], rows_named))
    if len(columns) != len(table.rows) or not columns:
        sizes = {"rows": len(table.rows), "columns": len(columns)}
        table.faults.append(
            say("The matrix has {rows} rows and {columns} columns, but must be square.", table.place(), **sizes)
        )
        table.finish()
    return table, names, columns


def _marked_orientation(table: Table, first_column: int) -> Rows | None:
    corner = re.split(r"[\\/|]", as_text(table.header.at(first_column - 1)))[0] if first_column else ""
    return "effect" if EFFECT.rank(corner) is not None else "cause" if CAUSE.rank(corner) is not None else None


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


def link_table(digraph: Digraph) -> pd.DataFrame:
    """A variable without any link gets a row with sign 0, so that it is not lost."""
    linked = {name for link in digraph.links for name in (link.cause, link.effect)}
    rows = [(x.cause, x.effect, "?" if x.sign is None else str(x.sign), x.uncertain, x.note) for x in digraph.links]
    rows += [(name, name, "0", False, "") for name in digraph.names if name not in linked]
    return pd.DataFrame(rows, columns=["cause", "effect", "sign", "uncertain", "note"])


def matrix_frame(digraph: Digraph) -> pd.DataFrame:
    cells = digraph.signs.astype(str).astype(object)
    cells[digraph.unknown] = "?"
    frame = pd.DataFrame(cells, columns=digraph.names)
    frame.insert(0, CORNER, digraph.names, allow_duplicates=True)
    return frame
