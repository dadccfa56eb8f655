"""Counts of fish as field sheets have them, made into one row for each lake and year."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say, unknown_name
from baraza.engine.files import FileLike
from baraza.engine.files.cells import is_missing, is_number, parse_angle, parse_year
from baraza.engine.files.columns import Column
from baraza.engine.files.sheets import Grid, Row, frame_grid, read_sheets
from baraza.engine.files.table import Table, find_table
from baraza.engine.lakes.editing import from_names, matched, with_counts, with_lakes
from baraza.engine.lakes.formats import visits
from baraza.engine.lakes.formats.count_kinds import ADULTS, kind_of
from baraza.engine.lakes.formats.count_layouts import COUNTS, Layout, layouts_of
from baraza.engine.lakes.formats.lake_tables import use_in
from baraza.engine.lakes.location_checks import misplaced
from baraza.engine.lakes.model import Count, Riverscape
from baraza.engine.names import as_text, fold

Repeated = Literal["sum", "mean", "max"]
SPECIES = Column("species", "especie, especies, spishi")
MEASURES = {"juveniles": "juveniles", ADULTS: "adults", "catch": "catch", "quota": "quota"}
Entry = tuple[str, int | None, str, float | None, Row]  # lake, year, kind, value


class RepeatedCountsError(InputError):
    """A lake has several counts in a year. `choices` has the columns that tell those apart, with their values."""

    choices: Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class FieldSheet:
    counts: tuple[Count, ...]
    uses: Mapping[str, str]  # the lakes' classes, where it gives them

    def added_to(self, riverscape: Riverscape) -> Riverscape:
        """A lake that has no class yet takes the sheet's."""
        uses = {lake: self.uses[name] for name, lake in matched(self.uses, riverscape.names).items()}
        lakes = [
            x.replace(use="" if uses[x.name] == "open" else uses[x.name], protected=uses[x.name] != "open")
            if x.name in uses and not x.use
            else x
            for x in riverscape.lakes
        ]
        return with_counts(with_lakes(riverscape, lakes) if uses else riverscape, self.counts)

    def opened_over(self, riverscape: Riverscape) -> Riverscape:
        """It replaces only the figures that it has, so that a new year or its catch can be added by itself."""
        found = self.added_to(riverscape)
        rows = {(count.lake, count.year): count for count in riverscape.counts}
        for new in found.counts:
            old = rows.get((new.lake, new.year), new)
            rows[new.lake, new.year] = old.replace(**new.model_dump(exclude_none=True))
        return found.replace(counts=list(rows.values()))

    def alone(self, title: str) -> Riverscape:
        """Its lakes, which are taken as guarded unless it says otherwise."""
        return self.added_to(from_names(title, (count.lake for count in self.counts), protected=True))


def read_counts(
    file: FileLike, repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """lake, year, count, with NaN for a missing count. `where` keeps the rows with these values in these columns."""
    return _read(read_sheets(file), False, repeated, where or {})[0][["lake", "year", ADULTS]]


def read_field_sheet(
    file: FileLike, repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> FieldSheet:
    """As `read_counts`, with the juveniles, catches, quotas and classes too."""
    return field_sheet_of(read_sheets(file), repeated, where)


def field_sheet_of(
    grids: Sequence[Grid], repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> FieldSheet:
    frame, uses = _read(grids, True, repeated, where or {})
    return FieldSheet(counts_of(frame.rename(columns=MEASURES)), uses)


def counts_of(frame: pd.DataFrame) -> tuple[Count, ...]:
    limits.require_count(len(frame), "counts")
    return tuple(Count(**row) for row in frame.astype(object).where(frame.notna(), None).to_dict("records"))


def typed_counts(frame: pd.DataFrame, before: Sequence[Count] = ()) -> tuple[Count, ...]:
    """From the table on the page, where a second row for a lake and year is a slip.

    A number of fish is whole, unless it is one that the counts had `before`, such as the mean of a recount.
    """
    if frame.empty:
        return ()
    table, counts = find_table([frame_grid(frame, "counts")], list(map(Column, Count.model_fields)), COUNTS), []
    kept = {measure: {getattr(count, measure) for count in before} for measure in MEASURES.values()}
    for lake, row in zip(table.names("lake", lambda row: table.cell(row, "year")), table.rows, strict=True):
        fish = {measure: _fish(table, row, measure, kept[measure]) for measure in MEASURES.values()}
        with table.building(row):
            counts.append(Count(lake=lake, year=_year(table, row), **fish))
    table.finish()
    return tuple(counts)


def _fish(table: Table, row: Row, column: str | int, allowed: Collection[float | None] = ()) -> float | None:
    """A number of fish. Part of a fish cannot be typed, unless it is one of the `allowed` values.

    A file may hold part of a fish, since analysts bring means of recounts. That is pointed out, and kept.
    """
    value = table.number(row, column)
    if value is None or value in allowed:
        return value
    if math.isclose(value, round(value), rel_tol=0, abs_tol=1e-6):  # a spreadsheet's sums are exact only so far
        return value
    if table.grid.typed:
        fault = say(
            "“{value}” is not a whole number of fish. If you mean thousands, write it without a mark.",
            value=table.text(row, column),
        )
        table.fault(fault, row, column)
        return None
    note = say(
        "This is not a whole number of fish. It is used as a mean. If thousands were meant, write them without a mark.",
        table.place(row, column),
    )
    table.grid.source.account.assumed.append(note)
    return value


def count_table(counts: Sequence[Count]) -> pd.DataFrame:
    frame = pd.DataFrame([count.model_dump() for count in counts], columns=list(Count.model_fields))
    return frame.astype({"lake": "str", "year": "Int64"} | dict.fromkeys(MEASURES.values(), float))


def _read(
    grids: Sequence[Grid], whole: bool, repeated: Repeated | None, where: Mapping[str, str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    frames, uses, spellings = [], dict[str, str](), dict[str, str]()
    for layout in layouts_of(grids, whole):
        _keep(table := layout.table, where)
        table.spellings = spellings
        if not repeated and not visits.may_repeat(table):
            table.drop_repeats()
        entries = _entries(layout, None if repeated or where else _kind_column(table))
        uses |= {table.name(row, "lake"): use for row in table.rows if "use" in table and (use := use_in(table, row))}
        _notice_places(table)
        frames.append(_yearly(table, entries, repeated))
    frame = pd.concat(frames, ignore_index=True)
    limits.require_count(frame["lake"].nunique(), "lakes", table.place())
    return frame, uses


def _yearly(table: Table, entries: Sequence[Entry], repeated: Repeated | None) -> pd.DataFrame:
    """lake, year, and a column for each kind."""
    frame = pd.DataFrame([entry[:4] for entry in entries], columns=["lake", "year", "kind", "value"])
    frame, keys = frame.astype({"value": float}), ["lake", "year"]
    counted = frame[frame["kind"].isin([ADULTS, "juveniles"])].dropna()
    twice = [entries[k] for k in counted.index[counted.duplicated([*keys, "kind"], keep=False)]]
    by_visit = bool(twice) and not repeated and visits.explain_repeats(table, _choices(table, twice))
    if by_visit:
        frame = frame.join(visits.of_rows(table, [entry[-1] for entry in entries]))
    table.finish()
    if twice and not (repeated or by_visit):
        raise _ask(table, twice)
    if not repeated:
        _require_one_species(table)
    frame["row"] = [entry[-1].number for entry in entries]
    rows_of_counts = frame.loc[counted.index, "row"]
    found = frame[keys].drop_duplicates().set_index(keys)
    for kind in MEASURES:
        rows = frame[frame["kind"] == kind].dropna(subset="value")
        if kind in ("catch", "quota"):
            found[kind] = visits.taken(table, rows, rows["row"].isin(rows_of_counts))
        elif by_visit:
            found[kind] = visits.counted(table, rows)
        else:
            found[kind] = rows.groupby(keys, sort=False)["value"].agg(repeated or "max")
    return found.reset_index()


def _year(table: Table, row: Row) -> int | None:
    year = table.parse(row, "year", parse_year, say("“{value}” is not a year."), required=True)
    if year is not None and not is_number(table.cell(row, "year")):
        table.notice(say("Of a date or a season, the year in which it starts is used."), row, "year")
    return year


def _kind_column(table: Table) -> int | None:
    """One that says of each row whether it counts adults or juveniles."""
    for index in range(len(table.header.cells)) if "lake" in table else ():
        if index == table.positions.get("use") or index not in table.positions.values():
            values = {row.at(index) for row in table.rows}
            kinds = (
                set(map(kind_of, values)) if len(values) < 10 and all(len(as_text(x)) > 2 for x in values) else {None}
            )
            if None not in kinds and ADULTS in kinds and len(kinds) > 1:
                table.positions = {key: k for key, k in table.positions.items() if k != index} | {"kind": index}
                return index
    return None


def _entries(layout: Layout, kind_column: int | None) -> list[Entry]:
    entries, table = list[Entry](), layout.table
    beside = [kind for kind in MEASURES if kind != ADULTS and kind in table]
    table.counting |= {table.positions[kind] for kind in beside}
    for row in table.rows:
        lake = table.name(row, "lake") if "lake" in table else ""
        year = _year(table, row) if "year" in table else layout.year
        own = ADULTS if kind_column is None else kind_of(table.cell(row, kind_column)) or ADULTS
        if not layout.columns:
            entries.append((lake, year, own, _fish(table, row, ADULTS), row))
            entries += [(lake, year, kind, _fish(table, row, kind), row) for kind in beside]
        for index, key in layout.columns.items():
            value, kind = _fish(table, row, index), own if own != ADULTS else layout.kinds.get(index, ADULTS)
            entries.append((lake, key, kind, value, row) if isinstance(key, int) else (key, year, kind, value, row))
    return entries


def _keep(table: Table, where: Mapping[str, str]) -> None:
    headers = [as_text(cell) for cell in table.header.cells]
    for header, value in where.items():
        if (index := next((k for k, each in enumerate(headers) if fold(each) == fold(header)), None)) is None:
            raise InputError(unknown_name(header, headers, table.place(table.header)))
        present = dict.fromkeys(table.text(row, index) for row in table.rows)
        _keep_only(table, index, value)
        if present and not table.rows:
            raise InputError(unknown_name(value, present, table.place(None, index)))


def _keep_only(table: Table, index: int, value: str) -> None:
    other = say("Not used: its “{column}” is not “{kept}”.", column=as_text(table.header.at(index)), kept=value)
    table.leave_out(lambda row: fold(row.at(index)) != fold(value), other)


def _notice_places(table: Table) -> None:
    places: dict[tuple[Any, ...], None] = {}
    for row in table.rows if "latitude" in table and "longitude" in table else ():
        cells = [table.cell(row, column) for column in ("longitude", "latitude")]
        try:
            if not any(map(is_missing, cells)):
                places[table.text(row, "lake"), *map(parse_angle, cells)] = None
        except ValueError:
            continue  # the fit does not need them
    for problem in misplaced([place[0] for place in places], np.array([place[1:] for place in places])):
        table.grid.source.notice(problem.message)


def _require_one_species(table: Table) -> None:
    for index, header in enumerate(table.header.cells):
        if SPECIES.rank(header) is not None and index not in table.positions.values():
            values = sorted(
                {fold(row.at(index)): as_text(row.at(index)) for row in table.rows if row.at(index)}.values()
            )
            if len(values) > 1:
                facts = {"column": as_text(header), "values": listed(values)}
                error = RepeatedCountsError(
                    say("The counts are of several species. Keep one “{column}” of: {values}.", table.place(), **facts)
                )
                error.choices = {as_text(header): values}
                raise error


def _choices(table: Table, twice: Sequence[Entry]) -> dict[str, list[str]]:
    """The columns that tell repeated counts apart, with their values."""
    choices, read = {}, {index for key, index in table.positions.items() if key not in visits.KEYS}
    for index, header in enumerate(table.header.cells):
        values = sorted({as_text(row.at(index)) for row in table.rows} - {""})
        told_apart = len({(*entry[:3], entry[-1].at(index)) for entry in twice}) > 0.8 * len(twice)
        if index not in read and told_apart and 1 < len(values) <= 100:
            choices[as_text(header)] = values
    return choices


def _ask(table: Table, twice: Sequence[Entry]) -> RepeatedCountsError:
    (lake, year, *_, first), choices = twice[0], _choices(table, twice)
    rows = dict.fromkeys(row.number for other, when, *_, row in twice if (other, when) == (lake, year))
    messages = [
        say(
            "“{lake}” has several counts for {year} (rows {rows}). Say whether to add them, take their mean or take "
            "the highest.",
            table.place(first),
            lake=lake,
            year=str(year),
            rows=", ".join(map(str, rows)),
        )
    ]
    messages += [
        say("Or keep one “{column}” of: {values}.", column=key, values=listed(x)) for key, x in choices.items()
    ]
    error = RepeatedCountsError(*messages)
    error.choices = choices
    return error
