"""Open a logbook as it was kept: one table, a sheet for each month, or a table of trips with one of their catches."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, Place, listed, say
from baraza.engine.files import FileLike, Source
from baraza.engine.files.bundles import gather, members
from baraza.engine.files.columns import Header, find_header, headings_of, missing_columns, pointed_at
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.files.sheets import Grid
from baraza.engine.gear.stocks.formats.logbook.columns import COLUMNS, GEAR, LINKS, WEIGHT, unit_of_weight
from baraza.engine.gear.stocks.formats.logbook.long_table import LongTable, Unread, sheets_in
from baraza.engine.gear.stocks.formats.logbook.sheet import LogbookSheet
from baraza.engine.gear.stocks.formats.logbook.sums import NAMED, Rows, keys_of
from baraza.engine.gear.stocks.formats.logbook.totals import value_repeats
from baraza.engine.gear.stocks.inputs import UNNAMED, Decisions
from baraza.engine.names import as_text
from baraza.engine.values import Flags, Ints

ROLE = Role("logbook", say("Logbook"))
TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")
TRIP_KEYS = ("gear", "date", "trip", "boat", "crew", "hours")  # the columns that describe a whole trip


class _Candidate(NamedTuple):
    """A sheet that may be part of the logbook, with its likeliest header."""

    unread: Unread
    header: Header

    def has_any(self, *keys: str) -> bool:
        return any(key in self.header.positions for key in keys)


def read_rows(files: FileLike | Sequence[FileLike], earlier: Decisions | None = None) -> Rows:
    """Read the rows of a logbook from all of its files and sheets.

    The columns and the decimal mark of the `earlier` decisions hold, unless the files are told otherwise.
    """
    earlier = earlier or Decisions()
    candidates = _open_sheets(files, earlier)
    catch_tables = _tables_of_catches(candidates)
    trip_sheets = []
    for candidate in candidates:
        holds_catches = any(candidate is other for other in catch_tables)
        if candidate.has_any(*TRIP_KEYS) and not holds_catches:
            trip_sheets.append(LogbookSheet(candidate.unread, candidate.header, earlier.unit))

    frames: list[pd.DataFrame] = []
    used_sheets: list[LogbookSheet] = []
    for candidate in catch_tables:
        sheet = LogbookSheet(candidate.unread, candidate.header, earlier.unit)
        rows, trip_sheet = _with_trip_columns(sheet, trip_sheets)
        if GEAR.key not in rows:
            continue
        if "species" not in rows and "local_name" in rows:
            rows["species"] = rows["local_name"]
        rows["trip"] = _number_trips(rows, sheet.table)
        file_name = pd.Categorical.from_codes(np.zeros(len(rows), int), [sheet.table.head.name])
        frames.append(rows.assign(file=file_name))
        used_sheets.append(sheet)
        if trip_sheet:
            used_sheets.append(trip_sheet)
    if not frames:
        raise _no_logbook(catch_tables or candidates, candidates)

    source = used_sheets[0].table.source
    rows = _stacked(frames)
    if len(frames) > 1 and "date" in rows:
        rows = _without_overlap(rows, source)
    if "value" in rows and value_repeats(rows):
        source.notice(say("The value repeats on the rows of a trip, so it is taken as the trip's, and counts once."))
    headings = _headings_used(used_sheets)
    _record_use(used_sheets, headings, len(rows))
    unit = unit_of_weight(headings[WEIGHT.key]) or "kg"
    return Rows(rows, unit, earlier.replace(columns=source.columns, decimal=source.decimal))


def _open_sheets(files: FileLike | Sequence[FileLike], earlier: Decisions) -> list[_Candidate]:
    """Open the sheets that the user pointed out, or else all of them."""
    candidates: list[_Candidate] = []
    for bundle in gather(files, TABLES):
        for file in members(bundle, TABLES):
            if file.bundled and not file.data:
                continue
            source = replace(file, columns={**earlier.columns, **file.columns}, decimal=file.decimal or earlier.decimal)
            source.account.wanted.update(column.key for column in COLUMNS)
            candidates += [_Candidate(unread, _find_header(unread.head)) for unread in sheets_in(source)]
    if not candidates:
        raise InputError(say("There is no table here."))
    pointed_out = [candidate for candidate in candidates if candidate.unread.head.pointed_as() in ("", ROLE.key)]
    return pointed_out or candidates


def _find_header(head: Grid) -> Header:
    """Find the header. It is most often the first row, which spares a look at the others."""
    first = find_header(replace(head, rows=head.rows[:1]), COLUMNS)
    return find_header(head, COLUMNS) if first.lacks(COLUMNS) else replace(first, grid=head)


def _tables_of_catches(candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """Pick the sheets with weights. Those with species come first, since a table of trips may give their totals."""
    with_weights = [candidate for candidate in candidates if candidate.has_any(WEIGHT.key)]
    with_species = [candidate for candidate in with_weights if candidate.has_any("species", "local_name")]
    return with_species or with_weights


def _no_logbook(likeliest: Sequence[_Candidate], candidates: Sequence[_Candidate]) -> InputError:
    """Say which columns the nearest sheet lacks, and offer the headings of all sheets to choose from."""
    nearest = max(likeliest, key=lambda candidate: len(candidate.header.positions)).header
    error = missing_columns(nearest.grid, nearest.row, nearest.lacks(COLUMNS))
    error.headers = _all_headings([candidate.header for candidate in candidates])
    return error


def _all_headings(headers: Sequence[Header]) -> list[str]:
    headings: list[str] = []
    for header in headers:
        headings += headings_of(header.row)
    return list(dict.fromkeys(headings))


def _with_trip_columns(
    catches: LogbookSheet, trip_sheets: Sequence[LogbookSheet]
) -> tuple[pd.DataFrame, LogbookSheet | None]:
    """Read a sheet of catches, joined to its sheet of trips if it has one. Return that sheet too."""
    for (catch_column, trip_column), trips in product(LINKS, trip_sheets):
        catch_ids = catches.link(catch_column)
        if catch_ids is None:
            continue
        trip_ids = trips.link(trip_column)
        if trip_ids is not None:
            return _joined(catches, catch_ids, trips, trip_ids), trips
    return catches.frame(), None


def _joined(
    catches: LogbookSheet, catch_ids: pd.Categorical, trips: LogbookSheet, trip_ids: pd.Categorical
) -> pd.DataFrame:
    """Give each catch its trip's columns. A trip without a catch is a row too. The ids name each row's trip."""
    rows = catches.frame()
    trip_rows = trips.frame()
    is_first = ~pd.Series(trip_ids).duplicated().to_numpy() & ~pd.isna(trip_ids)
    trips.table.notice(say("This repeats an earlier trip's number, and is not used."), ~is_first)
    trip_rows = trip_rows[is_first].drop(columns=["row", "copy", "trip"], errors="ignore").reset_index(drop=True)

    known_ids = pd.Index(np.asarray(trip_ids, object)[is_first])
    trip_of_catch = known_ids.get_indexer(np.asarray(catch_ids, object))
    has_no_trip = trip_of_catch < 0
    if has_no_trip.any():
        raise InputError(*catches.table.at(say("The table of trips has no such trip."), has_no_trip))

    empty_trips = np.setdiff1d(np.arange(len(trip_rows)), trip_of_catch)
    trip_of_row = np.concatenate([trip_of_catch, empty_trips])
    rows = rows.reindex(range(len(trip_of_row))).fillna({"row": 0, "copy": False})
    rows["own_value"] = "value" in rows  # in a table of catches it is never the trip's
    trip_columns = {key: trip_rows[key].array.take(trip_of_row) for key in trip_rows if key not in rows}
    return rows.assign(**trip_columns, trip=trip_of_row).astype({"row": int, "copy": bool})


def _codes(column: pd.Series) -> Ints:
    """Number the values of a column from 1 up, with 0 for a missing one. Trips and days are whole numbers already."""
    if column.name in ("trip", "date"):
        return np.nan_to_num(column.to_numpy(float) + 1).astype(int)
    codes, _ = pd.factorize(column)
    return codes + 1


def _same_in(rows: pd.DataFrame, keys: Sequence[str]) -> Ints:
    """Give one number to the rows that agree in those of these columns that exist."""
    return keys_of(_codes(rows[key]) for key in keys if key in rows)


def _number_trips(rows: pd.DataFrame, table: LongTable) -> Ints:
    """Return the number of each row's trip. What a row leaves to the rows above is filled into `rows`."""
    continues_trip = _fill_from_trip_above(rows, table)
    if "trip" in rows and rows["trip"].notna().any():
        for key in ("date", "gear"):
            if key in rows and rows[key].isna().any():
                rows[key] = rows[key].fillna(rows.groupby("trip")[key].ffill())
        numbered = _same_in(rows, ["trip", "date"])
        if not rows["trip"].hasnans:
            return numbered
        guessed = len(rows) + _same_in(rows, TRIP_KEYS)
        return np.where(rows["trip"].notna(), numbered, guessed)
    if "date" in rows and ("boat" in rows or "species" in rows):
        guess = say("No column numbers the trips, so rows with the same date, gear, boat, crew and hours are one trip.")
        table.source.notice(replace(guess, place=table.place()))
        return _same_in(rows, TRIP_KEYS)
    table.source.notice(say("No column numbers the trips, so each row is one.", table.place()))
    return np.cumsum(~continues_trip)


def _fill_from_trip_above(rows: pd.DataFrame, table: LongTable) -> Flags:
    """Let rows that name none of a trip's own columns go on with the trip above. Return which they are."""
    keys = [key for key in TRIP_KEYS if key in rows]
    positions = np.arange(len(rows))
    continues_trip = rows[keys].isna().all(axis=1).to_numpy() & (positions > 0)
    if continues_trip.any():
        table.notice(say("Taken as part of the trip above."), continues_trip[: len(table.numbers)])
        row_above = np.maximum.accumulate(np.where(continues_trip, 0, positions))
        rows[keys] = rows[keys].iloc[row_above].reset_index(drop=True)
        rows["copy"] = rows["copy"] & ~continues_trip
    return continues_trip


def _stacked(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Put the sheets' rows together, with their trips kept apart. A missing gear or species is called `UNNAMED`."""
    numbered = [
        frame.assign(sheet=sheet, trip=frame["trip"] * len(frames) + sheet) for sheet, frame in enumerate(frames)
    ]
    rows = pd.concat(numbered, ignore_index=True)
    limits.require_count(len(rows), "logbook rows")
    for key in NAMED:
        names = rows[key].astype("category") if key in rows else pd.Series(np.nan, rows.index, "category")
        if key in ("gear", "species"):
            categories = list(dict.fromkeys([*names.cat.categories, UNNAMED]))
            names = names.cat.set_categories(categories).fillna(UNNAMED)
        rows[key] = names
    return rows


def _without_overlap(rows: pd.DataFrame, source: Source) -> pd.DataFrame:
    """Drop the catches that an earlier sheet has: last year's file may be opened beside one that holds it too."""
    same_catch = _same_in(rows, ["date", "gear", "species", "weight"])
    first_sheet = rows["sheet"].groupby(same_catch).transform("min")
    is_repeat = (rows["sheet"] > first_sheet) & rows["date"].notna()
    for name, count in rows["file"][is_repeat].astype(object).value_counts().items():
        reason = say(
            "{count} rows have the date, gear, species and weight of one in an earlier table, and count once.",
            Place(name),
            count=count,
        )
        source.account.leave_out(reason)
    return rows[~is_repeat].reset_index(drop=True)


def _headings_used(sheets: Sequence[LogbookSheet]) -> dict[str, str]:
    """Return the heading of each of the logbook's columns, in the first sheet that has it."""
    headings = {}
    for sheet in reversed(sheets):
        for key in sheet.positions:
            headings[key] = as_text(sheet.heading(key))
    return headings


def _record_use(sheets: Sequence[LogbookSheet], headings: dict[str, str], row_count: int) -> None:
    """Enter the sheets in the record of the reading as one table, so that their columns can be pointed out together."""
    for sheet in sheets:
        grid = sheet.table.head
        grid.source.account.settle(grid.name)
        for key, heading in grid.source.columns.items():
            if pointed_at(grid, sheet.header.row, key) is not None:
                grid.source.account.heeded.add((key, heading))
    first = sheets[0].table
    all_headings = _all_headings([sheet.header for sheet in sheets])
    unused = [heading for heading in all_headings if heading not in headings.values()]
    if unused:
        first.source.account.leave_out(say("Columns not used: {names}.", first.place(), names=listed(unused)))
    names = listed(sheet.table.head.name for sheet in sheets)
    first.source.account.use(Use(names, ROLE, row_count, headings, (), all_headings))
