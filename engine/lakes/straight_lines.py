"""Distances where nobody has measured the way: as the crow flies, or by the kilometres of the river."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.geo.places import coordinates
from baraza.engine.lakes.model import Lake
from baraza.engine.values import Floats

EARTH_RADIUS_KM = 6371.0088
NEAR_KM = 10.0  # between lakes whose places are not known


def great_circle_km(origins: Floats, targets: Floats) -> Floats:
    """Return the km as [origin, target] by the haversine formula, from rows of longitude and latitude."""
    east, north = np.radians(origins).T[..., None]
    to_east, to_north = np.radians(targets).T
    north_south = np.sin((north - to_north) / 2) ** 2
    east_west = np.cos(north) * np.cos(to_north) * np.sin((east - to_east) / 2) ** 2
    haversine = north_south + east_west
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def known_distances(lakes: Sequence[Lake], sinuosity: float) -> Floats:
    """Return the km between lakes, by river kilometres or else by coordinates. It is NaN where two share neither."""
    river_km = np.array([lake.river_km for lake in lakes], dtype=float)
    along_river = np.abs(river_km[:, None] - river_km)
    straight = great_circle_km(coordinates(lakes), coordinates(lakes))
    km = np.where(np.isnan(along_river), sinuosity * straight, along_river)
    np.fill_diagonal(km, 0)
    return km


def estimated_distances(lakes: Sequence[Lake], sinuosity: float) -> Floats:
    """Return the km between lakes, and take those with no known place as near."""
    return np.nan_to_num(known_distances(lakes, sinuosity), nan=NEAR_KM)
