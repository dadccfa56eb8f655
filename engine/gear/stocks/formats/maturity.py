"""A table of each stock's length at maturity or longest fish, to set beside a logbook's lengths."""

from collections.abc import Sequence

from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike
from baraza.engine.files.sheets import read_sheets
from baraza.engine.files.table_finding import find_table
from baraza.engine.gear.stocks.formats.french import optional_columns
from baraza.engine.gear.stocks.formats.stock_tables import STOCK, STOCKS
from baraza.engine.gear.stocks.inputs import Stock
from baraza.engine.names import Names

LENGTHS = ("mature_cm", "longest_cm")
COLUMNS = (STOCK, *optional_columns(*LENGTHS))


def read_maturity(file: FileLike, stocks: Sequence[str]) -> dict[str, Stock]:
    """Return what the table says of these stocks' lengths. A row for another stock is left out, with a notice."""
    table = find_table(read_sheets(file), COLUMNS, STOCKS)
    if not any(key in table for key in LENGTHS):
        raise InputError(say("This table needs a column “mature_cm” or “longest_cm”.", table.place()))
    names = Names(stocks)
    table.leave_out(lambda row: not names.find(table.text(row, "stock")), say("The logbook has no such stock."))
    known = {}
    for name, row in table.known_rows("stock", names).items():
        with table.building(row):
            known[name] = Stock(**{key: table.number(row, key) for key in LENGTHS})
    table.finish()
    return known
