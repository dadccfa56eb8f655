"""Lake tables and distance tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from baraza.engine import limits
from baraza.engine.errors import Message, listed, say
from baraza.engine.files import FileLike, as_source
from baraza.engine.files.columns import Column, Table, find_table, has_columns, matrix_table, notice_unused
from baraza.engine.files.documents import first_character
from baraza.engine.files.sheets import Grid, Row, read_sheets
from baraza.engine.lakes.editing import new_riverscape, with_table
from baraza.engine.lakes.formats.geojson import lake_grid
from baraza.engine.lakes.model import Lake, Riverscape
from baraza.engine.lakes.siting import SWAPPED
from baraza.engine.names import Names, fold
from baraza.engine.values import Floats

LAKE = Column("lake", "lake name, lago, lagoa, laguna, ziwa, name, nome, nombre, jina, site name, site, colony, sitio")
CAPACITY = Column(
    "capacity", "carrying capacity, k, capacidade, capacidade de suporte, capacidad, capacidad de carga, uwezo"
)
FISHERS_CAPACITY = Column(
    "fishers_capacity",
    "fishers estimate, estimativa dos pescadores, estimación de los pescadores, makadirio ya wavuvi",
    required=False,
)
LAKE_COLUMNS = (
    LAKE,
    Column("latitude", "lat, latitud, latitudo, y"),
    Column("longitude", "lon, long, lng, longitud, longitudo, x"),
    FISHERS_CAPACITY,
    Column("capacity_source", required=False),
    Column("protected", "protection, guarded, protegido, protegida, linalindwa, limelindwa, ulinzi, hifadhiwa"),
    Column("area_ha", "area, hectares, superficie, eneo, eneo ha", required=False, units=("ha", "hectares", "hekta")),
    Column("reserve", "reserva, hifadhi, community, comunidade, comunidad", required=False),
    Column("cost", "guarding cost, custo, costo, coste, gharama", required=False),
)
PAIR_COLUMNS = (
    Column("source", "from, origin, origem, origen, de, desde, kutoka, chanzo"),
    Column("target", "to, destination, destino, para, hasta, hadi, kwenda"),
    Column("km", "distance, distance km, distancia, distancia km, umbali, umbali km", units=("km",)),
)


def read_riverscape(
    lakes: FileLike, distances: FileLike | None = None, fitted: Mapping[str, float] | None = None
) -> Riverscape:
    """Without a table of distances, they are straight lines. `fitted` capacities replace all but the fishers' own."""
    source = as_source(lakes)
    grids = [lake_grid(source)] if first_character(source) == "{" else read_sheets(source)
    riverscape = new_riverscape(source.title, lakes_of(grids, fitted))
    own = [grid for grid in grids if grid.sheet == "distances"]
    if distances is None and not own:
        return riverscape
    return with_table(riverscape, distances_of(read_sheets(distances) if distances else own, riverscape.names))


def lakes_of(grids: Sequence[Grid], fitted: Mapping[str, float] | None = None) -> tuple[Lake, ...]:
    optional = bool(fitted) or has_columns(grids, [LAKE, replace(FISHERS_CAPACITY, required=True)])
    table = find_table(grids, [*LAKE_COLUMNS, replace(CAPACITY, required=not optional)])
    limits.require_count(len(table.rows), limits.LAKES, table.place())
    lakes, counted = [], Names(fitted or {})
    for row, name in zip(table.rows, table.names("lake"), strict=True):
        latitude, longitude = (table.angle(row, column, required=True) for column in ("latitude", "longitude"))
        if abs(latitude or 0) > 90:
            table.faults.append(Message(SWAPPED.template, {"lake": name}, table.place(row, "latitude")))
        with table.building(row):
            lakes.append(
                Lake(
                    name=name,
                    latitude=latitude,
                    longitude=longitude,
                    **_capacity(table, row, (fitted or {}).get(counted.find(name) or "")),
                    protected=table.flag(row, "protected", required=True),
                    area_ha=table.number(row, "area_ha"),
                    reserve=table.text(row, "reserve"),
                    cost=table.number(row, "cost"),
                )
            )
    table.finish()
    notice_unused(table)
    return tuple(lakes)


def _capacity(table: Table, row: Row, fitted: float | None) -> dict[str, object]:
    if (own := table.number(row, "fishers_capacity")) is not None:
        return {"capacity": own, "capacity_source": "fishers"}
    source = fold(table.cell(row, "capacity_source")) or "table"
    if fitted and source != "fishers":
        return {"capacity": fitted, "capacity_source": "counts"}
    return {"capacity": table.number(row, "capacity", required=True), "capacity_source": source}


def lake_table(riverscape: Riverscape) -> pd.DataFrame:
    frame = pd.DataFrame([lake.model_dump() for lake in riverscape.lakes])
    return frame.rename(columns={"name": "lake"}).astype({"area_ha": float, "cost": float})


def plan_table(riverscape: Riverscape, lakes: pd.DataFrame) -> pd.DataFrame:
    """The lake table under a plan, with the plan's results. It opens again as a lake table."""
    return lake_table(riverscape).assign(**lakes.drop(columns="lake"))


def distance_table(riverscape: Riverscape) -> pd.DataFrame:
    """source, target, km: every way that exists."""
    ways = np.isfinite(riverscape.distances) & ~np.eye(len(riverscape.lakes), dtype=bool)
    source, target = (np.array(riverscape.names)[index] for index in np.nonzero(ways))
    return pd.DataFrame({"source": source, "target": target, "km": riverscape.distances[ways]})


def distance_matrix(riverscape: Riverscape) -> pd.DataFrame:
    frame = pd.DataFrame(riverscape.km, columns=riverscape.names, dtype=float)
    frame.insert(0, "from \\ to", riverscape.names, allow_duplicates=True)
    return frame


def distances_of(grids: Sequence[Grid], lakes: Sequence[str]) -> Floats:
    """A matrix with sources as rows, or a list of source, target, km. A way that is not given is no link."""
    table, given = _pairs(grids, lakes) if has_columns(grids, PAIR_COLUMNS) else _matrix(grids[0], lakes)
    index = {name: position for position, name in enumerate(lakes)}
    distances = np.full((len(lakes), len(lakes)), np.inf)
    for (source, target), km in given.items():
        distances[index[source], index[target]] = km
    mentioned = {name for pair in given for name in pair}
    if (absent := [name for name in lakes if name not in mentioned]) and len(lakes) > 1:
        table.faults.append(say("No distance is given for: {lakes}.", table.place(), lakes=listed(absent)))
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


def _pairs(grids: Sequence[Grid], lakes: Sequence[str]) -> tuple[Table, dict[tuple[str, str], float]]:
    table, names = find_table(grids, PAIR_COLUMNS), Names(lakes)
    given: dict[tuple[str, str], float] = {}
    for row in table.rows:
        source, target = table.known(row, "source", names), table.known(row, "target", names)
        km = table.number(row, "km", required=True)
        if source and target and km is not None and given.setdefault((source, target), km) != km:
            table.faults.append(say("An earlier row gives this way another distance.", table.place(row, "km")))
    return table, given


def _matrix(grid: Grid, lakes: Sequence[str]) -> tuple[Table, dict[tuple[str, str], float]]:
    (table, first), names = matrix_table(grid), Names(lakes)
    targets = table.headings(first + 1, names)
    table.names(first)
    given = {}
    for row in table.rows:
        source = table.known(row, first, names)
        for index, target in targets.items():
            if (km := table.number(row, index)) is not None and source:
                given[source, target] = km
    return table, given
