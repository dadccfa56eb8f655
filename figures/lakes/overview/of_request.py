"""A request's Overview: the map, the request by lake, the other shares, and the years."""

import numpy as np
import pandas as pd

from baraza.engine.lakes import Riverscape, Scenario
from baraza.engine.lakes.studies.futures import LOOKING_AHEAD
from baraza.engine.lakes.studies.quota import Request
from baraza.figures import charts
from baraza.figures.cards import HEIGHT, Card
from baraza.figures.charts import DOWN, NEUTRAL, PLAN, Trace, faded
from baraza.figures.lakes import quota
from baraza.figures.lakes.maps.layout import short_names
from baraza.figures.lakes.overview import change_map
from baraza.figures.lakes.overview.change_map import Mark, Screen
from baraza.figures.lakes.words import between, whole
from baraza.figures.linked_charts import LONGEST_NAME, MOST_ROWS, Box, Course, boxplots, courses
from baraza.language import _, number, percent

ASKED = "asked"  # the key of the request's own share


def _lakes(request: Request) -> pd.DataFrame:
    """Return each lake's adults and its part of the request. A request that cannot be filed is not shared out."""
    lakes = request.lakes[["lake", "adults", "request"]]
    return lakes.assign(request=lakes["request"].fillna(0) if request.can_be_filed else 0)


def _map(riverscape: Riverscape, request: Request, chosen: str | None, screen: Screen) -> Card:
    lakes = _lakes(request)
    adults = lakes["adults"].fillna(0).tolist()
    asked = lakes["request"].tolist()
    marks = []
    for row, (name, lake) in enumerate(zip(short_names(riverscape.names), riverscape.lakes, strict=True)):
        label = f"{name}: {number(asked[row])}" if asked[row] else name
        marks.append(Mark(label, adults[row], PLAN if asked[row] else NEUTRAL, lake.protected, asked[row]))
    title = _("No fish are requested from any lake")
    if any(asked):
        title = _("{lake} gives the largest part of the request", lake=riverscape.names[int(np.argmax(asked))])
    return Card(
        "request-map",
        title,
        f"{_('Fish requested')}. {change_map.key(riverscape)}",
        change_map.lake_marks(riverscape, marks, [], chosen, screen),
        ". ".join([_("Map of the lakes"), *(mark.label for mark in marks if mark.weight)]),
        lambda: lakes,
    )


def _by_lake(request: Request, chosen: str | None) -> Card:
    """Return a bar for each lake's counted adults, with its part of the request inside."""
    lakes = _lakes(request)
    counted = lakes.fillna(0).sort_values(["request", "adults"], ascending=False, kind="stable")
    first = counted.sort_values("lake", key=lambda names: names != chosen, kind="stable").index[:MOST_ROWS]
    listed = counted[counted.index.isin(first)]
    names = listed["lake"].tolist()
    bars: Trace = {"type": "bar", "orientation": "h", "y": list(range(len(names))), "customdata": names}
    behind = [charts.MARKED if name == chosen else faded(NEUTRAL, 0.4) for name in names]
    traces = [
        bars | {"x": listed["adults"].tolist(), "marker": {"color": behind}, "width": 0.7, "hoverinfo": "x"},
        bars | {"x": listed["request"].tolist(), "marker": {"color": PLAN}, "width": 0.4, "hoverinfo": "x"},
    ]
    rows = charts.rows_axis(names)
    rows["ticktext"] = charts.row_labels(names, LONGEST_NAME, [name == chosen for name in names])
    title = _("{lake} holds most fish", lake=counted.loc[counted["adults"].idxmax(), "lake"])
    if request.heaviest_share:
        title = _("The request takes up to {share} of a lake's adults", share=percent(request.heaviest_share))
    said = []
    for name, adults, asked in listed.itertuples(index=False):
        said.append(f"{name}: " + _("{count} of {adults} adults", count=number(asked), adults=number(adults)))
    return Card(
        "request-by-lake",
        title,
        _("Wide bars: adults counted. Narrow bars: fish requested"),
        charts.chart(traces, HEIGHT, charts.axis(), rows, barmode="overlay"),
        ". ".join(said),
        lambda: lakes,
    )


def _shares_title(scenario: Scenario, request: Request) -> str:
    futures = request.futures
    accepted = scenario.rules.accepted_risk
    if futures.suggested is None:
        return _("No quota is suggested.").rstrip(".")
    if futures.option(futures.suggested).risk > accepted:
        return _("No share keeps the risk within {accepted}", accepted=percent(accepted))
    facts = {"share": percent(futures.suggested), "accepted": percent(accepted)}
    return _("A share of {share} keeps the risk within {accepted}", **facts)


def _shares(scenario: Scenario, request: Request) -> Card:
    """Return the adults in five years for each share that is offered, and for the request's own."""
    futures = request.futures
    accepted = scenario.rules.accepted_risk
    boxes = []
    rows = []
    for share in sorted({*futures.offered_shares, request.option.share}):
        option = futures.option(share)
        low, middle, high = option.adults_ahead.round(1).tolist()
        is_risky = option.risk > accepted
        name = percent(share)
        if share == futures.suggested:
            name = f"★ {name}"
        if is_risky:
            name = f"⚠ {name}"
        key = ASKED if share == request.option.share and not request.is_withheld else ""
        boxes.append(Box(key, name, (low, low, middle, high, high), DOWN if is_risky else PLAN, between(low, high)))
        rows.append((percent(share), option.request, low, middle, high, quota.tenths(option.risk, accepted)))
    measure = _("Adults in five years")
    ends = [f"{measure}: {end}" for end in (_("Low end"), _("Median"), _("High end"))]
    return Card(
        "request-shares",
        _shares_title(scenario, request),
        f"{measure}. {_('Bars hold 8 futures in 10. ⚠ is too risky')}",
        boxplots(boxes, ASKED, reference=0, separatethousands=True),
        ". ".join(f"{box.name}: {box.said}" for box in boxes),
        lambda: pd.DataFrame(rows, columns=[_("Share"), _("Fish"), *ends, _("Risk of falling to half")]),
    )


def _counts(years: list[int], adults: list[float], name: str, colour: str) -> Trace:
    marker = {"color": colour, "size": 8}
    points = {"x": years, "y": adults, "name": charts.text(name), "hoverinfo": "name+y"}
    return {"type": "scatter", "mode": "markers", "marker": marker, **points}


def _years(riverscape: Riverscape, request: Request, chosen: str | None) -> Card:
    """Return the counts and the years ahead. The chosen lake has only its counts, since the futures are of all."""
    futures = request.futures
    counted_years = futures.series.years.tolist()
    counts = futures.series.adults.round().tolist()
    low, middle, high = request.option.adults.round(1).tolist()
    years = list(range(counted_years[-1], counted_years[-1] + len(middle)))
    behind = [_counts(counted_years, counts, _("Adults counted"), NEUTRAL)]
    subtitle = _("Dots: adults counted. The band holds 8 futures in 10")
    if chosen:
        own_counts = futures.count_matrix.adults[:, riverscape.names.index(chosen)].tolist()
        behind.append(_counts(futures.count_matrix.years.tolist(), own_counts, chosen, change_map.CHOSEN))
        subtitle += ". " + _("Yellow: {lake}", lake=chosen)
    ahead = between(low[LOOKING_AHEAD], high[LOOKING_AHEAD])
    facts = {"count": whole(middle[LOOKING_AHEAD]), "year": years[LOOKING_AHEAD], "range": ahead}
    title = _("About {count} adults in {year} ({range})", **facts)
    if futures.fall:
        title = _("The adults fell by {share}:", share=percent(futures.fall.lost)).rstrip(": ")
        subtitle = quota.hopeful_model()
    line = Course("", percent(request.option.share), middle, PLAN, low, high)

    def table() -> pd.DataFrame:
        counted = pd.DataFrame({_("Year"): counted_years, _("Adults counted"): counts})
        coming = pd.DataFrame({_("Year"): years, _("Low end"): low, _("Median"): middle, _("High end"): high})
        return counted.merge(coming, how="outer")

    xaxis = charts.axis(showgrid=False, tickformat="d")
    chart = courses(years, [line], reference=0, separatethousands=True, xaxis=xaxis, behind=behind)
    return Card("request-years", title, subtitle, chart, _("The counts, and the adults in the years ahead"), table)


def cards(
    riverscape: Riverscape, scenario: Scenario, request: Request, chosen: str | None, screen: Screen
) -> list[Card]:
    return [
        _map(riverscape, request, chosen, screen),
        _by_lake(request, chosen),
        _shares(scenario, request),
        _years(riverscape, request, chosen),
    ]
