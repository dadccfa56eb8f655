"""The map as a drawing whose lakes are buttons. It needs no WebGL, and no mark covers another."""

from html import escape

import numpy as np
import pandas as pd

from baraza import language
from baraza.engine.geo.places import coordinates
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.location_checks import problems
from baraza.engine.names import fold
from baraza.figures import kit
from baraza.figures.lakes.maps.layout import MOST_MARKS, geography_of, layout_of, mark_sizes, short_names
from baraza.figures.lakes.words import status_names
from baraza.figures.maps.base_map import Land, credit_html, scene_svg
from baraza.figures.maps.frame import Frame
from baraza.figures.maps.marks import NARROW, WIDE, Layout
from baraza.figures.pictures import picture_html
from baraza.language import _

MOST_NAMED = 40  # lakes, on the map where they are placed


def _doubtful_lakes(riverscape: Riverscape) -> set[str]:
    """Return the names of the lakes whose place seems wrong."""
    return {problem.label for problem in problems(riverscape)}


def _lake_button(name: str, is_guarded: bool) -> kit.Html:
    return kit.button(name, ["guard", name, not is_guarded], pressed=is_guarded)


def _marks_html(riverscape: Riverscape, lakes: pd.DataFrame, narrow: Layout, wide: Layout, own: str | None) -> str:
    """Return a button for each lake on the map. The style sheet picks its narrow or its wide position."""
    guarded = lakes["protected"].tolist()
    sizes = mark_sizes(lakes["abundance"].tolist())
    doubtful = _doubtful_lakes(riverscape)
    statuses = status_names()
    labels = short_names(riverscape.names)
    marks = []
    for lake, (x, y) in narrow.marks.items():
        name = riverscape.names[lake]
        wide_x, wide_y = wide.marks[lake]
        kinds = {
            "lake": True,
            "odd": name in doubtful,
            "changed": guarded[lake] != riverscape.lakes[lake].protected,
            "own": name == own,
        }
        style_class = " ".join(kind for kind, applies in kinds.items() if applies)
        spoken = f"{name}: {statuses[guarded[lake]]}"
        # The tooltip is only the name: a browser does not renew one that is showing.
        marks.append(
            f'<button type="button" class="{style_class}" '
            f"{kit.does(['guard', name, not guarded[lake]])} "
            f'aria-pressed="{str(guarded[lake]).lower()}" aria-label="{escape(spoken)}" title="{escape(name)}" '
            f'style="--x:{x:.0f}px;--y:{y:.0f}px;--wide-x:{wide_x:.0f}px;--wide-y:{wide_y:.0f}px;'
            f'--size:{sizes[lake]:.0f}px">'
            f"<i>{picture_html('shield')}</i><span>{escape(labels[lake])}</span></button>"
        )
    return "".join(marks)


def _off_the_map_html(riverscape: Riverscape, guarded: list[bool], layout: Layout) -> kit.Html:
    buttons = [
        _lake_button(name, guarded[lake]) for lake, name in enumerate(riverscape.names) if lake not in layout.marks
    ]
    if not buttons:
        return ""
    return f'<p class="caption after">{escape(_("Not on the map"))}</p>{kit.buttons(*buttons)}'


def board_html(riverscape: Riverscape, lakes: pd.DataFrame, land: Land, own: str | None = None) -> kit.Html:
    """Return the map of an outcome's `lakes`. A tap is the action `guard`, with a name and whether to guard it.

    A ring marks each lake that differs from today, and the name of the reader's `own` lake stands out.
    """
    guarded = lakes["protected"].tolist()
    if len(guarded) > MOST_MARKS:
        return lake_buttons(riverscape, guarded)
    narrow = layout_of(riverscape, land, *NARROW, language.current())
    wide = layout_of(riverscape, land, *WIDE, language.current())
    backdrops = (
        f'<svg class="scene narrow" aria-hidden="true">{narrow.backdrop}</svg>'
        f'<svg class="scene wide" aria-hidden="true">{wide.backdrop}</svg>'
    )
    marks = _marks_html(riverscape, lakes, narrow, wide, own)
    heights = f'style="--height:{narrow.height}px;--wide-height:{wide.height}px;--wide-width:{wide.width}px"'
    label = f'role="group" aria-label="{escape(_("Map of the lakes"))}"'
    board = f'<div class="board" {heights} {label}><div>{backdrops}{marks}</div>{credit_html(land)}</div>'
    return board + _off_the_map_html(riverscape, guarded, narrow)


def placing_html(riverscape: Riverscape, land: Land, frame: Frame) -> kit.Html:
    """Return the map on which lakes are placed. A tap is the action `place`, with x and y as shares of the frame."""
    lakes = [lake for lake in riverscape.lakes if lake.located]
    doubtful = _doubtful_lakes(riverscape)
    shapes = [scene_svg(geography_of(riverscape), land, frame)]
    for lake, (x, y) in zip(lakes, frame.pixels(coordinates(lakes)), strict=True):
        style_class = "odd" if lake.name in doubtful else "placed"
        name = escape(lake.name[:22]) if len(lakes) <= MOST_NAMED else ""
        shapes.append(f'<circle class="{style_class}" cx="{x:.0f}" cy="{y:.0f}" r="6"/>')
        shapes.append(f'<text x="{x:.0f}" y="{y + 20:.0f}" text-anchor="middle">{name}</text>')
    river_gaps = [(problem.longitude, problem.latitude) for problem in problems(riverscape) if problem.gap_km]
    for x, y in frame.pixels(np.reshape(river_gaps, (-1, 2))):
        shapes.append(f'<circle class="gap" cx="{x:.0f}" cy="{y:.0f}" r="14"/>')
    label = f'role="img" aria-label="{escape(_("Map of the lakes"))}" viewBox="0 0 {frame.width} {frame.height}"'
    svg = f'<svg class="scene" data-tap {kit.does(["place"])} {label}>{"".join(shapes)}</svg>'
    return f'<div class="placing">{svg}{credit_html(land)}</div>'


def lake_buttons(riverscape: Riverscape, guarded: list[bool]) -> kit.Html:
    """Return a plain button for each lake, by name, with the same action as on the map."""
    is_guarded = dict(zip(riverscape.names, guarded, strict=True))
    buttons = [_lake_button(name, is_guarded[name]) for name in sorted(is_guarded, key=fold)]
    return kit.buttons(*buttons, label=_("Guarded lakes"))


def key_html(hint: str, has_changes: bool = False) -> kit.Html:
    """Return the map's key, followed by a hint."""
    guarded, opened = map(escape, status_names().values())
    marks = f'<i class="guarded"></i> {guarded} <i></i> {opened}'
    if has_changes:
        marks += f' <i class="changed"></i> {escape(_("Changed"))}'
    return f'<p class="key">{marks} <span>{escape(hint)}</span></p>'
