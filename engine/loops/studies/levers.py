"""Which push reaches a goal most often, and what else it moves."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.dynamics.responses import response_rows
from baraza.engine.loops.scenario import Wish

# The signs of a response that fulfil each wish.
ALLOWED = {"more": (1,), "less": (-1,), "no-less": (0, 1), "no-more": (-1, 0)}
OUT_OF_REACH = say("No single push that was tried reaches it.")


class _Lever(NamedTuple):
    press: str  # the part that is pushed
    push: int  # +1 up, −1 down
    share: float  # of the draws that meet the whole goal
    rises: tuple[str, ...]  # the other parts that clearly rise
    falls: tuple[str, ...]


def _share_meeting(draws: Draws, goal: Mapping[str, Wish], press: str, push: int) -> float:
    names = draws.digraph.names
    fulfilled = []
    for name, wish in goal.items():
        directions = push * np.sign(draws.responses[:, names.index(name), names.index(press)])
        fulfilled.append(np.isin(directions, ALLOWED[wish]))
    return float(np.all(fulfilled, axis=0).mean())


def levers(draws: Draws, goal: Mapping[str, Wish], pushable: Sequence[str] = ()) -> pd.DataFrame:
    """Rank each single push by the share of draws in which it meets the goal, and then by its fewest side effects.

    The columns are press, push, share, rises and falls. By default, every part outside the goal is pushed.
    """
    names = draws.digraph.names
    require_known([*goal, *pushable], names)
    if draws.refusal:
        raise NoAnswerError(draws.refusal)
    presses = pushable or [name for name in names if name not in goal]
    rows = []
    for press in presses:
        side_effects = [row for row in response_rows(draws, {press: 1}) if row.response not in (press, *goal)]
        same_way = tuple(row.response for row in side_effects if row.verdict == "up")
        other_way = tuple(row.response for row in side_effects if row.verdict == "down")
        rows.append(_Lever(press, 1, _share_meeting(draws, goal, press, 1), rises=same_way, falls=other_way))
        rows.append(_Lever(press, -1, _share_meeting(draws, goal, press, -1), rises=other_way, falls=same_way))
    rows.sort(key=lambda lever: (-lever.share, len(lever.rises) + len(lever.falls)))
    return pd.DataFrame(rows, columns=list(_Lever._fields))
