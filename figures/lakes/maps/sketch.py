"""The map as a picture that stands alone, for the report and the wall."""

import numpy as np
import pandas as pd

from baraza import language
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.model import coordinates
from baraza.engine.values import Flags
from baraza.figures.charts import GUARDED, OPEN, WATER, xml_text
from baraza.figures.lakes.maps.board import MOST_MARKS, NARROW, WIDE, layout_of, mark_sizes, short_names
from baraza.figures.lakes.words import status_names
from baraza.figures.maps.base_map import Frame, Land, known_places, river_path, scene_svg

STYLES = {True: f'fill="{GUARDED}" stroke="white"', False: f'fill="white" stroke="{OPEN}" stroke-width="3"'}
LOOK = (
    f"path{{fill:none;stroke-linecap:round;stroke-linejoin:round}}.river{{stroke:{WATER};stroke-width:4}}"
    f".water{{fill:{WATER}}}.house{{fill:#6b4a2b}}.ink,.leader{{stroke:#333}}.dot{{stroke:#333;stroke-width:4}}"
    ".village{font-style:italic;text-anchor:middle}"
)
SMALL = (200, 96)
KEY = 24  # pixels under the map


def _crowded(riverscape: Riverscape, guarded: list[bool]) -> str:
    """Too many lakes for names, so each is a dot."""
    if not riverscape.located.any():
        return ""
    frame = Frame.around(known_places(riverscape), *WIDE, (40, 60))
    at = frame.pixels(coordinates(riverscape.lakes))
    dots = (
        f'<circle cx="{x:.0f}" cy="{y:.0f}" r="4" {STYLES[on]}/>'
        for (x, y), on in zip(at, guarded, strict=True)
        if x == x
    )
    return scene_svg(riverscape, Land(), frame) + "".join(dots)


def map_svg(riverscape: Riverscape, lakes: pd.DataFrame, wide: bool = False) -> str:
    guarded, (width, height) = lakes["protected"].tolist(), WIDE if wide or len(lakes) > 20 else NARROW
    if len(guarded) > MOST_MARKS:
        shapes = _crowded(riverscape, guarded)
    else:
        layout = layout_of(riverscape, Land(), width, height, language.current())
        sizes, names = mark_sizes(lakes["abundance"].tolist()), short_names(riverscape.names)
        height, shapes = layout.height, layout.backdrop
        shapes += "".join(
            f'<circle cx="{x:.0f}" cy="{y - 7:.0f}" r="{sizes[k] / 2:.1f}" {STYLES[guarded[k]]}/>'
            f'<text x="{x:.0f}" y="{y + 6 + sizes[k] / 2:.0f}" text-anchor="middle">{xml_text(names[k])}</text>'
            for k, (x, y) in layout.marks.items()
        )
    key = "".join(
        f'<circle cx="{10 + 150 * column}" cy="{height + 14}" r="6" {STYLES[status]}/>'
        f'<text x="{22 + 150 * column}" y="{height + 18}">{xml_text(name)}</text>'
        for column, (status, name) in enumerate(status_names().items())
    )
    land = f'<svg width="{width}" height="{height}"><rect width="100%" height="100%" fill="#eef2e4"/>{shapes}</svg>'
    frame = f'viewBox="0 0 {width} {height + KEY}" font-family="sans-serif" font-size="12"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}><style>{LOOK}</style>{land}{key}</svg>'


def small_map(riverscape: Riverscape, guarded: Flags) -> str:
    """Without names, for a column of the comparison. A ring marks each lake that differs from today."""
    width, height = SMALL
    if riverscape.located.all():
        frame = Frame.around(coordinates(riverscape.lakes), width, height, (34, 30))
        at, river = frame.pixels(coordinates(riverscape.lakes)), river_path(list(riverscape.river), frame)
    else:
        steps = np.arange(count := len(guarded))
        at = np.column_stack([15 + (width - 30) * (steps + 0.5) / count, height / 2 + 22 * (steps % 2 * 2 - 1)])
        river = f"M0 {height / 2}H{width}"
    size = 8 if len(guarded) <= 8 else 5.5 if len(guarded) <= 40 else 2.5
    changed = guarded != riverscape.mask(riverscape.protected_today)
    marks = "".join(
        f'<circle cx="{at[k, 0]:.0f}" cy="{at[k, 1]:.0f}" r="{size + 4}" class="changed"/>' * bool(changed[k])
        + f'<circle cx="{at[k, 0]:.0f}" cy="{at[k, 1]:.0f}" r="{size}" class="{"guarded" if guarded[k] else "open"}"/>'
        for k in np.argsort(changed, kind="stable")
    )
    return f'<svg class="small-map" viewBox="0 0 {width} {height}" aria-hidden="true"><path d="{river}"/>{marks}</svg>'
