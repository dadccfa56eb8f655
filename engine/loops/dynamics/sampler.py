"""Random strengths for a digraph's links, as QPress draws them, or around those that people gave."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.compute.lanes import LANES
from baraza.engine.compute.pcg import Stream, fill_columns, stream_of
from baraza.engine.loops.dynamics.routh import MARGIN, are_stable, are_stable_singly, responses
from baraza.engine.loops.model import MOST_EXACT, Digraph
from baraza.engine.values import Flags, Floats, Ints

CERTAIN = -1
# Draws between two looks at whether there are enough. With other sizes, a stored seed would give another share.
BATCH, BATCH_SINGLY, BATCH_BY_EIGENVALUES = 256, 32, 8
MOST_IN_LANES = 40  # variables
AROUND = 0.5  # a given weight is drawn within this share of itself


@kernel
def _to_strengths(lucks: Floats, signs: Ints, lines: Ints, spans: Floats) -> None:
    """In place, with a column for each draw. Its uncertain lines are present with one chance, which is itself drawn."""
    links = len(signs)
    for link in range(links):
        row, sign, least, span = lucks[link], float(signs[link]), spans[0, link], spans[1, link]
        if sign:
            for draw in range(len(row)):
                row[draw] = sign * (least + span * row[draw])
        else:
            for draw in range(len(row)):
                row[draw] = (1.0 if row[draw] >= 0.5 else -1.0) * (least + span * abs(2 * row[draw] - 1))
        if lines[link] != CERTAIN:
            for draw in range(len(row)):
                if lucks[links + 1 + lines[link], draw] >= lucks[links, draw]:
                    row[draw] = 0.0


@kernel
def _sift(
    stream: Stream, numbers: int, links: Ints, spans: Floats, size: int, count: int, most: int
) -> tuple[Floats, int, int]:
    """The whole search in one call: between two, a thread would wait for the interpreter lock in a busy hall."""
    effects, causes, signs, lines = links[0], links[1], links[2], links[3]
    kept, drawn, stable, attempts = np.empty((count, len(signs))), np.empty((numbers, BATCH)), 0, 0
    while stable < count and attempts < most:
        fill_columns(stream, drawn)
        _to_strengths(drawn, signs, lines, spans)
        for draw in np.flatnonzero(are_stable(drawn, effects, causes, size)):
            for link in range(len(signs) if stable < count else 0):
                kept[stable, link] = drawn[link, draw]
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
        self._numbers = len(rows) + (1 + len(lines) if lines else 0)  # random ones, for a draw

    def strengths(self, generator: np.random.Generator, count: int) -> Floats:
        """[draw, link]."""
        drawn = generator.random((count, self._numbers)).T.copy()
        _to_strengths(drawn, self.signs, self._lines, self._spans)
        return drawn[: len(self.signs)].T.copy()

    def stable(self, strengths: Floats) -> Flags:
        if self.size > MOST_EXACT:
            return np.array([_by_eigenvalues(self.matrices(each[None])[0]) for each in strengths])
        if self.size > MOST_IN_LANES:
            return are_stable_singly(strengths, self.effects, self.causes, self.size)
        by_link = np.pad(strengths, ((0, -len(strengths) % LANES), (0, 0))).T.copy()
        return are_stable(by_link, self.effects, self.causes, self.size)[: len(strengths)]

    def until_stable(self, seed: Sequence[int], count: int, most: int) -> tuple[Floats, int, int]:
        """Up to `count` stable draws in about `most` attempts; then how many were stable, of how many tried."""
        if self.size <= MOST_IN_LANES:
            return _sift(stream_of(seed), self._numbers, self._links, self._spans, self.size, count, most)
        generator = np.random.default_rng(seed)
        batch = BATCH_SINGLY if self.size <= MOST_EXACT else BATCH_BY_EIGENVALUES
        kept, stable, attempts = [self.strengths(generator, 0)], 0, 0
        while stable < count and attempts < most:
            drawn = self.strengths(generator, batch)
            kept.append(drawn[self.stable(drawn)])
            stable, attempts = stable + len(kept[-1]), attempts + batch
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
