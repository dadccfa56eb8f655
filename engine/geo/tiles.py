"""A raster MBTiles file as one picture of the land around the lakes."""

import html
import math
import re

import numpy as np

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import Source
from baraza.engine.files.documents import laid_out_as, unpacked
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.geo.mercator import to_degrees, to_world
from baraza.engine.lakes.model import Background, Riverscape, coordinates
from baraza.engine.names import tidy

BACKGROUND = Role("background", say("The map's background"))
LEAST_SPAN = 10 / 40_075  # of the world's width
REFUSALS = {
    "vectors": say("These are vector tiles. Baraza needs tiles that are pictures: PNG, JPEG or WebP."),
    "outside": say("This map does not cover the lakes."),
    "too fine": say("This map has only very detailed tiles. Export it again, with some lower zoom levels too."),
}


def read_background(source: Source, riverscape: Riverscape) -> Background:
    """Of all the file's land, if no lake has a place yet."""
    places, box = to_world(coordinates(riverscape.lakes)[riverscape.located]), [0.0, 0.0, 1.0, 1.0]
    if len(places):
        middle, span = (places.min(axis=0) + places.max(axis=0)) / 2, max(np.ptp(places, axis=0).max(), LEAST_SPAN)
        box = [*(middle - math.sqrt(2) * span), *(middle + math.sqrt(2) * span)]
    with laid_out_as("MBTiles", source):
        if not source.data.startswith(b"SQLite format 3"):
            raise ValueError
        ((kind, rows),) = unpacked("tiles", source, *map(str, box)).items()
        if kind in REFUSALS:
            raise InputError(REFUSALS[kind])
        *edges, jpeg, credit = rows[0]
        (west, north), (east, south) = to_degrees(np.reshape(edges, (2, 2))).tolist()
        source.account.use(Use(source.name, BACKGROUND))
        credit = tidy(html.unescape(re.sub("<[^>]*>", "", str(credit)[: limits.NOTE_LENGTH])))
        return Background(west=west, south=south, east=east, north=north, jpeg=jpeg, credit=credit)
