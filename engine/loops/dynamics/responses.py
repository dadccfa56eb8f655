"""If this goes up and stays up, what happens in each stable draw?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.scenario import Observation
from baraza.engine.values import Floats

Response = dict[str, Any]  # plain rows: a frame would cost more than the answer, on every move
SURE = 0.8  # of the draws must agree on a direction
FEWEST_AGREEING = 30


def observed(draws: Draws, observations: Sequence[Observation]) -> Draws:
    """Only the draws that agree with what people saw."""
    names = draws.digraph.names
    require_known([name for seen in observations for name in (seen.pushed, seen.response)], names)
    if not observations or draws.refusal:
        return draws
    agree = np.all(
        [
            np.sign(draws.responses[:, names.index(x.response), names.index(x.pushed)]) * x.push == x.change
            for x in observations
        ],
        axis=0,
    )
    facts = {"count": agree.sum(), "total": len(agree)}
    few = say(
        "Only {count} of {total} tries agree with what people saw: too few for a prediction. A link may be missing.",
        **facts,
    )
    notes = (
        *draws.notes,
        say("{count} of {total} tries agree with what people saw, and only those are used.", **facts),
    )
    refusal = few if agree.sum() < min(FEWEST_AGREEING, len(agree)) else None
    return replace(
        draws, strengths=draws.strengths[agree], responses=draws.responses[agree], notes=notes, refusal=refusal
    )


def push_effects(draws: Draws, pushes: Mapping[str, int]) -> Floats:
    """[draw, variable], for pushes of equal size."""
    require_known(pushes, draws.digraph.names)
    if draws.refusal:
        raise NoAnswerError(draws.refusal)
    pushed = [draws.digraph.names.index(name) for name in pushes]
    parts = np.ascontiguousarray(np.moveaxis(draws.responses, 2, 0)[pushed], np.float64)
    parts *= np.reshape(list(pushes.values()), (-1, 1, 1))
    total = parts.sum(axis=0)
    return np.where(np.abs(total) > 1e-6 * np.abs(parts).sum(axis=0), total, 0)


def response_rows(draws: Draws, pushes: Mapping[str, int]) -> list[Response]:
    """response, share_up, share_down, and a verdict: up, down, same or unclear."""
    effects = push_effects(draws, pushes)
    shares = zip(draws.digraph.names, *(side.mean(axis=0).tolist() for side in (effects > 0, effects < 0)), strict=True)
    return [
        {"response": x, "share_up": up, "share_down": down, "verdict": _verdict(up, down)} for x, up, down in shares
    ]


def _verdict(up: float, down: float) -> str:
    return "up" if up >= SURE else "down" if down >= SURE else "same" if up + down <= 1 - SURE else "unclear"


def respond(draws: Draws, pushes: Mapping[str, int]) -> pd.DataFrame:
    return pd.DataFrame(response_rows(draws, pushes))
