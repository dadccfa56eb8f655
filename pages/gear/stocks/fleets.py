"""Each gear's fishers, days and costs, and the year's catch that follows."""

from functools import partial

import streamlit as st

from baraza.engine.files.sheets import frame_grid
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.stocks.formats.stock_tables import fleet_table, with_fleet_table
from baraza.engine.gear.stocks.raising import with_price
from baraza.figures import kit
from baraza.figures.gear.today import year_html
from baraza.language import _, joined, named, namer
from baraza.pages import fields, live, tables, widgets
from baraza.pages.gear import renaming
from baraza.pages.tool_session import ToolSession


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    web, name = work.model, namer(work.model)
    widgets.note(
        _(
            "Count everybody who fishes with each gear, and the days on which one of them fishes in a year. Costs are "
            "for one fisher: fuel, bait and ice by the day, and the boat and gear by the year."
        )
    )
    if web.logbook and (unknown := [name(each.gear) for each in web.logbook.gears if not each.crew]):
        widgets.note(
            _(
                "The logbook does not say how many go on a trip. Until you do, one is assumed: {gears}.",
                gears=joined(unknown, 8),
            )
        )
    tables.edit(
        work,
        "fleets",
        fleet_table(web),
        lambda frame: work.edit(with_fleet_table(work.model, frame_grid(frame, "gears"))),
        {"gear": named(web.gear_names, name)},
        locked=["gear"],
    )
    with st.container(horizontal=True):
        widgets.control(
            st.text_input,
            _("Currency"),
            "gear-currency",
            web.currency,
            lambda x: work.edit(work.model.replace(currency=x.strip())),
            max_chars=12,
            width=200,
        )
        unpriced = {stock: None for gear in web.gears for stock in gear.landings if stock not in gear.prices}
        for k, stock in enumerate(web.group_names):
            if stock in unpriced or (web.logbook and stock not in web.logbook.priced_stocks()):
                known = next((gear.prices[stock] / 1000 for gear in web.gears if stock in gear.prices), None)
                label = _("{stock}: price a kg", stock=name(stock))
                fields.number(
                    label,
                    f"gear-price-{k}",
                    None if stock in unpriced else known,
                    lambda price, stock=stock: work.edit(with_price(work.model, stock, price and 1000 * price)),  # type: ignore[misc]
                    whole=False,
                    optional=True,
                    low=0,
                    width=200,
                )
    live.show("year", kit.card(_("The year that follows"), year_html(web)))
    widgets.fold(_("Rename a gear"), "gear-renaming", {"": partial(renaming.form, is_gear=True)}, work)
