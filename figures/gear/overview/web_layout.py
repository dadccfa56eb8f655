"""Where a food web's groups, links and names lie in a small chart. Lengths are pixels, with y upwards."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from baraza.engine.gear import FoodWeb, balance
from baraza.engine.values import Floats
from baraza.figures import cards

WIDTH = 400  # of the narrowest plot. A wider one only moves things apart
HEIGHT = cards.HEIGHT - 16  # less the margins
EDGE = 22  # between the outer groups and the plot's edge
BAND = 30  # groups within so much height share the width between them
CLEARANCE = 3
AWAY_FROM_A_MARK = 7
LETTER_WIDTH = 5.8
LINE_HEIGHT = 15
SEARCH_STEP = 10.0  # between the places that are tried for a name that has no room beside its group
LONGEST_LINE = 15  # letters
BENDS = (0, 10, -10, 20, -20, 32, -32, 46, -46, 62, -62)  # of a link's middle, in the order in which they are tried
ALONG = np.linspace(0, 1, 41)[:, None]


@dataclass(frozen=True, eq=False)
class WebLayout:
    """The `places` of the groups as [group, x and y], their `radii`, and the trophic levels at the plot's two ends."""

    places: Floats
    radii: Floats
    levels_shown: tuple[float, float]

    def height_of(self, level: float) -> float:
        bottom, top = self.levels_shown
        return HEIGHT * (level - bottom) / (top - bottom)


def _radii(biomass: Floats) -> Floats:
    """Return radii that follow the logarithm of the biomass. Those of a large web are smaller."""
    magnitude = np.log10(np.maximum(biomass, 1e-6))
    relative = (magnitude - magnitude.min()) / max(np.ptp(magnitude), 1e-9)
    return (5 + 6 * relative) if len(biomass) <= 25 else (3.5 + 3 * relative)


def _bands(heights: Floats) -> list[list[int]]:
    bands: list[list[int]] = []
    for group in np.argsort(heights, kind="stable").tolist():
        if bands and heights[group] - heights[bands[-1][0]] < BAND:
            bands[-1].append(group)
        else:
            bands.append([group])
    return bands


def _across(heights: Floats, diet: Floats) -> Floats:
    """Spread each band evenly, with every group near those that it eats and feeds: the barycentre method."""
    ties = diet + diet.T
    across = np.linspace(EDGE, WIDTH - EDGE, len(heights))
    bands = _bands(heights)
    for band in [*bands, *bands[::-1], *bands]:
        wanted = ties[band] @ across / np.maximum(ties[band].sum(axis=1), 1e-9)
        ranks = np.argsort(np.argsort(wanted, kind="stable"))
        across[band] = WIDTH * (ranks + 0.5) / len(band)
    return across


def _moved_apart(places: Floats, radii: Floats) -> Floats:
    """Move each group sideways to the nearest place where it covers no other, or else covers least."""
    places = places.copy()
    for group in range(1, len(places)):
        tried = np.arange(radii[group], WIDTH - radii[group], 2.0)
        distances = np.hypot(tried[:, None] - places[:group, 0], places[group, 1] - places[:group, 1])
        covered = np.maximum(radii[group] + radii[:group] + CLEARANCE - distances, 0).sum(axis=1)
        places[group, 0] = tried[np.lexsort((np.abs(tried - places[group, 0]), covered))[0]]
    return places


@lru_cache(8)
def layout_of(web: FoodWeb) -> WebLayout:
    balanced = balance(web)
    levels = balanced.trophic_level
    span = max(float(levels.max()) - 1, 1)
    room = span * (EDGE + 4) / (HEIGHT - 2 * (EDGE + 4))
    bottom = 1 - room
    top = 1 + span + room
    heights = HEIGHT * (levels - bottom) / (top - bottom)
    radii = _radii(balanced.solved.biomass)
    places = np.column_stack([_across(heights, balanced.solved.diet), heights])
    return WebLayout(_moved_apart(places, radii), radii, (bottom, top))


@lru_cache(4096)
def link(layout: WebLayout, prey: int, predator: int) -> Floats:
    """Return the points of a link, bent as little as takes it past all other groups, or else past most."""
    start = layout.places[prey]
    way = layout.places[predator] - start
    sideways = np.array([-way[1], way[0]]) / max(float(np.hypot(*way)), 1e-9)
    others = np.delete(np.arange(len(layout.places)), [prey, predator])
    curves = []
    hits = []
    for bend in BENDS:
        curve = start + ALONG * way + 4 * ALONG * (1 - ALONG) * bend * sideways
        distances = np.linalg.norm(curve[:, None] - layout.places[others], axis=2).min(axis=0)
        is_outside = (curve < 0).any() or (curve > (WIDTH, HEIGHT)).any()
        curves.append(curve)
        hits.append(np.inf if is_outside else (distances < layout.radii[others] + CLEARANCE).sum())
        if not hits[-1]:
            break
    return curves[int(np.argmin(hits))][::4].round(1)


class Shift(NamedTuple):
    """How far the middle of a name lies from its group."""

    x: float
    y: float
    is_far: bool  # so that it needs a line to its group


def _anywhere(place: Floats) -> Floats:
    """Return points all over the plot, those nearest to `place` first."""
    across, up = np.meshgrid(np.arange(0, WIDTH, SEARCH_STEP), np.arange(0, HEIGHT, SEARCH_STEP))
    points = np.column_stack([across.ravel(), up.ravel()])
    return points[np.argsort(np.linalg.norm(points - place, axis=1), kind="stable")]


def name_shifts(
    layout: WebLayout,
    names: Sequence[Sequence[str]],
    order: Sequence[int],
    needed: Collection[int],
    marked: Collection[int] = (),
) -> dict[int, Shift]:
    """Return how far the middle of each name lies from its group. Names are placed in `order`, while there is room.

    Each name is given as its lines. Those of the `needed` groups are always placed, further off if they must be.
    A name keeps well away from the other `marked` groups, so that nobody takes their rise or fall for its own.
    """
    middles = layout.places.copy()
    halves = np.column_stack([layout.radii, layout.radii])
    shifts = {}
    for group in order:
        letters = min(max(map(len, names[group])), LONGEST_LINE)
        half = np.array([LETTER_WIDTH * letters + 6, LINE_HEIGHT * len(names[group])]) / 2
        aside, above = half + layout.radii[group] + 1
        straight = [(0, -above), (0, above), (aside, 0), (-aside, 0)]
        askew = [(aside / 2, -above), (-aside / 2, -above), (aside / 2, above), (-aside / 2, above)]
        wanted = layout.places[group] + np.array(straight + askew)
        near_count = len(wanted)
        if group in needed:
            wanted = np.vstack([wanted, _anywhere(layout.places[group])])
        tried = np.clip(wanted, half, np.array([WIDTH, HEIGHT]) - half)
        least_distances = half + halves
        least_distances[[other for other in marked if other != group]] += AWAY_FROM_A_MARK
        overlaps = (np.abs(tried[:, None] - middles) < least_distances).all(axis=2).sum(axis=1)
        best = int(overlaps.argmin())
        if overlaps[best] and group not in needed:
            continue
        shift_x, shift_y = (tried[best] - layout.places[group]).tolist()
        shifts[group] = Shift(shift_x, shift_y, is_far=best >= near_count)
        middles = np.vstack([middles, tried[best]])
        halves = np.vstack([halves, half])
    return shifts
