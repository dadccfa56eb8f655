"""The food web's own tables, to correct and to fill in."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.files.exports import zipped
from baraza.engine.gear import FoodWeb, Group, Scenario, balance, chwaka, read_food_web
from baraza.engine.gear.foodweb.formats.workbook import PREY, edited, sheets_of
from baraza.engine.gear.model import IMPORT, lacking
from baraza.engine.gear.saving import RPATH_OMITS, rpath_files, workbook_bytes
from baraza.engine.gear.stocks.formats.stock_tables import catch_table
from baraza.engine.gear.updating import is_edition_of, with_model_file
from baraza.figures.pictures import gear_pictures, living_pictures
from baraza.language import _, joined, named, namer, worded
from baraza.pages import cache, tables, uploads, views, widgets
from baraza.pages.gear import mending, previews
from baraza.pages.tool_session import ToolSession


def _edit(work: ToolSession[FoodWeb, Scenario], sheet: str, **options: Any) -> None:
    """Show one sheet of the model's workbook as a table whose edits change the model."""

    def apply(frame: pd.DataFrame) -> None:
        work.edit(edited(work.model, {sheet: frame}))

    tables.edit(work, f"web-{sheet}", cache.once(sheets_of, work.model)[sheet], apply, **options)


def economy(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the step of Set up that holds the gears, their catches and their prices."""
    web = work.model
    name = namer(web, formal=True)
    gears = named(web.gear_names, name)
    groups = named(web.group_names, name)
    widgets.note(
        _(
            "Trips and costs are for all of a gear's boats together, in a year. Prices are for a tonne. All money "
            "is in the currency below."
        )
    )
    _edit(work, "model", hidden=["version"])
    _edit(work, "gears", choices={"gear": gears, "picture": gear_pictures()}, locked=["gear"])
    mending.parts(work, is_gear=True)
    _edit(work, "catches", choices={"gear": gears, "group": groups})


def biology(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the step of Set up that holds the groups, their diets, and the fate of detritus and discards."""
    web = work.model
    groups = named(web.group_names, namer(web, formal=True))
    widgets.note(
        _(
            "Leave one of biomass, PB, QB and EE empty: the balance solves it. PB and QB are production and "
            "consumption a year, over biomass."
        )
    )
    if web.species:
        leading = set()
        for species in web.species:
            leading |= {species.leading_biomass, species.leading_qb}
        following = joined([name for name in web.stages if name not in leading], 30)
        widgets.note(
            _("These life stages take their biomass and QB from the leading stage: {groups}.", groups=following)
        )
    _edit(
        work,
        "groups",
        choices={"group": groups, "category": previews.categories(), "picture": living_pictures()},
        locked=["group"],
    )
    mending.parts(work, is_gear=False)
    st.subheader(_("Diets"))
    widgets.note(_("Each column is a predator, and sums to 1."))
    prey = groups | {IMPORT: _("Food from outside")}
    _edit(work, "diet", choices={PREY: prey}, locked=[PREY], titles=groups | {PREY: _("Prey")})
    with st.container():
        mending.proposal(work)
    st.subheader(_("Where the dead and the discards go"))
    names = {"group": groups, "gear": named(web.gear_names, namer(web)), "pool": named(web.pool_names, namer(web))}
    _edit(work, "fates", choices=names)


def _begin(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Start a food web that has only plants and detritus, and turn to its groups."""
    plants = Group(name=_("Plants"), producer_share=1, fate={_("Detritus"): 1})
    work.load(FoodWeb(name=_("Our fishery"), groups=[plants, Group(name=_("Detritus"), detritus=True)]))
    views.turn_to(work, views.SETUP, 2)


def _updates(work: ToolSession[FoodWeb, Scenario], uploaded: FoodWeb) -> bool:
    """Say whether the file is another edition of the model that is open, and not a new model."""
    return not work.model.example and is_edition_of(work.model, uploaded)


def _preview_changes(work: ToolSession[FoodWeb, Scenario], uploaded: FoodWeb) -> FoodWeb:
    """Show what the file would change, and return the model as it would be."""
    if _updates(work, uploaded):
        uploads.offer_to_remove("web", _("Start again from this file, and keep nothing else"))
        if uploads.keeps_others("web"):
            merged = cache.once(with_model_file, work.model, uploaded)
            previews.show_changes(work, merged)
            return merged
    if not work.model.example:
        previews.warn_of_replacing(work.model)
    return uploaded


def _preview(work: ToolSession[FoodWeb, Scenario], uploaded: FoodWeb) -> None:
    """Show what a file holds and what it would change, before people accept it."""
    contents = _(
        "{name}. Groups: {groups}. Gears: {gears}.",
        name=uploaded.name,
        groups=len(uploaded.groups),
        gears=len(uploaded.gears),
    )
    st.markdown(widgets.plain(contents))
    merged = _preview_changes(work, uploaded)
    widgets.show_list([worded(note) for note in (*uploaded.caveats, *lacking(merged))])
    counts = {"species": len(uploaded.species), "scenarios": len(uploaded.scenarios), "data": len(uploaded.data_sets)}
    if any(counts.values()):
        widgets.note(_("Species with life stages: {species}. Scenarios: {scenarios}. Data sets: {data}.", **counts))
    if not uploaded.kind.has_mass_balance:
        tables.show(catch_table(uploaded))
        return
    with widgets.explaining():
        balanced = balance(uploaded)
        tables.show(balanced.table())
        balanced.require_balanced()


def opening(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Offer to open somebody's model from its files, or to build a food web from nothing."""

    def accept(uploaded: FoodWeb) -> None:
        if _updates(work, uploaded) and uploads.keeps_others("web"):
            work.edit(with_model_file(work.model, uploaded))
        else:
            work.load(uploaded)

    label = _("Open a model: a Baraza workbook, an EwE file, or the tables of Rpath or EwE together")
    template = {"food-web.xlsx": lambda: workbook_bytes(chwaka())}
    uploads.upload(label, "web", read_food_web, partial(_preview, work), accept, template, several=True)
    widgets.button(_("Or build a food web from nothing"), "web-blank", _begin, work)


def save(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Offer the food web as a workbook, and in Rpath's layout."""
    with st.container(horizontal=True):
        widgets.download(_("Workbook (XLSX)"), "food-web.xlsx", lambda: workbook_bytes(work.model))
        widgets.download(_("Rpath's layout (ZIP)"), "rpath.zip", lambda: zipped(rpath_files(work.model)))
    widgets.note(worded(RPATH_OMITS))
