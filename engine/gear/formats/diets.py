"""A diet table: prey down the side, predators across."""

from collections.abc import Sequence
from typing import Any

from baraza.engine.errors import InputError, say
from baraza.engine.files.columns import Column, Table, matrix_table
from baraza.engine.files.sheets import Grid
from baraza.engine.gear.model import diet_faults
from baraza.engine.names import Names

IMPORT_ROW = Column("import", "imports, imported, importação, importado, importación, kutoka nje")


def require_width(table: Table, width: int) -> None:
    if len(table.header.cells) != width:
        raise InputError(
            say(
                "There are {found} columns, where these groups and gears need {needed}.",
                table.place(table.header),
                found=len(table.header.cells),
                needed=width,
            )
        )


def read_diets(grid: Grid, eats: dict[str, bool], prey: Sequence[str]) -> tuple[Table, dict[str, dict[str, Any]]]:
    """Columns go by name where every heading is a group's, and else by position among the living groups."""
    (table, first), names = matrix_table(grid), Names(prey)
    if all(names.find(cell) for cell in table.header.cells[first + 1 :]):
        predators = table.headings(first + 1, names)
    else:
        require_width(table, first + 1 + len(eats))
        predators = dict(enumerate(eats, first + 1))
        for index, expected in predators.items():
            if names.find(table.header.at(index)) not in (None, expected):
                place = table.place(table.header, index)
                table.faults.append(say("By its position this column is “{name}”.", place, name=expected))
    table.names(first)
    diets: dict[str, dict[str, Any]] = {name: {"diet": {}, "imported_diet": 0.0} for name in eats}
    for row in table.rows:
        imported = IMPORT_ROW.rank(row.at(first)) is not None and not names.find(row.at(first))
        eaten = None if imported else table.known(row, first, names)
        for index, predator in predators.items():
            if (share := table.number(row, index)) and predator in diets:
                if imported:
                    diets[predator]["imported_diet"] = share
                elif eaten:
                    diets[predator]["diet"][eaten] = share
    columns = {name: index for index, name in predators.items()}
    for name, diet in diets.items():
        if eats[name]:
            total = sum(diet["diet"].values()) + diet["imported_diet"]
            table.faults += diet_faults(name, total, table.place(table.header, columns.get(name)))
    return table, diets
