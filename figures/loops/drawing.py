"""The signed digraph as SVG: an arrowhead is +, a circle is −, and a square is unknown.

shapes.json defines every shape, for these pictures and for the editor. Each only puts them in their places.
"""

import json
import re
from collections.abc import Iterable, Mapping
from importlib.resources import files

import numpy as np

from baraza.engine.loops import Digraph, Link
from baraza.engine.loops.dynamics.cycles import paths_from
from baraza.engine.loops.layout import positions
from baraza.figures.charts import DOWN, NEUTRAL, UP, xml_text
from baraza.figures.loops.words import Mark, labels_of

SHAPES = json.loads((files("baraza.figures.loops") / "shapes.json").read_text("utf-8"))
TONES = {1: "up", -1: "down", None: "unclear"}
COLOURS = {"up": UP, "down": DOWN}
FAINT = 0.18  # the opacity of a link that is not in front
Point = np.ndarray  # x and y


def _tag(name: str, attributes: Mapping[str, object], inside: str = "") -> str:
    written = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{written}>{inside}</{name}>"


def _rim(centre: Point, towards: Point) -> Point:
    """Where a line from a part's centre leaves its ellipse and the gap around it."""
    direction = towards - centre
    half_axes = np.array(list(SHAPES["part"].values())) + SHAPES["gap"]
    return centre + direction / max(np.hypot(*(direction / half_axes)), 1e-9)


def _path(command: str, points: Iterable[Point]) -> str:
    first, *rest = (f"{x:.0f} {y:.0f}" for x, y in points)
    return f"M{first}{command}{' '.join(rest)}"


def _self_effect_path(place: Point, middle: Point) -> str:
    """A small loop, above or below the part: on the side away from the drawing's middle."""
    side = -1 if place[1] <= middle[1] else 1
    return _path("C", place + np.array(SHAPES["selfLink"]) * [1, side])


def _link_path(start: Point, end: Point, two_way: bool) -> str:
    """A straight line, or a bent one if another link comes back."""
    control = (start + end) / 2
    if two_way:
        control = control + SHAPES["bend"] * np.array([end[1] - start[1], start[0] - end[0]])
    return _path("Q", [_rim(start, control), control, _rim(end, control)])


def _link(link: Link, path: str, faint: bool) -> str:
    """Return one link as SVG along `path`: coloured by its sign, as wide as its strength, and dashed if uncertain."""
    tone = TONES[link.sign]
    attributes = {
        "d": path,
        "stroke": COLOURS.get(tone, NEUTRAL),
        "stroke-dasharray": SHAPES["dashes"] if link.uncertain else "none",
        "stroke-width": SHAPES["widths"][link.grade or "none"],
        "opacity": FAINT if faint else 1,
        "marker-end": f"url(#{tone})",
    }
    return _tag("path", attributes)


def _links(digraph: Digraph, places: Mapping[str, Point], middle: Point, pushed: tuple[str, ...]) -> str:
    """Return all links as SVG. If parts are `pushed`, the links that are not on their paths are faint."""
    in_front = set(paths_from(digraph, pushed))
    svg = ""
    for link in digraph.links:
        if link.cause not in places or link.effect not in places:
            continue
        if link.cause == link.effect:
            path = _self_effect_path(places[link.cause], middle)
        else:
            two_way = (link.effect, link.cause) in digraph.by_ends
            path = _link_path(places[link.cause], places[link.effect], two_way)
        svg += _link(link, path, faint=bool(in_front) and (link.cause, link.effect) not in in_front)
    return svg


def _label_lines(label: str) -> list[str]:
    lines = re.findall(SHAPES["labelLine"], label)
    most = len(SHAPES["labelLayouts"])
    if len(lines) > most:
        lines = lines[:most]
        lines[-1] += "…"
    return lines


def _part(label: str, place: Point, mark: Mark | None) -> str:
    """Return one part as SVG: an ellipse with its label, and a badge if it has a response."""
    lines = _label_lines(label)
    layout = SHAPES["labelLayouts"][len(lines) - 1]
    inside = _tag("ellipse", SHAPES["part"] | {"fill": "#f3efe4", "stroke": "#555"})
    for line, y in zip(lines, layout["baselines"], strict=False):
        inside += _tag("text", {"y": y, "font-size": layout["size"]}, xml_text(line))
    if mark:
        inside += _tag("rect", SHAPES["badge"] | {"fill": COLOURS.get(mark["tone"], NEUTRAL)})
        inside += _tag("text", SHAPES["badgeText"] | {"fill": "white"}, mark["badge"])
    return _tag("g", {"transform": f"translate({place[0]:.0f} {place[1]:.0f})"}, inside)


def _link_heads() -> str:
    return "".join(
        _tag("marker", SHAPES["marker"] | {"id": tone, "fill": COLOURS.get(tone, NEUTRAL)}, _tag("path", {"d": head}))
        for tone, head in SHAPES["heads"].items()
    )


def drawing_svg(digraph: Digraph, marks: Mapping[str, Mark] | None = None) -> str:
    """Draw the digraph, with a mark on each part. The paths of the pushed parts are in front, and the rest is faint."""
    marks = marks or {}
    pushed = tuple(name for name, mark in marks.items() if mark["pushed"])
    hidden = {variable.name for variable in digraph.variables if variable.hidden}
    places = {name: np.array(place) for name, place in positions(digraph).items() if name not in hidden}
    points = np.array(list(places.values())) if places else np.zeros((1, 2))
    left, top = points.min(axis=0) - SHAPES["margin"]
    width, height = np.ptp(points, axis=0) + 2 * SHAPES["margin"]
    labels = labels_of(digraph)
    links = _links(digraph, places, points.mean(axis=0), pushed)
    parts = "".join(_part(labels[name], place, marks.get(name)) for name, place in places.items())
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:.0f} {top:.0f} {width:.0f} {height:.0f}">'
        f'<rect x="{left:.0f}" y="{top:.0f}" width="100%" height="100%" fill="white"/>'
        f'<defs>{_link_heads()}</defs><g fill="none" stroke-width="1.5">{links}</g>'
        f'<g font-family="sans-serif" text-anchor="middle" fill="#1c1c28">{parts}</g></svg>'
    )
