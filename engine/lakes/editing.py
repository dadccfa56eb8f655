"""A riverscape with other lakes or other distances."""

from collections.abc import Mapping, Sequence

import numpy as np

from baraza.engine.lakes.model import JURUA_SINUOSITY, Lake, Line, Riverscape, as_km
from baraza.engine.lakes.routing import Waterway
from baraza.engine.lakes.straight_lines import straight_distances
from baraza.engine.names import Names
from baraza.engine.values import Floats


def new_riverscape(name: str, lakes: Sequence[Lake], sinuosity: float = JURUA_SINUOSITY) -> Riverscape:
    km = as_km(straight_distances(lakes, sinuosity))
    return Riverscape(name=name, lakes=lakes, km=km, distance_source="straight", sinuosity=sinuosity)


def with_straight_lines(riverscape: Riverscape, sinuosity: float) -> Riverscape:
    km = as_km(straight_distances(riverscape.lakes, sinuosity))
    return riverscape.replace(km=km, distance_source="straight", sinuosity=sinuosity, unmeasured=())


def with_table(riverscape: Riverscape, distances: Floats) -> Riverscape:
    return riverscape.replace(km=as_km(distances), distance_source="table", unmeasured=())


def with_river(riverscape: Riverscape, river: Sequence[Line]) -> Riverscape:
    """Distances along these lines of longitude and latitude."""
    km = as_km(Waterway(river).distances(riverscape.lakes))
    return riverscape.replace(km=km, river=river, distance_source="river", unmeasured=())


def with_lakes(riverscape: Riverscape, lakes: Sequence[Lake]) -> Riverscape:
    """A table's distances follow a lake by its name, or by its place if it was renamed."""
    changed = riverscape.replace(lakes=lakes, km=as_km(straight_distances(lakes, riverscape.sinuosity)), unmeasured=())
    if riverscape.distance_source != "table":
        return with_river(changed, riverscape.river) if riverscape.distance_source == "river" else changed
    earlier = {
        position: before
        for position, lake in enumerate(lakes)
        if (before := _before(riverscape, lake, changed.names)) and before.name not in riverscape.unmeasured
    }
    now, then = list(earlier), [riverscape.names.index(lake.name) for lake in earlier.values()]
    km = changed.distances.copy()
    km[np.ix_(now, now)] = riverscape.distances[np.ix_(then, then)]
    return changed.replace(km=as_km(km), unmeasured=[lake.name for k, lake in enumerate(lakes) if k not in earlier])


def _before(riverscape: Riverscape, lake: Lake, names: Sequence[str]) -> Lake | None:
    if lake.name in riverscape.names:
        return riverscape.lakes[riverscape.names.index(lake.name)]
    here = (old for old in riverscape.lakes if (old.latitude, old.longitude) == (lake.latitude, lake.longitude))
    return next((old for old in here if old.name not in names), None)


def credit_fishers(riverscape: Riverscape, lakes: Sequence[Lake]) -> list[Lake]:
    """A capacity that was typed over, with its source left as it was, is the room's own estimate."""
    names = [lake.name for lake in lakes]
    return [
        lake.replace(capacity_source="fishers")
        if (old := _before(riverscape, lake, names))
        and old.capacity != lake.capacity
        and old.capacity_source == lake.capacity_source
        else lake
        for lake in lakes
    ]


def with_capacities(riverscape: Riverscape, fitted: Mapping[str, float]) -> Riverscape:
    """Fitted capacities replace all but the fishers' own."""
    names = Names(fitted)
    return riverscape.replace(
        lakes=[
            lake.replace(capacity=fitted[name], capacity_source="counts")
            if (name := names.find(lake.name)) and lake.capacity_source != "fishers"
            else lake
            for lake in riverscape.lakes
        ]
    )
