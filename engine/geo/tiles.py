"""Read a raster MBTiles file as one picture of the land around some places."""

import html
import math
import re

import numpy as np

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import Source
from baraza.engine.files.documents import laid_out_as, unpacked
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.geo.background import Background
from baraza.engine.geo.mercator import EQUATOR_KM, to_degrees, to_world
from baraza.engine.names import tidy
from baraza.engine.values import Floats

BACKGROUND = Role("background", say("The map's background"))
LEAST_SPAN = 10 / EQUATOR_KM  # of the world's width
WHOLE_WORLD = [0.0, 0.0, 1.0, 1.0]
REFUSALS = {
    "vectors": say("These are vector tiles. Baraza needs tiles that are pictures: PNG, JPEG or WebP."),
    "outside": say("This map does not cover this place."),
    "too fine": say("This map has only very detailed tiles. Export it again, with some lower zoom levels too."),
}


def _square_around(places: Floats) -> list[float]:
    """Return the left, top, right and bottom of a square with wide margins, in the coordinates of `to_world`."""
    if not len(places):
        return WHOLE_WORLD
    points = to_world(places)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    span = max(np.ptp(points, axis=0).max(), LEAST_SPAN)
    half_side = math.sqrt(2) * span
    return [*(middle - half_side), *(middle + half_side)]


def _plain_text(markup: str) -> str:
    without_tags = re.sub("<[^>]*>", "", markup[: limits.NOTE_LENGTH])
    return tidy(html.unescape(without_tags))


def read_background(source: Source, places: Floats) -> Background:
    """Cut out the land around `places`, which are rows of longitude and latitude. With none, take all of the file's."""
    square = _square_around(places)
    points = to_world(places).ravel().tolist() if len(places) else []
    with laid_out_as("MBTiles", source):
        if not source.data.startswith(b"SQLite format 3"):
            raise ValueError
        ((kind, rows),) = unpacked("tiles", source, *map(str, square), *map(str, points)).items()
        if kind in REFUSALS:
            raise InputError(REFUSALS[kind])
        *edges, jpeg, credit = rows[0]
        (west, north), (east, south) = to_degrees(np.reshape(edges, (2, 2))).tolist()
        source.account.use(Use(source.name, BACKGROUND))
        return Background(west=west, south=south, east=east, north=north, jpeg=jpeg, credit=_plain_text(str(credit)))
