"""Random strengths for a digraph's links, as QPress draws them."""

import numpy as np

from baraza.engine.compute.kernels import kernel
from baraza.engine.loops.dynamics.routh import LANES, are_stable
from baraza.engine.loops.model import Digraph
from baraza.engine.values import Flags, Floats, Ints

CERTAIN = -1
BATCH = 8 * LANES  # few enough to stay in the processor's cache


@kernel
def _fill(generator: np.random.Generator, signs: Ints, lines: Ints, strengths: Floats) -> None:
    """In each draw, the uncertain lines are present with one chance, which is itself drawn."""
    present = np.empty(lines.max() + 1 if len(lines) else 0, np.bool_)
    for draw in range(len(strengths)):
        for link in range(len(signs)):
            size = generator.random()
            strengths[draw, link] = size * signs[link] if signs[link] else 2 * size - 1
        if len(present):
            chance = generator.random()
            for line in range(len(present)):
                present[line] = generator.random() < chance
            for link in range(len(signs)):
                if lines[link] != CERTAIN and not present[lines[link]]:
                    strengths[draw, link] = 0.0


@kernel
def _keep_stable(generator: np.random.Generator, links: Ints, size: int, most: int, kept: Floats) -> tuple[int, int]:
    effects, causes, signs, lines = links[0], links[1], links[2], links[3]
    strengths, stable, attempts = np.empty((BATCH, len(signs))), 0, 0
    while stable < len(kept) and attempts < most:
        _fill(generator, signs, lines, strengths)
        for draw in np.flatnonzero(are_stable(strengths, effects, causes, size)):
            for link in range(len(signs) if stable < len(kept) else 0):
                kept[stable, link] = strengths[draw, link]
            stable += 1
        attempts += BATCH
    return stable, attempts


class Sampler:
    def __init__(self, digraph: Digraph) -> None:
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

    def strengths(self, generator: np.random.Generator, count: int) -> Floats:
        """[draw, link]."""
        drawn = np.empty((count, len(self.signs)))
        _fill(generator, self.signs, self._lines, drawn)
        return drawn

    def stable(self, strengths: Floats) -> Flags:
        return are_stable(strengths, self.effects, self.causes, self.size)

    def until_stable(self, generator: np.random.Generator, count: int, most: int) -> tuple[Floats, int, int]:
        """Up to `count` stable draws in about `most` attempts; then how many were stable, of how many tried."""
        kept = np.empty((count, len(self.signs)))
        stable, attempts = _keep_stable(generator, self._links, self.size, most, kept)
        return kept[:stable], stable, attempts

    def matrices(self, strengths: Floats) -> Floats:
        matrices = np.zeros((len(strengths), self.size, self.size))
        matrices[:, self.effects, self.causes] = strengths
        return matrices
