"""Open a logbook as it was kept: one table, a sheet for each month, or a table of trips with one of their catches."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, Place, listed, say
from baraza.engine.files import FileLike, Source
from baraza.engine.files.bundles import gather, members
from baraza.engine.files.cells import Cell, is_missing, is_total
from baraza.engine.files.columns import (
    Column,
    Header,
    find_header,
    headings_of,
    missing_columns,
    pointed_at,
    require_unrivalled,
)
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.files.sheets import Grid
from baraza.engine.files.table import TOTAL
from baraza.engine.files.units import HOURS, KILOGRAMS, spelling
from baraza.engine.gear.stocks.formats.logbook import columns as headings
from baraza.engine.gear.stocks.formats.logbook.columns import COLUMNS, GEAR, LINKS, WEIGHT
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells, LongTable, Unread, sheets_in
from baraza.engine.gear.stocks.formats.logbook.sums import NAMED, Rows, keys_of, value_repeats
from baraza.engine.gear.stocks.inputs import UNNAMED, Decisions
from baraza.engine.names import as_text, fold
from baraza.engine.values import Floats, Ints

ROLE = Role("logbook", say("Logbook"))
TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
OF_A_TRIP = ("gear", "date", "trip", "boat", "crew", "hours")
ROW_NUMBERS = ("", "n", "no", "row", "index", "key")  # they differ even where a row was entered twice
LONGEST_TRIP = 31 * 24  # hours
RISES_WITH = 0.7  # a correlation
TELEPHONE = re.compile(r"(\d[ ()-]{0,2}){8}")


def _text(cell: Cell) -> str:
    return "" if is_missing(cell) else re.sub(r"^(\d+)[.,]0$", r"\1", as_text(cell))


def _name(cell: Cell) -> str:
    """A telephone number that slipped into the column is none."""
    return "" if TELEPHONE.search(text := _text(cell)[: limits.NAME_LENGTH]) else text


def _as_names(column: Cells, read: Any = _name) -> pd.Categorical:
    """NaN is missing."""
    codes, names = pd.factorize(column.each(lambda cell: read(cell) or None))
    return pd.Categorical.from_codes(codes[column.codes], pd.Index(names, dtype=object))


class _Sheet:
    """One table, as a frame of those of our columns that it has."""

    def __init__(self, unread: Unread, header: Header, unit: str | None) -> None:
        require_unrivalled(header, COLUMNS)
        self.header, self.positions, self.told_unit = header, header.positions, unit
        self.table = table = LongTable(unread.head, header.row, *unread.rest())
        for row in (row for row in unread.head.rows if row.number < header.row.number):
            table.source.account.leave_out(
                say("Taken as a title, and not used.", replace(table.place(), row=row.number))
            )
        self._drop_strays()

    def heading(self, key: str) -> Cell:
        return self.header.row.at(self.positions[key])

    def _drop_strays(self) -> None:
        table, width = self.table, len(self.header.row.cells)

        for column in table.columns[width:] if table.head.delimiter == "," else ():
            spilled = say("This row has more cells than the header. Is a decimal comma splitting a number?")
            table.faults += table.at(spilled, column.where(bool, ~column.is_empty()))
        marks = [index for key, index in self.positions.items() if key in (*NAMED, "date")] or [0]
        table.keep(~table.columns[marks[0]].by_row(lambda cell: cell == self.header.row.at(marks[0]), bool))
        under_numbers = table.columns[0].where(is_total, table.columns[marks[0]].is_empty())
        table.leave_out(
            np.any([under_numbers, *(table.columns[x].by_row(is_total, bool) for x in marks)], axis=0), TOTAL
        )
        table.keep(self._filled() > 0)
        lone = (self._filled() == 1) & (width > 2)
        if "weight" in self.positions:
            lone &= ~table.columns[self.positions["weight"]].where(_text, lone)
        table.leave_out(lone, say("Taken as a note, and not used."))

    def _filled(self) -> Ints:
        return np.sum([~column.is_empty() for column in self.table.columns], axis=0, dtype=np.int16)

    def link(self, column: Column) -> pd.Categorical | None:
        index = find_header(replace(self.table.head, rows=[self.header.row]), [column]).positions.get(column.key)
        return None if index is None else _as_names(self.table.columns[index], _text)

    def _dates(self, index: int) -> np.ndarray:
        column = self.table.columns[index]
        days, is_guess = headings.days_of(cells := column.each(lambda cell: cell).tolist())
        unread = (np.isnan(days) & [not is_missing(cell) for cell in cells])[column.codes]
        self.table.notice(say("This is no date, so the row counts without one."), unread, index)
        if is_guess:
            self.table.source.notice(say("The dates are taken as day, month and year.", self.table.place(None, index)))
        return days[column.codes]

    def _amounts(self, key: str, index: int) -> np.ndarray:
        table, heading = self.table, self.heading(key)
        values, place = (
            table.amounts(index, key == "weight", headings.clock if key == "hours" else lambda cell: None),
            table.place(None, index),
        )
        if key == "hours":
            unit = spelling(
                next(x for x in COLUMNS if x.key == key).split(heading)[1] or re.split("[ _]", as_text(heading))[-1]
            )
            values *= {**HOURS.factors, "days": 24, "dias": 24, "siku": 24}.get(unit, 1)
            table.notice(
                say("A trip of over a month is taken as a slip, and as one day."), values > LONGEST_TRIP, index
            )
            return np.where(values > LONGEST_TRIP, np.nan, values)
        if key == "price":
            return values / (headings.kilograms_priced(heading) or 1)
        if key == "weight":
            if not (unit := headings.unit_of_weight(heading) or "") and not self.told_unit:
                table.source.notice(
                    say("The heading gives no unit that Baraza knows, so the weights are taken as kg.", place)
                )
            table.notice(say("There is no weight, so the row adds nothing to the catch."), np.isnan(values), index)
            return values * KILOGRAMS.factors[unit or "kg"]
        return values

    def _is_takings(self, price: Floats, weight: Floats | None) -> bool:
        """A column called price that names no unit may hold what the whole catch fetched."""
        if headings.kilograms_priced(self.heading("price")):
            return False
        both = pd.DataFrame({"price": price, "weight": weight}, dtype=float).query("price > 0 and weight > 0")
        rises = both.nunique().min() > 2 and np.log(both).corr().iloc[0, 1] > RISES_WITH
        said = say("This rises with the weight, so it is taken as what the whole catch fetched.")
        said = said if rises else say("The prices are taken as those of a kg.")
        self.table.source.notice(replace(said, place=self.table.place(None, self.positions["price"])))
        return bool(rises)

    def frame(self) -> pd.DataFrame:
        table, found = self.table, dict[str, Any]()
        for key, index in self.positions.items():
            if key in NAMED:
                found[key] = _as_names(table.columns[index])
            elif key in ("trip", "boat"):  # only told apart
                column = table.columns[index]
                missing = [column.distinct.index(cell) for cell in ("", "NA") if cell in column.distinct]
                found[key] = np.where(np.isin(column.codes, missing), np.nan, column.codes)
            else:
                found[key] = self._dates(index) if key == "date" else self._amounts(key, index)
        if not len(table.numbers):
            table.faults.append(say("There are no rows under the header.", table.place()))
        if table.faults:
            raise InputError(*table.faults)
        if "price" in found and "value" not in found and self._is_takings(found["price"], found.get("weight")):
            found["value"] = found.pop("price")
        own = [x.codes for k, x in enumerate(table.columns) if fold(self.header.row.at(k)) not in ROW_NUMBERS]
        return pd.DataFrame(found | {"row": table.numbers, "copy": pd.Series(keys_of(own)).duplicated().to_numpy()})


def _joined(catches: _Sheet, trips: Sequence[_Sheet]) -> tuple[pd.DataFrame, _Sheet] | None:
    """Each catch with its trip's columns. A trip without a catch is a row too."""
    for sheet, (child, parent) in ((sheet, link) for link in LINKS for sheet in trips):
        if (own := catches.link(child)) is None or (theirs := sheet.link(parent)) is None:
            continue
        rows, of_trips = catches.frame(), sheet.frame()
        distinct = ~pd.Series(theirs).duplicated().to_numpy() & ~pd.isna(theirs)
        sheet.table.notice(say("This repeats an earlier trip's number, and is not used."), ~distinct)
        of_trips = of_trips[distinct].drop(columns=["row", "copy", "trip"], errors="ignore").reset_index(drop=True)
        at = pd.Index(np.asarray(theirs, object)[distinct]).get_indexer(np.asarray(own, object))
        if (at < 0).any():
            raise InputError(*catches.table.at(say("The table of trips has no such trip."), at < 0))
        empty = np.setdiff1d(np.arange(len(of_trips)), at)
        rows, at = rows.reindex(range(len(at) + len(empty))).fillna({"row": 0, "copy": False}), np.r_[at, empty]
        rows["own_value"] = "value" in rows  # in a table of catches it is never the trip's
        taken = {key: of_trips[key].array.take(at) for key in of_trips if key not in rows}
        return rows.assign(**taken, trip=at).astype({"row": int, "copy": bool}), sheet
    return None


def _codes(column: pd.Series) -> Ints:
    """From 0 up. Trips and days are whole numbers already."""
    return (
        np.nan_to_num(column.to_numpy(float) + 1).astype(int)
        if column.name in ("trip", "date")
        else pd.factorize(column)[0] + 1
    )


def _trips(rows: pd.DataFrame, table: LongTable) -> Ints:
    """A number for each trip. Rows that name none of a trip's own columns go on with the trip above."""
    own = [key for key in OF_A_TRIP if key in rows]
    goes_on = rows[own].isna().all(axis=1).to_numpy() & (np.arange(len(rows)) > 0)
    if goes_on.any():
        table.notice(say("Taken as part of the trip above."), goes_on[: len(table.numbers)])
        above = np.maximum.accumulate(np.where(goes_on, 0, np.arange(len(rows))))
        rows[own], rows["copy"] = rows[own].iloc[above].reset_index(drop=True), rows["copy"] & ~goes_on

    def by(*keys: str) -> Ints:
        return keys_of([_codes(rows[key]) for key in keys if key in rows])

    if "trip" in rows and rows["trip"].notna().any():
        for key in (key for key in ("date", "gear") if key in rows and rows[key].isna().any()):
            rows[key] = rows[key].fillna(rows.groupby("trip")[key].ffill())
        return np.where(rows["trip"].notna(), by("trip", "date"), len(rows) + by(*own) if rows["trip"].hasnans else 0)
    if "date" in rows and ("boat" in rows or "species" in rows):
        guess = say("No column numbers the trips, so rows with the same date, gear, boat, crew and hours are one trip.")
        table.source.notice(replace(guess, place=table.place()))
        return by(*own)
    table.source.notice(say("No column numbers the trips, so each row is one.", table.place()))
    return np.cumsum(~goes_on)


def _account(sheets: Sequence[_Sheet], rows: int) -> dict[str, str]:
    """As one table, so that its columns can be pointed out together."""
    columns = {key: as_text(sheet.heading(key)) for sheet in reversed(sheets) for key in sheet.positions}
    every = list(dict.fromkeys(name for sheet in sheets for name in headings_of(sheet.header.row)))
    for sheet in sheets:
        grid, account = sheet.table.head, sheet.table.source.account
        account.settle(grid.name)
        account.heeded |= {
            x for x in grid.source.columns.items() if pointed_at(grid, sheet.header.row, x[0]) is not None
        }
    first = sheets[0].table
    if unused := [name for name in every if name not in columns.values()]:
        first.source.account.leave_out(say("Columns not used: {names}.", first.place(), names=listed(unused)))
    first.source.account.use(Use(listed(x.table.head.name for x in sheets), ROLE, rows, columns, (), every))
    return columns


def _stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    rows = pd.concat(
        [x.assign(sheet=k, trip=x["trip"] * len(frames) + k) for k, x in enumerate(frames)], ignore_index=True
    )
    limits.require_count(len(rows), "logbook rows")
    for key in NAMED:
        names = rows[key].astype("category") if key in rows else pd.Series(np.nan, rows.index, "category")
        rows[key] = (
            names
            if key == "local_name"
            else names.cat.set_categories([*dict.fromkeys([*names.cat.categories, UNNAMED])]).fillna(UNNAMED)
        )
    return rows


def _without_overlap(rows: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Last year's file may be opened beside one that holds last year too."""
    facts = keys_of(_codes(rows[key]) for key in ("date", "gear", "species", "weight"))
    again = (rows["sheet"] > rows["sheet"].groupby(facts).transform("min")) & rows["date"].notna()
    for name, count in rows["file"][again].astype(object).value_counts().items():
        reason = say(
            "{count} rows have the date, gear, species and weight of one in an earlier table, and count once.",
            Place(name),
            count=count,
        )
        source.account.leave_out(reason)
    return rows[~again].reset_index(drop=True)


def _header(head: Grid) -> Header:
    """Most often the first row, which spares a look at the others."""
    first = find_header(replace(head, rows=head.rows[:1]), COLUMNS)
    return find_header(head, COLUMNS) if first.lacks(COLUMNS) else replace(first, grid=head)


def read_rows(files: FileLike | Sequence[FileLike], earlier: Decisions | None = None) -> Rows:
    """The columns and the decimal mark of the `earlier` decisions hold, unless the files are told otherwise."""
    earlier, found = earlier or Decisions(), list[tuple[Unread, Header]]()
    for file in (
        member
        for source in gather(files, TABLES)
        for member in members(source, TABLES)
        if member.data or not member.bundled
    ):
        source = replace(file, columns={**earlier.columns, **file.columns}, decimal=file.decimal or earlier.decimal)
        source.account.wanted.update(column.key for column in COLUMNS)
        found += [(unread, _header(unread.head)) for unread in sheets_in(source)]
    if not found:
        raise InputError(say("There is no table here."))
    found = [each for each in found if each[0].head.pointed_as() in ("", ROLE.key)] or found
    weighed = [each for each in found if WEIGHT.key in each[1].positions]
    if detailed := [each for each in weighed if "species" in each[1].positions or "local_name" in each[1].positions]:
        weighed = detailed  # a table of trips may give their totals
    trips = [
        _Sheet(*x, earlier.unit)
        for x in found
        if x[1].positions.keys() & OF_A_TRIP and not any(x is each for each in weighed)
    ]
    frames, used = list[pd.DataFrame](), list[_Sheet]()
    for sheet in (_Sheet(*each, earlier.unit) for each in weighed):
        rows, parent = _joined(sheet, trips) or (sheet.frame(), None)
        if GEAR.key in rows:
            if "species" not in rows and "local_name" in rows:
                rows["species"] = rows["local_name"]
            rows["trip"] = _trips(rows, sheet.table)
            frames.append(
                rows.assign(file=pd.Categorical.from_codes(np.zeros(len(rows), int), [sheet.table.head.name]))
            )
            used += [sheet, *([parent] if parent else [])]
    if not frames:
        best = max((header for _, header in weighed or found), key=lambda header: len(header.positions))
        error = missing_columns(best.grid, best.row, best.lacks(COLUMNS))
        error.headers = list(dict.fromkeys(name for _, header in found for name in headings_of(header.row)))
        raise error
    rows, source = _stacked(frames), used[0].table.source
    rows = _without_overlap(rows, source) if len(frames) > 1 and "date" in rows else rows
    if "value" in rows and value_repeats(rows):
        source.notice(say("The value repeats on the rows of a trip, so it is taken as the trip's, and counts once."))
    unit = headings.unit_of_weight(_account(used, len(rows))[WEIGHT.key]) or "kg"
    return Rows(rows, unit, earlier.replace(columns=source.columns, decimal=source.decimal))
