"""Type in a year's catch by gear and stock, or open a table of it."""

from functools import partial

import pandas as pd
import streamlit as st

from baraza.engine.files.sheets import frame_grid, read_sheets
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.renaming import Renaming
from baraza.engine.gear.stocks.formats.stock_tables import catch_table, with_catches, with_typed_catches
from baraza.engine.gear.stocks.inputs import UNNAMED
from baraza.engine.gear.stocks.lengths.answers import with_guessed_types
from baraza.engine.gear.stocks.lengths.converting import with_sizes
from baraza.engine.gear.stocks.raising import blank
from baraza.engine.gear.updating import catch_file_notes, with_catch_file
from baraza.language import _, worded
from baraza.pages import tables, uploads, widgets
from baraza.pages.gear import previews, renaming
from baraza.pages.gear.kinds import parts_of
from baraza.pages.table_rows import earlier, names_in
from baraza.pages.tool_session import ToolSession

GearSession = ToolSession[FoodWeb, Scenario]
NAMING = ("gear", "stock")
TEMPLATE = "gear,stock,tonnes,price per kg\nSeine,Rabbitfish,12,260\nSeine,Sardine,9,110\nTrap,Rabbitfish,30,280\n"


def own_model(work: GearSession) -> FoodWeb | None:
    """Return the open model, if it is people's own and new catches would update it."""
    web = work.model
    if web.example or not parts_of(web).is_made_from_catches:
        return None
    return web


def new_model() -> FoodWeb:
    """Return the empty model that a logbook or a year's catch fills. Every new one has sizes."""
    return with_sizes(blank(_("Our fishery"), UNNAMED))


def take(work: GearSession, web: FoodWeb) -> None:
    """Use this model: as an edit of people's own, which keeps their rules, or else as a new one."""
    web = with_guessed_types(web)
    if own_model(work):
        work.edit(web)
    else:
        work.load(web)


def _apply_typed(work: GearSession, frame: pd.DataFrame) -> None:
    """Make the model follow the edited table. A name that was typed over is renamed everywhere."""
    cells = frame.drop(columns=[earlier(column) for column in NAMING]).dropna(how="all")
    if cells.empty:
        return
    grid = frame_grid(cells, "catches")
    fresh = with_catches(new_model(), [grid])  # refuses before any name is followed
    if not own_model(work):
        take(work, fresh)
        return
    rows = frame.loc[cells.index]
    gears = renaming.typed_over(work, names_in(rows, earlier("gear")), names_in(rows, "gear"), is_gear=True)
    stocks = renaming.typed_over(work, names_in(rows, earlier("stock")), names_in(rows, "stock"), is_gear=False)
    gears.require_nothing_lost()
    stocks.require_nothing_lost()
    renamed = Renaming(gears.new, stocks.new)
    renaming.rename(work, renamed, with_guessed_types(with_typed_catches(work.model, grid, renamed)))


def show(work: GearSession) -> None:
    """Show the year's catch as a table to edit, and offer to open one."""
    own = own_model(work)

    def opened(uploaded: FoodWeb) -> FoodWeb:
        return with_catch_file(own, uploaded, uploads.keeps_others("catches")) if own else uploaded

    def preview(uploaded: FoodWeb) -> None:
        tables.show(shown(uploaded))
        if own:
            uploads.offer_to_remove("catches", _("Remove the rows that the file does not have"))
            for note in catch_file_notes(own, uploaded, uploads.keeps_others("catches")):
                st.warning(widgets.plain(worded(note)))
        previews.show_changes(work, opened(uploaded))

    def shown(web: FoodWeb) -> pd.DataFrame:
        table = catch_table(web).astype({"gear": "str", "stock": "str"})
        return table.assign(kg_price=table.pop("price") / 1000)

    widgets.note(
        _("One row is what all of a gear's fishers land of one stock in a whole year. Prices may be left empty.")
    )
    if own and own.logbook:
        widgets.note(_("These come from the logbook. If you change them, its sums are no longer used."))
    if not own and not work.model.example:
        previews.warn_of_replacing(work.model)
    table = shown(own) if own else shown(blank(UNNAMED, UNNAMED)).reindex(range(5))
    tables.edit(work, "year-catch", table, partial(_apply_typed, work), naming=NAMING)
    uploads.upload(
        _("Or open a table of it"),
        "catches",
        lambda files: with_catches(None, read_sheets(files[0]), has_sizes=(own or new_model()).has_sizes),
        preview,
        lambda uploaded: take(work, opened(uploaded)),
        {"catches.csv": lambda: TEMPLATE},
    )
