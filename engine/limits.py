"""The largest inputs that Baraza accepts. docs/files.md lists them for users."""

from baraza.engine.errors import LimitError, Place, say

MEGABYTE = 1_000_000
FILE_BYTES = 50 * MEGABYTE
UNPACKED_BYTES = 100 * MEGABYTE
CELLS = 2_000_000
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
