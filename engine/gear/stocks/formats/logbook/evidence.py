"""What the cells of a column show it to hold, whatever its heading says."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.files.cells import Cell, is_error, is_missing, is_number, rough_number
from baraza.engine.gear.stocks.formats.logbook import dates
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells
from baraza.engine.gear.stocks.formats.logbook.vocabulary import OTHER_MEASURES, kilograms_in, names_fish, names_gear
from baraza.engine.names import as_text, fold
from baraza.engine.values import Ints

MOST = 0.5  # of a column's cells
NEARLY_ALL = 0.9
TELEPHONE = re.compile(r"(\d[ ()-]{0,2}){8}")
WITH_UNIT = re.compile(r"(\d[\d., ]*?) ?([^\W\d]+)\.?")  # such as “8 kg”
SIZE_CLASS = re.compile(r"(\d+(?:\.\d+)?) ?[-–_] ?(\d+(?:\.\d+)?)(?: ?cm)?")
YES_AND_NO = ("yes", "no", "true", "false", "si", "sí", "sim", "não", "ndiyo", "hapana", "oui", "non", "y", "n")


def text_of(cell: Cell) -> str:
    """Return a cell as text, with “12.0” as “12”. A missing one is empty, and so is an error."""
    if is_missing(cell) or is_error(cell):
        return ""
    text = as_text(cell)
    return text[:-2] if text.endswith((".0", ",0")) and text[:-2].isdigit() else text


def name_of(cell: Cell) -> str:
    """Return a cell as a name. A telephone number that slipped into the column is none."""
    text = text_of(cell)[: limits.NAME_LENGTH]
    return "" if TELEPHONE.search(text) else text


def names_in(column: Cells, read: Callable[[Cell], str] = name_of) -> pd.Categorical:
    """Return each row's name, with NaN where it has none."""
    codes, names = pd.factorize(column.by_distinct(lambda cell: read(cell) or None))
    return pd.Categorical.from_codes(codes[column.codes], pd.Index(names, dtype=object))


def codes_in(column: Cells) -> Ints:
    """Return numbers from 1 up that only tell the cells apart, with 0 where a cell is empty."""
    return np.where(column.is_given, column.codes + 1, 0)


def _is_amount(cell: Cell) -> bool:
    with_unit = WITH_UNIT.fullmatch(as_text(cell))
    return is_number(cell) or bool(with_unit and kilograms_in(with_unit[2]))


def _is_name(cell: Cell) -> bool:
    text = as_text(cell)
    has_letters = any(letter.isalpha() for letter in text)
    return has_letters and not _is_amount(cell) and text.casefold() not in YES_AND_NO and not dates.is_date(cell)


def holds_amounts(column: Cells, share: float = MOST) -> bool:
    """Tell whether so many of a column's cells are numbers, with or without a unit of weight."""
    return column.share(_is_amount) >= share


def holds_names(column: Cells) -> bool:
    return column.share(_is_name) > MOST


def holds_whole_numbers(column: Cells, low: float = 0, high: float = np.inf) -> bool:
    """Return whether nearly all of a column's cells are whole numbers from `low` to `high`."""

    def fits(cell: Cell) -> bool:
        number = rough_number(cell, None)
        return is_number(cell) and low <= number <= high and number % 1 == 0

    return column.share(fits) > NEARLY_ALL


def holds_dates(column: Cells) -> bool:
    """Tell whether a column could be dates, be it as a spreadsheet's numbers for days."""
    return column.share(dates.is_date) >= MOST


def holds_written_dates(column: Cells) -> bool:
    """Tell whether a column can be nothing but dates."""
    return column.share(lambda cell: not is_number(cell) and dates.is_date(cell)) > NEARLY_ALL


def holds_months(column: Cells) -> bool:
    return column.share(lambda cell: dates.month_number(cell) > 0) > NEARLY_ALL


def holds_units(column: Cells) -> bool:
    return column.share(lambda cell: kilograms_in(as_text(cell)) or fold(cell) in OTHER_MEASURES) >= MOST


def holds_gears(column: Cells) -> bool:
    return column.share(lambda cell: names_gear(as_text(cell)) and not names_fish(as_text(cell))) > MOST


def holds_fishes(column: Cells) -> bool:
    return column.share(lambda cell: names_fish(as_text(cell)) and not names_gear(as_text(cell))) > MOST


def can_be(key: str, column: Cells) -> bool:
    """Tell whether a column's cells allow what its heading hints at. An empty column allows anything."""
    if not column.sample:
        return True
    if key == "weight":
        return holds_amounts(column, 0.2)
    if key == "date":
        return holds_dates(column)
    if key == "year":
        return holds_whole_numbers(column, 0, 2200)
    if key == "month":
        return holds_months(column)
    if key == "day":
        return holds_whole_numbers(column, 1, 31)
    if key in ("crew", "days_at_sea", "fisher_days", "count", "value", "price"):
        return holds_amounts(column, 0.2)
    if key == "length":
        return column.share(lambda cell: is_number(cell) or SIZE_CLASS.fullmatch(as_text(cell))) >= MOST
    if key in ("gear", "species", "site", "ground"):
        return holds_names(column) or holds_whole_numbers(column) or not holds_amounts(column)
    return True
