"""Distances as the crow flies."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.lakes.model import Lake, coordinates
from baraza.engine.values import Floats

EARTH_RADIUS_KM = 6371.0088


def great_circle_km(origins: Floats, targets: Floats) -> Floats:
    """[origin, target], from rows of longitude and latitude."""
    (east, north), (to_east, to_north) = np.radians(origins).T[..., None], np.radians(targets).T
    haversine = (
        np.sin((north - to_north) / 2) ** 2 + np.cos(north) * np.cos(to_north) * np.sin((east - to_east) / 2) ** 2
    )
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def straight_distances(lakes: Sequence[Lake], sinuosity: float) -> Floats:
    return sinuosity * great_circle_km(coordinates(lakes), coordinates(lakes))
