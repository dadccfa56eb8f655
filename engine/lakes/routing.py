"""Distances along a river with branches: lake to river, along it, and river to lake."""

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
    longitude: float
    latitude: float
    km: float
    cut_off: tuple[str, ...]


def geodesic_km(origins: Floats, targets: Floats) -> Floats:
    """Row by row, on the ellipsoid."""
    return np.asarray(EARTH.inv(*origins.T.tolist(), *targets.T.tolist())[2]) / 1000


class Waterway:
    """A river and lakes with coordinates. They meet on a map centred on the lakes, and are measured on the globe."""

    def __init__(self, river: Sequence[Line], lakes: Sequence[Lake]) -> None:
        lines = [np.array(line) for line in river if len(set(map(tuple, line))) > 1]
        if not lines:
            raise InputError(NO_RIVER)
        self.lakes, points = lakes, np.concatenate(lines)
        longitude, latitude = np.median(coordinates(lakes) if lakes else points, axis=0)
        self._map = pyproj.Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, ellps="WGS84", units="km")
        self.extent_km = float(geodesic_km(points.min(axis=0)[None], points.max(axis=0)[None])[0])
        drawn = shapely.linestrings(self._flat(points), indices=np.repeat(range(len(lines)), [*map(len, lines)]))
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
        """For each point: the nearest piece, how far along that on the map, and the km to it."""
        points = shapely.points(self._flat(degrees))
        nearest = self._tree.query_nearest(points, all_matches=False)[1]
        along = shapely.line_locate_point(self.pieces[nearest], points)
        landings = self._degrees(shapely.line_interpolate_point(self.pieces[nearest], along))
        return nearest, along, geodesic_km(degrees, landings)

    def away(self, degrees: Floats) -> Floats:
        """The km from each point to the river."""
        return self._landings(degrees)[2]

    @cached_property
    def graph(self) -> nx.MultiGraph:
        """Its nodes are the junctions, each lake's landing on the river as (lake,), and the lakes by number."""
        nearest, along, away = self._landings(coordinates(self.lakes))
        flat, piece_of = shapely.get_coordinates(self.pieces, return_index=True)
        degrees, starts = self._degrees(self.pieces), np.searchsorted(piece_of, np.arange(len(self.pieces) + 1))
        steps = np.hypot(*np.diff(flat, axis=0).T), geodesic_km(degrees[:-1], degrees[1:])
        on_map, true = (np.concatenate([[0], np.cumsum(each * (np.diff(piece_of) == 0))]) for each in steps)
        landed = np.interp(on_map[starts[nearest]] + along, on_map, true)
        graph = nx.MultiGraph()
        graph.add_weighted_edges_from((lake, (lake,), km) for lake, km in enumerate(away))
        for index, (first, end) in enumerate(pairwise(starts)):
            landings = sorted((landed[lake], (int(lake),)) for lake in np.flatnonzero(nearest == index))
            stops: list[tuple[float, Node]] = [(true[first], tuple(flat[first])), *landings]
            for (before, one), (after, other) in pairwise([*stops, (true[end - 1], tuple(flat[end - 1]))]):
                graph.add_edge(one, other, weight=max(after - before, 0), piece=index)
        return graph

    def distances(self) -> Floats:
        """Infinite between lakes that the river does not join."""
        lakes = range(len(self.lakes))
        reached = (nx.single_source_dijkstra_path_length(self.graph, lake) for lake in lakes)
        return np.array([[km.get(lake, np.inf) for lake in lakes] for km in reached])

    @cached_property
    def _stretches(self) -> tuple[np.ndarray, np.ndarray]:
        """Which connected stretch each piece is part of, and which each lake."""
        number = {node: k for k, part in enumerate(nx.connected_components(self.graph)) for node in part}
        pieces = {piece: number[node] for node, _, piece in self.graph.edges(data="piece") if piece is not None}
        return np.array([x for _, x in sorted(pieces.items())]), np.array([number[k] for k in range(len(self.lakes))])

    def gaps(self) -> list[Gap]:
        """For each stretch with lakes but the largest, where it comes nearest to the rest of the river."""
        (of_piece, of_lake), gaps = self._stretches, []
        for stretch in sorted(dict.fromkeys(of_lake), key=lambda each: -np.sum(of_lake == each))[1:]:
            own = of_piece == stretch
            bridge = shapely.shortest_line(*(shapely.multilinestrings(self.pieces[side]) for side in (own, ~own)))
            cut_off = tuple(lake.name for lake, each in zip(self.lakes, of_lake, strict=True) if each == stretch)
            longitude, latitude = self._degrees(bridge.centroid)[0].tolist()
            gaps.append(Gap(longitude, latitude, bridge.length, cut_off))
        return gaps

    def bridges(self, longest_km: float) -> list[Line]:
        """The shortest lines that join the lakes' stretches, by way of others if need be. None makes a short cut."""
        of_piece, of_lake = self._stretches
        stretches = shapely.multilinestrings(self.pieces[(order := of_piece.argsort())], indices=of_piece[order])
        pairs = shapely.STRtree(stretches).query(stretches, "dwithin", longest_km + 1e-3)
        one, other = pairs[:, pairs[0] < pairs[1]]
        near = nx.empty_graph(len(stretches))
        for a, b, line in zip(one, other, shapely.shortest_line(stretches[one], stretches[other]), strict=True):
            near.add_edge(a, b, weight=line.length, line=line)
        tree, needed = nx.minimum_spanning_tree(near), set(of_lake.tolist())
        while idle := [stretch for stretch, degree in tree.degree if degree < 2 and stretch not in needed]:
            tree.remove_nodes_from(idle)
        return [tuple(map(tuple, self._degrees(line).tolist())) for *_, line in tree.edges(data="line")]


def _joints(lines: np.ndarray) -> np.ndarray:
    """Short lines from loose ends to the river beside them: hand-drawn branches seldom touch exactly."""
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end, line = shapely.STRtree(lines).query(ends, "dwithin", JOIN_KM)
    other = end % len(lines) != line
    joints = shapely.shortest_line(ends[end[other]], lines[line[other]])
    return joints[shapely.length(joints) > 0]
