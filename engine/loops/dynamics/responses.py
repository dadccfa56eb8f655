"""If this goes up and stays up, what happens in each stable draw?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.scenario import Observation
from baraza.engine.values import Floats

Verdict = Literal["up", "down", "same", "unclear"]
SURE = 0.8  # of the draws must agree on a direction
FEWEST_AGREEING = 30


class Response(NamedTuple):
    """What a push does to one part. The shares are of the stable draws."""

    response: str
    share_up: float
    share_down: float
    verdict: Verdict

    @property
    def agreement(self) -> float:
        """The share of draws behind its verdict. For an unclear one, the larger side."""
        if self.verdict == "same":
            return round(1 - self.share_up - self.share_down, 12)
        return max(self.share_up, self.share_down)


def in_ten(share: float) -> int:
    """A share as so many of ten. It is 0 or 10 only if every draw agrees, and never rounds up to a clear answer."""
    if share in (0, 1):
        return round(10 * share)
    most = 9 if share >= SURE else round(10 * SURE) - 1
    return min(max(round(10 * share), 1), most)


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
    """Each part's response. Every screen takes its verdicts from here."""
    effects = push_effects(draws, pushes)
    shares_up = (effects > 0).mean(axis=0).tolist()
    shares_down = (effects < 0).mean(axis=0).tolist()
    return [
        Response(name, up, down, _verdict(up, down))
        for name, up, down in zip(draws.digraph.names, shares_up, shares_down, strict=True)
    ]


def _verdict(share_up: float, share_down: float) -> Verdict:
    if share_up >= SURE:
        return "up"
    if share_down >= SURE:
        return "down"
    if round(1 - share_up - share_down, 12) >= SURE:
        return "same"
    return "unclear"


def respond(draws: Draws, pushes: Mapping[str, int]) -> pd.DataFrame:
    return pd.DataFrame(response_rows(draws, pushes))
