"""The window through which a map shows the world."""

import math
from dataclasses import dataclass

import numpy as np

from baraza.engine.geo.mercator import EQUATOR_KM, to_degrees, to_world
from baraza.engine.values import Floats

LEAST_SPAN = 1 / EQUATOR_KM  # of the world's width: about a kilometre


@dataclass(frozen=True)
class Frame:
    """A window on the world, which web maps draw as a square of side 1 with y downwards.

    Points are rows of longitude and latitude in degrees, or of x and y in pixels from the top left corner.
    """

    width: int  # pixels
    height: int
    x: float  # of its middle, on the world's square
    y: float
    zoom: float  # pixels for the world's width

    @classmethod
    def around(cls, degrees: Floats, width: int, height: int, margin: tuple[int, int]) -> "Frame":
        """Return the closest frame that shows these points, with `margin` pixels to spare across and down."""
        world = to_world(degrees)
        room = np.array([width, height]) - margin
        span = np.maximum(np.ptp(world, axis=0), LEAST_SPAN)
        middle = (world.min(axis=0) + world.max(axis=0)) / 2
        x, y = middle.tolist()
        return cls(width, height, x, y, zoom=float((room / span).min()))

    def pixels(self, degrees: Floats) -> Floats:
        """Return where these points of the earth lie in the frame."""
        from_middle = (to_world(degrees) - (self.x, self.y)) * self.zoom
        return from_middle + np.array([self.width, self.height]) / 2

    def degrees(self, pixels: Floats) -> Floats:
        """Return where these points of the frame lie on the earth."""
        from_middle = pixels - np.array([self.width, self.height]) / 2
        return to_degrees(from_middle / self.zoom + np.array([self.x, self.y]))

    @property
    def km_a_pixel(self) -> float:
        """The scale at the frame's middle."""
        latitude = to_degrees(np.array([[self.x, self.y]]))[0, 1]
        return EQUATOR_KM * math.cos(math.radians(latitude)) / self.zoom
