"""Lake tables and distance tables."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from operator import attrgetter

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import FileLike, as_source, units
from baraza.engine.files.cells import is_total
from baraza.engine.files.columns import TITLE_ROWS, Column, find_header, has_columns
from baraza.engine.files.matrices import heading, known_headings, matrix_table, value_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, one_of, read_sheets
from baraza.engine.files.table import TOTAL, Table, find_table
from baraza.engine.files.units import split_unit
from baraza.engine.geo.map_files import format_of
from baraza.engine.geo.places import Line
from baraza.engine.lakes.editing import matched, new_riverscape, with_river, with_table
from baraza.engine.lakes.formats.lake_maps import read_lake_map
from baraza.engine.lakes.formats.point_cells import with_points_split
from baraza.engine.lakes.formats.rivers import as_river
from baraza.engine.lakes.location_checks import SWAPPED
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.names import Names, fold, unaccented
from baraza.engine.values import LARGEST, Floats

LAKES = Role("lakes", say("Lakes"))
DISTANCES = Role("distances", say("Distances"))
LAKE = Column(
    "lake",
    "lake name, nome do lago, nombre del lago, jina la ziwa, lago, lagoa, laguna, ziwa, ambiente, waterbody, "
    "name, nome, nombre, jina, site name, site, colony, sitio",
)
CAPACITY = Column(
    "capacity",
    "carrying capacity, k, capacidade, capacidade de suporte, capacidad, capacidad de carga, uwezo",
    units=units.FISH,
)
FISHERS_CAPACITY = Column(
    "fishers_capacity",
    "fishers estimate, estimativa dos pescadores, estimación de los pescadores, makadirio ya wavuvi",
    required=False,
    units=units.FISH,
)
AREA = Column("area_ha", "area, hectares, superficie, eneo, eneo ha", required=False, units=units.HECTARES)
RIVER_KM = Column(
    "river_km",
    "km, km along the river, km along river, km do rio, km no rio, km del rio, km del río, km ya mto, km za mto",
    required=False,
    units=units.KILOMETRES,
)
USE = Column("use", "class, category, classificacao, categoria, classe, clase, uso, type, tipo, aina", required=False)
# How the classes of a fishing agreement begin. An open lake is outside the agreement.
USES = {
    "preservation": "preserva|procria|reprodu|sanctuar|santuar|breeding|no.?take|hifadhi",
    "subsistence": "subsist|manuten|mainten|manteni|consumo|kujikimu",
    "commercial": "comm?erci|manejo|harvest|biashara",
    "open": "open|abert|abiert|livre|libre|wazi",
}
STUDY_NEEDS = ("place", "capacity", "protected")
LAKE_COLUMNS = (
    LAKE,
    Column("latitude", "lat, latitud, latitudo, y", units=units.NORTH),
    Column("longitude", "lon, long, lng, longitud, longitudo, x", units=units.EAST),
    Column("north_south", "n/s, ns, hemisphere, hemisferio, lat hemisphere, lat dir", required=False),
    Column("east_west", "e/w, ew, l/o, e/o, lon hemisphere, lon dir", required=False),
    FISHERS_CAPACITY,
    Column("capacity_source", required=False),
    Column("protected", "protection, guarded, protegido, protegida, linalindwa, limelindwa, ulinzi, hifadhiwa"),
    AREA,
    Column("reserve", "reserva, hifadhi, community, comunidade, comunidad", required=False),
    Column("cost", "guarding cost, custo, costo, coste, gharama", required=False),
    RIVER_KM,
    USE,
)
PAIR_COLUMNS = (
    Column("source", "from, origin, origem, origen, de, desde, kutoka, chanzo"),
    Column("target", "to, destination, destino, para, hasta, hacia, hadi, kwenda"),
    Column("km", "distance, distance km, distancia, distancia km, umbali, umbali km", units=units.KILOMETRES),
)


def read_riverscape(
    lakes: FileLike,
    distances: FileLike | None = None,
    fitted: Mapping[str, float] | None = None,
    needs: Collection[str] = STUDY_NEEDS,
    own_river: bool = False,
) -> Riverscape:
    """Read lakes from a table or a map, with the distances between them.

    Parameters
    ----------
    lakes
        A CSV file, a spreadsheet or a map file. A table has the columns lake, latitude, longitude, capacity (adults)
        and protected. It may add area_ha, reserve, cost, use, river_km and fishers_capacity.
    distances
        The km by water, as a matrix with sources as rows or as a list of source, target and km. Without it they are
        from a sheet of distances in `lakes`, or else estimated from the lakes' places.
    fitted
        Carrying capacities by the lake's name. They replace all but the fishers' own.
    needs
        What each lake must have besides a name: any of "place", "capacity" and "protected".
    own_river
        Take the lines of a map file as its river, and measure the distances along them.

    Returns
    -------
    Riverscape
        It is named after the file, and has no counts.

    Raises
    ------
    InputError
        If a file cannot be read, or lacks what is needed. The message names the row and the cause.
    """
    source = as_source(lakes)
    lake_map = read_lake_map(source, LAKE, AREA) if format_of(source) else None
    grids = [lake_map.grid] if lake_map else read_sheets(source)
    measured = distances is not None or any(fold(grid.sheet) == "distances" for grid in grids)
    found = lakes_of(grids, fitted, {*needs} - {"place"} if measured else needs)
    if lake_map:
        found = tuple(_outlined(lake, lake_map.outlines.get(lake.name, ())) for lake in found)
    riverscape = new_riverscape(source.title, found).replace(villages=lake_map.villages if lake_map else ())
    if lake_map and len(lake_map.lines) and own_river:
        source.notice(say("The lines were taken as the river: {count}.", source.place, count=len(lake_map.lines)))
        riverscape = with_river(riverscape, as_river(lake_map.lines, found, source))
    elif lake_map and len(lake_map.lines):
        source.account.leave_out(
            say("Lines are no lakes, and are not used: {count}.", source.place, count=len(lake_map.lines))
        )
    read = {name for name, _role in source.account.used}
    own = [grid for grid in grids if grid.name not in read and _holds_distances(grid, Names(riverscape.names))]
    if distances is None and not own:
        return riverscape
    return with_table(riverscape, distances_of(read_sheets(distances) if distances else own, riverscape.names))


def _outlined(lake: Lake, outline: Sequence[Line]) -> Lake:
    return _lake_with(**lake.model_dump(exclude_unset=True), outline=outline or None)


def _lake_with(**cells: object) -> Lake:
    """Only what the file holds is set, so that the lake can be opened over one that people know more of."""
    return Lake(**{field: cell for field, cell in cells.items() if cell is not None})


def _find_lakes(grids: Sequence[Grid], fitted: bool, needs: Collection[str]) -> Table:
    """Find the table of lakes. A column is required if it is needed, and nothing stands in for it."""
    grids = [grid if grid.typed else with_points_split(find_header(grid, LAKE_COLUMNS)) for grid in grids]

    def has(column: Column) -> bool:
        return has_columns(grids, [LAKE, replace(column, required=True)])

    required = {"lake", *needs}
    if "place" in needs and not has(RIVER_KM):
        required |= {"latitude", "longitude"}
    if fitted or has(FISHERS_CAPACITY):
        required.discard("capacity")
    if has(USE):
        required.discard("protected")
    columns = [replace(column, required=column.key in required) for column in (*LAKE_COLUMNS, CAPACITY)]
    # Any sheet with names would do, so those that also tell of places or capacities come first.
    telling = []
    for grid in grids:
        has_more_than_names = find_header(grid, columns).positions.keys() > {"lake"}
        if has_more_than_names or grid.pointed_as() is not None:
            telling.append(grid)
    return find_table(telling if telling and len(required) == 1 else grids, columns, LAKES)


def use_in(table: Table, row: Row) -> str:
    """Return a row's class as a key of `USES`, or "" if it has none."""
    text = table.text(row, "use")
    for use, start in USES.items():
        if re.search(rf"\b({start})", unaccented(text)):
            return use
    if text:
        note = say("“{value}” is not preservation, subsistence, commercial or open, and is not used.", value=text)
        table.notice(note, row, "use")
    return ""


def lakes_of(
    grids: Sequence[Grid], fitted: Mapping[str, float] | None = None, needs: Collection[str] = STUDY_NEEDS
) -> tuple[Lake, ...]:
    """Read the lakes of a table. `fitted` and `needs` are as in `read_riverscape`."""
    table = _find_lakes(grids, bool(fitted), needs)
    table.leave_out(lambda row: is_total(table.cell(row, "lake")) and not table.cell(row, "protected"), TOTAL)
    limits.require_count(len(table.rows), "lakes", table.place())
    names = table.names("lake")
    fitted = fitted or {}
    fitted_by_lake = {lake: fitted[name] for name, lake in matched(fitted, names).items()}
    lakes = []
    for name, row in zip(names, table.rows, strict=True):
        river_km = table.number(row, "river_km", low=-LARGEST)
        use = use_in(table, row)
        needs_coordinates = "place" in needs and river_km is None
        latitude = _with_side(table, row, "latitude", "north_south", units.NORTH, needs_coordinates)
        longitude = _with_side(table, row, "longitude", "east_west", units.EAST, needs_coordinates)
        if abs(latitude or 0) > 90:
            table.fault(Message(SWAPPED.template, {"lake": name}), row, "latitude")
        protected = table.flag(row, "protected", required="protected" in needs and not use)
        if protected is None and use:
            table.notice(say("Lakes with a class were taken as guarded, unless the class is “open”."))
            protected = use != "open"
        elif protected is None and "protected" in table:
            protected = False  # people tick only the guarded ones
        with table.building(row):
            lakes.append(
                _lake_with(
                    name=name,
                    latitude=latitude,
                    longitude=longitude,
                    **_capacity(table, row, fitted_by_lake.get(name), "capacity" in needs),
                    protected=protected,
                    area_ha=table.number(row, "area_ha"),
                    reserve=table.text(row, "reserve") or None,
                    cost=table.number(row, "cost"),
                    use="" if use == "open" else use or None,
                    river_km=river_km,
                )
            )
    _notice_twins(table, names)
    table.finish()
    return tuple(lakes)


def _notice_twins(table: Table, names: Sequence[str]) -> None:
    """Accents can tell two names apart, so these stay two lakes. People must be told, since it is more often a slip."""
    spellings: dict[str, str] = {}
    for name, row in zip(names, table.rows, strict=True):
        first = spellings.setdefault(unaccented(name), name)
        if first != name:
            note = say("“{name}” and “{other}” look like one name, but are taken as two lakes.", name=name, other=first)
            table.notice(note, row, "lake")


def _with_side(table: Table, row: Row, column: str, beside: str, sides: units.Units, required: bool) -> float | None:
    """Read a coordinate, whose hemisphere may be in the column `beside` it."""
    value = table.angle(row, column, required)
    side = table.text(row, beside)
    if not value or not side:
        return value
    sign = sides.factors.get(fold(side))
    if sign is None or value < 0 < sign:
        table.fault(say("“{value}” is no side of the globe that fits this coordinate.", value=side), row, beside)
    return abs(value) * (sign or 1)


def _capacity(table: Table, row: Row, fitted: float | None, required: bool) -> dict[str, object]:
    """Return a lake's capacity and its source: the fishers' own, or else the fitted one, or else the table's."""
    of_fishers = table.number(row, "fishers_capacity")
    if of_fishers is not None:
        return {"capacity": of_fishers, "capacity_source": "fishers"}
    source = fold(table.cell(row, "capacity_source")) or "table"
    if fitted and source != "fishers":
        return {"capacity": fitted, "capacity_source": "counts"}
    capacity = table.number(row, "capacity", required)
    if capacity is None and not table.cell(row, "capacity_source"):
        return {}
    return {"capacity": capacity, "capacity_source": source}


def lake_table(riverscape: Riverscape, whole: bool = False) -> pd.DataFrame:
    """Lay out the lakes as a table. Classes and river kilometres are left out if none has them, unless `whole`."""
    fields = [field for field in Lake.model_fields if field != "outline"]
    frame = pd.DataFrame(list(map(attrgetter(*fields), riverscape.lakes)), columns=fields)
    frame = frame.astype(dict.fromkeys(("latitude", "longitude", "capacity", "area_ha", "cost", "river_km"), float))
    idle = {"use": not any(frame["use"]), "river_km": frame["river_km"].isna().all()}
    return frame.rename(columns={"name": "lake"}).drop(columns=[key for key in idle if idle[key] and not whole])


def plan_table(riverscape: Riverscape, lakes: pd.DataFrame) -> pd.DataFrame:
    """Return the lake table under a plan, with the plan's results. It opens again as a lake table."""
    return lake_table(riverscape).assign(**lakes.drop(columns="lake"))


def distance_table(riverscape: Riverscape) -> pd.DataFrame:
    """List every way as source, target and km. A lake with none has one to itself, so as to be named."""
    ways = np.isfinite(riverscape.distances) & ~np.eye(len(riverscape.lakes), dtype=bool)
    np.fill_diagonal(ways, ~(ways | ways.T).any(axis=0) & np.isfinite(riverscape.distances.diagonal()))
    source, target = (np.array(riverscape.names)[index] for index in np.nonzero(ways))
    return pd.DataFrame({"source": source, "target": target, "km": riverscape.distances[ways]})


def distance_matrix(riverscape: Riverscape) -> pd.DataFrame:
    """Lay out the distances in km, with a row for each source and a column for each target."""
    frame = pd.DataFrame(riverscape.km, columns=riverscape.names, dtype=float)
    frame.insert(0, "from \\ to", riverscape.names, allow_duplicates=True)
    return frame


def distances_of(grids: Sequence[Grid], lakes: Sequence[str]) -> Floats:
    """Read a matrix with sources as rows, or a list of source, target, km. A way that is not given is no link."""
    names = Names(lakes)
    grid = one_of([grid for grid in grids if _holds_distances(grid, names)] or grids[:1], DISTANCES)
    table, given = _matrix(grid, names) if _is_matrix(grid, names) else _pairs(grid, names)
    index = {name: position for position, name in enumerate(lakes)}
    distances = np.full((len(lakes), len(lakes)), np.inf)
    for (source, target), km in given.items():
        distances[index[source], index[target]] = km
    mentioned = {name for pair in given for name in pair}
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
    """Tell a matrix by the lakes across its header. If their names are all wrong, the corner and the width tell."""
    if has_columns([grid], PAIR_COLUMNS):
        return False
    table, first = matrix_table(grid.on_trial(), DISTANCES, names)
    columns = value_columns(table, first, names)
    is_wide = len(columns) > 1 and len(columns) >= len(table.rows) / 2
    return is_wide or any(names.find(table.header.at(index)) for index in columns)


def _holds_distances(grid: Grid, names: Names) -> bool:
    if fold(grid.sheet) == "distances" or has_columns([grid], PAIR_COLUMNS):
        return True

    def lakes_across(row: Row) -> int:
        return sum(1 for cell in row.cells[1:] if names.find(cell))

    return 2 * max(map(lakes_across, grid.rows[:TITLE_ROWS])) > len(names.known) > 1


def _pairs(grid: Grid, names: Names) -> tuple[Table, dict[tuple[str, str], float]]:
    table = find_table([grid], PAIR_COLUMNS, DISTANCES)
    table.leave_out_totals("source", names)
    given: dict[tuple[str, str], float] = {}
    for row in table.rows:
        source = table.known(row, "source", names)
        target = table.known(row, "target", names)
        km = table.number(row, "km", required=True)
        if source and target and km is not None and given.setdefault((source, target), km) != km:
            table.fault(say("An earlier row gives this way another distance."), row, "km")
    return table, given


def _matrix(grid: Grid, names: Names) -> tuple[Table, dict[tuple[str, str], float]]:
    """Read a matrix of distances. Its rows are sources, unless its corner names the targets first."""
    table, first = matrix_table(grid, DISTANCES, names)
    targets = known_headings(table, value_columns(table, first, names), names)
    corner, unit = split_unit(heading(table, first))
    unit = unit or (corner if units.spelling(corner) in units.KILOMETRES.factors else "")
    for index in targets:
        table.measure(index, unit if units.is_unit(unit) else "", units.KILOMETRES)
    down, *across = re.split(r"[\\/|]", corner)
    turned = bool(across) and PAIR_COLUMNS[1].rank(down) is not None
    given = {}
    for source, row in table.known_rows(first, names).items():
        for index, target in targets.items():
            km = table.number(row, index)
            if km is not None:
                given[(target, source) if turned else (source, target)] = km
    return table, given
