"""Distances along a river with branches: lake to river, along it, and river to lake."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import networkx as nx
import numpy as np
import pyproj
import shapely

from baraza.engine.errors import InputError, say
from baraza.engine.geo.places import Line, coordinates
from baraza.engine.lakes.model import Lake
from baraza.engine.values import Floats

JOIN_KM = 0.1  # a line that ends this near another one flows into it
EARTH = pyproj.Geod(ellps="WGS84")
NO_RIVER = say("The file holds no river line.")
Node = tuple[float, ...]


@dataclass(frozen=True)
class Gap:
    """A break in the river: its middle, its width, and the lakes that it cuts off."""

    longitude: float
    latitude: float
    km: float
    cut_off: tuple[str, ...]


def geodesic_km(origins: Floats, targets: Floats) -> Floats:
    """Return the km on the ellipsoid from each row of longitude and latitude to the same row of `targets`."""
    return np.asarray(EARTH.inv(*origins.T.tolist(), *targets.T.tolist())[2]) / 1000


class Waterway:
    """A river and lakes with coordinates. They meet on a map centred on the lakes, and are measured on the globe."""

    def __init__(self, river: Sequence[Line], lakes: Sequence[Lake]) -> None:
        lines = [np.array(line) for line in river if len(set(map(tuple, line))) > 1]
        if not lines:
            raise InputError(NO_RIVER)
        self.lakes = lakes
        points = np.concatenate(lines)
        longitude, latitude = np.median(coordinates(lakes) if lakes else points, axis=0)
        self._map = pyproj.Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, ellps="WGS84", units="km")
        self.extent_km = float(geodesic_km(points.min(axis=0)[None], points.max(axis=0)[None])[0])
        line_of_point = np.repeat(range(len(lines)), [len(line) for line in lines])
        drawn = shapely.linestrings(self._flat(points), indices=line_of_point)
        # The union cuts the lines into pieces, from each junction to the next.
        self.pieces = shapely.get_parts(shapely.union_all([*drawn, *_joints(drawn)], grid_size=1e-4))
        if shapely.is_empty(self.pieces).all():
            raise InputError(NO_RIVER)
        self._tree = shapely.STRtree(self.pieces)

    def _flat(self, degrees: Floats) -> Floats:
        return np.nan_to_num(np.column_stack(self._map(*degrees.T.tolist())), posinf=2e4, neginf=-2e4)

    def _degrees(self, shapes: np.ndarray) -> Floats:
        east, north = shapely.get_coordinates(shapes).T.tolist()
        return np.column_stack(self._map(east, north, inverse=True))

    def _landings(self, degrees: Floats) -> tuple[np.ndarray, Floats, Floats]:
        """Return for each point the nearest piece, how far along that it lands on the map, and the km to there."""
        points = shapely.points(self._flat(degrees))
        nearest = self._tree.query_nearest(points, all_matches=False)[1]
        along = shapely.line_locate_point(self.pieces[nearest], points)
        landings = self._degrees(shapely.line_interpolate_point(self.pieces[nearest], along))
        return nearest, along, geodesic_km(degrees, landings)

    def away(self, degrees: Floats) -> Floats:
        """Return the km from each point to the river."""
        return self._landings(degrees)[2]

    @cached_property
    def graph(self) -> nx.MultiGraph:
        """The river as a graph whose edges are weighted in km.

        Its nodes are the junctions, each lake's landing on the river as (lake,), and the lakes by number.
        """
        nearest, along, km_to_river = self._landings(coordinates(self.lakes))
        points, piece_of = shapely.get_coordinates(self.pieces, return_index=True)
        degrees = self._degrees(self.pieces)
        first_points = np.searchsorted(piece_of, np.arange(len(self.pieces) + 1))
        map_km = _running_km(np.hypot(*np.diff(points, axis=0).T), piece_of)
        true_km = _running_km(geodesic_km(degrees[:-1], degrees[1:]), piece_of)
        landing_km = np.interp(map_km[first_points[nearest]] + along, map_km, true_km)

        graph = nx.MultiGraph()
        graph.add_weighted_edges_from((lake, (lake,), km) for lake, km in enumerate(km_to_river))
        for piece, (first, end) in enumerate(pairwise(first_points)):
            last = end - 1
            stops: list[tuple[float, Node]] = [(true_km[first], tuple(points[first]))]
            stops += sorted((landing_km[lake], (int(lake),)) for lake in np.flatnonzero(nearest == piece))
            stops.append((true_km[last], tuple(points[last])))
            for (km_before, one), (km_after, other) in pairwise(stops):
                graph.add_edge(one, other, weight=max(km_after - km_before, 0), piece=piece)
        return graph

    def distances(self) -> Floats:
        """Return the shortest ways between the lakes, in km. They are infinite where the river does not join two."""
        lakes = range(len(self.lakes))
        rows = []
        for source in lakes:
            km_to = nx.single_source_dijkstra_path_length(self.graph, source)
            rows.append([km_to.get(target, np.inf) for target in lakes])
        return np.array(rows)

    @cached_property
    def _stretches(self) -> tuple[np.ndarray, np.ndarray]:
        """The number of the connected stretch of river that each piece is part of, and that each lake lies on."""
        of_node = {}
        for stretch, nodes in enumerate(nx.connected_components(self.graph)):
            of_node.update(dict.fromkeys(nodes, stretch))
        of_piece = {piece: of_node[node] for node, _, piece in self.graph.edges(data="piece") if piece is not None}
        by_piece = np.array([of_piece[piece] for piece in sorted(of_piece)])
        by_lake = np.array([of_node[lake] for lake in range(len(self.lakes))])
        return by_piece, by_lake

    def gaps(self) -> list[Gap]:
        """Find where each stretch with lakes, but the one with most, comes nearest to the rest of the river."""
        of_piece, of_lake = self._stretches
        gaps = []
        for stretch, _ in Counter(of_lake.tolist()).most_common()[1:]:
            own_pieces = shapely.multilinestrings(self.pieces[of_piece == stretch])
            other_pieces = shapely.multilinestrings(self.pieces[of_piece != stretch])
            bridge = shapely.shortest_line(own_pieces, other_pieces)
            cut_off = tuple(self.lakes[lake].name for lake in np.flatnonzero(of_lake == stretch).tolist())
            longitude, latitude = self._degrees(bridge.centroid)[0].tolist()
            gaps.append(Gap(longitude, latitude, bridge.length, cut_off))
        return gaps

    def bridges(self, longest_km: float) -> list[Line]:
        """Return the shortest lines that join the lakes' stretches, by way of others if need be, with no short cut."""
        of_piece, of_lake = self._stretches
        order = of_piece.argsort()
        stretches = shapely.multilinestrings(self.pieces[order], indices=of_piece[order])
        pairs = shapely.STRtree(stretches).query(stretches, "dwithin", longest_km + 1e-3)
        ones, others = pairs[:, pairs[0] < pairs[1]]
        lines = shapely.shortest_line(stretches[ones], stretches[others])
        possible = nx.empty_graph(len(stretches))
        for one, other, line in zip(ones, others, lines, strict=True):
            possible.add_edge(one, other, weight=line.length, line=line)
        tree = nx.minimum_spanning_tree(possible)
        with_lakes = set(of_lake.tolist())
        while dead_ends := [stretch for stretch, degree in tree.degree if degree < 2 and stretch not in with_lakes]:
            tree.remove_nodes_from(dead_ends)
        return [tuple(map(tuple, self._degrees(line).tolist())) for *_, line in tree.edges(data="line")]


def _running_km(steps: Floats, piece_of: np.ndarray) -> Floats:
    """Add up the steps from point to point. A step from one piece to the next counts for nothing."""
    within_a_piece = np.diff(piece_of) == 0
    return np.concatenate([[0], np.cumsum(np.where(within_a_piece, steps, 0))])


def _joints(lines: np.ndarray) -> np.ndarray:
    """Return short lines from loose ends to the river beside them: hand-drawn branches seldom touch exactly."""
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end, line = shapely.STRtree(lines).query(ends, "dwithin", JOIN_KM)
    other = end % len(lines) != line
    joints = shapely.shortest_line(ends[end[other]], lines[line[other]])
    return joints[shapely.length(joints) > 0]
