"""Which push reaches a goal most often, and what else it moves."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from baraza.engine.errors import NoAnswerError, require_known, say
from baraza.engine.loops.dynamics.draws import Draws
from baraza.engine.loops.dynamics.responses import response_rows
from baraza.engine.loops.scenario import Wish

ALLOWED = {"more": (1,), "less": (-1,), "no-less": (0, 1), "no-more": (-1, 0)}
OUT_OF_REACH = say("No single push that was tried reaches it.")


def levers(draws: Draws, goal: Mapping[str, Wish], pushable: Sequence[str] = ()) -> pd.DataFrame:
    """press, push, share, rises, falls: the best first. By default, every part outside the goal is pushed."""
    names = draws.digraph.names
    require_known([*goal, *pushable], names)
    if draws.refusal:
        raise NoAnswerError(draws.refusal)
    rows, wanted = [], [(names.index(name), ALLOWED[wish]) for name, wish in goal.items()]
    for press in pushable or [name for name in names if name not in goal]:
        signs = np.sign(draws.responses[:, :, names.index(press)])
        others = [row for row in response_rows(draws, {press: 1}) if row.response not in (press, *goal)]
        sure = {
            1: tuple(row.response for row in others if row.verdict == "up"),
            -1: tuple(row.response for row in others if row.verdict == "down"),
        }
        for push in (1, -1):
            met = np.all([np.isin(push * signs[:, part], allowed) for part, allowed in wanted], axis=0)
            rows.append((press, push, float(met.mean()), sure[push], sure[-push]))
    rows.sort(key=lambda row: (-row[2], len(row[3]) + len(row[4])))
    return pd.DataFrame(rows, columns=["press", "push", "share", "rises", "falls"])
