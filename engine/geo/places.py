"""Places and lines on the earth, in degrees of WGS 84."""

from collections.abc import Sequence
from typing import Annotated, Protocol

import numpy as np
from pydantic import Field

from baraza.engine.values import Floats

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
Line = tuple[tuple[Longitude, Latitude], ...]


class Point(Protocol):
    """Anything that may have a place on a map, such as a lake or a village."""

    @property
    def longitude(self) -> float | None: ...

    @property
    def latitude(self) -> float | None: ...


def coordinates(points: Sequence[Point]) -> Floats:
    """Return rows of longitude and latitude, with NaN where they are not known."""
    rows = [(point.longitude, point.latitude) for point in points]
    return np.array(rows, dtype=float).reshape(-1, 2)
