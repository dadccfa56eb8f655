"""If this goes up and stays up, what happens in each stable draw?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.scenario import Observation
from baraza.engine.values import Floats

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
    parts = draws.responses[:, :, [draws.digraph.names.index(name) for name in pushes]] * np.array(
        list(pushes.values())
    )
    total = parts.sum(axis=2)
    return np.where(np.abs(total) > 1e-6 * np.abs(parts).sum(axis=2), total, 0)


def respond(draws: Draws, pushes: Mapping[str, int]) -> pd.DataFrame:
    """response, share_up, share_down, and a verdict: up, down, same or unclear."""
    effects = push_effects(draws, pushes)
    up, down = (effects > 0).mean(axis=0), (effects < 0).mean(axis=0)
    verdict = np.select([up >= SURE, down >= SURE, up + down <= 1 - SURE], ["up", "down", "same"], "unclear")
    return pd.DataFrame({"response": draws.digraph.names, "share_up": up, "share_down": down, "verdict": verdict})
