"""Counts of fish as field sheets have them, made into one row for each lake and year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import InputError, listed, say, unknown_name
from baraza.engine.files import FileLike
from baraza.engine.files.cells import is_missing, parse_angle
from baraza.engine.files.columns import Column
from baraza.engine.files.sheets import Grid, frame_grid, read_sheets
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.lakes.editing import from_names, matched, with_counts, with_lakes
from baraza.engine.lakes.formats import visits
from baraza.engine.lakes.formats.count_cells import spell_out_dates
from baraza.engine.lakes.formats.count_entries import MEASURES, Entry, entries_of, fish_in, kind_column_of, year_in
from baraza.engine.lakes.formats.count_kinds import ADULTS
from baraza.engine.lakes.formats.count_layouts import COUNTS, layouts_of
from baraza.engine.lakes.formats.count_names import lookalike_lakes
from baraza.engine.lakes.formats.lake_tables import use_in
from baraza.engine.lakes.formats.plots import PlotFigure, with_plots_filled_in
from baraza.engine.lakes.location_checks import misplaced
from baraza.engine.lakes.model import Count, Lake, Riverscape
from baraza.engine.names import as_text, fold

Repeated = Literal["sum", "mean", "max"]
SPECIES = Column("species", "especie, especies, spishi, espèce, espèces")


class RepeatedCountsError(InputError):
    """A lake has several counts in a year. `choices` has the columns that tell those apart, with their values."""

    choices: Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class FieldSheet:
    """What a field sheet holds.

    Attributes
    ----------
    counts
        One for each lake and year.
    uses
        The lakes' classes by name, where the sheet gives them.
    """

    counts: tuple[Count, ...]
    uses: Mapping[str, str]

    def added_to(self, riverscape: Riverscape) -> Riverscape:
        """Give a riverscape these counts in place of its own. A lake that has no class yet takes the sheet's."""
        uses = {lake: self.uses[name] for name, lake in matched(self.uses, riverscape.names).items()}

        def classed(lake: Lake) -> Lake:
            if lake.name not in uses or lake.use:
                return lake
            if uses[lake.name] == "open":
                return lake.replace(use="", protected=False)
            return lake.replace(use=uses[lake.name], protected=True)

        lakes = [classed(lake) for lake in riverscape.lakes]
        return with_counts(with_lakes(riverscape, lakes) if uses else riverscape, self.counts)

    def opened_over(self, riverscape: Riverscape) -> Riverscape:
        """Replace only the figures that the sheet has, so that a new year or its catch can be added by itself."""
        found = self.added_to(riverscape)
        rows = {(count.lake, count.year): count for count in riverscape.counts}
        for new in found.counts:
            old = rows.get((new.lake, new.year), new)
            rows[new.lake, new.year] = old.replace(**new.model_dump(exclude_none=True))
        return found.replace(counts=list(rows.values()))

    def alone(self, title: str) -> Riverscape:
        """Make a riverscape of the sheet's own lakes, which are taken as guarded unless it says otherwise."""
        return self.added_to(from_names(title, (count.lake for count in self.counts), protected=True))


def read_counts(
    file: FileLike, repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """Read yearly counts of adults, for `fit`.

    Parameters
    ----------
    file
        A CSV file or a spreadsheet. It may have a row for each lake and year, a column for each year, or a column for
        each lake.
    repeated
        What to do with several counts of one lake in one year: take their "sum", their "mean" or their "max". Without
        it, the plots of one visit are added up and recounts are averaged, where the file tells them apart.
    where
        Keeps only the rows that have these values in these columns, such as `{"species": "arapaima"}`.

    Returns
    -------
    pandas.DataFrame
        The columns lake, year and count. A missing count is NaN, and not zero.

    Raises
    ------
    InputError
        If the file cannot be read, with the row and the cause, or if it has repeated counts that nothing explains.
    """
    frame, _ = _read(read_sheets(file), False, repeated, where or {}, {})
    return frame[["lake", "year", ADULTS]]


def read_field_sheet(
    file: FileLike, repeated: Repeated | None = None, where: Mapping[str, str] | None = None
) -> FieldSheet:
    """Read yearly counts with their juveniles, catches and quotas, and the lakes' classes.

    Parameters
    ----------
    file
        A CSV file or a spreadsheet. It may have a row for each lake and year, a column for each year, or a column for
        each lake.
    repeated
        What to do with several counts of one lake in one year: take their "sum", their "mean" or their "max". Without
        it, the plots of one visit are added up and recounts are averaged, where the file tells them apart.
    where
        Keeps only the rows that have these values in these columns, such as `{"species": "arapaima"}`.

    Returns
    -------
    FieldSheet
        Its `counts` has one `Count` for each lake and year. `added_to(riverscape)` gives a riverscape these counts, and
        `alone(title)` makes a riverscape of the sheet's own lakes.

    Raises
    ------
    InputError
        If the file cannot be read, with the row and the cause, or if it has repeated counts that nothing explains.
    """
    return field_sheet_of(read_sheets(file), repeated, where)


def field_sheet_of(
    grids: Sequence[Grid],
    repeated: Repeated | None = None,
    where: Mapping[str, str] | None = None,
    joined: Mapping[str, str] | None = None,
) -> FieldSheet:
    """Read a field sheet from sheets that are already open, as `read_field_sheet` does.

    `joined` gives, for some spellings, the lake that people say each one means.
    """
    frame, uses = _read(grids, True, repeated, where or {}, joined or {})
    return FieldSheet(counts_of(frame.rename(columns=MEASURES)), uses)


def counts_of(frame: pd.DataFrame) -> tuple[Count, ...]:
    """Make a `Count` of each row of a table. NaN becomes not known."""
    limits.require_count(len(frame), "counts")
    return tuple(Count(**row) for row in frame.astype(object).where(frame.notna(), None).to_dict("records"))


def typed_counts(frame: pd.DataFrame, before: Sequence[Count] = ()) -> tuple[Count, ...]:
    """Read the table on the page, where a second row for a lake and year is a slip.

    A number of fish is whole, unless it is one that the counts had `before`, such as the mean of a recount.
    """
    if frame.empty:
        return ()
    table = find_table([frame_grid(frame, "counts")], list(map(Column, Count.model_fields)), COUNTS)
    kept = {}
    for measure in MEASURES.values():
        kept[measure] = {getattr(count, measure) for count in before}
    counts = []
    for lake, row in zip(table.names("lake", lambda row: table.cell(row, "year")), table.rows, strict=True):
        fish = {measure: fish_in(table, row, measure, kept[measure]) for measure in MEASURES.values()}
        with table.building(row):
            counts.append(Count(lake=lake, year=year_in(table, row), **fish))
    table.finish()
    return tuple(counts)


def count_table(counts: Sequence[Count]) -> pd.DataFrame:
    """Lay out counts as a table with a row for each lake and year."""
    frame = pd.DataFrame([count.model_dump() for count in counts], columns=list(Count.model_fields))
    return frame.astype({"lake": "str", "year": "Int64"} | dict.fromkeys(MEASURES.values(), float))


def _read(
    grids: Sequence[Grid], whole: bool, repeated: Repeated | None, where: Mapping[str, str], joined: Mapping[str, str]
) -> tuple[pd.DataFrame, dict[str, str]]:
    """Return a row for each lake and year, and the lakes' classes. Only a `whole` reading looks beyond the adults."""
    frames = []
    uses: dict[str, str] = {}
    spellings: dict[str, str] = {}
    plots = []
    for layout in layouts_of(grids, whole):
        table = layout.table
        _keep(table, where)
        table.spellings = spellings
        spell_out_dates(table)
        if not repeated and not visits.may_repeat(table):
            table.drop_repeats()
        entries = entries_of(layout, None if repeated or where else kind_column_of(table))
        entries = _under_joined_names(table, entries, joined)
        uses |= {joined.get(name, name): use for name, use in _uses(table).items()}
        _notice_places(table)
        plots += _figures_by_plot(table, entries)
        frames.append(_yearly(table, entries, repeated))
    frame = pd.concat(frames, ignore_index=True)
    limits.require_count(frame["lake"].nunique(), "lakes", table.place())
    if plots and repeated in (None, "sum"):
        frame = with_plots_filled_in(table, frame, plots, may_fill=repeated is None)
    for name, other in lookalike_lakes(zip(frame["lake"], frame["year"], strict=True)).items():
        table.notice(say("“{name}” may be “{other}”, and is kept apart.", name=name, other=other))
    return frame, uses


def _under_joined_names(table: Table, entries: list[Entry], joined: Mapping[str, str]) -> list[Entry]:
    """Give each entry the name that people say its spelling means."""
    for name in dict.fromkeys(entry.lake for entry in entries if entry.lake in joined):
        table.notice(say("“{name}” was taken as “{first}”.", name=name, first=joined[name]))
    return [entry._replace(lake=joined[entry.lake]) if entry.lake in joined else entry for entry in entries]


def _figures_by_plot(table: Table, entries: Sequence[Entry]) -> list[PlotFigure]:
    """Return the counts of adults and juveniles with their plots, if the table has a column of plots."""
    if "plot" not in table:
        return []
    figures = []
    for entry in entries:
        if entry.kind in (ADULTS, "juveniles") and entry.value is not None:
            plot = fold(table.text(entry.row, "plot"))
            figures.append(PlotFigure(entry.lake, entry.year, plot, entry.kind, entry.value))
    return figures


def _uses(table: Table) -> dict[str, str]:
    """Return the class of use that the sheet gives each lake, by the lake's name."""
    if "use" not in table:
        return {}
    uses = {}
    for row in table.rows:
        use = use_in(table, row)
        if use:
            uses[table.name(row, "lake")] = use
    return uses


def _yearly(table: Table, entries: Sequence[Entry], repeated: Repeated | None) -> pd.DataFrame:
    """Gather the entries into one row for each lake and year, with a column for each kind."""
    keys = ["lake", "year"]
    figures = [(entry.lake, entry.year, entry.kind, entry.value) for entry in entries]
    frame = pd.DataFrame(figures, columns=[*keys, "kind", "value"]).astype({"value": float})
    counted = frame[frame["kind"].isin([ADULTS, "juveniles"])].dropna()
    twice = [entries[index] for index in counted.index[counted.duplicated([*keys, "kind"], keep=False)]]
    by_visit = bool(twice) and not repeated and visits.explain_repeats(table, _choices(table, twice))
    if by_visit:
        frame = frame.join(visits.of_rows(table, [entry.row for entry in entries]))
    table.finish()
    if twice and not (repeated or by_visit):
        raise _ask(table, twice)
    if not repeated:
        _require_one_species(table)
    frame["row"] = [entry.row.number for entry in entries]
    rows_of_counts = frame.loc[counted.index, "row"]
    yearly = frame[keys].drop_duplicates().set_index(keys)
    for kind in MEASURES:
        rows = frame[frame["kind"] == kind].dropna(subset="value")
        if kind in ("catch", "quota"):
            yearly[kind] = visits.taken(table, rows, rows["row"].isin(rows_of_counts))
        elif by_visit:
            yearly[kind] = visits.counted(table, rows)
        else:
            yearly[kind] = rows.groupby(keys, sort=False)["value"].agg(repeated or "max")
    return yearly.reset_index()


def _keep(table: Table, where: Mapping[str, str]) -> None:
    """Leave out the rows that lack these values in these columns."""
    headers = [as_text(cell) for cell in table.header.cells]
    folded = [fold(header) for header in headers]
    for header, value in where.items():
        if fold(header) not in folded:
            raise InputError(unknown_name(header, headers, table.place(table.header)))
        index = folded.index(fold(header))
        present = dict.fromkeys(table.text(row, index) for row in table.rows)
        _keep_only(table, index, value)
        if present and not table.rows:
            raise InputError(unknown_name(value, present, table.place(None, index)))


def _keep_only(table: Table, index: int, value: str) -> None:
    other = say("Not used: its “{column}” is not “{kept}”.", column=as_text(table.header.at(index)), kept=value)
    table.leave_out(lambda row: fold(row.at(index)) != fold(value), other)


def _notice_places(table: Table) -> None:
    """Point out lakes that the sheet puts in an unlikely place."""
    places: dict[tuple[Any, ...], None] = {}  # distinct rows of lake, longitude and latitude
    rows_with_places = table.rows if "latitude" in table and "longitude" in table else []
    for row in rows_with_places:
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
    """Return the columns that tell repeated counts apart, with their values."""
    already_read = {index for key, index in table.positions.items() if key not in visits.KEYS}
    choices = {}
    for index, header in enumerate(table.header.cells):
        values = sorted({as_text(row.at(index)) for row in table.rows} - {""})
        distinct = {(entry.lake, entry.year, entry.kind, entry.row.at(index)) for entry in twice}
        tells_them_apart = len(distinct) > 0.8 * len(twice)
        if index not in already_read and tells_them_apart and 1 < len(values) <= 100:
            choices[as_text(header)] = values
    return choices


def _ask(table: Table, twice: Sequence[Entry]) -> RepeatedCountsError:
    """Make the error that asks what to do with repeated counts."""
    first = twice[0]
    choices = _choices(table, twice)
    rows = dict.fromkeys(entry.row.number for entry in twice if (entry.lake, entry.year) == (first.lake, first.year))
    messages = [
        say(
            "“{lake}” has several counts for {year} (rows {rows}). Say whether to add them, take their mean or take "
            "the highest.",
            table.place(first.row),
            lake=first.lake,
            year=str(first.year),
            rows=", ".join(map(str, rows)),
        )
    ]
    for column, values in choices.items():
        messages.append(say("Or keep one “{column}” of: {values}.", column=column, values=listed(values)))
    error = RepeatedCountsError(*messages)
    error.choices = choices
    return error
