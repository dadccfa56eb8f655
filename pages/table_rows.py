"""Which row of an editable table is which, so that a new name can be told from a deleted row and a new one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from baraza.engine.files.sheets import as_cell
from baraza.engine.names import as_text


def earlier(column: str) -> str:
    """The column that says what each row's name was when the table was last used."""
    return f"earlier {column}"


def names_in(frame: pd.DataFrame, column: str) -> list[str]:
    """Return the cells of a column as the readers of tables see them. An empty cell is an empty name."""
    return ["" if pd.isna(cell) else as_text(as_cell(cell)) for cell in frame[column]]


@dataclass
class _Row:
    cells: dict[str, str]  # as they were last typed
    names: dict[str, str]  # as they were last used, by column


class Rows:
    """Follows the names in some `columns` of a grid.

    The frame's own labels cannot do this: Streamlit gives a deleted last row's label to the next new row.
    """

    def __init__(self, start: pd.DataFrame, columns: Sequence[str], kept: pd.DataFrame | None = None) -> None:
        """If the grid starts from a table that was refused, that is `kept` with its earlier names."""
        self._columns = columns
        self._first = dict(enumerate(_Row(cells, {}) for cells in _cells(start)))
        self._added: list[_Row] = []
        self._shown = list(self._first.values())
        self.mark_used()
        for column in columns:
            if kept is not None and earlier(column) in kept:
                for row, name in zip(self._shown, names_in(kept, earlier(column)), strict=True):
                    row.names[column] = name

    def follow(self, typed: pd.DataFrame, edits: Mapping[str, Any]) -> dict[str, list[str]]:
        """The earlier names of the `typed` rows, as columns. `edits` is Streamlit's record of the grid."""
        cells = _cells(typed)
        first = [row for position, row in self._first.items() if position not in edits["deleted_rows"]]
        self._added = self._still_added(cells[len(first) :])
        before = [row.cells for row in self._shown]
        self._shown = [*first, *self._added]
        for row, now in zip(self._shown, cells, strict=True):
            if self._is_pasted_over(row.cells, now, before):
                row.names = {}
            row.cells = now
        return {earlier(column): [row.names.get(column, "") for row in self._shown] for column in self._columns}

    def mark_used(self) -> None:
        for row in self._shown:
            row.names = {column: row.cells[column] for column in self._columns}

    def _still_added(self, cells: Sequence[dict[str, str]]) -> list[_Row]:
        """Return the added row that each of these rows of cells is, or a new one.

        Added rows have no number of their own. When one is deleted, the others are known by their cells.
        """
        if len(cells) >= len(self._added):
            return [*self._added, *(_Row(now, {}) for now in cells[len(self._added) :])]
        remaining = iter(self._added)
        found = []
        for now in cells:
            found.append(next((row for row in remaining if row.cells == now), _Row(now, {})))
        return found

    def _is_pasted_over(self, old: dict[str, str], new: dict[str, str], table: Sequence[dict[str, str]]) -> bool:
        """A name that changes together with the row's other cells belongs to another part."""
        changed = [column for column in new if new[column] != old[column]]
        renamed = [column for column in changed if column in self._columns]
        others = len(changed) - len(renamed)
        if not renamed or not others:
            return False
        is_known = any(row[renamed[0]] == new[renamed[0]] for row in table)
        return is_known or others > 1


def _cells(frame: pd.DataFrame) -> list[dict[str, str]]:
    columns = [names_in(frame, column) for column in frame]
    return [dict(zip(frame.columns, cells, strict=True)) for cells in zip(*columns, strict=True)]
