"""The words that differ between the kinds of Gear model. No other figure asks which kind a model is.

This is the half of the table of page parts that the wall, the ballot and the report need. The other half is in
`pages/gear/kinds.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass

from baraza.engine.gear import FoodWeb
from baraza.engine.gear.outcomes import Outcome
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


WORDS: dict[str, KindWords] = {
    "food web": KindWords(assumption_words.of_a_food_web, certainty_words.of_a_food_web),
    "stocks": KindWords(assumption_words.of_stocks, certainty_words.of_stocks, certainty_words.roughness_of_stocks),
    "sizes": KindWords(assumption_words.of_sizes, certainty_words.of_stocks, certainty_words.roughness_of_stocks),
}


def words_of(web: FoodWeb) -> KindWords:
    return WORDS[web.kind.name]
