"""The share of stable draws, and the parts that it hangs on."""

from typing import NamedTuple

import pandas as pd
import plotly.graph_objects as go

from baraza.engine.loops.outcomes import Outcome
from baraza.engine.loops.studies.overview import Steadiness
from baraza.figures import charts
from baraza.figures.cards import HEIGHT, Card
from baraza.figures.charts import DOWN, NEUTRAL, PLAN, faded
from baraza.figures.linked_charts import MOST_ROWS
from baraza.figures.loops import words
from baraza.language import _, percent

LONGEST_NAME = 30  # letters
AXIS_ENDS = (0.02, 0.04, 0.1, 0.2, 0.4, 1.0)
PALE = faded(PLAN, 0.45)
ROOM_FOR_FIGURES = 1.16  # times the axis


class Row(NamedTuple):
    part: str  # empty unless it is about one part
    name: str
    share: float
    colour: str


def _rows(outcome: Outcome, steadiness: Steadiness, labels: words.Labels, chosen: str | None) -> list[Row]:
    """Return the whole drawing's shares, and then the parts that stability needs most.

    If the rows would not fit, the parts without whose self-limit no draw is stable share one.
    """
    rows = [Row("", _("As drawn"), outcome.draws.share_stable, PLAN)]
    if outcome.today and not outcome.settles_as_today:
        rows.insert(0, Row("", _("Today"), outcome.today.share_stable, NEUTRAL))
    if outcome.draws.assumptions:
        rows.append(Row("", _("As the answer assumes"), steadiness.whole, PLAN))
    if not any(row.share for row in rows):  # or no bar would have a length
        rows.append(Row("", _("Do not settle down"), 1, DOWN))
    shares = steadiness.without_self_limit
    parts = sorted(shares, key=lambda name: (name != chosen, shares[name]))
    vital = [name for name in parts if name != chosen and not shares[name]]
    if len(rows) + len(parts) > MOST_ROWS and len(vital) > 1:
        rows.append(Row("", _("Any one of {count} parts", count=len(vital)), 0, PALE))
        parts = [name for name in parts if name not in vital]
    parts = parts[: MOST_ROWS - len(rows)]
    for name in sorted(parts, key=shares.__getitem__):
        rows.append(Row(name, _("{name}, not held back", name=labels[name]), shares[name], PALE))
    return rows


def _chart(rows: list[Row], labels: words.Labels, chosen: str | None) -> go.Figure:
    end = min(end for end in AXIS_ENDS if end >= max(row.share for row in rows))
    shared = {"type": "bar", "orientation": "h", "y": list(range(len(rows)))}
    whole_rows = shared | {
        "x": [end * ROOM_FOR_FIGURES] * len(rows),
        "width": 1,
        "marker": {"color": [charts.MARKED if row.part == chosen else charts.CLEAR for row in rows]},
        "customdata": [row.part for row in rows],
        "hovertext": charts.texts(row.name for row in rows),
        "hoverinfo": "text",
    }
    bars = shared | {
        "x": [row.share for row in rows],
        "width": 0.6,
        "marker": {"color": [row.colour for row in rows]},
        "text": charts.texts(words.settling_share(row.share) for row in rows),
        "textposition": "outside",
        "constraintext": "none",
        "hoverinfo": "skip",
    }
    ticks = [0, end / 2, end]
    across = charts.axis(range=[0, end * ROOM_FOR_FIGURES], tickvals=ticks, ticktext=[percent(tick) for tick in ticks])
    down = charts.rows_axis([row.name for row in rows])
    stands_out = [row.colour != PALE or row.part == chosen for row in rows]
    down["ticktext"] = charts.row_labels([labels.get(row.part, row.name) for row in rows], LONGEST_NAME, stands_out)
    return charts.chart([whole_rows, bars], HEIGHT, across, down, barmode="overlay", hovermode="closest")


def card(outcome: Outcome, steadiness: Steadiness, labels: words.Labels, chosen: str | None) -> Card:
    rows = _rows(outcome, steadiness, labels, chosen)
    settling = words.settling(outcome)
    has_pale_bars = any(row.colour == PALE for row in rows)
    return Card(
        "loops-settling",
        f"{settling.label}: {settling.value}",
        _("Pale bars: the share if that one part did not hold itself back") if has_pale_bars else "",
        _chart(rows, labels, chosen),
        "; ".join(f"{row.name}: {words.settling_share(row.share)}" for row in rows),
        lambda: pd.DataFrame([(row.name, row.share) for row in rows], columns=["name", settling.label]),
    )
