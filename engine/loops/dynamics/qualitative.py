"""What follows from the signs alone, in exact integers: feedback, Hurwitz determinants and the adjoint."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from baraza.engine.compute.runner import ALL_CORES, Runner
from baraza.engine.errors import Message, say
from baraza.engine.loops.dynamics.permanents import absolute_feedback, leading_permanents, term_counts
from baraza.engine.loops.dynamics.polynomials import Exact, characteristic
from baraza.engine.loops.model import MOST_EXACT, Digraph, require_small, require_variables

NOT_COUNTED = say("The model has too many terms to count them all, so some weights are left empty.")
SINGULAR = say(
    "With all links equally strong the model is singular: its overall feedback is zero, and it has no single "
    "resting point. With other strengths it may have one."
)


def assumed(digraph: Digraph) -> tuple[Digraph, tuple[Message, ...]]:
    """The model with its unknown self-effects negative, and what was assumed."""
    require_variables(digraph)
    unsigned = [link for link in digraph.links if link.sign is None]
    own, notes = [link for link in unsigned if link.cause == link.effect], []
    if own:
        notes.append(
            say(
                "Parts whose effect on themselves is unknown are taken to hold themselves back: {count}.",
                count=len(own),
            )
        )
    held = {(link.cause, link.effect): link.replace(sign=-1) for link in own}
    # In one order, so that the same links get the same random numbers however they came about.
    links = digraph.in_drawing_order((digraph.by_ends | held).values())
    if others := len(unsigned) - len(own):
        notes.append(
            say(
                "Links of unknown sign take either sign in the draws, and add nothing to net figures: {count}.",
                count=others,
            )
        )
    return digraph.replace(links=links), tuple(notes)


def determinant(matrix: Exact) -> int:
    """By Bareiss's elimination, whose divisions are exact."""
    rest, divisor, sign = matrix.astype(object), 1, 1
    while len(rest):
        if not len(usable := np.flatnonzero(rest[:, 0])):
            return 0
        if usable[0]:
            rest[[0, usable[0]]], sign = rest[[usable[0], 0]], -sign
        rest, divisor = (rest[0, 0] * rest[1:, 1:] - np.outer(rest[1:, 0], rest[0, 1:])) // divisor, rest[0, 0]
    return sign * divisor


def hurwitz_matrix(coefficients: Sequence[int]) -> Exact:
    size = len(coefficients) - 1
    rows = [[coefficients[k] if 0 <= (k := 2 * j - i + 1) <= size else 0 for j in range(size)] for i in range(size)]
    return np.array(rows, dtype=object)


def _weights(net: Sequence[int], terms: Sequence[int | None]) -> list[float]:
    return [value / count if count else np.nan for value, count in zip(net, terms, strict=True)]


def _pattern(digraph: Digraph) -> np.ndarray:
    return (digraph.signs != 0) | digraph.unknown


@dataclass(frozen=True)
class Stability:
    """With every link at strength 1, and uncertain links present."""

    levels: pd.DataFrame  # level, then net, absolute and weighted feedback and Hurwitz determinant
    stable: bool
    singular: bool
    notes: tuple[Message, ...]

    @property
    def verdict(self) -> Message:
        if self.stable:
            return say("With all links equally strong, the model is stable.")
        return say("With all links equally strong, the model is not stable.")


def stability(digraph: Digraph, runner: Runner = ALL_CORES) -> Stability:
    require_small(digraph)
    digraph, notes = assumed(digraph)
    coefficients, counted = characteristic(digraph.signs), absolute_feedback(_pattern(digraph))
    runner.report(0.4)
    hurwitz, unknown = hurwitz_matrix(coefficients), [None] * len(coefficients)
    determinants = [determinant(hurwitz[:level, :level]) for level in range(len(coefficients))]
    runner.report(0.7)
    terms = leading_permanents(hurwitz_matrix(counted)) if counted else unknown
    feedback = [-value for value in coefficients]
    exact = {
        "net_feedback": feedback,
        "absolute_feedback": counted or unknown,
        "hurwitz_net": determinants,
        "hurwitz_absolute": terms,
    }
    levels = pd.DataFrame({key: pd.Series(values, dtype=object) for key, values in exact.items()})
    levels.insert(0, "level", levels.index)
    levels.insert(3, "weighted_feedback", _weights(feedback, counted or unknown))
    levels["hurwitz_weighted"] = _weights(determinants, terms)
    singular = coefficients[-1] == 0
    notes += (SINGULAR,) * singular + (NOT_COUNTED,) * (None in terms)
    return Stability(levels, min(determinants) > 0, singular, notes)


def weighted_predictions(digraph: Digraph) -> tuple[pd.DataFrame, tuple[Message, ...]]:
    """press, response, adjoint, terms, weight: the net effect of a lasting push, over the terms behind it."""
    digraph, notes = assumed(digraph)
    size = len(digraph.names)
    pairs = pd.DataFrame({"press": np.repeat(digraph.names, size), "response": np.tile(digraph.names, size)})
    if size > MOST_EXACT:
        left_out = say("Beyond {limit} parts the adjoint and its terms are left empty.", limit=MOST_EXACT)
        return pairs.assign(adjoint=None, terms=None, weight=np.nan), (*notes, left_out)
    signs, coefficients = digraph.signs.astype(object), characteristic(digraph.signs)
    adjoint = identity = np.eye(size, dtype=int).astype(object)
    for coefficient in coefficients[1:-1]:  # Faddeev and LeVerrier's recurrence ends on adj(−A)
        adjoint = signs @ adjoint + coefficient * identity
    counts = term_counts(_pattern(digraph))
    net, terms = adjoint.T.ravel().tolist(), [None] * size**2 if counts is None else counts.T.ravel().tolist()
    columns = {
        "adjoint": pd.Series(net, dtype=object),
        "terms": pd.Series(terms, dtype=object),
        "weight": _weights(net, terms),
    }
    return pairs.assign(**columns), notes + (SINGULAR,) * (coefficients[-1] == 0) + (NOT_COUNTED,) * (counts is None)
