"""Each gear's fishers, days and costs, and the year's catch that follows."""

from functools import partial

import pandas as pd
import streamlit as st

from baraza.engine.files.sheets import frame_grid
from baraza.engine.gear import FoodWeb, Scenario
from baraza.engine.gear.stocks.formats.stock_tables import fleet_table, with_fleet_table
from baraza.engine.gear.stocks.raising import thin_samples, with_price
from baraza.figures import kit
from baraza.figures.gear.today import year_html
from baraza.language import _, joined, named, namer, worded
from baraza.pages import fields, live, tables, widgets
from baraza.pages.gear import renaming
from baraza.pages.tool_session import ToolSession


def _ask_fleets(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show each gear's fishers, fishing days and costs, as a table to edit."""
    web = work.model
    name = namer(web)

    def apply(frame: pd.DataFrame) -> None:
        work.edit(with_fleet_table(work.model, frame_grid(frame, "gears")))

    widgets.note(
        _(
            "Count everybody who fishes with each gear, and the days on which one of them fishes in a year. Costs are "
            "for one fisher: fuel, bait and ice by the day, and the boat and gear by the year."
        )
    )
    samples = web.logbook.gears if web.logbook else ()
    without_crew = [name(sample.gear) for sample in samples if not sample.crew]
    if without_crew:
        widgets.note(
            _(
                "The logbook does not say how many go on a trip. Until you do, one is assumed: {gears}.",
                gears=joined(without_crew, 8),
            )
        )
    tables.edit(work, "fleets", fleet_table(web), apply, {"gear": named(web.gear_names, name)}, locked=["gear"])


def _ask_currency(work: ToolSession[FoodWeb, Scenario]) -> None:
    def apply(currency: str) -> None:
        work.edit(work.model.replace(currency=currency.strip()))

    widgets.control(st.text_input, _("Currency"), "gear-currency", work.model.currency, apply, max_chars=12, width=200)


def _ask_prices(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Ask the price of a kg of each stock that lacks one, or whose price is not from the logbook."""
    web = work.model

    def apply(stock: str, price_a_kg: float | None) -> None:
        price_a_tonne = None if price_a_kg is None else 1000 * price_a_kg
        work.edit(with_price(work.model, stock, price_a_tonne))

    for index, stock in enumerate(web.group_names):
        if any(stock in gear.landings and stock not in gear.prices for gear in web.gears):
            price = None
        elif web.logbook and stock not in web.logbook.priced_stocks():
            price = next((gear.prices[stock] / 1000 for gear in web.gears if stock in gear.prices), None)
        else:
            continue
        label = _("{stock}: price a kg", stock=namer(web)(stock))
        key = f"gear-price-{index}"
        fields.number(label, key, price, partial(apply, stock), whole=False, optional=True, low=0, width=200)


def show(work: ToolSession[FoodWeb, Scenario]) -> None:
    """Show the step of Set up that asks for fishers, days, costs and prices."""
    _ask_fleets(work)
    with st.container(horizontal=True):
        _ask_currency(work)
        _ask_prices(work)
    warnings = [kit.notice(worded(warning, namer(work.model))) for warning in thin_samples(work.model)]
    live.show("year", kit.card(_("The year that follows"), year_html(work.model), *warnings))
    widgets.fold(_("Rename a gear"), "gear-renaming", {"": partial(renaming.form, is_gear=True)}, work)
