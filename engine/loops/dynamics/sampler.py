"""Random strengths for a digraph's links, as QPress draws them, or around those that people gave."""

from functools import cached_property

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.loops.dynamics.routh import MARGIN, are_stable, are_stable_singly, responses
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.values import Flags, Floats, Ints

CERTAIN = -1
BATCH = 256  # few enough to stay in the processor's cache
MOST_IN_LANES = 40  # variables
AROUND = 0.5  # a given weight is drawn within this share of itself


@kernel
def _fill(generator: np.random.Generator, signs: Ints, lines: Ints, spans: Floats, strengths: Floats) -> None:
    """In each draw, the uncertain lines are present with one chance, which is itself drawn."""
    links, doubted = len(signs), lines.max() + 1 if len(lines) else 0
    lucks = generator.random((len(strengths), links + (1 + doubted if doubted else 0)))  # far quicker than singly
    known = signs.astype(np.float64)
    for draw in range(len(strengths)):
        for link in range(links):
            luck, sign = lucks[draw, link], known[link]
            side = sign if sign else 1.0 if luck >= 0.5 else -1.0
            strengths[draw, link] = side * (spans[0, link] + spans[1, link] * (luck if sign else abs(2 * luck - 1)))
        for link in range(links if doubted else 0):
            if lines[link] != CERTAIN and lucks[draw, links + 1 + lines[link]] >= lucks[draw, links]:
                strengths[draw, link] = 0.0


@kernel
def _sift(
    generator: np.random.Generator, links: Ints, spans: Floats, size: int, count: int, most: int
) -> tuple[Floats, int, int]:
    """The whole search in one call: between two, a thread would wait for the interpreter lock in a busy hall."""
    effects, causes, signs, lines = links[0], links[1], links[2], links[3]
    kept, drawn, stable, attempts = np.empty((count, len(signs))), np.empty((BATCH, len(signs))), 0, 0
    while stable < count and attempts < most:
        _fill(generator, signs, lines, spans, drawn)
        for draw in np.flatnonzero(are_stable(drawn, effects, causes, size)):
            for link in range(len(signs) if stable < count else 0):
                kept[stable, link] = drawn[draw, link]
            stable += 1
        attempts += BATCH
    return kept[: min(stable, count)], stable, attempts


def _by_eigenvalues(matrix: Floats) -> bool:
    """Routh's table loses its digits in a large matrix. Two quick tests settle most draws first."""
    own, size = matrix.diagonal() + MARGIN, len(matrix)
    if np.linalg.slogdet(-matrix)[0] <= 0:
        return False
    comparison = np.where(np.eye(size, dtype=bool), -own, -np.abs(matrix))
    if own.max() < 0 and np.linalg.slogdet(comparison)[0] > 0 and np.linalg.solve(comparison, np.ones(size)).min() > 0:
        return True  # each part holds itself back more than all the others could move it
    return bool(np.linalg.eigvals(matrix).real.max() < -MARGIN)


class Sampler:
    """`firmness` is added to every negative self-effect. Weights over 1 are scaled, so that the largest is 1."""

    def __init__(self, digraph: Digraph, firmness: float = 0.0) -> None:
        self.size, index = len(digraph.names), {name: k for k, name in enumerate(digraph.names)}
        lines: dict[frozenset[str], int] = {}  # both ways between two variables are there or not together
        rows = [
            (
                index[link.effect],
                index[link.cause],
                link.sign or 0,
                lines.setdefault(frozenset((link.cause, link.effect)), len(lines)) if link.uncertain else CERTAIN,
            )
            for link in digraph.links
        ]
        self._links = np.array(rows, dtype=np.int64).reshape(-1, 4).T.copy()
        self.effects, self.causes, self.signs, self._lines = self._links
        weights = np.array([link.weight or 0.0 for link in digraph.links])
        weights /= weights.max(initial=1)
        least = (1 - AROUND) * weights + firmness * ((self.effects == self.causes) & (self.signs < 0))
        self._spans = np.array([least, np.where(weights > 0, 2 * AROUND * weights, 1)])
        self.batch = BATCH if self.size <= MOST_IN_LANES else 32 if self.size <= MOST_EXACT else 8

    def strengths(self, generator: np.random.Generator, count: int) -> Floats:
        """[draw, link]."""
        drawn = np.empty((count, len(self.signs)))
        _fill(generator, self.signs, self._lines, self._spans, drawn)
        return drawn

    def stable(self, strengths: Floats) -> Flags:
        if self.size > MOST_EXACT:
            return np.array([_by_eigenvalues(self.matrices(each[None])[0]) for each in strengths])
        test = are_stable if self.size <= MOST_IN_LANES else are_stable_singly
        return test(strengths, self.effects, self.causes, self.size)

    def until_stable(self, generator: np.random.Generator, count: int, most: int) -> tuple[Floats, int, int]:
        """Up to `count` stable draws in about `most` attempts; then how many were stable, of how many tried."""
        if self.size <= MOST_IN_LANES:
            return _sift(generator, self._links, self._spans, self.size, count, most)
        kept, stable, attempts = [self.strengths(generator, 0)], 0, 0
        while stable < count and attempts < most:
            drawn = self.strengths(generator, self.batch)
            kept.append(drawn[self.stable(drawn)])
            stable, attempts = stable + len(kept[-1]), attempts + self.batch
        return np.concatenate(kept)[:count], stable, attempts

    @cached_property
    def _places(self) -> Ints:
        """The least connected first, so that elimination fills in few zeros."""
        linked, places = np.eye(self.size, dtype=bool), np.arange(self.size)
        linked[self.effects, self.causes] = linked[self.causes, self.effects] = True
        for place in range(self.size if self.size > MOST_IN_LANES else 0):
            first = np.where(linked.diagonal(), linked.sum(axis=1), self.size + 1).argmin()
            linked[linked[first].copy()] |= linked[first].copy()
            places[first], linked[first], linked[:, first] = place, False, False
        return places

    def respond(self, strengths: Floats, found: Floats) -> None:
        responses(strengths, self.effects, self.causes, self._places, found)

    def matrices(self, strengths: Floats) -> Floats:
        matrices = np.zeros((len(strengths), self.size, self.size))
        matrices[:, self.effects, self.causes] = strengths
        return matrices
