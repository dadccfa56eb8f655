"""The names in a field sheet that may be spellings of one lake."""

from collections.abc import Iterable, Sequence

from baraza.engine.lakes.editing import bare_name, matched
from baraza.engine.lookalikes import lookalikes

MOST_SHARED_YEARS = 1  # of two spellings: one slip may fall in a year that also has the right name


def lookalike_lakes(counted: Iterable[tuple[str, int]], lakes: Sequence[str] = ()) -> dict[str, str]:
    """Return, for each counted name that may be a slip, the name that it most likely means.

    `counted` has a name and a year for each count, and `lakes` are the names in the table of lakes. Two lakes of that
    table are never one, and nor are two names that were counted side by side in several years.
    """
    years_of: dict[str, set[int]] = {}
    for name, year in counted:
        years_of.setdefault(name, set()).add(year)
    lake_of = matched(years_of, lakes)
    uncounted_lakes = [lake for lake in lakes if lake not in lake_of.values()]
    known = dict.fromkeys([*lake_of, *uncounted_lakes])
    unknown = [name for name in years_of if name not in known]
    unknown.sort(key=lambda name: -len(years_of[name]))

    def are_apart(name: str, earlier: str) -> bool:
        if name in known:
            return True
        shared_years = years_of[name].intersection(years_of.get(earlier, ()))
        return len(shared_years) > MOST_SHARED_YEARS

    return lookalikes([*known, *unknown], bare_name, are_apart)
