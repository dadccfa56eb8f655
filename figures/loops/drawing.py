"""The signed digraph as SVG: an arrowhead is +, a circle is −, and a square is unknown.

shapes.json defines every shape, for these pictures and for the editor. Each only puts them in their places.
"""

import json
import re
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

import numpy as np

from baraza.engine.loops import Digraph, Link
from baraza.engine.loops.dynamics.cycles import paths_from
from baraza.engine.loops.layout import positions
from baraza.figures.charts import DOWN, NEUTRAL, UP, xml_text
from baraza.figures.loops.words import labels_of

SHAPES = json.loads((files("baraza.figures.loops") / "shapes.json").read_text("utf-8"))
TONES = {1: "up", -1: "down", None: "unclear"}
COLOURS = {"up": UP, "down": DOWN}


def _tag(name: str, attributes: Mapping[str, object], inside: str = "") -> str:
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{inside}</{name}>"


def _rim(centre: np.ndarray, towards: np.ndarray) -> np.ndarray:
    way = towards - centre
    return centre + way / max(np.hypot(*way / (np.array([*SHAPES["part"].values()]) + SHAPES["gap"])), 1e-9)


def _link(link: Link, at: dict[str, np.ndarray], two_way: bool, middle: np.ndarray, faint: bool) -> str:
    start, end, tone = at[link.cause], at[link.effect], TONES[link.sign]
    if link.cause == link.effect:
        curve, points = "C", start + np.array(SHAPES["selfLink"]) * [1, -1 if start[1] <= middle[1] else 1]
    else:
        control = (start + end) / 2 + two_way * SHAPES["bend"] * np.array([end[1] - start[1], start[0] - end[0]])
        curve, points = "Q", np.array([_rim(start, control), control, _rim(end, control)])
    first, *rest = (f"{x:.0f} {y:.0f}" for x, y in points)
    style = {"stroke": COLOURS.get(tone, NEUTRAL), "stroke-dasharray": SHAPES["dashes"] if link.uncertain else "none"}
    style |= {"stroke-width": SHAPES["widths"][link.grade or "none"], "opacity": 0.18 if faint else 1}
    return _tag("path", {"d": f"M{first}{curve}{' '.join(rest)}", **style, "marker-end": f"url(#{tone})"})


def _part(label: str, place: np.ndarray, mark: Mapping[str, Any] | None) -> str:
    lines, most = re.findall(SHAPES["labelLine"], label), len(SHAPES["labelLayouts"])
    lines = [*lines[: most - 1], lines[most - 1] + "…"] if len(lines) > most else lines
    layout = SHAPES["labelLayouts"][len(lines) - 1]
    inside = _tag("ellipse", SHAPES["part"] | {"fill": "#f3efe4", "stroke": "#555"})
    for line, y in zip(lines, layout["baselines"], strict=False):
        inside += _tag("text", {"y": y, "font-size": layout["size"]}, xml_text(line))
    if mark:
        inside += _tag("rect", SHAPES["badge"] | {"fill": COLOURS.get(mark["tone"], NEUTRAL)})
        inside += _tag("text", SHAPES["badgeText"] | {"fill": "white"}, mark["badge"])
    return _tag("g", {"transform": f"translate({place[0]:.0f} {place[1]:.0f})"}, inside)


def drawing_svg(digraph: Digraph, marks: Mapping[str, Mapping[str, Any]] | None = None) -> str:
    """The paths of the pushed parts are in front, and the rest is faint."""
    front = set(paths_from(digraph, tuple(name for name, mark in (marks or {}).items() if mark["pushed"])))
    hidden = {variable.name for variable in digraph.variables if variable.hidden}
    at = {name: np.array(place) for name, place in positions(digraph).items() if name not in hidden}
    places, labels = np.reshape(list(at.values()) or [np.zeros(2)], (-1, 2)), labels_of(digraph)
    corner, size = places.min(axis=0) - SHAPES["margin"], np.ptp(places, axis=0) + 2 * SHAPES["margin"]
    markers = "".join(
        _tag("marker", SHAPES["marker"] | {"id": tone, "fill": COLOURS.get(tone, NEUTRAL)}, _tag("path", {"d": head}))
        for tone, head in SHAPES["heads"].items()
    )
    links = "".join(
        _link(
            link,
            at,
            (link.effect, link.cause) in digraph.by_ends,
            places.mean(axis=0),
            bool(front) and (link.cause, link.effect) not in front,
        )
        for link in digraph.links
        if link.cause in at and link.effect in at
    )
    parts = "".join(_part(labels[name], place, (marks or {}).get(name)) for name, place in at.items())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" '
        f'viewBox="{corner[0]:.0f} {corner[1]:.0f} {size[0]:.0f} {size[1]:.0f}">'
        f'<rect x="{corner[0]:.0f}" y="{corner[1]:.0f}" width="100%" height="100%" fill="white"/>'
        f'<defs>{markers}</defs><g fill="none" stroke-width="1.5">{links}</g>'
        f'<g font-family="sans-serif" text-anchor="middle" fill="#1c1c28">{parts}</g></svg>'
    )
