"""A layout by the flow: causes to the left of their effects, with few links crossing, on a staggered grid."""

import math
from itertools import product

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.loops.model import Digraph
from baraza.engine.values import Floats, Ints

# The distances between the grid's places, in the drawing's units.
ACROSS = 140.0
DOWN = 96.0
CLEAR = (66.0, 38.0)  # the half axes around a part, that another part's link should stay out of
# What each fault of a layout costs.
CROSSING = 1.0
THROUGH = 2.5
LENGTH = 0.12
AGAINST_FLOW = 0.25
MOST_MOVES = 30_000
MOST_WORK = 3e7
NOBODY = -1  # holds an empty place

# In the kernels, `points` is [part, x or y] in units of `CLEAR`, and a line joins two parts that have a link.


@kernel
def _side(points: Floats, start: int, end: int, part: int) -> float:
    """Positive if the part is on one side of the line from `start` to `end`, and negative on the other."""
    line_x = points[end, 0] - points[start, 0]
    line_y = points[end, 1] - points[start, 1]
    return line_x * (points[part, 1] - points[start, 1]) - line_y * (points[part, 0] - points[start, 0])


@kernel
def _passes_through(points: Floats, start: int, end: int, part: int) -> bool:
    x = points[part, 0] - points[start, 0]
    y = points[part, 1] - points[start, 1]
    line_x = points[end, 0] - points[start, 0]
    line_y = points[end, 1] - points[start, 1]
    along = (x * line_x + y * line_y) / (line_x * line_x + line_y * line_y)
    is_between = part != start and part != end and 0 < along < 1
    return is_between and (x - along * line_x) ** 2 + (y - along * line_y) ** 2 < 1


@kernel
def _cost(points: Floats, lines: Ints, wanted_x: Floats, one: int, other: int) -> float:
    """Return the cost of all faults that these two parts have a share in. `other` may be `NOBODY`."""
    total = 0.0
    for line in range(len(lines)):
        start = lines[line, 0]
        end = lines[line, 1]
        if start != one and end != one and start != other and end != other:  # it can only pass through the two
            through_other = other != NOBODY and _passes_through(points, start, end, other)
            total += THROUGH * (int(_passes_through(points, start, end, one)) + int(through_other))
            continue
        width = points[start, 0] - points[end, 0]
        height = (points[start, 1] - points[end, 1]) * CLEAR[1] / CLEAR[0]
        total += LENGTH * math.hypot(width, height)
        for second in range(len(lines)):
            left = lines[second, 0]
            right = lines[second, 1]
            if (  # two lines cross if each has its ends on both sides of the other
                _side(points, start, end, left) * _side(points, start, end, right) < -1e-9
                and _side(points, left, right, start) * _side(points, left, right, end) < -1e-9
            ):
                times_counted = 1 if left != one and right != one and left != other and right != other else 2
                total += CROSSING / times_counted
        for part in range(len(points)):
            if _passes_through(points, start, end, part):
                total += THROUGH
    out_of_flow = abs(points[one, 0] - wanted_x[one])
    if other >= 0:
        out_of_flow += abs(points[other, 0] - wanted_x[other])
    return total + AGAINST_FLOW * out_of_flow


@kernel
def _put(points: Floats, part: int, grid: Floats, place: int) -> None:
    if part != NOBODY:
        points[part, 0] = grid[place, 0]
        points[part, 1] = grid[place, 1]


@kernel
def _anneal(grid: Floats, places: Ints, lines: Ints, wanted_x: Floats, uniforms: Floats) -> None:
    """Improve `places` by simulated annealing, with three uniform random numbers for each move.

    A move takes one part to another place, swapping with whoever is there. A worse layout is accepted ever less often.
    """
    holders = np.full(len(grid), NOBODY)
    points = np.empty((len(places), 2))
    for part in range(len(places)):
        holders[places[part]] = part
        _put(points, part, grid, places[part])
    for move in range(len(uniforms)):
        one = int(uniforms[move, 0] * len(places))
        old_place = places[one]
        new_place = int(uniforms[move, 1] * len(grid))
        other = holders[new_place]
        if new_place == old_place:
            continue
        cost_before = _cost(points, lines, wanted_x, one, other)
        _put(points, one, grid, new_place)
        _put(points, other, grid, old_place)
        rise = _cost(points, lines, wanted_x, one, other) - cost_before
        temperature = 3 * 0.03 ** (move / len(uniforms))
        if rise < -temperature * math.log(uniforms[move, 2]):
            places[one] = new_place
            holders[new_place] = one
            holders[old_place] = other
            if other != NOBODY:
                places[other] = old_place
        else:
            _put(points, one, grid, old_place)
            _put(points, other, grid, new_place)


def _levels(digraph: Digraph) -> Floats:
    """Each effect about one above its cause, by least squares. Between an eater and its food, the food is the cause."""
    signs = digraph.signs
    is_eating = (signs < 0) & (signs.T > 0)
    flows = (((signs != 0) | digraph.unknown) & ~is_eating).astype(float)  # [effect, cause]
    np.fill_diagonal(flows, 0)
    both_ways = flows + flows.T
    laplacian = np.diag(both_ways.sum(axis=1) + 1e-6) - both_ways
    return np.linalg.solve(laplacian, flows.sum(axis=1) - flows.sum(axis=0))


def _grid(part_count: int, line_count: int) -> Floats:
    """Return the places as [place, x or y], column by column. More lines need more empty places."""
    place_count = part_count * (1.3 + min(line_count / part_count, 3) * 0.55)
    columns = max(round(math.sqrt(place_count * 1.1)), 1)
    rows = math.ceil(place_count / columns)
    staggered = [(x * ACROSS, (y + x % 2 / 2) * DOWN) for x, y in product(range(columns), range(rows))]
    # Off the exact grid, or a link could hide its crossings by running right through parts.
    return np.array(staggered) + np.random.default_rng(1).integers(-5, 6, (len(staggered), 2))


def by_flow(digraph: Digraph) -> Floats:
    """Return a position for each variable, as [variable, x or y]."""
    part_count = len(digraph.names)
    linked = (digraph.signs != 0) | digraph.unknown
    lines = np.argwhere(np.triu(linked | linked.T, 1)).copy()
    grid = _grid(part_count, len(lines))
    ranks = np.argsort(np.argsort(_levels(digraph).round(6), kind="stable"))
    places = ((ranks + 0.5) * len(grid) / part_count).astype(np.int64)
    work_per_move = 1 + (len(lines) + part_count) * (1 + 4 * len(lines) / part_count)
    moves = int(min(MOST_MOVES, 300 * part_count**2, MOST_WORK / work_per_move))
    scaled = grid / CLEAR
    _anneal(scaled, places, lines, scaled[places, 0], np.random.default_rng(0).random((moves, 3)))
    return grid[places]
