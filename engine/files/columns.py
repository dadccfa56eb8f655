"""Finds the header of a table, and which heading is which column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from baraza.engine.errors import InputError, Message, Place, listed, say
from baraza.engine.files.cells import Cell, is_number, is_total
from baraza.engine.files.heading_rows import TITLE_ROWS as TITLE_ROWS
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.units import NO_UNITS, Units, spelling, split_unit
from baraza.engine.names import as_text, fold

WIDEST_HEADER = 1100
NUMBER_SIGNS = ("n", "no", "nr", "num")  # they head a count, or the numbers of the rows
NUMBERING = re.compile(
    r"(?i:(^|[ _.])(id|seq|no|nº|n°|nr|num|number|n[uú]mero|namba|code|index)\.?$)|#|[a-z](ID|No|Seq|Num)$"
)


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
        """The rank of each of its names, as `fold` spells them."""
        given = self.aliases.split(",")
        if self.by_key:
            given.insert(0, self.key)
        names = [fold(name) for name in given if name]
        return {name: names.index(name) for name in names}

    def split(self, heading: Cell) -> tuple[str, str]:
        """Give the name and the unit in a heading such as “area (km²)” or “area_km2”."""
        text = as_text(heading)
        if fold(text) in self._ranks:
            return text, "%" if "%" in text else ""  # folding drops the sign
        name, unit = split_unit(text)
        if not unit and self.units.factors:
            with_last_word = re.fullmatch(r"(.+)[ _.](\S+)", text[:200])
            if with_last_word and spelling(with_last_word[2]) in self.units.factors:
                name, unit = with_last_word.groups()
            elif with_last_word:
                name = text
        is_another_name = fold(unit) in self._ranks and spelling(unit) not in self.units.factors
        if is_another_name:
            return name, ""
        return name, unit

    def rank(self, heading: Cell) -> int | None:
        """Rate how well a heading fits: 0 for the column's likeliest name, more for the others, and None for none."""
        return self._ranks.get(fold(self.split(heading)[0]))


class MissingColumnsError(InputError):
    """A needed column was not found. It carries what a page needs to let the user point the columns out."""

    def __init__(self, question: Message, missing: Sequence[str], header: Row) -> None:
        super().__init__(question)
        self.missing = missing
        self.headers = headings_of(header)


@dataclass(frozen=True)
class Header:
    """A row that may be a sheet's header, with the index of each wanted column that it has, by the column's key."""

    grid: Grid
    row: Row
    positions: dict[str, int]

    def lacks(self, columns: Sequence[Column]) -> list[str]:
        """List the keys of the required columns that the row does not have."""
        return [column.key for column in columns if column.required and column.key not in self.positions]


def headings_of(header: Row) -> list[str]:
    """List a header's cells as text, without the empty ones."""
    return [as_text(cell) for cell in header.cells if cell != ""]


def missing_columns(grid: Grid, header: Row, missing: Sequence[str]) -> MissingColumnsError:
    """Make the error that names the missing columns, and the headings that there are."""
    question = say(
        "No column was found for: {missing}. The columns are: {found}.",
        Place(grid.name, header.number),
        missing=listed(missing),
        found=listed(headings_of(header)),
    )
    return MissingColumnsError(question, missing, header)


def which_column(grid: Grid, header: Row, key: str, indices: Sequence[int]) -> MissingColumnsError:
    """Make the error that asks which of these columns is the one for `key`."""
    names = listed(as_text(header.at(index)) or str(index + 1) for index in indices)
    place = Place(grid.name, header.number)
    return MissingColumnsError(
        say("Several columns could be {key}: {names}.", place, key=key, names=names), [key], header
    )


def numbers_rows(grid: Grid, header: Row, index: int) -> bool:
    """Tell whether this column only counts the rows, from 0 or from 1."""
    cells = [as_text(row.at(index)) for row in grid.rows[: TITLE_ROWS + 50] if row.number > header.number]
    counted = [cell for cell in cells if cell and not is_total(cell)]
    numbers = [str(number) for number in range(len(counted) + 1)]
    return len(counted) > 1 and counted in (numbers[:-1], numbers[1:])


def numbers_parts(grid: Grid, header: Row, index: int) -> bool:
    """Tell whether this column gives each group or lake a number, under a heading such as “Group seq” or “No.”."""
    if not NUMBERING.search(as_text(header.at(index))):
        return False
    cells = [row.at(index) for row in grid.rows[: TITLE_ROWS + 50] if row.number > header.number]
    numbers = [as_text(cell) for cell in cells if cell != "" and is_number(cell)]
    return bool(numbers) and all(number.isdigit() for number in numbers) and len(set(numbers)) == len(numbers)


def pointed_at(grid: Grid, row: Row, key: str) -> int | None:
    """Find the column that the user named for this key: as they spelled it, in any case, or without its unit."""
    wanted = grid.source.columns.get(key)
    if wanted is None:
        return None
    headings = [as_text(cell) for cell in row.cells[:WIDEST_HEADER]]
    for spell in (str, fold, _folded_without_unit):
        spelled = [spell(heading) for heading in headings]
        if spell(wanted) and spell(wanted) in spelled:
            return spelled.index(spell(wanted))
    return None


def _folded_without_unit(heading: str) -> str:
    return fold(split_unit(heading)[0])


def _positions(grid: Grid, row: Row, columns: Sequence[Column]) -> dict[str, int]:
    """Where each column stands if `row` is the header: where the user said, or else under its likeliest name."""
    positions = {}
    for column in columns:
        pointed = pointed_at(grid, row, column.key)
        if pointed is not None:
            positions[column.key] = pointed
    headings = {index: cell for index, cell in enumerate(row.cells[:500]) if _is_word(cell)}
    for column in columns:
        is_declined = grid.source.columns.get(column.key) == ""
        if column.key in positions or is_declined:
            continue
        ranked = []
        for index, heading in headings.items():
            rank = column.rank(heading)
            if rank is None or index in positions.values():
                continue
            if not (fold(heading) in NUMBER_SIGNS and numbers_rows(grid, row, index)):
                ranked.append((rank, index))
        if ranked:
            _best_rank, positions[column.key] = min(ranked)
    return positions


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and not cell[0].isdigit()


def find_header(grid: Grid, columns: Sequence[Column]) -> Header:
    """Find the row that looks most like the header of these columns. It may still lack some."""
    found = [Header(grid, row, _positions(grid, row, columns)) for row in grid.rows[:TITLE_ROWS]]
    return max(found, key=lambda header: (len(header.positions), min(len(headings_of(header.row)), 2)))


def has_columns(grids: Sequence[Grid], columns: Sequence[Column]) -> bool:
    """Tell whether any of these sheets has all the required columns."""
    return any(not find_header(grid, columns).lacks(columns) for grid in grids)


def require_unrivalled(header: Header, columns: Sequence[Column]) -> None:
    """Ask which is meant where two headings fit one column equally well, over different cells."""
    for column in columns:
        if column.key not in header.positions:
            continue
        index = header.positions[column.key]
        heading = header.row.at(index)
        rivals = _rivals(header, column)
        if any(header.row.at(rival) == heading for rival in rivals):
            place = Place(header.grid.name, header.row.number, as_text(heading))
            raise InputError(say("Two columns have this heading.", place))
        if rivals:
            raise which_column(header.grid, header.row, column.key, [index, *rivals])


def _rivals(header: Header, column: Column) -> list[int]:
    """The unused columns that fit as well as the one that was found, and hold something else."""
    index = header.positions[column.key]
    heading = header.row.at(index)
    was_pointed_at = pointed_at(header.grid, header.row, column.key) is not None
    rivals = []
    for other, cell in enumerate(header.row.cells[:WIDEST_HEADER]):
        if other in header.positions.values():
            continue
        fits_as_well = cell == heading if was_pointed_at else column.rank(cell) == column.rank(heading)
        if fits_as_well and _cells_differ(header, index, other):
            rivals.append(other)
    return rivals


def _cells_differ(header: Header, index: int, other: int) -> bool:
    return any(row.at(index) != row.at(other) for row in header.grid.rows if row.number > header.row.number)
