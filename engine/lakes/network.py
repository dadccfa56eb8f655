"""Who sends fish to whom in the flood (Emer and others, Eq. 1 to 3)."""

from collections.abc import Sequence

import numpy as np

from baraza.engine.lakes.model import Lake
from baraza.engine.values import Floats

EARTH_RADIUS_KM = 6371.0088


def straight_distances(lakes: Sequence[Lake], sinuosity: float) -> Floats:
    """Great-circle kilometres, times the river's sinuosity."""
    latitude = np.radians([lake.latitude for lake in lakes])[:, None]
    longitude = np.radians([lake.longitude for lake in lakes])[:, None]
    haversine = (
        np.sin((latitude - latitude.T) / 2) ** 2
        + np.cos(latitude) * np.cos(latitude.T) * np.sin((longitude - longitude.T) / 2) ** 2
    )
    return sinuosity * 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def dispersal(distances: Floats, reach_km: float) -> Floats:
    """The share of each source's fish (rows) that swims to each target, before protection.

    Rows are scaled to one before links beyond reach are cut, as the paper's out-strengths require.
    """
    closeness = 1 / np.log(np.maximum(distances, np.e))  # the floor is ours: 1 / ln breaks at 1 km
    np.fill_diagonal(closeness, 0)
    total = closeness.sum(axis=1, keepdims=True)
    return np.where(distances <= reach_km, closeness / np.where(total > 0, total, 1), 0.0)
