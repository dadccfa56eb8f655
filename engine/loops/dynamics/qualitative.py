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
from baraza.engine.values import Flags, Ints

NOT_COUNTED = say("The model has too many terms to count them all, so some weights are left empty.")
SINGULAR = say(
    "With all links equally strong the model is singular: its overall feedback is zero, and it has no single "
    "resting point. With other strengths it may have one."
)


def assumed(digraph: Digraph) -> tuple[Digraph, tuple[Message, ...]]:
    """Return the model with its unknown self-effects negative, and notes on what was assumed."""
    require_variables(digraph)
    unsigned = [link for link in digraph.links if link.sign is None]
    unknown_self_effects = [link for link in unsigned if link.cause == link.effect]
    unsigned_between_parts = len(unsigned) - len(unknown_self_effects)
    notes = []
    if unknown_self_effects:
        notes.append(
            say(
                "Parts whose effect on themselves is unknown are taken to hold themselves back: {count}.",
                count=len(unknown_self_effects),
            )
        )
    if unsigned_between_parts:
        notes.append(
            say(
                "Links of unknown sign take either sign in the draws, and add nothing to net figures: {count}.",
                count=unsigned_between_parts,
            )
        )
    made_negative = {(link.cause, link.effect): link.replace(sign=-1) for link in unknown_self_effects}
    # In one order, so that the same links get the same random numbers however they came about.
    links = digraph.in_drawing_order((digraph.by_ends | made_negative).values())
    return digraph.replace(links=links), tuple(notes)


def determinant(matrix: Exact) -> int:
    """Return the determinant of a matrix of integers, by an elimination whose divisions are exact (Bareiss 1968)."""
    rest = matrix.astype(object)
    previous_pivot = 1
    sign = 1
    while len(rest):
        usable_rows = np.flatnonzero(rest[:, 0])
        if not len(usable_rows):
            return 0
        pivot_row = usable_rows[0]
        if pivot_row != 0:
            rest[[0, pivot_row]] = rest[[pivot_row, 0]]
            sign = -sign
        pivot = rest[0, 0]
        rest = (pivot * rest[1:, 1:] - np.outer(rest[1:, 0], rest[0, 1:])) // previous_pivot
        previous_pivot = pivot
    return sign * previous_pivot


def hurwitz_matrix(coefficients: Sequence[int]) -> Exact:
    """Return the matrix whose entry [i, j] is coefficient 2j − i + 1, counting from 0 (Hurwitz 1895)."""
    size = len(coefficients) - 1
    matrix = np.zeros((size, size), dtype=object)
    for row in range(size):
        for column in range(size):
            level = 2 * column - row + 1
            if 0 <= level <= size:
                matrix[row, column] = coefficients[level]
    return matrix


def adjoint_of_negative(signs: Ints, coefficients: Sequence[int]) -> Exact:
    """Return adj(−A) as [response, press], from A and its characteristic polynomial.

    It is the last matrix of Faddeev and LeVerrier's recurrence, B ← AB + cₖI.
    """
    matrix = signs.astype(object)
    identity = np.eye(len(signs), dtype=int).astype(object)
    adjoint = identity
    for coefficient in coefficients[1:-1]:
        adjoint = matrix @ adjoint + coefficient * identity
    return adjoint


def _weights(net: Sequence[int], terms: Sequence[int | None]) -> list[float]:
    """Each net value over its number of terms, and NaN where there are none or they were not counted."""
    return [value / count if count else np.nan for value, count in zip(net, terms, strict=True)]


def _link_pattern(digraph: Digraph) -> Flags:
    return (digraph.signs != 0) | digraph.unknown


def _exact_column(values: Sequence[int | None]) -> pd.Series:
    """Return a column that keeps Python's integers, which may not fit 64 bits."""
    return pd.Series(values, dtype=object)


def _caveats(singular: bool, all_counted: bool) -> list[Message]:
    caveats = []
    if singular:
        caveats.append(SINGULAR)
    if not all_counted:
        caveats.append(NOT_COUNTED)
    return caveats


@dataclass(frozen=True)
class Stability:
    """A model's feedback and stability, with every link at strength 1 and uncertain links present.

    Attributes
    ----------
    levels
        A row for each `level`, from 0 to the number of variables. `net_feedback` is Fₖ, `absolute_feedback` the number
        of its terms, and `weighted_feedback` their ratio, from −1 to 1. `hurwitz_net`, `hurwitz_absolute` and
        `hurwitz_weighted` are the same for the Hurwitz determinants. A count is None where it would take too long.
    stable
        Whether every Hurwitz determinant is positive.
    singular
        Whether the overall feedback Fₙ is zero.
    notes
        What was assumed or left out.
    """

    levels: pd.DataFrame
    stable: bool
    singular: bool
    notes: tuple[Message, ...]

    @property
    def verdict(self) -> Message:
        """A sentence that says whether the model is stable."""
        if self.stable:
            return say("With all links equally strong, the model is stable.")
        return say("With all links equally strong, the model is not stable.")


def stability(digraph: Digraph, runner: Runner = ALL_CORES) -> Stability:
    """Return the feedback at each level, and the Routh–Hurwitz test, with every link at strength 1.

    Feedback at level k is Fₖ = −cₖ, where det(λI − A) = Σ cₖ λⁿ⁻ᵏ for the community matrix A (Puccia and Levins 1985).
    The weighted figures follow Dambacher, Luh, Li and Rossignol (2003). Unknown self-effects count as negative.

    Parameters
    ----------
    digraph
        The model. Only the signs of its links count.
    runner
        Receives the progress, and can stop the work.

    Returns
    -------
    Stability
        The table `levels`, whether the model is `stable` or `singular`, and `notes`.

    Raises
    ------
    NoAnswerError
        If the model has no variables, or more than 64.
    """
    require_small(digraph)
    digraph, notes = assumed(digraph)
    coefficients = characteristic(digraph.signs)
    feedback = [-coefficient for coefficient in coefficients]
    counted = absolute_feedback(_link_pattern(digraph))
    runner.report(0.4)

    hurwitz = hurwitz_matrix(coefficients)
    determinants = [determinant(hurwitz[:level, :level]) for level in range(len(coefficients))]
    runner.report(0.7)

    feedback_terms: Sequence[int | None]
    hurwitz_terms: Sequence[int | None]
    if counted:
        feedback_terms = counted
        hurwitz_terms = leading_permanents(hurwitz_matrix(counted))
    else:
        feedback_terms = hurwitz_terms = [None] * len(coefficients)
    levels = pd.DataFrame(
        {
            "level": range(len(coefficients)),
            "net_feedback": _exact_column(feedback),
            "absolute_feedback": _exact_column(feedback_terms),
            "weighted_feedback": _weights(feedback, feedback_terms),
            "hurwitz_net": _exact_column(determinants),
            "hurwitz_absolute": _exact_column(hurwitz_terms),
            "hurwitz_weighted": _weights(determinants, hurwitz_terms),
        }
    )
    singular = coefficients[-1] == 0
    caveats = _caveats(singular, all_counted=None not in hurwitz_terms)
    return Stability(levels, stable=min(determinants) > 0, singular=singular, notes=(*notes, *caveats))


def weighted_predictions(digraph: Digraph) -> tuple[pd.DataFrame, tuple[Message, ...]]:
    """Return the net effect of a lasting push on each variable, and notes (Dambacher, Li and Rossignol 2002).

    The table has a row for each `press` and `response`. `adjoint` is that entry of adj(−A): its positive terms less its
    negative ones. `terms` counts them all, and `weight` is adjoint / terms, from −1 to 1. A weight near 0 means that
    the direction depends on the links' strengths.
    """
    digraph, notes = assumed(digraph)
    size = len(digraph.names)
    pairs = pd.DataFrame({"press": np.repeat(digraph.names, size), "response": np.tile(digraph.names, size)})
    if size > MOST_EXACT:
        left_out = say("Beyond {limit} parts the adjoint and its terms are left empty.", limit=MOST_EXACT)
        return pairs.assign(adjoint=None, terms=None, weight=np.nan), (*notes, left_out)
    coefficients = characteristic(digraph.signs)
    net_effects = adjoint_of_negative(digraph.signs, coefficients).T.ravel().tolist()
    counts = term_counts(_link_pattern(digraph))
    terms = [None] * size**2 if counts is None else counts.T.ravel().tolist()
    table = pairs.assign(
        adjoint=_exact_column(net_effects), terms=_exact_column(terms), weight=_weights(net_effects, terms)
    )
    caveats = _caveats(singular=coefficients[-1] == 0, all_counted=counts is not None)
    return table, (*notes, *caveats)
