"""Counts come with a row for each lake and year, a column for each year, or a column for each lake."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import PurePath
from typing import Literal

from baraza.engine.errors import listed, say
from baraza.engine.files import units
from baraza.engine.files.cells import Cell, is_missing, is_number, parse_year
from baraza.engine.files.columns import (
    TITLE_ROWS,
    Column,
    find_header,
    missing_columns,
    numbers_rows,
    pointed_at,
    which_column,
)
from baraza.engine.files.matrices import SAMPLE, header_of, heading, value_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, one_of
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.lakes.editing import LAKE_WORD
from baraza.engine.lakes.formats.count_kinds import ADULTS, KindColumn, is_weight, kind_of
from baraza.engine.lakes.formats.lake_tables import LAKE, LAKE_COLUMNS, USE
from baraza.engine.names import Names, as_text

COUNTS = Role("counts", say("Yearly counts"))
YEAR = Column("year", "ano, año, mwaka, season, temporada, date, data, fecha, tarehe")
COUNT = Column(
    "count",
    "adults, abundance, contagem, adultos, conteo, recuento, idadi, hesabu, pirarucus, pirarucu, arapaima, paiche, n",
    units=units.FISH,
)
PLACE = [replace(column, required=False) for column in LAKE_COLUMNS[1:3]]
LONG = (LAKE, YEAR, COUNT)
VISITS = (
    Column("date", "data, fecha, tarehe, day, dia, data da contagem", required=False),
    Column("visit", "visita, recount, recontagem, round, rodada, ziara", required=False),
    Column("plot", "parcela, unidade, unidade de area, trecho, transect, section, sehemu", required=False),
    Column("counter", "counters, contador, contadores, observer, observador, mhesabuji", required=False),
)
BESIDE_ADULTS = tuple(
    KindColumn(kind, required=False, units=units.Units({}, free=True)) for kind in ("juveniles", "catch", "quota")
)
# What may be the same in every row of a table with a column for each lake.
NOT_A_LAKE = Column(
    "note",
    "notes, remark, remarks, comment, comments, obs, observacao, observacoes, observaciones, nota, notas, maelezo, "
    "species, especie, especies, spishi, reserve, reserva, hifadhi, community, comunidade, comunidad, village, kijiji, "
    "sector, setor, region, regiao, method, metodo, source, fonte, fuente, unit, unidade, unidad, month, mes, mwezi, "
    "counter, counters, contador, contadores, observer, observador, mhesabuji",
)
LONGEST_INITIALS = 3  # letters: a heading as short as “A” or “juv” proves no kind of fish
IN_KILOS = say("Not used: Baraza needs a number of fish here, and not their weight.")
PREFIX = re.compile(r"^\D{0,12}(?=\d)")
SUM_OF = re.compile(r"tot(al)?[ _.]", re.IGNORECASE)
Arrangement = Literal["long", "lakes across", "years across", "one year"]


@dataclass(frozen=True)
class Layout:
    """A table of counts, and what its columns hold."""

    table: Table
    columns: dict[int, int | str]  # in a wide table, the year or the lake of each column of counts
    kinds: dict[int, str] = field(default_factory=dict)  # and what it counts, if not adults
    year: int | None = None  # of a whole sheet


def _as_year(cell: Cell) -> int | None:
    """Read a heading, or a cell that no heading explains, as a year, if it could hardly be anything else."""
    try:
        year = parse_year(PREFIX.sub("", units.split_unit(as_text(cell))[0]))
    except ValueError:
        return None
    return year if 1800 <= year < 2200 else None


def _years_in(row: Row) -> dict[int, int]:
    """Return the cells of a row that are years, by their column."""
    years = {index: _as_year(cell) for index, cell in enumerate(row.cells)}
    return {index: year for index, year in years.items() if year}


def _in_order(years: Sequence[int]) -> bool:
    steps = [after - before for before, after in pairwise(years)]
    return len(set(years)) > 1 and (all(0 <= step <= 30 for step in steps) or all(-30 <= step <= 0 for step in steps))


def _body(grid: Grid, header: Row) -> list[Row]:
    return [row for row in grid.rows[: TITLE_ROWS + SAMPLE] if row.number > header.number]


def _years_across(grid: Grid) -> tuple[Row, dict[int, int | str]] | None:
    """Find a header of years. Counts can look like years too, but not in the first full row."""
    last = header_of(grid).number
    for row in (row for row in grid.rows[:TITLE_ROWS] if row.number <= last + 1):
        years = _years_in(row)
        numbers = sum(is_number(cell) and index not in years for index, cell in enumerate(row.cells))
        enough = len(set(years.values())) > 1 or any(kind_of(row.at(index)) == ADULTS for index in years)
        if enough and not numbers and (row.number <= last or _in_order([*years.values()])):
            return row, dict(years)
    return None


def _years_down(grid: Grid) -> tuple[Row, int] | None:
    """Find a column of years, and return it after its header."""
    named = find_header(grid, [YEAR])
    header = header_of(grid)
    rows_below = _body(grid, named.row)
    below = list(_years_in(rows_below[0]).values()) if rows_below else []
    if len(below) > 2 and below == list(range(below[0], below[0] + len(below))):
        return None  # “Year” heads a row of years
    if named.positions and not _in_order(list(_years_in(named.row).values())):
        under = (row.at(named.positions["year"]) for row in rows_below)
        if named.row.number <= header.number or any(map(_as_year, under)):
            return named.row, named.positions["year"]
    if any(map(is_number, header.cells)):
        return None
    for index in range(2):
        years = [_as_year(row.at(index)) for row in _body(grid, header) if is_number(row.at(index))]
        if len(years) > 2 and all(years) and _in_order([year for year in years if year]):
            return header, index
    return None


def _arrangement(grid: Grid) -> Arrangement | None:
    """Tell how a sheet of counts is arranged, or return None if it is none."""
    header = find_header(grid, LONG)
    pointed = grid.source.columns
    if not find_header(grid, _long(grid)).lacks(LONG):
        return "long"
    if pointed_at(grid, header.row, "count") is not None:
        return None
    if _years_down(grid):
        told = "lake" in header.positions or "count" in header.positions or ("lake" in pointed and "count" in pointed)
        return None if told else "lakes across"
    if _years_across(grid):
        return "years across"
    return "one year" if find_header(grid, _long(grid)).lacks(LONG) == ["year"] and _year_of(grid) else None


def _long(grid: Grid) -> list[Column]:
    """Return a long table's columns. Beside juveniles a plain “count” may be of both, so “adults” must be said."""
    kinds = {kind_of(cell) for cell in find_header(grid, [*LONG, *BESIDE_ADULTS]).row.cells if len(as_text(cell)) > 3}
    if {ADULTS, "juveniles"} <= kinds:
        return [LAKE, YEAR, KindColumn(COUNT.key, "", units=units.FISH, by_key=False)]
    return [LAKE, YEAR, KindColumn(COUNT.key, COUNT.aliases, units=units.FISH, by_key=True)]


def _year_of(grid: Grid) -> int | None:
    """Return the year of a sheet without a column of years, from its name, its title or the name of its file."""
    header = find_header(grid, _long(grid)).row
    titles = " ".join(
        as_text(cell) for row in grid.rows[:TITLE_ROWS] if row.number < header.number for cell in row.cells
    )
    for text in (grid.sheet, titles, PurePath(grid.source.name).name):
        years = set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", text))
        if len(years) == 1:
            return int(years.pop())
    return None


def layouts_of(grids: Sequence[Grid], whole: bool) -> list[Layout]:
    """Find one table, or one for each year. Only a `whole` reading looks for more than the adults."""
    fitting = [grid for grid in grids if _arrangement(grid)]
    yearly = all(_arrangement(grid) == "one year" and grid.pointed_as() is None for grid in fitting)
    if fitting and yearly and len(set(map(_year_of, fitting))) == len(fitting):
        return [_by_row([grid], whole, _year_of(grid)) for grid in fitting]
    if not fitting:
        return [_by_row(grids, whole, year=None)]
    grid = one_of(fitting, COUNTS)
    arrangement = _arrangement(grid)
    if arrangement == "years across":
        return [_by_year(grid, whole)]
    if arrangement == "lakes across":
        return [_by_lake(grid)]
    return [_by_row([grid], whole, year=_year_of(grid) if arrangement == "one year" else None)]


def _by_row(grids: Sequence[Grid], whole: bool, year: int | None) -> Layout:
    columns = [replace(column, required=False) if year and column is YEAR else column for column in _long(grids[0])]
    beside = [*BESIDE_ADULTS, USE] if whole else []
    header = find_header(grids[0], [*columns, *beside])
    if "catch" in header.positions and len(header.positions) == len(header.row.cells):  # a season's catches alone
        columns[-1] = replace(columns[-1], required=False)
    table = find_table(grids, [*columns, *PLACE, *VISITS, *beside], COUNTS)
    for kind in ("catch", "quota"):
        if kind in table and is_weight(heading(table, table.positions[kind])):
            table.leave_out_column(table.positions.pop(kind), IN_KILOS)
    if year:
        table.notice(say("No column gives the year, so all of these counts were taken as of {year}.", year=year))
    table.leave_out_totals("lake")
    table.leave_out_totals("year")
    _fill_down(table)
    return Layout(table, {}, year=year)


def _fill_down(table: Table) -> None:
    """Give a row without a lake the one above. Of merged cells in a spreadsheet, only the first holds the name."""
    index = table.positions["lake"]
    name = ""
    for position, row in enumerate(table.rows):
        if row.at(index) == "" and name and table.grid.sheet:
            table.notice(say("An empty name was taken as that of the row above."), row, "lake")
            table.rows[position] = Row(row.number, [*row.cells[:index], name, *row.cells[index + 1 :]])
        name = as_text(row.at(index)) or name


def _measured(table: Table, columns: dict[int, int | str], kinds: dict[int, str]) -> Layout:
    for index in columns:
        unit = units.split_unit(heading(table, index))[1]
        table.measure(index, unit if units.is_unit(unit) else "", units.FISH)
    return Layout(table, columns, kinds)


def _under_two_rows(grid: Grid, header: Row, years: dict[int, int | str]) -> Row:
    """Join years over their kinds, or kinds over their years, as one header. A merged cell is in its first column."""
    at = grid.rows.index(header)
    for upper, lower in pairwise(grid.rows[max(at - 1, 0) : at + 2]):
        other = lower if upper is header else upper
        if ADULTS in map(kind_of, other.cells[min(years) :]) and not any(map(is_number, other.cells)):
            cells = []
            above = ""
            for index in range(max(len(upper.cells), len(lower.cells))):
                above = as_text(upper.at(index)) or (above if lower.at(index) != "" else "")
                cells.append(f"{above} {as_text(lower.at(index))}".strip())
            return Row(lower.number, cells)
    return header


def _sorted_by_kind(table: Table, years: dict[int, int | str], whole: bool) -> Layout:
    kinds = {index: kind_of(heading(table, index)) for index in years}
    years_with_adults = {years[index] for index, kind in kinds.items() if kind == ADULTS}
    kept = {}
    for index, kind in kinds.items():
        if kind in ("catch", "quota") and is_weight(heading(table, index)):
            table.leave_out_column(index, IN_KILOS)
        elif kind is not None and kind != "total":
            kept[index] = kind
        elif years[index] not in years_with_adults:
            kept[index] = ADULTS
        elif kind == "total":
            table.leave_out_column(index, TOTAL)
    if not whole:
        kept = {index: kind for index, kind in kept.items() if kind == ADULTS}
    if ADULTS not in kept.values():
        raise missing_columns(table.grid, table.header, ["count"])
    return _measured(table, {index: years[index] for index in kept}, kept)


def _unheaded_lake_column(grid: Grid, header: Row, years: dict[int, int | str]) -> int:
    """Find the lakes' names where no heading tells: in the one column of words, or the one before the years."""
    body = _body(grid, header)

    def is_mostly_words(index: int) -> bool:
        words = [row for row in body if not is_number(row.at(index)) and not is_missing(row.at(index))]
        return 2 * len(words) > len(body)

    def is_filled(index: int) -> bool:
        return any(row.at(index) != "" for row in body)

    width = max(len(row.cells) for row in (header, *body))
    before_years = [index for index in range(min(years)) if is_filled(index)]
    of_words = [index for index in range(width) if index not in years and is_mostly_words(index)]
    likely = [index for index in of_words if index in before_years] or of_words or before_years
    if not likely:
        raise missing_columns(grid, header, ["lake"])
    if len(likely) > 1:
        raise which_column(grid, header, "lake", likely)
    return likely[0]


def _by_year(grid: Grid, whole: bool) -> Layout:
    """Lay out a table with a row for each lake and a column for each year."""
    found = _years_across(grid)
    assert found
    header = _under_two_rows(grid, *found)
    years: dict[int, int | str] = dict(_years_in(header))
    grid.source.account.wanted.add("lake")
    named = find_header(replace(grid, rows=[header]), [LAKE]).positions.get("lake")
    if named is None:
        named = _unheaded_lake_column(grid, header, years)
    classed = find_header(replace(grid, rows=[header]), [USE]).positions if whole else {}
    table = Table(grid, header, COUNTS, {"lake": named} | {key: k for key, k in classed.items() if k != named})
    table.leave_out_totals("lake")
    table.leave_out(
        lambda row: not any(cell != "" for k, cell in enumerate(row.cells) if k == named or k in years),
        say("Taken as a note, and not used."),
    )
    _fill_down(table)
    return _sorted_by_kind(table, years, whole)


def _may_be_measures(table: Table, lakes: Mapping[int, int | str]) -> bool:
    """Say whether the columns that would be `lakes` may well be what was measured in a lake, such as adults and tags.

    Their headings may tell so. Or a column of words may name the place of every row: then a year recurs, or there is
    a single column of numbers, or the words are the same in all rows.
    """
    year_column = table.positions["year"]
    headings = [str(name) for name in lakes.values()]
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


def _by_lake(grid: Grid) -> Layout:
    """Lay out a table with a row for each year and a column for each lake."""
    found = _years_down(grid)
    assert found
    header, year = found
    table = Table(grid, header, COUNTS, {"year": year})
    table.leave_out_totals("year")
    lakes: dict[int, int | str] = {}
    for index in value_columns(table, year, Names([])):
        if SUM_OF.match(heading(table, index)):
            table.leave_out_column(index, TOTAL)
        elif any(not is_missing(row.at(index)) for row in table.rows) and not (
            index < year and numbers_rows(grid, header, index)
        ):
            name, unit = units.split_unit(heading(table, index))
            lakes[index] = name if units.is_unit(unit) else table.name(header, index)
    if not lakes or _may_be_measures(table, lakes):
        raise missing_columns(grid, header, ["lake", "count"])
    if len(set(lakes.values())) < len(lakes):
        twin = next(index for index, name in lakes.items() if list(lakes.values()).count(name) > 1)
        table.fault(say("Two columns have this heading."), header, twin)
    table.notice(say("Each of these columns was taken as a lake: {names}.", names=listed(lakes.values())))
    return _measured(table, lakes, {})
