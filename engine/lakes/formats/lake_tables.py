"""Read lakes from a table or a map, and lay out a riverscape as tables."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, say
from baraza.engine.files import FileLike, Source, as_source, units
from baraza.engine.files.cells import is_total
from baraza.engine.files.columns import Column, find_header, has_columns
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.files.table import TOTAL, Table
from baraza.engine.files.table_finding import find_table
from baraza.engine.geo.map_files import format_of
from baraza.engine.geo.places import Line
from baraza.engine.lakes.editing import matched, new_riverscape, with_river, with_table
from baraza.engine.lakes.formats.distance_sheets import distances_of, holds_distances
from baraza.engine.lakes.formats.lake_maps import LakeMap, read_lake_map
from baraza.engine.lakes.formats.point_cells import with_points_split
from baraza.engine.lakes.formats.rivers import as_river
from baraza.engine.lakes.location_checks import SWAPPED
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.names import Names, fold, unaccented
from baraza.engine.values import LARGEST

LAKES = Role("lakes", say("Lakes"))
LAKE = Column(
    "lake",
    "lake name, nome do lago, nombre del lago, jina la ziwa, lago, lagoa, laguna, ziwa, ambiente, waterbody, "
    "nom du lac, lac, plan d'eau, "
    "name, nome, nombre, jina, site name, site, colony, sitio, nom, mare, étang",
)
LATITUDE = Column("latitude", "lat, latitud, latitudo, y", units=units.NORTH)
LONGITUDE = Column("longitude", "lon, long, lng, longitud, longitudo, x", units=units.EAST)
CAPACITY = Column(
    "capacity",
    "carrying capacity, k, capacidade, capacidade de suporte, capacidad, capacidad de carga, uwezo, capacité, "
    "capacité de charge",
    units=units.FISH,
)
FISHERS_CAPACITY = Column(
    "fishers_capacity",
    "fishers estimate, estimativa dos pescadores, estimación de los pescadores, makadirio ya wavuvi, "
    "estimation des pêcheurs",
    required=False,
    units=units.FISH,
)
AREA = Column("area_ha", "area, hectares, superficie, eneo, eneo ha, surface", required=False, units=units.HECTARES)
RIVER_KM = Column(
    "river_km",
    "km, km along the river, km along river, km do rio, km no rio, km del rio, km del río, km ya mto, km za mto, "
    "km le long de la rivière, km du fleuve",
    required=False,
    units=units.KILOMETRES,
)
USE = Column(
    "use",
    "class, category, classificacao, categoria, classe, clase, uso, type, tipo, aina, usage, catégorie",
    required=False,
)
# How the classes of a fishing agreement begin. An open lake is outside the agreement.
USES = {
    "preservation": "preserva|procria|reprodu|sanctua[ri]|santuar|breeding|no.?take|hifadhi",
    "subsistence": "subsist|autoconsomm|manuten|mainten|manteni|consumo|kujikimu",
    "commercial": "comm?erci|manejo|harvest|biashara",
    "open": "open|abert|abiert|ouvert|livre|libre|wazi",
}
STUDY_NEEDS = ("place", "capacity", "protected")
LAKE_COLUMNS = (
    LAKE,
    LATITUDE,
    LONGITUDE,
    Column("north_south", "n/s, ns, hemisphere, hemisferio, lat hemisphere, lat dir, nord ou sud", required=False),
    Column("east_west", "e/w, ew, l/o, e/o, lon hemisphere, lon dir, est ou ouest", required=False),
    FISHERS_CAPACITY,
    Column("capacity_source", "source de la capacité", required=False),
    Column(
        "protected",
        "protection, guarded, protegido, protegida, linalindwa, limelindwa, ulinzi, hifadhiwa, protégé, protégée, "
        "surveillé",
    ),
    AREA,
    Column("reserve", "reserva, hifadhi, community, comunidade, comunidad, communauté", required=False),
    Column("cost", "guarding cost, custo, costo, coste, gharama, coût, coût de la protection", required=False),
    RIVER_KM,
    USE,
)


class _Capacity(NamedTuple):
    """A lake's carrying capacity, and where it is from. None means that the file does not give it."""

    adults: float | None = None
    source: str | None = None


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
    has_distances = distances is not None or any(fold(grid.sheet) == "distances" for grid in grids)
    if has_distances:
        needs = set(needs) - {"place"}
    riverscape = _riverscape_of(source, lakes_of(grids, fitted, needs), lake_map, own_river)

    already_read = {name for name, _role in source.account.used}
    names = Names(riverscape.names)
    own_distances = [grid for grid in grids if grid.name not in already_read and holds_distances(grid, names)]
    if distances is None and not own_distances:
        return riverscape
    sheets_of_distances = read_sheets(distances) if distances else own_distances
    return with_table(riverscape, distances_of(sheets_of_distances, riverscape.names))


def _riverscape_of(source: Source, lakes: Sequence[Lake], lake_map: LakeMap | None, own_river: bool) -> Riverscape:
    """Make a riverscape of a file's lakes. A map adds their outlines, its villages and, if asked, its river."""
    if lake_map is None:
        return new_riverscape(source.title, lakes)
    lakes = [_outlined(lake, lake_map.outlines.get(lake.name, ())) for lake in lakes]
    riverscape = new_riverscape(source.title, lakes).replace(villages=lake_map.villages)
    line_count = len(lake_map.lines)
    if not line_count:
        return riverscape
    if not own_river:
        source.account.leave_out(say("Lines are no lakes, and are not used: {count}.", source.place, count=line_count))
        return riverscape
    source.notice(say("The lines were taken as the river: {count}.", source.place, count=line_count))
    return with_river(riverscape, as_river(lake_map.lines, lakes, source))


def _outlined(lake: Lake, outline: Sequence[Line]) -> Lake:
    """Return the lake with this shore, and with no other field marked as given that was not before."""
    return _lake_with(**lake.model_dump(exclude_unset=True), outline=outline or None)


def _lake_with(**cells: object) -> Lake:
    """Make a lake of the cells that are not None.

    Only those fields count as given, so that the lake can be opened over one that people know more of.
    """
    return Lake(**{field: cell for field, cell in cells.items() if cell is not None})


def _find_lakes(grids: Sequence[Grid], has_fitted_capacities: bool, needs: Collection[str]) -> Table:
    """Find the table of lakes. A column is required if it is needed, and nothing stands in for it."""
    grids = [grid if grid.typed else with_points_split(find_header(grid, LAKE_COLUMNS)) for grid in grids]

    def has(column: Column) -> bool:
        return has_columns(grids, [LAKE, replace(column, required=True)])

    required = {"lake", *needs}
    if "place" in needs and not has(RIVER_KM):
        required |= {"latitude", "longitude"}
    if has_fitted_capacities or has(FISHERS_CAPACITY):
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
    needs_only_names = len(required) == 1
    return find_table(telling if telling and needs_only_names else grids, columns, LAKES)


def use_in(table: Table, row: Row) -> str:
    """Return a row's class in the fishing agreement, such as "commercial" or "open", or "" if it has none."""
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
    """Read the lakes of the one sheet that lists them.

    `fitted` gives carrying capacities by the lake's name. `needs` says what each lake must have besides a name: any of
    "place", "capacity" and "protected".
    """
    table = _find_lakes(grids, bool(fitted), needs)

    def is_a_total(row: Row) -> bool:  # a lake may be called “Soma”, but a total is neither guarded nor open
        return is_total(table.cell(row, "lake")) and not table.cell(row, "protected")

    table.leave_out(is_a_total, TOTAL)
    limits.require_count(len(table.rows), "lakes", table.place())
    names = table.names("lake")
    fitted = fitted or {}
    fitted_by_lake = {lake: fitted[name] for name, lake in matched(fitted, names).items()}
    lakes = []
    for name, row in zip(names, table.rows, strict=True):
        with table.building(row):
            lakes.append(_lake_in(table, row, name, fitted_by_lake.get(name), needs))
    _notice_twins(table, names)
    table.finish()
    return tuple(lakes)


def _lake_in(table: Table, row: Row, name: str, fitted_capacity: float | None, needs: Collection[str]) -> Lake:
    """Read the lake in one row. Its kilometres along the river can stand in for its coordinates."""
    river_km = table.number(row, "river_km", low=-LARGEST)
    use = use_in(table, row)
    needs_coordinates = "place" in needs and river_km is None
    latitude = _coordinate(table, row, "latitude", "north_south", units.NORTH, needs_coordinates)
    longitude = _coordinate(table, row, "longitude", "east_west", units.EAST, needs_coordinates)
    if latitude is not None and abs(latitude) > 90:
        table.fault(Message(SWAPPED.template, {"lake": name}), row, "latitude")
    protected = _is_protected(table, row, use, "protected" in needs)
    capacity = _capacity(table, row, fitted_capacity, "capacity" in needs)
    stored_use = use or None
    if use == "open":
        stored_use = ""  # given, and of no class
    return _lake_with(
        name=name,
        latitude=latitude,
        longitude=longitude,
        capacity=capacity.adults,
        capacity_source=capacity.source,
        protected=protected,
        area_ha=table.number(row, "area_ha"),
        reserve=table.text(row, "reserve") or None,
        cost=table.number(row, "cost"),
        use=stored_use,
        river_km=river_km,
    )


def _is_protected(table: Table, row: Row, use: str, required: bool) -> bool | None:
    """Say whether a lake is guarded, by its own cell or else by its class. Return None if the table does not tell."""
    protected = table.flag(row, "protected", required=required and not use)
    if protected is not None:
        return protected
    if use:
        table.notice(say("Lakes with a class were taken as guarded, unless the class is “open”."))
        return use != "open"
    if "protected" in table:
        return False  # people tick only the guarded ones
    return None


def _notice_twins(table: Table, names: Sequence[str]) -> None:
    """Point out names that differ only in their accents. They stay two lakes, though it is more often a slip."""
    spellings: dict[str, str] = {}
    for name, row in zip(names, table.rows, strict=True):
        first = spellings.setdefault(unaccented(name), name)
        if first != name:
            note = say("“{name}” and “{other}” look like one name, but are taken as two lakes.", name=name, other=first)
            table.notice(note, row, "lake")


def _coordinate(
    table: Table, row: Row, column: str, side_column: str, sides: units.Units, required: bool
) -> float | None:
    """Read a latitude or a longitude, in degrees. Its hemisphere, such as S or W, may be in `side_column`."""
    degrees = table.angle(row, column, required)
    side = table.text(row, side_column)
    if not degrees or not side:
        return degrees
    sign = sides.factors.get(fold(side))  # 1 for north and east, and -1 for south and west
    if sign is None or (degrees < 0 and sign > 0):
        table.fault(say("“{value}” is no side of the globe that fits this coordinate.", value=side), row, side_column)
    return -abs(degrees) if sign == -1 else abs(degrees)


def _capacity(table: Table, row: Row, fitted: float | None, required: bool) -> _Capacity:
    """Return a lake's capacity and its source: the fishers' own, or else the fitted one, or else the table's."""
    of_fishers = table.number(row, "fishers_capacity")
    if of_fishers is not None:
        return _Capacity(of_fishers, "fishers")
    source = fold(table.cell(row, "capacity_source")) or "table"
    if fitted and source != "fishers":
        return _Capacity(fitted, "counts")
    capacity = table.number(row, "capacity", required)
    if capacity is None and not table.cell(row, "capacity_source"):
        return _Capacity()
    return _Capacity(capacity, source)


def lake_table(riverscape: Riverscape, whole: bool = False) -> pd.DataFrame:
    """Lay out the lakes as a table. Classes and river kilometres are left out if none has them, unless `whole`."""
    fields = [field for field in Lake.model_fields if field != "outline"]
    rows = []
    for lake in riverscape.lakes:
        rows.append([getattr(lake, field) for field in fields])
    numeric = ("latitude", "longitude", "capacity", "area_ha", "cost", "river_km")
    frame = pd.DataFrame(rows, columns=fields).astype(dict.fromkeys(numeric, float))
    if not whole and not any(frame["use"]):
        frame = frame.drop(columns="use")
    if not whole and frame["river_km"].isna().all():
        frame = frame.drop(columns="river_km")
    return frame.rename(columns={"name": "lake"})


def plan_table(riverscape: Riverscape, lakes: pd.DataFrame) -> pd.DataFrame:
    """Return the lake table with the columns of `lakes`, a plan's results by lake. It opens again as a lake table."""
    return lake_table(riverscape).assign(**lakes.drop(columns="lake"))


def distance_table(riverscape: Riverscape) -> pd.DataFrame:
    """List every way as source, target and km. A lake with none has one to itself, so as to be named."""
    has_a_distance = np.isfinite(riverscape.distances)
    is_listed = has_a_distance & ~np.eye(len(riverscape.lakes), dtype=bool)
    is_cut_off = ~(is_listed | is_listed.T).any(axis=0)
    np.fill_diagonal(is_listed, is_cut_off & has_a_distance.diagonal())
    sources, targets = np.nonzero(is_listed)
    names = np.array(riverscape.names)
    return pd.DataFrame({"source": names[sources], "target": names[targets], "km": riverscape.distances[is_listed]})


def distance_matrix(riverscape: Riverscape) -> pd.DataFrame:
    """Lay out the distances in km, with a row for each source and a column for each target."""
    frame = pd.DataFrame(riverscape.km, columns=riverscape.names, dtype=float)
    frame.insert(0, "from \\ to", riverscape.names, allow_duplicates=True)
    return frame
