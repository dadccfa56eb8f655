"""Web Mercator, the projection of web maps. The world is a square of side 1, with y downwards."""

import numpy as np

from baraza.engine.values import Floats

EQUATOR_KM = 40_075
HIGHEST_LATITUDE = 85.06  # where the square ends


def to_world(degrees: Floats) -> Floats:
    """Project rows of longitude and latitude to rows of x and y."""
    longitude = degrees[:, 0]
    latitude = np.clip(degrees[:, 1], -HIGHEST_LATITUDE, HIGHEST_LATITUDE)
    northing = np.arcsinh(np.tan(np.radians(latitude)))
    return np.column_stack([longitude / 360, -northing / (2 * np.pi)]) + 0.5


def to_degrees(world: Floats) -> Floats:
    """Turn rows of x and y back into rows of longitude and latitude."""
    east, south = (world - 0.5).T
    latitude = np.degrees(np.arctan(np.sinh(-2 * np.pi * south)))
    return np.column_stack([360 * east, latitude])
