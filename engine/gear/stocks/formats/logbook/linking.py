"""How the sheets of a logbook hang together: catches on trips, or the nested repeats of a form on each other."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import InputError, say
from baraza.engine.gear.stocks.formats.logbook import evidence
from baraza.engine.gear.stocks.formats.logbook.columns import FIELDS, IDS, ROW_NUMBERS, TRIP, heading_words
from baraza.engine.gear.stocks.formats.logbook.long_table import Cells, LongTable, Part, end_to_end
from baraza.engine.gear.stocks.formats.logbook.roles import column_headed
from baraza.engine.gear.stocks.formats.logbook.sheet import LogbookSheet
from baraza.engine.gear.stocks.formats.logbook.vocabulary import word_set
from baraza.engine.gear.stocks.formats.logbook.weighing import skip_or_ask
from baraza.engine.names import as_text, fold
from baraza.engine.values import Ints

FORM_KEYS = (("_parent_index", "_index"), ("PARENT_KEY", "KEY"))  # of a repeat and of its form: KoboToolbox, ODK
FORM_FIELDS = word_set("parentindex index parenttablename parentkey key")
OF_A_TRIP = ("gear", "date", "year", "boat", "crew", "hours")
OF_A_CATCH = ("weight", "value", "price", "length", "count")


class Link(NamedTuple):
    """The sheet that another hangs on, and the two columns whose cells join them."""

    parent: LogbookSheet
    child_key: int
    parent_key: int
    is_form: bool


Links = dict[LogbookSheet, Link]


def find_links(sheets: Sequence[LogbookSheet]) -> Links:
    """Find the sheet that each hangs on, if any. Of several, it is the one with most of its keys, or the nearest."""
    links: Links = {}
    for child in sheets:
        possible = [link for parent in sheets if child not in chain_of(parent, links) for link in _links(child, parent)]
        if possible:
            links[child] = max(possible, key=lambda link: _fit(child, link))
    return links


def chain_of(sheet: LogbookSheet, links: Links) -> list[LogbookSheet]:
    """Return the sheets that this one hangs on, from the top down, and then itself."""
    if sheet not in links:
        return [sheet]
    return [*chain_of(links[sheet].parent, links), sheet]


def _links(child: LogbookSheet, parent: LogbookSheet) -> Iterator[Link]:
    """Yield each pair of columns by which the rows of `child` could hang on those of `parent`."""
    for child_heading, parent_heading in FORM_KEYS:
        if child_heading in child.table.headings:
            if parent_heading in parent.table.headings and _may_be_named_parent(child, parent):
                keys = child.table.headings.index(child_heading), parent.table.headings.index(parent_heading)
                yield Link(parent, *keys, is_form=True)
            return
    is_a_repeat = any(heading in parent.table.headings for heading, _key in FORM_KEYS)
    if is_a_repeat or not _describes_trips_of(child, parent):
        return
    for child_key, parent_key in _shared_keys(child, parent):
        link = Link(parent, child_key, parent_key, is_form=False)
        if _share_distinct(parent.table.columns[parent_key]) <= evidence.MOST or _dates_differ(child, link):
            continue
        both_number_trips = (child_key, parent_key) == (child.roles.at.get("trip"), parent.roles.at.get("trip"))
        is_unique = _share_distinct(parent.table.columns[parent_key]) > evidence.NEARLY_ALL
        if both_number_trips or (is_unique and _share_found(child, link) > evidence.NEARLY_ALL):
            yield link


def _dates_differ(child: LogbookSheet, link: Link) -> bool:
    """Tell whether two sheets with weights only happen to number their trips alike, as two villages may."""
    parent = link.parent.roles
    if "date" not in child.roles or "date" not in parent or "weight" not in parent:
        return False
    dates_above = parent.column("date").taken(_parent_rows(child, link)).by_row(evidence.text_of)
    return bool(np.mean(dates_above == child.roles.column("date").by_row(evidence.text_of)) < evidence.MOST)


def _may_be_named_parent(child: LogbookSheet, parent: LogbookSheet) -> bool:
    """Tell whether a sheet can be the one that a KoboToolbox repeat names. A workbook's repeats stay inside it."""
    index = column_headed(child.table, "_parent_table_name")
    if child.head.sheet and child.head.source.name != parent.head.source.name:
        return False
    is_top = not {"_parent_index", "PARENT_KEY"}.intersection(parent.table.headings)
    if index is None:
        return is_top or "PARENT_KEY" in child.table.headings
    names = [fold(name) for name in child.table.columns[index].sample]
    return is_top or any(name[:20] in fold(parent.name) for name in names)


def _describes_trips_of(child: LogbookSheet, parent: LogbookSheet) -> bool:
    """Tell whether one sheet could hold the trips of another, and is no second sheet of the same kind."""
    if parent.roles.has_any("species", "local_name") and "weight" in parent.roles:
        return False
    has_more = any(key in parent.roles and key not in child.roles for key in OF_A_TRIP)
    lacks_catches = "weight" not in parent.roles and "weight" in child.roles and parent.roles.has_any(*OF_A_TRIP)
    if "weight" in parent.roles and not child.roles.has_any("species", "local_name", "length"):
        return False
    return has_more or lacks_catches


def _shared_keys(child: LogbookSheet, parent: LogbookSheet) -> Iterator[tuple[int, int]]:
    """Yield the pairs of columns that could join two sheets: their trips, and those under one heading."""
    if "trip" in child.roles and "trip" in parent.roles:
        yield child.roles.at["trip"], parent.roles.at["trip"]
    if "trip" in child.roles and "id" in map(fold, parent.table.headings):
        yield child.roles.at["trip"], list(map(fold, parent.table.headings)).index("id")
    for index in _possible_keys(child):
        column = child.table.columns[index]
        other = column_headed(parent.table, column.heading)
        numbers_rows = fold(column.heading) in (*FORM_FIELDS, *ROW_NUMBERS)
        if other is not None and other in _possible_keys(parent) and not numbers_rows:
            yield index, other


def _possible_keys(sheet: LogbookSheet) -> list[int]:
    """Return the columns with no role, and that of the boats if it may give each landing a number of its own."""
    has_boats = "boat" in sheet.roles and "id" in heading_words(sheet.roles.column("boat").heading)
    return [*sheet.roles.unused(), sheet.roles.at["boat"]] if has_boats else sheet.roles.unused()


def _share_distinct(column: Cells) -> float:
    return len(np.unique(column.codes)) / max(len(column.codes), 1)


def _share_found(child: LogbookSheet, link: Link) -> float:
    return float(np.mean(_parent_rows(child, link) >= 0)) if len(child.table) else 0.0


def _fit(child: LogbookSheet, link: Link) -> tuple[float, ...]:
    """Return the key by which a sheet's possible links are ranked. The larger, the likelier is the link."""
    heading = child.table.headings[link.child_key]
    named = column_headed(child.table, "_parent_table_name")
    is_named = named is not None and any(
        fold(name)[:31] == fold(link.parent.name)[:31] for name in child.table.columns[named].sample
    )
    is_a_number = TRIP.hint(heading) is not None or not word_set(IDS).isdisjoint(heading_words(heading))
    repeats = _share_distinct(child.table.columns[link.child_key]) < 1
    nearness = SequenceMatcher(None, child.head.name, link.parent.head.name).ratio()
    numbers_trips = link.child_key == child.roles.at.get("trip")
    return is_named, numbers_trips, round(_share_found(child, link), 1), repeats, is_a_number, nearness


def _parent_rows(child: LogbookSheet, link: Link) -> Ints:
    """Return for each row of a sheet the first row of its parent with its key, or −1."""
    parent_keys = pd.Series(link.parent.table.columns[link.parent_key].by_row(evidence.text_of), dtype=object)
    first_rows = parent_keys[parent_keys != ""].drop_duplicates()
    column = child.table.columns[link.child_key]
    found = pd.Index(first_rows, dtype=object).get_indexer(pd.Index(column.by_distinct(evidence.text_of), dtype=object))
    return np.append(first_rows.index.to_numpy(), -1)[found][column.codes]


def joined(leaf: LogbookSheet, links: Links, twins: Sequence[LogbookSheet], skips: bool) -> LongTable:
    """Return a sheet's rows with the columns of all that it hangs on, and without the forms that were rejected.

    A trip with no row in the sheet is a row too, unless one of its `twins`, which hang on the same trips, has it.
    `skips` says whether rows that belong to no trip may be left out.
    """
    chain = chain_of(leaf, links)
    for sheet in (*chain, *twins):
        sheet.tidy()
    rows_by_sheet = [np.arange(len(chain[0].table))]
    for child in chain[1:]:
        rows_by_sheet = _with_child(rows_by_sheet, child, links[child], twins if child is leaf else (), skips)

    parts = []
    columns: list[Cells] = []
    is_rejected = np.zeros(len(rows_by_sheet[0]), bool)
    for part, (sheet, rows) in enumerate(zip(chain, rows_by_sheet, strict=True)):
        parts.append(Part(sheet.head, np.append(sheet.table.numbers, 0)[rows]))
        own_key = links[sheet].child_key if sheet in links else None
        for index, column in enumerate(sheet.table.columns):
            if index != own_key and not (len(chain) > 1 and fold(column.heading) in FORM_FIELDS):
                _add_column(columns, replace(column.taken(rows) if len(chain) > 1 else column, part=part), chain)
        rejected_here = np.append(sheet.rejected, False)[rows]
        if (rejected_here & ~is_rejected).any():
            _note_rejected(sheet)
        is_rejected |= rejected_here
    table = LongTable(parts, columns)
    table.keep(~is_rejected)
    if not len(table):
        raise InputError(say("There are no rows under the header.", table.place()))
    return table


def _note_rejected(sheet: LogbookSheet) -> None:
    reason = say("A form that is marked as rejected or not approved is left out.", sheet.table.place(sheet.rejected))
    sheet.head.source.account.leave_out(reason)


def _with_child(
    rows_by_sheet: list[Ints], child: LogbookSheet, link: Link, twins: Sequence[LogbookSheet], skips: bool
) -> list[Ints]:
    """Extend a join by one sheet. Each array gives, for every row of the join, its row in one sheet, or −1."""
    parent = link.parent.table
    keys = pd.Series(parent.columns[link.parent_key].by_row(evidence.text_of), dtype=object)
    is_repeat = (keys.duplicated() | (keys == "")).to_numpy()
    parent.notice(say("This repeats an earlier trip's number, and is not used."), is_repeat)

    parent_of_child = _parent_rows(child, link)
    skip_or_ask(child.table, child.table.at(say("The table of trips has no such trip."), parent_of_child < 0), skips)
    parent_rows = rows_by_sheet[-1]
    position_of_parent = np.full(len(parent) + 1, -1)
    position_of_parent[parent_rows[parent_rows >= 0]] = np.flatnonzero(parent_rows >= 0)
    child_rows = np.flatnonzero(position_of_parent[parent_of_child] >= 0)

    has_rows = np.append(is_repeat, False)
    for sheet in (child, *twins):
        found = _parent_rows(sheet, link)
        has_rows[found[found >= 0]] = True
    adds_empty_trips = not twins or twins[0] is child
    childless = np.flatnonzero(~has_rows[parent_rows] & adds_empty_trips)
    positions = np.concatenate([position_of_parent[parent_of_child[child_rows]], childless])
    return [*(rows[positions] for rows in rows_by_sheet), np.concatenate([child_rows, np.full(len(childless), -1)])]


def _add_column(columns: list[Cells], new: Cells, chain: Sequence[LogbookSheet]) -> None:
    """Add a column to a join. If a sheet above has its heading, that only fills its gaps, unless both are amounts."""
    for index, above in enumerate(columns):
        if above.part == new.part or not new.heading or fold(above.heading) != fold(new.heading):
            continue
        if any(FIELDS[key].hint(as_text(new.heading)) is not None for key in OF_A_CATCH):
            columns[index] = replace(above, heading=f"{above.heading} [{chain[above.part].name}]")
            break
        row_count = len(new.codes)
        columns[index] = end_to_end([above, new]).taken(np.arange(row_count) + np.where(new.is_empty(), 0, row_count))
        return
    columns.append(new)
