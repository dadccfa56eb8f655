"""The lines of a map file that are the lakes' river."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import scipy
import shapely

from baraza.engine import limits
from baraza.engine.errors import InputError, say
from baraza.engine.files import FileLike, Source, as_source
from baraza.engine.files.documents import laid_out_as
from baraza.engine.files.reading_log import Role, Use
from baraza.engine.geo.map_files import LINES, Box, format_of, parts_of, read_layers, rings_among
from baraza.engine.geo.places import Line, coordinates
from baraza.engine.lakes.model import Lake
from baraza.engine.lakes.routing import JOIN_KM, NO_RIVER
from baraza.engine.values import Floats

RIVER = Role("river", say("The river"))
KM_A_DEGREE = 111.2
MARGIN_KM = 300  # a river's way between two lakes may stray far from both
DRAWN_KM = 15  # of a large file, side streams are kept this far around the lakes
FINEST_KM = 0.01


def _box(places: Floats) -> Box:
    if not len(places):
        return -180, -90, 180, 90
    north = MARGIN_KM / KM_A_DEGREE
    east = north / max(math.cos(math.radians(np.abs(places[:, 1]).max())), 0.05)
    (west, south), (to_east, to_north) = places.min(axis=0), places.max(axis=0)
    return west - east, south - north, to_east + east, to_north + north


def _is_small(lines: np.ndarray) -> bool:
    return len(lines) <= limits.RIVER_LINES and shapely.get_num_points(lines).sum() <= limits.RIVER_POINTS


def _merged(lines: np.ndarray) -> np.ndarray:
    """Reaches that meet end to end, as one line."""
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))


def _without_dead_ends(lines: np.ndarray, places: Floats, spared_km: float) -> np.ndarray:
    """A line that meets the rest in one place lies on no way between lakes. Without it, the next one may not either."""
    tree, lakes = shapely.STRtree(lines), shapely.points(places)
    spared = {*tree.query_nearest(lakes)[1], *tree.query(lakes, "dwithin", spared_km / KM_A_DEGREE)[1]}
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    at, meetings = (
        [tuple(point) for point in shapely.get_coordinates(ends).tolist()],
        defaultdict[int, list[tuple[int, int]]](list),
    )
    for end, line in tree.query(ends, "dwithin", JOIN_KM / KM_A_DEGREE).T.tolist():
        if (owner := end % len(lines)) != line:
            meetings[owner].append((line, end))
            meetings[line].append((owner, end))
    kept, waiting = np.ones(len(lines), bool), list(range(len(lines)))
    while waiting:
        line = waiting.pop()
        if kept[line] and line not in spared and len({at[end] for other, end in meetings[line] if kept[other]}) < 2:
            kept[line] = False
            waiting += [other for other, _ in meetings[line]]
    return lines[kept]


def _on_shortest_ways(lines: np.ndarray, places: Floats) -> np.ndarray:
    """The ways are found from point to point of the lines, and measured exactly later."""
    flat = np.array([math.cos(math.radians(places[:, 1].mean())), 1]) * KM_A_DEGREE
    degrees, owner = shapely.get_coordinates(lines, return_index=True)
    km, inner = degrees * flat, np.flatnonzero(np.diff(owner) == 0)
    tree, ends = scipy.spatial.KDTree(km), np.setxor1d(inner, inner + 1)
    beside = tree.query(km[ends], 6, distance_upper_bound=JOIN_KM)[1]
    one = np.concatenate([inner, ends.repeat(6)[beside.ravel() < len(km)]])
    other = np.concatenate([inner + 1, beside[beside < len(km)]])
    graph = scipy.sparse.csr_matrix((np.hypot(*(km[one] - km[other]).T) + 1e-9, (one, other)), (len(km), len(km)))
    landings, kept = tree.query(places * flat)[1], np.zeros(len(lines), bool)
    for landing in np.unique(landings):
        before = scipy.sparse.csgraph.dijkstra(graph, False, landing, return_predecessors=True)[1]
        walking = landings
        while len(walking):
            kept[owner[walking]] = True
            walking = np.unique(before[walking[before[walking] >= 0]])
    return lines[kept]


def as_river(lines: np.ndarray, lakes: Sequence[Lake], source: Source) -> tuple[Line, ...]:
    """Within the limits, by keeping less and less of what no way between these lakes needs."""
    places, count = coordinates([lake for lake in lakes if lake.located]), len(lines)
    if not _is_small(lines):
        lines = _merged(lines)
        for spared_km in (DRAWN_KM, 0) if len(places) else ():
            lines = lines if _is_small(lines) else _merged(_without_dead_ends(lines, places, spared_km))
        if len(places) and not _is_small(lines):  # a delta or a braided river has few dead ends
            lines = _merged(_on_shortest_ways(lines, places))
        lines = lines if _is_small(lines) else shapely.simplify(lines, FINEST_KM / KM_A_DEGREE)
        source.notice(
            say(
                "Of {count} lines near the lakes, those were kept and joined that the distances need.",
                source.place,
                count=count,
            )
        )
    limits.require_count(len(lines), "river lines", source.place)
    limits.require_count(shapely.get_num_points(lines).sum(), "river points", source.place)
    return tuple(tuple(map(tuple, shapely.get_coordinates(line).tolist())) for line in lines)


def read_river(file: FileLike, lakes: Sequence[Lake] = ()) -> tuple[Line, ...]:
    """Lines of longitude and latitude. Given the lakes, a large file is cut down to what lies around them."""
    source = as_source(file)
    with laid_out_as("GIS", source):
        layers = read_layers(source, _box(coordinates([lake for lake in lakes if lake.located])))
        shapes = np.concatenate([np.empty(0, object), *(layer.shapes for layer in layers)])
        lines, owners = parts_of(shapes, LINES)
        if format_of(source) != ".geojson" and not (rings := rings_among(lines)).all():
            lines, owners = lines[~rings], owners[~rings]
        if not len(lines):
            raise InputError(NO_RIVER)
        if others := len(shapes) - len(set(owners)):
            source.account.leave_out(
                say("Points and outlines are no river, and are not used: {count}.", source.place, count=others)
            )
        source.account.use(Use(source.name, RIVER))
        return as_river(lines, lakes, source)
