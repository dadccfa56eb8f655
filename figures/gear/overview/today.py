"""The Overview's charts while no rule is chosen. A change would be zero everywhere, so they show the fishery today."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
import plotly.graph_objects as go

from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results import spread, totals
from baraza.figures import charts
from baraza.figures.cards import HEIGHT, Card
from baraza.figures.gear.overview.following import Followed, gear_key, stock_key
from baraza.figures.linked_charts import LONGEST_NAME, MOST_ROWS
from baraza.language import _, namer, percent

ROOM_FOR_FIGURES = 1.2  # times the longest bar


class Share(NamedTuple):
    key: str
    name: str
    share: float
    remark: str = ""  # at the right of its row


def _largest_first(rows: Sequence[Share]) -> list[Share]:
    return sorted(rows, key=lambda row: -row.share)


def _bars(rows: Sequence[Share], followed: Followed) -> go.Figure:
    """Return a bar for each row. A tap anywhere on a row chooses it."""
    end = ROOM_FOR_FIGURES * max(row.share for row in rows)
    tints = dict.fromkeys(followed.linked, charts.LINKED) | {followed.key or "": charts.MARKED}
    shared = {"type": "bar", "orientation": "h", "y": list(range(len(rows)))}
    whole_rows = shared | {
        "x": [end] * len(rows),
        "width": 1,
        "marker": {"color": [tints.get(row.key, charts.CLEAR) for row in rows]},
        "customdata": [row.key for row in rows],
        "hovertext": charts.texts(f"{row.name} {percent(row.share)} {row.remark}" for row in rows),
        "hoverinfo": "text",
    }
    bars = shared | {
        "x": [row.share for row in rows],
        "width": 0.6,
        "marker": {"color": charts.PLAN},
        "text": charts.texts(percent(row.share) for row in rows),
        "textposition": "outside",
        "constraintext": "none",
        "hoverinfo": "skip",
    }
    names = charts.rows_axis([row.name for row in rows])
    is_followed = [row.key == followed.key for row in rows]
    names["ticktext"] = charts.row_labels([row.name for row in rows], LONGEST_NAME, is_followed)
    layout: charts.Trace = {"barmode": "overlay", "hovermode": "closest"}
    if any(row.remark for row in rows):
        bars["yaxis"] = "y2"  # Plotly draws an axis only if a trace uses it
        layout["yaxis2"] = charts.rows_axis([row.remark for row in rows], overlaying="y", side="right")
        layout["yaxis2"]["ticktext"] = [charts.short(row.remark, LONGEST_NAME) for row in rows]
    return charts.chart([whole_rows, bars], HEIGHT, charts.axis(range=[0, end], visible=False), names, **layout)


def _card(key: str, title: str, subtitle: str, heading: str, rows: Sequence[Share], followed: Followed) -> Card:
    """Draw the largest rows and the followed one. The table has them all."""
    fitting = sorted(rows, key=lambda row: (row.key != followed.key, -row.share))[:MOST_ROWS]
    drawn = _largest_first(fitting)

    def table() -> pd.DataFrame:
        columns: dict[str, list[str] | list[float]] = {heading: [row.name for row in rows]}
        if any(row.remark for row in rows):
            columns[_("Stock")] = [row.remark for row in rows]
        columns[f"{_('Share')} (%)"] = [100 * row.share for row in rows]
        return pd.DataFrame(columns)

    if len(drawn) < len(rows):
        subtitle += " · " + _("{count} of {total}", count=len(drawn), total=len(rows))
    said = "; ".join(f"{row.name}: {percent(row.share)} {row.remark}".strip() for row in drawn)
    return Card(key, title, subtitle, _bars(drawn, followed), said, table)


def stocks(outcome: Outcome, followed: Followed) -> Card:
    """Return each landed stock's share of the landings, and that of any other group that is followed."""
    web = outcome.web
    rows = []
    for stock, share in zip(web.group_names, totals.catch_shares(web).tolist(), strict=True):
        if share > 0 or stock == followed.stock:
            rows.append(Share(stock_key(stock), namer(web)(stock), share))
    rows = _largest_first(rows)
    title = _("Landed most: {stock}", stock=rows[0].name)
    return _card("gear-stocks", title, _("Share of today's landings, by weight"), _("Stock"), rows, followed)


def gears(outcome: Outcome, followed: Followed) -> Card:
    """Return each gear's share of the landings."""
    web = outcome.web
    rows = []
    for gear, share in zip(web.gear_names, spread.shares_of_gears(outcome).tolist(), strict=True):
        rows.append(Share(gear_key(gear), namer(web)(gear), share))
    rows = _largest_first(rows)
    title = _("Lands most: {gear}", gear=rows[0].name)
    return _card("gear-earnings", title, _("Share of today's landings, by weight"), _("Gear"), rows, followed)


def reliance(outcome: Outcome, followed: Followed) -> Card:
    """Return how much of each gear's takings comes from its one main stock."""
    name = namer(outcome.web)
    rows = []
    for gear, (stock, share) in spread.main_stocks(outcome).items():
        rows.append(Share(gear_key(gear), name(gear), share, name(stock)))
    rows = _largest_first(rows)
    title = _("Depends most on one stock: {gear}", gear=rows[0].name)
    if outcome.earnings.priced:
        subtitle = _("Each gear's main stock, as a share of the value of its catch")
    else:
        subtitle = _("Each gear's main stock, as a share of the weight of its catch")
    return _card("gear-main-stocks", title, subtitle, _("Gear"), rows, followed)
