"""Names that may be spellings of one name. They are offered to people, and never joined unasked."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches

from baraza.engine.names import fold

LEAST_LIKENESS = 0.8  # difflib's ratio of shared letters, from 0 to 1
MOST_CANDIDATES = 50


def _numbers_in(spelling: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", spelling))


def closest_spelling(spelling: str, others: Iterable[str]) -> str | None:
    """Return the one of `others` that is most like `spelling`, or None if none is like it.

    Names with different numbers, such as “Lake 1” and “Lake 2”, are never alike.
    """
    alike = get_close_matches(spelling, list(others), n=MOST_CANDIDATES, cutoff=LEAST_LIKENESS)
    closest = [other for other in alike if _numbers_in(other) == _numbers_in(spelling)]
    return closest[0] if closest else None


def lookalikes(
    names: Sequence[str],
    spelling_of: Callable[[str], str] = fold,
    are_apart: Callable[[str, str], bool] | None = None,
) -> dict[str, str]:
    """Return, for each name that may be a slip, the earlier name that it most likely means.

    Parameters
    ----------
    names
        Distinct names, with the most trusted first: usually the commonest.
    spelling_of
        Gives the form in which names are compared. By default it has no case, accents, spaces or punctuation.
    are_apart
        Says whether a name and an earlier one are known to be two things, however alike they look.
    """
    spellings = {name: spelling_of(name) for name in names}
    earlier_names: dict[tuple[str, ...], list[str]] = {}  # by the numbers in them
    meant = {}
    for name in names:
        with_the_same_numbers = earlier_names.setdefault(_numbers_in(spellings[name]), [])
        candidates: dict[str, str] = {}  # the first name of each spelling
        for earlier in with_the_same_numbers:
            if are_apart is None or not are_apart(name, earlier):
                candidates.setdefault(spellings[earlier], earlier)
        closest = closest_spelling(spellings[name], candidates)
        if closest:
            meant[name] = candidates[closest]
        with_the_same_numbers.append(name)
    return meant
