"""A food web as a file. Rpath's layout needs the balance, so this stands above both the formats and the dynamics."""

from baraza.engine.errors import say
from baraza.engine.files.exports import to_csv, to_xlsx
from baraza.engine.gear.foodweb.dynamics.ecopath import balance
from baraza.engine.gear.foodweb.formats.rpath import rpath_tables
from baraza.engine.gear.foodweb.formats.stored_sheets import stored_sheets
from baraza.engine.gear.foodweb.formats.workbook import sheets_of
from baraza.engine.gear.model import FoodWeb
from baraza.engine.gear.stocks.formats.stock_tables import stock_sheets

RPATH_OMITS = say(
    "Rpath's layout has no place for prices, costs, fishers, trips, categories, what fishers recall, or the model's "
    "name, area and notes, nor for EwE's scenarios, time series and links between life stages. It lists the pools "
    "last. The workbook keeps everything."
)


def workbook_bytes(web: FoodWeb) -> bytes:
    return to_xlsx(stock_sheets(web) if web.is_stocks else sheets_of(web) | stored_sheets(web))


def rpath_files(web: FoodWeb) -> dict[str, bytes]:
    solved = balance(web).solved
    files = {name: to_csv(table).encode() for name, table in rpath_tables(web, solved.biomass, solved.qb).items()}
    return files | ({"notes.md": "\n\n".join(map(str, web.caveats)).encode()} if web.caveats else {})
