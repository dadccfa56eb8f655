"""Which gear takes which stock, as a network with the gears on the left."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.spread import shares_of_landings
from baraza.engine.gear.results.verdicts import Change
from baraza.figures import charts
from baraza.figures.answer import MARKS
from baraza.figures.cards import HEIGHT, Card
from baraza.figures.charts import NEUTRAL, PLAN, Trace
from baraza.figures.gear.overview import boxes
from baraza.figures.gear.overview.following import Followed, colour_of, gear_key, rows_that_fit, stock_key
from baraza.figures.gear.words import TONES
from baraza.language import _, namer, percent

SMALLEST_SHARE = 0.05  # of a stock's landings, for a link to be drawn
WIDEST_LINK = 9  # pixels, for all of them
LONGEST_NAME = 18  # letters
ACROSS = np.linspace(0, 1, 13)
EASED = (1 - np.cos(np.pi * ACROSS)) / 2  # a link leaves and arrives level, so that it passes no other part


def _heights(count: int) -> list[float]:
    """Return the places of so many parts in a column, from 0 at the top to 1."""
    return [(row + 0.5) / count for row in range(count)]


def _column(x: int, rows: Sequence[Change], keys: Sequence[str], followed: Followed) -> Trace:
    rings = [4 if key == followed.key else 0 for key in keys]
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [x] * len(rows),
        "y": _heights(len(rows)),
        "yaxis": "y2" if x else "y",
        "marker": {"color": list(map(colour_of, rows)), "size": 14, "line": {"color": charts.RING, "width": rings}},
        "customdata": list(keys),
        "hoverinfo": "none",
    }


def _names(outcome: Outcome, rows: Sequence[Change], chosen: str | None, **options: Any) -> Trace:
    whole_names = [namer(outcome.web)(row["name"]) for row in rows]
    names = charts.row_labels(whole_names, LONGEST_NAME, [row["name"] == chosen for row in rows])
    labels = [f"{MARKS[TONES[row['outlook']]]} {name}" for row, name in zip(rows, names, strict=True)]
    ticks: Trace = {"tickvals": _heights(len(rows)), "ticktext": labels}
    return charts.axis(range=[1, 0], showgrid=False, zeroline=False, **ticks, **options)


def _link(start: float, end: float, share: float, colour: str) -> Trace:
    return {
        "type": "scatter",
        "mode": "lines",
        "x": ACROSS.tolist(),
        "y": (start + (end - start) * EASED).tolist(),
        "line": {"color": colour, "width": max(WIDEST_LINK * share, 0.8)},
        "hoverinfo": "skip",
    }


def _title(outcome: Outcome, followed: Followed, first_stock: str) -> str:
    """Name the largest link of what is followed, or else of the first stock."""
    web = outcome.web
    shares = shares_of_landings(outcome)
    if followed.gear:
        gear = web.gear_names.index(followed.gear)
        stock = int(shares[:, gear].argmax())
    else:
        stock = web.group_names.index(followed.stock or first_stock)
        gear = int(shares[stock].argmax())
    name = namer(web)
    facts = {"stock": name(web.group_names[stock]), "gear": name(web.gear_names[gear])}
    return _("{stock}: {share} is landed with {gear}", share=percent(shares[stock, gear]), **facts)


def _table(outcome: Outcome) -> pd.DataFrame:
    web = outcome.web
    name = namer(web)
    table = pd.DataFrame(100 * shares_of_landings(outcome), columns=[f"{name(gear)} (%)" for gear in web.gear_names])
    table.insert(0, _("Stock"), list(map(name, web.group_names)))
    return table


def card(outcome: Outcome, followed: Followed) -> Card:
    web = outcome.web
    every_stock = boxes.landed_stocks(outcome, followed.stock)
    stocks = rows_that_fit(every_stock, followed.stock)
    gears = rows_that_fit(outcome.gears, followed.gear)
    shares = shares_of_landings(outcome)
    links = []
    marked_links = []
    said = []
    for stock, end in zip(stocks, _heights(len(stocks)), strict=True):
        for gear, start in zip(gears, _heights(len(gears)), strict=True):
            share = float(shares[web.group_names.index(stock["name"]), web.gear_names.index(gear["name"])])
            if share < SMALLEST_SHARE:
                continue
            said.append(f"{namer(web)(gear['name'])} → {namer(web)(stock['name'])}: {percent(share)}")
            if stock["name"] == followed.stock or gear["name"] == followed.gear:
                marked_links.append(_link(start, end, share, PLAN))
            else:
                links.append(_link(start, end, share, charts.faded(NEUTRAL, 0.2 if followed.key else 0.45)))
    parts = [
        _column(0, gears, [gear_key(row["name"]) for row in gears], followed),
        _column(1, stocks, [stock_key(row["name"]) for row in stocks], followed),
    ]
    chart = charts.chart(
        [*links, *marked_links, *parts],
        HEIGHT,
        charts.axis(visible=False, range=[-0.06, 1.06]),
        _names(outcome, gears, followed.gear),
        yaxis2=_names(outcome, stocks, followed.stock, overlaying="y", side="right"),
        hovermode="closest",
    )
    subtitle = _("Which gear takes which stock today. A wider line is a larger share")
    title = _title(outcome, followed, stocks[0]["name"])
    return Card("gear-catches", title, subtitle, chart, "; ".join(said), partial(_table, outcome))
