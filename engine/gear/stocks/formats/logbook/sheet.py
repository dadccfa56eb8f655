"""One table of a logbook: its stray rows dropped, and its cells read as names, dates and amounts."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, Message, say
from baraza.engine.files.cells import Cell, is_missing, is_total
from baraza.engine.files.columns import Column, Header, find_header, require_unrivalled
from baraza.engine.files.table import TOTAL
from baraza.engine.files.units import KILOGRAMS
from baraza.engine.gear.stocks.formats.logbook import columns as headings
from baraza.engine.gear.stocks.formats.logbook.columns import COLUMNS
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells, LongTable, Unread
from baraza.engine.gear.stocks.formats.logbook.sums import NAMED, keys_of
from baraza.engine.names import as_text, fold
from baraza.engine.values import Flags, Floats, Ints

ROW_NUMBERS = ("", "n", "no", "row", "index", "key")  # they differ even where a row was entered twice
LONGEST_TRIP = 31 * 24  # hours
RISES_WITH = 0.7  # the correlation of log price with log weight, over which a price is that of the whole catch
TELEPHONE = re.compile(r"(\d[ ()-]{0,2}){8}")


def _text(cell: Cell) -> str:
    """Return a cell as text, with “12.0” as “12”."""
    return "" if is_missing(cell) else re.sub(r"^(\d+)[.,]0$", r"\1", as_text(cell))


def _name(cell: Cell) -> str:
    """Return a cell as a name. A telephone number that slipped into the column is none."""
    text = _text(cell)[: limits.NAME_LENGTH]
    return "" if TELEPHONE.search(text) else text


def _as_names(column: Cells, read: Callable[[Cell], str] = _name) -> pd.Categorical:
    """Return each row's name, with NaN where it has none."""
    codes, names = pd.factorize(column.by_distinct(lambda cell: read(cell) or None))
    return pd.Categorical.from_codes(codes[column.codes], pd.Index(names, dtype=object))


def _as_codes(column: Cells) -> Floats:
    """Return a number that only tells the cells apart, with NaN where a cell is empty."""
    missing = [column.distinct.index(cell) for cell in ("", "NA") if cell in column.distinct]
    return np.where(np.isin(column.codes, missing), np.nan, column.codes)


class LogbookSheet:
    """A table of catches or of trips. `told_unit` is the unit of weight that the user gave, if any."""

    def __init__(self, unread: Unread, header: Header, told_unit: str | None) -> None:
        require_unrivalled(header, COLUMNS)
        self.header = header
        self.positions = header.positions
        self.told_unit = told_unit
        self.table = LongTable(unread.head, header.row, *unread.rest())
        for row in unread.head.rows:
            if row.number < header.row.number:
                place = replace(self.table.place(), row=row.number)
                self.table.source.account.leave_out(say("Taken as a title, and not used.", place))
        self._refuse_spilled_rows()
        self._drop_headers_and_totals()
        self._drop_empty_rows_and_notes()

    def heading(self, key: str) -> Cell:
        return self.header.row.at(self.positions[key])

    def link(self, column: Column) -> pd.Categorical | None:
        """Read a column that joins catches to trips, if the sheet has it."""
        header_only = replace(self.table.head, rows=[self.header.row])
        index = find_header(header_only, [column]).positions.get(column.key)
        return None if index is None else _as_names(self.table.columns[index], _text)

    def frame(self) -> pd.DataFrame:
        """Read those of the logbook's columns that the sheet has, and raise its faults.

        Weights are in kg, prices are for a kg, and dates are days since the year 1. `row` is the row's number in the
        file, and `copy` marks a row that repeats an earlier one.
        """
        table = self.table
        columns = {key: self._read_column(key, index) for key, index in self.positions.items()}
        if not len(table.numbers):
            table.faults.append(say("There are no rows under the header.", table.place()))
        if table.faults:
            raise InputError(*table.faults)
        has_only_prices = "price" in columns and "value" not in columns
        if has_only_prices and self._price_is_of_whole_catch(columns["price"], columns.get("weight")):
            columns["value"] = columns.pop("price")
        columns["row"] = table.numbers
        columns["copy"] = self._repeated_rows()
        return pd.DataFrame(columns)

    def _refuse_spilled_rows(self) -> None:
        table = self.table
        if table.head.delimiter != ",":
            return
        spilled = say("This row has more cells than the header. Is a decimal comma splitting a number?")
        for column in table.columns[len(self.header.row.cells) :]:
            table.faults += table.at(spilled, column.where(bool, ~column.is_empty()))

    def _drop_headers_and_totals(self) -> None:
        """Drop the rows that repeat the header, or that say “total” where a name or a date should be."""
        table = self.table
        label_columns = [index for key, index in self.positions.items() if key in (*NAMED, "date")] or [0]
        first = label_columns[0]
        heading = self.header.row.at(first)
        repeats_header = table.columns[first].by_row(lambda cell: cell == heading, bool)
        table.keep(~repeats_header)

        # The word may also stand under the rows' numbers.
        totals = table.columns[0].where(is_total, among=table.columns[first].is_empty())
        for index in label_columns:
            totals = totals | table.columns[index].by_row(is_total, bool)
        table.leave_out(totals, TOTAL)

    def _drop_empty_rows_and_notes(self) -> None:
        """Drop empty rows, and those with one cell only, unless that is a weight."""
        table = self.table
        table.keep(self._filled_cells() > 0)
        if len(self.header.row.cells) <= 2:
            return
        is_note = self._filled_cells() == 1
        if "weight" in self.positions:
            is_note &= ~table.columns[self.positions["weight"]].where(_text, among=is_note)
        table.leave_out(is_note, say("Taken as a note, and not used."))

    def _filled_cells(self) -> Ints:
        """Count each row's cells that are not empty."""
        return np.sum([~column.is_empty() for column in self.table.columns], axis=0, dtype=np.int16)

    def _repeated_rows(self) -> Flags:
        """Mark the rows that are like an earlier one in all but their number."""
        compared = []
        for index, column in enumerate(self.table.columns):
            if fold(self.header.row.at(index)) not in ROW_NUMBERS:
                compared.append(column.codes)
        return pd.Series(keys_of(compared)).duplicated().to_numpy()

    def _notice_column(self, message: Message, index: int) -> None:
        self.table.source.notice(replace(message, place=self.table.place(None, index)))

    def _read_column(self, key: str, index: int) -> Any:
        if key in NAMED:
            return _as_names(self.table.columns[index])
        if key in ("trip", "boat"):
            return _as_codes(self.table.columns[index])
        if key in ("latitude", "longitude"):
            return pd.to_numeric(self.table.columns[index].by_row(as_text), errors="coerce")
        if key == "date":
            return self._read_dates(index)
        if key == "hours":
            return self._read_hours(index)
        if key == "weight":
            return self._read_weights(index)
        amounts = self.table.amounts(index, needed=False)
        if key == "price":
            return amounts / (headings.kilograms_priced(self.heading("price")) or 1)
        return amounts

    def _read_dates(self, index: int) -> Floats:
        column = self.table.columns[index]
        cells = column.by_distinct(lambda cell: cell).tolist()
        days, is_guess = headings.days_of(cells)
        is_given = [not is_missing(cell) for cell in cells]
        is_unreadable = np.isnan(days) & is_given
        self.table.notice(say("This is no date, so the row counts without one."), is_unreadable[column.codes], index)
        if is_guess:
            self._notice_column(say("The dates are taken as day, month and year."), index)
        return days[column.codes]

    def _read_hours(self, index: int) -> Floats:
        hours = self.table.amounts(index, needed=False, special=headings.clock)
        hours *= headings.hours_in_unit(self.heading("hours"))
        too_long = hours > LONGEST_TRIP
        self.table.notice(say("A trip of over a month is taken as a slip, and as one day."), too_long, index)
        return np.where(too_long, np.nan, hours)

    def _read_weights(self, index: int) -> Floats:
        weights = self.table.amounts(index, needed=True)
        unit = headings.unit_of_weight(self.heading("weight"))
        if not unit and not self.told_unit:
            no_unit = say("The heading gives no unit that Baraza knows, so the weights are taken as kg.")
            self._notice_column(no_unit, index)
        self.table.notice(say("There is no weight, so the row adds nothing to the catch."), np.isnan(weights), index)
        return weights * KILOGRAMS.factors[unit or "kg"]

    def _price_is_of_whole_catch(self, price: Floats, weight: Floats | None) -> bool:
        """Decide whether a column of prices that names no unit holds what the whole catch fetched, and say so."""
        if headings.kilograms_priced(self.heading("price")):
            return False
        pairs = pd.DataFrame({"price": price, "weight": weight}, dtype=float).query("price > 0 and weight > 0")
        both_vary = pairs.nunique().min() > 2
        rises_with_weight = bool(both_vary and np.log(pairs).corr().iloc[0, 1] > RISES_WITH)
        if rises_with_weight:
            decision = say("This rises with the weight, so it is taken as what the whole catch fetched.")
        else:
            decision = say("The prices are taken as those of a kg.")
        self._notice_column(decision, self.positions["price"])
        return rises_with_weight
