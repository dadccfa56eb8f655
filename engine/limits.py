"""The largest inputs that Baraza accepts. docs/files.md lists them for users."""

from baraza.engine.errors import LimitError, Place, say

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
CELLS = 2_000_000
UNPACK_SECONDS = 20
ITEMS = 2_000_000  # in JSON or XML
RIVER_POINTS = 200_000
RIVER_LINES = 5_000
NAME_LENGTH = 200
NOTE_LENGTH = 2_000
LAKES = 1_000
GROUPS = 300
GEARS = 100
VARIABLES = 64
YEARS = 500
REPLICATES = 10_000
DRAWS = 100_000


def require_count(count: int, limit: int, place: Place | None = None) -> None:
    if count > limit:
        raise LimitError(say("There are {count} entries, and the limit is {limit}.", place, count=count, limit=limit))


def require_between(value: float, low: float, high: float, field: str) -> None:
    if not value >= low:
        raise LimitError(say("{field} is {value}, but must be at least {bound}.", field=field, value=value, bound=low))
    if value > high:
        raise LimitError(say("{field} is {value}, but must be at most {bound}.", field=field, value=value, bound=high))


def require_version(found: object, newest: int, place: Place | None = None) -> None:
    if isinstance(found, int | float) and found > newest:
        message = say(
            "This is format version {found}, from a newer Baraza. This one reads up to version {newest}.",
            place,
            found=found,
            newest=newest,
        )
        raise LimitError(message)
