"""Open a logbook as it was kept: one table, a sheet for each month, several villages' files, or a form's export."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say
from baraza.engine.files import FileLike, Source
from baraza.engine.files.bundles import gather, members
from baraza.engine.files.reading_log import Use
from baraza.engine.gear.stocks.formats.logbook import evidence, length_surveys, wide
from baraza.engine.gear.stocks.formats.logbook.choosing import ROLE, catch_sheets, measured_sheets
from baraza.engine.gear.stocks.formats.logbook.columns import FIELDS
from baraza.engine.gear.stocks.formats.logbook.frames import NAMED, frame_of
from baraza.engine.gear.stocks.formats.logbook.linking import Links, chain_of, find_links, joined
from baraza.engine.gear.stocks.formats.logbook.overlap import without_overlap, without_retold
from baraza.engine.gear.stocks.formats.logbook.questions import EACH_ROW, NONE, told_headings
from baraza.engine.gear.stocks.formats.logbook.roles import Roles, column_headed
from baraza.engine.gear.stocks.formats.logbook.sheet import LogbookSheet
from baraza.engine.gear.stocks.formats.logbook.splitting import sheets_in
from baraza.engine.gear.stocks.formats.logbook.sums import Rows
from baraza.engine.gear.stocks.formats.logbook.table_rows import TableRows, Where, read_table
from baraza.engine.gear.stocks.formats.logbook.trips import trip_part
from baraza.engine.gear.stocks.inputs import UNNAMED, Decisions

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods")


def read_rows(files: FileLike | Sequence[FileLike], earlier: Decisions | None = None, where: Where = ()) -> Rows:
    """Read the rows of a logbook from all of its files and sheets.

    The `earlier` decisions hold, unless the files are told otherwise. `where` keeps only the rows with these values in
    these columns. A `QuestionError` or a `WhichTableError` offers the answers with which the reading can go on.
    """
    earlier = earlier or Decisions()
    sheets = _open_sheets(files, earlier)
    links = find_links(sheets)
    surveys = [sheet for sheet in sheets if sheet not in links and length_surveys.is_length_survey(sheet)]
    if len(surveys) == len(sheets):
        raise InputError(replace(length_surveys.NO_LANDINGS, place=surveys[0].table.place()))
    if surveys:
        sheets = [sheet for sheet in sheets if sheet not in surveys]
        links = find_links(sheets)
    chosen = catch_sheets(sheets, links)
    tables: list[TableRows] = []
    used_sheets: list[LogbookSheet] = []
    measured: list[pd.DataFrame] = []
    trips_so_far = 0
    for sheet in chosen:
        twins = [other for other in chosen if sheet in links and other in links and links[other] == links[sheet]]
        table = read_table(joined(sheet, links, twins, earlier.skip_unreadable), earlier, where, len(chosen) == 1)
        used_sheets += chain_of(sheet, links)
        if table is None:
            continue
        table.rows["trip"] += trips_so_far
        trips_so_far = table.rows["trip"].max() + 1
        tables.append(table)
        for other in [] if "length" in table.rows else measured_sheets(sheet, sheets, links):
            measured.append(_measured(table, other, links))
            used_sheets.append(other)
    if not tables:
        raise InputError(say("No row has {values}.", values=listed(f"{name}={value}" for name, value in where)))

    source = tables[0].roles.table.source
    unit = "kg" if any(table.unit is None for table in tables) else tables[0].unit or "kg"
    rows = _stacked(tables)
    if len(tables) > 1:
        rows = without_retold(rows, source)
    if len(tables) > 1 and "date" in rows:
        rows = without_overlap(rows, source)
    if surveys:
        landed = length_surveys.landed_trips(tables, rows["trip"])
        measured += [length_surveys.surveyed_fish(survey, landed, lists_strays=not where) for survey in surveys]
        used_sheets += surveys
    _record_use(tables, used_sheets, _count_file_rows(rows))
    decisions = earlier.replace(columns=source.columns, decimal=source.decimal)
    rows = rows.drop(columns=["trip_label", "boat_label"], errors="ignore")
    return Rows(rows, unit, decisions, pd.concat(measured) if measured else None)


def _count_file_rows(rows: pd.DataFrame) -> int:
    """Count the rows of the files that these came from. One row of a wide table gives several."""
    table_count = rows["table"].max() + 1
    place = rows["row"].to_numpy() * table_count + rows["table"].to_numpy()
    return int(np.count_nonzero(np.bincount(place)))


def _open_sheets(files: FileLike | Sequence[FileLike], earlier: Decisions) -> list[LogbookSheet]:
    """Open every sheet, but those that people said to pass over."""
    unread = []
    for bundle in gather(files, TABLES):
        for file in members(bundle, TABLES):
            if not file.data and (file.bundled or file.suffix not in TABLES):  # empty, or in a folder and no table
                continue
            source = replace(file, columns={**earlier.columns, **file.columns}, decimal=file.decimal or earlier.decimal)
            source.account.wanted.update([*FIELDS, wide.KEY])
            unread += [sheet for sheet in sheets_in(source) if sheet.head.pointed_as() != NONE]
    if not unread:
        raise InputError(say("There is no table here."))
    return [LogbookSheet(sheet) for sheet in unread]


def _measured(catches: TableRows, sheet: LogbookSheet, links: Links) -> pd.DataFrame:
    """Read a sheet of measured fish, with the number of each one's trip among the catches."""
    roles = Roles(joined(sheet, links, (), skips=True))
    fish = frame_of(roles, np.full(len(roles.table), np.nan))
    part = min(trip_part(catches.roles) or 0, len(roles.table.parts) - 1)
    trips = catches.roles.table.parts[part]
    if trips.head is not roles.table.parts[part].head:
        return fish.iloc[:0].reindex(columns=["trip", "species", "length", "count"])
    trip_of_row = catches.rows["trip"].groupby(trips.numbers).first()
    fish["trip"] = trip_of_row.reindex(roles.table.parts[part].numbers).to_numpy()
    return fish.reindex(columns=["trip", "species", "length", "count"]).dropna(subset=["trip", "length"])


def _stacked(tables: Sequence[TableRows]) -> pd.DataFrame:
    """Put the tables' rows together. A missing gear or species is called `UNNAMED`.

    `unit_is_open` marks the weights to which a unit that people give applies: those with none, if there are any.
    """
    has_open_unit = any(table.unit is None for table in tables)
    open_unit = None if has_open_unit else tables[0].unit
    frames = []
    for number, table in enumerate(tables):
        frame = table.rows
        frame["table"] = number
        frame["file"] = pd.Categorical.from_codes(np.zeros(len(frame), int), [table.roles.table.head.name])
        frame["unit_is_open"] = ~frame.pop("has_own_unit") & (table.unit == open_unit)
        for key in ("trip", "boat"):
            if key in table.roles and len(tables) > 1:
                frame[f"{key}_label"] = evidence.names_in(table.roles.column(key), evidence.text_of)
        frames.append(frame)
    rows = pd.concat(frames, ignore_index=True)
    limits.require_count(len(rows), "logbook rows")
    for key in NAMED:
        names = rows[key].astype("category") if key in rows else pd.Series(np.nan, rows.index, "category")
        if key in ("gear", "species"):
            categories = list(dict.fromkeys([*names.cat.categories, UNNAMED]))
            names = names.cat.set_categories(categories).fillna(UNNAMED)
        rows[key] = names
    return rows


def _record_use(tables: Sequence[TableRows], sheets: Sequence[LogbookSheet], row_count: int) -> None:
    """Enter the sheets in the record of the reading as one table, so that their columns can be pointed out together."""
    first = tables[0].roles.table
    account = first.source.account
    names = listed(dict.fromkeys(sheet.head.name for sheet in sheets))
    for sheet in sheets:
        source = sheet.head.source
        source.account.settle(sheet.head.name)
        _heed_columns(sheet, source)
        for pointed, grid_names in list(source.account.pointed.items()):
            if sheet.head.name in grid_names:
                account.pointed.setdefault(pointed, set()).add(names)

    headings: dict[str, str] = {}
    all_headings: dict[str, None] = {}
    unused: dict[str, None] = {}
    for table in tables:
        own = table.roles.table.headings
        all_headings.update(dict.fromkeys(filter(None, own)))
        unused.update(dict.fromkeys(own[index] for index in table.roles.unused() if own[index]))
        for key, index in table.roles.at.items():
            headings.setdefault(key, own[index])
        account.heeded.update((key, first.source.columns[key]) for key in table.roles.told)
    if unused:
        account.leave_out(say("Columns not used: {names}.", first.place(), names=listed(unused)))
    account.use(Use(names, ROLE, row_count, headings, (), list(all_headings)))


def _heed_columns(sheet: LogbookSheet, source: Source) -> None:
    for key, told in source.columns.items():
        for heading in told_headings(sheet.table, key):
            first_heading = heading.partition(wide.THROUGH)[0]
            if heading in (NONE, EACH_ROW) or column_headed(sheet.table, first_heading) is not None:
                source.account.heeded.add((key, told))
