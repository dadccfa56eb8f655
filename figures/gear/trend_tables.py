"""How the fishery is doing, in full: each gear's years, each stock's share and sizes, and the seasons."""

import math
from collections.abc import Callable
from html import escape

import pandas as pd

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.stocks.history.overview import GearCourse, Overview, overview_of
from baraza.engine.gear.stocks.history.periods import ENOUGH_TRIPS, FEWEST_TRIPS
from baraza.figures import kit
from baraza.figures.gear import trend
from baraza.language import NOTHING, Namer, _, from_to, month_names, namer, number, percent, rounded

MOST_STOCKS = 12
BAR_STEP, BARS_HEIGHT = 20, 50  # of a gear's chart of months


def _written(value: float, write: Callable[[float], str]) -> str:
    return NOTHING if math.isnan(value) else write(value)


def _rate(kg: float) -> str:
    return rounded(kg, 2)


def _years_of_gear(name: str, course: GearCourse) -> kit.Html:
    """Return one gear's table of years: its trips, and its catch in kg a fisher-day with the 80% range."""
    heads = [_("Year"), _("Trips"), _("Kg a day, each"), _("80% range")]
    if course.trend.sampling_differs:
        heads.append(_("Same sites and months"))
    rows = []
    for year, row in course.years.iterrows():
        mark = "*" if row["trips"] < ENOUGH_TRIPS else ""
        span = NOTHING if math.isnan(row["low"]) else from_to(_rate(row["low"]), _rate(row["high"]))
        cells = [mark + number(row["trips"]), _written(row["catch_rate"], _rate), span]
        if course.trend.sampling_differs:
            cells.append(_written(row["comparable"], _rate))
        rows.append(kit.table_row(str(year), *cells))
    return f"<div><h3>{escape(name)}</h3>{kit.table(heads, rows)}</div>"


def _years_card(overview: Overview, name: Namer) -> kit.Html:
    courses = {gear: course for gear, course in trend.busiest_gears(overview).items() if len(course.years)}
    if not courses:
        return ""
    tables = "".join(_years_of_gear(name(gear), course) for gear, course in courses.items())
    notes = [_("A day's catch also changes with weather, gear and skill. It is a sign of the stock, and not a count.")]
    if any((course.years["trips"] < ENOUGH_TRIPS).any() for course in courses.values()):
        few = _(
            "A year with under {fewest} trips has no figure, and one with under {enough} is unsure.",
            fewest=FEWEST_TRIPS,
            enough=ENOUGH_TRIPS,
        )
        notes.insert(0, f"* {few}")
    return trend.card(_("Year by year"), f'<div class="several">{tables}</div>', notes)


def _by_stock_and_year(table: pd.DataFrame, write: Callable[[float], str], name: Namer) -> kit.Html:
    rows = []
    for stock, values in table.iloc[:MOST_STOCKS].iterrows():
        rows.append(kit.table_row(name(str(stock)), *(_written(value, write) for value in values)))
    return f'<div class="wide" tabindex="0">{kit.table(["", *map(str, table.columns)], rows)}</div>'


def _stock_cards(overview: Overview, name: Namer) -> kit.Html:
    """Return the cards with each stock's share of the catch and its mean length, year by year."""
    as_logged = [_("These are as logged. They also change with the gears and the sites that were logged.")]
    html = ""
    if not overview.shares.empty:
        shares = _by_stock_and_year(overview.shares, percent, name)
        html += trend.card(_("Each stock's share of the catch"), shares, as_logged)
    if not overview.mean_lengths.empty:
        lengths = _by_stock_and_year(overview.mean_lengths, number, name)
        html += trend.card(_("Mean length, in cm"), lengths, as_logged)
    return html


def _months_svg(against_year: pd.Series, top: float) -> kit.Html:
    """Draw a bar for each month that has a figure, and a line at the level of the whole year."""
    shapes = ""
    said = []
    for month, label in month_names().items():
        left = (month - 1) * BAR_STEP
        shapes += f'<text x="{left + BAR_STEP / 2}" y="{BARS_HEIGHT + 12}">{escape(label[0].upper())}</text>'
        if not math.isnan(against_year[month]):
            height = BARS_HEIGHT * against_year[month] / top
            shapes += f'<rect x="{left + 3}" y="{BARS_HEIGHT - height:.1f}" width="14" height="{height:.1f}" rx="2"/>'
            said.append(f"{label}: {percent(against_year[month] - 1, signed=True)}")
    shapes += f'<path d="M0 {BARS_HEIGHT * (1 - 1 / top):.1f}H{12 * BAR_STEP}"/>'
    box = f"0 0 {12 * BAR_STEP} {BARS_HEIGHT + 15}"
    return f'<svg class="by-month" viewBox="{box}" role="img" aria-label="{escape("; ".join(said))}">{shapes}</svg>'


def _seasons_card(overview: Overview, name: Namer) -> kit.Html:
    if overview.seasons.empty:
        return ""
    top = max(overview.seasons.max().max(), 1)
    charts = ""
    for gear, months in overview.seasons.iterrows():
        charts += f"<div><h3>{escape(name(str(gear)))}</h3>{_months_svg(months, top)}</div>"
    note = _("A day's catch in each month. The line is the whole year's. A month with too few trips has no bar.")
    return trend.card(_("The seasons"), f'<div class="several small">{charts}</div>', [note])


def in_short(web: FoodWeb, overview: Overview) -> kit.Html:
    """Show what the figures rest on, every gear's catch rate, and the share of young fish."""
    cards = trend.catch_rate_card(web, overview) + trend.immature_card(web, overview, MOST_STOCKS)
    return f'<p class="aside">{escape(trend.basis(overview, namer(web)))}</p><div class="several">{cards}</div>'


def in_full(web: FoodWeb) -> kit.Html:
    """Show all that the model's history says, or nothing if it has none."""
    overview = overview_of(web)
    if not overview:
        return ""
    name = namer(web)
    details = _years_card(overview, name) + _stock_cards(overview, name) + _seasons_card(overview, name)
    return f'<div class="history-of">{in_short(web, overview)}{details}</div>'


def annex(web: FoodWeb) -> kit.Html:
    """Return the report's section."""
    return f"<h2>{escape(trend.title())}</h2>{in_full(web)}" if web.history else ""
