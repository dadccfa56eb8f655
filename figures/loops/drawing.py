"""The signed digraph as SVG, with its key: an arrowhead is +, a circle is −, and a square is unknown.

shapes.json defines every shape and `geometry` places them, for these pictures and for the editor.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from baraza.engine.loops import Digraph
from baraza.engine.loops.dynamics.cycles import paths_from
from baraza.engine.loops.layout import Point
from baraza.figures.charts import DOWN, NEUTRAL, UP, xml_text
from baraza.figures.loops import key
from baraza.figures.loops.geometry import Ends, Geometry, geometry_of
from baraza.figures.loops.geometry.shapes import SHAPES
from baraza.figures.loops.words import Mark, labels_of

COLOURS = {"up": UP, "down": DOWN}
FAINT = 0.18  # the opacity of a link that is not in front
KEY_ROW = 28  # the height of a row of the key
KEY_LETTER = 0.52  # the width of one of its letters, as a share of the font size
KEY_GAP = 8
NARROWEST = 340  # so that the key's longest entry fits


class Key(NamedTuple):
    svg: str
    height: float


def _tag(name: str, attributes: Mapping[str, object], inside: str = "") -> str:
    written = "".join(f' {attribute}="{value}"' for attribute, value in attributes.items())
    return f"<{name}{written}>{inside}</{name}>"


def _moved(x: float, y: float, inside: str) -> str:
    return _tag("g", {"transform": f"translate({x:.0f} {y:.0f})"}, inside)


def _links(digraph: Digraph, geometry: Geometry, in_front: Collection[Ends]) -> str:
    """Return all links as SVG, coloured by sign, as wide as their strength, and dashed if uncertain.

    If some are `in_front`, the others are faint. The heads come last, so that no line covers one.
    """
    lines = ""
    heads = ""
    for ends, link in digraph.by_ends.items():
        if ends not in geometry.lines:
            continue
        tone = key.TONES[link.sign]
        shared = {"d": geometry.path(ends), "opacity": FAINT if in_front and ends not in in_front else 1}
        stroke = {
            "stroke": COLOURS.get(tone, NEUTRAL),
            "stroke-dasharray": SHAPES["dashes"] if link.uncertain else "none",
            "stroke-width": SHAPES["widths"][link.grade or "none"],
        }
        lines += _tag("path", shared | stroke)
        heads += _tag("path", shared | {"marker-end": f"url(#{tone})"})
    return f'<g class="lines" fill="none">{lines}</g><g class="heads" fill="none">{heads}</g>'


def label_lines(label: str) -> list[str]:
    """Return a name as the lines that fit a part. It ends in “…” if it is too long.

    It breaks only between words. In a name such as “BottomSalinity”, a capital begins a word.
    """
    lines = re.findall(SHAPES["labelLine"], label) or [""]
    most = len(SHAPES["labelLayouts"])
    if len(lines) > most:
        lines = lines[:most]
        lines[-1] += "…"
    longest = SHAPES["labelLetters"]["most"]
    return [line if len(line) <= longest else line[: longest - 1] + "…" for line in lines]


def _badge(text: str, tone: str, middle: Point) -> str:
    pill = _tag("rect", SHAPES["badge"] | {"fill": COLOURS.get(tone, NEUTRAL)})
    return _moved(*middle, pill + _tag("text", SHAPES["badgeText"] | {"fill": "white", "text-anchor": "middle"}, text))


def _part(name: str, label: str, geometry: Geometry, mark: Mark | None, is_chosen: bool) -> str:
    """Return one part as SVG: an ellipse with its label, and a badge if it has a response."""
    lines = label_lines(label)
    layout = SHAPES["labelLayouts"][len(lines) - 1]
    outline = {"stroke": "#555", "stroke-width": 4 if mark and mark["pushed"] else 1}
    if is_chosen:
        outline["class"] = "chosen"
    inside = _tag("ellipse", SHAPES["part"] | {"fill": "#f3efe4"} | outline)
    for line, y in zip(lines, layout["baselines"], strict=False):
        fit = SHAPES["squeezed"] if len(line) > SHAPES["labelLetters"]["natural"] else {}
        inside += _tag("text", {"y": y, "font-size": layout["size"]} | fit, xml_text(line))
    if mark:
        inside += _badge(mark["badge"], mark["tone"], geometry.badges[name])
    return _moved(*geometry.places[name], inside)


def _link_heads() -> str:
    return "".join(
        _tag("marker", SHAPES["marker"] | {"id": tone, "fill": COLOURS.get(tone, NEUTRAL)}, _tag("path", {"d": head}))
        for tone, head in SHAPES["heads"].items()
    )


def _sample(entry: key.Entry, width: float) -> str:
    if entry["badge"]:
        return _badge(entry["badge"], entry["tone"], (width / 2, key.SAMPLE_HEIGHT / 2))
    attributes = {
        "d": entry["path"],
        "fill": "none",
        "stroke": COLOURS.get(entry["tone"], NEUTRAL),
        "stroke-width": entry["width"],
        "stroke-dasharray": entry["dashes"],
        "marker-end": f"url(#{entry['tone']})" if entry["has_head"] else "none",
    }
    return _tag("path", attributes)


def _key(entries: Sequence[key.Entry], width: float, font_size: int) -> Key:
    """Return the key's entries in rows of this width, from the origin."""
    svg = ""
    x = 0.0
    y = 0.0
    for entry in entries:
        sample_width = SHAPES["badge"]["width"] if entry["badge"] else key.SAMPLE_WIDTH
        needed = sample_width + KEY_LETTER * font_size * len(entry["words"]) + 3 * KEY_GAP
        if x and x + needed > width:
            x = 0
            y += KEY_ROW
        words = _tag("text", {"x": sample_width + KEY_GAP, "y": 17, "font-size": font_size}, xml_text(entry["words"]))
        svg += _moved(x + KEY_GAP, y, _sample(entry, sample_width) + words)
        x += needed
    return Key(svg, y + KEY_ROW + KEY_GAP if entries else 0)


def view_box(svg: str) -> list[float]:
    """Return the left, top, width and height of a picture from `drawing_svg`."""
    box = svg.partition('viewBox="')[2].partition('"')[0]
    return [float(side) for side in box.split()]


def drawing_svg(
    digraph: Digraph, marks: Mapping[str, Mark] | None = None, key_type: int = 14, chosen: str | None = None
) -> str:
    """Draw the digraph, with a mark on each part. The paths of the pushed parts are in front, and the rest is faint.

    `key_type` is the font size of the key. The `chosen` part gets a class, by which a page can mark it.
    """
    marks = marks or {}
    pushed = tuple(name for name, mark in marks.items() if mark["pushed"])
    geometry = geometry_of(digraph)
    left, top, width, height = geometry.frame
    left -= max(NARROWEST - width, 0) / 2
    width = max(width, NARROWEST)
    labels = labels_of(digraph)
    links = _links(digraph, geometry, set(paths_from(digraph, pushed)))
    parts = "".join(_part(name, labels[name], geometry, marks.get(name), name == chosen) for name in geometry.places)
    legend = _key(key.entries(digraph, marks), width, key_type)
    box = f"{left:.0f} {top:.0f} {width:.0f} {height + legend.height:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box}" font-family="sans-serif" fill="#1c1c28">'
        f'<rect x="{left:.0f}" y="{top:.0f}" width="100%" height="100%" fill="white"/>'
        f'<defs>{_link_heads()}</defs>{links}<g class="parts" text-anchor="middle">{parts}</g>'
        f'<g class="key">{_moved(left, top + height, legend.svg)}</g></svg>'
    )
