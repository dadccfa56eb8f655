"""Open a sheet of counts as a table, and say which lake, year and kind of fish each column holds."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from baraza.engine.errors import listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import is_missing, is_number
from baraza.engine.files.columns import Column, find_header, missing_columns, numbers_rows, which_column
from baraza.engine.files.matrices import SAMPLE, heading, value_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, one_of
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.lakes.editing import LAKE_WORD
from baraza.engine.lakes.formats.count_arrangements import (
    BESIDE_ADULTS,
    Arrangement,
    arrangement_of,
    column_of_years,
    first_rows_under,
    header_of_years,
    long_columns,
    year_of_sheet,
    years_in,
)
from baraza.engine.lakes.formats.count_kinds import ADULTS, LONGEST_INITIALS, is_weight, kind_of
from baraza.engine.lakes.formats.lake_tables import LAKE, LATITUDE, LONGITUDE, USE
from baraza.engine.names import Names, as_text

COUNTS = Role("counts", say("Yearly counts"))
PLACE = (replace(LATITUDE, required=False), replace(LONGITUDE, required=False))
VISITS = (
    Column("date", "data, fecha, tarehe, day, dia, data da contagem, jour, date du comptage", required=False),
    Column("visit", "visita, recount, recontagem, round, rodada, ziara, visite, passage, recomptage", required=False),
    Column(
        "plot",
        "parcela, unidade, unidade de area, trecho, transect, section, sehemu, kipande, parcelle, tronçon",
        required=False,
    ),
    Column(
        "counter",
        "counters, contador, contadores, observer, observador, mhesabuji, compteur, observateur",
        required=False,
    ),
)
# What may be the same in every row of a table with a column for each lake.
NOT_A_LAKE = Column(
    "note",
    "notes, remark, remarks, comment, comments, obs, observacao, observacoes, observaciones, nota, notas, maelezo, "
    "species, especie, especies, spishi, reserve, reserva, hifadhi, community, comunidade, comunidad, village, kijiji, "
    "sector, setor, region, regiao, method, metodo, source, fonte, fuente, unit, unidade, unidad, month, mes, mwezi, "
    "counter, counters, contador, contadores, observer, observador, mhesabuji, "
    "remarque, remarques, commentaire, commentaires, observations, espèce, communauté, secteur, méthode, unité, mois, "
    "compteur, observateur",
)
IN_KILOS = say("Not used: Baraza needs a number of fish here, and not their weight.")
SUM_OF = re.compile(r"tot(al)?[ _.]", re.IGNORECASE)  # as in “Total north”


@dataclass(frozen=True)
class Layout:
    """A table of counts, and what its columns hold.

    Attributes
    ----------
    table
        The rows, with the columns that were found by their headings.
    columns
        Where the counts are spread across, the year or else the lake of each column of counts, by its index.
    kinds
        What each of those columns counts, such as "juveniles". One with no entry counts adults.
    year
        The year of the whole sheet, where no column gives it.
    """

    table: Table
    columns: Mapping[int, int | str] = field(default_factory=dict)
    kinds: Mapping[int, str] = field(default_factory=dict)
    year: int | None = None


def layouts_of(grids: Sequence[Grid], whole: bool) -> list[Layout]:
    """Find the table of counts among a file's sheets, or a table for each year.

    A `whole` reading takes the juveniles, catches, quotas and the lakes' classes too. Any other takes only the adults.
    """
    sheets_of_counts = [grid for grid in grids if arrangement_of(grid)]
    if not sheets_of_counts:
        return [_long_layout(grids, whole, year=None)]  # which says what is missing
    if _are_one_for_each_year(sheets_of_counts):
        return [_long_layout([grid], whole, year_of_sheet(grid)) for grid in sheets_of_counts]
    grid = one_of(sheets_of_counts, COUNTS)
    arrangement = arrangement_of(grid)
    if arrangement is Arrangement.YEARS_ACROSS:
        return [_years_across_layout(grid, whole)]
    if arrangement is Arrangement.LAKES_ACROSS:
        return [_lakes_across_layout(grid)]
    if arrangement is Arrangement.ONE_YEAR:
        return [_long_layout([grid], whole, year_of_sheet(grid))]
    return [_long_layout([grid], whole, year=None)]


def _are_one_for_each_year(grids: Sequence[Grid]) -> bool:
    """Say whether each sheet holds a year of its own, and people picked none of them."""
    for grid in grids:
        if arrangement_of(grid) is not Arrangement.ONE_YEAR or grid.pointed_as() is not None:
            return False
    years = {year_of_sheet(grid) for grid in grids}
    return len(years) == len(grids)


def _long_layout(grids: Sequence[Grid], whole: bool, year: int | None) -> Layout:
    """Lay out a table with a row for each count. If the sheet's `year` is given, it needs no column of years."""
    lake_column, year_column, adults_column = long_columns(grids[0])
    if year:
        year_column = replace(year_column, required=False)
    other_columns = [*BESIDE_ADULTS, USE] if whole else []
    header = find_header(grids[0], [lake_column, year_column, adults_column, *other_columns])
    every_heading_is_known = len(header.positions) == len(header.row.cells)
    if "catch" in header.positions and every_heading_is_known:  # a season's catches may come alone
        adults_column = replace(adults_column, required=False)
    table = find_table(grids, [lake_column, year_column, adults_column, *PLACE, *VISITS, *other_columns], COUNTS)
    for kind in ("catch", "quota"):
        if kind in table and is_weight(heading(table, table.positions[kind])):
            table.leave_out_column(table.positions.pop(kind), IN_KILOS)
    if year:
        table.notice(say("No column gives the year, so all of these counts were taken as of {year}.", year=year))
    table.leave_out_totals("lake")
    table.leave_out_totals("year")
    _fill_down(table)
    return Layout(table, year=year)


def _fill_down(table: Table) -> None:
    """Give a row without a lake the one above. Of merged cells in a spreadsheet, only the first holds the name."""
    index = table.positions["lake"]
    is_a_spreadsheet = bool(table.grid.sheet)
    name_above = ""
    for position, row in enumerate(table.rows):
        if row.at(index) == "" and name_above and is_a_spreadsheet:
            table.notice(say("An empty name was taken as that of the row above."), row, "lake")
            table.rows[position] = Row(row.number, [*row.cells[:index], name_above, *row.cells[index + 1 :]])
        name_above = as_text(row.at(index)) or name_above


def _apply_units(table: Table, columns: Collection[int]) -> None:
    """Have these columns read as numbers of fish, in the unit of their heading, such as thousands."""
    for index in columns:
        _, in_brackets = units.split_unit(heading(table, index))
        unit = in_brackets if units.is_unit(in_brackets) else ""
        table.measure(index, unit, units.FISH)


def _years_across_layout(grid: Grid, whole: bool) -> Layout:
    """Lay out a table with a row for each lake and a column for each year."""
    of_years = header_of_years(grid)
    assert of_years
    header = _joined_with_kinds(grid, of_years.header, first_year_column=min(of_years.years))
    years = years_in(header)
    header_alone = replace(grid, rows=[header])

    grid.source.account.wanted.add("lake")  # so that people may point it out
    lake_column = find_header(header_alone, [LAKE]).positions.get("lake")
    if lake_column is None:
        lake_column = _unheaded_lake_column(grid, header, years)
    positions = {"lake": lake_column}
    use_column = find_header(header_alone, [USE]).positions.get("use") if whole else None
    if use_column is not None and use_column != lake_column:
        positions["use"] = use_column

    def has_no_lake_and_no_count(row: Row) -> bool:
        return all(row.at(index) == "" for index in (lake_column, *years))

    table = Table(grid, header, COUNTS, positions)
    table.leave_out_totals("lake")
    table.leave_out(has_no_lake_and_no_count, say("Taken as a note, and not used."))
    _fill_down(table)

    kinds = _kinds_counted(table, years)
    if not whole:
        kinds = {index: kind for index, kind in kinds.items() if kind == ADULTS}
    if ADULTS not in kinds.values():
        raise missing_columns(grid, header, ["count"])
    _apply_units(table, kinds)
    return Layout(table, {index: years[index] for index in kinds}, kinds)


def _joined_with_kinds(grid: Grid, header: Row, first_year_column: int) -> Row:
    """Return a header of years joined to the row of kinds of fish above or below it, or as it is if there is none."""
    position = grid.rows.index(header)
    with_its_neighbours = grid.rows[max(position - 1, 0) : position + 2]
    for upper, lower in pairwise(with_its_neighbours):
        neighbour = lower if upper is header else upper
        names_adults = any(kind_of(cell) == ADULTS for cell in neighbour.cells[first_year_column:])
        has_numbers = any(is_number(cell) for cell in neighbour.cells)
        if names_adults and not has_numbers:
            return _as_one_header(upper, lower)
    return header


def _as_one_header(upper: Row, lower: Row) -> Row:
    """Join two rows of headings, as in “2020 Adults”.

    A merged upper cell is written only in its first column. It goes on for as long as the lower row has headings.
    """
    headings = []
    above = ""
    for index in range(max(len(upper.cells), len(lower.cells))):
        below = as_text(lower.at(index))
        if upper.at(index) != "" or not below:
            above = as_text(upper.at(index))
        headings.append(f"{above} {below}".strip())
    return Row(lower.number, headings)


def _kinds_counted(table: Table, years: Mapping[int, int]) -> dict[int, str]:
    """Return the kind of fish in each usable column of a year. Weights are left out.

    A total, or a column that names no kind, holds the adults, unless its year has a column of adults.
    """
    named_kinds = {index: kind_of(heading(table, index)) for index in years}
    years_with_adults = {years[index] for index, kind in named_kinds.items() if kind == ADULTS}
    kinds = {}
    for index, kind in named_kinds.items():
        if kind in ("catch", "quota") and is_weight(heading(table, index)):
            table.leave_out_column(index, IN_KILOS)
        elif kind is not None and kind != "total":
            kinds[index] = kind
        elif years[index] not in years_with_adults:
            kinds[index] = ADULTS
        elif kind == "total":
            table.leave_out_column(index, TOTAL)
    return kinds


def _unheaded_lake_column(grid: Grid, header: Row, year_columns: Collection[int]) -> int:
    """Find the lakes' names where no heading tells: in the one column of words, or the one before the years."""
    body = first_rows_under(grid, header)

    def is_mostly_words(index: int) -> bool:
        words = [row for row in body if not is_number(row.at(index)) and not is_missing(row.at(index))]
        return 2 * len(words) > len(body)

    def is_filled(index: int) -> bool:
        return any(row.at(index) != "" for row in body)

    width = max(len(row.cells) for row in (header, *body))
    before_years = [index for index in range(min(year_columns)) if is_filled(index)]
    of_words = [index for index in range(width) if index not in year_columns and is_mostly_words(index)]
    of_words_before_years = [index for index in of_words if index in before_years]
    candidates = of_words_before_years or of_words or before_years
    if not candidates:
        raise missing_columns(grid, header, ["lake"])
    if len(candidates) > 1:
        raise which_column(grid, header, "lake", candidates)
    return candidates[0]


def _lakes_across_layout(grid: Grid) -> Layout:
    """Lay out a table with a row for each year and a column for each lake."""
    of_years = column_of_years(grid)
    assert of_years
    header = of_years.header
    table = Table(grid, header, COUNTS, {"year": of_years.column})
    table.leave_out_totals("year")
    lakes = _lake_columns(table)
    if not lakes or _may_be_measures(table, lakes):
        raise missing_columns(grid, header, ["lake", "count"])
    names = list(lakes.values())
    repeated = [index for index, name in lakes.items() if names.count(name) > 1]
    if repeated:
        table.fault(say("Two columns have this heading."), header, repeated[0])
    table.notice(say("Each of these columns was taken as a lake: {names}.", names=listed(names)))
    _apply_units(table, lakes)
    return Layout(table, lakes)


def _lake_columns(table: Table) -> dict[int, str]:
    """Return the lake that heads each column of numbers. Totals, empty columns and the rows' numbers are no lakes."""
    year_column = table.positions["year"]
    lakes = {}
    for index in value_columns(table, year_column, Names([])):
        if SUM_OF.match(heading(table, index)):
            table.leave_out_column(index, TOTAL)
            continue
        is_empty = all(is_missing(row.at(index)) for row in table.rows)
        only_numbers_the_rows = index < year_column and numbers_rows(table.grid, table.header, index)
        if is_empty or only_numbers_the_rows:
            continue
        name, in_brackets = units.split_unit(heading(table, index))
        lakes[index] = name if units.is_unit(in_brackets) else table.name(table.header, index)
    return lakes


def _may_be_measures(table: Table, lakes: Mapping[int, str]) -> bool:
    """Say whether the columns that would be `lakes` may well be what was measured in a lake, such as adults and tags.

    Their headings may tell so. Or a column of words may name the place of every row: then a year recurs, or there is
    a single column of numbers, or the words are the same in all rows.
    """
    year_column = table.positions["year"]
    headings = list(lakes.values())
    are_called_lakes = any(LAKE_WORD.search(name) for name in headings)
    kinds = {kind_of(name) for name in headings if len(name) > LONGEST_INITIALS} - {None}
    if len(kinds) > 1 and not are_called_lakes:
        return True

    years = [row.at(year_column) for row in table.rows]
    a_year_recurs = len(set(years)) < len(years)
    sample = [row for row in table.rows[:SAMPLE] if row.at(year_column) != ""]
    for index, title in enumerate(table.header.cells):
        words = {as_text(row.at(index)) for row in sample}
        if index == year_column or index in lakes or any(word == "" or is_number(word) for word in words):
            continue
        if a_year_recurs or len(lakes) == 1:
            return True
        if are_called_lakes or all(map(is_missing, words)):
            continue
        names_one_place = len(words) == 1 and NOT_A_LAKE.rank(title) is None
        if names_one_place or any(LAKE_WORD.search(word) for word in words):
            return True
    return False
