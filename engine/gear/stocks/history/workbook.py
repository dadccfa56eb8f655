"""A history as one sheet of the stock workbook."""

from baraza.engine.errors import say
from baraza.engine.files.packed_sheets import PackedSheet
from baraza.engine.gear.stocks.history.sums import History

_SHEET = PackedSheet(
    History,
    name="years",
    heading="packed sums of the logbook (do not edit)",
    mark="sums:",
    damaged=say("The sums of the logbook's years are damaged. Delete this sheet to open the model without them."),
)
history_sheets = _SHEET.sheets
read_history = _SHEET.read
