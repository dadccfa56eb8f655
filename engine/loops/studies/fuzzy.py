"""Fuzzy cognitive map scenarios, as in Mental Modeler: from all ones, repeat x ← f(xW) with some parts held."""

from collections.abc import Mapping
from typing import Literal

import numpy as np
import pandas as pd
import scipy

from baraza.engine import limits
from baraza.engine.errors import Message, NoAnswerError, listed, require_known, say
from baraza.engine.loops.dynamics.cycles import sizes
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.dynamics.responses import response_rows
from baraza.engine.loops.model import Digraph, require_variables
from baraza.engine.values import Floats

Rule = Literal["kosko", "memory", "rescaled"]  # f(xW); f(x + xW); and that on 2x − 1
Squash = Literal["sigmoid", "tanh"]
SETTLED, MOST_STEPS = 1e-5, 20_000  # the step at which Mental Modeler's scripts stop
NOTICEABLE = 1e-4
WAYS = {"up": 1, "down": -1, "same": 0}


def _settle(weights: Floats, held: Floats, rule: Rule, squash: Squash, slope: float) -> Floats:
    state, free = np.ones(len(held)), np.isnan(held)
    for _ in range(MOST_STEPS):
        inputs = 2 * state - 1 if rule == "rescaled" else state
        total = slope * (inputs @ weights + (rule != "kosko") * inputs)
        state, before = np.where(free, np.tanh(total) if squash == "tanh" else scipy.special.expit(total), held), state
        if np.abs(state - before).max() < SETTLED:
            return state
    raise NoAnswerError(say("The map does not converge: its values still move after {count} steps.", count=MOST_STEPS))


def fcm(
    digraph: Digraph, hold: Mapping[str, float], rule: Rule = "kosko", squash: Squash = "sigmoid", slope: float = 1.0
) -> pd.DataFrame:
    """variable, baseline, value, change. A link without a weight counts 1, and one of unknown sign nothing."""
    require_variables(digraph)
    require_known(hold, digraph.names)
    limits.require_between(slope, 0.01, 100, "slope")
    for name, level in hold.items():
        limits.require_between(level, -1, 1, name)
    weights = sizes(digraph) * digraph.signs.T
    baseline, value = (
        _settle(weights, np.array([held.get(name, np.nan) for name in digraph.names]), rule, squash, slope)
        for held in ({}, hold)
    )
    return pd.DataFrame(
        {"variable": digraph.names, "baseline": baseline, "value": value, "change": value - baseline}
    ).round(8)


def doubts(digraph: Digraph) -> list[Message]:
    """This method has no way to carry them."""
    links = [link for link in digraph.links if link.cause != link.effect]
    unsigned = listed(f"{x.cause} → {x.effect}" for x in links if not x.sign)
    uncertain = listed(f"{x.cause} → {x.effect}" for x in links if x.sign and x.uncertain)
    left_out = say("These links have no known sign, and are left out here: {links}.", links=unsigned)
    in_full = say("These links may not be there, and count in full here: {links}.", links=uncertain)
    return [left_out] * bool(unsigned) + [in_full] * bool(uncertain)


def against_loops(scenario: pd.DataFrame, hold: Mapping[str, float], draws: Draws) -> list[Message]:
    """Where the response to pushing the held parts differs, and what loop analysis had to assume for it."""
    change = scenario.set_index("variable")["change"]
    ways = {name: int(np.sign(each)) if abs(each) > NOTICEABLE else 0 for name, each in change.items()}
    pushes = {name: ways[name] for name in hold if ways[name]}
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
        elif WAYS[row.verdict] * ways[row.response] < 0:
            opposed.append(row.response)
        elif WAYS[row.verdict] != ways[row.response]:
            moved_in_one.append(row.response)
    found = []
    if opposed:
        found.append(
            say("Loop analysis, which is another method, points the other way for: {names}.", names=listed(opposed))
        )
    if unclear:
        found.append(say("Loop analysis finds no clear direction for: {names}.", names=listed(unclear)))
    if moved_in_one:
        found.append(say("Only one of the two methods finds a change in: {names}.", names=listed(moved_in_one)))
    if not found:
        found.append(say("Loop analysis, which is another method, points the same way."))
    if draws.assumptions:
        found.append(say("Loop analysis assumes here that parts hold themselves back more than was drawn."))
    return found
