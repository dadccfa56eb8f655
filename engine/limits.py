"""The largest inputs that Baraza accepts. docs/files.md lists them for users."""

from dataclasses import replace

from baraza.engine.errors import LimitError, Message, Place, say

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
CELLS = 3_000_000  # holds a list of the ways between the most lakes
UNPACK_SECONDS = 60
ITEMS = 2_000_000  # in JSON or XML
RIVER_POINTS = 200_000
RIVER_LINES = 5_000
NAME_LENGTH = 200
NOTE_LENGTH = 2_000
LAKES = 1_000
COUNTS = 100_000  # of a lake in a year
GROUPS = 300
GEARS = 100
GROUNDS = 40
OUTLINE_RINGS = 50  # of one ground
OUTLINE_POINTS = 2_000  # in one ring
STORED = 50  # scenarios in a food web, and data sets
SHAPES = 1_000
EFFECTS = 5_000  # of shapes, in one scenario
SERIES = 500  # in one data set
POINTS = 1_000_000  # in all shapes and series
LOGBOOK_ROWS = 500_000
LOGBOOK_CELLS = 8_000_000
LANDED = 10_000  # pairs of a gear and a species
SUMS = 1_000_000  # of a logbook's years: by month, site, ground, gear and species, and by length
SIZED_PAIRS = 5_000  # stocks times gears, in a model with sizes
VARIABLES = 200
MAPS = 300  # that are merged
FILES = 200  # in a folder or a zip
YEARS = 500
REPLICATES = 10_000
DRAWS = 100_000


TOO_MANY: dict[str, tuple[int, Message]] = {
    "lakes": (LAKES, say("There are {count} lakes, and the limit is {limit}.")),
    "counts": (COUNTS, say("There are {count} yearly counts, and the limit is {limit}.")),
    "groups": (GROUPS, say("There are {count} groups, and the limit is {limit}.")),
    "gears": (GEARS, say("There are {count} gears, and the limit is {limit}.")),
    "grounds": (GROUNDS, say("There are {count} grounds, and the limit is {limit}.")),
    "points": (POINTS, say("The shapes and series have {count} points, and the limit is {limit}.")),
    "logbook rows": (LOGBOOK_ROWS, say("The logbook has {count} rows, and the limit is {limit}.")),
    "logbook cells": (LOGBOOK_CELLS, say("The logbook has {count} cells, and the limit is {limit}.")),
    "landed": (LANDED, say("There are {count} pairs of a gear and a species, and the limit is {limit}.")),
    "sums": (SUMS, say("The logbook's years make {count} sums, and the limit is {limit}. Open fewer years or sites.")),
    "sized pairs": (SIZED_PAIRS, say("There are {count} pairs of a gear and a stock, and the limit is {limit}.")),
    "variables": (VARIABLES, say("There are {count} parts, and the limit is {limit}.")),
    "maps": (MAPS, say("There are {count} maps, and the limit is {limit}.")),
    "files": (FILES, say("There are {count} files, and the limit is {limit}.")),
    "river lines": (RIVER_LINES, say("There are {count} river lines, and the limit is {limit}. Keep those nearby.")),
    "river points": (RIVER_POINTS, say("The river has {count} points, and the limit is {limit}. Keep those nearby.")),
}


def require_count(count: int, of: str, place: Place | None = None) -> None:
    """Raise `LimitError` if there are too many of something. `of` is its key in `TOO_MANY`, such as "gears"."""
    limit, message = TOO_MANY[of]
    if count > limit:
        raise LimitError(replace(message, facts={"count": count, "limit": limit}, place=place))


def require_between(value: float, low: float, high: float, field: str) -> None:
    if not value >= low:
        raise LimitError(say("{field} is {value}, but must be at least {bound}.", field=field, value=value, bound=low))
    if value > high:
        raise LimitError(say("{field} is {value}, but must be at most {bound}.", field=field, value=value, bound=high))


def require_version(found: object, newest: int, place: Place | None = None) -> None:
    """Raise `LimitError` if a file's format version, `found`, is newer than this Baraza can read."""
    if isinstance(found, int | float) and found > newest:
        message = say(
            "This is format version {found}, from a newer Baraza. This one reads up to version {newest}.",
            place,
            found=found,
            newest=newest,
        )
        raise LimitError(message)
