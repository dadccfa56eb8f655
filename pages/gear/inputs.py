"""The food web's own tables, to correct and to fill in."""

from typing import Any

import pandas as pd
import streamlit as st

from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.workbook import edited, sheets_of
from baraza.language import _, named, namer
from baraza.pages import cache, tables, widgets
from baraza.pages.work import Work


def _edit(work: Work[FoodWeb, Scenario], sheet: str, **options: Any) -> None:
    def apply(frame: pd.DataFrame) -> None:
        work.edit(edited(work.model, {sheet: frame}))

    tables.edit(f"web-{sheet}", cache.once(sheets_of, work.model)[sheet], apply, **options)


def economy(work: Work[FoodWeb, Scenario]) -> None:
    web, name = work.model, namer(work.model)
    gears, groups = named(web.gear_names, name), named(web.group_names, name)
    widgets.note(
        _(
            "Trips and costs are for all of a gear's boats together, in a year. Prices are for a tonne. All money "
            "is in the currency below."
        )
    )
    _edit(work, "model", locked=["version"])
    _edit(work, "gears", choices={"gear": gears}, locked=["gear"])
    _edit(work, "catches", choices={"gear": gears, "group": groups})


def biology(work: Work[FoodWeb, Scenario]) -> None:
    web = work.model
    groups = named(web.group_names, namer(web))
    categories = {"fish": _("fish"), "invertebrate": _("invertebrate"), "other": _("other")}
    widgets.note(
        _(
            "Leave one of biomass, PB, QB and EE empty: the balance solves it. PB and QB are production and "
            "consumption a year, over biomass."
        )
    )
    _edit(work, "groups", choices={"group": groups, "category": categories}, locked=["group"])
    st.subheader(_("Diets"))
    widgets.note(_("Each column is a predator, and sums to 1."))
    _edit(work, "diet", locked=cache.once(sheets_of, web)["diet"].columns[:1].tolist())
