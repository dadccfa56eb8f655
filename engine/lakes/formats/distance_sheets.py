"""Read the km between lakes, from a matrix or from a list of ways."""

import re
from collections.abc import Sequence

import numpy as np

from baraza.engine.errors import listed, say
from baraza.engine.files import units
from baraza.engine.files.columns import TITLE_ROWS, Column, has_columns
from baraza.engine.files.matrices import heading, known_headings, matrix_table, value_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, one_of
from baraza.engine.files.table import Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.files.units import split_unit
from baraza.engine.names import Names, fold
from baraza.engine.values import Floats

DISTANCES = Role("distances", say("Distances"))
SOURCE = Column("source", "from, origin, origem, origen, de, desde, kutoka, chanzo, origine, départ")
TARGET = Column("target", "to, destination, destino, para, hasta, hacia, hadi, kwenda, vers, arrivée, à")
KM = Column("km", "distance, distance km, distancia, distancia km, umbali, umbali km", units=units.KILOMETRES)
PAIR_COLUMNS = (SOURCE, TARGET, KM)
KmByWay = dict[tuple[str, str], float]  # by the names of the source and the target


def distances_of(grids: Sequence[Grid], lakes: Sequence[str]) -> Floats:
    """Return the km between these lakes, as [source, target]. It is infinite where no way is given.

    The sheet is a matrix with sources as rows, or a list of source, target and km.
    """
    names = Names(lakes)
    sheets_of_distances = [grid for grid in grids if holds_distances(grid, names)]
    grid = one_of(sheets_of_distances or grids[:1], DISTANCES)
    read = _read_matrix if _is_matrix(grid, names) else _read_pairs
    table, km_by_way = read(grid, names)
    index = {name: position for position, name in enumerate(lakes)}
    distances = np.full((len(lakes), len(lakes)), np.inf)
    mentioned = set()
    for (source, target), km in km_by_way.items():
        distances[index[source], index[target]] = km
        mentioned |= {source, target}
    absent = [name for name in lakes if name not in mentioned]
    if absent and len(lakes) > 1:
        table.fault(say("No distance is given for: {lakes}.", lakes=listed(absent)))
    table.finish()
    np.fill_diagonal(distances, 0)
    missing = np.isinf(distances).sum()
    if missing:
        notice = say(
            "{missing} ways between lakes have no distance, so no fish swim them. {one_way} links go one way only.",
            table.place(),
            missing=missing,
            one_way=(np.isinf(distances) & np.isfinite(distances.T)).sum(),
        )
        table.grid.source.notice(notice)
    return distances


def _is_matrix(grid: Grid, names: Names) -> bool:
    """Say whether a sheet is a matrix: it has lakes across its header or, if those names are all wrong, it is wide."""
    if has_columns([grid], PAIR_COLUMNS):
        return False
    table, name_column = matrix_table(grid.on_trial(), DISTANCES, names)
    km_columns = value_columns(table, name_column, names)
    is_wide = len(km_columns) > 1 and len(km_columns) >= len(table.rows) / 2
    return is_wide or any(names.find(table.header.at(index)) for index in km_columns)


def holds_distances(grid: Grid, names: Names) -> bool:
    """Say whether a sheet is called “distances”, lists ways, or has over half of the lakes across one row."""
    if fold(grid.sheet) == "distances" or has_columns([grid], PAIR_COLUMNS):
        return True

    def lakes_across(row: Row) -> int:
        return sum(1 for cell in row.cells[1:] if names.find(cell))

    lake_count = len(names.known)
    most_across = max(lakes_across(row) for row in grid.rows[:TITLE_ROWS])
    return lake_count > 1 and most_across > lake_count / 2


def _read_pairs(grid: Grid, names: Names) -> tuple[Table, KmByWay]:
    """Read a list of source, target and km. A way may be given twice, but not with two distances."""
    table = find_table([grid], PAIR_COLUMNS, DISTANCES)
    table.leave_out_totals("source", names)
    km_by_way: KmByWay = {}
    for row in table.rows:
        source = table.known(row, "source", names)
        target = table.known(row, "target", names)
        km = table.number(row, "km", required=True)
        if not source or not target or km is None:
            continue
        first_km = km_by_way.setdefault((source, target), km)
        if first_km != km:
            table.fault(say("An earlier row gives this way another distance."), row, "km")
    return table, km_by_way


def _read_matrix(grid: Grid, names: Names) -> tuple[Table, KmByWay]:
    """Read a matrix of distances. Its rows are sources, unless its corner names the targets first.

    The corner may also give the unit, alone or in brackets.
    """
    table, name_column = matrix_table(grid, DISTANCES, names)
    lakes_across = known_headings(table, value_columns(table, name_column, names), names)
    corner, unit = split_unit(heading(table, name_column))
    if not unit and units.spelling(corner) in units.KILOMETRES.factors:
        unit = corner
    for index in lakes_across:
        table.measure(index, unit if units.is_unit(unit) else "", units.KILOMETRES)
    corner_words = re.split(r"[\\/|]", corner)
    names_two_sides = len(corner_words) > 1 and corner_words[0].strip().lower() != "a"  # “A/B” is no French “À/De”
    rows_are_targets = names_two_sides and TARGET.rank(corner_words[0]) is not None
    km_by_way = {}
    for lake_down, row in table.known_rows(name_column, names).items():
        for index, lake_across in lakes_across.items():
            km = table.number(row, index)
            way = (lake_across, lake_down) if rows_are_targets else (lake_down, lake_across)
            if km is not None:
                km_by_way[way] = km
    return table, km_by_way
