"""Random strengths for a digraph's links, as QPress draws them, or around those that people gave.

Each draw takes these uniform random numbers, in this order:

- one for the strength of each link;
- if any link is uncertain, the chance that an uncertain link is present in this draw;
- one for each uncertain line, which is present if its number is below that chance. A *line* is the links between two
  variables: both directions are present or absent together.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.loops.dynamics.routh import GROUP, MARGIN, are_stable, are_stable_singly, responses
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.values import Flags, Floats, Ints

CERTAIN = -1  # in place of a line's number, for a link that is always there
# Draws between two looks at whether there are enough. With other sizes, a stored seed would give another share.
BATCH = 256
BATCH_SINGLY = 32
BATCH_BY_EIGENVALUES = 8
MOST_IN_GROUPS = 40  # variables, for testing several draws side by side
AROUND = 0.5  # a given weight is drawn within this share of itself


class Search(NamedTuple):
    """What a search for stable draws found."""

    strengths: Floats  # [kept draw, link]
    stable: int  # how many attempts were stable, which may be more than were kept
    attempts: int


@kernel
def _to_strengths(uniforms: Floats, signs: Ints, lines: Ints, ranges: Floats) -> None:
    """Turn the links' rows of `uniforms` [random number, draw] into signed strengths, in place.

    `ranges` holds each link's least strength in row 0, and the width of its range in row 1.
    """
    link_count = len(signs)
    chance_row = link_count
    for link in range(link_count):
        row = uniforms[link]
        sign = float(signs[link])
        least = ranges[0, link]
        width = ranges[1, link]
        if sign:
            for draw in range(len(row)):
                row[draw] = sign * (least + width * row[draw])
        else:  # one random number gives both the unknown sign and the strength
            for draw in range(len(row)):
                drawn_sign = 1.0 if row[draw] >= 0.5 else -1.0
                row[draw] = drawn_sign * (least + width * abs(2 * row[draw] - 1))
        if lines[link] != CERTAIN:
            line_row = chance_row + 1 + lines[link]
            for draw in range(len(row)):
                if uniforms[line_row, draw] >= uniforms[chance_row, draw]:
                    row[draw] = 0.0


@kernel
def _search_small_model(
    generator: np.random.Generator,
    numbers_per_draw: int,
    links: Ints,
    ranges: Floats,
    size: int,
    count: int,
    most_attempts: int,
) -> tuple[Floats, int, int]:
    """Return the fields of a `Search`.

    The whole search is one call: between two, a thread would wait for the interpreter lock in a busy hall.
    """
    effects = links[0]
    causes = links[1]
    signs = links[2]
    lines = links[3]
    kept = np.empty((count, len(signs)))
    drawn = np.empty((numbers_per_draw, GROUP))  # a whole batch would not stay in the processor's cache
    stable = 0
    attempts = 0
    while attempts % BATCH or (stable < count and attempts < most_attempts):  # a batch is always finished
        for draw in range(GROUP):
            for number in range(numbers_per_draw):
                drawn[number, draw] = generator.random()
        _to_strengths(drawn, signs, lines, ranges)
        for stable_draw in np.flatnonzero(are_stable(drawn, effects, causes, size)):
            if stable < count:
                for link in range(len(signs)):
                    kept[stable, link] = drawn[link, stable_draw]
            stable += 1
        attempts += GROUP
    return kept[: min(stable, count)], stable, attempts


def _is_stable_by_eigenvalues(matrix: Floats) -> bool:
    """Return whether every eigenvalue of a community matrix has a clearly negative real part.

    This is for a large matrix, in which Routh's table loses its digits. Two quick tests settle most draws first.
    """
    if np.linalg.slogdet(-matrix).sign <= 0:  # the overall feedback is not negative
        return False
    if _is_diagonally_dominant(matrix):
        return True
    return bool(np.linalg.eigvals(matrix).real.max() < -MARGIN)


def _is_diagonally_dominant(matrix: Floats) -> bool:
    """Whether, in some choice of units, each part holds itself back more than all the others could move it."""
    size = len(matrix)
    self_effects = matrix.diagonal() + MARGIN
    if self_effects.max() >= 0:
        return False
    comparison = np.where(np.eye(size, dtype=bool), -self_effects, -np.abs(matrix))
    if np.linalg.slogdet(comparison).sign <= 0:
        return False
    return bool(np.linalg.solve(comparison, np.ones(size)).min() > 0)


def _link_table(digraph: Digraph) -> Ints:
    """Return four rows with a column for each link: its effect, its cause, its sign (0 if unknown) and its line."""
    position = {name: k for k, name in enumerate(digraph.names)}
    line_numbers: dict[frozenset[str], int] = {}
    rows = []
    for link in digraph.links:
        line = CERTAIN
        if link.uncertain:
            line = line_numbers.setdefault(frozenset((link.cause, link.effect)), len(line_numbers))
        rows.append((position[link.effect], position[link.cause], link.sign or 0, line))
    return np.array(rows, dtype=np.int64).reshape(-1, 4).T.copy()


class Sampler:
    """Draws community matrices for a digraph, and tests them.

    A link without a weight is drawn from U(0, 1), and one with a weight w from U(w/2, 3w/2). Weights over 1 are scaled
    so that the largest is 1. `firmness` is added to the strength of every negative self-effect.
    """

    def __init__(self, digraph: Digraph, firmness: float = 0.0) -> None:
        self.size = len(digraph.names)
        self.effects, self.causes, self.signs, self._lines = _link_table(digraph)

        weights = np.array([link.weight or 0.0 for link in digraph.links])
        weights /= weights.max(initial=1)
        is_self_limit = (self.effects == self.causes) & (self.signs < 0)
        least = (1 - AROUND) * weights + np.where(is_self_limit, firmness, 0.0)
        width = np.where(weights > 0, 2 * AROUND * weights, 1)
        self._ranges = np.array([least, width])

        line_count = int(self._lines.max(initial=CERTAIN)) + 1
        self._numbers_per_draw = len(digraph.links)
        if line_count:
            self._numbers_per_draw += 1 + line_count

    def strengths(self, generator: np.random.Generator, count: int) -> Floats:
        """Return `count` draws of signed strengths, as [draw, link]."""
        drawn = generator.random((count, self._numbers_per_draw)).T.copy()
        _to_strengths(drawn, self.signs, self._lines, self._ranges)
        return drawn[: len(self.signs)].T.copy()

    def matrices(self, strengths: Floats) -> Floats:
        """Return the draws' community matrices, as [draw, effect, cause]."""
        matrices = np.zeros((len(strengths), self.size, self.size))
        matrices[:, self.effects, self.causes] = strengths
        return matrices

    def stable(self, strengths: Floats) -> Flags:
        """Return whether each draw is stable, by the test that suits the model's size."""
        if self.size > MOST_EXACT:
            return np.array([_is_stable_by_eigenvalues(self.matrices(draw[None])[0]) for draw in strengths])
        if self.size > MOST_IN_GROUPS:
            return are_stable_singly(strengths, self.effects, self.causes, self.size)
        padding = -len(strengths) % GROUP
        by_link = np.pad(strengths, ((0, padding), (0, 0))).T.copy()
        return are_stable(by_link, self.effects, self.causes, self.size)[: len(strengths)]

    def until_stable(self, seed: Sequence[int], count: int, most_attempts: int) -> Search:
        """Look for `count` stable draws, in about `most_attempts` attempts at most."""
        generator = np.random.default_rng(seed)
        if self.size <= MOST_IN_GROUPS:
            fields = _search_small_model(
                generator, self._numbers_per_draw, self._placed_links, self._ranges, self.size, count, most_attempts
            )
            return Search(*fields)
        return self._search_large_model(generator, count, most_attempts)

    def _search_large_model(self, generator: np.random.Generator, count: int, most_attempts: int) -> Search:
        """Draw strengths in batches until `count` draws are stable, or `most_attempts` have been tried."""
        batch = BATCH_SINGLY if self.size <= MOST_EXACT else BATCH_BY_EIGENVALUES
        kept: list[Floats] = [np.empty((0, len(self.signs)))]
        stable = 0
        attempts = 0
        while stable < count and attempts < most_attempts:
            drawn = self.strengths(generator, batch)
            stable_draws = drawn[self.stable(drawn)]
            kept.append(stable_draws)
            stable += len(stable_draws)
            attempts += batch
        return Search(np.concatenate(kept)[:count], stable, attempts)

    def respond(self, strengths: Floats, result: Floats) -> None:
        """Fill `result` [draw, response, press] with each draw's −A⁻¹."""
        responses(strengths, self.effects, self.causes, self._places, result)

    @cached_property
    def _placed_links(self) -> Ints:
        """The table of links, with each variable at its place in the order of elimination."""
        return np.array([self._places[self.effects], self._places[self.causes], self.signs, self._lines])

    @cached_property
    def _places(self) -> Ints:
        """Each variable's place in the order of elimination.

        The least connected come first, so that elimination fills in few zeros.
        """
        places = np.arange(self.size)
        linked = np.eye(self.size, dtype=bool)  # the diagonal marks the variables that have no place yet
        linked[self.effects, self.causes] = True
        linked[self.causes, self.effects] = True
        for place in range(self.size):
            degrees = np.where(linked.diagonal(), linked.sum(axis=1), self.size + 1)
            variable = degrees.argmin()
            places[variable] = place
            neighbours = linked[variable].copy()
            linked[neighbours] |= neighbours  # eliminating a variable links its neighbours to each other
            linked[variable] = False
            linked[:, variable] = False
        return places
