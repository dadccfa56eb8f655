"""Tables by year: past effort, and plant production."""

from collections.abc import Sequence

from baraza.engine import limits
from baraza.engine.errors import say
from baraza.engine.files import units
from baraza.engine.files.columns import Column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.scenario import HIGHEST_EFFORT, History

HISTORY_COLUMNS = (
    Column("years_back", "year, years, ano, anos, mwaka, miaka, années en arrière, années, année", units=units.YEARS),
    Column("effort", "esforco, esfuerzo, juhudi, effort de pêche", units=units.SHARE),
)


def history_of(grids: Sequence[Grid]) -> History:
    """Read past effort as pairs of years back and a multiple of today's effort."""
    table = find_table(grids, HISTORY_COLUMNS, Role("history", say("Effort in the past, with today as 1")))
    table.names("years_back")  # no year may come twice
    points = []
    for row in table.rows:
        years_back = table.number(row, "years_back", required=True, high=limits.YEARS) or 0.0
        effort = table.number(row, "effort", required=True, high=HIGHEST_EFFORT) or 0.0
        points.append((years_back, effort))
    table.finish()
    return tuple(points)


def forcing_of(grid: Grid) -> tuple[float, ...]:
    """Read each year's plant production, as a multiple of today's. An empty table is no fault."""
    table = find_table([grid], [Column("production")], Role("production", say("Plant production, with today as 1")))
    values = tuple(table.number(row, "production", required=True, high=HIGHEST_EFFORT) or 0.0 for row in table.rows)
    if values:
        table.finish()
    return values
