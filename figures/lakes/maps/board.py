"""The map as a drawing whose lakes are buttons. It needs no WebGL, and no mark covers another."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache
from html import escape

import numpy as np
import pandas as pd

from baraza import language
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.location_checks import problems
from baraza.engine.lakes.model import coordinates
from baraza.engine.values import Floats
from baraza.figures import kit
from baraza.figures.lakes.words import status_names
from baraza.figures.maps.base_map import Frame, Land, known_places, path, scene_svg, strung_out, villages_in
from baraza.figures.pictures import picture_html
from baraza.language import _, rounded

NARROW, WIDE = (340, 500), (700, 470)  # pixels, on a phone and on a laptop
MARK, TALL, LETTER, LONGEST_NAME = 46, 58, 7.2, 14  # a mark's box holds its name too
FEW, LONGEST_OF_FEW, LONGEST_OF_ALIKE = 10, 22, 36
LAKE_WORD = re.compile(r"^(lago|lagoa|laguna|lake|ziwa) (?!d[aeo][ls]? )(?=\S)", re.IGNORECASE)
FOOT = 26  # for the scale
MOST_MARKS = 150


@dataclass(frozen=True)
class Layout:
    height: int
    marks: dict[int, list[float]]  # x and y, by the number of each lake that has a place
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


def _apart(wanted: Floats, sizes: Floats, frame: Floats, taken: Floats) -> Floats | None:
    """Each box at the free spot nearest to where it belongs, the most crowded first. None if they do not fit.

    `taken` has other boxes to keep clear of, as rows of x, y, width and height.
    """
    axes = [np.arange(0, side, 4.0) for side in frame]
    spots = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    crowding = (np.abs(wanted[:, None] - wanted).max(axis=2) < 1.5 * TALL).sum(axis=1)
    placed = wanted.copy()
    for lake in np.argsort(-crowding, kind="stable").tolist():
        half = sizes[lake] / 2
        free = spots[((spots >= half) & (spots <= frame - half)).all(axis=1)]
        for other in taken:
            free = free[(np.abs(free - other[:2]) >= half + other[2:] / 2).any(axis=1)]
        if not len(free):
            return None
        placed[lake] = free[np.square(free - wanted[lake]).sum(axis=1).argmin()]
        taken = np.vstack([taken, [*placed[lake], *sizes[lake]]])
    return placed


@lru_cache(maxsize=32)
def layout_of(riverscape: Riverscape, land: Land, width: int, height: int, code: str) -> Layout:
    """`code` is the reader's language, in which the scale is written."""
    shown = np.flatnonzero(riverscape.located) if riverscape.located.any() else np.arange(len(riverscape.lakes))
    sizes = np.array([(max(MARK, LETTER * len(name) + 4), TALL) for name in short_names(riverscape.names)])[shown]
    height, marks = max(height, round(1.6 * sizes.prod(axis=1).sum() / width)), None
    while marks is None:
        taken = [(16.0, 28.0, 20.0, 48.0)]  # north
        if riverscape.located.any():
            frame = Frame.around(known_places(riverscape), width, height - FOOT, (90, TALL + 10))
            true, scene = frame.pixels(coordinates(riverscape.lakes)[shown]), scene_svg(riverscape, land, frame, FOOT)
            taken += [(x, y + 8, 7.0 * len(name), 34.0) for name, x, y in villages_in(riverscape, frame)]
        else:
            true, scene = strung_out(riverscape, width, height - FOOT)
        if (marks := _apart(true + np.array([0, 7]), sizes, np.array([width, height - FOOT]), np.array(taken))) is None:
            height += height // 5
    leaders = "".join(path(np.array([a, b - (0, 7)])) for a, b in zip(true, marks, strict=True))
    dots = "".join(f"M{x:.0f} {y:.0f}h.01" for x, y in true)
    scene += f'<path class="leader" d="{leaders}"/><path class="dot" d="{dots}"/>'
    return Layout(height, dict(zip(shown.tolist(), marks.tolist(), strict=True)), scene)


def mark_sizes(fish: list[float]) -> list[float]:
    """Their areas grow with the fish."""
    largest = max(*fish, 1)
    return [math.sqrt(18**2 + each / largest * (42**2 - 18**2)) for each in fish]


def credit_html(riverscape: Riverscape, land: Land) -> kit.Html:
    credit = riverscape.background.credit if riverscape.background else land.credit
    return f'<small class="credit">{escape(credit[:200])}</small>' if credit else ""


def board_html(riverscape: Riverscape, lakes: pd.DataFrame, land: Land) -> kit.Html:
    """A tap is the action `guard`, with the lake's name and whether to guard it."""
    guarded, fish, statuses = lakes["protected"].tolist(), lakes["abundance"].tolist(), status_names()
    if len(guarded) > MOST_MARKS:
        return lake_buttons(riverscape, guarded)
    narrow, wide = (layout_of(riverscape, land, *size, language.current()) for size in (NARROW, WIDE))
    sizes, odd, marks = mark_sizes(fish), {problem.label for problem in problems(riverscape)}, []
    for index, (x, y) in narrow.marks.items():
        name, (wide_x, wide_y) = riverscape.names[index], wide.marks[index]
        said = _(
            "{lake}: {status}, about {fish} adult fish",
            lake=name,
            status=statuses[guarded[index]],
            fish=rounded(fish[index], 2),
        )
        # The tooltip is only the name: a browser does not renew one that is showing.
        marks.append(
            f'<button type="button" class="lake{" odd" * (name in odd)}" '
            f"{kit.does(['guard', name, not guarded[index]])} "
            f'aria-pressed="{str(guarded[index]).lower()}" aria-label="{escape(said)}" title="{escape(name)}" '
            f'style="--x:{x:.0f}px;--y:{y:.0f}px;--wide-x:{wide_x:.0f}px;--wide-y:{wide_y:.0f}px;'
            f'--size:{sizes[index]:.0f}px">'
            f"<i>{picture_html('shield')}</i><span>{escape(short_names(riverscape.names)[index])}</span></button>"
        )
    backdrops = "".join(
        f'<svg class="scene {kind}" aria-hidden="true">{layout.backdrop}</svg>'
        for kind, layout in (("narrow", narrow), ("wide", wide))
    )
    frame = f'style="--height:{narrow.height}px;--wide-height:{wide.height}px"'
    frame += f' role="group" aria-label="{escape(_("Map of the lakes"))}"'
    others = [
        kit.button(name, ["guard", name, not guarded[index]], pressed=guarded[index])
        for index, name in enumerate(riverscape.names)
        if index not in narrow.marks
    ]
    below = f'<p class="caption after">{escape(_("Not on the map"))}</p>{kit.buttons(*others)}' if others else ""
    credit = credit_html(riverscape, land)
    return f'<div class="board" {frame}><div>{backdrops}{"".join(marks)}</div>{credit}</div>{below}'


def placing_html(riverscape: Riverscape, land: Land, frame: Frame) -> kit.Html:
    """A tap is the action `place`, with its x and y as shares of the frame."""
    lakes, odd = [lake for lake in riverscape.lakes if lake.located], {x.label for x in problems(riverscape)}
    marks = "".join(
        f'<circle class="{"odd" if lake.name in odd else "placed"}" cx="{x:.0f}" cy="{y:.0f}" r="6"/>'
        f'<text x="{x:.0f}" y="{y + 20:.0f}" text-anchor="middle">{escape(lake.name[:22]) * (len(lakes) <= 40)}</text>'
        for lake, (x, y) in zip(lakes, frame.pixels(coordinates(lakes)), strict=True)
    )
    gaps = np.reshape([(x.longitude, x.latitude) for x in problems(riverscape) if x.gap_km], (-1, 2))
    marks += "".join(f'<circle class="gap" cx="{x:.0f}" cy="{y:.0f}" r="14"/>' for x, y in frame.pixels(gaps))
    label = f'role="img" aria-label="{escape(_("Map of the lakes"))}" viewBox="0 0 {frame.width} {frame.height}"'
    svg = f'<svg class="scene" data-tap {kit.does(["place"])} {label}>{scene_svg(riverscape, land, frame)}{marks}</svg>'
    return f'<div class="placing">{svg}{credit_html(riverscape, land)}</div>'


def lake_buttons(riverscape: Riverscape, guarded: list[bool]) -> kit.Html:
    each = zip(riverscape.names, guarded, strict=True)
    return kit.buttons(
        *(kit.button(name, ["guard", name, not on], pressed=on) for name, on in each), label=_("Guarded lakes")
    )


def key_html(hint: str) -> kit.Html:
    guarded, opened = map(escape, status_names().values())
    return f'<p class="key"><i class="guarded"></i> {guarded} <i></i> {opened} <span>{escape(hint)}</span></p>'
