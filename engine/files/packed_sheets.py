"""A value as one sheet of a workbook: its JSON, cut into cells. Such a sheet is for Baraza to read, not for people."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import pandas as pd

from baraza.engine.errors import InputError, Message, Place
from baraza.engine.files.sheets import Grid
from baraza.engine.values import Value

Packed = TypeVar("Packed", bound=Value)
CELL_LENGTH = 30_000  # a spreadsheet's cell holds 32,767 characters


@dataclass(frozen=True)
class PackedSheet(Generic[Packed]):
    """How one kind of value is kept in a workbook."""

    kind: type[Packed]
    name: str
    heading: str  # by which the sheet is known
    mark: str  # begins each cell, so that a spreadsheet takes none for a formula or a number
    damaged: Message

    def sheets(self, value: Packed | None) -> dict[str, pd.DataFrame]:
        """Return the sheet by its name, or no sheet without a value."""
        if not value:
            return {}
        text = json.dumps(value.model_dump(), separators=(",", ":"))
        text = text.replace(" ", r"\u0020")  # since cells lose the spaces at their ends
        cells = [self.mark + text[start : start + CELL_LENGTH] for start in range(0, len(text), CELL_LENGTH)]
        return {self.name: pd.DataFrame({self.heading: cells})}

    def read(self, grids: Sequence[Grid]) -> Packed | None:
        """Return the value that one of these sheets holds, if any does."""
        for grid in grids:
            cells = [str(row.cells[0]) for row in grid.rows if row.cells]
            if cells[:1] != [self.heading]:
                continue
            grid.source.account.settle(grid.name)
            try:
                return self.kind.from_json("".join(cell.removeprefix(self.mark) for cell in cells[1:]))
            except InputError:
                raise InputError(replace(self.damaged, place=Place(grid.name))) from None
        return None
