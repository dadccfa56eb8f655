"""The signed digraph as SVG: an arrowhead is +, a circle is −, and a square is unknown."""

import textwrap
from collections.abc import Mapping
from html import escape
from typing import Any

import numpy as np

from baraza.engine.loops import Digraph, Link
from baraza.engine.loops.layout import positions
from baraza.figures.charts import DOWN, NEUTRAL, UP
from baraza.figures.loops.words import labels_of

# pages/loops/editor draws the same shapes while a finger moves them.
HALF_WIDTH, HALF_HEIGHT, MARGIN, BEND = 54, 27, 75, 0.12
COLOURS = {1: UP, -1: DOWN, None: NEUTRAL}
HEADS = {
    1: '<path d="M0 0L10 5L0 10z"/>',
    -1: '<circle cx="5" cy="5" r="4.5"/>',
    None: '<rect x="1" y="1" width="8" height="8"/>',
}


def _rim(centre: np.ndarray, towards: np.ndarray) -> np.ndarray:
    way = towards - centre
    return centre + way / max(np.hypot(way[0] / (HALF_WIDTH + 3), way[1] / (HALF_HEIGHT + 3)), 1e-9)


def _path(link: Link, at: dict[str, np.ndarray], two_way: bool, middle: np.ndarray) -> str:
    start, end = at[link.cause], at[link.effect]
    if link.cause == link.effect:
        x, y = start
        up = -1 if y <= middle[1] else 1
        rim, top = y + up * (HALF_HEIGHT - 1), y + up * (HALF_HEIGHT + 42)
        return f"M{x - 14:.0f} {rim:.0f}C{x - 34:.0f} {top:.0f} {x + 34:.0f} {top:.0f} {x + 14:.0f} {rim + 3 * up:.0f}"
    control = (start + end) / 2 + two_way * BEND * np.array([end[1] - start[1], start[0] - end[0]])
    points = [*_rim(start, control), *control, *_rim(end, control)]
    return "M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}".format(*points)


def _mark(mark: Mapping[str, Any], x: float, y: float) -> str:
    colour = {"up": UP, "down": DOWN}.get(mark["tone"], NEUTRAL)
    return (
        f'<rect x="{x + 15:.0f}" y="{y - 41:.0f}" width="58" height="22" rx="11" fill="{colour}"/>'
        f'<text x="{x + 44:.0f}" y="{y - 25:.0f}" font-size="13" fill="white">{mark["badge"]}</text>'
    )


def _node(label: str, x: float, y: float) -> str:
    lines = textwrap.wrap(label, 13, max_lines=3, placeholder="…")
    size = 16 if len(lines) < 3 else 13
    spans = "".join(
        f'<text x="{x:.0f}" y="{y + size * (k - len(lines) / 2 + 0.85):.0f}" font-size="{size}">{escape(line)}</text>'
        for k, line in enumerate(lines)
    )
    return (
        f'<ellipse cx="{x:.0f}" cy="{y:.0f}" rx="{HALF_WIDTH}" ry="{HALF_HEIGHT}" fill="#f4f2fa" stroke="#555"/>{spans}'
    )


def drawing_svg(digraph: Digraph, marks: Mapping[str, Mapping[str, Any]] | None = None) -> str:
    hidden = {variable.name for variable in digraph.variables if variable.hidden}
    at = {name: np.array(place) for name, place in positions(digraph).items() if name not in hidden}
    places = np.reshape(list(at.values()) or [np.zeros(2)], (-1, 2))
    corner, size = places.min(axis=0) - MARGIN, np.ptp(places, axis=0) + 2 * MARGIN
    pairs, labels = {(link.cause, link.effect) for link in digraph.links}, labels_of(digraph)
    markers = "".join(
        f'<marker id="head{sign}" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="13" markerHeight="13" '
        f'markerUnits="userSpaceOnUse" orient="auto" fill="{COLOURS[sign]}">{head}</marker>'
        for sign, head in HEADS.items()
    )
    links = "".join(
        f'<path d="{_path(link, at, (link.effect, link.cause) in pairs, places.mean(axis=0))}" '
        f'stroke="{COLOURS[link.sign]}" stroke-dasharray="{"6 5" if link.uncertain else "none"}" '
        f'marker-end="url(#head{link.sign})"/>'
        for link in digraph.links
        if link.cause in at and link.effect in at
    )
    nodes = "".join(_node(labels[name], *place) for name, place in at.items())
    nodes += "".join(_mark(mark, *at[name]) for name, mark in (marks or {}).items() if name in at)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" '
        f'viewBox="{corner[0]:.0f} {corner[1]:.0f} {size[0]:.0f} {size[1]:.0f}">'
        f'<rect x="{corner[0]:.0f}" y="{corner[1]:.0f}" width="100%" height="100%" fill="white"/>'
        f'<defs>{markers}</defs><g fill="none" stroke-width="1.5">{links}</g>'
        f'<g font-family="sans-serif" text-anchor="middle" fill="#1c1c28">{nodes}</g></svg>'
    )
