"""Lake tables and distance tables."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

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
from baraza.engine.lakes.formats.rivers import as_river
from baraza.engine.lakes.location_checks import SWAPPED
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.names import Names, fold, unaccented
from baraza.engine.values import LARGEST, Floats

LAKES, DISTANCES = Role("lakes", say("Lakes")), Role("distances", say("Distances"))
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
    """From a table or a map. Without a table of distances, they are straight lines.

    `fitted` capacities replace all but the fishers' own. Besides a name, each lake must have what `needs` lists.
    With `own_river`, the lines of a map are its river.
    """
    source = as_source(lakes)
    chart = read_lake_map(source, LAKE, AREA) if format_of(source) else None
    grids = [chart.grid] if chart else read_sheets(source)
    measured = distances is not None or any(fold(grid.sheet) == "distances" for grid in grids)
    found = lakes_of(grids, fitted, {*needs} - {"place"} if measured else needs)
    if chart:
        found = tuple(_outlined(lake, chart.outlines.get(lake.name, ())) for lake in found)
    riverscape = new_riverscape(source.title, found).replace(villages=chart.villages if chart else ())
    if chart and len(chart.lines) and own_river:
        source.notice(say("The lines were taken as the river: {count}.", source.place, count=len(chart.lines)))
        riverscape = with_river(riverscape, as_river(chart.lines, found, source))
    elif chart and len(chart.lines):
        source.account.leave_out(
            say("Lines are no lakes, and are not used: {count}.", source.place, count=len(chart.lines))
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
    """A column is required if it is needed, and nothing stands in for it."""

    def has(column: Column) -> bool:
        return has_columns(grids, [LAKE, replace(column, required=True)])

    required = {"lake", *needs}
    required |= {"latitude", "longitude"} if "place" in needs and not has(RIVER_KM) else set()
    required -= {"capacity"} if fitted or has(FISHERS_CAPACITY) else set()
    required -= {"protected"} if has(USE) else set()
    columns = [replace(column, required=column.key in required) for column in (*LAKE_COLUMNS, CAPACITY)]
    # Any sheet with names would do, so those that also tell of places or capacities come first.
    telling = [x for x in grids if find_header(x, columns).positions.keys() > {"lake"} or x.pointed_as() is not None]
    return find_table(telling if telling and len(required) == 1 else grids, columns, LAKES)


def use_in(table: Table, row: Row) -> str:
    """A key of USES, or empty."""
    text = table.text(row, "use")
    found = next((use for use, start in USES.items() if re.search(rf"\b({start})", unaccented(text))), "")
    if text and not found:
        note = say("“{value}” is not preservation, subsistence, commercial or open, and is not used.", value=text)
        table.notice(note, row, "use")
    return found


def lakes_of(
    grids: Sequence[Grid], fitted: Mapping[str, float] | None = None, needs: Collection[str] = STUDY_NEEDS
) -> tuple[Lake, ...]:
    table = _find_lakes(grids, bool(fitted), needs)
    table.leave_out(lambda row: is_total(table.cell(row, "lake")) and not table.cell(row, "protected"), TOTAL)
    limits.require_count(len(table.rows), "lakes", table.place())
    lakes, names = [], table.names("lake")
    counted = {lake: (fitted or {})[name] for name, lake in matched(fitted or {}, names).items()}
    for name, row in zip(names, table.rows, strict=True):
        river_km, use = table.number(row, "river_km", low=-LARGEST), use_in(table, row)
        placed = "place" in needs and river_km is None
        latitude = _with_side(table, row, "latitude", "north_south", units.NORTH, placed)
        longitude = _with_side(table, row, "longitude", "east_west", units.EAST, placed)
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
                    **_capacity(table, row, counted.get(name), "capacity" in needs),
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
    """The hemisphere may have a column of its own."""
    value, side = table.angle(row, column, required), table.text(row, beside)
    if not value or not side:
        return value
    if (way := sides.factors.get(fold(side))) is None or (value < 0 < way):
        table.fault(say("“{value}” is no side of the globe that fits this coordinate.", value=side), row, beside)
    return abs(value) * (way or 1)


def _capacity(table: Table, row: Row, fitted: float | None, required: bool) -> dict[str, object]:
    if (own := table.number(row, "fishers_capacity")) is not None:
        return {"capacity": own, "capacity_source": "fishers"}
    source = fold(table.cell(row, "capacity_source")) or "table"
    if fitted and source != "fishers":
        return {"capacity": fitted, "capacity_source": "counts"}
    capacity = table.number(row, "capacity", required)
    if capacity is None and not table.cell(row, "capacity_source"):
        return {}
    return {"capacity": capacity, "capacity_source": source}


def lake_table(riverscape: Riverscape, whole: bool = False) -> pd.DataFrame:
    """Classes and river kilometres have columns if any lake has them, or if the table is to be `whole`."""
    fields = [field for field in Lake.model_fields if field != "outline"]
    frame = pd.DataFrame([[getattr(lake, field) for field in fields] for lake in riverscape.lakes], columns=fields)
    frame = frame.astype(dict.fromkeys(("latitude", "longitude", "capacity", "area_ha", "cost", "river_km"), float))
    idle = {"use": not any(frame["use"]), "river_km": frame["river_km"].isna().all()}
    return frame.rename(columns={"name": "lake"}).drop(columns=[key for key in idle if idle[key] and not whole])


def plan_table(riverscape: Riverscape, lakes: pd.DataFrame) -> pd.DataFrame:
    """The lake table under a plan, with the plan's results. It opens again as a lake table."""
    return lake_table(riverscape).assign(**lakes.drop(columns="lake"))


def distance_table(riverscape: Riverscape) -> pd.DataFrame:
    """source, target, km: every way that exists. A lake with none has one to itself, so as to be named."""
    ways = np.isfinite(riverscape.distances) & ~np.eye(len(riverscape.lakes), dtype=bool)
    np.fill_diagonal(ways, ~(ways | ways.T).any(axis=0) & np.isfinite(riverscape.distances.diagonal()))
    source, target = (np.array(riverscape.names)[index] for index in np.nonzero(ways))
    return pd.DataFrame({"source": source, "target": target, "km": riverscape.distances[ways]})


def distance_matrix(riverscape: Riverscape) -> pd.DataFrame:
    frame = pd.DataFrame(riverscape.km, columns=riverscape.names, dtype=float)
    frame.insert(0, "from \\ to", riverscape.names, allow_duplicates=True)
    return frame


def distances_of(grids: Sequence[Grid], lakes: Sequence[str]) -> Floats:
    """A matrix with sources as rows, or a list of source, target, km. A way that is not given is no link."""
    names = Names(lakes)
    grid = one_of([grid for grid in grids if _holds_distances(grid, names)] or grids[:1], DISTANCES)
    table, given = _matrix(grid, names) if _is_matrix(grid, names) else _pairs(grid, names)
    index = {name: position for position, name in enumerate(lakes)}
    distances = np.full((len(lakes), len(lakes)), np.inf)
    for (source, target), km in given.items():
        distances[index[source], index[target]] = km
    mentioned = {name for pair in given for name in pair}
    if (absent := [name for name in lakes if name not in mentioned]) and len(lakes) > 1:
        table.fault(say("No distance is given for: {lakes}.", lakes=listed(absent)))
    table.finish()
    np.fill_diagonal(distances, 0)
    if missing := np.isinf(distances).sum():
        notice = say(
            "{missing} ways between lakes have no distance, so no fish swim them. {one_way} links go one way only.",
            table.place(),
            missing=missing,
            one_way=(np.isinf(distances) & np.isfinite(distances.T)).sum(),
        )
        table.grid.source.notice(notice)
    return distances


def _is_matrix(grid: Grid, names: Names) -> bool:
    """By lakes across its header. Names that are all wrong leave the corner and the width to tell."""
    if has_columns([grid], PAIR_COLUMNS):
        return False
    table, first = matrix_table(grid.on_trial(), DISTANCES, names)
    columns = value_columns(table, first, names)
    return (len(columns) > 1 and len(columns) >= len(table.rows) / 2) or any(
        names.find(table.header.at(k)) for k in columns
    )


def _holds_distances(grid: Grid, names: Names) -> bool:
    across = (sum(bool(names.find(cell)) for cell in row.cells[1:]) for row in grid.rows[:TITLE_ROWS])
    return (
        fold(grid.sheet) == "distances" or has_columns([grid], PAIR_COLUMNS) or 2 * max(across) > len(names.known) > 1
    )


def _pairs(grid: Grid, names: Names) -> tuple[Table, dict[tuple[str, str], float]]:
    table = find_table([grid], PAIR_COLUMNS, DISTANCES)
    table.leave_out_totals("source", names)
    given: dict[tuple[str, str], float] = {}
    for row in table.rows:
        source, target = table.known(row, "source", names), table.known(row, "target", names)
        km = table.number(row, "km", required=True)
        if source and target and km is not None and given.setdefault((source, target), km) != km:
            table.fault(say("An earlier row gives this way another distance."), row, "km")
    return table, given


def _matrix(grid: Grid, names: Names) -> tuple[Table, dict[tuple[str, str], float]]:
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
            if (km := table.number(row, index)) is not None:
                given[(target, source) if turned else (source, target)] = km
    return table, given
