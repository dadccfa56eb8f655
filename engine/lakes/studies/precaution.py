"""Precaution after a sharp fall of the counts. It is a rule of its own, and needs no fit.

A model can put any one count down to bad counting, and then promise that the fish come back. People should not fish
on that promise.
"""

from dataclasses import dataclass

from baraza.engine.errors import Message, say
from baraza.engine.lakes.count_matrix import Series

HALVED = 0.5  # of the count before
FALLEN = 0.7  # of the highest count


@dataclass(frozen=True)
class Fall:
    """A fall of the counted adults, from an earlier count to the last."""

    year_before: int
    before: float
    year: int
    after: float

    @property
    def lost(self) -> float:
        """The share of the earlier count that was lost."""
        return 1 - self.after / self.before

    @property
    def message(self) -> Message:
        """The warning that comes before any answer."""
        return say(
            "The adults fell sharply, from {before} in {year_before} to {after} in {year}. Count again, and look for "
            "the cause. Until then the model cannot say what is safe.",
            before=float(round(self.before)),
            year_before=self.year_before,
            after=float(round(self.after)),
            year=self.year,
        )


def sharp_fall(series: Series) -> Fall | None:
    """Return the fall, if the last count is under half of the one before, or under 70% of the highest and falling.

    A count of none cannot fall further, and is taken as still falling.
    """
    years = series.years[series.counted].tolist()
    counts = series.adults[series.counted].round(6).tolist()  # a filled-in total is exact only so far
    if len(counts) < 2:
        return None
    previous, last = counts[-2:]
    if last < HALVED * previous:
        return Fall(years[-2], previous, years[-1], last)
    highest = max(counts)
    still_falling = last < previous or last == 0
    if last < FALLEN * highest and still_falling:
        return Fall(years[counts.index(highest)], highest, years[-1], last)
    return None
