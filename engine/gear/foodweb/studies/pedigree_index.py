"""How far a model rests on local data: the mean of its inputs' pedigree, from 0 for a guess to 1."""

import numpy as np

from baraza.engine.errors import Message, say
from baraza.engine.gear.model import FoodWeb

# EwE's levels: how far an input may be off, and what that scores.
RATES = {0.1: 1.0, 0.2: 0.8, 0.3: 0.7, 0.4: 0.6, 0.5: 0.5, 0.6: 0.2, 0.7: 0.1, 0.8: 0.0}
SCORES = {
    "biomass": {0.1: 1.0, 0.3: 0.7, 0.5: 0.4, 0.8: 0.0},
    "pb": RATES,
    "qb": RATES,
    "diet": {0.1: 1.0, 0.3: 0.7, 0.5: 0.5, 0.6: 0.2, 0.8: 0.0},
}


def pedigree_scores(web: FoodWeb) -> list[float]:
    """Of each input that has a range. A plant has no QB and no diet."""
    return [
        float(np.interp(spread, list(scores), list(scores.values())))
        for group in web.groups
        for field, scores in SCORES.items()
        if (spread := getattr(group.pedigree, field)) is not None
        and (group.eats or (not group.detritus and field in ("biomass", "pb")))
    ]


def pedigree_note(web: FoodWeb) -> Message | None:
    if not (scores := pedigree_scores(web)):
        return None
    return say(
        "The pedigree index is {index}, from {count} of {total} inputs: 0 is all guesses, and 1 all precise local "
        "data. Catches are not scored.",
        index=round(float(np.mean(scores)), 2),
        count=len(scores),
        total=sum(4 if group.eats else 2 for group in web.groups if not group.detritus),
    )
