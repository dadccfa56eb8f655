"""What a map of fishing grounds shows under them: the land, the coast and the landing sites."""

from typing import Annotated

from pydantic import Field

from baraza.engine.geo.background import Background
from baraza.engine.geo.places import Latitude, Line, Longitude
from baraza.engine.values import Name, Value

MOST_LINES = 2_000
MOST_SITES = 100


class Site(Value):
    """A village or a landing site."""

    name: Name
    longitude: Longitude
    latitude: Latitude


class Sea(Value):
    """The base map of a fishery. It changes no result.

    Attributes
    ----------
    land
        Rings of longitude and latitude, which are filled as land. A ring inside another is water again.
    coast
        Shores that are only lines, so that the land's side is not known.
    sites
        Villages and landing sites.
    background
        A picture, cut from the user's tiles.
    """

    land: Annotated[tuple[Line, ...], Field(max_length=MOST_LINES)] = ()
    coast: Annotated[tuple[Line, ...], Field(max_length=MOST_LINES)] = ()
    sites: Annotated[tuple[Site, ...], Field(max_length=MOST_SITES)] = ()
    background: Background | None = None
