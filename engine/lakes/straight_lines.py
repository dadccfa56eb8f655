"""Distances where nobody has measured the way: as the crow flies, or by the kilometres of the river."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.geo.places import coordinates
from baraza.engine.lakes.model import Lake
from baraza.engine.values import Floats

EARTH_RADIUS_KM = 6371.0088
NEAR_KM = 10.0  # between lakes whose places are not known


def great_circle_km(origins: Floats, targets: Floats) -> Floats:
    """[origin, target], from rows of longitude and latitude."""
    (east, north), (to_east, to_north) = np.radians(origins).T[..., None], np.radians(targets).T
    haversine = (
        np.sin((north - to_north) / 2) ** 2 + np.cos(north) * np.cos(to_north) * np.sin((east - to_east) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def known_distances(lakes: Sequence[Lake], sinuosity: float) -> Floats:
    """NaN between two lakes that have neither coordinates nor river kilometres in common."""
    along = np.array([lake.river_km for lake in lakes], dtype=float)
    apart = np.abs(along[:, None] - along)
    km = np.where(np.isnan(apart), sinuosity * great_circle_km(coordinates(lakes), coordinates(lakes)), apart)
    np.fill_diagonal(km, 0)
    return km


def estimated_distances(lakes: Sequence[Lake], sinuosity: float) -> Floats:
    return np.nan_to_num(known_distances(lakes, sinuosity), nan=NEAR_KM)
