"""A food web as a file. Rpath's layout needs the balance, so this stands above both the formats and the dynamics."""

from baraza.engine.errors import say
from baraza.engine.files.exports import to_csv, to_xlsx
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.formats.rpath import rpath_tables
from baraza.engine.gear.foodweb.formats.stored_sheets import stored_sheets
from baraza.engine.gear.foodweb.formats.workbook import sheets_of
from baraza.engine.gear.grounds.workbook import map_sheets
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.formats.stock_tables import stock_sheets
from baraza.engine.gear.stocks.history.workbook import history_sheets
from baraza.engine.gear.stocks.kind import BaseStockKind

RPATH_OMITS = say(
    "Rpath's layout has no place for prices, costs, fishers, trips, categories, what fishers recall, or the model's "
    "name, area and notes, nor for EwE's scenarios, time series and links between life stages. It lists the pools "
    "last. The workbook keeps everything."
)


def workbook_bytes(web: FoodWeb) -> bytes:
    """Write a model as Baraza's workbook, in XLSX."""
    if isinstance(web.kind, BaseStockKind):
        return to_xlsx(stock_sheets(web) | history_sheets(web.history) | map_sheets(web))
    return to_xlsx(sheets_of(web) | stored_sheets(web))


def rpath_files(web: FoodWeb) -> dict[str, bytes]:
    """Write a food web as Rpath's CSV files, by file name. Its caveats go into `notes.md`."""
    solved = balance(web).solved
    tables = rpath_tables(web, solved.biomass, solved.qb)
    files = {name: to_csv(table).encode() for name, table in tables.items()}
    if web.caveats:
        files["notes.md"] = "\n\n".join(str(caveat) for caveat in web.caveats).encode()
    return files
