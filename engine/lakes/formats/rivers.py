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
from baraza.engine.geo.map_files import LINES, Box, format_of, parts_of, read_layers, rings_among, tracks_of
from baraza.engine.geo.places import Line, coordinates
from baraza.engine.lakes.model import Lake
from baraza.engine.lakes.routing import JOIN_KM, NO_RIVER
from baraza.engine.values import Floats

RIVER = Role("river", say("The river"))
KM_A_DEGREE = 111.2
MARGIN_KM = 300  # a river's way between two lakes may stray far from both
DRAWN_KM = 15  # of a large file, side streams are kept this far around the lakes
FINEST_KM = 0.01
NEIGHBOURS = 6


def _box(places: Floats) -> Box:
    """Return the west, south, east and north of the land around the lakes in which their river may run."""
    if not len(places):
        return -180, -90, 180, 90
    latitude_margin = MARGIN_KM / KM_A_DEGREE
    farthest_from_equator = np.abs(places[:, 1]).max()
    longitude_margin = latitude_margin / max(math.cos(math.radians(farthest_from_equator)), 0.05)
    west, south = places.min(axis=0)
    east, north = places.max(axis=0)
    return west - longitude_margin, south - latitude_margin, east + longitude_margin, north + latitude_margin


def _is_small(lines: np.ndarray) -> bool:
    return len(lines) <= limits.RIVER_LINES and shapely.get_num_points(lines).sum() <= limits.RIVER_POINTS


def _merged(lines: np.ndarray) -> np.ndarray:
    """Join the reaches that meet end to end."""
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))


def _meetings(lines: np.ndarray, tree: shapely.STRtree) -> dict[int, list[tuple[int, tuple[float, ...]]]]:
    """Return for each line the other lines that it meets, each with the point where."""
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end_points = [tuple(point) for point in shapely.get_coordinates(ends).tolist()]
    meetings = defaultdict(list)
    for end, line in tree.query(ends, "dwithin", JOIN_KM / KM_A_DEGREE).T.tolist():
        owner = end % len(lines)
        if owner != line:
            meetings[owner].append((line, end_points[end]))
            meetings[line].append((owner, end_points[end]))
    return meetings


def _without_dead_ends(lines: np.ndarray, places: Floats, spared_km: float) -> np.ndarray:
    """Drop the lines that meet the rest in only one place, again and again. They lie on no way between lakes.

    Each lake's nearest line is spared, and so is any within `spared_km` of a lake.
    """
    tree = shapely.STRtree(lines)
    lakes = shapely.points(places)
    spared = {*tree.query_nearest(lakes)[1], *tree.query(lakes, "dwithin", spared_km / KM_A_DEGREE)[1]}
    meetings = _meetings(lines, tree)
    kept = np.ones(len(lines), bool)
    to_check = list(range(len(lines)))
    while to_check:
        line = to_check.pop()
        if not kept[line] or line in spared:
            continue
        junctions = {point for other, point in meetings[line] if kept[other]}
        if len(junctions) < 2:
            kept[line] = False
            to_check += [other for other, _ in meetings[line]]
    return lines[kept]


def _on_shortest_ways(lines: np.ndarray, places: Floats) -> np.ndarray:
    """Keep the lines on the shortest ways between lakes. Those are found roughly here, and measured exactly later."""
    km_a_degree = np.array([math.cos(math.radians(places[:, 1].mean())), 1]) * KM_A_DEGREE
    degrees, line_of = shapely.get_coordinates(lines, return_index=True)
    points = degrees * km_a_degree
    tree = scipy.spatial.KDTree(points)
    _, landings = tree.query(places * km_a_degree)

    # A line's end is linked to the few points beside it.
    with_a_next = np.flatnonzero(np.diff(line_of) == 0)
    ends = np.setxor1d(with_a_next, with_a_next + 1)
    _, nearest = tree.query(points[ends], NEIGHBOURS, distance_upper_bound=JOIN_KM)
    joint_from = ends.repeat(NEIGHBOURS)
    joint_to = nearest.ravel()
    is_near = joint_to < len(points)
    joint_from = joint_from[is_near]
    joint_to = joint_to[is_near]

    # A way can start or turn only at these stops, so all the points between two of them make one link.
    stops = np.unique(np.concatenate([ends, joint_to, landings]))
    km_along = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    reaches = np.flatnonzero(np.diff(line_of[stops]) == 0)
    one = np.concatenate([reaches, np.searchsorted(stops, joint_from)])
    other = np.concatenate([reaches + 1, np.searchsorted(stops, joint_to)])
    reach_km = np.diff(km_along[stops])[reaches]
    joint_km = np.hypot(*(points[joint_from] - points[joint_to]).T)
    lengths = np.concatenate([reach_km, joint_km]) + 1e-9
    graph = scipy.sparse.csr_matrix((lengths, (one, other)), (len(stops), len(stops)))

    lake_stops = np.unique(np.searchsorted(stops, landings))
    is_on_a_way = np.zeros(len(stops), bool)
    for lake in lake_stops:
        _, previous = scipy.sparse.csgraph.dijkstra(graph, directed=False, indices=lake, return_predecessors=True)
        is_on_a_way |= _ways_back(lake_stops, previous)
    return lines[np.unique(line_of[stops[is_on_a_way]])]


def _ways_back(starts: np.ndarray, previous: np.ndarray) -> np.ndarray:
    """Mark the nodes that are passed when going from each start to its `previous` node, again and again.

    A negative `previous` ends a way. The stride doubles in each round, so a long way takes few rounds.
    """
    passed = np.zeros(len(previous), bool)
    passed[starts] = True
    a_stride_back = np.where(previous < 0, np.arange(len(previous)), previous)
    while not passed[a_stride_back[passed]].all():
        passed[a_stride_back[passed]] = True
        a_stride_back = a_stride_back[a_stride_back]
    return passed


def _cut_down(lines: np.ndarray, places: Floats) -> np.ndarray:
    """Keep less and less of what no way between the lakes needs, until the lines are within the limits."""
    lines = _merged(lines)
    if len(places):
        for spared_km in (DRAWN_KM, 0):
            if not _is_small(lines):
                lines = _merged(_without_dead_ends(lines, places, spared_km))
        if not _is_small(lines):  # a delta or a braided river has few dead ends
            lines = _merged(_on_shortest_ways(lines, places))
    return lines if _is_small(lines) else shapely.simplify(lines, FINEST_KM / KM_A_DEGREE)


def as_river(lines: np.ndarray, lakes: Sequence[Lake], source: Source) -> tuple[Line, ...]:
    """Turn a map's lines into the river of these lakes, cut down if it is over the limits."""
    count = len(lines)
    if not _is_small(lines):
        lines = _cut_down(lines, coordinates([lake for lake in lakes if lake.located]))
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
    """Read a river's lines from a map file, for `with_river`.

    Parameters
    ----------
    file
        GeoJSON, KML, KMZ, GPX, a GeoPackage or a shapefile.
    lakes
        If they are given, a large file is cut down to what lies around them and between them.

    Returns
    -------
    tuple of lines
        Each is a tuple of (longitude, latitude), in degrees of WGS 84.

    Raises
    ------
    InputError
        If the file is no map, or holds no line.
    LimitError
        If the river has too many lines or points.
    """
    source = as_source(file)
    with laid_out_as("GIS", source):
        layers = read_layers(source, _box(coordinates([lake for lake in lakes if lake.located])))
        shapes = np.concatenate([np.empty(0, object), *(layer.shapes for layer in layers)])
        if format_of(source) == ".geojson":
            lines, owners = parts_of(shapes, LINES)
        else:
            lines, owners = tracks_of(shapes)
            is_shore = rings_among(lines)
            if not is_shore.all():
                lines = lines[~is_shore]
                owners = owners[~is_shore]
        if not len(lines):
            raise InputError(NO_RIVER)
        others = len(shapes) - len(set(owners))
        if others:
            source.account.leave_out(
                say("Points and outlines are no river, and are not used: {count}.", source.place, count=others)
            )
        source.account.use(Use(source.name, RIVER))
        return as_river(lines, lakes, source)
