"""Finds the header of a table, and which heading is which column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from baraza.engine.errors import InputError, Message, Place, listed, say
from baraza.engine.files.cells import Cell, is_total
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.units import NO_UNITS, Units, spelling, split_unit
from baraza.engine.names import as_text, fold

TITLE_ROWS = 20
WIDEST_HEADER = 1100
NUMBER_SIGNS = ("n", "no", "nr", "num")  # they head a count, or the numbers of the rows


@dataclass(frozen=True)
class Column:
    """A column that a reader wants. `aliases` are separated by commas, the likeliest first."""

    key: str
    aliases: str = ""
    required: bool = True
    units: Units = field(default=NO_UNITS, compare=False)
    by_key: bool = True  # whether the key itself is one of its names

    @cached_property
    def _ranks(self) -> dict[str, int]:
        names = [fold(name) for name in (self.key * self.by_key, *self.aliases.split(",")) if name]
        return {name: names.index(name) for name in names}

    def split(self, heading: Cell) -> tuple[str, str]:
        """The name and the unit in a heading such as “area (km²)” or “area_km2”."""
        text = as_text(heading)
        name, unit = split_unit(text)
        if not unit and self.units.factors and (last := re.fullmatch(r"(.+)[ _.](\S+)", text[:200])):
            name, unit = (last[1], last[2]) if spelling(last[2]) in self.units.factors else (text, "")
        if fold(text) in self._ranks or (fold(unit) in self._ranks and spelling(unit) not in self.units.factors):
            return (text if fold(text) in self._ranks else name), ""
        return name, unit

    def rank(self, heading: Cell) -> int | None:
        """Lower is a better match."""
        return self._ranks.get(fold(self.split(heading)[0]))


class MissingColumnsError(InputError):
    """Carries what a page needs to let the user point the columns out."""

    def __init__(self, question: Message, missing: Sequence[str], header: Row) -> None:
        super().__init__(question)
        self.missing, self.headers = missing, headings_of(header)


@dataclass(frozen=True)
class Header:
    grid: Grid
    row: Row
    positions: dict[str, int]

    def lacks(self, columns: Sequence[Column]) -> list[str]:
        return [column.key for column in columns if column.required and column.key not in self.positions]


def headings_of(header: Row) -> list[str]:
    return [as_text(cell) for cell in header.cells if cell != ""]


def missing_columns(grid: Grid, header: Row, missing: Sequence[str]) -> MissingColumnsError:
    question = say(
        "No column was found for: {missing}. The columns are: {found}.",
        Place(grid.name, header.number),
        missing=listed(missing),
        found=listed(headings_of(header)),
    )
    return MissingColumnsError(question, missing, header)


def which_column(grid: Grid, header: Row, key: str, indices: Sequence[int]) -> MissingColumnsError:
    names = listed(as_text(header.at(index)) or str(index + 1) for index in indices)
    place = Place(grid.name, header.number)
    return MissingColumnsError(
        say("Several columns could be {key}: {names}.", place, key=key, names=names), [key], header
    )


def numbers_rows(grid: Grid, header: Row, index: int) -> bool:
    """Whether this column only counts the rows."""
    cells = [as_text(row.at(index)) for row in grid.rows[: TITLE_ROWS + 50] if row.number > header.number]
    counted = [cell for cell in cells if cell and not is_total(cell)]
    return len(counted) > 1 and any(counted == [str(k + start) for k in range(len(counted))] for start in (0, 1))


def pointed_at(grid: Grid, row: Row, key: str) -> int | None:
    """The column that the user named for this key: as they spelled it, or else in any case, or without its unit."""
    if (wanted := grid.source.columns.get(key)) is None:
        return None
    texts = [as_text(cell) for cell in row.cells[:WIDEST_HEADER]]
    for spell in (str, fold, lambda text: fold(split_unit(text)[0])):
        if spell(wanted) and spell(wanted) in (spelled := [spell(text) for text in texts]):
            return spelled.index(spell(wanted))
    return None


def _positions(grid: Grid, row: Row, columns: Sequence[Column]) -> dict[str, int]:
    positions = {x.key: index for x in columns if (index := pointed_at(grid, row, x.key)) is not None}
    words = [
        (index, cell)
        for index, cell in enumerate(row.cells[:500])
        if isinstance(cell, str) and cell and not cell[0].isdigit()
    ]
    for column in columns:
        ranked = [
            (rank, index)
            for index, cell in (() if column.key in positions or grid.source.columns.get(column.key) == "" else words)
            if index not in positions.values()
            and (rank := column.rank(cell)) is not None
            and not (fold(cell) in NUMBER_SIGNS and numbers_rows(grid, row, index))
        ]
        if ranked:
            positions[column.key] = min(ranked)[1]
    return positions


def find_header(grid: Grid, columns: Sequence[Column]) -> Header:
    """The row that looks most like the header of these columns."""
    found = [Header(grid, row, _positions(grid, row, columns)) for row in grid.rows[:TITLE_ROWS]]
    return max(found, key=lambda header: (len(header.positions), min(len(headings_of(header.row)), 2)))


def has_columns(grids: Sequence[Grid], columns: Sequence[Column]) -> bool:
    return any(not find_header(grid, columns).lacks(columns) for grid in grids)


def require_unrivalled(header: Header, columns: Sequence[Column]) -> None:
    """Two headings that fit one column equally well, over different cells, are a question."""
    grid, row, taken = header.grid, header.row, header.positions.values()
    for column in columns:
        if (index := header.positions.get(column.key)) is None:
            continue
        heading, pointed = row.at(index), pointed_at(grid, row, column.key) is not None
        rivals = [
            other
            for other, cell in enumerate(row.cells[:WIDEST_HEADER])
            if other not in taken
            and (cell == heading if pointed else column.rank(cell) == column.rank(heading))
            and any(each.at(other) != each.at(index) for each in grid.rows if each.number > row.number)
        ]
        if any(row.at(other) == heading for other in rivals):
            raise InputError(say("Two columns have this heading.", Place(grid.name, row.number, as_text(heading))))
        if rivals:
            raise which_column(grid, row, column.key, [index, *rivals])
