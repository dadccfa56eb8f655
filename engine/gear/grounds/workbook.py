"""The grounds' outlines and other names, and the coast, as one sheet of the stock workbook."""

from collections.abc import Sequence

import pandas as pd

from baraza.engine.errors import listed, say
from baraza.engine.files.packed_sheets import PackedSheet
from baraza.engine.files.sheets import Grid
from baraza.engine.gear.model import FoodWeb
from baraza.engine.geo.outlines import Rings
from baraza.engine.geo.sea import Sea
from baraza.engine.values import ByName, Name, Value, empty


class _Map(Value):
    outlines: ByName[Rings]  # by ground
    sea: Sea | None
    other_names: ByName[tuple[Name, ...]] = empty()  # by ground


_SHEET = PackedSheet(
    _Map,
    name="map",
    heading="packed map of the grounds (do not edit)",
    mark="map:",
    damaged=say("The map of the grounds is damaged. Delete this sheet to open the model without it."),
)


def map_sheets(web: FoodWeb) -> dict[str, pd.DataFrame]:
    """Return the sheet by its name, or no sheet for a model that has nothing for it."""
    outlines = {ground.name: ground.outline for ground in web.grounds if ground.outline}
    other_names = {ground.name: ground.other_names for ground in web.grounds if ground.other_names}
    if not (outlines or web.sea or other_names):
        return {}
    return _SHEET.sheets(_Map(outlines=outlines, sea=web.sea, other_names=other_names))


def with_map(web: FoodWeb, grids: Sequence[Grid]) -> FoodWeb:
    """Give the model the map that one of these sheets holds, if any does."""
    stored = _SHEET.read(grids)
    if not stored:
        return web
    unlisted = [name for name in stored.outlines if name not in web.ground_names]
    if unlisted:
        reason = say("These outlines are not used, since no ground has their name: {names}.", names=listed(unlisted))
        grids[0].source.account.leave_out(reason)
    grounds = []
    for ground in web.grounds:
        outline = stored.outlines.get(ground.name, ())
        grounds.append(ground.replace(outline=outline, other_names=stored.other_names.get(ground.name, ())))
    return web.replace(grounds=grounds, sea=stored.sea)
