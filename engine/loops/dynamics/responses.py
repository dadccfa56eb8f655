"""If this goes up and stays up, what happens in each stable draw?"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.scenario import Observation
from baraza.engine.values import Flags, Floats

Verdict = Literal["up", "down", "same", "unclear"]
SURE = 0.8  # of the draws must agree on a direction
FEWEST_AGREEING = 30  # draws must agree with the observations, for a prediction
CANCELLED = 1e-6  # a net effect below this share of the pushes' separate effects is rounding noise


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
    """Return a share as so many of ten.

    It is 0 or 10 only if every draw agrees, and never rounds up to a clear answer.
    """
    if share in (0, 1):
        return round(10 * share)
    most = 9 if share >= SURE else round(10 * SURE) - 1
    return min(max(round(10 * share), 1), most)


def _agrees_with(draws: Draws, seen: Observation) -> Flags:
    """Return whether each draw responds as people saw the real system respond."""
    names = draws.digraph.names
    response_to_rise = draws.responses[:, names.index(seen.response), names.index(seen.pushed)]
    return np.sign(response_to_rise) * seen.push == seen.change


def observed(draws: Draws, observations: Sequence[Observation]) -> Draws:
    """Return only the draws that agree with all that people saw (Melbourne-Thomas and others 2012)."""
    named = []
    for seen in observations:
        named += [seen.pushed, seen.response]
    require_known(named, draws.digraph.names)
    if not observations or draws.refusal:
        return draws
    agrees = np.all([_agrees_with(draws, seen) for seen in observations], axis=0)
    count = agrees.sum()
    total = len(agrees)
    note = say(
        "{count} of {total} tries agree with what people saw, and only those are used.", count=count, total=total
    )
    refusal = None
    if total and not count:
        refusal = say("None of the tries agree with what people saw, so there is no prediction. A link may be missing.")
    elif count < min(FEWEST_AGREEING, total):
        refusal = say(
            "Only {count} of {total} tries agree with what people saw: too few for a prediction. "
            "A link may be missing.",
            count=count,
            total=total,
        )
    return replace(
        draws,
        strengths=draws.strengths[agrees],
        responses=draws.responses[agrees],
        notes=(*draws.notes, note),
        refusal=refusal,
    )


def push_effects(draws: Draws, pushes: Mapping[str, int]) -> Floats:
    """Return the shift in equilibrium as [draw, variable], for equally large pushes up (+1) or down (−1)."""
    require_known(pushes, draws.digraph.names)
    if draws.refusal:
        raise NoAnswerError(draws.refusal)
    pushed = [draws.digraph.names.index(name) for name in pushes]
    by_push = np.ascontiguousarray(np.moveaxis(draws.responses, 2, 0)[pushed], np.float64)  # [push, draw, variable]
    by_push *= np.reshape(list(pushes.values()), (-1, 1, 1))
    net_effect = by_push.sum(axis=0)
    gross_effect = np.abs(by_push).sum(axis=0)
    return np.where(np.abs(net_effect) > CANCELLED * gross_effect, net_effect, 0)


def response_rows(draws: Draws, pushes: Mapping[str, int]) -> list[Response]:
    """Return each part's response to the pushes. Every screen takes its verdicts from here."""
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
    """Return `response_rows` as a table."""
    return pd.DataFrame(response_rows(draws, pushes))
