"""A history as one sheet of the stock workbook: its JSON, cut into cells. It is for Baraza to read, not for people."""

import json
from collections.abc import Sequence

import pandas as pd

from baraza.engine.errors import InputError, Place, say
from baraza.engine.files.sheets import Grid
from baraza.engine.gear.stocks.history.sums import History

HEADING = "packed sums of the logbook (do not edit)"
MARK = "sums:"  # begins each cell, so that a spreadsheet takes none for a formula or a number
CELL_LENGTH = 30_000  # a spreadsheet's cell holds 32,767 characters


def history_sheets(history: History | None) -> dict[str, pd.DataFrame]:
    """Return the sheet by its name, or no sheet for a model without a history."""
    if not history:
        return {}
    text = json.dumps(history.model_dump(), separators=(",", ":"))
    text = text.replace(" ", r"\u0020")  # since cells lose the spaces at their ends
    cells = [MARK + text[start : start + CELL_LENGTH] for start in range(0, len(text), CELL_LENGTH)]
    return {"years": pd.DataFrame({HEADING: cells})}


def read_history(grids: Sequence[Grid]) -> History | None:
    """Return the history that one of these sheets holds, if any does."""
    for grid in grids:
        cells = [str(row.cells[0]) for row in grid.rows if row.cells]
        if cells[:1] != [HEADING]:
            continue
        grid.source.account.settle(grid.name)
        try:
            return History.from_json("".join(cell.removeprefix(MARK) for cell in cells[1:]))
        except InputError:
            message = say(
                "The sums of the logbook's years are damaged. Delete this sheet to open the model without them.",
                Place(grid.name),
            )
            raise InputError(message) from None
    return None
