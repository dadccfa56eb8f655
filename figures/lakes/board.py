"""The map as a drawing whose lakes are buttons. It needs no WebGL, and no mark covers another."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from html import escape

import numpy as np
import pandas as pd
import shapely

from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.siting import problems
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.figures.lakes.layout import TILE, mercator
from baraza.figures.lakes.words import status_names
from baraza.figures.pictures import picture_html
from baraza.language import _, number, rounded

NARROW, WIDE = (340, 500), (700, 470)  # pixels, on a phone and on a laptop
MARK, TALL, LETTER, LONGEST_NAME = 46, 58, 7.2, 14  # a mark's box holds its name too
FEW, LONGEST_OF_FEW, LONGEST_OF_ALIKE = 10, 22, 36
LAKE_WORD = re.compile(r"^(lago|lagoa|laguna|lake|ziwa) (?=\S)", re.IGNORECASE)
FOOT = 26  # for the scale
EQUATOR_KM = 40_075
MOST_MARKS = 150


@dataclass(frozen=True)
class Layout:
    height: int
    marks: Floats  # [lake, x or y]
    backdrop: kit.Html


@lru_cache(maxsize=32)
def short_names(names: tuple[str, ...]) -> list[str]:
    """Without the word for a lake, and cut in the middle, but never so far that two look alike."""

    def cut(name: str, longest: int) -> str:
        return (
            name if len(name) <= longest else name[: longest // 2 - 1].rstrip() + "…" + name[-(longest // 2) :].lstrip()
        )

    bare = [LAKE_WORD.sub("", name) for name in names]
    bare = bare if len(set(bare)) == len(bare) else list(names)
    for longest in range(LONGEST_OF_FEW if len(names) <= FEW else LONGEST_NAME, LONGEST_OF_ALIKE, 2):
        if len(set(short := [cut(name, longest) for name in bare])) == len(names):
            return short
    return [f"{number + 1}. {cut(name, LONGEST_NAME)}" for number, name in enumerate(bare)]


def _apart(wanted: Floats, sizes: Floats, frame: Floats) -> Floats | None:
    """Each box at the free spot nearest to where it belongs, the most crowded first. None if they do not fit."""
    axes = [np.arange(0, side, 4.0) for side in frame]
    spots = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    crowding = (np.abs(wanted[:, None] - wanted).max(axis=2) < 1.5 * TALL).sum(axis=1)
    placed, done = wanted.copy(), list[int]()
    for lake in np.argsort(-crowding, kind="stable").tolist():
        half = sizes[lake] / 2
        free = spots[((spots >= half) & (spots <= frame - half)).all(axis=1)]
        for other in done:
            free = free[(np.abs(free - placed[other]) >= half + sizes[other] / 2).any(axis=1)]
        if not len(free):
            return None
        placed[lake] = free[np.square(free - wanted[lake]).sum(axis=1).argmin()]
        done.append(lake)
    return placed


def _path(points: Floats) -> str:
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in points)


def _scale_bar(km_a_pixel: float, height: int) -> str:
    power = 10 ** math.floor(math.log10(90 * km_a_pixel))
    km = max(step * power for step in (1, 2, 5) if step * power <= 90 * km_a_pixel)
    return (
        f'<path class="ink" d="M10 {height - 16}v6h{km / km_a_pixel:.0f}v-6M16 34V10m-6 8l6-8 6 8"/>'
        f'<text x="{16 + km / km_a_pixel:.0f}" y="{height - 9}">{rounded(km)} km</text>'
    )


@lru_cache(maxsize=32)
def _layout(riverscape: Riverscape, width: int, height: int, decimal_mark: str) -> Layout:
    flat = mercator(riverscape.column("longitude"), riverscape.column("latitude"))
    sizes = np.array([(max(MARK, LETTER * len(name) + 4), TALL) for name in short_names(riverscape.names)])
    height, marks = max(height, round(1.6 * sizes.prod(axis=1).sum() / width)), None
    while marks is None:
        frame = np.array([width, height - FOOT], dtype=float)
        zoom = ((frame - (90, TALL + 10)) / np.maximum(np.ptp(flat, axis=0), 0.01)).min()
        shift = frame / 2 - zoom * (flat.min(axis=0) + flat.max(axis=0)) / 2
        if (marks := _apart(flat * zoom + shift + (0, 7), sizes, frame)) is None:
            height += height // 5
    lines = [mercator(*np.array(line).T) * zoom + shift for line in riverscape.river if len(line) > 1]
    seen = shapely.clip_by_rect(shapely.MultiLineString(lines), -250, -20, width + 250, height + 20).simplify(1.2)
    river = "".join(_path(shapely.get_coordinates(line)) for line in shapely.get_parts(seen)[:400])
    true = flat * zoom + shift
    leaders = "".join(_path(np.array([a, b - (0, 7)])) for a, b in zip(true, marks, strict=True))
    dots = "".join(f"M{x:.0f} {y:.0f}h.01" for x, y in true)
    km_a_pixel = EQUATOR_KM * math.cos(math.radians(riverscape.column("latitude").mean())) / TILE / zoom
    shapes = f'<path class="river" d="{river}"/><path class="leader" d="{leaders}"/><path class="dot" d="{dots}"/>'
    return Layout(height, marks, shapes + _scale_bar(km_a_pixel, height))


def board_html(riverscape: Riverscape, lakes: pd.DataFrame) -> kit.Html:
    """A tap is the action `guard`, with the lake's name and whether to guard it."""
    guarded, fish, statuses = lakes["protected"].tolist(), lakes["abundance"].tolist(), status_names()
    if len(guarded) > MOST_MARKS:
        return lake_buttons(riverscape, guarded)
    narrow, wide = (_layout(riverscape, *size, number(0.5, 1)) for size in (NARROW, WIDE))
    largest, odd, marks = max(*fish, 1), {problem.label for problem in problems(riverscape)}, []
    for index, name in enumerate(riverscape.names):
        (x, y), (wide_x, wide_y) = narrow.marks[index], wide.marks[index]
        size = math.sqrt(18**2 + fish[index] / largest * (42**2 - 18**2))
        said = _(
            "{lake}: {status}, about {fish} adult fish",
            lake=name,
            status=statuses[guarded[index]],
            fish=rounded(fish[index], 2),
        )
        marks.append(
            f'<button type="button" class="lake{" odd" * (name in odd)}" '
            f"{kit.does(['guard', name, not guarded[index]])} "
            f'aria-pressed="{str(guarded[index]).lower()}" aria-label="{escape(said)}" title="{escape(said)}" '
            f'style="--x:{x:.0f}px;--y:{y:.0f}px;--wide-x:{wide_x:.0f}px;--wide-y:{wide_y:.0f}px;--size:{size:.0f}px">'
            f"<i>{picture_html('shield')}</i><span>{escape(short_names(riverscape.names)[index])}</span></button>"
        )
    north = '<text x="16" y="50" text-anchor="middle">' + escape(_("N")) + "</text>"
    backdrops = "".join(
        f'<svg class="{kind}" aria-hidden="true">{layout.backdrop}{north}</svg>'
        for kind, layout in (("narrow", narrow), ("wide", wide))
    )
    frame = f'style="--height:{narrow.height}px;--wide-height:{wide.height}px" role="group" aria-label="' + escape(
        _("Map of the lakes")
    )
    return f'<div class="board" {frame}"><div>{backdrops}{"".join(marks)}</div></div>'


def lake_buttons(riverscape: Riverscape, guarded: list[bool]) -> kit.Html:
    each = zip(riverscape.names, guarded, strict=True)
    return kit.buttons(
        *(kit.button(name, ["guard", name, not on], pressed=on) for name, on in each), label=_("Guarded lakes")
    )


def key_html(hint: str) -> kit.Html:
    guarded, opened = map(escape, status_names().values())
    return f'<p class="key"><i class="guarded"></i> {guarded} <i></i> {opened} <span>{escape(hint)}</span></p>'
