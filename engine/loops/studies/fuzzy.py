"""Fuzzy cognitive map scenarios, as in Mental Modeler: from all ones, repeat x ← f(xW) with some parts held."""

from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd
import scipy

from baraza.engine import limits
from baraza.engine.errors import Message, NoAnswerError, listed, require_known, say
from baraza.engine.loops.dynamics.cycles import absolute_weights
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.dynamics.responses import response_rows
from baraza.engine.loops.model import Digraph, require_variables
from baraza.engine.values import Floats

Rule = Literal["kosko", "memory", "rescaled"]  # f(xW); f(x + xW); and that on 2x − 1
Squash = Literal["sigmoid", "tanh"]
SETTLED = 1e-5  # the change in one step at which Mental Modeler's scripts stop
MOST_STEPS = 20_000
NOTICEABLE = 1e-4  # a smaller change has no direction
DIRECTIONS = {"up": 1, "down": -1, "same": 0}


def _steady_state(weights: Floats, held: Floats, rule: Rule, squash: Squash, slope: float) -> Floats:
    """Iterate from all ones until nothing moves. `weights` is [cause, effect], and `held` is NaN for a free part."""
    squashing_function = np.tanh if squash == "tanh" else scipy.special.expit
    is_free = np.isnan(held)
    state = np.ones(len(held))
    for _ in range(MOST_STEPS):
        inputs = 2 * state - 1 if rule == "rescaled" else state
        activation = inputs @ weights
        if rule != "kosko":
            activation += inputs
        previous = state
        state = np.where(is_free, squashing_function(slope * activation), held)
        if np.abs(state - previous).max() < SETTLED:
            return state
    raise NoAnswerError(say("The map does not converge: its values still move after {count} steps.", count=MOST_STEPS))


def fcm(
    digraph: Digraph, hold: Mapping[str, float], rule: Rule = "kosko", squash: Squash = "sigmoid", slope: float = 1.0
) -> pd.DataFrame:
    """Run a scenario on the model as a fuzzy cognitive map (Kosko 1986), as Mental Modeler does.

    From all ones, repeat x ← f(slope · xW) until nothing moves. W holds the signed weights, with a row for each cause.
    A link without a weight counts 1. One of unknown sign, and a self-effect without a weight, count nothing.

    Parameters
    ----------
    digraph
        The model.
    hold
        The value at which each of some variables is held, from −1 to 1, by name.
    rule
        "kosko" is f(xW). "memory" is FCMapper's f(x + xW). "rescaled" is that on 2x − 1.
    squash
        The function f: "sigmoid" is the logistic function, from 0 to 1, and "tanh" goes from −1 to 1.
    slope
        The steepness of f, from 0.01 to 100.

    Returns
    -------
    pandas.DataFrame
        A row for each `variable`: its `baseline` with nothing held, its `value` in the scenario, and the `change`
        between the two. These have no unit and are no amounts.

    Raises
    ------
    InputError
        If a held name is not in the model, or a number is out of its range.
    NoAnswerError
        If the model has no variables, or its values do not converge.
    """
    require_variables(digraph)
    require_known(hold, digraph.names)
    limits.require_between(slope, 0.01, 100, "slope")
    for name, level in hold.items():
        limits.require_between(level, -1, 1, name)
    weights = absolute_weights(digraph) * digraph.signs.T
    nothing_held = np.full(len(digraph.names), np.nan)
    held = np.array([hold.get(name, np.nan) for name in digraph.names])
    baseline = _steady_state(weights, nothing_held, rule, squash, slope)
    value = _steady_state(weights, held, rule, squash, slope)
    table = pd.DataFrame({"variable": digraph.names, "baseline": baseline, "value": value, "change": value - baseline})
    return table.round(8)


def doubts(digraph: Digraph) -> list[Message]:
    """Name the links of unknown sign and the uncertain ones, since this method has no way to carry such doubts."""
    links = [link for link in digraph.links if link.cause != link.effect]
    unsigned = listed(f"{link.cause} → {link.effect}" for link in links if not link.sign)
    uncertain = listed(f"{link.cause} → {link.effect}" for link in links if link.sign and link.uncertain)
    notes = []
    if unsigned:
        notes.append(say("These links have no known sign, and are left out here: {links}.", links=unsigned))
    if uncertain:
        notes.append(say("These links may not be there, and count in full here: {links}.", links=uncertain))
    return notes


def against_loops(scenario: pd.DataFrame, hold: Mapping[str, float], draws: Draws) -> list[Message]:
    """Say where loop analysis differs from this `fcm` result when the held parts are pushed, and what it assumed."""
    changes = scenario.set_index("variable")["change"]
    directions = {name: int(np.sign(change)) if abs(change) > NOTICEABLE else 0 for name, change in changes.items()}
    pushes = {name: directions[name] for name in hold if directions[name]}
    if not pushes or draws.refusal:
        return []
    opposed = []
    unclear = []
    moved_in_one = []
    for row in response_rows(draws, pushes):
        if row.response in hold:
            continue
        if row.verdict == "unclear":
            unclear.append(row.response)
        elif DIRECTIONS[row.verdict] * directions[row.response] < 0:
            opposed.append(row.response)
        elif DIRECTIONS[row.verdict] != directions[row.response]:
            moved_in_one.append(row.response)
    notes = []
    if opposed:
        notes.append(
            say("Loop analysis, which is another method, points the other way for: {names}.", names=listed(opposed))
        )
    if unclear:
        notes.append(say("Loop analysis finds no clear direction for: {names}.", names=listed(unclear)))
    if moved_in_one:
        notes.append(say("Only one of the two methods finds a change in: {names}.", names=listed(moved_in_one)))
    if not notes:
        notes.append(say("Loop analysis, which is another method, points the same way."))
    if draws.assumptions:
        notes.append(say("Loop analysis assumes here that parts hold themselves back more than was drawn."))
    return notes
