"""One sheet of a logbook: its header found, and its titles, totals, notes and rejected forms set aside."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from baraza.engine.errors import InputError, Place, say
from baraza.engine.files.cells import is_number, is_total
from baraza.engine.files.columns import TITLE_ROWS
from baraza.engine.files.sheets import Grid, Row
from baraza.engine.files.table import TOTAL
from baraza.engine.files.units import units_in
from baraza.engine.gear.stocks.formats.logbook import dates, evidence
from baraza.engine.gear.stocks.formats.logbook.columns import COLUMNS, unit_of_weight
from baraza.engine.gear.stocks.formats.logbook.long_table import LongTable, Part
from baraza.engine.gear.stocks.formats.logbook.roles import Roles
from baraza.engine.gear.stocks.formats.logbook.splitting import Unread
from baraza.engine.gear.stocks.formats.logbook.vocabulary import REJECTED, kilograms_in
from baraza.engine.names import as_text, fold
from baraza.engine.values import Flags, Ints

LABELS = ("gear", "species", "local_name", "date")  # the columns in which a total says that it is one
REVIEWS = ("validationstatus", "reviewstate")  # how KoboToolbox's and ODK's headings end


def _words_of(row: Row) -> list[str]:
    return [as_text(cell) for cell in row.cells[:500] if cell != "" and not is_number(cell) and not dates.is_date(cell)]


def find_header(head: Grid) -> Row:
    """Return the row with most known headings. If none has two, it is the first with words over half of the table."""
    told = {fold(heading) for heading in head.source.columns.values()}

    def known_headings(row: Row) -> int:
        words = set(_words_of(row))
        return sum(fold(word) in told or any(field.hint(word) is not None for field in COLUMNS) for word in words)

    rows = head.rows[:TITLE_ROWS]
    width = max(len(row.cells) for row in rows)
    wide = [row for row in rows if len(set(_words_of(row))) > width / 2]
    if wide and len(_words_of(wide[0])) >= width - 1:
        return wide[0]
    best = max(rows, key=known_headings)
    return best if known_headings(best) >= 2 or not wide else wide[0]


class LogbookSheet:
    """A table of catches, of trips, or of anything else that lies beside them."""

    def __init__(self, unread: Unread) -> None:
        self.head = unread.head
        self.header = find_header(unread.head)
        numbers, columns = unread.rest()
        first = int(np.searchsorted(numbers, self.header.number, "right"))
        headed = [
            replace(column, codes=column.codes[first:], heading=as_text(self.header.at(index)))
            for index, column in enumerate(columns)
        ]
        self.table = LongTable([Part(unread.head, numbers[first:])], headed)
        self.table.keep(self._filled_cells() > 0)
        self.roles = Roles(self.table)
        self._fill_merged_numbers()
        self._take_unit_from_title()
        self._is_tidy = False

    @property
    def name(self) -> str:
        """The sheet's own name, or else that of its file without the folders."""
        return self.head.sheet or self.head.label

    def tidy(self) -> None:
        """Drop the rows that are no part of the table, and say so. Only a sheet that is used needs this."""
        if self._is_tidy:
            return
        self._is_tidy = True
        for row in self.head.rows:
            if row.number < self.header.number:
                title = say("Taken as a title, and not used.", Place(self.head.name, row.number))
                self.head.source.account.leave_out(title)
        self._refuse_spilled_rows()
        self._drop_headers_and_totals()
        self._drop_notes()

    @cached_property
    def rejected(self) -> Flags:
        """The forms that a supervisor rejected. The sheet must be tidy."""
        rejected = np.zeros(len(self.table), bool)
        for column in self.table.columns:
            if fold(column.heading).endswith(REVIEWS):
                rejected |= column.by_row(lambda cell: fold(cell) in REJECTED, bool)
        return rejected

    def _fill_merged_numbers(self) -> None:
        """Give a number to all the rows that its merged cell covers, unless it is an amount that would be added up."""
        added_up = [self.roles.at[key] for key in ("weight", "value", "count") if key in self.roles]
        merged = self.head.merged_numbers
        for index in {index for _row, index in merged}.intersection(self.roles.at.values()).difference(added_up):
            is_covered = np.array([(number, index) in merged for number in self.table.numbers.tolist()])
            rows = np.maximum.accumulate(np.where(is_covered, 0, np.arange(len(is_covered))))
            self.table.columns[index] = self.table.columns[index].taken(rows)

    def _take_unit_from_title(self) -> None:
        """Give weights that have no unit the one in a title such as “Landings in pounds”."""
        if "weight" not in self.roles or unit_of_weight(self.roles.column("weight").heading):
            return
        titles = [as_text(row.at(0)) for row in self.head.rows if row.number < self.header.number]
        units = [unit for unit in units_in(" ".join(titles)) if kilograms_in(unit)]
        if units:
            column = self.roles.column("weight")
            self.table.columns[self.roles.at["weight"]] = replace(column, heading=f"{column.heading} ({units[0]})")

    def _refuse_spilled_rows(self) -> None:
        if self.head.delimiter != ",":
            return
        spilled = say("This row has more cells than the header. Is a decimal comma splitting a number?")
        faults = []
        for column in self.table.columns[len(self.header.cells) :]:
            faults += self.table.at(spilled, column.where(bool, ~column.is_empty()))
        if faults:
            raise InputError(*faults)

    def _drop_headers_and_totals(self) -> None:
        """Drop the rows that repeat the header, or that say “total” where a name or a date should be."""
        table = self.table
        label_columns = [self.roles.at[key] for key in LABELS if key in self.roles] or [0]
        first = label_columns[0]
        heading = self.header.at(first)
        if heading != "":
            table.keep(~table.columns[first].by_row(lambda cell: cell == heading, bool))

        # The word may also stand under the rows' numbers.
        totals = table.columns[0].where(is_total, among=table.columns[first].is_empty())
        for index in label_columns:
            totals = totals | table.columns[index].by_row(is_total, bool)
        table.leave_out(totals, TOTAL)

    def _drop_notes(self) -> None:
        """Drop the rows with one cell only, unless that is a weight."""
        if len(self.header.cells) <= 2:
            return
        is_note = self._filled_cells() == 1
        if "weight" in self.roles:
            is_note &= ~self.roles.column("weight").where(evidence.text_of, among=is_note)
        self.table.leave_out(is_note, say("Taken as a note, and not used."))

    def _filled_cells(self) -> Ints:
        """Count each row's cells that are not empty."""
        return np.sum([~column.is_empty() for column in self.table.columns], axis=0, dtype=np.int16)
