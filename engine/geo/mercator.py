"""The projection of web maps. The world is a square of side 1, with y downwards."""

import numpy as np

from baraza.engine.values import Floats

EQUATOR_KM = 40_075


def to_world(degrees: Floats) -> Floats:
    """From rows of longitude and latitude."""
    north = np.arcsinh(np.tan(np.radians(np.clip(degrees[:, 1], -85.06, 85.06))))
    return np.column_stack([degrees[:, 0] / 360, -north / (2 * np.pi)]) + 0.5


def to_degrees(world: Floats) -> Floats:
    east, south = (world - 0.5).T
    return np.column_stack([360 * east, np.degrees(np.arctan(np.sinh(-2 * np.pi * south)))])
