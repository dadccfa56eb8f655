"""Distances along a river with branches: lake to river, along it, and river to lake."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import networkx as nx
import numpy as np
import pyproj
import shapely

from baraza.engine.errors import InputError, say
from baraza.engine.lakes.model import Lake, Line, coordinates
from baraza.engine.values import Floats

JOIN_KM = 0.1  # a line that ends this near another one flows into it
Node = tuple[float, ...]


@dataclass(frozen=True)
class Gap:
    longitude: float
    latitude: float
    km: float
    cut_off: tuple[str, ...]


class Waterway:
    """A river in kilometres, on a map that is true around its middle."""

    def __init__(self, river: Sequence[Line]) -> None:
        lines = [np.array(line) for line in river if len(set(line)) > 1]
        if not lines:
            raise InputError(say("The file holds no river line."))
        longitude, latitude = np.median(np.concatenate(lines), axis=0)
        self._map = pyproj.Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, ellps="WGS84", units="km")
        drawn = np.array([shapely.linestrings(self.project(line)) for line in lines])
        # The union cuts the lines into pieces, from each junction to the next.
        self.pieces = shapely.get_parts(shapely.union_all([*drawn, *_joints(drawn)], grid_size=1e-4))
        if shapely.is_empty(self.pieces).all():
            raise InputError(say("The file holds no river line."))
        self._tree = shapely.STRtree(self.pieces)

    def project(self, degrees: Floats) -> Floats:
        return np.nan_to_num(np.column_stack(self._map(*degrees.T)), posinf=2e4, neginf=-2e4)

    def away(self, degrees: Floats) -> Floats:
        """The km from each point to the river."""
        return self._tree.query_nearest(shapely.points(self.project(degrees)), return_distance=True, all_matches=False)[
            1
        ]

    def graph(self, lakes: Sequence[Lake]) -> nx.MultiGraph:
        """Its nodes are the junctions, each lake's landing on the river as (lake,), and the lakes by number."""
        points = shapely.points(self.project(coordinates(lakes)))
        (_, nearest), away = self._tree.query_nearest(points, return_distance=True, all_matches=False)
        along = shapely.line_locate_point(self.pieces[nearest], points)
        graph = nx.MultiGraph()
        graph.add_weighted_edges_from((lake, (lake,), km) for lake, km in enumerate(away))
        for index, piece in enumerate(self.pieces):
            ends = shapely.get_coordinates(piece)[[0, -1]]
            landings = sorted((along[lake], (int(lake),)) for lake in np.flatnonzero(nearest == index))
            stops: list[tuple[float, Node]] = [(0.0, tuple(ends[0])), *landings, (piece.length, tuple(ends[1]))]
            for (start, one), (end, other) in pairwise(stops):
                graph.add_edge(one, other, weight=end - start, piece=index)
        return graph

    def distances(self, lakes: Sequence[Lake]) -> Floats:
        """Infinite between lakes that the river does not join."""
        graph = self.graph(lakes)
        reached = (nx.single_source_dijkstra_path_length(graph, lake) for lake in range(len(lakes)))
        return np.array([[km.get(lake, np.inf) for lake in range(len(lakes))] for km in reached])

    def gaps(self, lakes: Sequence[Lake]) -> list[Gap]:
        """For each stretch with lakes but the largest, where it comes nearest to the rest of the river."""
        graph = self.graph(lakes)
        parts = [([k for k in range(len(lakes)) if k in part], part) for part in nx.connected_components(graph)]
        gaps = []
        for members, part in sorted(parts, key=lambda each: -len(each[0]))[1:]:
            if members:
                own = np.isin(np.arange(len(self.pieces)), [k for *_, k in graph.edges(part, "piece", default=-1)])
                bridge = shapely.shortest_line(*(shapely.multilinestrings(self.pieces[side]) for side in (own, ~own)))
                longitude, latitude = self._map(bridge.centroid.x, bridge.centroid.y, inverse=True)
                gaps.append(Gap(longitude, latitude, bridge.length, tuple(lakes[k].name for k in members)))
        return gaps


def _joints(lines: np.ndarray) -> np.ndarray:
    """Short lines from loose ends to the river beside them: hand-drawn branches seldom touch exactly."""
    ends = np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    end, line = shapely.STRtree(lines).query(ends, "dwithin", JOIN_KM)
    other = end % len(lines) != line
    joints = shapely.shortest_line(ends[end[other]], lines[line[other]])
    return joints[shapely.length(joints) > 0]
