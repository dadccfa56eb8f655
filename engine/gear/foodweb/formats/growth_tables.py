"""A table of growth parameters, with a row for each group."""

from collections.abc import Sequence

from baraza.engine.errors import say
from baraza.engine.files.columns import Column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid
from baraza.engine.files.table import find_table
from baraza.engine.files.units import PER_YEAR, Units
from baraza.engine.gear.foodweb.growth import Growth
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names

LENGTH = Units({"cm": 1, "mm": 0.1, "m": 100}, strict=True)
NUMBERS = (
    Column("linf_cm", "linf, loo, l inf, l infinity, asymptotic length", units=LENGTH),
    Column("k", "vbk, growth coefficient", units=PER_YEAR),
    Column("temperature", "t, temp, temperatura, joto", units=Units({"c": 1, "celsius": 1}, strict=True)),
    Column("first_capture_cm", "lc, l50, first capture, length at first capture", units=LENGTH),
)


def read_growth(grids: Sequence[Grid], web: FoodWeb | None = None) -> list[Growth]:
    """With a `web`, the groups must be its own."""
    columns = [Column("group", "species, grupo, especie, kundi"), *NUMBERS]
    table, found = find_table(grids, columns, Role("growth", say("Growth parameters"))), []
    rows = (
        table.known_rows("group", Names(web.group_names))
        if web
        else dict(zip(table.names("group"), table.rows, strict=True))
    )
    for name, row in rows.items():
        with table.building(row):
            found.append(Growth(group=name, **{column.key: table.number(row, column.key, True) for column in NUMBERS}))
    table.finish()
    return found
