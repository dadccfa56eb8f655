"""Lake tables and distance tables."""

from collections.abc import Sequence

import numpy as np

from baraza.engine import limits
from baraza.engine.errors import listed, say
from baraza.engine.files import FileLike, as_source
from baraza.engine.grids import Grid, read_sheets
from baraza.engine.lakes.model import JURUA_SINUOSITY, Lake, Riverscape, as_km
from baraza.engine.lakes.network import straight_distances
from baraza.engine.tables import Column, Names, Table, find_table, has_columns, matrix_table, notice_unused, read_table
from baraza.engine.values import Floats

LAKE = Column("lake", "lake name, lago, lagoa, laguna, ziwa, name, nome, nombre, jina, site name, site, colony, sitio")
LAKE_COLUMNS = (
    LAKE,
    Column("latitude", "lat, latitud, latitudo, y"),
    Column("longitude", "lon, long, lng, longitud, longitudo, x"),
    Column("capacity", "carrying capacity, k, capacidade, capacidade de suporte, capacidad, capacidad de carga, uwezo"),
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
    lakes: FileLike, distances: FileLike | None = None, sinuosity: float = JURUA_SINUOSITY
) -> Riverscape:
    """Without a table of distances, they are straight lines times `sinuosity`."""
    source = as_source(lakes)
    found = read_lakes(source)
    if distances is None:
        km = as_km(straight_distances(found, sinuosity))
        return Riverscape(name=source.title, lakes=found, km=km, distance_source="straight", sinuosity=sinuosity)
    return Riverscape(name=source.title, lakes=found, km=as_km(read_distances(distances, [x.name for x in found])))


def read_lakes(file: FileLike) -> tuple[Lake, ...]:
    table = read_table(file, LAKE_COLUMNS)
    limits.require_count(len(table.rows), limits.LAKES, table.place())
    lakes = []
    for row, name in zip(table.rows, table.names("lake"), strict=True):
        with table.building(row):
            lakes.append(
                Lake(
                    name=name,
                    latitude=table.angle(row, "latitude", required=True),
                    longitude=table.angle(row, "longitude", required=True),
                    capacity=table.number(row, "capacity", required=True),
                    protected=table.flag(row, "protected", required=True),
                    area_ha=table.number(row, "area_ha"),
                    reserve=table.text(row, "reserve"),
                    cost=table.number(row, "cost"),
                )
            )
    table.finish()
    notice_unused(table)
    return tuple(lakes)


def read_distances(file: FileLike, lakes: Sequence[str]) -> Floats:
    """A matrix with sources as rows, or a list of source, target, km. A way that is not given is no link."""
    grids = read_sheets(file)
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
