"""The numbers of an editable table, as text in the reader's format and back.

Streamlit's own number cells know only the decimal point, so every cell that takes a number is a text cell.
"""

import numbers
from collections.abc import Collection, Mapping
from dataclasses import dataclass

import pandas as pd
from pandas.api.types import is_bool_dtype, is_integer_dtype, is_numeric_dtype

from baraza.pages.fields import Allowed, Doubt, understood

UNGROUPED_COLUMNS = ("year", "seed")


@dataclass(frozen=True)
class DoubtfulCell:
    """A cell whose text could not be read as one number: where it is, and what to ask about it."""

    row: int  # from 0
    column: str
    doubt: Doubt


def number_columns(frame: pd.DataFrame, whole: Collection[str] = ()) -> dict[str, Allowed]:
    """What each column of numbers takes. Those of integers, and those named in `whole`, take no decimals."""
    found = {}
    for column, kind in frame.dtypes.items():
        if is_numeric_dtype(kind) and not is_bool_dtype(kind):
            is_whole = is_integer_dtype(kind) or column in whole
            found[column] = Allowed(whole=is_whole, optional=True, grouped=column not in UNGROUPED_COLUMNS)
    return found


def _text(cell: object, allowed: Allowed) -> str:
    if isinstance(cell, numbers.Real):
        return allowed.write(float(cell))
    return cell if isinstance(cell, str) else ""


def as_text(frame: pd.DataFrame, columns: Mapping[str, Allowed]) -> pd.DataFrame:
    """A cell that already holds text, because it was not understood, keeps that text."""
    shown = frame.copy()
    for column, allowed in columns.items():
        shown[column] = pd.Series([_text(cell, allowed) for cell in frame[column]], frame.index, dtype="str")
    return shown


def as_numbers(
    typed: pd.DataFrame, start: pd.DataFrame, columns: Mapping[str, Allowed]
) -> tuple[pd.DataFrame, list[DoubtfulCell]]:
    """The `typed` table with numbers, and the cells that were not understood, which keep their text.

    A cell that still reads as it did at the `start` keeps its number to the last digit, and is never asked about.
    """
    read = typed.copy()
    doubtful = []
    for column, allowed in columns.items():
        before = start[column].to_dict()
        cells: list[object] = []
        for row, (label, cell) in enumerate(typed[column].items()):
            text = _text(cell, allowed)
            old = before.get(label)
            if isinstance(old, numbers.Real) and text == _text(old, allowed):
                cells.append(old)
                continue
            meant = understood(text, allowed)
            if isinstance(meant, Doubt):
                doubtful.append(DoubtfulCell(row, column, meant))
                cells.append(text)
            else:
                cells.append(meant)
        has_text = any(isinstance(cell, str) for cell in cells)
        read[column] = pd.Series(cells, typed.index, dtype=object if has_text else float)
    return read, doubtful
