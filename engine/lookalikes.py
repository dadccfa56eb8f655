"""Names that may be spellings of one name. They are offered to people, and never joined unasked."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches

from baraza.engine.names import fold

LEAST_LIKENESS = 0.8  # difflib's ratio of shared letters, from 0 to 1


def closest_spelling(spelling: str, others: Iterable[str]) -> str | None:
    """Return the one of `others` that is most like `spelling`, or None if none is like it.

    Names with different numbers, such as “Lake 1” and “Lake 2”, are never alike.
    """
    numbers = re.findall(r"\d+", spelling)
    with_the_same_numbers = [other for other in others if re.findall(r"\d+", other) == numbers]
    closest = get_close_matches(spelling, with_the_same_numbers, n=1, cutoff=LEAST_LIKENESS)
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
    meant = {}
    for rank, name in enumerate(names):
        candidates: dict[str, str] = {}  # the first name of each spelling
        for earlier in names[:rank]:
            if are_apart is None or not are_apart(name, earlier):
                candidates.setdefault(spellings[earlier], earlier)
        closest = closest_spelling(spellings[name], candidates)
        if closest:
            meant[name] = candidates[closest]
    return meant
