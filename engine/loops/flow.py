"""A layout by the flow: causes to the left of their effects, with few links crossing, on a staggered grid."""

import math

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.loops.model import Digraph
from baraza.engine.values import Floats, Ints

ACROSS, DOWN = 140.0, 96.0  # between grid places, in the drawing's units
CLEAR = (66.0, 38.0)  # the half axes around a part, that another part's link should stay out of
CROSSING, THROUGH, LENGTH, AGAINST_FLOW = 1.0, 2.5, 0.12, 0.25  # what each costs
MOST_MOVES, MOST_WORK = 30_000, 3e7


@kernel
def _side(at: Floats, a: int, b: int, c: int) -> float:
    return (at[b, 0] - at[a, 0]) * (at[c, 1] - at[a, 1]) - (at[b, 1] - at[a, 1]) * (at[c, 0] - at[a, 0])


@kernel
def _passes_through(at: Floats, a: int, b: int, part: int) -> bool:
    x, y, dx, dy = at[part, 0] - at[a, 0], at[part, 1] - at[a, 1], at[b, 0] - at[a, 0], at[b, 1] - at[a, 1]
    along = (x * dx + y * dy) / (dx * dx + dy * dy)
    return part != a and part != b and 0 < along < 1 and (x - along * dx) ** 2 + (y - along * dy) ** 2 < 1


@kernel
def _cost(at: Floats, lines: Ints, wanted: Floats, one: int, other: int) -> float:
    """Of all that these two parts have a share in. `other` is −1 for an empty place."""
    total = 0.0
    for line in range(len(lines)):
        a, b = lines[line, 0], lines[line, 1]
        if a == one or b == one or a == other or b == other:  # noqa: SIM109 (compiled)
            total += LENGTH * math.hypot(at[a, 0] - at[b, 0], (at[a, 1] - at[b, 1]) * CLEAR[1] / CLEAR[0])
            for second in range(len(lines)):
                c, d = lines[second, 0], lines[second, 1]
                if _side(at, a, b, c) * _side(at, a, b, d) < -1e-9 and _side(at, c, d, a) * _side(at, c, d, b) < -1e-9:
                    total += CROSSING / (2 if c == one or d == one or c == other or d == other else 1)  # noqa: SIM109
            for part in range(len(at)):
                total += THROUGH * _passes_through(at, a, b, part)
        else:
            total += THROUGH * (_passes_through(at, a, b, one) + (other >= 0 and _passes_through(at, a, b, other)))
    return total + AGAINST_FLOW * (abs(at[one, 0] - wanted[one]) + (other >= 0) * abs(at[other, 0] - wanted[other]))


@kernel
def _anneal(grid: Floats, place: Ints, lines: Ints, wanted: Floats, luck: Floats) -> None:
    """Move one part at a time, or swap it with another, and accept a worse layout ever less often."""
    holder, at = np.full(len(grid), -1), np.empty((len(place), 2))
    for part in range(len(place)):
        holder[place[part]], at[part, 0], at[part, 1] = part, grid[place[part], 0], grid[place[part], 1]
    for move in range(len(luck)):
        one, new = int(luck[move, 0] * len(place)), int(luck[move, 1] * len(grid))
        old, other = place[one], holder[new]
        rise = -_cost(at, lines, wanted, one, other)
        for here, there in ((new, old), (old, new)):
            for axis in range(2):
                at[one, axis] = grid[here, axis]
                if other >= 0:
                    at[other, axis] = grid[there, axis]
            if here == old or rise + _cost(at, lines, wanted, one, other) < -3 * 0.03 ** (move / len(luck)) * math.log(
                luck[move, 2]
            ):
                place[one], holder[here], holder[there] = here, one, other
                if other >= 0:
                    place[other] = there
                break


def _levels(digraph: Digraph) -> Floats:
    """Each effect about one above its cause, by least squares. Between an eater and its food, the food is the cause."""
    signs = digraph.signs * ~np.eye(len(digraph.names), dtype=bool)
    flows = (((signs != 0) | digraph.unknown) & ~((signs < 0) & (signs.T > 0))).astype(float)
    np.fill_diagonal(flows, 0)
    both = flows + flows.T
    return np.linalg.solve(np.diag(both.sum(axis=1) + 1e-6) - both, flows.sum(axis=1) - flows.sum(axis=0))


def by_flow(digraph: Digraph) -> Floats:
    """[variable, x or y]"""
    count, linked = len(digraph.names), (digraph.signs != 0) | digraph.unknown
    lines = np.argwhere(np.triu(linked | linked.T, 1)).copy()
    room = count * (1.3 + min(len(lines) / count, 3) * 0.55)
    columns = max(round(math.sqrt(room * 1.1)), 1)
    rows = math.ceil(room / columns)
    grid = np.array([(x * ACROSS, (y + x % 2 / 2) * DOWN) for x in range(columns) for y in range(rows)])
    # Off the exact grid, or a link could hide its crossings by running right through parts.
    grid += np.random.default_rng(1).integers(-5, 6, grid.shape)
    order = np.argsort(np.argsort(_levels(digraph).round(6), kind="stable"))
    place = ((order + 0.5) * len(grid) / count).astype(np.int64)
    moves = int(min(MOST_MOVES, 300 * count**2, MOST_WORK / (1 + (len(lines) + count) * (1 + 4 * len(lines) / count))))
    scaled = grid / CLEAR
    _anneal(scaled, place, lines, scaled[place, 0], np.random.default_rng(0).random((moves, 3)))
    return grid[place]
