"""Where things go on the map that zooms."""

import math
from dataclasses import dataclass

import numpy as np

from baraza.engine.geo.mercator import to_world
from baraza.engine.lakes import Riverscape
from baraza.engine.lakes.model import Line
from baraza.engine.values import Floats

WIDTH, HEIGHT = 340, 460  # pixels that every screen has
TILE = 512
SMALLEST_RADIUS, LARGEST_RADIUS = 7, 20
LETTER_WIDTH, LINE_HEIGHT = 7.0, 14
MOST_RIVER_POINTS = 1500
LINKS_A_LAKE, MOST_LABELS = 12, 80


@dataclass(frozen=True)
class View:
    latitude: float
    longitude: float
    zoom: float


def mercator(longitude: Floats, latitude: Floats) -> Floats:
    """Pixels at zoom 0, with y downwards."""
    return to_world(np.column_stack([longitude, latitude])) * TILE


def fit_view(longitude: Floats, latitude: Floats) -> View:
    span = np.maximum(np.ptp(mercator(longitude, latitude), axis=0), 0.02)
    zoom = math.log2(min((WIDTH - 70) / span[0], (HEIGHT - 50) / span[1]))
    return View((latitude.min() + latitude.max()) / 2, (longitude.min() + longitude.max()) / 2, zoom)


def thinned(river: tuple[Line, ...]) -> list[Line]:
    """The river goes to the browser with every tap, so a finely drawn one loses points."""
    step = 1 + sum(map(len, river)) // MOST_RIVER_POINTS
    return [(*line[:-1:step], *line[-1:]) for line in river]


def radii(riverscape: Riverscape, abundance: Floats) -> Floats:
    """The area grows with the fish, on a scale that stays the same from plan to plan."""
    share = np.minimum(abundance / riverscape.capacity.max(), 1.5)
    return np.sqrt(SMALLEST_RADIUS**2 + share * (LARGEST_RADIUS**2 - SMALLEST_RADIUS**2))


def drawn_links(riverscape: Riverscape, reach_km: float) -> list[tuple[int, int]]:
    """Each lake's nearest links: all of them would bury a large map."""
    distances = riverscape.distances
    nearest = np.argsort(distances, axis=1, kind="stable")[:, : LINKS_A_LAKE + 1]
    pairs = {
        (min(i, j), max(i, j))
        for i, row in enumerate(nearest.tolist())
        for j in row
        if i != j and distances[i, j] <= reach_km
    }
    return sorted(pairs)


def label_offsets(riverscape: Riverscape, view: View) -> dict[int, tuple[float, float]]:
    """For each lake whose name fits, the pixels from it to the name's centre. The largest lakes choose first."""
    centres = mercator(riverscape.column("longitude"), riverscape.column("latitude")) * 2**view.zoom
    middle = (centres[:, 0].min() + centres[:, 0].max()) / 2
    radius = radii(riverscape, riverscape.capacity)
    taken = np.column_stack([centres, radius * 0.85, radius * 0.85])
    offsets = {}
    for lake in np.argsort(-riverscape.capacity, kind="stable")[:MOST_LABELS]:
        half = np.array([LETTER_WIDTH * len(riverscape.names[lake][:24]) / 2, LINE_HEIGHT / 2])
        ways = np.array([(1, 0), (-1, 0), (1, 0.7), (-1, -0.7), (1, -0.7), (-1, 0.7), (0, -1), (0, 1)])
        for offset in ways * (half + radius[lake] + 2):
            at = centres[lake] + offset
            if (
                abs(at[0] - middle) + half[0] < WIDTH / 2 + 8
                and (np.abs(taken[:, :2] - at) >= taken[:, 2:] + half).any(axis=1).all()
            ):
                offsets[int(lake)] = (round(offset[0], 1), round(offset[1], 1))
                taken = np.vstack([taken, [*at, *half]])
                break
    return offsets
