"""The words that differ between the kinds of Gear model. No other figure asks which kind a model is.

This is the half of the table of page parts that the wall, the ballot and the report need. The other half is in
`pages/gear/kinds.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.outcomes import Outcome
from baraza.engine.gear.stocks.kind import LOGISTIC_RECORD, TrackRecord
from baraza.engine.gear.stocks.lengths.kind import SIZES_RECORD
from baraza.figures.gear import assumptions as assumption_words
from baraza.figures.gear import certainty as certainty_words


@dataclass(frozen=True)
class KindWords:
    """What is said of one kind of model. The defaults claim nothing about how it works.

    Attributes
    ----------
    assumptions
        Lists what an outcome rests on, for the report.
    certainty
        Says how sure an outcome is, for “Why?” and the report.
    roughness
        Gives the warnings that stand beside every amount of money or catch.
    """

    assumptions: Callable[[Outcome], list[str]] = assumption_words.of_any_model
    certainty: Callable[[Outcome], list[str]] = certainty_words.of_any_model
    roughness: Callable[[], list[str]] = list


def _of_a_stock_model(assumptions: Callable[[Outcome], list[str]], record: TrackRecord) -> KindWords:
    certainty = partial(certainty_words.of_stocks, record)
    return KindWords(assumptions, certainty, partial(certainty_words.roughness_of_stocks, record))


WORDS: dict[str, KindWords] = {
    "food web": KindWords(assumption_words.of_a_food_web, certainty_words.of_a_food_web),
    "stocks": _of_a_stock_model(assumption_words.of_stocks, LOGISTIC_RECORD),
    "sizes": _of_a_stock_model(assumption_words.of_sizes, SIZES_RECORD),
}


def words_of(web: FoodWeb) -> KindWords:
    return WORDS[web.kind.name]
