"""The food web by trophic level, coloured by change."""

import math
import textwrap
from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from baraza.engine.gear import balance
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.results.verdicts import Verdict
from baraza.engine.values import Floats
from baraza.figures import charts
from baraza.figures.cards import HEIGHT, Card
from baraza.figures.charts import NEUTRAL, PLAN, Trace
from baraza.figures.gear import simple, words
from baraza.figures.gear.network import SMALLEST_SHARE
from baraza.figures.gear.overview import boxes, web_layout
from baraza.figures.gear.overview.following import Followed, colour_of, size_of_change, stock_key
from baraza.figures.gear.overview.web_layout import WebLayout
from baraza.language import _, namer, ngettext, percent

MOST_LINKS = 45  # or one for each group. A followed group has all of its own
ALWAYS_NAMED = 4  # of the groups that are marked as rising or falling
WRAP_AT = 13  # letters of a name, which may take two lines
POINTER = {"showarrow": True, "arrowhead": 0, "arrowwidth": 1.2, "arrowcolor": charts.RING}
SYMBOLS = {Verdict.GAINS: "triangle-up", Verdict.LOSES: "triangle-down"}


def _title(outcome: Outcome, followed: Followed, diet: Floats) -> str:
    """Name the main food of the followed group, or else count the groups that change."""
    web = outcome.web
    if followed.stock:
        food = diet[:, web.group_names.index(followed.stock)]
        if food.any():
            prey = namer(web)(web.group_names[int(food.argmax())])
            facts = {"group": namer(web)(followed.stock), "prey": prey, "share": percent(food.max())}
            return _("{group}: {share} of its food is {prey}", **facts)
    changing = [row for row in outcome.groups if row["verdict"] in (Verdict.GAINS, Verdict.LOSES)]
    if not changing:
        return _("Who eats whom among {count} groups", count=len(outcome.groups))
    return ngettext(
        "{count} of {total} groups changes by over 10%",
        "{count} of {total} groups change by over 10%",
        len(changing),
        total=len(outcome.groups),
    )


def _links(layout: WebLayout, pairs: Sequence[tuple[int, int]], colour: str, width: float) -> Trace:
    x: list[float | None] = []
    y: list[float | None] = []
    for prey, predator in pairs:
        points = web_layout.link(layout, prey, predator)
        x += [*points[:, 0].tolist(), None]  # None lifts the pen
        y += [*points[:, 1].tolist(), None]
    line = {"color": colour, "width": width, "shape": "spline"}
    return {"type": "scatter", "mode": "lines", "x": x, "y": y, "line": line, "hoverinfo": "skip"}


def feeding_links(diet: Floats) -> list[tuple[int, int]]:
    """Return each prey and its predator, with each predator's main food first, and then the largest shares."""
    pairs = [(prey, predator) for prey, predator in np.argwhere(diet >= SMALLEST_SHARE).tolist() if prey != predator]
    largest_shares = diet.max(axis=0)
    return sorted(pairs, key=lambda pair: (diet[pair] < largest_shares[pair[1]], -diet[pair]))


def _groups(outcome: Outcome, layout: WebLayout, followed: Followed) -> Trace:
    keys = [stock_key(row["name"]) for row in outcome.groups]
    said = []
    for row in outcome.groups:
        result = simple.result(row)
        said.append(charts.text(f"{namer(outcome.web)(row['name'])}: {result.text} {result.detail}"))
    sizes = []
    for row, radius in zip(outcome.groups, layout.radii.tolist(), strict=True):
        sizes.append(2 * radius + (3 if row["verdict"] in SYMBOLS else 0))  # a triangle looks smaller than a circle
    rings = [2.5 if key == followed.key or key in followed.linked else 0 for key in keys]
    return {
        "type": "scatter",
        "mode": "markers",
        "x": layout.places[:, 0].tolist(),
        "y": layout.places[:, 1].tolist(),
        "marker": {
            "color": list(map(colour_of, outcome.groups)),
            "symbol": [SYMBOLS.get(row["verdict"], "circle") for row in outcome.groups],
            "size": sizes,
            "opacity": 1,
            "line": {"color": charts.RING, "width": rings},
        },
        "customdata": keys,
        "hovertext": said,
        "hoverinfo": "text",
    }


def _in_lines(name: str) -> list[str]:
    first, *rest = textwrap.wrap(name, WRAP_AT, break_long_words=False) or [""]
    return [first, " ".join(rest)] if rest else [first]


def _names(outcome: Outcome, layout: WebLayout, chosen: int | None, neighbours: set[int]) -> list[Trace]:
    """Name the chosen group, those linked to it, and then those that change most, as far as there is room.

    With none chosen, the largest rise and fall are always named, since the other charts' titles speak of them.
    So are the few marked groups that change most.
    """
    rows = outcome.groups
    labels = [_in_lines(namer(outcome.web)(row["name"])) for row in rows]
    marked = [group for group, row in enumerate(rows) if row["verdict"] in SYMBOLS]
    marked.sort(key=lambda group: -size_of_change(rows[group]))
    if chosen is None:
        needed = [rows.index(row) for row in boxes.largest_movers(outcome) if row] + marked[:ALWAYS_NAMED]
    else:
        needed = [chosen]
    order = sorted(
        range(len(rows)), key=lambda group: (group not in needed, group not in neighbours, -size_of_change(rows[group]))
    )
    names = []
    shifts = web_layout.name_shifts(layout, labels, order, needed, marked)
    for group, shift in shifts.items():
        x, y = layout.places[group].tolist()
        text = "<br>".join(
            charts.short(line, web_layout.LONGEST_LINE, is_bold=group == chosen) for line in labels[group]
        )
        look = {"showarrow": False, "borderpad": 0, "font": {"size": 11.5}, "xanchor": "center", "yanchor": "middle"}
        place: Trace = {"xshift": shift.x, "yshift": shift.y}
        if shift.is_far:
            place = {"ax": shift.x, "ay": -shift.y, "standoff": float(layout.radii[group]), **POINTER}
        names.append({"text": text, "x": x, "y": y, **look, **place})
    return names


def _table(outcome: Outcome) -> pd.DataFrame:
    balanced = balance(outcome.web)
    return pd.DataFrame(
        {
            "group": [namer(outcome.web)(row["name"]) for row in outcome.groups],
            "trophic_level": balanced.trophic_level,
            "biomass": balanced.solved.biomass,
            "verdict": [words.verdict_names()[row["verdict"]] for row in outcome.groups],
            _("Change") + " (%)": [100 * row["change"] for row in outcome.groups],
        }
    )


def card(outcome: Outcome, followed: Followed) -> Card:
    web = outcome.web
    layout = web_layout.layout_of(web)
    diet = balance(web).solved.diet
    chosen = web.group_names.index(followed.stock) if followed.stock else None
    every_link = feeding_links(diet)
    own_links = [pair for pair in every_link if chosen in pair]
    neighbours = {group for pair in own_links for group in pair}
    traces = [
        _links(
            layout, every_link[: max(MOST_LINKS, len(web.groups))], charts.faded(NEUTRAL, 0.2 if own_links else 0.45), 1
        ),
        _links(layout, own_links, PLAN, 2),
        _groups(outcome, layout, followed),
    ]
    levels = list(range(1, math.floor(layout.levels_shown[1]) + 1))
    ticks: Trace = {"tickvals": list(map(layout.height_of, levels)), "ticktext": list(map(str, levels))}
    names = _names(outcome, layout, chosen, neighbours)
    chart = charts.chart(
        traces,
        HEIGHT,
        charts.axis(visible=False, range=[0, web_layout.WIDTH]),
        charts.axis(range=[0, web_layout.HEIGHT], zeroline=False, griddash="dot", **ticks),
        annotations=names,
        margin={"l": 16, "r": 4, "t": 8, "b": 8},
        hovermode="closest",
    )
    subtitle = _("The food web's main links, by trophic level. Tap a group to follow it")
    changing = [row for row in outcome.groups if row["verdict"] is not Verdict.STABLE]
    said = [f"{namer(web)(row['name'])}: {words.verdict_names()[row['verdict']]}" for row in changing]
    title = _title(outcome, followed, diet)
    return Card("gear-food-web", title, subtitle, chart, "; ".join(said) or subtitle, partial(_table, outcome))
