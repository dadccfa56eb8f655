"""How far a model rests on local data: the mean of its inputs' pedigree, from 0 for a guess to 1."""

import numpy as np

from baraza.engine.errors import Message, say
from baraza.engine.gear.model import FoodWeb, Group

# EwE's levels: how far an input may be off, and what that scores.
RATES = {0.1: 1.0, 0.2: 0.8, 0.3: 0.7, 0.4: 0.6, 0.5: 0.5, 0.6: 0.2, 0.7: 0.1, 0.8: 0.0}
SCORES = {
    "biomass": {0.1: 1.0, 0.3: 0.7, 0.5: 0.4, 0.8: 0.0},
    "pb": RATES,
    "qb": RATES,
    "diet": {0.1: 1.0, 0.3: 0.7, 0.5: 0.5, 0.6: 0.2, 0.8: 0.0},
}


def _scored_inputs(group: Group) -> tuple[str, ...]:
    if group.eats:
        return tuple(SCORES)
    return () if group.detritus else ("biomass", "pb")  # a plant has no QB and no diet


def pedigree_scores(web: FoodWeb) -> list[float]:
    """Return the score of each input that has a range, interpolated between EwE's levels."""
    scores = []
    for group in web.groups:
        for field in _scored_inputs(group):
            spread = getattr(group.pedigree, field)
            if spread is not None:
                levels = SCORES[field]
                scores.append(float(np.interp(spread, list(levels), list(levels.values()))))
    return scores


def pedigree_note(web: FoodWeb) -> Message | None:
    """Give the pedigree index (Christensen and Walters 2004) in a sentence. None if the model has no pedigree."""
    scores = pedigree_scores(web)
    if not scores:
        return None
    return say(
        "The pedigree index is {index}, from {count} of {total} inputs: 0 is all guesses, and 1 all precise local "
        "data. Catches are not scored.",
        index=round(float(np.mean(scores)), 2),
        count=len(scores),
        total=sum(len(_scored_inputs(group)) for group in web.groups),
    )
