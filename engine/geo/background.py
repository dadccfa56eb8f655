"""The picture of the land that a model may keep for its map."""

from typing import Annotated

from pydantic import Field

from baraza.engine.geo.places import Latitude, Longitude
from baraza.engine.values import Note, Value

LARGEST_PICTURE = 4_000_000  # characters
BASE_64 = r"^(?:[A-Za-z0-9+/]{4})*[A-Za-z0-9+/]{2}(?:[A-Za-z0-9+/]{2}|[A-Za-z0-9+/]=|==)$"


class Background(Value):
    """A picture of the land, in the projection of web maps.

    Attributes
    ----------
    west, south, east, north
        The picture's edges, in degrees.
    jpeg
        The picture, in base 64.
    credit
        Who made the map.
    """

    west: Longitude
    south: Latitude
    east: Longitude
    north: Latitude
    jpeg: Annotated[str, Field(max_length=LARGEST_PICTURE, pattern=BASE_64)]
    credit: Note = ""
