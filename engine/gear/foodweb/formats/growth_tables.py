"""A table of growth parameters, with a row for each group."""

from collections.abc import Sequence

from baraza.engine.errors import say
from baraza.engine.files.columns import Column
from baraza.engine.files.reading_log import Role
from baraza.engine.files.sheets import Grid
from baraza.engine.files.table_finding import find_table
from baraza.engine.files.units import PER_YEAR, Units
from baraza.engine.gear.foodweb.growth import Growth
from baraza.engine.gear.model import FoodWeb
from baraza.engine.names import Names

LENGTH = Units({"cm": 1, "mm": 0.1, "m": 100}, strict=True)
NUMBERS = (
    Column("linf_cm", "linf, loo, l inf, l infinity, asymptotic length, longueur asymptotique", units=LENGTH),
    Column("k", "vbk, growth coefficient, coefficient de croissance", units=PER_YEAR),
    Column("temperature", "t, temp, temperatura, joto, eau", units=Units({"c": 1, "celsius": 1}, strict=True)),
    Column(
        "first_capture_cm",
        "lc, l50, first capture, length at first capture, première capture à, longueur de première capture",
        units=LENGTH,
    ),
)


def read_growth(grids: Sequence[Grid], web: FoodWeb | None = None) -> list[Growth]:
    """Read each group's von Bertalanffy parameters. With a `web`, the groups must be its own."""
    columns = [Column("group", "species, grupo, especie, kundi, groupe, espèce"), *NUMBERS]
    table = find_table(grids, columns, Role("growth", say("Growth parameters")))
    if web:
        rows = table.known_rows("group", Names(web.group_names))
    else:
        rows = dict(zip(table.names("group"), table.rows, strict=True))
    growths = []
    for name, row in rows.items():
        with table.building(row):
            parameters = {column.key: table.number(row, column.key, required=True) for column in NUMBERS}
            growths.append(Growth(group=name, **parameters))
    table.finish()
    return growths
