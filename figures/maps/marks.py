"""Named marks on a base map, moved apart so that a finger can tap each one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from baraza.engine.values import Floats, Ints
from baraza.figures.charts import cut_in_the_middle
from baraza.figures.maps.base_map import Geography, Land, path, scene_svg, villages_in
from baraza.figures.maps.frame import Frame

# Pixels. A mark's box holds its name too.
NARROW = (340, 352)  # the largest map on a phone, unless its marks need more room
WIDE = (700, 480)  # and on a laptop
FOOT = 26  # under the frame, for the scale
MARK_WIDTH = 46
MARK_HEIGHT = 58
MARK_RISE = 7  # from the middle of a box up to the middle of its mark
LETTER_WIDTH = 7.2
GRID_STEP = 4.0  # between the spots where a mark may stand

MARGIN = (90, MARK_HEIGHT + 10)  # to spare across and down, around the places
SMALLEST = (340, 220)  # of a map
ROOM_ASIDE = 60  # across a map that is narrower than its place on the page, for marks that are moved apart

FEW_MARKS = 20
FEW_NAMES = 10
# Letters in a name.
LONGEST_NAME = 14
LONGEST_OF_FEW = 22
LONGEST_OF_ALIKE = 36


class Box(NamedTuple):
    """Room that is taken: its middle and its size, in pixels."""

    x: float
    y: float
    width: float
    height: float


NORTH_ARROW = Box(16.0, 28.0, 20.0, 48.0)


@dataclass(frozen=True)
class Backdrop:
    """A drawing on which marks will stand."""

    svg: str
    true_positions: Floats  # where each mark belongs, in pixels
    obstacles: Sequence[Box] = ()  # what no mark may cover, besides the north arrow


@dataclass(frozen=True)
class Layout:
    """A map with room for every mark."""

    width: int  # pixels
    height: int
    marks: dict[int, list[float]]  # the x and y of each box's middle, by the mark's number
    backdrop: str  # SVG, with a line from each mark to where it belongs


def shortened(names: Sequence[str]) -> list[str]:
    """Return the names cut in the middle, but never so far that two look alike."""
    first_try = LONGEST_OF_FEW if len(names) <= FEW_NAMES else LONGEST_NAME
    for longest in range(first_try, LONGEST_OF_ALIKE, 2):
        short = [cut_in_the_middle(name, longest) for name in names]
        if len(set(short)) == len(names):
            return short
    return [f"{number}. {cut_in_the_middle(name, LONGEST_NAME)}" for number, name in enumerate(names, 1)]


def snug_size(degrees: Floats, width: int, height: int) -> tuple[int, int]:
    """Return the width and height, up to these, of a map that these places fill both ways."""
    frame = Frame.around(degrees, width, height - FOOT, MARGIN)
    across, down = np.ptp(frame.pixels(degrees), axis=0) + MARGIN
    return min(max(round(across) + ROOM_ASIDE, SMALLEST[0]), width), max(round(down) + FOOT, SMALLEST[1])


def map_backdrop(geography: Geography, land: Land, marks: Floats, width: int, height: int) -> Backdrop:
    """Return the base map around `marks`, which are rows of longitude and latitude."""
    frame = Frame.around(geography.points_to_show(marks), width, height, MARGIN)
    villages = [Box(x, y + 8, 7.0 * len(name), 34.0) for name, x, y in villages_in(geography, frame)]
    return Backdrop(scene_svg(geography, land, frame, FOOT), frame.pixels(marks), villages)


def move_apart(wanted: Floats, sizes: Floats, room: Floats, obstacles: Sequence[Box]) -> Floats | None:
    """Return for each box a free spot near to where it is wanted, or None if they do not all fit.

    The most crowded boxes choose first. Of a few boxes, other orders are tried too, and the one that moves them least
    is kept. `sizes` and `room` are widths and heights.
    """
    gaps = np.abs(wanted[:, None] - wanted).max(axis=2)
    neighbours = (gaps < 1.5 * MARK_HEIGHT).sum(axis=1)
    priorities = [-neighbours]
    if len(wanted) <= FEW_MARKS:
        x, y = wanted.T
        priorities += [x, -x, y, -y, x + y, -x - y, x - y, y - x]
    attempts = [_placed(wanted, sizes, room, obstacles, np.argsort(each, kind="stable")) for each in priorities]
    fitting = [placed for placed in attempts if placed is not None]
    return min(fitting, key=lambda placed: float(np.square(placed - wanted).sum()), default=None)


def _placed(wanted: Floats, sizes: Floats, room: Floats, obstacles: Sequence[Box], order: Ints) -> Floats | None:
    """Give each box in turn the free spot nearest to where it is wanted."""
    axes = [np.arange(0, side, GRID_STEP) for side in room]
    spots = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    taken = np.reshape(obstacles, (-1, 4))
    placed = wanted.copy()
    for mark in order.tolist():
        half_size = sizes[mark] / 2
        is_inside = ((spots >= half_size) & (spots <= room - half_size)).all(axis=1)
        reach = half_size + taken[:, 2:] / 2
        is_across = np.abs(axes[0][:, None] - taken[:, 0]) < reach[:, 0]  # [column, box that is taken]
        is_level = np.abs(axes[1][:, None] - taken[:, 1]) < reach[:, 1]  # [row, box that is taken]
        overlaps = is_level.astype(float) @ is_across.T.astype(float)  # [row, column]
        free = spots[is_inside & (overlaps.ravel() == 0)]
        if not len(free):
            return None
        nearest = np.square(free - wanted[mark]).sum(axis=1).argmin()
        placed[mark] = free[nearest]
        taken = np.vstack([taken, [*placed[mark], *sizes[mark]]])
    return placed


def _leaders_svg(true_positions: Floats, boxes: Floats) -> str:
    """Return a dot where each mark belongs, and a line from there to the mark."""
    marks = boxes - (0, MARK_RISE)
    leaders = "".join(path(np.array(ends)) for ends in zip(true_positions, marks, strict=True))
    dots = "".join(f"M{x:.0f} {y:.0f}h.01" for x, y in true_positions)
    return f'<path class="leader" d="{leaders}"/><path class="dot" d="{dots}"/>'


def lay_out(names: dict[int, str], draw: Callable[[int, int], Backdrop], width: int, height: int) -> Layout:
    """Return a layout in which no mark covers another. The map grows taller than `height` until they fit.

    `names` has each mark's name by its number. `draw` makes the backdrop for a width and a height.
    """
    sizes = np.array([(max(MARK_WIDTH, LETTER_WIDTH * len(name) + 4), MARK_HEIGHT) for name in names.values()])
    area_needed = 1.6 * sizes.prod(axis=1).sum()
    height = max(height, round(area_needed / width))
    while True:
        backdrop = draw(width, height - FOOT)
        wanted = backdrop.true_positions + np.array([0, MARK_RISE])
        room = np.array([width, height - FOOT])
        boxes = move_apart(wanted, sizes, room, [NORTH_ARROW, *backdrop.obstacles])
        if boxes is not None:
            marks = dict(zip(names, boxes.tolist(), strict=True))
            return Layout(width, height, marks, backdrop.svg + _leaders_svg(backdrop.true_positions, boxes))
        height += height // 5
