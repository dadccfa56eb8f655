"""Find the one sheet that has a reader's columns, and open it as a `Table`."""

from collections.abc import Sequence

from baraza.engine.errors import say
from baraza.engine.files.columns import Column, Header, find_header, missing_columns, pointed_at, require_unrivalled
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, one_of
from baraza.engine.files.table import Table
from baraza.engine.files.units import spelling


def find_table(grids: Sequence[Grid], columns: Sequence[Column], role: Role) -> Table:
    """Open the one sheet that has these columns, with the units in its headings applied."""
    header = _header_with(columns, grids, role)
    require_unrivalled(header, columns)
    table = Table(header.grid, header.row, role, header.positions)
    for column in columns:
        if column.key in table:
            _apply_unit(table, column)
    used = table.positions.values()
    if len(used) > 1:
        table.leave_out(lambda row: all(row.at(index) == "" for index in used), say("Taken as a note, and not used."))
    return table


def _header_with(columns: Sequence[Column], grids: Sequence[Grid], role: Role) -> Header:
    """Return the header of the one sheet that has the required columns, or raise an error that says what is missing.

    If the user pointed out sheets and none of them fits, the error is about those.
    """
    grids[0].source.account.wanted.update(column.key for column in columns)
    headers = [find_header(grid, columns) for grid in grids]
    pointed = [header for header in headers if header.grid.pointed_as() in ("", role.key)]
    if pointed and all(header.lacks(columns) for header in pointed):
        headers = pointed
    fitting = [header.grid for header in headers if not header.lacks(columns)]
    if not fitting:
        best = max(headers, key=lambda header: (len(header.positions), min(len(header.row.cells), 2)))
        raise missing_columns(best.grid, best.row, best.lacks(columns))
    chosen = one_of(fitting, role)
    return next(header for header in headers if header.grid is chosen)


def _apply_unit(table: Table, column: Column) -> None:
    """An optional column in a unit that cannot be converted is left out, unless the user pointed it out."""
    index = table.positions[column.key]
    insisted = pointed_at(table.grid, table.header, column.key) is not None
    _name, unit = column.split(table.header.at(index))
    is_foreign = bool(unit) and column.units.strict and spelling(unit) not in column.units.factors
    if is_foreign and not column.required and not insisted:
        del table.positions[column.key]
        table.leave_out_column(index, say("Baraza cannot convert “{unit}” here.", unit=unit))
    else:
        table.measure(index, unit, column.units, insisted)
